from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.project.typed.routing_rows import parse
from solver import Alternative, Instance, Job, Machine, Operation, Schedule, solve
from tests.desktop.driver import LEFT, file_named

ROUTINGS = "job,machine,duration\n1,Saw,2\n1,Pack,1\n2,Saw,1\n2,Mill 10,3\n2,Mill 2,3\n2,Pack,1\n"
FLOW = ["Saw", "Mill 2", "Mill 10", "Pack"]


def rows_of(instance):
    return Bars(solve(instance, engine="spt").schedule).row_names


def through(*machines):
    return Instance([Job([Operation(machine, 1) for machine in machines])])


def test_a_csv_follows_the_flow_of_work_in_the_chart_and_the_table(app, tmp_path):
    (path := tmp_path / "shop.csv").write_text(ROUTINGS, "utf-8")
    app.menu("File > Open", file_named(path))
    app.solve(engine="spt")
    assert app.gantt.bars.row_names == FLOW
    table = app.workspace.tables["machine"]
    app.workspace.lower_tabs.setCurrentWidget(table)
    assert table.table.columns[0].values == FLOW
    QTest.mouseClick(app.gantt.viewport(), LEFT, pos=QPoint(10, app.point(0, 0).y()))
    assert (app.project.focused_names(), table.selected()) == (("", "Saw"), [0])
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.table.index(3, 0)).center())
    assert app.project.focused_names() == ("", "Pack")


def test_a_typed_shop_follows_the_flow_of_work(app):
    app.menu("File > New Shop")
    rows = tuple((*line.split(","), *[""] * 4) for line in ROUTINGS.splitlines()[1:])
    assert rows_of(parse(rows, app.project.shop.instance).instance) == FLOW


@pytest.mark.parametrize("names", [("M1", "M2", "M10"), ("A", "B"), ("10 Saw", "20 Mill")])
def test_numbered_machines_keep_their_order(names):
    assert rows_of(through(*reversed(names))) == list(names)


def test_a_list_of_machines_is_followed():
    listed = ["Pack", "Saw", "Mill"]
    shop = replace(through("Saw", "Mill", "Pack"), machines=[Machine(name) for name in listed])
    assert rows_of(shop) == listed


def test_moves_between_machines_go_by_the_rows_on_show(app):
    cut = Operation("Saw", 2, alternatives=[Alternative("Laser", 3)])
    shop = Instance([Job([cut, Operation("Laser", 1), Operation("Bench", 1)])])
    app.show(Schedule(shop, [0, 2, 3], [2, 1, 0]))
    assert app.gantt.bars.row_names == ["Saw", "Laser", "Bench"]
    app.drag(app.point(1, 0), app.point(1, 1))
    assert app.project.focused_names() == ("1", "Laser")
    app.keys("Alt+Up")
    assert app.project.focused_names() == ("1", "Saw")
