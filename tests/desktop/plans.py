"""A small dated plan with one of everything."""

from datetime import datetime, time

from solver import Alternative, Instance, Job, Machine, Operation, Schedule, Shift

DAYS = [Shift(range(5), time(8), time(16))]
SHOP = Instance(
    [
        Job(
            [Operation("Mill 1", 6, family="red", step="10", details={"Drawing": "D-77"})],
            name="WO-2401",
            due=8,
            part="Flange",
            quantity=40,
            details={"Customer": "<b>Acme</b>"},
        ),
        Job(
            [
                Operation(
                    "Mill 1", 3, family="blue", alternatives=[Alternative("Mill 2", 4)], wait=1
                ),
                Operation("Saw", 1),
            ],
            name="WO-2402",
            due=8,
        ),
    ],
    machines=[
        Machine("Mill 1", shifts=DAYS, changeovers={("red", "blue"): 1}),
        Machine("Mill 2", shifts=DAYS),
        Machine("Saw", shifts=DAYS),
    ],
    name="Week 9",
    start=datetime(2027, 3, 1, 8),
    unit="hours",
)
# WO-2402 waits for Mill 1, pauses there for the night, and is complete on Tuesday at 12:00.
PLAN = Schedule(SHOP, [0, 7, 27])
