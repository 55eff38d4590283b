"""What a step of a shop with a crew is waiting for, at each moment until it is done."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER, RUN
from solver.model.schedules.uses import crew_uses
from solver.model.shop.resources import WHILE_SETTING_UP, WHOLE_PERSON
from solver.model.ticks.stretches import Stretches, first_long_enough
from solver.model.times import Integers
from solver.planning.reasons.lot_waits import had_no_room, last_for_load, load_of

NOBODY_FREE = ("setter", "runner", "hands", "hand-over")
FOR_PEOPLE = (*NOBODY_FREE, "absent", "off")


class Wait(NamedTuple):
    """A stretch of a step's time, in ticks, in which it has one reason to wait or is worked on."""

    kind: str  # as of a `Share`
    name: str = ""  # of its machine or of a tool, where the kind is about one
    others: tuple[int, ...] = ()  # the operations that have its machine or tool, or go first
    people: tuple[int, ...] = ()  # those who could do it, but are busy, absent or not in
    stint: int = RUN  # the kind of work that it has next
    operation: int = -1
    since: int = 0
    until: int = 0

    @property
    def ticks(self) -> int:
        return self.until - self.since


def crew_waits(schedule: Schedule, operation: int, since: int) -> list[Wait]:
    """Divide up the time from a moment until a step with work ends.

    Of several reasons that hold at once, the one that would be hardest to remove is given: a
    closed or busy machine comes before the people's hours, and those before a tool.
    """
    return [*_Scene(schedule, operation, since).waits()]


class _Crowd:
    """The hours of some people, and their work between two moments."""

    def __init__(self, schedule: Schedule, people: list[int], since: int, until: int) -> None:
        shop, arrays, uses = schedule.instance, schedule.instance.arrays, crew_uses(schedule)
        uses = uses._replace(resource=uses.resource - arrays.first_person)
        self.people = np.array(people, np.int64)
        self.uses = uses.where(
            (uses.end > since) & (uses.start < until) & np.isin(uses.resource, people)
        )
        self.hours = [arrays.calendar_of(arrays.first_person + each) for each in people]
        self.usual_hours = [
            arrays.usual_calendar(person, shop.machines)
            if person.closed or person.downtimes
            else own
            for person, own in zip((shop.people[each] for each in people), self.hours, strict=True)
        ]

    def team(self, stretches: Stretches, members: list[int], share: int, sets_up: bool) -> "_Team":
        """Return how those of them stand who could take up some work."""
        rows, are_open = np.searchsorted(self.people, members).tolist(), cache(stretches.are_open)
        is_in, is_due = (
            np.array([are_open(hours[at]) for at in rows], bool).reshape(len(rows), len(stretches))
            for hours in (self.hours, self.usual_hours)
        )
        has_room = is_in.copy()
        for person, own_room in zip(members, has_room, strict=True):
            own = self.uses.where(self.uses.resource == person)
            # Nobody does two setups at once.
            shares = np.where(sets_up & (own.kind != RUN), WHOLE_PERSON, own.share)
            own_room &= stretches.level(own.start, own.end, shares) + share <= WHOLE_PERSON
        is_free = np.asarray(has_room.any(axis=0) | (not members), bool)
        return _Team(np.array(members, np.int64), is_in, is_due & ~is_in, is_free, has_room)


class _Team(NamedTuple):
    members: Integers
    is_in: NDArray[np.bool_]  # a row for each member, and a column for each stretch
    is_absent: NDArray[np.bool_]  # in their usual hours
    is_free: NDArray[np.bool_]  # whether anyone is, or nobody is needed
    has_room: NDArray[np.bool_]  # whether each member is


