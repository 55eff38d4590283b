"""A shop with one more person, skill, tool or machine, or with more hours."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import count
from typing import TypeVar

from solver.model.instance import Instance
from solver.model.shop.jobs import Job
from solver.model.shop.operations import Operation
from solver.model.shop.people import Tool
from solver.model.shop.resources import Resource
from solver.model.spans import Span, common

Some = TypeVar("Some", bound=Resource)


def with_person_like(shop: Instance, skills: str, hours: str) -> Instance:
    """Add someone who is never absent, with the skills of one person and the hours of another."""
    able, usual = (_named(shop.people, each) for each in (skills, hours))
    new = replace(
        usual,
        name=_unused(shop, "New hire"),
        can_run=able.can_run,
        can_set_up=able.can_set_up,
        closed=(),
        overtime=usual.overtime if usual.overtime_only else (),
    )

    def shared(step: Operation) -> Operation:
        return replace(step, people=[*step.people, new.name]) if skills in step.people else step

    return _with_steps(shop, shared, people=[*shop.people, new])


def with_skill(shop: Instance, person: str, machines: str) -> Instance:
    """Let someone also set up and run a machine, or a group of them."""
    old = _named(shop.people, person)

    def longer(names: Sequence[str] | None) -> tuple[str, ...]:
        return (*(names or ()), machines)

    can_set_up = None if old.can_set_up is None else longer(old.can_set_up)
    new = replace(old, can_run=longer(old.can_run), can_set_up=can_set_up)
    return replace(shop, people=[new if each is old else each for each in shop.people])


def with_tool_count(shop: Instance, tool: str, number: int) -> Instance:
    tools = {each.name: each for each in shop.tools} | {tool: Tool(tool, number)}
    return replace(shop, tools=[*tools.values()])


def with_machine_like(shop: Instance, name: str) -> Instance:
    """Add a machine with the steps, the people and the usual hours of one that there is."""
    old = _named(shop.machines, name)
    holidays = reduce(common, (each.closed for each in shop.machines), [*old.closed])
    new = replace(
        old,
        name=_unused(shop, f"New {old.group or name}"),
        available_from=0,
        closed=holidays,
        overtime=old.overtime if old.overtime_only else (),
    )

    def shared(step: Operation) -> Operation:
        twins = [replace(each, machine=new.name) for each in step.options if each.machine == name]
        return step.with_options([*step.options, *twins])

    def known(names: tuple[str, ...] | None) -> tuple[str, ...] | None:
        return (*names, new.name) if names and name in names else names

    machines = [*shop.machines]
    machines.insert(machines.index(old) + 1, new)
    people = [
        replace(each, can_run=known(each.can_run), can_set_up=known(each.can_set_up))
        for each in shop.people
    ]
    return _with_steps(shop, shared, machines=machines, people=people)


def with_hours(shop: Instance, hours: Mapping[tuple[str, str], Collection[Span]]) -> Instance:
    """Add overtime for the resources that are given by their noun and their name."""

    def longer(resources: Sequence[Some]) -> list[Some]:
        return [
            replace(each, overtime=[*each.overtime, *hours.get((each.noun, each.name), ())])
            for each in resources
        ]

    return replace(shop, machines=longer(shop.machines), people=longer(shop.people))


def with_transfers(shop: Instance, job: str, pieces: float) -> Instance:
    """Have the steps of one job pass on so many pieces at a time, unless they pass on fewer."""

    def passing(old: Job) -> Job:
        *steps, last = old.operations
        steps = [
            e if e.is_outside else replace(e, transfer=min(e.transfer or pieces, pieces))
            for e in steps
        ]
        return replace(old, operations=[*steps, last])

    return replace(shop, jobs=[passing(each) if each.name == job else each for each in shop.jobs])


def _named(resources: Sequence[Some], name: str) -> Some:
    return next(each for each in resources if each.name == name)


def _unused(shop: Instance, name: str) -> str:
    taken = {person.name for person in shop.people}
    taken |= {name for machine in shop.machines for name in (machine.name, machine.group)}
    names = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(each for each in names if each not in taken)


def _with_steps(
    shop: Instance, changed: Callable[[Operation], Operation], **resources: Sequence[object]
) -> Instance:
    """Change the steps of all orders and all routings, together with the resources they name."""
    jobs = [replace(job, operations=[*map(changed, job.operations)]) for job in shop.jobs]
    parts = [replace(part, operations=[*map(changed, part.operations)]) for part in shop.parts]
    return replace(shop, jobs=jobs, parts=parts, **resources)  # type: ignore[arg-type]
