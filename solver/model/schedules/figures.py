"""What a schedule means for each resource, job and operation."""

from dataclasses import dataclass, replace

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.hours import crew_hours_until
from solver.model.schedules.orders import order_name
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.uses import Resources, crew_uses, waits_for_people
from solver.model.shop.kinds import ShopKind
from solver.model.times import Time, rounded


@dataclass(frozen=True, kw_only=True, slots=True)
class ResourceLoad:
    """The times of a machine, a person or a tool, which add up to its hours until the makespan."""

    name: str
    number: int  # among the `Resources`
    kind: str
    operations: int
    load: Time  # a person's is weighted by attention, and a tool's is the time that it is held
    changeovers: Time
    waiting: Time  # of a machine, for someone
    idle: Time  # the rest of the open time, from when it is available
    utilisation: float
    # No machine has more work. With a crew, no resource has fuller hours.
    bottleneck: bool


@dataclass(frozen=True, kw_only=True, slots=True)
class JobTimes:
    name: str
    release: Time
    start: Time
    completion: Time
    work: Time
    waiting: Time  # from release to completion, while none of its operations runs
    due: Time | None
    tardiness: Time
    job: int = 0  # its number
    quantity: float = 1
    role: str = ""  # under its order: "Component", "Lot" or "Delivery"


def gap(makespan: float, reference: float) -> float:
    """Return how far a value is above the reference, in per cent. A lateness may be negative."""
    return 100 * (makespan / abs(reference) - (1 if reference > 0 else -1)) if reference else 0.0


def orders_of(shop: Instance) -> list[int]:
    """List the jobs that a planner counts, which are all but components and further lots."""
    return list(np.flatnonzero(shop.parents < 0).tolist())


def components_by_order(shop: Instance) -> dict[int, list[int]]:
    """List the further lots and the components of each order that has any, at every level."""
    found: dict[int, list[int]] = {}
    for job in np.flatnonzero(shop.parents >= 0).tolist():
        found.setdefault(int(shop.whole_orders[job]), []).append(job)
    return found


def name_within(shop: Instance, job: int, other: int) -> str:
    """Name a job in a text about `other`: “Shaft” if both are of one order, else in full."""
    name, order = shop.jobs[job].name, shop.whole_orders[other]
    within = other if shop.parents[job] == other else order
    is_piece = shop.whole_orders[job] == order and shop.is_component[job]
    return name.removeprefix(f"{shop.jobs[within].name}/") if is_piece else name


def supplies_of(schedule: Schedule, operation: int) -> list[tuple[str, Time]]:
    """Name the jobs that an operation needs, each with its completion, the latest first."""
    shop, ticks = schedule.instance, schedule.completion_ticks
    needed = sorted(shop.arrays.needed_by(operation).tolist(), key=lambda job: -ticks[job])
    own = int(shop.arrays.job[operation])
    return [(name_within(shop, job, own), shop.time(ticks[job])) for job in needed]


def machine_loads(schedule: Schedule) -> list[ResourceLoad]:
    """Sum up each machine's work, changeovers and idle time."""
    return resource_loads(schedule)[: len(schedule.instance.machines)]


def resource_loads(schedule: Schedule) -> list[ResourceLoad]:
    """Sum up the hours of each machine, and then of each person and each tool."""
    instance, arrays = schedule.instance, schedule.instance.arrays
    resources, waits = Resources(instance), waits_for_people(schedule)
    size, machines = len(resources.names), np.array(resources.machines, np.int64)
    operations = np.bincount(schedule.machine, minlength=size)
    spans, loads, changeovers, waiting = np.zeros((4, size))
    loads[:] = np.bincount(schedule.machine, schedule.work_ticks * ~schedule.rides, size)
    changeovers[:] = np.bincount(schedule.machine, schedule.changeover_ticks, size)
    waiting[:] = np.bincount(schedule.machine[waits.operation], waits.end - waits.start, size)
    available = np.array(
        [round(m.available_from * arrays.scale) for m in instance.machines], np.int64
    )
    end = schedule.completion_ticks.max(keepdims=True)
    spans[machines] = arrays.worked(machines, end.repeat(len(machines)))
    spans[machines] -= arrays.worked(machines, available)
    uses = crew_uses(schedule)
    for at in (crew := [*resources.people, *resources.tools]):
        [spans[at]], [loads[at]], [changeovers[at]] = crew_hours_until(
            schedule, resources, uses, at, end
        )
        operations[at] = len(np.unique(uses.operation[uses.resource == at]))
    numbers, busy = [*resources.machines, *crew], loads + changeovers
    spans = np.maximum(spans, busy + waiting)
    # A person has fewer hours than a machine that runs at night, so hours of work don't compare.
    strain = np.round(busy / spans.clip(1), 9) if crew else loads
    most = strain[numbers].max(initial=0)

    def time(ticks: float) -> Time:
        return rounded(float(ticks) / arrays.scale)

    return [
        ResourceLoad(
            name=resources.names[at],
            number=at,
            kind=resources.kind_of(at),
            operations=int(operations[at]),
            load=time(loads[at]),
            changeovers=time(changeovers[at]),
            waiting=time(waiting[at]),
            idle=time(spans[at] - busy[at] - waiting[at]),
            utilisation=float(loads[at] / spans[at]) if spans[at] else 0.0,
            bottleneck=bool(strain[at] == most > 0),
        )
        for at in numbers
    ]