class _Scene:
    """All that goes on around one step: on its machine, with its people and with its tools."""

    def __init__(self, schedule: Schedule, operation: int, since: int) -> None:
        arrays, end, stints = schedule.instance.arrays, schedule.end_ticks, schedule.stint_ticks
        assert arrays.crew
        self._schedule, self._operation, self._crew = schedule, operation, arrays.crew
        crew, option, until = arrays.crew, schedule.option[operation], int(end[operation])
        machine = int(schedule.machine[operation])
        self._name = schedule.instance.machine_names[machine]
        # A step that is under way has its machine and its tools before anyone goes on with it.
        self._taken = np.where(arrays.under_way, -1, schedule.start_ticks)
        is_near = (end > since) & (self._taken < until) & (schedule.work_ticks > 0)
        is_near[load_of(schedule, operation)] = False
        is_here = (schedule.machine == machine) & schedule.holds_machine & ~schedule.rides
        ahead = np.flatnonzero(is_near & is_here)
        self._queue = np.append(ahead[np.argsort(end[ahead])], operation)
        tools, users = (
            crew.tools[slice(*crew.tool_first[operation : operation + 2])],
            crew.tool_users,
        )
        self._users = {
            tool: users[(crew.tools == tool) & is_near[users]] for tool in tools.tolist()
        }
        self._own = stints.where(stints.operation == operation)

        setters, runners = (crew.teams[each[option]] for each in (crew.setters, crew.runners))
        self._crowd = crowd = _Crowd(schedule, sorted({*setters, *runners}), since, until)
        here, down = stints.where(np.isin(stints.operation, self._queue)), self._down_times(machine)
        held = [edges[own] for own in self._users.values() for edges in (self._taken, end)]
        self._loaded, self._mate = last_for_load(schedule, operation)
        self._overlap = int(arrays.lots.overlap[option])
        self._fed = int(schedule.ready_ticks[operation - 1]) * bool(
            self._overlap
        )  # with all pieces
        lots = np.array([self._loaded, self._fed], np.int64)
        self._changes = np.concatenate([here.start, here.end, down.ravel(), *held, lots])
        calendars = [arrays.calendar_of(machine), *crowd.hours, *crowd.usual_hours]
        stretches = Stretches(
            since, until, calendars, self._changes, crowd.uses.start, crowd.uses.end
        )
        self._stretches, self._is_open = stretches, stretches.are_open(calendars[0])
        self._is_unavailable = stretches.level(*down[:1].T)
        self._is_broken = stretches.level(*down[1:].T)
        self._machine_stint = stretches.level(here.start, here.end, here.kind + 1) - 1
        self._setters = crowd.team(stretches, setters, WHILE_SETTING_UP, sets_up=True)
        self._runners = crowd.team(stretches, runners, crew.attention[option], sets_up=False)

    def _down_times(self, machine: int) -> Integers:
        """Return the span before a machine is available, and then those of its breakdowns."""
        shop = self._schedule.instance
        spans = [(0.0, 0.0)]
        if self._name:
            spans = [(0, shop.machines[machine].available_from), *shop.machines[machine].downtimes]
        ticks: Integers = np.rint(np.array(spans, float) * shop.arrays.scale).astype(np.int64)
        return ticks

    def waits(self) -> Iterator[Wait]:
        starts, ends = self._stretches.starts, self._schedule.end_ticks[self._queue]
        fronts = self._queue[np.searchsorted(ends, starts, "right")]
        nexts = np.searchsorted(self._own.end, starts, "right")
        firsts = self._turning_points(fronts)
        edges = self._stretches.edges[[*firsts, -1]].tolist()
        for at, (since, until) in zip(firsts, pairwise(edges), strict=True):
            front, stint = int(fronts[at]), int(nexts[at])
            wait = self._at_its_machine(at, front) or self._standing(at, front, stint)
            yield Wait(*wait[:4], int(self._own.kind[stint]), self._operation, since, until)

    def _turning_points(self, fronts: Integers) -> list[int]:
        """List the stretches whose reason may differ from that of the one before."""
        states = np.vstack([*self._setters[1:], *self._runners[1:]])
        is_new = np.append(True, np.diff(states).any(axis=0))
        is_new |= (fronts == self._operation) & (self._setters.is_free | self._runners.is_free)
        # People matter only while the machine stands.
        is_new &= self._is_open & (self._machine_stint < 0)
        is_new |= np.append(True, np.diff(self._is_open))
        return list(
            np.flatnonzero(is_new | np.isin(self._stretches.starts, self._changes)).tolist()
        )

    def _at_its_machine(self, at: int, front: int) -> Wait | None:
        """Say what the machine is doing, unless it stands ready. `front` is next to end on it."""
        if self._machine_stint[at] == CHANGEOVER:
            return Wait("changeover", self._name, (front,) * (front != self._operation))
        if self._machine_stint[at] > CHANGEOVER:
            return Wait("work") if front == self._operation else self._behind(front, "queue")
        if not self._is_open[at]:
            return Wait("closed")
        if self._is_broken[at] or self._is_unavailable[at]:
            return Wait("breakdown" if self._is_broken[at] else "down", self._name)
        return None

    def _behind(self, front: int, kind: str) -> Wait:
        is_pinned = self._schedule.instance.arrays.place[front]
        if kind == "queue" and had_no_room(self._schedule, self._operation, front):
            kind = "full"
        load = load_of(self._schedule, front).tolist()
        return Wait("pins" if is_pinned else kind, self._name, (*load,))

    def _standing(self, at: int, front: int, stint: int) -> Wait:
        """Say why nobody takes up one of the step's stints, while its machine stands."""
        moment, kind = int(self._stretches.starts[at]), self._own.kind[stint]
        if front == self._operation and (wait := self._lacking_pieces(moment)):
            return wait
        team = self._runners if kind == RUN else self._setters
        present, absent = (tuple(team.members[each[:, at]].tolist()) for each in team[1:3])
        is_attended = bool(present) or not len(team.members)
        is_taken = self._taken[front] <= moment
        if is_attended and not is_taken and (tool := self._lacking_tool(moment)):
            return tool
        if not team.is_free[at]:
            if absent:
                return Wait("absent", self._name, people=absent)
            if not present:
                return Wait("off", self._name, people=tuple(team.members.tolist()))
            lack = "hands" if not self._name else "runner" if kind == RUN else "setter"
            is_half_done = stint > 0 and self._own.kind[stint - 1] == kind != CHANGEOVER
            return Wait("hand-over" if is_half_done else lack, self._name, people=present)
        if front != self._operation:
            return self._behind(front, "stalled" if is_taken else "idle")
        if kind == RUN and not self._may_last(moment, team.members[team.has_room[:, at]]):
            return Wait("stretch", self._name)
        return self._held(moment, int(self._own.start[stint]), team.members)

    def _lacking_pieces(self, moment: int) -> Wait | None:
        """Say so if the rest of the step's load, or the last of its own pieces, has yet to come."""
        if moment < self._loaded:
            return Wait("load", self._name, (self._mate,))
        if moment >= self._fed:
            return None
        own = self._own.where((self._own.kind != CHANGEOVER) & (self._own.end <= moment))
        return Wait("dry", self._name) if (own.end - own.start).sum() >= self._overlap else None

    def _may_last(self, moment: int, people: Integers) -> bool:
        """Tell whether the machine and one of these people stay for the run, if it is unbroken."""
        arrays, operation = self._schedule.instance.arrays, self._operation
        if not (run := int(arrays.lots.run[self._schedule.option[operation]])):
            return True
        own = arrays.calendar_of(int(self._schedule.machine[operation]))
        hours = [arrays.calendar_of(arrays.first_person + each) for each in people.tolist()]
        return any(
            first_long_enough([own, each], moment, moment + run, run) == moment
            for each in hours or [None]
        )

    def _lacking_tool(self, moment: int) -> Wait | None:
        for tool, users in self._users.items():
            is_using = (self._taken[users] <= moment) & (self._schedule.end_ticks[users] > moment)
            if is_using.sum() >= self._crew.tool_counts[tool]:
                return Wait("tool", self._crew.tool_names[tool], tuple(users[is_using].tolist()))
        return None

    def _held(self, moment: int, until: int, team: Integers) -> Wait:
        """Name the step that next gets one of this step's people or tools, if it does so first."""
        theirs = self._crowd.uses.where(np.isin(self._crowd.uses.resource, team))
        others = np.concatenate([theirs.operation, *self._users.values()])
        starts = np.concatenate(
            [theirs.start, *(self._taken[each] for each in self._users.values())]
        )
        between = np.flatnonzero((starts > moment) & (starts < until))
        if not len(between):
            return Wait("held")
        return Wait("yields", others=(int(others[between[starts[between].argmin()]]),))
