"""Simulated annealing with exact re-timing, since estimates of tardiness are poor."""

import cython
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import log
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.sorting import sort_by
from cython.cimports.solver.kernels.whole.proposer import Proposer
from cython.cimports.solver.kernels.whole.retimer import Retimer

from solver.kernels.ints import zeros
from solver.kernels.problem import Problem

EFFORT_PER_MOVE = cython.declare(cython.int, 16)


class Annealer:
    """A search that can be run in slices. Effort counts about one for each operation timed.

    It steers by the retimer's penalty, plus `stretch` for each unit of the makespan.
    """

    def __init__(self, problem: Problem) -> None:
        self.random = RandomStream()
        self.retimer = Retimer(problem)
        self.proposer = Proposer(problem, self.retimer, self.random)
        self.moves = self.makespan = self.leeway = 0
        self.best_order = zeros(problem.size)
        self.order = zeros(problem.size)
        self.scratch = zeros(problem.size)

    def start(
        self,
        order: cython.int[::1],
        stretch: cython.double,
        haste: cython.double,
        seed: cython.ulonglong,
        stream: cython.ulonglong,
    ) -> None:
        self.stretch = stretch
        self.retimer.haste = haste
        self.retimer.queues.effort = 0
        with cython.nogil:
            self.random.restart(seed, stream)
            self.retimer.load(order)
            self.best_order[:] = order
            self.best_tardiness = self.retimer.tardiness
            self.best_makespan = self.retimer.makespan()

    def run(self, effort: cython.longlong, temperature: cython.double) -> None:
        size: cython.int = self.retimer.size
        with cython.nogil:
            self._sort_by_time()
            stale: cython.int = size
            while effort > 0:
                if stale > size // 16:
                    self.proposer.find_critical(self.makespan if self.stretch > 0 else -1)
                    effort -= size // 4
                    stale = 0
                effort -= EFFORT_PER_MOVE
                self.moves += 1
                if not self.proposer.propose():
                    continue
                is_accepted: cython.bint = self._is_accepted(
                    -temperature * log(1 - self.random.fraction())
                )
                effort -= self.retimer.changes // (4 if self.retimer.sweeps else 1)
                effort -= self.retimer.queues.effort // 4
                self.retimer.queues.effort = 0
                if is_accepted:
                    self.retimer.keep()
                    self._note_if_best()
                    stale += 1
                else:
                    self.retimer.undo()

    def _is_accepted(self, allowance: cython.double) -> cython.bint:
        """The allowance is drawn first, so that a move can be given up as soon as it has lost."""
        limit = self.retimer.penalty + allowance
        if self.stretch == 0:
            return self.retimer.update(limit, LLONG_MAX)
        # What the penalty may gain could pay for a longer makespan, but seldom for much.
        deadline = (
            self.makespan + cython.cast(cython.longlong, 2 * allowance / self.stretch) + self.leeway
        )
        if not self.retimer.update(limit + self.stretch * self.makespan, deadline):
            return False
        makespan = self.retimer.makespan()
        if self.retimer.penalty + self.stretch * (makespan - self.makespan) > limit:
            return False
        self.makespan = makespan
        return True

    def _note_if_best(self) -> cython.void:
        tardiness = self.retimer.tardiness
        if tardiness > self.best_tardiness:
            return
        makespan = self.makespan if self.stretch > 0 else self.retimer.makespan()
        if tardiness < self.best_tardiness or makespan < self.best_makespan:
            self.best_tardiness = tardiness
            self.best_makespan = makespan
            self.retimer.queues.store(self.best_order)

    def _sort_by_time(self) -> cython.void:
        """Moves are cheapest while the order is also one of time."""
        self.retimer.queues.store(self.order)
        self.retimer.timing.load(self.order)
        sort_by(self.order, self.retimer.timing.operation, self.retimer.timing.start, self.scratch)
        self.retimer.load(self.order)
        self.makespan = self.retimer.timing.makespan
        self.leeway = self.makespan if self.retimer.tardiness > 0 else 0
