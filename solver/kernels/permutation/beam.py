"""Beam search for the makespan, which fixes jobs at either end of the sequence.

The method is that of Libralesso, Focke, Secardin and Jost (2022). A node branches at the end where
fewer children can beat the makespan that is known. Our ranking of children is not theirs: it weighs
their idle time against the logarithm of the room that their bound leaves below that makespan. So
the bound counts for little until it comes close.
"""

import cython
import numpy as np
from cython.cimports.libc.math import log
from cython.cimports.solver.kernels.dispatcher import Heaps

from solver.kernels.ints import Ints, Longs, zeros

MOST_WORK = 2**24  # of all jobs together. Up to here floats are exact, and any CPU compares four.
# A state has five rows, with an entry for each machine: how long each end takes, how much of that
# is idle, and the work that is left.
IDLE = cython.declare(cython.int, 2)
LEFT = cython.declare(cython.int, 4)
# As in `Heaps`.
ITEM_BITS = cython.declare(cython.int, 24)
LARGEST_KEY = cython.declare(cython.longlong, 549_755_813_887)


class Beam:
    """A node's `jobs` are its fixed front, the jobs that are left, and its fixed back.

    The nodes of one level and those of the next take turns in the two halves of each array.
    """

    def __init__(self, times: Longs, halt: Ints) -> None:
        self.count, self.machines = times.shape
        self.times, self.halt = times.astype(np.float32), halt
        self.nodes = 0
        self.own_times = np.zeros((self.machines, self.count), np.float32)
        self.ends, self.bounds = np.zeros((2, 2, self.count), np.float32)
        self.idleness = np.zeros(self.count, np.float32)

    def search(self, width: cython.int, makespan: int, idle_weight: float) -> Ints | None:
        """Return the best sequence that it finds below a makespan.

        `is_exhaustive` then tells whether the width left out nothing that could be better.
        """
        self.ceiling, self.idle_weight, self.is_exhaustive = makespan, idle_weight, True
        jobs = np.empty((2, width, self.count), np.int32)
        states = np.zeros((2, width, LEFT + 1, self.machines), np.float32)
        jobs[0, 0], states[0, 0, LEFT] = range(self.count), np.sum(self.times, axis=0)
        self.jobs, self.states, self.side = jobs, states, zeros(width)
        self.fronts = np.zeros((2, width), np.int32)
        self.chosen = Heaps(np.array([0, width + 1], np.int32))
        nodes: cython.int = 1
        with cython.nogil:
            for level in range(self.count):
                nodes = self._descend(level, nodes, width)
        self.is_exhaustive = self.is_exhaustive and not self.halt[0]
        last = states[self.count % 2, :nodes]
        makespans = (last[:, 0] + last[:, 1]).max(axis=1)
        return jobs[self.count % 2, makespans.argmin()].copy() if nodes else None

    def _descend(self, level: cython.int, nodes: cython.int, width: cython.int) -> cython.int:
        """Make the next level, and return how many nodes it has."""
        for node in range(nodes):
            if not self.halt[0]:
                self._branch(level, node, width)
        children: cython.int = self.chosen.lengths[0]
        for child in range(children - 1, -1, -1):  # the best first, so that it sets the bar early
            item = self.chosen.take(0)
            self._make_child(level, item // self.count, item % self.count, child)
        return children

    def _branch(self, level: cython.int, node: cython.int, width: cython.int) -> cython.void:
        half: cython.int = level & 1
        left: cython.int = self.count - level
        front = self.fronts[half, node]
        state: cython.p_float = cython.address(self.states[half, node, 0, 0])
        for place in range(left):
            job = self.jobs[half, node, front + place]
            for machine in range(self.machines):
                self.own_times[machine, place] = self.times[job, machine]
        self._bound(state, 0, left)
        self._bound(state, 1, left)
        surplus: cython.int = 0
        lead: cython.double = 0
        for place in range(left):
            surplus += (self.bounds[0, place] < self.ceiling) - (
                self.bounds[1, place] < self.ceiling
            )
            lead += min(self.bounds[0, place], self.ceiling) - min(
                self.bounds[1, place], self.ceiling
            )
        side: cython.int = surplus > 0 or (surplus == 0 and lead < 0)
        self.side[node] = side
        self._weigh_idleness(state, side, left)
        self.nodes += left
        for place in range(left):
            bound: cython.double = self.bounds[side, place]
            if bound >= self.ceiling:
                continue
            guide = self.idle_weight * self.idleness[place] - log(1 - bound / self.ceiling)
            # The heap gives its least key first, which must be the worst child.
            key: cython.longlong = max(LARGEST_KEY - cython.cast(cython.longlong, guide * 2**28), 0)
            is_full: cython.bint = self.chosen.lengths[0] == width
            self.is_exhaustive &= not is_full
            if not is_full or key > self.chosen.entries[0] >> ITEM_BITS:
                self.chosen.push(0, key, node * self.count + place)
                if is_full:
                    self.chosen.pop(0)

    def _bound(self, state: cython.p_float, side: cython.int, left: cython.int) -> cython.void:
        """Bound the makespan with each job that is left fixed next at one end."""
        ends: cython.p_float = cython.address(self.ends[side, 0])
        bounds: cython.p_float = cython.address(self.bounds[side, 0])
        for place in range(left):
            ends[place] = bounds[place] = 0
        for step in range(self.machines):
            machine: cython.int = self.machines - 1 - step if side else step
            times: cython.p_float = cython.address(self.own_times[machine, 0])
            busy: cython.float = state[side * self.machines + machine]
            rest: cython.float = state[(1 - side) * self.machines + machine]
            rest += state[LEFT * self.machines + machine]
            for place in range(left):
                start: cython.float = max(ends[place], busy)
                ends[place] = start + times[place]
                bounds[place] = max(bounds[place], start + rest)

    def _weigh_idleness(
        self, state: cython.p_float, side: cython.int, left: cython.int
    ) -> cython.void:
        """Add up, for each child, the share of each machine's time at each end that is idle."""
        ends: cython.p_float = cython.address(self.ends[side, 0])
        idleness: cython.p_float = cython.address(self.idleness[0])
        other: cython.float = 0
        for machine in range(self.machines):
            busy: cython.float = state[(1 - side) * self.machines + machine]
            other += state[(IDLE + 1 - side) * self.machines + machine] / busy if busy else 1
        for place in range(left):
            ends[place], idleness[place] = 0, other
        for step in range(self.machines):
            machine = self.machines - 1 - step if side else step
            times: cython.p_float = cython.address(self.own_times[machine, 0])
            busy = state[side * self.machines + machine]
            worked: cython.float = busy - state[(IDLE + side) * self.machines + machine]
            for place in range(left):
                start: cython.float = max(ends[place], busy)
                ends[place] = start + times[place]
                idleness[place] += (start - worked) / ends[place]

    def _make_child(
        self, level: cython.int, node: cython.int, place: cython.int, child: cython.int
    ) -> cython.void:
        old: cython.int = level & 1
        new: cython.int = 1 - old
        side, front = self.side[node], self.fronts[old, node]
        for at in range(self.count):
            self.jobs[new, child, at] = self.jobs[old, node, at]
        job = self.jobs[old, node, front + place]
        target: cython.int = front + side * (self.count - level - 1)
        self.jobs[new, child, front + place] = self.jobs[old, node, target]
        self.jobs[new, child, target] = job
        self.fronts[new, child] = front + 1 - side
        state: cython.p_float = cython.address(self.states[new, child, 0, 0])
        source: cython.p_float = cython.address(self.states[old, node, 0, 0])
        for at in range((LEFT + 1) * self.machines):
            state[at] = source[at]
        end: cython.float = 0
        for step in range(self.machines):
            machine: cython.int = self.machines - 1 - step if side else step
            start: cython.float = max(end, state[side * self.machines + machine])
            state[(IDLE + side) * self.machines + machine] += (
                start - state[side * self.machines + machine]
            )
            state[side * self.machines + machine] = end = start + self.times[job, machine]
            state[LEFT * self.machines + machine] -= self.times[job, machine]
