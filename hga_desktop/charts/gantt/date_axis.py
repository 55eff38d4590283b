"""The time axis of a dated shop: hours under days, days under months, or months under years."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QLocale, QPointF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from hga_desktop.charts.gantt.viewport import Viewport
from hga_desktop.widgets.clock import show_day, show_hour
from hga_desktop.widgets.theme import Theme, mix
from solver import Instance
from solver.model import SECONDS_IN

DAY = SECONDS_IN["days"]
CLOCK_STEPS = (1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)  # seconds
DAY_PATTERNS = ("dddd d MMMM", "ddd d MMM", "ddd d", "d")
MONTH_PATTERNS = ("MMMM yyyy", "MMM yyyy", "MMM")


class DateAxis:
    def __init__(
        self, painter: QPainter, instance: Instance, viewport: Viewport, theme: Theme
    ) -> None:
        self._painter, self._instance, self._viewport = painter, instance, viewport
        self._theme, self._metrics = theme, QFontMetricsF(painter.font())
        self._lines = mix(theme.line, theme.base, 0.3), mix(theme.line, theme.muted, 0.2)
        self._first, self._last = map(instance.moment, (viewport.first_time, viewport.last_time))

    def paint(self) -> None:
        per_second = self._viewport.pixels_per_time / SECONDS_IN[self._instance.unit or "hours"]
        width = self._metrics.horizontalAdvance
        room = width(show_hour(datetime(2000, 1, 1, 22), seconds=per_second > 1.5)) + 14
        step = next((step for step in CLOCK_STEPS if step * per_second >= room), None)
        if step and (step < CLOCK_STEPS[-1] or not len(self._viewport.fold.stretches)):
            self._ticks(self._every(step), partial(show_hour, seconds=step < 60))
            self._periods(self._every(DAY), DAY_PATTERNS, line=1)
        elif self._day_width(per_second) >= width("30") + 5:
            self._periods(self._every(DAY), DAY_PATTERNS[2:], line=0)
            self._periods(self._months(1), MONTH_PATTERNS, line=1)
        elif 7 * self._day_width(per_second) >= width("30") + 10:
            self._ticks(self._every(7 * DAY), partial(show_day, pattern="d"))
            self._periods(self._months(1), MONTH_PATTERNS, line=1)
        else:
            if 30 * self._day_width(per_second) >= 12:
                self._periods(self._months(1), ("MMM", "M"), line=0)
            self._periods(self._months(12), ("yyyy",), line=1)

    def _day_width(self, per_second: float) -> float:
        """On average, since folding shortens the days."""
        days = (self._last - self._first) / timedelta(days=1)
        return min(DAY * per_second, self._viewport.plot.width() / max(days, 1e-9))

    def _every(self, seconds: int) -> list[datetime]:
        """From at or before the first moment to after the last. Weeks begin as the locale says."""
        step = timedelta(seconds=seconds)
        origin = datetime(2001, 1, QLocale().firstDayOfWeek().value)  # the 1st was a Monday
        first, last = ((each - origin) // step for each in (self._first, self._last))
        return [origin + count * step for count in range(first, last + 2)]

    def _months(self, step: int) -> list[datetime]:
        first, last = ((12 * m.year + m.month - 1) // step for m in (self._first, self._last))
        months = (min(count * step, 12 * 9999) for count in range(first, last + 2))
        return [datetime(month // 12, month % 12 + 1, 1) for month in months]

    def _x(self, moment: datetime) -> float:
        return self._viewport.x(self._instance.time_of(moment))

    def _ticks(self, moments: Sequence[datetime], show: Callable[[datetime], str]) -> None:
        plot, folds = self._viewport.plot, self._viewport.fold.stretches
        free, edges = 0.0, folds.ravel().tolist()
        for moment in moments:
            time = self._instance.time_of(moment)
            x = round(self._viewport.x(time))
            is_folded = bisect_right(edges, time) % 2
            if is_folded or not plot.left() - 1 <= x <= plot.right():
                continue
            self._rule(x, 3, strong=False)
            half = self._metrics.horizontalAdvance(text := show(moment)) / 2
            if free <= x - half and x + half <= plot.right() + 10:
                self._write(x - half, 0, text)
                free = x + half + 8

    def _periods(self, edges: Sequence[datetime], patterns: Sequence[str], line: int) -> None:
        """Each is named in the middle of what shows of it, in the longest form that most allow."""
        plot, width = self._viewport.plot, self._metrics.horizontalAdvance
        xs = [min(max(self._x(edge), plot.left()), plot.right()) for edge in edges]
        widest = max(right - left for left, right in pairwise(xs))
        patterns = [p for p in patterns if width(show_day(edges[0], p)) + 10 <= widest] or patterns[
            -1:
        ]
        for edge, (left, right) in zip(edges, pairwise(xs), strict=False):
            if plot.left() < left < plot.right():
                self._rule(round(left), (line + 1) * self._metrics.height() + 2, strong=bool(line))
            texts = (show_day(edge, pattern) for pattern in patterns)
            if text := next((text for text in texts if width(text) + 4 <= right - left), ""):
                self._write((left + right - width(text)) / 2, line, text)

    def _rule(self, x: float, below: float, strong: bool) -> None:
        plot = self._viewport.plot
        self._painter.setPen(self._lines[strong])
        self._painter.drawLine(QLineF(x, plot.top(), x, plot.bottom() + min(below, 3)))
        if below > 3:  # it leaves the upper line to the labels there
            foot = plot.bottom() + below
            self._painter.drawLine(QLineF(x, foot - self._metrics.height() + 3, x, foot))

    def _write(self, x: float, line: int, text: str) -> None:
        y = self._viewport.plot.bottom() + 4 + line * self._metrics.height()
        self._painter.setPen(QColor(self._theme.text if line else self._theme.muted))
        self._painter.drawText(QPointF(x, y + self._metrics.ascent()), text)
