"""The ways to arrange a schedule in rows: by machine, by job, by person and by tool."""

from functools import cached_property
from heapq import heappop, heappush

import numpy as np

from hga_desktop.charts.gantt.machine_order import machine_order
from hga_desktop.charts.gantt.spans import Floats, Lanes, Spans
from solver import Instance, Schedule
from solver.model import (
    CHANGEOVER,
    SETUP,
    WHOLE_PERSON,
    Integers,
    Pieces,
    Resources,
    Uses,
    changeover_pieces,
    crew_uses,
    joined_pieces,
    stations,
    waits_for_people,
    work_pieces,
)

THINNEST = 0.25  # of a bar's height, for the least share of a person or of a tool's count


class Rows:
    """A row for each machine or job, in which each operation is one bar.

    A job's steps that overlap are in lanes. A shared load is one bar, with a stripe for each step.
    """

    def __init__(self, schedule: Schedule, by: str, earlier: Instance | None) -> None:
        self.schedule, self.by = schedule, by
        self.resources = Resources(schedule.instance)
        self.station = stations(schedule)
        # The resource of each row, unless the rows are jobs; and the row of each operation, or -1.
        self.resource, self.row = self._arrange(earlier)
        self.has_loads = by in ("machine", "person") and bool(schedule.rides.any())

    @cached_property
    def first_row(self) -> Integers:
        """Of each resource, or -1."""
        rows = np.full(len(self.resources.names), -1, np.int64)
        rows[self.resource[::-1]] = np.arange(len(self.resource), dtype=np.int64)[::-1]
        return rows

    @cached_property
    def bars(self) -> Spans:
        """What can be pointed at, pauses included."""
        return self.striped(self.whole_bars)

    @cached_property
    def whole_bars(self) -> Spans:
        """The same with each load in one piece, which belongs to its leader."""
        return self._spans(self._whole(self.schedule.end_ticks > self.schedule.start_ticks))

    @cached_property
    def pieces(self) -> Spans:
        """What is filled with colour."""
        whole = self.whole_pieces
        return self.bars if whole is self.whole_bars else self.striped(whole)

    @cached_property
    def whole_pieces(self) -> Spans:
        """The same with each load in one piece. Outside work never pauses."""
        schedule, arrays = self.schedule, self.schedule.instance.arrays
        if not (arrays.calendars or arrays.crew):
            return self.whole_bars
        outside = self._whole(arrays.outside & (schedule.end_ticks > schedule.start_ticks))
        both = zip(work_pieces(schedule), outside, strict=True)
        return self._spans(Pieces(*map(np.concatenate, both)))

    @cached_property
    def changeovers(self) -> Spans:
        return self._spans(changeover_pieces(self.schedule)) if self.by == "machine" else _NONE

    @cached_property
    def setups(self) -> Spans:
        """Only a person's are told from the runs."""
        return _NONE

    @cached_property
    def waits(self) -> Spans:
        """Where a machine waits for someone."""
        has_them = self.resources.people and self.by in ("machine", "job")
        return self._spans(waits_for_people(self.schedule)) if has_them else _NONE

    @cached_property
    def unattended(self) -> Spans:
        """Where a machine runs by itself, in a shop with people."""
        stints = self.schedule.crew_stints
        if not (stints and self.resources.people and self.by in ("machine", "job")):
            return _NONE
        alone = stints.where((stints.person < 0) & (stints.kind != CHANGEOVER))
        return self._spans(joined_pieces(alone))

    @cached_property
    def overlaps(self) -> Lanes | None:
        """Each operation's lane, if the rows are jobs and some of their steps overlap."""
        schedule, arrays = self.schedule, self.schedule.instance.arrays
        if self.by != "job" or not arrays.lots.rest.any():
            return None
        since, waits = schedule.start_ticks.copy(), waits_for_people(schedule)
        np.minimum.at(since, waits.operation, waits.start)
        own = np.lexsort((since, arrays.job))
        own = own[(schedule.end_ticks > schedule.start_ticks)[own]]
        origin = arrays.job[own] * (schedule.end_ticks.max() + 1)
        lane, count = np.zeros_like(since), np.ones_like(since)
        lane[own], count[own] = lanes_of(own, origin + since[own], origin + schedule.end_ticks[own])
        return Lanes(lane, lane / count, 1 / count) if lane.any() else None

    def striped(self, spans: Spans) -> Spans:
        """Cut each span of a shared load into a stripe for each of its steps."""
        if not self.has_loads:
            return spans
        leader = self.schedule.load_leader
        members, sizes = np.argsort(leader, kind="stable"), np.bincount(leader)[spans.operation]
        at = np.repeat(np.arange(len(spans), dtype=np.int64), sizes)
        stripe = np.arange(len(at), dtype=np.int64) - np.searchsorted(at, at)
        step = members[np.searchsorted(leader[members], spans.operation[at]) + stripe]
        height = spans.height[at] / sizes[at]
        lanes = Lanes(
            spans.lane[at] * sizes.max(initial=1) + stripe, spans.top[at] + stripe * height, height
        )
        return Spans(step, spans.row[at], spans.start[at], spans.end[at], lanes)

    def _arrange(self, earlier: Instance | None) -> tuple[Integers, Integers]:
        """Work outside or by hand has no queue, so it gets as many rows as it needs."""
        schedule, shop = self.schedule, self.schedule.instance
        if self.by == "job":
            return np.zeros(0, np.int64), shop.arrays.job
        resource = machine_order(shop, earlier)
        row = np.append(np.argsort(resource), -1)[schedule.machine]
        for station in (self.resources.by_hand, self.resources.outside):
            own = schedule.sequence[self.station[schedule.sequence] == station]
            lanes, _ = lanes_of(own, schedule.start_ticks[own], schedule.end_ticks[own])
            row[own] = len(resource) + lanes
            resource = np.append(resource, np.full(lanes.max(initial=-1) + 1, station, np.int64))
        return resource, row

    def _whole(self, chosen: np.ndarray) -> Pieces:
        own = np.flatnonzero(chosen)
        return Pieces(own, self.schedule.start_ticks[own], self.schedule.end_ticks[own])

    def _spans(self, pieces: Pieces) -> Spans:
        if self.has_loads:
            pieces = Pieces(*(each[~self.schedule.rides[pieces.operation]] for each in pieces))
        operation, scale = pieces.operation, self.schedule.instance.arrays.scale
        lanes = self.overlaps and self.overlaps.where(operation)
        return Spans(
            operation, self.row[operation], pieces.start / scale, pieces.end / scale, lanes
        )


