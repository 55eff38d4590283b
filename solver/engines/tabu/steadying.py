"""The end of a search for a real shop: among plans that are no worse, one that survives delays.

A plan that is best to the minute finishes many orders just before they are due, or just before a
machine closes. So it is annealed once more, timed both as stated and with all work stretched.

Only a plan that is no worse as stated can replace the best, though with a margin the makespan may
grow. A followed plan whose starts all still hold is left as it is.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from solver.engines.costs import ANY_MAKESPAN, MAKESPAN_BITS, Appraiser, Individual
from solver.engines.search import Search
from solver.engines.tabu.local_searches import HASTE, slices, units_of
from solver.engines.tabu.sizing import whole_plan
from solver.engines.tabu.stages import first_stage
from solver.kernels.ints import Ints
from solver.kernels.problem import Problem
from solver.kernels.timing import Timing
from solver.kernels.whole.annealer import Annealer

SHARE, FOLLOWING_SHARE, MARGIN_SHARE = 0.25, 0.5, 0.1  # of the time
STRETCH = 1.1
STATED_WEIGHT = 30  # of a unit of tardiness as stated, beside one with the work stretched
UPSET_WEIGHT = 4  # in the same measure, of the price of leaving a followed plan
HEAT, FOLLOWING_HEAT = (4, 1), (4.5, 0.075)  # the first and the last temperature
REPEATABLE_CHAINS = 2
FIRST_STREAM = 2**40  # beyond those of all children


def share_of_time(search: Search) -> float:
    """Return the share of the run that steadying gets."""
    if search.settings.margin:  # the search has allowed for delays, and gains more from the time
        return MARGIN_SHARE
    return FOLLOWING_SHARE if search.problem.followed else SHARE  # a followed plan is good already


def chains_of(search: Search) -> range:
    """Number the annealings that run side by side."""
    return range(search.threads if search.settings.generations is None else REPEATABLE_CHAINS)


def effort_of(search: Search) -> int:
    """Return the effort of one of them, or 0 if the clock decides."""
    return 0 if search.settings.generations is None else whole_plan(search.problem, None, 1).moves


def steady(search: Search) -> None:
    """Replace the best plan by one that is no worse as stated, and is less late with more work."""
    problem, best, settings = search.problem, search.best, search.settings
    assert best
    share = share_of_time(search)
    seconds = search.seconds * share / (1 - share) if settings.is_automatic else np.inf
    if search.goal_met:  # perhaps at once, and then neither figure suits the shop
        seconds = first_stage(search)
    longer = replace(problem, work=np.rint(problem.work * STRETCH).astype(np.int64))
    appraiser, stretched = Appraiser(problem, search.halt), Timing(longer)

    def figures(sequence: Ints) -> tuple[tuple[float, int], float]:
        """The tardiness and makespan as stated, and the merit by which the rest is judged."""
        charged, stated = appraiser.timed(sequence).cost >> MAKESPAN_BITS, appraiser.inserter.timing
        stretched.starts(sequence)
        upset = UPSET_WEIGHT * (charged - stated.tardiness)
        merit = stretched.tardiness + STATED_WEIGHT * stated.tardiness + upset
        return (stated.tardiness, ANY_MAKESPAN if settings.margin else stated.makespan), merit

    limits = figures(best.sequence)[0]
    found = search.in_parallel(
        partial(_annealed, search, longer, best.sequence, limits, seconds, chain)
        for chain in chains_of(search)
    )
    broken = appraiser.broken_promises(best.sequence)
    fit = [
        each
        for each in (best, *found)
        if figures(each.sequence)[0] <= limits
        and appraiser.broken_promises(each.sequence) <= broken
    ]
    search.replace_best(min(fit, key=lambda each: figures(each.sequence)[1]))


def _annealed(
    search: Search,
    longer: Problem,
    sequence: Ints,
    limits: tuple[float, int],
    seconds: float,
    chain: int,
) -> Individual:
    problem, annealer = search.problem, Annealer(longer, search.problem)
    weight, work = units_of(problem)
    annealer.guard(STATED_WEIGHT, UPSET_WEIGHT, *limits)
    annealer.start(sequence, 0, HASTE * weight, search.settings.seed, FIRST_STREAM + chain)
    hottest, coldest = FOLLOWING_HEAT if problem.followed else HEAT
    for part in slices(search, effort_of(search), seconds):
        if search.halt[0] or (search.settings.margin and annealer.best_tardiness == 0):
            break
        annealer.run(
            part.effort, *part.temperatures(weight * work * hottest, weight * work * coldest)
        )
    search.count(annealer.moves)
    return Appraiser(problem, search.halt).tightened(np.array(annealer.best_sequence, np.int32))
