"""Automatic time: ever longer stages of search, until one no longer pays."""

from collections.abc import Iterator

from solver.engines.costs import MAKESPAN_BITS
from solver.engines.search import Search

OPERATIONS_PER_SECOND = 150  # of the first stage
SHORTEST, LONGEST_FIRST = 0.25, 8.0  # seconds
MOST_STAGES = 4
LEAST_GAIN = 0.002
LEAST_GAIN_IN_TARDINESS = 0.01  # which is a difference, and so moves far more than a makespan


def stages(search: Search) -> Iterator[float]:
    """The seconds of each stage. A run with a limit of its own is one stage."""
    if not search.settings.is_automatic:
        yield (search.settings.seconds_allowed or 0) - search.kept_back
        return
    seconds = first_stage(search)
    for stage in range(MOST_STAGES):
        before = search.best
        yield min(seconds * 2**stage, search.seconds_left)
        assert search.best
        if stage and before and not has_paid(before.cost, search.best.cost):
            return


def first_stage(search: Search) -> float:
    """Return the seconds in which a search of this size usually gets most of its gain."""
    return min(max(search.problem.size / OPERATIONS_PER_SECOND, SHORTEST), LONGEST_FIRST)


def has_paid(before: int, after: int) -> bool:
    if before >> MAKESPAN_BITS:
        return after < before * (1 - LEAST_GAIN_IN_TARDINESS)
    return after < before * (1 - LEAST_GAIN)
