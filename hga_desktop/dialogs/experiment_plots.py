"""An experiment's two plots, with the choice of the shop and of the horizontal axis."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from hga_desktop.charts.curves import QuietPlot
from hga_desktop.charts.legend import Key, legend_height, paint_legend
from hga_desktop.charts.studies import MeanCurves, Spread, StudyPicture
from hga_desktop.project.goals import measure_of
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import ElidedLabel, choice, column, row, tooltip
from solver import Experiment, Trial, mean_curves
from solver.experiment import AXES, gaps_by_setting, left_out_of_curves, settings_in_words
from solver.model import counted, listed

BAND = (
    "Lines: the mean best so far. Bands: ± one standard deviation within a shop, cut off at the "
    "best and worst run."
)
BOXES = "A dot is a run. A box holds the middle half of the runs, and its thick line is the median."


class ExperimentPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Experiment, Sequence[Trial]] | None = None
        self._keys: list[Key] = []
        self.pictures: dict[str, StudyPicture] = {}
        self.shop = choice("Shop of the plots", [])
        self.axis = choice("Horizontal axis", [f"By {each}" for each in AXES])
        self.axis.setToolTip(
            "An evaluation is one schedule timed. Their count is the same on any computer."
        )
        self.logarithmic = QCheckBox("&Logarithmic")
        self.logarithmic.setChecked(True)
        self.note = ElidedLabel()
        self.note.setObjectName("muted")
        self.curves, self.spread = QuietPlot("Mean curves"), QuietPlot("Spread of the runs")
        self.spread.setToolTip(tooltip(BOXES))
        tools, plots = row(self.shop, self.axis, self.logarithmic), row()
        self.note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        tools.addSpacing(16)
        tools.addWidget(self.note, 1)
        plots.addWidget(self.curves, 3)
        plots.addWidget(self.spread, 2)
        self.setLayout(column(tools, plots))
        for signal in (
            self.shop.activated,
            self.axis.currentIndexChanged,
            self.logarithmic.toggled,
        ):
            signal.connect(self._draw)

    def show_trials(self, experiment: Experiment, trials: Sequence[Trial]) -> None:
        if not self._shown or self._shown[0].shop_names != experiment.shop_names:
            with QSignalBlocker(self.shop):
                self.shop.clear()
                self.shop.addItems(["All shops", *experiment.shop_names])
                self.shop.setCurrentIndex(int(len(experiment.instances) == 1))
            self.shop.setVisible(len(experiment.instances) > 1)
        self._shown = experiment, trials
        self._draw()

    def _draw(self) -> None:
        if not self._shown:
            return
        experiment, trials = self._shown
        by, names = AXES[self.axis.currentIndex()], experiment.labels
        shop = self.shop.currentIndex() - 1 if self.shop.currentIndex() > 0 else None
        trials = [trial for trial in trials if shop in (None, trial.instance)]
        objectives = {setting.objective for setting in experiment.settings}
        if len(objectives) > 1:  # their values have no common scale
            shop = None
        entry = None if shop is None else experiment.entries[shop]
        if shop is None:
            is_known = all(each and objectives == {each.objective} for each in experiment.entries)
            measure = "Gap to the best known (%)" if is_known else "Gap to the best (%)"
            values, level = gaps_by_setting(experiment, trials), None
        else:
            objective, instance = objectives.pop(), experiment.instances[shop]
            title, factor = measure_of(instance, objective)
            measure = title if factor == 1 else title.replace("(hours)", f"({instance.unit})")
            measure = measure.replace("(points)", f"(weight × {instance.unit})")
            level = entry.best_known if entry and entry.objective is objective else None
            values = [
                [t.result.value for t in trials if t.result and t.setting == at]
                for at in range(len(names))
            ]
        curves = mean_curves(experiment, trials, by=by, instance=shop)
        course = MeanCurves(names, curves, by.title(), measure, self.logarithmic.isChecked(), level)
        spread, left_out = Spread(names, values, measure), left_out_of_curves(trials, by)
        self._keys = course(self.curves, theme.current())
        spread(self.spread, theme.current())
        self.note.setText(left_out or BAND)
        self.note.setToolTip(tooltip(self.note.text()))
        self._make_room_for_legend()

        notes = settings_in_words(experiment)
        done = sorted(trial.instance for trial in trials if trial.result)
        everywhere = listed([experiment.shop_names[at] for at in dict.fromkeys(done)], 8)
        shown = counted(sum(curve.runs for curve in curves), "run")
        self.pictures = {
            "Curves": StudyPicture(
                f"{listed(curves[0].instances, 8) if curves else everywhere}: convergence",
                f"{shown}. {BAND}",
                course,
                [*notes, left_out] if left_out else notes,
            ),
            "Spread": StudyPicture(
                f"{everywhere}: results", f"{counted(len(done), 'run')}. {BOXES}", spread, notes
            ),
        }

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room_for_legend()

    def paintEvent(self, event: QPaintEvent) -> None:
        top = self.height() - self.contentsMargins().bottom() + 4
        with QPainter(self) as painter:
            area = QRectF(0, top, self.width(), self.height() - top)
            paint_legend(painter, self._keys, area, theme.current().text)

    def _make_room_for_legend(self) -> None:
        metrics = QFontMetricsF(self.font())
        height = legend_height(self._keys, self.width(), metrics)
        self.setContentsMargins(0, 0, 0, round(min(height, self.height() / 3)) + 4)
        self.update()
