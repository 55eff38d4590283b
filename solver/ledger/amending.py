"""Two edits of one order that the floor calls for: a hold, and a step of rework."""

from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.ledger.log import NOT_BEGUN
from solver.ledger.matching import OWED, Rerouting
from solver.ledger.renaming import Renaming
from solver.ledger.steps import label_number
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, step_names
from solver.model.shop.operations import Operation


def with_hold(ledger: Ledger, order: str, reason: str) -> Ledger:
    """Put an order on hold, which takes it off its machines. Without a reason, release it."""
    new = ledger.with_asked(_shop_with(ledger, replace(_asked(ledger, order), hold=reason)))
    stopped = (each for each in new.under_way() if each[0] in new.held.keys() - ledger.held.keys())
    return new.told((job, place, record.off_its_machine()) for job, place, record in stopped)


def with_rework(ledger: Ledger, lot: str, after: int, step: Operation) -> tuple[Ledger, Renaming]:
    """Add a step to one order's route, after that place, for this lot and all that are unfinished.

    It is given a number between those of its neighbours.
    """
    order, at = _asked(ledger, lot), after + 1
    names = step_names(old := order.operations)
    # With numbers of their own, the steps stay what needs and pins mean.
    route = [replace(each, step=name) for each, name in zip(old, names, strict=True)]
    route.insert(at, replace(step, step=_number_after(names, after)))
    asked = _shop_with(ledger, new := replace(order, operations=route))
    change = Rerouting(order.name, old, new.operations, (*range(at), OWED, *range(at, len(old))))
    ledger = ledger.with_asked(asked, [change])
    records = ledger.records(lot)
    records[at] = NOT_BEGUN  # even if the lot was finished
    return ledger.with_records({lot: records}), Renaming(reroutings=[change])


def _number_after(names: list[str], place: int) -> str:
    low, *others = map(label_number, names[place : place + 2])
    if low is not None:
        high = others[0] if others and others[0] is not None else low + (10 if low >= 10 else 2)
        if (number := f"{(low + high) / 2:.10g}") not in names:
            return number
    return f"{names[place]} rework" + f" {len(names)}" * (f"{names[place]} rework" in names)


def _asked(ledger: Ledger, lot: str) -> Job:
    source = ledger.launch.source_of(lot)
    for job in (each for each in ledger.asked.jobs if each.name == source):
        return job
    raise InputError(f"“{lot}” is no order of the shop, nor one of an order's own components.")


def _shop_with(ledger: Ledger, job: Job) -> Instance:
    jobs = [job if each.name == job.name else each for each in ledger.asked.jobs]
    return replace(ledger.asked, jobs=jobs)
