"""Tables of the schedule's operations, its machines with any people and tools, and its jobs."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from hga_desktop.charts.gantt.machine_order import resource_order
from hga_desktop.panels.answers.columns import job_columns, machine_columns, operation_columns
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets.table_view import Column, TableView
from solver import Schedule
from solver.ledger import Ledger
from solver.model import order_rows

LIVE_DELAY_MS = 400
MOST_LIVE_OPERATIONS = 20_000  # a larger table waits for the run's end, to keep the window quick


class ProjectTable(TableView):
    """Fills itself only while it can be seen."""

    def __init__(self, name: str, project: Project) -> None:
        super().__init__(name)
        self.setFrameShape(TableView.Shape.NoFrame)
        self.project = project
        self._timer = QTimer(self, singleShot=True, interval=LIVE_DELAY_MS)
        self._timer.timeout.connect(self.refresh)
        project.view_changed.connect(self.refresh)
        project.progressed.connect(lambda: self._timer.isActive() or self._timer.start())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError


class ScheduleTable(ProjectTable):
    """Shares its selection with the chart. `subject` is "operation", "machine" or "job"."""

    def __init__(self, subject: str, project: Project) -> None:
        super().__init__(f"Table of {subject}s", project)
        self._subject = subject
        self._shown: Schedule | None = None
        self._ledger: Ledger | None = None
        self._numbers: Sequence[int] = ()  # of each row's subject, if it is planned
        self.chosen.connect(self._focus_on)
        project.focus_changed.connect(self.refresh)

    def refresh(self) -> None:
        project = self.project
        schedule = project.schedule if self.isVisible() else None
        if schedule and project.run is project.running and len(schedule) > MOST_LIVE_OPERATIONS:
            schedule = None
        # Accepting the shortfall of a finished order changes the ledger, but not the plan.
        ledger = project.shop.ledger if schedule and project.shop else None
        if schedule is not self._shown or ledger is not self._ledger:
            self._shown, self._ledger = schedule, ledger
            is_jobs = self._subject == "job"
            rows, beneath = order_rows(schedule) if schedule and is_jobs else ([], {})
            self.set_columns(self._columns_of(schedule) if schedule else (), beneath)
            self._numbers = [each.job for each in rows] or self._numbers
        number = getattr(project.focus, self._subject)
        is_listed = number is not None and number in self._numbers
        # An order and its first lot have a row each, and either may stay chosen.
        if number is None and [*map(self._number, self.selected())] == [None]:
            return  # the chosen order is not planned
        if not (is_listed and [self._number(row) for row in self.selected()] == [number]):
            self.choose(self._numbers.index(number) if is_listed else None)

    def _columns_of(self, schedule: Schedule) -> list[Column]:
        shop, before = self.project.shop, self.project.before
        if shop and self._subject == "job":
            return job_columns(schedule, shop.order_notes(schedule.instance))
        if self._subject == "operation":
            self._numbers = range(len(schedule))
            return operation_columns(schedule)
        columns = machine_columns(schedule)
        order = resource_order(schedule.instance, before.instance if before else None)
        self._numbers = order
        places = {number: at for at, number in enumerate(sorted(order))}
        return [each._replace(values=[each.values[places[at]] for at in order]) for each in columns]

    def _number(self, row: int) -> int | None:
        return self._numbers[row] if row < len(self._numbers) else None

    def _focus_on(self, row: int) -> None:
        if self._subject == "operation":
            self.project.focus_operation(row)
        else:
            self.project.set_focus(Focus(**{self._subject: self._number(row)}))
            if self._number(row) is None:
                self.project.order_asked.emit(self.table.columns[0].text(row))
