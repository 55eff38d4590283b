"""From an xlsx file to tables."""

import io
import warnings
import zipfile
from collections.abc import Iterable

from solver.reading.decoding import tidy
from solver.reading.errors import FormatError, too_many_operations
from solver.reading.files import MAX_BYTES
from solver.reading.tables.cells import MAX_ROWS, Table, TableRow, make_row

MAX_SHEET_ROWS = 2**20
MAX_CELLS = 30_000_000  # empty ones count, since a row is padded out to its last cell


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes, notices: list[str]) -> list[Table]:
    """The visible sheets that hold anything."""
    from openpyxl import load_workbook  # slow to import

    try:
        _check_archive(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which don't matter here
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            tables = []
            for sheet in book.worksheets:
                if sheet.sheet_state != "visible":
                    notices.append(f"The hidden sheet “{sheet.title}” was ignored.")
                    continue
                sheet.reset_dimensions()  # some writers get them wrong
                tables.append(_table(sheet.title, sheet.iter_rows(values_only=True)))
    except FormatError:
        raise
    except Exception:  # a damaged archive fails in openpyxl, zipfile or the XML parser, in any way
        raise FormatError(
            "The workbook is damaged or cut off. Open it in a spreadsheet and save it again."
        ) from None
    return [table for table in tables if table.rows]


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise FormatError(
                f"Unpacked, the workbook is over the limit of {MAX_BYTES // 2**20} MB. "
                "Save the sheet as CSV."
            )
        if not any(n.startswith("xl/workbook") and n.endswith(".xml") for n in archive.namelist()):
            raise FormatError(
                "This is an archive or a document, but not an .xlsx workbook. "
                "Unpack it, or save it as .xlsx or CSV."
            )


def _table(title: str, values: Iterable[tuple[object, ...]]) -> Table:
    rows: list[TableRow] = []
    cell_count = 0
    for number, cells in enumerate(values, 1):
        cell_count += len(cells)
        if len(rows) > MAX_ROWS or number > MAX_SHEET_ROWS or cell_count > MAX_CELLS:
            raise too_many_operations(f"Sheet “{title}”, row {number}")
        row = make_row(
            number, [tidy(c).strip() or None if isinstance(c, str) else c for c in cells]
        )
        if row.cells:
            rows.append(row)
    return Table(rows, sheet=title)
