"""Needs and components are written and come back, but finished work does not."""

import tempfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import Component, Instance, Job, Need, Operation, Part, with_components
from solver.ledger import Ledger
from solver.ledger.log import DONE, StepRecord
from solver.reading import load, load_sheets
from solver.writing import save_instance, shop_sheets

PARTS = ["Box", "Lid, top", "1/2 bar", "7"]
ORDERS = ["A", "B", "A, B", "12"]


@st.composite
def assemblies(draw):
    numbering = draw(st.sampled_from([["", "", ""], ["10", "20", "30"], ["c", "b", "a"]]))

    def route():
        steps = numbering[: draw(st.integers(1, 3))]
        return [Operation("Saw", setup=1, per_piece=draw(st.integers(1, 3)), step=s) for s in steps]

    def step(part):
        return draw(st.sampled_from(["", *(o.step or n for n, o in enumerate(part.operations, 1))]))

    parts, jobs = [Part(name, route()) for name in PARTS], []
    components = [
        Component(part.name, name, quantity=draw(st.sampled_from([1, 2, 0.1, 0])), at=step(part))
        for at, part in enumerate(parts)
        for name in draw(st.lists(st.sampled_from([*PARTS[at + 1 :], "Screw"]), max_size=3))
    ]
    for name in ORDERS[: draw(st.integers(1, 4))]:
        part = draw(st.sampled_from(parts))
        needs = [Need(job.name, step(part)) for job in jobs if draw(st.booleans())]
        facts = {"quantity": draw(st.sampled_from([1, 30])), "release": draw(st.integers(0, 1))}
        jobs.append(Job(part.operations, name=name, part=part.name, needs=needs, **facts))
    shop = with_components(Instance(jobs, parts=parts, components=components, unit="hours"))
    changes = st.sampled_from([{}, {}, {}, {"release": 0}, {"quantity": 3}, {"due": 9}])
    return replace(shop, jobs=[replace(job, **draw(changes)) for job in shop.jobs])


@st.composite
def work_left(draw):
    ledger = Ledger(draw(assemblies()))
    for job in draw(st.lists(st.sampled_from(ledger.asked.jobs), max_size=3)):
        place = draw(st.integers(0, len(job.operations) - 1))
        record = draw(st.sampled_from([DONE, StepRecord(done_quantity=job.quantity / 2)]))
        ledger = ledger.told([(job.name, place, record)])
    assume(len(ledger.finished_orders()) < len(ledger.orders))
    return ledger.work_left


def meaning(shop):
    """Each job's work, and the place of each step that waits with what it waits for."""

    def place(job, need):
        names = [each.step or str(at) for at, each in enumerate(job.operations, 1)]
        return names.index(need.at) if need.at else 0

    return {
        job.name: (
            [each.duration for each in job.work_left()],
            (job.part, job.quantity, job.release, job.due),
            {(place(job, need), need.job) for need in job.needs},
        )
        for job in shop.jobs
    }


@given(assemblies())
def test_the_editors_sheets_give_the_same_shop(shop):
    [read] = load_sheets(shop_sheets(shop, complete=True), shop.name).instances
    assert read == shop


@given(work_left(), st.sampled_from([".xlsx", ".csv"]))
def test_no_finished_work_comes_back(shop, extension):
    with tempfile.TemporaryDirectory() as folder:
        save_instance(shop, path := Path(folder) / f"shop{extension}")
        [read] = load(path).instances
    assert meaning(read) == meaning(shop)


def test_components_have_no_rows_of_their_own():
    parts = [Part(name, [Operation("Saw", per_piece=1)]) for name in ("Box", "Lid")]
    order = Job(parts[0].operations, name="A", part="Box")
    shop = with_components(Instance([order], parts=parts, components=[Component("Box", "Lid")]))
    sheets = {title: rows for title, _, rows in shop_sheets(shop)}
    assert (sheets["Orders"], sheets["Components"]) == ([["A", "Box", "1"]], [["Box", "Lid", "1"]])


@pytest.mark.parametrize("extension", [".txt", ".fjs"])
def test_rows_of_numbers_say_that_they_lose_the_needs(tmp_path, extension):
    shop = Instance([Job([Operation("1", 2)]), Job([Operation("1", 3)], needs=["1"])])
    assert "what jobs need" in save_instance(shop, tmp_path / f"shop{extension}")[0]
