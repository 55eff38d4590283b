"""The table of the orders, for a workbook or for paper."""

from itertools import compress

from solver.model.instance import Instance
from solver.model.schedules.figures import JobTimes, order_rows, orders_of
from solver.model.schedules.order_notes import OrderNotes
from solver.model.schedules.schedule import Schedule
from solver.model.times import show_duration
from solver.writing.columns import OwnColumns
from solver.writing.listings import (
    Line,
    Listing,
    all_headers,
    due_cell,
    joined_cell,
    lot_columns,
    moment_cell,
    with_unit,
)


def order_list(schedule: Schedule, notes: OrderNotes | None = None) -> Listing:
    """List the late orders, the latest first, then those that are not planned, and then the others.

    Each is above its lots and its components.
    """
    instance, notes = schedule.instance, notes or OrderNotes(schedule.instance)
    jobs, unplanned = instance.jobs, notes.unplanned()
    own = OwnColumns([*jobs, *(each.job for each in unplanned if each.job)])
    (rows, beneath), lines = order_rows(schedule), []
    columns = {
        "Order": True,
        **lot_columns(instance),
        "Left": any(notes.quantity(each) != each.quantity for each in rows),
        "Starts" if instance.start else with_unit("Starts", instance): True,
        "Complete" if instance.start else with_unit("Complete", instance): True,
        "Due" if instance.start else with_unit("Due", instance): instance.has_due_dates,
        "Status": bool(instance.has_due_dates or unplanned or notes.short or instance.has_lots),
        with_unit("Lateness" if instance.start else "Tardiness", instance): instance.has_due_dates,
        "Weight": any(job.weight != 1 for job in jobs),
    }
    orders = sorted(orders_of(instance), key=lambda order: -rows[order].tardiness)
    for times in (rows[each] for order in orders for each in (order, *beneath.get(order, ()))):
        job, is_late = jobs[times.job], times.tardiness > 0 and not times.role
        is_open = notes.awaits_its_rest(times) and not times.tardiness
        cells: tuple[object, ...] = (
            times.name,
            job.part,
            notes.quantity(times),
            times.quantity,
            moment_cell(instance, times.start),
            moment_cell(instance, times.completion),
            due_cell(instance, times.due),
            joined_cell(
                (times.role, None if is_open else _status(instance, times), *notes.status(times))
            ),
            None if times.due is None or times.role else times.tardiness,
            None if times.role else job.weight,
        )
        shown = (*compress(cells, columns.values()), *own.cells[times.job])
        lines.append(Line(shown, is_late, is_component=bool(times.role)))
    place = next(
        (at for at, e in enumerate(lines) if not (e.is_urgent or e.is_component)), len(lines)
    )
    details = iter(own.cells[len(jobs) :])
    for at, (name, first, quantity, left, status) in enumerate(unplanned, place):
        part, due, weight = (first.part, first.due, first.weight) if first else (None, None, None)
        cells = (
            name,
            part,
            quantity,
            left,
            None,
            None,
            due_cell(instance, due),
            status,
            None,
            weight,
        )
        more = next(details) if first else [None] * len(own.headers)
        lines.insert(at, Line((*compress(cells, columns.values()), *more)))
    return Listing("Orders", all_headers(columns, own.headers), lines)


def _status(instance: Instance, times: JobTimes) -> str | None:
    if times.due is None:
        return None
    late = "Late" if instance.start else "Tardy"
    text = (
        f"{late} by {show_duration(times.tardiness, instance.unit)}"
        if times.tardiness
        else "On time"
    )
    return text[0].lower() + text[1:] if times.role else text
