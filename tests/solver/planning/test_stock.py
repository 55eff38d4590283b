"""The stock is shared out as a storekeeper would do it, piece by piece."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import (
    Component,
    InputError,
    Instance,
    Job,
    Operation,
    Part,
    Stock,
    solve,
    with_components,
    write_instance,
)
from solver.ledger import NOT_BEGUN, Ledger, StepRecord, accepted_short, made_again
from solver.planning import differences, reloaded
from solver.reading import load

ROUTE = [Operation("Bench", per_piece=1)]
PARTS = [Part(name, ROUTE) for name in ("Box", "Lid", "Shaft")]
BILL = {"Box": {"Shaft": 2, "Screw": 1}, "Lid": {"Screw": 2, "Bar": 1}, "Shaft": {"Bar": 1}}
COMPONENTS = [Component(a, b, quantity=n) for a, own in BILL.items() for b, n in own.items()]


def stores(orders, stock):
    jobs = [
        Job(ROUTE, name=f"W{at}", part=part, quantity=pieces, due=due)
        for at, (part, pieces, due) in enumerate(orders)
    ]
    return with_components(Instance(jobs, parts=PARTS, components=COMPONENTS, stock=stock))


def by_hand(orders, stock):
    """Map each job to be made to its pieces and the time at which its last share is there."""
    shelves = {row.part: [] for row in stock}
    for row in stock:
        shelves[row.part] = sorted([*shelves[row.part], *[row.expected or 0] * row.quantity])

    def take(name, part, pieces, shelves):
        jobs, times = {}, [0]
        for component, each in BILL[part].items():
            wanted, shelf = pieces * each, shelves.get(component, [])
            got = [shelf.pop(0) for _ in range(min(wanted, len(shelf)))]
            times += got
            if len(got) < wanted and component in BILL:
                jobs |= take(f"{name}/{component}", component, wanted - len(got), shelves)
            elif len(got) < wanted and component in shelves:
                jobs[None] = "short"
        return jobs | {name: (pieces, max(times))}

    planned, held = {}, set()
    for at, (part, pieces, _) in sorted(enumerate(orders), key=lambda each: each[1][2]):
        trial = {name: [*shelf] for name, shelf in shelves.items()}
        if None in (jobs := take(f"W{at}", part, pieces, trial)):
            held.add(f"W{at}")
        else:
            planned, shelves = planned | jobs, trial
    return planned, held


ORDER = st.tuples(st.sampled_from(sorted(BILL)), st.integers(1, 4), st.integers(1, 4))
ROW = st.builds(
    Stock,
    st.sampled_from(["Shaft", "Screw", "Bar"]),
    st.integers(0, 9),
    expected=st.none() | st.integers(1, 9),
)


@given(st.lists(ORDER, min_size=1, max_size=6), st.lists(ROW, min_size=1, max_size=6))
def test_orders_take_the_stock_by_their_due_dates(orders, stock):
    ledger, (planned, held) = Ledger(stores(orders, stock)), by_hand(orders, stock)
    assert {name for name in ledger.held if "/" not in name} == held
    if planned:
        assert planned == {
            job.name: (job.quantity, max([0, *(each.arrives or 0 for each in job.shares)]))
            for job in ledger.work_left.jobs
        }


SHAFTS, RUNNING = [("Shaft", 4, 5), ("Shaft", 4, 9)], StepRecord(machine="Bench")


def test_a_step_that_begins_uses_its_share_and_gives_it_back_if_it_has_not():
    ledger = Ledger(stores(SHAFTS, [Stock("Bar", 6)])).told([("W1", 0, RUNNING)])
    assert (ledger.held, ledger.material.stock) == ({"W0": "short of 2 Bar"}, [Stock("Bar", 2)])
    assert ledger.told([("W1", 0, NOT_BEGUN)]).held == {"W1": "short of 2 Bar"}


def test_a_new_count_comes_after_the_files_progress_and_that_which_is_yet_to_be_told():
    read = Ledger(stores(SHAFTS, [Stock("Bar", 8)]))
    counted = Ledger(replace(read.asked, stock=[Stock("Bar", 4)]))
    outcome = reloaded(read, read, counted.told([("W0", 0, RUNNING)]))
    assert (outcome.ledger.held, outcome.ledger.material.stock) == ({}, [Stock("Bar", 4)])
    assert "The stock has changed: Bar." in differences(read, outcome)
    later = read.at(3).with_asked(counted.asked)
    assert not later.told([("W0", 0, replace(RUNNING, began=1))]).held
    assert later.told([("W0", 0, replace(RUNNING, began=3))]).held == {"W1": "short of 4 Bar"}


def test_rows_of_the_stock_are_merged_one_by_one():
    def side(on_hand, expected):
        rows = [Stock("Bar", on_hand), Stock("Bar", 5, expected=expected, reference="PO-1")]
        return Ledger(stores(SHAFTS, rows))

    outcome = reloaded(side(3, 20), side(3, 10), side(4, 10))
    assert (outcome.ledger.asked, outcome.conflicts) == (side(4, 20).asked, [])
    [conflict] = reloaded(side(3, 20), side(3, 10), side(3, 30)).conflicts
    assert conflict[:3] == ("Stock of Bar, PO-1: expected", "20", "30")


def test_a_file_whose_orders_all_lack_bars_is_read_but_not_planned(tmp_path):
    write_instance(stores(SHAFTS, [Stock("Bar", 0)]), path := tmp_path / "week.xlsx")
    [shop] = (reading := load(path)).instances
    with pytest.raises(InputError, match=r"on hold.*W0 \(short of 4 Bar\)"):
        solve(shop)
    read = Ledger(replace(reading.ledger(shop).asked, stock=[Stock("Bar", 4)]))
    ledger = reloaded(read.told([("W0", 0, RUNNING)]), read, reading.ledger(shop)).ledger
    assert [job.name for job in ledger.work_left.jobs] == ["W0"]


def test_a_component_that_has_begun_keeps_its_share_and_is_made_up_when_the_order_grows():
    def left(ledger):
        return {job.name: job.quantity for job in ledger.work_left.jobs if "/" in job.name}

    stock = [Stock("Shaft", 3)]
    ledger = Ledger(stores([("Box", 4, 9)], stock)).told([("W0/Shaft", 0, RUNNING)])
    urgent = ledger.with_asked(stores([("Box", 4, 9), ("Box", 1, 2)], stock))
    assert left(urgent) == {"W0/Shaft": 5, "W1/Shaft": 2}
    made = ledger.told([("W0/Shaft", 0, StepRecord(done=True))])
    assert left(made.with_asked(stores([("Box", 6, 9)], stock))) == {"W0/Shaft/2": 4}
    scrapped = ledger.told([("W0/Shaft", 0, StepRecord(done=True, scrap=2))])
    assert left(made_again(scrapped, "W0/Shaft")) == {"W0/Shaft/2": 2}


def test_a_component_that_begins_though_its_bars_are_lacking_is_made_only_for_the_rest():
    ledger = Ledger(stores([("Box", 10, 9)], [Stock("Shaft", 15), Stock("Bar", 0)]))
    assert "W0" in ledger.held
    left = ledger.told([("W0/Shaft", 0, RUNNING)]).with_stock_counted().work_left
    assert {job.name: job.quantity for job in left.jobs} == {"W0": 10, "W0/Shaft": 5}


def test_doing_without_scrapped_components_leaves_their_order_short():
    scrapped = [("W0/Shaft", 0, StepRecord(done=True, scrap=3))]
    ledger = Ledger(stores([("Box", 10, 9)], [])).told(scrapped)
    assert ledger.shortfalls == {"W0/Shaft": 3}
    assert made_again(ledger, "W0/Shaft").shortfalls == {}
    ledger = accepted_short(ledger, "W0/Shaft")
    assert ledger.shortfalls == {"W0": 2}  # 17 shafts make 8 boxes
    assert ledger.told([("W0", 0, StepRecord(done=True, scrap=2))]).shortfalls == {"W0": 2}
    again = made_again(ledger, "W0")
    assert (again.shortfalls, again.orders["W0/2/Shaft"].quantity) == ({}, 4)
