"""Moves, pins and durations in shops with lots and loads."""

import random
from collections import defaultdict
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import InputError, Instance, Job, Machine, Operation, Schedule, solve
from solver.ledger import Ledger
from solver.model.errors import OutOfHours
from solver.planning import (
    DurationEditor,
    QueueEditor,
    carry_over,
    do_next,
    keep_place,
    machines_for,
)
from tests.lot_plan import gear, heat_shop
from tests.lot_shops import broken_lot_rule, lot_shops, mixed_shops


def loads(plan, without):
    found = defaultdict(set)
    for at, row in enumerate(plan):
        if row.machine and row.duration and at not in without:
            found[row.machine, row.start].add(at)
    return {frozenset(each) for each in found.values() if len(each) > 1}


def oven_plan(*starts):
    jobs = [
        Job([Operation("Saw", saw), Operation("Oven", 10)], name=name, quantity=pieces)
        for name, saw, pieces in (("A", 1, 4), ("B", 1, 4), ("C", 1, 2), ("D", 1, 6))
    ]
    shop = Instance(jobs, machines=[Machine("Saw"), Machine("Oven", holds=10)])
    return Schedule.from_starts(shop, [*enumerate(starts)])


def oven_starts(plan):
    return [row.start for row in plan if row.machine == "Oven"]


@given(mixed_shops() | lot_shops(5, 2, 2), st.data())
def test_every_move_gives_a_valid_plan_or_a_refusal(shop, data):
    try:
        plan = solve(shop, engine=data.draw(st.sampled_from(["spt", "edd", "fifo"]))).schedule
    except OutOfHours:  # an unbroken run that nobody can stay for
        assume(False)
    for _ in range(6):
        step, alone = data.draw(st.integers(0, len(plan) - 1)), data.draw(st.booleans())
        machine = data.draw(st.sampled_from(machines_for(plan, step)))
        how = data.draw(st.sampled_from(["move", "move", "out", -1, 1])) if alone else "move"
        try:
            editor = QueueEditor(plan, step, machine, alone)
            if how == "move":
                after = editor.moved_to(data.draw(st.integers(0, len(editor.queue) - 1)))
            else:
                after = editor.taken_out() if how == "out" else editor.put_into_load(how)
        except InputError as error:
            assert type(error).__name__ != "InvalidSchedule" and str(error).endswith(".")
            continue
        assert broken_lot_rule(after) is None
        assert after.machine[step] == machine
        if not shop.arrays.crew:  # with people, a load takes what is there when someone comes
            rest = {step} if alone else set()
            assert loads(after, rest) == loads(plan, rest)
        plan = after


def test_a_load_moves_as_one_and_waits_for_its_last_step():
    editor = QueueEditor(oven_plan(2, 2, 12, 12), 5)
    assert (len(editor.queue), editor.place) == (2, 1)
    assert oven_starts(editor.moved_to(0)) == [14, 14, 4, 4]


def test_a_move_elsewhere_keeps_the_loads_although_the_first_has_room():
    plan = oven_plan(2, 2, 12, 12)
    assert oven_starts(QueueEditor(plan, 4).moved_to(0)) == [3, 3, 13, 13]


def test_a_long_queue_of_loads_stays_as_it_is():
    random.seed(1)
    jobs = [gear(f"WO-{at}", random.randint(4, 20), transfer=2, due=at * 120) for at in range(500)]
    plan = solve(replace(heat_shop(), jobs=jobs), engine="edd").schedule
    editor = QueueEditor(plan, 2)
    after = editor.moved_to(editor.place + 30)
    assert after != plan and loads(after, ()) == loads(plan, ()) != set()


def test_a_step_is_taken_out_of_a_load_and_put_into_one_with_room():
    plan = oven_plan(2, 2, 12, 12)
    assert oven_starts(QueueEditor(plan, 1, alone=True).taken_out()) == [12, 2, 22, 22]
    assert oven_starts(QueueEditor(plan, 5, alone=True).put_into_load(-1)) == [3, 3, 3, 13]
    with pytest.raises(InputError, match="No earlier load of its family and time has room"):
        QueueEditor(plan, 7, alone=True).put_into_load(-1)


@pytest.mark.parametrize(
    ("pin", "starts"), [(do_next, [14, 14, 4, 4]), (keep_place, [2, 2, 12, 12])]
)
def test_pins_take_the_whole_load(pin, starts):
    plan = oven_plan(2, 2, 12, 12)
    ledger = pin(Ledger(plan.instance), plan, 7)
    assert {"C", "D"} <= {each.job for each in ledger.pins}
    assert oven_starts(carry_over(plan, ledger.work_left)) == starts


@pytest.mark.parametrize(
    ("step", "others"),
    [
        (Operation("Saw", setup=4, per_piece=2), 54),
        (Operation("Saw", 26, lot_setup=4), 54),
        (Operation("Oven", 7), 44),
    ],
)
def test_a_lots_duration_changes_its_order_in_proportion(step, others):
    machines = [Machine("Saw"), Machine("Oven", holds=4)]
    ledger = Ledger(Instance([Job([step], name="A", quantity=9, lots=2)], machines=machines))
    plan = solve(ledger.work_left, engine="spt").schedule
    changed = ledger.with_asked(DurationEditor(ledger, plan, 1).shop_with(44))
    assert [job.name for job in changed.asked.jobs] == ["A"]
    found = [job.operations[0].duration for job in changed.work_left.jobs]
    assert found == [others * (2 if step.machine == "Oven" else 1), 44]


@given(lot_shops(4, 2, 2), st.data())
def test_do_next_puts_a_step_and_its_load_first_or_is_refused(shop, data):
    plan = solve(shop, engine="spt").schedule
    step = data.draw(st.sampled_from(range(len(plan))))
    try:
        pinned = do_next(Ledger(shop), plan, step).work_left
    except InputError:
        assume(False)
    after = carry_over(plan, pinned)
    queue = after.holds_machine & (after.machine == plan.machine[step])
    load = plan.load_leader == plan.load_leader[step]
    assert {*after.start_ticks[load]} == {after.start_ticks[queue].min()}
