"""What the jobs' completions cost by each objective, in whole numbers and in the user's unit."""

from operator import mul

import numpy as np

from solver.kernels.objective import Objective
from solver.model.instance import Instance
from solver.model.times import NEVER, Integers, Time, from_ticks


class JobCosts:
    """Each job's `due` time and whole `weight`, as an objective sees them.

    A job that the objective leaves out has the weight 0. The makespan leaves all out.
    """

    def __init__(self, shop: Instance, objective: Objective) -> None:
        arrays, self._objective = shop.arrays, objective
        self.due: Integers = arrays.due
        self._lead = arrays.lots.lead
        self.weight: Integers = arrays.weight * (arrays.due < NEVER) * objective.counts_jobs
        self.scale = arrays.scale * arrays.weight_scale  # of a cost, to one of the user's unit
        if objective is Objective.COMPLETION:
            self.due, self.weight = np.zeros_like(arrays.due), arrays.weight * ~shop.is_component
        elif objective is Objective.MAX_LATENESS:
            self.weight, self.scale = (arrays.due < NEVER).astype(np.int64), arrays.scale
        elif objective is Objective.LATE_JOBS:
            self.scale = arrays.weight_scale

    def whole(self, completion: Integers) -> Integers:
        """Give the first lot of each delivery the completion of the last, and the others none."""
        last = np.full(len(completion), -NEVER, np.int64)
        np.maximum.at(last, self._lead, completion)
        return last

    def of(self, completion: Integers) -> int:
        """Return the cost of some completions, which is 0 if no job counts."""
        lateness, weight = (
            (self.whole(completion) - self.due)[self.weight > 0],
            self.weight[self.weight > 0],
        )
        if self._objective.takes_largest:
            return int(lateness.max()) if len(lateness) else 0
        late = lateness > 0
        if self._objective is Objective.LATE_JOBS:
            return int(weight[late].sum())
        # Python's integers can't overflow.
        return sum(map(mul, weight[late].tolist(), lateness[late].tolist()))

    def value(self, cost: int) -> Time:
        return from_ticks(cost, self.scale)
