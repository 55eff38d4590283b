"""The one place where the work that is left is derived from what is asked and what has happened."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from itertools import takewhile
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from solver.ledger.counting import Recount, unit_from
from solver.ledger.log import Log, Moment, SetUp, StepRecord, is_before, pieces_at, records_of
from solver.ledger.stock import Material
from solver.ledger.supplies import needs_met
from solver.model.components import pieces_for
from solver.model.errors import InputError, listed
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, Need, Part, pin_steps
from solver.model.shop.loads import may_share_a_load
from solver.model.shop.machines import Machine
from solver.model.shop.needs import place_of
from solver.model.shop.operations import Operation
from solver.model.shop.progress import StepProgress
from solver.model.shop.resources import Resource
from solver.model.shop.stock import Share
from solver.model.spans import Span
from solver.model.ticks.arrays import Arrays
from solver.model.times import rounded

# What was last derived for each order, and from which facts. A correction changes few orders, and
# the rest stay the same objects. A shop's arrays stand for it, as they are hashed by identity.
_derived: WeakKeyDictionary[Arrays, dict[str, tuple[object, Job]]] = WeakKeyDictionary()


def steps_left(job: Job, log: Log, now: Moment) -> list[int]:
    """Return the places of the steps that an order still needs, with any begun step first.

    The last step stays until its wait is over, since the order is not complete before.
    """
    if job.name not in log.steps and job.name not in log.ended:
        return list(range(len(job.operations)))
    records = records_of(job, log)
    if log.ended.get(job.name) == "cancelled":  # what is on a machine is finished all the same
        return [at for at, record in enumerate(records) if record.is_running][:1]

    def is_over(at: int) -> bool:
        record = records[at]
        if record.done or record.back_on is None or not job.operations[at].is_outside:
            return record.done
        return not is_before(now, record.back_on)

    left = [at for at in range(len(records)) if not is_over(at)]
    if left:
        return sorted(left, key=lambda at: not records[at].has_progress)
    waiting = [at for at, r in enumerate(records) if r.back_on and is_before(now, r.back_on)]
    return waiting[-1:]


def last_set_ups(jobs: Iterable[Job], log: Log) -> dict[str, SetUp]:
    """Find what each machine is set up for, by the log or by these jobs' later finished work."""
    found = dict(log.set_ups)
    for job in (job for job in jobs if job.name in log.steps):
        for operation, record in zip(job.operations, records_of(job, log), strict=True):
            if record.done and record.machine and record.ended is not None:
                last = found.get(record.machine)
                is_latest = last is None or is_before(last.at, record.ended)
                if is_latest and operation.option_on(record.machine).duration:
                    found[record.machine] = SetUp(record.ended, operation.family)
    return found


class Derived(NamedTuple):
    """What a ledger has worked out about its jobs."""

    jobs: Mapping[str, Job]
    held: Mapping[str, str]
    shortfalls: Mapping[str, float]
    material: Material


