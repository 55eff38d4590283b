"""A window that stays open for weeks doesn't grow."""

from collections import Counter

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from tests.desktop.tour import tour


def test_a_second_day_leaves_nothing_more_behind_than_the_first(app, tmp_path):
    def left_after_a_day():
        tour(app, lambda *_: None, tmp_path / "works.xlsx")
        app.window.exporting.copy_convergence()
        app.project.reset([], None)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        parts = [each for each in app.window.findChildren(QObject) if not each.isWidgetType()]
        return Counter(type(each).__name__ for each in [*QApplication.allWidgets(), *parts])

    first = left_after_a_day()
    assert left_after_a_day() - first == {}
