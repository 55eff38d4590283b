"""Crossover of machines and sequence, and a local search, for any shop and either objective.

Each order, with its components, takes its machines and times from one parent. In one try of four,
components go singly. One order may also be shifted earlier or later as a whole, since which orders
go first decides most of the tardiness. The best of several tries is searched on from. Before
annealing, the times also lie between those of both parents.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.engines.costs import MAKESPAN_BITS, Appraiser, Individual
from solver.engines.search import Search
from solver.engines.tabu.local_searches import Annealing, Reinserting, Swapping, slices
from solver.engines.tabu.sizing import breeding_for, suits_swaps, suits_tabu_search
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints
from solver.kernels.whole.crosser import Crosser


class WholeWorker(Worker):
    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, search.problem
        self._appraiser = Appraiser(search.problem, search.halt)
        breeding = breeding_for(search.problem)
        self._crosser = Crosser(search.problem, search.halt, breeding.shift_chance, breeding.blends)
        self._brood = breeding.brood
        self._local = (Reinserting if suits_tabu_search(search.problem) else Annealing)(search)
        self._swapping = Swapping(search) if suits_swaps(search.problem) else None

    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        if self._search.best and not self._search.needs(self.serial):
            return None
        return self._offered(make())

    def breed(self, parents: Sequence[Individual]) -> Individual:
        if not self._search.needs(self.serial):
            return parents[0]
        child, seed = np.empty_like(parents[0].sequence), self._search.settings.seed
        sequences = np.array([each.sequence for each in parents], np.int32)
        self._crosser.cross(sequences, child, self._brood, seed, ~self.serial % 2**64)
        self._search.count(self._brood)
        # With two there is no time to mend a worse child, and crossing upsets a followed plan.
        if self.plan.population == 2 or self._problem.followed:
            child = min(self._appraiser.timed(child), *parents, key=lambda each: each.cost).sequence
        return self._improved(child, is_child=True)

    def improve(self, sequence: Ints) -> Individual:
        return self._improved(sequence, is_child=False)

    def distances(self, one: Ints, others: Sequence[Ints]) -> list[int]:
        return list(self._crosser.distances(one, np.array(others, np.int32)).tolist())

    def _improved(self, sequence: Ints, is_child: bool) -> Individual:
        search, plan = self._search, self.plan
        local = (
            self._swapping if self._swapping and self._may_be_less_late(sequence) else self._local
        )
        local.start(sequence, self.serial, is_child)
        offered = math.inf
        for part in slices(search, plan.moves, plan.seconds):
            if not search.needs(self.serial):
                break
            if (best := local.run(part)) < offered:
                offered = best
                search.offer(best, local.kernel.best_sequence, self.serial)
        return self._offered(np.array(local.kernel.best_sequence, np.int32))

    def _may_be_less_late(self, sequence: Ints) -> bool:
        timing = self._appraiser.inserter.timing
        timing.load(sequence)
        return bool(timing.tardiness > self._search.goal >> MAKESPAN_BITS)

    def _offered(self, sequence: Ints) -> Individual:
        individual = self._appraiser.tightened(sequence)
        self._search.count()
        self._search.offer(*individual, self.serial)
        return individual
