"""Tables of the schedule's operations, machines and jobs, and of the selected runs."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from hga_desktop.panels.answers.columns import job_columns, machine_columns, operation_columns
from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.goals import behind, show_on_time
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.settings_form import GOAL_TITLES
from hga_desktop.widgets.table_view import Column, TableView
from solver import Schedule

LIVE_DELAY_MS = 400
MOST_LIVE_OPERATIONS = 20_000  # a larger table waits for the run's end, to keep the window quick


class Worded(float):
    """Sorts as a number, and shows as its text."""

    text: str

    def __new__(cls, value: float, text: str) -> "Worded":
        worded = super().__new__(cls, value)
        worded.text = text
        return worded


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
        self.chosen.connect(self._focus_on)
        project.focus_changed.connect(self.refresh)

    def refresh(self) -> None:
        project = self.project
        schedule = project.schedule if self.isVisible() else None
        if schedule and project.run is project.running and len(schedule) > MOST_LIVE_OPERATIONS:
            schedule = None
        if schedule is not self._shown:
            self._shown = schedule
            self.set_columns(_COLUMNS[self._subject](schedule) if schedule else ())
        self.choose(getattr(project.focus, self._subject))

    def _focus_on(self, row: int) -> None:
        if self._subject == "operation":
            self.project.focus_operation(row)
        else:
            self.project.set_focus(Focus(**{self._subject: row}))


_COLUMNS = {"operation": operation_columns, "machine": machine_columns, "job": job_columns}


class RunTable(ProjectTable):
    """Compares the selected runs, or all the runs of the instance."""

    def __init__(self, project: Project) -> None:
        super().__init__("Table of runs", project)
        self.opened.connect(self._open)

    def refresh(self) -> None:
        pairs = self._pairs() if self.isVisible() else []
        runs = [run for _, run in pairs]
        is_mixed = any(shop is not pairs[0][0] for shop, _ in pairs)
        names = [
            f"{shop.instance.name}, {run.name}" if is_mixed else run.name for shop, run in pairs
        ]
        self.set_columns(
            [
                Column("Run", names, str),
                Column("Engine", [run.engine_title for run in runs], str),
                Column("Settings", [run.settings_text for run in runs], str),
                *_outcome_columns(runs),
                Column("Behind", behind(runs), "{:.2f} %".format),
                Column("Seed", [run.settings and run.settings.seed for run in runs], "{}".format),
                Column("Generations", [run.result and run.result.generations for run in runs]),
                Column(
                    "Time", [run.result and run.result.seconds for run in runs], "{:.2f} s".format
                ),
                Column(
                    "To best",
                    [run.result and run.result.seconds_to_best for run in runs],
                    "{:.2f} s".format,
                ),
            ]
        )
        self.choose(next((at for at, run in enumerate(runs) if run is self.project.run), None))

    def _pairs(self) -> list[tuple[OpenInstance, Run]]:
        shop, compared = self.project.shop, self.project.compared
        return compared if len(compared) > 1 or shop is None else [(shop, run) for run in shop.runs]

    def _open(self, row: int) -> None:
        self.project.select(*self._pairs()[row])


def _outcome_columns(runs: list[Run]) -> list[Column]:
    """Each run words its own figures, since their shops may differ in start and unit."""

    def figures(title: str, objective: str, show: Callable[[Clock, float], str]) -> Column:
        values = [
            Worded(
                run.schedule.value(objective),
                show(Clock(run.instance), run.schedule.value(objective)),
            )
            if run.schedule
            else None
            for run in runs
        ]
        return Column(title, values, attrgetter("text"))

    is_dated = any(run.instance.start for run in runs)
    end = figures("Done" if is_dated else "Makespan", "makespan", Clock.moment)
    if not any(run.instance.has_due_dates for run in runs):
        return [end]
    return [
        Column("Goal", [GOAL_TITLES[run.objective] for run in runs], str),
        Column(
            "On time", [show_on_time(run.schedule) if run.schedule else "" for run in runs], str
        ),
        figures("Weighted lateness", "tardiness", Clock.work),
        end,
    ]
