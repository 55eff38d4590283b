"""Rows of cells, from delimited text or from a sheet."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.model.errors import Place

TOP_ROWS = 60  # how far down a header is looked for

# A spreadsheet would run such text as a formula. An apostrophe in front keeps it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")

ERROR_VALUES = frozenset((
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#SPILL!", "#CALC!",
    "#ERROR!", "#NV", "#BEZUG!", "#WERT!", "#ZAHL!", "#VALEUR!", "#NOM?", "#N/D", "#¡REF!",
    "#¡VALOR!",
))  # fmt: skip


class Fault(NamedTuple):
    """A cell that has no value to give: an error, or a formula without its result."""

    error: str | None = None

    def __str__(self) -> str:
        return self.error or "=…"

    @property
    def cause(self) -> str:
        if self.error:
            return f"the cell shows the error {self.error}. Mend its formula, or type the value."
        return (
            "the cell has a formula that was never calculated. Open the workbook, recalculate it "
            "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, or type the value."
        )


class Indented(str):
    """A text that had spaces before it. In a bill of materials, they may give its level."""

    __slots__ = ("margin",)
    margin: int


class TableRow(NamedTuple):
    number: int
    cells: list[object]  # an empty cell is None, and the last cell isn't empty
    origin: Any = None  # what a table that was made from others needs to name the row's places

    def cell(self, column: int) -> object:
        return self.cells[column] if column < len(self.cells) else None


@dataclass(frozen=True, eq=False)
class Table:
    rows: list[TableRow]  # none of them empty
    sheet: str | None = None  # its name, if it is one of a workbook's or a folder's tables
    delimiter: str | None = None
    locator: Callable[[TableRow, int | None], Place] | None = None  # if its cells stand elsewhere
    file: str = ""  # its name, if it has none as a sheet
    row_was: str = "row"  # what each row is in the file, such as a “column” if it was turned

    @property
    def name(self) -> str:
        return self.sheet or self.file

    @property
    def title(self) -> str:
        if self.sheet is None:
            return "The table"
        return f"{'File' if self.delimiter else 'Sheet'} “{self.sheet}”"

    @property
    def noun(self) -> str:
        return "row" if self.sheet and not self.delimiter else "line"

    def place(self, row: TableRow | None = None, column: int | None = None) -> Place:
        """Return the place of a cell, of a row, or of the whole table."""
        if row is None:
            return Place(self.title, self.sheet)
        if self.locator:
            return self.locator(row, column)
        if not self.sheet:
            return Place.line(row.number, column)
        spot = f"{self.noun} {row.number}"
        if column is not None and self.delimiter:
            spot += f", column {column + 1}"
        elif column is not None:
            spot = f"cell {letter(column)}{row.number}"
        return Place(f"{self.title}, {spot}", self.sheet, row.number, column)

    def other_row(self, row: TableRow) -> Place:
        """Return the place of a row for a message that has named the table already."""
        return Place(f"{self.noun} {row.number}", row=row.number)

    def refuse_faults(
        self, rows: Iterable[TableRow], columns: Collection[int] | None = None
    ) -> None:
        """Raise an error at the first cell of these rows and columns that is a `Fault`."""
        for row in rows:
            if Fault in map(type, row.cells):
                for column, cell in enumerate(row.cells):
                    if isinstance(cell, Fault) and (columns is None or column in columns):
                        raise self.place(row, column).error(cell.cause)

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


def text_cell(text: str) -> str | Fault | None:
    """An error stays one when it is saved as CSV or pasted as a value."""
    bare = text.strip()
    if bare in ERROR_VALUES:
        return Fault(bare)
    return indented(bare, text) if bare and text[0] != bare[0] else bare or None


def indented(text: str, as_written: str) -> Indented:
    cell = Indented(text)
    cell.margin = len(as_written) - len(as_written.lstrip())
    return cell


def guard_formula(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def make_row(number: int, cells: list[object], origin: object = None) -> TableRow:
    while cells and cells[-1] is None:
        cells.pop()
    return TableRow(number, cells, origin)


def with_cell(row: TableRow, column: int, cell: object) -> TableRow:
    """Copy a row with one cell changed. A table is never changed, as it may be read again."""
    cells = row.cells + [None] * (column + 1 - len(row.cells))
    cells[column] = cell
    return make_row(row.number, cells, row.origin)


def titles_in(row: TableRow) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in row.cells]
