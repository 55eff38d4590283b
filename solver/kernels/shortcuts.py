"""Changeovers that take less time by way of a step of a third family."""

from dataclasses import replace

import numpy as np

from solver.kernels.ints import Ints, Longs
from solver.kernels.problem import Problem


def with_shortcuts(problem: Problem, bridges: Ints | Longs) -> Problem:
    """Shorten each changeover that would take less time with some of these options in between.

    Wherever those come to stand, no other step is sooner than it is in the result. If none is a
    shortcut, the problem itself is returned.
    """
    times, opening = problem.changeovers.copy(), problem.opening.copy()
    # Of one family on one machine, only the option with the least work can matter.
    bridges = bridges[np.argsort(problem.work[bridges], kind="stable")]
    families = problem.machine[bridges].astype(np.int64) * len(times) + problem.column[bridges]
    for bridge in bridges[np.unique(families, return_index=True)[1]] if len(times) > 1 else ():
        own = np.flatnonzero(problem.machine == problem.machine[bridge])
        rows, columns = np.unique(problem.row[own])[:, None], np.unique(problem.column[own])
        row, column, work = problem.row[bridge], problem.column[bridge], problem.work[bridge]
        by_way = times[rows + column] + work + times[row + columns]
        times[rows + columns] = np.minimum(times[rows + columns], by_way)
        by_way = opening[bridge] + work + times[row + problem.column[own]]
        opening[own] = np.minimum(opening[own], by_way)
    if (times == problem.changeovers).all() and (opening == problem.opening).all():
        return problem
    return replace(problem, changeovers=times, opening=opening)
