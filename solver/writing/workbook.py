"""Sheets as an xlsx file that is ready to print. openpyxl makes everything but the rows."""

import io
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from solver.reading.errors import FormatError
from solver.reading.tables.cells import letter
from solver.writing.characters import fit_for_xml, printable
from solver.writing.sheets import HEADER, PADDING, Row, Sheet, show_cell, text_width

SAMPLE_ROWS = 200  # that the widths are taken from, unless the sheet is for people
WIDEST_TEXT = 32  # in a column for people
IN_MEMORY = 2**23  # bytes of each sheet's rows; more go to a temporary file
_NO_ROWS = re.compile(rb"<sheetData\s*(?:/>|></sheetData>)")
# Or else Excel would flag every name such as "10" as a number stored as text.
_END = (
    b'<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/>'
    b"</ignoredErrors></worksheet>"
)


def workbook_bytes(sheets: Iterable[Sheet]) -> bytes:
    from openpyxl import Workbook  # slow to import

    from solver.writing.sheet_xml import RowWriter

    book, frame = Workbook(write_only=True), io.BytesIO()
    try:
        with ExitStack() as cleanup:
            rows: list[tuple[Any, IO[bytes]]] = []
            for sheet in sheets:
                page = book.create_sheet(_sheet_title(sheet.title, book.sheetnames))
                rest = iter(sheet.rows)
                top = list(islice(rest, None if sheet.is_for_people else SAMPLE_ROWS))
                widths = _widths_for_people(top) if sheet.is_for_people else _widths(top)
                _lay_out(page, sheet, widths)
                spool = cleanup.enter_context(SpooledTemporaryFile(IN_MEMORY))
                for row in RowWriter(page, top, widths, sheet.is_for_people).xml(chain(top, rest)):
                    spool.write(row)
                rows.append((page, spool))
            book.save(frame)
            return _filled(frame, {page.path.lstrip("/"): spool for page, spool in rows})
    except OSError as error:  # of a temporary file
        raise FormatError(f"The workbook can't be made: {error.strerror or error}.") from None


def _filled(frame: IO[bytes], rows: Mapping[str, IO[bytes]]) -> bytes:
    content = io.BytesIO()
    with ZipFile(frame) as empty, ZipFile(content, "w", ZIP_DEFLATED, compresslevel=3) as book:
        for name in empty.namelist():
            if name not in rows:
                book.writestr(name, empty.read(name))
                continue
            before, after = _NO_ROWS.split(empty.read(name))
            with book.open(name, "w", force_zip64=rows[name].tell() > 2**30) as part:
                part.write(before + b"<sheetData>")
                rows[name].seek(0)
                shutil.copyfileobj(rows[name], part)
                part.write(b"</sheetData>" + after.replace(b"</worksheet>", _END))
    return content.getvalue()


def _lay_out(page: Any, sheet: Sheet, widths: Mapping[int, int]) -> None:
    for column, width in widths.items():
        page.column_dimensions[letter(column)].width = width
    page.freeze_panes = "A2"
    page.sheet_view.showGridLines = not sheet.is_for_people
    page.print_title_rows = "1:1"
    page.page_setup.orientation = "landscape"
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.fitToWidth, page.page_setup.fitToHeight = 1, 0
    page.page_margins.left = page.page_margins.right = 0.5
    page.oddHeader.left.text = '&"-,Bold"&14&A'
    page.oddHeader.right.text = fit_for_xml(printable(sheet.caption))[:80].replace("&", "&&")
    page.oddFooter.right.text = "Page &P of &N"


def _widths(rows: Iterable[Row]) -> Mapping[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row.cells):
            widths[column] = max(widths.get(column, 10), min(len(str(cell)) + 3, 60))
    return widths


def _widths_for_people(rows: Iterable[Row]) -> Mapping[int, int]:
    """Long headers and texts wrap, so that a page needn't shrink for them."""
    values: dict[int, set[object]] = {}
    for cells, look in rows:
        if look.is_prose and len(cells) == 1:
            continue
        for column, cell in enumerate(cells):
            shown = str(cell).split() if look == HEADER and len(str(cell)) > 16 else [cell]
            values.setdefault(column, set()).update(shown)
    return {
        column: min(max(map(_length, own), default=1), WIDEST_TEXT) + PADDING
        for column, own in values.items()
    }


def _length(cell: object) -> int:
    zeros = 2 * isinstance(cell, float)  # that line it up with others
    return max(text_width(show_cell(cell)) + zeros, 1)


def _sheet_title(title: str, taken: Sequence[str]) -> str:
    """Excel allows 31 characters, few signs, and no two titles that differ only in case."""
    base = re.sub(r"[\\/*?:\[\]\s]", " ", fit_for_xml(title, " "))[:26].strip("' ") or "Sheet"
    used = {name.casefold() for name in [*taken, "History"]}
    options = chain([base], (f"{base} {number}" for number in range(2, len(used) + 2)))
    return next(option for option in options if option.casefold() not in used)
