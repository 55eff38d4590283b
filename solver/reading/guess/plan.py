"""Finds the plan's start, its unit and the kind of shop, as columns or as labels with values."""

from typing import NamedTuple

from solver.model.errors import Notices
from solver.reading.guess.draft import Draft
from solver.reading.mapping.model import Listing, Use
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, titles_in
from solver.reading.values.dates import is_serial, looks_like_date
from solver.reading.values.remarks import left_out
from solver.reading.words import Vocabulary, kind_in, unit_of

_PLAN = Vocabulary("plan")


class PlanCell(NamedTuple):
    label: TableRow
    at: int  # the label's column
    value: TableRow  # the label's own row, or the one under it


def plan_cells(table: Table, is_titled: bool) -> dict[str, PlanCell]:
    found: dict[str, PlanCell] = {}
    rows = table.rows[:TOP_ROWS]
    for index, row in enumerate(rows):
        below = rows[index + 1 : index + 3]
        for at, cell in enumerate(row.cells[:50]):
            if not isinstance(cell, str) or not (role := _PLAN.role(cell)):
                continue
            beside = next(filter(None, row.cells[at + 1 :]), None)
            places = {True: PlanCell(row, at, row)}
            if len(below) < 2 or not _fits(role, below[1].cell(at)):
                places[False] = PlanCell(row, at, below[0] if below else TableRow(0, []))
            fitting = [
                p for own, p in places.items() if _fits(role, beside if own else p.value.cell(at))
            ]
            if fitting:
                found.setdefault(role, fitting[0])
            elif role == "start" and (start := found.get("start")):
                found.setdefault("time", places.get(start.value is start.label, places[True]))
            elif is_titled:  # a mistake, or left empty
                has_value = beside is not None and not _PLAN.role(str(beside))
                found.setdefault(role, places.get(has_value, places[True]))
    return found if is_titled or "start" in found else {}


def _fits(role: str, cell: object) -> bool:
    if role == "kind":
        return kind_in(cell) is not None
    if role == "unit":
        return isinstance(cell, str) and unit_of(cell) is not None
    return looks_like_date(cell) or is_serial(cell)


def plan_listings(table: Table, notices: Notices) -> list[Listing]:
    cells, listings = plan_cells(table, True), dict[int, Listing]()
    used = {row.number for each in cells.values() for row in (each.label, each.value)}
    notices += left_out(table, [row for row in table.rows if row.number not in used])
    for role, (label, at, value) in cells.items():
        number = 0 if value is label else label.number
        blank = Listing(table.name, "plan", header_row=number or 1, layout="labels" * (not number))
        columns, role = listings.setdefault(number, blank).columns, role.replace("time", "start")
        title = titles_in(label)[at]
        name = at + 1 if number and titles_in(label).count(title) > 1 else title
        columns[role] = (
            *columns.get(role, ()),
            Use(name, "dates" * (role == "start" and is_serial(value.cell(at + (not number))))),
        )
    return [*listings.values()] or [Listing(table.name, "plan")]


def kind_beside(routings: Draft) -> list[Listing]:
    """In one flat table, the kind of shop has a column of its own."""
    own, columns = routings.listing, routings.candidates("shop_kind")
    return [
        Listing(own.name, "plan", {"kind": (Use(each.title),)}, own.header_row, own.first_row)
        for each in columns[:1]
        if len(each.distinct) == 1
    ]


def start_beside(routings: Draft) -> list[Listing]:
    """In one flat table, the plan's start has a column of its own."""
    for column in routings.candidates("plan_start"):
        if [looks_like_date(cell) or is_serial(cell) for cell in column.distinct] == [True]:
            use = Use(column.title, routings.unit_for("plan", "start", column))
            own = routings.listing
            return [Listing(own.name, "plan", {"start": (use,)}, own.header_row, own.first_row)]
    return []
