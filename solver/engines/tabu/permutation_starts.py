"""First sequences for a shop that one sequence of whole jobs decides."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solver.engines.rules import whole_jobs
from solver.engines.search import Search
from solver.kernels.dispatcher import dispatch
from solver.kernels.ints import Ints
from solver.kernels.permutation.greedy import IteratedGreedy
from solver.kernels.problem import Problem

MOST_FOR_NEH = 200_000_000  # jobs times operations
MOST_FOR_SUBSETS = 20_000_000  # jobs times all their weight


def jobs_of(problem: Problem, sequence: Ints) -> Ints:
    return problem.job[sequence[:: problem.size // problem.job_count]]


class PermutationStarts:
    def __init__(self, search: Search) -> None:
        self._problem, self._halt = search.problem, search.halt

    def by_rules(self) -> Iterator[Callable[[], Ints]]:
        """The first is instant, and the last may be NEH."""
        problem = self._problem
        work = np.add.reduceat(problem.work, problem.job_offsets[:-1])
        release = problem.earliest[problem.job_offsets[:-1]]
        keys = problem.due, work / (problem.weight + 1e-9), release
        for key in keys if problem.objective.counts_jobs else [release]:
            yield partial(whole_jobs, problem.size, np.argsort(key, kind="stable"))
        is_single = problem.size == problem.job_count
        if problem.fine and is_single and problem.size * problem.weight.sum() <= MOST_FOR_SUBSETS:
            yield partial(_most_on_time, problem)
        if release.any():  # the first machine takes the best of the jobs that are there
            for key in keys[:2]:
                yield partial(dispatch, problem, np.argsort(np.argsort(key))[problem.job])
        if not problem.objective.counts_jobs and problem.job_count * problem.size <= MOST_FOR_NEH:
            yield partial(self._built, np.argsort(-work, kind="stable"))

    def at_random(self, random: np.random.Generator) -> Ints:
        return whole_jobs(self._problem.size, random.permutation(self._problem.job_count))

    def _built(self, turns: np.ndarray) -> Ints:
        jobs = turns.astype(np.int32)
        IteratedGreedy(self._problem, self._halt).build(jobs)
        return whole_jobs(self._problem.size, jobs)


def _most_on_time(problem: Problem) -> Ints:
    """Put first the weightiest set of jobs that one machine has on time (Lawler and Moore 1969)."""
    by_due, weight = np.argsort(problem.due, kind="stable"), problem.weight.astype(np.int64)
    least_work = np.full(weight.sum() + 1, np.inf, float)  # by the weight that is on time
    least_work[0] = 0
    is_taken = np.zeros((len(by_due), len(least_work)), bool)
    for job in by_due:
        ends = least_work[: len(least_work) - weight[job]] + problem.work[job]
        is_taken[job, weight[job] :] = (ends <= problem.due[job]) & (
            ends < least_work[weight[job] :]
        )
        least_work[is_taken[job]] = ends[is_taken[job, weight[job] :]]
    left, is_late = np.flatnonzero(least_work < np.inf)[-1], np.ones(len(by_due), bool)
    for job in by_due[::-1]:
        if is_taken[job, left]:
            left, is_late[job] = left - weight[job], False
    return whole_jobs(problem.size, np.lexsort((problem.due, is_late)))
