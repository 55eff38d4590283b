"""Finishing a partly executed schedule after something went wrong."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np

from solver.engines.result import Progress, Result
from solver.engines.settings import Settings
from solver.engines.solve import solve
from solver.model.checker import options_on
from solver.model.instance import Instance
from solver.model.schedule import Schedule
from solver.model.times import Integers, Time
from solver.model.timetable import Timetable
from solver.planning.events import Event, Situation


@dataclass(frozen=True, kw_only=True)
class Replan:
    before: Schedule
    pushed: Schedule  # the old order, delayed as far as the events force it, new jobs last
    result: Result

    @property
    def schedule(self) -> Schedule:
        return self.result.schedule

    @property
    def moved(self) -> int:
        """How many operations have another start or machine than before the events."""
        return count_moved(self.before, self.schedule)


def replan(
    schedule: Schedule,
    now: Time | datetime,
    events: Iterable[Event] = (),
    settings: Settings | None = None,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Replan:
    """Keep the past, and search on from the pushed schedule. The rest is as for `solve`."""
    pushed = push(schedule, now, events)
    result = solve(
        pushed.instance, settings, initial=pushed, stop=stop, on_progress=on_progress, **options
    )
    return Replan(before=schedule, pushed=pushed, result=result)


def push(schedule: Schedule, now: Time | datetime, events: Iterable[Event]) -> Schedule:
    """The shop after the events, with no operation earlier than it was or in another order."""
    instance = Situation(schedule, now).after(events)
    old = old_starts(schedule, instance)
    # Sorting is stable, so the operations of a new job stay in sequence.
    order = np.argsort(np.where(old < 0, np.iinfo(np.int64).max, old), kind="stable")
    arrays = instance.arrays
    # Each stays on its machine, and a new one goes where it takes least work.
    quickest = np.lexsort((arrays.option_work, arrays.option_operation))[arrays.option_first[:-1]]
    was_on = schedule.machine[old_numbers(schedule, instance)]
    machine = np.where(old < 0, arrays.option_machine[quickest], was_on)
    return Timetable(instance, not_before=old).schedule(options_on(instance, machine)[order])


def old_numbers(before: Schedule, instance: Instance) -> Integers:
    """The number that each operation of a re-planned shop had before; -1 if it is new."""
    old, arrays = before.instance, instance.arrays
    first_of = {job.name: first for job, first in zip(old.jobs, old.arrays.first, strict=False)}
    first = np.array([first_of.get(job.name, -1) for job in instance.jobs])[arrays.job]
    number = first + np.arange(instance.operation_count) - arrays.first[arrays.job]
    return np.where((first < 0) | (number >= len(before)), -1, number)


def old_starts(before: Schedule, instance: Instance) -> Integers:
    """Where each operation of a re-planned shop started before, in its ticks; -1 if it is new."""
    number = old_numbers(before, instance)
    ticks = before.start_ticks[number] * instance.arrays.scale
    return np.where(number < 0, -1, -(-ticks // before.instance.arrays.scale))


def count_moved(before: Schedule, after: Schedule) -> int:
    old = old_starts(before, after.instance)
    was_on = before.machine[old_numbers(before, after.instance)]
    return int(((old >= 0) & ((old != after.start_ticks) | (was_on != after.machine))).sum())
