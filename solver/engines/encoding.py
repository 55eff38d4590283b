"""Between the model's schedules and the kernels' orders."""

import numpy as np

from solver.kernels.plain.graph import Graph
from solver.kernels.problem import Ints, Problem
from solver.model.bounds import job_heads
from solver.model.instance import Instance
from solver.model.schedule import Schedule


class Encoding:
    """The operations that still need a machine, as a `Problem`. For one thread at a time."""

    def __init__(self, instance: Instance) -> None:
        arrays = instance.arrays
        self.instance = instance
        self.operations = np.flatnonzero(arrays.duration * ~arrays.fixed)
        self.problem = Problem.of(
            job=arrays.job[self.operations],
            machine=arrays.machine[self.operations],
            duration=arrays.duration[self.operations],
            earliest=arrays.earliest[self.operations],
        )
        self.graph = Graph(self.problem)

    def order_of(self, schedule: Schedule) -> Ints:
        return np.argsort(schedule.start_ticks[self.operations], kind="stable").astype(np.int32)

    def schedule_of(self, order: Ints) -> Schedule:
        """The schedule in which everything starts as early as its place in the order allows."""
        self.graph.load(order)
        start = self.instance.arrays.earliest.copy()
        start[self.operations] = self.graph.heads()
        return Schedule(self.instance, job_heads(self.instance, start))
