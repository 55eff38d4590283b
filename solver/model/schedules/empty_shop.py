"""When a job would be complete if it had the shop to itself."""

from collections import Counter
from dataclasses import replace
from itertools import product
from math import prod

import numpy as np

from solver.kernels.inserter import Inserter
from solver.kernels.ints import zeros
from solver.kernels.shortcuts import with_shortcuts
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.bounds import Bounds
from solver.model.schedules.problems import open_options, problem_of
from solver.model.schedules.timetable import Timetable
from solver.model.shop.kinds import ShopKind
from solver.model.shop.needs import without_loose_needs
from solver.model.ticks.arrays import Arrays
from solver.model.ticks.stretches import Stretches
from solver.model.times import Integers, Time, rounded

MOST_CHOICES = 256
MOST_OPERATIONS = 2000  # of a job and all that it needs


def completion_alone(shop: Instance, job: int, pinned: bool = False) -> Time | None:
    """Return when a job would be complete alone in the shop, changeovers included.

    Its own pins count only if `pinned`. Return None if there are too many choices of machines to
    try, or if the job has other lots, or waits for other jobs or for people; `bounds_alone` is for
    such a job.
    """
    if len(with_all_needed(shop, job)) > 1:
        return None
    own = replace(shop.jobs[job], needs=())
    if shop.kind is ShopKind.OPEN:
        return rounded(own.release + sum(each.duration for each in own.operations))
    pins = [replace(pin, place=0) for pin in shop.pins if pinned and pin.job == own.name]
    try:
        shop = replace(shop, jobs=[own], parts=(), pins=pins)
    except InputError:
        return None
    arrays, options = shop.arrays, open_options(shop)
    if arrays.crew:
        return None
    if not len(options):
        end = arrays.end_of(arrays.option_machine, arrays.earliest, arrays.option_work)
        return shop.time(arrays.after_wait(slice(None), end)[-1])
    # The machine that finishes a step first is the best, unless a later step changes over on it.
    visits = Counter(arrays.option_machine[options].tolist())
    shared = [at for at, m in enumerate(shop.machines) if m.changeovers and visits[at] > 1]
    if arrays.lots.rest.any():  # a slower one may yet pass its first pieces on sooner
        shared = [*visits]
    steps = np.split(options, np.flatnonzero(np.diff(arrays.option_operation[options])) + 1)
    choices = [
        each[:, None] if np.isin(arrays.option_machine[each], shared).any() else [each]
        for each in steps
    ]
    if prod(map(len, choices)) > MOST_CHOICES:
        return None
    return shop.time(min(_quickest(shop, np.concatenate(way)) for way in product(*choices)))


def may_gain_by_others(shop: Instance, job: int) -> bool:
    """Tell whether a job might be on time because other work shortens a changeover for it."""
    arrays, options = shop.arrays, open_options(shop)
    if not arrays.changeovers or Bounds(shop).completions[job] > arrays.due[job]:
        return False
    problem = problem_of(shop, options)
    own = problem.machine[arrays.job[arrays.option_operation[options]] == job]
    return with_shortcuts(problem, np.flatnonzero(np.isin(problem.machine, own))) is not problem


def bounds_alone(shop: Instance, job: int) -> tuple[Time, Time] | None:
    """Bound the completion of a job that shares the shop only with its lots and what they need.

    No plan beats the first time, and some plan reaches the second. Pins don't count. The answer is
    None if the job needs neither other jobs nor a crew, or needs too many.
    """
    jobs = [shop.jobs[each] for each in with_all_needed(shop, job)]
    is_too_large = sum(len(each.operations) for each in jobs) > MOST_OPERATIONS
    if is_too_large or (len(jobs) == 1 and not shop.arrays.crew):
        return None
    try:
        shop = replace(shop, jobs=without_loose_needs(jobs), parts=(), pins=())
        soonest, quickest = _without_queues(shop)
        if shop.arrays.crew:
            reached = Timetable(shop).schedule(quickest).delivery_ticks[0]
            return shop.time(soonest), shop.time(reached)
    except InputError:
        return None
    if len(jobs) == 1:
        return None
    problem = problem_of(shop, open_options(shop))
    ahead = problem.onward(problem.shortest + problem.wait)[problem.needed_first]
    longest_first = problem.needed_first[np.argsort(-ahead, kind="stable")]
    inserter = Inserter(problem, zeros(1))
    inserter.build(problem.option_offsets[longest_first], True)
    if inserter.timing.makespan >= shop.arrays.limit:  # a machine's hours have run out
        return None
    return shop.time(soonest), shop.time(inserter.timing.makespan)