def job_times(schedule: Schedule) -> list[JobTimes]:
    """Sum up each job's start, completion, work, waiting and tardiness.

    An order's first lot stands for the whole order, so its further lots have no tardiness.
    """
    rows, _ = order_rows(schedule)
    return [replace(e, tardiness=0) if e.role else e for e in rows[: len(schedule.instance.jobs)]]


def order_rows(schedule: Schedule) -> tuple[list[JobTimes], dict[int, list[int]]]:
    """Return a row for each job, and the rows that go beneath each order.

    An order of several lots takes the row of its first, which gets another at the end.
    """
    shop, rows = schedule.instance, _own_times(schedule)
    beneath = components_by_order(shop)
    for order, pieces in beneath.items() if shop.has_lots else ():
        if len(lots := [rows[at] for at in (order, *pieces) if not shop.is_component[at]]) < 2:
            continue
        # The due date to show is that which is missed by most, or else that of the last to end.
        decisive = max(lots, key=lambda lot: (lot.tardiness, lot.due is not None, lot.completion))
        rows[order] = replace(
            decisive,
            name=shop.jobs[order].order,
            job=order,
            role="",
            release=min(lot.release for lot in lots),
            start=min(lot.start for lot in lots),
            completion=max(lot.completion for lot in lots),
            work=rounded(sum(lot.work for lot in lots)),
            waiting=max(lots, key=lambda lot: lot.completion).waiting,
            quantity=rounded(sum(lot.quantity for lot in lots)),
        )
        role = "Lot" if len({lot.due for lot in lots}) == 1 else "Delivery"
        for lot in lots[1:]:
            rows[lot.job] = replace(lot, role=role)
        pieces.insert(0, len(rows))
        rows.append(replace(lots[0], name=shop.jobs[order].name, role=role))
    return rows, beneath


def _own_times(schedule: Schedule) -> list[JobTimes]:
    """Sum up each job by itself, as if it had no other lots."""
    instance, arrays = schedule.instance, schedule.instance.arrays
    starts = np.minimum.reduceat(schedule.start_ticks, arrays.first[:-1]).tolist()
    if instance.kind is ShopKind.OPEN:  # work of no length doesn't start a job
        starts = [schedule.start_ticks[schedule.route(job)[0]] for job in range(len(starts))]
    ends, before = schedule.completion_ticks.tolist(), schedule.job_predecessor
    late = (schedule.completion_ticks - arrays.due).clip(0).tolist()
    works = np.add.reduceat(schedule.work_ticks, arrays.first[:-1]).tolist()
    # Where two steps overlap, the job is at work only once.
    both = (schedule.end_ticks[before] - schedule.start_ticks).clip(0) * (before >= 0)
    both = arrays.worked(schedule.machine, schedule.start_ticks + both)
    both = np.minimum(
        both - arrays.worked(schedule.machine, schedule.start_ticks), schedule.work_ticks
    )
    busy = np.add.reduceat(schedule.work_ticks - both, arrays.first[:-1]).tolist()
    return [
        JobTimes(
            name=order_name(instance, at),
            release=job.release,
            start=instance.time(starts[at]),
            completion=instance.time(ends[at]),
            work=instance.time(works[at]),
            waiting=instance.time(ends[at] - busy[at] - round(job.release * arrays.scale)),
            due=job.due,
            tardiness=instance.time(late[at]),
            job=at,
            quantity=job.quantity,
            role="Component" * bool(instance.is_component[at]),
        )
        for at, job in enumerate(instance.jobs)
    ]
