"""What a schedule means for each machine, job and operation."""

from dataclasses import dataclass

import numpy as np

from solver.model.schedule import Schedule
from solver.model.times import Time


@dataclass(frozen=True, kw_only=True, slots=True)
class MachineLoad:
    name: str
    operations: int
    load: Time
    idle: Time  # from when the machine is available until the makespan
    utilisation: float
    bottleneck: bool  # no machine has more work


@dataclass(frozen=True, kw_only=True, slots=True)
class JobTimes:
    name: str
    release: Time
    start: Time
    completion: Time
    work: Time
    waiting: Time  # from release to completion, while none of its operations runs


def gap(makespan: float, reference: float) -> float:
    """How far above the reference a makespan is, in per cent."""
    return 100 * (makespan / reference - 1) if reference else 0.0


def machine_loads(schedule: Schedule) -> list[MachineLoad]:
    instance, arrays = schedule.instance, schedule.instance.arrays
    count = len(instance.machines)
    loads = np.bincount(arrays.machine, arrays.duration, count).astype(np.int64).tolist()
    operations = np.bincount(arrays.machine, minlength=count).tolist()
    makespan, heaviest = int(schedule.end_ticks.max()), max(loads)
    rows = []
    for machine, load, operation_count in zip(instance.machines, loads, operations, strict=True):
        span = max(makespan - round(machine.available_from * arrays.scale), load)
        rows.append(
            MachineLoad(
                name=machine.name,
                operations=operation_count,
                load=instance.time(load),
                idle=instance.time(span - load),
                utilisation=load / span if span else 0.0,
                bottleneck=load == heaviest > 0,
            )
        )
    return rows


def job_times(schedule: Schedule) -> list[JobTimes]:
    instance, arrays = schedule.instance, schedule.instance.arrays
    starts = schedule.start_ticks[arrays.first[:-1]].tolist()
    ends = schedule.end_ticks[arrays.first[1:] - 1].tolist()
    works = np.add.reduceat(arrays.duration, arrays.first[:-1]).tolist()
    return [
        JobTimes(
            name=job.name,
            release=job.release,
            start=instance.time(start),
            completion=instance.time(end),
            work=instance.time(work),
            waiting=instance.time(end - work - round(job.release * arrays.scale)),
        )
        for job, start, end, work in zip(instance.jobs, starts, ends, works, strict=True)
    ]
