"""Tiny shops that mix the rules of lots with all the others, and those rules piece by piece.

Every time is a whole number of hours, so that each piece has its own.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from math import ceil

from hypothesis import assume
from hypothesis import strategies as st

from solver import Alternative, InputError, StepProgress
from solver.ledger.instances import launched
from solver.model.schedules.hours_left import check_hours_suffice
from tests.crew_shops import crew_shops
from tests.whole_shops import (
    after_waiting,
    after_working,
    earliest_start,
    is_open,
    needed_at,
    next_open,
    pinned_shops,
    present,
    whole_shops,
)


@st.composite
def with_lot_rules(draw, shop, most_lots=2):
    """Make the work go by the piece, and add transfers, lots, ovens and unbroken runs."""
    seldom = st.sampled_from([False] * 5 + [True])
    ovens = {m.name: draw(st.integers(2, 7)) for m in shop.machines if not draw(st.integers(0, 2))}

    def option(old):
        if old.machine in ovens:  # few times, so that steps often have the same
            return Alternative(old.machine, setup=1, per_piece=2)
        return Alternative(old.machine, setup=old.duration % 2, per_piece=(old.duration + 2) // 4)

    def step(old):
        if old.is_outside:
            return old
        if old.is_by_hand:
            return replace(old, duration=0, per_piece=1)
        new = old.with_options(map(option, old.options))
        family = "red" if old.machine in ovens and not draw(seldom) else old.family
        transfer = draw(st.integers(0, 2))
        return replace(new, transfer=transfer, unbroken=draw(seldom), family=family)

    def job(old):
        quantity = draw(st.integers(2, 4))
        new = replace(old, operations=[*map(step, old.operations)], quantity=quantity)
        if not old.has_progress:
            return replace(new, lots=draw(st.sampled_from([1, 1, most_lots])))
        if not old.done_quantity or not all(each.machine for each in new.operations[:2]):
            return new
        for following in new.operations[1:2]:
            machine = following.machine if old.on_machine and draw(st.booleans()) else ""
            later = StepProgress(done_quantity=int(not machine), on_machine=machine)
            return replace(new, overlapping=[later])
        return new

    machines = [
        replace(each, holds=ovens.get(each.name), unbroken=draw(seldom)) for each in shop.machines
    ]
    jobs = [*map(job, shop.jobs)]
    for pins in (shop.pins, ()):
        with suppress(InputError):
            shop = launched(replace(shop, jobs=jobs, machines=machines, pins=pins))
            check_hours_suffice(shop)
            return shop
    return assume(False)


def lot_shops(jobs=3, steps=2, machines=2, most_lots=2):
    """Shops without progress, pins or people, which brute force can solve."""
    plain = whole_shops(jobs, steps, machines) | whole_shops(jobs, steps, machines, needs=True)
    return plain.flatmap(lambda shop: with_lot_rules(shop, most_lots))


def mixed_shops(jobs=4, steps=3):
    """Shops with progress, pins, outside work, people and tools too."""
    any_shop = pinned_shops(jobs, steps, needs=True) | crew_shops(
        jobs, steps, needs=True, pins=True
    )
    return any_shop.flatmap(with_lot_rules) | lot_shops(jobs, steps, 3)


def last_transfer(job, step):
    return job.quantity % job.operations[step].transfer or job.operations[step].transfer


def broken_lot_rule(schedule):
    """Check transfers, loads and unbroken runs by the stints alone. None if all is well."""
    shop, runs, rows = schedule.instance, {}, {(r.job, r.operation - 1): r for r in schedule}
    machines = {each.name: each for each in shop.machines}
    for stint in (each for each in schedule.stints() if each.kind == "run"):
        runs.setdefault((stint.job, stint.operation - 1), []).extend(range(stint.start, stint.end))
    loads = {}
    for job in shop.jobs:
        for at, step in enumerate(job.operations):
            row, hours = rows[job.name, at], runs.get((job.name, at), [])
            machine, is_fresh = machines.get(row.machine), at not in job.progress
            if machine and row.duration:
                loads.setdefault(machine, {}).setdefault((row.start, row.end), []).append((job, at))
            is_unbroken = step.unbroken or (machine and machine.unbroken)
            if is_unbroken and is_fresh and hours and hours[-1] - hours[0] >= len(hours):
                return "unbroken"
            if not at:
                continue
            before, made = job.operations[at - 1], runs.get((job.name, at - 1), [])
            end = rows[job.name, at - 1].end
            last = end if before.is_outside else after_waiting(shop, before, end)
            if row.start >= last:
                continue
            if not (before.transfer or at in job.progress):
                return "route"
            pieces = last_transfer(job, at - 1) if before.transfer else 1
            pace = step.option_on(row.machine).per_piece
            if sum(hour >= last for hour in hours) < min(pieces * pace, len(hours)):
                return "dry"
            own = before.option_on(rows[job.name, at - 1].machine)
            if at - 1 not in job.progress:
                first = made[own.cycles(before.transfer) * own.per_piece - 1] + 1
                if row.start < after_waiting(shop, before, first):
                    return "transfer"
    for machine, own in loads.items():
        spans = sorted(own)
        if any(one[1] > other[0] for one, other in pairwise(spans)):
            return "queue"
        for load in (each for each in own.values() if len(each) > 1 and not each[0][0].on_machine):
            families = {job.operations[at].family for job, at in load}
            if len(families) > 1 or sum(job.quantity for job, _ in load) > (machine.holds or 0):
                return "load"
    return None


def by_order(shop, completions):
    """The weighted tardiness, with each order complete when its last lot is, and the makespan."""
    last = {}
    for job, end in zip(shop.jobs, completions, strict=True):
        last[job.order] = job, max(end, last.get(job.order, (job, 0))[1])
    late = (job.weight * max(end - job.due, 0) for job, end in last.values() if job.due is not None)
    return sum(late), max(completions)


def every_lot_outcome(shop):
    """The figures of every sequence, choice of machines and way to fill the loads.

    A load is put together outright here, and begins when the last of its steps is there.
    """
    machines, states, ready = present(shop)
    names = [each.name for each in shop.jobs]

    def needed(job, step):
        known = replace(job, needs=[each for each in job.needs if each.job in names])
        orders = {names[each] for each in needed_at(shop, known, step)}
        return [at for at, other in enumerate(shop.jobs) if other.order in orders]

    def can_begin(job, step, option, hour, first, last):
        machine, before = machines[option.machine], job.operations[step - 1]
        run = option.duration - option.setup
        if job.operations[step].unbroken or machine.unbroken:
            since = next_open(machine, after_working(machine, hour, option.setup))
            if not all(is_open(machine, since + each) for each in range(run)):
                return False
        may_overlap = (
            step
            and before.transfer
            and all(
                each.per_piece and not machines[each.machine].holds
                for each in job.operations[step].options
            )
        )
        if hour >= last or not may_overlap:
            return hour >= last
        left = last_transfer(job, step - 1) * option.per_piece
        end = after_working(machine, hour, option.duration)
        return hour >= first and end >= after_working(machine, last, left)

    def moves(done):
        for name, machine in machines.items():
            waiting = [
                (at, option)
                for at, job in enumerate(shop.jobs)
                for step in job.operations[done[at] :][:1]
                if all(done[o] == len(shop.jobs[o].operations) for o in needed(job, done[at]))
                for option in step.options
                if option.machine == name
            ]
            for size in range(1, len(waiting) + 1 if machine.holds else 2):
                for load in combinations(waiting, size):
                    steps = [shop.jobs[at].operations[done[at]] for at, _ in load]
                    pieces = sum(shop.jobs[at].quantity for at, _ in load)
                    is_alike = len({(each.family, each.unbroken) for each in steps}) == 1
                    if size == 1 or (is_alike and pieces <= machine.holds):
                        yield machine, load, steps[0].family

    @cache
    def outcomes(done, first, last, states):
        if done == tuple(len(job.operations) for job in shop.jobs):
            return {by_order(shop, last)}
        found = set()
        for machine, load, family in moves(done):
            after, work = dict(states), load[0][1].duration
            supplies = [last[o] for at, _ in load for o in needed(shop.jobs[at], done[at])]
            start = max([*supplies, *(first[at] if work else last[at] for at, _ in load)])
            if work:
                start = earliest_start(machine, after[machine.name], family, start)
                while start < 1000 and not all(
                    can_begin(shop.jobs[at], done[at], option, start, first[at], last[at])
                    for at, option in load
                ):
                    start = next_open(machine, start + 1)
                if start >= 1000:
                    continue
                after[machine.name] = after_working(machine, start, work), family, None
            new = [*done], [*first], [*last]
            for at, option in load:
                step, quantity = shop.jobs[at].operations[done[at]], shop.jobs[at].quantity
                pieces = min(step.transfer or quantity, quantity)
                lead = option.setup + ceil(pieces / (machine.holds or 1)) * option.per_piece
                new[0][at] += 1
                for times, length in ((new[1], lead), (new[2], work)):
                    times[at] = after_waiting(shop, step, after_working(machine, start, length))
            found |= outcomes(*map(tuple, new), tuple(after.items()))
        return found

    return outcomes((0,) * len(shop.jobs), tuple(ready), tuple(ready), tuple(states.items()))
