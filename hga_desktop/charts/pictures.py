"""What an exported chart shows: a title, the chart with its axes, and a legend."""

import math
from dataclasses import dataclass, replace
from typing import Protocol

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from hga_desktop.charts.curves import ConvergencePlot, Curves, QuietPlot
from hga_desktop.charts.gantt.axes import plot_area
from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.canvas import TALLEST_ROW
from hga_desktop.charts.gantt.painter import ChartPainter, Marks
from hga_desktop.charts.gantt.signs import sign_keys
from hga_desktop.charts.legend import Key, legend_height, paint_legend
from hga_desktop.widgets.parts import scaled_font
from hga_desktop.widgets.theme import BAR_COLOURS, LIGHT

MARGIN = 20
MOST_SHAPES = 200_000


class Picture(Protocol):
    @property
    def title(self) -> str: ...

    def natural_size(self) -> QSize: ...

    def paint(self, painter: QPainter, page: QRectF) -> None: ...


@dataclass(frozen=True)
class GanttPicture:
    title: str
    subtitle: str
    bars: Bars
    marks: Marks
    times: tuple[float, float] | None = None  # these two choose a part of the chart
    rows: range | None = None

    def natural_size(self) -> QSize:
        lines = len(self.bars.row_names) * self.bars.storeys
        return QSize(1200, min(max(220 + 26 * lines, 420), 1600))

    def paint(self, painter: QPainter, page: QRectF) -> None:
        bars = self.bars
        instance, rows = bars.schedule.instance, self.rows or range(len(bars.row_names))
        area = frame(painter, page, self.title, self.subtitle, self._keys())
        metrics = QFontMetricsF(painter.font())
        if not instance.start:  # dates need no titles
            area.adjust(metrics.height(), 0, 0, -metrics.height())
        plot = plot_area(area, bars, metrics)
        height = bars.even_height(rows, plot.height(), metrics.height())
        times = self.times or (bars.fold.origin, bars.fold.time(bars.length))
        viewport = bars.viewport(
            plot, times, min(height, TALLEST_ROW) if self.rows else height, metrics.height()
        )
        top, bottom = viewport.y(rows.start), viewport.y(rows.stop)
        area.setBottom(area.bottom() - plot.height() + bottom - top)
        plot.setHeight(bottom - top)
        viewport = replace(viewport, plot=plot, scroll=top - plot.top())
        ChartPainter(painter, bars, viewport, LIGHT, self.marks).paint(area, MOST_SHAPES)
        if instance.start:
            return

        centred = Qt.AlignmentFlag.AlignCenter
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(
            QRectF(plot.left(), area.bottom(), plot.width(), metrics.height()), centred, "Time"
        )
        painter.save()
        painter.translate(area.left() - metrics.height(), plot.bottom())
        painter.rotate(-90)
        upright = QRectF(0, 0, plot.height(), metrics.height())
        painter.drawText(upright, centred, bars.by.capitalize())
        painter.restore()

    def _keys(self) -> list[Key]:
        bars, instance = self.bars, self.bars.schedule.instance
        named = (
            (bars.listed_name(at), bars.colour_number[at]) for at in bars.listed[: len(BAR_COLOURS)]
        )
        keys = [Key(name, BAR_COLOURS[number % len(BAR_COLOURS)]) for name, number in named]
        if len(bars.listed) > len(keys):
            keys.append(Key(f"and {len(bars.listed) - len(keys):,} more; colours repeat"))
        if bars.colour_keys or (self.rows and len(bars.listed) > len(BAR_COLOURS)):
            keys = bars.colour_keys
        notes = {
            "Outlined: critical path": self.marks.critical,
            "Dashed: before the re-plan": self.marks.old_positions
            and bars.before is not None
            and not bars.by_crew,
            "Shaded: the past": bars.history or instance.has_past,
            "Closed time is folded": len(bars.fold.stretches),
        }
        return (
            keys
            + sign_keys(bars, LIGHT)
            + [Key(note) for note, applies in notes.items() if applies]
        )


@dataclass(frozen=True)
class ConvergencePicture:
    title: str
    subtitle: str
    curves: Curves
    by_seconds: bool

    def natural_size(self) -> QSize:
        return QSize(1000, 560)

    def paint(self, painter: QPainter, page: QRectF) -> None:
        plot = ConvergencePlot(titles_time_axis=True)
        plot.setFont(picture_font())
        keys = plot.draw(self.curves, self.by_seconds, LIGHT)
        paint_plot(painter, plot, frame(painter, page, self.title, self.subtitle, keys))


def paint_plot(painter: QPainter, plot: QuietPlot, area: QRectF) -> None:
    """Paint a plot that was made for this picture into `area`, and dispose of the plot.

    Give it `picture_font()` before dressing it. Its curves are not clipped to its range.
    """
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.resize(math.ceil(area.width()), math.ceil(area.height()))
    plot.show()
    for _ in range(2):  # the axes learn how wide their labels are only by being painted
        plot.grab()
        plot.getPlotItem().layout.activate()
    # pyqtgraph scales its curves and relies on cosmetic pens, which many SVG viewers ignore.
    items = plot.scene().items(Qt.SortOrder.AscendingOrder)
    lines = [item for item in items if isinstance(item, pg.PlotCurveItem) and item.isVisible()]
    pens = [pg.mkPen(line.opts["pen"]) for line in lines]
    for line in lines:
        line.setPen(None)
    plot.scene().render(painter, QRectF(area.topLeft(), plot.sceneRect().size()), plot.sceneRect())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for line, pen in zip(lines, pens, strict=True):
        pen.setCosmetic(False)
        painter.strokePath(line.mapToScene(line.getPath()).translated(area.topLeft()), pen)
    plot.close()
    plot.deleteLater()


def picture_font() -> QFont:
    font = QFont()
    font.setPixelSize(12)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def frame(painter: QPainter, page: QRectF, title: str, subtitle: str, keys: list[Key]) -> QRectF:
    """Paints the page, the titles and the legend, and returns the room that is left."""
    painter.fillRect(page, QColor(LIGHT.base))
    area, font = page.adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN), picture_font()
    for text, colour, each in (
        (title, LIGHT.text, scaled_font(font, 1.5, bold=True)),
        (subtitle, LIGHT.muted, font),
    ):
        metrics = QFontMetricsF(each)
        painter.setFont(each)
        painter.setPen(QColor(colour))
        fitting = metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
        painter.drawText(area, Qt.TextFlag.TextSingleLine, fitting)
        area.setTop(area.top() + metrics.height() + 3)
    height = legend_height(keys, area.width(), QFontMetricsF(font))
    paint_legend(painter, keys, area.adjusted(0, area.height() - height, 0, 0), LIGHT.text)
    return area.adjusted(0, 0, 0, -height - 8)
