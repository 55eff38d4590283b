"""An order with components is one thing to the planner, from the plan to the next mornings."""

from datetime import datetime

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from hga_desktop.charts.gantt.names import describe
from hga_desktop.panels.answers.shop_facts import shop_facts
from hga_desktop.panels.answers.tables import ScheduleTable
from hga_desktop.panels.find_box import FindBox
from hga_desktop.project import today
from hga_desktop.project.project import Focus
from solver import write_instance
from tests.assemblies import NAMES, PLAN, SHOP
from tests.desktop.driver import LEFT, file_named, press, type_into
from tests.desktop.editing import type_at
from tests.desktop.test_progress import cells, go_to
from tests.desktop.test_replan import add_event
from tests.samples import shared_file
from tests.solver.planning.test_components import box, boxes


@pytest.fixture
def pumps(app):
    app.show(PLAN)
    return app


@pytest.fixture
def morning(pumps, monkeypatch):
    def begin(day, hour):
        monkeypatch.setattr(today, "real_time", lambda: datetime(2027, 3, day, hour))
        pumps.keys("Ctrl+R")
        return pumps.workspace.progress.table

    return begin


def mark(table, name, step, key):
    go_to(table, name, step, "Status")
    QTest.keyClicks(table, key)


def planned(app):
    return [job.name for job in app.project.schedule.instance.jobs]


def test_an_order_is_counted_and_coloured_once(pumps):
    bars = pumps.gantt.bars
    assert pumps.workspace.summary.on_time.value.text() == "1 of 2"
    assert shop_facts(SHOP)["Orders"].startswith("2, with 6 steps")
    assert shop_facts(SHOP)["Assemblies"] == "3 components to make, for 1 order."
    assert [bars.kind_names[at] for at in bars.listed] == ["A-1", "A-2"]
    assert len({*bars.colour[:5]}) == 1 != len({*bars.colour})
    assert bars.late.tolist() == [True] * 5 + [False]
    assert bars.short_names[2] == ["A-1/Rotor/Shaft", "A-1/Shaft", "1/Shaft", "A-1", "1"]
    assert "Needs: Shaft (Mon 1 Mar 15:00)" in describe(PLAN, 2)


@pytest.mark.parametrize("by_job", [False, True])
def test_finding_a_component_explains_its_order(pumps, by_job):
    pumps.gantt.set_by_job(by_job)
    type_into(box := pumps.window.findChild(FindBox), "shaft")
    QTest.keyClick(box, Qt.Key.Key_Return)
    late = pumps.workspace.details.late_orders
    assert (pumps.project.focus.job, pumps.workspace.details.order.heading.text()) == (
        2,
        "A-1 is 3 h late",
    )
    assert (late.list.topLevelItemCount(), late.list.topLevelItem(0).childCount()) == (1, 3)
    pumps.qtbot.waitUntil(pumps.workspace.details.order.remedy.isVisible)
    assert not pumps.window.grab().isNull()


def test_a_table_folds_components_under_their_order(pumps):
    table = ScheduleTable("job", pumps.project)
    pumps.qtbot.addWidget(table)
    table.show()
    assert table.table.order.tolist() == [0, 4]
    QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(12, 8))
    table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.DescendingOrder)
    assert table.table.order.tolist() == [4, 0, 1, 2, 3]
    QTest.keyClicks(table, "-")
    assert table.table.order.tolist() == [4, 0]
    pumps.project.set_focus(Focus(job=3))
    assert table.selected() == [3]


def test_a_step_is_neither_moved_nor_pinned_ahead_of_its_component(pumps):
    pumps.project.focus_operation(1)
    pumps.window.editing.move_earlier()
    assert "job A-1 needs job A-1/Rotor" in pumps.banner
    pumps.keys("Ctrl+Shift+X")
    assert "A-1/Rotor" in pumps.banner
    assert pumps.project.schedule == PLAN
    pumps.project.focus_operation(2)
    pumps.keys("Ctrl+Shift+X")
    assert [pin.job for pin in pumps.project.shop.ledger.pins] == ["A-1/Rotor"]


def test_three_mornings_with_a_late_component(pumps, morning, tmp_path):
    app, table = pumps, morning(2, 10)
    mark(table, "A-1/Rotor", "10", "r")
    assert app.banner == "Still waiting for A-1/Rotor, and so not begun either: A-1 step 20."
    assert app.workspace.replan.events.count() == 1
    app.keys("F5")
    app.wait_for_solver()
    assert planned(app) == NAMES[:2]

    app.menu("File > Save Project", file_named(tmp_path / "p.hga"))
    ledger = app.project.shop.ledger
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "p.hga"))
    assert app.project.shop.ledger == ledger

    table = morning(3, 8)
    mark(table, "A-1", "20", "n")
    press(app.workspace.progress, "Clear Finished Orders")
    assert app.banner.startswith("Cleared away 1 order.")
    assert list(app.project.shop.ledger.orders) == NAMES[:4]
    app.keys("F5")
    app.wait_for_solver()
    assert planned(app) == ["A-1"]

    assert cells(morning(4, 8), "Order", "Status") == [["A-1", "Done"]]


