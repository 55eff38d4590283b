"""Brings a shop up to date with its file, and says what that changed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from solver.model.instance import Instance, machines_of
from solver.model.jobs import Job
from solver.model.machines import Machine
from solver.planning.past import starting_at, with_past, without_past
from solver.reading.errors import listed

Named = TypeVar("Named", Job, Machine)


def reloaded(shop: Instance, as_read: Instance | None, in_file: Instance) -> Instance:
    """The file's jobs and machines, and the shop's own where the file's are still `as_read`.

    So a rush order, a cancellation or an edit stays until the file says otherwise.
    """
    fresh = replace(in_file, name=shop.name)
    if as_read and _are_comparable(shop, fresh) and _are_comparable(as_read, fresh):
        own, base = (_counted_like(each, fresh) for each in (without_past(shop), as_read))
        jobs = _merged(own.jobs, base.jobs, fresh.jobs) or fresh.jobs
        machines = {m.name: m for m in _merged(own.machines, base.machines, fresh.machines)}
        known = {m.name: m for m in (*own.machines, *fresh.machines)}
        machines |= {m.name: known[m.name] for m in machines_of(jobs) if m.name not in machines}
        parts = own.parts if base.parts == fresh.parts else fresh.parts
        fresh = replace(fresh, jobs=jobs, machines=list(machines.values()), parts=parts)
    return with_past(fresh, shop)


def differences(old: Instance, new: Instance) -> list[str]:
    """In sentences: what is new, gone or changed."""
    sentences = []
    if new.start and old.start and new.start != old.start:
        sentences.append(f"The plan now starts {new.show_moment(0)}.")
    old, new = without_past(old), without_past(new)
    if _are_comparable(old, new):
        old = _counted_like(old, new)
    noun = "job" if new.is_plain else "order"
    return (
        sentences
        + _changes(noun, old.jobs, new.jobs)
        + _changes("machine", old.machines, new.machines)
    )


def _are_comparable(one: Instance, other: Instance) -> bool:
    return one.unit == other.unit and (one.start is None) == (other.start is None)


def _counted_like(shop: Instance, other: Instance) -> Instance:
    return starting_at(shop, other.start) if other.start and other.start != shop.start else shop


def _merged(own: Sequence[Named], base: Sequence[Named], fresh: Sequence[Named]) -> list[Named]:
    ours, were, theirs = ({each.name: each for each in side} for side in (own, base, fresh))
    chosen = (
        ours.get(name) if theirs.get(name) == were.get(name) else theirs.get(name)
        for name in theirs | ours
    )
    return [each for each in chosen if each]


def _changes(noun: str, old: Sequence[Named], new: Sequence[Named]) -> list[str]:
    before, after = ({each.name: each for each in side} for side in (old, new))
    groups = {
        "new": [name for name in after if name not in before],
        "gone": [name for name in before if name not in after],
        "changed": [name for name in after if before.get(name, after[name]) != after[name]],
    }
    return [
        f"{len(names):,} {noun}{'s are' if names[1:] else ' is'} {state}: {listed(names)}."
        for state, names in groups.items()
        if names
    ]
