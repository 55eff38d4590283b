"""Where a job's time in the shop goes."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.schedules.hours import busy_until, down_until
from solver.model.schedules.schedule import Schedule
from solver.model.shop import stock
from solver.model.times import Integers, Time, rounded
from solver.planning.reasons.crew_waits import Wait, crew_waits
from solver.planning.reasons.explaining import is_component_of
from solver.planning.reasons.lot_waits import (
    fits_no_sooner,
    had_no_room,
    last_for_load,
    load_of,
    moment_after,
    name_receipt,
    receipt_for,
    waited_until,
)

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
    "full": "Full loads on {}",
    "load": "{} waits for its load",
    "stretch": "No stretch long enough on {}",
    "dry": "Not running dry on {}",
    "transfer": "First transfer from {}",
    "receipt": "Awaits {}",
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
    machine: str  # or a tool or a receipt; empty where all machines count together, or by hand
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
    A step that passes pieces on counts until its first transfer, and the next one from there.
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
        self.receipt: stock.Share | None = None  # if it is waited for, and after any holdup
        self._first_decisive = int(arrays.first[job])
        self._before_holdup: Counter[tuple[str, str]] = Counter()
        self.since = own.release if own.started else max(own.release, instance.now)
        ready = round(self.since * arrays.scale)
        for operation in schedule.route(job).tolist():
            for kind, until in self._early_waits(operation):
                ready = self._book_wait(kind, ready, round(until * arrays.scale))
            ready = self._book_receipt(operation, self._book_needs(operation, ready))
            if not arrays.fixed[operation]:
                pinned = round(instance.pinned_until(operation) * arrays.scale)
                ready = self._book_wait("pinned", ready, pinned)
            self._book_operation(operation, self._book_feeding(operation, ready))
            ready = int(schedule.passed_ticks[operation])
        self.shares = [
            Share(kind, machine, instance.time(ticks))
            for (kind, machine), ticks in self._ticks.most_common()
            if ticks > 0
        ]

    @property
    def first_decisive(self) -> int:
        """The first operation whose timing decides the job's completion.

        It is the one with the last holdup or receipt, if any: doing earlier steps sooner only makes
        it wait longer.
        """
        return self._first_decisive

    def decisive_ticks(self, share: Share) -> int:
        """Measure the part of a share that comes after the last holdup, or with its receipt."""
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
            "components" if is_component_of(shop, needed, self.job) else "orders", ready, until
        )
        self.holdup = Holdup(operation, needed, shop.time(until - ready))
        self._before_holdup, self._first_decisive = self._ticks.copy(), operation
        self.receipt = None
        return until

    def _book_receipt(self, operation: int, ready: int) -> int:
        """Book an operation's wait for its material, and return when that is over."""
        arrays = self._instance.arrays
        if arrays.fixed[operation] or (until := int(arrays.supplied[operation])) <= ready:
            return ready
        self._before_holdup, self._first_decisive = self._ticks.copy(), operation
        self.holdup, self.receipt = None, receipt_for(self._instance, operation)
        assert self.receipt
        self._ticks["receipt", name_receipt(self.receipt.part, self.receipt.reference)] += (
            until - ready
        )
        return until

    def _book_feeding(self, operation: int, ready: int) -> int:
        """Book what an overlapping step waits so as not to run dry, and return when it is fed."""
        schedule, instance = self._schedule, self._instance
        if not instance.arrays.lots.overlap[schedule.option[operation]]:
            return ready
        ready = self._book_wait("wait", ready, waited_until(schedule, operation))
        fed, machine = (
            max(int(schedule.arrival_ticks[operation]), ready),
            schedule.machine[operation],
        )
        [lost] = np.diff(self._clock(machine, ready, fed)).tolist()
        self._ticks["dry", instance.machine_names[machine]] += lost
        self._ticks["closed", ""] += fed - ready - lost
        return fed

    def _clock(self, machine: int, *moments: int) -> Integers:
        """Read a machine's clock at some moments."""
        machines = np.full(len(moments), machine, np.int64)
        return self._instance.arrays.worked(machines, np.array(moments, np.int64))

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
        rest = int(instance.arrays.lots.rest[schedule.option[operation]])
        working = ("transfer", instance.machine_names[machine]) if rest else ("work", "")
        if rest:
            end = moment_after(schedule, operation, work - rest)
        ticks["wait", ""] += int(schedule.passed_ticks[operation]) - end
        if not (work or instance.arrays.under_way[operation] > instance.arrays.outside[operation]):
            ticks["outside", ""] += end - start
            ticks["held", ""] += start - ready
            return
        clock = self._clock(machine, ready, start)
        lost = int(clock[1] - clock[0])
        if lost:
            self.delays.append(Delay(operation, instance.time(ready), instance.time(lost)))
        if instance.arrays.crew and work:
            self._book_crew_waits(operation, ready, end, working)
            return
        ticks["closed", ""] += end - ready - lost - (work - rest)
        ticks[working] += work - rest
        if lost:
            self._book_delay(operation, machine, clock)

    def _book_crew_waits(
        self, operation: int, ready: int, end: int, working: tuple[str, str]
    ) -> None:
        """Book the time of a step that may also wait for people and tools, even in its middle."""
        for whole in (e for e in crew_waits(self._schedule, operation, ready) if e.since < end):
            wait = whole._replace(until=min(whole.until, end))
            share = working if wait.kind == "work" else (wait.kind, wait.name)
            jobs = self._instance.arrays.job[[*wait.others]].tolist()
            self.crew_waits.append(wait)
            self._ticks[share] += wait.ticks
            for behind, numbers in ((self.others, jobs), (self.people, wait.people)):
                behind.setdefault(share, Counter()).update(dict.fromkeys(numbers, wait.ticks))

    def _book_delay(self, operation: int, machine: int, clock: Integers) -> None:
        """Book an operation's delay by what its machine did between two readings of its clock."""
        schedule, instance, arrays = self._schedule, self._instance, self._instance.arrays
        queue = schedule.sequence[
            ((schedule.machine == machine) & (schedule.work_ticks > 0) & ~schedule.rides)[
                schedule.sequence
            ]
        ]
        ahead = queue[schedule.start_ticks[queue] < schedule.start_ticks[operation]]
        ends = arrays.worked(schedule.machine[ahead], schedule.end_ticks[ahead])
        ahead, ends = ahead[ends > clock[0]], ends[ends > clock[0]]
        # Each step ahead answers for the time since the end of the one before it.
        there, mate = last_for_load(schedule, operation)
        loaded = self._clock(machine, there).clip(ends.max(initial=clock[0]), clock[1])
        edges = np.concatenate([clock[:1], ends, loaded, clock[1:]])
        busy, changing = map(np.diff, busy_until(schedule, machine, edges))
        free = np.diff(edges) - busy
        broken = np.diff(down_until(instance, machine, edges, only_breakdowns=True)).clip(max=free)
        down = np.diff(down_until(instance, machine, edges)).clip(max=free)
        changing = changing.clip(max=free - down)
        idle, name = free - down - changing, instance.machines[machine].name
        self._ticks["breakdown", name] += int(broken.sum())
        self._ticks["down", name] += int((down - broken).sum())
        self._ticks["changeover", name] += int(changing.sum())
        is_unfit = fits_no_sooner(schedule, operation, int(idle[-1]))
        self._ticks[("stretch", name) if is_unfit else ("held", "")] += int(idle[-1])
        self._book_behind(("load", name), int(idle[-2]), [mate])
        for at, other in enumerate(ahead.tolist()):
            taken = "full" if had_no_room(schedule, operation, other) else "queue"
            kinds = ("pins", "pins") if arrays.place[other] else (taken, "idle")
            for kind, ticks in zip(kinds, (int(busy[at]), int(idle[at])), strict=True):
                self._book_behind((kind, name), ticks, load_of(schedule, other).tolist())

    def _book_behind(self, share: tuple[str, str], ticks: int, operations: list[int]) -> None:
        """Book a wait that the jobs of these operations answer for."""
        if ticks:
            self._ticks[share] += ticks
            jobs = self._instance.arrays.job[operations].tolist()
            self.others.setdefault(share, Counter()).update(dict.fromkeys(jobs, ticks))
