from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Breakdown, InputError, InvalidSchedule, Pin, Schedule, catalog, replan, solve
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


@given(lived_shops(jobs=3, steps=3), st.data())
def test_pins_are_refused_just_when_no_schedule_can_meet_them(shop, data):
    pins = data.draw(pins_for(shop))
    try:
        replace(shop, pins=pins)
    except InputError as error:
        assert not every_outcome(shop, pins)
        assert any(pin.name in str(error) for pin in pins)
    else:
        assert every_outcome(shop, pins)


@given(pinned_shops(), st.sampled_from(["makespan", "tardiness"]))
def test_the_search_finds_the_optimum_that_the_pins_leave(shop, objective):
    result = solve(shop, objective=objective, generations=2, threads=1)
    outcomes = every_outcome(shop)
    assert_keeps_the_rules(result.schedule)
    assert result.value == min(each[objective == "makespan"] for each in outcomes)
    assert result.lower_bound <= min(makespan for _, makespan in outcomes)


@given(pinned_shops(jobs=4, steps=3), st.sampled_from(ANY_SHOP_ENGINES))
def test_every_engine_keeps_the_pins_and_fills_only_other_gaps(shop, engine):
    schedule = solve(shop, engine=engine, objective="tardiness", generations=1, threads=1).schedule
    assert_keeps_the_rules(schedule)
    assert_nothing_can_start_earlier(schedule)


@given(pinned_shops(jobs=4, steps=3))
def test_the_checker_agrees_and_any_plan_can_be_given_pins(shop):
    free = solve(replace(shop, pins=()), engine="lpt").schedule
    try:
        Schedule(shop, free.start_ticks, free.machine)
    except InvalidSchedule as error:
        assert "pin" in str(error)
        assert broken_rule(shop, places_of(free)) == "pin"
    else:
        assert broken_rule(shop, places_of(free)) is None
    assert_keeps_the_rules(carry_over(free, shop))


def test_a_benchmark_leaves_its_fast_paths_for_its_pins():
    pins = [Pin("3", 2, place=1), Pin("5", 1, place=1), Pin("7", 4, not_before=700)]
    shop = replace(catalog.instance("ft10"), pins=pins)
    rows = list(solve(shop, generations=1).schedule)
    for job, step in (("3", 2), ("5", 1)):
        own = next(row for row in rows if (row.job, row.operation) == (job, step))
        assert own.start == min(row.start for row in rows if row.machine == own.machine)
    assert next(row.start for row in rows if (row.job, row.operation) == ("7", 4)) >= 700


def test_a_replan_keeps_the_pins_that_have_not_lapsed():
    pins = [Pin("1", 1, place=1), Pin("2", 1, place=2)]
    shop = replace(plain_shop("A2", "A9", "A1 B9"), pins=pins)
    after = replan(solve(shop, generations=1).schedule, 1, [Breakdown("B", 2)], generations=1)
    assert after.schedule.instance.pins == (Pin("2", 1, machine="A", place=1),)
    assert [row.start for row in after.schedule] == [0, 2, 11, 12]


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ([Pin("9", 1)], "names the job “9”"),
        ([Pin("1", 7)], "no such step"),
        ([Pin("1", 1, machine="B")], "pinned to B, but its routing has only A"),
        ([Pin("1", 1, place=1), Pin("2", 2, place=1)], "“1” step 1 and “2” step 2 are both"),
        ([Pin("1", 3, place=1)], "“1” step 3 has place 1 on A, but its step 1 needs A first"),
        ([Pin("1", 3, place=1), Pin("1", 1, place=2)], "step 1 is pinned further back on A"),
    ],
)
def test_a_contradiction_names_its_pins(pins, message):
    with pytest.raises(InputError, match=message):
        replace(plain_shop("A1 B1 A1", "B1 A1"), pins=pins)
