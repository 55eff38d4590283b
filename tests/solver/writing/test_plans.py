from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

from solver import (
    Breakdown,
    Instance,
    Job,
    Operation,
    Schedule,
    read_schedule,
    replan,
    write_schedule,
)
from solver.writing import plans
from tests.shops import shop
from tests.solver.writing.whole_shops import WORKS

PLAN = Schedule(WORKS, [0, 4020, 0])


@pytest.fixture
def book_of(tmp_path):
    def written(schedule):
        write_schedule(schedule, path := tmp_path / "plan.xlsx")
        return openpyxl.load_workbook(path)

    return written


def test_the_summary_answers_first(book_of):
    rows = list(book_of(PLAN)["Summary"].values)
    assert [row[0] for row in rows[:2]] == [
        "1 of 2 orders on time",
        "All is done on Mon 8 Mar 2027 12:00",
    ]
    assert ("Oven", 360, 160, 75, 125, 44.4, 2) in rows


def test_dates_are_real_cells_and_text_stays_text(book_of):
    book = book_of(PLAN)
    assert book.sheetnames == ["Summary", "Orders", "Operations", "Saw", "Oven"]
    complete, due = book["Orders"]["E2"], book["Orders"]["F2"]
    assert (complete.value, due.value) == (datetime(2027, 3, 8, 12), datetime(2027, 3, 5))
    assert (due.number_format, due.font.bold) == ("ddd d mmm yyyy", True)
    saw = book["Saw"]
    assert [cell.value for cell in saw[4][:2]] == [datetime(2027, 3, 8), timedelta(hours=8)]
    assert saw["A3"].value == "To be continued · Start: soon · Drawing: =D1"
    assert "A3:M3" in map(str, saw.merged_cells.ranges)


def test_a_note_that_begins_like_a_formula_stays_text(book_of):
    details = {f"=A{at}": "a few more words" for at in range(12)}
    jobs = [Job([Operation("Saw", 1)], quantity=2, details=details)]
    note = book_of(Schedule(Instance(jobs), [0]))["Saw"]["A3"]
    assert (note.value[:2], note.data_type) == ("=A", "s")


def test_a_long_text_gets_a_taller_row(book_of):
    jobs = [Job([Operation("A", 1)], due=1, details={"Note": "word " * n}) for n in (30, 1)]
    heights = book_of(Schedule(Instance(jobs), [1, 0]))["Orders"].row_dimensions
    assert heights[2].height > 3 * heights[3].height


def test_many_machines_share_one_sheet(book_of, monkeypatch):
    monkeypatch.setattr(plans, "MAX_WORK_LIST_SHEETS", 1)
    rows = book_of(PLAN)["Work lists"].values
    assert [row[0] for row in rows] == ["Machine", *["Saw"] * 2, *["Oven"] * 4]


def test_a_replanned_shop_dates_its_past(book_of):
    again = replan(PLAN, 60, [Breakdown("Saw", 90)], engine="edd").result.schedule
    facts = {row[0]: row[1] for row in book_of(again)["Summary"].values}
    assert facts["Re-planned at"] == facts["Saw is down from"] == datetime(2027, 3, 5, 15)


def test_a_plain_shop_keeps_the_released_sheets(book_of):
    book = book_of(Schedule(shop("A2 B1"), [0, 2]))
    assert book.sheetnames == ["Summary", "Operations", "A", "B"]
    assert list(book["B"].values) == [
        ("start", "end", "job", "operation", "duration", "critical"),
        (2, 3, "1", 2, 1, True),
    ]


def printed_points(page, paper_points):
    """Work out the size of 11 points on paper, with a digit of Calibri 5.58 points wide."""
    if not page.sheet_properties.pageSetUpPr.fitToPage:
        return 11 * page.page_setup.scale / 100
    width = 5.58 * sum(
        each.width * (each.max - each.min + 1) for each in page.column_dimensions.values()
    )
    return 11 * min((paper_points - 2 * 72 * page.page_margins.left) / width, 1)


@pytest.mark.parametrize("own_columns", [0, 1, 12])
@pytest.mark.parametrize(("locale", "code", "points"), [("de_DE", 9, 842), ("en_US.UTF-8", 1, 792)])
def test_every_sheet_prints_legibly_on_the_locales_paper(
    book_of, monkeypatch, own_columns, locale, code, points
):
    monkeypatch.setattr("solver.writing.paper._system_locale", lambda: locale)
    details = {f"Note {at}": "a few more words " * 3 for at in range(own_columns)}
    wide = replace(WORKS, jobs=[replace(job, details=details) for job in WORKS.jobs])
    book = book_of(Schedule(wide, PLAN.start_ticks))
    assert {page.page_setup.paperSize for page in book} == {code}
    assert min(printed_points(page, points) for page in book) >= 9
    assert book["Saw"].sheet_properties.pageSetUpPr.fitToPage
    texts = " ".join(str(cell) for row in book["Saw"].values for cell in row)
    assert texts.count("a few more words " * 3) == 2 * own_columns


def test_a_list_has_its_time_of_issue_and_room_for_the_pieces_done_and_the_scrap(book_of, tmp_path):
    before = datetime.now().replace(second=0, microsecond=0)
    saw = book_of(PLAN)["Saw"]
    issued = datetime.strptime(saw.oddHeader.right.text, "Issued %a %d %b %Y %H:%M")
    assert before <= issued <= datetime.now()
    header, *boxes = (row[-2:] for row in saw.values)
    assert (header, {*boxes}) == (("Pieces done", "Scrap"), {(None, None)})
    assert read_schedule(tmp_path / "plan.xlsx", WORKS) == PLAN
