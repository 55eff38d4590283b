"""Writes the cells of a sheet with XlsxWriter, each with its kind and its look."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from numbers import Real
from typing import Any

from xlsxwriter.worksheet import Worksheet

from solver.model.errors import FormatError
from solver.model.times import DECIMALS
from solver.reading.tables.cells import letter
from solver.writing.characters import fit_for_xlsx
from solver.writing.sheets import HEADER, PADDING, Look, StyledRow, StyledSheet, text_width

FIRST_YEAR = 1900  # that Excel can show
MOST_DIGITS = 15  # that Excel keeps of a number
TALLEST_ROW = 409  # points
ROW_TO_WRITE_IN = 23
PIXEL = 0.75  # points

_KINDS = {datetime: "moment", date: "date", time: "time", timedelta: "span"}
# For programs, then for people.
_FORMATS = {
    "moment": ("yyyy-mm-dd h:mm:ss", "ddd d mmm yyyy hh:mm"),
    "date": ("yyyy-mm-dd", "ddd d mmm yyyy"),
    "time": ("h:mm:ss", "hh:mm"),
    "span": ("[hh]:mm:ss", "[hh]:mm"),
}
# By the code that XlsxWriter returns for a cell that it leaves out or cuts short.
_LIMITS = {
    -1: "a sheet holds only 1,048,576 rows and 16,384 columns",
    -2: "a cell holds only 32,767 characters",
}


class Page(Worksheet):  # type: ignore[misc]
    """A worksheet from which any text is read back as it was written."""

    # XlsxWriter's own escaping garbles "_x0041_x0042_", and fails on half a surrogate pair.
    @staticmethod
    def _escape_control_characters(data: object) -> str:
        return fit_for_xlsx(str(data))


class RowWriter:
    """Writes rows to a page, and adds the formats that they need to its workbook."""

    def __init__(
        self,
        book: Any,
        page: Page,
        sheet: StyledSheet,
        sample: Sequence[StyledRow],
        widths: Mapping[int, int],
    ) -> None:
        self._book, self._page, self._widths = book, page, widths
        self._is_for_people = sheet.is_for_people
        self._boxes = range(len(widths) - sheet.boxes, len(widths))
        self._lines = cache(_line_count)
        self._decimals = _decimals(sample) if sheet.is_for_people else {}

    def write(self, rows: Iterable[StyledRow]) -> None:
        """Write the rows from the top, and refuse a cell that a workbook can't hold."""
        page, plain = self._page, self._book.add_format()
        style = cache(lambda *key: self._book.add_format(self._style(*key)))
        # The general `write` would take some texts for formulas or links.
        writers = {
            "empty": page.write_blank,
            "text": page.write_string,
            "truth": page.write_boolean,
            **dict.fromkeys(("whole", "fraction"), page.write_number),
            **dict.fromkeys(_FORMATS, page.write_datetime),
        }
        for row, (cells, look, bold) in enumerate(rows):
            if self._is_for_people:
                page.set_row_pixels(row, self._height(cells, look) / PIXEL)
                page.write_blank(row, 0, None, plain)  # A row without cells would lose its height.
            if look.spans:
                page.merge_range(row, 0, row, self._boxes.start - 1, "", style(look, 0, "text"))
            for column, cell in enumerate(cells):
                kind, value = _typed(cell)
                if kind == "empty" and (look.is_prose or not self._is_for_people):
                    continue
                own = look._replace(bold=True) if column in bold else look
                if fault := writers[kind](row, column, value, style(own, column, kind)):
                    raise FormatError(
                        f"Sheet “{page.name}”, cell {letter(column)}{row + 1} can't be written: "
                        f"{_LIMITS[fault]}. Choose another kind of file, such as CSV."
                    )

    def _height(self, cells: Sequence[object], look: Look) -> int:
        """Return a row's height in points, as not every spreadsheet fits it to wrapped text."""
        if look.spans:
            width = sum(self._widths[column] for column in range(self._boxes.start))
            return min(self._lines(cells[0], width - PADDING) * (look.size + 4), TALLEST_ROW)
        lines = [
            self._lines(cell, self._widths[column] - PADDING)
            for column, cell in enumerate(() if look.is_prose else cells)
            if isinstance(cell, str)
        ]
        height = max(lines, default=1) * (look.size + 4) + 4
        return min(max(height, ROW_TO_WRITE_IN if self._boxes else 0), TALLEST_ROW)

    def _style(self, look: Look, column: int, kind: str) -> dict[str, object]:
        """Return the properties of the format for a kind of cell in a column."""
        style: dict[str, object] = {"bold": look.bold}
        if kind in _FORMATS:
            style["num_format"] = _FORMATS[kind][self._is_for_people]
        if not self._is_for_people:
            return style
        if look.fill:
            style["bg_color"] = f"#{look.fill}"
        if look.rule and column in self._boxes:
            style |= {"border": 1, "border_color": "#7F7F7F"}
        elif look.rule:
            style |= {"top": 1, "top_color": f"#{look.rule}"}
        is_number = kind in ("whole", "fraction")
        if is_number:
            decimals = self._decimals.get(column, 0)
            fraction = ".0##" * (kind == "fraction") if look.is_prose else "." + "0" * decimals
            # The format makes the margin, since LibreOffice loses the indents of some numbers.
            style["num_format"] = f"#,##0{fraction.rstrip('.')}_W"
        is_right = not look.is_prose and (
            is_number or (look == HEADER and column in self._decimals)
        )
        return style | {
            "font_size": look.size,
            "font_color": f"#{look.colour}",
            "italic": look.italic,
            "align": "right" if is_right else "left",
            "valign": "vcenter",
            "indent": 0 if is_number and is_right else 1,
            "text_wrap": kind == "text" and (look.spans or not look.is_prose),
        }


def _typed(cell: object) -> tuple[str, object]:
    """Return a cell's kind, and its value in a type that XlsxWriter takes."""
    if cell is None or cell == "":
        return "empty", None
    if type(cell) is int:
        return ("whole", cell) if abs(cell) < 10**MOST_DIGITS else ("text", str(cell))
    if isinstance(cell, bool):
        return "truth", cell
    if isinstance(cell, str):
        return "text", cell
    if isinstance(cell, time | timedelta) or (isinstance(cell, date) and cell.year >= FIRST_YEAR):
        return next(name for of, name in _KINDS.items() if isinstance(cell, of)), cell
    if isinstance(cell, float | Real | Decimal) and math.isfinite(number := float(cell)):
        return "whole" if number.is_integer() else "fraction", number
    return "text", str(cell)


def _line_count(text: str, width: int) -> int:
    return sum(
        1
        if text_width(line) <= width
        else max(len(textwrap.wrap(line, width)), math.ceil(text_width(line) / width))
        for line in text.split("\n")
    )


def _decimals(rows: Iterable[StyledRow]) -> dict[int, int]:
    """Return how many decimals each column of numbers needs for its digits to line up."""
    decimals: dict[int, int] = {}
    for cells, look, _ in rows:
        for column, cell in enumerate(() if look.is_prose else cells):
            if type(cell) is int:
                decimals.setdefault(column, 0)
            elif isinstance(cell, float):
                own = len(f"{cell:.{DECIMALS}f}".rstrip("0").partition(".")[2])
                decimals[column] = max(decimals.get(column, 0), own)
    return decimals
