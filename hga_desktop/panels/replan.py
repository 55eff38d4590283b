"""Where the user says what time it is and what has happened."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from hga_desktop.dialogs.events import EVENT_DIALOGS, EventDialog, describe
from hga_desktop.project.project import Project, ReplanDraft
from hga_desktop.widgets.parts import TimeBox, button, column, flowing_label, label, named, row
from solver import InputError
from solver.model import Time, show_time
from solver.planning import Event, push


class ReplanPanel(QWidget):
    def __init__(self, project: Project, start: Callable[[], object]) -> None:
        super().__init__()
        self._project = project
        self.now = TimeBox("The time now")
        self.now.setKeyboardTracking(False)
        self.events = named(QListWidget(), "What has happened")
        self.events.setWordWrap(True)
        self.events.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.events.setMinimumHeight(60)
        self.verdict = flowing_label()
        self._remove = button("Remove Event", self._remove_event)
        self.start_button = button("Re-plan", start, primary=True)
        adders = [
            button(f"{dialog.TITLE}…", lambda dialog=dialog: self._add_event(dialog))  # type: ignore[misc]
            for dialog in EVENT_DIALOGS
        ]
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
                *adders,
                self.events,
                self._remove,
                self.verdict,
                row(button("Cancel", lambda: project.set_replan(None)), self.start_button),
                margin=10,
            )
        )
        self.setFocusProxy(self.now)
        self.now.valueChanged.connect(lambda _: self._redraft(now=self.now.time))
        self.events.currentRowChanged.connect(lambda at: self._remove.setEnabled(at >= 0))
        project.view_changed.connect(self._refresh)

    def begin(self) -> None:
        """Starts with now a third of the way through what is left."""
        if (run := self._project.run) and run.schedule:
            past = run.instance.now
            self._project.replan = ReplanDraft(past)
            now = past + (run.schedule.makespan - past) / 3
            self.drag_now(round(now) if now - past > 2 else now)

    def drag_now(self, time: float) -> None:
        if run := self._project.run:
            instance = run.instance
            self._redraft(now=max(instance.time(round(time * instance.arrays.scale)), instance.now))

    def _redraft(self, now: Time | None = None, events: Sequence[Event] | None = None) -> None:
        draft, run = self._project.replan, self._project.run
        if draft is None or run is None or run.schedule is None:
            return
        now = draft.now if now is None else now
        events = draft.events if events is None else tuple(events)
        try:
            draft = ReplanDraft(
                now, events, pushed=push(run.schedule, now, events) if events else run.schedule
            )
        except InputError as error:
            draft = ReplanDraft(now, events, problem=str(error))
        self._project.set_replan(draft)

    def _add_event(self, dialog: type[EventDialog]) -> None:
        draft, run = self._project.replan, self._project.run
        if draft and run and run.schedule:
            event = dialog(self, run.schedule, draft, self._project.focused_names()).ask()
            if event:
                self._redraft(events=[*draft.events, event])

    def _remove_event(self) -> None:
        if draft := self._project.replan:
            self._redraft(
                events=[e for at, e in enumerate(draft.events) if at != self.events.currentRow()]
            )

    def _refresh(self) -> None:
        draft, before = self._project.replan, self._project.before
        if draft is None or before is None:
            return
        self.now.blockSignals(True)
        self.now.setMinimum(before.instance.now)
        self.now.setValue(draft.now)
        self.now.blockSignals(False)
        self.events.clear()
        self.events.addItems([describe(event, before.instance) for event in draft.events])
        self._remove.setEnabled(False)
        self.start_button.setEnabled(not draft.problem)
        text = draft.problem
        if draft.pushed and draft.events:
            text = (
                f"With the old order merely pushed later, the makespan goes from "
                f"{show_time(before.makespan)} to {show_time(draft.pushed.makespan)}."
            )
        self.verdict.setText(text)
        self.verdict.setObjectName("warning" if draft.problem else "")
        self.verdict.style().polish(self.verdict)