def test_one_take_back_undoes_a_late_component_and_what_followed(pumps, morning):
    table = morning(2, 10)
    expected = cells(table, "Order", "Status")
    mark(table, "A-1/Rotor/Shaft", "10", "n")
    assert pumps.banner.endswith("A-1 step 20, A-1/Rotor step 10.")
    pumps.workspace.replan.events.setCurrentRow(0)
    press(pumps.workspace.replan, "Take Back")
    assert cells(table, "Order", "Status") == expected


def test_an_order_is_cancelled_and_reopened_with_its_components(pumps, morning):
    def cancel(dialog):
        assert [dialog.job.itemText(at) for at in range(dialog.job.count())] == ["A-1", "A-2"]
        dialog.job.setCurrentText("A-1")
        assert "its components" in dialog.remark.text()

    table = morning(1, 10)
    add_event(pumps, "An Order Is Cancelled", cancel)
    assert ["A-1/Rotor", "Cancelled"] in cells(table, "Order", "Status")
    assert planned(pumps) == ["A-1", "A-2"]  # the mill finishes what it is running
    mark(table, "A-1/Rotor", "10", "n")
    assert pumps.banner == "No longer cancelled: A-1."
    assert "A-1/Rotor/Shaft" in planned(pumps)


@pytest.mark.parametrize(
    ("command", "verb"), [("Quote a Date", "Accept the Order"), ("Rush Order", "Add")]
)
def test_a_new_order_brings_its_components_under_its_last_name(pumps, monkeypatch, command, verb):
    def accept(dialog):
        assert dialog.part.currentText() == "Pump"
        type_into(dialog.name, "N")
        press(dialog, verb)

    monkeypatch.setattr(today, "real_time", lambda: datetime(2027, 3, 1, 9))
    pumps.menu(f"Solve > {command}", accept)
    pumps.wait_for_solver()
    assert planned(pumps)[-4:] == ["N", "N/Rotor", "N/Rotor/Shaft", "N/Seal"]
    if command == "Quote a Date":
        assert pumps.banner.startswith("N is promised for")
        assert pumps.project.focused_names()[0] == "N"
    pumps.menu("Edit > Duplicate Shop")
    assert pumps.project.shop.ledger.order_of("N/Seal") == "N"


@pytest.mark.parametrize(("name", "makespan"), [("needs", 7), ("components", 110)])
def test_each_sample_gives_its_result(app, name, makespan):
    app.menu("File > Open", file_named(shared_file(f"samples/assemblies/{name}.xlsx")))
    assert app.solve(objective="makespan", generations=1).schedule.makespan == makespan


@pytest.fixture
def workbook(app, tmp_path):
    """Writes the shop with rows added to Orders, and opens or reloads it."""

    def write(*rows):
        write_instance(SHOP, path := tmp_path / "pumps.xlsx")
        orders = (book := openpyxl.load_workbook(path))["Orders"]
        for title in sorted({"Quantity", "Done"} - {cell.value for cell in orders[1]}):
            orders.cell(1, orders.max_column + 1, title)
        for row in rows:
            orders.append([row.get(cell.value) for cell in orders[1]])
        book.save(path)
        if app.project.shop:
            app.menu("File > Reload")
        else:
            app.menu("File > Open", file_named(path))

    return write


def to_make(app):
    return [job.name for job in app.project.shop.instance.jobs]


def test_a_reload_takes_a_component_as_done_for_good(app, workbook):
    workbook()
    workbook({"Order": "A-1/Rotor", "Done": "x"})
    assert "It has progress for A-1/Rotor, A-1/Rotor/Shaft." in app.banner
    assert to_make(app) == ["A-1", "A-1/Seal", "A-2"]
    workbook()
    assert to_make(app) == ["A-1", "A-1/Seal", "A-2"]


def test_a_component_that_its_row_calls_done_stays_so_when_its_order_is_renamed(app, workbook):
    workbook({"Order": "A-1/Rotor", "Done": "x"})
    type_at(app, 0, "Order", "Z\n", "Orders")
    assert to_make(app) == ["Z", "Z/Seal", "A-2"]


def test_a_component_for_no_pieces_is_typed_away_and_can_be_reopened(app):
    app.add(boxes(box("A")))
    type_at(app, -1, "Order", "A/Shaft\t\t0\n", "Orders")
    assert to_make(app) == ["A"]
    assert "No longer to be made: A/Shaft." in app.banner
    app.window.progressing.mark_step("A/Shaft", 0, "Not begun")
    assert to_make(app) == ["A", "A/Shaft", "A/Shaft/Pin"]
