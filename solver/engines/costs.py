"""A schedule's worth as one number: its weighted tardiness, and below that its makespan."""

from typing import NamedTuple

import numpy as np

from solver.kernels.crew.floor import Floor
from solver.kernels.crew.genes import freed, held_back, untied
from solver.kernels.crew.upset import CrewUpset
from solver.kernels.inserter import Inserter
from solver.kernels.ints import Ints, Longs
from solver.kernels.open.packer import Packer
from solver.kernels.problem import Problem
from solver.kernels.timing import Timing
from solver.kernels.whole.queues import Queues
from solver.kernels.whole.retimer import Retimer
from solver.kernels.whole.upset import Upset

MAKESPAN_BITS = 48
MOST_TIMED = 100_000  # operations, to tighten one plan of a crew
ANY_MAKESPAN = (1 << MAKESPAN_BITS) - 1


class Individual(NamedTuple):
    cost: int
    sequence: Ints


def cost(tardiness: float, makespan: int) -> int:
    return (int(tardiness) << MAKESPAN_BITS) + makespan


class Appraiser:
    """Gives sequences their cost. The upset of a followed plan is added to the objective."""

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self._problem, self.inserter = problem, Inserter(problem, halt)
        self._packer = Packer(problem, halt) if problem.is_open else None
        self._upset = Upset(problem, Queues(problem)) if problem.followed else None
        self._must_be_mended = problem.is_permutation  # as it is given, jobs may pass each other
        self._has_loads = bool(problem.loads)  # which may break up as their steps move
        self._promised = Timing(problem.promised) if problem.promised else None
        self._per_upset = cost(1, 0) if problem.objective.counts_jobs else 1

    def timed(self, sequence: Ints) -> Individual:
        self.inserter.timing.starts(sequence)
        return self._last_timed(sequence)

    def tightened(self, sequence: Ints) -> Individual:
        """Move operations into any earlier gap that delays no other, and cost the result.

        In a search, a followed plan keeps its gaps unless filling them pays.
        """
        tight = sequence.copy()
        if self._packer:
            self._packer.pack(tight)
            individual = self.timed(tight)
        else:
            self.inserter.tighten(tight)
            individual = self._last_timed(tight)
        if not (self._upset or self._has_loads) or self._must_be_mended:
            return individual
        return min(individual, self.timed(sequence), key=lambda each: each.cost)

    def _last_timed(self, sequence: Ints) -> Individual:
        timing, upset = self.inserter.timing, self._upset.of(sequence) if self._upset else 0
        tardiness = timing.tardiness + self.broken_promises(sequence)
        return Individual(cost(tardiness, timing.makespan) + upset * self._per_upset, sequence)

    def completions(self, sequence: Ints) -> Longs:
        """Return when each job is complete, with all its lots."""
        (retimer := Retimer(self._problem)).load(sequence)
        return self._problem.whole(np.array(retimer.ready, np.int64)[self._problem.job_last])

    def broken_promises(self, sequence: Ints) -> float:
        """Return the cost of the orders that were on time, and are now late by the stated times."""
        if self._promised is None:
            return 0
        self._promised.starts(sequence)
        return self._promised.tardiness


class CrewAppraiser:
    """Gives the genes of a shop with a crew their cost, likewise."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.floor = problem, Floor(problem)
        self._upset = CrewUpset(problem, self.floor) if problem.followed else None
        self._per_upset = cost(1, 0) if problem.objective.counts_jobs else 1

    def timed(self, genes: Ints) -> Individual:
        """Cost some genes. Those that make steps wait for each other lose their ties first."""
        if not self.floor.work_through(genes):
            return self.timed(untied(genes, len(self.floor.sequence)))
        upset = self._upset.charge() * self._per_upset if self._upset else 0
        return Individual(cost(self.floor.tardiness, self.floor.makespan) + upset, genes)

    def completions(self, genes: Ints) -> Longs:
        self.floor.work_through(genes)
        return self._problem.whole(self.floor.completions())

    def tightened(self, genes: Ints) -> Individual:
        """Free the steps that are held back, where that delays no step and costs nothing."""
        best, size = self.timed(genes), len(self.floor.sequence)
        ends, starts = np.array(self.floor.end, np.int64), np.array(self.floor.start, np.int64)
        held = held_back(best.sequence, size)
        for operation in held[np.argsort(starts[held], kind="stable")][: MOST_TIMED // size]:
            tried = self.timed(freed(best.sequence, size, operation))
            if tried.cost <= best.cost and (self.floor.end <= ends).all():
                best, ends = tried, np.array(self.floor.end, np.int64)
        return best


def appraiser_for(problem: Problem, halt: Ints) -> Appraiser | CrewAppraiser:
    return CrewAppraiser(problem) if problem.crew and problem.size else Appraiser(problem, halt)
