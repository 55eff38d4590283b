"""Lots from day to day: nothing is made twice, nothing is lost, and no stock is used twice."""

import os
import random
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from solver import InputError, Instance, Job, Machine, Operation, solve
from solver.ledger import Ledger, StepRecord, ledger_of, made_again, split, with_hold
from solver.model.errors import OutOfHours
from solver.planning import Report, as_planned, carry_over, reloaded
from tests.lot_floor import LotFloor
from tests.lot_shops import mixed_shops


class Office:
    def __init__(self, shop):
        self.ledger = self.as_read = Ledger(shop)

    def plan(self):
        try:
            work = self.ledger.work_left
        except InputError:
            self.report = None
        else:
            self.report = Report(solve(work, engine="edd").schedule, self.ledger)
        return self.report and self.report.plan

    def set_now(self, now):
        self.ledger = self.report.moved_to(self.ledger, now) if self.report else self.ledger.at(now)

    def scrap(self, lot, place, pieces):
        record = replace(self.ledger.records(lot)[place], scrap=pieces)
        self.ledger = self.ledger.corrected([(lot, place, record)])

    def split(self, lot, pieces):
        self.ledger = split(self.ledger, lot, pieces=pieces)

    def make_again(self, order):
        self.ledger = made_again(self.ledger, order)

    def hold(self, order):
        self.ledger = with_hold(self.ledger, order, "drawing")

    def release(self, order):
        self.ledger = with_hold(self.ledger, order, "")

    def reload(self, shop):
        outcome = reloaded(self.ledger, self.as_read, in_file := Ledger(shop))
        assert not outcome.conflicts + outcome.ambiguities
        self.ledger, self.as_read = outcome.ledger, in_file


@pytest.mark.parametrize("seed", range(int(os.environ.get("HGA_EXAMPLES", "100")) // 8))
def test_each_piece_is_made_once_of_a_bar_that_is_there(seed):
    floor = LotFloor(random.Random(seed), has_people=seed % 2)
    floor.live(Office(floor.shop()), days=6)


def ends_after(plan, first, now):
    offset = (plan.instance.start - first.start) / timedelta(hours=1) if first.start else 0
    return {(r.job, r.machine, r.end + offset) for r in plan if r.duration and r.end + offset > now}


def is_passing_on_after_a_wait(plan):
    """The ledger doesn't know when each piece was made, and so when its wait is over."""
    return any(
        step.has_wait and (step.transfer or at + 1 in job.progress)
        for job in plan.instance.jobs
        for at, step in enumerate(job.operations[:-1])
    )


@given(mixed_shops(), st.lists(st.sampled_from([1, 2, 5, 24]), min_size=4, max_size=4))
def test_days_as_planned_keep_the_first_plans_times_and_bring_no_work_back(shop, steps):
    ledger, now = ledger_of(shop), 0
    try:
        first = plan = solve(ledger.work_left, engine="spt").schedule
    except OutOfHours:  # nobody stays long enough for an unbroken run
        reject()
    for step in steps:
        before, ledger = ledger, as_planned(ledger, plan, now := now + step)
        for name in ledger.orders:
            assert {*ledger.places_left(name)} <= {*before.places_left(name)}
        if now >= first.makespan:
            assert ledger.finished_orders() == [*ledger.orders]
            return
        old, plan = plan, carry_over(plan, ledger.work_left)
        if is_passing_on_after_a_wait(old):
            return
        ends, first_ends = (ends_after(each, shop, now) for each in (plan, first))
        if plan.crew_stints and ends != first_ends:  # someone may have become free sooner
            assert max(end for *_, end in ends) <= max(end for *_, end in first_ends)
            return
        assert ends == first_ends


@pytest.mark.parametrize("now", [1, 5, 10, 12, 16, 20])
def test_pieces_that_dry_between_two_steps_are_passed_on_as_planned_at_any_moment(now):
    steps = [Operation("Paint", per_piece=1, wait=12, transfer=2), Operation("Pack", per_piece=1)]
    ledger = ledger_of(Instance([Job(steps, quantity=10)]))
    plan = solve(ledger.work_left, engine="spt").schedule
    assert plan.makespan == carry_over(plan, as_planned(ledger, plan, now).work_left).makespan == 24


def test_a_load_that_is_taken_out_of_its_oven_starts_afresh():
    jobs = [Job([Operation("Oven", 6)], name=name, quantity=10) for name in "AB"]
    ledger = ledger_of(Instance(jobs, machines=[Machine("Oven", holds=15)]))
    ledger = as_planned(ledger, solve(ledger.work_left, engine="fifo").schedule, 4)
    assert ledger.work_left.total_duration == 2 + 6
    assert ledger.told([("B", 0, StepRecord(machine="Oven"))]).work_left.total_duration == 6 + 6


@pytest.mark.parametrize("lots", [1, 2])
def test_a_quantity_that_is_raised_before_the_progress_is_filled_in_loses_no_piece(lots):
    def shop(quantity):
        steps = [Operation("Saw", per_piece=1), Operation("Mill", per_piece=9)]
        return Instance([Job(steps, name="A", quantity=quantity)])

    ledger = split(Ledger(shop(10)), "A", lots) if lots > 1 else Ledger(shop(10))
    report = Report(solve(ledger.work_left, engine="spt").schedule, ledger)
    told = report.moved_to(ledger.with_asked(shop(14)), 12)
    unsawn = [job.quantity for name, job in told.orders.items() if not told.records(name)[0].done]
    assert (unsawn, report.corrected(told)) == ([4], [])
    assert not report.unfilled(told).log.steps
