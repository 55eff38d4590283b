"""Rows of numbers are read as pairs only if that accounts for the rest of the file."""

import pytest

from solver import InputError
from tests.shops import notices_of, routes_of

PAIRS = "0 5 1 7\n1 6 0 8\n"
ROUTES = [[("0", 5), ("1", 7)], [("1", 6), ("0", 8)]]


@pytest.mark.parametrize(
    "content",
    [
        "Order,Pieces,Rank,Week\n1,40,2,11\n2,15,1,12\n",
        "Order Pieces Rank Week\n1 40 2 11\n2 15 1 12\n",
        "a;b;c;d\n0;40;1;11\n1;15;0;12\n",
        "Rota,April\n1,4,2,5\nAnvil,on,off\n",
        {"Rota": [["Who", "April"], [None, 1, 4, 2, 5], ["Early", "x"], ["Late", None, "x"]]},
    ],
)
def test_numbers_in_a_table_are_not_taken_for_pairs(opened, content):
    with pytest.raises(InputError, match=r"named like .*“machine”"):
        opened(content)


@pytest.mark.parametrize("above", ["Week 9, second try\n2 2\n", "Week nine\n", "m1 t1 m2 t2\n"])
def test_lines_of_words_are_named(opened, above):
    reading = opened(f"{above}{PAIRS}The end\n")
    assert routes_of(reading.instances[0]) == ROUTES
    assert notices_of(reading)[0].startswith("Line 1 was left out")
    assert notices_of(reading)[0].endswith(f"So was {above.count(chr(10)) + 3}.")


@pytest.mark.parametrize("rows", ["1 0 5 1 7\n2 1 6 0 8\n", "0 2 0 5 1 7\n1 2 1 6 0 8\n"])
def test_rows_may_begin_with_their_jobs_number(opened, rows):
    reading = opened(f"2 2\n{rows}")
    assert routes_of(reading.instances[0]) == ROUTES
    assert "job's number" in notices_of(reading)[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("2\n3\n4711\n0\n18\n5 6 7\n1\n27\n", "Line 1: expected 2 jobs"),
        ("2 2\n70 0 5 1 7\n90 1 6 0 8\n", "Line 2: expected pairs .* but found 5 numbers"),
        ("2 2\n0 5 1 7\n1 6 #N/A 8\n", "Line 3: “#N/A” is not a number"),
        ("2 2\n0 5 1 7\n1 60% 0 8\n", "Line 3: “60%” is not a number"),
    ],
)
def test_a_refusal_gives_the_true_cause(opened, content, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        opened(content)
    assert "cut off" not in str(refusal.value)


def test_json_keys_that_are_not_read_are_named(opened):
    text = '{"duration_matrix": [[1]], "machines_matrix": [[0]], "transport": [[2]]}'
    assert notices_of(opened(text)) == ["Ignored: “transport”."]


COLLECTION = f"""Two shops for a lecture.
o one and two are from
  A. Teacher (1999), Lecture Notes 34,
  391-401.
+++++++++
 instance one
+++++++++
 A 2x2 instance (Table 1, instance 5)
 2 2
{PAIRS}+++++++++
 instance two
+++++++++
 Another one
 2 2
{PAIRS}
++++ EOF ++++
"""


def test_the_prose_of_a_collection_needs_no_notice(opened):
    reading = opened(COLLECTION)
    assert {shop.name: routes_of(shop) for shop in reading.instances} == dict.fromkeys(
        ("one", "two"), ROUTES
    )
    assert notices_of(reading) == []


@pytest.mark.parametrize(
    ("lost", "before"),
    [
        ("M0 5h M1 7h", "o one and two"),
        ("M0 5h M1 7h", " Another one"),
        ("and a third job on the lathe", " instance two"),
        ("instance empty", " instance one"),
        ("instance empty", " instance two"),
        ("instance empty", "++++ EOF"),
    ],
)
def test_what_may_be_lost_data_in_a_collection_is_named(opened, lost, before):
    line = COLLECTION[: COLLECTION.index(before)].count("\n") + 1
    reading = opened(COLLECTION.replace(before, f"{lost}\n{before}"))
    assert len(reading.instances) == 2
    assert notices_of(reading) == [f"Line {line} was left out: “{lost}”."]
