"""Timing a sequence so that it has exactly the loads that a planner wants."""

import numpy as np

from solver.model.schedules.crew_timetable import habits_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.times import Integers

MOST_ROUNDS = 30


def timed_in_loads(earlier: Schedule, sequence: Integers, load: Integers) -> Schedule:
    """Time a sequence of options, in which steps with the same number in `load` stand together.

    Where people or pins keep a load from forming, return the plan that comes nearest.
    """
    shop, not_before = earlier.instance, np.zeros_like(load)
    tried: list[tuple[int, int, Schedule]] = []
    backward = shop.arrays.option_operation[sequence[::-1]]  # of several entries, the last is kept
    for _ in range(MOST_ROUNDS):
        plan = Timetable(shop, not_before).schedule(sequence, habits_of(earlier), load)
        start, leader = plan.start_ticks, plan.load_leader
        first_in = np.arange(len(load), dtype=np.int64)  # of each load that has come about
        first_in[leader[backward]] = backward
        is_stray, is_apart = load[first_in[leader]] != load, leader != leader[load]
        tried.append((int((is_stray | is_apart).sum()), len(tried), plan))
        wanted = np.zeros_like(load)
        if is_stray.any():  # by the timing rule, a step joins any load ahead that has room
            np.maximum.at(wanted, load[is_stray], start[is_stray] + 1)
        elif is_apart.any():  # the first such load waits for its last step
            first = load[is_apart][start[is_apart].argmin()]
            arrival = np.maximum(plan.arrival_ticks, shop.arrays.option_earliest[plan.option])
            wanted[first] = np.maximum(arrival, not_before)[load == first].max()
        if (wanted[load] <= not_before).all():
            break
        not_before = np.maximum(not_before, wanted[load])
    return min(tried)[2]
