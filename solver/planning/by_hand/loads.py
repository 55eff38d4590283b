"""Timing a sequence so that it has exactly the loads that a planner wants."""

import numpy as np

from solver.model.schedules.crew_timetable import habits_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.times import Integers

MOST_ROUNDS = 30


def timed_in_loads(earlier: Schedule, sequence: Integers, load: Integers) -> Schedule:
    """Time a sequence of options, given for each step a step of its load, the same for all of it.

    With people or pins, a load doesn't wait for its last step by itself, so it is held back.
    Where that fails too, return the plan with the fewest steps apart from their loads.
    """
    shop, not_before = earlier.instance, np.zeros_like(load)
    tried: list[tuple[int, int, Schedule]] = []
    for attempt in range(MOST_ROUNDS):
        plan = Timetable(shop, not_before, load).schedule(sequence, habits_of(earlier), load)
        is_apart = plan.load_leader != plan.load_leader[load]
        tried.append((int(is_apart.sum()), attempt, plan))
        if not is_apart.any():
            break
        # Mending the first load changes when the steps of the others arrive.
        first = load == load[is_apart][plan.start_ticks[is_apart].argmin()]
        last = np.maximum(plan.arrival_ticks, shop.arrays.option_earliest[plan.option])[first].max()
        if last <= not_before[first].max():
            break
        not_before[first] = last
    return min(tried)[2]
