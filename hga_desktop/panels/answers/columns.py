"""The columns of the tables of operations, machines and jobs. A shop gets only those it needs."""

from collections.abc import Sequence

import numpy as np

from hga_desktop.project.goals import tight_orders
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.table_view import Column
from hga_desktop.widgets.words import worded
from solver import Operation, Schedule
from solver.model import (
    Details,
    Integers,
    LotFacts,
    OrderNotes,
    Resources,
    ShopKind,
    order_rows,
    resource_loads,
    stations,
)


def operation_columns(schedule: Schedule) -> list[Column]:
    instance, arrays, clock = schedule.instance, schedule.instance.arrays, Clock(schedule.instance)
    jobs = np.array([job.name for job in instance.jobs], object)
    machines = np.array(Resources(instance).names, object)
    operations = [operation for job in instance.jobs for operation in job.operations]
    return [
        Column(worded(instance, "Job"), jobs[arrays.job], str),
        Column("Machine", machines[stations(schedule)], str),
        _step_column(operations, _places(schedule)),
        *_if_any(Column("Who", [", ".join(each) for each in schedule.people], str)),
        Column("Start", schedule.start_ticks / arrays.scale, clock.moment),
        Column("End", schedule.end_ticks / arrays.scale, clock.moment),
        Column("Duration", schedule.work_ticks / arrays.scale, clock.work),
        *_if_any(
            Column("Tools", [", ".join(each.tools) for each in operations], str),
            Column(
                "Load",
                [*map(LotFacts(schedule).load, range(len(schedule) * instance.moves_lots))],
                str,
            ),
            Column("Family", [each.family for each in operations], str),
            Column("Changeover", schedule.changeover_ticks / arrays.scale, clock.work),
            Column("Wait", (schedule.ready_ticks - schedule.end_ticks) / arrays.scale, clock.span),
        ),
        Column("Slack", schedule.slack_ticks / arrays.scale, clock.span),
        Column("Critical", schedule.slack_ticks == 0, _yes),
        *_own_columns([each.details for each in operations]),
    ]


def machine_columns(schedule: Schedule) -> list[Column]:
    shop, loads = schedule.instance, resource_loads(schedule)
    clock, has_crew = Clock(shop), len(loads) > len(shop.machines)
    workers = [*shop.machines, *(shop.people if Resources(shop).people else ())]
    groups, calendars = [each.group for each in shop.machines], [each.calendar for each in workers]
    strain = [
        Column("Utilisation", [100 * each.utilisation for each in loads], "{:.1f} %".format),
        Column("Bottleneck", [each.bottleneck for each in loads], _yes),
    ]
    return [
        Column("Name" if has_crew else "Machine", [each.name for each in loads], str),
        *[Column("Kind", [each.kind.capitalize() for each in loads], str), *strain] * has_crew,
        *_if_any(
            Column("Group", groups + [""] * (len(loads) - len(groups)), str),
            Column("Calendar", calendars + [""] * (len(loads) - len(calendars)), str),
        ),
        Column(worded(schedule.instance, "Operations"), [each.operations for each in loads]),
        Column("Load", [each.load for each in loads], clock.work),
        *_if_any(
            Column("Changeovers", [each.changeovers for each in loads], clock.work),
            Column(
                "Waits for someone",
                [each.waiting if each.kind == "machine" else None for each in loads],
                clock.work,
            ),
        ),
        Column("Idle", [each.idle for each in loads], clock.work),
        *(() if has_crew else strain),
    ]


def job_columns(schedule: Schedule, notes: OrderNotes) -> list[Column]:
    """The rows are those of `order_rows`, and then those of the orders that are not planned."""
    instance, (times, _), clock = schedule.instance, order_rows(schedule), Clock(schedule.instance)
    rest = notes.unplanned()
    jobs = [*(instance.jobs[each.job] for each in times), *(each.job for each in rest)]
    tardiness = [
        None if e.due is None or (notes.awaits_its_rest(e) and not e.tardiness) else e.tardiness
        for e in times
    ]
    due = [
        Column(
            "Due", [*(each.due for each in times), *(e.job and e.job.due for e in rest)], clock.due
        )
    ]
    if instance.start:
        due += [Column("Late by", tardiness, lambda late: clock.span(late) if late else "On time")]
    else:
        lateness = [None if each.due is None else each.completion - each.due for each in times]
        due += [
            Column("Lateness", lateness, clock.span),
            Column("Tardiness", tardiness, clock.span),
        ]
    tight = np.isin(np.arange(len(jobs), dtype=np.int64), tight_orders(schedule))
    due += _if_any(Column("Tight", tight, _yes))
    quantities = [*map(notes.quantity, times), *(each.quantity for each in rest)]
    left = [*(each.quantity for each in times), *(each.left for each in rest)]
    numbers: dict[str, Sequence[float | None]] = {
        "Quantity": quantities,
        **({"Left": left} if left != quantities else {}),
        "Weight": [job.weight if job else 1 for job in jobs],
    }
    status = [*(", ".join(notes.status(each)) for each in times), *(e.status for e in rest)]
    columns = [
        Column(
            worded(instance, "Job"),
            [*(each.name for each in times), *(each.name for each in rest)],
            str,
        ),
        *_if_any(Column("Part", [job.part if job else "" for job in jobs], str)),
        *(due if instance.has_due_dates else ()),
        *_if_any(Column("Status", status, str)),
        Column("Release", [each.release for each in times], clock.moment),
        Column("Start", [each.start for each in times], clock.moment),
        Column("Completion", [each.completion for each in times], clock.moment),
        Column("Work", [each.work for each in times], clock.work),
        Column("Waiting", [each.waiting for each in times], clock.span),
        *(Column(title, values) for title, values in numbers.items() if set(values) != {1}),
        *_own_columns([job.details if job else () for job in jobs]),
    ]
    return [e._replace(values=[*e.values, *[None] * (len(jobs) - len(e.values))]) for e in columns]


def _places(schedule: Schedule) -> Integers:
    """Number each job's operations as they run. In an open shop, one without work gets 0."""
    arrays = schedule.instance.arrays
    if schedule.instance.kind is not ShopKind.OPEN:
        return np.arange(len(schedule), dtype=np.int64) - arrays.first[arrays.job] + 1
    places = np.zeros(len(schedule), np.int64)
    for route in map(schedule.route, range(len(schedule.instance.jobs))):
        places[route] = range(1, len(route) + 1)
    return places


def _step_column(operations: Sequence[Operation], places: Integers) -> Column:
    if not any(each.step for each in operations):
        return Column("Operation", places)
    steps = [each.step or str(place) for each, place in zip(operations, places, strict=True)]
    return Column("Step", steps, str)


def _yes(holds: bool) -> str:
    return "Yes" if holds else ""


def _if_any(*columns: Column) -> list[Column]:
    return [each for each in columns if any(each.values)]


def _own_columns(details: Sequence[Details]) -> list[Column]:
    rows = [dict(each) for each in details]
    headers = dict.fromkeys(header for row in rows for header in row)
    return [Column(header, [row.get(header, "") for row in rows], str) for header in headers]
