"""The steps that a planner is asked about in the morning, and the answers that they can give."""

from collections.abc import Container, Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

import numpy as np

from solver.ledger.counting import Recount, unit_from
from solver.ledger.ledger import Ledger
from solver.ledger.log import NOT_BEGUN, Moment, StepRecord, Told, is_before, moment_in
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, step_names
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Operation
from solver.model.times import SECONDS_IN, rounded
from solver.planning.progress.people import left_alone
from solver.planning.progress.reports import Planned, Report
from solver.planning.progress.standing import next_step

Status = Literal["Done", "Running", "Not begun"]


class Step(NamedTuple):
    """One step of one order, as the last plan had it and as it really stands."""

    order: str
    place: int
    name: str
    operation: Operation
    planned: Planned | None
    expected: StepRecord  # if all had gone as planned
    record: StepRecord

    @property
    def machine(self) -> str:
        """The machine that it is listed under."""
        return (
            self.planned.machine if self.planned else self.record.machine or self.operation.machine
        )

    @property
    def person(self) -> str:
        """Who is taken to do it if nobody is named. Only work by hand can't be without someone."""
        if not self.operation.is_by_hand:
            return ""
        planned, people = self.planned.person if self.planned else "", self.operation.people
        return planned if planned in people else people[0]


def all_steps(
    ledger: Ledger, report: Report | None, orders: Container[str] | None = None
) -> list[Step]:
    """Return every step of these orders, or of all, with its plan and its records."""
    planned = report.planned_steps(ledger) if report else {}
    expected = report.expected(ledger) if report else ledger
    return [
        Step(order, place, name, operation, planned.get((order, place)), *records)
        for order, job in ledger.orders.items()
        if orders is None or order in orders
        for place, (name, operation, *records) in enumerate(
            zip(
                step_names(job.operations),
                job.operations,
                expected.records(order),
                ledger.records(order),
                strict=True,
            )
        )
    ]


def steps_to_tell(ledger: Ledger, report: Report | None) -> list[Step]:
    """Return the steps to ask the planner about, sorted by machine.

    They are those that the plan had begun by now, those that differ from it, and each machine's
    next one. Without a plan, each order's next step is asked about, as is that of an order on hold.
    The steps that have left an order short are listed too.
    """
    orders = _orders_to_tell(ledger, report) if report else None
    steps, now = all_steps(ledger, report, orders), ledger.now
    before = report.beginning(ledger) if report else ledger
    was = {order: before.records(order) for order in {step.order for step in steps}}
    numbers = {name: at for at, name in enumerate(ledger.asked.machine_names)}
    chosen, has_next = [], set[str]()
    for step in sorted(steps, key=lambda each: each.planned[1:] if each.planned else ()):
        old, plan = was[step.order][step.place], step.planned
        is_waiting = step.record.back_on is not None and is_before(now, step.record.back_on)
        if (
            old != step.record
            or old != step.expected
            or is_waiting
            or (old.has_progress and not old.done)
            or (old.scrap and ledger.launch.source_of(step.order) in ledger.shortfalls)
        ):
            chosen.append(step)
        elif step.order in ledger.held:
            chosen += [step] * (step.place == next_step(was[step.order]))
        elif plan and not old.done and plan.machine and plan.machine not in has_next:
            has_next.add(plan.machine)
            chosen.append(step)
        elif not report and step.place == next_step(was[step.order]):
            chosen.append(step)
    return sorted(
        chosen, key=lambda step: (numbers.get(step.machine, -1), not step.operation.is_by_hand)
    )


def _orders_to_tell(ledger: Ledger, report: Report) -> set[str]:
    """Find the orders with any progress, told or planned, and the first other on each machine."""
    sides = ledger, report.expected(ledger), report.beginning(ledger)
    begun, first = {order for side in sides for order in side.orders_on_record}, dict[str, str]()
    for (order, _), planned in report.planned_steps(ledger).items():
        if order not in begun:
            first.setdefault(planned.machine, order)
    return {*begun, *first.values(), *ledger.held}


