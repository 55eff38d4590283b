"""Says which orders a change has put on hold, and which it has freed."""

from solver.ledger.ledger import Ledger
from solver.model.errors import listed


def hold_changes(old: Ledger, new: Ledger, but: str = "") -> list[str]:
    """Return sentences on the holds that begin and end, except those of the order `but`."""

    def names(ledger: Ledger, other: Ledger) -> dict[str, str]:
        """Name what only `ledger` holds. An order stands for its lots, if that is all of them."""
        own = {n: why for n, why in ledger.held.items() if n not in other.held}
        found: dict[str, str] = {}
        for lot in (n for n in own if n in new.orders and new.places_left(n)):
            if ledger.launch.parents.get(lot) not in own and ledger.order_of(lot) != but:
                is_whole = own.keys() >= {*ledger.lots_of(lot)}
                found.setdefault(ledger.launch.source_of(lot) if is_whole else lot, own[lot])
        return found

    groups = {
        "Now on hold": [f"{name} ({why})" for name, why in names(new, old).items()],
        "No longer on hold": [*names(old, new)],
    }
    return [f"{title}: {listed(own)}." for title, own in groups.items() if own]
