"""What it costs to move each step of a plan that people already work to.

The price of a move falls with the working days until the step starts, and is counted in mean
operations of mean weight. New steps are free. If no step is new, a change must also gain 5 % of the
tardiness, or 1 % of the makespan.

With a margin, a tight order looks late already, and could be given up for a small gain. So the
orders that the followed plan has on time are also timed as stated, and that lateness counts
tenfold.
"""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.problem import Followed, Problem
from solver.ledger.carrying import carry_over, has_moved, old_machines, old_people, old_starts
from solver.model.errors import OutOfHours
from solver.model.instance import Instance
from solver.model.schedules.job_costs import JobCosts
from solver.model.schedules.schedule import Schedule
from solver.model.times import SECONDS_IN, Integers

# A move's price, in mean operations of mean weight, by the working days until the step starts.
DAYS, PRICES = (0, 0.9, 1.2, 2, 3), (0.4, 0.3, 0.1, 0.05, 0.02)
MAKESPAN_SHARE = 0.2  # of those prices, as one makespan has less to gain than many due dates
LEAST_GAIN = 0.05  # of the tardiness; for less, a plan with no new step stays as it is
OPERATIONS_A_DAY = 5  # where there are no dates


def followed(earlier: Schedule, carried: Schedule, options: Integers, problem: Problem) -> Followed:
    """Work out the earlier plan's queues, and the price of moving each of their steps.

    `carried` has those queues in today's shop, and `options` are the options of `problem`.
    """
    shop, arrays = carried.instance, carried.instance.arrays
    operation, machine = arrays.option_operation[options], arrays.option_machine[options]
    start = old_starts(earlier, shop)[operation]
    is_old = (old_machines(earlier, shop)[operation] == machine) & (problem.work > 0)
    old = np.flatnonzero(is_old & (problem.place == 0))
    turn = np.argsort(carried.sequence)[operation[old]]  # decides within a load
    old = old[np.lexsort((turn, start[old], problem.machine[old]))]
    soonest = carried.start_ticks[operation[old]]
    if shop.start and earlier.instance.start:  # a delay doesn't take a step off today's list
        soonest = np.minimum(soonest, start[old].clip(0).astype(np.int64))
    work = max(float(problem.shortest.mean()), 1) if problem.size else 1
    counts_jobs = problem.objective.counts_jobs
    unit = work * (problem.weight[problem.weight > 0].mean() if counts_jobs else MAKESPAN_SHARE)
    price = np.zeros(problem.size, np.int64)
    days = _days_until(shop, machine[old], soonest, work)
    price[problem.operation[old]] = np.ceil(unit * np.interp(days, DAYS, PRICES))
    person = old_people(earlier, shop)[np.unique(operation)].astype(np.int32)
    if not price[np.unique(problem.operation[(problem.work > 0) & (problem.place == 0)])].all():
        return Followed(old.astype(np.int32), price, 0, person)  # new lists are needed in any case
    late = JobCosts(shop, problem.objective).of(carried.completion_ticks) * (problem.fine or 1)
    late, span = max(late, 0), carried.completion_ticks.max()
    fee = LEAST_GAIN * (late if counts_jobs else MAKESPAN_SHARE * span)
    return Followed(old.astype(np.int32), price, round(fee), person)


def still_holds(earlier: Schedule, shop: Instance) -> bool:
    """Tell whether no step is new, and the old queues still give each step its old start."""
    try:
        carried = carry_over(earlier, shop)
    except OutOfHours:
        return False
    return not (np.isnan(old_starts(earlier, shop)) | has_moved(earlier, carried)).any()


def _days_until(
    shop: Instance, machine: Integers, moment: Integers, work: float
) -> NDArray[np.float64]:
    """Count each machine's working days until a moment, so that Monday is next on Friday night."""
    arrays, now = shop.arrays, np.full(len(moment), round(shop.now * shop.arrays.scale), np.int64)
    day = np.full(len(moment), OPERATIONS_A_DAY * work, float)
    if shop.start and shop.unit:
        day[:] = arrays.scale * SECONDS_IN["days"] / SECONDS_IN[shop.unit]
        for calendar, at in arrays.by_calendar(machine):
            day[at] = day[at].clip(max=calendar.weekly / 5) if not calendar.runs_out else day[at]
    days: NDArray[np.float64] = (arrays.worked(machine, moment) - arrays.worked(machine, now)) / day
    return days
