"""Dispatch rules: instant baselines, and starts for the tabu engine."""

from collections.abc import Callable

import numpy as np

from solver.engines.search import Search
from solver.kernels.dispatcher import dispatch
from solver.kernels.plain.graph import Graph
from solver.kernels.problem import Ints, Problem


def work_remaining(problem: Problem) -> Ints:
    """The duration of each operation and of those after it in its job."""
    done = np.cumsum(problem.duration, dtype=np.int32)
    remaining: Ints = done[problem.job_offsets[1:] - 1][problem.job] - done + problem.duration
    return remaining


def highest_first(values: Ints) -> Ints:
    priorities: Ints = values.max() - values
    return priorities


RULES: dict[str, Callable[[Problem], Ints | None]] = {
    "spt": lambda problem: problem.duration,
    "lpt": lambda problem: highest_first(problem.duration),
    "mwkr": lambda problem: highest_first(work_remaining(problem)),
    "fifo": lambda problem: None,
}


def run(search: Search) -> None:
    order = dispatch(search.problem, RULES[search.settings.engine](search.problem))
    graph = Graph(search.problem)
    graph.load(order)
    search.offer(graph.makespan, order)
