"""Rows as CSV or xlsx bytes, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.reading.errors import FormatError
from solver.reading.tables.cells import guard_formula, letter
from solver.writing.atomic import write_atomically
from solver.writing.characters import fit_for_xml

if TYPE_CHECKING:
    from openpyxl.cell import Cell

Rows = Iterable[Sequence[object]]

ROW_EXTENSIONS = (".csv", ".xlsx")
# A program that goes by one of these extensions would choke on CSV.
_OTHER_FORMATS = re.compile(
    r"\.(xls[bm]?|xlt[mx]?|f?ods|numbers|tsv|jsonl?|xml|html?|ya?ml|md|tex|pdf|docx?|odt|rtf"
    r"|png|svg|jpe?g|gif|parquet|feather|db|sqlite3?|zip|gz|bz2|xz|hga)"
)


def extension_of(path: str | PathLike[str], known: Iterable[str], what: str) -> str:
    extension, known = Path(path).suffix.lower(), list(known)
    if extension not in known:
        raise FormatError(f"{path}: to write {what}, end the name with {', '.join(known)}.")
    return extension


def rows_extension(path: str | PathLike[str], what: str) -> str:
    """Plain rows are CSV under any name that promises nothing else, such as /dev/stdout."""
    extension = Path(path).suffix.lower()
    if extension in ROW_EXTENSIONS or _OTHER_FORMATS.fullmatch(extension):
        return extension_of(path, ROW_EXTENSIONS, what)
    return ".csv"


def write_rows(rows: Rows, path: str | PathLike[str], what: str, sheet: str) -> None:
    is_workbook = rows_extension(path, what) == ".xlsx"
    write_atomically(path, xlsx_bytes([(sheet, rows)]) if is_workbook else csv_bytes(rows))


def csv_bytes(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    content = text.getvalue()
    # Excel needs the mark to read accents; plain ASCII is kinder to other programs without it.
    return content.encode("ascii" if content.isascii() else "utf-8-sig", errors="replace")


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return guard_formula(cell) if isinstance(cell, str) else cell


def xlsx_bytes(sheets: Iterable[tuple[str, Rows]]) -> bytes:
    """The first row of each sheet is its header."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font

    book = Workbook(write_only=True)
    content = io.BytesIO()
    try:
        for title, rows in sheets:
            sheet = book.create_sheet(_sheet_title(title, book.sheetnames))
            rest = iter(rows)
            top = list(islice(rest, 200))
            for column, width in _widths(top).items():
                sheet.column_dimensions[letter(column)].width = width
            sheet.freeze_panes = "A2"
            header = [_text_cell(sheet, str(name)) for name in top[0]]
            for cell in header:
                cell.font = Font(bold=True)
            sheet.append(header)
            for row in chain(top[1:], rest):
                sheet.append([_text_cell(sheet, c) if isinstance(c, str) else c for c in row])
        book.save(content)
    except OSError as error:  # openpyxl gathers each sheet in a temporary file
        raise FormatError(f"The workbook can't be made: {error.strerror or error}.") from None
    return content.getvalue()


def _text_cell(sheet: Any, text: str) -> "Cell":
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, fit_for_xml(text))
    cell.data_type = "s"  # or else "=1+1" would be a formula
    return cell


def _widths(rows: Rows) -> Mapping[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row):
            widths[column] = max(widths.get(column, 10), min(len(str(cell)) + 3, 60))
    return widths


def _sheet_title(title: str, taken: Sequence[str]) -> str:
    """Excel allows 31 characters, few signs, and no two titles that differ only in case."""
    base = re.sub(r"[\\/*?:\[\]\s]", " ", fit_for_xml(title, " "))[:26].strip("' ") or "Sheet"
    used = {name.casefold() for name in [*taken, "History"]}
    options = chain([base], (f"{base} {number}" for number in range(2, len(used) + 2)))
    return next(option for option in options if option.casefold() not in used)
