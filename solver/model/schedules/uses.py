"""Machines, people and tools under one numbering, and when a schedule uses each."""

from typing import NamedTuple

import numpy as np

from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import NO_STINTS, RUN, Pieces, open_pieces
from solver.model.shop.resources import WHILE_SETTING_UP, WHOLE_PERSON
from solver.model.times import Integers

OUTSIDE, BY_HAND = "Outside", "By hand"


class Resources:
    """Numbers a shop's machines, the outside and its people as `Arrays` does.

    Tools and work by hand come last. People and tools count only in a shop with a crew.
    """

    def __init__(self, shop: Instance) -> None:
        crew = shop.arrays.crew
        people = [each.name for each in shop.people] if crew and crew.needs_people else []
        tools = crew.tool_names if crew and len(crew.tools) else []
        self.names = [*(each.name for each in shop.machines), OUTSIDE, *people, *tools, BY_HAND]
        self.machines = range(len(shop.machines))
        self.outside = self.machines.stop
        self.people = range(self.outside + 1, self.outside + 1 + len(people))
        self.tools = range(self.people.stop, self.people.stop + len(tools))
        self.by_hand = self.tools.stop
        self.kinds = {"machine": self.machines, "person": self.people, "tool": self.tools}
        self.counts: Integers = np.ones(len(self.names), np.int64)
        if crew and tools:
            self.counts[self.tools.start : self.tools.stop] = crew.tool_counts

    def kind_of(self, number: int) -> str:
        """Return "machine", "person" or "tool", or else nothing."""
        return next((kind for kind, own in self.kinds.items() if number in own), "")


class Uses(NamedTuple):
    """Stretches of ticks in which a resource is taken, wholly or in part."""

    resource: Integers
    operation: Integers
    kind: Integers  # of the stint; a tool is held as for a run
    share: Integers  # in per cent of one
    start: Integers
    end: Integers

    def where(self, chosen: np.ndarray) -> "Uses":
        return Uses(*(column[chosen] for column in self))


def stations(schedule: Schedule) -> Integers:
    """Return the resource at which each operation is done: its machine, the outside, or by hand."""
    shop = schedule.instance
    if not shop.arrays.crew:
        return schedule.machine
    return np.where(shop.arrays.by_hand, Resources(shop).by_hand, schedule.machine)


def crew_uses(schedule: Schedule) -> Uses:
    """List the stints of each person, and the steps that hold each tool."""
    arrays, crew = schedule.instance.arrays, schedule.instance.arrays.crew
    stints = schedule.crew_stints or NO_STINTS
    if crew is None:
        return Uses(stints.person, *stints)
    own = stints.where((stints.person >= 0) & ~schedule.rides[stints.operation])
    attention = crew.attention[schedule.option[own.operation]]
    share = np.where(own.kind == RUN, attention, WHILE_SETTING_UP)
    people = arrays.first_person + own.person, own.operation, own.kind, share, own.start, own.end
    users = crew.tool_users
    tools = (
        Resources(schedule.instance).tools.start + crew.tools,
        users,
        *(np.full(len(users), each, np.int64) for each in (RUN, WHOLE_PERSON)),
        schedule.start_ticks[users],
        schedule.end_ticks[users],
    )
    uses = Uses(*map(np.concatenate, zip(people, tools, strict=True)))
    return uses.where(uses.end > uses.start)


def waits_for_people(schedule: Schedule) -> Pieces:
    """Find the open time in which a machine has its next step and its tools, and lacks a person."""
    arrays, stints = schedule.instance.arrays, schedule.crew_stints
    if not (arrays.crew and stints):
        return Pieces(NO_STINTS.operation, NO_STINTS.start, NO_STINTS.end)
    operation, machine = stints.operation, schedule.machine[stints.operation]
    ahead = schedule.machine_predecessor[operation]
    since = np.where(ahead >= 0, schedule.end_ticks[ahead], arrays.crew.machine_free[machine])
    since[1:] = np.where(operation[1:] == operation[:-1], stints.end[:-1], since[1:])
    since = np.maximum(since, _possible_starts(schedule)[operation])
    length = arrays.worked(machine, stints.start) - arrays.worked(machine, since)
    is_wait = (
        (length > 0) & (stints.person >= 0) & (schedule.holds_machine & ~schedule.rides)[operation]
    )
    at, start, end = open_pieces(arrays, machine, length * is_wait, since, stints.start)
    return Pieces(operation[at], start, end)


def _possible_starts(schedule: Schedule) -> Integers:
    """Return since when each operation has had its job, all that it needs, and its tools."""
    arrays, resources = schedule.instance.arrays, Resources(schedule.instance)
    ready: Integers = np.maximum(arrays.option_earliest[schedule.option], schedule.arrival_ticks)
    uses = crew_uses(schedule)
    uses = uses.where(uses.resource >= resources.tools.start)
    for tool in resources.tools:
        own = uses.where(uses.resource == tool)
        starts, ends = np.sort(own.start), np.sort(own.end)
        held = np.searchsorted(starts, ends) - np.searchsorted(ends, ends)  # just before each end
        freed = np.append(0, ends[held >= resources.counts[tool]])
        np.maximum.at(ready, own.operation, freed[np.searchsorted(freed, own.start, "right") - 1])
    np.maximum.at(ready, schedule.load_leader, ready.copy())  # a load waits for its last step
    return ready
