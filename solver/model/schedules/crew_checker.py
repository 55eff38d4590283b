"""The rules of people and tools, checked without any help from the kernels."""

import numpy as np

from solver.model.errors import InvalidSchedule, OutOfHours
from solver.model.instance import Instance
from solver.model.schedules.stints import CHANGEOVER, KINDS, RUN, SETUP, Stints
from solver.model.shop.resources import WHILE_SETTING_UP, WHOLE_PERSON
from solver.model.ticks.limits import running_out
from solver.model.times import NEVER, Index, Integers


def ends_of(start: Integers, stints: Stints) -> Integers:
    """Return when each operation's work ends. One without stints ends as it starts."""
    end = start.copy()
    np.maximum.at(end, stints.operation, stints.end)
    return end


def check_shape(instance: Instance, stints: Stints) -> None:
    """Raise `InvalidSchedule` if a stint names nothing that the shop has, or takes no time."""
    limits = instance.operation_count, len(KINDS), len(instance.people), NEVER, NEVER
    least: tuple[int | Integers, ...] = 0, 0, -1, 0, stints.start + 1
    for column, low, high in zip(stints, least, limits, strict=True):
        if ((column < low) | (column >= high)).any():
            raise InvalidSchedule("A stint must be of a step of the shop, and end after it begins.")


