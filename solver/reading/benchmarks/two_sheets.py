"""Workbooks with one sheet of machine sequences and one of times, a row for each job."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from solver.model.instance import Instance
from solver.model.jobs import Job, Operation
from solver.reading.benchmarks.numbered_jobs import visits_each_once
from solver.reading.errors import FormatError, quoted
from solver.reading.tables.cells import Table, TableRow, cell_text
from solver.reading.tables.headers import meaning, unit_of
from solver.reading.tables.remarks import left_out
from solver.reading.times import TimeReader

_MACHINES = re.compile(r"machine|sequence|rout|order|maschine|m[aá]quina|机器", re.IGNORECASE)
_TIMES = re.compile(r"time|duration|hours|minutes|zeit|dauer|temps|tiempo|时间", re.IGNORECASE)
_NUMBER = re.compile(r"-?[0-9][0-9.,: ]*")


def find_pair(tables: Sequence[Table]) -> tuple[Table, Table] | None:
    """The sheets of machines and of times, told by their names or else by their content."""
    times = [table for table in tables if _TIMES.search(table.sheet or "")]
    machines = [t for t in tables if _MACHINES.search(t.sheet or "") and t not in times]
    if len(times) == len(machines) == 1:
        return machines[0], times[0]
    if len(tables) == 2:
        first, second = map(_holds_routes, tables)
        if first != second:
            return (tables[0], tables[1]) if first else (tables[1], tables[0])
    return None


def read_pair(machines: Table, times: Table, name: str, notices: list[str]) -> Instance:
    for table in (machines, times):
        table.refuse_faults(table.rows)
    header, time_rows, first = _grid(times)
    shift = _margin(machines.rows) - _margin(times.rows)
    route_rows = _route_rows(machines, header, time_rows, first, shift)
    _check_numbered(machines, route_rows, first, shift)
    for table, rows in ((machines, route_rows), (times, time_rows)):
        numbers = {row.number for row in rows}
        others = [row for row in table.rows if row.number not in numbers]
        headers = [row for row in others if header and row.number < min(numbers)][-1:]
        notices += left_out(table, [row for row in others if row not in headers])
    cells = (cell for row in time_rows for cell in row.cells[first:])
    reader = TimeReader(cells, None, unit_of(times.sheet or ""), notices)
    titles = [cell_text(cell) for cell in header.cells[first:]] if header else []
    used = {cell_text(cell) for row in route_rows for cell in row.cells[first:]}
    if header and _are_machine_names(titles, used):
        raise FormatError(
            f"{times.place(header)}: the times are listed by machine. List each job's times in "
            "the order of its steps, under headers such as O1, O2, O3."
        )
    if first and {cell_text(r.cell(first - 1)) for r in route_rows} == {
        cell_text(r.cell(first - 1)) for r in time_rows
    }:
        position = {cell_text(row.cell(first - 1)): at for at, row in enumerate(route_rows)}
        time_rows = sorted(time_rows, key=lambda row: position[cell_text(row.cell(first - 1))])

    jobs = []
    for route, durations in zip(route_rows, time_rows, strict=True):
        label = cell_text(route.cell(first - 1)) if first else ""
        if first and label != cell_text(durations.cell(first - 1)):
            raise FormatError(
                f"{times.place(durations, first - 1)}: this should be job {quoted(label)}, as on "
                f"the sheet “{machines.sheet}”. Use the same jobs on both sheets."
            )
        operations = []
        pairs = zip_longest(route.cells[first:], durations.cells[first:])
        for column, (machine, duration) in enumerate(pairs, first):
            if machine is None and duration in (None, 0):
                continue
            if machine is None:
                place = machines.place(route, column + shift)
                raise FormatError(f"{place}: the machine is missing. Fill it in.")
            time = reader.read(duration, times.place(durations, column), "duration")
            operations.append(Operation(cell_text(machine), time))
        jobs.append(Job(operations, name=label))
    return Instance(jobs, name=name)


def _is_number(cell: object) -> bool:
    return cell is not None and bool(_NUMBER.fullmatch(cell_text(cell)))


def _margin(rows: Sequence[TableRow]) -> int:
    """How many empty columns lie to the left of the table. A title's place doesn't count."""
    wide = [row for row in rows if sum(cell is not None for cell in row.cells) > 1] or rows
    return min(next(at for at, cell in enumerate(row.cells) if cell is not None) for row in wide)


def _check_numbered(table: Table, rows: Sequence[TableRow], first: int, shift: int) -> None:
    """Among numbered machines, a lone word such as “n/a” is a slip and not a machine."""
    cells = [
        (row, at) for row in rows for at in range(first, len(row.cells)) if row.cell(at) is not None
    ]
    words = [(row, at) for row, at in cells if not _is_number(row.cell(at))]
    if 0 < len(words) <= len(cells) / 10:
        row, at = words[0]
        raise FormatError(
            f"{table.place(row, at + shift)}: {quoted(row.cell(at))} stands among machine numbers. "
            "Give the machine's number."
        )


def _counts_up(cells: Sequence[object]) -> bool:
    texts = [cell_text(cell) for cell in cells]
    return any(texts == [str(n) for n in range(start, start + len(texts))] for start in (0, 1))


def _grid(table: Table) -> tuple[TableRow | None, list[TableRow], int]:
    """A matrix of numbers: its header if any, its rows, and its first column of numbers."""
    start = next((at for at, row in enumerate(table.rows) if _is_number(row.cells[-1])), None)
    if start is None:
        raise FormatError(f"Sheet “{table.sheet}” holds no numbers. Give it a row for each job.")
    header = table.rows[start - 1] if start and len(table.rows[start - 1].cells) > 1 else None
    rows = table.rows[start:]
    margin = _margin(rows)
    corner = rows[0].cell(margin)
    numbered_header = _counts_up(rows[0].cells[margin + 1 :]) and len(rows) > 1
    if header is None and numbered_header and (corner is None or meaning(cell_text(corner))):
        header, rows = rows[0], rows[1:]
    labelled = not all(_is_number(row.cell(margin)) for row in rows)
    if header is not None and not labelled:
        title = cell_text(header.cell(margin))
        labelled = not re.search(r"[0-9]", title)
    return header, rows, margin + labelled


def _route_rows(
    machines: Table, header: TableRow | None, time_rows: list[TableRow], first: int, shift: int
) -> list[TableRow]:
    """Machines may have names, so their sheet is taken to be laid out like that of the times."""
    moved = (TableRow(r.number, [None] * -shift + r.cells[max(shift, 0) :]) for r in machines.rows)
    rows = [row for row in moved if len(row.cells) > max(first, 1) or len(time_rows[0].cells) == 1]
    rows = rows[1:] if header else rows
    if len(rows) != len(time_rows):
        raise FormatError(
            f"Sheet “{machines.sheet}” has {len(rows)} jobs, and the sheet of times has "
            f"{len(time_rows)}. Give both the same rows and the same header."
        )
    return rows


def _are_machine_names(titles: list[str], used: set[str]) -> bool:
    named = not any(map(_is_number, titles)) and set(titles) == used
    return named or all(re.fullmatch(r"(?i)m(achine)? ?[0-9]+", title) for title in titles)


def _holds_routes(table: Table) -> bool:
    try:
        _, rows, first = _grid(table)
        routes = [[float(cell_text(cell)) for cell in row.cells[first:]] for row in rows]
    except ValueError:
        return False
    return all(route and visits_each_once(route, len(routes[0])) for route in routes)
