"""What has happened is part of a shop. This takes it out for an edit, and puts it back."""

from collections import Counter
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from solver.model.errors import InputError, InvalidSchedule
from solver.model.instance import Instance
from solver.model.jobs import Job, Operation
from solver.model.machines import Machine
from solver.model.times import Time, rounded
from solver.model.timetable import Timetable
from solver.planning.carrying import places_in


class Begun(NamedTuple):
    job: str
    step: str
    machine: str
    start: Time
    end: Time


def begun_work(shop: Instance) -> list[Begun]:
    arrays = shop.arrays
    operations = np.flatnonzero(arrays.fixed)
    option, start = arrays.option_first[operations], arrays.earliest[operations]
    end = arrays.end_of(arrays.option_machine[option], start, arrays.option_work[option])
    return [
        Begun(
            shop.jobs[arrays.job[at]].name,
            shop.operation(at).step or str(shop.step(at)),
            shop.operation(at).machine,
            shop.time(begins),
            shop.time(ends),
        )
        for at, begins, ends in zip(operations.tolist(), start, end, strict=True)
    ]


def without_past(shop: Instance) -> Instance:
    """The shop as if nothing had begun or broken down. New jobs stay."""
    if not shop.has_past:
        return shop
    parts = {part.name: part.operations for part in shop.parts}

    def as_routed(operation: Operation, job: Job) -> Operation:
        """Starting made one of its machines its own."""
        for routed in parts.get(job.part, ()):
            can = routed.step == operation.step and operation.machine in (
                each.machine for each in routed.options
            )
            if can and routed.for_quantity(job.quantity).on(operation.machine) == operation:
                return routed
        return operation

    jobs = [
        replace(job, operations=[as_routed(each, job) for each in job.operations], started=())
        if job.started
        else job
        for job in shop.jobs
    ]
    machines = [replace(each, downtimes=(), changing_to=None) for each in shop.machines]
    return replace(shop, jobs=jobs, machines=machines, now=0)


def with_past(edited: Instance, old: Instance) -> Instance:
    """An edited shop with the old one's past. Work that has begun stays as it was.

    If the plan now starts later, what was finished is left out instead.
    """
    if not old.has_past:
        return edited
    if (edited.unit != old.unit and old.unit) or (old.start and not edited.start):
        raise InputError(
            "The unit and the dates can't change while work has begun. Forget the past first."
        )
    if edited.start and old.start and edited.start != old.start:
        moved = starting_at(old, edited.start)
        edited, old = _without_finished(edited, old) if edited.start > old.start else edited, moved
    begun = {job.name: job for job in old.jobs if job.started}
    jobs = [_continued(job, begun[job.name]) if job.name in begun else job for job in edited.jobs]
    was = {machine.name: machine for machine in old.machines}
    machines = {
        m.name: replace(m, downtimes=was[m.name].downtimes, changing_to=was[m.name].changing_to)
        if m.name in was
        else m
        for m in edited.machines
    }
    used = {
        o.machine
        for job in jobs
        for each in job.operations[: len(job.started)]
        for o in each.options
    }
    machines |= {name: was[name] for name in was if name in used and name not in machines}
    shop = replace(edited, jobs=jobs, machines=list(machines.values()), now=old.now)
    _check_past_fits(shop)
    return shop


def starting_at(shop: Instance, start: datetime) -> Instance:
    """The same moments, counted from another start. Going forward, what had begun is forgotten."""
    offset = shop.time_of(start)

    def moved(time: Time) -> Time:
        return rounded(time - offset)

    def machine(old: Machine) -> Machine:
        return replace(
            old,
            available_from=old.available_from and max(moved(old.available_from), 0),
            downtimes=[(max(moved(a), 0), moved(b)) for a, b in old.downtimes if b > offset],
            closed=[(moved(a), moved(b)) for a, b in old.closed],
        )

    jobs = [
        replace(
            job,
            release=job.release and max(moved(job.release), 0),
            due=None if job.due is None else moved(job.due),
            started=[moved(each) for each in job.started if offset <= 0],
        )
        for job in shop.jobs
    ]
    now = max(moved(shop.now), 0) if shop.has_past else 0
    return replace(shop, jobs=jobs, machines=[*map(machine, shop.machines)], now=now, start=start)


def _continued(job: Job, old: Job) -> Job:
    count = len(old.started)
    rest = _after(job, old, count)
    # Its work is history, so a new quantity doesn't change it.
    past = [
        each if job.quantity == old.quantity else replace(each, setup=0, per_piece=0)
        for each in old.operations[:count]
    ]
    return replace(
        job,
        operations=[*past, *rest],
        started=old.started,
        release=min(job.release, old.started[0]),
    )


def _after(job: Job, old: Job, count: int) -> list[Operation]:
    """A job's operations that are not among the first of its old self."""
    places = places_in(old, job)
    return [each for each, at in zip(job.operations, places, strict=True) if not 0 <= at < count]


def _without_finished(edited: Instance, old: Instance) -> Instance:
    assert edited.start
    finished = Counter(
        each.job for each in begun_work(old) if each.end <= max(old.now, old.time_of(edited.start))
    )
    was = {job.name: job for job in old.jobs}
    routes = [
        (
            job,
            _after(job, was[job.name], finished[job.name])
            if job.name in finished
            else job.operations,
        )
        for job in edited.jobs
    ]
    if not any(route for _, route in routes):
        raise InputError("Every order is finished by then, so nothing is left to plan.")
    return replace(edited, jobs=[replace(job, operations=route) for job, route in routes if route])


def _check_past_fits(shop: Instance) -> None:
    """Shorter hours in the past would stretch what has begun over what began after it."""
    try:
        Timetable(shop).schedule(shop.arrays.option_first[:-1])
    except InvalidSchedule as error:
        raise InputError(f"This doesn't fit the work that has begun. {error}") from None
