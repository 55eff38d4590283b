"""The third stage: tells which dialect some content is in. Each dialect knows its reader."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from solver.model.instance import Instance
from solver.reading.benchmarks.json_shops import is_json, read_json
from solver.reading.benchmarks.layouts import read_numeric
from solver.reading.benchmarks.number_rows import MAX_LINES
from solver.reading.benchmarks.two_sheets import find_pair, read_pair
from solver.reading.content import Content
from solver.reading.decoding import Text
from solver.reading.delimited import likeliest_table, split_text
from solver.reading.errors import FormatError, listed
from solver.reading.tables.cells import Table, cell_text
from solver.reading.tables.columns import REQUIRED, Columns, header_score, roles_in
from solver.reading.tables.job_rows import JobRows
from solver.reading.tables.routings import read_routings

_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around text that was copied from a web page


class Dialect(Protocol):
    def read(self, name: str, notices: list[str]) -> list[Instance]: ...


@dataclass(frozen=True)
class Json:
    text: str
    columns: Columns | None

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        return read_json(self.text, name, self.columns, notices)


@dataclass(frozen=True)
class NumberRows:
    text: str

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        return read_numeric(self.text, name, notices)


@dataclass(frozen=True)
class DelimitedText:
    text: str
    delimiter: str
    columns: Columns | None

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        return RoutingSheets([split_text(self.text, self.delimiter)], self.columns).read(
            name, notices
        )


@dataclass(frozen=True)
class RoutingSheets:
    """Each sheet is a shop."""

    sheets: list[Table]
    columns: Columns | None

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        names = [name] if len(self.sheets) == 1 else [str(each.sheet) for each in self.sheets]
        return [
            read_routings(self._by_operation(sheet, notices), title, self.columns, notices)
            for sheet, title in zip(self.sheets, names, strict=True)
        ]

    def _by_operation(self, sheet: Table, notices: list[str]) -> Table:
        layout = None if self.columns else JobRows.find(sheet)
        return layout.unfold(sheet, notices) if layout else sheet


@dataclass(frozen=True)
class TwoSheets:
    machines: Table
    times: Table

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        return [read_pair(self.machines, self.times, name, notices)]


@dataclass(frozen=True)
class SheetAsText:
    """Rows of pairs, or lines of CSV, that were pasted in from a text file."""

    sheet: Table

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        try:
            return _of_text(_as_text(self.sheet), None).read(name, notices)
        except FormatError as error:
            place = f"Sheet “{self.sheet.sheet}”, row "
            error.args = (re.sub("^Line ", lambda _: place, str(error)),)
            raise


@dataclass(frozen=True)
class Either:
    """Without a header, only trying tells rows of numbers from a table."""

    numbers: Dialect
    table: Dialect
    may_be_table: Callable[[bool], bool]  # given whether the numbers' layout was recognised

    def read(self, name: str, notices: list[str]) -> list[Instance]:
        before = len(notices)
        try:
            return self.numbers.read(name, notices)
        except FormatError as error:
            del notices[before:]
            if not self.may_be_table(type(error) is FormatError):
                raise
        return self.table.read(name, notices)


def tell_dialect(content: Content, columns: Columns | None, notices: list[str]) -> Dialect:
    if isinstance(content, Text):
        return _of_text(content.text, columns)
    sheets = list(content)
    if not sheets:
        raise FormatError("The workbook is empty.")
    dialect, used = _of_sheets(sheets, columns)
    if ignored := [f"“{sheet.sheet}”" for sheet in sheets if not any(sheet is u for u in used)]:
        notices.append(f"Sheets ignored: {listed(ignored, 10)}.")
    return dialect


def _of_text(text: str, columns: Columns | None) -> Dialect:
    if not text or text.isspace():
        raise FormatError("The file is empty.")
    text = _FENCE.sub("", text) if "```" in text else text
    if is_json(text):
        return Json(text, columns)
    top = likeliest_table(text)
    table = DelimitedText(text, top.delimiter or ",", columns)
    if (columns and top.rows) or _has_header(top):
        return table
    return Either(NumberRows(text), table, partial(_may_be_table, top))


def _of_sheets(sheets: list[Table], columns: Columns | None) -> tuple[Dialect, list[Table]]:
    """The dialect, and the sheets that it uses."""
    if complete := [sheet for sheet in sheets if header_score(sheet) == len(REQUIRED)]:
        return RoutingSheets(complete, columns), complete
    if not columns and (pair := find_pair(sheets)):
        return TwoSheets(*pair), list(pair)
    sheet = max(sheets, key=lambda s: (header_score(s), s.usual_width >= 3, len(s.rows)))
    table = RoutingSheets([sheet], columns)
    if columns or _has_header(sheet):
        return table, [sheet]
    sheet.refuse_faults(sheet.rows)
    return Either(SheetAsText(sheet), table, partial(_may_be_table, sheet)), [sheet]


def _as_text(sheet: Table) -> str:
    lines = [""] * min(sheet.rows[-1].number, MAX_LINES)
    for row in sheet.rows:
        cells = (cell_text(cell).replace("\n", " ") for cell in row.cells)
        lines[min(row.number, len(lines)) - 1] = ";".join(cells).lstrip(";")
    return "\n".join(lines)


def _has_header(table: Table) -> bool:
    """A title such as “jobs, machines, times” above a size line is none."""
    if JobRows.find(table):
        return True
    for row, below in zip(table.rows, [*table.rows[1:], None], strict=False):
        named = roles_in(row) & {*REQUIRED}
        if len(named) < 2 or len(row.cells) < 3:
            continue
        words = " ".join(map(cell_text, below.cells)).split() if below else []
        if len(words) == 2 and all(map(str.isdecimal, words)):
            return False
        if table.delimiter != " " or (len(named) == 3 and len(words) == len(row.cells)):
            return True
    return False


def _may_be_table(table: Table, certain: bool) -> bool:
    """Whether the rows are even enough to ask about their columns."""
    width = table.usual_width
    even = [row for row in table.rows if len(row.cells) == width]
    if width < 3 or len(even) < max(2, 0.6 * len(table.rows)):
        return False
    texts = [cell_text(cell) for row in even[1:] for cell in row.cells]
    has_names = sum(any(map(str.isalpha, text)) for text in texts) >= len(even) - 1
    if table.delimiter == " ":
        return not certain and width <= 6 and any(map(str.isdecimal, texts))
    return has_names or not certain
