"""What a shop uses, beyond jobs that take some time on one machine after another.

Each field belongs to a feature. A fast path, a file format or a simple editor lists the features
that it knows, and asks whether the shop has others. So none of them can overlook a new field.
"""

from collections.abc import Container, Iterator, Sequence
from enum import StrEnum
from itertools import chain
from operator import attrgetter

from solver.model.fields import fields_of


class Feature(StrEnum):
    """Each value is what a message calls the feature. A field that names none is its own."""

    BASICS = "jobs and machines"
    KIND = "the kind of shop"
    RELEASES = "release times"
    AVAILABILITY = "available-from times"
    ALTERNATIVES = "alternative machines"
    DUE_DATES = "due dates"
    WEIGHTS = "weights"
    QUANTITIES = "parts and quantities"
    SETUPS = "setups apart from the work"
    WAITS = "waits"
    PROGRESS = "progress"
    NEEDS = "what jobs need of each other"
    FAMILIES = "families"
    STEP_NUMBERS = "step numbers"
    DETAILS = "other columns"
    UNIT = "the unit"
    START = "the plan's start"
    SHIFTS = "shifts"
    CALENDAR_NAMES = "calendar names"
    CLOSURES = "closures"
    OVERTIME = "overtime"
    CHANGEOVERS = "changeovers"
    PINS = "pins"
    PEOPLE = "people"
    TOOLS = "tools"
    OVERLAPS = "steps that overlap"
    LOTS = "lots"
    LOADS = "machines that work in loads"
    UNBROKEN = "unbroken steps"
    SCRAP = "scrap"
    HOLDS = "orders on hold"
    STOCK = "stock"
    GROUPS = "machine groups"
    ROUTINGS = "the parts' own routings"
    BILL = "the bill of materials"
    PAST = "the past of a re-planned shop"


# Once the work of each step is worked out, no schedule depends on these.
DESCRIPTIVE = frozenset(
    {
        *(Feature.QUANTITIES, Feature.SETUPS, Feature.STEP_NUMBERS, Feature.DETAILS),
        *(Feature.CALENDAR_NAMES, Feature.GROUPS, Feature.ROUTINGS, Feature.BILL),
    }
)


# What it takes to plan lots as the floor moves them.
OF_LOTS = frozenset(
    {
        *(Feature.OVERLAPS, Feature.LOTS, Feature.LOADS, Feature.UNBROKEN),
        *(Feature.SCRAP, Feature.HOLDS, Feature.STOCK),
    }
)


def features_beyond(shop: object, known: Container[str]) -> list[str]:
    """List the features that a shop uses and that are not among the known ones."""
    used = {*_used([shop], type(shop), known)}
    return [each for each in Feature if each in used] + sorted(used - {*Feature})


def _used(values: Sequence[object], owner: type, known: Container[str]) -> Iterator[str]:
    for each in fields_of(owner):
        held = map(attrgetter(each.name), values)
        is_asked = each.feature != Feature.BASICS and each.feature not in known
        if each.feature == Feature.BASICS and isinstance(each.kind, type):
            items = [*chain.from_iterable(held)]
            yield from _used(items, each.kind, known)
            has_choices = each.name == "options" and len(items) > len(values)
            if has_choices and Feature.ALTERNATIVES not in known:
                yield Feature.ALTERNATIVES
        elif is_asked and any(value != each.default for value in held):
            yield each.feature
