"""The experiment's window: its two pages, and the buttons below them."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QMenu, QProgressBar, QPushButton, QStackedWidget, QWidget

from hga_desktop.dialogs.experiment_results import ExperimentResults
from hga_desktop.dialogs.experiment_setup import ExperimentSetup
from hga_desktop.project.saving import last_experiment
from hga_desktop.widgets.parts import button, column, label, named, row
from hga_desktop.widgets.sizes import open_at
from solver import Experiment, Instance, Trial
from solver.experiment import progress_text

EXPORTS = {
    "Table": "&Tables (LaTeX, Markdown, Excel, CSV)…",
    "Curves": "&Figure of the Curves (PNG, SVG, PDF)…",
    "Spread": "Figure of the &Spread (PNG, SVG, PDF)…",
    "Runs": "Every &Run (CSV, Excel)…",
    "Tests": "T&ests (CSV, Excel)…",
    "Points": "&Points of the Curves (CSV, Excel)…",
}


class ExperimentDialog(QDialog):
    """A window of its own, so that the main window can show a schedule in front of it."""

    start_or_stop_asked = Signal()
    last_asked = Signal()
    export_asked = Signal(str)  # one of `EXPORTS`

    def __init__(self, read_files: Callable[[QWidget], Sequence[Instance]]) -> None:
        super().__init__()
        self.setWindowTitle("Experiment")
        open_at(self, 1160, 760)
        self.setup, self.results = ExperimentSetup(read_files), ExperimentResults()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.setup)
        self._pages.addWidget(self.results)
        self._bar = named(QProgressBar(textVisible=False), "Progress of the experiment")
        self._bar.setFixedWidth(160)
        self.status = label()
        self._last = button("Open the Last Experiment", self.last_asked.emit)
        self._back = button("Back", lambda: self._show_page(self.setup))
        self.exports = QMenu(self)
        for what, text in EXPORTS.items():
            self.exports.addAction(text, partial(self.export_asked.emit, what))
        self._export = QPushButton("Export")
        self._export.setAutoDefault(False)
        self._export.setMenu(self.exports)
        self.start_button = button("Start", self.start_or_stop_asked.emit, primary=True)
        self.start_button.setMinimumWidth(100)
        footer = row(
            self._last,
            self._back,
            self._bar,
            self.status,
            None,
            self._export,
            button("Close", self.close),
            self.start_button,
        )
        self.setLayout(column(self._pages, footer, margin=14))
        self._show_page(self.setup)

    @property
    def shows_results(self) -> bool:
        return self._pages.currentWidget() is self.results

    def present(self, instances: Sequence[Instance], current: Instance | None) -> None:
        self.setup.offer(instances, current)
        self.show()
        self.raise_()
        self.activateWindow()

    def show_trials(
        self, experiment: Experiment, trials: Sequence[Trial], is_running: bool
    ) -> None:
        self.results.show_trials(experiment, trials, is_running)
        self._bar.setRange(0, len(experiment))
        self._bar.setValue(len(trials))
        self.status.setText(progress_text(experiment, trials))

    def show_results(self, is_running: bool, is_complete: bool) -> None:
        self._show_page(self.results, is_running, is_complete)

    def _show_page(
        self, page: QWidget, is_running: bool = False, is_complete: bool = False
    ) -> None:
        self._pages.setCurrentWidget(page)
        has_results = page is self.results
        for widget in (self._back, self._bar, self.status, self._export):
            widget.setVisible(has_results)
        self._last.setVisible(not has_results and last_experiment.exists())
        self._back.setEnabled(not is_running)
        verb = "Stop" if is_running else "Resume" if has_results else "Start"
        self.start_button.setText(verb)
        self.start_button.setAccessibleName(verb)
        is_finished = verb == "Resume" and is_complete
        if is_finished:
            self.results.setFocus()
        self.start_button.setVisible(not is_finished)