class CrewRows(Rows):
    """A row for each person or tool, in which each use is a bar as tall as its share.

    An operation may have bars in several rows, or none.
    """

    @cached_property
    def whole_bars(self) -> Spans:
        return self._part(self._uses.kind >= 0)

    @cached_property
    def whole_pieces(self) -> Spans:
        return self._part(self._uses.kind != CHANGEOVER)

    @cached_property
    def changeovers(self) -> Spans:
        return self._part(self._uses.kind == CHANGEOVER)

    @cached_property
    def setups(self) -> Spans:
        return self._part(self._uses.kind == SETUP)

    @cached_property
    def _uses(self) -> Uses:
        uses, own = crew_uses(self.schedule), self.resources.kinds[self.by]
        uses = uses.where((uses.resource >= own.start) & (uses.resource < own.stop))
        return uses.where(np.lexsort((uses.start, uses.resource)))

    @cached_property
    def _lanes(self) -> Lanes:
        uses = self._uses
        # With the rows laid end to end, one pass serves them all.
        origin = uses.resource * (uses.end.max(initial=0) + 1)
        lane, count = lanes_of(uses.operation, origin + uses.start, origin + uses.end)
        share = uses.share / WHOLE_PERSON / self.resources.counts[uses.resource]
        height: Floats = np.minimum(share.clip(THINNEST), 1 / count)
        return Lanes(lane, lane / count, height)

    def _arrange(self, earlier: Instance | None) -> tuple[Integers, Integers]:
        own, work = self.resources.kinds[self.by], self._uses.where(self._uses.kind != CHANGEOVER)
        row = np.full(len(self.schedule), -1, np.int64)
        latest_first = np.argsort(-work.start, kind="stable")
        row[work.operation[latest_first]] = work.resource[latest_first] - own.start
        return np.array(own, np.int64), row[
            self.schedule.load_leader
        ] if self.by == "person" else row

    def _part(self, chosen: np.ndarray) -> Spans:
        uses, scale = self._uses.where(chosen), self.schedule.instance.arrays.scale
        row, lanes = self.first_row[uses.resource], self._lanes.where(chosen)
        return Spans(uses.operation, row, uses.start / scale, uses.end / scale, lanes)


def rows_of(schedule: Schedule, by: str, earlier: Instance | None) -> Rows:
    """Arrange a schedule. A shop without people or tools is shown by machine instead."""
    if by in ("person", "tool"):
        if Resources(schedule.instance).kinds[by]:
            return CrewRows(schedule, by, earlier)
        by = "machine"
    return Rows(schedule, by, earlier)


def lanes_of(operation: Integers, start: Integers, end: Integers) -> tuple[Integers, Integers]:
    """Give each of some spans, sorted by start, a free lane: its operation's last, or the first.

    Also return for each span how many lanes there are, until they next are all free.
    """
    lanes: list[int] = []
    counts: list[int] = []
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    last: dict[int, int] = {}
    for own, since, until in zip(operation.tolist(), start.tolist(), end.tolist(), strict=True):
        while busy and busy[0][0] <= since:
            free.append(heappop(busy)[1])
        if not busy:
            counts += [len(free)] * (len(lanes) - len(counts))
            free.clear()
        lane = last[own] if last.get(own) in free else min(free, default=len(busy))
        if free:
            free.remove(lane)
        lanes.append(lane)
        last[own] = lane
        heappush(busy, (until, lane))
    counts += [len(free) + len(busy)] * (len(lanes) - len(counts))
    return np.array(lanes, np.int64), np.array(counts, np.int64)


_NONE = Spans(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
