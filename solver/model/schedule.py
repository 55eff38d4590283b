"""A start time for every operation of an instance."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.kernels.timing import Timing
from solver.model.checker import check, machine_queues
from solver.model.errors import InvalidSchedule
from solver.model.instance import Instance
from solver.model.problems import problem_of
from solver.model.times import Integers, Time


@dataclass(frozen=True, slots=True, kw_only=True)
class ScheduledOperation:
    """One row of a schedule, in the user's own names and unit."""

    job: str
    operation: int
    machine: str
    start: Time
    end: Time
    duration: Time
    critical: bool


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """A feasible schedule: making one runs the checker. Iterating gives its rows, job by job."""

    instance: Instance
    start_ticks: Integers

    def __post_init__(self) -> None:
        with np.errstate(invalid="ignore"):  # what can't be cast is refused below
            start = np.array(self.start_ticks, dtype=np.int64)
        if not np.array_equal(start, self.start_ticks):
            raise InvalidSchedule("Start times must be whole ticks.")
        check(self.instance, start)
        start.flags.writeable = False
        object.__setattr__(self, "start_ticks", start)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and np.array_equal(self.start_ticks, other.start_ticks)
            and self.instance == other.instance
        )

    def __hash__(self) -> int:
        return hash(self.start_ticks.tobytes())

    def __repr__(self) -> str:
        return f"<Schedule of {self.instance.name!r}: makespan {self.makespan}>"

    def __len__(self) -> int:
        return len(self.start_ticks)

    def __iter__(self) -> Iterator[ScheduledOperation]:
        time = self.instance.time
        facts = zip(
            self.start_ticks.tolist(),
            self.end_ticks.tolist(),
            self.slack_ticks.tolist(),
            strict=True,
        )
        for job in self.instance.jobs:
            for step, operation in enumerate(job.operations, 1):
                start, end, slack = next(facts)
                yield ScheduledOperation(
                    job=job.name,
                    operation=step,
                    machine=operation.machine,
                    start=time(start),
                    end=time(end),
                    duration=operation.duration,
                    critical=slack == 0,
                )

    @property
    def end_ticks(self) -> Integers:
        return self.start_ticks + self.instance.arrays.duration

    @cached_property
    def makespan(self) -> Time:
        return self.instance.time(self.end_ticks.max())

    @cached_property
    def machine_successor(self) -> Integers:
        """The operation that each one's machine runs next, or -1."""
        queue = machine_queues(self.instance, self.start_ticks)
        machine = self.instance.arrays.machine[queue]
        successor = np.full(len(self), -1, np.int64)
        successor[queue[:-1]] = np.where(machine[:-1] == machine[1:], queue[1:], -1)
        return successor

    @cached_property
    def order(self) -> Integers:
        """The operations by start, which keeps both the routes and the queues."""
        return np.argsort(self.start_ticks, kind="stable")

    @cached_property
    def slack_ticks(self) -> Integers:
        """How far each operation can slip, with all queues kept, before the makespan grows."""
        timing = Timing(problem_of(self.instance, np.arange(len(self))))
        latest = timing.latest_starts(self.order.astype(np.int32), self.end_ticks.max())
        return latest - self.start_ticks
