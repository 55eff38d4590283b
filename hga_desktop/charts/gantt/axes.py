"""The time axis, the row labels and the ground that the bars lie on."""

import math

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from hga_desktop.charts.gantt.bars import Bars
from hga_desktop.charts.gantt.date_axis import DateAxis
from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.widgets.theme import Theme, mix
from solver.model import show_time

LABEL_GAP = 8
RIGHT_MARGIN = 12


def plot_area(area: QRectF, bars: Bars, metrics: QFontMetricsF) -> QRectF:
    """What is left of an area beside the row labels, under the flags and above the time axis."""
    longest = sorted(bars.row_names, key=len)[-20:]
    labels = min(max(map(metrics.horizontalAdvance, longest)) + 1, 0.2 * area.width())
    line = metrics.height() + 8
    instance = bars.schedule.instance
    if instance.unit and not instance.start:
        labels = max(labels, metrics.horizontalAdvance(instance.unit) + LABEL_GAP)
    above = line + 4 * instance.has_due_dates
    below = line + metrics.height() * (instance.start is not None)
    return area.adjusted(math.ceil(labels) + 2 * LABEL_GAP, above, -RIGHT_MARGIN, -below)


def round_step(least: float) -> float:
    """Return the smallest step of 1, 2 or 5 times a power of ten that is at least this long."""
    least = max(least, 0.001)
    magnitude = 10 ** math.floor(math.log10(least))
    return next(magnitude * factor for factor in (1, 2, 5, 10) if magnitude * factor >= least)


def ticks(viewport: Viewport, metrics: QFontMetricsF) -> list[float]:
    """Round times, far enough apart for their labels."""
    room = metrics.horizontalAdvance(show_time(round(viewport.last_time))) + 50
    step = round_step(room / viewport.pixels_per_time)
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
    groups = _groups(bars, rows)
    for group in groups:
        top, bottom = viewport.y(group.start), viewport.y(group.stop)
        band = QRectF(area.left(), top, area.width(), bottom - top)
        if lit_row in group:
            painter.fillRect(band, QColor(theme.tint))
        elif viewport.row_height < 8:
            continue
        elif bars.schedule.instance.arrays.calendars:  # stripes would pass for closed time
            painter.setPen(mix(theme.line, theme.base, 0.5))
            painter.drawLine(QLineF(area.left() + LABEL_GAP, round(top), plot.right(), round(top)))
        elif group.start % 2:
            painter.fillRect(band, QColor(theme.stripe))
    painter.setPen(QColor(theme.text))
    width = plot.left() - area.left() - 2 * LABEL_GAP
    every = math.ceil(0.85 * metrics.height() / viewport.row_height)
    for group in groups[-rows.start % every :: every]:
        row, middle = group.start, (viewport.y(group.start) + viewport.y(group.stop)) / 2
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

    instance = bars.schedule.instance
    if instance.start:
        DateAxis(painter, instance, viewport, theme).paint()
    else:
        _paint_numbers(painter, area, viewport, theme, instance.unit or "")
    painter.setPen(QColor(theme.line))
    painter.drawLine(plot.bottomLeft(), plot.bottomRight())


def _groups(bars: Bars, rows: range) -> list[range]:
    """Give each row a band and a label, except that those of outside work share theirs."""
    thin = range(max(bars.first_thin, rows.start), rows.stop)
    full = range(rows.start, min(thin.start, rows.stop))
    return [range(row, row + 1) for row in full] + [thin] * bool(thin)


def _paint_numbers(
    painter: QPainter, area: QRectF, viewport: Viewport, theme: Theme, unit: str
) -> None:
    plot, metrics = viewport.plot, QFontMetricsF(painter.font())
    painter.setPen(QColor(theme.muted))
    corner = QRectF(area.left() + LABEL_GAP, plot.bottom() + 4, plot.width(), metrics.height())
    painter.drawText(corner, Qt.AlignmentFlag.AlignVCenter, unit)
    for time in ticks(viewport, metrics):
        x, text = round(viewport.x(time)), show_time(time)
        painter.setPen(mix(theme.line, theme.base, 0.3))
        painter.drawLine(QLineF(x, plot.top(), x, plot.bottom() + 3))
        half = metrics.horizontalAdvance(text) / 2 + 1
        if x + half <= area.right() and x - half >= corner.left() + metrics.horizontalAdvance(unit):
            painter.setPen(QColor(theme.muted))
            box = QRectF(x - half, plot.bottom() + 4, 2 * half, metrics.height())
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
