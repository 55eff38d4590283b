from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtTest import QTest

from solver import Instance, Job, Operation, Part, catalog, writing
from tests.desktop.driver import LEFT, file_named, press
from tests.desktop.editing import cursor, paste, sheet, tabs, type_at, type_keys, verdict
from tests.desktop.plans import PLAN, SHOP
from tests.shops import shop

SHEETS = [
    "Orders",
    "Routings",
    "Components",
    "Machines",
    "Shifts",
    "Closed",
    "Overtime",
    "Changeovers",
    "Plan",
]
ADD_SHEETS = "Add Calendar Dates, Shifts and More"


def test_a_benchmark_has_one_table_until_more_is_asked_for(app):
    app.add(catalog.instance("ft06"))
    run = app.solve(engine="spt")
    sheet(app)
    assert tabs(app) == []
    press(app.workspace.editor, ADD_SHEETS)
    assert (tabs(app), app.project.run) == (SHEETS, run)
    type_at(app, 0, "Due", "30\n", "Orders")
    assert app.project.shop.instance.jobs[0].due == 30
    app.menu("Edit > Undo")
    app.menu("Edit > Undo")
    assert (tabs(app), app.project.shop.instance) == ([], catalog.instance("ft06"))


@pytest.mark.parametrize(
    "job",
    [
        Job([Operation("A", 1, step="10"), Operation("B", 2, step="20")]),
        Job([Operation("A", 1, details={"Drawing": "D-1"})]),
        Job([Operation("A", per_piece=2)], quantity=5),
        Job([Operation("A", 1)], details={"Customer": "Acme"}),
    ],
)
def test_what_one_table_would_lose_is_kept(app, job):
    app.add(Instance([job]))
    type_at(app, 0, "Release", "3\n", "Orders")
    assert app.project.shop.instance.jobs == (replace(job, name="1", release=3),)


def test_a_saturday_shift_by_a_new_row_or_by_other_days(app):
    app.show(PLAN)
    type_at(app, -1, "Machine", "s\tSat\t6:00\t", "Shifts")
    assert app.project.shop.instance == SHOP
    type_keys("12:00\n")
    machines = app.project.shop.instance.machines
    assert [len(machine.shifts) for machine in machines] == [1, 1, 2]
    assert app.project.schedule.instance.machines == machines
    app.menu("Edit > Undo")
    type_at(app, 0, "Days", "Mon-Sat\n")
    assert app.project.shop.instance.machines[0].shifts[0].days == (0, 1, 2, 3, 4, 5)
    assert app.project.shop.instance.jobs == SHOP.jobs


def test_a_shift_without_hours_is_a_mistake(app):
    app.add(SHOP)
    table = type_at(app, -1, "Days", "Sat\n", "Shifts")
    assert ([*table.rows.mistakes], cursor(table)) == ([(1, 3)], (2, 2))


def test_a_click_elsewhere_finishes_the_row(app):
    app.add(SHOP)
    table = type_at(app, -1, "Machine", "Drill", "Machines")
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.rows.index(0, 0)).center())
    type_at(app, -1, "Machine", "Press")
    app.workspace.instances.setFocus()
    assert [machine.name for machine in app.project.shop.instance.machines[3:]] == [
        "Drill",
        "Press",
    ]
    sheet(app)
    app.keys("Ctrl+PgDown")
    assert app.workspace.editor.table.rows.title == "Shifts"
    assert app.workspace.editor.table.hasFocus()


def test_a_mistake_names_its_cell_and_is_saved(app, tmp_path):
    app.show(PLAN)
    type_at(app, 0, "Days", "Someday\n", "Shifts")
    assert verdict(app).startswith("Shifts, row 1, Days: the days “Someday”")
    type_at(app, 0, "Customer", "Bolt & Co\n", "Orders")
    app.menu("File > Save Project", file_named(tmp_path / "work"))
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "work.hga"))
    app.solve()
    assert app.banner == "Mend the marked cells before you solve."
    app.activate()
    press(app.workspace.editor, "Show")
    table = app.workspace.editor.table
    assert [*table.rows.mistakes] == [cursor(table)] == [(0, 2)]
    type_keys("Mon-Fri\n")
    assert app.project.shop.instance.jobs[0].details == (("Customer", "Bolt & Co"),)


