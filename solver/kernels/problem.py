"""A shop as the kernels see it: arrays without names."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ints import Ints, Longs, offsets
from solver.kernels.objective import Objective

# The fields of a problem that every search reads, or that mean nothing without another field.
_NO_RULES = {
    *("job", "operation", "machine", "work", "setup", "earliest", "due", "weight", "objective"),
    *("floor", "opening", "row", "column", "calendar", "working_wait", "wait_calendar", "fine"),
    "limit",
}
FULL = 2**40
_NO_CREW_RULES = {"calendar", "teams", "setters", "tool_counts", "at_work"}


class Hours(NamedTuple):
    """The open spans of a calendar up to a horizon. From there on, the last week repeats."""

    opens: Longs
    closes: Longs
    horizon: int
    week: int
    weekly: int  # open time


class Followed(NamedTuple):
    """The queues of an earlier plan, and what it costs to depart from them."""

    sequence: Ints  # the options that it has, queue after queue
    price: Longs  # of moving each operation, in the unit of the objective; 0 for a new one
    fee: int = 0  # of moving anything at all
    person: Ints | None = None  # who was to do each operation, or -1; only with a crew


class Crew(NamedTuple):
    """The people and tools that options need. Team 0 is that of work which needs nobody."""

    calendar: Ints  # of each person, or -1
    teams: Sequence[Sequence[int]]  # the people of whom any one will do
    setters: Ints  # the team of each option
    runners: Ints
    attention: Ints  # the share of a person that each option's run takes, in per cent
    first_changeover: Longs  # before each option, if it is the first in its queue
    machine_free: Longs  # the moment from which each machine is available
    tools: "Lists"  # of each operation
    tool_counts: Ints
    is_running: Ints  # each operation that has begun already, and holds its tools
    at_work: Ints  # the person who is on it, or -1

    @property
    def rules(self) -> frozenset[str]:
        """The names of the fields that are in use, as for a problem."""
        values = self._asdict() | {"tools": self.tools.offsets}
        return frozenset(
            name for name, value in values.items() if name not in _NO_CREW_RULES and np.any(value)
        )


class Needs(NamedTuple):
    """Each operation in `needing`, which rises, waits until the job beside it is complete."""

    needing: Ints
    needed: Ints
    rank: Ints  # of each job; lower for one that is needed


class Overlaps(NamedTuple):
    """How far each option may overlap with its job's next operation, and with the one before."""

    rest: Longs  # its work after the first transfer; all of it if that is made already
    ahead: Longs  # the work that it can do before the last transfer comes


class Loads(NamedTuple):
    """Options of one kind above 0 may share a load, while their fills add up to `FULL` at most."""

    kind: Ints
    fill: Longs


class Lots(NamedTuple):
    """The jobs that have the same `lead` have one cost, which goes by the last to be complete."""

    lead: Ints


