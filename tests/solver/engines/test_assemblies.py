from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, InvalidSchedule, Need, Pin, Schedule, replan, solve
from solver.planning import carry_over
from tests.shops import ANY_SHOP_ENGINES
from tests.shops import shop as plain_shop
from tests.whole_shops import (
    assert_keeps_the_rules,
    assert_nothing_can_start_earlier,
    broken_rule,
    every_outcome,
    lived_shops,
    pinned_shops,
    pins_for,
    places_of,
)

objectives = st.sampled_from(["makespan", "tardiness"])


def assemblies(jobs=3, steps=2):
    return pinned_shops(jobs, steps, needs=True) | lived_shops(jobs, steps, needs=True)


def optimum(shop, objective):
    return min((each[objective == "makespan"], each[1]) for each in every_outcome(shop))


def with_needs(shop, **needs):
    jobs = [replace(job, needs=needs.get(f"of_{job.name}", ())) for job in shop.jobs]
    return replace(shop, jobs=jobs)


@given(assemblies(), objectives)
def test_the_search_finds_the_optimum(shop, objective):
    result = solve(shop, objective=objective, generations=2, threads=1)
    assert result.schedule.rank(objective) == optimum(shop, objective)


@given(assemblies(jobs=4), st.sampled_from(ANY_SHOP_ENGINES), objectives)
def test_no_bound_or_proof_is_false(shop, engine, objective):
    result = solve(shop, engine=engine, objective=objective, generations=0)
    assert result.lower_bound <= optimum(shop, "makespan")[0]
    assert result.tardiness_bound <= optimum(shop, "tardiness")[0]
    assert not result.optimal or result.schedule.rank(objective) == optimum(shop, objective)


@pytest.mark.parametrize("engine", ANY_SHOP_ENGINES)
@given(assemblies(jobs=5, steps=3), objectives)
def test_every_engine_keeps_the_needs_and_leaves_no_gap_unused(engine, shop, objective):
    schedule = solve(shop, engine=engine, objective=objective, generations=1, threads=1).schedule
    assert_keeps_the_rules(schedule)
    assert_nothing_can_start_earlier(schedule)


@given(lived_shops(jobs=3, steps=3, needs=True), st.data())
def test_pins_are_refused_just_when_no_schedule_can_meet_them(shop, data):
    pins = data.draw(pins_for(shop))
    try:
        replace(shop, pins=pins)
    except InputError:
        assert not every_outcome(shop, pins)
    else:
        assert every_outcome(shop, pins)


@given(lived_shops(jobs=4, steps=3, needs=True))
def test_the_checker_agrees_and_any_plan_can_be_given_needs(shop):
    free = solve(with_needs(shop), engine="lpt").schedule
    try:
        Schedule(shop, free.start_ticks, free.machine)
    except InvalidSchedule as error:
        assert "which it needs" in str(error)
        assert broken_rule(shop, places_of(free)) == "needs"
    else:
        assert broken_rule(shop, places_of(free)) is None
    assert_keeps_the_rules(carry_over(free, shop))
    assert_keeps_the_rules(solve(shop, follow=free, margin=10, generations=1).schedule)


@given(assemblies(jobs=4, steps=3), st.integers(0, 30))
def test_a_replan_waits_for_what_has_begun(shop, now):
    plan = solve(shop, engine="edd").schedule
    assert_keeps_the_rules(replan(plan, now, generations=0).schedule)


def test_a_plain_shop_leaves_its_fast_paths_and_its_prover_for_a_need():
    result = solve(with_needs(plain_shop("A2", "B3", "C5"), of_1=["2", "3"]), generations=1)
    assert (result.schedule.makespan, result.optimal) == (7, True)


def test_slack_runs_through_needs():
    shop = with_needs(plain_shop("A1 A2", "B3", "C5"), of_1=[Need("2", 2), Need("3", 2)])
    assert solve(shop, engine="spt").schedule.slack_ticks.tolist() == [4, 0, 2, 0]


@pytest.mark.parametrize(
    ("needs", "message"),
    [
        ({"of_1": ["9"]}, "“1” needs “9”, which the shop doesn't have"),
        ({"of_1": [Need("2", 7)]}, "at step 7, but has no such step"),
        ({"of_1": ["1"]}, "“1” needs itself"),
        ({"of_1": ["2"], "of_2": ["3"], "of_3": ["1"]}, "“1” needs “2”, which needs “3”, which"),
    ],
)
def test_a_need_that_cannot_be_met_is_named(needs, message):
    with pytest.raises(InputError, match=message):
        with_needs(plain_shop("A1", "A1", "A1"), **needs)


def test_a_pin_ahead_of_what_its_step_needs_is_named():
    with pytest.raises(InputError, match="but it waits for “2”, whose step 1 needs A first"):
        replace(with_needs(plain_shop("A1", "A1"), of_1=["2"]), pins=[Pin("1", 1, place=1)])
