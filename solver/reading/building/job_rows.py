"""Makes one sheet with a row for each operation, of several sheets or of a row for each job."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from solver.model.errors import FormatError, Place, listed
from solver.model.shop.kinds import ShopKind
from solver.reading.mapping.roles import KINDS, OF_A_STEP, RUN_TIMES, WORKING_DAYS
from solver.reading.mapping.sheet import InputColumn, InputSheet
from solver.reading.request import Request
from solver.reading.tables.budget import Budget
from solver.reading.tables.cells import TableRow, cell_text, make_row
from solver.reading.values.remarks import is_total
from solver.reading.words import BRACKETED, pattern, words_of

_NO_VISIT = (None, "-", "–")
_ONLY_MACHINE = "Machine"
Slot = tuple[str, object]  # a new column: its role, and what tells it from others of that role


class _Step(NamedTuple):
    """Where a row has one operation."""

    columns: dict[Slot, InputColumn]
    marks: list[InputColumn]  # if all of these are empty, the row has no such operation
    machine: str = ""  # where no column names it


def one_sheet(sheets: Sequence[InputSheet], request: Request) -> InputSheet:
    first = sheets[0]
    if len(sheets) == 1 and not _is_folded(first):
        return first
    steps = {sheet: [*_steps(sheet, request)] for sheet in sheets}
    slots: dict[Slot, InputColumn] = {}
    for slot, column in (p for own in steps.values() for step in own for p in step.columns.items()):
        earlier = slots.setdefault(slot, column)
        if earlier.pieces != column.pieces or (slot[0] == "rate" and earlier.unit != column.unit):
            raise FormatError(f"{earlier.name} and {column.name} must have the same unit.")
        slots[slot] = column if column.unit and not earlier.unit else earlier
    slots.setdefault(("machine", 0), first.all[0])
    order, rows, budget = [*slots], [], Budget()
    for sheet, own in steps.items():
        nothing = (*_NO_VISIT, *(0, "0") * _skips_zeros(sheet, own, request))
        for row in sheet.rows:
            made = [
                s for s in own if not s.marks or any(c.cell(row) not in nothing for c in s.marks)
            ]
            if own[0].marks and (not made or is_total(row, ())):
                sheet.remarks.append(row)
                continue
            for step in made:
                cells = [_cell(step, slot, like, row) for slot, like in slots.items()]
                rows.append(make_row(row.number, cells, (sheet, step, row)))
                if not budget.count_row(len(cells)):
                    raise budget.overdrawn(sheet.table.place(row))

    def place(row: TableRow, at: int | None) -> Place:
        sheet, step, source = row.origin
        column = None if at is None else step.columns.get(order[at], next(iter(step.marks), None))
        found: Place = column.place(source) if column else sheet.table.place(source)
        return found

    table = replace(first.table, locator=place)
    result = InputSheet(table, [each.title for each in slots.values()], rows, first.listing)
    result.is_folded = True
    for ((role, _), like), column in zip(slots.items(), result.all, strict=True):
        column.unit, column.pieces, column.counts_dates = like.unit, like.pieces, like.counts_dates
        column.label = like.label
        if role:
            result.give(role, column)
    for sheet in sheets:
        sheet.spare = {}  # the new sheet has them
    return result


def _skips_zeros(sheet: InputSheet, steps: list[_Step], request: Request) -> bool:
    if request.kind is ShopKind.PERMUTATION:  # all its jobs have one route
        return False
    times = [each.marks[0] for each in steps if each.machine and sheet.listing.layout]
    for column, cell in ((c, cell) for c in times for cell in (0, "0") if cell in c.distinct):
        return request.ask("zeros", column.place(column.distinct[cell]), "steps") == "none"
    return False


def _is_folded(sheet: InputSheet) -> bool:
    return sheet.listing.layout == "across" or not sheet.first("machine", "machines", "group")


def _steps(sheet: InputSheet, request: Request) -> Iterator[_Step]:
    notices = request.notices
    apart = OF_A_STEP if sheet.listing.layout == "across" else ()
    shared: dict[Slot, InputColumn] = {("", each.title or each.at): each for each in sheet.spare}
    for role in (role for role in sheet.lists if role not in apart):
        shared |= {_slot(role, at, column): column for at, column in enumerate(sheet.each(role))}
    times = sheet.each(*RUN_TIMES)
    if not apart:
        machine = "" if sheet.first("person") else _ONLY_MACHINE * _is_folded(sheet)
        if _is_folded(sheet):
            how = "on one" if machine else "by hand"
            notices.add(sheet.place, f" names no machine, so all its work is planned {how}.")
        yield _Step(shared, times * _is_folded(sheet), machine)
        return
    if not sheet.first("duration", "per_piece"):
        raise FormatError(sheet.place, " has a row for each job, so each step needs a time.")
    _refuse_sequences(sheet, times)
    if not sheet.first("machine", "step"):
        is_turned = sheet.table.row_was == "column"
        lines, way = (
            ("rows", "from the top down") if is_turned else ("columns", "from left to right")
        )
        way = "in any sequence" if request.kind is ShopKind.OPEN else way
        notices.add(
            f"The {lines} {listed([each.name for each in times])} were read as machines, which "
            f"each job visits {way}. An empty cell is no visit."
        )
    own_times = [c for role in ("duration", "per_piece") for c in sheet.lists.get(role, ())]
    heads = sheet.lists.get("machine") or own_times
    by_role = {r: _one_for_each(sheet, r, heads) for r in apart if r in sheet.lists}
    for at, head in ((at, head) for at, head in enumerate(heads) if head):
        own = {role: column for role, columns in by_role.items() if (column := columns[at])}
        marks = [own[role] for role in ("duration", "per_piece", "machine") if role in own]
        name = "" if "machine" in own else _machine_over(head)
        yield _Step(shared | {_slot(role, 0, c): c for role, c in own.items()}, marks, name)


def _bare(column: InputColumn) -> str:
    return BRACKETED.sub("", column.title).strip()


def _machine_over(column: InputColumn) -> str:
    """Name the machine whose times a column holds. A textbook's “p2j” is that of M2."""
    found = pattern("symbol_of_machine").fullmatch(" ".join(words_of(column.title)))
    return f"M{found[1]}" if found and "j" in found[0] else _bare(column)


