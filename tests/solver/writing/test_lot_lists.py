"""Lists and exports of shops with lots, loads, holds and stock."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from solver import (
    Instance,
    Job,
    Machine,
    Operation,
    Person,
    Schedule,
    read_schedule,
    solve,
    write_schedule,
    write_stints,
)
from solver.model import RUN, Stints, daily_loads, job_times, resource_loads
from solver.writing.handouts import Days, Handouts
from solver.writing.listings import work_lists
from solver.writing.orders import order_list
from tests.lot_plan import heat_shop


@pytest.fixture(scope="module", params=[(), ("Ada", "Ben")])
def plan(request):
    return solve(heat_shop(request.param), objective="tardiness", generations=2, threads=1).schedule


def rows(listing):
    return [dict(zip(listing.headers, line.cells, strict=True)) for line in listing.lines]


def test_an_order_is_listed_once_above_its_lots_and_one_on_hold_follows_the_late(plan):
    listing = order_list(plan)
    own = [
        row for row, line in zip(rows(listing), listing.lines, strict=True) if not line.is_component
    ]
    assert sorted(row["Order"] for row in own) == [f"WO-{n}" for n in range(1, 8)]
    assert own[plan.late_jobs]["Status"] == "On hold: no drawing"
    at = [row["Order"] for row in rows(listing)].index("WO-1")
    order, *lots = rows(listing)[at : at + 3]
    assert [(each["Order"], each["Quantity"]) for each in lots] == [("WO-1", 20), ("WO-1/2", 20)]
    assert order["Quantity"] == 40
    assert order["Complete"] == max(row.ends_at for row in plan if row.job.startswith("WO-1"))
    status = {row["Order"]: row["Status"] for row in own}
    assert status["WO-2"].startswith("Late by")  # by its second delivery
    assert not any("Component" in row["Status"] for row in rows(listing))


def test_a_load_is_one_entry_and_counts_once(plan):
    starts = {row.start for row in plan if row.machine == "Oven"}
    oven = rows(work_lists(plan)[3])
    assert len(oven) == len(starts) < 8
    assert sum(row["Quantity"] for row in oven) == 115
    assert all(
        row["Load"].startswith(f"{row['Quantity']} of 50 ({2 * row['Quantity']} %)") for row in oven
    )
    assert all(row["Remark"] == "Unbroken" for row in oven)
    assert resource_loads(plan)[3].load == 180 * len(starts)
    assert daily_loads(plan).work[3].sum() == 180 * len(starts) * plan.instance.arrays.scale
    assert len(Handouts(plan).after_issuing([3], Days(), {})["Oven"]) == 8


def test_a_step_says_that_it_passes_pieces_on_and_which_material_it_waits_for(plan):
    lathe, mill = (
        {row["Order"]: row for row in rows(each)[::-1]} for each in work_lists(plan)[1:3]
    )
    assert lathe["WO-1/2"]["Quantity"] == 20
    assert lathe["WO-1/2"]["Remark"].startswith("Passes pieces on, 5 at a time")
    assert lathe["WO-7"]["Waits for"] == "Bar (PO-7, Tue 2 Mar 07:00)"
    steps = {(row.job, row.step): row for row in plan}
    for name, row in mill.items():
        overlaps = steps[name, "20"].start < steps[name, "10"].end
        assert ("while step 10 still runs" in row["Remark"]) == overlaps


@pytest.mark.parametrize("extension", ["csv", "json", "xlsx"])
def test_an_export_is_read_back(plan, extension, tmp_path):
    write_schedule(plan, path := tmp_path / f"plan.{extension}")
    write_stints(plan, stints := tmp_path / "stints.csv")
    assert read_schedule(path, plan.instance, stints if plan.crew_stints else None) == plan


def test_the_csv_numbers_the_loads(plan, tmp_path):
    write_schedule(plan, path := tmp_path / "plan.csv")
    table = [*csv.DictReader(path.read_text("utf-8-sig").splitlines())]
    loads = {(row["start"], row["load_number"]) for row in table if row["load_number"]}
    assert len(loads) == len(dict(loads)) == len({number for _, number in loads})
    assert {row["lot_of"] for row in table if row["job"] == "WO-1/2"} == {"WO-1"}


def test_an_order_keeps_its_name_when_its_first_lot_is_finished_and_says_that_it_is_short():
    lot = Job([Operation("Saw", 5)], name="A/2", lot_of="A", quantity=4, short=3)
    plan = Schedule.from_starts(Instance([lot, replace(lot, name="A/3", short=0)]), [[0], [5]])
    assert [(row["Order"], row["Status"]) for row in rows(order_list(plan))] == [
        ("A", "3 short"),
        ("A/2", "Lot"),
        ("A/3", "Lot"),
    ]
    assert (job_times(plan)[0].name, job_times(plan)[0].completion) == ("A", 10)


def test_an_oven_that_waits_for_its_last_step_does_not_wait_for_someone():
    jobs = [Job([Operation("Oven", 5)], quantity=2, release=release) for release in (0, 3)]
    shop = Instance(jobs, machines=[Machine("Oven", holds=4)], people=[Person("Ada")])
    stints = Stints(*np.array([[0, 1], [RUN, RUN], [0, 0], [3, 3], [8, 8]], np.int64))
    oven, ada = resource_loads(Schedule(shop, np.array([3, 3], np.int64), None, stints))
    assert (oven.load, oven.waiting, ada.load) == (5, 0, 5)
