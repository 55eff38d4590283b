"""The table of the orders, for a workbook or for paper."""

from itertools import compress

from solver.model.instance import Instance
from solver.model.schedules.figures import JobTimes, order_rows, orders_of
from solver.model.schedules.orders import held_orders, hold_words, short_orders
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


def order_list(schedule: Schedule) -> Listing:
    """List the late orders, the latest first, then those on hold, and then the others.

    Each is above its lots and its components.
    """
    instance = schedule.instance
    jobs, own = instance.jobs, OwnColumns([*instance.jobs, *instance.on_hold])
    held, short = held_orders(instance), short_orders(instance)
    columns = {
        "Order": True,
        **lot_columns(instance),
        "Starts" if instance.start else with_unit("Starts", instance): True,
        "Complete" if instance.start else with_unit("Complete", instance): True,
        "Due" if instance.start else with_unit("Due", instance): instance.has_due_dates,
        "Status": bool(instance.has_due_dates or held or short or instance.has_lots),
        with_unit("Lateness" if instance.start else "Tardiness", instance): instance.has_due_dates,
        "Weight": any(job.weight != 1 for job in jobs),
    }
    (rows, beneath), lines = order_rows(schedule), []
    orders = sorted(orders_of(instance), key=lambda order: -rows[order].tardiness)
    for times in (rows[each] for order in orders for each in (order, *beneath.get(order, ()))):
        job, is_late = jobs[times.job], times.tardiness > 0 and not times.role
        lacks = short.get(times.name) if times.role in ("", "Component") else None
        cells: tuple[object, ...] = (
            times.name,
            job.part,
            times.quantity,
            moment_cell(instance, times.start),
            moment_cell(instance, times.completion),
            due_cell(instance, times.due),
            joined_cell((times.role, _status(instance, times), lacks)),
            None if times.due is None or times.role else times.tardiness,
            None if times.role else job.weight,
        )
        shown = (*compress(cells, columns.values()), *own.cells[times.job])
        lines.append(Line(shown, is_late, is_component=bool(times.role)))
    place = next(
        (at for at, e in enumerate(lines) if not (e.is_late or e.is_component)), len(lines)
    )
    waiting: dict[str, list[int]] = {}  # the lots that each name stands for
    for at, job in enumerate(instance.on_hold):
        waiting.setdefault(job.name if job.name in held else job.order, []).append(at)
    for name, reason in reversed(held.items()):
        job, pieces = (
            instance.on_hold[waiting[name][0]],
            (instance.on_hold[at].quantity for at in waiting[name]),
        )
        cells = (
            name,
            job.part,
            sum(pieces),
            None,
            None,
            due_cell(instance, job.due),
            hold_words(reason),
            None,
            job.weight,
        )
        shown = (*compress(cells, columns.values()), *own.cells[len(jobs) + waiting[name][0]])
        lines.insert(place, Line(shown))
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
