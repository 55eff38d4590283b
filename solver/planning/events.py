"""What can happen while a schedule is carried out, and the shop that it leaves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.jobs import Job
from solver.model.schedule import Schedule
from solver.model.times import Time, checked_time, rounded


@dataclass(frozen=True)
class Breakdown:
    """A machine is down from now until then. What it was running starts afresh afterwards."""

    machine: str
    until: Time | datetime


@dataclass(frozen=True)
class Arrival:
    """A new job. If it has yet to arrive, its release time says when."""

    job: Job


@dataclass(frozen=True)
class Cancellation:
    """A job's operations that have not started are dropped."""

    job: str


@dataclass(frozen=True)
class Overrun:
    """The operation that a job is running now takes this much longer."""

    job: str
    extra: Time


Event = Breakdown | Arrival | Cancellation | Overrun


class Situation:
    """A shop at one moment of its schedule, as events change it."""

    def __init__(self, schedule: Schedule, now: Time | datetime) -> None:
        self.old = schedule.instance
        self.now = checked_time(self.old.time_of(now), "The time now")
        if self.now < self.old.now:
            raise InputError(
                f"The schedule was re-planned at {self.old.show_moment(self.old.now)}, "
                f"so now can't be {self.old.show_moment(self.now)}."
            )
        self.machines = {machine.name: machine for machine in self.old.machines}
        self.jobs: dict[str, Job] = {}
        self._schedule = schedule
        self._running: dict[str, int] = {}  # each job's operation, also if it pauses for the night
        arrays = self.old.arrays
        start, end = schedule.start_ticks / arrays.scale, schedule.end_ticks / arrays.scale
        has_begun = (start < self.now) | (end == self.now)
        for job, first in zip(self.old.jobs, arrays.first.tolist(), strict=False):
            begun = range(first, first + has_begun[first : first + len(job.operations)].sum())
            past = [
                self.old.operation(at).on(self.old.machines[schedule.machine[at]].name)
                for at in begun
            ]
            self.jobs[job.name] = replace(
                job, operations=[*past, *job.operations[len(past) :]], started=start[begun].tolist()
            )
            if begun and end[begun[-1]] > self.now:
                self._running[job.name] = begun[-1]
        for name, machine in self.machines.items():
            self.machines[name] = (
                replace(machine, changing_to=None) if machine.changing_to else machine
            )
        ahead = schedule.machine_predecessor
        is_next = ~has_begun & (has_begun[ahead] | (ahead < 0)) & (schedule.changeover_ticks > 0)
        for operation in np.flatnonzero(is_next).tolist():
            self._note_changeover(operation)

    def _note_changeover(self, operation: int) -> None:
        """As much of the changeover before this operation as is done by now stays done."""
        schedule, arrays = self._schedule, self.old.arrays
        machine = self.machines[self.old.machines[schedule.machine[operation]].name]
        moments = np.array(
            [schedule.start_ticks[operation], math.floor(self.now * arrays.scale + 1e-6)]
        )
        begin, now = arrays.worked(schedule.machine[[operation] * 2], moments)
        done = schedule.changeover_ticks[operation] - max(begin - now, 0)
        changing_to = (
            (self.old.operation(operation).family, self.old.time(done)) if done > 0 else None
        )
        self.machines[machine.name] = replace(machine, changing_to=changing_to)

    def after(self, events: Iterable[Event]) -> Instance:
        events = list(events)
        for event in events:
            if not isinstance(event, Event):
                raise InputError(f"{event!r} is not an event.")
        # In this order the outcome is the same however the events are listed.
        for overrun in (event for event in events if isinstance(event, Overrun)):
            self._overrun(overrun)
        for breakdown in (event for event in events if isinstance(event, Breakdown)):
            self._break_down(breakdown)
        for arrival in (event for event in events if isinstance(event, Arrival)):
            self._arrive(arrival.job)
        for name in {str(event.job): 0 for event in events if isinstance(event, Cancellation)}:
            self._cancel(name)
        if not self.jobs:
            raise InputError("With every job cancelled, nothing is left to plan.")
        jobs, machines = list(self.jobs.values()), list(self.machines.values())
        return replace(self.old, jobs=jobs, machines=machines, now=self.now)

    def _job(self, name: str) -> Job:
        if str(name) not in self.jobs:
            raise InputError(f"The shop has no job “{name}”.")
        return self.jobs[str(name)]

    def _is_running(self, job: Job) -> bool:
        return job.name in self._running

    def _overrun(self, event: Overrun) -> None:
        job = self._job(event.job)
        if not self._is_running(job):
            raise InputError(
                f"Job {job.name} has no operation running at {self.old.show_moment(self.now)}, "
                "so none can take longer."
            )
        operations, step = list(job.operations), len(job.started) - 1
        longer = operations[step].duration + checked_time(event.extra, "The extra time")
        operations[step] = replace(operations[step], duration=rounded(longer), setup=0, per_piece=0)
        self.jobs[job.name] = replace(job, operations=operations)

    def _break_down(self, event: Breakdown) -> None:
        name, until = (
            str(event.machine),
            checked_time(self.old.time_of(event.until), "The repair time"),
        )
        if name not in self.machines:
            raise InputError(f"The shop has no machine “{name}”.")
        if until <= self.now:
            raise InputError(
                f"Machine {name} can't be repaired at {self.old.show_moment(until)}: "
                f"that is not after now ({self.old.show_moment(self.now)})."
            )
        machine = self.machines[name]
        self.machines[name] = replace(machine, downtimes=[*machine.downtimes, (self.now, until)])
        for job in self.jobs.values():
            if self._is_running(job) and job.operations[len(job.started) - 1].machine == name:
                self.jobs[job.name] = replace(job, started=job.started[:-1])
                self._note_changeover(self._running.pop(job.name))

    def _arrive(self, job: Job) -> None:
        numbers = map(str, range(len(self.jobs) + 1, 2 * len(self.jobs) + 2))
        name = job.name or next(number for number in numbers if number not in self.jobs)
        if name in self.jobs:
            raise InputError(f"The shop already has a job “{name}”. Give the new one another name.")
        self.jobs[name] = replace(job, name=name, started=())

    def _cancel(self, name: str) -> None:
        job = self._job(name)
        if len(job.started) == len(job.operations) and not self._is_running(job):
            raise InputError(
                f"Job {name} is finished by {self.old.show_moment(self.now)}, "
                "so it can't be cancelled."
            )
        if job.started:
            self.jobs[name] = replace(job, operations=job.operations[: len(job.started)], due=None)
        else:
            del self.jobs[name]
