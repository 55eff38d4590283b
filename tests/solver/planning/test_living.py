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
    Machine,
    Operation,
    Part,
    Schedule,
    read,
    records,
    solve,
    write_instance,
)
from solver.ledger import NOT_BEGUN, Ledger, StepRecord, after_edit, ledger_of
from solver.planning import (
    Report,
    after_events,
    all_steps,
    as_planned,
    carry_over,
    compare,
    record_for,
    verdict,
)
from solver.planning.replanning import push
from tests.shops import shop as plain_shop
from tests.whole_shops import START, assert_keeps_the_rules, lived_shops, queues_of, whole_shops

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


def hours_since(shop, first):
    return (shop.start - first.start) / timedelta(hours=1) if first.start else 0


def rows_of(schedule, first, now):
    """What ends after now, in the first shop's times. A wait that is left shows as a completion."""
    shop, offset = schedule.instance, hours_since(schedule.instance, first)
    rows = [
        (r.job, r.machine, max(r.start + offset, now), r.end + offset)
        for r in schedule
        if r.duration and r.end + offset > now
    ]
    ends = zip(shop.jobs, schedule.completion_ticks, strict=True)
    return rows, {
        job.name: shop.time(end) + offset for job, end in ends if shop.time(end) + offset > now
    }


@given(
    lived_shops(jobs=5, steps=3), st.lists(st.sampled_from([1, 2, 5, 24]), min_size=10, max_size=10)
)
def test_ten_days_as_planned_end_exactly_as_the_first_plan_said(shop, steps):
    ledger = ledger_of(shop)
    first = plan = solve(ledger.work_left, engine="edd").schedule
    now = 0
    for day, step in enumerate(steps):
        now += step
        ledger = as_planned(ledger, plan, now)
        if day == 1:  # only once, as a pool takes a while to make
            place = (pool := records.Pool()).record(ledger)
            ledger = records.Pool(json.loads(pool.text())).value(place, Ledger)
        if now >= first.makespan:
            assert ledger.finished_orders() == list(ledger.orders)
            return
        plan = carry_over(plan, ledger.work_left)
        (rows, ends), (first_rows, first_ends) = (
            rows_of(each, shop, now) for each in (plan, first)
        )
        assert ends == first_ends
        assert [(job, machine, end) for job, machine, _, end in rows] == [
            (job, machine, end) for job, machine, _, end in first_rows
        ]


@given(lived_shops(jobs=4, steps=3), st.integers(0, 30), st.integers(0, 30))
def test_a_replan_of_work_under_way_moves_nothing_by_itself(shop, now, later):
    schedule = solve(shop, engine="edd").schedule
    pushed = push(push(schedule, now, []), now + later, [])
    assert [row.end for row in pushed if row.duration] == [
        row.end for row in schedule if row.duration
    ]
    assert pushed.completion_ticks.tolist() == schedule.completion_ticks.tolist()


@pytest.mark.filterwarnings("ignore::solver.Notice")
@given(lived_shops(jobs=4, steps=3), st.integers(0, 30))
def test_the_work_that_is_left_is_written_and_plans_the_same(tmp_path_factory, shop, now):
    ledger = ledger_of(replace(shop, start=START))
    plan = solve(ledger.work_left, engine="edd").schedule
    ledger = as_planned(ledger, plan, min(now, max(plan.makespan - 1, 0))).with_log(changeovers={})
    if len(ledger.finished_orders()) < len(shop.jobs):
        path = tmp_path_factory.mktemp("left") / "Shop.xlsx"
        write_instance(left := ledger.work_left, path)
        again = solve(read(path), engine="edd").schedule
        assert (
            again.completion_ticks.tolist()
            == solve(left, engine="edd").schedule.completion_ticks.tolist()
        )


def left_of(ledger):
    return {job.name: [each.duration for each in job.work_left()] for job in ledger.work_left.jobs}


def test_a_long_step_comes_to_its_end():
    ledger = Ledger(works(Job([Operation("Saw", 30), Operation("Mill", 1)], name="A")))
    for left in (20, 10):
        ledger = as_planned(
            ledger, solve(ledger.work_left).schedule, ledger.now + timedelta(hours=10)
        )
        assert left_of(ledger) == {"A": [left, 1]}


def test_a_wait_and_a_set_up_outlast_their_step():
    booth = Machine("Booth", changeovers={("red", "white"): 5}, set_up_for="white")
    red, white = (Operation("Booth", 2, family=each, wait=10) for each in ("red", "white"))
    shop = Instance(
        [Job([red], name="A"), Job([white], name="B", release=50)],
        machines=[booth],
        start=START,
        unit="hours",
    )
    ledger = as_planned(Ledger(shop), Schedule(shop, [0, 50]), 3)
    assert solve(ledger.work_left).schedule.completion_ticks[0] == 9
    ledger = as_planned(ledger, solve(ledger.work_left).schedule, 12).cleared()
    assert (list(ledger.orders), ledger.work_left.machines[0].set_up_for) == (["B"], "red")

    # Tomorrow's file may lack the order, before anyone has said that it is done.
    tomorrow = Ledger(replace(shop, jobs=shop.jobs[1:])).at(12)
    filled = Report(Schedule(shop, [0, 50]), Ledger(shop)).filled(tomorrow)
    assert filled.work_left.machines[0].set_up_for == "red"