def with_all_needed(shop: Instance, job: int) -> list[int]:
    """List a job, its other lots, and those that they still wait for, directly or not."""
    arrays = shop.arrays
    known = {*np.flatnonzero(arrays.lots.lead == arrays.lots.lead[job]).tolist()}
    found = [job, *sorted(known - {job})]
    for each in found:
        first, end = np.searchsorted(arrays.needing, arrays.first[each : each + 2])
        found += sorted(new := {*arrays.needed[first:end].tolist()} - known)
        known |= new
    return found


def _without_queues(shop: Instance) -> tuple[int, Integers]:
    """Time the first job as if no machine, person or tool were ever busy, and nothing changed over.

    Also return the option that ends first for each operation, sorted by that end.
    """
    arrays, complete = shop.arrays, np.zeros(len(shop.jobs), np.int64)
    quickest = []
    for job in np.argsort(arrays.rank).tolist():
        passed = 0
        for operation in range(arrays.first[job], arrays.first[job + 1]):
            own = np.arange(*arrays.option_first[operation : operation + 2], dtype=np.int64)
            ready = complete[arrays.needed_by(operation)].max(initial=passed)
            start = arrays.option_earliest[own].clip(0 if arrays.fixed[operation] else ready)
            work, rest = arrays.option_work[own], arrays.lots.rest[own]
            end = _ends(arrays, own, start, work)
            if (ahead := arrays.lots.overlap[own]).any():  # it can't end before its last pieces
                last = np.full(len(own), complete[job], np.int64)
                end = end.clip(arrays.end_of(arrays.option_machine[own], last, work - ahead))
            made = (
                np.where(rest > 0, _ends(arrays, own, start, work - rest), end)
                if rest.any()
                else end
            )
            waited = arrays.after_wait(np.full(len(own), operation, np.int64), made)
            passed = np.where((rest > 0) & (rest >= work), start, waited).min()
            quickest.append((end.min(), own[end.argmin()]))
            [complete[job]] = arrays.after_wait(
                slice(operation, operation + 1), end.min(keepdims=True)
            )
    ends, options = np.array(quickest, np.int64).T
    return int(complete[arrays.lots.lead == 0].max()), options[np.argsort(ends, kind="stable")]


def _ends(arrays: Arrays, options: Integers, start: Integers, work: Integers) -> Integers:
    """Return when some work of each option ends, if it goes on whenever it can have a person."""
    machine, crew = arrays.option_machine[options], arrays.crew
    if crew is None:
        return arrays.end_of(machine, start, work)
    setup, end = arrays.option_setup[options].clip(max=work), start.tolist()
    for teams, lengths in ((crew.setters, setup), (crew.runners, work - setup)):
        for at in np.flatnonzero(lengths).tolist():
            team = crew.teams[teams[options[at]]]
            end[at] = _end_with(arrays, int(machine[at]), team, end[at], int(lengths[at]))
    return np.array(end, np.int64)


def _end_with(arrays: Arrays, machine: int, team: list[int], start: int, work: int) -> int:
    """Return when some work ends that needs its machine open, and any one of a team to be in."""
    own = arrays.calendar_of(machine)
    people = {arrays.calendar_of(arrays.first_person + each) for each in team} or {None}
    ahead = work
    while start < arrays.limit:
        stretches = Stretches(start, start + ahead, [own, *people])
        is_staffed = np.logical_or.reduce([*map(stretches.are_open, people)])
        done = np.cumsum(stretches.lengths * (is_staffed & stretches.are_open(own)), dtype=np.int64)
        if done[-1] >= work:
            last = np.searchsorted(done, work)
            return int(stretches.edges[last + 1] - (done[last] - work))
        start, work, ahead = start + ahead, work - int(done[-1]), 8 * ahead
    return start


def _quickest(shop: Instance, options: np.ndarray) -> int:
    """Return the makespan when each step takes that one of its options which ends first."""
    problem = problem_of(shop, options)
    inserter = Inserter(problem, zeros(1))
    inserter.build(problem.option_offsets[:-1].copy(), True)
    return int(inserter.timing.makespan)
