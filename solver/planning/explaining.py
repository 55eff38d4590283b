"""Why a schedule is as it is, in words."""

import numpy as np

from solver.model.schedule import Schedule
from solver.model.times import show_time


def waits_for(schedule: Schedule, operation: int) -> str:
    """Why an operation starts no earlier, as the words that follow “It waits for”."""
    instance, arrays = schedule.instance, schedule.instance.arrays
    start, end = schedule.start_ticks[operation], schedule.end_ticks
    if arrays.fixed[operation]:
        return "nothing: it had started before the re-plan"
    if start == 0:
        return "nothing: it starts at once"
    job, machine = (
        instance.jobs[arrays.job[operation]],
        instance.machines[arrays.machine[operation]],
    )
    causes = []
    if instance.step(operation) > 1 and end[operation - 1] == start:
        previous = instance.machines[arrays.machine[operation - 1]]
        causes.append(f"its job's previous operation, on machine {previous.name}")
    for ahead in np.flatnonzero((schedule.machine_successor == operation) & (end == start)):
        causes.append(f"machine {machine.name}, which is busy with {instance.describe(ahead)}")
    if instance.time(start) == job.release:
        causes.append(f"its job's release at {show_time(job.release)}")
    elif start == arrays.earliest[operation] and not causes:
        if instance.time(start) == instance.now:
            causes.append(f"the re-plan at {show_time(instance.now)}")
        else:
            state = "be repaired" if machine.downtimes else "become available"
            causes.append(f"machine {machine.name} to {state}")
    return " and ".join(causes) or "nothing: it could start earlier"
