"""What a work list says of the way that the pieces take, of setups and of rush orders."""

from dataclasses import replace
from datetime import datetime

import pytest

from solver import Instance, Job, Machine, Operation, Schedule, solve
from solver.ledger import Ledger, StepRecord
from solver.writing import show_cell, work_lists
from tests import assemblies, crew_plan
from tests.lot_plan import heat_shop

ROUTE = [
    Operation("Saw", setup=1, per_piece=0.5, step="10"),
    Operation("", wait=24, step="20"),
    Operation("Mill", setup=0.25, per_piece=1, step="30", wait=2),
    Operation("Drill", per_piece=1, step="40"),
]
SHOP = Instance([Job(ROUTE, name="A", quantity=4)], start=datetime(2027, 3, 1, 7), unit="hours")
WAY = "Comes from", "Arrives", "Goes to"


def said(plan, *headers, ledger=None):
    """Return the cells under these headers, line by line, for each list that has any."""
    return {
        each.title: [
            "|".join(show_cell(line.cells[each.headers.index(name)]) for name in headers)
            for line in each.lines
        ]
        for each in work_lists(plan, ledger)
        if each.lines
    }


def planned(ledger, *headers):
    return said(solve(ledger.work_left, engine="spt").schedule, *headers, ledger=ledger)


def test_a_step_says_where_its_pieces_come_from_when_and_where_they_go():
    assert planned(Ledger(SHOP), *WAY, "Setup (h)") == {
        "Saw": ["First step|Is here|Outside|1"],
        "Outside": ["Saw|10:00|Mill|"],
        "Mill": ["Outside|10:00|Drill|0.25"],
        "Drill": ["Mill|16:15|Finished|"],
    }


@pytest.mark.parametrize(
    ("place", "record", "title", "expected"),
    [
        (0, StepRecord(done=True), "Outside", "Saw|Is here|Mill"),
        (1, StepRecord(done=True), "Mill", "Outside|Is here|Drill"),
        (1, StepRecord(back_on=datetime(2027, 3, 2, 9)), "Outside", "||Mill"),
        (1, StepRecord(back_on=datetime(2027, 3, 2, 9)), "Mill", "Outside|09:00|Drill"),
        (2, StepRecord(done=True, machine="Saw"), "Drill", "Saw|Is here|Finished"),
        (2, StepRecord(done=True, back_on=datetime(2027, 3, 1, 9)), "Drill", "Mill|09:00|Finished"),
    ],
)
def test_progress_says_where_the_pieces_were_left(place, record, title, expected):
    assert planned(Ledger(SHOP).told([("A", place, record)]), *WAY)[title] == [expected]


def test_a_running_step_needs_no_setup():
    ledger = Ledger(SHOP).told([("A", 0, StepRecord(machine="Saw", done_quantity=1))])
    assert planned(ledger, "Arrives", "Setup (h)")["Saw"] == ["Is here|"]


def test_pieces_are_not_here_until_their_material_and_their_components_are():
    shop = heat_shop()
    lathe = planned(Ledger(replace(shop, jobs=shop.jobs[-1:])), "Day", "Arrives")["Lathe"]
    assert lathe == ["Tue 2 Mar 2027|07:00"]
    lists = said(assemblies.PLAN, "Order", "Arrives", "Goes to")
    assert lists["Bench"] == ["A-1/Rotor|15:00|Bench", "A-1/Rotor||Bench", "A-1|09:00|Finished"]


def test_pieces_that_come_on_an_earlier_day_have_their_date():
    plan = Schedule.from_starts(replace(SHOP, jobs=[Job(ROUTE[2:])]), [[0, 25]])
    assert said(plan, "Arrives")["Drill"] == ["Mon 1 Mar 2027 10:15"]


def test_only_the_person_who_sets_up_is_told_the_setup():
    assert said(crew_plan.PLAN, "Task", "Setup (h)")["Ben"] == ["Run (50 %)|", "Set up|1", "Work|"]


@pytest.mark.parametrize(
    ("weights", "marks"),
    [((1, 1, 2), "--R"), ((1, 2, 4), "--R"), ((1, 1, 1, 2, 4), "---RR"), ((0, 0, 1), "--R")],
)
def test_an_order_of_twice_the_usual_weight_is_a_rush_order(weights, marks):
    shop = Instance([Job([Operation("Saw", 1)], weight=each, quantity=2) for each in weights])
    [saw] = work_lists(Schedule(shop, range(len(weights))))
    rush = saw.headers.index("Rush")
    assert [line.cells[rush] for line in saw.lines] == [{"R": "RUSH"}.get(each) for each in marks]
    assert [line.is_urgent for line in saw.lines] == [each == "R" for each in marks]


def test_a_component_is_rushed_with_its_order():
    jobs = [replace(job, weight=1 + (job.name == "A-1")) for job in assemblies.SHOP.jobs]
    lists = said(assemblies.PLAN.moved_to(replace(assemblies.SHOP, jobs=jobs)), "Rush", "Order")
    lines = [line for own in lists.values() for line in own]
    assert [line.startswith("RUSH") for line in lines] == ["A-1" in line for line in lines]


def test_a_load_names_its_rush_order_and_where_each_order_goes():
    jobs = [
        Job([Operation("Oven", 5), *rest], name=name, quantity=2, weight=weight)
        for name, weight, rest in (("A", 1, [Operation("Mill", 1)]), ("B", 2, []))
    ]
    shop = Instance(jobs, machines=[Machine("Oven", holds=4), Machine("Mill")])
    oven = said(Schedule(shop, [0, 5, 0]), "Rush", "Order", "Goes to")["Oven"]
    assert oven == ["RUSH B|A, B|Mill, Finished"]


def test_pieces_for_work_by_hand_go_to_its_person():
    assert said(crew_plan.PLAN, "Goes to")["Mill"] == ["", "Ben"]
