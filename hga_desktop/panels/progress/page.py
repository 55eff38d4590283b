"""The Progress page: what the last plan had running or finished by now, to be corrected."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from hga_desktop.actions import Actions
from hga_desktop.panels.progress.table import StepTable
from hga_desktop.project.progress.mornings import report_of
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import boxed, button, column, flowing_label, named, row
from solver.model import counted
from solver.planning import Step, all_steps, steps_to_tell
from solver.reading import listed

HINT = (
    "Under Status, press D for done, R for running or N for not begun, or type an order's number "
    "to find it. Time left takes 90 min or +2 h, and Back on a day such as Thu."
)
_BUTTONS = ("go_by_latest_plan", "all_as_planned", "clear_finished")
_OF_AN_ORDER = ("split", "rework", "make_again", "accept_short", "hold", "release")


class ProgressPage(QWidget):
    def __init__(self, project: Project, actions: Actions) -> None:
        super().__init__()
        self._project = project
        self.table = StepTable(project, [actions[f"amending.{name}"] for name in _OF_AN_ORDER])
        self.headline = flowing_label()
        self.headline.setMargin(6)
        self.every_step = named(QCheckBox("Show all steps"), "Show all steps")
        self.every_step.toggled.connect(self.refresh)
        tools = row(
            self.every_step, None, *(_button(actions[f"progressing.{name}"]) for name in _BUTTONS)
        )
        tools.setSpacing(6)
        self.short = flowing_label("", "warning")
        self.short.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        remedies = row(*(_button(actions[f"amending.{name}"]) for name in _OF_AN_ORDER[2:4]))
        remedies.insertWidget(0, self.short, 1)
        remedies.setSpacing(6)
        self._shortfalls = boxed(remedies)
        footer = column(self._shortfalls, flowing_label(HINT, "muted"), tools, margin=6)
        footer.setSpacing(6)
        layout = column(self.headline, footer)
        layout.insertWidget(1, self.table, 1)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setFocusProxy(self.table)
        project.view_changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.table.finish_typing()

    def refresh(self) -> None:
        shop = self._project.shop
        if shop is None:
            self.table.show_steps(None, [])
        elif self.isVisible():
            ledger, report = shop.ledger, report_of(self._project)
            steps = (all_steps if self.every_step.isChecked() else steps_to_tell)(ledger, report)
            self.table.show_steps(ledger, steps)
            short = [f"{name} is {n:,g} short" for name, n in ledger.shortfalls.items()]
            self.short.setText(f"{listed(short, 4)}.")
            self._shortfalls.setVisible(bool(short))
            now = Clock(ledger.asked).moment(ledger.asked.time_of(ledger.now))
            is_filled = report is not None and ledger.is_later_than(report.ledger)
            is_issued = bool(shop.morning and shop.morning.unissued)
            self.headline.setText(_headline(now, steps, is_filled, is_issued))


def _button(action: QAction) -> QWidget:
    """Make a button that is enabled and shown whenever its command is."""
    widget = button(action.iconText(), action.trigger)
    widget.setEnabled(action.isEnabled())
    action.enabledChanged.connect(widget.setEnabled)
    if not action.isVisible():  # to show it before it has a parent would open a window
        widget.hide()
    action.visibleChanged.connect(partial(_show_with, action, widget))
    return widget


def _show_with(action: QAction, widget: QWidget) -> None:
    widget.setVisible(action.isVisible())


def _headline(now: str, steps: list[Step], is_filled: bool, is_issued: bool) -> str:
    if not is_filled:
        return (
            f"How things stand at {now}. Set a later Now to fill in what the plan has done by then."
        )
    done = sum(step.expected.done for step in steps)
    running = sum(step.expected.is_running for step in steps)
    source = "The latest plan was not issued. By {} the lists on the floor have"
    return (
        (source if is_issued else "By {} the last plan has").format(now)
        + f" {counted(done, 'step')} done and {running:,} running. "
        "Correct what went otherwise, then re-plan."
    )
