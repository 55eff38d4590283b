"""Solve ▸ Experiment: runs one, and exports its tables and figures."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from hga_desktop.charts.picture_files import IMAGE_KINDS, write_picture
from hga_desktop.controllers.output.destinations import choose_safe_destination
from hga_desktop.controllers.runner import Runner, in_background
from hga_desktop.dialogs.base import Role, ask, complain
from hga_desktop.dialogs.experiment import ExperimentDialog
from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.project import Project
from hga_desktop.project.saving import last_experiment
from hga_desktop.widgets.engine_box import loaded_algorithms
from solver import Experiment, InputError, Instance, Summary, Trial, run_experiment
from solver.experiment import stored_trials, write_curves, write_runs, write_table, write_tests
from solver.model import listed

REDRAW_MS = 400
_TABLE_KINDS = {
    ".xlsx": "Excel workbook, with every run",
    ".tex": "LaTeX",
    ".md": "Markdown",
    ".csv": "CSV, the details only",
}
_ROW_KINDS = {".csv": "CSV", ".xlsx": "Excel workbook"}
_ROWS: dict[str, Callable[..., None]] = {
    "Runs": write_runs,
    "Tests": write_tests,
    "Points": write_curves,
}


class Experimenting(QObject):
    schedule_opened = Signal()

    def __init__(
        self, project: Project, read_files: Callable[[QWidget], Sequence[Instance]]
    ) -> None:
        super().__init__(project)
        self._project = project
        self.runner: Runner | None = None
        self.experiment: Experiment | None = None
        self.trials: list[Trial] = []
        self.dialog = dialog = ExperimentDialog(read_files)
        dialog.start_or_stop_asked.connect(self._start_or_stop)
        dialog.last_asked.connect(self._open_last)
        dialog.export_asked.connect(self._export)
        dialog.rejected.connect(self.stop)
        dialog.results.row_opened.connect(self._open_best)
        self._redraw = QTimer(self, singleShot=True, interval=REDRAW_MS)
        self._redraw.timeout.connect(self._show_progress)

    def present(self) -> None:
        shop = self._project.shop
        self.dialog.present(
            [each.instance for each in self._project.shops], shop.instance if shop else None
        )

    def shut_down(self) -> None:
        self.stop()
        self._redraw.stop()
        self.dialog.reject()
        self.dialog.deleteLater()

    def stop(self) -> None:
        if self.runner:
            self.runner.stop.set()
            self.runner.wait()
            self._finish()

    def _export(self, what: str) -> None:
        results = self.dialog.results
        kinds = _TABLE_KINDS if what == "Table" else _ROW_KINDS if what in _ROWS else IMAGE_KINDS
        path = choose_safe_destination(
            self.dialog, self._project, f"Export {what}", f"experiment {what.lower()}", kinds
        )
        if not (path and self.experiment):
            return
        trials = sorted(self.trials, key=lambda trial: (trial.instance, trial.setting, trial.seed))
        # What is for reading names the settings as the figures do, and data as `hga` does.
        plan = self.experiment.titled if path.suffix.lower() in (".md", ".tex") else self.experiment
        try:
            if what in results.plots.pictures:
                write_picture(results.plots.pictures[what], path)
            else:
                table = partial(write_table, with_published=results.published.isChecked())
                write = partial(_ROWS.get(what, table), plan, trials, path)
                in_background(self.dialog, "Writing…", write)
            self.dialog.status.setText(f"Exported {path.name}")
        except InputError as error:
            complain(self.dialog, "The export failed.", error)

    def _start_or_stop(self) -> None:
        if self.runner:
            self.stop()
            return
        resumed = self.experiment if self.dialog.shows_results else None
        try:
            plan = resumed or self.dialog.setup.experiment()
            settings = [*map(loaded_algorithms().for_new_run, plan.settings)]
            edited = {str(each.engine) for each in settings if each not in plan.settings}
            if not (resumed and edited) or self._wants_new_code(edited):
                self._start(replace(plan, settings=settings))
        except InputError as error:
            complain(self.dialog, "The experiment can't start.", error)

    def _wants_new_code(self, edited: set[str]) -> bool:
        headline = f"{listed(sorted(edited))} has been edited since the experiment began."
        text = "With the new code, all its runs are made again. The other settings keep theirs."
        answers = {"Run the New Code": Role.AcceptRole, "Cancel": Role.RejectRole}
        return ask(self.dialog, headline, text, answers) != "Cancel"

    def _open_last(self) -> None:
        """Shows what it has so far. Nothing runs until the user resumes it."""
        if last := in_background(self.dialog, "Reading the experiment…", _read_last):
            self.experiment, self.trials = last
            self.dialog.setup.show_experiment(self.experiment)
            self._show_results()
            self._show_progress()
        else:
            complain(
                self.dialog,
                "The last experiment can't be read.",
                "Set it up again; its finished runs are kept.",
            )

    def _start(self, experiment: Experiment) -> None:
        if self._project.running:
            complain(
                self.dialog,
                "The solver is busy.",
                "Stop the run in the main window, or let it finish.",
            )
            return

        former = self.experiment

        def work(stop: threading.Event, report: Callable[[Trial], None]) -> None:
            if former:
                last_experiment.carry_over(former, experiment)
            last_experiment.remember(experiment)
            run_experiment(
                experiment, store=last_experiment.store_of(experiment), stop=stop, on_trial=report
            )

        self.experiment, self.trials = experiment, []
        self.runner = Runner(work)
        self.runner.reported.connect(self._plan_redraw)
        self.runner.finished.connect(self._finish_if_ended)
        self.runner.start()
        self._project.set_experimenting(True)
        self._show_results()
        self._show_progress()

    def _plan_redraw(self) -> None:
        # A report that was on its way may arrive after the dialog has gone.
        if self.runner and not self._redraw.isActive():
            self._redraw.start()

    def _show_progress(self) -> None:
        if self.experiment is None:
            return
        self.trials += self.runner.take_reports() if self.runner else []
        began = time.perf_counter()
        self.dialog.show_trials(self.experiment, self.trials, self.runner is not None)
        # Drawing holds the GIL, which timed runs need, so it gets a twentieth of the time at most.
        spent = time.perf_counter() - began if self.runner else 0
        self._redraw.setInterval(max(REDRAW_MS, round(20_000 * spent)))

    def _finish_if_ended(self) -> None:
        if self.runner and self.sender() is self.runner:
            self.runner.wait()
            self._finish()

    def _finish(self) -> None:
        runner, self.runner = self.runner, None
        self._redraw.stop()
        self.trials += runner.take_reports() if runner else []
        self._project.set_experimenting(False)
        self._show_results()
        self._show_progress()
        if runner and runner.error:
            complain(self.dialog, "The experiment was cut short.", runner.error)

    def _open_best(self, summary: Summary) -> None:
        project, result = self._project, summary.best_result
        instance = result.schedule.instance
        shop = next((each for each in project.shops if each.instance == instance), None)
        if shop is None:
            project.add(shop := OpenInstance.opened(instance))
        run = next((run for run in shop.runs if run.result == result), None)
        if run is None:
            name = shop.next_name("Run")
            run = Run(
                name=name,
                instance=instance,
                source=instance,
                settings=result.settings,
                result=result,
                schedule=result.schedule,
            )
            project.add(shop, run)
        project.select(shop, run)
        self.schedule_opened.emit()

    def _show_results(self) -> None:
        finished = sum(trial.result is not None for trial in self.trials)
        is_complete = self.experiment is not None and finished == len(self.experiment)
        self.dialog.show_results(self.runner is not None, is_complete)


def _read_last() -> tuple[Experiment, list[Trial]] | None:
    if (experiment := last_experiment.recall()) is None:
        return None
    try:
        return experiment, stored_trials(experiment, last_experiment.store_of(experiment))
    except InputError:
        return None
