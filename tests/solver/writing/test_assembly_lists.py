from dataclasses import replace
from datetime import datetime

from solver import Schedule
from solver.writing import order_list, work_lists
from solver.writing.plans import plan_sheets
from tests.assemblies import NAMES, PLAN, SHOP


def column(listing, header):
    return [line.cells[listing.headers.index(header)] for line in listing.lines]


def test_components_stand_beneath_their_order_and_are_not_counted():
    orders = order_list(PLAN)
    assert column(orders, "Order") == NAMES
    assert column(orders, "Status") == ["Late by 3 h", *["Component"] * 3, "On time"]
    summary = [list(row.cells) for row in next(plan_sheets(PLAN, datetime(2027, 3, 1), {})).rows]
    assert summary[0] == ["1 of 2 orders on time"]
    assert ["Orders", 2] in summary


def test_a_work_list_says_what_a_step_waits_for():
    bench = work_lists(PLAN)[2]
    assert column(bench, "Waits for") == [
        "Shaft (Mon 1 Mar 15:00)",
        None,
        "Rotor (Tue 2 Mar 09:00); Seal (Mon 1 Mar 09:00)",
    ]
    assert set(column(bench, "Due")) == {datetime(2027, 3, 2, 10)}


def test_a_components_line_has_its_orders_own_columns():
    customers = {"A-1": {"Customer": "Tarnlow"}, "A-1/Seal": {"Customer": "Stores"}}
    jobs = [replace(job, details=customers.get(job.name, {})) for job in SHOP.jobs]
    lathe, mill, _ = work_lists(Schedule(replace(SHOP, jobs=jobs), [row.start for row in PLAN]))
    assert column(lathe, "Customer") == [None, "Tarnlow"]
    assert column(mill, "Customer") == ["Stores", "Tarnlow"]
