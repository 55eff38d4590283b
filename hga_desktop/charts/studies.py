"""An experiment's plots, for the window and for exports: mean curves, and the spread of runs."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem

from hga_desktop.charts.curves import QuietPlot
from hga_desktop.charts.legend import Key
from hga_desktop.charts.pictures import MARGIN, frame, paint_plot, picture_font
from hga_desktop.widgets.theme import LIGHT, Theme, mix, translucent
from solver import Curve

MOST_DOTS = 1000
WIDEST_NAME = 190
MOST_LINES = 12  # of all names beside the spread
_STYLES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
    Qt.PenStyle.DotLine,
)

Drawing = Callable[[QuietPlot, Theme], list[Key]]  # fills a plot, and returns its legend


def _colour(number: int, theme: Theme) -> str:
    return theme.series[number % len(theme.series)]


@dataclass(frozen=True)
class MeanCurves:
    names: Sequence[str]  # of all settings, so that each keeps its colour
    curves: Sequence[Curve]
    across: str
    upward: str
    is_logarithmic: bool
    best_known: float | None

    def __call__(self, plot: QuietPlot, theme: Theme) -> list[Key]:
        plot.clear()
        plot.dress(theme, self.across, self.upward)
        axis = plot.getAxis("bottom")
        axis.tickStrings = lambda values, *_: [self._tick(value) for value in values]
        places = [self._placed(curve.x) for curve in self.curves]
        starts = [x[0] for x in places if len(x) > 1] or [x[0] for x in places]  # a rule is a point
        left = min(starts, default=0) if self.is_logarithmic else 0
        right = max((x[-1] for x in places), default=0)
        right = right if right > left else left + 1
        axis.setTicks([self._round_ticks(left, right)] if self.is_logarithmic else None)
        keys = []
        for curve, x in zip(self.curves, places, strict=True):
            number = self.names.index(curve.setting)
            colour, style = _colour(number, theme), _STYLES[number % len(_STYLES)]
            outline = zip([*x, *x[::-1]], [*curve.low, *curve.high[::-1]], strict=True)
            band = QGraphicsPolygonItem(QPolygonF([QPointF(*point) for point in outline]))
            band.setPen(Qt.PenStyle.NoPen)
            band.setBrush(translucent(colour, 0.16))
            plot.addItem(band)
            _line(plot, x, curve.mean, colour, 2.2, style)
            # A thin level lets runs that have ended be compared with those that go on.
            _line(plot, [max(x[-1], left), right], [curve.mean[-1]] * 2, colour, 1, style)
            keys.append(Key(curve.setting, colour, style))
        if any(x[-1] < left + 0.99 * (right - left) for x in places):
            keys.append(Key("Thin line: all its runs have ended", theme.muted, _STYLES[0]))
        heights = [y for curve in self.curves for y in (curve.low.min(), curve.high.max())]
        if self.best_known is not None and keys:
            level, style = self.best_known, Qt.PenStyle.DotLine
            _line(plot, [left, right], [level] * 2, theme.muted, 1.3, style)
            keys.append(Key(f"Best known {level}", theme.muted, style))
            heights.append(level)
        low, high = min(heights, default=0), max(heights, default=1)
        margin = 0.04 * (high - low) or 1
        plot.setRange(xRange=(left, right), yRange=(low - margin, high + margin), padding=0)
        return keys

    def _placed(self, x: np.ndarray) -> np.ndarray:
        if not self.is_logarithmic:
            return x
        return np.log10(np.maximum(x, min(x[x > 0], default=1)))

    def _tick(self, value: float) -> str:
        return f"{value / 1e6:g} M" if value >= 1e6 else f"{value:,g}"

    def _round_ticks(self, left: float, right: float) -> list[tuple[float, str]]:
        steps = (1,) if right - left > 3.5 else (1, 2, 5) if right - left > 0.7 else range(1, 10)
        powers = range(math.floor(left), math.ceil(right) + 1)
        values = [step * 10.0**power for power in powers for step in steps]
        return [(math.log10(v), self._tick(v)) for v in values if left <= math.log10(v) <= right]


@dataclass(frozen=True)
class Spread:
    """For each setting, a box from the first to the third quartile, with a dot for each run."""

    names: Sequence[str]
    values: Sequence[Sequence[float]]
    across: str

    def __call__(self, plot: QuietPlot, theme: Theme) -> list[Key]:
        plot.clear()
        plot.dress(theme, self.across, "")
        metrics, widest = plot.fontMetrics(), max(WIDEST_NAME, plot.width() * 2 // 5)
        letters, lines = widest // metrics.averageCharWidth(), MOST_LINES // len(self.names)
        ticks = [
            (-at, textwrap.fill(name, letters, max_lines=lines, placeholder="…"))
            if lines > 1
            else (-at, metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, widest))
            for at, name in enumerate(self.names)
        ]
        plot.getAxis("left").setTicks([ticks, []])
        for at, values in enumerate(self.values):
            if not values:
                continue
            colour, top, bottom = _colour(at, theme), 0.24 - at, -0.24 - at
            least, low, median, high, most = np.percentile(values, [0, 25, 50, 75, 100])
            fill = mix(colour, theme.base, 0.8)
            plot.addItem(
                pg.BarGraphItem(
                    x0=[low], x1=[high], y0=[bottom], y1=[top], pen=pg.mkPen(None), brush=fill
                )
            )
            _line(plot, [low, high, high, low, low], [top, top, bottom, bottom, top], colour, 1)
            _line(plot, [least, low], [-at, -at], colour, 1)
            _line(plot, [high, most], [-at, -at], colour, 1)
            _line(plot, [median] * 2, [bottom, top], colour, 2.5)
            dots = np.sort(values)[:: len(values) // MOST_DOTS + 1]
            heights = -at + np.random.default_rng(0).uniform(-0.18, 0.18, len(dots))
            plot.addItem(
                pg.ScatterPlotItem(dots, heights, size=4, pen=None, brush=colour, useCache=False)
            )
        every = [value for values in self.values for value in values] or [0.0]
        margin = 0.04 * (max(every) - min(every)) or 1
        plot.setXRange(min(every) - margin, max(every) + margin, padding=0)
        plot.setYRange(0.5 - len(self.names), 0.5, padding=0)
        return []


def _line(
    plot: QuietPlot,
    x: Sequence[float] | np.ndarray,
    y: Sequence[float] | np.ndarray,
    colour: str,
    width: float,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    pen = pg.mkPen(colour, width=width, style=style)
    line = pg.PlotCurveItem(np.array(x, float), np.array(y, float), pen=pen, antialias=True)
    line.setZValue(width)
    plot.addItem(line)


@dataclass(frozen=True)
class StudyPicture:
    title: str
    subtitle: str
    drawing: Drawing
    notes: Sequence[str]  # in small print at the foot

    def natural_size(self) -> QSize:
        return QSize(1000, 560 + 20 * len(self.notes))

    def paint(self, painter: QPainter, page: QRectF) -> None:
        plot = QuietPlot(self.title)
        plot.setFont(picture_font())
        plot.resize(page.size().toSize())
        keys = self.drawing(plot, LIGHT)
        (small := picture_font()).setPixelSize(10)
        text, foot = "\n".join(self.notes), page.adjusted(MARGIN, 0, -MARGIN, -MARGIN)
        flags = Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
        height = QFontMetricsF(small).boundingRect(foot, flags, text).height()
        painter.fillRect(page, QColor(LIGHT.base))
        above = page.adjusted(0, 0, 0, -height - 8)
        paint_plot(painter, plot, frame(painter, above, self.title, self.subtitle, keys))
        painter.setFont(small)
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(foot, flags, text)
