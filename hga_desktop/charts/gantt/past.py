"""The bars of work that is done."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from hga_desktop.charts.gantt.rows import lanes_of
from hga_desktop.charts.gantt.viewport import Viewport
from solver.planning import PastWork


class PastBar(NamedTuple):
    work: PastWork
    row: int
    colour: int
    pieces: list[list[float]]  # the start and end of each stretch of open time
    lane: int = 0
    lanes: int = 1  # that share its row for the time, as in a load

    def box(self, viewport: Viewport, start: float, end: float) -> QRectF:
        box = viewport.box(self.row, start, end)
        height = box.height() / self.lanes
        return QRectF(box.left(), box.top() + self.lane * height, box.width(), height)


def in_lanes(bars: list[PastBar]) -> list[PastBar]:
    """Put bars that share a row and a time, as in a load or an overlap, one above the other."""
    bars = sorted(bars, key=lambda bar: (bar.row, bar.work.start))
    rows = np.array([bar.row for bar in bars], np.int64)
    # Ranks keep the sequence of the times, and let the rows be laid end to end.
    times = np.array([(bar.work.start, bar.work.end) for bar in bars], float).ravel()
    ranks = np.searchsorted(np.sort(times), times).reshape(-1, 2).T + rows * len(times)
    lanes = zip(bars, *lanes_of(np.arange(len(bars), dtype=np.int64), *ranks), strict=True)
    return [bar._replace(lane=lane, lanes=count) for bar, lane, count in lanes]
