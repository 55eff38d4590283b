"""Fits a new order into the plan of a shop with a crew, by annealing only its own steps."""

from dataclasses import replace

import numpy as np

from solver.engines.costs import CrewAppraiser
from solver.engines.crew_encoding import CrewEncoding
from solver.kernels.crew.annealer import CrewAnnealer
from solver.kernels.crew.floor import Floor
from solver.kernels.crew.genes import placed_behind
from solver.kernels.ints import Ints
from solver.ledger.carrying import reshuffled
from solver.model.schedules.schedule import Schedule
from solver.planning.what_if.harm import with_harm_as_tardiness

PLACES, SEARCHES = 24, 4  # in the plan that are tried, and the best of them that are annealed
MOST_EFFORT, EFFORT_PER_STEP = 8_000_000, 100_000  # of one search


def fitted_in(encoding: CrewEncoding, plan: Schedule, carried: Schedule, new_jobs: int) -> Schedule:
    """Return the carried plan with its last jobs done as soon as they can be without harm."""
    problem, order = encoding.problem, encoding.problem.job_count - new_jobs
    genes, is_new = encoding.sequence_of(carried), problem.job >= order
    # After all other work the order is sure to be harmless, though seldom quick.
    end = carried.end_ticks.max()
    afterwards = replace(problem, earliest=problem.earliest.clip(end * is_new[problem.operation]))
    last, floor = placed_behind(genes, is_new, -1), Floor(afterwards)
    floor.work_through(last)
    planned = problem.whole(floor.completions())

    # Any harm outweighs the order's whole completion.
    aim = with_harm_as_tardiness(problem, encoding.instance, planned, order)
    aim.weight[:] *= planned[order] + 1
    lots = np.flatnonzero(problem.lots.lead == order) if problem.lots else order
    aim.weight[lots], aim.due[lots] = 1, 0
    old = np.flatnonzero(~is_new)
    old = old[np.argsort(np.asarray(floor.start)[old], kind="stable")]
    places = np.unique(np.linspace(0, len(old) - 1, PLACES * bool(len(old))).astype(np.int64))
    appraiser, annealer = CrewAppraiser(aim), CrewAnnealer(aim, is_new.astype(np.int32))
    starts = [last, *(placed_behind(genes, is_new, each) for each in old[places])]
    starts = [each for each in starts if appraiser.floor.work_through(each)]
    work, annealed = max(problem.shortest.mean(), 1), []
    for stream, start in enumerate(
        sorted(starts, key=lambda each: appraiser.timed(each).cost)[:SEARCHES]
    ):
        annealer.start(start, 0, 0, 1, stream)
        annealer.run(min(EFFORT_PER_STEP * problem.size, MOST_EFFORT), 2 * work, work / 5)
        annealed.append(np.array(annealer.best_genes, np.int32))

    def cost(genes: Ints) -> float:
        return appraiser.floor.tardiness if appraiser.floor.work_through(genes) else np.inf

    shop = encoding.instance
    steps = np.flatnonzero(shop.arrays.job < len(shop.jobs) - new_jobs)
    safe = encoding.schedule_of(last, afterwards)
    for each in sorted([*annealed, *starts, genes], key=cost):
        if cost(each) > planned[order]:
            break
        loads = (found := encoding.schedule_of(each)).load_leader
        is_whole = (loads[steps] == loads[safe.load_leader[steps]]).all()
        # A load that begins later may take along a step whose turn had not come.
        if is_whole and not reshuffled(plan, found).any():
            return found
    return safe
