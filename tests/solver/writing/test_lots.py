"""Shops with lots, loads, scrap, holds and stock, and their schedules, written and read back."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import (
    Component,
    InputError,
    Instance,
    Job,
    Machine,
    Operation,
    Part,
    Stock,
    launched,
    read_plan,
    read_schedule,
    solve,
    with_components,
    write_schedule,
    write_stints,
)
from solver.ledger import Ledger, StepRecord, split
from solver.reading import load
from solver.writing import save_instance
from solver.writing.instances.sheets import sheet_cells
from tests.lot_shops import lot_shops, mixed_shops

PARTS = [
    Part("Pin", [Operation("Saw", per_piece=1, step="10")]),
    Part(
        "Shaft",
        [
            Operation("Saw", setup=2, per_piece=1, step="10", transfer=2),
            Operation("Lathe", per_piece=2, step="20"),
        ],
    ),
    Part(
        "Box",
        [
            Operation("Mill", setup=1, per_piece=1, step="10"),
            Operation("Bench", per_piece=3, step="20", unbroken=True),
            Operation("Oven", per_piece=6, step="30"),
        ],
    ),
]
MACHINES = [*map(Machine, ("Saw", "Lathe", "Mill", "Bench")), Machine("Oven", holds=5)]
BILL = [
    Component("Box", "Shaft", quantity=2, at="20"),
    Component("Shaft", "Pin"),
    Component("Shaft", "Bar", quantity=0.5),
]


def works(jobs, stock=()):
    facts = {"start": datetime(2027, 3, 1), "unit": "hours", "machines": MACHINES}
    return with_components(Instance(jobs, parts=PARTS, components=BILL, stock=stock, **facts))


def box(name, quantity=4, **facts):
    return Job(PARTS[2].operations, name=name, part="Box", quantity=quantity, **facts)


@st.composite
def ledgers(draw):
    """A works with stock, in which some steps have made or scrapped pieces, or were split."""
    holds, lots = st.sampled_from(["", "", "", "No drawing"]), st.integers(1, 2)
    jobs = [
        box(name, draw(st.integers(3, 6)), due=24 * day, lots=draw(lots), hold=draw(holds))
        for day, name in enumerate("ABC"[: draw(st.integers(1, 3))], 1)
    ]
    row = st.tuples(st.sampled_from(["Shaft", "Pin", "Bar"]), st.integers(0, 14), st.booleans())
    stock = [
        Stock(part, count, expected=30, reference="PO-1") if is_due else Stock(part, count)
        for part, count, is_due in draw(st.lists(row, max_size=3))
    ]
    ledger = Ledger(works(jobs, stock))
    for _ in range(draw(st.integers(0, 4))):
        names = [name for name in ledger.orders if ledger.places_left(name)]
        assume(names)
        name = draw(st.sampled_from(names))
        place = draw(st.sampled_from(ledger.places_left(name)))
        scrap = int(ledger.pieces_at(name, place) > 2)
        records = [StepRecord(done=True), StepRecord(done_quantity=1, scrap=scrap), None]
        with suppress(InputError):
            record = draw(st.sampled_from(records))
            ledger = ledger.told([(name, place, record)]) if record else split(ledger, name)
    try:
        _ = ledger.work_left
    except InputError:
        assume(False)
    return ledger


def read_back(shop, path):
    assert save_instance(shop, path) == []
    return load(path).instances[0]


@given(ledgers())
def test_the_work_left_and_what_is_asked_read_back_equal(tmp_path_factory, ledger):
    path = tmp_path_factory.mktemp("lots") / "Shop.xlsx"
    assert read_back(ledger.work_left, path) == ledger.work_left
    with suppress(InputError):  # all of it may be on hold
        fresh = launched(ledger.asked)
        assert read_back(ledger.asked, path) == fresh


@given(mixed_shops())
def test_lots_mixed_with_all_other_rules_read_back_equal(tmp_path_factory, shop):
    path = tmp_path_factory.mktemp("lots") / "Shop.xlsx"
    assume(not save_instance(shop, path))

    def facts(shop):  # a need that is met, or a closure under overtime, reads back in other words
        jobs = [replace(job, needs=()) for job in shop.jobs]
        return jobs, [(each.holds, each.unbroken) for each in shop.machines]

    assert facts(load(path).instances[0]) == facts(shop)


@given(lot_shops() | mixed_shops(), st.sampled_from([".csv", ".json", ".xlsx"]))
def test_a_schedule_is_read_back_and_followed(tmp_path_factory, shop, extension):
    folder = tmp_path_factory.mktemp("lots")
    try:
        plan = solve(shop, engine="edd").schedule
    except InputError:
        assume(False)
    write_schedule(plan, path := folder / f"plan{extension}")
    write_stints(plan, stints := folder / "stints.csv")
    assert read_schedule(path, shop, stints) == plan
    earlier = read_plan(path, shop)
    assert {(r.job, r.operation, r.machine) for r in earlier} == {
        (r.job, r.operation, r.machine) for r in plan
    }


def test_a_fresh_order_in_lots_is_one_row_and_stock_leaves_no_trace_in_the_orders():
    shop = launched(works([box("A", 5, lots=2), box("B")], [Stock("Shaft", 13)]))
    sheets = dict(sheet_cells(shop))
    assert sheets["Orders"] == [
        ["Order", "Part", "Quantity", "Lots"],
        ["A", "Box", 5, 2],
        ["B", "Box", 4, None],
    ]
    assert "Per load (h)" in sheets["Routings"][0]


@pytest.mark.parametrize(
    ("extension", "words"),
    [
        (".csv", ["machines that work in loads", "stock", "unbroken machines"]),
        (".fjs", ["steps that overlap", "lots", "unbroken steps", "orders on hold", "stock"]),
    ],
)
def test_a_format_names_the_rules_that_it_lacks(tmp_path, extension, words):
    shop = works([box("A", lots=2), box("B", hold="Credit")], [Stock("Bar", 99)])
    shop = launched(replace(shop, machines=[replace(m, unbroken=True) for m in MACHINES]))
    [notice] = save_instance(shop, tmp_path / f"works{extension}")
    assert all(each in notice for each in words)


def test_one_table_holds_lots_overlaps_scrap_and_holds(tmp_path):
    steps = [*PARTS[1].operations, replace(PARTS[2].operations[1], step="30")]
    jobs = [Job(steps, name=n, quantity=9, lots=2, hold=why) for n, why in (("A", ""), ("B", "QA"))]
    told = [StepRecord(done_quantity=3, scrap=1, machine="Saw"), StepRecord(done_quantity=1)]
    shop = Ledger(Instance(jobs)).told([("A", *each) for each in enumerate(told)]).work_left
    assert shop.jobs[0].overlapping
    assert read_back(shop, tmp_path / "Shop.csv") == shop
