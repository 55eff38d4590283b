"""The menu that a right click on the chart brings up."""

from collections.abc import Callable

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QWidget

from hga_desktop.actions import Actions
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from solver import Schedule

_MOVES = ("editing.change_duration", "editing.move_earlier", "editing.move_later")
_SELECTIONS = ("editing.select_job", "editing.select_machine")
_VIEWS = ("set_by_job", "set_critical", "zoom_in", "zoom_out", "fit")


class ChartMenu(QMenu):
    """A bar's commands, or beside the bars those of the view."""

    def __init__(
        self, parent: QWidget, project: Project, actions: Actions, move_to: Callable[[str], None]
    ) -> None:
        super().__init__(parent)
        self._project, self._commands = project, actions
        self._machines = QMenu("Move Operation to &Machine", self)
        self._machines.triggered.connect(lambda action: move_to(action.data()))

    def offer(self, place: QPoint, is_on_bar: bool) -> None:
        schedule, operation = self._project.schedule, self._project.focus.operation
        self.clear()
        if is_on_bar and schedule and operation is not None:
            self.addActions([self._commands[name] for name in _MOVES])
            if schedule.instance.operation(operation).alternatives:
                self._list_machines(schedule, operation)
                self.addMenu(self._machines).setEnabled(self._project.can_edit)
            self.addSeparator()
            self.addActions([self._commands[name] for name in _SELECTIONS])
        else:
            self.addActions([self._commands[f"workspace.gantt.{name}"] for name in _VIEWS])
        self.popup(place)

    def _list_machines(self, schedule: Schedule, operation: int) -> None:
        shop = schedule.instance
        self._machines.clear()
        for option in shop.operation(operation).options:
            if option.machine != shop.machines[schedule.machine[operation]].name:
                name = " ".join(option.machine.replace("&", "&&").split())
                action = self._machines.addAction(f"{name} ({Clock(shop).work(option.duration)})")
                action.setData(option.machine)
