"""A plan lives through edits and reloads."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import (
    Alternative,
    Arrival,
    Breakdown,
    Cancellation,
    InputError,
    Instance,
    Job,
    Operation,
    Overrun,
    Part,
    Schedule,
    records,
    solve,
)
from solver.planning.carrying import carry_over
from solver.planning.comparing import compare, verdict
from solver.planning.past import begun_work, with_past, without_past
from solver.planning.reloading import differences, reloaded
from solver.planning.replanning import push
from tests.shops import shop as plain_shop
from tests.whole_shops import START, assert_keeps_the_rules, places_of, queues_of, whole_shops

ROUTE = [
    Operation("Saw", per_piece=1, step="10", alternatives=[Alternative("Laser", per_piece=1)]),
    Operation("Mill", per_piece=2, step="20"),
]


def order(name, quantity=2, due=10, route=ROUTE):
    return Job(route, name=name, part="Flange", quantity=quantity, due=due)


def works(*jobs, start=START):
    return Instance(jobs, start=start, unit="hours", parts=[Part("Flange", ROUTE)])


FILE = works(order("A"), order("B"))
PLAN = Schedule(FILE, [0, 2, 0, 6], [2, 1, 0, 1])  # the machines are Laser, Mill and Saw
RUSH = order("Rush", 1, due=8)


@given(whole_shops(jobs=4, steps=3), whole_shops(jobs=4, steps=3))
def test_queues_carry_over_to_any_other_shop(one, other):
    schedule = solve(one, engine="spt").schedule
    assert carry_over(schedule, one) == schedule
    assert_keeps_the_rules(carry_over(schedule, other))


def test_an_edit_keeps_the_queues_and_times_them_again():
    schedule = Schedule(plain_shop("A2 B2", "A1 B1"), [1, 3, 0, 1])
    kept = carry_over(schedule, plain_shop("A2 B2", "A5 C1 B1", "A1"))
    assert queues_of(kept) == {"A": [2, 0, 5], "B": [4, 1], "C": [3]}
    assert kept.makespan == 9


@given(whole_shops(jobs=4, steps=3), st.integers(0, 20))
def test_the_past_comes_back_whole(shop, now):
    lived = push(solve(shop, engine="edd").schedule, now, [Breakdown("M0", now + 3)]).instance
    assert not without_past(lived).has_past
    assert with_past(without_past(lived), lived) == lived


def test_without_its_past_an_order_has_its_parts_routing_again():
    assert without_past(push(PLAN, 3, []).instance) == FILE


def test_an_edit_changes_only_what_has_not_begun():
    lived = push(PLAN, 3, [Breakdown("Saw", 9)])
    edited = with_past(works(order("A"), order("B", quantity=5)), lived.instance)
    assert begun_work(edited) == begun_work(lived.instance)
    assert [each.duration for each in edited.jobs[1].operations] == [2, 10]
    assert edited.machines[2].downtimes == ((3, 9),)
    assert places_of(carry_over(lived, edited)) == places_of(PLAN)


def test_hours_that_contradict_the_past_are_refused():
    lived = push(PLAN, 7, []).instance
    shut = replace(FILE, machines=[replace(m, closed=[(1, 5)]) for m in FILE.machines])
    with pytest.raises(InputError, match="doesn't fit the work that has begun"):
        with_past(shut, lived)


def test_a_reload_keeps_what_was_done_here_until_the_file_says_otherwise():
    as_read = works(order("A"), order("B"), order("C"), order("D"))
    here = push(
        solve(as_read, engine="edd").schedule, 0, [Arrival(RUSH), Cancellation("C")]
    ).instance
    in_file = works(order("A", due=7), order("C"), order("D"), order("E"))
    shop = reloaded(here, as_read, in_file)
    assert [(job.name, job.due) for job in shop.jobs] == [
        ("A", 7),
        ("D", 10),
        ("E", 10),
        ("Rush", 8),
    ]
    assert differences(here, shop) == [
        "1 order is new: E.",
        "1 order is gone: B.",
        "1 order is changed: A.",
    ]


def test_the_next_morning_finished_work_is_left_out_and_a_repair_still_holds():
    here = push(PLAN, 7, [Arrival(RUSH), Breakdown("Mill", 30)]).instance
    in_file = works(order("A", due=-14), order("B", due=-14), start=START + timedelta(days=1))
    shop = reloaded(here, FILE, in_file)
    assert [(job.name, job.due, [each.step for each in job.operations]) for job in shop.jobs] == [
        ("B", -14, ["20"]),
        ("Rush", -16, ["10", "20"]),
    ]
    assert (shop.now, shop.machines[1].downtimes) == (0, ((0, 6),))
    assert differences(here, shop)[0] == "The plan now starts Sat 6 Mar 10:00."


def test_a_comparison_names_who_gains_and_who_loses():
    after = Schedule(works(order("A"), order("B"), RUSH), [0, 3, 0, 7, 2, 11], [2, 1, 0, 1, 2, 1])
    assert [(each.gain, each.became_late) for each in compare(PLAN, after)] == [
        (-1, False),
        (-1, True),
        (None, False),
    ]
    assert verdict(PLAN, after) == [
        "Rush will be done Fri 5 Mar 23:00, which is late.",
        "Made late: B.",
    ]
    assert verdict(after, PLAN) == ["No order that was on time is late now.", "No longer late: B."]


@pytest.mark.parametrize(
    "event", [Breakdown("Saw", 4), Arrival(RUSH), Cancellation("A"), Overrun("A", 1.5)]
)
def test_events_read_back_equal(event):
    assert records.event_from(json.loads(json.dumps(records.event_record(event, FILE)))) == event
