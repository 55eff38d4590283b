"""The time axis, the row labels and the ground that the bars lie on."""

import math

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from hga_desktop.charts.gantt.bars import Bars, Viewport
from hga_desktop.widgets.theme import Theme, mix
from solver.model import show_time

LABEL_GAP = 8
RIGHT_MARGIN = 12


def plot_area(area: QRectF, bars: Bars, metrics: QFontMetricsF) -> QRectF:
    """What is left of an area beside the row labels, under the flags and above the time axis."""
    longest = sorted(bars.row_names, key=len)[-20:]
    labels = min(max(map(metrics.horizontalAdvance, longest)) + 1, 0.2 * area.width())
    line = metrics.height() + 8
    return area.adjusted(math.ceil(labels) + 2 * LABEL_GAP, line, -RIGHT_MARGIN, -line)


def ticks(viewport: Viewport, metrics: QFontMetricsF) -> list[float]:
    """Round times, far enough apart for their labels."""
    room = metrics.horizontalAdvance(show_time(round(viewport.last_time))) + 50
    least = max(room / viewport.pixels_per_time, 0.001)
    magnitude = 10 ** math.floor(math.log10(least))
    step = next(magnitude * factor for factor in (1, 2, 5, 10) if magnitude * factor >= least)
    first, last = math.ceil(viewport.first_time / step), math.floor(viewport.last_time / step)
    return [count * step for count in range(first, last + 1)]


def paint_axes(
    painter: QPainter,
    area: QRectF,
    bars: Bars,
    viewport: Viewport,
    theme: Theme,
    lit_row: int | None,
) -> None:
    plot, metrics = viewport.plot, QFontMetricsF(painter.font())
    rows = viewport.rows(len(bars.row_names))

    painter.save()
    painter.setClipRect(QRectF(area.left(), plot.top(), area.width(), plot.height()))
    for row in rows if viewport.row_height >= 8 else ():
        if row % 2 and row != lit_row:
            band = QRectF(area.left(), viewport.y(row), area.width(), viewport.row_height)
            painter.fillRect(band, QColor(theme.stripe))
    if lit_row is not None:
        band = QRectF(area.left(), viewport.y(lit_row), area.width(), viewport.row_height)
        painter.fillRect(band, QColor(theme.tint))
    painter.setPen(QColor(theme.text))
    width = plot.left() - area.left() - 2 * LABEL_GAP
    every = math.ceil(0.85 * metrics.height() / viewport.row_height)
    for row in rows[-rows.start % every :: every]:
        middle = viewport.y(row + 0.5)
        if plot.top() + 0.3 * metrics.height() <= middle <= plot.bottom() - 0.3 * metrics.height():
            text = metrics.elidedText(bars.row_names[row], Qt.TextElideMode.ElideMiddle, width)
            box = QRectF(area.left() + LABEL_GAP, middle - 20, width, 40)
            painter.drawText(
                box,
                Qt.AlignmentFlag.AlignRight
                | Qt.AlignmentFlag.AlignVCenter
                | Qt.TextFlag.TextSingleLine,
                text,
            )
    painter.restore()

    for time in ticks(viewport, metrics):
        x, text = round(viewport.x(time)), show_time(time)
        painter.setPen(mix(theme.line, theme.base, 0.3))
        painter.drawLine(QLineF(x, plot.top(), x, plot.bottom() + 3))
        half = metrics.horizontalAdvance(text) / 2 + 1
        if x + half <= area.right():
            painter.setPen(QColor(theme.muted))
            box = QRectF(x - half, plot.bottom() + 4, 2 * half, metrics.height())
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    painter.setPen(QColor(theme.line))
    painter.drawLine(plot.bottomLeft(), plot.bottomRight())
