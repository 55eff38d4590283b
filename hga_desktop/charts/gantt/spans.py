"""Stretches of time in rows, arranged so that any window onto them is found quickly."""

import numpy as np
from numpy.typing import NDArray

from solver.model import Integers

Floats = NDArray[np.float64]


class Spans:
    """Each belongs to an operation, and those of one row don't overlap. Sorted by row and time."""

    def __init__(self, operation: Integers, row: Integers, start: Floats, end: Floats) -> None:
        # With the rows laid end to end, one sorted list serves every search.
        self._stride = float(end.max(initial=0)) + 2
        order = np.argsort(row * self._stride + start)
        self.operation, self.row = operation[order], row[order]
        self.start, self.end = start[order], end[order]
        self._starts = self.row * self._stride + self.start
        self._ends = self.row * self._stride + self.end

    def within(self, rows: range, first_time: float, last_time: float) -> Integers:
        """The places of the spans that reach into these rows and times."""
        origins = np.arange(rows.start, rows.stop, dtype=np.int64) * self._stride
        low = np.searchsorted(self._ends, origins + self._inside(first_time), "right")
        high = np.searchsorted(self._starts, origins + self._inside(last_time), "right")
        counts = np.maximum(high - low, 0)
        places: Integers = np.repeat(low - np.cumsum(counts, dtype=np.int64) + counts, counts)
        return places + np.arange(counts.sum(), dtype=np.int64)

    def grid(self, rows: Integers, times: Floats) -> Integers:
        """The operation in each row at each time, or -1."""
        keys = rows[:, None] * self._stride + np.clip(times, -0.5, self._stride - 1)
        places = np.searchsorted(self._starts, keys, "right") - 1
        return np.where((places >= 0) & (self._ends[places] > keys), self.operation[places], -1)

    def _inside(self, time: float) -> float:
        return min(max(time, -0.5), self._stride - 1)
