"""The menu that a right click on the chart brings up."""

from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QMenu, QWidget, QWidgetAction

from hga_desktop.actions import Actions
from hga_desktop.charts.gantt.view import Spot
from hga_desktop.project.progress.progress_cells import STATUSES
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import label
from hga_desktop.widgets.words import worded
from solver import Pin, Schedule
from solver.planning import machines_for, people_for

_MARKS = ("progressing.mark_done", "progressing.mark_running", "progressing.mark_not_begun")
_MOVES = ("editing.change_duration", "editing.move_earlier", "editing.move_later")
_LOADS = ("editing.take_out", "editing.into_earlier_load", "editing.into_later_load")
_SELECTIONS = ("editing.select_job", "editing.select_machine")
_ROWS = ("set_by_job", "set_by_person", "set_by_tool")
_VIEWS = (*_ROWS, "set_critical", "zoom_in", "zoom_out", "fit")


class ChartMenu(QMenu):
    """A bar's commands, or beside the bars those of the view."""

    machine_chosen = Signal(str)
    person_chosen = Signal(str)
    past_marked = Signal(str, int, str)  # an order, the place of its step, and a status
    list_kept = Signal(str)  # of a machine
    overtime_asked = Signal(str, object)  # a machine, and a moment of the day

    def __init__(self, parent: QWidget, project: Project, actions: Actions) -> None:
        super().__init__(parent)
        self._project, self._commands = project, actions
        self._machines = QMenu(self)
        self._machines.triggered.connect(lambda action: self.machine_chosen.emit(action.data()))
        self._people = QMenu("Give It &To", self)
        self._people.triggered.connect(lambda action: self.person_chosen.emit(action.data()))

    def offer(self, place: QPoint, spot: Spot) -> None:
        project = self._project
        schedule, operation = project.schedule, project.focus.operation
        self.clear()
        is_whole = bool(project.shop and project.shop.is_whole)
        if spot.is_on_bar and schedule and operation is not None:
            if project.shop and project.shop.is_living:
                self._add_heading("Mark as")
                self.addActions([self._commands[name] for name in _MARKS])
                self.addSeparator()
            if is_whole:
                self._offer_pins(schedule, operation)
            self.addActions([self._commands[name] for name in _MOVES])
            job = schedule.instance.jobs[schedule.instance.arrays.job[operation]]
            if project.shop and project.shop.is_living and job.quantity > 1:
                self.addAction(self._commands["amending.split"])
            if schedule.instance.arrays.lots.kind[schedule.option[operation]]:
                self.addActions([self._commands[name] for name in _LOADS])
            if len(machines_for(schedule, operation)) > 1:
                self._list_machines(schedule, operation)
                self.addMenu(self._machines).setEnabled(project.can_edit)
            self.addSeparator()
            self.addActions([self._commands[name] for name in _SELECTIONS])
        elif work := spot.past:
            for status in STATUSES.values():
                self.addAction(
                    f"&{status.title()}",
                    partial(self.past_marked.emit, work.order, work.place, status),
                )
        else:
            self.addActions([self._commands[f"workspace.gantt.{name}"] for name in _VIEWS])
        if is_whole and spot.machine and not spot.past:
            self.addSeparator()
            name = _as_item(spot.machine)[:40]
            keep = partial(self.list_kept.emit, spot.machine)
            self.addAction(f"{name}: Keep Its L&ist Until…", keep).setEnabled(project.can_edit)
        if (
            schedule
            and not spot.past
            and (usual := self._commands["progressing.overtime"]).isVisible()
        ):
            if not spot.machine:
                self.addSeparator()
            ask = partial(
                self.overtime_asked.emit, spot.machine, schedule.instance.moment(spot.time)
            )
            self.addAction(usual.text(), ask).setEnabled(usual.isEnabled())
        self.popup(place)

    def _add_heading(self, text: str) -> None:
        """Qt's own sections lose their titles under a style sheet."""
        title, heading = label(text, "muted"), QWidgetAction(self)
        title.setContentsMargins(6, 2, 6, 0)
        heading.setText(text)
        heading.setDefaultWidget(title)
        heading.setEnabled(False)
        self.addAction(heading)

    def _offer_pins(self, schedule: Schedule, operation: int) -> None:
        """Only those that would change something."""
        arrays, has_machine = schedule.instance.arrays, schedule.holds_machine[operation]
        if arrays.fixed[operation]:
            return
        fitting = {
            "do_next": has_machine and arrays.place[operation] != 1,
            "keep_on_machine": has_machine and len(machines_for(schedule, operation)) > 1,
            "not_before": True,
            "unpin": operation in arrays.pins,
        }
        self._add_heading("Pin")
        self.addActions([self._commands[f"pinning.{name}"] for name in fitting if fitting[name]])
        if people := people_for(schedule, operation):
            self._list_people(people, arrays.pins.get(operation))
            self.addMenu(self._people).setEnabled(self._commands["pinning.not_before"].isEnabled())
        self.addSeparator()

    def _list_people(self, people: list[str], pin: Pin | None) -> None:
        self._people.clear()
        for name in people:
            action = self._people.addAction(_as_item(name))
            action.setData(name)
            action.setCheckable(pin is not None and pin.person == name)
            action.setChecked(action.isCheckable())

    def _list_machines(self, schedule: Schedule, operation: int) -> None:
        shop = schedule.instance
        self._machines.clear()
        self._machines.setTitle(worded(shop, "Move Operation to &Machine"))
        others = {*machines_for(schedule, operation)} - {schedule.machine[operation]}
        for option in shop.operation(operation).options:
            if shop.machine_names.index(option.machine) in others:
                work = Clock(shop).work(option.duration)
                action = self._machines.addAction(f"{_as_item(option.machine)} ({work})")
                action.setData(option.machine)


def _as_item(name: str) -> str:
    """Keep a name from being read as a menu's shortcut or as several lines."""
    return " ".join(name.replace("&", "&&").split())
