"""Non-delay schedules: a machine that falls free takes the best of the operations that wait."""

import cython
import numpy as np
from cython.cimports.solver.kernels.timing import Timing

from solver.kernels.problem import Ints, Problem, zeros

ITEM_BITS = cython.declare(cython.int, 24)


class Heaps:
    """Binary min-heaps side by side. An entry is its key, shifted left, plus its item."""

    def __init__(self, offsets: Ints) -> None:
        self.offsets = offsets
        self.lengths = zeros(len(offsets) - 1)
        self.entries = np.zeros(offsets.max(), np.longlong)

    def push(self, heap: cython.int, key: cython.longlong, item: cython.int) -> cython.void:
        entry = (key << ITEM_BITS) + item
        base = self.offsets[heap]
        hole: cython.int = self.lengths[heap]
        self.lengths[heap] += 1
        while hole > 0 and self.entries[base + (hole - 1) // 2] > entry:
            self.entries[base + hole] = self.entries[base + (hole - 1) // 2]
            hole = (hole - 1) // 2
        self.entries[base + hole] = entry

    def pop(self, heap: cython.int) -> cython.longlong:
        base = self.offsets[heap]
        self.lengths[heap] -= 1
        length = self.lengths[heap]
        least = self.entries[base]
        entry = self.entries[base + length]
        hole: cython.int = 0
        while 2 * hole + 1 < length:
            child: cython.int = 2 * hole + 1
            if child + 1 < length and self.entries[base + child + 1] < self.entries[base + child]:
                child += 1
            if entry <= self.entries[base + child]:
                break
            self.entries[base + hole] = self.entries[base + child]
            hole = child
        self.entries[base + hole] = entry
        return least


def dispatch(problem: Problem, priorities: Ints | None) -> Ints:
    """The order in which operations start when the lowest priority, none negative, goes first.

    Without priorities, whichever has waited longest at the machine goes first.
    """
    size: cython.int = problem.size
    machine_of: cython.int[::1] = problem.machine
    timing: Timing = Timing(problem)
    earliest: cython.int[::1] = problem.earliest
    job_predecessor: cython.int[::1] = problem.job_predecessor
    job_successor: cython.int[::1] = problem.job_successor
    by_arrival: cython.bint = priorities is None
    priority: cython.int[::1] = problem.duration if priorities is None else priorities
    has_event: cython.int[::1] = zeros(problem.machine_count)
    order: cython.int[::1] = zeros(size)
    queues: Heaps = Heaps(problem.machine_offsets)
    # An event is an operation's arrival, or `size` plus a machine that falls free.
    events: Heaps = Heaps(np.array([0, problem.job_count + problem.machine_count], np.int32))
    item_mask: cython.int = (1 << ITEM_BITS) - 1
    started: cython.int = 0

    with cython.nogil:
        for operation in range(size):
            if job_predecessor[operation] == size:
                events.push(0, earliest[operation], operation)
        while started < size:
            event = events.pop(0)
            now: cython.int = event >> ITEM_BITS
            item: cython.int = event & item_mask
            machine: cython.int = machine_of[item] if item < size else item - size
            if item < size:
                queues.push(machine, now if by_arrival else priority[item], item)
                if not has_event[machine]:
                    has_event[machine] = 1
                    events.push(0, now, size + machine)
            elif queues.lengths[machine] == 0:
                has_event[machine] = 0
            else:
                chosen: cython.int = queues.pop(machine) & item_mask
                order[started] = chosen
                started += 1
                now = timing.append(chosen)
                events.push(0, now, item)
                successor = job_successor[chosen]
                if successor < size:
                    events.push(0, max(now, earliest[successor]), successor)
    return np.asarray(order)
