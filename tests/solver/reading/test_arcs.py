"""Birgin's layout keeps every arc, and leaves the other layouts alone."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError
from solver.reading import load_text

FORK = "5 4 2\n0 2\n1 2\n2 3\n3 4\n1 0 3\n2 0 4 1 5\n1 1 2\n1 0 6\n2 1 1 0 7\n"


@given(st.data(), st.integers(2, 7), st.sampled_from(["", " 0"]))
def test_the_jobs_and_their_needs_are_exactly_the_arcs(data, count, job):
    sequence = data.draw(st.permutations(range(count)))
    pairs = [(a, b) for at, a in enumerate(sequence) for b in sequence[at + 1 :]]
    arcs = data.draw(st.lists(st.sampled_from(pairs), unique=True))
    rows = [f"{count} {len(arcs)} 2", *(f"{a} {b}{job}" for a, b in arcs)]
    rows += [
        data.draw(st.sampled_from(["1 0 {}", "2 1 {} 0 9"])).format(100 + n) for n in range(count)
    ]
    [shop] = load_text("\n".join(rows), "Shop").instances
    routes = {job.name: [op.duration - 100 for op in job.operations] for job in shop.jobs}
    found = [pair for route in routes.values() for pair in pairwise(route)]
    found += [(routes[n.job][-1], routes[job.name][0]) for job in shop.jobs for n in job.needs]
    assert (sorted(found), shop.operation_count) == (sorted(arcs), count)


def test_a_chain_is_one_job():
    [shop] = load_text("# Number of jobs: 1\n# Number of machines: 2\n" + FORK, "Shop").instances
    assert [(len(job.operations), len(job.needs)) for job in shop.jobs] == [(1, 0), (1, 0), (3, 2)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3 4\n", "3 9\n", "Line 5: expected one of the 4 arcs"),
        ("3 4\n", "", "Line 5: expected one of the 4 arcs"),
        ("3 4\n", "3 4\n0 4\n", "Line 6: after the 4 arcs"),
        ("3 4\n", "3 0\n", "Line [245]: the arcs lead in a circle"),
        ("1 0 6", "1 7 6", "Line 9: machine 7 is out of range"),
        ("1 0 6", "2 0 6", "Line 9: after the 4 arcs"),
        ("1 0 6", "1 0 -6", "Line 9: after the 4 arcs"),
        ("2 1 1 0 7\n", "", "Line 9: there are 4 rows of operations"),
    ],
)
def test_a_slip_is_named_with_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        load_text(FORK.replace(old, new), "Shop")


@pytest.mark.parametrize(
    ("text", "total"),
    [("3 2 1\n0 1\n1 2\n0 2", 5), ("2 2 1\n1 1 1 4\n1 1 2 5", 9), ("2 2 9\n1 1\n1 0\n1 2\n2 1", 3)],
)
def test_other_layouts_with_three_numbers_on_top_stay_what_they_are(text, total):
    assert load_text(text, "Shop").instances[0].total_duration == total
