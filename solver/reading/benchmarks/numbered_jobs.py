"""Makes an instance from numbered machines and durations, whatever layout they came in."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from solver.model.errors import FormatError, Notices, Place
from solver.model.instance import MAX_OPERATIONS, Instance
from solver.model.shop.jobs import MAX_WEIGHT, Job, Need
from solver.model.shop.kinds import ShopKind
from solver.model.shop.machines import Machine
from solver.model.shop.operations import MAX_ALTERNATIVES, Alternative, Operation
from solver.model.ticks.arrays import MAX_OPTIONS
from solver.model.times import MAX_HORIZON, Time
from solver.reading.errors import too_large, too_many_alternatives
from solver.reading.values.times import Rounder

MAX_IDLE_MACHINES = 10_000


class Route(NamedTuple):
    """One job, and where in the file its machines and its durations stand."""

    machines: Sequence[Time]
    durations: Sequence[Time]
    machines_place: Place
    durations_place: Place
    release: Time = 0
    due: Time | None = None
    weight: Time = 1
    counts: Sequence[int] = ()  # how many of the machines each operation may use; else one each
    needs: Sequence[int] = ()  # the jobs, counted from 1, that must be complete before it begins


class Found(NamedTuple):
    """One shop of a file."""

    routes: list[Route]
    machine_count: int | None
    kind: ShopKind = ShopKind.JOB


def visits_each_once(machines: Sequence[Time], count: int) -> bool:
    """Whether a job visits each of `count` machines once, as in the classic instances."""
    if len(machines) != count:
        return False
    first = min(machines)
    return first in (0, 1) and sorted(machines) == list(range(int(first), int(first) + count))


def build(
    routes: Sequence[Route],
    machine_count: int | None,
    name: str,
    notices: Notices,
    kind: ShopKind = ShopKind.JOB,
) -> Instance:
    """Make a shop of routes. Machines keep their numbers, which may count from 0 or from 1."""
    operations = options = 0
    for route in routes:
        operations += len(route.counts or route.machines)
        options += len(route.machines)
        if options > MAX_OPTIONS:
            raise too_large(route.machines_place, in_options=True)
        if max(route.counts, default=1) > MAX_ALTERNATIVES:
            raise too_many_alternatives(route.machines_place, max(route.counts))
        if operations > MAX_OPERATIONS:
            raise too_large(route.machines_place)
        if not route.machines:
            raise route.machines_place.error("the job has no operations. Remove it.")
    labels = {number: str(number) for number in machine_numbers(routes, machine_count)}
    rounder = Rounder(notices)
    jobs = [
        _job(str(number), route, labels, rounder, notices) for number, route in enumerate(routes, 1)
    ]
    return Instance(jobs, machines=[*map(Machine, labels.values())], name=name, kind=kind)


def _job(
    name: str, route: Route, labels: dict[int, str], rounder: Rounder, notices: Notices
) -> Job:
    place, due = route.durations_place, route.due
    machines = [labels[int(machine)] for machine in route.machines]
    durations = [
        each
        if type(each) is int and 0 <= each <= MAX_HORIZON
        else rounder.time(each, place, "duration")
        for each in route.durations
    ]
    pairs = zip(machines, durations, strict=True)
    if route.counts:
        operations = [_choice([*islice(pairs, count)], place, notices) for count in route.counts]
    else:
        operations = [Operation(machine, duration) for machine, duration in pairs]
    if route.weight > MAX_WEIGHT:
        raise place.error(f"the weight is past the limit of {MAX_WEIGHT:,}. Lower it.")
    return Job(
        operations,
        name=name,
        release=route.release and rounder.time(route.release, place, "release time"),
        due=due and rounder.time(abs(due), place, "due date") * (-1 if due < 0 else 1),
        weight=rounder.time(route.weight, place, "weight"),
        needs=tuple(Need(str(each)) for each in route.needs),
    )


def _choice(pairs: list[tuple[str, Time]], place: Place, notices: Notices) -> Operation:
    times = dict(pairs)
    if len(times) < len(pairs):
        times = {name: min(time for each, time in pairs if each == name) for name in times}
        notices.add(place, ": an operation lists a machine twice. Its shorter time holds.")
    own, *others = times.items()
    return Operation(*own, alternatives=tuple(Alternative(*each) for each in others))


def machine_numbers(routes: Sequence[Route], count: int | None) -> Sequence[int]:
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
                raise route.machines_place.error(f"machine {machine} is out of range. {expected}")
    if count is None:
        return sorted(map(int, uses))
    if count - len(uses) > MAX_IDLE_MACHINES:
        raise FormatError(
            f"The file declares {count:,} machines but uses {len(uses):,}. Correct its size."
        )
    return allowed
