"""Between the model's schedules and the kernels' orders."""

import numpy as np

from solver.kernels.plain.graph import Graph
from solver.kernels.problem import Ints
from solver.model.instance import Instance
from solver.model.problems import problem_of
from solver.model.schedule import Schedule
from solver.model.timetable import Timetable


class Encoding:
    """The operations that still need a machine, as a `Problem`. For one thread at a time."""

    def __init__(self, instance: Instance) -> None:
        arrays = instance.arrays
        self.instance = instance
        self.operations = np.flatnonzero(arrays.duration * ~arrays.fixed)
        self.problem = problem_of(instance, self.operations)
        self._timetable = Timetable(instance)
        self.graph = Graph(self.problem)

    def order_of(self, schedule: Schedule) -> Ints:
        return np.argsort(schedule.start_ticks[self.operations], kind="stable").astype(np.int32)

    def schedule_of(self, order: Ints) -> Schedule:
        """The schedule in which everything starts as early as its place in the order allows."""
        return self._timetable.schedule(self.operations[order])
