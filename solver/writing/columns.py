"""Which columns a shop's schedules have."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from operator import attrgetter

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job
from solver.model.shop.operations import Operation
from solver.reading.schedules import ADDED_COLUMNS, COLUMNS
from solver.reading.stints import DATED_COLUMNS, STINT_COLUMNS
from solver.reading.values.machine_lists import joined_names


class OwnColumns:
    """The planner's own columns of some jobs, or of some operations."""

    def __init__(self, owners: Sequence[Job] | Sequence[Operation]) -> None:
        details = [dict(owner.details) for owner in owners]
        self.headers = list(dict.fromkeys(chain.from_iterable(details)))
        self.cells = [tuple(map(own.get, self.headers)) for own in details]


def own_columns(instance: Instance) -> tuple[list[str], list[tuple[str | None, ...]]]:
    """The headers, the jobs' first, and each operation's cells. A component shows its order's."""
    jobs = OwnColumns(instance.jobs)
    for job, order in enumerate(instance.whole_orders.tolist()):
        if job != order:
            pairs = zip(jobs.cells[job], jobs.cells[order], strict=True)
            jobs.cells[job] = tuple(own or inherited for own, inherited in pairs)
    steps = OwnColumns([operation for job in instance.jobs for operation in job.operations])
    owners = zip(instance.arrays.job.tolist(), steps.cells, strict=True)
    return jobs.headers + steps.headers, [jobs.cells[job] + cells for job, cells in owners]


def distinct(headers: Sequence[str], taken: Iterable[str]) -> list[str]:
    """Beside our “start”, a planner's “Start” becomes “Start (2)”."""
    used, names = {name.casefold() for name in taken}, []
    for header in headers:
        base = " ".join(header.split()) or "Column"
        options = chain([base], (f"{base} ({number})" for number in count(2)))
        names.append(next(option for option in options if option.casefold() not in used))
        used.add(names[-1].casefold())
    return names


def operation_rows(schedule: Schedule) -> Iterator[Sequence[object]]:
    """The header, then a row for each operation, job by job."""
    names, lots = [*COLUMNS, *_added_columns(schedule.instance)], _lot_columns(schedule)
    headers, own_cells = own_columns(schedule.instance)
    reserved = (name for name in ADDED_COLUMNS if name != "people")
    yield [*names, *lots, *distinct(headers, [*names, *lots, *reserved])]
    cells = attrgetter(*(name for name in names if name != "people"))
    people = _people_cells(schedule) if "people" in names else [()] * len(schedule)
    for row, who, own, *more in zip(schedule, people, own_cells, *lots.values(), strict=True):
        yield (*cells(row), *who, *more, *own)


def stint_rows(schedule: Schedule) -> Iterator[Sequence[object]]:
    """Yield the header, then a row for each stint, job by job."""
    yield (names := [*STINT_COLUMNS, *DATED_COLUMNS * bool(schedule.instance.start)])
    yield from map(attrgetter(*names), schedule.stints())


def _people_cells(schedule: Schedule) -> Iterator[tuple[str, ...]]:
    """Name each operation's people. Whoever begins its run is first, for a plan that follows."""
    names = [*(each.name for each in schedule.instance.people), ""]
    for people, main in zip(schedule.people, schedule.main_person.tolist(), strict=True):
        yield (joined_names(sorted(people, key=names[main].__ne__)),)


def _lot_columns(schedule: Schedule) -> dict[str, Sequence[object]]:
    """Return the columns of a shop with lots or loads. The steps of one load share a number."""
    shop, columns = schedule.instance, dict[str, Sequence[object]]()
    holding = [at for at, machine in enumerate(shop.machines) if machine.holds]
    if shop.has_lots:
        columns["lot_of"] = [shop.jobs[at].order for at in shop.arrays.job.tolist()]
    if shop.has_lots or holding:
        columns["pieces"] = [shop.jobs[at].quantity for at in shop.arrays.job.tolist()]
    if holding:
        is_load = np.isin(schedule.machine, holding) & schedule.holds_machine & ~schedule.rides
        loads = schedule.sequence[is_load[schedule.sequence]].tolist()
        numbers = {leader: number for number, leader in enumerate(loads, 1)}
        columns["load_number"] = [*map(numbers.get, schedule.load_leader.tolist())]
    return columns


def _added_columns(instance: Instance) -> list[str]:
    steps = (
        (operation.step, str(number))
        for job in instance.jobs
        for number, operation in enumerate(job.operations, 1)
    )
    is_plain, is_dated = instance.is_plain, instance.start is not None
    has_data = {
        # Steps that only count 1, 2, 3 are no reason to change a plain shop's file.
        "step": any(own and not (is_plain and own == place) for own, place in steps),
        "changeover": bool(instance.arrays.changeovers),
        "starts_at": is_dated,
        "ends_at": is_dated,
        "people": bool(instance.people),
    }
    return [name for name in ADDED_COLUMNS if has_data[name]]