def _one_for_each(
    sheet: InputSheet, role: str, heads: list[InputColumn | None]
) -> list[InputColumn | None]:
    """Give each step its column of a role: by its title, by its turn or by where it stands."""
    columns, found = sheet.lists[role], sheet.each(role)
    if "machine" not in sheet.columns:
        if role in ("duration", "per_piece"):
            return [head if head in found else None for head in heads]
        titled = {_bare(each).rpartition("/")[2]: each for each in found}
        named = [titled.get(_bare(head)) if head else None for head in heads]
        if {*named} >= {*found}:
            return named
    if len(columns) == len(heads):
        return columns
    if len(columns) == 1 and role == "family":
        return columns * len(heads)
    edges = [*(head.at if head else -1 for head in heads), len(sheet.all)]
    beside = [next((c for c in found if a < c.at < b), None) for a, b in pairwise(edges)]
    if "machine" in sheet.columns and {*beside} >= {*found}:
        return beside
    raise FormatError(
        sheet.place,
        f" has {len(heads)} steps in a row, and {len(columns)} columns for the "
        f"{KINDS['routings'][role].lower()}. Give each step one.",
    )


def _slot(role: str, at: int, column: InputColumn) -> Slot:
    return role, (WORKING_DAYS, at) if column.unit == WORKING_DAYS else at


def _cell(step: _Step, slot: Slot, like: InputColumn, row: TableRow) -> object:
    """A time whose unit is not that of its new column takes its own along."""
    if (column := step.columns.get(slot)) is None:
        return step.machine or None if slot == ("machine", 0) else None
    cell = column.cell(row)
    if column.unit != like.unit and column.unit and cell_text(cell)[-1:].isdigit():
        return f"{cell_text(cell)} {column.unit}"
    return cell


def _refuse_sequences(sheet: InputSheet, times: list[InputColumn]) -> None:
    rows, orders = sheet.rows, [{*map(str, range(at, at + len(times)))} for at in (0, 1)]
    if len(times) > 2 and len(rows) > 1 and all({c.text(r) for c in times} in orders for r in rows):
        raise sheet.table.place(rows[0]).error(
            "each row holds an order of visits, and no times. Give each operation a row, with its "
            "job, machine and duration."
        )
