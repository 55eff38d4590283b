"""The rules of a job shop, checked without any help from the kernels."""

import numpy as np

from solver.model.errors import InvalidSchedule
from solver.model.instance import Instance
from solver.model.times import MAX_HORIZON, Index, Integers, show_time


def machine_queues(instance: Instance, start: Integers) -> Integers:
    """The operations that hold a machine, by machine and then by start."""
    arrays = instance.arrays
    busy = np.flatnonzero(arrays.duration)
    return busy[np.argsort(arrays.machine[busy] * (MAX_HORIZON + 1) + start[busy], kind="stable")]


def check(instance: Instance, start: Integers) -> None:
    """Raise InvalidSchedule for the first rule that these start times, in ticks, break."""
    arrays = instance.arrays
    if start.shape != arrays.job.shape:
        raise InvalidSchedule(
            f"The schedule has {start.size:,} operations, and the shop {arrays.job.size:,}."
        )
    end = start + arrays.duration

    def at(ticks: Index) -> str:
        return show_time(instance.time(ticks))

    def starts(operation: Index) -> str:
        return f"J{instance.describe(operation)[1:]} starts at {at(start[operation])}"

    for late in np.flatnonzero((start > MAX_HORIZON) | (end > MAX_HORIZON)):
        raise InvalidSchedule(f"{starts(late)}, which is past the longest horizon.")

    for moved in np.flatnonzero(arrays.fixed & (start != arrays.earliest)):
        raise InvalidSchedule(f"{starts(moved)}, but it began at {at(arrays.earliest[moved])}.")

    for early in np.flatnonzero(start < arrays.earliest):
        job, machine = instance.jobs[arrays.job[early]], instance.machines[arrays.machine[early]]
        if instance.time(start[early]) < job.release:
            cause = f"the job is released at {show_time(job.release)}"
        elif instance.time(start[early]) < instance.now:
            cause = f"the re-plan at {show_time(instance.now)}"
        else:
            cause = f"its job and machine {machine.name} are free at {at(arrays.earliest[early])}"
        raise InvalidSchedule(f"{starts(early)}, before {cause}.")

    same_job = arrays.job[1:] == arrays.job[:-1]
    for previous in np.flatnonzero(same_job & (start[1:] < end[:-1])):
        raise InvalidSchedule(
            f"{starts(previous + 1)}, before operation {instance.step(previous)} "
            f"ends at {at(end[previous])}."
        )

    queue = machine_queues(instance, start)
    ahead, behind = queue[:-1], queue[1:]
    same_machine = arrays.machine[ahead] == arrays.machine[behind]
    for clash in np.flatnonzero(same_machine & (start[behind] < end[ahead])):
        machine = instance.machines[arrays.machine[ahead[clash]]]
        raise InvalidSchedule(
            f"{starts(behind[clash])}, while machine {machine.name} runs "
            f"{instance.describe(ahead[clash])} until {at(end[ahead[clash]])}."
        )
