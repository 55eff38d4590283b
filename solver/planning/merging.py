"""A three-way merge of a shop as it was read, as it is here, and as its file now is.

“Here” is the open shop with the planner's edits. A change made on one side only is taken, and
different changes on both sides are a conflict.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from operator import methodcaller
from typing import Any, TypeVar

from solver.ledger.counting import recounted, unit_from
from solver.ledger.matching import places_in
from solver.ledger.steps import Route, is_numbered, label_number, step_keys
from solver.model.components import Bill
from solver.model.errors import InputError
from solver.model.fields import LENGTHS, MOMENTS, Field, Kind, fields_of
from solver.model.instance import Instance, machines_of
from solver.model.shop.jobs import Component, Job, Need, Part, step_names
from solver.model.shop.machines import Machine
from solver.model.shop.needs import components_under, parents_of, without_loose_needs
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.people import Person, Tool
from solver.model.shop.resources import DAY_NAMES, Resource, Shift
from solver.model.shop.stock import Stock
from solver.model.times import SECONDS_IN, show_duration
from solver.planning.choices import REMOVED, Choices, Conflict, Sides

T = TypeVar("T")
R = TypeVar("R", bound=Resource)
K = TypeVar("K", bound=Hashable)
StockKey = tuple[str, str, int]  # a part, a reference, and a count among the rows with both


class _HereWins(Choices):
    """Settles every conflict for the value here, without noting it."""

    def keeps_here(self, conflict: Conflict) -> bool:
        return True


def merged_shop(
    sides: Sides[Instance], choices: Choices, ended: Collection[str], adopted: Collection[str]
) -> Instance:
    """Merge the three shops, after counting their times from one start and in one unit.

    An order among the `ended` that either side has dropped is left out, without a conflict. The
    `adopted` orders were added here, and the file's orders of those names take their places.
    """
    wanted = choices.field("The plan's start", _each(sides, "start"), _show_start)
    start = wanted or sides[1].start or sides[0].start or sides[2].start  # shifts need one
    units = [unit_from(each, start) if start else each.unit for each in sides]
    unit = min(filter(None, units), key=SECONDS_IN.__getitem__, default=None)
    base, here, in_file = (recounted(each, start, unit) for each in sides)
    shop = _Merge((base, here, in_file), choices).shop(ended, adopted)
    # A finer unit is kept only for as long as a time needs it, and so is a start.
    plain = recounted(shop, start, units[2] or unit)
    shop = plain if plain is shop or recounted(plain, start, unit) == shop else shop
    with suppress(InputError):
        return recounted(shop, wanted, shop.unit)
    return shop


def _each(sides: Sides[object], name: str) -> Sides[Any]:
    """Return one attribute of each of the three sides."""
    return getattr(sides[0], name), getattr(sides[1], name), getattr(sides[2], name)


def _mapped(sides: Sides[T], function: Callable[[T], Any]) -> Sides[Any]:
    return function(sides[0]), function(sides[1]), function(sides[2])


def _by_name(items: Sequence[Any]) -> dict[str, Any]:
    return {each.name: each for each in items}


def _by_part_and_reference(rows: Sequence[Stock]) -> dict[StockKey, Stock]:
    seen, found = Counter[tuple[str, str]](), {}
    for row in rows:
        key = row.part, row.reference or ("on hand" if row.expected is None else "expected")
        seen[key] += 1
        found[(*key, seen[key])] = row
    return found


def _show_stock_key(key: StockKey) -> str:
    return f"Stock of {key[0]}, {key[1]}" + f" (row {key[2]})" * (key[2] > 1)


def _show_start(start: datetime | None) -> str:
    return f"{start:%Y-%m-%d %H:%M}" if start else "none"


def _show_shifts(shifts: Sequence[Shift]) -> str:
    spans = (
        f"{', '.join(DAY_NAMES[d] for d in s.days)} {s.start:%H:%M}–{s.end:%H:%M}" for s in shifts
    )
    return "; ".join(spans) or "always open"


def _show_fate(unless_removed: str, value: object) -> str:
    return REMOVED if value is None else unless_removed


def _show_components(rows: Sequence[Component]) -> str:
    return ", ".join(f"{c.quantity:g}" + f" at step {c.at}" * bool(c.at) for c in rows)


def _show_needs(needs: Sequence[Need]) -> str:
    return ", ".join(n.job + f" at step {n.at}" * bool(n.at) for n in needs) or "nothing"


def _show_number(number: float | None) -> str:
    return "empty" if number is None else f"{number:g}"


def _show_text(text: object) -> str:
    if isinstance(text, tuple):
        return ", ".join(map(str, text)) or "none"
    return "empty" if text in (None, "") else str(text)


class _Merge:
    """Merges three shops that count their times from one start and in one unit."""

    def __init__(self, sides: Sides[Instance], choices: Choices) -> None:
        self._sides, self._choices = sides, choices
        self._parts = _mapped(_each(sides, "parts"), _by_name)
        self._shows: dict[Kind | type, Callable[[Any], str]] = {
            **dict.fromkeys(MOMENTS, self._show_moment),
            **dict.fromkeys(LENGTHS, self._show_length),
            Kind.DEADLINE: lambda due: "empty" if due is None else sides[2].show_due(due),
            Kind.NUMBER: _show_number,
            Kind.SHIFTS: _show_shifts,
            Need: _show_needs,
        }

    def shop(self, ended: Collection[str], adopted: Collection[str]) -> Instance:
        _, here, in_file = self._sides
        parts = self._keyed(self._parts, self._part, "Part {}".format)
        self._merged_parts = parts
        # Components follow from the orders and the bill, so only those two are merged.
        sides = _mapped(self._sides, lambda s: _by_name(Bill(s.components, s.parts).folded(s.jobs)))
        base, own, theirs = sides
        theirs |= {
            n: theirs[n].with_details_of(own[n]) for n in adopted if n in own and n in theirs
        }
        for name in components_under(here.jobs, adopted):
            own.pop(name, None)
        gone = {name for name in ended if name not in own or name not in theirs} & {*base}
        gone = components_under(self._sides[0].jobs, gone - {*parents_of(self._sides[0].jobs)})
        kept = _mapped(sides, lambda jobs: {n: job for n, job in jobs.items() if n not in gone})
        jobs = [
            job
            if name in own and name in theirs
            else self._with_merged_routing(job, 1 if name in own else 2)
            for name, job in self._keyed(kept, self._job, "Order {}".format).items()
        ] or list(theirs.values())
        components = self._components()
        jobs = without_loose_needs(Bill(components, [*parts.values()]).exploded(jobs))
        listed = _mapped(_each(self._sides, "machines"), _by_name)
        machines = self._keyed(listed, self._resource, "Machine {}".format)
        known = listed[0] | listed[1] | listed[2]
        needed = machines_of([*jobs, *parts.values()])
        machines |= {
            m.name: known[m.name] for m in needed if m.name not in machines and m.name in known
        }
        tools = _mapped(_each(self._sides, "tools"), _by_name)
        stock = _mapped(_each(self._sides, "stock"), _by_part_and_reference)
        merged: dict[str, Any] = {
            "name": here.name,
            "jobs": jobs,
            "machines": [*machines.values()],
            "parts": [*parts.values()],
            "people": self._people([*jobs, *parts.values()], machines.values()),
            "tools": [*self._keyed(tools, self._tool, "Tool {}".format).values()],
            "components": components,
            "stock": [*self._keyed(stock, self._stock_row, _show_stock_key).values()],
        }
        return replace(in_file, **merged, **self._fields("The shop", self._sides, but=merged))

    def _people(
        self, routings: Sequence[Job | Part], machines: Collection[Machine]
    ) -> list[Person]:
        """Merge the people. Whoever a step still names stays, and skills go with their machines."""
        listed = _mapped(_each(self._sides, "people"), _by_name)
        people = self._keyed(listed, self._resource, "Person {}".format)
        known = listed[0] | listed[1] | listed[2]
        named = (name for each in routings for step in each.operations for name in step.people)
        people |= {name: known[name] for name in named if name not in people and name in known}
        return [_limited_to(machines, each) for each in people.values()]

    def _tool(self, name: str, sides: Sides[Tool]) -> Tool:
        return Tool(**self._fields(f"Tool {name}", sides))

    def _stock_row(self, key: StockKey, sides: Sides[Stock]) -> Stock:
        return Stock(**self._fields(_show_stock_key(key), sides))

    def _components(self) -> list[Component]:
        def by_pair(rows: Sequence[Component]) -> dict[tuple[str, str], tuple[Component, ...]]:
            found: dict[tuple[str, str], tuple[Component, ...]] = {}
            for each in rows:
                found[each.part, each.name] = (*found.get((each.part, each.name), ()), each)
            return found

        def subject(pair: tuple[str, str]) -> str:
            return f"Part {pair[0]}: component {pair[1]}"

        merged = self._keyed(
            _mapped(_each(self._sides, "components"), by_pair),
            lambda pair, sides: self._choices.field(subject(pair), sides, _show_components),
            subject,
        )
        return [each for rows in merged.values() for each in rows]

    def _keyed(
        self,
        sides: Sides[Mapping[K, T]],
        merge: Callable[[K, Sides[T]], T],
        subject: Callable[[K], str],
    ) -> dict[K, T]:
        """Merge three tables of items, calling `merge` for an item that both sides changed.

        Items are listed as in the file, unless its keys are as they were read; then as they are
        here.
        """
        base, here, in_file = sides
        first, second = (here, in_file) if list(in_file) == list(base) else (in_file, here)
        found = {}
        for key in {**first, **second}:
            was, own, theirs = base.get(key), here.get(key), in_file.get(key)
            if (
                was is not None
                and own is not None
                and theirs is not None
                and was != own != theirs != was
            ):
                found[key] = merge(key, (was, own, theirs))
                continue
            show = partial(_show_fate, "added" if was is None else "changed")
            chosen = self._choices.field(subject(key), (was, own, theirs), show)
            if chosen is not None:
                found[key] = chosen
        return found

    def _values(self, subject: Callable[[K], str], sides: Sides[Mapping[K, T]]) -> dict[K, T]:
        """Merge three tables of plain values, in which a missing entry counts as a value."""
        merged = {
            key: self._choices.field(
                subject(key), _mapped(sides, methodcaller("get", key)), _show_text
            )
            for key in {**sides[2], **sides[1]}
        }
        return {key: value for key, value in merged.items() if value is not None}

    def _fields(self, subject: str, sides: Sides[Any], but: Collection[str] = ()) -> dict[str, Any]:
        """Merge the declared fields of a value that both sides have changed, each by its kind."""
        return {
            each.name: self._field(subject, each, _each(sides, each.name))
            for each in fields_of(sides[2].__class__)
            if each.name not in but
        }

    def _field(self, subject: str, field: Field, sides: Sides[Any]) -> Any:
        if field.kind is Kind.DETAILS:
            return self._values(lambda title: f"{subject}: {title}", _mapped(sides, dict))
        if field.kind is Kind.PERIODS:
            base, here, in_file = _mapped(sides, set)
            return [*(here & in_file), *((here | in_file) - base)]
        if field.kind is Kind.CHANGEOVERS and sides[1] != sides[0] != sides[2]:
            return self._values(lambda p: f"{subject}: changeover from {p[0]} to {p[1]}", sides)
        if field.kind is Kind.MACHINE and all(isinstance(each, tuple) for each in sides):
            base, here, in_file = sides  # skills, of which each side may add and drop its own
            names = dict.fromkeys((*in_file, *here))
            return [n for n in names if n not in base or (n in here and n in in_file)]
        show = self._shows.get(field.kind, _show_text)
        return self._choices.field(f"{subject}: {field.phrase}", sides, show)

    def _show_moment(self, time: float | None) -> str:
        return self._sides[2].show_moment(time) if time else "none"

    def _show_length(self, length: float | None) -> str:
        return show_duration(length or 0, self._sides[2].unit, in_days=False)

    def _part(self, name: str, sides: Sides[Part]) -> Part:
        subject = f"Part {name}"
        route = self._route(subject, _each(sides, "operations"))
        return Part(operations=route, **self._fields(subject, sides, but=["operations"]))

    def _job(self, name: str, sides: Sides[Job]) -> Job:
        subject = f"Order {name}"
        job = replace(sides[2], **self._fields(subject, sides, but=["operations"]))
        if sides[1].part != sides[2].part:
            side = 1 if job.part == sides[1].part else 2
            return self._with_merged_routing(replace(job, operations=sides[side].operations), side)
        # Named after its part, a conflict in a shared routing is asked about once.
        owner = f"Part {job.part}" if job.part in self._merged_parts else subject
        return replace(job, operations=self._route(owner, _each(sides, "operations")))

    def _with_merged_routing(self, job: Job, side: int) -> Job:
        """Apply to one side's job what the merge has changed in the routing of its part."""
        was, part = self._parts[side].get(job.part), self._merged_parts.get(job.part)
        if was is None or part is None or was == part:
            return job
        merge = _Merge(self._sides, _HereWins())
        return replace(
            job, operations=merge._route("", (was.operations, job.operations, part.operations))
        )

    def _route(self, subject: str, sides: Sides[Route]) -> Route:
        """Merge three routes step by step, knowing a step again even if it has moved."""
        base, here, in_file = _mapped(sides, lambda route: [each.for_quantity(1) for each in route])
        if here == base or in_file in (base, here):
            return in_file if here == base else here  # type: ignore[no-any-return]
        names: dict[object, str] = {}

        def by_identity(route: Route) -> dict[object, Operation]:
            keys = [
                at if at >= 0 else key
                for at, key in zip(places_in(base, route), step_keys(route), strict=True)
            ]
            names.update(zip(keys, step_names(route), strict=True))
            return dict(zip(keys, route, strict=True))

        def step(key: object) -> str:
            return f"{subject}, step {names[key]}"

        keyed = _mapped((base, here, in_file), by_identity)
        steps = self._keyed(keyed, lambda key, own: self._step(step(key), own), step)
        first, second = keyed[1:] if list(keyed[2]) == list(keyed[0]) else keyed[:0:-1]
        sequence, place = list(first), 0
        for key in second:  # a step that only the other side has follows the one before it
            if key not in sequence:
                sequence.insert(place, key)
            place = sequence.index(key) + 1
        route = [steps[key] for key in sequence if key in steps] or in_file
        if is_numbered(route) and all(label_number(each.step) is not None for each in route):
            route.sort(key=lambda each: label_number(each.step) or 0)
        return route

    def _step(self, subject: str, sides: Sides[Operation]) -> Operation:
        options = _mapped(
            sides, lambda op: {each.machine: _given_times(each) for each in op.options}
        )
        machines = self._choices.field(f"{subject}: machines", _mapped(options, tuple), ", ".join)
        merged = []
        for machine in machines:
            own, theirs = (options[at].get(machine) or options[3 - at][machine] for at in (1, 2))
            if machine in options[0] and machine in options[1] and machine in options[2]:
                where = f"{subject} on {machine}" if len(machines) > 1 else subject
                theirs = Alternative(**self._fields(where, (options[0][machine], own, theirs)))
            merged.append(theirs)
        return Operation(options=merged, **self._fields(subject, sides, but=["options"]))

    def _resource(self, name: str, sides: Sides[R]) -> R:
        subject = f"{sides[2].noun.title()} {name}"
        fields = self._fields(subject, sides, but=["shifts", "changeovers"])
        # Named after its calendar or its group, a conflict that several share is asked once.
        owners = {
            "shifts": f"Calendar {fields['calendar']}" if fields["calendar"] else subject,
            "changeovers": fields.get("group") or name,
        }
        for each in (each for each in fields_of(Machine) if each.name in owners):
            if hasattr(sides[2], each.name):
                fields[each.name] = self._field(owners[each.name], each, _each(sides, each.name))
        return replace(sides[2], **fields)


def _limited_to(machines: Collection[Machine], person: Person) -> Person:
    """Drop a person's skills for machines and groups that are gone."""
    known = {name for each in machines for name in (each.name, each.group)}
    run, set_up = (
        names and tuple(name for name in names if name in known)
        for names in (person.can_run, person.can_set_up)
    )
    return replace(person, can_run=run, can_set_up=set_up)


def _given_times(option: Alternative) -> Alternative:
    """Return an option's machine and times, without a duration that follows from the others."""
    return replace(option, duration=0) if option.setup or option.per_piece else option
