"""The search for an open shop: annealing, from a child that takes each job from one parent."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from solver.engines.costs import Appraiser, Individual
from solver.engines.search import Search
from solver.engines.tabu.local_searches import Annealing, slices
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints, Longs
from solver.kernels.open.packer import Packer
from solver.kernels.problem import Problem


class OpenStarts:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def by_rules(self) -> Iterator[Callable[[], Ints]]:
        """The busiest resources go first, or else whole jobs by their due date or weighted work."""
        problem = self._problem
        job_work = np.bincount(problem.job, problem.work)
        load = np.bincount(problem.machine, problem.work)[problem.machine]
        yield partial(self._packed, -problem.work, -np.maximum(load, job_work[problem.job]))
        if problem.objective.counts_jobs:
            for key in problem.due, job_work / (problem.weight + 1e-9):
                yield partial(self._packed, -load, problem.job, key[problem.job])

    def at_random(self, random: np.random.Generator) -> Ints:
        return self._packed(random.permutation(self._problem.size))

    def _packed(self, *keys: np.ndarray) -> Ints:
        sequence = np.lexsort(keys).astype(np.int32)
        Packer(self._problem).pack(sequence)
        return sequence


class OpenWorker(Worker):
    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, search.problem
        self._appraiser = Appraiser(search.problem, search.halt)
        self._annealing = Annealing(search)

    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        if self._search.best and not self._search.needs(self.serial):
            return None
        self._search.count()
        return self._offered(make())

    def breed(self, parents: Sequence[Individual]) -> Individual:
        search, problem = self._search, self._problem
        if not search.needs(self.serial):
            return parents[0]
        random = np.random.default_rng([search.settings.seed, self.serial])
        starts = [self._starts(each.sequence) for each in parents]
        turns = np.where(random.integers(2, size=problem.job_count)[problem.job], *starts)
        child = np.argsort(turns, kind="stable").astype(np.int32)
        # With two there is no time to mend a worse child, and crossing upsets a followed plan.
        if self.plan.population == 2 or problem.followed:
            child = min(parents, key=lambda each: each.cost).sequence
        return self._improved(child, is_child=True)

    def improve(self, sequence: Ints) -> Individual:
        return self._improved(sequence, is_child=False)

    def distances(self, one: Ints, others: Sequence[Ints]) -> list[int]:
        places = np.argsort([one, *others])
        return list(abs(places[1:] - places[0]).sum(axis=1).tolist())

    def _improved(self, sequence: Ints, is_child: bool) -> Individual:
        search, annealing = self._search, self._annealing
        annealing.start(sequence, self.serial, is_child)
        offered = math.inf
        for part in slices(search, self.plan.moves, self.plan.seconds):
            if not search.needs(self.serial):
                break
            if (best := annealing.run(part)) < offered:
                offered = best
                self._offered(np.array(annealing.kernel.best_sequence, np.int32))
        return self._offered(np.array(annealing.kernel.best_sequence, np.int32))

    def _starts(self, sequence: Ints) -> Longs:
        return np.asarray(self._appraiser.inserter.timing.starts(sequence))

    def _offered(self, sequence: Ints) -> Individual:
        individual = self._appraiser.timed(sequence)
        self._search.offer(*individual, self.serial)
        return individual
