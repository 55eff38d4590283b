"""Plans with lots, loads, holds and stock in the real window."""

from datetime import datetime, time

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabWidget

from hga_desktop.charts.gantt import view
from hga_desktop.charts.gantt.names import job_forms
from hga_desktop.charts.gantt.tips import tip_at
from hga_desktop.panels.answers.comparison import Comparison
from hga_desktop.panels.answers.shop_facts import shop_facts
from hga_desktop.project.project import Focus
from hga_desktop.widgets.theme import BAR_COLOURS
from solver import Instance, Job, Machine, Operation, Schedule, Shift
from tests.desktop.driver import LEFT, right_click, type_into
from tests.lot_plan import heat_shop
from tests.samples import shared_file


@pytest.fixture
def oven(app):
    jobs = [
        Job([Operation("Saw", 1), Operation("Oven", 10)], name=name, quantity=pieces)
        for name, pieces in zip("ABCD", (4, 4, 2, 6), strict=True)
    ]
    shop = Instance(jobs, machines=[Machine("Saw"), Machine("Oven", holds=10)])
    app.show(Schedule.from_starts(shop, [*enumerate((2, 2, 12, 12))]))
    app.workspace.show_schedule()
    return app


def near_its_start(app, operation):
    box = app.gantt.bars.box(app.gantt.view, operation)
    return QPointF(box.left() + 5, box.center().y())


@pytest.mark.parametrize("most_shapes", [1500, 0])
@pytest.mark.parametrize("by_job", [False, True])
def test_every_step_can_be_seen_and_pointed_at(app, monkeypatch, most_shapes, by_job):
    monkeypatch.setattr(view, "MOST_SHAPES", most_shapes)
    app.add(heat_shop())
    plan = app.solve(generations=1).schedule
    app.workspace.show_schedule()
    app.gantt.set_by_job(by_job)
    app.qtbot.waitUntil(lambda: not app.gantt.verticalScrollBar().maximum())  # all rows show
    picture, bars = app.gantt.viewport().grab().toImage(), app.gantt.bars
    assert plan.rides.any() and (plan.arrival_ticks[1:] < plan.end_ticks[:-1]).any()
    for step in range(len(plan)):
        box = bars.box(app.gantt.view, step)
        point = QPointF(box.left() + 3, box.top() + 0.75 * box.height())
        assert bars.at(app.gantt.view, point) == step
        wanted = QColor(BAR_COLOURS[bars.colour[step]])
        assert wanted in [
            picture.pixelColor(round(point.x()) + x, int(point.y())) for x in range(3)
        ]
    if not by_job:
        assert len({bars.colour[at] for at, row in enumerate(plan) if "WO-1" in row.job}) == 1


def test_a_load_says_what_goes_in_and_each_order_in_it_can_be_selected(oven):
    bars = oven.gantt.bars
    assert bars.forms(1)[0] == "A, B · 80 %"
    for step, name in ((1, "A"), (3, "B")):
        point = near_its_start(oven, step)
        assert "Load: 8 of 10 (80 %): 4 of A, 4 of B" in tip_at(bars, oven.gantt.view, point)
        QTest.mouseClick(oven.gantt.viewport(), LEFT, pos=point.toPoint())
        assert oven.project.focused_names() == (name, "Oven")


def test_dragging_moves_a_load_and_its_menu_moves_one_step(oven):
    oven.drag(oven.point(15, 1), oven.point(3, 1))
    assert oven.starts[1::2] == [14, 14, 4, 4]
    oven.project.focus_operation(5)
    oven.menu("Edit > Change Its Load > Put into a Later Load")
    assert oven.starts[1::2] == [14, 14, 14, 4]
    right_click(oven, 19, 1)["Take Out of Its Load"].trigger()
    assert oven.starts[1::2] == [14, 24, 14, 4]


def test_an_order_is_counted_once_and_one_on_hold_is_named(app):
    app.add(heat_shop(["Ada", "Ben"]))
    plan = app.solve(generations=2).schedule
    late = app.workspace.details.late_orders
    assert app.workspace.summary.on_time.value.text() == f"{6 - plan.late_jobs} of 6"
    assert app.workspace.summary.size_line.text().startswith("6 orders · 4 machines")
    assert late.unplanned.isVisible() and late.unplanned.text() == "WO-6 · On hold: no drawing"
    names = [late.list.topLevelItem(at).text(0) for at in range(late.list.topLevelItemCount())]
    assert names.count("WO-2") == 1 and "WO-2 #2" not in names
    app.project.set_focus(Focus(job=2))
    assert (
        app.workspace.details.order.heading.text().startswith("WO-2 #2 is")
        and "late" in app.workspace.details.order.heading.text()
    )
    app.menu("View > Rows by Person")
    for step in np.flatnonzero(plan.rides).tolist():
        assert "runs Oven" in tip_at(app.gantt.bars, app.gantt.view, near_its_start(app, step))
    app.menu("Edit > Find")
    type_into(box := app.window.focusWidget(), "wo-6")
    QTest.keyClick(box, Qt.Key.Key_Return)
    assert app.workspace.details.order.heading.text() == "WO-6 is on hold"


