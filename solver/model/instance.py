"""A job shop: jobs, their operations, and the machines that these need."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError
from solver.model.times import (
    MAX_HORIZON,
    Index,
    Integers,
    Time,
    checked_time,
    from_ticks,
    show_time,
    ticks_per_unit,
)

MAX_OPERATIONS = 1_000_000


@dataclass(frozen=True, slots=True)
class Operation:
    """One step of a job, on the machine of this name. A zero duration holds no machine."""

    machine: str
    duration: Time

    def __post_init__(self) -> None:
        if type(self.machine) is not str:
            object.__setattr__(self, "machine", str(self.machine))
        if type(self.duration) is not int or not 0 <= self.duration <= MAX_HORIZON:
            object.__setattr__(self, "duration", checked_time(self.duration, "A duration"))


@dataclass(frozen=True, slots=True)
class Job:
    """Operations that run in order, from the release time on. Unnamed jobs count from 1."""

    operations: Sequence[Operation]
    _: KW_ONLY
    name: str = ""
    release: Time = 0
    started: Sequence[Time] = ()  # when its first operations began, once a shop is re-planned

    def __post_init__(self) -> None:
        object.__setattr__(self, "operations", tuple(self.operations))
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "release", checked_time(self.release, "A release time"))
        object.__setattr__(self, "started", tuple(checked_time(t, "A start") for t in self.started))


@dataclass(frozen=True, slots=True)
class Machine:
    name: str
    _: KW_ONLY
    available_from: Time = 0
    downtimes: Sequence[tuple[Time, Time]] = ()  # breakdowns so far, each from and until

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        available_from = checked_time(self.available_from, "An available-from time")
        object.__setattr__(self, "available_from", available_from)
        downtimes = tuple(
            (checked_time(start, "A breakdown's start"), checked_time(end, "A repair time"))
            for start, end in self.downtimes
        )
        object.__setattr__(self, "downtimes", downtimes)


@dataclass(frozen=True, eq=False)
class Arrays:
    """An instance in ticks. Operations are numbered from 0, job after job."""

    scale: int  # ticks in one unit of the user's time
    first: Integers  # each job's first operation, then the number of operations
    job: Integers
    machine: Integers
    duration: Integers
    earliest: Integers  # from releases, available-from times and the past
    fixed: NDArray[np.bool_]  # has already started, at its `earliest`

    def __post_init__(self) -> None:
        for array in (self.first, self.job, self.machine, self.duration, self.earliest):
            array.flags.writeable = False
        self.fixed.flags.writeable = False


@dataclass(frozen=True, repr=False)
class Instance:
    """A shop to schedule. Without `machines`, those that the operations name are taken."""

    jobs: Sequence[Job]
    _: KW_ONLY
    machines: Sequence[Machine] = ()
    name: str = "Shop"
    now: Time = 0  # in a re-planned shop, nothing else starts before this
    arrays: Arrays = field(init=False, compare=False)

    def __post_init__(self) -> None:
        jobs = tuple(
            job if job.name else replace(job, name=str(number))
            for number, job in enumerate(self.jobs, 1)
        )
        machines = tuple(self.machines) or machines_of(jobs)
        _check_shape(jobs, machines)
        object.__setattr__(self, "jobs", jobs)
        object.__setattr__(self, "machines", machines)
        object.__setattr__(self, "now", checked_time(self.now, "The time now"))
        _check_past(self)
        object.__setattr__(self, "arrays", _arrays(jobs, machines, self.now))

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.jobs)} jobs, {len(self.machines)} machines>"

    @property
    def operation_count(self) -> int:
        return len(self.arrays.job)

    @property
    def total_duration(self) -> Time:
        return self.time(self.arrays.duration.sum())

    @property
    def has_past(self) -> bool:
        """Whether this is a re-planned shop."""
        downtime = any(machine.downtimes for machine in self.machines)
        return bool(self.now or downtime or self.arrays.fixed.any())

    def is_same_shop(self, other: "Instance") -> bool:
        """Equal in all but name."""
        return (self.jobs, self.machines, self.now) == (other.jobs, other.machines, other.now)

    def time(self, ticks: Index) -> Time:
        """Ticks in the user's own unit."""
        return from_ticks(ticks, self.arrays.scale)

    def step(self, operation: Index) -> int:
        """An operation's place in its job, counted from 1."""
        return int(operation - self.arrays.first[self.arrays.job[operation]]) + 1

    def describe(self, operation: Index) -> str:
        return f"job {self.jobs[self.arrays.job[operation]].name} operation {self.step(operation)}"


