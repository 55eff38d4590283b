"""The second page of an experiment: the table as it fills, and the spread of the gaps."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QSplitter

from hga_desktop.charts.curves import QuietPlot
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import boxed, column, label, named, row
from hga_desktop.widgets.table_view import Column, TableView
from solver import Experiment, Summary, Trial, summarise
from solver.experiment import TEXT_COLUMNS, gaps_by_setting, show, summary_table

MOST_DOTS = 1000


class SpreadPlot(QuietPlot):
    """For each setting, a box from the first to the third quartile, with a dot for each run."""

    def draw(self, labels: Sequence[str], gaps: Sequence[Sequence[float]]) -> None:
        colours = theme.current()
        self.clear()
        self.dress(colours, "Gap to the best known, or else to the best run (%)", "")
        self.getAxis("left").setTicks([[(-at, text) for at, text in enumerate(labels)], []])
        for at, values in enumerate(gaps):
            if not values:
                continue
            colour = colours.series[at % len(colours.series)]
            least, low, median, high, most = np.percentile(values, [0, 25, 50, 75, 100])
            fill = theme.mix(colour, colours.base, 0.8)
            self.addItem(pg.PlotCurveItem([least, most], [-at, -at], pen=colour))
            self.addItem(
                pg.BarGraphItem(x0=[low], x1=[high], y=[-at], height=0.56, pen=colour, brush=fill)
            )
            self.addItem(
                pg.PlotCurveItem(
                    [median] * 2, [-at - 0.28, -at + 0.28], pen=pg.mkPen(colour, width=2.5)
                )
            )
            dots = np.sort(values)[:: len(values) // MOST_DOTS + 1]
            heights = -at + np.random.default_rng(0).uniform(-0.18, 0.18, len(dots))
            self.addItem(pg.ScatterPlotItem(dots, heights, size=4, pen=None, brush=colour))
        everything = [0.0, *(value for values in gaps for value in values)]
        self.setXRange(min(everything), max(everything) or 1, padding=0.04)
        self.setYRange(0.5 - len(labels), 0.5, padding=0)


class ExperimentResults(QSplitter):
    row_opened = Signal(object)  # a Summary

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.summaries: list[Summary] = []
        self._shown: tuple[Experiment, Sequence[Trial]] | None = None
        self.table = TableView("Results")
        self.published = named(QCheckBox("Show &published figures"), "Show published figures")
        self.footer = named(QPlainTextEdit(readOnly=True), "Totals")
        self.plot = SpreadPlot("Spread of the gaps")
        hint = label("Double-click a row to open its best schedule.", "muted")
        self.addWidget(boxed(column(row(hint, None, self.published), self.table)))
        below = row()
        below.addWidget(self.footer, 1)
        below.addWidget(self.plot, 1)
        self.addWidget(boxed(below))
        self.setSizes([380, 170])
        self.setHandleWidth(8)
        self.published.toggled.connect(lambda: self._shown and self.show_trials(*self._shown))
        self.table.opened.connect(lambda at: self.row_opened.emit(self.summaries[at]))

    def show_trials(self, experiment: Experiment, trials: Sequence[Trial]) -> None:
        self._shown = experiment, trials
        self.summaries = summarise(experiment, trials)
        table = summary_table(self.summaries, self.published.isChecked())
        self.table.set_columns(
            [
                Column(
                    "\n(".join(title.rsplit(" (", 1)),
                    [cells[at] for cells in table.rows],
                    str if at < TEXT_COLUMNS else show,
                )
                for at, title in enumerate(["Shop", *table.titles[1:]])
            ]
        )
        failures = [
            f"Failed: {experiment.instances[trial.instance].name}, "
            f"{experiment.labels[trial.setting]}, seed {trial.seed}: {trial.error}"
            for trial in trials
            if trial.error
        ]
        text = "\n".join(table.footer + failures[:20])
        if text != self.footer.toPlainText():
            self.footer.setPlainText(text)
        self.plot.draw(experiment.labels, gaps_by_setting(experiment, trials))
