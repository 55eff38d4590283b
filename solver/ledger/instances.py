"""Turns an `Instance` that holds its own past or progress into a ledger."""

from dataclasses import replace

import numpy as np

from solver.ledger.ledger import Ledger
from solver.ledger.log import DONE, NOT_BEGUN, Changeover, Downtime, Log, Lot, StepRecord, moment_in
from solver.ledger.splitting import pieces_to_split, split
from solver.ledger.work_left import last_set_ups
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, Part
from solver.model.shop.operations import Operation
from solver.model.times import rounded


def ledger_of(shop: Instance) -> Ledger:
    """Split a shop into what is asked, a log of its past and its progress, and its pins."""
    if shop.pins:
        return ledger_of(replace(shop, pins=())).with_pins(
            replace(pin, not_before=pin.not_before and moment_in(shop, pin.not_before))
            for pin in shop.pins
        )
    if shop.on_hold or any(job.shares for job in shop.jobs):
        every = (*shop.jobs, *shop.on_hold)
        jobs = [replace(job, shares=(), why_held="") for job in every]
        firm = {job.name: tuple(s for s in job.shares if s.state != "planned") for job in every}
        ledger = ledger_of(replace(shop, jobs=jobs, on_hold=()))
        return ledger.with_log(shares={name: own for name, own in firm.items() if own})
    is_changing = any(machine.changing_to for machine in shop.machines)
    if not (shop.has_past or is_changing or any(job.has_progress for job in shop.jobs)):
        return Ledger(shop)
    jobs = [job.without_progress() for job in shop.jobs]
    machines = [replace(machine, downtimes=(), changing_to=None) for machine in shop.machines]
    people = [replace(person, downtimes=()) for person in shop.people]
    downtimes = tuple(
        Downtime.of(resource, moment_in(shop, since), moment_in(shop, until))
        for resource in (*shop.machines, *shop.people)
        for since, until in resource.downtimes
    )
    log = Log(now=moment_in(shop, shop.now) if shop.now else None, downtimes=downtimes)
    ledger = Ledger(replace(shop, jobs=jobs, machines=machines, people=people, now=0), log)
    # A job's progress is that of all its pieces, so it is cut into lots from its next step on.
    uncut = [job for job in shop.jobs if job.lots > 1 and (job.started or job.has_progress)]
    ledger = ledger.with_log(lots={job.name: (Lot(1, job.quantity),) for job in uncut})
    ledger = ledger.with_records(_records(shop)).with_stock_counted()
    for job in uncut:
        if (lots := min(job.lots, int(pieces_to_split(ledger, job.name)))) > 1:
            ledger = split(ledger, job.name, lots)
    families = last_set_ups(jobs, ledger.log)
    changeovers = {
        m.name: Changeover(
            families[m.name].family if m.name in families else m.set_up_for, *m.changing_to
        )
        for m in shop.machines
        if m.changing_to
    }
    return ledger.with_log(changeovers=changeovers)


def launched(shop: Instance) -> Instance:
    """Return a shop as engines plan it: in lots, without what is on hold, its stock shared."""
    return ledger_of(shop).work_left if shop.is_yet_to_launch else shop


def with_whole_routes(ledger: Ledger) -> Ledger:
    """Give an order that has only its part's last steps the first ones too, marked as done."""
    parts = {part.name: part for part in ledger.asked.parts}
    jobs, routes = [], {}
    for job in ledger.asked.jobs:
        done = steps_lacking(job, parts[job.part]) if job.part in parts else None
        if done is not None:
            routes[job.name] = [*[DONE] * done, *ledger.records(job.name)]
        jobs.append(job if done is None else replace(job, operations=parts[job.part].operations))
    if not routes:
        return ledger
    return replace(ledger, asked=replace(ledger.asked, jobs=jobs)).with_records(routes)


def steps_lacking(job: Job, part: Part, exactly: bool = False) -> int | None:
    """Count the first steps of a part that a job lacks. Return None if it has its own route.

    Unless `exactly` is set, a step still matches when it names another of its machines first.
    """
    route, done = part.operations, len(part.operations) - len(job.operations)
    if done < 0 or (done and not all(each.step for each in route)):
        return None

    def is_routed(routed: Operation, own: Operation) -> bool:
        routed = routed.for_quantity(job.quantity)
        return own == (routed if exactly else routed.on(own.machine))

    return done if all(map(is_routed, route[done:], job.operations)) else None


def _records(shop: Instance) -> dict[str, list[StepRecord]]:
    arrays, routes = shop.arrays, {}
    option, start = arrays.option_first[:-1], arrays.earliest
    machine, work = arrays.option_machine[option], arrays.option_work[option]
    end = arrays.end_of(machine, start, work)
    ready = arrays.after_wait(slice(None), end)
    now = np.full(len(end), round(shop.now * arrays.scale), np.int64)
    left = arrays.worked(machine, end) - arrays.worked(machine, now)
    for job, first in zip(shop.jobs, arrays.first.tolist(), strict=False):
        records = []
        for at in range(first, first + len(job.started)):
            began, ended, back = (moment_in(shop, shop.time(t[at])) for t in (start, end, ready))
            record = StepRecord(machine=shop.machine_names[machine[at]], began=began)
            if end[at] > now[at]:
                records.append(replace(record, time_left=rounded(shop.time(left[at]))))
            else:
                back_on = back if ready[at] > now[at] else None
                is_away = back_on is not None and arrays.outside[at]
                records.append(replace(record, done=not is_away, ended=ended, back_on=back_on))
        for place, own in job.progress.items():
            is_away = job.back_on is not None and place == len(job.started)
            record = StepRecord(
                done_quantity=own.done_quantity,
                machine=own.on_machine,
                person=own.person,
                time_left=own.time_left,
                setup_left=own.setup_left,
                back_on=moment_in(shop, job.back_on or 0) if is_away else None,
            )
            records.append(record.fitted_to(job.operations[place]))
        if records:
            routes[job.name] = records + [NOT_BEGUN] * (len(job.operations) - len(records))
    return routes
