"""The search for a shop that one sequence of whole jobs decides.

Each thread has a line of descent, and each generation takes about as long as all before it. A child
is the better parent after iterated greedy. For the makespan, a beam search first tries to beat that
parent, with the widest beam that its share of the time allows.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from solver.engines.costs import ANY_MAKESPAN, MAKESPAN_BITS, Appraiser, Individual
from solver.engines.rules import whole_jobs
from solver.engines.search import Search
from solver.engines.tabu.local_searches import slices, units_of
from solver.engines.tabu.permutation_starts import jobs_of
from solver.engines.tabu.sizing import SECONDS_PER_EFFORT
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints
from solver.kernels.permutation.beam import MOST_WORK, Beam
from solver.kernels.permutation.enumerator import Enumerator
from solver.kernels.permutation.greedy import IteratedGreedy

TAKEN_OUT = 4
MAKESPAN_TEMPERATURE, COST_TEMPERATURE = 0.04, 0.3  # in mean operations of mean weight
STEPS_PER_EFFORT = 5  # a step of these kernels times one operation
BEAM_SHARE = 0.8  # of a child's time
IDLE_WEIGHTS = (100, 170)  # over the number of jobs. Children take turns.
MOST_CELLS = 2_000_000  # of one level of a beam, at 4 bytes each
MOST_DOUBLINGS = 5  # of the effort, in a run that is limited by generations
LONGEST_CHILD = 400  # times the first, whose seconds the plan gives


def solve_exactly(search: Search) -> None:
    """Make the best of all sequences the search's best, unless it is halted first."""
    problem, appraiser = search.problem, Appraiser(search.problem, search.halt)
    enumerator, jobs = (
        Enumerator(problem, search.halt),
        np.arange(problem.job_count, dtype=np.int32),
    )
    if search.best:
        jobs = jobs_of(problem, search.best.sequence)
    known = appraiser.timed(whole_jobs(problem.size, jobs)).cost
    search.in_parallel(
        [partial(enumerator.improve, jobs, known >> MAKESPAN_BITS, known & ANY_MAKESPAN)]
    )
    search.count(enumerator.nodes)
    search.offer(*appraiser.timed(whole_jobs(problem.size, jobs)), serial=-1)
    search.is_exact = not search.halt[0]


class PermutationWorker(Worker):
    def __init__(self, search: Search) -> None:
        self._search, self._problem = search, (problem := search.problem)
        self._appraiser, self._greedy = (
            Appraiser(problem, search.halt),
            IteratedGreedy(problem, search.halt),
        )
        weight, work = units_of(problem)
        counts_jobs = problem.objective.counts_jobs
        self._temperature = (
            weight * work * (COST_TEMPERATURE if counts_jobs else MAKESPAN_TEMPERATURE)
        )
        self._beam = None
        is_dense = problem.work.all() and not (problem.earliest.any() or problem.followed)
        if is_dense and not counts_jobs and problem.work.sum() < MOST_WORK:
            self._beam = Beam(problem.work.reshape(problem.job_count, -1), search.halt)

    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        if self._search.best and not self._search.needs(self.serial):
            return None
        return self._offered(make())

    def breed(self, parents: Sequence[Individual]) -> Individual:
        return self.improve(min(parents, key=lambda each: each.cost).sequence)

    def improve(self, sequence: Ints) -> Individual:
        search, problem, greedy = self._search, self._problem, self._greedy
        effort = self.plan.moves * 2 ** min(search.generation, MOST_DOUBLINGS)
        seconds = min(max(search.seconds, self.plan.seconds), self.plan.seconds * LONGEST_CHILD)
        if search.seconds_left < 1.5 * seconds:
            seconds = search.seconds_left
        began, best = search.seconds, self._offered(sequence)
        if self._beam and search.needs(self.serial):
            best = self._beamed(self._beam, best, effort or seconds / SECONDS_PER_EFFORT)
        greedy.start(jobs_of(problem, best.sequence), TAKEN_OUT, search.settings.seed, self.serial)
        offered, moves = greedy.best_score, greedy.moves
        for part in slices(search, effort, seconds - (search.seconds - began)):
            if not search.needs(self.serial) or (search.is_exact and not effort):
                break
            greedy.run(part.effort * STEPS_PER_EFFORT, self._temperature)
            if greedy.best_score < offered:
                offered = greedy.best_score
                best = self._offered(whole_jobs(problem.size, np.array(greedy.best, np.int32)))
        search.count(greedy.moves - moves)
        return best

    def distances(self, one: Ints, others: Sequence[Ints]) -> list[int]:
        return [int(np.count_nonzero(one != each)) for each in others]

    def _beamed(self, beam: Beam, best: Individual, effort: float) -> Individual:
        problem, nodes = self._problem, beam.nodes
        each = problem.job_count * (problem.size + 400) / 25  # the effort for a width of 1
        room = MOST_CELLS // (problem.job_count + 5 * problem.machine_count)
        if (width := min(math.floor(BEAM_SHARE * effort / each), room)) < 1:
            return best
        weight = IDLE_WEIGHTS[self.place % len(IDLE_WEIGHTS)] / problem.job_count
        if (jobs := beam.search(width, best.cost, weight)) is not None:
            best = self._offered(whole_jobs(problem.size, jobs))
        self._search.count(beam.nodes - nodes)
        if beam.is_exhaustive:
            self._search.is_exact = True
        return best

    def _offered(self, sequence: Ints) -> Individual:
        individual = self._appraiser.tightened(sequence)
        self._search.offer(*individual, self.serial)
        return individual
