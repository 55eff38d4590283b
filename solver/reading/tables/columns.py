"""Finds a table's header, and which column plays which role."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from solver.reading.errors import FormatError, listed, quoted
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text, letter
from solver.reading.tables.headers import key_of, meaning, unit_of
from solver.reading.tables.remarks import is_comment, is_row_of_units, left_out

REQUIRED = ("job", "machine", "duration")
ROLES = (*REQUIRED, "step", "release", "available")

# A column's header, its spreadsheet letter, or its number counted from 1.
Columns = Mapping[str, str | int]

_STEP = re.compile(r"(\D{0,20}?)([0-9]{1,15}(?:[.,][0-9]{1,6})?)")
_NUMERIC = re.compile(r"[-+0-9.,: ]+")


class ColumnsNeeded(FormatError):
    """The columns can't be told. Holds what it takes to ask the user."""

    def __init__(
        self,
        message: str,
        header: Sequence[str] = (),
        preview: Sequence[Sequence[str]] = (),
        guesses: Mapping[str, int] | None = None,
    ) -> None:
        super().__init__(message)
        self.header = header
        self.preview = preview
        self.guesses = guesses or {}  # role to column, counted from 0


@dataclass(frozen=True)
class Layout:
    header: list[str]
    body: list[TableRow]
    columns: dict[str, int]
    titles: list[str]  # the header's own row, without the units from the row below it


def roles_in(row: TableRow) -> set[str]:
    senses = (meaning(cell) for cell in row.cells[:200] if isinstance(cell, str))
    return {sense[0] for sense in senses if sense}


def header_score(table: Table) -> int:
    """How many of the required columns the best header row names."""
    return max((len(roles_in(row) & {*REQUIRED}) for row in table.rows[:TOP_ROWS]), default=0)


def step_number(cell: object) -> float | None:
    """10, or the 10 of “Op 10”."""
    if isinstance(cell, str) and len(cell) < 10 and cell.isdecimal():
        return float(cell)  # the usual cell; the pattern is slow on a large table
    match = _STEP.fullmatch(cell_text(cell))
    if match is None:
        return None
    return float(match[2].replace(",", ".")) * (-1 if match[1] == "-" else 1)


def find_layout(table: Table, given: Columns | None, notices: list[str]) -> Layout:
    """Roles that are `given` hold. The rest are told from the header, unless given as ""."""
    given = given or {}
    header, body = split_header(table, given)
    above = table.rows[: len(table.rows) - len(body) - any(header)]
    first = table.rows[min(len(above), len(table.rows) - 1)]
    layout = Layout(header, body, {}, header)
    if any(header) and body and is_row_of_units(body[0], header):
        units = [cell_text(body[0].cell(column)) for column in range(len(header))]
        with_units = [
            f"{title} ({unit})" if unit_of(unit) and unit != title else title
            for title, unit in zip(header, units, strict=True)
        ]
        layout = Layout(with_units, body[1:], {}, header)
        notices.append(f"{table.place(body[0])} was read as a row of units.")
    for role, name in given.items():
        if role not in ROLES:
            raise FormatError(f"“{role}” is not a role for a column. Use {', '.join(ROLES)}.")
        if name != "":
            column = _named_column(name, header)
            if column in layout.columns.values():
                raise FormatError(f"Column {quoted(name)} was given two roles. Give it one.")
            layout.columns[role] = column

    doubts, unnamed = [], []
    for role in (role for role in ROLES if role not in given):
        candidates = _candidates(role, layout)
        if len(candidates) > 1 and not _are_alike(role, candidates, layout):
            names = " or ".join(quoted(header[column]) for column in candidates[:4])
            doubts.append(f"the {role} could be in {names}")
        elif candidates:
            layout.columns[role] = candidates[0]
        elif role in REQUIRED:
            unnamed.append(f"“{role}”")
    if unnamed:
        doubts.append(f"none is named like {' or '.join(unnamed)}")
    doubts += [f"the {role} needs a column" for role in REQUIRED if given.get(role) == ""]
    if doubts:
        raise ColumnsNeeded(
            f"{table.place(first)}: the columns can't be told, since {', and '.join(doubts)}.",
            header,
            [[cell_text(cell) for cell in row.cells] for row in body[:30]],
            layout.columns,
        )

    titles = [
        row
        for row in above
        if not (is_comment(row) or str(row.cells[0]).lower().startswith("sep="))
    ]
    notices += left_out(table, titles)
    if ignored := _unused_columns(layout):
        notices.append(f"Columns ignored: {listed(ignored, 20)}.")
    return layout


