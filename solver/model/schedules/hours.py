"""A schedule against its resources' open hours: pauses, closed time, and the load of each day."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER, Pieces, Stints, open_pieces
from solver.model.schedules.uses import Resources, Uses, crew_uses, waits_for_people
from solver.model.shop.resources import WHOLE_PERSON
from solver.model.times import MAX_YEARS, Integers


class DailyLoads(NamedTuple):
    """Amounts in ticks, in a row per resource and a column per day.

    A person's work is weighted by its attention, and a tool has hours for each of its count.
    """

    days: list[date]
    edges: Integers  # the plan's start, and then each day's end
    open: NDArray[np.float64]
    work: NDArray[np.float64]
    changeovers: NDArray[np.float64]
    waiting: NDArray[np.float64]  # of a machine, for someone


def work_pieces(schedule: Schedule) -> Pieces:
    """Cut each operation's work into pieces wherever it pauses."""
    if stints := schedule.crew_stints:
        return joined_pieces(stints.where(stints.kind != CHANGEOVER))
    arrays = schedule.instance.arrays
    return open_pieces(
        arrays, schedule.machine, schedule.work_ticks, schedule.start_ticks, schedule.end_ticks
    )


def changeover_pieces(schedule: Schedule) -> Pieces:
    """Cut the changeover before each operation into pieces wherever it pauses."""
    if stints := schedule.crew_stints:
        return joined_pieces(stints.where(stints.kind == CHANGEOVER))
    arrays, ticks, end = schedule.instance.arrays, schedule.changeover_ticks, schedule.start_ticks
    begin = (arrays.worked(schedule.machine, end) - ticks).clip(0)
    return open_pieces(
        arrays, schedule.machine, ticks, arrays.opening(schedule.machine, begin), end
    )


def joined_pieces(stints: Stints) -> Pieces:
    """Join the stints of an operation that follow each other without a pause."""
    operation, _, _, start, end = stints
    is_first = np.ones(len(start), bool)
    is_first[1:] = (operation[1:] != operation[:-1]) | (start[1:] != end[:-1])
    return Pieces(operation[is_first], start[is_first], end[np.roll(is_first, -1)])


def closed_times(instance: Instance, until: int, machine: int) -> Integers:
    """Return the spans before `until` in which a machine is closed or a person is away."""
    return quiet_times(instance, until, 0, [machine])


def quiet_times(
    instance: Instance, until: int, share: float, among: Sequence[int] | None = None
) -> Integers:
    """Return the spans before `until` in which at most this share of some resources is open.

    Those are the machines, unless they are given. Each span is a row of two ticks.
    """
    among = range(len(instance.machines)) if among is None else among
    numbers = instance.arrays.calendar_number[np.array(among, np.int64)]
    return _while_few_are_open(instance, until, numbers, share * len(numbers))


def day_edges(schedule: Schedule) -> tuple[list[date], Integers]:
    """Return the days of a dated plan, and the ticks of its start and of each day's end."""
    instance = schedule.instance
    assert instance.start
    first, last = instance.start.date(), instance.moment(schedule.makespan) - timedelta(seconds=1)
    count = min(max((last.date() - first).days + 1, 1), 2 * 366 * MAX_YEARS)
    days = [first + timedelta(days=number) for number in range(count)]
    ends = [instance.time_of(datetime.combine(day + timedelta(days=1), time())) for day in days]
    return days, np.rint(np.array([0, *ends], float) * instance.arrays.scale).astype(np.int64)


def daily_loads(schedule: Schedule) -> DailyLoads:
    """Work out each resource's load on each day of a dated plan. Downtime isn't open time."""
    instance, resources = schedule.instance, Resources(schedule.instance)
    days, edges = day_edges(schedule)
    totals = np.zeros((4, len(resources.names), len(edges)))
    waits, uses = waits_for_people(schedule), crew_uses(schedule)
    for machine in resources.machines:
        clock = instance.arrays.worked(np.full(len(edges), machine, np.int64), edges)
        own = schedule.machine[waits.operation] == machine
        totals[:, machine] = (
            clock - down_until(instance, machine, clock),
            *busy_until(schedule, machine, clock),
            _covered(waits.start[own], waits.end[own], edges),
        )
    for number in (*resources.people, *resources.tools):
        totals[:3, number] = crew_hours_until(schedule, resources, uses, number, edges)
    return DailyLoads(days, edges, *np.diff(totals))


