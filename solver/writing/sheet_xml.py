"""A sheet's rows as XML. openpyxl would take five times as long, most of it for the styles."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from html import escape
from numbers import Real
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.datetime import to_excel

from solver.model.times import DECIMALS
from solver.reading.tables.cells import letter
from solver.writing.characters import fit_for_xml
from solver.writing.sheets import HEADER, Look, Row

LONGEST_TEXT = 32_767  # in a cell of Excel's
FIRST_YEAR = 1900  # that it can show

# For programs, then for people.
_FORMATS = {
    "moment": ("yyyy-mm-dd h:mm:ss", "ddd d mmm yyyy hh:mm"),
    "date": ("yyyy-mm-dd", "ddd d mmm yyyy"),
    "time": ("h:mm:ss", "hh:mm"),
    "span": ("[hh]:mm:ss", "[hh]:mm"),
}


class RowWriter:
    """Adds the styles that it needs to the workbook of this openpyxl sheet."""

    def __init__(self, sheet: Any, sample: Sequence[Row], is_for_people: bool) -> None:
        self._sheet, self._is_for_people = sheet, is_for_people
        self._letters: list[str] = []
        self._styles: dict[tuple[Look, int, str], int] = {}
        self._decimals = _decimals(sample) if is_for_people else {}

    def xml(self, rows: Iterable[Row]) -> Iterator[bytes]:
        letters, styles = self._letters, self._styles
        for number, (cells, look) in enumerate(rows, 1):
            letters += map(letter, range(len(letters), len(cells)))
            parts = [f'<row r="{number}">']
            for column, cell in enumerate(cells):
                kind, content = _content(cell)
                if (style := styles.get(key := (look, column, kind))) is None:
                    style = styles[key] = self._style(*key)
                if kind != "empty" or (style and not look.is_prose):
                    parts.append(f'<c r="{letters[column]}{number}" s="{style}"{content}</c>')
            yield f"{''.join(parts)}</row>".encode()

    def _style(self, look: Look, column: int, kind: str) -> int:
        cell = WriteOnlyCell(self._sheet)
        if kind in _FORMATS:
            cell.number_format = _FORMATS[kind][self._is_for_people]
        if not self._is_for_people:
            if look.bold:
                cell.font = Font(bold=True)
            return cell.style_id
        cell.font = Font("Calibri", look.size, look.bold, look.italic, color=look.colour)
        if look.fill:
            cell.fill = PatternFill("solid", look.fill)
        if look.rule:
            cell.border = Border(top=Side("thin", look.rule))
        if kind in ("whole", "fraction"):
            decimals = self._decimals.get(column, 0)
            fraction = ".0##" * (kind == "fraction") if look.is_prose else "." + "0" * decimals
            cell.number_format = f"#,##0{fraction}".rstrip(".")
        is_number = kind in ("whole", "fraction") or (look == HEADER and column in self._decimals)
        cell.alignment = Alignment(
            horizontal="right" if is_number and not look.is_prose else "left",
            vertical="top",
            indent=1,
            wrap_text=kind == "text" and not look.is_prose,
        )
        return cell.style_id


def _content(cell: object) -> tuple[str, str]:
    """A cell's kind, and its XML from the middle of the opening tag on."""
    if cell is None or cell == "":
        return "empty", ">"
    if type(cell) is int:
        return "whole", f"><v>{cell}</v>"
    if isinstance(cell, str):  # never a formula, even if it is "=1+1"
        text = escape(fit_for_xml(cell[:LONGEST_TEXT]), quote=False)
        return "text", f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
    if isinstance(cell, bool):
        return "truth", f' t="b"><v>{cell:d}</v>'
    if isinstance(cell, date) and cell.year >= FIRST_YEAR:
        return "moment" if isinstance(cell, datetime) else "date", f"><v>{to_excel(cell)}</v>"
    if isinstance(cell, time | timedelta):
        return "time" if isinstance(cell, time) else "span", f"><v>{to_excel(cell)}</v>"
    if isinstance(cell, float | Real | Decimal) and math.isfinite(number := float(cell)):
        return _content(int(number)) if number.is_integer() else ("fraction", f"><v>{number}</v>")
    return _content(str(cell))


def _decimals(rows: Iterable[Row]) -> dict[int, int]:
    """How many each column of numbers shows, so that its digits line up."""
    decimals: dict[int, int] = {}
    for cells, look in rows:
        for column, cell in enumerate(() if look.is_prose else cells):
            if type(cell) is int:
                decimals.setdefault(column, 0)
            elif isinstance(cell, float):
                own = len(f"{cell:.{DECIMALS}f}".rstrip("0").partition(".")[2])
                decimals[column] = max(decimals.get(column, 0), own)
    return decimals
