"""Solve ▸ Experiment: sets one up, runs it, and exports its tables."""

import threading
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDialog, QProgressBar, QStackedWidget, QWidget

from hga_desktop.controllers.runner import Runner, in_background
from hga_desktop.dialogs.base import choose_destination, complain
from hga_desktop.dialogs.experiment_results import ExperimentResults
from hga_desktop.dialogs.experiment_setup import ExperimentSetup
from hga_desktop.project import last_experiment
from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.project import Project
from hga_desktop.widgets.parts import button, column, label, named, row
from solver import Experiment, InputError, Instance, Summary, Trial, run_experiment
from solver.experiment import progress_text, write_runs, write_table

REDRAW_MS = 400
_TABLE_KINDS = {
    ".csv": "CSV",
    ".xlsx": "Excel workbook, with every run",
    ".md": "Markdown",
    ".tex": "LaTeX",
}


class ExperimentDialog(QDialog):
    """A window of its own, so that the main window can show a schedule in front of it."""

    schedule_opened = Signal()

    def __init__(
        self, project: Project, read_files: Callable[[QWidget], Sequence[Instance]]
    ) -> None:
        super().__init__()
        self.setWindowTitle("Experiment")
        self.resize(1060, 640)
        self._project = project
        self.runner: Runner | None = None
        self.experiment: Experiment | None = None
        self.trials: list[Trial] = []
        self.setup, self.results = ExperimentSetup(read_files), ExperimentResults()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.setup)
        self._pages.addWidget(self.results)
        self._bar = named(QProgressBar(textVisible=False), "Progress of the experiment")
        self._bar.setFixedWidth(160)
        self.status = label()
        self._last = button("Resume the Last Experiment", self._resume_last)
        self._back = button("Back", lambda: self._show_page(self.setup))
        self._exports = [
            button("Export Table…", self.export_table),
            button("Export Runs…", self.export_runs),
        ]
        self.start_button = button("Start", self._start_or_stop, primary=True)
        self.start_button.setMinimumWidth(100)
        footer = row(
            self._last,
            self._back,
            self._bar,
            self.status,
            None,
            *self._exports,
            button("Close", self.close),
            self.start_button,
        )
        self.setLayout(column(self._pages, footer, margin=14))
        self._redraw = QTimer(self, singleShot=True, interval=REDRAW_MS)
        self._redraw.timeout.connect(self._show_progress)
        self.results.row_opened.connect(self._open_best)
        self._show_page(self.setup)

    def present(self) -> None:
        shop = self._project.shop
        self.setup.offer(
            [each.instance for each in self._project.shops], shop.instance if shop else None
        )
        self.show()
        self.raise_()
        self.activateWindow()

    def stop(self) -> None:
        if self.runner:
            self.runner.stop.set()
            self.runner.wait()
            self._finish()

    def reject(self) -> None:
        self.stop()
        super().reject()

    def export_table(self) -> None:
        published = self.results.published.isChecked()
        self._export("Export Table", _TABLE_KINDS, partial(write_table, with_published=published))

    def export_runs(self) -> None:
        self._export("Export Runs", {".csv": "CSV"}, write_runs)

    def _export(
        self,
        title: str,
        kinds: dict[str, str],
        write: Callable[[Experiment, list[Trial], Path], None],
    ) -> None:
        path = choose_destination(self, title, f"experiment {title.split()[-1].lower()}", kinds)
        trials = sorted(self.trials, key=lambda trial: (trial.instance, trial.setting, trial.seed))
        try:
            if path and self.experiment:
                write(self.experiment, trials, path)
                self.status.setText(f"Exported {path.name}")
        except InputError as error:
            complain(self, "The export failed.", error)

    def _start_or_stop(self) -> None:
        if self.runner:
            self.stop()
        elif self._pages.currentWidget() is self.results and self.experiment:
            self._start(self.experiment)
        else:
            try:
                self._start(self.setup.experiment())
            except InputError as error:
                complain(self, "The experiment can't start.", error)

    def _resume_last(self) -> None:
        if experiment := in_background(self, "Reading the experiment…", last_experiment.recall):
            self._start(experiment)
        else:
            complain(
                self,
                "The last experiment can't be read.",
                "Set it up again; its finished runs are kept.",
            )

    def _start(self, experiment: Experiment) -> None:
        if self._project.running:
            complain(
                self, "The solver is busy.", "Stop the run in the main window, or let it finish."
            )
            return

        def work(stop: threading.Event, report: Callable[[Trial], None]) -> None:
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
        self._show_page(self.results)
        self._show_progress()

    def _plan_redraw(self) -> None:
        if not self._redraw.isActive():
            self._redraw.start()

    def _show_progress(self) -> None:
        if self.experiment is None:
            return
        self.trials += self.runner.take_reports() if self.runner else []
        self.results.show_trials(self.experiment, self.trials)
        self._bar.setRange(0, len(self.experiment))
        self._bar.setValue(len(self.trials))
        self.status.setText(progress_text(self.experiment, self.trials))

    def _finish_if_ended(self) -> None:
        if self.runner and self.sender() is self.runner:
            self.runner.wait()
            self._finish()

    def _finish(self) -> None:
        self._show_progress()
        runner, self.runner = self.runner, None
        self._project.set_experimenting(False)
        self._show_page(self.results)
        if runner and runner.error:
            complain(self, "The experiment was cut short.", runner.error)

    def _show_page(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        has_results = page is self.results
        for widget in (self._back, self._bar, self.status, *self._exports):
            widget.setVisible(has_results)
        self._last.setVisible(not has_results and last_experiment.exists())
        self._back.setEnabled(self.runner is None)
        verb = "Stop" if self.runner else "Resume" if has_results else "Start"
        finished = sum(trial.result is not None for trial in self.trials)
        is_complete = self.experiment is not None and finished == len(self.experiment)
        self.start_button.setText(verb)
        self.start_button.setAccessibleName(verb)
        self.start_button.setEnabled(not (verb == "Resume" and is_complete))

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