class CrewChecker:
    """Checks stints that are sorted, given each operation's load's leader, and the one ahead."""

    def __init__(
        self,
        instance: Instance,
        start: Integers,
        option: Integers,
        ahead: Integers,
        leader: Integers,
        stints: Stints,
    ) -> None:
        assert instance.arrays.crew
        self.instance, self.arrays, self.crew = instance, instance.arrays, instance.arrays.crew
        self.start, self.option, self.ahead, self.stints = start, option, ahead, stints
        self.end, self.rides = ends_of(start, stints), leader[stints.operation] != stints.operation
        own = option[stints.operation]
        self.machine = self.arrays.option_machine[own]
        self.team = np.where(stints.kind == RUN, self.crew.runners[own], self.crew.setters[own])
        self.share = np.where(stints.kind == RUN, self.crew.attention[own], WHILE_SETTING_UP)
        # Work that needs nobody goes by the hours of the outside, which is always open.
        self.person = self.arrays.first_person + stints.person

    def check(self) -> None:
        self.check_amounts()
        self.check_sequence()
        self.check_skills()
        self.check_hours()
        self.check_shares()
        self.check_tools()

    def check_amounts(self) -> None:
        arrays, option, has_one = self.arrays, self.option, self.ahead >= 0
        changeover = self.crew.first_changeover[option] * arrays.option_holds[option]
        changeover[has_one] = arrays.changeovers.between(
            option[self.ahead[has_one]], option[has_one]
        )
        setup = arrays.option_setup[option]
        amounts = {CHANGEOVER: changeover, SETUP: setup, RUN: arrays.option_work[option] - setup}
        for kind, wanted in amounts.items():
            given = self.stints.sums(kind, len(option))
            for wrong in np.flatnonzero(given != wanted):
                has, needs = (self.instance.time(each[wrong]) for each in (given, wanted))
                raise self._broken(wrong, f"has stints for {has} of its {KINDS[kind]}, not {needs}")

    def check_sequence(self) -> None:
        operation, kind, _, start, end = self.stints
        is_same = operation[1:] == operation[:-1]
        for at in np.flatnonzero(is_same & ((start[1:] < end[:-1]) | (kind[1:] < kind[:-1]))):
            raise self._of_stint(at + 1, "before what must come first is done")
        first = self.start.copy()
        work = self.stints.where(kind != CHANGEOVER).where(slice(None, None, -1))
        first[work.operation] = work.start
        for wrong in np.flatnonzero(first != self.start):
            raise self._broken(
                wrong, f"is first worked on at {self._at(first[wrong])}, not at its start"
            )
        ahead = self.ahead[operation]
        free = np.where(ahead >= 0, self.end[ahead], self.crew.machine_free[self.machine])
        for at in np.flatnonzero(start < free):
            raise self._of_stint(at, f"but its machine is free only at {self._at(free[at])}")
        for behind in np.flatnonzero(self.arrays.under_way & (self.ahead >= 0)):
            raise self._broken(behind, "is under way, so nothing else may have its machine first")

    def check_skills(self) -> None:
        person = self.stints.person
        width = len(self.instance.people) + 1
        allowed = [team * width + each for team, own in enumerate(self.crew.teams) for each in own]
        is_allowed = np.isin(self.team * width + person, [-1, *allowed])
        for at in np.flatnonzero(~is_allowed):
            if not self.team[at]:
                raise self._of_stint(at, "but it needs nobody for that")
            raise self._of_stint(
                at, "but needs someone" if person[at] < 0 else "who may not do that"
            )

    def check_hours(self) -> None:
        arrays, (operation, kind, _, start, end) = self.arrays, self.stints
        has_stopped = np.zeros(len(start), bool)
        for resource, how in (
            (self.machine, "its machine is closed"),
            (self.person, "they are away"),
        ):
            until = arrays.worked(resource, end)
            for at in np.flatnonzero(until - arrays.worked(resource, start) < end - start):
                raise self._of_stint(at, f"but {how} for some of that time")
            has_stopped |= arrays.worked(resource, end + 1) == until
        goes_on = (operation[1:] == operation[:-1]) & (kind[1:] == kind[:-1])
        # A step that overlaps may stop before its last pieces, as they may not have come.
        done = np.cumsum((end - start) * (kind != CHANGEOVER), dtype=np.int64)
        done -= np.append(0, done)[np.searchsorted(operation, operation)]
        has_stopped |= (done > 0) & (done == arrays.lots.overlap[self.option[operation]])
        for at in np.flatnonzero(goes_on & ~has_stopped[:-1]):
            raise self._of_stint(
                at, f"which is left at {self._at(end[at])}, though nothing stops then"
            )
        for at in np.flatnonzero(arrays.is_out_of_hours(self.person, end, end - start)):
            raise OutOfHours(running_out(self.instance.people[self.stints.person[at]]))

    def check_shares(self) -> None:
        _, kind, person, start, end = self.stints
        is_staffed = (person >= 0) & ~self.rides
        for sizes, most, what in (
            (self.share * is_staffed, WHOLE_PERSON, "who has too much to do at once"),
            ((kind != RUN) * is_staffed, 1, "who is setting up another machine"),
        ):
            at, level = _levels(person, start, end, sizes)
            for over in at[level > most]:
                raise self._of_stint(over, what)

    def check_tools(self) -> None:
        users, tools = self.crew.tool_users, self.crew.tools
        is_running = self.arrays.under_way[users]
        start = np.where(is_running, -1, self.start[users])
        holds = self.end[users] > self.start[users]
        at, level = _levels(tools, start, self.end[users], holds)
        # Running steps have their tools, even if those are fewer than the list says.
        for over in at[(level > self.crew.tool_counts[tools[at]]) & ~is_running[at]]:
            name = self.crew.tool_names[tools[over]]
            raise self._broken(
                users[over], f"starts at {self._at(start[over])}, but no {name} is free"
            )

    def _at(self, ticks: Index) -> str:
        return self.instance.show_moment(self.instance.time(ticks))

    def _of_stint(self, at: Index, rule: str) -> InvalidSchedule:
        operation, kind, person, start, _ = (column[at] for column in self.stints)
        by = f" by {self.instance.people[person].name}" if person >= 0 else ""
        return self._broken(operation, f"has a {KINDS[kind]} from {self._at(start)}{by}, {rule}")

    def _broken(self, operation: Index, rule: str) -> InvalidSchedule:
        return InvalidSchedule(f"J{self.instance.describe(operation)[1:]} {rule}.")


def _levels(
    owner: Integers, start: Integers, end: Integers, size: np.ndarray
) -> tuple[Integers, Integers]:
    """List the uses that have a size, and how much of its owner is in use as each begins."""
    uses = np.flatnonzero(size)
    sizes = size[uses].astype(np.int64)
    changes = np.concatenate([-sizes, sizes])
    moments, at = np.concatenate([end[uses], start[uses]]), np.concatenate([uses, uses])
    # Each owner's changes add up to 0, so one running sum serves them all.
    in_turn = np.lexsort((changes, moments, owner[at]))
    begins = changes[in_turn] > 0
    return at[in_turn][begins], np.cumsum(changes[in_turn], dtype=np.int64)[begins]
