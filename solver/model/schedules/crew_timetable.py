"""Between the schedules of a shop with a crew, and the genes that the floor runs."""

from weakref import WeakKeyDictionary

import numpy as np

from solver.kernels.crew.floor import Floor
from solver.kernels.crew.genes import Habits, firm_genes, punctual, without_leaders
from solver.kernels.ints import Ints
from solver.kernels.problem import Problem
from solver.model.instance import Instance
from solver.model.schedules.problems import open_options, problem_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER, Stints
from solver.model.times import Integers

# In looking for a plan's leaders, over all runs of the floor. It comes to about a second.
MOST_STEPS_RUN = 400_000
_habits: WeakKeyDictionary[Schedule, Habits] = WeakKeyDictionary()


class CrewTimetable:
    """Runs the floor for a problem that was made of these options. It isn't thread-safe."""

    def __init__(self, instance: Instance, options: Integers, problem: Problem) -> None:
        self._instance, self._options, self._problem = instance, options, problem
        self._operations = np.unique(instance.arrays.option_operation[options])
        self._floor = Floor(problem)

    def genes(self, sequence: Ints, habits: Habits | None) -> Ints:
        """Return genes that keep a mended sequence's queues, and the habits of the shop's steps."""
        numbers = np.full(self._instance.operation_count, -1, np.int64)
        numbers[self._operations] = np.arange(len(self._operations), dtype=np.int64)
        own = habits and renumbered(habits, numbers, len(self._operations))
        genes = firm_genes(sequence, self._problem.operation, own)
        # In other queues, a step may have come to wait for one that waits for it.
        if own and (own.leader >= 0).any() and not self._floor.work_through(genes):
            return without_leaders(genes, len(sequence))
        return genes

    def genes_of(self, schedule: Schedule, sequence: Ints) -> Ints:
        """Return genes for a schedule of the shop, given its sequence of the problem's options."""
        genes = self.genes(sequence, habits_of(schedule))
        self._floor.work_through(genes)
        if np.array_equal(self._floor.start, schedule.start_ticks[self._operations]):
            return genes
        return punctual(genes, calls_of(schedule)[self._operations])

    def stints(self, genes: Ints) -> Stints:
        rows = self._floor.stints(genes)
        assert rows is not None
        stints = Stints(*rows.T)
        return stints._replace(operation=self._operations[stints.operation]).sorted()

    def schedule(self, genes: Ints) -> Schedule:
        arrays, stints = self._instance.arrays, self.stints(genes)
        start, option = arrays.earliest.copy(), arrays.option_first[:-1].copy()
        start[self._operations] = self._floor.start
        option[self._operations] = self._options[np.asarray(self._floor.option)]
        return Schedule(self._instance, start, arrays.option_machine[option], stints)


def renumbered(habits: Habits, numbers: Integers, count: int) -> Habits:
    """Give each operation's habits to the one with its new number, or drop them if that is -1."""
    kept = numbers >= 0
    start, leader = np.full((2, count), -1, np.int64)
    is_early = np.zeros(count, np.int64)
    start[numbers[kept]], is_early[numbers[kept]] = habits.start[kept], habits.is_early[kept]
    leader[numbers[kept]] = np.append(numbers, -1)[habits.leader[kept]]
    owner = numbers[habits.operation]
    at = np.flatnonzero(owner >= 0)
    at = at[np.argsort(owner[at], kind="stable")]
    columns = owner, habits.kind, habits.person, habits.time
    return Habits(start, is_early, leader, *(each[at] for each in columns))


def habits_of(schedule: Schedule) -> Habits | None:
    """Return what the floor must be told, beside the queues, to work a schedule again as it is."""
    if schedule.crew_stints is None:
        return None
    if schedule not in _habits:
        _habits[schedule] = _with_leaders(schedule, _plain_habits(schedule, schedule.crew_stints))
    return _habits[schedule]


def calls_of(schedule: Schedule) -> Integers:
    """Return when each operation's job is first needed: at its start, or for its changeover."""
    calls, stints = schedule.start_ticks.copy(), schedule.stint_ticks
    np.minimum.at(calls, stints.operation, stints.start)
    return np.where(_plain_habits(schedule, stints).is_early, schedule.start_ticks, calls)


def _plain_habits(schedule: Schedule, stints: Stints) -> Habits:
    arrival = np.maximum(schedule.arrival_ticks, schedule.instance.arrays.earliest)
    is_early = np.zeros(len(schedule), np.int64)
    ahead_of_time = (stints.kind == CHANGEOVER) & (stints.start < arrival[stints.operation])
    is_early[stints.operation[ahead_of_time]] = 1
    nobody = np.full(len(schedule), -1, np.int64)
    return Habits(schedule.start_ticks, is_early, nobody, *stints[:4])


def _with_leaders(schedule: Schedule, habits: Habits) -> Habits:
    """Find the steps that were held back for another, by running the floor until it agrees.

    Each run finds one. In a plan of thousands of steps, the late ones may so be left without their
    leaders, and then start as soon as they can.
    """
    shop, planned = schedule.instance, schedule.stint_ticks
    if not len(options := open_options(shop)):
        return habits
    timetable = CrewTimetable(shop, options, problem_of(shop, options))
    by_start = schedule.sequence[~shop.arrays.timed[schedule.sequence]]
    sequence = np.searchsorted(options, schedule.option[by_start]).astype(np.int32)
    wanted = _first_stints(planned, len(schedule))
    for _ in range(MOST_STEPS_RUN // len(schedule)):
        given = _first_stints(timetable.stints(timetable.genes(sequence, habits)), len(schedule))
        early = np.argwhere((given < wanted) & (habits.leader < 0)[:, None])
        if not len(early):
            return habits
        operation, kind = early[given[*early.T].argmin()]
        if given[operation, kind] > np.minimum(given, wanted)[given != wanted].min():
            return habits  # something else went otherwise before, which no leader mends
        # Of steps that start together, one that is held itself can't lead.
        starts, moment = schedule.start_ticks[by_start], wanted[operation, kind]
        is_prompt = (given[by_start, 1] >= moment) & (habits.leader[by_start] != operation)
        may_lead = (starts < moment) | ((starts == moment) & is_prompt)
        if not len(leaders := by_start[may_lead & (by_start != operation)]):
            return habits
        habits.leader[operation] = leaders[-1]
    return habits


def _first_stints(stints: Stints, operations: int) -> Integers:
    """Return when each operation's changeover and its work begin, or 0 where it has none."""
    first = np.zeros((operations, 2), np.int64)
    back = stints.where(slice(None, None, -1))  # of several entries, the last is kept
    first[back.operation, np.minimum(back.kind, 1)] = back.start
    return first
