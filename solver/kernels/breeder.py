"""One thread's share of a generation of the paper's algorithm (its steps 2 and 4 to 10)."""

import cython
from cython.cimports.solver.kernels.judge import Judge
from cython.cimports.solver.kernels.operators import (
    mutate,
    partition_jobs,
    set_partition_crossover,
    shuffle,
)
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.tape import GENES, MATES, SETS, WINNER, Tape

from solver.kernels.ints import Ints, zeros
from solver.kernels.problem import Problem


class Breeder:
    """Fills rows of a population. Rows that a halt keeps it from reaching stay as they were."""

    def __init__(
        self,
        problem: Problem,
        judge: Judge,
        halt: Ints,
        seed: int,
        matings: int,
        local_iterations: int,
        tape: Tape = None,
    ) -> None:
        self.tape = tape
        self.size = problem.size
        self.gene = problem.gene
        self.halt = halt
        self.seed = seed
        self.matings = matings
        self.local_iterations = local_iterations
        self.judge = judge
        self.random = RandomStream()
        self.mother = zeros(problem.size)
        self.father = zeros(problem.size)
        self.offspring = zeros(problem.size)
        self.survivor = zeros(problem.size)
        self.in_first_set = zeros(problem.gene.max(initial=-1) + 1)

    def populate(
        self, genes: cython.int[:, ::1], scores: cython.double[::1], rows: cython.int[::1]
    ) -> None:
        """Make random individuals."""
        with cython.nogil:
            for index in range(rows.shape[0]):
                row = rows[index]
                self.random.restart(self.seed, row)
                genes[row, :] = self.gene
                shuffle(genes[row], self.random)
                if self.tape is not None:
                    self.tape.copy(GENES, genes[row], 0, self.size)
                scores[row] = self.judge.score(genes[row])
                if self.halt[0]:
                    break

    def breed(
        self,
        parents: cython.int[:, ::1],
        elite: cython.int,
        generation: cython.longlong,
        crossover_rate: cython.double,
        genes: cython.int[:, ::1],
        scores: cython.double[::1],
        rows: cython.int[::1],
    ) -> None:
        """Row 0 takes the elite and each other row a child; all then get the local search."""
        with cython.nogil:
            for index in range(rows.shape[0]):
                row = rows[index]
                self.random.restart(self.seed, generation * parents.shape[0] + row)
                if row == 0:
                    self.survivor[:] = parents[elite]
                else:
                    self._mate(parents, crossover_rate)
                scores[row] = self.judge.improve(self.survivor, self.local_iterations, self.random)
                genes[row, :] = self.survivor
                if self.halt[0]:
                    break

    def _mate(self, parents: cython.int[:, ::1], crossover_rate: cython.double) -> cython.void:
        """Leave in `survivor` the best of the 2N offspring of two distinct individuals."""
        population: cython.int = parents.shape[0]
        one = self.random.below(population)
        other = (one + 1 + self.random.below(population - 1)) % population
        for place in range(self.size):
            self.mother[place] = parents[one, place]
            self.father[place] = parents[other, place]
        draw = self.random.fraction()
        if self.tape is not None:
            self.tape.note(MATES, one, other, draw)
        self.best = -1
        for _ in range(self.matings):
            if draw < crossover_rate:
                partition_jobs(self.in_first_set, self.random)
                if self.tape is not None:
                    self.tape.copy(SETS, self.in_first_set, 0, self.in_first_set.shape[0])
                set_partition_crossover(self.mother, self.father, self.in_first_set, self.offspring)
                self._compete()
                set_partition_crossover(self.father, self.mother, self.in_first_set, self.offspring)
                self._compete()
            else:
                self.offspring[:] = self.mother
                mutate(self.offspring, self.random, self.tape)
                self._compete()
                self.offspring[:] = self.father
                mutate(self.offspring, self.random, self.tape)
                self._compete()
            if self.halt[0]:
                break

    def _compete(self) -> cython.void:
        if self.tape is not None:
            self.tape.copy(GENES, self.offspring, 0, self.size)
        score = self.judge.score(self.offspring)
        if self.best < 0 or score < self.best:
            if self.tape is not None:
                self.tape.note(WINNER, 0, 0, 0)
            self.best = score
            for place in range(self.size):
                self.survivor[place] = self.offspring[place]
