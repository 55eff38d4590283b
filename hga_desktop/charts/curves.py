"""Convergence curves in a pyqtgraph plot, for the window and for exports."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from hga_desktop.charts.legend import Key
from hga_desktop.project.goals import measure_of
from hga_desktop.project.project import Project
from hga_desktop.project.run_lists import names_apart
from hga_desktop.widgets.theme import Theme
from solver import Progress, catalog
from solver.model import show_time

MOST_POINTS = 1500
HEADROOM = 3  # above the results when zoomed, in multiples of their spread
LEAST_SPREAD = 0.005  # of the best result
_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine)
Line = tuple[Key, np.ndarray, np.ndarray, float]  # its key, x, y and width


class Curves(NamedTuple):
    histories: Sequence[tuple[str, Sequence[Progress]]]
    bound: float | None = None
    best_known: float | None = None
    title: str = "Makespan"
    factor: float = 1  # from the objective's values to those of the axis
    is_makespan: bool = True
    best_known_title: str = "Best known"
    is_zoomed: bool = False  # on how the runs end, so that their first steep fall is cropped

    @classmethod
    def of(cls, project: Project) -> "Curves":
        """The selected runs with the goal of the one on show. A level must hold for them all."""
        runs = [(shop, run) for shop, run in project.compared if run.history]
        if project.run:
            runs = [(shop, run) for shop, run in runs if run.objective == project.run.objective]
        if not runs:
            return cls([])
        shop, first = runs[0]
        one_shop = all(other is shop for other, _ in runs)
        names = names_apart([run for _, run in runs])
        histories = [
            (f"{other.instance.name}, " * (not one_shop) + name, run.history)
            for (other, run), name in zip(runs, names, strict=True)
        ]
        title, factor = measure_of(first.instance, first.objective)
        if not all(run.instance.is_same_shop(first.instance) for _, run in runs):
            return cls(histories, None, None, title, factor)
        is_makespan = not first.objective.counts_jobs
        if is_makespan:
            bound = max((other.bound_of(run) or 0 for other, run in runs), default=0) or None
        else:
            bound = shop.bound_of(first, first.objective)
            bound = bound if first.objective.takes_largest else bound or None  # 0 says nothing
        if (entry := catalog.recognise(first.instance, first.objective)) is None:
            return cls(histories, bound, None, title, factor, is_makespan)
        return cls(histories, bound, entry.best_known, title, factor, is_makespan, entry.standing)


class _Axis(pg.AxisItem):
    is_whole = False

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        levels: list[tuple[float, float]] = super().tickSpacing(low, high, size)
        if self.is_whole:
            return [level for level in levels if level[0] >= 1] or [(1, 0)]
        return levels


class QuietPlot(pg.PlotWidget):
    """A plot in our colours, without pyqtgraph's menu and buttons."""

    def __init__(self, name: str) -> None:
        super().__init__(
            enableMenu=False, axisItems={side: _Axis(side) for side in ("bottom", "left")}
        )
        # pyqtgraph makes a menu all the same, which has no parent and would outlive the plot.
        self.destroyed.connect(self.getPlotItem().ctrlMenu.deleteLater)
        self.setAccessibleName(name)
        self.setAntialiasing(True)
        self.hideButtons()
        self.setMouseEnabled(False, False)
        self.getPlotItem().layout.setContentsMargins(4, 8, 14, 2)

    def use_whole_ticks(self, is_whole: bool = True, side: str = "bottom") -> None:
        """Keep an axis's ticks to whole numbers, for what is counted, such as generations."""
        axis = self.getAxis(side)
        axis.is_whole, axis.picture = is_whole, None  # the picture caches the ticks
        axis.update()

    def dress(self, theme: Theme, across: str, upward: str) -> None:
        self.setBackground(QColor(theme.base))
        for side, title in (("bottom", across), ("left", upward)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setStyle(tickFont=self.font(), maxTickLevel=1, tickLength=4)
            axis.setStyle(hideOverlappingLabels=False)  # which hides the first and the last
            axis.setLabel(title, color=theme.muted)
            axis.showLabel(bool(title))
            axis.autoSIPrefixScale = 1  # switching the prefix off leaves its last factor behind


class ConvergencePlot(QuietPlot):
    def __init__(self, titles_time_axis: bool) -> None:
        super().__init__("Convergence plot")
        self._titles = ("Generation", "Seconds") if titles_time_axis else ("", "")
        self.getAxis("left").tickStrings = lambda values, *_: [show_time(v) for v in values]
        self.lines: list[pg.PlotCurveItem] = []
        self._dressed: tuple[Theme, bool, str] | None = None
        self.getPlotItem().vb.sigResized.connect(self._fit_title)

    def _upward(self, title: str) -> str:
        """The plot in the window is too low for a long title."""
        short = re.sub("^(Weighted|Total) ", "", title).capitalize().replace("(hours)", "(h)")
        return title if self._titles[0] else short

    def _fit_title(self) -> None:
        """Leave out a title that would be cut off. The panel's legend still names the curves."""
        axis = self.getAxis("left")
        fits = self.fontMetrics().horizontalAdvance(axis.labelText) <= axis.height()
        if axis.label.isVisible() != fits:
            axis.showLabel(fits)

    def draw(self, curves: Curves, by_seconds: bool, theme: Theme) -> list[Key]:
        """Returns the legend."""
        if self._dressed != (theme, by_seconds, curves.title):
            self._dressed = theme, by_seconds, curves.title
            self.dress(theme, self._titles[by_seconds], self._upward(curves.title))
            self.use_whole_ticks(not by_seconds)
            self._fit_title()
        series = _series(curves, by_seconds, theme)
        right = max((float(x[-1]) for _, x, _, _ in series), default=0) or 1
        low, high = _heights(series, curves.is_zoomed)
        reach = 2 * low - high if high > low else -math.inf  # a level may take half of the plot
        # Levels are grey dots, as no run is. Among several runs, two that coincide are one.
        is_met = curves.bound == curves.best_known and len(curves.histories) > 1
        for title, level, colour in (
            (curves.best_known_title, curves.best_known, theme.text),
            ("Lower bound", None if is_met else curves.bound, theme.muted),
        ):
            if level is None:
                continue
            level *= curves.factor
            x, y = np.array([0, right], float), np.full(2, level, float)
            if title == "Lower bound":
                x, y = _rising_bound(curves, by_seconds, level, right)
            if level >= reach:
                low, high = min(low, max(float(y[0]), reach)), max(high, level)
            shown = level if curves.factor == 1 else round(level, 1)
            text = f"{title} {show_time(shown)}" + " (below the plot)" * (level < reach)
            series.append((Key(text, colour, Qt.PenStyle.DotLine), x, y, 1.3))

        self.use_whole_ticks(curves.factor == 1 and low % 1 == 0 and high - low >= 1, "left")
        margin = 0.06 * (high - low) or 1
        floor = -margin / 20 if low >= 0 else -math.inf  # only a lateness goes below zero
        low, high = max(low - margin, floor), high + margin
        while len(self.lines) < len(series):
            self.lines.append(pg.PlotCurveItem(antialias=True))
            self.addItem(self.lines[-1])
        for line, (key, x, y, width) in zip(self.lines, series, strict=False):
            line.setZValue(width)  # the best lies on top
            pen = pg.mkPen(key.colour, width=width, style=key.line)
            line.setData(*_cropped(x, y, low, high), pen=pen)
        for spare in self.lines[len(series) :]:
            spare.setData([], [])
        self.setRange(xRange=(0, 1.01 * right), yRange=(low, high), padding=0)
        return [key for key, _, _, _ in series]


def _heights(series: Sequence[Line], is_zoomed: bool) -> tuple[float, float]:
    low = min((float(y.min()) for _, _, y, _ in series), default=0)
    high = max((float(y.max()) for _, _, y, _ in series), default=1)
    if is_zoomed and series and (worst := max(float(y[-1]) for _, _, y, _ in series)):
        high = min(high, worst + HEADROOM * max(worst - low, LEAST_SPREAD * abs(low)))
    return low, high


def _cropped(x: np.ndarray, y: np.ndarray, low: float, high: float) -> tuple[np.ndarray, ...]:
    """A staircase from where it enters the plot. Exported pictures aren't clipped."""
    inside = np.flatnonzero((low <= y) & (y <= high))
    first = max(inside[0] - 1, 0) if len(inside) else len(y)
    return x[first:], np.clip(y[first:], low, high)


def _rising_bound(
    curves: Curves, by_seconds: bool, last: float, right: float
) -> tuple[np.ndarray, np.ndarray]:
    """The staircase of one run's proof. Without its steps, a level line."""
    history = curves.histories[0][1] if len(curves.histories) == 1 else ()
    reached: dict[float, float] = {}
    for progress in reversed(history if curves.is_makespan else ()):
        if progress.lower_bound is not None:
            at = progress.seconds if by_seconds else progress.generation
            reached[progress.lower_bound * curves.factor] = at
    levels = sorted(reached)
    edges = [0, *(reached[level] for level in levels[1:]), right] if levels else [0]
    return np.repeat([*edges, right], 2)[1:-1], np.repeat([*levels, last], 2)


def _series(curves: Curves, by_seconds: bool, theme: Theme) -> list[Line]:
    series = []
    alone = len(curves.histories) == 1
    times = [
        np.array([p.seconds if by_seconds else p.generation for p in history], float)
        for _, history in curves.histories
    ]
    right = max((x[-1] for x in times), default=0) or 1
    for number, ((name, history), x) in enumerate(zip(curves.histories, times, strict=True)):
        best = np.array([p.best for p in history], float) * curves.factor
        # A staircase needs only its corners.
        drops = np.flatnonzero(np.diff(best, prepend=np.inf))
        drops = drops[np.unique(np.linspace(0, len(drops) - 1, MOST_POINTS).astype(np.int64))]
        # A run that was over at once, as a rule is, is a level for the others to be seen against.
        end = x[-1] if history[-1].generation else right
        corners = np.append(np.repeat(x[drops], 2)[1:], end), np.repeat(best[drops], 2)
        if x[0] == x[-1]:
            corners[0][0] = 0
        lap, place = divmod(number, len(theme.series))
        colour, style = theme.series[place], _STYLES[(place + lap) % len(_STYLES)]
        # A plan that wins with the margin may be later by the stated times, which are plotted.
        title = "Best with the margin" if (np.diff(best) > 0).any() else "Best"
        series.append((Key(title if alone else name, colour, style), *corners, 2.2))
        means = np.array([p.mean for p in history], float) * curves.factor  # None becomes NaN
        known = np.flatnonzero(~np.isnan(means))
        known = known[:: len(known) // MOST_POINTS + 1]
        if alone and len(known) > 1:
            key = Key("Population mean", theme.series[1], Qt.PenStyle.SolidLine)
            series.append((key, x[known], means[known], 1.0))
    return series
