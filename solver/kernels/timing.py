"""The one rule for when an operation starts and ends, given the queues."""

import cython
import numpy as np
from numpy.typing import NDArray

from solver.kernels.problem import Problem, zeros


class Timing:
    """Queues that grow at their ends. The loops in `plain` are fast paths of this rule."""

    def __init__(self, problem: Problem) -> None:
        self.job = problem.job
        self.machine = problem.machine
        self.duration = problem.duration
        self.earliest = problem.earliest
        self.start = zeros(problem.size)
        self.job_ready = zeros(problem.job_count)
        self.machine_ready = zeros(problem.machine_count)

    def append(self, operation: cython.int) -> cython.int:
        """Put an operation last in its machine's queue, and return when it ends."""
        job = self.job[operation]
        machine = self.machine[operation]
        start = max(self.earliest[operation], self.job_ready[job], self.machine_ready[machine])
        end = start + self.duration[operation]
        self.start[operation] = start
        self.job_ready[job] = self.machine_ready[machine] = end
        return end

    def starts(self, order: cython.int[::1]) -> NDArray[np.int64]:
        """As early as the order allows."""
        self.job_ready[:] = 0
        self.machine_ready[:] = 0
        for place in range(order.shape[0]):
            self.append(order[place])
        return np.array(self.start, np.int64)

    def latest_starts(self, order: cython.int[::1], deadline: cython.int) -> NDArray[np.int64]:
        """As late as the order allows, if every job is to be complete by the deadline."""
        self.job_ready[:] = deadline
        self.machine_ready[:] = deadline
        for place in range(order.shape[0] - 1, -1, -1):
            operation = order[place]
            job = self.job[operation]
            machine = self.machine[operation]
            start = min(self.job_ready[job], self.machine_ready[machine]) - self.duration[operation]
            self.start[operation] = self.job_ready[job] = self.machine_ready[machine] = start
        return np.array(self.start, np.int64)
