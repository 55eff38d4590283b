"""What can happen while a schedule is carried out, and the shop that it leaves."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.model.errors import InputError
from solver.model.instance import Instance, Job
from solver.model.schedule import Schedule
from solver.model.times import Time, checked_time, rounded, show_time


@dataclass(frozen=True)
class Breakdown:
    """A machine is down from now until then. What it was running starts afresh afterwards."""

    machine: str
    until: Time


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

    def __init__(self, schedule: Schedule, now: Time) -> None:
        self.old = schedule.instance
        self.now = checked_time(now, "The time now")
        if self.now < self.old.now:
            raise InputError(
                f"The schedule was re-planned at {show_time(self.old.now)}, "
                f"so now can't be {show_time(self.now)}."
            )
        self.machines = {machine.name: machine for machine in self.old.machines}
        self.jobs: dict[str, Job] = {}
        ticks = iter(schedule.start_ticks.tolist())
        for job in self.old.jobs:
            starts = [(self.old.time(next(ticks)), op.duration) for op in job.operations]
            begun = [t for t, duration in starts if t < self.now or t + duration == self.now]
            self.jobs[job.name] = replace(job, started=begun)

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
        return Instance(jobs, machines=machines, name=self.old.name, now=self.now)

    def _job(self, name: str) -> Job:
        if str(name) not in self.jobs:
            raise InputError(f"The shop has no job “{name}”.")
        return self.jobs[str(name)]

    def _is_running(self, job: Job) -> bool:
        step = len(job.started) - 1
        return step >= 0 and rounded(job.started[step] + job.operations[step].duration) > self.now

    def _overrun(self, event: Overrun) -> None:
        job = self._job(event.job)
        if not self._is_running(job):
            raise InputError(
                f"Job {job.name} has no operation running at {show_time(self.now)}, "
                "so none can take longer."
            )
        operations, step = list(job.operations), len(job.started) - 1
        longer = operations[step].duration + checked_time(event.extra, "The extra time")
        operations[step] = replace(operations[step], duration=rounded(longer))
        self.jobs[job.name] = replace(job, operations=operations)

    def _break_down(self, event: Breakdown) -> None:
        name, until = str(event.machine), checked_time(event.until, "The repair time")
        if name not in self.machines:
            raise InputError(f"The shop has no machine “{name}”.")
        if until <= self.now:
            raise InputError(
                f"Machine {name} can't be repaired at {show_time(until)}: "
                f"that is not after now ({show_time(self.now)})."
            )
        machine = self.machines[name]
        self.machines[name] = replace(machine, downtimes=[*machine.downtimes, (self.now, until)])
        for job in self.jobs.values():
            if self._is_running(job) and job.operations[len(job.started) - 1].machine == name:
                self.jobs[job.name] = replace(job, started=job.started[:-1])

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
                f"Job {name} is finished by {show_time(self.now)}, so it can't be cancelled."
            )
        if job.started:
            self.jobs[name] = replace(job, operations=job.operations[: len(job.started)])
        else:
            del self.jobs[name]
