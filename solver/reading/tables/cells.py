"""Rows of cells, from delimited text or from a sheet."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from solver.model.instance import MAX_OPERATIONS
from solver.reading.errors import FormatError, too_many_operations

MAX_ROWS = MAX_OPERATIONS + 1000
TOP_ROWS = 60  # how far down a header is looked for
DELIMITERS = "\t;,| "

# A spreadsheet would run such text as a formula. An apostrophe in front keeps it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


class TableRow(NamedTuple):
    number: int
    cells: list[object]  # an empty cell is None, and the last cell isn't empty

    def cell(self, column: int) -> object:
        return self.cells[column] if column < len(self.cells) else None


@dataclass(frozen=True)
class Table:
    rows: list[TableRow]  # none of them empty
    sheet: str | None = None
    delimiter: str | None = None

    def place(self, row: TableRow, column: int | None = None) -> str:
        if self.sheet is None:
            return f"Line {row.number}" + ("" if column is None else f", column {column + 1}")
        spot = f"row {row.number}" if column is None else f"cell {letter(column)}{row.number}"
        return f"Sheet “{self.sheet}”, {spot}"

    @property
    def usual_width(self) -> int:
        widths = Counter(len(row.cells) for row in self.rows[:TOP_ROWS])
        return max(widths, key=lambda width: (widths[width], width), default=0)


def letter(column: int) -> str:
    """A column's name in a spreadsheet: A, B, … AA."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def guard_formula(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def make_row(number: int, cells: list[object]) -> TableRow:
    while cells and cells[-1] is None:
        cells.pop()
    return TableRow(number, cells)


def split_text(text: str, delimiter: str) -> Table:
    if text.count("\n") > MAX_ROWS and len(re.findall(r"(?m)^(?=.*?\w)", text)) > MAX_ROWS:
        raise too_many_operations(f"Line {MAX_ROWS}")
    return Table(list(_rows(text, delimiter)), delimiter=delimiter)


def top_of_text(text: str) -> list[Table]:
    """The first rows, as each delimiter that the text might use would split them."""
    hint = _SEPARATOR_HINT.match(text)
    tables = []
    for delimiter in hint[1] if hint and hint[1] in DELIMITERS else DELIMITERS:
        rows: list[TableRow] = []
        try:
            for row in islice(_rows(text[:200_000], delimiter), TOP_ROWS):
                rows.append(row)
        except FormatError:
            pass  # either the wrong delimiter, or a fault that the full read will report
        tables.append(Table(rows, delimiter=delimiter))
    return tables


def _rows(text: str, delimiter: str) -> Iterator[TableRow]:
    at_end = False

    def lines() -> Iterator[str]:
        nonlocal at_end
        yield from (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
        at_end = True

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for fields in reader:
            if at_end:
                raise csv.Error
            cells: list[object] = [
                (unguard_formula(cell) if cell[0] == "'" else cell) if cell else None
                for cell in map(str.strip, fields)
            ]
            row = make_row(number, cells)
            if row.cells:
                yield row
            number = reader.line_num + 1
    except csv.Error:
        raise FormatError(
            f"Line {number}: a cell never ends. Close its quotation mark; the file may be cut off."
        ) from None
