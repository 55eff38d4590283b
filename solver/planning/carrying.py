"""Keeps a schedule's queues when its shop changes."""

from difflib import SequenceMatcher

import numpy as np

from solver.model.checker import options_on
from solver.model.instance import Instance
from solver.model.jobs import Job
from solver.model.schedule import Schedule
from solver.model.times import Integers
from solver.model.timetable import Timetable


def carry_over(schedule: Schedule, instance: Instance) -> Schedule:
    """The same order on the same machines, as far as they still exist, and timed again.

    A new operation follows its job's previous one, and a new job comes last.
    """
    arrays, old = instance.arrays, counterparts(schedule.instance, instance)
    numbers = {machine.name: at for at, machine in enumerate(instance.machines)}
    renumbered = np.array([numbers.get(m.name, -1) for m in schedule.instance.machines])
    was_on = np.where(old < 0, -1, renumbered[schedule.machine[old]])
    is_other = arrays.option_machine != was_on[arrays.option_operation]
    preferred = np.lexsort((arrays.option_work, is_other, arrays.option_operation))
    option = options_on(instance, arrays.option_machine[preferred[arrays.option_first[:-1]]])

    place = np.where(old < 0, 0, np.argsort(schedule.order)[old])
    is_known = np.bincount(arrays.job, old >= 0) > 0
    place[~is_known[arrays.job]] = len(schedule)
    offset = arrays.job * (len(schedule) + 1)
    place = np.maximum.accumulate(place + offset) - offset
    return Timetable(instance).schedule(option[np.argsort(place, kind="stable")])


def counterparts(old: Instance, new: Instance) -> Integers:
    """The number in the old shop of each operation of the new one, or -1."""
    firsts = {
        job.name: (job, first)
        for job, first in zip(old.jobs, old.arrays.first.tolist(), strict=False)
    }
    numbers: list[int] = []
    for job in new.jobs:
        twin, first = firsts.get(job.name, (None, 0))
        places = places_in(twin, job) if twin else [-1] * len(job.operations)
        numbers += [place if place < 0 else first + place for place in places]
    return np.array(numbers, np.int64)


def places_in(old: Job, new: Job) -> list[int]:
    """By the planner's steps; without those by place, or by machine if the length has changed."""
    if all(each.step for each in (*old.operations, *new.operations)):
        steps = {operation.step: at for at, operation in enumerate(old.operations)}
        return [steps.get(operation.step, -1) for operation in new.operations]
    if len(old.operations) == len(new.operations):
        return list(range(len(new.operations)))
    places = [-1] * len(new.operations)
    before, after = (
        [frozenset(o.machine for o in each.options) for each in job.operations]
        for job in (old, new)
    )
    for old_at, new_at, size in SequenceMatcher(
        None, before, after, autojunk=False
    ).get_matching_blocks():
        places[new_at : new_at + size] = range(old_at, old_at + size)
    return places