def crew_hours_until(
    schedule: Schedule, resources: Resources, uses: Uses, number: int, moments: Integers
) -> NDArray[np.float64]:
    """Return a person's or a tool's hours, work and changeovers up to each moment, as three rows.

    A tool has no hours of its own. It goes by those in which any of its steps could be worked on.
    """
    own, among = uses.where(uses.resource == number), [number]
    if number in resources.tools:
        machines = schedule.machine[own.operation]
        by_hand = np.isin(uses.operation, own.operation[machines == resources.outside])
        people = uses.resource[by_hand & (uses.resource < resources.tools.start)]
        among = [*{*machines[machines < resources.outside].tolist(), *people.tolist()}]
    until = max(int(moments.max()), int(own.end.max(initial=0)))
    away = quiet_times(schedule.instance, until, 0, among or None).T
    clock, start, end = (
        at - _covered(away[0], away[1], at) for at in (moments, own.start, own.end)
    )
    totals = np.zeros((3, len(moments)))
    totals[0] = clock * resources.counts[number]
    for share in np.unique(own.share).tolist():
        for row, is_kind in ((1, own.kind != CHANGEOVER), (2, own.kind == CHANGEOVER)):
            at = is_kind & (own.share == share)
            totals[row] += _covered(start[at], end[at], clock) * (share / WHOLE_PERSON)
    return totals


def busy_until(schedule: Schedule, machine: int, clock: Integers) -> tuple[Integers, Integers]:
    """Return a machine's total work and changeovers up to each of these readings of its clock."""
    arrays, is_own = schedule.instance.arrays, (schedule.machine == machine) & ~schedule.rides
    if stints := schedule.crew_stints:
        stints = stints.where(is_own[stints.operation])
        begin = arrays.worked(schedule.machine[stints.operation], stints.start)
        end, changes = begin + stints.end - stints.start, stints.kind == CHANGEOVER
        work, changeovers = (_covered(begin[at], end[at], clock) for at in (~changes, changes))
        return work, changeovers
    own = np.flatnonzero(is_own & (schedule.work_ticks > 0))
    begin = arrays.worked(schedule.machine[own], schedule.start_ticks[own])
    return (
        _covered(begin, begin + schedule.work_ticks[own], clock),
        _covered((begin - schedule.changeover_ticks[own]).clip(0), begin, clock),
    )


def down_until(
    instance: Instance, machine: int, clock: Integers, only_breakdowns: bool = False
) -> Integers:
    """Return how long a machine was down or unavailable up to each reading of its clock."""
    own, arrays = instance.machines[machine], instance.arrays
    spans = np.array(
        sorted([(0, 0 if only_breakdowns else own.available_from), *own.downtimes]), float
    )
    ticks = np.rint(spans * arrays.scale).astype(np.int64).ravel()
    start, end = arrays.worked(np.full(len(ticks), machine, np.int64), ticks).reshape(-1, 2).T
    end = np.maximum.accumulate(end)  # breakdowns may overlap
    return _covered(np.maximum(start, np.append(0, end[:-1])), end, clock)


def _while_few_are_open(instance: Instance, until: int, numbers: Integers, few: float) -> Integers:
    """Return the spans in which at most `few` machines are open, given their calendar numbers."""
    moments, changes = [np.zeros(1, np.int64)], [np.array([(numbers < 0).sum()], np.int64)]
    for number, count in zip(*np.unique(numbers[numbers >= 0], return_counts=True), strict=True):
        opens, closes = instance.arrays.calendars[number].spans(until)
        moments += [opens, closes]
        changes += [np.full(len(opens), count, np.int64), np.full(len(closes), -count, np.int64)]
    edges, at = np.unique(np.concatenate(moments), return_inverse=True)
    is_quiet = np.cumsum(np.bincount(at, np.concatenate(changes)), dtype=float) <= few
    turns = edges[np.diff(is_quiet, prepend=False)]
    spans = np.append(turns, [until] * (len(turns) % 2)).astype(np.int64).reshape(-1, 2)
    quiet: Integers = spans[spans[:, 0] < until].clip(0, until)
    return quiet


def _covered(starts: Integers, ends: Integers, moments: Integers) -> Integers:
    """Return how much of some spans, added up, lies before each moment."""

    def passed(edges: Integers) -> Integers:
        edges = np.sort(edges)
        count = np.searchsorted(edges, moments)
        since: Integers = count * moments - np.append(0, np.cumsum(edges, dtype=np.int64))[count]
        return since

    return passed(starts) - passed(ends)
