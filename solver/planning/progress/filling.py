"""Fills in the progress of a shop as if everything had gone as its plan said."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.ledger.counting import unit_factor
from solver.ledger.ledger import Ledger
from solver.ledger.log import Changeover, Moment, StepRecord, is_before, moment_in
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import CHANGEOVER, KINDS, RUN
from solver.model.shop.jobs import Job
from solver.model.times import SECONDS_IN

NOISE = 1e-6  # of a tick


def as_planned(ledger: Ledger, plan: Schedule, now: Moment) -> Ledger:
    """Move a ledger on to a later now, with the progress that its plan expects by then."""
    now = moment_in(ledger.asked, now)
    if is_before(now, ledger.now):
        show = ledger.asked.show_moment
        then, wanted = (show(ledger.asked.time_of(each)) for each in (ledger.now, now))
        raise InputError(f"The schedule was re-planned at {then}, so now can't be {wanted}.")
    return _Filling(ledger, plan, now).ledger()


def places_planned(ledger: Ledger, job: Job) -> list[int]:
    """Return the place in the order's whole route of each operation of a plan's job."""
    left, length = ledger.places_left(job.name), len(ledger.orders[job.name].operations)
    if len(left) == len(job.operations):
        return left
    return list(range(length - len(job.operations), length))  # the plan holds its own past


def ticks_at(shop: Instance, moment: Moment) -> float:
    """Convert a moment of a log to a shop's ticks, with a fraction if it lies between two."""
    if isinstance(moment, int | float):
        ticks = moment * shop.arrays.scale
    else:
        assert shop.start and shop.unit
        ticks = (moment - shop.start).total_seconds() / SECONDS_IN[shop.unit] * shop.arrays.scale
    if abs(ticks - round(ticks)) < NOISE or shop.time_of(moment) == shop.time(round(ticks)):
        return round(ticks)
    return ticks


def _work_after(plan: Schedule, ticks: float) -> NDArray[np.float64]:
    """Return what each operation has left at a moment, in a row for each kind of stint.

    Without a crew a setup counts as part of the run, and a changeover ends as its step starts.
    """
    left = np.zeros((len(KINDS), len(plan)), float)
    if stints := plan.crew_stints:
        lengths = (stints.end - np.maximum(stints.start, ticks)).clip(0)
        np.add.at(left, (stints.kind, stints.operation), lengths)
        return left
    worked, whole = plan.instance.arrays.worked, np.full(len(plan), math.floor(ticks), np.int64)
    before, after = (worked(plan.machine, whole + more) for more in (0, 1))
    since_start = before - worked(plan.machine, plan.start_ticks) + (after - before) * (ticks % 1)
    left[CHANGEOVER], left[RUN] = -since_start, plan.work_ticks - since_start
    return left


def _people_at(plan: Schedule, ticks: float) -> dict[int, str]:
    """Map operations to whoever is on them at a moment, or did them if they are over by then.

    Work by hand that rests has the person who takes it up next, as it would else not be under way.
    """
    if not (stints := plan.crew_stints):
        return {}
    is_theirs = (stints.start <= ticks) | plan.instance.arrays.by_hand[stints.operation]
    # Of several entries for one operation, the last is kept.
    own = stints.where(is_theirs & (stints.end > ticks)).where(slice(None, None, -1))
    person = np.where(plan.end_ticks <= ticks, plan.main_person, -1)
    person[own.operation] = own.person
    return {
        at: plan.instance.people[person[at]].name for at in np.flatnonzero(person >= 0).tolist()
    }


