"""Finds the best sequence of a few jobs by branch and bound."""

import cython
import numpy as np
from cython.cimports.solver.kernels.objective import combined, job_cost
from cython.cimports.solver.kernels.timing import Timing

from solver.kernels.ints import Ints, zeros
from solver.kernels.problem import Problem


class Enumerator:
    """Times by the rule itself, so it knows calendars, changeovers and waits.

    The machines' state after the first `depth` jobs is in that row of `kept_done` and `kept_last`.
    """

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.timing, self.halt, self.count = Timing(problem), halt, problem.job_count
        self.job_offsets = problem.job_offsets
        self.has_changeovers = "changeovers" in problem.rules or problem.opening.any()
        self.jobs, self.nodes = zeros(self.count), 0
        self.kept_done = np.zeros((self.count + 1, problem.machine_count), np.int64)
        self.kept_last = np.full((self.count + 1, problem.machine_count), -1, np.int32)
        loads = np.bincount(problem.machine, problem.work, problem.machine_count)
        self.load_left = loads.astype(np.int64)

    def improve(self, jobs: cython.int[::1], cost: float, makespan: int) -> None:
        """Replace `jobs`, which has these figures, with the best. A halt leaves the best so far."""
        self.best, self.best_cost, self.best_makespan = jobs, cost, makespan
        self.jobs[:] = jobs
        with cython.nogil:
            self._extend(0, 0, self.timing.floor)

    def _extend(
        self, depth: cython.int, cost: cython.double, makespan: cython.longlong
    ) -> cython.void:
        self.nodes += 1
        if self.halt[0] or not self._may_pay(depth, cost, makespan):
            return
        if depth == self.count:
            self.best_cost, self.best_makespan = cost, makespan
            self.best[:] = self.jobs
        for at in range(depth, self.count):
            job = self.jobs[at]
            self.jobs[at], self.jobs[depth] = self.jobs[depth], job
            completion = self._append(job, depth)
            for machine in range(self.load_left.shape[0]):
                self.kept_done[depth + 1, machine] = self.timing.machine_done[machine]
                self.kept_last[depth + 1, machine] = self.timing.machine_last[machine]
            self._unload(job, 1)
            self._extend(depth + 1, self._with(cost, job, completion), max(makespan, completion))
            self._unload(job, -1)
            self.jobs[depth], self.jobs[at] = self.jobs[at], job

    def _may_pay(
        self, depth: cython.int, cost: cython.double, makespan: cython.longlong
    ) -> cython.bint:
        """Bound the figures by the work that is left, and by each job as if it came next."""
        for machine in range(self.load_left.shape[0]):
            makespan = max(makespan, self.kept_done[depth, machine] + self.load_left[machine])
        # A changeover may be shorter by way of another job, so coming next need not be soonest.
        for at in range(self.count if self.has_changeovers else depth, self.count):
            if not self._beats(cost, makespan):
                return False
            completion = self._append(self.jobs[at], depth)
            cost, makespan = self._with(cost, self.jobs[at], completion), max(makespan, completion)
        return self._beats(cost, makespan)

    def _append(self, job: cython.int, depth: cython.int) -> cython.longlong:
        for machine in range(self.load_left.shape[0]):
            self.timing.machine_done[machine] = self.kept_done[depth, machine]
            self.timing.machine_last[machine] = self.kept_last[depth, machine]
        self.timing.job_ready[job] = 0
        for option in range(self.job_offsets[job], self.job_offsets[job + 1]):
            self.timing.append(option)
        return self.timing.job_ready[job]

    def _unload(self, job: cython.int, sign: cython.int) -> cython.void:
        for option in range(self.job_offsets[job], self.job_offsets[job + 1]):
            self.load_left[self.timing.machine[option]] -= sign * self.timing.work[option]

    def _with(
        self, cost: cython.double, job: cython.int, completion: cython.longlong
    ) -> cython.double:
        own = job_cost(self.timing.weight[job], self.timing.due[job], completion, self.timing.fine)
        return combined(cost, own, self.timing.takes_largest)

    def _beats(self, cost: cython.double, makespan: cython.longlong) -> cython.bint:
        return cost < self.best_cost or (cost == self.best_cost and makespan < self.best_makespan)
