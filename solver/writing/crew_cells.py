"""The columns that people and tools add to the work lists."""

from collections.abc import Callable

from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER, RUN, SETUP
from solver.model.schedules.turns import who_does
from solver.model.schedules.uses import Resources, stations
from solver.model.shop.resources import WHOLE_PERSON
from solver.model.times import Time
from solver.writing.entries import Entry

_TASKS = {CHANGEOVER: "change over", SETUP: "set up", RUN: "run"}
_TASKS_BY_HAND = {SETUP: "prepare", RUN: "work"}


class CrewCells:
    """A machine's list says who, and a person's says where and what. Both name the tools."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._stations = schedule, stations(schedule)
        self._resources = Resources(schedule.instance)

    def cells(
        self, entry: Entry, members: list[int], show: Callable[[Time], str]
    ) -> tuple[str | None, ...]:
        """Return the machine, the task, who does it and the tools, for steps that run as one."""
        schedule, crew = self._schedule, self._schedule.instance.arrays.crew
        if crew is None:
            return None, None, None, None
        steps = () if entry.is_changeover else map(schedule.instance.operation, members)
        needed = [tool for step in steps for tool in step.tools]
        tools, on_machine = ", ".join(needed) or None, bool(schedule.holds_machine[entry.operation])
        if entry.resource not in self._resources.people:
            who = ", ".join(who_does(entry.turns, show, on_machine)) if entry.work else None
            return None, None, who, tools
        kinds = dict.fromkeys(turn.kind for turn in entry.turns)
        task = " and ".join((_TASKS if on_machine else _TASKS_BY_HAND)[each] for each in kinds)
        attention = crew.attention[schedule.option[entry.operation]]
        if RUN in kinds and attention < WHOLE_PERSON:
            task += f" ({attention} %)"
        machine = self._resources.names[self._stations[entry.operation]]
        return machine, task.capitalize(), None, tools
