"""Gives what is known of a shop the names that its orders, parts, machines and people now have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from solver.ledger.ledger import Ledger
from solver.ledger.log import Outline
from solver.ledger.matching import Rerouting, work_of
from solver.ledger.steps import step_keys
from solver.model.fields import Conversion, Kind
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job
from solver.model.shop.machines import Machine
from solver.model.shop.needs import components_under
from solver.model.shop.people import Person

Named = TypeVar("Named", Job, Machine, Person)
Names = Mapping[str, str]  # the new ones, by the old
EARLIER = " (earlier)"  # follows the name of an order whose number has gone to another


@dataclass(frozen=True)
class Renaming:
    """What a reload or an edit has renamed. All that was made before it must follow it."""

    names: Mapping[Kind, Names] = field(default_factory=dict)
    reroutings: Sequence[Rerouting] = ()  # under the new names

    def __bool__(self) -> bool:
        return any(self.names.values()) or bool(self.reroutings)

    @cached_property
    def _taken(self) -> set[str]:
        return {*self.names.get(Kind.ORDER, {}).values()}

    @property
    def reused(self) -> list[str]:
        """The numbers that have gone to another order."""
        return [old for old, new in self.names.get(Kind.ORDER, {}).items() if new == old + EARLIER]

    def order(self, name: str) -> str:
        """Return an order's new name. One whose name another has taken makes way for it."""
        if name in (names := self.names.get(Kind.ORDER, {})):
            return names[name]
        stem = name
        while stem not in self._taken and stem.endswith(EARLIER):
            stem = stem.removesuffix(EARLIER)
        return name + EARLIER * (stem in self._taken)

    def conversion(self, shop: Instance) -> Conversion:
        """Make the conversion that renames a shop, or anything that speaks of it."""
        lists = {Kind.MACHINE: shop.machines, Kind.PERSON: shop.people, Kind.PART: shop.parts}
        functions = {Kind.ORDER: self.order} if self._taken else {}
        for kind, items in lists.items():
            # An old plan may still have the machine whose name another has taken since.
            taken = {each.name for each in items}  # type: ignore[attr-defined]
            if free := {a: b for a, b in self.names.get(kind, {}).items() if b not in taken}:
                functions[kind] = lambda name, free=free: free.get(name, name)  # type: ignore[misc]
        return Conversion(functions)

    def ledger(self, old: Ledger) -> Ledger:
        """Rename all that a ledger holds. Its steps keep their numbers."""
        if not any(self.names.values()):
            return old
        rename = self.conversion(old.asked)
        new = Ledger(rename(old.asked), rename(old.log), tuple(map(rename, old.pins)))
        steps = dict(new.log.steps)
        # The keys of steps without numbers are made of their machines' names.
        for name in old.log.steps if self.names.get(Kind.MACHINE) else ():
            was, job = old.job_on_record(name), new.job_on_record(self.order(name))
            if was and job:
                keys = dict(zip(step_keys(was.operations), step_keys(job.operations), strict=True))
                steps[job.name] = {
                    keys.get(key, key): each for key, each in steps[job.name].items()
                }
        return new.with_log(steps=steps)

    def plan(self, old: Schedule) -> Schedule:
        """Return the same schedule under the new names."""
        shop = self.conversion(old.instance)(old.instance)
        return old if shop is old.instance else old.moved_to(shop)


def after_edit(ledger: Ledger, asked: Instance) -> tuple[Ledger, Renaming]:
    """Apply an edit as `Ledger.with_asked` does, and follow a renamed order, machine or person.

    This is for the editor only, where one thing changes at a time, and the planner sees it change.
    An order on record that is given another part, with other work, starts again.
    """
    old = ledger.asked
    names = {
        Kind.ORDER: _moved_up(ledger, asked)
        or with_their_lots(ledger, _renamed(old.jobs, asked.jobs, Kind.ORDER))
        or _made_anew(ledger, asked),
        Kind.MACHINE: _renamed(old.machines, asked.machines, Kind.MACHINE),
        Kind.PERSON: _renamed(old.people, asked.people, Kind.PERSON),
    }
    renaming = Renaming(names)
    if not (ledger.log or ledger.pins):
        return Ledger(asked), renaming
    return renaming.ledger(ledger).with_asked(asked), renaming


