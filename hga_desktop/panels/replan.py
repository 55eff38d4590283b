"""Where the user says what time it is, and sees what has been told since the last plan."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QListWidget, QSizePolicy, QWidget

from hga_desktop.actions import Actions
from hga_desktop.dialogs.base import Role, ask
from hga_desktop.dialogs.events import EventKind, event_dialogs
from hga_desktop.project.progress import mornings
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import boxed, button, column, flowing_label, label, named, row
from hga_desktop.widgets.sizes import TallArea
from hga_desktop.widgets.words import worded
from solver import InputError, Schedule
from solver.ledger import Ledger, Moment
from solver.model import counted, show_time
from solver.planning import Happening, departures, happenings


class ReplanPanel(QWidget):
    def __init__(
        self, project: Project, actions: Actions, selected: Callable[[], tuple[str, str, str]]
    ) -> None:
        super().__init__()
        self._project, self._selected = project, selected
        self._happenings: list[Happening] = []
        self.now = MomentBox("The time now")
        self._refusal = flowing_label("", "warning")
        self._next = button("Next Morning", self._next_morning)
        self._hint = flowing_label("Drag the line in the chart to the time now.", "muted")
        self.events = named(QListWidget(), "What has happened")
        self.events.setWordWrap(True)
        self.events.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.events.setMinimumHeight(50)
        self.events.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.verdict = flowing_label()
        self._remove = button("Take Back", self._take_back)
        self._cancel = button("Cancel", self._leave)
        self.start_button = button("Re-plan", actions["solving.solve"].trigger, primary=True)
        self.start_button.setToolTip(actions["solving.solve"].toolTip().replace("Solve", "Re-plan"))
        self._adders = {kind: button("Add", partial(self.add_event, kind)) for kind in EventKind}
        layout = column(
            label("Now", "heading"),
            self._hint,
            self.now,
            self._refusal,
            self._next,
            label("What has happened?", "heading"),
            *self._adders.values(),
            self.events,
            self._remove,
            self.verdict,
            margin=10,
        )
        layout.setStretchFactor(self.events, 1)
        # On a low screen the rest scrolls, and the way on stays in view.
        ways_on = row(self._cancel, self.start_button)
        ways_on.setContentsMargins(10, 0, 10, 10)
        whole = column(TallArea(boxed(layout), "Re-plan"), ways_on)
        whole.setSpacing(0)
        ways_on.setSpacing(6)
        self.setLayout(whole)
        self.setFocusProxy(self.now)
        self.now.changed.connect(self._take_now)
        self.events.currentRowChanged.connect(lambda at: self._remove.setEnabled(at >= 0))
        project.view_changed.connect(self._refresh)
        # The chart has the focus as often as this panel, so the key is the whole window's.
        self._escape = QShortcut(QKeySequence.StandardKey.Cancel, self, self._leave)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def set_now(self, now: Moment) -> None:
        try:
            mornings.set_now(self._project, now)
        except InputError as error:
            self._project.notice(str(error))
            self._refresh()

    def finish_typing(self) -> bool:
        """Take a time that is being typed. Return False while one stands refused."""
        self.now.finish_typing()
        return not self._refusal.isVisible()

    def drag_now(self, time: float) -> None:
        """`time` is one of the chart on show."""
        if schedule := self._project.schedule:
            shop = schedule.instance
            if shop.start:
                moment = shop.moment(time)
                self.set_now(moment.replace(minute=moment.minute // 15 * 15, second=0))
            else:
                self.set_now(shop.time(round(time * shop.arrays.scale)))

    def add_event(self, kind: EventKind) -> bool:
        """False if the user thought better of it."""
        project = self._project
        if project.shop is None or kind not in event_dialogs(project.shop.ledger.asked):
            return False
        ledger = project.shop.ledger
        dialog = event_dialogs(ledger.asked)[kind](self, ledger, project.plan, self._selected())
        if told := dialog.ask():
            self._tell(worded(ledger.asked, dialog.TITLE), lambda: told)
        return told is not None

    def _take_now(self) -> None:
        self._refusal.hide()
        try:
            self.set_now(self.now.moment)
        except InputError as error:
            self._refusal.setText(str(error))
            self._refusal.show()

    def _tell(self, text: str, ledger: Callable[[], Ledger]) -> None:
        try:
            mornings.tell(self._project, text, ledger())
        except InputError as error:
            self._project.notice(str(error))

    def _next_morning(self) -> None:
        if shop := self._project.shop:
            self.set_now(mornings.next_morning(shop.ledger))

    def _leave(self) -> None:
        """One stray key shouldn't lose what was entered."""
        if self._project.open_morning is None:
            return
        if self._happenings:
            answers = {"Discard": Role.DestructiveRole, "Cancel": Role.RejectRole}
            text = "If you change your mind, Edit ▸ Redo brings it back."
            if (
                ask(self, "Discard what you entered since the last plan?", text, answers)
                == "Cancel"
            ):
                return
        if not mornings.take_back_morning(self._project):
            self._project.notice(
                "Not all was discarded: what stood at the last reload or opening is kept. "
                "To take a reload back, repeat Edit ▸ Undo until you have undone it."
            )

    def _take_back(self) -> None:
        if (at := self.events.currentRow()) >= 0:
            self._tell("Take Back", self._happenings[at].undone)

    def _refresh(self) -> None:
        project, shop = self._project, self._project.shop
        if shop is None or not self.isVisible():
            self._happenings = []
            return
        ledger, asked = shop.ledger, shop.ledger.asked
        self.now.show_time(
            asked, asked.time_of(ledger.now), asked.time_of(mornings.earliest_now(project))
        )
        self._refusal.hide()
        self._next.setVisible(asked.start is not None)
        self._hint.setVisible(asked.start is None)
        dialogs = event_dialogs(asked)
        for kind, adder in self._adders.items():
            adder.setVisible(kind in dialogs)
            if kind in dialogs:
                adder.setAccessibleName(worded(asked, dialogs[kind].TITLE))
                adder.setText(f"{adder.accessibleName()}…")
        self._happenings = happenings(ledger, mornings.report_of(project), Clock(asked).moment)
        self.events.clear()
        self.events.addItems([each.text for each in self._happenings])
        self._remove.setEnabled(False)
        self._cancel.setEnabled(project.open_morning is not None)
        self.start_button.setEnabled(not (shop.data.problem or project.running))
        before, slipped = project.before, project.plan
        is_news = project.open_morning and self._happenings
        self.verdict.setText(
            shop.data.problem
            or (_verdict(before, slipped) if is_news and before and slipped else "")
        )


def _verdict(before: Schedule, slipped: Schedule) -> str:
    if slipped.instance.has_due_dates:
        noun = worded(slipped.instance, "job")
        late = counted(slipped.late_jobs, noun) if slipped.late_jobs else f"no {noun}"
        was = f" (it was {before.late_jobs:,})" * (before.late_jobs != slipped.late_jobs)
        outcome = f"If the work merely slips, {late} would be late{was}."
        return " ".join([outcome, *departures(before, slipped)])
    if slipped.instance.start:
        done = Clock(slipped.instance).moment(slipped.makespan)
        return f"If the work merely slips, it is done {done}."
    return (
        f"If the work merely slips, the makespan goes from "
        f"{show_time(before.makespan)} to {show_time(slipped.makespan)}."
    )
