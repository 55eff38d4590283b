"""Keeps a planner's pins with their steps when what is asked changes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.ledger.edits import moment_converter
from solver.ledger.log import Log, records_of
from solver.ledger.lots import launch_of
from solver.ledger.matching import Rerouting, by_order, traced
from solver.model.fields import MOMENTS, Conversion
from solver.model.instance import Instance
from solver.model.shop.jobs import pin_steps
from solver.model.shop.operations import Operation
from solver.model.shop.people import Skills
from solver.model.shop.pins import Pin


def edited_pins(
    pins: Sequence[Pin],
    logs: tuple[Log, Log],
    old: Instance,
    new: Instance,
    reroutings: Sequence[Rerouting],
) -> Iterator[Pin]:
    """Yield the pins that survive an edit, each under its step's new name.

    A pin lets go of a machine that its step no longer lists, and of a person who can no longer
    do the step. The logs are those before and after the edit.
    """
    log, launch = logs[0], launch_of(new, logs[1])
    was, orders = launch_of(old, log).jobs, launch.jobs
    recounted = Conversion(dict.fromkeys(MOMENTS, moment_converter(old, new)))
    skills, ways = Skills(new.people, new.machines), by_order(reroutings)
    for pin in (each for each in pins if each.job in was and each.job in orders):
        before, route = was[pin.job].operations, orders[pin.job].operations
        done = sum(each.done for each in records_of(was[pin.job], log))
        places = traced(before, route, done, ways.get(launch.source_of(pin.job), ()))
        if (place := pin_steps(before).index(str(pin.step))) not in places:
            continue
        at = places.index(place)
        if all(each.machine != pin.machine for each in route[at].options):
            pin = replace(pin, machine="", place=0)
        if pin.person and not _may_be_pinned(route[at], pin, skills):
            pin = replace(pin, person="")
        if not pin.is_blank:
            yield replace(recounted(pin), step=pin_steps(route)[at])


def _may_be_pinned(operation: Operation, pin: Pin, skills: Skills) -> bool:
    """Tell whether a pin's person is there, and may run the step on a machine that it can have."""
    is_named = pin.person in (operation.people or skills.numbers)
    if operation.is_outside or not is_named:
        return False
    theirs = replace(operation, people=[pin.person])
    machines = [pin.machine] if pin.machine else [each.machine for each in operation.options]
    return any(skills.needed(theirs, each).runners != frozenset() for each in machines)