@pytest.mark.parametrize(
    ("name", "makespan", "total", "news"),
    [
        ("passing-on", 705, None, ""),
        ("both-running", 540, 900, ""),
        ("two-lots", 330, None, ""),
        ("deliveries", None, 180, ""),
        ("oven", 12, None, ""),
        ("unbroken", 78, None, ""),
        ("scrap", None, 22, "is 3 short"),
        ("rework", None, 270, ""),
        ("on-hold", None, 70, "A-1 · On hold"),
        ("bars-on-order", 65, None, ""),
        ("no-bars-left", 1, None, "Bar"),
        ("shafts-in-stock", None, 40, ""),
    ],
)
def test_a_sample_gives_the_result_that_was_worked_out_by_hand(app, name, makespan, total, news):
    app.window.opening.open_paths([shared_file(f"samples/lots/{name}.xlsx")])
    plan = app.solve(generations=3, **{"objective": "makespan"} if makespan else {}).schedule
    assert makespan in (None, plan.makespan) and total in (None, plan.instance.total_duration)
    assert plan.late_jobs == 0 or name != "deliveries"
    told = app.workspace.details.late_orders.unplanned
    assert news in told.text() and told.isVisible() == bool(news)
    assert app.gantt.bars.schedule is plan and not app.window.grab().isNull()


def test_the_next_morning_shows_finished_loads_and_an_order_by_its_own_name(app):
    app.add(heat_shop())
    app.solve(engine="edd")
    app.menu("Solve > Re-plan")
    app.workspace.replan._next_morning()
    plan = app.solve(generations=1).schedule
    app.workspace.show_schedule()
    bars = app.gantt.bars
    app.gantt.fit()
    done = [bar for bar in bars.past if bar.lanes > 1]
    assert done and {bar.work.machine for bar in done} == {"Oven"}
    place = app.gantt.view
    for bar in done:
        assert (
            bars.past_at(place, bar.box(place, bar.work.start, bar.work.end).center()) == bar.work
        )
    assert {*map(bars.listed_name, bars.listed)} == {job.order for job in plan.instance.jobs}


def test_compare_and_the_overview_list_an_order_once_with_its_last_lot(app):
    app.add(heat_shop())
    app.solve(engine="edd")
    app.menu("Solve > Re-plan")
    plan = app.solve(generations=1).schedule
    [comparison] = app.window.findChildren(Comparison)
    app.workspace.show_schedule()
    [tabs] = [e for e in app.window.findChildren(QTabWidget) if e.indexOf(comparison) >= 0]
    tabs.setCurrentWidget(comparison)
    table = comparison.table.table
    names, _, done, *_ = (each.values for each in table.columns)
    assert sorted(names[row] for row in table.order) == [f"WO-{n}" for n in (1, 2, 3, 4, 5, 7)]
    for order in ("WO-1", "WO-2"):
        assert done[names.index(order)] == max(e.end for e in plan if e.job.startswith(order))
    facts = shop_facts(plan.instance)
    assert facts["Orders"].startswith("6, ") and "Assemblies" not in facts
    assert facts["On hold"] == "WO-6: no drawing"


def test_a_lots_label_keeps_the_whole_number_of_its_order():
    shop = Instance([Job([Operation("Saw", 1)])])
    names = ["W-101", "W-101/2", "W-102", "X-2411/2", "X-2412"]
    forms = job_forms(names, shop, {"W-101/2": "W-101", "X-2411/2": "X-2411"})
    assert forms[1] == ["W-101/2", "W101/2", "101/2", "W-101", "W101", "101"]
    assert forms[3] == ["X-2411/2", "X2411/2", "2411/2", "X-2411", "X2411", "2411", "11"]


def test_folding_leaves_room_for_an_evenings_bake(app):
    days = [Machine(f"Saw {n}", shifts=[Shift(range(5), time(7), time(15))]) for n in range(4)]
    jobs = [Job([Operation("Saw 0", 8), Operation("Oven", 4), Operation("Saw 1", 12)])]
    machines = [*days, Machine("Oven", shifts=[Shift(range(5), time(7), time(19))])]
    app.add(Instance(jobs, machines=machines, start=datetime(2027, 3, 1), unit="hours"))
    app.solve(engine="spt")
    app.workspace.show_schedule()
    bake, night = np.diff(app.gantt.bars.fold.place(np.array([15.0, 19, 31])))
    [idle] = np.diff(app.gantt.bars.fold.place(np.array([39.0, 43])))
    assert bake == pytest.approx(3) and night < 1 and idle < 1
