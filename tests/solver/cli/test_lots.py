"""`hga` on shops with lots, loads, scrap, holds and stock."""

import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from solver import Notice, read
from solver.reading import load
from tests.samples import LOTS, shared_file


def fetched(name):
    shutil.copy(shared_file(f"samples/lots/{name}.xlsx"), "shop.xlsx")


@pytest.mark.parametrize(("name", "total", "makespan"), LOTS)
def test_a_sample_is_planned_checked_followed_and_converted(hga, name, total, makespan):
    fetched(name)
    assert json.loads(hga("info shop.xlsx --json --strict").out)[0]["total_duration"] == total
    solve = "solve shop.xlsx --generations 3 --threads 1 --json"
    facts = json.loads(
        hga(f"{solve} --objective tardiness --output p.csv --progress-sheet t.csv").out
    )
    assert (facts["makespan"], facts["late_jobs"]) == (makespan, 0)
    assert hga("check shop.xlsx p.csv").out == f"{makespan}\n"
    again = json.loads(hga(f"{solve} --follow p.csv --progress t.csv --strict").out)
    assert (again["makespan"], again["moved"]) == (makespan, 0)
    Path("copy").mkdir()
    assert hga("convert shop.xlsx copy/shop.xlsx").status == 0
    assert load("copy/shop.xlsx").instances == load("shop.xlsx").instances


@pytest.mark.parametrize(
    ("name", "key", "value", "words"),
    [
        ("two-lots", "orders", 1, None),
        ("deliveries", "orders", 2, None),
        ("scrap", "short", [{"order": "A", "pieces": 3}], "A (3 short)"),
        ("on-hold", "on_hold", [{"order": "A-1", "reason": "On hold"}], "On hold: A-1"),
        ("no-bars-left", "shortages", [{"order": "B", "part": "Bar", "missing": 5}], "of 5 Bar"),
    ],
)
def test_an_order_counts_once_and_what_it_lacks_is_named(hga, name, key, value, words):
    fetched(name)
    assert json.loads(hga("info shop.xlsx --json").out)[0][key] == value
    assert json.loads(hga("solve shop.xlsx --engine edd --json").out)[key] == value
    assert (words or f"Orders: {value}") in hga("info shop.xlsx").out
    assert not words or words in hga("solve shop.xlsx --engine edd").out


def test_the_progress_sheet_goes_round_with_lots_scrap_overlaps_and_holds(hga):
    steps = ("10,Saw,1", "20,Lathe,2", "30,Mill,3")
    rows = [f"{order},{step}" for order in ("A,100,2,", "B,10,2,On hold") for step in steps]
    Path("shop.csv").write_text(
        "\n".join(["Order,Quantity,Lots,Status,Step,Machine,Per piece", *rows]), "utf-8"
    )
    Path("day1.csv").write_text(
        "Order,Step,Done quantity,Scrap quantity,On machine\nA,10,48,2,\nA,20,30,1,Lathe\n"
        "A,30,8,2,Mill\nA/2,10,5,,Saw\nB,10,5,,\nB/2,10,2,,\n",
        "utf-8",
    )
    first = hga("solve shop.csv --engine edd --progress day1.csv --progress-sheet day2.csv")
    assert "A (5 short)" in first.out
    with Path("day2.csv").open(encoding="utf-8") as file:
        told = {(row["Order"], row["Step"]): row for row in csv.DictReader(file)}
    assert [told["A", "20"][key] for key in ("Quantity", "Done quantity")] == ["48", "30"]
    assert told["B/2", "10"]["Planned on"] == "On hold"
    for day in ("day1", "day2"):
        Path(day).mkdir()
        assert hga(f"convert shop.csv {day}/shop.xlsx --progress {day}.csv --strict").status == 0
    [shop] = load("day2/shop.xlsx").instances
    assert [shop] == load("day1/shop.xlsx").instances
    assert [op.duration for op in shop.jobs[0].work_left()] == [17 * 2, 37 * 3]
    assert [(job.name, job.done_quantity) for job in shop.on_hold] == [("B", 0), ("B/2", 2)]


def test_a_pin_of_an_order_on_hold_outlasts_convert(hga):
    Path("shop").mkdir()
    Path("shop/Steps.csv").write_text("Order,Machine,Time,On hold\nA,Saw,2,x\nB,Saw,2,\n", "utf-8")
    Path("shop/Pins.csv").write_text("Order,Machine,Place\nA,Saw,1\n", "utf-8")
    hga("convert shop copy.xlsx")
    assert [pin.job for pin in load("copy.xlsx").ledgers[0].pins] == ["A"]


def write_shop(**sheets):
    Path("shop").mkdir(exist_ok=True)
    routings = "Part,Step,Machine,Per piece (min)\nS,10,Saw,1\nS,20,Mill,1"
    for title, text in {"Routings": routings, **sheets}.items():
        Path(f"shop/{title}.csv").write_text(text, "utf-8")


def test_the_stock_is_counted_after_all_progress_wherever_that_stands(hga):
    write_shop(
        Orders="Order,Part,Quantity,Due\nA,S,10,100\nB,S,10,200",
        Components="Part,Component,Quantity per\nS,Bar,1",
        Stock="Part,Quantity\nBar,10",
    )
    Path("floor.csv").write_text("Order,Step,Done quantity\nA,10,2", "utf-8")
    apart = hga("info shop --progress floor.csv --json")
    with pytest.warns(Notice):
        shop = read("shop", progress="floor.csv")
    shutil.copy("floor.csv", "shop/Progress.csv")
    assert [job.name for job in shop.jobs] == ["A", "B"]
    assert apart == hga("info shop --json") == hga("info shop --progress floor.csv --json")
    assert apart.err.count("counted after all progress") == 1


def test_following_names_an_order_that_went_on_hold(hga):
    write_shop(Orders="Order,Part,Status\nA,S,\nB,S,")
    hga("solve shop --engine spt --output plan.csv")
    write_shop(Orders="Order,Part,Status\nA,S,\nB,S,On hold")
    out = hga("solve shop --generations 1 --threads 1 --follow plan.csv").out
    assert ("Now on hold: B." in out, "changes." in out) == (True, False)


def test_a_finished_delivery_that_is_short_is_named_and_keeps_its_shortfall(hga):
    write_shop(
        Orders="Order,Part,Quantity,Due\nA,S,10,5\nC,S,10,20\nC,S,10,90",
        Progress="Order,Step,Done quantity,Scrap quantity\nA,20,8,2\nC,20,9,1",
    )
    hga("solve shop --engine edd --output plan.json --output plan.xlsx")
    assert json.loads(Path("plan.json").read_text("utf-8"))["short"] == {"A": 2, "C": 1}
    summary = [row[0] for row in openpyxl.load_workbook("plan.xlsx")["Summary"].values]
    assert "A is 2 short, C is 1 short" in summary
    assert "“A” (2 short), “C” (1 short)" in hga("convert shop copy.xlsx").err
    assert [(job.name, job.short) for job in load("copy.xlsx").instances[0].jobs] == [("C #2", 0)]


def test_an_order_that_is_on_time_shows_the_due_date_of_its_last_delivery(hga):
    write_shop(Orders="Order,Part,Quantity,Due\nC,S,10,20\nC,S,10,90")
    hga("solve shop --engine edd --output plan.xlsx")
    _, order, *_ = openpyxl.load_workbook("plan.xlsx")["Orders"].values
    assert order[4:7] == (30, 90, "On time")
