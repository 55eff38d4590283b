"""Dispatch rules: instant baselines, and starts for the tabu engine."""

from collections.abc import Callable

from solver.engines.costs import Appraiser
from solver.engines.search import Search
from solver.kernels.dispatcher import dispatch
from solver.kernels.ints import Longs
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
    sequence = dispatch(search.problem, RULES[search.settings.engine](search.problem))
    search.offer(*Appraiser(search.problem, search.halt).tightened(sequence))