def _unused_columns(layout: Layout) -> list[str]:
    names = {column: quoted(title) for column, title in enumerate(layout.titles) if title}
    used = set(layout.columns.values())
    first_unnamed = next(at for at in count() if at not in names and at not in used)
    for row in layout.body:
        for column in range(first_unnamed, len(row.cells)):
            if row.cells[column] is not None and column not in names:
                names[column] = f"column {letter(column)}"
    return [names[column] for column in sorted(names.keys() - used)]


def split_header(table: Table, given: Columns) -> tuple[list[str], list[TableRow]]:
    """The header, of empty names if the table has none, and the rows below it."""
    names = (str(name).strip().casefold() for name in given.values())
    wanted = {name for name in names if name and not name.isdecimal()}

    def score(row: TableRow) -> int:
        return len(roles_in(row)) + len(wanted & {cell_text(c).casefold() for c in row.cells})

    top = table.rows[:TOP_ROWS]
    index = max(range(len(top)), key=lambda index: score(top[index]))
    if score(top[index]) < 2:
        width = table.usual_width
        filled = [sum(cell is not None for cell in row.cells) for row in top]
        index = next((i for i, cells in enumerate(filled) if cells >= min(width, 3)), 0)
        if any(_NUMERIC.fullmatch(cell_text(cell)) for cell in top[index].cells):
            return [""] * max(len(row.cells) for row in top), table.rows[index:]
    header = [" ".join(cell_text(cell).split()) for cell in top[index].cells]
    return header, table.rows[index + 1 :]


def _named_column(name: str | int, header: list[str]) -> int:
    titles = [title.casefold() for title in header]
    letters = [letter(column) for column in range(len(header))]
    numbers = [str(column + 1) for column in range(len(header))]
    text = " ".join(str(name).split())
    if isinstance(name, str) and text.casefold() in titles:
        if titles.count(text.casefold()) > 1:
            raise FormatError(f"Several columns are named {quoted(name)}. Give its number instead.")
        return titles.index(text.casefold())
    for names in (numbers, letters):
        if text.upper() in names:
            return names.index(text.upper())
    known = ", ".join(quoted(title) for title in header[:20] if title) or f"1 to {len(header)}"
    raise FormatError(f"There is no column {quoted(name)}. The columns are {known}.")


def _candidates(role: str, layout: Layout) -> list[int]:
    by_doubt = defaultdict(list)
    for column, title in enumerate(layout.header):
        sense = meaning(title)
        if column in layout.columns.values() or sense is None:
            continue
        if role == "step" and key_of(title) == "order" and _varies_within_jobs(column, layout):
            sense = ("step", 1)  # beside a job column, “order” is the order of the steps
        if sense[0] == role and (role != "step" or _holds_steps(column, sense[1], layout)):
            by_doubt[sense[1]].append(column)
    return by_doubt[min(by_doubt)] if by_doubt else []


def _holds_steps(column: int, doubt: int, layout: Layout) -> bool:
    """An “Operation” column may as well hold descriptions, such as “Drill 8 mm”."""
    texts = [cell_text(row.cell(column)) for row in layout.body[:200]]
    matches = [_STEP.fullmatch(text) for text in texts if text]
    prefixes = [match[1].casefold() for match in matches if match]
    if not doubt:
        return bool(matches)
    return len(prefixes) > len(matches) / 2 and len(set(prefixes)) <= max(len(prefixes) // 10, 1)


def _varies_within_jobs(column: int, layout: Layout) -> bool:
    if "job" not in layout.columns:
        return False
    pairs = set(
        zip(_filled_down(layout.columns["job"], layout), _filled_down(column, layout), strict=True)
    )
    return len(pairs) > len({job for job, _ in pairs})


def _filled_down(column: int, layout: Layout) -> list[str]:
    last = ""
    return [last := cell_text(row.cell(column)) or last for row in layout.body]


def _are_alike(role: str, candidates: list[int], layout: Layout) -> bool:
    """Whether all give the same shop, as a machine's number and its name do."""
    columns = [_filled_down(column, layout) for column in candidates]
    if role in ("job", "machine"):
        together = len(set(zip(*columns, strict=True)))
        return all(len(set(column)) == together for column in columns)
    return all(column == columns[0] for column in columns)
