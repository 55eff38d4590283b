"""A short route as a planner types it, with a line for each step: “Saw: 10 min + 2 min each”."""

import re
from typing import Any

from solver.model.errors import InputError, Notices, Place, quoted
from solver.model.instance import Instance
from solver.model.shop.operations import Alternative, Operation
from solver.model.times import SECONDS_IN
from solver.reading.errors import nearest
from solver.reading.values.lookalikes import Names
from solver.reading.values.machine_lists import CERTAIN
from solver.reading.values.times import Rounder, TimeReader

_BETWEEN = re.compile(r"[+;]|(?<!\d),|,(?!\d)")  # but not the comma of 1,5
_OUTSIDE = re.compile(r"outside\b\s*(?:at\b)?\s*(.*)", re.IGNORECASE)
_DAYS = re.compile(r"(.*\d) ?(?:(?:working )?days?|w?d)", re.IGNORECASE)
_ITEMS = {
    name: re.compile(pattern, re.IGNORECASE)
    for name, pattern in {
        "family": r"family (.+)",
        "wait": r"wait (.+)|(.+) wait",
        "setup": r"set-?up (.+)|(.+) set-?up",
        "time per piece": r"(.+?) ?(?:each|per piece|/ ?(?:pc|piece))",
        "time": r"(.+?)(?: per load)?",
    }.items()
}


def read_route(text: str, shop: Instance) -> list[Operation]:
    """Read the steps of a route through a shop. The error for a mistake names its line."""
    lines = {at: " ".join(line.split()) for at, line in enumerate(text.splitlines(), 1)}
    if not (lines := {at: line for at, line in lines.items() if line}):
        raise InputError("Type the route, with a line for each step.")
    reader = _StepReader(shop)
    is_numbered = any(step.step for job in shop.jobs for step in job.operations)
    return [
        reader.step(line, Place(f"Route, line {at}", row=at), f"{10 * turn}" * is_numbered)
        for turn, (at, line) in enumerate(lines.items(), 1)
    ]


class _StepReader:
    def __init__(self, shop: Instance) -> None:
        self._shop, self._groups = shop, dict[str, list[str]]()
        for machine in (each for each in shop.machines if each.group):
            self._groups.setdefault(machine.group, []).append(machine.name)
        self._groups |= {each.name: [each.name] for each in shop.machines}
        self._names = Names([*self._groups, *(each.name for each in shop.people)])
        routes = [each.operations for each in shop.jobs] + [each.operations for each in shop.parts]
        steps = (step for route in routes for step in route)
        pairs = (pair for each in shop.machines for pair in dict(each.changeovers))
        self._families = Names([*{step.family for step in steps}, *(f for p in pairs for f in p)])

    def step(self, line: str, place: Place, number: str) -> Operation:
        # A name may have a colon of its own.
        cuts = [at for at, sign in enumerate(line) if sign == ":"]
        cut = next((at for at in cuts[::-1] if self._is_known(line[:at])), min(cuts, default=0))
        where, rest = line[:cut].strip(), line[cut + 1 :].strip()
        if not (where and rest):
            raise place.error(f"{quoted(line)} needs a machine, a colon, and then its time.")
        if where not in self._names and (outside := _OUTSIDE.fullmatch(where)):
            wait = self._time_outside(rest, place)
            return Operation("", step=number, details={"Supplier": outside[1]}, **wait)
        machines, people = self._who(where, place)
        items = _items_in(rest, place)
        family = items.pop("family", "")
        times = {what: self._time(text, place, what) for what, text in items.items()}
        work = self._work(times, machines, place)
        return Operation(
            options=[Alternative(name, **work) for name in machines or [""]],
            wait=times.get("wait", 0),
            family=family and (self._families.find(family) or family),
            step=number,
            people=people,
        )

    def _is_known(self, name: str) -> bool:
        return name.casefold() in map(str.casefold, self._names)

    def _who(self, text: str, place: Place) -> tuple[list[str], list[str]]:
        """Return the machines that may do a step, or the people who may do it by hand."""
        machines, people = list[str](), list[str]()
        for typed in [text] if text in self._names else CERTAIN.split(text):
            if (name := self._names.find(typed)) is None:
                hint = nearest(typed, self._names)
                raise place.error(f"the shop has no machine {quoted(typed)}.{hint}")
            machines += self._groups.get(name, ())
            people += [name] * (name not in self._groups)
        if machines and people:
            raise place.error(
                f"{quoted(people[0])} is a person. Name only machines, or only people."
            )
        return [*dict.fromkeys(machines)], people

    def _work(self, times: dict[str, float], machines: list[str], place: Place) -> dict[str, Any]:
        """Return the times of an option. Beside a time per piece, a plain one is the setup."""
        setup, once = times.get("setup", 0), times.get("time", 0)
        if not (setup or once or times.get("time per piece")):
            raise place.error("the step has no work. Give it a time.")
        if not (each := times.get("time per piece")):
            return {"duration": setup + once, "lot_setup": setup}
        for oven in (m.name for m in self._shop.machines if m.holds and m.name in machines):
            raise place.error(
                f"{quoted(oven)} works in loads. Give the time of one load, without “each”."
            )
        return {"setup": setup + once, "per_piece": each}

    def _time_outside(self, text: str, place: Place) -> dict[str, Any]:
        """Return the wait of outside work. Suppliers' days are working days, given a calendar."""
        days = _DAYS.fullmatch(text) if self._shop.start else None
        wait = self._time(f"{days[1]} days" if days else text, place, "time outside")
        per_day = SECONDS_IN["days"] / SECONDS_IN[self._shop.unit or "days"]
        return {"working_days": wait / per_day} if days else {"wait": wait}

    def _time(self, text: str, place: Place, what: str) -> float:
        unit, own = self._shop.unit, TimeReader([text], None, None).unit
        reader = TimeReader([text], None, unit)
        try:
            time = reader.exact(text, place, what, own)
        except InputError:
            usual = "45 min, 1.5 h or 2 min each" if unit else "45 or 2 each"
            raise place.error(f"{quoted(text)} is not a time. Write it like {usual}.") from None
        # A workbook has setups in minutes beside waits in hours, so a bare number could be either.
        if unit and time and not own:
            raise place.error(f"the {what} {quoted(text)} needs a unit, such as min or h.")
        if own and not unit:
            raise place.error(f"this shop's times have no unit. Leave it out of {quoted(text)}.")
        Rounder(Notices()).time(time, place, what)
        return time


def _items_in(text: str, place: Place) -> dict[str, str]:
    """Sort what follows a line's colon by what each piece of it gives."""
    items: dict[str, str] = {}
    for item in filter(None, map(str.strip, _BETWEEN.split(text))):
        what, found = next((n, m) for n, each in _ITEMS.items() if (m := each.fullmatch(item)))
        if what in items:
            raise place.error(
                f"{quoted(item)} is a second {what}. Give each step a line, and mark its times "
                "with “each”, “setup” or “wait”."
            )
        items[what] = found[found.lastindex or 0]
    return items
