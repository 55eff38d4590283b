"""The local searches for whole shops. Each runs its kernel in slices, and returns its best cost.

Reinsertion charges for added work, at a rate that differs from child to child. Swaps are ranked
with much random noise, since little noise leaves larger gaps. In annealing, each unit of a job's
completion costs a little, which makes slack worth having. Children start cooler than the first
population, and cooler still as time runs out.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from solver.engines.costs import ANY_MAKESPAN, MAKESPAN_BITS, cost
from solver.engines.search import Search
from solver.engines.tabu.sizing import SECONDS_PER_EFFORT
from solver.kernels.ints import Ints
from solver.kernels.open.annealer import OpenAnnealer
from solver.kernels.problem import Problem
from solver.kernels.timing import Timing
from solver.kernels.whole.annealer import Annealer
from solver.kernels.whole.reinsertion import ReinsertionSearch
from solver.kernels.whole.swapping import SwapSearch

# Temperatures are in units of a mean operation of mean weight; children get a share of the hottest.
HOTTEST, COLDEST = 4, 0.4
MAKESPAN_HOTTEST, MAKESPAN_COLDEST = 0.3, 0.02
FIRST_REHEAT, LAST_REHEAT = 0.3, 0.15
FOLLOWING_HOTTEST, FOLLOWING_COLDEST = 0.5, 0.05  # shares of those
# What a unit of a job's completion costs, beside one of tardiness; and all jobs', beside makespan.
HASTE, MAKESPAN_HASTE = 0.005, 0.3

OPEN_HEAT, OPEN_HASTE = 0.1, 8  # factors on the temperatures, and on the haste beside a sum
# Children take turns, since no one setting suits every shop.
TENURES = (range(5, 15), range(8, 24))
THRIFTS = (0.1, 0.3, 0.6, 1, 2)
SWAP_TENURE = range(4, 11)
NOISE = 5  # in the unit of temperatures

SLICE_SECONDS = 0.01  # between looks at the stop signal
FEWEST_SLICES = 3


def units_of(problem: Problem) -> tuple[float, float]:
    """Return the mean weight of a job, and the mean work of an operation."""
    weight = problem.weight[problem.weight > 0].mean() if problem.objective.counts_jobs else 1
    return float(weight), max(float(problem.shortest.mean()), 1)


class Slice(NamedTuple):
    effort: int
    since: float  # the share of the search that is done before it
    until: float

    def temperatures(self, hottest: float, coldest: float) -> tuple[float, float]:
        """At its beginning and its end, if the whole search cools evenly between these."""
        fall = coldest / hottest
        return hottest * fall**self.since, hottest * fall ** min(self.until, 1)


def slices(search: Search, effort: int, seconds: float) -> Iterator[Slice]:
    """Without an effort, the clock decides."""
    began, seconds = search.seconds, max(min(seconds, search.seconds_left), 1e-4)
    whole = effort or round(seconds / SECONDS_PER_EFFORT)
    each = max(min(whole // FEWEST_SLICES, round(SLICE_SECONDS / SECONDS_PER_EFFORT)), 1000)
    done, share = 0.0, each / whole
    while done == 0 or done + share / 2 < 1:
        yield Slice(each, done, done + share)
        share = share if effort else max((search.seconds - began) / seconds - done, 1e-9)
        done += share


class Annealing:
    def __init__(self, search: Search) -> None:
        self._search = search
        self.kernel: Annealer | OpenAnnealer
        if search.problem.is_open:
            self.kernel = OpenAnnealer(search.problem, search.halt)
        else:
            self.kernel = Annealer(search.problem, search.problem.promised)
            self.kernel.guard(1, 1, math.inf, ANY_MAKESPAN)
        self._timing = Timing(search.problem)
        self._units = units_of(search.problem)
        self._hottest = self._coldest = 1.0

    def start(self, sequence: Ints, serial: int, is_child: bool) -> None:
        search, problem = self._search, self._search.problem
        weight, work = self._units
        self._timing.load(sequence)
        pays_in_tardiness = problem.followed and problem.objective.counts_jobs
        if pays_in_tardiness or self._timing.tardiness > search.goal >> MAKESPAN_BITS:
            stretch, haste = 0.0, HASTE * weight
            self._hottest, self._coldest = HOTTEST * weight * work, COLDEST * weight * work
            if problem.objective.takes_largest:  # like a makespan, that is one job's figure
                self._hottest, self._coldest = MAKESPAN_HOTTEST * work, MAKESPAN_COLDEST * work
        else:  # no job can be less late, so only the makespan is left to shorten
            stretch = weight / 4
            haste = MAKESPAN_HASTE * stretch / problem.job_count
            self._hottest = MAKESPAN_HOTTEST * stretch * work
            self._coldest = MAKESPAN_COLDEST * stretch * work
        if is_child:
            spent = min(search.budget_spent, 1)
            self._hottest *= FIRST_REHEAT * (LAST_REHEAT / FIRST_REHEAT) ** spent
        if problem.is_open:
            self._hottest *= OPEN_HEAT
            self._coldest *= OPEN_HEAT
            haste *= OPEN_HASTE if stretch == 0 and not problem.objective.takes_largest else 1
        if problem.followed:  # even the cheapest of needless moves must freeze out
            self._hottest *= FOLLOWING_HOTTEST
            self._coldest *= FOLLOWING_COLDEST
        self.kernel.start(sequence, stretch, haste, search.settings.seed, serial)

    def run(self, part: Slice) -> int:
        made = self.kernel.moves
        self.kernel.run(part.effort, *part.temperatures(self._hottest, self._coldest))
        self._search.count(self.kernel.moves - made)
        return cost(self.kernel.best_tardiness, self.kernel.best_makespan)


class Reinserting:
    def __init__(self, search: Search) -> None:
        self._search = search
        self.kernel = ReinsertionSearch(search.problem)

    def start(self, sequence: Ints, serial: int, is_child: bool) -> None:
        tenure, thrift = TENURES[serial % len(TENURES)], THRIFTS[serial % len(THRIFTS)]
        self.kernel.start(sequence, tenure, thrift, self._search.settings.seed, serial)

    def run(self, part: Slice) -> int:
        moves = max(part.effort // self._search.problem.size, 1)
        self.kernel.run(moves)
        self._search.count(moves)
        return cost(0, max(self.kernel.best_makespan, self._search.problem.floor))


class Swapping:
    def __init__(self, search: Search) -> None:
        self._search, self._units = search, units_of(search.problem)
        self.kernel = SwapSearch(search.problem)

    def start(self, sequence: Ints, serial: int, is_child: bool) -> None:
        (weight, work), seed = self._units, self._search.settings.seed
        haste, noise = HASTE * weight, NOISE * weight * work
        self.kernel.start(sequence, SWAP_TENURE, haste, noise, seed, serial)

    def run(self, part: Slice) -> int:
        moves = max(part.effort // self._search.problem.size, 1)
        self.kernel.run(moves)
        self._search.count(moves)
        return cost(self.kernel.best_tardiness, self.kernel.best_makespan)
