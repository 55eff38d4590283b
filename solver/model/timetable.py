"""From queues to a schedule."""

import numpy as np

from solver.kernels.timing import Timing
from solver.model.instance import Instance
from solver.model.problems import problem_of
from solver.model.schedule import Schedule
from solver.model.times import Integers


class Timetable:
    """Times what has not started, by the kernels' rule. For one thread at a time."""

    def __init__(self, instance: Instance, not_before: Integers | int = 0) -> None:
        self._instance = instance
        self._open = np.flatnonzero(~instance.arrays.fixed)
        self._timing = Timing(problem_of(instance, self._open, not_before))

    def schedule(self, order: Integers) -> Schedule:
        """Everything as early as the order allows. It may leave out operations of zero length."""
        arrays = self._instance.arrays
        place = np.zeros(len(arrays.job), np.int64)
        place[order] = np.arange(len(order))
        # What was left out follows its job's previous operation.
        offset = arrays.job * len(place)
        place = np.maximum.accumulate(place + offset) - offset
        start = arrays.earliest.copy()
        start[self._open] = self._timing.starts(
            np.argsort(place[self._open], kind="stable").astype(np.int32)
        )
        return Schedule(self._instance, start)
