"""A whole shop's schedule as a workbook for people.

The late orders come first. The work lists go day by day, with boxes for the pieces done and the
scrap, and the time of issue in the page's header. Above 100 lists, they share one sheet.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from math import inf

from solver.ledger.ledger import Ledger
from solver.model.errors import listed
from solver.model.schedules.figures import orders_of, resource_loads
from solver.model.schedules.order_notes import OrderNotes
from solver.model.schedules.orders import component_count, held_orders, missed_orders
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.uses import Resources
from solver.model.times import rounded, show_time, unit_for
from solver.writing.columns import distinct, operation_rows, stint_rows
from solver.writing.listings import KEYS, Line, Listing, moment_cell, with_unit, work_lists
from solver.writing.orders import order_list
from solver.writing.paper import PAPERS
from solver.writing.sheet_layout import room_on, widths_for_people
from solver.writing.sheets import BODY, HEADER, Look, StyledRow, StyledSheet, show_cell
from solver.writing.spreadsheets import data_sheet

MAX_WORK_LIST_SHEETS = 100

_ANSWER = Look(bold=True, size=16, is_prose=True)
_SUBTITLE = Look(size=13, is_prose=True)
_FACT = Look(is_prose=True)
_REMARK = Look(italic=True, colour="595959", is_prose=True)
_NOTE = Look(colour="404040", is_prose=True, spans=True)
_URGENT = BODY._replace(bold=True, colour="9C0006", fill="FDE9E7")
_COMPONENT = BODY._replace(italic=True, colour="595959")
_CHANGEOVER = BODY._replace(italic=True, colour="595959", fill="F2F2F2")


def plan_sheets(
    schedule: Schedule, issued: datetime, short: Mapping[str, float], ledger: Ledger | None = None
) -> Iterator[StyledSheet]:
    """Yield the summary, the orders, the operations and the work lists as sheets."""
    name = schedule.instance.name
    yield StyledSheet(
        "Summary", _summary(schedule, short), is_for_people=True, caption=name, issued=issued
    )
    yield _sheet("Orders", order_list(schedule, OrderNotes(schedule.instance, short)), name, issued)
    yield data_sheet("Operations", operation_rows(schedule), name)
    if schedule.crew_stints:
        yield data_sheet("Stints", stint_rows(schedule), name)
    # The work lists come last, since reading the plan back stops at these.
    lists = work_lists(schedule, ledger)
    if len(lists) > MAX_WORK_LIST_SHEETS:  # to be filtered by machine, so with no notes between
        yield _sheet("Work lists", _joined(lists).with_boxes(schedule.instance), name, issued)
        return
    room = min(map(room_on, PAPERS.values()))  # so that they fit whichever is in the printer
    for each in lists:
        title = machine_title(each.title) if each.kind == "machine" else each.title
        listing = each.without_empty_columns().with_boxes(schedule.instance)
        whole = _sheet(title, listing, name, issued)
        least, full = ([*widths_for_people(whole, [*whole.rows], r).values()] for r in (0, inf))
        yield _sheet(title, listing.within(room, least, full), name, issued)


def machine_title(name: str) -> str:
    return f"Machine {name}" if name.isdecimal() else name


def _joined(lists: Sequence[Listing]) -> Listing:
    lines = [
        line._replace(cells=(each.title, *line.cells)) for each in lists for line in each.lines
    ]
    whose = ["List" if lists[-1].kind == "person" else "Machine"]
    return Listing("", [*whose, *distinct(lists[0].headers, whose)], lines)


def _sheet(title: str, listing: Listing, caption: str, issued: datetime) -> StyledSheet:
    rows = []
    for line in listing.lines:
        rows.append(StyledRow(line.cells, look := _look(line)))
        if line.note:
            rows.append(StyledRow([line.note], _NOTE._replace(fill=look.fill)))
    where = "for this person" if listing.kind == "person" else "on this machine"
    rows = rows or [StyledRow([f"Nothing is planned {where}."], _REMARK)]
    return StyledSheet(
        title,
        [StyledRow(listing.headers, HEADER), *rows],
        is_for_people=True,
        caption=caption,
        issued=issued,
        boxes=listing.boxes,
        keys=[at for at, header in enumerate(listing.headers) if header in KEYS],
    )


def _look(line: Line) -> Look:
    if line.is_component:
        return _COMPONENT
    look = _URGENT if line.is_urgent else _CHANGEOVER if line.is_changeover else BODY
    return look._replace(rule="000000") if line.begins_day else look


def _summary(schedule: Schedule, short: Mapping[str, float]) -> Iterator[StyledRow]:
    for number, answer in enumerate(_answers(schedule, short)):
        yield StyledRow([answer], _SUBTITLE if number else _ANSWER)
    yield StyledRow(())
    yield from (StyledRow(fact, _FACT) for fact in _facts(schedule))
    yield StyledRow(())
    yield from _loads(schedule)
    yield StyledRow(())
    yield StyledRow(
        ["Open time counts until all is done. Utilisation is work in open time."], _REMARK
    )
    if Resources(schedule.instance).people:
        yield StyledRow(["A person's work is weighted by the attention that it takes."], _REMARK)
    if schedule.instance.start:
        counted = f"start and end count {schedule.instance.unit} from the plan's start"
        yield StyledRow([f"The sheet Operations is for programs: {counted}."], _REMARK)


def _answers(schedule: Schedule, short: Mapping[str, float]) -> Iterator[str]:
    instance = schedule.instance
    if instance.has_due_dates:
        due = len({job.order for job in instance.jobs if job.due is not None})
        orders = "order" if due == 1 else "orders"
        which = " with a due date" * (due < len(orders_of(instance)))
        yield f"{due - missed_orders(schedule):,} of {due:,} {orders}{which} on time"
    if held := held_orders(instance):
        yield f"On hold, and not planned: {listed([*held])}"
    if short:
        yield listed([f"{name} is {show_time(n)} short" for name, n in short.items()], 20)
    end = show_cell(moment_cell(instance, schedule.makespan))
    if instance.start:
        yield f"All is done on {end}"
    else:
        unit = unit_for(schedule.makespan, instance.unit)
        yield f"All is done after {end} {unit}" if unit else f"All is done at {end}"


def _facts(schedule: Schedule) -> Iterator[Sequence[object]]:
    instance = schedule.instance
    if instance.start:
        yield "Plan starts", instance.start
        yield "Plan ends", instance.moment(schedule.makespan)
    yield "Orders", len(orders_of(instance))
    if components := component_count(instance):
        yield "Components", components
    if instance.has_due_dates:
        yield "Late orders", schedule.late_jobs
        title = with_unit("Weighted tardiness", instance)
        if instance.has_weights:
            yield with_unit("Total tardiness", instance), schedule.total_tardiness
            title = title.replace("(", "(weight × ")
        yield title, schedule.weighted_tardiness
    yield with_unit("Makespan", instance), schedule.makespan
    if instance.now:
        yield "Re-planned at", moment_cell(instance, instance.now)
    for machine in instance.machines:
        for start, end in machine.downtimes:
            yield f"{machine.name} is down from", moment_cell(instance, start)
            yield f"{machine.name} is down until", moment_cell(instance, end)


def _loads(schedule: Schedule) -> Iterator[StyledRow]:
    """Yield a table for the machines, and one each for the people and the tools."""
    instance, loads = schedule.instance, resource_loads(schedule)
    times = ["Open", "Work", *["Changeovers"] * bool(instance.arrays.changeovers)]
    times += [*["Waiting"] * any(each.waiting for each in loads), "Idle"]
    headers = [*(with_unit(name, instance) for name in times), "Utilisation (%)", "Operations"]
    for kind, own in groupby(loads, lambda each: each.kind):
        if kind != loads[0].kind:
            yield StyledRow(())
        yield StyledRow([kind.capitalize(), *headers], HEADER)
        for load in own:
            spent = {"Work": load.load, "Changeovers": load.changeovers}
            spent |= {"Waiting": load.waiting, "Idle": load.idle}
            spent["Open"] = rounded(sum(spent.values()))
            share = round(100 * load.utilisation, 1)
            yield StyledRow([load.name, *map(spent.get, times), share, load.operations])
