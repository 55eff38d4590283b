"""Turns the work that is left back into what a planner would write."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from solver.ledger.ledger import Ledger
from solver.ledger.lots import equal_lots
from solver.model.instance import Instance
from solver.model.shop.jobs import MAX_LOTS, Job


def with_held_orders(shop: Instance, ledger: Ledger | None) -> Instance:
    """Put the orders on hold among the others again, with any pins that the ledger has for them."""
    if not shop.on_hold:
        return shop
    held = [replace(job, why_held="") for job in shop.on_hold]
    pins = [pin for pin in ledger.open_pins if pin.job in ledger.held] if ledger else []
    return replace(shop, jobs=[*shop.jobs, *held], on_hold=(), pins=[*shop.pins, *pins])


def with_own_shortfalls(shop: Instance, ledger: Ledger | None) -> tuple[Instance, list[str]]:
    """Leave each delivery only its own shortfall, and name those of the work that is finished."""
    if ledger is None or not ledger.shortfalls:
        return shop, []
    rest, source_of = dict(ledger.shortfalls), ledger.launch.source_of
    jobs = [replace(job, short=rest.pop(source_of(job.name), 0)) for job in shop.jobs]
    return replace(shop, jobs=jobs), [f"“{name}” ({n:,g} short)" for name, n in rest.items()]


def with_lots_joined(jobs: Sequence[Job]) -> list[Job]:
    """Replace the lots of each order by one job, if reading would cut that into the same lots."""
    groups = groupby(jobs, lambda job: job.name.rpartition("/")[0] if job.lot_of else job.name)
    return [job for _, lots in groups for job in _joined([*lots])]


def _joined(lots: list[Job]) -> list[Job]:
    first, pieces = lots[0], sum(each.quantity for each in lots)
    if len(lots) == 1 or len(lots) > min(pieces, MAX_LOTS) or first.has_progress or first.lots > 1:
        return lots
    whole = replace(first.of_pieces(pieces), lots=len(lots))
    cut = [
        replace(whole, name=e.name_in(first.name), lot_of=first.order, lots=1).of_pieces(e.pieces)
        for e in equal_lots(whole)
    ]
    return [whole] if cut == lots else lots
