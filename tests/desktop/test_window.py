import re
import sys
from collections import Counter

import pytest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTabBar,
    QTextBrowser,
    QWidget,
)

from hga_desktop.controllers import failures
from hga_desktop.widgets import theme
from solver import Settings, catalog
from tests.desktop.driver import message_saying

CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit)
PARTS_OF_CONTROLS = (QAbstractItemView, QAbstractSpinBox, QComboBox, QTabBar)


def test_every_command_has_its_own_keys(app):
    commands = app.window.commands
    shortcuts = Counter(
        key.toString() for action in commands.by_command.values() for key in action.shortcuts()
    )
    assert shortcuts.most_common(1)[0][1] == 1
    for menu in commands.menus.values():
        letters = [
            re.search("&(.)", action.text())[1].lower()
            for action in menu.actions()
            if action.text()
        ]
        assert len(set(letters)) == len(letters), menu.title()


def test_controls_have_accessible_names(app):
    def is_part(widget):
        parent = widget.parentWidget()
        return parent is not None and (isinstance(parent, PARTS_OF_CONTROLS) or is_part(parent))

    app.menu("Solve > Experiment")
    windows = app.window, app.window.solving.experimenting.dialog
    widgets = [widget for window in windows for widget in window.findChildren(QWidget)]
    controls = [
        w
        for w in widgets
        if isinstance(w, CONTROLS) and not isinstance(w, QHeaderView) and not is_part(w)
    ]
    own = [w for w in controls if not w.objectName().startswith("qt_")]
    assert len(own) > 50
    assert [
        w for w in own if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()))
    ] == []


def test_the_window_fits_1280_by_720(app):
    app.add(catalog.instance("ta71"))
    app.solve(engine="spt")
    app.menu("Solve > Re-plan")
    size = app.window.minimumSizeHint()
    assert size.width() <= 1280
    assert size.height() <= 720


def test_layout_settings_and_theme_are_remembered(app):
    app.add(catalog.instance("ft06"))
    settings = Settings(engine="classic", generations=7, threads=1, seed=4)
    app.window.settings.show_settings(settings)
    app.workspace.middle.setSizes([500, 0])
    app.menu("View > Theme > Dark")
    app.menu("View > Rows by Job")
    app.window.close()

    app.open_window()
    app.add(catalog.instance("ft06"))
    assert app.window.settings.settings() == settings
    assert (theme.current(), app.gantt.by_job, app.workspace.middle.sizes()[1]) == (
        theme.DARK,
        True,
        0,
    )


@pytest.mark.parametrize(
    ("item", "words"), [("Guide", "makespan"), ("Keyboard Shortcuts", "F5"), ("About", "Cai")]
)
def test_help(app, item, words):
    app.menu(f"Help > {item}")
    assert words in app.window.findChild(QTextBrowser).toPlainText()


def test_an_unexpected_error_is_logged_and_shown_and_the_work_survives(
    app, monkeypatch, private_home
):
    app.add(catalog.instance("ft06"))
    run = app.solve(engine="spt")
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(failures.log, "handlers", [])
    failures.FailureReporter(
        app.window, lambda: app.window.saving.recovery.write().result()
    ).install()
    monkeypatch.setattr(app.window.instances, "duplicate", lambda: 1 / 0)
    app.menu("Edit > Duplicate", message_saying("your work is still here"))
    assert "ZeroDivisionError" in failures.log_file().read_text("utf-8")
    assert app.project.run is run
    assert list((private_home / "recovery").glob("*.hga"))
    failures.log.handlers[0].close()
