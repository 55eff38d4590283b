"""Tabu search on one window after another, for plain shops with thousands of operations.

A child is its parent after one sweep over windows that overlap by half. What lies before a window
becomes earliest starts. What lies after it becomes a tail for each job and machine, made of the
work that is left and a share of the waiting. Half the lines of descent begin by counting none of
that waiting, which suits tight shops, and the others count most of it. All count more as time runs
out.

Children always replace their parents, and late in the run a child comes from the better of two. A
child from halfway between two parents does worse, as it takes too many sweeps to mend.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.engines.costs import Individual
from solver.engines.tabu.plain_worker import SLICE_SECONDS, TENURES, PlainWorker, sorted_by_time
from solver.engines.tabu.sizing import WINDOW, seconds_per_move, windows_in
from solver.engines.tabu.windows import Window
from solver.kernels.ints import Ints
from solver.kernels.plain.tabu_search import TabuSearch

# Waits that lie ahead will mostly be mended, and to trust them all leaves a window nothing to win.
# Tight shops gain most from much doubt and loose ones from little, so each line has its own.
DOUBTS = (1.0, 0.15)
LAST_DOUBT = 0.3  # as a share of the first
MINGLING = 0.6  # the share of the budget after which a line may go on from another's schedule
SLICE = round(SLICE_SECONDS / seconds_per_move(WINDOW))


class SweepingWorker(PlainWorker):
    def breed(self, parents: Sequence[Individual]) -> Individual:
        """Halfway between two such schedules lies one that takes too many sweeps to mend."""
        is_mingling = self._search.budget_spent > MINGLING
        parent = min(parents, key=lambda each: each.cost) if is_mingling else parents[0]
        return self.improve(parent.sequence) if self._search.needs(self.serial) else parent

    def survivors(
        self, children: list[Individual], parents: list[Individual], spacing: float
    ) -> list[Individual]:
        """A sweep often has to lose before the next can win."""
        return children

    def improve(self, sequence: Ints) -> Individual:
        search, graph = self._search, self._tabu.graph
        doubt = DOUBTS[self.place % len(DOUBTS)]
        trust = 1 - doubt * LAST_DOUBT ** min(search.budget_spent, 1)
        graph.load(sequence)
        sequence = sorted_by_time(graph, self._problem)
        for places in self._windows():
            if not search.needs(self.serial):
                break
            graph.load(sequence)
            search.offer(graph.makespan, sequence, self.serial)
            sequence[places] = self._searched(Window(self._problem, graph, places, trust))
        makespan = self._decoder.tighten(sequence)
        search.offer(makespan, sequence, self.serial)
        graph.load(sequence)
        return Individual(makespan, sorted_by_time(graph, self._problem))

    def _windows(self) -> Iterator[slice]:
        """They overlap by half, and their edges differ from child to child."""
        size, half = self._problem.size, WINDOW // 2
        random = np.random.default_rng([self._search.settings.seed, self.serial])
        for end in range(WINDOW - int(random.integers(half)), size + half, half):
            yield slice(max(end - WINDOW, 0), min(end, size))

    def _searched(self, window: Window) -> Ints:
        search, tabu = self._search, TabuSearch(window.problem)
        moves = max(self.plan.moves // windows_in(self._problem.size), 1)
        tabu.start(window.sequence, TENURES[1], search.settings.seed, self.serial)
        alive = True
        while alive and tabu.moves < moves and search.needs(self.serial):
            alive = tabu.run(min(SLICE, moves - tabu.moves), 0)
        search.count(tabu.moves)
        tabu.graph.load(tabu.best_sequence)
        return window.operations(sorted_by_time(tabu.graph, window.problem))
