"""Work under way, outside work, working days and overtime, against the rules hour by hour."""

from dataclasses import replace
from datetime import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import (
    Alternative,
    InputError,
    Instance,
    InvalidSchedule,
    Job,
    Machine,
    Operation,
    Schedule,
    Shift,
    lower_bound,
    solve,
)
from solver.planning import JobAccount, waits_for
from tests.shops import ANY_SHOP_ENGINES
from tests.whole_shops import (
    START,
    assert_keeps_the_rules,
    assert_nothing_can_start_earlier,
    broken_rule,
    every_outcome,
    lived_shops,
    places_of,
)

DAYS = [Shift(range(5), time(8), time(16))]


def dated(*jobs, machines=()):
    return Instance(jobs, machines=machines, start=START, unit="hours")


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
@given(lived_shops())
def test_the_search_agrees_with_brute_force(objective, shop):
    schedule = solve(shop, objective=objective, generations=2).schedule
    assert_keeps_the_rules(schedule)
    assert_nothing_can_start_earlier(schedule)
    outcomes = every_outcome(shop)
    assert schedule.rank(objective) == min(
        (t, m) if objective == "tardiness" else (m, m) for t, m in outcomes
    )
    assert lower_bound(shop) <= min(makespan for _, makespan in outcomes)


@given(lived_shops(jobs=5, steps=3), st.sampled_from(ANY_SHOP_ENGINES))
def test_every_engine_keeps_the_rules_and_can_explain_them(shop, engine):
    schedule = solve(shop, engine=engine, generations=1).schedule
    assert_keeps_the_rules(schedule)
    assert all("could start earlier" not in waits_for(schedule, at) for at in range(len(schedule)))
    for number in range(len(shop.jobs)):
        account = JobAccount(schedule, number)
        assert account.since + sum(each.time for each in account.shares) == shop.time(
            schedule.completion_ticks[number]
        )


@given(lived_shops(), st.data())
def test_the_checker_agrees_with_the_rules(shop, data):
    schedule = solve(shop, engine="spt").schedule
    at = data.draw(st.integers(0, len(schedule) - 1))
    starts = schedule.start_ticks.copy()
    starts[at] = max(starts[at] + data.draw(st.sampled_from([-30, -2, -1, 1, 2, 30])), 0)
    placed = [
        (name, int(start)) for (name, _), start in zip(places_of(schedule), starts, strict=True)
    ]
    has_moved = shop.arrays.fixed[at] and starts[at] != schedule.start_ticks[at]
    if has_moved or broken_rule(shop, placed):
        with pytest.raises(InvalidSchedule):
            Schedule(shop, starts, schedule.machine)
    else:
        assert_keeps_the_rules(Schedule(shop, starts, schedule.machine))


def test_slack_knows_that_working_days_rest_at_the_weekend():
    short = Job([Operation("Saw", 1, working_days=1)])
    schedule = Schedule(dated(short, Job([Operation("Mill", 86)])), [0, 0])
    # It is back by the end, on Tuesday at 00:00, if it is sent by Monday at 00:00.
    assert schedule.slack_ticks.tolist() == [61, 0]


def test_a_search_finds_the_one_sequence_that_fits_the_last_shifts():
    saw = Machine("Saw", overtime=[(0, 4)], overtime_only=True)
    jobs = [
        Job([Operation("Mill", 1)], due=1, weight=9),
        Job([Operation("Mill", 2), Operation("Saw", 2)]),
    ]
    shop = dated(*jobs, machines=[saw, Machine("Mill")])
    assert solve(shop, generations=1, on_progress=lambda _: None).schedule.makespan == 4
    assert solve(shop, objective="tardiness", generations=1).schedule.weighted_tardiness == 18
    with pytest.raises(InvalidSchedule, match="Saw runs out of shifts"):
        Schedule(shop, [0, 1, 3])


@pytest.mark.parametrize("engine", ANY_SHOP_ENGINES)
def test_no_engine_waits_for_a_machine_that_is_closed_for_good(engine):
    step = Operation("Old", 1, alternatives=[Alternative("New", 4)])
    machines = [Machine("Old", shifts=DAYS, closed=[(-5, 10**6)]), Machine("New", shifts=DAYS)]
    schedule = solve(
        dated(Job([step]), Job([step]), machines=machines), engine=engine, generations=1
    ).schedule
    assert {row.machine for row in schedule} == {"New"}


RUNNING = Job([Operation("Saw", 2)], on_machine="Saw")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Instance([RUNNING, RUNNING]), "Jobs 1 and 2 can't both be on Saw"),
        (lambda: Instance([replace(RUNNING, on_machine="Sew")]), "needs machine Sew"),
        (lambda: replace(RUNNING, back_on=3), "both on a machine and away"),
        (lambda: replace(RUNNING, operations=[Operation("", wait=1)]), "its next step is outside"),
        (lambda: replace(RUNNING, time_left=-1), "negative"),
        (lambda: Instance([Job([Operation("Saw", working_days=1)])]), "needs a start"),
        (lambda: Instance([Job([Operation("", 2)])]), "needs a name"),
    ],
)
def test_what_makes_no_sense_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
