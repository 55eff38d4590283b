"""The second page of an experiment: the table as it fills, and the spread of the gaps."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QSplitter

from hga_desktop.charts.curves import QuietPlot
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import boxed, column, label, named, row
from hga_desktop.widgets.table_view import Column, TableView
from solver import Experiment, Summary, Trial, summarise
from solver.engines import ENGINE_TITLES
from solver.experiment import TEXT_COLUMNS, gaps_by_setting, show, summary_table, totals

MOST_DOTS = 1000
MOST_FAILURES = 20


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
        self.published.setToolTip("The results of other methods, as printed by Cai, Wang and Hu.")
        self.totals = TableView("Totals")
        self.failures = named(QPlainTextEdit(readOnly=True), "Failed runs")
        self.plot = SpreadPlot("Spread of the gaps")
        hint = label("Double-click a row to open its best schedule.", "muted")
        self.addWidget(boxed(column(row(hint, None, self.published), self.table)))
        below = row()
        for part in (self.totals, self.failures, self.plot):
            below.addWidget(part, 1)
        self.addWidget(boxed(below))
        self.setSizes([380, 170])
        self.setHandleWidth(8)
        self.published.toggled.connect(lambda: self._shown and self.show_trials(*self._shown))
        self.table.opened.connect(lambda at: self.row_opened.emit(self.summaries[at]))

    def show_trials(self, experiment: Experiment, trials: Sequence[Trial]) -> None:
        self._shown = experiment, trials
        self.summaries = summarise(experiment, trials)
        titles = dict(zip(experiment.labels, experiment.titles, strict=True))
        named_rows = [replace(each, setting=titles[each.setting]) for each in self.summaries]
        self._show_rows(named_rows)
        self._show_totals(named_rows)
        failures = [
            f"Failed: {experiment.instances[trial.instance].name}, "
            f"{experiment.titles[trial.setting]}, seed {trial.seed}: {trial.error}"
            for trial in trials
            if trial.error
        ]
        self.failures.setVisible(bool(failures))
        if (text := "\n".join(failures[:MOST_FAILURES])) != self.failures.toPlainText():
            self.failures.setPlainText(text)
        self.plot.draw(experiment.titles, gaps_by_setting(experiment, trials))

    def _show_rows(self, summaries: Sequence[Summary]) -> None:
        table = summary_table(summaries, self.published.isChecked())
        self.table.set_columns(
            [
                Column(
                    "\n(".join(_naming_the_engine(title).rsplit(" (", 1)),
                    [cells[at] for cells in table.rows],
                    str if at < TEXT_COLUMNS else show,
                )
                for at, title in enumerate(["Shop", *table.titles[1:]])
            ]
        )

    def _show_totals(self, summaries: Sequence[Summary]) -> None:
        rows = list(totals(summaries, self.published.isChecked()))
        self.totals.setVisible(bool(rows))
        self.totals.set_columns(
            [
                Column("Over all shops", [_naming_the_engine(each.label) for each in rows], str),
                Column("Best known\nreached", [each.reached for each in rows], str),
                Column("Best gap\n(%)", [each.best_gap for each in rows], show),
                Column("Mean gap\n(%)", [each.mean_gap for each in rows], show),
            ]
        )


def _naming_the_engine(title: str) -> str:
    """Exported tables say “the paper” for the source of the classic engine."""
    return re.sub(r"^(The paper|Paper)", ENGINE_TITLES["classic"], title)
