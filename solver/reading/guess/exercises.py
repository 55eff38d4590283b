"""Knows an exercise as a textbook prints it, and gives it a row and a name for each job."""

import re
from dataclasses import replace
from itertools import dropwhile

from solver.model.errors import Place, counted
from solver.reading.guess.headers import is_machine, meaning, plain_headers
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text, make_row, titles_in
from solver.reading.values.remarks import is_comment, is_rule

_LABEL = re.compile(r".|\D*[\d.,]+")  # “A” or “J1”, or a time where the jobs have no names
_ROUTE = re.compile(r"machines?[ _]*(sequence|order|route|routing)s?", re.IGNORECASE)
_FACTS = ("duration", "release", "due", "weight")


def exercise_in(table: Table) -> Table | None:
    """Return the table with its jobs down the page, or None if it is no exercise.

    Its times go by a symbol such as “pj”, or it has only times, releases, due dates and weights.
    If it lists each job's machines and times in two cells, it gets a row for each step.
    """
    if len(table.rows) > TOP_ROWS and not exercise_in(replace(table, rows=table.rows[:TOP_ROWS])):
        return None  # which spares a look at each row of a long table
    is_spaced, width = table.delimiter == " ", table.usual_width
    rows = [
        row for row in table.rows if len(row.cells) > 1 and not (is_rule(row) or is_comment(row))
    ]
    rows = [*dropwhile(lambda row: is_spaced and len(row.cells) != width, rows)]
    if len(rows) < 2 or (is_spaced and any(len(row.cells) != width for row in rows)):
        return None
    top, side = titles_in(rows[0]), [cell_text(row.cell(0)) for row in rows[:TOP_ROWS]]
    if steps := _with_steps(table, rows):
        return steps
    if _is_header(top):
        corner = plain_headers(top)[0]
        is_known = not corner or _is_fact(corner) or _role(corner) == "job"
        return _with_jobs(table, rows) if is_known else None
    # Jobs may well be called H or S, which would otherwise be hours and seconds.
    is_titled = any(_role(name) or is_machine(name) for name in top[1:] if name[1:])
    are_jobs = _role(plain_headers(side)[0]) == "job" or all(map(_LABEL.fullmatch, top[1:]))
    if is_titled or not are_jobs or len({*side}) < len(side) or not _is_header(side):
        return None
    turned = _turned(table, rows)
    return _with_jobs(turned, turned.rows[len(table.rows) - len(rows) :])


def _role(header: str) -> str:
    return (meaning(header) or ("",))[0]


def _is_fact(header: str) -> bool:
    return role in _FACTS if (role := _role(header)) else is_machine(header)


def _is_header(titles: list[str]) -> bool:
    headers = plain_headers(titles)
    times = {h for h in headers if is_machine(h) or _role(h) == "duration"}
    is_plain = times - {*titles} or all(map(_is_fact, headers[1:]))
    return bool(times and is_plain) and not any(title[:1].isdigit() for title in titles)


def _with_jobs(table: Table, rows: list[TableRow]) -> Table:
    """Title the jobs' column if the corner doesn't, or number the jobs in one that is added."""
    header, corner = rows[0], plain_headers(titles_in(rows[0]))[0]
    if _is_fact(corner):
        width = max(len(row.cells) for row in rows)
        names = ["Job", *map(str, range(1, len(rows)))]
        cells = [[*map(r.cell, range(width)), name] for r, name in zip(rows, names, strict=True)]
    elif _role(corner) == "job":
        return table
    else:
        cells = [["Job", *header.cells[1:]]]
    new = {row.number: row._replace(cells=own) for row, own in zip(rows, cells, strict=False)}
    return replace(table, rows=[new.get(row.number, row) for row in table.rows])


def _with_steps(table: Table, rows: list[TableRow]) -> Table | None:
    """Make a row of each step, if a “machine sequence” and its times are lists such as “1,2,3”."""
    titles = titles_in(rows[0])
    roles = [*map(_role, plain_headers(titles))]
    route = next((at for at, title in enumerate(titles) if _ROUTE.fullmatch(title)), None)
    if route is None or "machine" in roles[:route] + roles[route + 1 :] or "duration" not in roles:
        return None
    time = roles.index("duration")
    if not any(len(_items(row.cell(route))) > 1 < len(_items(row.cell(time))) for row in rows[1:]):
        return None
    made: list[TableRow] = []
    inside = {row.number for row in rows[1:]}
    for row in table.rows:
        changes: list[dict[int, str]] = [{route: "Machine"} if row is rows[0] else {}]
        if row.number in inside:
            machines, times = _items(row.cell(route)), _items(row.cell(time))
            if len(machines) != len(times):
                raise table.place(row, time).error(
                    f"the job has {counted(len(machines), 'machine')}, but "
                    f"{counted(len(times), 'time')}. Give a time for each machine."
                )
            changes = [{route: m, time: t} for m, t in zip(machines, times, strict=True)] or changes
        for change in changes:
            cells = [change.get(at, cell) for at, cell in enumerate(row.cells)]
            made.append(TableRow(len(made) + 1, cells, row))

    def place(row: TableRow, column: int | None) -> Place:
        return table.place(row.origin, column)._replace(row=row.number, column=column)

    return replace(table, rows=made, locator=place, row_was="listed operation")


def _items(cell: object) -> list[str]:
    """Split a list. Between semicolons or arrows, a comma is a decimal one."""
    text = cell_text(cell)
    mark = next((each for each in (";", "→", "->", ",") if each in text), None)
    return [item.strip() for item in text.split(mark)]


def _turned(table: Table, grid: list[TableRow]) -> Table:
    """Make a row of each column of the grid. The table's other rows stand above them."""
    inside = {row.number for row in grid}
    others = [row for row in table.rows if row.number not in inside]
    rows = [TableRow(number, row.cells, row) for number, row in enumerate(others, 1)]
    for at in range(max(len(row.cells) for row in grid)):
        turned = make_row(len(rows) + 1, [row.cell(at) for row in grid], at)
        rows += [turned] * bool(turned.cells)

    def place(row: TableRow, column: int | None) -> Place:
        if isinstance(row.origin, TableRow):
            found = table.place(row.origin, column)
        else:
            found = table.place(grid[min(column or 0, len(grid) - 1)], row.origin)
        return found._replace(row=row.number, column=column)

    return replace(table, rows=rows, locator=place, row_was="column")
