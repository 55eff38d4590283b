"""Where a job's time in the shop goes."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.hours import busy_until, down_until
from solver.model.schedule import Schedule
from solver.model.times import Integers, Time

LONGEST_CHAIN = 50
_TITLES = {
    "queue": "Waiting for {}",
    "idle": "{} waits for others",
    "pins": "Behind pins on {}",
    "changeover": "Changeovers on {}",
    "breakdown": "{} broken down",
    "down": "{} not available",
    "components": "Awaits components",
    "orders": "Waiting for other orders",
    "pinned": "Held by its pin",
    "held": "Held back",
    "past": "Waited before the re-plan",
    "closed": "Machines closed",
    "wait": "Waits after steps",
    "outside": "Outside",
    "work": "Its own work",
}


class Share(NamedTuple):
    """A part of a job's time. Work, and a share that names a machine, is in open time."""

    kind: str  # a key of `_TITLES`
    machine: str  # empty where all machines count together
    time: Time

    @property
    def title(self) -> str:
        return _TITLES[self.kind].format(self.machine)


class Delay(NamedTuple):
    """An operation is ready, but doesn't start although its machine is open."""

    operation: int
    since: Time
    lost: Time  # of open time


class Holdup(NamedTuple):
    """An operation could go on, but for the job that is the last of those that it needs."""

    operation: int
    needed: int
    lost: Time  # by the clock


class TimeAccount:
    """The `shares` add up to the time from `since`, its release or now, to its completion."""

    def __init__(self, schedule: Schedule, job: int) -> None:
        self._schedule, self._instance = schedule, schedule.instance
        instance, arrays, own = self._instance, self._instance.arrays, self._instance.jobs[job]
        self._ticks: Counter[tuple[str, str]] = Counter()
        self.others: dict[tuple[str, str], Counter[int]] = {}  # the jobs behind each share
        self.delays: list[Delay] = []
        self.job = job
        self.holdup: Holdup | None = None  # the last one
        self._before_holdup: Counter[tuple[str, str]] = Counter()
        self.since = own.release if own.started else max(own.release, instance.now)
        ready = round(self.since * arrays.scale)
        for operation in range(arrays.first[job], arrays.first[job + 1]):
            for kind, until in self._holds(operation):
                ready = self._hold(kind, ready, round(until * arrays.scale))
            ready = self._count_needs(operation, ready)
            if not arrays.fixed[operation]:
                pinned = round(instance.pinned_until(operation) * arrays.scale)
                ready = self._hold("pinned", ready, pinned)
            self._count(operation, ready)
            ready = int(schedule.ready_ticks[operation])
        self.shares = [
            Share(kind, machine, instance.time(ticks))
            for (kind, machine), ticks in self._ticks.most_common()
            if ticks > 0
        ]

    @property
    def first_decisive(self) -> int:
        """The steps before this operation would only wait longer if they were done sooner."""
        return self.holdup.operation if self.holdup else int(self._instance.arrays.first[self.job])

    def decisive_ticks(self, share: Share) -> int:
        """Measure the part of a share that comes after the last holdup."""
        return self._ticks[share[:2]] - self._before_holdup[share[:2]]

    @cached_property
    def chain(self) -> list["TimeAccount"]:
        """This account, then that of the job which holds it up, and so on down."""
        chain = [self]
        while (holdup := chain[-1].holdup) and len(chain) < LONGEST_CHAIN:
            chain.append(TimeAccount(self._schedule, holdup.needed))
        return chain

    def _hold(self, kind: str, ready: int, until: int) -> int:
        self._ticks[kind, ""] += max(until - ready, 0)
        return max(until, ready)

    def _count_needs(self, operation: int, ready: int) -> int:
        shop, complete = self._instance, self._schedule.completion_ticks
        needed = max(
            shop.arrays.needed_by(operation).tolist(), key=complete.__getitem__, default=-1
        )
        if needed < 0 or (until := int(complete[needed])) <= ready:
            return ready
        self._hold("components" if shop.parents[needed] == self.job else "orders", ready, until)
        self.holdup = Holdup(operation, needed, shop.time(until - ready))
        self._before_holdup = self._ticks.copy()
        return until

    def _holds(self, operation: int) -> Iterator[tuple[str, Time]]:
        """What keeps an operation from queueing at all, and until when."""
        instance, arrays = self._instance, self._instance.arrays
        job = instance.jobs[arrays.job[operation]]
        if arrays.fixed[operation] and not arrays.under_way[operation]:
            yield "past", instance.time(self._schedule.start_ticks[operation])
            return
        yield "past", instance.now
        if not arrays.under_way[operation]:
            yield "wait", job.back_on or 0

    def _count(self, operation: int, ready: int) -> None:
        schedule, instance, ticks = self._schedule, self._instance, self._ticks
        start, end = int(schedule.start_ticks[operation]), int(schedule.end_ticks[operation])
        machine, work = int(schedule.machine[operation]), int(schedule.work_ticks[operation])
        ticks["wait", ""] += int(schedule.ready_ticks[operation]) - end
        if not (work or instance.arrays.under_way[operation] > instance.arrays.outside[operation]):
            ticks["outside", ""] += end - start
            ticks["held", ""] += start - ready
            return
        clock = instance.arrays.worked(
            np.full(2, machine, np.int64), np.array([ready, start], np.int64)
        )
        lost = int(clock[1] - clock[0])
        ticks["closed", ""] += end - ready - lost - work
        ticks["work", ""] += work
        if lost:
            self.delays.append(Delay(operation, instance.time(ready), instance.time(lost)))
            self._count_delay(operation, machine, clock)

    def _count_delay(self, operation: int, machine: int, clock: Integers) -> None:
        """Goes through the queue, each step with the time since the end of the one before."""
        schedule, instance, arrays = self._schedule, self._instance, self._instance.arrays
        queue = schedule.sequence[
            ((schedule.machine == machine) & (schedule.work_ticks > 0))[schedule.sequence]
        ]
        ahead = queue[schedule.start_ticks[queue] < schedule.start_ticks[operation]]
        ends = arrays.worked(schedule.machine[ahead], schedule.end_ticks[ahead])
        ahead, ends = ahead[ends > clock[0]], ends[ends > clock[0]]
        edges = np.concatenate([clock[:1], ends, clock[1:]])
        busy, changing = map(np.diff, busy_until(schedule, machine, edges))
        free = np.diff(edges) - busy
        broken = np.diff(down_until(instance, machine, edges, only_breakdowns=True)).clip(max=free)
        down = np.diff(down_until(instance, machine, edges)).clip(max=free)
        changing = changing.clip(max=free - down)
        idle, name = free - down - changing, instance.machines[machine].name
        self._ticks["breakdown", name] += int(broken.sum())
        self._ticks["down", name] += int((down - broken).sum())
        self._ticks["changeover", name] += int(changing.sum())
        self._ticks["held", ""] += int(idle[-1])
        for at, other in enumerate(ahead.tolist()):
            kinds = ("pins", "pins") if arrays.place[other] else ("queue", "idle")
            for kind, ticks in zip(kinds, (int(busy[at]), int(idle[at])), strict=True):
                if ticks:
                    self._ticks[kind, name] += ticks
                    self.others.setdefault((kind, name), Counter())[int(arrays.job[other])] += ticks
