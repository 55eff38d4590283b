"""What it means that a new order harms another."""

from dataclasses import replace

import numpy as np

from solver.kernels.problem import Problem
from solver.model.instance import Instance
from solver.model.times import NEVER, Integers


def with_harm_as_tardiness(
    problem: Problem, shop: Instance, planned: Integers, first_new: int
) -> Problem:
    """Make each old order due at its due date or its planned completion, whichever is later."""
    has_due = problem.due < min(NEVER, shop.arrays.limit // 2)
    deadlines = np.maximum(problem.whole(planned), np.where(has_due, problem.due, 0))
    weight = (np.arange(problem.job_count, dtype=np.int64) < first_new).astype(np.float64)
    # A component harms only through its order.
    is_open = ~shop.arrays.timed[shop.arrays.first[1:] - 1]
    weight[shop.is_component[is_open] if problem.needs else []] = 0
    return replace(problem, due=deadlines, weight=weight)
