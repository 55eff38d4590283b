from dataclasses import replace
from datetime import date, datetime

from PySide6.QtCore import Qt

from hga_desktop.widgets import clock
from hga_desktop.widgets.clock import Clock, show_day
from tests.desktop.plans import PLAN, SHOP


def test_a_date_has_its_year_once_the_plan_passes_new_year():
    shown = Clock(replace(SHOP, start=datetime(2027, 12, 31, 8)))
    assert "2027" not in shown.moment(0) + shown.due(16)
    assert "2028" in shown.moment(24)
    assert "2028" in shown.due(40)


def test_a_plan_of_another_year_says_so_in_the_window(app, monkeypatch):
    monkeypatch.setattr(clock, "this_year", lambda: 2026)
    app.show(PLAN)
    app.click(3, app.gantt.bars.row[0])
    assert "2027" in app.workspace.details.operation.values["Start"].text()
    app.workspace.lower_tabs.setCurrentWidget(load := app.workspace.load)
    app.qtbot.waitUntil(lambda: load.model().columnCount() > 0)
    assert "2027" in load.model().headerData(0, Qt.Orientation.Horizontal)


def test_the_month_comes_first_where_that_is_usual(use_locale):
    use_locale("en_US")
    texts = [show_day(date(2028, 3, 1), each) for each in ("dddd d MMMM", "ddd d MMM", "ddd d")]
    assert texts == ["Wednesday March 1 2028", "Wed Mar 1 2028", "Wed 1"]
