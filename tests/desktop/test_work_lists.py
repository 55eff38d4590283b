from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from hga_desktop.charts.paper.contents import Contents, remembered_contents
from hga_desktop.project.progress import mornings
from hga_desktop.project.storage import preferences
from hga_desktop.widgets import clock
from solver import Instance, Job, Machine, Operation, Schedule, catalog
from tests.desktop.driver import file_named, press
from tests.desktop.plans import DAYS

SHOP = Instance(
    [
        Job([Operation(machine, 4, step="10")], name=f"{machine[0]}{at}", details={"Note": "x"})
        for machine in ("Mill", "Saw")
        for at in range(6)
    ],
    machines=[Machine(name, shifts=DAYS) for name in ("Mill", "Saw")],
    start=datetime(2027, 3, 5, 8),
    unit="hours",
)
# Each machine has two steps on each of Friday, Monday and Tuesday.
PLAN = Schedule(SHOP, [0, 4, 72, 76, 96, 100] * 2)


@pytest.fixture
def issue(app, tmp_path):
    """Write a PDF after some choices in the dialog, and return the work lists' tables."""

    def write(*choices):
        pages = []

        def choose(dialog):
            for choice in choices:
                choice(dialog)
            pages.extend(dialog._printout.pages)
            press(dialog, "Save")

        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.pdf"
        app.menu("File > Print to PDF", choose, file_named(path))
        tables = (each for page in pages for each in getattr(page, "tables", ()))
        return {each.title.split()[-1]: each for each in tables if "Work list" in each.title}

    return write


def column(page, header):
    return [row.texts[page.rows[0].texts.index(header)] for row in page.rows[1:]]


def only_changed(dialog):
    dialog.only_changed.setChecked(True)


def test_a_list_has_two_working_days_its_time_of_issue_and_room_to_write(app, issue):
    app.show(PLAN)
    page = issue()["Mill"]
    assert column(page, "Order") == ["M0", "M1", "M2", "M3"]
    assert column(page, "Pieces done") == [""] * 4
    assert " · Issued " in page.subtitle


def test_a_rush_order_stands_out_unless_its_column_is_left_out(app, issue):
    def untick(dialog):
        dialog.columns.ticks["Rush"].setCheckState(Qt.CheckState.Unchecked)

    app.show(PLAN.moved_to(replace(SHOP, jobs=[replace(SHOP.jobs[0], weight=2), *SHOP.jobs[1:]])))
    mill, saw = issue().values()
    assert column(mill, "Rush") == ["RUSH", "", "", ""]
    assert [row.is_bold for row in mill.rows[1:]] == [True, False, False, False]
    assert "Rush" not in saw.rows[0].texts
    assert not any(row.is_bold for row in issue(untick)["Mill"].rows[1:])


def test_the_chart_shows_the_chosen_days(app):
    app.show(PLAN)
    printout = app.window.printing.printout()
    printout.choose(Contents(paper="A4", orders=False, work_lists=False, first_day=2, last_day=2))
    assert [page.times[0] for page in printout.pages] == [88]
    printout.choose(Contents(paper="A4", orders=False, work_lists=False))
    assert [page.times for page in printout.pages] == [(0, 88)]


def test_paper_has_the_year_of_a_plan_from_another_year(app, issue, monkeypatch):
    app.show(PLAN)
    assert "2027" not in column(issue()["Mill"], "Day")[0]
    monkeypatch.setattr(clock, "this_year", lambda: 2028)
    assert "2027" in column(issue()["Mill"], "Day")[0]


def test_the_days_and_columns_are_remembered_in_the_next_window(app, issue):
    def choose(dialog):
        dialog.days.first.setCurrentIndex(1)
        dialog.days.last.setCurrentText("The end")
        for name in ("Work", "Note", "Comes from", "Arrives", "Goes to"):
            dialog.columns.ticks[name].setCheckState(Qt.CheckState.Unchecked)

    app.show(PLAN)
    issue(choose)
    app.project.undo_stack.setClean()
    app.window.close()
    app.open_window()
    app.show(PLAN)
    page = issue()["Saw"]
    assert page.rows[0].texts == ["Day", "From", "To", "Order", "Step", "Pieces done"]
    assert column(page, "Order") == ["S2", "S3", "S4", "S5"]


@pytest.mark.parametrize(
    "text", ["", "[]", '{"paper": "A9"}', '{"last_day": -7}', '{"chart": 3, "hidden_columns": 1}']
)
def test_a_damaged_choice_gives_way_to_the_defaults(qapp, text):
    usual = remembered_contents()
    preferences().setValue("printing", text)
    assert remembered_contents() == usual


def test_only_the_lists_that_changed_since_they_were_issued(app, issue, tmp_path):
    app.show(PLAN)
    app.menu("File > Save Project", file_named(path := tmp_path / "week.hga"))
    assert list(issue(only_changed)) == ["Mill", "Saw"]
    assert app.window.isWindowModified()
    app.menu("File > Save Project")
    app.menu("File > New Project")
    app.menu("File > Open", file_named(path))
    assert not issue()

    app.project.focus_operation(6)
    app.menu("Edit > Move Step Later")
    assert list(issue()) == ["Saw"]
    app.menu("Edit > Undo")  # of the move: the floor still holds the list with it
    assert list(issue()) == ["Saw"]

    mornings.set_now(app.project, datetime(2027, 3, 5, 13))
    app.solve(engine="edd")
    assert not issue()


def test_a_list_that_has_become_empty_is_taken_back(app, issue):
    app.show(PLAN)
    issue()
    ledger = app.project.shop.ledger.with_log(ended={f"S{at}": "cancelled" for at in range(6)})
    mornings.tell(app.project, "Cancel", ledger)
    assert issue()["Saw"].subtitle.startswith("Nothing is planned")
    assert list(issue()) == ["Mill"]


@pytest.mark.parametrize("now", [0, 300])
def test_a_textbook_shop_shows_none_of_it(app, issue, now):
    def look(dialog):
        for each in (
            dialog.days,
            dialog.columns,
            dialog.only_changed,
            dialog.changes,
            dialog.page_each,
        ):
            assert not each.isVisible()

    app.show(PLAN)
    issue(only_changed, lambda d: d.columns.ticks["Work"].setCheckState(Qt.CheckState.Unchecked))
    app.add(catalog.instance("ft10"))
    app.solve(engine="spt")
    if now:
        mornings.set_now(app.project, now)
    pages = issue(look).values()
    assert len(pages) == 10
    assert {page.subtitle for page in pages} == {"ft10"}
    headers = {header for page in pages for header in page.rows[0].texts}
    assert headers - {"Remark"} == {"From", "To", "Order", "Step", "Work"}
    assert not app.project.shop.issued
