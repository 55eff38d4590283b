"""An instance as the kernels see it."""

import numpy as np

from solver.kernels.problem import Problem
from solver.model.instance import Instance
from solver.model.times import Integers


def problem_of(instance: Instance, operations: Integers, not_before: Integers | int = 0) -> Problem:
    """These operations, renumbered from 0. One of zero length gets a machine of its job's own."""
    arrays = instance.arrays
    job, duration = arrays.job[operations], arrays.duration[operations]
    return Problem.of(
        job=job,
        machine=np.where(duration > 0, arrays.machine[operations], len(instance.machines) + job),
        duration=duration,
        earliest=np.maximum(arrays.earliest, not_before)[operations],
    )
