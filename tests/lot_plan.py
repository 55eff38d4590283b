"""A small dated shop with every rule of lots, for the tests of what is shown."""

from datetime import datetime, time

from solver import Instance, Job, Machine, Operation, Person, Shift
from solver.model.shop.jobs import Component
from solver.model.shop.stock import Stock

DAY = 24 * 60


def gear(name, quantity, transfer=0, **facts):
    steps = [
        Operation("Lathe", setup=15, per_piece=6, step="10", transfer=transfer),
        Operation("Mill", setup=10, per_piece=5, step="20"),
        Operation("Oven", 180, family="harden", step="30"),
    ]
    return Job(steps, name=name, quantity=quantity, **{"part": "Gear", **facts})


def pin(name, quantity, **facts):
    steps = [Operation("Saw", per_piece=2), Operation("Oven", 180, family="harden")]
    return Job(steps, name=name, quantity=quantity, part="Pin", **facts)


def heat_shop(people=()):
    """WO-1 has two lots and WO-2 two deliveries. WO-6 is on hold, and WO-7 waits for its bars."""
    week = [Shift(range(5), time(7), time(17))]
    machines = [Machine(name, shifts=week) for name in ("Saw", "Lathe", "Mill")]
    return Instance(
        [
            gear("WO-1", 40, transfer=5, lots=2, due=2 * DAY),
            gear("WO-2", 10, due=4 * DAY),
            gear("WO-2 #2", 12, transfer=4, lot_of="WO-2", due=200),
            pin("WO-3", 10, due=DAY),
            pin("WO-4", 15, due=DAY),
            pin("WO-5", 20, due=DAY),
            pin("WO-6", 10, due=DAY, hold="no drawing"),
            gear("WO-7", 8, part="Shaft", due=4 * DAY),
        ],
        machines=[*machines, Machine("Oven", shifts=week, holds=50, unbroken=True)],
        people=[Person(name, shifts=week) for name in people],
        components=[Component("Shaft", "Bar")],
        stock=[Stock("Bar", 8, expected=DAY, reference="PO-7")],
        name="Heat shop",
        start=datetime(2027, 3, 1, 7),
        unit="minutes",
    )
