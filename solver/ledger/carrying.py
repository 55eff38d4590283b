"""Keeps a schedule's queues when its shop changes, and tells what has moved."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from solver.kernels.crew.genes import Habits
from solver.kernels.objective import Objective
from solver.ledger.counting import unit_factor
from solver.ledger.matching import places_in
from solver.model.errors import OutOfHours
from solver.model.instance import Instance
from solver.model.schedules.crew_timetable import calls_of, habits_of, renumbered
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER, RUN, SETUP
from solver.model.schedules.timetable import Timetable, in_route_order
from solver.model.ticks.arrays import Arrays
from solver.model.times import SECONDS_IN, Integers

SAME_START = 1e-3  # ticks
# Each change to a shop asks several times. Its arrays stand for it, as they are hashed by identity.
_counterparts: WeakKeyDictionary[Arrays, WeakKeyDictionary[Arrays, Integers]] = WeakKeyDictionary()


def carry_over(schedule: Schedule, instance: Instance, *earlier: Schedule) -> Schedule:
    """Put a schedule's queues into a changed shop, as far as they still exist, and time them.

    An operation that the schedule lacks takes its place from the `earlier` ones. A new operation
    follows its job's previous one, and a new job comes last.
    """
    starts = np.full(instance.operation_count, np.nan, float)
    for each in (schedule, *earlier):
        starts = np.where(np.isnan(starts), old_starts(each, instance), starts)
    return _queued(schedule, instance, starts, kept_options(instance, schedule, *earlier))


def with_old_queues(plan: Schedule, earlier: Schedule, machines: Sequence[int]) -> Schedule:
    """Give some of a plan's machines the queues that they had in an earlier plan, and time it."""
    shop, before = plan.instance, old_starts(earlier, plan.instance)
    is_old = np.isin(plan.machine, machines) & ~np.isnan(before)
    option = np.where(is_old, kept_options(shop, earlier), kept_options(shop, plan))
    return _queued(plan, shop, np.where(is_old, before, plan.start_ticks), option)


def _queued(
    schedule: Schedule, instance: Instance, starts: NDArray[np.float64], option: Integers
) -> Schedule:
    """Time these options in the sequence of their starts, with the habits of a schedule."""
    arrays, is_old = instance.arrays, ~np.isnan(starts)
    place = np.where(
        is_old, np.argsort(np.lexsort((_turns_in_loads(schedule, instance), starts))), 0
    )
    place[np.bincount(arrays.job, is_old)[arrays.job] == 0] = len(place)
    sequence = option[np.argsort(in_route_order(instance, place), kind="stable")]
    habits = carried_habits(schedule, instance)
    ranks = np.where(is_old, np.unique(starts, return_inverse=True)[1], -1).astype(np.int64)
    carried = Timetable(instance).schedule(sequence, habits, ranks)
    if not habits or not schedule.crew_stints:
        return carried
    # A step that begins sooner may take a person whom a more urgent one was to have.
    counterpart = counterparts(schedule.instance, instance)
    moments = _in_ticks_of(instance, schedule.instance, calls_of(schedule))[counterpart]
    calls = np.floor(moments + SAME_START).astype(np.int64) * (counterpart >= 0) * ~arrays.fixed
    with suppress(OutOfHours):
        held = Timetable(instance, not_before=calls).schedule(sequence, habits)
        return min(carried, held, key=lambda each: each.rank(Objective.TARDINESS))
    return carried


def _turns_in_loads(before: Schedule, instance: Instance) -> Integers:
    """Return a key that sorts operations which start together as their loads were led."""
    turn = np.zeros(len(before) + 1, np.int64)
    if before.instance.arrays.lots.kind.any():
        turn[:-1] = np.argsort(before.sequence)
    return turn[counterparts(before.instance, instance)]


