"""Quotes in a shop with stock, where the date that is promised decides the order's share of it."""

from bisect import bisect_left
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from solver.ledger.carrying import carry_over
from solver.ledger.ledger import Ledger
from solver.ledger.log import moment_in
from solver.model.errors import InputError, listed
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job
from solver.model.times import Time
from solver.planning.progress.events import Arrival, after_events
from solver.planning.reasons.comparing import order_changes
from solver.planning.what_if.material import balances
from solver.planning.what_if.quoting import Quote, quote


class Promise(NamedTuple):
    """A quote, and a due time that it holds for, counted as in the shop that is asked for."""

    quote: Quote
    due: Time


class _Sharing(NamedTuple):
    """The work left when the new order has one due time."""

    harm: str  # what that does to other orders, if anything
    lacking: Ledger | None = None  # the ledger with the new order, if that would be on hold
    shop: Instance | None = None
    others: Schedule | None = None  # their plan, with the shares that they then have


def promise(ledger: Ledger, plan: Schedule, order: Job) -> Promise:
    """Quote a new order for its due time, or else for the earliest that can be promised.

    It takes stock from orders that are due later only if that doesn't harm them. Raise
    `InputError` if something is lacking, or if the order's own due time can't be kept.
    """
    shop, sharing = ledger.asked, cache(lambda due: _shared(ledger, plan, replace(order, due=due)))
    now, due = shop.time_of(ledger.now), order.due
    if due is None and shop.stock:
        dues = sorted({now, *(max(job.due, now) for job in shop.jobs if job.due is not None)})
        # The later it is due, the fewer orders it takes from.
        first = sharing(now).harm and bisect_left(dues, True, key=lambda d: not sharing(d).harm)
        due = dues[min(first or 0, len(dues) - 1)]
    found: Quote | None = None
    while True:
        harm, lack, left, others = sharing(due)
        if not (left and others):
            lacking = lack or (sharing(None).lacking if order.due is None else None)
            raise InputError(_what_is_lacking(lacking) if lacking else harm)
        if not (found and _has_same_work(found.schedule.instance, left)):
            found = quote(others, left)
        done = shop.time_of(moment_in(left, found.completion))
        if due is None or done <= due:
            return Promise(found, done if due is None else due)
        if order.due is not None:
            raise InputError(
                "With the share of the stock that it gets for that date, it would be complete "
                f"only at {shop.show_moment(done)}."
            )
        due = done


def _shared(ledger: Ledger, plan: Schedule, order: Job) -> _Sharing:
    longer = after_events(ledger, [Arrival(order)])
    name = longer.asked.jobs[len(ledger.asked.jobs)].name
    if name in longer.held:
        return _Sharing("", longer)
    harmed = [longer.order_of(job) for job in longer.held if job not in ledger.held]
    left, others = longer.work_left, plan
    old = tuple(job for job in left.jobs if longer.order_of(job.name) != name)
    if not harmed and ledger.asked.stock and old != plan.instance.jobs:
        others = carry_over(plan, replace(left, jobs=old))
        undated = {job.order for job in old if job.due is None}
        harmed = [
            each.job
            for each in order_changes(plan, others)
            if (each.gain or 0) < 0 and (each.tardiness or each.job in undated)
        ]
    if harmed:
        return _Sharing(
            f"It would take material from {listed([*dict.fromkeys(harmed)])}, which can't spare it."
        )
    return _Sharing("", None, left, others)


def _what_is_lacking(ledger: Ledger) -> str:
    """Say why a ledger's last order is on hold, and what must be bought for it."""
    name = ledger.order_of(ledger.asked.jobs[-1].name)
    if not (own := [each for each in balances(ledger) if name in each.held]):
        return f"It would be on hold: {ledger.held[name]}."
    # The hold's own figure would differ: it leaves out what later orders would then lack.
    total = listed([f"{each.lacking:,g} {each.part}" for each in own])
    others = " and for the orders on hold" * any(len(each.held) > 1 for each in own)
    return (
        "It would be on hold for lack of material. "
        f"Enter a purchase of {total} for it{others} on the Material page."
    )


def _has_same_work(one: Instance, other: Instance) -> bool:
    """Tell whether two shops differ in nothing but a due time."""
    return len(one.jobs) == len(other.jobs) and all(
        a == b or replace(a, due=b.due) == b for a, b in zip(one.jobs, other.jobs, strict=True)
    )
