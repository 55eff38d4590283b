"""Where a job's time in the shop goes."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.schedules.hours import busy_until, down_until
from solver.model.schedules.schedule import Schedule
from solver.model.times import Integers, Time, rounded
from solver.planning.reasons.crew_waits import Wait, crew_waits

LONGEST_CHAIN = 50
_TITLES = {
    "queue": "{} busy",
    "idle": "{} waits for others",
    "pins": "Behind pins on {}",
    "changeover": "Changeovers on {}",
    "breakdown": "{} broken down",
    "down": "{} not available",
    "stalled": "{} stands with others",
    "setter": "No setter for {}",
    "runner": "Nobody free for {}",
    "hands": "Nobody free for {}",
    "hand-over": "Hand-overs of {}",
    "absent": "Absences at {}",
    "off": "Nobody in for {}",
    "tool": "{} in use",
    "yields": "Lets others go first",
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
    """A part of a job's time. Work and the shares that name a machine count only open time."""

    kind: str  # a key of `_TITLES`
    machine: str  # or a tool; empty where all machines count together, and for work by hand
    time: Time

    @property
    def title(self) -> str:
        return _TITLES[self.kind].format(self.machine or "work by hand")


class Delay(NamedTuple):
    """A stretch in which an operation is ready and its machine open, but it doesn't start."""

    operation: int
    since: Time
    lost: Time  # of open time


class Holdup(NamedTuple):
    """An operation's wait for the job that is complete last among those that it needs."""

    operation: int
    needed: int
    lost: Time  # by the clock


class TimeAccount:
    """Splits a job's time in the shop into work and the different kinds of waiting.

    The `shares` add up to the time from `since`, which is its release or now, to its completion.
    """

    def __init__(self, schedule: Schedule, job: int) -> None:
        self._schedule, self._instance = schedule, schedule.instance
        instance, arrays, own = self._instance, self._instance.arrays, self._instance.jobs[job]
        self._ticks: Counter[tuple[str, str]] = Counter()
        self.others: dict[tuple[str, str], Counter[int]] = {}  # the jobs behind each share
        self.people: dict[tuple[str, str], Counter[int]] = {}  # and those whom it waits for
        self.delays: list[Delay] = []
        self.crew_waits: list[Wait] = []
        self.job = job
        self.holdup: Holdup | None = None  # the last one
        self._before_holdup: Counter[tuple[str, str]] = Counter()
        self.since = own.release if own.started else max(own.release, instance.now)
        ready = round(self.since * arrays.scale)
        for operation in schedule.route(job).tolist():
            for kind, until in self._early_waits(operation):
                ready = self._book_wait(kind, ready, round(until * arrays.scale))
            ready = self._book_needs(operation, ready)
            if not arrays.fixed[operation]:
                pinned = round(instance.pinned_until(operation) * arrays.scale)
                ready = self._book_wait("pinned", ready, pinned)
            self._book_operation(operation, ready)
            ready = int(schedule.ready_ticks[operation])
        self.shares = [
            Share(kind, machine, instance.time(ticks))
            for (kind, machine), ticks in self._ticks.most_common()
            if ticks > 0
        ]

    @property
    def first_decisive(self) -> int:
        """The first operation whose timing decides the job's completion.

        It is the one with the last holdup, if any: doing earlier steps sooner only makes it wait
        longer.
        """
        return self.holdup.operation if self.holdup else int(self._instance.arrays.first[self.job])

    def decisive_ticks(self, share: Share) -> int:
        """Measure the part of a share that comes after the last holdup."""
        return self._ticks[share[:2]] - self._before_holdup[share[:2]]

    def wait_for(self, machine: str) -> Time:
        """Add up the open time for which the job's steps wait for a machine, whatever the cause."""
        names, on = self._instance.machine_names, self._schedule.machine
        return rounded(
            sum(each.lost for each in self.delays if names[on[each.operation]] == machine)
        )

    @cached_property
    def chain(self) -> list["TimeAccount"]:
        """This account, then that of the job which holds this one up, and so on."""
        chain = [self]
        while (holdup := chain[-1].holdup) and len(chain) < LONGEST_CHAIN:
            chain.append(TimeAccount(self._schedule, holdup.needed))
        return chain

    def _book_wait(self, kind: str, ready: int, until: int) -> int:
        """Book any time from `ready` to `until` under a kind, and return the later of the two."""
        self._ticks[kind, ""] += max(until - ready, 0)
        return max(until, ready)

    def _book_needs(self, operation: int, ready: int) -> int:
        """Book an operation's wait for the jobs that it needs, and return when that is over."""
        shop, complete = self._instance, self._schedule.completion_ticks
        needed = max(
            shop.arrays.needed_by(operation).tolist(), key=complete.__getitem__, default=-1
        )
        if needed < 0 or (until := int(complete[needed])) <= ready:
            return ready
        self._book_wait(
            "components" if shop.parents[needed] == self.job else "orders", ready, until
        )
        self.holdup = Holdup(operation, needed, shop.time(until - ready))
        self._before_holdup = self._ticks.copy()
        return until

    def _early_waits(self, operation: int) -> Iterator[tuple[str, Time]]:
        """Yield each kind of wait that keeps an operation out of its queue, with its end."""
        instance, arrays = self._instance, self._instance.arrays
        job = instance.jobs[arrays.job[operation]]
        if arrays.fixed[operation] and not arrays.under_way[operation]:
            yield "past", instance.time(self._schedule.start_ticks[operation])
            return
        yield "past", instance.now
        if not arrays.under_way[operation]:
            yield "wait", job.back_on or 0

    def _book_operation(self, operation: int, ready: int) -> None:
        """Book the time from when an operation is ready until its job can go on."""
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
        if lost:
            self.delays.append(Delay(operation, instance.time(ready), instance.time(lost)))
        if instance.arrays.crew and work:
            self._book_crew_waits(operation, ready)
            return
        ticks["closed", ""] += end - ready - lost - work
        ticks["work", ""] += work
        if lost:
            self._book_delay(operation, machine, clock)

    def _book_crew_waits(self, operation: int, ready: int) -> None:
        """Book the time of a step that may also wait for people and tools, even in its middle."""
        for wait in crew_waits(self._schedule, operation, ready):
            share, jobs = (wait.kind, wait.name), self._instance.arrays.job[[*wait.others]].tolist()
            self.crew_waits.append(wait)
            self._ticks[share] += wait.ticks
            for behind, numbers in ((self.others, jobs), (self.people, wait.people)):
                behind.setdefault(share, Counter()).update(dict.fromkeys(numbers, wait.ticks))

    def _book_delay(self, operation: int, machine: int, clock: Integers) -> None:
        """Book an operation's delay by what its machine did between two readings of its clock."""
        schedule, instance, arrays = self._schedule, self._instance, self._instance.arrays
        queue = schedule.sequence[
            ((schedule.machine == machine) & (schedule.work_ticks > 0))[schedule.sequence]
        ]
        ahead = queue[schedule.start_ticks[queue] < schedule.start_ticks[operation]]
        ends = arrays.worked(schedule.machine[ahead], schedule.end_ticks[ahead])
        ahead, ends = ahead[ends > clock[0]], ends[ends > clock[0]]
        # Each step ahead answers for the time since the end of the one before it.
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