@pytest.mark.parametrize(
    ("running", "row"),
    [("resume", ("Saw", 9, 6)), ("take_off", ("Laser", 6, 9)), ("restart", ("Laser", 6, 13))],
)
def test_after_a_breakdown_the_running_step_goes_on_or_leaves(running, row):
    step = Operation(
        "Saw", setup=2, per_piece=1, alternatives=[Alternative("Laser", setup=3, per_piece=1)]
    )
    shop = Instance([Job([step], quantity=10)])
    plan, down = (
        Schedule(shop, [0]),
        [Breakdown("Saw", 9 if running == "resume" else 50, running=running)],
    )
    for left in (
        after_events(as_planned(Ledger(shop), plan, 6), down).work_left,
        push(plan, 6, down).instance,
    ):
        [only] = solve(left).schedule
        assert (only.machine, only.start, only.duration) == row


def route(text):
    """“Saw Mill”, or with numbers “10:Saw 20:Mill”."""
    steps = (word.rpartition(":") for word in text.split())
    return Instance(
        [Job([Operation(machine, 1, step=step) for step, _, machine in steps], name="A")]
    )


@pytest.mark.parametrize(
    ("old", "done", "new", "left"),
    [
        ("Saw Mill Saw", 1, "Saw Mill Saw Pack", "Mill Saw Pack"),
        ("Saw Mill Saw", 2, "Saw", "Saw"),
        ("Saw Mill Saw", 1, "Mill Saw", "Mill Saw"),
        ("Saw Mill Saw", 1, "Saw Drill Saw Mill", "Drill Saw Mill"),
        ("Saw Mill Saw", 2, "Saw Lathe Saw", "Saw"),
        ("Saw Mill Drill", 2, "Saw Drill Mill", "Drill"),
        ("Saw Mill Saw", 1, "2:Mill 3:Saw", "Mill Saw"),
        ("Saw Mill Saw", 1, "1:Saw 1.5:Saw 2:Mill 3:Saw", "Saw Mill Saw"),
        ("10:Saw 20:Mill 30:Saw", 2, "10:Laser 20:Mill 25:Drill 30:Saw", "Drill Saw"),
        ("10:Saw 20:Mill 30:Saw", 2, "10:Saw 15:Drill 20:Mill 30:Saw", "Saw"),
        ("10:Saw 20:Mill 30:Saw", 2, "10:Saw 30:Saw 40:Mill", "Saw"),
        ("10:Saw 20:Mill 30:Saw", 2, "100:Saw 200:Mill 300:Saw", "Saw"),
        ("10:Saw 20:Mill", 2, "10:Saw 20:Mill 30:Pack", ""),
    ],
)
def test_a_changed_routing_neither_brings_work_back_nor_loses_any(old, done, new, left):
    ledger = (
        Ledger(route(old)).told([("A", done - 1, StepRecord(done=True))]).with_asked(route(new))
    )
    machines = [ledger.orders["A"].operations[at].machine for at in ledger.places_left("A")]
    assert machines == left.split()


def test_more_pieces_are_a_further_lot_once_a_step_is_done_without_them():
    more = works(order("A", quantity=5), order("B"))
    ledger = as_planned(Ledger(FILE), PLAN, 3).with_asked(more)
    assert left_of(ledger) == {"A": [3], "A/2": [3, 6], "B": [4]}
    assert left_of(as_planned(Ledger(FILE), PLAN, 1).with_asked(more))["A"] == [4, 10]


def test_a_step_that_has_not_begun_takes_its_later_steps_along():
    ledger = as_planned(Ledger(FILE), PLAN, 7).told([("A", 0, NOT_BEGUN)])
    assert left_of(ledger) == {"A": [2, 4], "B": [3]}


def test_records_keep_their_dates_when_the_start_or_the_unit_changes():
    ledger = after_events(
        as_planned(Ledger(FILE), PLAN, 3), [Breakdown("Saw", 30), Cancellation("B"), Arrival(RUSH)]
    )
    later = ledger.with_asked(
        replace(ledger.asked, start=START + timedelta(hours=10, minutes=20), unit="minutes")
    )
    assert later.work_left.moment(later.work_left.machines[2].downtimes[0][1]) == START + timedelta(
        hours=30
    )
    assert [job.name for job in later.work_left.jobs] == ["A", "Rush"]


def test_a_new_name_in_the_editor_keeps_the_records():
    ledger, _ = after_edit(as_planned(Ledger(FILE), PLAN, 3), works(order("A2"), order("B")))
    assert left_of(ledger) == {"A2": [3], "B": [4]}


def test_with_everything_done_nothing_is_left_to_plan():
    with pytest.raises(InputError, match="nothing is left to plan"):
        _ = as_planned(Ledger(FILE), PLAN, 99).work_left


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


def test_a_step_that_began_at_zero_keeps_that_start_when_it_is_marked_done():
    ledger = ledger_of(plain_shop("A4")).told([("1", 0, StepRecord(machine="A", began=0))])
    ledger = replace(ledger, log=replace(ledger.log, now=9))
    [step] = all_steps(ledger, None)
    assert record_for(ledger, step, "Done").began == 0
