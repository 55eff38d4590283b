import io
from datetime import date, datetime, time, timedelta

import numpy as np
import openpyxl
import pytest

from solver.writing import workbook
from solver.writing.spreadsheets import xlsx_bytes


def sheet_of(rows):
    return openpyxl.load_workbook(io.BytesIO(xlsx_bytes([("Bob's", rows)]))).active


@pytest.mark.parametrize(
    "value",
    [
        *(0, -7, 1.25, 1e-7, True, np.int64(3), np.float64(0.5), None),
        *(" a <b> & c\n", "=1+1", "#N/A", "007"),
        *(datetime(2027, 3, 1, 6, 30, 15), time(22), time(0), timedelta(hours=30)),
    ],
)
def test_a_value_keeps_its_kind(value):
    cell = sheet_of([["Header"], [value]])["A2"]
    assert cell.value == value
    assert (cell.data_type == "s") == isinstance(value, str)


def test_a_date_is_text_only_if_no_spreadsheet_could_show_it():
    _, row = sheet_of([["New", "Old"], [date(2027, 3, 1), date(1850, 1, 2)]]).values
    assert row == (datetime(2027, 3, 1), "1850-01-02")


def test_rows_that_outgrow_the_memory_are_all_there(monkeypatch):
    monkeypatch.setattr(workbook, "IN_MEMORY", 100)
    rows = [("Number",), *((number,) for number in range(300))]
    assert list(sheet_of(iter(rows)).values) == rows


def test_a_sheet_is_ready_to_print():
    sheet = sheet_of([["Header"], [1]])
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A2", "$1:$1")
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert "&A" in sheet.oddHeader.left.text
    assert "&P" in sheet.oddFooter.right.text