def deliveries(old: Ledger, new: Ledger) -> Iterator[tuple[Names, list[str], list[str]]]:
    """Pair the deliveries of each order that has several, as their names merely count them.

    Yield those that have the same due date, and then the old and the new ones that are left over.
    """
    several = {job.lot_of: 0 for side in (old, new) for job in side.asked.jobs if job.lot_of}
    dues: dict[str, tuple[dict[str, object], ...]] = {order: ({}, {}) for order in several}
    for at, shop in enumerate((old.asked, new.asked)):
        for job in (each for each in shop.jobs if each.order in dues):
            dues[job.order][at][job.name] = Outline.of(job, shop).due
    for before, after in dues.values():
        pairs = {}
        for name in sorted(before, key=lambda name: before[name] != after.get(name)):
            if same := [each for each in after if after[each] == before[name]]:
                pairs[name] = name if name in same else same[0]
                del after[pairs[name]]
        yield pairs, [name for name in before if name not in pairs], [*after]


def _moved_up(ledger: Ledger, asked: Instance) -> Names:
    """Follow the deliveries that have another name, as a row before theirs has come or gone."""
    names: dict[str, str] = {}
    for pairs, gone, come in deliveries(ledger, Ledger(asked)):
        if any(old != new for old, new in pairs.items()):
            rest = dict(zip(gone, come, strict=False))
            for old, new in {**{name: name + EARLIER for name in gone}, **rest, **pairs}.items():
                names |= moved(ledger, old, new) if old != new else {}
    return names


def _made_anew(ledger: Ledger, asked: Instance) -> Names:
    """Move the orders on record out of the way whose numbers now stand for other work."""
    others = [
        job.name
        for job in asked.jobs
        if job.name in ledger.log.steps or job.name in ledger.log.ended
        if (was := ledger.job_on_record(job.name)) and was.part and job.part not in ("", was.part)
        if [*map(work_of, was.operations)] != [*map(work_of, job.operations)]
    ]
    return {
        name: new for order in others for name, new in moved(ledger, order, order + EARLIER).items()
    }


def moved(ledger: Ledger, order: str, name: str) -> dict[str, str]:
    """Map an order to a new name, and its components and lots to the names that follow."""
    gone = (each for each in ledger.log.gone if each.startswith(f"{order}/"))
    own = {*components_under(ledger.asked.jobs, [order]), *gone}
    return with_their_lots(ledger, {each: name + each.removeprefix(order) for each in own})


def with_their_lots(ledger: Ledger, names: Names) -> dict[str, str]:
    """Add to some jobs' new names those of their lots, and of the lots' own components."""
    found, launch = dict(names), ledger.launch
    asked = {job.name for job in ledger.asked.jobs} if names else launch.jobs
    for name in sorted(launch.jobs.keys() - asked, key=len):
        above = launch.source.get(name, name)
        above = launch.parents.get(name, "") if above == name else above
        if above in found:
            found[name] = found[above] + name.removeprefix(above)
    return found


def _renamed(old: Sequence[Named], new: Sequence[Named], kind: Kind) -> Names:
    """Map the old name to the new, if one item went and one came that differs only in its name.

    An order's components are renamed with it.
    """
    before, after = ({each.name: each for each in side} for side in (old, new))
    gone, come = before.keys() - after.keys(), after.keys() - before.keys()
    if not (gone and come):
        return {}
    was, name = min(gone, key=len), min(come, key=len)
    names: dict[str, str] = {
        each: name + each.removeprefix(was) for each in gone if f"{each}/".startswith(f"{was}/")
    }
    is_alike = {*names} == gone and {*names.values()} == come
    rename = Conversion({kind: lambda each: names.get(each, each)})
    return names if is_alike and rename(before[was]) == after[name] else {}
