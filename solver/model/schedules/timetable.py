"""Turns a sequence of options into a schedule."""

import numpy as np

from solver.kernels.crew.genes import Habits
from solver.kernels.mender import Mender
from solver.kernels.timing import Timing
from solver.model.instance import Instance
from solver.model.schedules.crew_timetable import CrewTimetable, habits_of
from solver.model.schedules.problems import open_options, problem_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import NO_STINTS
from solver.model.shop.kinds import ShopKind
from solver.model.times import Integers


class Timetable:
    """Times the operations that have not started, by the kernels' rule. It isn't thread-safe."""

    def __init__(
        self, instance: Instance, not_before: Integers | None = None, load: Integers | None = None
    ) -> None:
        self._instance = instance
        self._options = open_options(instance)
        problem = problem_of(instance, self._options, not_before, load)
        self._timing, self._mender = Timing(problem), Mender(problem)
        has_crew = problem.crew and problem.size
        self._crew = CrewTimetable(instance, self._options, problem) if has_crew else None

    def schedule(
        self, sequence: Integers, habits: Habits | None = None, starts: Integers | None = None
    ) -> Schedule:
        """Return the schedule that starts everything as early as a sequence of options allows.

        The sequence is first mended so that it keeps the pins and the needs. Operations without
        work may be missing from it. With a crew, people go by the `habits` of an earlier plan, or
        else by the sequence. That plan's `starts`, with -1 for a new step, keep its loads.
        """
        arrays = self._instance.arrays
        operations, is_open = arrays.option_operation[sequence], ~arrays.timed
        option, place = arrays.option_first[:-1].copy(), np.zeros(len(arrays.job), np.int64)
        option[operations], place[operations] = sequence, np.arange(len(sequence), dtype=np.int64)
        place = in_route_order(self._instance, place)
        numbers = np.searchsorted(self._options, option[is_open]).astype(np.int32)
        numbers = numbers[np.argsort(place[is_open], kind="stable")]
        self._mender.mend(numbers)
        if self._crew:
            return self._crew.schedule(self._crew.genes(numbers, habits))
        if starts is not None:
            self._timing.keep_loads(numbers, starts[is_open])
        start, chosen = arrays.earliest.copy(), self._options[numbers]
        start[is_open] = self._timing.starts(numbers)
        option[arrays.option_operation[chosen]] = chosen
        return Schedule(self._instance, start, arrays.option_machine[option], NO_STINTS)


def in_route_order(shop: Instance, place: Integers) -> Integers:
    """Raise each operation's place to that of its job's previous one, if the shop has routes."""
    if shop.kind is ShopKind.OPEN:
        return (place + 1) * (shop.arrays.duration > 0)
    offset = shop.arrays.job * (place.max() + 1)
    raised: Integers = np.maximum.accumulate(place + offset) - offset
    return raised


def retimed(plan: Schedule, shop: Instance) -> Schedule:
    """Time a plan's queues and people's lists again, in a shop with the same steps and people."""
    return Timetable(shop).schedule(plan.option[plan.sequence], habits_of(plan), plan.start_ticks)
