"""A start time and a machine for every operation of an instance."""

from collections.abc import Iterator, Sequence
from dataclasses import InitVar, dataclass, field
from datetime import datetime
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.kernels.objective import Objective
from solver.kernels.slack import latest_starts
from solver.kernels.timing import Timing
from solver.model.errors import InvalidSchedule, quoted
from solver.model.instance import Instance
from solver.model.schedules.checker import check, job_sequence, machine_queues, options_on
from solver.model.schedules.crew_checker import ends_of
from solver.model.schedules.crew_slack import crew_slack
from solver.model.schedules.job_costs import JobCosts
from solver.model.schedules.lot_checker import first_transfers, load_leaders
from solver.model.schedules.problems import problem_of
from solver.model.schedules.stints import (
    CHANGEOVER,
    KINDS,
    RUN,
    SETUP,
    Stint,
    Stints,
    unattended_stints,
)
from solver.model.shop.kinds import ShopKind
from solver.model.times import NEVER, Integers, Time


@dataclass(frozen=True, slots=True, kw_only=True)
class ScheduledOperation:
    """One row of a schedule, in the user's own names and unit."""

    job: str
    operation: int
    machine: str  # empty for outside work, which ends when the job is back
    start: Time
    end: Time
    duration: Time  # the work; in between, the machine may be closed
    critical: bool
    step: str = ""  # the planner's own number
    changeover: Time = 0  # the working time that its machine spends getting ready for it
    starts_at: datetime | None = None
    ends_at: datetime | None = None
    details: tuple[tuple[str, str], ...] = ()  # the planner's own columns, the job's first
    people: tuple[str, ...] = ()  # all who work on it, in the sequence in which they come


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """A feasible schedule. Making one runs the checker, and iterating gives its rows by job.

    Its arrays have an entry for each operation, numbered as in `Arrays`, unless they say otherwise.
    """

    instance: Instance
    start_ticks: Integers
    machine_numbers: InitVar[Integers | None] = None  # without them, each operation's own
    crew_stints: Stints | None = None  # a shop with a crew needs them, and any other ignores them
    option: Integers = field(init=False)

    def __post_init__(self, machine_numbers: Integers | None) -> None:
        with np.errstate(invalid="ignore"):  # what can't be cast is refused below
            start = np.array(self.start_ticks, dtype=np.int64)
        if not np.array_equal(start, self.start_ticks):
            raise InvalidSchedule("Start times must be whole ticks.")
        option = options_on(
            self.instance, None if machine_numbers is None else np.array(machine_numbers, np.int64)
        )
        stints = self.crew_stints if self.instance.arrays.crew else None
        if stints is not None:
            stints = Stints(*np.array(stints, np.int64)).sorted()
        check(self.instance, start, option, stints)
        object.__setattr__(self, "crew_stints", stints)
        start.flags.writeable = option.flags.writeable = False
        object.__setattr__(self, "option", option)
        object.__setattr__(self, "start_ticks", start)

    @classmethod
    def from_starts(
        cls,
        instance: Instance,
        starts: Sequence[Sequence[Time]],
        machines: Sequence[Sequence[str]] | None = None,
    ) -> "Schedule":
        """Make a schedule from a list of start times for each job, in the shop's own unit.

        `machines` names each operation's machine likewise, where there are alternatives.
        """
        for rows in (starts, starts if machines is None else machines):
            if len(rows) != len(instance.jobs):
                raise InvalidSchedule(
                    f"There are {len(rows):,} lists, and the shop has {len(instance.jobs):,} jobs."
                )
            for job, row in zip(instance.jobs, rows, strict=True):
                if np.shape(row) != (len(job.operations),):
                    raise InvalidSchedule(
                        f"Job {job.name} needs a list with an entry for each of its "
                        f"{len(job.operations):,} operations, not {quoted(row)}."
                    )
        times = np.concatenate(starts).astype(float)
        ticks = (times * instance.arrays.scale).round(4)
        for odd in np.flatnonzero((ticks != ticks.round()) | (abs(ticks) > NEVER)):
            raise InvalidSchedule(
                f"J{instance.describe(odd)[1:]} can't start at {times[odd]:g}. This shop's times "
                f"are multiples of {instance.time(1)}, within its horizon."
            )
        if machines is None:
            return cls(instance, ticks)
        numbers = {name: number for number, name in enumerate(instance.machine_names)}
        if strays := [name for row in machines for name in row if name not in numbers]:
            raise InvalidSchedule(f"The shop has no machine {quoted(strays[0])}.")
        return cls(
            instance, ticks, np.array([numbers[n] for row in machines for n in row], np.int64)
        )

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and np.array_equal(self.start_ticks, other.start_ticks)
            and np.array_equal(self.option, other.option)
            and np.array_equal(self.crew_stints or (), other.crew_stints or ())
            and self.instance == other.instance
        )

    def __hash__(self) -> int:
        return hash(self.start_ticks.tobytes())

    def __repr__(self) -> str:
        return f"<Schedule of {self.instance.name!r}: makespan {self.makespan}>"

    def __len__(self) -> int:
        return len(self.start_ticks)

    def __iter__(self) -> Iterator[ScheduledOperation]:
        instance, time = self.instance, self.instance.time
        columns = (
            self.machine,
            self.start_ticks,
            self.end_ticks,
            self.work_ticks,
            self.slack_ticks,
            self.changeover_ticks,
        )
        facts = zip(*(column.tolist() for column in columns), strict=True)
        people = iter(self.people)
        for job in instance.jobs:
            for number, operation in enumerate(job.operations, 1):
                machine, start, end, work, slack, changeover = next(facts)
                yield ScheduledOperation(
                    job=job.name,
                    operation=number,
                    machine=instance.machine_names[machine],
                    start=time(start),
                    end=time(end),
                    duration=time(work),
                    critical=slack == 0,
                    step=operation.step,
                    changeover=changeover and time(changeover),
                    starts_at=instance.start and instance.moment(time(start)),
                    ends_at=instance.start and instance.moment(time(end)),
                    details=(*job.details, *operation.details),
                    people=next(people),
                )

    def moved_to(self, instance: Instance) -> "Schedule":
        """Return the same schedule for a shop that differs only in names, or is a copy."""
        return Schedule(instance, self.start_ticks, self.machine, self.crew_stints)

    def stints(self) -> Iterator[Stint]:
        """Yield every stretch of a changeover, a setup or a run, step by step."""
        shop, names = self.instance, [*(each.name for each in self.instance.people), ""]
        for operation, kind, person, *span in np.column_stack(self.stint_ticks).tolist():
            start, end = map(shop.time, span)
            yield Stint(
                job=shop.jobs[shop.arrays.job[operation]].name,
                operation=shop.step(operation),
                machine=shop.machine_names[self.machine[operation]],
                kind=KINDS[kind],
                person=names[person],
                start=start,
                end=end,
                starts_at=shop.start and shop.moment(start),
                ends_at=shop.start and shop.moment(end),
            )

    @cached_property
    def stint_ticks(self) -> Stints:
        """The stints of any shop. Without a crew, nobody is named in them."""
        return self.crew_stints or unattended_stints(
            self.instance.arrays, self.option, self.start_ticks, self.changeover_ticks
        )

    @cached_property
    def people(self) -> list[tuple[str, ...]]:
        """The names of those who work on each operation, in the sequence in which they come."""
        found: list[tuple[str, ...]] = [()] * len(self)
        if own := self.crew_stints:
            for at, person in dict.fromkeys(
                zip(own.operation.tolist(), own.person.tolist(), strict=True)
            ):
                found[at] += (self.instance.people[person].name,) if person >= 0 else ()
        return found

    @cached_property
    def main_person(self) -> Integers:
        """Who begins each operation's run, or ends its setup if the run needs nobody; else -1."""
        person = np.full(len(self), -1, np.int64)
        if stints := self.crew_stints:
            # Of several entries for one operation, the last is kept.
            for kind, step in ((SETUP, 1), (RUN, -1)):
                own = stints.where((stints.kind == kind) & (stints.person >= 0))
                person[own.operation[::step]] = own.person[::step]
        return person

    @cached_property
    def holds_machine(self) -> NDArray[np.bool_]:
        """Whether each operation occupies a machine, as it has work and is not done by hand."""
        holds: NDArray[np.bool_] = self.instance.arrays.option_holds[self.option]
        return holds

    @cached_property
    def machine(self) -> Integers:
        """The number of each operation's machine."""
        return self.instance.arrays.option_machine.take(self.option)

    @cached_property
    def work_ticks(self) -> Integers:
        work: Integers = self.instance.arrays.option_work[self.option]
        return work

    @cached_property
    def end_ticks(self) -> Integers:
        """When each operation ends. Outside work ends when its job is back."""
        return np.where(self.instance.arrays.outside, self.ready_ticks, self._work_end_ticks)

    @cached_property
    def ready_ticks(self) -> Integers:
        """When each operation and its wait are over, so that its job can go on."""
        return self.instance.arrays.after_wait(slice(None), self._work_end_ticks)

    @cached_property
    def _work_end_ticks(self) -> Integers:
        if self.crew_stints:
            return ends_of(self.start_ticks, self.crew_stints)
        return self.instance.arrays.end_of(self.machine, self.start_ticks, self.work_ticks)

    @cached_property
    def completion_ticks(self) -> Integers:
        """When each job is complete, which is after its last operation and that one's wait."""
        return np.maximum.reduceat(self.ready_ticks, self.instance.arrays.first[:-1])

    @cached_property
    def tardiness_ticks(self) -> Integers:
        """How late each job is, or 0. An order's first lot stands for all with its due time."""
        arrays = self.instance.arrays
        is_lead = arrays.lots.lead == np.arange(len(arrays.due), dtype=np.int64)
        late: Integers = (self.delivery_ticks - arrays.due).clip(0) * is_lead
        return late

    @cached_property
    def delivery_ticks(self) -> Integers:
        """When each job and all other lots of its order that have its due time are complete."""
        lead, last = self.instance.arrays.lots.lead, self.completion_ticks.copy()
        np.maximum.at(last, lead, self.completion_ticks)
        return last[lead]

    def last_lot(self, job: int) -> int:
        """Return the lot that completes a job's delivery. That of any other job is itself."""
        lots = np.flatnonzero(self.instance.arrays.lots.lead == self.instance.arrays.lots.lead[job])
        return int(lots[self.completion_ticks[lots].argmax()])

    @cached_property
    def passed_ticks(self) -> Integers:
        """When each operation lets the next begin: after its first transfer, or else as a whole."""
        rest = self.instance.arrays.lots.rest[self.option]
        if not rest.any():
            return self.ready_ticks
        first = first_transfers(self.instance, self.start_ticks, self.option, self.stint_ticks)
        return np.where(rest > 0, first, self.ready_ticks)

    @cached_property
    def arrival_ticks(self) -> Integers:
        """When each operation could begin, as far as its route and its needs go."""
        arrays, before = self.instance.arrays, self.job_predecessor
        arrival = np.where(before >= 0, self.passed_ticks[before], 0)
        if (fed := np.flatnonzero((before >= 0) & (arrival < self.ready_ticks[before]))).size:
            machine, ahead = self.machine[fed], arrays.lots.overlap[self.option[fed]]
            dry = arrays.worked(machine, self.ready_ticks[before[fed]]) - ahead
            dry = arrays.opening(machine, dry.clip(0)) * (
                dry > arrays.worked(machine, arrival[fed])
            )
            arrival[fed] = np.maximum(arrival[fed], np.minimum(dry, self.start_ticks[fed]))
        np.maximum.at(arrival, arrays.needing, self.completion_ticks[arrays.needed])
        return arrival

    @cached_property
    def load_leader(self) -> Integers:
        """For each operation, the first in the queue of those that share its load; else itself."""
        queue = machine_queues(self.instance, self.start_ticks, self.option)
        return load_leaders(self.instance, self.start_ticks, self.option, queue)

    @cached_property
    def rides(self) -> NDArray[np.bool_]:
        """Whether each operation is in another's load, and so takes no time of its own."""
        rides: NDArray[np.bool_] = self.load_leader != np.arange(len(self), dtype=np.int64)
        return rides

    @cached_property
    def makespan(self) -> Time:
        return self.instance.time(self.completion_ticks.max())

    @cached_property
    def weighted_tardiness(self) -> Time:
        return self.value(Objective.TARDINESS)

    @property
    def total_tardiness(self) -> Time:
        """The time by which the jobs are late, added up without their weights."""
        return self.instance.time(sum(self.tardiness_ticks.tolist()))

    def value(self, objective: str) -> Time:
        """Return the figure that an objective lowers."""
        if objective == Objective.MAKESPAN:
            return self.makespan
        costs = JobCosts(self.instance, Objective(objective))
        return costs.value(costs.of(self.completion_ticks))

    def rank(self, objective: str) -> tuple[Time, Time]:
        """Return a sort key that puts better schedules first. The makespan breaks ties."""
        return self.value(objective), self.makespan

    @property
    def late_jobs(self) -> int:
        """The number of jobs that are late. An order counts once, whatever its lots."""
        late = np.flatnonzero(self.tardiness_ticks)
        return len({self.instance.jobs[at].order for at in late.tolist()})

    def route(self, job: int) -> Integers:
        """Return a job's operations as they run. An open shop's that take no time are left out."""
        own = np.arange(*self.instance.arrays.first[job : job + 2], dtype=np.int64)
        if self.instance.kind is ShopKind.OPEN and self.holds_machine[own].any():
            own = own[self.holds_machine[own]]
            return own[np.argsort(self.start_ticks[own])]
        return own

    @cached_property
    def job_predecessor(self) -> Integers:
        """The operation of its job that runs before each one, or -1."""
        job = self.instance.arrays.job
        route = np.arange(len(self), dtype=np.int64)
        if self.instance.kind is ShopKind.OPEN:
            route = np.lexsort((self.end_ticks, self.start_ticks, job))
            route = route[self.holds_machine[route]]
        predecessor = np.full(len(self), -1, np.int64)
        predecessor[route[1:]] = np.where(job[route[1:]] == job[route[:-1]], route[:-1], -1)
        return predecessor

    @cached_property
    def machine_successor(self) -> Integers:
        """The operation that each one's machine runs next, or -1."""
        queue = machine_queues(self.instance, self.start_ticks, self.option)
        machine = self.machine[queue]
        successor = np.full(len(self), -1, np.int64)
        successor[queue[:-1]] = np.where(machine[:-1] == machine[1:], queue[1:], -1)
        return successor

    @cached_property
    def machine_predecessor(self) -> Integers:
        predecessor = np.full(len(self) + 1, -1, np.int64)
        predecessor[self.machine_successor] = np.arange(len(self), dtype=np.int64)
        return predecessor[:-1]

    @cached_property
    def changeover_ticks(self) -> Integers:
        """The working time of the changeover before each operation, which ends at its start.

        With a crew it may end sooner.
        """
        if self.crew_stints:
            own: Integers = self.crew_stints.sums(CHANGEOVER, len(self)) * ~self.rides
            return own
        table = self.instance.arrays.changeovers
        if not table:
            return np.zeros(len(self), np.int64)
        ahead = self.machine_predecessor
        ticks: Integers = table.from_the_start(self.instance.machines, self.option) * (
            self.work_ticks > 0
        )
        ticks[ahead >= 0] = table.between(self.option[ahead[ahead >= 0]], self.option[ahead >= 0])
        ticks[self.instance.arrays.under_way | self.rides] = 0
        return ticks

    @cached_property
    def sequence(self) -> Integers:
        """The operations, each after all that it has to wait for.

        They are sorted by start, except in a permutation shop, where they go job by job.
        """
        arrays = self.instance.arrays
        if self.instance.kind is ShopKind.PERMUTATION:
            jobs = job_sequence(self.instance, self.start_ticks, self.option)
            return np.argsort(np.argsort(jobs)[arrays.job], kind="stable")
        if self.instance.kind is ShopKind.OPEN:  # work of no length waits for nothing
            return np.lexsort((self.start_ticks, self.holds_machine))
        if not arrays.lots.kind.any():
            return np.lexsort((arrays.rank[arrays.job], self.start_ticks))
        # The steps of a load stand together, and the last to arrive leads, unless pins decide.
        load = (np.bincount(self.load_leader)[self.load_leader] > 1) * (self.load_leader + 1)
        arrival = np.maximum(self.arrival_ticks, arrays.option_earliest[self.option])
        turn = np.where(arrays.place > 0, arrays.place - 2 * NEVER, -arrival) * (load > 0)
        return np.lexsort((arrays.rank[arrays.job], turn, load, self.start_ticks))

    @property
    def order(self) -> Integers:
        """The former name of `sequence`, kept for programs that use it."""
        return self.sequence

    @cached_property
    def slack_ticks(self) -> Integers:
        """How far each operation can slip, with all queues kept, before the makespan grows."""
        if self.crew_stints:
            return crew_slack(
                self.instance,
                self.option,
                self.start_ticks,
                self.crew_stints,
                self.load_leader,
                self.passed_ticks,
            )
        timing = Timing(problem_of(self.instance, self.option))
        latest = latest_starts(timing, self.sequence.astype(np.int32), self.completion_ticks.max())
        return (latest - self.start_ticks).clip(0)