def carried_habits(before: Schedule, instance: Instance) -> Habits | None:
    """Return how a schedule was worked, for the steps and the people of a changed shop."""
    if instance.arrays.crew is None:
        return None
    old, habits = before.instance, habits_of(before) or _named_people(before)
    counterpart, numbers = counterparts(old, instance), np.full(len(before), -1, np.int64)
    numbers[counterpart[counterpart >= 0]] = np.flatnonzero(counterpart >= 0)
    if stints := before.crew_stints:
        # Of a step or a changeover that is under way, the stints that are over have been worked.
        is_over = (
            _in_ticks_of(instance, old, stints.end)
            <= instance.now * instance.arrays.scale + SAME_START
        )
        is_begun = np.append(instance.arrays.under_way, False)[numbers[stints.operation]]
        is_over &= is_begun | (stints.kind == CHANGEOVER)
        is_over &= stints.end < before.end_ticks[stints.operation]
        habits = Habits(*habits[:3], *(each[~is_over] for each in habits[3:]))
    habits = habits._replace(person=_people_in(instance, old)[habits.person])
    return renumbered(habits, numbers, instance.operation_count)


def old_people(before: Schedule, instance: Instance) -> Integers:
    """Return who was to go on with each operation, by their number in the changed shop, or -1."""
    person = np.full(instance.operation_count, -1, np.int64)
    if habits := carried_habits(before, instance):
        _, _, _, operation, kind, people, _ = habits
        # Of several entries for one operation, the last is kept.
        for own, step in ((kind == SETUP, 1), (kind == RUN, -1)):
            at = np.flatnonzero(own & (people >= 0))[::step]
            person[operation[at]] = people[at]
    return person


def _named_people(plan: Schedule) -> Habits:
    """Make habits for a plan without stints. One from a file may name who does each step."""
    numbers = {each.name: at for at, each in enumerate(plan.instance.people)}
    steps = (operation for job in plan.instance.jobs for operation in job.operations)
    pairs = [(at, numbers[each.people[0]]) for at, each in enumerate(steps) if each.people]
    operation, person = np.array(pairs, np.int64).reshape(-1, 2).T
    yes, none = np.ones(len(plan), np.int64), np.full(len(plan), -1, np.int64)
    kind = np.full(len(pairs), RUN, np.int64)
    return Habits(plan.start_ticks, yes, none, operation, kind, person, plan.start_ticks[operation])


def _people_in(new: Instance, old: Instance) -> Integers:
    """Return each old person's number in the new shop or -1, and then -1 for nobody."""
    numbers = {each.name: at for at, each in enumerate(new.people)}
    return np.array([*(numbers.get(each.name, -1) for each in old.people), -1], np.int64)


def kept_options(instance: Instance, *schedules: Schedule) -> Integers:
    """Choose for each operation the machine that it had, or else the one with the least work."""
    arrays, was_on = instance.arrays, np.full(instance.operation_count, -1, np.int64)
    for schedule in schedules:
        was_on = np.where(was_on < 0, old_machines(schedule, instance), was_on)
    is_other = arrays.option_machine != was_on[arrays.option_operation]
    keys = arrays.option_work, is_other, arrays.option_is_void, arrays.option_operation
    return np.lexsort(keys)[arrays.option_first[:-1]]


def counterparts(old: Instance, new: Instance) -> Integers:
    """Return each new operation's number in the old shop, or -1 if it was not there."""
    known = _counterparts.setdefault(new.arrays, WeakKeyDictionary())
    if old.arrays not in known:
        known[old.arrays] = _find_counterparts(old, new)
    return known[old.arrays]


