"""Finds what a reloaded file's progress adds to the ledger."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from solver.ledger.ledger import Ledger
from solver.ledger.log import DONE, NOT_BEGUN, StepRecord, Told
from solver.model.components import pieces_for
from solver.model.shop.jobs import step_names
from solver.planning.choices import Choices, Conflict, Sides
from solver.planning.progress.standing import next_step, show_record, show_standing


class FileProgress:
    """The `facts` that a file adds, and the orders of `Reloaded.reported` and `Reloaded.ahead`.

    The sides are given as they `were`, and again with the `merged` shop as what is asked.
    """

    def __init__(
        self,
        were: Sides[Ledger],
        merged: Sides[Ledger],
        renumbered: Collection[str],
        choices: Choices,
    ) -> None:
        self.facts: list[Told] = []
        self.reported: list[str] = []
        self.ahead: list[str] = []
        (as_read, here, in_file), ledger = were, merged[1]
        base, theirs = _cut_like(merged[0], ledger), _cut_like(merged[2], ledger)
        was, filed = as_read.launch.wanted, in_file.launch.wanted
        for order in ledger.orders:
            source = ledger.launch.source_of(order)
            is_known = source in was and source in filed
            has_grown = is_known and filed[source].quantity > was[source].quantity
            is_as_read = has_grown and _progress(as_read, source) == _progress(in_file, source)
            if (
                source not in filed
                or is_as_read
                or (_comparable_records(base, order) == _comparable_records(theirs, order))
            ):
                self.ahead += [order] * (order not in here.orders and order in here.log.ended)
                continue
            is_blank = not any(each.has_progress for each in theirs.records(order))
            if is_blank and ledger.records(order)[0].done:
                self.ahead.append(order)
            elif source in renumbered and _lags(order, (as_read, ledger, in_file), theirs, choices):
                continue
            elif news := [
                *_news(
                    order,
                    (base, ledger, theirs),
                    choices,
                    in_file.is_later_than(as_read),
                    has_grown,
                )
            ]:
                self.reported.append(order)
                self.facts += news


def _progress(ledger: Ledger, order: str) -> list[list[StepRecord]]:
    return [_comparable_records(ledger, lot) for lot in ledger.lots_of(order)]


def _cut_like(side: Ledger, here: Ledger) -> Ledger:
    """Give a file's orders the lots that they have here, and share its progress out among them."""
    cut = side.with_log(lots=here.log.lots) if side.log.lots != here.log.lots else side
    routes: dict[str, list[StepRecord]] = {}
    for order in (each for each in {*side.log.lots, *here.log.lots} if each in here.launch.wanted):
        if order in side.launch.wanted and side.launch.lots_of(order) != here.launch.lots_of(order):
            routes |= _shared_out(order, side, here)
    return cut.with_records(routes) if routes else cut


def _shared_out(order: str, side: Ledger, here: Ledger) -> dict[str, list[StepRecord]]:
    """Return records for the lots here that add up to those of another side, step by step."""
    # A file knows nothing of the pieces that are made again.
    lots = [each for each in here.lots_of(order) if here.launch.added.get(each) != "again"]
    routes: dict[str, list[StepRecord]] = {lot: [] for lot in lots}
    pieces = [here.orders[lot].quantity for lot in lots]
    for place in range(len(here.orders[order].operations)):
        told = {lot: side.records(lot)[place] for lot in side.lots_of(order)}
        own = [here.records(lot)[place] for lot in lots]
        scrap = _shares(sum(r.scrap for r in told.values()), [r.scrap for r in own], pieces)
        pieces = [pieces_for(n - lost, 1) for n, lost in zip(pieces, scrap, strict=True)]
        total = sum(
            side.pieces_at(n, place + 1) if r.done else r.done_quantity for n, r in told.items()
        )
        made = _shares(
            total,
            [n if r.done else r.done_quantity for n, r in zip(pieces, own, strict=True)],
            pieces,
        )
        is_done = all(each.done for each in told.values())
        going_on = [r for r in told.values() if not r.done and r.has_progress]
        is_placed = {each.machine for each in own if each.is_running}
        for at, lot in enumerate(lots):
            if is_done or 0 < pieces[at] <= made[at]:
                record = replace(DONE, back_on=next(iter(told.values())).back_on)
            else:
                # Where the file has the step is news for one lot at most. Outside, all are away.
                record = next(iter(going_on), NOT_BEGUN)
                if record.machine in is_placed - {own[at].machine}:
                    record = NOT_BEGUN
                elif record.back_on is None:
                    del going_on[:1]
                record = replace(record, done_quantity=made[at], time_left=None)
            routes[lot].append(replace(record, scrap=scrap[at]))
    return routes


