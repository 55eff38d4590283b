"""Path relinking and tabu search, for the plain shop and the makespan.

The children take the tabu tenures in turn. Crossing job by job, as in whole shops, does no better
than path relinking on instances that were kept out of tuning.
"""

from collections.abc import Callable, Sequence

import numpy as np

from solver.engines.costs import Individual
from solver.engines.search import Search
from solver.engines.tabu.sizing import seconds_per_move
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints
from solver.kernels.plain.decoder import Decoder
from solver.kernels.plain.graph import Graph
from solver.kernels.plain.problem import PlainProblem
from solver.kernels.plain.relinking import Relinker
from solver.kernels.plain.tabu_search import TabuSearch
from solver.model.times import MAX_HORIZON

SLICE_SECONDS = 0.015  # between looks at the stop signal
# Children take turns, since no one tenure suits every shop.
TENURES = (range(4, 11), range(5, 15), range(8, 21))


class PlainWorker(Worker):
    def __init__(self, search: Search) -> None:
        assert search.plain
        self._problem = search.plain
        self._search = search
        self._slice = max(round(SLICE_SECONDS / seconds_per_move(search.plain.size)), 1)
        self._decoder = Decoder(search.plain, search.halt)
        self._relinker = Relinker(search.plain, search.halt)
        self._tabu = TabuSearch(search.plain)

    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        if self._search.best and not self._search.needs(self.serial):
            return None
        sequence = make()
        self._search.count()
        if self._search.best is None:
            self._tabu.graph.load(sequence)
            self._search.offer(self._tabu.graph.makespan, sequence, self.serial)
        makespan = self._decoder.tighten(sequence)
        self._search.offer(makespan, sequence, self.serial)
        return Individual(makespan, sequence)

    def breed(self, parents: Sequence[Individual]) -> Individual:
        """Search on from halfway between two parents."""
        mother, father = parents
        if not self._search.needs(self.serial):
            return mother
        sequence = mother.sequence.copy()
        halfway = self._relinker.distance(sequence, father.sequence) // 2
        self._relinker.walk(
            sequence, father.sequence, halfway, self._search.settings.seed, ~self.serial % 2**64
        )
        self._decoder.tighten(sequence)
        return self.improve(sequence)

    def improve(self, sequence: Ints) -> Individual:
        search, tabu = self._search, self._tabu
        tabu.start(sequence, TENURES[self.serial % len(TENURES)], search.settings.seed, self.serial)
        alive = True
        while alive and tabu.moves < self.plan.moves and search.needs(self.serial):
            made = tabu.moves
            alive = tabu.run(
                min(self._slice, self.plan.moves - made), min(search.goal, MAX_HORIZON)
            )
            search.count(tabu.moves - made)
            search.offer(tabu.best_makespan, tabu.best_sequence, self.serial)
        tabu.graph.load(tabu.best_sequence)
        return Individual(tabu.best_makespan, sorted_by_time(tabu.graph, self._problem))

    def distances(self, one: Ints, others: Sequence[Ints]) -> list[int]:
        halt = self._search.halt
        return [0 if halt[0] else self._relinker.distance(one, other) for other in others]


def sorted_by_time(graph: Graph, problem: PlainProblem) -> Ints:
    """So schedules that are alike are alike as lists too, which walks need."""
    middles = 2 * graph.heads().astype(np.int64) + problem.duration
    return np.argsort(middles, kind="stable").astype(np.int32)
