"""Visits every page and dialog of the window, and finds what is cut off on them."""

import os
from pathlib import Path

from PySide6.QtCore import QRect
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QLabel,
    QScrollArea,
    QTabBar,
    QToolButton,
    QWidget,
)

from hga_desktop.controllers.sources.opening import DATED_EXAMPLE
from hga_desktop.project.project import Focus
from hga_desktop.widgets.parts import ElidedLabel
from solver import RESOURCES, catalog
from tests.desktop.importing import Page
from tests.lot_plan import heat_shop

PLANNERS_DIALOGS = [
    "reloading.mend",
    "printing.to_pdf",
    "progressing.overtime",
    "editing.change_duration",
    "pinning.not_before",
    "pinning.keep_list",
    "quoting.quote",
    "solving.rush_order",
    "progressing.breakdown",
]


def tour(app, look, workbook):
    """Calls `look` with the name of each page or dialog, and the window that shows it."""

    def look_at(name, window=app.window):
        for _ in range(3):  # each round of events lays out one more level
            QApplication.processEvents()
        look(name, window)

    def look_at_dialog(command, name=""):
        def answer(dialog):
            if command == "reloading.mend":
                Page(app, dialog)
            look_at(name or command, dialog)
            dialog.reject()

        app.expect(answer)
        app.window.commands[command].trigger()
        app.settle()

    look_at("welcome")
    look_at_dialog("opening.catalog")
    look_at_dialog("instances.generate")
    app.add(catalog.instance("ft10"))
    app.solve(engine="classic", generations=2)
    app.menu("Solve > Settings")
    look_at("benchmark")
    app.workspace.details.fold.setChecked(False)
    app.menu("Solve > Lab")
    for page in range(app.workspace.lab.pages.count()):
        app.workspace.lab.pages.setCurrentIndex(page)
        look_at(f"lab {page}")
    app.workspace.show_schedule()
    for command in ("solving.experiment", "helping.guide"):
        app.window.commands[command].trigger()
        [dialog] = [w for w in QApplication.topLevelWidgets() if _is_open_dialog(w)]
        look_at(command, dialog)
        dialog.close()
    app.menu("Solve > Re-plan")
    look_at("benchmark re-plan")

    app.project.reset([], None)
    workbook.write_bytes((RESOURCES / f"examples/{DATED_EXAMPLE}.xlsx").read_bytes())
    app.window.opening.open_paths([workbook])
    look_at("overview")
    app.solve(generations=1)
    app.project.set_focus(Focus(job=int(app.project.schedule.tardiness_ticks.argmax())))
    look_at("week")
    app.workspace.show_instance()
    look_at("editor")
    app.workspace.show_schedule()
    app.project.focus_operation(len(app.project.schedule) - 1)
    for command in PLANNERS_DIALOGS:
        look_at_dialog(command)
    app.menu("Solve > Re-plan")
    app.workspace.replan._next_morning()
    look_at("progress")
    app.solve(generations=1)
    look_at("re-planned")

    app.add(heat_shop(["Ada", "Ben"]))
    plan = app.solve(generations=1).schedule
    app.project.focus_operation(int(plan.rides.argmax()))
    look_at("lots")
    look_at_dialog("editing.change_duration", "duration of a load")


def _is_open_dialog(widget):
    return isinstance(widget, QDialog) and widget.isVisible()


def cut_off(window):
    """Names each control on show that has less room than its text needs."""
    shown = [each for each in window.findChildren(QWidget) if each.isVisible()]
    return [
        f"{type(each).__name__} “{_name(each)}”"
        for each in shown
        if each.window() is window and not _is_in_a_list(each) and _is_cut_off(each)
    ]


def _name(widget):
    return widget.accessibleName() or widget.property("text") or widget.objectName()


def _is_in_a_list(widget):
    parent = widget.parentWidget()
    return parent is not None and (isinstance(parent, QAbstractItemView) or _is_in_a_list(parent))


def _is_cut_off(widget):
    if isinstance(widget, QScrollArea):
        return widget.widget().width() > widget.viewport().width()
    if isinstance(widget, QToolButton) and isinstance(widget.parentWidget(), QTabBar):
        # An arrow to the tabs that don't fit. Only the editor's may scroll, as a workbook's do.
        return not widget.window().workspace.editor.isAncestorOf(widget)
    if widget.objectName() == "primary" and widget.visibleRegion().boundingRect() != widget.rect():
        return True  # the way on has scrolled out of view
    if widget.objectName() == "qt_toolbar_ext_button":
        return True  # likewise for tools
    if isinstance(widget, QLabel) and widget.wordWrap():
        return bool(widget.text()) and widget.heightForWidth(widget.width()) > widget.height()
    if isinstance(widget, QAbstractSpinBox):
        field = widget.lineEdit()
        return field.fontMetrics().horizontalAdvance(field.text()) > field.width()
    if isinstance(widget, QLabel | QAbstractButton | QComboBox) and type(widget) is not ElidedLabel:
        needed = QRect(widget.pos(), widget.minimumSizeHint().boundedTo(widget.sizeHint()))
        return not (widget.geometry() & widget.parentWidget().rect()).contains(needed)
    return False


def keep_picture(window, name):
    if folder := os.environ.get("HGA_PICTURES"):
        window.grab().save(str(Path(folder, f"{name}.png")))
