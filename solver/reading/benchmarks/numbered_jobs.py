"""Makes an instance from numbered machines and durations, whatever layout they came in."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.model.instance import MAX_OPERATIONS, Instance
from solver.model.jobs import Job, Operation
from solver.model.machines import Machine
from solver.model.times import MAX_HORIZON, Time
from solver.reading.errors import FormatError, too_many_operations
from solver.reading.times import Rounder

MAX_IDLE_MACHINES = 10_000


class Route(NamedTuple):
    """One job, and where in the file its machines and its durations stand."""

    machines: Sequence[Time]
    durations: Sequence[Time]
    machines_place: str
    durations_place: str
    release: Time = 0


def visits_each_once(machines: Sequence[Time], count: int) -> bool:
    """Whether a job visits each of `count` machines once, as in the classic instances."""
    if len(machines) != count:
        return False
    first = min(machines)
    return first in (0, 1) and sorted(machines) == list(range(int(first), int(first) + count))


def build(
    routes: Sequence[Route], machine_count: int | None, name: str, notices: list[str]
) -> Instance:
    """Machines keep their numbers, which may count from 0 or from 1."""
    operations = 0
    for route in routes:
        operations += len(route.machines)
        if operations > MAX_OPERATIONS:
            raise too_many_operations(route.machines_place)
        if not route.machines:
            raise FormatError(f"{route.machines_place}: the job has no operations. Remove it.")
    labels = {number: str(number) for number in _machine_numbers(routes, machine_count)}
    rounder = Rounder(notices)
    jobs = [
        Job(
            [
                Operation(
                    labels[int(machine)],
                    duration
                    if type(duration) is int and 0 <= duration <= MAX_HORIZON
                    else rounder.time(duration, route.durations_place, "duration"),
                )
                for machine, duration in zip(route.machines, route.durations, strict=True)
            ],
            name=str(number),
            release=route.release
            and rounder.time(route.release, route.durations_place, "release time"),
        )
        for number, route in enumerate(routes, 1)
    ]
    return Instance(jobs, machines=[Machine(label) for label in labels.values()], name=name)


def _machine_numbers(routes: Sequence[Route], count: int | None) -> Sequence[int]:
    uses = Counter(machine for route in routes for machine in route.machines)
    if count is None:
        allowed = range(MAX_OPERATIONS + 1)
        expected = "Machines are whole numbers from 0 or 1."
    else:
        first = 1 if uses[count] > uses[0] else 0
        allowed = range(first, first + count)
        expected = f"With {count} machines, they run from {first} to {allowed[-1]}."
    strays = {machine for machine in uses if type(machine) is not int or machine not in allowed}
    for route in routes if strays else ():
        for machine in route.machines:
            if machine in strays:
                raise FormatError(
                    f"{route.machines_place}: machine {machine} is out of range. {expected}"
                )
    if count is None:
        return sorted(map(int, uses))
    if count - len(uses) > MAX_IDLE_MACHINES:
        raise FormatError(
            f"The file declares {count:,} machines but uses {len(uses):,}. Correct its size."
        )
    return allowed
