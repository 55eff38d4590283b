"""Stretches of time in rows, arranged so that any window onto them is found quickly."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model import Integers

Floats = NDArray[np.float64]
LINES = 4, 24  # the fewest and most into which a row with lanes is cut, to look up its pixels


class Lanes(NamedTuple):
    """How spans share their rows. `top` and `height` are shares of a whole bar's height."""

    number: Integers
    top: Floats
    height: Floats

    def where(self, chosen: np.ndarray) -> "Lanes":
        return Lanes(self.number[chosen], self.top[chosen], self.height[chosen])


class Spans:
    """Each belongs to an operation, and those of one lane don't overlap. Sorted by lane and time.

    Without `lanes`, each row has one.
    """

    def __init__(
        self,
        operation: Integers,
        row: Integers,
        start: Floats,
        end: Floats,
        lanes: Lanes | None = None,
    ) -> None:
        self._count = 1 if lanes is None else int(lanes.number.max(initial=0)) + 1
        # With the lanes laid end to end, one sorted list serves every search.
        self._stride = float(end.max(initial=0)) + 2
        origin = (row if lanes is None else row * self._count + lanes.number) * self._stride
        order = np.argsort(origin + start)
        self.operation, self.row = operation[order], row[order]
        self.start, self.end = start[order], end[order]
        self.top, self.height = np.zeros(len(row)), np.ones(len(row))
        self.lane, self.lines = np.zeros_like(row), 1
        if lanes is not None:
            self.lane, self.top, self.height = lanes.where(order)
            self.lines = int(np.clip(2 * np.ceil(1 / self.height.min(initial=1)), *LINES))
        self._starts, self._ends = origin[order] + self.start, origin[order] + self.end

    def __len__(self) -> int:
        return len(self.operation)

    def within(self, rows: range, first_time: float, last_time: float) -> Integers:
        """The places of the spans that reach into these rows and times."""
        lanes = np.arange(rows.start * self._count, rows.stop * self._count, dtype=np.int64)
        origins = lanes * self._stride
        low = np.searchsorted(self._ends, origins + self._inside(first_time), "right")
        high = np.searchsorted(self._starts, origins + self._inside(last_time), "right")
        counts = np.maximum(high - low, 0)
        places: Integers = np.repeat(low - np.cumsum(counts, dtype=np.int64) + counts, counts)
        return places + np.arange(counts.sum(), dtype=np.int64)

    def grid(self, rows: Integers, times: Floats) -> Integers:
        """The operation at each time in each of the rows' `lines`, or -1."""
        found = np.full((len(rows), self.lines, len(times)), -1, np.int64)
        depth = (np.arange(self.lines, dtype=float)[:, None] + 0.5) / self.lines
        for lane in range(self._count if len(self) else 0):
            # Most rows have only the first lane.
            own = np.isin(rows, self.row[self.lane == lane]) if lane else slice(None)
            keys = (rows[own, None, None] * self._count + lane) * self._stride
            keys = keys + np.clip(times, -0.5, self._stride - 1)
            places = np.searchsorted(self._starts, keys, "right") - 1
            is_hit = (places >= 0) & (self._ends[places] > keys)
            if self.lines > 1:
                below = depth - self.top[places]
                is_hit = is_hit & (below >= 0) & (below < self.height[places])
            found[own] = np.where(is_hit, self.operation[places], found[own])
        return found.reshape(-1, len(times))

    def neighbour(self, place: int, along: int, across: int) -> int:
        """Another operation's next span along a row, or the nearest in the next row with any."""
        others = np.flatnonzero(self.operation != self.operation[place])
        rows, middle = self.row[others] - self.row[place], self.start + self.end
        if along:
            # Spans that begin together take turns by their lanes.
            own = np.append(others[rows == 0], place)
            own = own[np.lexsort((own, self.start[own]))].tolist()
            return int(own[min(max(own.index(place) + along, 0), len(own) - 1)])
        if not (beyond := rows * across > 0).any():
            return place
        others = others[rows == across * np.abs(rows[beyond]).min()]
        return int(others[np.abs(middle[others] - middle[place]).argmin()])

    def _inside(self, time: float) -> float:
        return min(max(time, -0.5), self._stride - 1)
