"""Tiny shops in which the right remedy is known by hand."""

import threading
from dataclasses import replace
from datetime import datetime, time

import pytest
from hypothesis import given, settings

from solver import (
    InputError,
    Instance,
    Job,
    Machine,
    Operation,
    Part,
    Person,
    Schedule,
    Settings,
    Shift,
    solve,
)
from solver.ledger import ledger_of
from solver.planning import as_planned, carry_over, what_would_help
from solver.planning.what_if.proposals import proposals_for
from tests.crew_shops import crew_shops

MONDAY = datetime(2027, 3, 1, 8)
DAYS, EVENINGS = [Shift(range(5), time(8), time(16))], [Shift(range(5), time(16), time(22))]
BRIEF = Settings(generations=0, threads=1)


def two_orders(first, second, due=4, **fields):
    jobs = [Job([first], name="A", due=due), Job([second], name="B", due=due)]
    return Instance(jobs, unit="hours", **fields)


def advice_for(shop, **options):
    return what_would_help(ledger_of(shop), solve(shop, engine="edd").schedule, BRIEF, **options)


def gains(advice):
    return {e.remedy.title: (e.orders_saved, e.lateness_saved) for e in advice.estimates}


def test_a_second_person_or_a_lesson_helps_where_one_runs_two_machines():
    people = [Person("Ada", can_run=["Saw", "Mill"]), Person("Ben", can_run=["Drill"])]
    machines = [Machine("Saw"), Machine("Mill"), Machine("Drill")]
    shop = two_orders(Operation("Saw", 4), Operation("Mill", 4), people=people, machines=machines)
    advice = advice_for(shop)
    assert gains(advice) == {
        "Hire someone like Ada": (1, 4),
        "Teach Ben to set up and run Mill": (1, 4),
    }
    assert (advice.unchanged.late_jobs, advice.fraction_done, advice.untried) == (1, 1, ())
    assert [each.schedule.makespan for each in advice.estimates] == [4, 4]


def test_a_runner_is_taught_only_to_set_up():
    people = [
        Person("Ada", can_set_up=["P1", "P2"]),
        Person("Ben", can_run=["P1", "P2"], can_set_up=[]),
    ]
    machines = [Machine(name, attention=0) for name in ("P1", "P2")]
    steps = [Operation(each.name, setup=3, per_piece=1) for each in machines]
    found = gains(advice_for(two_orders(*steps, people=people, machines=machines)))
    assert found["Teach Ben to set up P2"] == (1, 3)


def test_a_new_hand_may_do_the_steps_that_name_the_old_one():
    by_hand = Operation("", 4, people=["Ada"])
    shop = two_orders(by_hand, by_hand, machines=[Machine("Saw")])
    assert gains(advice_for(shop)) == {"Hire someone like Ada": (1, 4)}


def test_another_tool_helps_where_two_steps_share_one():
    shop = two_orders(*(Operation(machine, 4, tools=["Jig"]) for machine in "XY"))
    assert gains(advice_for(shop)) == {"Get another Jig": (1, 4)}


def test_a_shop_without_people_gets_another_machine_in_its_routings_too():
    step = Operation("Saw", 4)
    [estimate] = advice_for(two_orders(step, step, parts=[Part("Bar", [step])])).estimates
    assert (estimate.remedy.title, estimate.orders_saved) == ("Add a machine like Saw", 1)
    [routed] = estimate.remedy.ledger.asked.parts[0].operations
    assert [each.machine for each in routed.options] == ["Saw", "New Saw"]


def test_another_machine_is_no_help_while_one_person_runs_both():
    step = Operation("Saw", 4)
    shop = two_orders(step, step, people=[Person("Ada", can_run=["Saw"])])
    assert gains(advice_for(shop)) == {"Add a machine like Saw": (0, 0)}


