"""Dispatch rules: instant baselines, and starts for the tabu engine."""

from collections.abc import Callable

import numpy as np

from solver.engines.costs import appraiser_for
from solver.engines.search import Search
from solver.kernels.crew.floor import Floor
from solver.kernels.crew.genes import loose_genes
from solver.kernels.dispatcher import dispatch
from solver.kernels.ints import Ints, Longs
from solver.kernels.problem import Problem


def work_remaining(problem: Problem) -> Longs:
    """Add to each operation's least work that of the longest chain that has to follow it."""
    return problem.onward(problem.shortest)


# The lowest goes first.
RULES: dict[str, Callable[[Problem], Longs | None]] = {
    "spt": lambda problem: problem.shortest,
    "lpt": lambda problem: -problem.shortest,
    "mwkr": lambda problem: -work_remaining(problem),
    "fifo": lambda problem: None,
    "edd": lambda problem: problem.wanted[problem.job],
}


def run(search: Search) -> None:
    problem = search.problem
    sequence = (crew_dispatch if problem.crew else dispatch)(
        problem, RULES[str(search.settings.engine)](problem)
    )
    search.count()
    search.offer(*appraiser_for(problem, search.halt).tightened(sequence))


def crew_dispatch(problem: Problem, priorities: np.ndarray | None) -> Ints:
    """Return genes whose turns go by the priorities, or else by which step has waited longest."""
    turns = np.argsort(problem.job if priorities is None else priorities, kind="stable")
    genes = loose_genes(problem.quickest[turns], problem.operation)
    if priorities is None:
        floor = Floor(problem)
        floor.by_arrival = True
        floor.work_through(genes)  # which writes the turns
    return genes
