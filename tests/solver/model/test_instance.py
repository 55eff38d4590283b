import pickle

import pytest

from solver import InputError, Instance, Job, Machine, Notice, Operation
from tests.shops import shop


@pytest.mark.parametrize(
    ("route", "scale"), [("A2 B3", 1), ("A1.5", 10), ("A0.25 B1", 100), ("A0.001", 1000)]
)
def test_decimals_are_scaled_exactly(route, scale):
    assert shop(route).arrays.scale == scale


def test_times_are_given_in_the_users_unit():
    assert shop("A0.1 B0.2").total_duration == 0.3


def test_a_fourth_decimal_is_rounded_with_a_notice():
    with pytest.warns(Notice, match="3 decimals"):
        assert Operation("A", 1 / 3).duration == 0.333


def test_unnamed_jobs_count_from_one_and_machines_sort_naturally():
    instance = Instance([Job([Operation("M10", 1)]), Job([Operation("M2", 1)], name="x")])
    assert [job.name for job in instance.jobs] == ["1", "x"]
    assert [machine.name for machine in instance.machines] == ["M2", "M10"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Instance([]), "at least one job"),
        (lambda: Instance([Job([])]), "no operations"),
        (lambda: Operation("A", -1), "negative"),
        (lambda: Operation("A", float("nan")), "must be a number"),
        (lambda: Operation("A", 10**400), "must be a number"),
        (lambda: Operation("A", "3"), "must be a number"),
        (lambda: shop("A1", machines=[Machine("B")]), "needs machine A"),
        (lambda: Instance([Job([Operation("A", 1)], name="x")] * 2), "2 jobs are named"),
        (lambda: shop("A2000000000 A1"), "larger unit"),
        (lambda: shop("A2000000.001"), "fewer decimals"),
    ],
)
def test_bad_shops_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_an_instance_is_an_immutable_value():
    instance = shop("A3 B2", "B4")
    assert pickle.loads(pickle.dumps(instance)) == instance
    with pytest.raises(ValueError, match="read-only"):
        instance.arrays.duration[0] = 9
