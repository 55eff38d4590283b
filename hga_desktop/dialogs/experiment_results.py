"""The second page of an experiment: what it shows in words, in tables and in plots."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QSplitter, QTabWidget

from hga_desktop.dialogs.experiment_plots import ExperimentPlots
from hga_desktop.widgets.parts import Part, boxed, column, flowing_label, label, named, row
from hga_desktop.widgets.sizes import TallArea, for_font
from hga_desktop.widgets.table_view import Column, TableView
from solver import Experiment, Summary, Trial, summarise
from solver.engines import ENGINE_TITLES
from solver.experiment import (
    Table,
    settings_in_words,
    show,
    side_by_side,
    summary_table,
    tests_table,
    totals,
)

MOST_FAILURES = MOST_FINDINGS = 30
PLOT_HEIGHT = 300


class ExperimentResults(QTabWidget):
    row_opened = Signal(object)  # a Summary

    def __init__(self) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
        self.tabBar().setAccessibleName("Pages of the results")
        self.summaries: list[Summary] = []
        self._shown: tuple[Experiment, Sequence[Trial], bool] | None = None
        self.findings = flowing_label()
        self.findings.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.sides = TableView("Settings side by side")
        self.sides.setToolTip(
            "The lowest is in bold. SD is the standard deviation.\n"
            "Gap, time and evaluations are means over all shops."
        )
        self.failures = named(QPlainTextEdit(readOnly=True), "Failed runs")
        self.plots = ExperimentPlots()
        self._overview = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._words = TallArea(self.findings, "Findings")
        for part in (self._words, self.failures, self.sides, self.plots):
            self._overview.addWidget(part)
        self._overview.setStretchFactor(3, 1)
        self._overview.setHandleWidth(8)
        self._page("Overview", self._overview)

        self.table, self.totals = TableView("Results"), TableView("Totals")
        self.totals.setMaximumHeight(for_font(190))
        self.published = named(QCheckBox("Show &published figures"), "Show published figures")
        self.published.setToolTip("The results of other methods, as printed by Cai, Wang and Hu.")
        hint = label("Double-click a row to open its best schedule.", "muted")
        self._page("Details", row(hint, None, self.published), self.table, self.totals)
        self.tests, self._method = TableView("Rank tests"), flowing_label("", "muted")
        self._page("Tests", self.tests, self._method)
        self.parameters = named(QPlainTextEdit(readOnly=True), "Parameters of the settings")
        self._page("Settings", self.parameters)
        self.published.toggled.connect(lambda: self._shown and self.show_trials(*self._shown))
        self.table.opened.connect(lambda at: self.row_opened.emit(self.summaries[at]))
        self.sides.opened.connect(self._open_from_sides)

    def show_trials(self, plan: Experiment, trials: Sequence[Trial], is_running: bool) -> None:
        before, self._shown = self._shown, (plan, trials, is_running)
        experiment = plan.titled
        self.summaries = summarise(experiment, trials)
        _fill(self.sides, side_by_side(experiment, self.summaries, means_first=True))
        _fill(self.table, summary_table(self.summaries, self.published.isChecked()))
        self._show_totals()
        self._show_failures(experiment, trials)
        self.plots.show_trials(experiment, trials)
        # Whoever watches a test and stops when it is significant finds differences that aren't.
        tests = tests_table(experiment, [] if is_running else trials)
        _fill(self.tests, tests)
        method, *findings = tests.footer
        self._method.setText(method)
        if len(experiment.settings) == 1:
            findings = ["To compare this setting with another, go Back and add one."]
        elif is_running:
            findings = ["The settings are compared when the runs have ended."]
        if len(findings) > MOST_FINDINGS:
            findings[MOST_FINDINGS:] = ["The page Tests has the other pairs."]
        self.findings.setText("\n".join(findings))
        self.setTabVisible(2, len(experiment.settings) > 1)
        if not before or before[0] != plan or before[2] != is_running:
            self.parameters.setPlainText("\n\n".join(settings_in_words(experiment)))
            self._share_height(
                self.sides.table.rowCount()
                if trials and not is_running
                else len(experiment.instances) + 3
            )

    def _page(self, title: str, *parts: Part) -> None:
        (layout := column(*parts)).setContentsMargins(0, 10, 0, 2)
        self.addTab(boxed(layout), title)

    def _share_height(self, rows: int) -> None:
        """Give the words and the table the height that they need, and the plots the rest."""
        window = self.window()
        room = window.height() - for_font(130)
        line = self.findings.fontMetrics().lineSpacing()
        words = min(self.findings.heightForWidth(window.width() - 40) + 4, room // 4 // line * line)
        failures = room // 8 * self.failures.isVisibleTo(self._overview)
        table = self.sides.horizontalHeader().sizeHint().height() + 4
        table += rows * self.sides.verticalHeader().defaultSectionSize()
        table = min(table, max(room - words - failures - for_font(PLOT_HEIGHT), room // 5))
        self._words.setMinimumHeight(self.fontMetrics().height())
        self._overview.setSizes([words, failures, table, room - words - failures - table])

    def _show_failures(self, experiment: Experiment, trials: Sequence[Trial]) -> None:
        failures = [
            f"Failed: {experiment.shop_names[trial.instance]}, "
            f"{experiment.labels[trial.setting]}, seed {trial.seed}: {trial.error}"
            for trial in trials
            if trial.error
        ]
        self.failures.setVisible(bool(failures))
        if (text := "\n".join(failures[:MOST_FAILURES])) != self.failures.toPlainText():
            self.failures.setPlainText(text)

    def _show_totals(self) -> None:
        rows = list(totals(self.summaries, self.published.isChecked()))
        self.totals.setVisible(bool(rows))
        self.totals.set_columns(
            [
                Column("Over all shops", [_naming_the_engine(each.label) for each in rows], str),
                Column("Best known\nreached", [each.reached for each in rows], str),
                Column("Best gap\n(%)", [each.best_gap for each in rows], show),
                Column("Mean gap\n(%)", [each.mean_gap for each in rows], show),
            ]
        )

    def _open_from_sides(self, at: int) -> None:
        """Open the best schedule of the chosen cell's shop and setting, or else of any setting."""
        columns = self.sides.table.columns
        setting = columns[max(self.sides.currentIndex().column(), 0)].group
        own = [each for each in self.summaries if each.instance == columns[0].values[at]]
        if own := [each for each in own if setting in ("", each.setting)]:
            self.row_opened.emit(min(own, key=lambda each: each.best))


def _fill(view: TableView, table: Table) -> None:
    view.set_columns(
        [
            Column(
                "\n(".join(_naming_the_engine(title).rsplit(" (", 1)),
                [cells[at] for cells in table.rows],
                str if at in table.words else table.shows.get(at, show),
                bold={down for down, across in table.bold if across == at},
                group=table.groups[at] if table.groups else "",
            )
            for at, title in enumerate(["Shop", *table.titles[1:]])
        ]
    )


def _naming_the_engine(title: str) -> str:
    """Exported tables say “the paper” for the source of the classic engine."""
    if not title.endswith("(published)"):
        return title
    return re.sub(r"^(The paper|Paper)", ENGINE_TITLES["classic"], title)
