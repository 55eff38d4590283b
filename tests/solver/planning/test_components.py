from dataclasses import replace
from itertools import pairwise

import pytest

from solver import (
    Arrival,
    Cancellation,
    Component,
    InputError,
    Instance,
    Job,
    Need,
    Operation,
    Part,
    Pin,
    replan,
    solve,
    with_components,
)
from solver.ledger import NOT_BEGUN, Ledger, StepRecord, after_edit
from solver.model.components import Bill
from solver.planning import Report, after_events, differences, reloaded
from solver.records import instance_from, instance_record

PARTS = [
    Part("Box", [Operation("Mill", per_piece=5, step="10"), Operation("Bench", 30, step="20")]),
    Part("Shaft", [Operation("Lathe", per_piece=2, step="10")]),
    Part("Pin", [Operation("Saw", per_piece=0.5, step="10")]),
]
BILL = [
    Component("Box", "Shaft", quantity=2, at=20),
    Component("Box", "Screw", quantity=8),
    Component("Shaft", "Pin", quantity=3),
]


def box(name, quantity=10, **facts):
    return Job(PARTS[0].operations, name=name, part="Box", quantity=quantity, **facts)


def boxes(*jobs, bill=BILL):
    machines = Instance([Job(part.operations) for part in PARTS]).machines
    return with_components(Instance(jobs, machines=machines, parts=PARTS, components=bill))


def left(ledger):
    return {job.name: [need.job for need in job.needs] for job in ledger.work_left.jobs}


def test_a_bill_gives_an_order_for_each_component_that_is_made():
    shop = boxes(box("A", release=4, due=99))
    assert [(j.name, j.quantity, j.release, j.due, j.needs) for j in shop.jobs] == [
        ("A", 10, 4, 99, (Need("A/Shaft", 20),)),
        ("A/Shaft", 20, 4, None, (Need("A/Shaft/Pin"),)),
        ("A/Shaft/Pin", 60, 4, None, ()),
    ]
    assert (shop.parents.tolist(), shop.whole_orders.tolist()) == ([-1, 0, 1], [0, 0, 0])
    assert solve(shop).schedule.makespan == 4 + 30 + 40 + 30
    assert with_components(shop) == shop == instance_from(instance_record(shop))
    assert Bill(BILL, PARTS).folded(shop.jobs) == [box("A", release=4, due=99)]


def test_two_rows_for_one_component_add_up_and_the_earlier_step_needs_it():
    order, shaft = boxes(box("A"), bill=[BILL[0], Component("Box", "Shaft", at=10)]).jobs
    assert (order.needs, shaft.quantity) == ((Need("A/Shaft", 10),), 30)


def layers(count, width):
    names = [[f"P{level}-{at}" for at in range(width)] for level in range(count + 1)]
    parts = [Part(name, [Operation("Saw", 1)]) for level in names for name in level]
    bill = [Component(a, b) for up, down in pairwise(names) for a in up for b in down]
    return Instance([Job(parts[0].operations, part="P0-0")], parts=parts, components=bill)


def test_components_nest_twenty_deep_and_a_huge_bill_is_refused_unbuilt():
    assert solve(with_components(layers(20, 1))).schedule.makespan == 21
    with pytest.raises(InputError, match="nest deeper than the limit of 20"):
        with_components(layers(21, 1))
    with pytest.raises(InputError, match="have 111,111,111,111,111,111,111 operations"):
        with_components(layers(20, 10))
    with pytest.raises(InputError, match="“Box” is made from “Shaft”, which is made from “Box”"):
        boxes(box("A"), bill=[BILL[0], Component("Shaft", "Box")])


def test_components_are_done_once_the_step_that_needs_them_has_begun():
    ledger = Ledger(boxes(box("A"))).told([("A", 0, StepRecord(machine="Mill"))])
    assert left(ledger) == {"A": ["A/Shaft"], "A/Shaft": ["A/Shaft/Pin"], "A/Shaft/Pin": []}
    ledger = ledger.told([("A", 0, StepRecord(done=True))])
    assert ledger.work_left.jobs[0].needs == (Need("A/Shaft", 20),)
    assert left(ledger.told([("A/Shaft", 0, StepRecord(done=True))])) == {"A": []}
    running = ledger.told([("A", 1, StepRecord(machine="Bench"))])
    assert left(running) == left(running.told([("A", 1, NOT_BEGUN)])) == {"A": []}


