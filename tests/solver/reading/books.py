"""The same sheet as .xlsx, .xls and .ods bytes, each made by another writer than our own."""

import io
import zipfile
from datetime import datetime, timedelta
from typing import NamedTuple

import openpyxl
import xlwt


class Shown(NamedTuple):
    """A number of days under a time format."""

    days: float
    code: str


def xlsx(rows, hidden_rows=(), hidden_columns=(), merged=()):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Plan"
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, value.days if isinstance(value, Shown) else value)
            if isinstance(value, Shown):
                cell.number_format = value.code
    for number in hidden_rows:
        sheet.row_dimensions[number].hidden = True
    for column in hidden_columns:
        sheet.column_dimensions["ABCDEF"[column]].hidden = True
    for top, bottom, column in merged:
        sheet.merge_cells(None, top, column + 1, bottom, column + 1)
    book.save(data := io.BytesIO())
    return data.getvalue()


def xls(rows, hidden_rows=(), hidden_columns=(), merged=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for top, bottom, column in merged:
        sheet.merge(top - 1, bottom - 1, column, column)
    for at, row in enumerate(rows):
        for column, value in enumerate(row):
            if isinstance(value, Shown):
                sheet.write(at, column, value.days, xlwt.easyxf(num_format_str=value.code))
            elif isinstance(value, datetime):
                sheet.write(at, column, value, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm"))
            elif value == "#REF!":
                sheet.row(at).set_cell_error(column, value)
            elif value is not None:
                sheet.write(at, column, value)
    for number in hidden_rows:
        sheet.row(number - 1).hidden = True
    for column in hidden_columns:
        sheet.col(column).hidden = True
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows, hidden_rows=(), hidden_columns=(), merged=()):
    heights = {(top, column): bottom - top + 1 for top, bottom, column in merged}
    seen = {True: 'table:visibility="collapse"', False: ""}
    xml = "".join(f"<table:table-column {seen[at in hidden_columns]}/>" for at in range(6))
    for number, row in enumerate(rows, 1):
        cells = "".join(_ods_cell(v, heights.get((number, at), 1)) for at, v in enumerate(row))
        cells += '<table:table-cell table:number-columns-repeated="16000"/>'
        xml += f"<table:table-row {seen[number in hidden_rows]}>{cells}</table:table-row>"
    xml += '<table:table-row table:number-rows-repeated="1048000"/>'
    return ods_of(xml)


def ods_of(xml):
    table = f'<table:table table:name="Plan">{xml}</table:table>'
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": table}
    )


def _ods_cell(value, height):
    text, facts = "", ""
    if isinstance(value, Shown):
        seconds = round(timedelta(value.days).total_seconds(), 3)
        facts = f'office:value-type="time" office:time-value="PT0H0M{seconds}S"'
    elif isinstance(value, datetime):
        facts = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, int | float):
        facts = f'office:value-type="float" office:value="{value}"'
    elif value and value.startswith("="):
        facts = 'table:formula="of:=1"'
    elif value:
        facts = f'calcext:value-type="{"error" if value.startswith("#") else "string"}"'
        text = (
            f"<office:annotation><text:p>Ask</text:p></office:annotation><text:p>{value}</text:p>"
        )
    return (
        f'<table:table-cell {facts} table:number-rows-spanned="{height}">{text}</table:table-cell>'
    )


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def rewritten(data, change, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    return zipped(parts | {part: change(parts[part])})
