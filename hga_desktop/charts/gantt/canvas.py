"""A scrolling, zooming window onto the chart."""

from dataclasses import replace
from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from hga_desktop.charts.gantt.axes import plot_area
from hga_desktop.charts.gantt.bars import END_MARGIN, Bars
from hga_desktop.charts.gantt.next_days import next_days
from hga_desktop.charts.gantt.viewport import Fold, Viewport

TALLEST_ROW, ROOMY_ROW, THINNEST_ROW = 52, 26, 4
OUTSIDE_SHARE = 0.22  # of the plot's height; it gets more only beside roomy rows
ZOOM_STEP = 1.3
SCROLL_STEPS = 1_000_000
SELECTION_MARGIN = 0.04  # of the view, to either side of an order that is brought into it


class Framing(Enum):
    """What decides which times are in view."""

    NEXT_DAYS = auto()
    SELECTION = auto()  # has led away from the next days, until it is cleared
    OWN = auto()  # the user's zooming and scrolling, or the whole plan


class Canvas(QAbstractScrollArea):
    """Labels and time axis stay put while the rows scroll. Its numbers are a `Fold`'s places."""

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.bars: Bars | None = None
        self.squeezes_rows = False
        self._plot = QRectF()
        self._span = self._last = 1.0
        self._first = 0.0
        self._fold = Fold()
        self._framing = Framing.OWN
        self.horizontalScrollBar().valueChanged.connect(self._scrolled_in_time)

    @property
    def view(self) -> Viewport:
        scroll = self.verticalScrollBar().value()
        times = self._fold.time(self._first), self._fold.time(self._last)
        if self.bars is None:
            return Viewport(self._plot, *times, 1)
        view = self.bars.viewport(self._plot, times, *self._row_heights(self.bars))
        return replace(view, scroll=scroll)

    def set_bars(self, bars: Bars | None, keep_place: bool) -> None:
        was_whole = self._last - self._first >= self._span * 0.999
        view, old, self.bars = self.view, self.bars, bars
        if bars is None:
            return
        self._fold = bars.fold
        # The axis holds still through small changes, so that the eye can follow them.
        if not keep_place or not 0.85 * self._span < bars.length / END_MARGIN <= self._span:
            self._span = bars.length
        shop, times = bars.schedule.instance, (view.first_time, view.last_time)
        earlier = old.schedule.instance if old and keep_place else None
        if earlier is None:
            self.verticalScrollBar().setValue(0)
        if not (earlier and earlier.start and shop.start):
            self._framing = Framing.NEXT_DAYS if shop.start else Framing.OWN
        elif earlier.start != shop.start:
            is_kept = was_whole or earlier.start.date() == shop.start.date()
            if not (is_kept and self._framing is Framing.OWN):
                self._framing = Framing.NEXT_DAYS
            # A re-plan counts its times from another start.
            times = shop.time_of(earlier.moment(times[0])), shop.time_of(earlier.moment(times[1]))
        whole = was_whole or earlier is None
        self._show_places(*((0, self._span) if whole else map(bars.fold.place, times)))
        self.lay_out()

    def _show_places(self, first: float, last: float) -> None:
        length = min(last - first, self._span)
        self._first = min(max(first, 0), self._span - length)
        self._last = self._first + length
        bar, steps = self.horizontalScrollBar(), SCROLL_STEPS / self._span
        bar.blockSignals(True)
        bar.setRange(0, round((self._span - length) * steps))
        bar.setPageStep(max(round(length * steps), 1))
        bar.setSingleStep(max(bar.pageStep() // 10, 1))
        bar.setValue(round(self._first * steps))
        bar.blockSignals(False)
        policy = Qt.ScrollBarPolicy
        self.setHorizontalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if bar.maximum() else policy.ScrollBarAlwaysOff
        )
        self.viewport().update()

    def zoom(self, factor: float, about: float | None = None) -> None:
        if self.bars is None:
            return
        first, last, self._framing = self._first, self._last, Framing.OWN
        about = (first + last) / 2 if about is None else about
        factor = min(factor, (last - first) * self.bars.schedule.instance.arrays.scale / 2)
        self._show_places(about - (about - first) / factor, about + (last - about) / factor)

    def zoom_in(self) -> None:
        self.zoom(ZOOM_STEP**2)

    def zoom_out(self) -> None:
        self.zoom(ZOOM_STEP**-2)

    def fit(self) -> None:
        if self.bars:
            self._span, self._framing = self.bars.length, Framing.OWN
            self._show_places(0, self._span)

    def show_next_days(self) -> None:
        self._framing = Framing.NEXT_DAYS
        self.lay_out()

    def tighten(self) -> None:
        """Fit the axis to the schedule, unless only a part of it is in view."""
        if self.bars and not self.horizontalScrollBar().maximum():
            self._span = self.bars.length
            self._show_places(0, self._span)
            self.lay_out()

    def pan(self, pixels: QPointF) -> None:
        shift = pixels.x() / self.view.pixels_per_time
        if shift and self.horizontalScrollBar().maximum():
            self._framing = Framing.OWN
            self._show_places(self._first - shift, self._last - shift)
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() - round(pixels.y()))

    def reveal(self, row: int, start: float | None = None, end: float = 0) -> None:
        """Scroll just enough to bring a row, and perhaps a stretch of time, into view."""
        view = self.view
        above, below = view.plot.top() - view.y(row), view.y(row + 1) - view.plot.bottom()
        self.pan(QPointF(0, above if above > 0 else -max(below, 0)))
        if start is not None and (end <= view.first_time or start >= view.last_time):
            place, length = self._fold.place(start), self._last - self._first
            self._visit(place - length / 3, place + 2 * length / 3)

    def take_in(self, start: float, end: float) -> None:
        """Move or widen the next days until they hold these times. The user's own zoom stays."""
        if self.bars is None or self._framing is Framing.OWN:
            return
        first, last = self._next_days(self.bars)
        since, until = self._fold.place(start), self._fold.place(end)
        if until <= last:
            self.show_next_days()
        else:
            margin = SELECTION_MARGIN * max(until - since, last - first)
            until += margin
            self._visit(max(min(since - margin, until - (last - first)), first), until)

    def come_back(self) -> None:
        """Return to the next days, if only a selection has led away from them."""
        if self._framing is Framing.SELECTION:
            self.show_next_days()

    def _visit(self, first: float, last: float) -> None:
        if self._framing is Framing.NEXT_DAYS:
            self._framing = Framing.SELECTION
        self._show_places(first, last)

    def _next_days(self, bars: Bars) -> tuple[float, float]:
        return next_days(bars, self._plot.width(), QFontMetricsF(self.font()))

    def lay_out(self) -> None:
        if self.bars is None:
            return
        area = QRectF(self.viewport().rect())
        self._plot = plot_area(area, self.bars, QFontMetricsF(self.font()))
        bar, view = self.verticalScrollBar(), self.view
        height = view.y(len(self.bars.row_names)) - view.y(0)
        bar.setRange(0, max(round(height - self._plot.height()), 0))
        bar.setPageStep(int(self._plot.height()))
        bar.setSingleStep(max(round(view.row_height), 1))
        if self._framing is Framing.NEXT_DAYS and self.bars.schedule.instance.start:
            first, last = self._next_days(self.bars)
            self._show_places(first, last if last < self.bars.length else self._span)
        self.viewport().update()

    def showEvent(self, event: QShowEvent) -> None:
        # Qt ignores a scroll bar's change of policy while the chart is hidden.
        self.setHorizontalScrollBarPolicy(self.horizontalScrollBarPolicy())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.lay_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        over_labels = event.position().x() < self._plot.left()
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or over_labels:
            self.pan(QPointF(0, (turn.y() or turn.x()) / 2))
        elif abs(turn.x()) > abs(turn.y()):
            self.pan(QPointF(turn.x() / 2, 0))
        else:
            self.zoom(ZOOM_STEP ** (turn.y() / 120), self.view.place_at(event.position().x()))

    def _row_heights(self, bars: Bars) -> tuple[float, float]:
        """Return the heights of a full row and of a thin one."""
        rows, storeys, room = range(len(bars.row_names)), bars.storeys, self._plot.height()
        # However many orders are outside, the machines keep their room.
        spare = max(OUTSIDE_SHARE * room, room - bars.first_thin * ROOMY_ROW)
        thin = spare / max(len(rows) - bars.first_thin, 1)
        thin = min(max(thin, THINNEST_ROW), self.fontMetrics().height())
        even = bars.even_height(rows, room, thin)
        # Lanes lose a pixel each to the line between them.
        readable = (
            0 if self.squeezes_rows else storeys * (self.fontMetrics().height() + storeys) - 3
        )
        return min(max(even, readable), TALLEST_ROW), thin

    def _scrolled_in_time(self, value: int) -> None:
        first, self._framing = value * self._span / SCROLL_STEPS, Framing.OWN
        self._show_places(first, first + self._last - self._first)
