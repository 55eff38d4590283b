"""From times and rows to pixels, and back."""

import sys
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar, cast

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from hga_desktop.charts.gantt.spans import Floats, Spans
from solver.model import Integers

Times = TypeVar("Times", float, Floats)
FAR = 1e13  # beyond any time
THIN_PADDING = 0.5


class Fold:
    """Squeezes stretches of time to what is `kept` of them.

    A place is a time on that axis, counted from `origin`.
    """

    def __init__(
        self, stretches: Floats | None = None, kept: Floats | float = 0, origin: float = 0
    ) -> None:
        self.origin = origin
        self.stretches = np.zeros((0, 2)) if stretches is None else stretches
        saved = np.cumsum(np.diff(self.stretches).ravel() - kept, dtype=float)
        self._times = np.concatenate([[-FAR, origin - 1], self.stretches.ravel(), [FAR]])
        self._places = self._times - origin - np.append(0, np.repeat(np.append(0, saved), 2))

    def place(self, time: Times) -> Times:
        if not len(self.stretches):
            return time - self.origin
        return cast(Times, np.interp(time, self._times, self._places))

    def time(self, place: Times) -> Times:
        if not len(self.stretches):
            return place + self.origin
        return cast(Times, np.interp(place, self._places, self._times))


@dataclass(frozen=True)
class Viewport:
    """Which times and rows the plot area shows. The rows from `first_thin` on are thin ones."""

    plot: QRectF
    first_time: float
    last_time: float
    row_height: float
    scroll: float = 0
    fold: Fold = field(default_factory=Fold)
    first_thin: int = sys.maxsize
    thin_height: float = 1

    @cached_property
    def first_place(self) -> float:
        return self.fold.place(self.first_time)

    @cached_property
    def pixels_per_time(self) -> float:
        """Where it isn't folded."""
        return max(self.plot.width(), 1) / (self.fold.place(self.last_time) - self.first_place)

    @cached_property
    def padding(self) -> float:
        """Between a row's edge and its bars."""
        return 0 if self.row_height < 4 else max(0.5, 0.13 * self.row_height)

    def x(self, time: float) -> float:
        """Clamped near the plot, because Qt draws far-off coordinates slowly or wrongly."""
        offset = (self.fold.place(time) - self.first_place) * self.pixels_per_time
        return self.plot.left() + min(max(offset, -20_000), 20_000 + self.plot.width())

    def xs(self, times: Floats) -> Floats:
        """Clamped to just outside the plot."""
        offsets = (self.fold.place(times) - self.first_place) * self.pixels_per_time
        return self.plot.left() + np.clip(offsets, -2, self.plot.width() + 2)

    def y(self, row: float) -> float:
        thin = max(row - self.first_thin, 0)
        above = (row - thin) * self.row_height + thin * self.thin_height
        return self.plot.top() + above - self.scroll

    def bands(self, rows: Integers) -> tuple[Floats, Floats]:
        """Return the top and the height of a whole bar in each of these rows."""
        thin, is_thin = np.maximum(rows - self.first_thin, 0), rows >= self.first_thin
        padding = np.where(is_thin, min(self.padding, THIN_PADDING), self.padding)
        top = self.y(0) + (rows - thin) * self.row_height + thin * self.thin_height
        return top + padding, np.where(is_thin, self.thin_height, self.row_height) - 2 * padding

    def place_at(self, x: Times) -> Times:
        return self.first_place + (x - self.plot.left()) / self.pixels_per_time

    def time_at(self, x: Times) -> Times:
        return self.fold.time(self.place_at(x))

    def row_at(self, y: float) -> int:
        if (below := y - self.y(self.first_thin)) >= 0:
            return self.first_thin + int(below // self.thin_height)
        return int((y - self.y(0)) // self.row_height)

    def rows(self, count: int) -> range:
        return range(
            max(self.row_at(self.plot.top()), 0), min(self.row_at(self.plot.bottom()) + 1, count)
        )

    def box(self, row: int, start: float, end: float) -> QRectF:
        left = self.x(start)
        padding = min(self.padding, THIN_PADDING) if row >= self.first_thin else self.padding
        height = self.y(row + 1) - self.y(row) - 2 * padding
        return QRectF(left, self.y(row) + padding, max(self.x(end) - left, 1), height)

    def shown(self, spans: Spans, rows: int, narrowest: float) -> Integers:
        """The spans in view that are at least some pixels wide, given the number of rows."""
        at = spans.within(self.rows(rows), self.first_time, self.last_time)
        return at[self.xs(spans.end[at]) - self.xs(spans.start[at]) >= narrowest]

    def heights(self, spans: Spans, at: Integers) -> tuple[Floats, Floats]:
        """The top and the height of some spans. A hairline parts the lanes of a row."""
        top, whole = self.bands(spans.row[at])
        height = spans.height[at] * whole
        return top + spans.top[at] * whole, height - ((height < whole) & (height > 3))

    def boxes(self, spans: Spans, at: Integers) -> list[QRectF]:
        left, right = self.xs(spans.start[at]), self.xs(spans.end[at])
        top, height = self.heights(spans, at)
        places = np.column_stack([left, top, np.maximum(right - left, 1), height])
        return [QRectF(*each) for each in places.tolist()]

    def span_at(self, spans: Spans, point: QPointF) -> int | None:
        """The span under the pointer, or failing that within two pixels of it."""
        row, time = self.row_at(point.y()), self.time_at(point.x())
        for reach in (0, 2 / self.pixels_per_time) if self.plot.contains(point) else ():
            if len(found := spans.within(range(row, row + 1), time - reach, time + reach)):
                top, height = self.heights(spans, found)
                return int(found[np.abs(top + height / 2 - point.y()).argmin()])
        return None