class _Filling:
    """Works out the records and the changeovers that a plan has come to by a moment."""

    def __init__(self, ledger: Ledger, plan: Schedule, now: Moment) -> None:
        self._ledger, self._plan, self._now, self._shop = ledger, plan, now, plan.instance
        arrays, self._ticks = self._shop.arrays, ticks_at(plan.instance, now)
        self._per_tick = unit_factor(self._shop.unit, ledger.asked.unit) / arrays.scale
        self._has_begun = (plan.start_ticks < self._ticks) | (plan.end_ticks == self._ticks)
        self._left = _work_after(plan, self._ticks)
        self._people = _people_at(plan, self._ticks)

    def ledger(self) -> Ledger:
        ledger, plan, arrays, routes = self._ledger, self._plan, self._shop.arrays, {}
        for number in np.unique(arrays.job[self._has_begun | arrays.under_way]).tolist():
            job, first = self._shop.jobs[number], int(arrays.first[number])
            order, records = ledger.orders[job.name], ledger.records(job.name)
            for operation, place in enumerate(places_planned(ledger, job), first):
                if self._has_begun[operation] and not records[place].done:
                    records[place] = self._record(operation, order, place, records[place])
                elif records[place].is_running and plan.crew_stints:  # it has waited all along
                    records[place] = replace(records[place], person=self._people.get(operation, ""))
            routes[job.name] = records
        for name, place, record in ledger.under_way():
            at = self._planned(name, place)
            # It is on hold, or has no pieces to work on, so the plan gave its machine away.
            if record.machine and (at is None or not (arrays.under_way[at] or self._has_begun[at])):
                routes.setdefault(name, ledger.records(name))[place] = record.off_its_machine()
        return ledger.with_records(routes).with_log(now=self._now, changeovers=self._changeovers())

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {job.name: at for at, job in enumerate(self._shop.jobs)}

    def _planned(self, order: str, place: int) -> int | None:
        """Return the number of a step in the plan, if it has that step."""
        if (number := self._numbers.get(order)) is None:
            return None
        places = places_planned(self._ledger, self._shop.jobs[number])
        return (
            int(self._shop.arrays.first[number]) + places.index(place) if place in places else None
        )

    def _moment(self, ticks: np.integer) -> Moment:
        return moment_in(self._shop, self._shop.time(ticks))

    def _record(self, operation: int, order: Job, place: int, old: StepRecord) -> StepRecord:
        """Return the record of an operation that the plan has begun by now."""
        plan, ready = self._plan, self._plan.ready_ticks[operation]
        record = StepRecord(
            machine=self._shop.machine_names[plan.machine[operation]],
            person=self._people.get(operation, ""),
            scrap=old.scrap,
            began=self._moment(plan.start_ticks[operation]) if old.began is None else old.began,
        )
        if operation + 1 < len(plan) and self._shop.step(operation + 1) > 1:
            ready = min(ready, plan.start_ticks[operation + 1])  # with the first pieces passed on
        back_on = self._moment(ready) if ready > self._ticks else None
        if plan.end_ticks[operation] <= self._ticks:
            ended = self._moment(plan.end_ticks[operation])
            return replace(record, done=True, ended=ended, back_on=back_on)
        if not record.is_running:
            return replace(record, back_on=back_on)
        _, setup, left = (self._left[:, operation] * self._per_tick).tolist()
        option, good = order.operations[place].option_on(record.machine), self._pieces(order, place)
        running = option.run_for(good, order.quantity)
        made = math.floor(good * (1 - left / running) + NOISE) if running > 0 else 0
        if option.batch_size and running > 0:  # pieces come out a batch at a time
            made = option.batch_size * math.floor(
                option.cycles(good) * (1 - left / running) + NOISE
            )
        pieces = max(made, old.done_quantity)
        return replace(
            record,
            time_left=round(left, 9),
            setup_left=round(setup, 9),
            done_quantity=pieces,
            is_estimate=True,
        )

    def _pieces(self, order: Job, place: int) -> float:
        """Return the good pieces that a step is to end with."""
        return self._ledger.pieces_at(order.name, place + 1)

    def _changeovers(self) -> dict[str, Changeover]:
        """Return each machine's changeover in progress, with how much of it is done by now."""
        plan, shop, ahead = self._plan, self._shop, self._plan.machine_predecessor
        is_new = (
            self._has_begun
            & plan.holds_machine
            & (plan.start_ticks >= ticks_at(shop, self._ledger.now))
        )
        used = {shop.machine_names[each] for each in np.unique(plan.machine[is_new]).tolist()}
        found = {name: c for name, c in self._ledger.log.changeovers.items() if name not in used}
        done = plan.changeover_ticks - self._left[CHANGEOVER]
        is_next = ~self._has_begun & (self._has_begun[ahead] | (ahead < 0))
        for operation in np.flatnonzero(
            is_next & (plan.changeover_ticks > 0) & (done > 0)
        ).tolist():
            machine = shop.machines[plan.machine[operation]]
            before = (
                machine.set_up_for
                if ahead[operation] < 0
                else shop.operation(ahead[operation]).family
            )
            after, ticks = shop.operation(operation).family, float(done[operation])
            if plan.crew_stints:  # these lack what was done before the plan's start
                whole = round(machine.changeovers.get((before, after), 0) * shop.arrays.scale)
                ticks += whole - int(plan.changeover_ticks[operation])
            new = Changeover(before, after, ticks * self._per_tick)
            old = found.get(machine.name)
            is_further = old and replace(old, done=new.done) == new and old.done > new.done
            found[machine.name] = old if old and is_further else new
        return found
