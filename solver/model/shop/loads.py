"""Machines that work in loads: what a step takes there, and which steps may share a load."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

from solver.model.shop.jobs import Job, Part
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Alternative, Operation

Routed = TypeVar("Routed", Job, Part)
WHOLE_LOT = 1_000_000  # the batch size of a time per load, on a machine that names no size
FULL = 1 + 1e-9  # the shares of a load may add up to this, for the noise of binary fractions


def in_loads(routed: Sequence[Routed], machines: Sequence[Machine]) -> tuple[Routed, ...]:
    """Return the jobs or parts with their times on such machines counted by the load."""
    holds = {each.name: each.holds for each in machines if each.holds}
    if not holds:
        return tuple(routed)

    def step(operation: Operation) -> Operation:
        return operation.with_options(
            each.in_loads_of(holds[each.machine]) if each.machine in holds else each
            for each in operation.options
        )

    def whole(old: Routed) -> Routed:
        route = tuple(map(step, old.operations))
        return old if route == old.operations else replace(old, operations=route)

    return tuple(map(whole, routed))


def recipe(operation: Operation, option: Alternative) -> Hashable:
    """Return what the steps in one load have in common: the family, the times and the people."""
    times = option.duration, round(option.setup_time, 3), operation.unbroken
    return option.machine, operation.family, times, operation.people, operation.attention


def may_share_a_load(machine: Machine, steps: Sequence[tuple[Operation, float]]) -> bool:
    """Tell whether these steps, each with its pieces, may be on a machine at the same time."""
    recipes = {recipe(step, step.option_on(machine.name)) for step, _ in steps}
    pieces = sum(pieces for _, pieces in steps)
    return len(steps) < 2 or (len(recipes) == 1 and pieces <= (machine.holds or 0) * FULL)
