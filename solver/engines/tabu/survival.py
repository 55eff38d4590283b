"""Who lives on: the best, but some distance apart (Constantino and Segura 2022)."""

import math
from collections.abc import Callable, Iterable, Sequence

from solver.engines.costs import Individual
from solver.kernels.ints import Ints


def survivors(
    candidates: Iterable[Individual],
    count: int,
    spacing: float,
    distances: Callable[[Ints, Sequence[Ints]], list[int]],
) -> list[Individual]:
    """Take the best that is `spacing` from all those taken, or failing that the farthest."""
    waiting = sorted(candidates, key=lambda individual: individual.cost)
    nearest = [math.inf] * len(waiting)
    taken: list[Individual] = []
    while waiting and len(taken) < count:
        if taken:
            to_last = distances(taken[-1].sequence, [each.sequence for each in waiting])
            nearest = [*map(min, nearest, to_last)]
        enough = min(max(spacing, 1), max(nearest))
        chosen = next(index for index, gap in enumerate(nearest) if gap >= enough)
        taken.append(waiting.pop(chosen))
        del nearest[chosen]
    return taken
