"""A shop in which all work takes longer, and the orders that would then be late."""

from dataclasses import replace
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import retimed
from solver.model.shop.jobs import Job
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.progress import StepProgress
from solver.model.ticks.arrays import Arrays
from solver.model.times import rounded

TIGHT_PERCENT = 10
# Several views ask about one schedule, and stretching its shop takes a while.
_tight: WeakKeyDictionary[Schedule, NDArray[np.bool_]] = WeakKeyDictionary()
# Every move by hand asks again. A shop's arrays stand for it, as they are hashed by identity.
_last_stretched: WeakKeyDictionary[Arrays, tuple[float, Instance]] = WeakKeyDictionary()
# A correction of progress leaves most jobs the same objects. Each is held, so its id stays its own.
_last_jobs: dict[tuple[object, ...], tuple[Job, Job]] = {}
Told = TypeVar("Told", Job, StepProgress)


def stretched(shop: Instance, percent: float) -> Instance:
    """Return the shop with the work that is left made longer, but not waits or changeovers."""
    known = _last_stretched.get(shop.arrays)
    if known is None or known[0] != percent:
        known = percent, _stretch(shop, 1 + percent / 100)
        _last_stretched.clear()
        _last_stretched[shop.arrays] = known
    return known[1]


def _stretch(shop: Instance, factor: float) -> Instance:
    # An oven's cycle doesn't overrun, and a longer run might fit into no shift.
    exact = {each.name for each in shop.machines if each.holds or each.unbroken}

    def longer(option: Alternative) -> Alternative:
        if option.machine in exact:
            return option
        times = {
            name: getattr(option, name) * factor for name in ("setup", "per_piece", "lot_setup")
        }
        return replace(option, duration=rounded(option.duration * factor), **times)

    def step(operation: Operation) -> Operation:
        if operation.unbroken:
            return operation
        return operation.with_options(map(longer, operation.options))

    def further(own: Told, operation: Operation) -> Told:
        more = 1 if operation.unbroken or own.on_machine in exact else factor
        left = None if own.time_left is None else rounded(own.time_left * more)
        return replace(own, time_left=left, setup_left=rounded(own.setup_left * more))

    def job(old: Job) -> Job:
        if known := _last_jobs.get((id(old), factor, *exact)):
            return known[1]
        past, left = old.operations[: len(old.started)], old.operations[len(old.started) :]
        later = [*map(further, old.overlapping, left[1:])]
        new = further(old, left[0]) if old.has_progress else old
        return replace(new, operations=[*past, *map(step, left)], overlapping=later)

    jobs = {(id(old), factor, *exact): (old, job(old)) for old in shop.jobs}
    _last_jobs.clear()
    _last_jobs.update(jobs)
    return replace(shop, jobs=[new for _, new in jobs.values()], parts=())


def with_more_work(schedule: Schedule, percent: float) -> Schedule:
    """Time a schedule's queues again, with the work that is left made longer."""
    return retimed(schedule, stretched(schedule.instance, percent))


def tight_jobs(schedule: Schedule) -> NDArray[np.bool_]:
    """Tell for each job whether it is on time, but would be late if work took a tenth longer."""
    if schedule not in _tight:
        _tight[schedule] = _find_tight(schedule)
    return _tight[schedule]


def _find_tight(schedule: Schedule) -> NDArray[np.bool_]:
    is_on_time: NDArray[np.bool_] = schedule.tardiness_ticks == 0
    try:
        return is_on_time & (with_more_work(schedule, TIGHT_PERCENT).tardiness_ticks > 0)
    except InputError:  # a machine's hours would run out, so no date is safe
        return is_on_time & [job.due is not None for job in schedule.instance.jobs]
