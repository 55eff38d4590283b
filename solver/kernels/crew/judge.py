"""Chromosomes of a shop with a crew: a gene's place is its step's turn on the floor."""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import INFINITY
from cython.cimports.solver.kernels.crew.floor import Floor
from cython.cimports.solver.kernels.crew.gene_codes import SPACING
from cython.cimports.solver.kernels.judge import Judge
from cython.cimports.solver.kernels.operators import forward_insertion
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.crew.genes import loose_genes
from solver.kernels.ints import Ints, zeros
from solver.kernels.problem import Problem


class CrewJudge(Judge):
    """The score is the makespan; or the tardiness, with a fraction that grows with the makespan."""

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.size, self.halt = problem.size, halt
        self.counts_jobs = problem.objective.counts_jobs
        self.usual_makespan = problem.shortest.sum() / problem.machine_count + 1
        self.floor = Floor(problem)
        self.job_last = problem.job_last
        self.next_operation = zeros(problem.job_count)
        self.told = loose_genes(problem.quickest, problem.operation)
        self.neighbour, self.fronts, self.backs = [zeros(problem.size) for _ in range(3)]

    def score(self, genes: cython.int[::1]) -> cython.double:
        self.evaluations += 1
        for job in range(self.next_operation.shape[0]):
            self.next_operation[job] = self.floor.job_offsets[job]
        for place in range(self.size):
            self.told[self.size + self.next_operation[genes[place]]] = place * SPACING
            self.next_operation[genes[place]] += 1
        self.floor.begin(self.told)
        self.floor.run(LLONG_MAX, INFINITY)
        makespan: cython.double = self.floor.tally.makespan
        if not self.counts_jobs:
            return makespan
        return self.floor.tally.tardiness + makespan / (makespan + self.usual_makespan)

    def improve(
        self, genes: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.double:
        """A neighbour puts a critical step before the one that it waited for, and is run afresh."""
        best = self.score(genes)
        swaps = self._list_swaps(random)
        count: cython.int = 1
        while swaps and count < iterations and not self.halt[0]:
            count += 1
            swap = random.below(swaps)
            for place in range(self.size):
                self.neighbour[place] = genes[place]
            forward_insertion(self.neighbour, self.fronts[swap], self.backs[swap])
            score = self.score(self.neighbour)
            if score < best:
                best, count = score, 1
                for place in range(self.size):
                    genes[place] = self.neighbour[place]
                swaps = self._list_swaps(random)
        return best

    def rescore(self, genes: cython.int[::1]) -> float:
        return self.score(genes)

    def replay(self, genes: cython.int[::1]) -> tuple[float, int, Ints]:
        """Return the tardiness and makespan of a chromosome, and the floor's genes for it."""
        with cython.nogil:
            self.score(genes)
        return self.floor.tardiness, self.floor.makespan, np.array(self.told, np.int32)

    def _list_swaps(self, random: RandomStream) -> cython.int:
        """Follow the waits back from a critical job's end, and list the places of each pair."""
        operation = self._end_of_path(random)
        count: cython.int = 0
        at: cython.int = self.size - 1
        while operation >= 0:
            while self.floor.sequence[at] != self.floor.option[operation]:
                at -= 1
            other = self._waited_for(operation, at)
            if other < 0:
                is_first: cython.bint = (
                    operation == self.floor.job_offsets[self.floor.timing.job[operation]]
                )
                operation = -1 if is_first else operation - 1
                continue
            self.fronts[count] = self.told[self.size + other] // SPACING
            self.backs[count] = self.told[self.size + operation] // SPACING
            count += self.fronts[count] < self.backs[count]
            operation = other
        return count

    def _waited_for(self, operation: cython.int, at: cython.int) -> cython.int:
        """Return the last step that had a step's machine or person while it waited, or -1.

        `at` is the step's own place in the floor's sequence.
        """
        machine, person = (
            self.floor.timing.machine[self.floor.sequence[at]],
            self.floor.person[operation],
        )
        for place in range(at - 1, -1, -1):
            other = self.floor.timing.operation[self.floor.sequence[place]]
            is_shared: cython.bint = person >= 0 and self.floor.person[other] == person
            if is_shared or self.floor.timing.machine[self.floor.sequence[place]] == machine:
                return other if self.floor.end[other] > self.floor.arrival[operation] else -1
        return -1

    def _end_of_path(self, random: RandomStream) -> cython.int:
        """Return the last operation of a random job that is late or, if none is, that ends last."""
        chosen: cython.int = -1
        ties: cython.int = 0
        for job in range(self.job_last.shape[0]):
            counts: cython.bint = self.floor.job_ready[job] == self.floor.tally.makespan
            if self.floor.tally.tardiness > 0:
                counts = self.floor.job_ready[job] > self.floor.timing.due[job]
            ties += counts
            if counts and random.below(ties) == 0:
                chosen = self.job_last[job]
        return chosen