def marks(ledger: Ledger, steps: Iterable[Step], status: Status) -> list[Told]:
    """Return the facts that give all these steps a status, for `settled` to apply."""
    # The fact told last wins: an order's last step decides what is done, its first what is not.
    by_place = sorted(steps, key=lambda step: step.place, reverse=status != "Done")
    return [(step.order, step.place, record_for(ledger, step, status)) for step in by_place]


def record_for(ledger: Ledger, step: Step, status: Status) -> StepRecord:
    """Return the record that gives a step this status.

    It has the plan's times where the plan agrees. Otherwise it assumes no more work than the status
    implies.
    """
    record, expected, now, operation = step.record, step.expected, ledger.now, step.operation
    if status == "Not begun":
        return NOT_BEGUN
    machine, person = record.machine or step.machine, record.person or step.person
    if status == "Running":
        for known in (record, expected):
            if known.setup_left and known is record:  # its run has begun since
                return replace(record, setup_left=0, is_estimate=False)
            if not known.done and (known.is_running or (operation.is_outside and known.back_on)):
                return (
                    known
                    if known is record or not (record.done_quantity or record.scrap)
                    else replace(
                        record, done=False, ended=None, machine=known.machine, person=known.person
                    )
                )
        if operation.is_outside:
            return StepRecord(began=expected.began, back_on=_after_wait(ledger, operation))
        return replace(record, done=False, machine=machine, person=person, back_on=None, ended=None)
    if record.done or expected.done:
        return record if record.done else replace(expected, scrap=record.scrap)
    began = record.began
    if began is None:
        began = _before_now(ledger, operation.option_on(machine).duration)
    back_on = None if operation.is_outside else _after_wait(ledger, operation)
    return StepRecord(
        done=True,
        machine=machine,
        person=person,
        began=began,
        ended=now,
        back_on=back_on,
        scrap=record.scrap,
    )


def settled(ledger: Ledger, steps: Iterable[Step], facts: Iterable[Told]) -> Ledger:
    """Return the ledger with these facts.

    If a fact puts a step on a machine, a step that ran there only according to the plan is set back
    to not begun. Whoever is put on a step leaves the others that they have no room for.
    """
    facts = list(facts)
    taken = {
        record.machine: order for order, _, record in facts if record.is_running and record.machine
    }
    displaced = [
        (step.order, step.place, NOT_BEGUN)
        for step in steps
        if step.record.is_running and taken.get(step.record.machine, step.order) != step.order
        if step.record == step.expected and step.planned and step.record.began == step.planned.start
    ]
    was = {(order, place, record.person) for order, place, record in ledger.under_way()}
    if displaced and any(each.holds and each.name in taken for each in ledger.asked.machines):
        in_loads = {each[:2] for each in ledger.told(facts).under_way()}
        displaced = [each for each in displaced if each[:2] not in in_loads]
    ledger = ledger.corrected([*displaced, *facts])
    taken_up = {(o, at) for o, at, record in facts if (o, at, record.person) not in was}
    return ledger.told(left_alone(ledger, taken_up)) if ledger.asked.people else ledger


def _before_now(ledger: Ledger, length: float) -> Moment:
    """Return the moment that lies this long before the ledger's now."""
    now, unit = ledger.now, ledger.asked.unit
    if isinstance(now, datetime):
        return now - timedelta(seconds=length * SECONDS_IN[unit or "hours"])
    return rounded(max(now - length, 0))


def _after_wait(ledger: Ledger, operation: Operation) -> Moment | None:
    """Return when an operation's wait is over if it begins now, or None if it has no wait."""
    if not operation.has_wait:
        return None
    asked, now = ledger.asked, ledger.now
    if not isinstance(now, datetime):
        return rounded(now + operation.wait)
    count = Recount(asked, now, unit := unit_from(asked, now))
    wait = Operation("", wait=count.length(operation.wait), working_days=operation.working_days)
    machines = [*map(count, asked.machines)] or [Machine("Any")]  # all work may be by hand
    shop = Instance([Job([wait])], machines=machines, start=now, unit=unit)
    [ready] = shop.arrays.after_wait(slice(None), np.zeros(1, np.int64))
    return moment_in(shop, shop.time(ready))
