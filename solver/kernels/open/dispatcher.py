"""Non-delay schedules, in which no operation waits while its job and its machine are both free."""

import cython
import numpy as np
from cython.cimports.solver.kernels.dispatcher import Heaps
from cython.cimports.solver.kernels.open.packer import Packer

from solver.kernels.ints import long_zeros, zeros


class OpenDispatcher:
    """Each resource lists its `waiting` operations, from its `first` place to before its `last`."""

    def __init__(self, packer: Packer) -> None:
        resources, room = packer.last_gap.shape[0], packer.opens.shape[0]
        self.packer, self.first, self.last = packer, zeros(resources), zeros(resources)
        self.waiting, self.turn = zeros(room), zeros(packer.size)
        self.ready, self.freed = long_zeros(resources), zeros(room)
        self.events = Heaps(np.array([0, room], np.int32))

    def dispatch(self, sequence: cython.int[::1]) -> cython.void:
        """Rewrite a sequence as the one that comes about if its first operations have priority."""
        started: cython.int = 0
        for resource in range(self.last.shape[0]):
            self.last[resource] = self.first[resource] = self.packer.first_gap[resource]
            self.ready[resource] = self.packer.release[resource]
            self.events.push(0, self.ready[resource], resource)
        for place in range(self.packer.size):
            operation = sequence[place]
            self.turn[operation] = place
            if self.packer.work[operation] == 0:
                sequence[started] = operation
                started += 1
                continue
            job, machine = self.packer.job[operation], self.packer.machine[operation]
            self.waiting[self.last[job]] = self.waiting[self.last[machine]] = operation
            self.last[job] += 1
            self.last[machine] += 1
        now: cython.longlong = 0
        while self.events.lengths[0]:
            now = max(now, self.ready[self.events.first(0)])  # the heap doesn't rank huge times
            freed: cython.int = 0
            while self.events.lengths[0] and self.ready[self.events.first(0)] <= now:
                self.freed[freed] = self.events.take(0)
                freed += 1
            while (operation := self._choose(freed, now)) >= 0:
                sequence[started] = operation
                started += 1
                self._occupy(self.packer.job[operation], operation, now)
                self._occupy(self.packer.machine[operation], operation, now)

    def _choose(self, freed: cython.int, now: cython.longlong) -> cython.int:
        """Return the first operation that can start, or -1. It needs a resource that fell free."""
        chosen: cython.int = -1
        for index in range(freed):
            resource = self.freed[index]
            if self.ready[resource] > now:
                continue
            for at in range(self.first[resource], self.last[resource]):
                operation = self.waiting[at]
                if chosen >= 0 and self.turn[operation] >= self.turn[chosen]:
                    break
                self.packer.effort += 1
                job, machine = self.packer.job[operation], self.packer.machine[operation]
                if max(self.ready[job], self.ready[machine]) <= now:
                    chosen = operation
        return chosen

    def _occupy(
        self, resource: cython.int, operation: cython.int, now: cython.longlong
    ) -> cython.void:
        at = self.first[resource]
        while self.waiting[at] != operation:
            at += 1
        for earlier in range(at, self.first[resource], -1):
            self.waiting[earlier] = self.waiting[earlier - 1]
        self.first[resource] += 1
        self.ready[resource] = now + self.packer.work[operation]
        self.events.push(0, self.ready[resource], resource)
        self.packer.effort += 10
