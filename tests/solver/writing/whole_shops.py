"""Shops with every rule, and with columns of their own that are named like ours."""

from datetime import datetime, time

from hypothesis import strategies as st

from solver import Alternative, Instance, Job, Machine, Operation, Shift

HEADERS = ["Start", "start", "Order", "Machine", "Operation", "step", "End", "=A1", "a;b", "Größe"]
TEXTS = ["=1+1", "#N/A", 'a, "b"\nc', "007", "job", "2027-01-01", "齿轮"]
SHIFTS = [
    [],
    [Shift(range(5), time(7), time(12)), Shift(range(4), time(12, 30), time(16))],
    [Shift(range(5), time(22), time(6))],
    [Shift([2], time(16), time(0))],
]

# It starts on a Friday afternoon. The oven's changeover and W1's first step run over the weekend.
WORKS = Instance(
    [
        Job(
            [
                Operation("Saw", setup=30, per_piece=3, step="10", details={"Drawing": "=D1"}),
                Operation("Oven", 60, step="20", family="Red", wait=120),
            ],
            name="W1",
            part="Shaft",
            quantity=50,
            due=600,
            weight=2,
            details={"Start": "soon"},
        ),
        Job([Operation("Oven", 100, family="White", step="10")], name="W2", due=180),
    ],
    machines=[
        Machine("Saw", shifts=[Shift(range(5), time(8), time(16))]),
        Machine(
            "Oven",
            shifts=[Shift(range(5), time(8), time(16))],
            changeovers={("White", "Red"): 75},
            set_up_for="White",
        ),
    ],
    name="Works",
    start=datetime(2027, 3, 5, 14),
    unit="minutes",
)


@st.composite
def whole_shops(draw, starts=(None, datetime(2027, 3, 1), datetime(2027, 3, 5, 6, 20))):
    start = draw(st.sampled_from(starts))
    unit = draw(st.sampled_from(["minutes", "hours", "days"]))
    size = draw(st.sampled_from([1, 0.25, 1.001])) * (100 if unit == "minutes" else 1)
    times = st.integers(0, 9).map(
        lambda amount: round(amount * size + amount % 2 * (size % 1) / 10, 3)
    )
    details = st.dictionaries(st.sampled_from(HEADERS), st.sampled_from(TEXTS), max_size=3)
    names, families = ["Orders", "job", "1"], st.sampled_from(["", "x", "y"])

    def operation():
        own, *others = draw(st.lists(st.sampled_from(names), min_size=1, unique=True))
        return Operation(
            own,
            draw(times),
            alternatives=[Alternative(name, draw(times)) for name in others],
            wait=draw(times),
            family=draw(families),
            step=draw(st.sampled_from(["", "2", "10"])),
            details=draw(details),
        )

    jobs = [
        Job(
            [operation() for _ in range(draw(st.integers(1, 3)))],
            release=draw(times),
            due=draw(st.none() | times),
            details=draw(details),
        )
        for _ in range(draw(st.integers(1, 3)))
    ]
    machines = [
        Machine(
            name,
            shifts=draw(st.sampled_from(SHIFTS)) if start else [],
            closed=draw(st.lists(st.tuples(times, times).map(sorted), max_size=1)),
            changeovers=draw(st.dictionaries(st.tuples(families, families), times, max_size=4)),
            set_up_for=draw(families),
        )
        for name in names
    ]
    return Instance(jobs, machines=machines, start=start, unit=unit)
