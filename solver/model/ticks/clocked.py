"""The arrays that a shop's others are built on: its numbers, its work and its clocks."""

import numpy as np
from numpy.typing import NDArray

from solver.model.ticks.calendars import Calendar
from solver.model.ticks.crew import CrewArrays
from solver.model.times import Integers


class Clocked:
    """`Arrays` fills these in, and says what each holds."""

    first: Integers
    job: Integers
    fixed: NDArray[np.bool_]
    under_way: NDArray[np.bool_]
    outside: NDArray[np.bool_]
    wait: Integers
    working_wait: Integers
    supplied: Integers
    option_first: Integers
    option_operation: Integers
    option_machine: Integers
    option_work: Integers
    option_setup: Integers
    option_holds: NDArray[np.bool_]
    crew: CrewArrays | None
    calendars: list[Calendar]
    calendar_number: Integers
    wait_calendar: Calendar | None
    scale: int
    limit: int

    def calendar_of(self, resource: int) -> Calendar | None:
        """Return a machine's or a person's calendar, or None if it is always open."""
        number = int(self.calendar_number[resource])
        return self.calendars[number] if number >= 0 else None

    def by_calendar(self, machine: Integers) -> list[tuple[Calendar, Integers]]:
        """Pair each calendar with the places in `machine` of the machines that follow it."""
        if not self.calendars:
            return []
        numbers = self.calendar_number[machine]
        by_number = np.argsort(numbers, kind="stable")
        firsts = np.searchsorted(numbers[by_number], range(len(self.calendars)))
        groups = np.split(by_number, firsts)
        return [(each, at) for each, at in zip(self.calendars, groups[1:], strict=True) if len(at)]

    def worked(self, machine: Integers, moment: Integers) -> Integers:
        """Return how long each machine has been open by the moment beside it."""
        worked = np.array(moment, np.int64)
        for calendar, at in self.by_calendar(machine):
            worked[at] = calendar.worked(moment[at])
        return worked

    def opening(self, machine: Integers, worked: Integers) -> Integers:
        """Return the open moment by which each machine has been open this long.

        This is the inverse of `worked`.
        """
        moment = np.array(worked, np.int64)
        for calendar, at in self.by_calendar(machine):
            moment[at] = calendar.opening(worked[at])
        return moment

    def end_of(self, machine: Integers, start: Integers, work: Integers) -> Integers:
        """Return when each piece of work ends, given that it pauses while its machine is closed."""
        end = start + work
        for calendar, at in self.by_calendar(machine):
            end[at] = calendar.end_of(start[at], work[at])
        return end

    def after_wait(self, operations: Integers | slice, end: Integers) -> Integers:
        """Return when the waits after these operations are over, given the operations' ends."""
        ready: Integers = end + self.wait[operations]
        if self.wait_calendar is None:
            return ready
        return self.wait_calendar.end_of(ready, self.working_wait[operations])

    def is_out_of_hours(
        self, machine: Integers, end: Integers, work: Integers
    ) -> NDArray[np.bool_]:
        """Tell for each piece of work whether it ends after its machine has closed for good."""
        runs_out = np.array([*(each.runs_out for each in self.calendars), False], bool)
        is_out: NDArray[np.bool_] = runs_out[self.calendar_number[machine]] & (end > self.limit)
        return is_out & (work > 0)
