"""What could be done for a late order at once, with its true effect."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import islice
from typing import NamedTuple

import numpy as np

from solver.ledger.carrying import carry_over
from solver.ledger.ledger import Ledger
from solver.model.errors import InputError
from solver.model.schedules.hours import closed_times
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import retimed
from solver.planning.by_hand.overtime import with_overtime
from solver.planning.reasons.accounts import TimeAccount
from solver.planning.reasons.comparing import compare

HOUR = timedelta(hours=1)
OVERTIME = 4 * HOUR
MOST_OPERATIONS_TIMED = 12_000  # over all tries, so that the answer comes in a moment
MOST_TRIES = 16
DAY_HOURS = range(7, 19)


class Remedy(NamedTuple):
    """Overtime on one machine, and the ledger and plan that it gives with the queues kept."""

    machine: str
    since: datetime
    until: datetime
    ledger: Ledger
    schedule: Schedule


def overtime_for(ledger: Ledger, plan: Schedule, job: int) -> Remedy | None:
    """Find the few hours of overtime on one machine that bring a job forward most.

    Hours that add nothing are left off. Return None if the shop has no dates, or if none of the
    spans tried is worth it.
    """
    shop = plan.instance
    if shop.start is None:
        return None
    # It must make the order on time, or gain more than it takes.
    done, late = shop.time(plan.delivery_ticks[job]), shop.time(plan.tardiness_ticks[job])
    worthwhile = done - min(late, shop.time_of(shop.start + OVERTIME))
    best, soonest = None, worthwhile + 1e-6
    tries = min(MOST_OPERATIONS_TIMED // len(plan), MOST_TRIES)
    for number, since, until in islice(_evenings(plan, job), tries):
        if (completion := _completion_with(plan, job, number, since, until)) < soonest:
            best, soonest = (number, since, until), completion
    if best is None:
        return None
    number, since, until = best
    enough = max(soonest, done - late) if late else soonest
    while (sooner := until - HOUR) > since and (
        _completion_with(plan, job, number, since, sooner) <= enough + 1e-6
    ):
        until = sooner
    machine = shop.machines[number].name
    longer = ledger.with_asked(with_overtime(ledger.asked, [machine], since, until))
    timed = carry_over(plan, longer.work_left)
    # A plan with slack gains from being timed again, which is not the overtime's doing.
    gain = min(compare(each, timed)[job].gain or 0 for each in (plan, carry_over(plan, shop)))
    return Remedy(machine, since, until, longer, timed) if gain > 0 else None


def _completion_with(
    plan: Schedule, job: int, machine: int, since: datetime, until: datetime
) -> float:
    """Time the plan's queues with this overtime. If that can't be done, the job never ends."""
    shop = plan.instance
    machines, span = [*shop.machines], (shop.time_of(since), shop.time_of(until))
    machines[machine] = replace(machines[machine], overtime=[*machines[machine].overtime, span])
    try:
        tried = retimed(plan, replace(shop, machines=machines))
    except InputError:
        return math.inf
    return tried.instance.time(tried.delivery_ticks[job])


def _evenings(plan: Schedule, job: int) -> Iterator[tuple[int, datetime, datetime]]:
    """Yield closed spans of the job's machines to try as overtime, the latest first.

    Where a component holds the job up, its steps count in place of those that wait for it. The
    hours begin as the machine closes, or else when the step arrives, though not at night. A holiday
    or a service is no time for overtime.
    """
    shop, arrays = plan.instance, plan.instance.arrays
    found: dict[tuple[int, datetime, datetime], tuple[int, int]] = {}
    chain = TimeAccount(plan, plan.last_lot(job)).chain
    own = np.concatenate(
        [
            np.arange(each.first_decisive, arrays.first[each.job + 1], dtype=np.int64)[::-1]
            for each in chain
        ]
    )
    for at, operation in enumerate(own[plan.holds_machine[own]].tolist()):
        number, ready = int(plan.machine[operation]), int(arrays.earliest[operation])
        ready = max(ready, int(plan.arrival_ticks[operation]))
        machine, end = shop.machines[number], int(plan.end_ticks[operation])
        shut = [*machine.closed, *machine.downtimes]
        for back, span in enumerate(closed_times(shop, end, number)[::-1][:MOST_TRIES].tolist()):
            since, opens = (shop.exact_moment(shop.time(each)) for each in span)
            if (
                span[0] < ready < span[1]
                and (arrival := shop.moment(shop.time(ready))) > since + OVERTIME / 2
            ):
                since = _next_daytime_hour(arrival)
            until = min(since + OVERTIME, opens)
            first, last = shop.time_of(since), shop.time_of(until)
            if shop.now < first < last and not any(a < last and b > first for a, b in shut):
                found.setdefault((number, since, until), (back, at))
    yield from sorted(found, key=found.__getitem__)


def _next_daytime_hour(moment: datetime) -> datetime:
    """Return the next whole hour at which people would come in."""
    hour = (moment + timedelta(minutes=59)).replace(minute=0, second=0, microsecond=0)
    if hour.hour in DAY_HOURS:
        return hour
    return hour.replace(hour=DAY_HOURS[0]) + timedelta(days=hour.hour > DAY_HOURS[-1])
