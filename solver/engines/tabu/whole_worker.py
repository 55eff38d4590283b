"""Crossover of machines and order, and annealing, for any shop and either objective."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.engines.costs import MAKESPAN_BITS, cost, cost_of
from solver.engines.search import Individual, Search
from solver.engines.tabu.sizing import SECONDS_PER_EFFORT, Plan
from solver.engines.tabu.worker import Worker
from solver.kernels.inserter import Inserter
from solver.kernels.ints import Ints
from solver.kernels.whole.annealer import Annealer

SLICE_SECONDS = 0.01  # between looks at the stop signal
FEWEST_SLICES = 20
BROOD = 3  # crossovers, of which the best is annealed
# Temperatures are in units of a mean operation of mean weight; children get a share of the hottest.
HOTTEST, COLDEST = 3, 0.15
MAKESPAN_HOTTEST, MAKESPAN_COLDEST = 0.3, 0.02
FIRST_REHEAT, LAST_REHEAT = 0.5, 0.2
# What a unit of a job's completion costs, beside one of tardiness; and all jobs', beside makespan.
HASTE, MAKESPAN_HASTE = 0.02, 0.3


class WholeWorker(Worker):
    def __init__(self, search: Search, plan: Plan) -> None:
        self._search, self._plan, self._problem = search, plan, search.problem
        self._inserter = Inserter(search.problem, search.halt)
        self._annealer = Annealer(search.problem)

    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        if self._search.best and not self._search.needs(self.serial):
            return None
        return self._offered(make())

    def breed(self, parents: Sequence[Individual]) -> Individual:
        if not self._search.needs(self.serial):
            return parents[0]
        random = np.random.default_rng([self._search.settings.seed, self.serial])
        brood = [self._crossed(parents[0], parents[1], random) for _ in range(BROOD)]
        if self._plan.population == 2:  # there is no time to mend a child that is worse
            brood += parents
        spent = min(self._search.budget_spent, 1)
        heat = FIRST_REHEAT * (LAST_REHEAT / FIRST_REHEAT) ** spent
        return self._annealed(min(brood, key=lambda child: child.cost).order, heat)

    def improve(self, order: Ints) -> Individual:
        return self._annealed(order, 1)

    def distance(self, one: Ints, other: Ints) -> int:
        """Operations on other machines, and the places by which the rest differ in their queues."""
        problem = self._problem
        is_shared = np.zeros(len(problem.operation), bool)
        is_shared[np.intersect1d(one, other, assume_unique=True)] = True
        queues = (order[is_shared[order]] for order in (one, other))
        places = [np.argsort(q[np.argsort(problem.machine[q], kind="stable")]) for q in queues]
        return int(np.abs(places[0] - places[1]).sum() // 2) + len(one) - len(places[0])

    def _crossed(
        self, mother: Individual, father: Individual, random: np.random.Generator
    ) -> Individual:
        """Each job takes its machines from one parent, and times that lie nearer that one's."""
        problem, timing = self._problem, self._inserter.timing
        starts = [timing.starts(parent.order) for parent in (mother, father)]
        options = [np.sort(parent.order) for parent in (mother, father)]
        share = random.random(problem.job_count)[problem.job]
        order = np.where(share > 0.5, *options)[
            np.argsort(starts[0] * share + starts[1] * (1 - share), kind="stable")
        ]
        self._inserter.build(order, False)
        return Individual(cost_of(timing), order)

    def _annealed(self, order: Ints, heat: float) -> Individual:
        search, plan, problem, annealer = self._search, self._plan, self._problem, self._annealer
        self._inserter.timing.load(order)
        # Once no job can be less late, only the makespan is left to shorten.
        shortens = self._inserter.timing.tardiness <= search.goal >> MAKESPAN_BITS
        weight = float(problem.weight[problem.weight > 0].mean()) if problem.weight.any() else 1
        unit = weight * max(float(problem.shortest.mean()), 1)
        if shortens:
            stretch, haste = weight / 4, MAKESPAN_HASTE * weight / 4 / problem.job_count
            hottest, coldest = MAKESPAN_HOTTEST * unit / 4, MAKESPAN_COLDEST * unit / 4
        else:
            stretch, haste = 0, HASTE * weight
            hottest, coldest = HOTTEST * unit, COLDEST * unit
        hottest *= heat
        annealer.start(order, stretch, haste, search.settings.seed, self.serial)
        began, seconds = search.seconds, min(plan.seconds, search.seconds_left)
        effort = plan.moves or round(seconds / SECONDS_PER_EFFORT)
        each = max(min(effort // FEWEST_SLICES, round(SLICE_SECONDS / SECONDS_PER_EFFORT)), 1000)
        progress, offered = 0.0, math.inf
        while progress < 1 and search.needs(self.serial):
            annealer.run(each, hottest * (coldest / hottest) ** progress)
            if (best := cost(annealer.best_tardiness, annealer.best_makespan)) < offered:
                offered = best
                search.offer(best, annealer.best_order, self.serial)
            progress = (
                progress + each / effort
                if plan.moves
                else (search.seconds - began) / max(seconds, 1e-3)
            )
        return self._offered(np.array(annealer.best_order))

    def _offered(self, order: Ints) -> Individual:
        self._inserter.tighten(order)
        individual = Individual(cost_of(self._inserter.timing), order)
        self._search.offer(*individual, self.serial)
        return individual
