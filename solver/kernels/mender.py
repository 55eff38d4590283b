"""Mends a sequence so that pinned steps are in their places, and needed jobs come first.

A step is put off until its turn has come, and changes machines only where all else would wait for
ever. In a permutation shop, whole jobs go in the sequence in which they first appear.
"""

import cython
import numpy as np
from cython.cimports.solver.kernels.dispatcher import Heaps

from solver.kernels.ints import long_zeros, zeros
from solver.kernels.problem import Problem


class Mender:
    """An operation whose turn has not come is put off, with the rest of its job, until it has.

    The pins must not contradict. A sequence that keeps them and the needs is left as it is.
    """

    def __init__(self, problem: Problem) -> None:
        self.size = problem.size if problem.place.any() or problem.needs else 0
        self.groups_jobs = problem.is_permutation
        self.job = problem.job
        self.operation = problem.operation
        self.machine = problem.machine
        self.place = problem.place
        self.option_offsets = problem.option_offsets
        self.job_offsets = problem.job_offsets
        self.job_successor = problem.job_successor
        self.user_offsets, self.users = problem.users
        self.blockers = np.diff(problem.suppliers.offsets) if self.size else zeros(0)
        self.lacking = zeros(self.size)  # predecessors that are yet to be placed
        is_pinned = problem.place[problem.option_offsets[: self.size]] > 0
        self.leads_to_a_pin = (
            problem.onward(is_pinned.astype(np.int64)) if self.size else long_zeros(0)
        )
        self.pinned_places = problem.pinned_places
        self.filled = zeros(problem.machine_count)
        self.option = zeros(self.size)
        self.position = zeros(self.size)
        self.parked = zeros(problem.job_count)
        self.ready = Heaps(np.array([0, problem.job_count], np.int32))

    def mend(self, sequence: cython.int[::1]) -> cython.void:
        """An operation changes its machine only where all else would wait for ever."""
        if self.groups_jobs:
            self._group(sequence)
        if self.size == 0:
            return
        for at in range(self.size):
            self.option[self.operation[sequence[at]]] = sequence[at]
            self.position[self.operation[sequence[at]]] = at
            self.lacking[at] = self.blockers[at] + 1
        for machine in range(self.filled.shape[0]):
            self.filled[machine] = 0
        for job in range(self.job_offsets.shape[0] - 1):
            self._release(self.job_offsets[job])
        self.parked_count = 0
        count: cython.int = 0
        while self.ready.lengths[0] > 0 or self._divert():
            operation = self.ready.take(0)
            option = self.option[operation]
            if not self.is_due(option, self.filled[self.machine[option]]):
                self.parked[self.parked_count] = operation
                self.parked_count += 1
                continue
            sequence[count] = option
            count += 1
            if self.job_successor[operation] < self.size:
                self._release(operation + 1)
            for at in range(self.user_offsets[operation], self.user_offsets[operation + 1]):
                self._release(self.users[at])
            if self.place[option]:
                self.filled[self.machine[option]] += 1
                self._wake()

    def _group(self, sequence: cython.int[::1]) -> cython.void:
        """Here each job has as many operations as any other, and each is its only option."""
        for job in range(self.parked.shape[0]):
            self.parked[job] = -1
        jobs: cython.int = 0
        for at in range(sequence.shape[0]):
            job = self.job[sequence[at]]
            if self.parked[job] < 0:
                self.parked[job] = jobs
                jobs += 1
        length: cython.int = sequence.shape[0] // max(jobs, 1)
        for operation in range(sequence.shape[0]):
            job = self.job[operation]
            sequence[self.parked[job] * length + operation - self.job_offsets[job]] = operation

    def is_due(self, option: cython.int, filled: cython.int) -> cython.bint:
        """Whether an option may come next on its machine, where so many pins are met."""
        if self.place[option]:
            return self.place[option] == filled + 1
        return filled == self.pinned_places[self.machine[option]]

    def _release(self, operation: cython.int) -> cython.void:
        self.lacking[operation] -= 1
        if self.lacking[operation] == 0:
            self._offer(operation)

    def _offer(self, operation: cython.int) -> cython.void:
        self.ready.push(0, self.position[operation], operation)

    def _wake(self) -> cython.void:
        """Offer again the parked operations whose turn has come."""
        left: cython.int = 0
        for at in range(self.parked_count):
            option = self.option[self.parked[at]]
            if self.is_due(option, self.filled[self.machine[option]]):
                self._offer(self.parked[at])
            else:
                self.parked[left] = self.parked[at]
                left += 1
        self.parked_count = left

    def _divert(self) -> cython.bint:
        """Give a machine that is free of pins to a parked operation that a pin is waiting for."""
        for at in range(self.parked_count):
            operation = self.parked[at]
            for option in range(self.option_offsets[operation], self.option_offsets[operation + 1]):
                is_free: cython.bint = self.is_due(option, self.filled[self.machine[option]])
                if is_free and self.leads_to_a_pin[operation]:
                    self.option[operation] = option
                    self._wake()
                    return True
        return False
