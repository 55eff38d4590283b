"""Simulated annealing on the sequence in which the packer takes the operations."""

import cython
from cython.cimports.libc.math import INFINITY, log, pow
from cython.cimports.solver.kernels.open.packer import Packer
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.queues import Queues
from cython.cimports.solver.kernels.whole.upset import Upset

from solver.kernels.ints import Ints, long_zeros, zeros
from solver.kernels.problem import Problem

STEPS_PER_EFFORT = cython.declare(cython.int, 4)


class OpenAnnealer:
    """A search that can be run in slices. A move changes when some operations ask for their turn.

    The energy is the jobs' cost, plus `stretch` times the makespan and `haste` times each job's
    completion. The figures of the best sequence include the upset of a followed plan.
    """

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.packer, self.random, self.halt = Packer(problem), RandomStream(), halt
        self.best_makespan = self.moves = 0
        if problem.followed:
            self.queues = Queues(problem)
            self.upset = Upset(problem, self.queues)
        self.job_offsets, self.mean_work = problem.job_offsets, problem.work.mean()
        self.counts_jobs = problem.objective.counts_jobs
        self.is_reversible = not (self.counts_jobs or problem.followed)
        self.current, self.trial = zeros(problem.size), zeros(problem.size)
        self.best_sequence = zeros(problem.size)
        self.start_of, self.key = long_zeros(problem.size), long_zeros(problem.size)

    def start(
        self, sequence: cython.int[::1], stretch: float, haste: float, seed: int, stream: int
    ) -> None:
        self.random.restart(seed, stream)
        self.stretch, self.haste, self.best_tardiness = stretch, haste, INFINITY
        with cython.nogil:
            self.trial[:] = sequence
            self._keep(self._appraise())

    def run(self, effort: cython.longlong, hottest: cython.double, coldest: cython.double) -> None:
        with cython.nogil:
            began = self.packer.effort
            done: cython.double = 0
            while done < 1 and not self.halt[0]:
                self._propose()
                energy = self._appraise()
                temperature = hottest * pow(coldest / hottest, done)
                if energy <= self.energy - temperature * log(1 - self.random.fraction()):
                    self._keep(energy)
                self.packer.effort += 20
                done = (self.packer.effort - began) / (1.0 * effort * STEPS_PER_EFFORT)

    def _propose(self) -> cython.void:
        size = self.packer.size
        for place in range(size):
            self.trial[place], self.key[place] = self.current[place], self.start_of[place]
        operation = self.random.below(size)
        job = self.packer.job[operation]
        span = self.start_of[self.current[size - 1]] + 1.0
        reach = self.mean_work * pow(span / (self.mean_work + 1), self.random.fraction())
        shift = cython.cast(cython.longlong, (2 * self.random.fraction() - 1) * reach)
        draw = self.random.fraction()
        if draw < 0.2:
            for operation in range(self.job_offsets[job], self.job_offsets[job + 1]):
                self.key[operation] += shift
        elif draw < 0.5:
            first = self.job_offsets[job]
            other = first + self.random.below(self.job_offsets[job + 1] - first)
            self.key[operation], self.key[other] = self.key[other], self.key[operation]
        else:
            self.key[operation] += shift
        self.packer.sort(self.trial, self.key)
        if self.is_reversible:
            self.packer.decode(self.trial)
            for operation in range(size):
                self.key[operation] = -self.packer.start[operation] - self.packer.work[operation]
            self.packer.sort(self.trial, self.key)

    def _appraise(self) -> cython.double:
        """Decode the trial, keep it if it is the best so far, and return its energy."""
        self.moves += 1
        self.packer.decode(self.trial)
        tardiness, makespan = self.packer.tardiness, self.packer.makespan
        if self.upset is not None:
            self.packer.sort(self.trial, self.packer.start)
            self.queues.load(self.trial)
            self.upset.load()
            if self.counts_jobs:
                tardiness += self.upset.total
            else:
                makespan += self.upset.total
        if tardiness < self.best_tardiness or (
            tardiness == self.best_tardiness and makespan < self.best_makespan
        ):
            self.best_tardiness, self.best_makespan = tardiness, makespan
            self.best_sequence[:] = self.trial
            self.packer.sort(self.best_sequence, self.packer.start)
        energy = tardiness + self.stretch * makespan
        for job in range(self.packer.job_count):
            energy += self.haste * self.packer.end(job)
        return energy

    def _keep(self, energy: cython.double) -> cython.void:
        self.energy = energy
        self.packer.sort(self.trial, self.packer.start)
        for place in range(self.packer.size):
            self.current[place], self.start_of[place] = self.trial[place], self.packer.start[place]