def test_a_due_date_that_cannot_be_read_is_a_mistake(app):
    app.add(SHOP)
    table = type_at(app, 1, "Due", "ASAP\n", "Orders")
    assert [*table.rows.mistakes] == [(1, 4)]
    assert app.project.shop.data.has_mistakes


def test_a_date_that_could_go_either_way_is_asked_once(app):
    app.add(SHOP)
    type_at(app, 0, "Due", "3/4/2027 12:00\n", "Orders")
    assert "does the day or the month come first" in verdict(app)
    press(app.workspace.editor, "Day first")
    type_at(app, 1, "Weight", "3\n")
    edited = app.project.shop.instance
    assert (edited.moment(edited.jobs[0].due), edited.jobs[1].weight) == (
        datetime(2027, 4, 3, 12),
        3,
    )


def test_the_first_shift_asks_for_the_unit_and_fills_in_the_plan(app):
    app.add(shop("A4 B2"))
    sheet(app)
    press(app.workspace.editor, ADD_SHEETS)
    type_at(app, -1, "Days", "Mon-Fri\t8:00\t16:00\n", "Shifts")
    press(app.workspace.editor, "Hours")
    assert "The plan starts at the start of today" in app.banner
    start = app.project.shop.instance.start
    assert sheet(app, "Plan").rows.rows == [[f"{start:%Y-%m-%d %H:%M}", "hours"]]


def test_only_new_notices_are_told(app):
    app.add(SHOP)
    type_at(app, 0, "Weight", "2\n", "Orders")
    assert app.banner == ""
    type_at(app, 0, "Duration", "1.23456\n", "Routings")
    assert "rounded" in app.banner
    assert "Routings, row 1, Duration" in app.banner


def test_pasted_cells_find_their_columns_by_a_header(app):
    app.add(SHOP)
    sheet(app, "Closed").go_to(0, 1)
    paste(app, "From\tTo\tMachine\n2027-03-02\t2027-03-02\tsaw\n")
    assert [m.closed for m in app.project.shop.instance.machines] == [(), (), ((16, 40),)]
    app.keys("Shift+Space")
    app.keys("Del")
    assert app.project.shop.instance == SHOP


def test_removing_every_routing_is_a_mistake(app):
    app.add(SHOP)
    sheet(app, "Routings").selectAll()
    app.keys("Del")
    assert verdict(app) == "Routings: a shop needs at least one operation."


def test_no_sheets_are_built_while_the_editor_is_hidden(app, monkeypatch):
    built, build = [], writing.shop_sheets
    monkeypatch.setattr(writing, "shop_sheets", lambda *a, **k: built.append(a) or build(*a, **k))
    app.show(PLAN)
    assert not built
    sheet(app)
    assert len(built) == 1


def test_a_component_is_added_on_its_page_and_follows_its_order(app):
    parts = [Part(name, [Operation("Saw", per_piece=1)]) for name in ("Box", "Lid")]
    order = Job(parts[0].operations, name="A", part="Box", quantity=5)
    app.add(Instance([order], parts=parts))
    type_at(app, -1, "Part", "b\tl\t2\n", "Components")
    type_at(app, 0, "Quantity", "7\n", "Orders")
    made = {job.name: job.quantity for job in app.project.shop.instance.jobs}
    assert made == {"A": 7, "A/Lid": 14}


def test_a_shop_with_needs_has_all_sheets(app):
    app.add(Instance([Job([Operation("A", 1)]), Job([Operation("B", 1)], needs=["1"])]))
    table = type_at(app, 0, "Needs", "2\n", "Orders")
    assert (tabs(app), len(table.rows.mistakes)) == (SHEETS, 1)
    assert "circle" in verdict(app)


def test_a_column_fits_its_widest_text_though_another_has_more_letters(app):
    app.add(Instance([Job([Operation("Saw", 1)])]))
    table = sheet(app)
    table.fit_columns(["A"] * 30, [["i" * 9] * 30, ["W" * 8] * 30])
    assert table.columnWidth(0) >= table.fontMetrics().horizontalAdvance("W" * 8) + table.PADDING