def test_an_order_of_its_own_keeps_its_work_when_the_one_that_needs_it_begins():
    jobs = [
        Job([Operation("A", 2)], name="Gate", needs=["Bars"]),
        Job([Operation("B", 2)], name="Bars"),
    ]
    ledger = Ledger(Instance(jobs)).told([("Gate", 0, StepRecord(machine="A"))])
    assert left(ledger) == {"Gate": [], "Bars": []}
    assert ledger.corrected([("Bars", 0, StepRecord(machine="B"))]).records("Gate")[0].is_running


def test_a_component_that_runs_late_takes_back_the_planned_start_of_its_assembly():
    ledger = Ledger(boxes(box("A")))
    report = Report(solve(ledger.work_left).schedule, ledger)
    morning = report.filled(ledger.at(80))
    assert left(morning) == {"A": []}
    late = morning.corrected([("A/Shaft/Pin", 0, StepRecord(machine="Saw", time_left=5))])
    for each in (late, report.moved_to(late, 90)):
        assert [record.done for record in each.records("A")] == [True, False]
        assert solve(each.work_left).schedule.makespan == each.now + 5 + 40 + 30


def test_an_order_arrives_is_cancelled_and_is_cleared_with_its_components():
    ledger = after_events(Ledger(boxes(box("A"))), [Arrival(box("B", 1))])
    assert [*left(ledger)] == ["A", "A/Shaft", "A/Shaft/Pin", "B", "B/Shaft", "B/Shaft/Pin"]
    ledger = after_events(ledger, [Cancellation("A")]).told([("B/Shaft", 0, StepRecord(done=True))])
    assert left(ledger) == {"B": []}
    assert [*ledger.cleared().orders] == ["B", "B/Shaft", "B/Shaft/Pin"]
    again = reloaded(ledger.cleared(), Ledger(ledger.asked), Ledger(ledger.asked)).ledger
    assert again.asked == ledger.cleared().asked


def test_replan_takes_a_rush_order_and_a_cancellation_with_components():
    plan = solve(boxes(box("A"))).schedule
    after = replan(plan, 10, [Arrival(box("B", 1)), Cancellation("A")], generations=1).schedule
    assert [(row.job, row.end) for row in after if row.job[0] == "A"] == [
        ("A", 50),
        ("A/Shaft/Pin", 30),
    ]
    assert after.makespan == 50 + 5 + 30


def test_a_reload_merges_orders_and_the_bill_and_makes_the_components_afresh():
    read = Ledger(boxes(box("A")))
    here = read.with_asked(boxes(box("A", 20))).told([("A/Shaft/Pin", 0, StepRecord(done=True))])
    in_file = Ledger(boxes(box("A"), box("B"), bill=[replace(BILL[0], quantity=4), *BILL[1:]]))
    outcome = reloaded(here, read, in_file)
    assert not outcome.conflicts
    assert {job.name: job.quantity for job in outcome.ledger.work_left.jobs} == {
        "A": 20,
        "A/Shaft": 80,
        "A/Shaft/Pin/2": 120,  # as 120 of its 240 are made
        "B": 10,
        "B/Shaft": 40,
        "B/Shaft/Pin": 120,
    }


def test_a_renamed_order_keeps_the_progress_and_pins_of_its_components():
    ledger = Ledger(boxes(box("A")), pins=(Pin("A/Shaft", 10, machine="Lathe"),))
    ledger, _ = after_edit(
        ledger.told([("A/Shaft/Pin", 0, StepRecord(done=True))]), boxes(box("Z"))
    )
    assert left(ledger) == {"Z": ["Z/Shaft"], "Z/Shaft": []}
    assert [pin.job for pin in ledger.open_pins] == ["Z/Shaft"]


def test_a_reload_names_the_made_components_of_which_more_is_needed():
    read = Ledger(boxes(box("A")))
    here = read.told([("A/Shaft/Pin", 0, StepRecord(done=True))])
    assert differences(here, reloaded(here, read, Ledger(boxes(box("A", 20))))) == [
        "1 order is changed: A.",
        "The further pieces are a lot of their own: A/Shaft/Pin/2 (60).",
    ]


def test_an_order_has_not_changed_when_one_that_it_needed_leaves_the_file():
    bars, gate = (Job([Operation("A", 2)], name=name, due=9) for name in ("Bars", "Gate"))
    here = Ledger(Instance([replace(gate, needs=["Bars"]), bars]))
    outcome = reloaded(here, here, Ledger(Instance([gate])))
    assert differences(here, outcome) == ["1 order is gone: Bars."]
