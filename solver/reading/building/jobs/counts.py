"""Holds the counts of a lot's steps against its quantity, and against each other."""

from collections import defaultdict

from solver.ledger.ledger import Ledger
from solver.ledger.lots import equal_lots
from solver.model.errors import DoubtKind, Notices, listed, quoted
from solver.model.shop.jobs import step_names
from solver.reading.building.jobs.bookings import Booking
from solver.reading.building.jobs.spreading import Bookings, over_lots


def with_lots_as_begun(bookings: Bookings, ledger: Ledger, notices: Notices) -> Ledger:
    """Enlarge the lots whose good and scrapped pieces are more than their order's quantity.

    So it is when spare pieces were begun, or when the quantity was lowered to accept the scrap.
    """
    launch, lots = ledger.launch, {}
    scrap, most = defaultdict[str, float](int), defaultdict[str, float](int)
    for name, own in over_lots(bookings, ledger, Notices()).items():
        order, size, lost = launch.source_of(name), ledger.orders[name].quantity, 0.0
        for good, bad in (_counts(own[place]) for place in sorted(own)):
            # Only the steps up to the first scrap had all pieces, and a slip must not pass for it.
            if not lost and good + bad > size and (bad <= size or good >= size):
                most[order] = max(most[order], good + bad)
            lost += bad
        scrap[order] += lost
    for order, count in most.items():
        job, is_given = launch.wanted[order], order in ledger.log.lots or order in launch.parents
        is_uncounted = job.quantity == 1 < count - scrap[order]  # the shop has no quantities
        if scrap[order] and not (is_given or is_uncounted):
            pieces = min(job.quantity + scrap[order], count * job.lots)
            lots[order] = equal_lots(job.of_pieces(pieces))
    if not lots:
        return ledger
    named = [f"{quoted(n)} ({sum(lot.pieces for lot in own):,g})" for n, own in lots.items()]
    notices.add(f"By their counts, these began with more pieces than are ordered: {listed(named)}.")
    return ledger.with_log(lots={**ledger.log.lots, **lots})


def doubt_counts(bookings: Bookings, ledger: Ledger, notices: Notices) -> None:
    """Doubt each lot's first count that is more than the steps before it have passed on."""
    for name, own in bookings.items():
        job, records = ledger.orders[name], ledger.records(name)
        passed = job.quantity
        for place, booking in sorted(own.items()):
            good, bad = _counts(booking)
            had = ledger.pieces_at(name, place)
            if round(good + bad, 9) > (came := min(passed, had)) < job.quantity:
                step = f"{quoted(name)} step {step_names(job.operations)[place]}"
                taken = "Those are taken to have made as many" if came < had else "Only those go on"
                text = f": {step} counts {good + bad:,g} pieces, but the steps before it passed on "
                text += f"{came:,g}. {taken}."
                notices.doubt(DoubtKind.GUESSED, f"count of {step}", booking.place, text)
                break
            passed = good if good and not records[place].done else passed


def point_out_passed_rework(
    bookings: Bookings, before: Ledger, after: Ledger, notices: Notices
) -> None:
    """Name the steps that an order adds to its part's, if only a later step shows them as done."""
    usual, found = {p.name: {op.step for op in p.operations} for p in after.asked.parts}, []
    for name, own in bookings.items():
        job, was, now = after.orders[name], before.records(name), after.records(name)
        for at, each in enumerate(job.operations if job.part in usual else ()):
            is_told = was[at].done or (at in own and own[at].places)
            if each.step not in usual[job.part] and now[at].done and not is_told:
                found.append(f"{quoted(name)} step {each.step}")
    if found:
        notices.add(
            f"This rework is taken as done, as a later step has progress: {listed(found)}. "
            "If it is still to do, give it a number after that step's."
        )


def _counts(booking: Booking) -> tuple[float, float]:
    return booking.facts.get("done_quantity") or 0, booking.facts.get("scrap") or 0
