"""Iterated greedy (Ruiz and Stützle 2007): take some jobs out, put them back, and descend."""

import cython
from cython.cimports.libc.math import log
from cython.cimports.solver.kernels.permutation.placer import Placer
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.ints import Ints, zeros
from solver.kernels.problem import Problem

# In slices. A descent is finished if it can be, but a huge shop's must report its gains on the way.
LONGEST_DESCENT = cython.declare(cython.int, 10)


class IteratedGreedy:
    """A search that can be run in slices. Effort counts about one for each operation timed."""

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.random, self.halt, self.moves = RandomStream(), halt, 0
        self.placer = Placer(problem, self.random)
        self.current, self.best = zeros(problem.job_count), zeros(problem.job_count)
        self.turns, self.aside = zeros(problem.job_count), zeros(problem.job_count)

    def start(self, jobs: cython.int[::1], taken_out: int, seed: int, stream: int) -> None:
        self.random.restart(seed, stream)
        self.taken_out = min(taken_out, jobs.shape[0] - 1)
        self.is_settled = False  # until a descent has ended, no job is taken out
        self.placer.load(jobs)
        self.best_score = self.placer.appraise() + 1
        self._keep()

    def build(self, jobs: cython.int[::1]) -> None:
        """Insert the jobs one after another, each at its best place, as in NEH."""
        with cython.nogil:
            self.placer.load(jobs[:0])
            for place in range(jobs.shape[0]):
                if self.halt[0]:
                    self.placer.insert(jobs[place], place)
                else:
                    self.placer.place(jobs[place])
            jobs[:] = self.placer.jobs

    def run(self, effort: cython.longlong, temperature: cython.double) -> None:
        with cython.nogil:
            limit: cython.longlong = self.placer.effort + LONGEST_DESCENT * effort
            effort += self.placer.effort
            while self.placer.effort < effort and not self.halt[0]:
                self.placer.effort += 50
                self._rebuild()
                self._descend(limit)
                if self.placer.score <= self.score - temperature * log(1 - self.random.fraction()):
                    self._keep()

    def _rebuild(self) -> cython.void:
        self.placer.load(self.current)
        count: cython.int = self.taken_out * self.is_settled
        for index in range(count):
            self.aside[index] = self.placer.remove(self.random.below(self.placer.length))
        for index in range(count):
            if self.placer.by_shifts:  # a job's best place there is seldom a new one
                self.placer.insert(self.aside[index], self.random.below(self.placer.length + 1))
            else:
                self.placer.place(self.aside[index])

    def _descend(self, limit: cython.longlong) -> cython.void:
        """Give each job in turn its best place, until a whole round gains nothing."""
        count = self.placer.length
        score = self.placer.appraise()
        for index in range(count):
            other = self.random.below(index + 1)
            self.turns[index] = self.turns[other]
            self.turns[other] = self.placer.jobs[index]
        turn: cython.int = 0
        failures: cython.int = 0
        while failures < count and self.placer.effort < limit and not self.halt[0]:
            if turn == 0 and self.placer.by_shifts and not self.placer.fine:
                while self.placer.effort < limit and self.placer.swap_once():
                    failures = 0
            place: cython.int = 0
            while self.placer.jobs[place] != self.turns[turn]:
                place += 1
            self.placer.place(self.placer.remove(place))
            self.moves += 1
            failures = 0 if self.placer.score < score else failures + 1
            score, turn = self.placer.score, (turn + 1) % count
        self.is_settled = failures >= count

    def _keep(self) -> cython.void:
        self.score = self.placer.score
        self.current[:] = self.placer.jobs
        if self.score < self.best_score:
            self.best_score = self.score
            self.best[:] = self.current
