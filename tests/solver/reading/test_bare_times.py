"""Flow shops, open shops and single machines as rows of numbers."""

import random

import pytest

from solver import InputError
from solver.reading import AnswerNeeded, ColumnsNeeded, load_text

BY_JOB, BY_MACHINE = "54 79\n83 13\n15 11\n", "54 83 15\n79 13 11\n"
TIMES = [[54, 79], [83, 13], [15, 11]]
TITLES = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"


def shops(text, **answers):
    return load_text(text, "shop", answers=answers).instances


def times(shop):
    return [[each.duration for each in job.operations] for job in shop.jobs]


def asked(text, **answers):
    with pytest.raises(AnswerNeeded) as needed:
        shops(text, **answers)
    return needed.value.question.key


@pytest.mark.parametrize(
    "text",
    [
        f"{TITLES}3 2 873654221 200 150\nprocessing times :\n{BY_MACHINE}",
        f"3 2 873654221 200 150\n{BY_MACHINE}",
        "3\n2\n4711\n0\n133\n54 79\n1\n96\n83 13\n2\n26\n15 11\n",
    ],
)
def test_taillards_flow_shops_need_no_answer(text):
    assert [(each.kind, times(each)) for each in shops(text)] == [("permutation", TIMES)]
    assert shops(text, kind="job")[0].kind == "job"


def test_each_of_taillards_square_flow_shops_has_a_row_for_each_machine():
    text = f"{TITLES}2 2 873654221 200 150\nprocessing times :\n54 83\n79 13\n"
    assert [*map(times, shops(text * 2))] == [TIMES[:2]] * 2


@pytest.mark.parametrize("kind", ["job", "permutation", "open"])
@pytest.mark.parametrize("top", ["3 2\n", "3\n2\n", "3 2\nTimes\n"])
@pytest.mark.parametrize("body", [BY_JOB, BY_MACHINE])
def test_a_size_line_tells_the_rows_but_not_the_kind(top, body, kind):
    assert asked(top + body) == "kind"
    assert [(s.kind, times(s)) for s in shops(top + body, kind=kind)] == [(kind, TIMES)]


@pytest.mark.parametrize("separator", [" ", ",", ";", "\t"])
@pytest.mark.parametrize(
    ("body", "rows"), [(BY_JOB, "jobs"), (BY_MACHINE[9:] + BY_MACHINE[:9], "")]
)
def test_without_a_size_line_both_are_asked(body, rows, separator):
    text = body.replace(" ", separator)
    assert (asked(text), asked(text, kind="open")) == ("kind", "rows")
    [shop] = shops(text, kind="open", rows=rows or "machines")
    assert times(shop) == (TIMES if rows else [row[::-1] for row in TIMES])


def test_a_square_flow_shop_is_asked_about_and_an_open_one_is_not():
    text = "2 2\n54 79\n83 13\n"
    assert asked(text, kind="permutation") == "rows"
    assert times(shops(text, kind="open")[0]) == [[54, 79], [83, 13]]
    assert times(shops(text, kind="open", rows="machines")[0]) == [[54, 83], [79, 13]]


def test_small_times_are_pairs_until_a_kind_is_answered():
    text = "3 2\n1 3\n2 4\n1 5\n"
    assert times(shops(text)[0]) == [[3], [4], [5]]
    assert times(shops(text, kind="permutation")[0]) == [[1, 3], [2, 4], [1, 5]]


def test_a_column_that_counts_the_rows_is_not_taken_for_times_in_silence():
    text, answers = "1,54,79\n2,83,13\n3,15,11\n", {"kind": "open", "rows": "jobs"}
    with pytest.raises(ColumnsNeeded):
        shops(text)
    reading = load_text(text, "shop", answers=answers)
    assert (times(reading.instances[0]), len(reading.doubts)) == (TIMES, 1)
    assert times(shops(text, **answers, first_column="times")[0])[2] == [3, 15, 11]


def tardiness_text(jobs, count, width=20):
    rng = random.Random(jobs)
    every = [
        [[rng.randint(*span) for _ in range(jobs)] for span in ((1, 100), (1, 10), (0, 3000))]
        for _ in range(count)
    ]
    rows = (own[at : at + width] for shop in every for own in shop for at in range(0, jobs, width))
    return every, "".join(f"  {' '.join(map(str, row))}\n" for row in rows)


@pytest.mark.parametrize(("count", "width"), [(3, 20), (1, 100)])
@pytest.mark.parametrize("jobs", [40, 50, 100])
def test_weighted_tardiness_shops_are_numbered_from_one(jobs, count, width):
    every, text = tardiness_text(jobs, count, width)
    reading = load_text(text, "wt")
    assert len(reading.instances) == count
    for number, numbers in enumerate(every, 1):
        own = [(j.operations[0].duration, j.weight, j.due) for j in reading.pick(str(number)).jobs]
        assert own == [*zip(*numbers, strict=True)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 2\n54 79\n83\n15 11\n", "Line 3: the row has 1 times, and not 2"),
        ("2 3\nTimes\n54 83 15\n", "Line 3: the times end after 1 rows"),
        ("3 2\n54 83 15\n79 -13 11\n", "Line 3: the duration -13 is negative"),
        (f"3 2 840612802 398197754 9 9\nTimes\n{BY_JOB}", "machines should follow the times"),
        (tardiness_text(40, 2)[1][:-30], "Line 7: expected 40 times, 40 weights"),
    ],
)
def test_a_slip_is_named_with_its_line(text, cause):
    with pytest.raises(InputError, match=cause):
        shops(text, kind="open")
