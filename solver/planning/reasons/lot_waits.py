"""The facts behind a step's waits for a receipt, for its load, or for a long enough stretch."""

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER
from solver.model.shop.jobs import Need
from solver.model.shop.loads import FULL
from solver.model.shop.needs import place_of
from solver.model.shop.stock import Share
from solver.model.ticks.stretches import first_long_enough
from solver.model.times import Integers


def name_receipt(part: str, reference: str) -> str:
    """Name a receipt, as in “Bar (PO-17)”."""
    return f"{part} ({reference})" if reference else part


def receipt_for(shop: Instance, operation: int) -> Share | None:
    """Return the share of a step's material that comes last, if any is yet to come."""
    job, place = shop.jobs[shop.arrays.job[operation]], shop.step(operation) - 1
    own = (e for e in job.shares if e.arrives and place_of(Need("", e.at), job) == place)
    return max(own, key=lambda each: each.arrives or 0, default=None)


def moment_after(schedule: Schedule, operation: int, work: int) -> int:
    """Return when so much of an operation's setup and run is done."""
    stints = schedule.stint_ticks
    own = stints.where((stints.operation == operation) & (stints.kind != CHANGEOVER))
    done = np.cumsum(own.end - own.start, dtype=np.int64)
    last = np.searchsorted(done, work)
    return int(own.end[last] - (done[last] - work))


def load_of(schedule: Schedule, operation: int) -> Integers:
    """Return the steps that share a load with this one, itself included."""
    if not schedule.instance.arrays.lots.kind[schedule.option[operation]]:
        return np.array([operation], np.int64)
    return np.flatnonzero(schedule.load_leader == schedule.load_leader[operation])


def there_at(schedule: Schedule, operation: int) -> int:
    """Return the moment from which only its machine and its people keep a step from starting."""
    shop = schedule.instance
    job = shop.jobs[shop.arrays.job[operation]]
    times = shop.now, job.release, job.back_on or 0, shop.pinned_until(operation)
    ticks = schedule.arrival_ticks[operation], shop.arrays.supplied[operation]
    return int(max(round(max(times) * shop.arrays.scale), *ticks))


def last_for_load(schedule: Schedule, operation: int) -> tuple[int, int]:
    """Return when the last other step of a step's load is there, and which. Without any, 0."""
    others = (each for each in load_of(schedule, operation).tolist() if each != operation)
    return max(((there_at(schedule, each), each) for each in others), default=(0, -1))


def had_no_room(schedule: Schedule, operation: int, ahead: int) -> bool:
    """Tell whether a step could have gone into the load of one ahead, but for its pieces."""
    lots, own = schedule.instance.arrays.lots, schedule.option[operation]
    return bool(
        lots.kind[own] == lots.kind[schedule.option[ahead]] > 0
        and there_at(schedule, operation) <= schedule.start_ticks[ahead]
        and lots.fill[own] + lots.fill[schedule.option[load_of(schedule, ahead)]].sum() > FULL
    )


def fits_no_sooner(schedule: Schedule, operation: int, by: int) -> bool:
    """Tell whether an unbroken run would pause if it began up to so much open time sooner."""
    arrays, machine = schedule.instance.arrays, schedule.machine[[operation]]
    run, end = int(arrays.lots.run[schedule.option[operation]]), schedule.end_ticks[[operation]]
    if not run or by <= 0:
        return False
    since = int(arrays.opening(machine, arrays.worked(machine, end) - run - by)[0])
    hours = [arrays.calendar_of(int(machine[0]))]
    return first_long_enough(hours, since, int(end[0]), run) == int(end[0]) - run


def waited_until(schedule: Schedule, operation: int) -> int:
    """Return when pieces that were passed on to a step before the plan have had their wait."""
    arrays, before = schedule.instance.arrays, schedule.job_predecessor[operation]
    if (
        before < 0
        or not 0 < schedule.work_ticks[before] <= arrays.lots.rest[schedule.option[before]]
    ):
        return 0
    now = np.array([round(schedule.instance.now * arrays.scale)], np.int64)
    [latest] = arrays.after_wait(slice(before, before + 1), now)
    return int(min(latest, arrays.option_earliest[schedule.option[operation]]))
