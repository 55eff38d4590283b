"""Some hours of overtime at the end of each working day, for a machine or a person."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.hours import closed_times
from solver.model.schedules.schedule import Schedule
from solver.model.shop.resources import Resource
from solver.model.spans import common
from solver.model.times import SECONDS_IN, Integers
from solver.planning.reasons.explaining import name_some
from solver.planning.what_if.additions import with_hours

HOURS = 2
SHORTEST_NIGHT = 6  # hours; a shorter gap is a break within the day
MOST_DAYS = 10


class LongerDays(NamedTuple):
    title: str
    detail: str
    change: Callable[[Instance], Instance]  # of what is asked


def longer_days(plan: Schedule, resource: int) -> LongerDays | None:
    """Lengthen a resource's next working days, until the last late order is complete.

    A machine gets someone to stay with it, and a person's machines stay open. The resource is
    numbered as in `Arrays`. Return None if no day of it ends in that time.
    """
    shop, arrays = plan.instance, plan.instance.arrays
    if not (shop.start and shop.unit):
        return None
    hour = arrays.scale * SECONDS_IN["hours"] / SECONDS_IN[shop.unit]
    last = int(plan.delivery_ticks[plan.tardiness_ticks > 0].max())
    closes, opens = closed_times(shop, last, resource).T
    closes = closes[(closes > shop.now * arrays.scale) & (opens - closes >= SHORTEST_NIGHT * hour)]
    spans = _lacking(shop, resource, np.column_stack([closes, closes + round(HOURS * hour)]))
    if not len(spans := spans[:MOST_DAYS]):
        return None
    own, partners = _resource(shop, resource), _partners(plan, resource, spans)
    more = {_resource(shop, at): days for at in partners if len(days := _lacking(shop, at, spans))}
    first, final = (shop.show_day(shop.moment(shop.time(at))) for at in spans[[0, -1], 0] - 1)
    when = f"each working day from {first} to {final}" if len(spans) > 1 else first
    is_machine, names = own.noun == "machine", name_some([each.name for each in more])
    along = f", with {names} {'staying' if is_machine else 'kept open'}" * bool(more)

    def change(asked: Instance) -> Instance:
        def in_asked(ticks: int) -> float:
            return asked.time_of(shop.exact_moment(shop.time(ticks)))

        hours = {
            (each.noun, each.name): [(in_asked(since), in_asked(until)) for since, until in days]
            for each, days in ({own: spans} | more).items()
        }
        return with_hours(asked, hours)

    title = f"Overtime {'on' if is_machine else 'for'} {own.name}"
    return LongerDays(title, f"{HOURS} h more at the end of {when}{along}.", change)


def _resource(shop: Instance, number: int) -> Resource:
    person = number - shop.arrays.first_person
    return shop.people[person] if person >= 0 else shop.machines[number]


def _open_ticks(shop: Instance, resource: int, spans: Integers) -> Integers:
    hours = shop.arrays.calendar_of(resource)
    ticks: Integers = np.diff(hours.worked(spans) if hours else spans)[:, 0]
    return ticks


def _lacking(shop: Instance, resource: int, spans: Integers) -> Integers:
    """Keep the spans that would be overtime for a resource. A holiday or an absence is none."""
    own = _resource(shop, resource)
    shut = [*own.closed, *own.downtimes]
    is_free = [not common([(shop.time(a), shop.time(b))], shut) for a, b in spans.tolist()]
    is_closed = _open_ticks(shop, resource, spans) < np.diff(spans)[:, 0]
    lacking: Integers = spans[np.array(is_free, bool) & is_closed]
    return lacking


def _partners(plan: Schedule, resource: int, spans: Integers) -> list[int]:
    """List the machines that a person works at, or the one person best placed to stay at one."""
    shop, stints = plan.instance, plan.crew_stints
    if stints is None:
        return []
    stints = stints.where((stints.person >= 0) & plan.holds_machine[stints.operation])
    machines, people = plan.machine[stints.operation], shop.arrays.first_person + stints.person
    if resource >= shop.arrays.first_person:
        return sorted({*machines[people == resource].tolist()})
    work = np.bincount(people, (stints.end - stints.start) * (machines == resource))
    from_the_last_tick = spans - np.array([1, 0], np.int64)

    def merit(person: int) -> tuple[int, float]:
        return int(_open_ticks(shop, person, from_the_last_tick).sum()), work[person]

    return sorted(np.flatnonzero(work).tolist(), key=merit)[-1:]
