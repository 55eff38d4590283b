"""The kind of a shop, as an answer and in the files that are written."""

from dataclasses import replace

import pytest

from solver import InputError, Instance, Job, Notice, Operation, read, write_instance
from solver.reading import load, load_sheets, load_text
from solver.writing import shop_sheets

KINDS = ["job", "permutation", "open"]
SAME_SHOP = {
    "pairs": "2 2\n0 3 1 4\n0 5 1 6\n",
    "fjs": "2 2 1\n2 1 1 3 1 2 4\n2 1 1 5 1 2 6\n",
    "matrices": "2 2\nTimes\n3 4\n5 6\nMachines\n1 2\n1 2\n",
    "json": '{"duration_matrix": [[3, 4], [5, 6]], "machines_matrix": [[0, 1], [0, 1]]}',
    "across": "Job,M1,M2\nA,3,4\nB,5,6\n",
    "steps": "job,machine,duration\nA,X,3\nA,Y,4\nB,X,5\nB,Y,6\n",
}


def times(shop):
    return [[each.duration for each in job.operations] for job in shop.jobs]


def exercise(kind, **facts):
    rows = {"A": (3, 0, 2), "B": (5, 6, 1)}
    jobs = [Job([*map(Operation, "XYZ", row)], name=name, **facts) for name, row in rows.items()]
    return Instance(jobs, kind=kind)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("layout", SAME_SHOP)
def test_the_answer_gives_any_layout_its_kind(layout, kind):
    reading = load_text(SAME_SHOP[layout], "shop", answers={"kind": kind})
    [shop] = reading.instances
    assert (shop.kind, times(shop)) == (kind, [[3, 4], [5, 6]])
    assert reading.ledger(shop).asked.kind == kind
    assert not reading.doubts


@pytest.mark.parametrize("layout", SAME_SHOP)
def test_a_flow_shop_with_routes_is_a_job_shop_and_raises_no_question(layout):
    reading = load_text(SAME_SHOP[layout], "shop")
    assert (reading.instances[0].kind, reading.questions) == ("job", [])


def test_a_kind_that_does_not_fit_is_refused():
    with pytest.raises(InputError, match="no kind of shop “flow”"):
        load_text(SAME_SHOP["pairs"], "shop", answers={"kind": "flow"})
    with pytest.raises(InputError, match="all jobs have one route"):
        load_text("2 2\n0 3 1 4\n1 5 0 6\n", "shop", answers={"kind": "permutation"})


@pytest.mark.parametrize("facts", [{}, {"release": 2, "due": 9, "weight": 3}])
@pytest.mark.parametrize("kind", KINDS)
def test_tables_keep_the_kind(kind, facts, tmp_path):
    shop = exercise(kind, **facts)
    for path in (tmp_path / "shop.csv", tmp_path / "shop.xlsx"):
        write_instance(shop, path)
        reading = load(path)
        assert reading.instances[0].is_same_shop(shop)
        assert not reading.notices
        assert load(path, mapping=reading.accepted()).instances[0].kind == kind
        assert read(path, answers={"kind": "job"}).is_same_shop(replace(shop, kind="job"))
    for complete in (False, True):
        typed = load_sheets(shop_sheets(shop, complete=complete), "shop")
        assert typed.instances[0].is_same_shop(shop)


@pytest.mark.parametrize("name", ["shop.txt", "shop.fjs"])
def test_rows_of_numbers_say_that_they_lose_the_kind(name, tmp_path):
    with pytest.warns(Notice, match="the kind of shop"):
        write_instance(exercise("open"), tmp_path / name)


def test_a_misspelled_kind_is_refused_at_its_cell():
    with pytest.raises(InputError, match=r"Line 2, column 4: there is no kind of shop “opne”"):
        load_text("job,machine,duration,kind of shop\nA,X,3,opne\nA,Y,4,opne\n", "shop")
