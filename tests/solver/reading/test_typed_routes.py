from dataclasses import replace
from datetime import datetime

import pytest

from solver import Alternative, InputError, Instance, Job, Machine, Operation, Person
from solver.reading import read_route

SHOP = Instance(
    [Job([Operation("Saw", 5, step="10", family="Red")])],
    machines=[
        Machine("Saw"),
        Machine("Lathe 1", group="Lathe"),
        Machine("Lathe 2", group="Lathe"),
        Machine("Oven", holds=50),
        Machine("Cell: A"),
    ],
    people=[Person("Fitter")],
    start=datetime(2027, 3, 1),
    unit="minutes",
)


@pytest.mark.parametrize(
    ("line", "step"),
    [
        ("saw: 10 min + 2 min each", Operation("Saw", setup=10, per_piece=2)),
        ("Saw:1,5 h setup,30 s/pc", Operation("Saw", setup=90, per_piece=0.5)),
        ("Saw: 1:30, wait 4 h, family red", Operation("Saw", 90, wait=240, family="Red")),
        ("Oven: setup 10 min; 3 h per load", Operation("Oven", 190, lot_setup=10)),
        ("Lathe: 2 h", Operation("Lathe 1", 120, alternatives=[Alternative("Lathe 2", 120)])),
        ("Lathe 2|Saw: 5 min", Operation("Lathe 2", 5, alternatives=[Alternative("Saw", 5)])),
        ("Cell: A: 1 h 20 min", Operation("Cell: A", 80)),
        ("Fitter: 20 min", Operation("", 20, people=["Fitter"])),
        ("Outside: 5 h", Operation("", wait=300)),
        (
            "outside at Plater: 3 days",
            Operation("", working_days=3, details={"Supplier": "Plater"}),
        ),
    ],
)
def test_a_line_is_a_step(line, step):
    assert read_route(f"\n{line}\n", SHOP) == [replace(step, step="10")]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Laht: 5 min", "the shop has no machine “Laht”. The nearest name is “Lathe”."),
        ("Lathe 3: 5 min", "the shop has no machine “Lathe 3”"),
        ("Saw 5 min", "needs a machine, a colon, and then its time"),
        ("Saw 1:30", "the shop has no machine “Saw 1”"),
        ("Saw:", "needs a machine, a colon, and then its time"),
        ("Saw: 5", "the time “5” needs a unit"),
        ("Saw: soon", "“soon” is not a time"),
        ("Saw: -5 min", "is negative"),
        ("Saw: 1e99 h", "past the limit"),
        ("Saw: 0", "the step has no work"),
        ("Saw: wait 2 h", "the step has no work"),
        ("Saw: 5 min, 6 min", "“6 min” is a second time"),
        ("Oven: 5 min each", "“Oven” works in loads"),
        ("Saw or Fitter: 5 min", "“Fitter” is a person"),
        ("Outside: 3", "needs a unit"),
    ],
)
def test_a_mistake_names_its_line_and_its_cause(line, cause):
    with pytest.raises(InputError, match=r"^Route, line 3: ") as refusal:
        read_route(f"Saw: 1 h\n\n{line}", SHOP)
    assert cause in str(refusal.value)


def test_a_shop_without_a_unit_takes_bare_numbers():
    shop = Instance([Job([Operation("M1", 5)])])
    assert read_route("m1: 3\nOutside: 7", shop) == [Operation("M1", 3), Operation("", wait=7)]
    with pytest.raises(InputError, match="times have no unit"):
        read_route("M1: 3 h", shop)


def test_minutes_in_a_shop_of_hours_are_multiplied_before_they_are_rounded():
    route = read_route("Saw: 1 min each\nSaw: 20 min, wait 10 min", replace(SHOP, unit="hours"))
    steps = Job(route, quantity=600).operations
    assert [(each.duration, each.wait) for each in steps] == [(10, 0), (0.333, 0.167)]