class WorkLeft:
    """Builds the shop that is left to plan.

    A shop with dates then starts at `now`. One without dates keeps its numbers, and has a `now`.
    """

    def __init__(self, asked: Instance, log: Log, now: Moment, facts: Derived) -> None:
        self._asked, self._log, self._now, self._facts = asked, log, now, facts
        self._start = now if isinstance(now, datetime) else None
        self._unit = unit_from(asked, now) if isinstance(now, datetime) else asked.unit
        self._count = Recount(asked, self._start, self._unit)
        self._set_ups = last_set_ups(facts.jobs.values(), log)
        self._machines = {machine.name: machine for machine in asked.machines}
        self._running: dict[str, list[tuple[Operation, float]]] = {}  # on each machine
        self._people = {person.name for person in asked.people}
        self._derived = _derived.setdefault(asked.arrays, {})

    def instance(self) -> Instance:
        asked, count = self._asked, self._count
        held, facts = self._facts.held, self._facts
        left = [(job, steps_left(job, self._log, self._now)) for job in facts.jobs.values()]
        left = [(job, places) for job, places in left if places]
        if not left:
            short = listed([f"“{name}” is {n:,g} short" for name, n in facts.shortfalls.items()])
            raise InputError(
                "Every order is finished or cancelled, so nothing is left to plan."
                + f" After scrap, {short}." * bool(facts.shortfalls)
            )
        is_all_held = all(job.name in held for job, _ in left)
        # Once steps are left out, the rest need their numbers to be known by.
        is_cut = any(places != list(range(len(job.operations))) for job, places in left)
        jobs = [self._job(job, places, is_cut) for job, places in left]
        wanted = (job for job in jobs if self._log.ended.get(job.name) != "cancelled")
        awaited = {name for job in wanted for name in (job.name, job.order)}
        shortfalls = defaultdict[str, float](float)
        for name, pieces in facts.shortfalls.items():
            shortfalls[facts.jobs[name].order] += pieces
        for at, (job, places) in enumerate(left):
            changes: dict[str, Any] = {}
            if job.needs:
                needs = self._needs(job, places, jobs[at].operations)
                changes["needs"] = [need for need in needs if need.job in awaited]
            if job.short or job.order in shortfalls:  # the first lot that is left says so
                changes["short"] = shortfalls.pop(job.order, 0)
            if job.name in held:
                changes["hold" if is_all_held else "why_held"] = held[job.name]
            elif job.hold:  # it is cancelled, and only finishes what is on its machine
                changes["hold"] = ""
            if shares := facts.material.shares.get(job.name):
                changes["shares"] = self._shares(job, places, jobs[at].operations, shares)
            jobs[at] = replace(jobs[at], **changes) if changes else jobs[at]
        return replace(
            asked,
            jobs=[job for job in jobs if not job.why_held],
            on_hold=[job for job in jobs if job.why_held],
            stock=[*map(count, facts.material.stock)],
            machines=[*map(self._machine, asked.machines)],
            people=[replace(count(each), downtimes=self._downtimes(each)) for each in asked.people],
            parts=[count(_with_numbers(part) if is_cut else part) for part in asked.parts],
            now=count.time(self._now),
            start=self._start,
            unit=self._unit,
        )

    def _needs(self, job: Job, places: list[int], route: Sequence[Operation]) -> list[Need]:
        """Return the needs of the steps that have not begun, named by their steps in `route`.

        `route` is what is left of the job, and `places` says where its steps stood before.
        """
        met, names = {*needs_met(job, records_of(job, self._log))}, pin_steps(route)
        waiting = [(need, place_of(need, job)) for need in job.needs if need not in met]
        return [
            Need(need.job, names[places.index(at)] if need.at or places.index(at) else "")
            for need, at in waiting
            if at in places
        ]

    def _shares(
        self, job: Job, places: list[int], route: Sequence[Operation], shares: Iterable[Share]
    ) -> Iterator[Share]:
        """Yield a job's shares as `_needs` does its needs. What is used has left the stock."""
        for share in shares:
            place = place_of(Need("", share.at), job)
            at = places.index(place) if place in places else 0
            quantity = share.quantity * (share.state != "used")
            yield self._count(replace(share, at=pin_steps(route)[at] * bool(at), quantity=quantity))

    def _job(self, job: Job, places: list[int], is_cut: bool) -> Job:
        """Return what is left of an order, and take the machines that it is running on."""
        log, running = self._log, self._steps_running(job, places)
        facts = job, self._now, log.steps.get(job.name), log.ended.get(job.name), is_cut, running
        known, left = self._derived.get(job.name, (None, job))
        if known != facts:
            left = self._rest_of(job, places, is_cut, running)
            self._derived[job.name] = facts, left
        return left

    def _steps_running(self, job: Job, places: list[int]) -> int:
        """Count a job's next steps that go on where they are, and note them on their machines.

        A step gives up its machine if the one before it rests, or else it would run dry.
        """
        if job.name not in self._log.steps or job.name in self._facts.held:
            return 0
        records = records_of(job, self._log)
        for count, place in enumerate(places):
            record, machine = records[place], self._machines.get(records[place].machine)
            is_in_hand = record.person in self._people and not record.machine
            if not (record.is_running and (machine or is_in_hand)):
                return count
            if machine:
                own = job.operations[place], pieces_at(job, records, place)
                load = [*self._running.get(machine.name, ()), own]
                # A load begins only with the whole lot.
                if not may_share_a_load(machine, load) or (count and machine.holds):
                    return count
                self._running[machine.name] = load
        return len(places)

    def _rest_of(self, job: Job, places: list[int], is_cut: bool, running: int) -> Job:
        count, records = self._count, records_of(job, self._log)
        job = job.of_pieces(pieces_at(job, records, len(records)))
        route = _numbered(job.operations) if is_cut else job.operations
        operations, record = [route[at] for at in places], records[places[0]]
        if record.done:  # only its wait is left, which holds no machine
            last, time_of = operations[0], self._asked.time_of
            wait = rounded(max(time_of(record.back_on or self._now) - time_of(self._now), 0))
            machine = (
                record.machine if record.machine in self._asked.machine_names[:-1] else last.machine
            )
            waiting = Operation(machine, wait=wait, step=last.step, details=last.details)
            return count(replace(job, operations=[waiting], release=0))
        is_cancelled = self._log.ended.get(job.name) == "cancelled"
        job = count(replace(job, operations=operations, due=None if is_cancelled else job.due))
        now = count.time(self._now)
        waits = [count.time(each.back_on) for each in records if each.back_on is not None]
        back_on = max(waits) if waits and max(waits) > now else None
        if operations[0].is_outside:
            if record.back_on is None:  # the wait of the step before has to pass first
                return replace(job, release=max(job.release, back_on or 0))
            return replace(job, release=min(job.release, now), back_on=back_on)
        if not record.has_progress and back_on is None:
            return job
        in_hand = takewhile(
            lambda at: records[at].done_quantity or records[at].is_running, places[1:]
        )
        first, *later = (
            self._progress(records, place, at < running)
            for at, place in enumerate([places[0], *in_hand])
        )
        has_begun = first != StepProgress()
        return replace(
            job,
            release=min(job.release, now) if running else job.release,
            back_on=None if running else back_on,
            overlapping=later if has_begun else (),
            **asdict(first),
        )

    def _progress(
        self, records: Sequence[StepRecord], place: int, is_running: bool
    ) -> StepProgress:
        record, length = records[place], self._count.length
        if record.is_running and record.person and record.person not in self._people:
            record = record.without_its_person()  # they have left the shop
        # The job's quantity is that of its good pieces, so those that were scrapped later go too.
        lost = sum(each.scrap for each in records[place + 1 :])
        return StepProgress(
            done_quantity=pieces_for(max(record.done_quantity - lost, 0), 1),
            on_machine=record.machine * is_running,
            person=record.person * is_running,
            time_left=None if record.time_left is None else length(record.time_left),
            setup_left=length(record.setup_left) if is_running else 0,
        )

    def _machine(self, machine: Machine) -> Machine:
        """Return a machine as it is now. Call this after `_job` has taken the busy machines."""
        count, name = self._count, machine.name
        family = self._set_ups[name].family if name in self._set_ups else machine.set_up_for
        changeover = self._log.changeovers.get(name)
        is_changing = changeover and changeover.before == family and name not in self._running
        return replace(
            count(machine),
            set_up_for=family if machine.changeovers else machine.set_up_for,
            changing_to=(changeover.after, count.length(changeover.done))
            if changeover and is_changing
            else None,
            downtimes=self._downtimes(machine),
        )

    def _downtimes(self, resource: Resource) -> list[Span]:
        time = self._count.time
        return [
            (min(max(time(each.since), 0), time(self._now), time(each.until)), time(each.until))
            for each in self._log.downtimes
            if each.is_of(resource) and time(each.until) > 0
        ]


def _with_numbers(part: Part) -> Part:
    is_numbered = all(each.step for each in part.operations)
    return part if is_numbered else replace(part, operations=_numbered(part.operations))


def _numbered(route: Sequence[Operation]) -> Sequence[Operation]:
    return [each if each.step else replace(each, step=str(at)) for at, each in enumerate(route, 1)]