def test_overtime_keeps_the_machine_open_and_its_person_in():
    shop = Instance(
        [Job([Operation("Saw", 10)], due=12)],
        machines=[Machine("Saw", shifts=DAYS)],
        people=[Person("Ada", shifts=DAYS)],
        start=MONDAY,
        unit="hours",
    )
    [estimate] = advice_for(shop).estimates
    assert estimate.remedy.title == "Overtime on Saw"
    assert estimate.remedy.detail == "2 h more at the end of Mon 1 Mar, with Ada staying."
    assert (estimate.orders_saved, estimate.schedule.makespan) == (1, 10)


def test_someone_is_hired_for_the_hours_in_which_nobody_can_run_the_machine():
    people = [
        Person("Ada", shifts=DAYS, can_run=["Saw"]),
        Person("Ben", shifts=EVENINGS, can_run=[]),
    ]
    shop = Instance(
        [Job([Operation("Saw", 14)], due=14)], people=people, start=MONDAY, unit="hours"
    )
    advice = advice_for(shop)
    assert gains(advice) == {
        "Hire someone like Ada (hours of Ben)": (1, 16),
        "Teach Ben to set up and run Saw": (1, 16),
        "Overtime for Ada": (0, 2),
    }
    assert advice.estimates[-1].remedy.kind == "overtime"


def test_no_remedy_is_credited_with_what_search_alone_gains():
    jobs = [
        Job([Operation("Saw", 9)], name="A", due=20),
        Job([Operation("Saw", 1)], name="B", due=1),
    ]
    poor = Schedule(Instance(jobs, unit="hours"), [0, 9])
    advice = what_would_help(ledger_of(poor.instance), poor, BRIEF)
    assert (poor.late_jobs, advice.unchanged.late_jobs) == (1, 0)
    assert gains(advice) == {"Add a machine like Saw": (0, 0)}


def test_a_remedy_keeps_the_progress_that_was_told():
    step = Operation("Saw", 4)
    shop = two_orders(step, step, due=5, start=MONDAY)
    plan = solve(shop, engine="edd").schedule
    ledger = as_planned(ledger_of(shop), plan, 1)
    [estimate] = what_would_help(ledger, carry_over(plan, ledger.work_left), BRIEF).estimates
    rows = [(row.machine, row.duration) for row in estimate.schedule]
    assert (rows, estimate.orders_saved) == ([("Saw", 3), ("New Saw", 4)], 1)
    with pytest.raises(InputError, match="another shop"):
        what_would_help(ledger, plan, BRIEF)


def test_advice_comes_as_it_is_found_and_can_be_stopped():
    people = [Person("Ada", can_run=["Saw", "Mill"]), Person("Ben", can_run=[])]
    shop = two_orders(Operation("Saw", 4), Operation("Mill", 4), people=people)
    stop, told = threading.Event(), []

    def note(advice):
        told.append((len(advice.estimates), len(advice.untried)))
        if advice.estimates:
            stop.set()

    advice = advice_for(shop, stop=stop, on_progress=note)
    assert told == [(0, 2), (0, 2), (1, 1)]
    assert 0 < advice.fraction_done < 1


def test_nothing_is_tried_where_no_order_waits():
    advice = advice_for(Instance([Job([Operation("Saw", 5)], due=2)]))
    assert (advice.estimates, advice.untried, advice.fraction_done) == ((), (), 1)


@settings(max_examples=settings().max_examples // 4)
@given(crew_shops(jobs=4, steps=3, needs=True, pins=True))
def test_every_proposal_is_another_shop_with_the_same_work(shop):
    ledger = ledger_of(replace(shop, jobs=[replace(job, due=3) for job in shop.jobs]))
    plan = solve(ledger.work_left, engine="edd").schedule
    for proposal in proposals_for(ledger, plan):
        changed = carry_over(plan, proposal.ledger.work_left)
        assert not changed.instance.is_same_shop(plan.instance)
        if proposal.kind == "split":
            assert pieces_by_order(changed.instance) == pieces_by_order(plan.instance)
        else:
            assert [row.duration for row in changed] == [row.duration for row in plan]


def pieces_by_order(shop):
    return {
        job.order: sum(e.quantity for e in shop.jobs if e.order == job.order) for job in shop.jobs
    }