class Lists(NamedTuple):
    """A list of operations for each operation, end to end. The index `size` has an empty one."""

    offsets: Ints
    items: Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Operations job after job, and their options, each of which is one on a certain machine.

    Jobs, operations and machines count from 0, with no gaps. An option without work has a machine
    of its job's own. "On its clock" means in a machine's working time since the plan's start.
    """

    job: Ints  # of each operation
    wait: Longs
    working_wait: Longs  # follows the wait, on the clock of `wait_calendar`
    operation: Ints  # of each option
    machine: Ints
    work: Longs
    setup: Longs  # the first part of the work; the run is the rest
    earliest: Longs
    opening: Longs  # on its clock, when it can begin if it is first in its queue
    place: Ints  # at the head of its queue, from 1, if it is pinned there; otherwise 0
    row: Ints  # a changeover takes `changeovers[row[before] + column[after]]`
    column: Ints
    changeovers: Longs
    calendar: Ints  # of each machine, or -1
    calendars: Sequence[Hours]
    due: Longs  # of each job
    weight: NDArray[np.float64]  # whole numbers; all 0 if only the makespan counts
    objective: Objective = Objective.MAKESPAN
    fine: int = 0  # what a late job costs however late it is, for each unit of its weight
    is_permutation: bool = False  # all queues have the jobs in one sequence
    is_open: bool = False  # a job's operations go by their places in the sequence, not by a route
    needs: Needs | None = None
    overlaps: Overlaps | None = None
    loads: Loads | None = None
    lots: Lots | None = None
    unbroken: Longs | None = None  # the work at the end of each option that can't pause
    limit: int = 0  # from this moment on it may, so that any sequence can be timed
    crew: Crew | None = None  # with one, only `crew/floor.py` can time the problem
    wait_calendar: int = -1  # if any operation has a working wait
    floor: int = 0  # the makespan of what is not in the problem
    followed: Followed | None = None
    promised: "Problem | None" = None  # the same with other times; its tardiness counts too

    @classmethod
    def plain(
        cls, job: Ints, machine: Ints, work: Ints | Longs, earliest: Ints | Longs
    ) -> "Problem":
        size, jobs = len(job), job.max(initial=-1) + 1
        return cls(
            job=job,
            wait=np.zeros(size, np.int64),
            working_wait=np.zeros(size, np.int64),
            operation=np.arange(size, dtype=np.int32),
            machine=machine,
            work=work.astype(np.int64),
            setup=np.zeros(size, np.int64),
            earliest=earliest.astype(np.int64),
            opening=np.zeros(size, np.int64),
            place=np.zeros(size, np.int32),
            row=np.zeros(size, np.int32),
            column=np.zeros(size, np.int32),
            changeovers=np.zeros(1, np.int64),
            calendar=np.full(machine.max(initial=-1) + 1, -1, np.int32),
            calendars=(),
            due=np.zeros(jobs, np.int64),
            weight=np.zeros(jobs),
        )

    @property
    def size(self) -> int:
        return len(self.job)

    @property
    def job_count(self) -> int:
        return len(self.due)

    @property
    def machine_count(self) -> int:
        return len(self.calendar)

    @cached_property
    def rules(self) -> frozenset[str]:
        """The names of the optional fields that are in use, and "choices" of machines if any.

        A fast path lists the rules that it knows, and takes no problem that has others. So a new
        field sends its shops to the general search until a fast path is taught to read it.
        """
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        values["choices"] = len(self.operation) > self.size
        return frozenset(
            name
            for name, value in values.items()
            if name not in _NO_RULES and (value.any() if isinstance(value, np.ndarray) else value)
        )

    @property
    def gene(self) -> Ints:
        """What stands for each operation in a chromosome: its job, or without routes itself."""
        return self.operation if self.is_open else self.job

    @cached_property
    def job_offsets(self) -> Ints:
        """Each job's first operation, then the number of operations."""
        return offsets(self.job)

    @cached_property
    def option_offsets(self) -> Ints:
        """Each operation's first option, then the number of options."""
        return offsets(self.operation)

    @cached_property
    def shortest(self) -> Longs:
        """Each operation's least work."""
        return np.minimum.reduceat(self.work, self.option_offsets[:-1])

    @cached_property
    def quickest(self) -> Ints:
        """Each operation's option with the least work."""
        by_work = np.lexsort((self.work, self.operation))
        return by_work[self.option_offsets[:-1]].astype(np.int32)

    @cached_property
    def job_predecessor(self) -> Ints:
        """The index `size` stands for no operation, here and in `job_successor`."""
        predecessor = np.arange(-1, self.size - 1, dtype=np.int32)
        predecessor[self.job_offsets[:-1]] = self.size
        return predecessor

    @cached_property
    def job_successor(self) -> Ints:
        successor = np.arange(1, self.size + 1, dtype=np.int32)
        successor[self.job_offsets[1:] - 1] = self.size
        return successor

    @cached_property
    def job_last(self) -> Ints:
        return self.job_offsets[1:] - 1

    @cached_property
    def next_lot(self) -> Ints:
        """For each job, the next that it shares its cost with. The last points to the first."""
        following = np.arange(self.job_count, dtype=np.int32)
        if self.lots:
            lead = self.lots.lead
            jobs = np.argsort(lead, kind="stable")
            is_followed = np.append(lead[jobs[1:]] == lead[jobs[:-1]], False)
            following[jobs] = np.where(is_followed, np.roll(jobs, -1), lead[jobs])
        return following

    @cached_property
    def flows(self) -> Ints:
        """1 for each operation that may overlap with another, share a load or run unbroken."""
        flows = np.zeros(self.size + 1, np.int32)
        if self.overlaps:
            fed = self.operation[self.overlaps.ahead > 0]
            flows[fed] = flows[self.job_predecessor[fed]] = 1
        if self.loads:
            flows[self.operation[self.loads.kind > 0]] = 1
        if self.unbroken is not None:
            flows[self.operation[self.unbroken > 0]] = 1
        return flows

    def whole(self, completions: Longs) -> Longs:
        """Give each job the completion of the last of its lots."""
        if not self.lots:
            return completions
        last = completions.copy()
        np.maximum.at(last, self.lots.lead, completions)
        return last[self.lots.lead]

    @cached_property
    def suppliers(self) -> Lists:
        """For each operation, the last operations of the jobs that it needs."""
        return self._lists(*self._links)

    @cached_property
    def users(self) -> Lists:
        """For the last operation of each job, the operations that need the job."""
        return self._lists(*self._links[::-1])

    @property
    def _links(self) -> tuple[Ints, Ints]:
        if self.needs is None:
            return self.job[:0], self.job[:0]
        return self.needs.needing, self.job_last[self.needs.needed]

    def _lists(self, owners: Ints, items: Ints) -> Lists:
        ends = np.cumsum(np.bincount(owners + 1, minlength=self.size + 2), dtype=np.int32)
        # A spare item lets kernels take the address of a list that is empty.
        return Lists(ends, np.append(items[np.argsort(owners, kind="stable")], np.int32(self.size)))

    @cached_property
    def needed_first(self) -> Ints:
        """The operations job by job, with each job after all that it needs."""
        if self.needs is None:
            return np.arange(self.size, dtype=np.int32)
        return np.argsort(self.needs.rank[self.job], kind="stable").astype(np.int32)

    def onward(self, times: Longs, ends: Longs | None = None) -> Longs:
        """The largest sum of `times` on a way from each operation on, along routes and needs.

        A way may stop at the end of any job, and then adds that job's figure among the `ends`.
        """
        done = np.cumsum(times, dtype=np.int64)
        own: Longs = done[self.job_last][self.job] - done + times
        beyond = np.zeros(self.job_count, np.int64) if ends is None else ends.copy()
        if self.needs is not None:
            needing, needed, rank = self.needs
            for link in np.argsort(-rank[needed], kind="stable").tolist():
                way = own[needing[link]] + beyond[self.job[needing[link]]]
                beyond[needed[link]] = max(beyond[needed[link]], way)
        return own + beyond[self.job]

    @cached_property
    def wanted(self) -> Longs:
        """When each job should be complete: its due time, or sooner for the sake of another's."""
        if self.needs is None:
            return self.due
        times = self.shortest + self.wait + self.working_wait
        return times[self.job_last] - self.onward(times, -self.due)[self.job_last]

    @cached_property
    def product(self) -> Ints:
        """For each job, the one at the end of its chain of needs; of several, the first due."""
        product = np.arange(self.job_count, dtype=np.int32)
        if self.needs is not None:
            needing, needed, rank = self.needs
            for link in np.lexsort((-self.wanted[self.job[needing]], -rank[needed])).tolist():
                if (
                    self.wanted[needed[link]] < self.due[needed[link]]
                    or not self.weight[needed[link]]
                ):
                    product[needed[link]] = product[self.job[needing[link]]]
        return product

    @cached_property
    def pinned_places(self) -> Ints:
        """How many places at the head of each machine's queue are pinned."""
        return np.bincount(self.machine[self.place > 0], minlength=self.machine_count).astype(
            np.int32
        )

    @cached_property
    def clocks(self) -> "Clocks":
        return Clocks(self.calendars)


