"""Where the user says what time it is and what has happened."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QListWidget, QWidget

from hga_desktop.dialogs.base import Role, ask
from hga_desktop.dialogs.events import describe, event_dialogs
from hga_desktop.project.project import Project, ReplanDraft
from hga_desktop.widgets.moments import MomentBox
from hga_desktop.widgets.parts import button, column, flowing_label, label, named, row
from solver.model import Time, show_time
from solver.planning import Event


class ReplanPanel(QWidget):
    def __init__(self, project: Project, start: Callable[[], object]) -> None:
        super().__init__()
        self._project = project
        self.now = MomentBox("The time now")
        self.events = named(QListWidget(), "What has happened")
        self.events.setWordWrap(True)
        self.events.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.events.setMinimumHeight(60)
        self.verdict = flowing_label()
        self._remove = button("Remove Event", self._remove_event)
        self.start_button = button("Re-plan", start, primary=True)
        self._adders = [button("Add", partial(self.add_event, kind)) for kind in range(4)]
        now = row(label("Now", "muted"))
        now.addWidget(self.now, 1)
        self.setLayout(
            column(
                label("Re-plan", "heading"),
                flowing_label(
                    "Drag the line in the chart to the time now. Finished work stays.",
                    "muted",
                ),
                now,
                label("What has happened?", "heading"),
                *self._adders,
                self.events,
                self._remove,
                self.verdict,
                row(button("Cancel", lambda: project.set_replan(None)), self.start_button),
                margin=10,
            )
        )
        self.setFocusProxy(self.now)
        self.now.changed.connect(lambda: self._redraft(now=self.now.time))
        self.events.currentRowChanged.connect(lambda at: self._remove.setEnabled(at >= 0))
        project.view_changed.connect(self._refresh)
        # The chart has the focus as often as this panel, so the key is the whole window's.
        self._escape = QShortcut(QKeySequence.StandardKey.Cancel, self, self._leave)

    def begin(self) -> None:
        """Now is the real time if the plan covers it; without dates, a third of what is left."""
        if self._project.replan or not (run := self._project.run) or not run.schedule:
            return
        shop, end = run.instance, run.schedule.makespan
        self._project.replan = ReplanDraft(shop.now)
        if shop.start:
            now: float = shop.time_of(datetime.now())
            self.drag_now(now if now < end else shop.now)
        else:
            now = shop.now + (end - shop.now) / 3
            self.drag_now(round(now) if now - shop.now > 2 else now)

    def drag_now(self, time: float) -> None:
        if run := self._project.run:
            instance = run.instance
            now = instance.time(round(time * instance.arrays.scale))
            if instance.start:
                now = instance.time_of(instance.moment(time).replace(second=0))
            self._redraft(now=max(now, instance.now))

    def _redraft(self, now: Time | None = None, events: Sequence[Event] | None = None) -> None:
        draft, run = self._project.replan, self._project.run
        if draft is None or run is None or run.schedule is None:
            return
        now = draft.now if now is None else now
        events = draft.events if events is None else tuple(events)
        self._project.set_replan(ReplanDraft.of(run.schedule, now, events))

    def add_event(self, kind: int) -> bool:
        """`kind` is a place among the event dialogs. False if the user thought better of it."""
        draft, run = self._project.replan, self._project.run
        if draft and run and run.schedule:
            dialog = event_dialogs(run.instance)[kind]
            event = dialog(self, run.schedule, draft, self._project.focused_names()).ask()
            if event:
                self._redraft(events=[*draft.events, event])
                return True
        return False

    def _leave(self) -> None:
        """One stray key shouldn't lose the events that were entered."""
        draft = self._project.replan
        if draft and draft.events:
            answers = {"Discard": Role.DestructiveRole, "Cancel": Role.RejectRole}
            text = "They are kept until you re-plan or discard them."
            if ask(self, "Discard the events that you entered?", text, answers) == "Cancel":
                return
        self._project.set_replan(None)

    def _remove_event(self) -> None:
        if draft := self._project.replan:
            self._redraft(
                events=[e for at, e in enumerate(draft.events) if at != self.events.currentRow()]
            )

    def _refresh(self) -> None:
        draft, before = self._project.replan, self._project.before
        if draft is None or before is None:
            return
        self.now.show_time(before.instance, draft.now)
        for adder, dialog in zip(self._adders, event_dialogs(before.instance), strict=True):
            adder.setText(f"{dialog.TITLE}…")
            adder.setAccessibleName(dialog.TITLE)
        self.events.clear()
        self.events.addItems([describe(event, before.instance) for event in draft.events])
        self._remove.setEnabled(False)
        self.start_button.setEnabled(not draft.problem)
        text = draft.problem
        if draft.pushed and draft.events and before.instance.has_due_dates:
            text = (
                f"If the work merely slips, {draft.pushed.late_jobs:,} would be late "
                f"(it was {before.late_jobs:,}). Re-plan to do better."
            )
        elif draft.pushed and draft.events:
            text = (
                f"If the work merely slips, the makespan goes from "
                f"{show_time(before.makespan)} to {show_time(draft.pushed.makespan)}."
            )
        self.verdict.setText(text)
        self.verdict.setObjectName("warning" if draft.problem else "")
        self.verdict.style().polish(self.verdict)
