"""The last stage of a search with a margin: among equally late plans, give urgent orders slack.

The plan is annealed once more, with a cost on each order's completion that falls with the square of
the time until it is due. That cost is in proportion to the order's work, so one machine takes its
orders by due date. No order that is late or tight may end later than it did, and slack doesn't pay
for a departure from a followed plan.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.engines.costs import ANY_MAKESPAN, MAKESPAN_BITS, CrewAppraiser, appraiser_for
from solver.engines.search import Search
from solver.engines.tabu.local_searches import slices
from solver.engines.tabu.stages import first_stage
from solver.engines.tabu.steadying import FIRST_STREAM, chains_of, effort_of
from solver.kernels.crew.annealer import CrewAnnealer
from solver.kernels.crew.genes import loosened
from solver.kernels.ints import Ints, Longs
from solver.kernels.objective import Objective
from solver.kernels.problem import Problem
from solver.kernels.whole.annealer import Annealer

SHARE = 0.1  # of the time
TIGHT = 0.25  # an order is so if its slack is less than this share of the time until it is due
MOST_URGENT = 10_000  # the highest weight; the others are whole numbers down to 1
HOTTEST, COLDEST = 0.3 * MOST_URGENT, 1  # in mean operations
HARM = 30 * MOST_URGENT  # the weight of an order's ending later than it may


def ease(search: Search) -> None:
    """Replace the best plan by one that is no worse, and has the urgent orders done sooner."""
    problem, best = search.problem, search.best
    assert best
    search.kept_back, appraiser = 0, appraiser_for(problem, search.halt)
    planned = appraiser.completions(best.sequence)
    aim = _aim(problem, planned)
    latest = np.maximum(planned, problem.due - (TIGHT * problem.due.clip(0)).astype(np.int64))
    harm = replace(aim, due=latest, weight=HARM * (problem.weight > 0).astype(np.float64))
    found = search.in_parallel(
        partial(_annealed, search, aim, harm, best.sequence, chain) for chain in chains_of(search)
    )
    fit = [
        each
        for each in (best, *map(appraiser.timed, found))
        if each.cost >> MAKESPAN_BITS <= best.cost >> MAKESPAN_BITS
    ]
    judge = appraiser_for(aim, search.halt)
    search.replace_best(min(fit, key=lambda each: judge.timed(each.sequence).cost))


def _aim(problem: Problem, planned: Longs) -> Problem:
    """Return the problem whose tardiness is the sum of the completions, weighted by urgency."""
    followed = problem.followed
    if followed:
        dearer = min(HARM * int(planned.max()), 2**60 // max(int(followed.price.sum()), 1))
        followed = followed._replace(price=followed.price * dearer, fee=0)
    return replace(
        problem,
        objective=Objective.TARDINESS,
        fine=0,
        due=np.zeros_like(problem.due),
        weight=_urgencies(problem, int(planned.max())),
        followed=followed,
        promised=None,
    )


def _urgencies(problem: Problem, makespan: int) -> NDArray[np.float64]:
    """Weigh each order. Its lots count as one, and a component counts through its order."""
    jobs, is_dated = np.arange(problem.job_count, dtype=np.int64), problem.weight > 0
    lead = problem.lots.lead if problem.lots else jobs
    order = lead[np.where(is_dated, jobs, problem.product)]
    work = np.bincount(order[problem.job], problem.shortest, problem.job_count)[lead] + 1
    after_all = 10 * max(int(problem.due[is_dated].max()), makespan)
    until = np.where(is_dated, problem.due.clip(0), after_all) + work.mean()
    urgency = work / until**2
    return np.where(order == lead, np.ceil(MOST_URGENT * urgency / urgency.max()), 0)


def _annealed(search: Search, aim: Problem, harm: Problem, sequence: Ints, chain: int) -> Ints:
    annealer: Annealer | CrewAnnealer
    if aim.crew:
        annealer = CrewAnnealer(replace(aim, promised=harm))
        # Where every machine waits for its queue, moves have little room.
        sequence = loosened(sequence, aim.size) if chain % 2 else sequence
        sequence = CrewAppraiser(aim).timed(sequence).sequence
    else:
        annealer = Annealer(aim, harm)
        annealer.guard(1, 1, 0, ANY_MAKESPAN)
    annealer.start(sequence, 0, 0, search.settings.seed, 2 * FIRST_STREAM + chain)
    work = max(float(aim.shortest.mean()), 1)
    for part in slices(search, effort_of(search), first_stage(search) / 2):
        if search.halt[0]:
            break
        annealer.run(part.effort, *part.temperatures(HOTTEST * work, COLDEST * work))
    if isinstance(annealer, CrewAnnealer):
        return np.array(annealer.best_genes, np.int32)
    search.count(annealer.moves)
    return np.array(annealer.best_sequence, np.int32)
