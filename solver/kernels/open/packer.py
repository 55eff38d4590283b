"""Builds schedules by putting each operation into the earliest gap of both its job and machine."""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.solver.kernels.objective import combined, job_cost
from cython.cimports.solver.kernels.sorting import sort_by

from solver.kernels.ints import Ints, long_zeros, offsets, zeros
from solver.kernels.problem import Problem


class Packer:
    """A fast path of the timing rule, which gives the same times to a sequence sorted by `start`.

    Each resource has a sorted list of the gaps in which it is free, and the last gap never closes.
    Once `halt[0]` is set, only those last gaps are used, so that a schedule comes fast.
    """

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.size, self.job_count, self.halt = problem.size, problem.job_count, halt
        self.operation, self.work = problem.operation, problem.work
        machine = problem.machine + np.int32(problem.job_count)
        self.job, self.machine = problem.job, machine
        self.due, self.weight, self.fine = problem.due, problem.weight, problem.fine
        self.takes_largest = problem.objective.takes_largest
        resources = problem.job_count + problem.machine_count
        release = long_zeros(resources)
        release[problem.job] = problem.earliest
        self.release = release
        numbers = np.arange(resources, dtype=np.int32)
        self.first_gap = offsets(np.concatenate([problem.job, machine, numbers]))
        self.last_gap = zeros(resources)
        self.opens = long_zeros(2 * problem.size + resources)
        self.closes = long_zeros(2 * problem.size + resources)
        self.start, self.scratch = long_zeros(problem.size), zeros(problem.size)
        self.effort = 0  # about one for each gap looked at

    def pack(self, sequence: cython.int[::1]) -> None:
        """Decode a sequence, and sort it by start. No operation starts later than by the rule."""
        with cython.nogil:
            self.decode(sequence)
            self.sort(sequence, self.start)

    def decode(self, sequence: cython.int[::1]) -> cython.void:
        """Insert the operations in turn, and set `start`, `makespan` and `tardiness`."""
        for resource in range(self.last_gap.shape[0]):
            gap = self.first_gap[resource]
            self.last_gap[resource] = gap
            self.opens[gap], self.closes[gap] = self.release[resource], LLONG_MAX
        for place in range(self.size):
            self._insert(sequence[place])
        self.makespan, self.tardiness = 0, 0
        for job in range(self.job_count):
            self.makespan = max(self.makespan, self.end(job))
            self.tardiness = combined(self.tardiness, self.cost(job), self.takes_largest)

    def sort(self, sequence: cython.int[::1], key: cython.longlong[::1]) -> cython.void:
        sort_by(sequence, self.operation, key, self.scratch)

    def end(self, resource: cython.int) -> cython.longlong:
        return self.opens[self.last_gap[resource]]

    def cost(self, job: cython.int) -> cython.double:
        return job_cost(self.weight[job], self.due[job], self.end(job), self.fine)

    def _insert(self, operation: cython.int) -> cython.void:
        job, machine, work = self.job[operation], self.machine[operation], self.work[operation]
        start = self.release[job]
        if work > 0:
            one, other = self.first_gap[job], self.first_gap[machine]
            if self.halt[0]:
                one, other = self.last_gap[job], self.last_gap[machine]
            while True:
                start = max(self.opens[one], self.opens[other])
                if min(self.closes[one], self.closes[other]) >= start + work:
                    break
                closes_first: cython.int = self.closes[one] < self.closes[other]
                one += closes_first
                other += 1 - closes_first
            self.effort += 4 + one - self.first_gap[job] + other - self.first_gap[machine]
            self._take(job, one, start, start + work)
            self._take(machine, other, start, start + work)
        self.start[operation] = start

    def _take(
        self, resource: cython.int, gap: cython.int, start: cython.longlong, end: cython.longlong
    ) -> cython.void:
        """Cut a span out of one of a resource's gaps."""
        if start > self.opens[gap]:
            self.last_gap[resource] += 1
            for later in range(self.last_gap[resource], gap, -1):
                self.opens[later] = self.opens[later - 1]
                self.closes[later] = self.closes[later - 1]
            self.closes[gap] = start
            gap += 1
        self.opens[gap] = end
