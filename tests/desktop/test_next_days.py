"""What a planner sees first: the next days in the chart, the orders, and today's plan."""

from datetime import datetime, timedelta

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from hga_desktop.charts.picture_files import write_picture
from hga_desktop.project.project import Focus
from solver import Instance, Job, Machine, Operation, catalog, solve
from tests.desktop.driver import LEFT
from tests.desktop.plans import DAYS

MONDAY = datetime(2027, 3, 1, 8)
ROUTE = [Operation("Saw", 2), Operation("", wait=72), Operation("Mill", 2)]
MONTH = Instance(
    [Job(ROUTE, name=f"WO-{2400 + at}", due=200 + 10 * at) for at in range(60)],
    machines=[Machine(name, shifts=DAYS) for name in ("Saw", "Mill")],
    name="March",
    start=MONDAY,
    unit="hours",
)
PLAN = solve(MONTH, engine="edd").schedule


@pytest.fixture
def month(app):
    app.show(PLAN)
    return app


def in_view(app):
    view, shop = app.gantt.view, app.project.schedule.instance
    return shop.moment(view.first_time), shop.moment(view.last_time)


def replan(app, set_time, **later):
    set_time(MONDAY + timedelta(**later))
    app.menu("Solve > Re-plan")
    app.solve(generations=0)


def test_a_dated_shop_opens_on_whole_days_with_room_for_names(month):
    (first, last), view = in_view(month), month.gantt.view
    assert (first, last.hour, last.minute) == (MONDAY, 0, 0)
    assert 2 <= (last.date() - first.date()).days <= 7
    assert view.x(2) - view.x(0) >= month.gantt.fontMetrics().horizontalAdvance("2400")
    month.keys("Ctrl+0")
    assert month.gantt.view.last_time >= PLAN.makespan
    month.keys("Ctrl+9")
    assert in_view(month) == (first, last)


def test_a_student_keeps_the_whole_schedule_and_the_plot(month):
    assert month.workspace.tables["job"].isVisible()
    month.add(catalog.instance("ft10"))
    assert month.solve(engine="spt").schedule.makespan <= month.gantt.view.last_time
    assert month.workspace.convergence.isVisible()


def test_an_export_is_whole(month, tmp_path):
    write_picture(month.window.exporting.gantt_picture(), tmp_path / "chart.svg")
    assert ">Done " in (text := (tmp_path / "chart.svg").read_text("utf-8"))
    assert text.count(">Outside<") == 1


def test_a_zoom_keeps_its_dates_through_a_replan_until_the_next_morning(month, set_time):
    month.gantt.zoom_in()
    zoomed = in_view(month)
    replan(month, set_time, hours=3)
    assert abs(in_view(month)[0] - zoomed[0]) < timedelta(minutes=1)
    replan(month, set_time, days=3)
    first, last = in_view(month)
    assert first == datetime(2027, 3, 4)
    assert last - first > zoomed[1] - zoomed[0]


def test_the_whole_plan_stays_in_view_on_the_next_morning(month, set_time):
    month.keys("Ctrl+0")
    replan(month, set_time, days=1)
    assert month.gantt.view.last_time >= month.project.schedule.makespan


def test_an_order_beyond_the_view_is_brought_in_for_as_long_as_it_is_selected(month):
    days, own = in_view(month), [row for row in PLAN if row.job == "WO-2459"]
    month.project.set_focus(Focus(job=59))
    first, last = in_view(month)
    assert days[1] < first < own[0].starts_at < own[-1].ends_at < last
    month.project.set_focus(Focus())
    assert in_view(month) == days


def test_a_selection_leaves_the_user_s_zoom_as_it_is(month):
    month.gantt.zoom(8)
    scale = month.gantt.view.pixels_per_time
    month.project.set_focus(Focus(job=59))
    month.project.set_focus(Focus())
    assert month.gantt.view.pixels_per_time == pytest.approx(scale)
    assert in_view(month)[0] > MONDAY + timedelta(14)


def test_outside_work_has_thin_rows_that_can_be_clicked(month):
    bars, view = month.gantt.bars, month.gantt.view
    saw, outside = (bars.box(view, operation) for operation in (0, 4))
    assert outside.height() < saw.height()
    assert bars.at(view, QPointF(outside.left() + 5, outside.center().y())) == 4
    assert not month.gantt.verticalScrollBar().maximum()


def test_earlier_plans_are_folded_under_their_days(month, set_time):
    for later in ({"hours": 3}, {"days": 1}, {"days": 2}):
        replan(month, set_time, **later)
    tree = month.workspace.instances

    def rows():
        top = tree.topLevelItem(0)
        return [top.child(at) for at in range(top.childCount())]

    def click(item):
        QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())

    assert [each.text(0).split("\n")[0] for each in rows()] == [
        "Re-plan 3",
        "Tue 2 Mar",
        "Mon 1 Mar",
    ]
    assert not any(each.isExpanded() for each in rows())
    click(rows()[2])
    click(rows()[2].child(0))
    assert month.banner == "Re-plan 1 is an earlier plan, from Mon 1 Mar 11:00."
    month.menu("Edit > Remove Run")
    assert [each.isExpanded() for each in rows()] == [False, False, True]