def natural_order(name: str) -> list[tuple[int, str]]:
    """A sort key that puts M2 before M10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if index % 2 else (0, part)
        for index, part in enumerate(parts)
    ]


def machines_of(jobs: Iterable[Job]) -> tuple[Machine, ...]:
    names = {operation.machine for job in jobs for operation in job.operations}
    return tuple(Machine(name) for name in sorted(sorted(names), key=natural_order))


def _check_shape(jobs: Sequence[Job], machines: Sequence[Machine]) -> None:
    if not jobs:
        raise InputError("A shop needs at least one job.")
    for job in jobs:
        if not job.operations:
            raise InputError(f"Job {job.name} has no operations.")
    count = sum(len(job.operations) for job in jobs)
    if count > MAX_OPERATIONS:
        raise InputError(f"The shop has {count:,} operations; the limit is {MAX_OPERATIONS:,}.")
    if any(not machine.name for machine in machines):
        raise InputError("Every machine needs a name.")
    for kind, names in (("jobs", (j.name for j in jobs)), ("machines", (m.name for m in machines))):
        name, uses = Counter(names).most_common(1)[0]
        if uses > 1:
            raise InputError(f"{uses} {kind} are named “{name}”. Give each its own name.")


def _check_past(shop: Instance) -> None:
    for job in shop.jobs:
        if job.started and (len(job.started) > len(job.operations) or max(job.started) > shop.now):
            raise InputError(f"Job {job.name} has start times that don't belong to its past.")
    for machine in shop.machines:
        if any(start > min(end, shop.now) for start, end in machine.downtimes):
            raise InputError(f"A downtime of machine {machine.name} must have begun by now.")


def _arrays(jobs: Sequence[Job], machines: Sequence[Machine], now: Time) -> Arrays:
    number = {machine.name: index for index, machine in enumerate(machines)}
    try:
        machine = np.array([number[op.machine] for j in jobs for op in j.operations], np.int64)
    except KeyError as missing:
        user = next(j for j in jobs for op in j.operations if op.machine not in number)
        raise InputError(
            f"Job {user.name} needs machine {missing.args[0]}, which the shop doesn't have."
        ) from None
    lengths = [len(j.operations) for j in jobs]
    job = np.repeat(np.arange(len(jobs), dtype=np.int64), lengths)
    duration = np.array([op.duration for j in jobs for op in j.operations], float)
    release = np.array([j.release for j in jobs], float)
    first = np.cumsum([0, *lengths], dtype=np.int64)
    repairs = [[m.available_from, *(end for _, end in m.downtimes)] for m in machines]
    available = np.array([max(times) for times in repairs], float)
    started = np.array([start for j in jobs for start in j.started], float)
    scale = ticks_per_unit(np.concatenate([duration, release, available, started, [now]]))

    # What has started holds its job and its machine; the rest sees only an earliest start.
    fixed = np.arange(len(job)) - first[job] < np.array([len(j.started) for j in jobs])[job]
    np.maximum.at(release, job[fixed], started + duration[fixed])
    np.maximum.at(available, machine[fixed], started + duration[fixed])
    earliest = np.maximum(np.maximum(release, now)[job], (duration > 0) * available[machine])
    earliest[fixed] = started

    horizon = earliest.max() + duration.sum()
    if horizon * scale > MAX_HORIZON:
        raise InputError(
            f"The times add up to {show_time(horizon)}, and the limit at this precision is "
            f"{MAX_HORIZON // scale:,}. Use a larger unit or fewer decimals."
        )
    return Arrays(
        scale=scale,
        first=first,
        job=job,
        machine=machine,
        duration=np.rint(duration * scale).astype(np.int64),
        earliest=np.rint(earliest * scale).astype(np.int64),
        fixed=fixed,
    )
