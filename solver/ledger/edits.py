"""Keeps a log true when what is asked changes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.ledger.counting import unit_factor
from solver.ledger.log import (
    NOT_BEGUN,
    Ending,
    Log,
    Moment,
    Outline,
    SetUp,
    StepRecord,
    moment_in,
    pieces_at,
    records_of,
)
from solver.ledger.lots import launch_of, refitted_lots
from solver.ledger.matching import NEW, OWED, Rerouting, by_order, traced
from solver.ledger.steps import machines_in, step_keys
from solver.ledger.stock import recounted_parts, with_stock_counted
from solver.ledger.work_left import last_set_ups, steps_left
from solver.model.fields import LENGTHS, MOMENTS, Conversion
from solver.model.instance import Instance
from solver.model.shop.jobs import Job
from solver.model.times import rounded


def edited_log(log: Log, old: Instance, new: Instance, reroutings: Sequence[Rerouting]) -> Log:
    """Rewrite the old shop's log so that it tells the same facts about the new shop."""
    was, now, ways = launch_of(old, log), log.now_in(old), by_order(reroutings)
    before = was.jobs.values()
    log = replace(log, lots=refitted_lots(log, old, new))
    launch = launch_of(new, log)
    orders = launch.jobs
    returning = [
        job.of_pieces(orders[job.name].quantity) if job.name in launch.source else job
        for job in (log.gone[name].job(name) for name in orders if name in log.gone)
    ]
    changed = [
        job
        for job in (*before, *returning)
        if job.name in log.steps
        and (job.name not in orders or _work_of(orders[job.name]) != _work_of(job))
    ]
    gone = {name: each for name, each in log.gone.items() if name not in orders} | {
        job.name: Outline.of(was.wanted.get(job.name, job), old)
        for job in before
        if job.name not in orders
        and (job.name in log.steps or job.name in log.ended or job.name in log.lots)
    }
    finished: dict[str, Ending] = {
        job.name: "finished"
        for job in changed
        if all(each.done for each in records_of(job, log)) or not steps_left(job, log, now)
    }
    # An order that goes has still left its machines set up.
    set_ups = last_set_ups([job for job in changed if job.name not in orders], log)
    factor = unit_factor(old.unit, new.unit)
    log = _converted(replace(log, set_ups=set_ups, gone=gone), old, new, factor)
    log = with_stock_counted(log, recounted_parts(old, new, old.time_of(now)), log.now_in(new))
    steps, ended = dict(log.steps), {**finished, **log.ended}
    for job in changed:
        if job.name in orders:
            done, later = sum(each.done for each in records_of(job, log)), orders[job.name]
            places = traced(
                job.operations, later.operations, done, ways.get(launch.source_of(job.name), ())
            )
            steps[job.name] = _carried(job, later, places, log, factor, log.now_in(new))
        elif job.name in ended:
            del steps[job.name]
    families = {machine.name: machine.set_up_for for machine in old.machines}
    stated = {
        machine.name: SetUp(log.now_in(new), machine.set_up_for)
        for machine in new.machines
        if families.get(machine.name, machine.set_up_for) != machine.set_up_for
    }
    return replace(log, steps=steps, ended=ended, set_ups={**log.set_ups, **stated})


def moment_converter(old: Instance, new: Instance) -> Callable[[Moment], Moment]:
    """Return a function that turns a moment of the old shop into one of the new shop.

    Moments change only in a shop without dates, or in one that has gained or lost its dates.
    """

    def convert(moment: Moment) -> Moment:
        if old.start and new.start:
            return moment
        return moment_in(new, rounded(old.time_of(moment) * unit_factor(old.unit, new.unit)))

    return convert


def _converted(log: Log, old: Instance, new: Instance, factor: float) -> Log:
    is_alike = factor == 1 and (old.start is None) == (new.start is None)
    lengths = dict.fromkeys(LENGTHS, lambda length: length * factor)
    conversion = Conversion(lengths | dict.fromkeys(MOMENTS, moment_converter(old, new)))
    return log if is_alike else conversion(log)


def _work_of(job: Job) -> object:
    return job.operations, job.quantity


def _carried(
    old: Job, new: Job, places: Sequence[int], log: Log, factor: float, now: Moment
) -> dict[str, StepRecord]:
    """Return an order's records under the keys of its changed route."""
    records, own = records_of(old, log), log.steps[old.name]
    old_keys, keys = step_keys(old.operations), step_keys(new.operations)
    # The record of a step that was removed waits, in case the step returns.
    taken = {old_keys[at] for at in places if at >= 0}
    carried = {key: record for key, record in own.items() if key not in taken}
    reach = max(
        (at for at, was in enumerate(places) if was >= 0 and records[was].has_progress), default=-1
    )
    for at, (key, was) in enumerate(zip(keys, places, strict=True)):
        waiting = carried.pop(key, None)
        if was == OWED and at < reach:
            carried[key] = NOT_BEGUN
        # Another step may have been given the number of one that was removed.
        is_back = waiting and waiting.machine in ("", *machines_in(new.operations[at]))
        if waiting and is_back and was == NEW and key not in old_keys:
            carried[key] = waiting
        if was < 0:
            continue
        record = records[was].fitted_to(new.operations[at])
        pieces = pieces_at(new, records, was + 1)
        if record.done_quantity >= pieces > 0 and new.quantity < old.quantity:
            record = record.finished(now)
        elif record.time_left is not None:
            before = old.operations[was].option_on(record.machine)
            after = new.operations[at].option_on(record.machine)
            if before.per_piece and after.per_piece:  # the pieces to come take the new time
                pace = after.per_piece / (before.per_piece * factor)
                more = after.cycles(new.quantity) - after.cycles(old.quantity)
                left = record.time_left * pace + more * after.per_piece
            else:
                left = record.time_left + rounded(after.running_time - before.running_time * factor)
            # With less work than was done already, only the pieces can say what is left.
            record = replace(record, time_left=round(left, 9) if left > 0 else None)
        if at <= reach:
            carried[key] = record
    return carried