def _shares(total: float, known: Sequence[float], most: Sequence[float]) -> list[float]:
    """Divide some pieces: first as far as each lot is known to have them, then lot by lot."""
    shares = [0.0] * len(most)
    for limits in (known, most):
        for at, limit in enumerate(limits):
            more = max(min(total - sum(shares), min(limit, most[at]) - shares[at]), 0)
            shares[at] = pieces_for(shares[at] + more, 1)
    return shares


def _lags(order: str, sides: Sides[Ledger], theirs: Ledger, choices: Choices) -> bool:
    """Tell whether the file's progress of an order still goes by its steps' old numbers."""

    def numbers(ledger: Ledger) -> list[list[str]]:
        """Name the last step that is done, and the next."""
        names, at = step_names(ledger.orders[order].operations), next_step(ledger.records(order))
        return [names[at - 1 : at], names[at : at + 1]]

    as_read, here, in_file = sides
    if order not in as_read.log.steps or order not in in_file.log.steps:
        return False
    is_as_before = any(
        a and a == b for a, b in zip(numbers(as_read), numbers(in_file), strict=True)
    )
    if not is_as_before or _comparable_records(here, order) == _comparable_records(theirs, order):
        return False
    subject = f"Order {order}: progress, as its steps have new numbers"
    ours, filed = (show_standing(side, order) for side in (here, theirs))
    return choices.keeps_here(Conflict(subject, ours, filed, keeps_here=True))


def _comparable_records(ledger: Ledger, order: str) -> list[StepRecord]:
    """Return an order's records without the details that a file can't give, to compare them."""
    return [
        replace(DONE, back_on=each.back_on, scrap=each.scrap)
        if each.done
        else replace(each, began=None, ended=None)
        for each in ledger.records(order)
    ]


def _news(
    order: str, sides: Sides[Ledger], choices: Choices, is_later: bool, has_grown: bool
) -> Iterator[Told]:
    """Yield the facts that the file's changed progress of an order adds to the ledger.

    `is_later` says that the file's now has moved on, and `has_grown` that the quantity has risen.
    """
    base, here, theirs = (_comparable_records(side, order) for side in sides)
    own_at, at = next_step(here), next_step(theirs)
    subject = f"Order {order}: progress"
    # The file may speak only of the pieces that the order had before its further lot.
    if at < own_at or (at > own_at and sides[1].launch.added.get(order)):
        own_words, words = (show_standing(side, order) for side in sides[1:])
        # Steps that were done for the old quantity have the further pieces still to make.
        is_reopened = has_grown and at < own_at
        title = subject + ", as its quantity has risen" * is_reopened
        if choices.keeps_here(Conflict(title, own_words, words, keeps_here=not is_reopened)):
            return
    for place, own in enumerate(sides[1].records(order)):
        old, ours, new = base[place], here[place], theirs[place]
        show = partial(show_record, sides[1], order, place)
        scrapped = [replace(own, scrap=each.scrap) for each in (old, ours, new)]
        scrap = choices.field(subject, (scrapped[0], scrapped[1], scrapped[2]), show).scrap
        if place == at - 1 and (at > own_at or new != old):
            record = replace(own, done=True, back_on=new.back_on)
        elif place < at and scrap != own.scrap:
            record = replace(own, done=True)
        elif place < at or (place > at and (new == old or new.done or not new.has_progress)):
            continue
        elif own.done or (place == at != own_at and not own.has_progress):
            record = new
        else:
            old = NOT_BEGUN if old.done else old
            record = _merged(
                own, (old, ours, new), partial(choices.field, subject, show=show), is_later
            )
        yield order, place, replace(record, scrap=scrap)


def _merged(
    own: StepRecord,
    sides: Sides[StepRecord],
    choose: Callable[[Sides[StepRecord]], StepRecord],
    is_later: bool,
) -> StepRecord:
    """Merge the records of a step that is in hand. `own` is the whole one that it has here."""
    record = own
    # A time left goes with its count of pieces, and an order is either on a machine or away.
    for names in (
        ("done_quantity", "time_left", "setup_left"),
        ("machine", "back_on"),
        ("person",),
    ):
        old, ours, new = (
            replace(own, **{name: getattr(each, name) for name in names}) for each in sides
        )
        # The plan's estimate, or an earlier count, is outdated by the file and not contradicted.
        is_outdated = own.is_estimate or (is_later and new.done_quantity > ours.done_quantity)
        chosen = new if is_outdated and new != old else choose((old, ours, new))
        record = replace(record, **{name: getattr(chosen, name) for name in names})
    return replace(record, is_estimate=False)
