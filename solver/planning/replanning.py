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
from solver.ledger.carrying import carry_over, count_moved, counterparts, kept_options, old_starts
from solver.ledger.instances import ledger_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.times import Time, checked_time
from solver.planning.progress.events import Event, after_events
from solver.planning.progress.filling import NOISE, as_planned
from solver.planning.progress.started import with_its_past


@dataclass(frozen=True, kw_only=True)
class Replan:
    """The outcome of `replan`: the old schedule, the same one delayed, and the new result."""

    before: Schedule
    pushed: Schedule  # the old queues, delayed as far as the events force them, new jobs last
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
    """Plan again from `now`, after some events, keeping what the schedule has done by then.

    The search starts from the old queues, delayed as far as the events force them. The other
    arguments are as for `solve`.

    A shop with people, tools or any rule of lots can't hold its past, so its result is a plan of
    the work that is left. If that shop has dates, the new plan's times count from `now`.
    """
    pushed = push(schedule, now, events)
    result = solve(
        pushed.instance, settings, initial=pushed, stop=stop, on_progress=on_progress, **options
    )
    return Replan(before=schedule, pushed=pushed, result=result)


def push(schedule: Schedule, now: Time | datetime, events: Iterable[Event]) -> Schedule:
    """Delay a schedule as far as the events force it, keeping its queues.

    No operation starts earlier than it did, and new jobs come last. With people or tools, it is a
    plan of the work that is left, in which a step may start earlier as someone has become free.
    """
    checked_time(schedule.instance.time_of(now), "The time now")
    planned = as_planned(ledger_of(schedule.instance), schedule, now)
    ledger = after_events(planned, events)
    if (
        ledger.asked.people
        or ledger.asked.arrays.crew
        or ledger.asked.moves_lots
        or schedule.instance.moves_lots
    ):
        return carry_over(schedule, ledger.work_left)
    instance = with_its_past(ledger, planned, schedule)
    number = counterparts(schedule.instance, instance)
    old = np.ceil(np.nan_to_num(old_starts(schedule, instance) - NOISE, nan=-1)).astype(np.int64)
    # Sorting is stable, so the operations of a new job stay in sequence.
    by_old_start = np.argsort(np.where(number < 0, np.iinfo(np.int64).max, old), kind="stable")
    sequence = kept_options(instance, schedule)[by_old_start]
    return Timetable(instance, not_before=old).schedule(sequence)
