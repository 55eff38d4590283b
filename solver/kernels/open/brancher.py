"""Looks for a schedule that meets a deadline, with the light model of Grimes and Hebrard (2015).

It decides which of two operations that share a resource goes first. It branches on the pair that
has the least slack and is most to blame for dead ends, and follows the best schedule as a guide.
Most restarts keep that schedule outside a window of time. The others run ever longer, so in the end
they find a better schedule or refute that there is one.
"""

import cython
import numpy as np
from cython.cimports.solver.kernels.open.packer import Packer
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.ints import Ints, long_zeros, offsets, zeros
from solver.kernels.problem import Problem

STEPS_PER_EFFORT = cython.declare(cython.int, 3)
PATIENCE = cython.declare(cython.double, 100)  # dead ends before a restart
GROWTH = cython.declare(cython.double, 1.3)  # of that, after each restart that frees all pairs
LOCAL_SHARE = cython.declare(cython.double, 0.9)  # of the restarts, which free only a window
NARROWEST = cython.declare(cython.double, 0.3)  # window, as a share of the makespan
WIDEST = cython.declare(cython.double, 0.7)


class Brancher:
    """A search that can be run in slices, for the makespan or the largest lateness.

    An *arc* says that its `origin` goes ahead of that of `arc ^ 1`, the other arc of its pair.
    `pairs` has an arc of each pair, and the first `fixed` of those hold. Operation i has two
    *sides*, 2i and 2i + 1, whose bounds are its head and tail. With its work they fit the deadline.
    """

    def __init__(self, problem: Problem, halt: Ints) -> None:
        job, machine, is_busy = problem.job, problem.machine, problem.work > 0
        shares = (job[:, None] == job) | (machine[:, None] == machine)
        origin = np.argwhere(np.triu(shares & is_busy & is_busy[:, None], 1)).ravel()
        arcs, pairs = np.argsort(origin, kind="stable").astype(np.int32), len(origin) // 2
        self.origin, self.arcs = origin.astype(np.int32), arcs
        self.neighbours = 2 * origin[arcs ^ 1].astype(np.int32)
        self.arc_offsets = offsets(np.append(origin, problem.size))
        self.sides, self.work = 2 * problem.size, problem.work.repeat(2)
        tail = np.zeros(problem.job_count, np.int64)
        if problem.objective.takes_largest:  # lateness is an end plus a tail of minus the due time
            horizon = problem.earliest.max() + problem.work.sum()
            tail = -np.where(problem.weight, problem.due, horizon)
        self.least = np.column_stack([problem.earliest, tail[job]]).ravel()
        self.bound = long_zeros(self.sides)
        self.blame, self.slack = np.ones((2, problem.size + 16), float)
        self.holds, self.pairs, self.place = zeros(2 * pairs), zeros(pairs), zeros(pairs)
        self.queue, self.chain = zeros(self.sides), zeros(self.sides)
        self.is_waiting = zeros(self.sides)
        self.fixed_before = zeros(pairs)  # at each depth, like the bounds
        self.bound_before = np.empty((pairs, self.sides), np.int64)
        self.packer, self.random = Packer(problem, halt), RandomStream()
        self.best_sequence = zeros(problem.size)
        self.effort = self.nodes = self.deadline = self.fixed = self.front = self.waiting = 0

    def start(self, sequence: cython.int[::1], seed: int, stream: int) -> None:
        """Begin to look for better schedules than this, forgetting all earlier searches."""
        self.random.restart(seed, stream)
        self._undo(0)
        self.blame[:] = 1
        for pair in range(self.pairs.shape[0]):
            self.pairs[pair], self.place[pair] = 2 * pair, pair
        self.best_sequence[:] = sequence
        self.is_refuted = False
        self._aim_lower()

    def run(self, effort: cython.longlong) -> bool:
        """Search on, and tell whether `best_sequence` has changed."""
        deadline = self.deadline
        with cython.nogil:
            effort = self.effort + effort * STEPS_PER_EFFORT
            while self.effort < effort and not self.is_refuted:
                if self.patience < 0:
                    self._restart()
                elif self.fixed < self.pairs.shape[0]:
                    self._branch(self._choose())
                else:
                    for operation in range(self.packer.size):
                        self.packer.start[operation] = self.bound[2 * operation]
                    self.packer.sort(self.best_sequence, self.packer.start)
                    self._aim_lower()
        return self.deadline < deadline

    def _aim_lower(self) -> cython.void:
        """Make the best sequence the guide, and set the deadline to one less than it reaches."""
        self.packer.decode(self.best_sequence)
        self.packer.sort(self.best_sequence, self.packer.start)
        self.deadline = self.packer.makespan - 1
        if self.packer.takes_largest:
            self.deadline = cython.cast(cython.longlong, self.packer.tardiness) - 1
        self.allowance, self.patience = PATIENCE, -1

    def _restart(self) -> cython.void:
        self._undo(0)
        self.depth, self.is_local = 0, self.random.fraction() < LOCAL_SHARE
        self.patience = PATIENCE if self.is_local else self.allowance
        self.allowance *= 1 if self.is_local else GROWTH
        for side in range(self.sides):
            self.bound[side] = self.least[side]
            if self.least[side] + self.work[side] + self.least[side ^ 1] > self.deadline:
                self.is_refuted = True
            self._wake(side, 0)
        if not self._propagate():
            self.is_refuted = True
        elif self.is_local and not self._keep_outside_window():
            self.patience = -1

    def _keep_outside_window(self) -> cython.bint:
        """Fix the guide's arcs that begin before a random window or end after it, if they fit."""
        makespan = self.packer.makespan
        width = makespan * (NARROWEST + (WIDEST - NARROWEST) * self.random.fraction())
        # The two ends are drawn more often, or they would seldom lie inside.
        opens = min(max(self.random.fraction() * (makespan + width) - width, 0), makespan - width)
        self.effort += self.pairs.shape[0]
        for pair in range(self.pairs.shape[0]):
            arc = self._guided(2 * pair)
            first, second = self.origin[arc], self.origin[arc ^ 1]
            end = self.packer.start[first] + self.packer.work[first]
            if self.holds[arc] or self.holds[arc ^ 1]:
                continue
            if (end < opens or self.packer.start[second] > opens + width) and not self._fix(arc):
                return False
        return self._propagate()

    def _choose(self) -> cython.int:
        """Return the guide's arc of the open pair that has the least slack for its blame."""
        for side in range(0, self.sides, 2):
            taken = self.bound[side] + self.work[side] + self.bound[side + 1]
            self.slack[side >> 1] = self.deadline - taken + 1
        chosen = self.pairs[self.fixed]
        least_slack: cython.double = 1
        most_blame: cython.double = 0
        for place in range(self.fixed, self.pairs.shape[0]):
            one, other = self.origin[self.pairs[place]], self.origin[self.pairs[place] ^ 1]
            slack, blame = self.slack[one] + self.slack[other], self.blame[one] + self.blame[other]
            if slack * most_blame < least_slack * blame:
                least_slack, most_blame, chosen = slack, blame, self.pairs[place]
        self.effort += (self.pairs.shape[0] - self.fixed + self.sides) // 8
        return self._guided(chosen)

    def _guided(self, arc: cython.int) -> cython.int:
        """Return whichever arc of this pair holds in the best schedule."""
        return arc ^ (self.packer.start[self.origin[arc ^ 1]] < self.packer.start[self.origin[arc]])

    def _branch(self, arc: cython.int) -> cython.void:
        """Decide on an arc. While that fails, take the last decision back and fix its opposite."""
        self.fixed_before[self.depth] = self.fixed
        self.bound_before[self.depth, :] = self.bound
        self.depth += 1
        self.nodes += 1
        while not (self._fix(arc) and self._propagate()):
            self.patience -= 1
            if self.depth == 0:
                self.is_refuted, self.patience = not self.is_local, -1
                return
            self.depth -= 1
            self._undo(self.fixed_before[self.depth])
            self.bound[:] = self.bound_before[self.depth]
            arc = self.pairs[self.fixed] ^ 1

    def _undo(self, fixed: cython.int) -> cython.void:
        for place in range(fixed, self.fixed):
            self.holds[self.pairs[place]] = 0
        self.fixed, self.waiting = fixed, 0
        self.is_waiting[:] = 0

    def _fix(self, arc: cython.int) -> cython.bint:
        """Make an arc hold, and tell whether its two operations still fit the deadline."""
        displaced, place = self.pairs[self.fixed], self.place[arc >> 1]
        self.pairs[place], self.place[displaced >> 1] = displaced, place
        self.pairs[self.fixed], self.place[arc >> 1] = arc, self.fixed
        self.holds[arc] = 1
        self.fixed += 1
        first, second = 2 * self.origin[arc], 2 * self.origin[arc ^ 1]
        return self._push(first, second, 0) and self._push(second + 1, first + 1, 0)

    def _push(self, side: cython.int, other: cython.int, chain: cython.int) -> cython.bint:
        """Raise another side's bound to clear this operation, and tell whether that still fits."""
        reach = self.bound[side] + self.work[side]
        if reach <= self.bound[other]:
            return True
        # A chain of so many pushes has run round a cycle, and might go on for long.
        if reach + self.work[other] + self.bound[other ^ 1] > self.deadline or chain > self.sides:
            self.blame[side >> 1] += 1
            self.blame[other >> 1] += 1
            return False
        self.bound[other] = reach
        self._wake(other, chain)
        return True

    def _wake(self, side: cython.int, chain: cython.int) -> cython.void:
        self.chain[side] = chain
        if not self.is_waiting[side]:
            back = self.front + self.waiting
            self.queue[back if back < self.sides else back - self.sides] = side
            self.is_waiting[side] = 1
            self.waiting += 1

    def _propagate(self) -> cython.bint:
        """Pass raised bounds along the arcs that hold, and fix a pair if one arc no longer fits."""
        while self.waiting:
            side = self.queue[self.front]
            self.front = self.front + 1 if self.front + 1 < self.sides else 0
            self.waiting -= 1
            self.is_waiting[side] = 0
            reach, is_tail = self.bound[side] + self.work[side], side & 1
            room = self.deadline - reach
            first, end = self.arc_offsets[side >> 1], self.arc_offsets[(side >> 1) + 1]
            self.effort += 2 + (end - first) // 4
            for at in range(first, end):
                arc, other = self.arcs[at] ^ is_tail, self.neighbours[at] + is_tail
                # Both are rare, and bitwise operators spare the branches that are hard to predict.
                overruns: cython.int = self.work[other] + self.bound[other ^ 1] > room
                pushes: cython.int = reach > self.bound[other]
                if self.holds[arc] & pushes:
                    if not self._push(side, other, self.chain[side] + 1):
                        return False
                elif overruns > self.holds[arc] + self.holds[arc ^ 1] and not self._fix(arc ^ 1):
                    return False
        return True
