"""Chromosomes of an open shop, in which each operation is a gene of its own."""

import cython
import numpy as np
from cython.cimports.solver.kernels.judge import Judge
from cython.cimports.solver.kernels.open.packer import Packer
from cython.cimports.solver.kernels.operators import forward_insertion
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.ints import Ints, zeros
from solver.kernels.problem import Problem


class OpenJudge(Judge):
    """The score is the makespan; or the jobs' cost, with a fraction that grows with that."""

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.packer, self.halt = Packer(problem, halt), halt
        self.counts_jobs = problem.objective.counts_jobs
        self.usual_makespan = problem.work.sum() / problem.machine_count + 1
        self.neighbour, self.path = zeros(problem.size), zeros(problem.size)

    def score(self, genes: cython.int[::1]) -> cython.double:
        self.evaluations += 1
        self.packer.decode(genes)
        self.packer.sort(genes, self.packer.start)
        makespan: cython.double = self.packer.makespan
        if not self.counts_jobs:
            return makespan
        return self.packer.tardiness + makespan / (makespan + self.usual_makespan)

    def improve(
        self, genes: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.double:
        """A neighbour swaps two operations that follow each other on a critical path."""
        best = self.score(genes)
        length = self._trace_path(genes, random)
        count: cython.int = 1
        while count < iterations and length > 1 and not self.halt[0]:
            count += 1
            step = random.below(length - 1)
            self.neighbour[:] = genes
            forward_insertion(self.neighbour, self.path[step + 1], self.path[step])
            score = self.score(self.neighbour)
            if score < best:
                best, count = score, 1
                genes[:] = self.neighbour
                length = self._trace_path(genes, random)
        return best

    def rescore(self, genes: cython.int[::1]) -> float:
        return self.score(genes)

    def replay(self, genes: cython.int[::1]) -> tuple[float, int, Ints]:
        """Return the jobs' cost, the makespan and the sequence of a chromosome."""
        with cython.nogil:
            self.score(genes)
        return self.packer.tardiness, self.packer.makespan, np.array(genes, np.int32)

    def _trace_path(self, genes: cython.int[::1], random: RandomStream) -> cython.int:
        """Fill `path` with the places of a critical path, from its end, and return how many."""
        job = self._culprit(random)
        machine: cython.int = -1
        moment = self.packer.end(job)
        length: cython.int = 0
        for place in range(self.packer.size - 1, -1, -1):
            operation = genes[place]
            start, work = self.packer.start[operation], self.packer.work[operation]
            if self.packer.job[operation] != job and self.packer.machine[operation] != machine:
                continue
            if work > 0 and start + work == moment:
                job, machine = self.packer.job[operation], self.packer.machine[operation]
                moment, self.path[length] = start, place
                length += 1
        return length

    def _culprit(self, random: RandomStream) -> cython.int:
        """Draw a job that adds to the cost or, if none does, one that ends last."""
        chosen: cython.int = 0
        ties: cython.int = 0
        for job in range(self.packer.job_count):
            counts: cython.bint = self.packer.end(job) == self.packer.makespan
            if self.packer.tardiness > 0:
                counts = self.packer.cost(job) > 0
                if self.packer.takes_largest:
                    counts = self.packer.cost(job) == self.packer.tardiness
            ties += counts
            if counts and random.below(ties) == 0:
                chosen = job
        return chosen
