"""A small shop whose pump waits for a rotor, which waits for a shaft, which queues at the lathe."""

from datetime import datetime, time

from solver import (
    Component,
    Instance,
    Job,
    Machine,
    Operation,
    Part,
    Schedule,
    Shift,
    with_components,
)


def _part(name, *steps):
    return Part(name, [Operation(m, h, step=str(10 * at)) for at, (m, h) in enumerate(steps, 1)])


PUMP, ROTOR, SHAFT, SEAL, AXLE = PARTS = (
    _part("Pump", ("Mill", 2), ("Bench", 4)),
    _part("Rotor", ("Bench", 2)),
    _part("Shaft", ("Lathe", 3)),
    _part("Seal", ("Mill", 1)),
    _part("Axle", ("Lathe", 4)),
)
DAYS = [Shift(range(5), time(8), time(16))]
SHOP = with_components(
    Instance(
        [
            Job(PUMP.operations, name="A-1", part="Pump", due=26),
            Job(AXLE.operations, name="A-2", part="Axle", due=8),
        ],
        machines=[Machine(name, shifts=DAYS) for name in ("Lathe", "Mill", "Bench")],
        parts=PARTS,
        components=[
            Component("Pump", "Rotor", at=20),
            Component("Pump", "Seal", at=20),
            Component("Rotor", "Shaft"),
        ],
        name="Pumps",
        start=datetime(2027, 3, 1, 8),
        unit="hours",
    )
)
NAMES = ["A-1", "A-1/Rotor", "A-1/Rotor/Shaft", "A-1/Seal", "A-2"]
# The rotor pauses for the night, and the pump is assembled on Tuesday from 09:00 to 13:00.
PLAN = Schedule(SHOP, [1, 25, 7, 4, 0, 0])