def _find_counterparts(old: Instance, new: Instance) -> Integers:
    firsts = {
        job.name: (job, first)
        for job, first in zip(old.jobs, old.arrays.first.tolist(), strict=False)
    }
    numbers: list[int] = []
    for job in new.jobs:
        twin, first = firsts.get(job.name, (None, 0))
        if twin is None:
            numbers += [-1] * len(job.operations)
        elif twin.operations == job.operations or (
            job.started and len(job.operations) <= len(twin.operations)
        ):
            numbers += range(first, first + len(job.operations))  # `replan` keeps all places
        else:
            places = places_in(twin.operations, job.operations, len(twin.operations))
            numbers += [place if place < 0 else first + place for place in places]
    return np.array(numbers, np.int64)


def old_starts(before: Schedule, instance: Instance) -> NDArray[np.float64]:
    """Return each operation's earlier start in the changed shop's ticks, or NaN if it is new."""
    number = counterparts(before.instance, instance)
    starts = _in_ticks_of(instance, before.instance, before.start_ticks[number])
    return np.where(number < 0, np.nan, starts)


def _in_ticks_of(new: Instance, old: Instance, moments: Integers) -> NDArray[np.float64]:
    times = moments / old.arrays.scale * unit_factor(old.unit, new.unit)
    if old.start and new.start and new.unit:
        times += (old.start - new.start).total_seconds() / SECONDS_IN[new.unit]
    return times * new.arrays.scale


def has_moved(before: Schedule, after: Schedule) -> NDArray[np.bool_]:
    """Tell for each operation whether it has another start or machine than before.

    An operation that is under way has not moved just because the rest of it starts now.
    """
    shop, old = after.instance, old_starts(before, after.instance)
    is_shifted = (np.abs(old - after.start_ticks) > SAME_START) & ~shop.arrays.under_way
    moved: NDArray[np.bool_] = is_shifted | (old_machines(before, shop) != after.machine)
    return moved & ~np.isnan(old)


def count_moved(before: Schedule, after: Schedule) -> int:
    return int(has_moved(before, after).sum())


def reshuffled(before: Schedule, after: Schedule) -> NDArray[np.bool_]:
    """Mark the fewest operations that must move to turn the old queues into the new ones.

    An operation that is new, has begun or merely starts at another time is not marked.
    """
    shop, old = after.instance, old_starts(before, after.instance)
    moved: NDArray[np.bool_] = ~np.isnan(old) & ~shop.arrays.fixed & after.holds_machine
    stayed = np.flatnonzero(moved & (old_machines(before, shop) == after.machine))
    stayed = stayed[np.lexsort((old[stayed], after.start_ticks[stayed], after.machine[stayed]))]
    # Ranks that rise from machine to machine let one longest run serve all queues.
    ranks = np.argsort(np.lexsort((old[stayed], after.machine[stayed])))
    moved[stayed[_longest_rising(ranks.tolist())]] = False
    return moved


def plan_to_follow(last: Schedule | None, slipped: Schedule) -> Schedule:
    """Choose the plan that a re-plan should stay close to.

    `slipped` has the `last` plan's queues in today's shop, with any new orders at their ends. Those
    orders have no place to keep, so the last plan is chosen, unless steps were moved by hand.
    """
    return slipped if last is None or reshuffled(last, slipped).any() else last


def _longest_rising(values: list[int]) -> list[int]:
    """Return the places of a longest rising subsequence, from its last to its first."""
    ends: list[int] = []  # of the best run of each length
    previous = []
    for at, value in enumerate(values):
        length = bisect_left(ends, value, key=values.__getitem__)
        previous.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [at]
    places = ends[-1:]
    while places and previous[places[-1]] >= 0:
        places.append(previous[places[-1]])
    return places


def old_machines(before: Schedule, instance: Instance) -> Integers:
    """Return each operation's earlier machine, by its number in the changed shop.

    The number is -1 if the operation is new or the machine is gone.
    """
    number = counterparts(before.instance, instance)
    numbers = {name: at for at, name in enumerate(instance.machine_names)}
    renumbered = np.array(
        [numbers.get(name, -1) for name in before.instance.machine_names], np.int64
    )
    return np.where(number < 0, -1, renumbered[before.machine[number]])
