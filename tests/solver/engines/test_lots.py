"""Shops with overlaps, lots, loads and unbroken runs, through every engine."""

from dataclasses import replace
from datetime import datetime, time

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import (
    Alternative,
    Experiment,
    InputError,
    Instance,
    InvalidSchedule,
    Job,
    Machine,
    Operation,
    Person,
    Schedule,
    Settings,
    Shift,
    launched,
    lower_bound,
    solve,
)
from solver.ledger.carrying import carry_over
from solver.model.errors import OutOfHours
from solver.model.schedules.timetable import Timetable, retimed
from solver.records import instance_record
from tests.lot_shops import broken_lot_rule, by_order, every_lot_outcome, lot_shops, mixed_shops
from tests.shops import ANY_SHOP_ENGINES
from tests.textbook import OBJECTIVES

engines = st.sampled_from([*ANY_SHOP_ENGINES, "tabu", "tabu", "classic"])
DAYS = [Shift(range(5), time(8), time(16))]
FRIDAY = {"start": datetime(2027, 3, 5, 8), "unit": "hours"}


def solved(shop, engine="tabu", objective="tardiness", **options):
    try:
        return solve(shop, engine=engine, objective=objective, generations=1, threads=1, **options)
    except OutOfHours:  # an unbroken run fits only into some overtime, which this plan misses
        return assume(False)


@given(mixed_shops(), engines, st.sampled_from(OBJECTIVES), st.booleans())
def test_every_engine_keeps_the_rules_also_with_a_margin_and_a_plan(
    shop, engine, objective, is_careful
):
    options = {"margin": 10, "follow": solved(shop, "lpt").schedule} if is_careful else {}
    result = solved(shop, engine, objective, **options)
    plan = result.schedule
    assert broken_lot_rule(plan) is None
    assert (plan.weighted_tardiness, plan.makespan) == by_order(shop, plan.completion_ticks)
    assert result.bound <= result.value == result.history[-1].best


@given(lot_shops(), st.sampled_from(["makespan", "tardiness"]))
def test_the_search_finds_what_brute_force_does_and_no_bound_is_higher(shop, objective):
    assume(shop.operation_count <= 7)
    outcomes = every_lot_outcome(shop)
    result = solved(shop, objective=objective)
    best = min(each[objective == "makespan"] for each in outcomes)
    assert result.bound <= best == result.value


@given(mixed_shops(), engines)
def test_a_plan_is_the_same_when_it_is_timed_again(shop, engine):
    plan = solved(shop, engine).schedule
    assert retimed(plan, shop) == plan == carry_over(plan, shop)


@given(lot_shops(jobs=4, steps=3), engines, st.data())
def test_the_checker_refuses_what_the_rules_do(shop, engine, data):
    plan = solved(shop, engine).schedule
    start = plan.start_ticks.copy()
    start[data.draw(st.integers(0, len(start) - 1))] += data.draw(st.sampled_from([-3, -1, 1, 2]))
    try:
        moved = Schedule(shop, start, plan.machine)
    except InputError:
        return
    assert broken_lot_rule(moved) is None


@given(lot_shops(jobs=4, steps=3), engines)
def test_each_step_can_slip_by_its_slack(shop, engine):
    plan = solved(shop, engine).schedule
    assume(not shop.arrays.may_run_out)
    latest = Schedule(shop, plan.start_ticks + plan.slack_ticks, plan.machine)
    assert latest.makespan == plan.makespan


@given(lot_shops(jobs=4, steps=3))
def test_with_people_to_spare_an_overlap_is_timed_as_without_them(shop):
    def plain(job):
        return replace(job, operations=[replace(each, unbroken=False) for each in job.operations])

    machines = [replace(each, holds=None, unbroken=False) for each in shop.machines]
    shop = replace(shop, jobs=[*map(plain, shop.jobs)], machines=machines)
    plan = solved(shop, "edd").schedule
    people = [Person(each.name, overtime=[(0, 2000)]) for each in shop.machines]
    staffed = Timetable(replace(shop, people=people)).schedule(plan.option[plan.sequence])
    assert staffed.end_ticks.tolist() == plan.end_ticks.tolist()


def shaft(transfer=25, mill=3):
    steps = [Operation("Lathe", setup=30, per_piece=6, transfer=transfer)]
    return Job([*steps, Operation("Mill", setup=30, per_piece=mill)], name="A", quantity=100)


def hardened(name, pieces=10, family="Harden", **facts):
    return Job([Operation("Oven", 6, family=family)], name=name, quantity=pieces, **facts)


