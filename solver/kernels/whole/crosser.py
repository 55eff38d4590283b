"""Children of two schedules of any shop, and the distance between two."""

import cython
from cython.cimports.libc.math import INFINITY
from cython.cimports.solver.kernels.inserter import Inserter
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.sorting import sort_by

from solver.kernels.ints import Ints, long_zeros, zeros
from solver.kernels.problem import Problem


class Crosser:
    """Each product takes its machines and times from one parent, and one may be shifted in time.

    Which products go first decides most of the tardiness, and no small move can change that. With
    `blends`, a product's times lie between both parents', nearer those of its own.
    """

    def __init__(self, problem: Problem, halt: Ints, shift_chance: float, blends: bool) -> None:
        self.shift_chance, self.blends = shift_chance, blends
        self.size = problem.size
        self.inserter = Inserter(problem, halt)
        self.timing = self.inserter.timing
        self.random = RandomStream()
        self.product = problem.product[problem.job]
        self.options = zeros(2 * problem.size)  # the mother's sequence, and then the father's
        self.starts = long_zeros(2 * problem.size)  # of each operation, likewise
        self.share = zeros(problem.job_count)  # of the father, in 256ths
        self.key = long_zeros(problem.size)
        self.sequence = zeros(problem.size)
        self.scratch = zeros(problem.size)
        self.rank = zeros(len(problem.operation))
        self.is_shared = zeros(len(problem.operation))
        self.lengths = zeros(problem.machine_count)

    def cross(
        self,
        parents: cython.int[:, ::1],
        child: cython.int[::1],
        brood: cython.int,
        seed: cython.ulonglong,
        stream: cython.ulonglong,
    ) -> None:
        """Fill `child` with the best of so many tries."""
        with cython.nogil:
            self.random.restart(seed, stream)
            for parent in range(2):
                self._note(parents[parent], parent * self.size)
            tardiness: cython.double = INFINITY
            makespan: cython.longlong = 0
            for _ in range(brood):
                self._mix()
                if self.timing.tardiness < tardiness or (
                    self.timing.tardiness == tardiness and self.timing.makespan < makespan
                ):
                    tardiness, makespan = self.timing.tardiness, self.timing.makespan
                    child[:] = self.sequence
            self.inserter.decode(child, False)

    def distances(self, one: cython.int[::1], others: cython.int[:, ::1]) -> Ints:
        """Operations on other machines, and the places by which the rest differ in their queues."""
        result = zeros(others.shape[0])
        found: cython.int[::1] = result
        with cython.nogil:
            for row in range(others.shape[0]):
                found[row] = self._distance(one, others[row])
        return result

    def _note(self, sequence: cython.int[::1], base: cython.int) -> cython.void:
        self.timing.load(sequence)
        for place in range(self.size):
            self.options[base + place] = sequence[place]
            self.starts[base + place] = self.timing.start[place]

    def _mix(self) -> cython.void:
        """Make one try. Its sequence is two runs sorted by time, which are quick to sort."""
        # Now and then jobs go singly, or a shop with one product would have no children.
        whole: cython.p_int = cython.address(self.product[0])
        if self.random.below(4) == 0:
            whole = cython.address(self.timing.job[0])
        shifts: cython.bint = self.random.fraction() < self.shift_chance
        for job in range(self.share.shape[0]):
            self.share[job] = self.random.below(257) if self.blends else 256 * self.random.below(2)
        shifted: cython.int = whole[self.random.below(self.size)] if shifts else -1
        span = self.timing.job_ready[self.random.below(self.share.shape[0])]
        shift = cython.cast(cython.longlong, span * (self.random.fraction() - 0.5))
        count: cython.int = 0
        for at in range(2 * self.size):
            share = self.share[whole[self.timing.operation[self.options[at]]]]
            # What isn't taken is overwritten by the next, which spares an unpredictable branch.
            if count < self.size:
                self.sequence[count] = self.options[at]
            count += (share > 128) == (at >= self.size)
        for operation in range(self.size):
            gap = self.starts[self.size + operation] - self.starts[operation]
            self.key[operation] = self.starts[operation] + (gap * self.share[whole[operation]] >> 8)
            self.key[operation] += shift * (whole[operation] == shifted)
        sort_by(self.sequence, self.timing.operation, self.key, self.scratch)
        self.inserter.insert_all(self.sequence, False)

    def _distance(self, one: cython.int[::1], other: cython.int[::1]) -> cython.int:
        for place in range(self.size):
            self.is_shared[one[place]] = 0
        for place in range(self.size):
            self.is_shared[other[place]] = 1
            self.rank[other[place]] = 0
        self.lengths[:] = 0
        for place in range(self.size):
            option = one[place]
            self.lengths[self.timing.machine[option]] += self.is_shared[option]
            self.rank[option] = self.lengths[self.timing.machine[option]]
        self.lengths[:] = 0
        places: cython.longlong = 0
        for place in range(self.size):
            option = other[place]
            if self.rank[option]:
                self.lengths[self.timing.machine[option]] += 1
                places += abs(self.rank[option] - self.lengths[self.timing.machine[option]])
            else:
                places += 2
        return min(places // 2, 2_000_000_000)
