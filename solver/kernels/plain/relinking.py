"""Distances and paths between schedules (Peng, Lü and Cheng 2015)."""

import cython
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.ints import Ints, zeros
from solver.kernels.plain.problem import PlainProblem


class Relinker:
    def __init__(self, problem: PlainProblem, halt: Ints) -> None:
        self.halt = halt
        self.size = problem.size
        self.machine = problem.machine
        self.machine_offsets = problem.machine_offsets
        self.random = RandomStream()
        self.filled = zeros(problem.machine_count)
        self.rank = zeros(problem.size)
        self.tree = zeros(problem.size)

    def distance(self, one: cython.int[::1], other: cython.int[::1]) -> int:
        """The number of pairs on a machine that two sequences put differently."""
        with cython.nogil:
            pairs = self._distance(one, other)
        return int(pairs)

    def walk(
        self,
        sequence: cython.int[::1],
        guide: cython.int[::1],
        pairs: cython.longlong,
        seed: cython.ulonglong,
        stream: cython.ulonglong,
    ) -> None:
        """Turn this many of the pairs that `sequence` has differently from `guide`, in place.

        Only neighbours that the guide has the other way round are swapped, so the sequence stays
        valid and never leaves a shortest path between the two.
        """
        with cython.nogil:
            self.random.restart(seed, stream)
            pairs = min(pairs, self._distance(sequence, guide))
            for place in range(self.size):
                self.rank[guide[place]] = place
            while pairs > 0 and not self.halt[0]:
                # One operation heads for its place in the guide, until another is in its way.
                place = self.random.below(self.size)
                moved = sequence[place]
                step: cython.int = 1 if self.random.below(2) else -1
                while 0 <= place + step < self.size:
                    passed = sequence[place + step]
                    if (self.rank[moved] - self.rank[passed]) * step < 0:
                        break
                    sequence[place] = passed
                    place += step
                    if self.machine[passed] == self.machine[moved]:
                        pairs -= 1
                        break
                sequence[place] = moved

    def _distance(self, one: cython.int[::1], other: cython.int[::1]) -> cython.longlong:
        """Counts inversions with a Fenwick tree for each machine."""
        self.filled[:] = 0
        self.tree[:] = 0
        for place in range(self.size):
            machine = self.machine[one[place]]
            self.filled[machine] += 1
            self.rank[one[place]] = self.filled[machine]
        pairs: cython.longlong = 0
        for place in range(self.size - 1, -1, -1):
            machine = self.machine[other[place]]
            base = self.machine_offsets[machine] - 1
            node: cython.int = self.rank[other[place]]
            while node > 0:
                pairs += self.tree[base + node]
                node &= node - 1
            node = self.rank[other[place]]
            while node <= self.filled[machine]:
                self.tree[base + node] += 1
                node += node & -node
        return pairs