@pytest.mark.parametrize(
    ("job", "start", "fault"),
    [
        (shaft(), 374, "so it runs dry: the last pieces of operation 1 come at 630"),
        (shaft(mill=9), 179, "before the first pieces of operation 1 come at 180"),
        (shaft(transfer=0), 629, "before operation 1 ends at 630"),
    ],
)
def test_the_checker_says_why_a_step_may_not_begin_a_minute_sooner(job, start, fault):
    shop = Instance([job])
    assert solve(shop).schedule == Schedule.from_starts(shop, [[0, start + 1]])
    with pytest.raises(InvalidSchedule, match=fault):
        Schedule.from_starts(shop, [[0, start]])


def test_a_load_takes_only_what_fits_and_is_alike():
    oven = [Machine("Oven", holds=25)]
    three = Instance([*map(hardened, "ABC")], machines=oven)
    with pytest.raises(InvalidSchedule, match="in a load of 30 pieces, but Oven holds only 25"):
        Schedule.from_starts(three, [[0], [0], [0]])
    with pytest.raises(InvalidSchedule, match="while machine Oven runs job A"):
        Schedule.from_starts(three, [[0], [1], [7]])
    unlike = Instance([hardened("A"), hardened("B", family="Temper")], machines=oven)
    large = Instance([hardened("A", 51)], machines=oven)
    assert [solve(each, generations=1).value for each in (three, unlike, large)] == [12, 12, 18]


@pytest.mark.parametrize("people", [[], [Person("Ada")]])
def test_a_load_waits_for_a_step_if_that_pays_and_takes_one_person(people):
    jobs = [hardened("A", due=7), hardened("B", due=7, release=1)]
    shop = Instance(jobs, machines=[Machine("Oven", holds=25)], people=people)
    plan = solve(shop, objective="tardiness", generations=2).schedule
    assert [(row.start, row.end) for row in plan] == [(1, 7), (1, 7)]


def test_an_unbroken_run_that_fits_nowhere_is_refused_by_name():
    def refusal(job, people=(), shifts=DAYS):
        oven = Machine("Oven", holds=10, unbroken=True, shifts=shifts)
        with pytest.raises(InputError) as error:
            solve(Instance([job], machines=[oven], people=people, **FRIDAY))
        return str(error.value)

    long = Job([Operation("Oven", 9)], name="A")
    assert refusal(long).startswith("Job A operation 1 runs unbroken for 9 h, and there is no")
    assert "one person stays with it" in refusal(long, [Person("Ada", shifts=DAYS)], ())
    assert "make it in 2 lots" in refusal(hardened("A", 20))


def test_a_step_that_runs_dry_as_the_one_before_lacks_its_person_pauses():
    steps = [
        Operation("Lathe", per_piece=1, transfer=1),
        Operation("Wash", per_piece=1, attention=0),
    ]
    shop = Instance([Job(steps, quantity=10)], people=[Person("Ada", shifts=DAYS)], **FRIDAY)
    plan = solve(shop, generations=1).schedule
    assert (plan.makespan, broken_lot_rule(plan)) == (75, None)


def test_a_shop_as_asked_is_launched_before_it_is_planned():
    lathes = Operation(
        "L1", setup=30, per_piece=6, alternatives=[Alternative("L2", setup=30, per_piece=6)]
    )
    shop = Instance([Job([lathes], name="A", quantity=100, lots=2, due=300)])
    plan = solve(shop, objective="tardiness", generations=1).schedule
    assert (plan.instance, plan.weighted_tardiness, plan.late_jobs) == (launched(shop), 30, 1)
    assert lower_bound(shop) == plan.makespan == 330
    assert Experiment([shop], [Settings(engine="edd")], runs=1).instances == (plan.instance,)
    with pytest.raises(InvalidSchedule, match="has lots or holds"):
        Schedule.from_starts(shop, [[0]])


def test_stored_runs_tell_shops_apart_by_the_pieces_in_a_load():
    shops = [
        Instance([hardened("A", n), hardened("B", n)], machines=[Machine("Oven", holds=25)])
        for n in (10, 20)
    ]
    assert instance_record(shops[0], bare=True) != instance_record(shops[1], bare=True)


@given(lot_shops(jobs=4, steps=2), engines)
def test_no_step_could_start_earlier_on_its_machine(shop, engine):
    plan = solved(shop, engine).schedule
    for at, start in enumerate(plan.start_ticks.tolist()):
        for earlier in range(max(start - 8, 0), start):
            starts = plan.start_ticks.copy()
            starts[at] = earlier
            with pytest.raises(InputError):
                Schedule(shop, starts, plan.machine)
