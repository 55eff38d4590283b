"""Tables of the schedule's operations, machines and jobs, and of the selected runs."""

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets.table_view import Column, TableView
from solver import Schedule
from solver.model import gap, job_times, machine_loads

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


def _operation_columns(schedule: Schedule) -> list[Column]:
    instance, arrays = schedule.instance, schedule.instance.arrays
    jobs = np.array([job.name for job in instance.jobs], object)
    machines = np.array([machine.name for machine in instance.machines], object)
    return [
        Column("Job", jobs[arrays.job], str),
        Column("Machine", machines[schedule.machine], str),
        Column("Operation", np.arange(len(schedule)) - arrays.first[arrays.job] + 1),
        Column("Start", schedule.start_ticks / arrays.scale),
        Column("End", schedule.end_ticks / arrays.scale),
        Column("Duration", schedule.work_ticks / arrays.scale),
        Column("Slack", schedule.slack_ticks / arrays.scale),
        Column("Critical", schedule.slack_ticks == 0, lambda critical: "Yes" if critical else ""),
    ]


def _machine_columns(schedule: Schedule) -> list[Column]:
    loads = machine_loads(schedule)
    return [
        Column("Machine", [each.name for each in loads], str),
        Column("Operations", [each.operations for each in loads]),
        Column("Load", [each.load for each in loads]),
        Column("Idle", [each.idle for each in loads]),
        Column(
            "Utilisation",
            [each.utilisation for each in loads],
            lambda share: f"{100 * share:.1f} %",
        ),
        Column(
            "Bottleneck", [each.bottleneck for each in loads], lambda most: "Yes" if most else ""
        ),
    ]


def _job_columns(schedule: Schedule) -> list[Column]:
    jobs = job_times(schedule)
    times = ("release", "start", "completion", "work", "waiting")
    return [
        Column("Job", [job.name for job in jobs], str),
        *(Column(time.capitalize(), [getattr(job, time) for job in jobs]) for time in times),
    ]


_COLUMNS = {"operation": _operation_columns, "machine": _machine_columns, "job": _job_columns}


class RunTable(ProjectTable):
    """Compares the selected runs, or all the runs of the instance."""

    def __init__(self, project: Project) -> None:
        super().__init__("Table of runs", project)
        self.opened.connect(self._open)

    def refresh(self) -> None:
        pairs = self._pairs() if self.isVisible() else []
        runs = [run for _, run in pairs]
        makespans = [run.schedule.makespan if run.schedule else None for run in runs]
        best = {
            id(shop): min(
                (m for (s, _), m in zip(pairs, makespans, strict=True) if s is shop and m),
                default=0,
            )
            for shop, _ in pairs
        }
        behind = [
            m and best[id(shop)] and gap(m, best[id(shop)])
            for (shop, _), m in zip(pairs, makespans, strict=True)
        ]
        names = [
            f"{shop.instance.name}, {run.name}" if len(best) > 1 else run.name
            for shop, run in pairs
        ]
        self.set_columns(
            [
                Column("Run", names, str),
                Column("Engine", [run.engine_title for run in runs], str),
                Column("Settings", [run.settings_text for run in runs], str),
                Column("Makespan", makespans),
                Column("Behind", behind, "{:.2f} %".format),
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
