"""A schedule laid out in rows, arranged so that any window onto it is found quickly."""

import re
from dataclasses import dataclass
from functools import cached_property
from os.path import commonprefix

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from solver import Schedule
from solver.model import Integers, show_time
from solver.planning import old_starts

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Viewport:
    """Which times and rows the plot area shows."""

    plot: QRectF
    first_time: float
    last_time: float
    row_height: float
    scroll: float = 0

    @cached_property
    def pixels_per_time(self) -> float:
        return max(self.plot.width(), 1) / (self.last_time - self.first_time)

    @cached_property
    def padding(self) -> float:
        """Between a row's edge and its bars."""
        return 0 if self.row_height < 4 else max(0.5, 0.13 * self.row_height)

    def x(self, time: float) -> float:
        """Clamped near the plot, because Qt draws far-off coordinates slowly or wrongly."""
        offset = (time - self.first_time) * self.pixels_per_time
        return self.plot.left() + min(max(offset, -20_000), 20_000 + self.plot.width())

    def y(self, row: float) -> float:
        return self.plot.top() + row * self.row_height - self.scroll

    def time_at(self, x: float) -> float:
        return self.first_time + (x - self.plot.left()) / self.pixels_per_time

    def row_at(self, y: float) -> int:
        return int((y - self.plot.top() + self.scroll) // self.row_height)

    def rows(self, count: int) -> range:
        return range(
            max(self.row_at(self.plot.top()), 0), min(self.row_at(self.plot.bottom()) + 1, count)
        )

    def box(self, row: int, start: float, end: float) -> QRectF:
        left = self.x(start)
        height = self.row_height - 2 * self.padding
        return QRectF(left, self.y(row) + self.padding, max(self.x(end) - left, 1), height)


class Bars:
    """Rows are machines and bars are named after jobs, or the other way round."""

    def __init__(self, schedule: Schedule, by_job: bool, before: Schedule | None = None) -> None:
        instance, arrays = schedule.instance, schedule.instance.arrays
        self.schedule, self.by_job, self.before = schedule, by_job, before
        jobs = _labels([job.name for job in instance.jobs], "J")
        machines = _labels([machine.name for machine in instance.machines], "M")
        self.row, self.row_names = (arrays.job, jobs) if by_job else (schedule.machine, machines)
        self.kind, self.kind_names = (schedule.machine, machines) if by_job else (arrays.job, jobs)
        self.start: Floats = schedule.start_ticks / arrays.scale
        self.end: Floats = schedule.end_ticks / arrays.scale
        self.instants = np.flatnonzero(schedule.work_ticks == 0)

        # With the rows laid end to end, one sorted list serves every search.
        self._stride = float(schedule.makespan) + 2
        lasting = np.flatnonzero(schedule.work_ticks)
        self.sorted: Integers = lasting[
            np.argsort(self.row[lasting] * self._stride + self.start[lasting])
        ]
        self._starts = self.row[self.sorted] * self._stride + self.start[self.sorted]
        self._ends = self.row[self.sorted] * self._stride + self.end[self.sorted]

    @cached_property
    def shared_start(self) -> int:
        """The length of what all the bars' names begin with, such as “PO-2026-”."""
        shared = re.match(r".*[\W_]", commonprefix(self.kind_names))  # noqa: RUF071 (not paths)
        return shared.end() if shared and len(self.kind_names) > 1 else 0

    @cached_property
    def old_start(self) -> Floats:
        """Where each operation was before a re-plan; negative if it is new."""
        instance = self.schedule.instance
        return old_starts(self.before or self.schedule, instance) / instance.arrays.scale

    @cached_property
    def colour_number(self) -> Integers:
        """For each job or machine. A job keeps its number when a re-plan cancels another."""
        if self.by_job or self.before is None:
            return np.arange(len(self.kind_names))
        numbers = {job.name: at for at, job in enumerate(self.before.instance.jobs)}
        jobs = self.schedule.instance.jobs
        return np.array([numbers.setdefault(job.name, len(numbers)) for job in jobs])

    def within(self, rows: range, first_time: float, last_time: float) -> Integers:
        """The operations that reach into these rows and times."""
        origins = np.arange(rows.start, rows.stop) * self._stride
        low = np.searchsorted(self._ends, origins + self._inside(first_time), "right")
        high = np.searchsorted(self._starts, origins + self._inside(last_time), "right")
        counts = np.maximum(high - low, 0)
        places = np.repeat(low - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        return self.sorted[places]

    def grid(self, rows: Integers, times: Floats) -> Integers:
        """The operation that runs in each row at each time, or -1."""
        keys = rows[:, None] * self._stride + np.clip(times, -0.5, self._stride - 1)
        places = np.searchsorted(self._starts, keys, "right") - 1
        return np.where((places >= 0) & (self._ends[places] > keys), self.sorted[places], -1)

    def at(self, viewport: Viewport, point: QPointF) -> int | None:
        """The operation under the pointer, or failing that within two pixels of it."""
        row, time = viewport.row_at(point.y()), viewport.time_at(point.x())
        if not viewport.plot.contains(point):
            return None
        for reach in (0, 2 / viewport.pixels_per_time):
            for operation in self.within(range(row, row + 1), time - reach, time + reach):
                return int(operation)
        return None

    def box(self, viewport: Viewport, operation: int) -> QRectF:
        return viewport.box(self.row[operation], self.start[operation], self.end[operation])

    def neighbour(self, operation: int | None, along: int, across: int) -> int | None:
        """The next operation along a row, or the nearest in time in the next row that has any."""
        if not len(self.sorted) or operation is None:
            return int(self.sorted[0]) if len(self.sorted) else None
        rows = self.row[self.sorted]
        if along:
            own = self.sorted[rows == self.row[operation]]
            ahead = own[(self.start[own] - self.start[operation]) * along > 0]
            return int(ahead[0 if along > 0 else -1]) if len(ahead) else operation
        beyond = rows[(rows - self.row[operation]) * across > 0]
        if not len(beyond):
            return operation
        others = self.sorted[rows == beyond[0 if across > 0 else -1]]
        distance = (
            self.start[others] + self.end[others] - self.start[operation] - self.end[operation]
        )
        return int(others[np.abs(distance).argmin()])

    def describe(self, operation: int) -> str:
        instance = self.schedule.instance
        job = instance.jobs[instance.arrays.job[operation]]
        step = instance.step(operation)
        start, end = self.start[operation], self.end[operation]
        work = instance.time(self.schedule.work_ticks[operation])
        return (
            f"Job {job.name}, operation {step} of {len(job.operations)}\n"
            f"Machine {instance.machines[self.schedule.machine[operation]].name}\n"
            f"{instance.show_moment(start)} to {instance.show_moment(end)} "
            f"(takes {show_time(work)})"
        )

    def _inside(self, time: float) -> float:
        return min(max(time, -0.5), self._stride - 1)


def _labels(names: list[str], prefix: str) -> list[str]:
    return [prefix + name if name.isdecimal() else name for name in names]
