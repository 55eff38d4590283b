"""Between the model's schedules and figures, and the kernels' sequences and costs.

A machine whose hours run out is timed as if it opened again after 10 years, so the search leaves it
by itself.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.engines.costs import ANY_MAKESPAN, MAKESPAN_BITS, appraiser_for, cost
from solver.engines.following import followed
from solver.kernels.ints import Ints, zeros
from solver.kernels.objective import Objective
from solver.kernels.plain.problem import PlainProblem
from solver.kernels.problem import Problem
from solver.kernels.timing import Timing
from solver.ledger.carrying import carry_over
from solver.model.errors import OutOfHours
from solver.model.instance import Instance
from solver.model.schedules.bounds import Bounds
from solver.model.schedules.job_costs import JobCosts
from solver.model.schedules.problems import open_options, problem_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.times import NEVER, Integers, Time

PROMISE_WEIGHT = 10  # of a unit of stated lateness, beside one with the margin
FINE = 6  # for a late job, in mean operations: as much as temperatures and prices expect


class Encoding:
    """The operations that are yet to start, as a `Problem`. For one thread at a time."""

    def __init__(
        self,
        instance: Instance,
        objective: Objective = Objective.MAKESPAN,
        follow: Schedule | None = None,
    ) -> None:
        arrays, bounds = instance.arrays, Bounds(instance)
        self.instance = instance
        self.objective, self._costs = objective, JobCosts(instance, objective)
        self.makespan_bound, self._least_cost = bounds.makespan(), bounds.cost(objective)
        self.tardiness_bound = bounds.value(Objective.TARDINESS)
        weighs = objective.counts_jobs and (instance.has_due_dates or not objective.needs_due_dates)
        is_plain = instance.has_plain_timing and not weighs and follow is None
        self._options = open_options(instance)
        if is_plain:
            self._options = self._options[arrays.option_work[self._options] > 0]
        if runs_out := arrays.may_run_out:
            self._options = self._options[~arrays.option_is_void[self._options]]
        is_open = np.zeros(len(instance.jobs), bool)
        is_open[arrays.job[arrays.option_operation[self._options]]] = True
        self._is_open = is_open
        # The kernels' figure, over the fine if there is one, is how far the cost lies above this.
        closed = np.where(is_open, -NEVER, bounds.completions)
        self._base = self._costs.of(closed)
        due, weight = self._costs.due, self._costs.weight
        if instance.has_lots and not objective.takes_largest:
            # A lot that is no part of the search may have made its order late already.
            closed = self._costs.whole(closed)[arrays.lots.lead]
            weight = weight * ((closed <= due) | (objective is not Objective.LATE_JOBS))
            due = np.maximum(due, closed)
        if objective.takes_largest:
            self._base, due = self._least_cost, np.where(weight, due + self._least_cost, due)
        has_fine = objective is Objective.LATE_JOBS
        self._fine = max(round(FINE * float(arrays.duration.mean())), 1) if has_fine else 1
        if runs_out:  # or a job that is never late could be left until its machine has closed
            due, weight = np.where(weight, due, arrays.limit // 2), np.maximum(weight, 1)
        weights = weight[is_open].astype(np.float64) * weighs
        self.problem = replace(
            problem_of(instance, self._options),
            due=due[is_open],
            weight=weights,
            # If no job that is left has a cost, the search goes by the makespan alone.
            objective=objective if weights.any() else Objective.MAKESPAN,
            fine=self._fine * has_fine,
            floor=0 if is_plain else int(bounds.completions[~is_open].max(initial=0)),
        )
        self.carried: Ints | None = None  # the followed plan's queues
        if follow is not None:
            # A plan that needs a machine after its hours have run out can't be followed.
            with suppress(OutOfHours):
                carried = carry_over(follow, instance)
                self.carried = self.sequence_of(carried)
                queues = followed(follow, carried, self._options, self.problem)
                self.problem = replace(self.problem, followed=queues)
        self.plain = PlainProblem.from_whole(self.problem) if is_plain else None
        self._timetable = Timetable(instance)
        self.appraiser = appraiser_for(self.problem, zeros(1))

    @property
    def as_asked(self) -> Problem:
        """The problem with the shop's own due dates and weights, whatever the objective."""
        arrays, jobs = self.instance.arrays, self._is_open
        return replace(self.problem, due=arrays.due[jobs], weight=arrays.weight[jobs].astype(float))

    def keep_promises(self, stated: "Encoding", sequence: Ints) -> None:
        """Weigh heavily the stated lateness of the jobs that this sequence has on time.

        With a margin, a tight order looks late already, and could be given up for a small gain.
        """
        problem = stated.problem
        if not np.array_equal(self._options, stated._options):
            return
        is_on_time = stated.appraiser.completions(sequence) <= problem.due
        weight = PROMISE_WEIGHT * self.instance.arrays.scale / stated.instance.arrays.scale
        promised = replace(problem, weight=problem.weight * is_on_time * weight)
        self.problem = replace(self.problem, promised=promised)
        self.appraiser = appraiser_for(self.problem, zeros(1))

    def goal(self, target: Time | None, any_makespan: bool = False) -> int:
        """Return the cost at which the search can stop.

        With `any_makespan`, the makespan doesn't break ties.
        """
        if not self.objective.counts_jobs:
            wanted = -1 if target is None else min(target, NEVER) * self.instance.arrays.scale
            return min(max(self.makespan_bound, math.floor(wanted + 1e-6)), ANY_MAKESPAN)
        is_settled = any_makespan or not self.objective.spares_the_punctual
        is_settled &= self.problem.objective.counts_jobs
        goal = cost(
            (self._least_cost - self._base) * self._fine,
            ANY_MAKESPAN if is_settled else self.makespan_bound,
        )
        if target is None:
            return goal
        wanted = math.floor(min(target, NEVER) * self._costs.scale + 1e-6)
        return max(goal, cost((wanted - self._base) * self._fine, ANY_MAKESPAN))

    @property
    def cost_bound(self) -> Time:
        """The bound of an objective that counts jobs, in the user's unit."""
        return self._costs.value(self._least_cost)

    def value_of(self, cost: int) -> Time:
        """Convert a cost to the objective's value, in the user's unit."""
        if self.objective.counts_jobs:
            return self._costs.value((cost >> MAKESPAN_BITS) // self._fine + self._base)
        return self.instance.time(max(cost, self.makespan_bound))

    def mean_of(self, cost: float) -> float:
        if self.objective.counts_jobs:
            return (cost / (ANY_MAKESPAN + 1) / self._fine + self._base) / self._costs.scale
        return max(cost, self.makespan_bound) / self.instance.arrays.scale

    def sequence_of(self, schedule: Schedule) -> Ints:
        sequence = self.numbered(schedule.option[schedule.sequence])
        if self.problem.loads and not self.problem.crew and len(sequence) == self.problem.size:
            # With a margin or without, another step of a load may be the last to arrive.
            starts = schedule.start_ticks[~self.instance.arrays.timed]
            Timing(self.problem).keep_loads(sequence, starts)
        return sequence

    def sequence_from(self, other: "Encoding", sequence: Ints) -> Ints:
        """Renumber a sequence from another encoding of this shop, such as one with a margin."""
        if other is self or not self.problem.loads:
            return self.numbered(other._options[sequence])
        return self.sequence_of(other.schedule_of(sequence))

    def without_gaps(self, sequence: Ints) -> Ints:
        """Move each operation into any earlier gap on its machine where it delays no other."""
        return self.appraiser.tightened(sequence).sequence

    def numbered(self, options: Integers | Ints) -> Ints:
        """Give the shop's options the problem's numbers, and drop those that it lacks."""
        own = options[np.isin(options, self._options)]
        return np.searchsorted(self._options, own).astype(np.int32)

    def schedule_of(self, sequence: Ints) -> Schedule:
        """The schedule in which everything starts as early as its place in its queue allows."""
        return self._timetable.schedule(self._options[sequence])
