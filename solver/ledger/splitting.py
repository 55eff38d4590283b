"""What a planner decides about an order's lots: to split one, or what to do about scrap."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from solver.ledger.ledger import Ledger
from solver.ledger.log import NOT_BEGUN, Lot, StepRecord
from solver.ledger.lots import equal_shares, free_numbers
from solver.model.components import pieces_for
from solver.model.errors import InputError
from solver.model.shop.jobs import checked_lots

T = TypeVar("T")


def pieces_to_split(ledger: Ledger, job: str) -> float:
    """Return the pieces of a lot that its next step has yet to make, and that could go apart."""
    records = ledger.records(job)
    place = next((at for at, each in enumerate(records) if not each.done), None)
    if place is None or ledger.is_cancelled(job):
        return 0
    own = records[place]
    return max(pieces_for(ledger.pieces_at(job, place) - own.done_quantity - own.scrap, 1), 0)


def split(ledger: Ledger, job: str, lots: int = 2, pieces: float | None = None) -> Ledger:
    """Split a lot from its next step on, into equal lots, or into two of which one has `pieces`.

    The lot itself keeps what that step has made already, and its machine and its pins.
    """
    left, source = pieces_to_split(ledger, job), ledger.launch.source_of(job)
    if pieces is None:
        if lots > left:
            raise InputError(f"“{job}” has too few pieces left for {lots} lots: {left:,g}.")
        sizes = equal_shares(left, checked_lots(lots, left, job))[1:]
    elif 0 < pieces <= left and pieces < ledger.pieces_at(job, len(ledger.records(job))):
        sizes = [pieces]
    else:
        raise InputError(f"“{job}” has {left:,g} pieces left, so {pieces:,g} can't go apart.")
    old, gone = ledger.launch.lots_of(source), sum(sizes)
    own = next(each for each in old if each.name_in(source) == job)
    for name in (each for each in ledger.orders_on_record if own.added and each in ledger.orders):
        # Each added lot has its own components, so those that are made would be made again.
        if ledger.launch.parents.get(name) == job:
            raise InputError(f"“{job}” can't be split, as work has begun on “{name}”.")
    numbers = free_numbers(source, old, len(sizes), _names_in(ledger))
    new = [Lot(number, size, own.added) for number, size in zip(numbers, sizes, strict=True)]
    kept = [replace(e, pieces=pieces_for(e.pieces - gone, 1)) if e is own else e for e in old]
    changed = ledger.with_log(lots={**ledger.log.lots, source: (*kept, *new)})
    records = ledger.records(job)
    if not any(each.has_progress for each in records):
        return changed
    place = next(at for at, each in enumerate(records) if not each.done)
    past = [StepRecord(done=True, back_on=each.back_on) for each in records[:place]]
    rest = [StepRecord(back_on=records[place].back_on), *[NOT_BEGUN] * (len(records) - place - 1)]
    routes = {each.name_in(source): [*past, *rest] for each in new}
    # The times left were meant for more pieces.
    records = [each if each.done else replace(each, time_left=None) for each in records]
    changed = changed.with_records(routes | {job: records}).told([(job, place, records[place])])
    return changed.with_log(shares=_shares_after(ledger, changed, job, [*routes]))


def made_again(ledger: Ledger, order: str) -> Ledger:
    """Add a lot for the pieces that an order is short of. It starts from the first step."""
    source, short = _shortfall(ledger, order)
    lots = ledger.launch.lots_of(source)
    again = Lot(free_numbers(source, lots, 1, _names_in(ledger))[0], short, "again")
    return ledger.with_log(lots={**ledger.log.lots, source: (*lots, again)})


def accepted_short(ledger: Ledger, order: str) -> Ledger:
    """Let an order do without the pieces that it is short of."""
    source, short = _shortfall(ledger, order)
    accepted = ledger.log.accepted
    return ledger.with_log(accepted={**accepted, source: accepted.get(source, 0) + short})


def with_lots_of(ledger: Ledger, earlier: Ledger, order: str) -> Ledger:
    """Take back what was decided about an order's lots and its shortfall since `earlier`."""
    log, was = ledger.log, earlier.log

    def restored(now: Mapping[str, T], before: Mapping[str, T]) -> dict[str, T]:
        own = {order: before[order]} if order in before else {}
        return {name: each for name, each in now.items() if name != order} | own

    new = ledger.with_log(
        lots=restored(log.lots, was.lots), accepted=restored(log.accepted, was.accepted)
    )
    gone = ledger.launch.jobs.keys() - new.launch.jobs.keys()
    shares = {name: own for name, own in log.shares.items() if name not in gone}
    for name in (each for each in new.lots_of(order) if each in shares and each in was.shares):
        shares[name] = was.shares[name]
    steps = {name: own for name, own in log.steps.items() if name not in gone}
    pins = (pin for pin in new.pins if pin.job not in gone)
    return new.with_log(steps=steps, shares=shares).with_pins(pins)


def _shortfall(ledger: Ledger, order: str) -> tuple[str, float]:
    if (source := ledger.launch.source_of(order)) not in ledger.shortfalls:
        raise InputError(f"“{order}” is not short of any pieces.")
    return source, ledger.shortfalls[source]


def _names_in(ledger: Ledger) -> set[str]:
    return {*ledger.orders, *ledger.log.steps, *ledger.log.ended}


def _shares_after(old: Ledger, new: Ledger, job: str, others: list[str]) -> object:
    """Divide what a lot has had of the stock among the lots that it was split into."""
    shares, whole = dict(old.log.shares), old.launch.jobs[job].quantity
    for name in (job, *others) if job in shares else ():
        part = new.launch.jobs[name].quantity / whole
        shares[name] = tuple(
            replace(each, quantity=pieces_for(each.quantity, part)) for each in old.log.shares[job]
        )
    return shares
