"""Finishing a partly executed schedule after something went wrong."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.engines.result import Progress, Result
from solver.engines.settings import Settings
from solver.engines.solve import solve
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
        """How many operations start at another time than before the events."""
        return count_moved(self.before, self.schedule)


def replan(
    schedule: Schedule,
    now: Time,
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


def push(schedule: Schedule, now: Time, events: Iterable[Event]) -> Schedule:
    """The shop after the events, with no operation earlier than it was or in another order."""
    instance = Situation(schedule, now).after(events)
    old = old_starts(schedule, instance)
    # Sorting is stable, so the operations of a new job stay in sequence.
    order = np.argsort(np.where(old < 0, np.iinfo(np.int64).max, old), kind="stable")
    return Timetable(instance, not_before=old).schedule(order)


def old_starts(before: Schedule, instance: Instance) -> Integers:
    """Where each operation of a re-planned shop started before, in its ticks; -1 if it is new."""
    old, arrays = before.instance, instance.arrays
    first_of = {job.name: first for job, first in zip(old.jobs, old.arrays.first, strict=False)}
    first = np.array([first_of.get(job.name, -1) for job in instance.jobs])[arrays.job]
    index = first + np.arange(instance.operation_count) - arrays.first[arrays.job]
    ticks = before.start_ticks[np.clip(index, 0, len(before) - 1)]
    return np.where(first < 0, -1, -(-ticks * arrays.scale // old.arrays.scale))


def count_moved(before: Schedule, after: Schedule) -> int:
    old = old_starts(before, after.instance)
    return int(((old >= 0) & (old != after.start_ticks)).sum())
