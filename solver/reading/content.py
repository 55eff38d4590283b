"""The second stage: bytes become text or sheets of cells."""

from solver.reading.decoding import decode
from solver.reading.tables.cells import Table
from solver.reading.workbook import is_workbook, read_sheets

Content = str | list[Table]


def unpack(data: bytes, notices: list[str], encoding: str | None = None) -> Content:
    return read_sheets(data, notices) if is_workbook(data) else decode(data, notices, encoding)