class Clocks:
    """The calendars end to end, with an index by which a look-up takes a step or two."""

    def __init__(self, calendars: Sequence[Hours]) -> None:
        spans, facts = [np.zeros((0, 4), np.int64)], []
        buckets = [np.zeros(0, np.int64)]
        first = bucket = 0
        for hours in calendars:
            after = np.cumsum(hours.closes - hours.opens, dtype=np.int64)
            before = after - (hours.closes - hours.opens)
            total = int(after[-1])
            # The last row catches the moments after the last span.
            ending = [hours.horizon, hours.horizon + 1, total, total + 1]
            spans.append(
                np.vstack([np.column_stack([hours.opens, hours.closes, before, after]), ending])
            )
            facts.append([hours.horizon, hours.week, total, hours.weekly])
            for begins, ends in ((hours.opens, hours.closes), (before, after)):
                shift = (int(begins[-1]) // (4 * len(ends))).bit_length()
                last = int(begins[-1]) >> shift
                edges = np.arange(last + 1, dtype=np.int64) << shift
                buckets.append(first + np.searchsorted(ends, edges, "right"))
                facts[-1] += [shift, bucket, last]
                bucket += last + 1
            first += len(after) + 1
        self.spans = np.vstack(spans)  # opens, closes, open time before, open time after
        self.buckets = np.concatenate(buckets).astype(np.int32)  # the first span not over by then
        # Horizon, week, total and weekly open time; then the shift, first and last bucket of the
        # index by moment, and of that by open time.
        self.facts = np.array(facts, np.int64).reshape(-1, 10)
