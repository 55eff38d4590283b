from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit

from hga_desktop.menus import EXPORT
from hga_desktop.project.project import Focus
from hga_desktop.widgets import theme
from solver import catalog
from tests.desktop.driver import type_into
from tests.desktop.plans import SHOP

FT06 = catalog.instance("ft06")


def test_an_unticked_box_in_a_list_shows_in_the_dark(app):
    app.menu("View > Theme > Dark")
    app.menu("Solve > Experiment")
    tree = app.window.solving.experimenting.dialog.setup.tree
    box, image = tree.visualItemRect(tree.topLevelItem(2)), tree.viewport().grab().toImage()
    across = [image.pixelColor(box.left() + x, box.center().y()) for x in range(16)]
    assert QColor(theme.DARK.muted) in across


def test_no_setting_is_clipped(app):
    app.add(
        replace(
            FT06, jobs=[replace(job, due=50) for job in FT06.jobs], start=SHOP.start, unit="hours"
        )
    )
    app.window.settings.engine.setCurrentText("Classic HGA")
    app.menu("Solve > Settings")
    QApplication.processEvents()
    panel = app.workspace.details.parentWidget()
    for box in app.window.settings.findChildren(QAbstractSpinBox):
        text = box.fontMetrics().horizontalAdvance(box.text())
        assert text < box.findChild(QLineEdit).width(), box.accessibleName()
        assert box.mapTo(panel, box.rect().topRight()).x() < panel.width()


@pytest.mark.parametrize("typed", ["m3", "m3\r"])
def test_escape_clears_find(app, typed):
    app.add(FT06)
    app.solve(engine="spt")
    app.keys("Ctrl+F")
    type_into(box := app.workspace.find_box, typed)
    QTest.keyClick(QApplication.activePopupWidget() or box, Qt.Key.Key_Escape)
    assert (box.text(), app.project.focus, QApplication.activePopupWidget()) == ("", Focus(), None)


def test_the_focus_stays_with_solve_and_stop(app):
    app.add(FT06)
    bar = app.window.tool_bar
    for control in (
        bar.solve_button,
        bar.widgetForAction(app.window.commands["solving.continue_run"]),
    ):
        control.setFocus()
        QTest.keyClick(control, Qt.Key.Key_Space)
        assert app.project.running
        app.wait_for_solver()
        assert app.window.focusWidget() is bar.solve_button


def test_the_export_menu_names_its_formats(app):
    texts = [action.text() for action in app.window.commands.menus[EXPORT].actions()]
    assert all("CSV" in text or "PDF" in text for text in filter(None, texts))


def test_a_menu_has_an_edge_and_a_highlight_in_the_dark(app):
    app.menu("View > Theme > Dark")
    menu = app.window.commands.menus[EXPORT]
    menu.popup(app.window.pos())
    menu.setActiveAction(template := menu.actions()[-1])
    image, y = menu.grab().toImage(), menu.actionGeometry(template).center().y()
    menu.close()
    assert [image.pixelColor(x, y).name() for x in (0, 6)] == [theme.DARK.line, theme.DARK.accent]
