"""Simulated annealing on the sequence in which the packer takes the operations."""

import cython
from cython.cimports.libc.math import INFINITY, log, pow
from cython.cimports.solver.kernels.open.dispatcher import OpenDispatcher
from cython.cimports.solver.kernels.open.packer import Packer
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.queues import Queues
from cython.cimports.solver.kernels.whole.upset import Upset

from solver.kernels.ints import Ints, long_zeros, zeros
from solver.kernels.problem import Problem

STEPS_PER_EFFORT = cython.declare(cython.int, 3)
# The shares of the moves that shift a job, and that swap two of its operations. Others shift one.
JOB_SHIFTS = cython.declare(cython.double, 0.3)
SWAPS = cython.declare(cython.double, 0.2)
DENSE_SHARE = cython.declare(cython.double, 0.4)
MIRROR_SHARE = cython.declare(cython.double, 0.3)


class OpenAnnealer:
    """A search that can be run in slices. A move changes when some operations ask for their turn.

    The energy is the jobs' cost, plus `stretch` times the makespan and `haste` times each job's
    completion. The figures of the best sequence include the upset of a followed plan.
    """

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.packer, self.random, self.halt = Packer(problem, halt), RandomStream(), halt
        self.dispatcher = OpenDispatcher(self.packer)
        self.best_makespan = self.moves = 0
        if problem.followed:
            self.queues = Queues(problem)
            self.upset = Upset(problem, self.queues)
        self.job_offsets, self.mean_work = problem.job_offsets, max(problem.work.mean(), 1)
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
        """Change some of the current starts, and make the trial take its turns by those."""
        size = self.packer.size
        for place in range(size):
            self.trial[place], self.key[place] = self.current[place], self.start_of[place]
        operation = self.random.below(size)
        job = self.packer.job[operation]
        first, end = self.job_offsets[job], self.job_offsets[job + 1]
        # Shifts of every order of magnitude are alike likely, from an operation to the whole plan.
        span = (self.start_of[self.current[size - 1]] + 1) / self.mean_work
        reach = 3 * self.mean_work * pow(span, self.random.fraction())
        shift = cython.cast(cython.longlong, (2 * self.random.fraction() - 1) * reach)
        draw = self.random.fraction()
        if draw < JOB_SHIFTS:
            for operation in range(first, end):
                self.key[operation] += shift
        elif draw < JOB_SHIFTS + SWAPS:
            other = first + self.random.below(end - first)
            self.key[operation], self.key[other] = self.key[other], self.key[operation]
        else:
            self.key[operation] += shift
        self.packer.sort(self.trial, self.key)
        if self.random.fraction() < DENSE_SHARE:
            self.dispatcher.dispatch(self.trial)
        if self.is_reversible and self.random.fraction() < MIRROR_SHARE:
            # Without routes, a schedule that is read backwards is as long, and packs differently.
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
