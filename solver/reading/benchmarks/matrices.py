"""Taillard's layout: a matrix of times and a matrix of machines, a row for each job."""

from collections.abc import Sequence

from solver.reading.benchmarks.number_rows import NumberRow
from solver.reading.benchmarks.numbered_jobs import Route, visits_each_once


def matrix_routes(
    times: Sequence[NumberRow], machines: Sequence[NumberRow], size: tuple[int, int] | None
) -> list[Route]:
    jobs, width = size or (len(times), len(times[0].numbers))
    source = "the size line says" if size else "the first matrix has"
    for title, rows in (("times", times), ("machines", machines)):
        if len(rows) != jobs:
            raise rows[-1].place.error(
                f"the matrix of {title} ends after {len(rows)} rows, but {source} {jobs} jobs. "
                "Correct one or the other."
            )
        for row in rows:
            if len(row.numbers) != width:
                raise row.place.error(
                    f"the row has {len(row.numbers)} {title}, but {source} "
                    f"{width} machines. Correct the row."
                )
    return [
        Route(route.numbers, durations.numbers, route.place, durations.place)
        for durations, route in zip(times, machines, strict=True)
    ]


def unlabelled_routes(rows: Sequence[NumberRow], jobs: int, machines: int) -> list[Route]:
    """Read routes from two matrices, telling that of the machines by its content."""
    upper, lower = rows[:jobs], rows[jobs:]

    def likeness(half: Sequence[NumberRow]) -> tuple[int, int]:
        return (
            sum(visits_each_once(row.numbers, machines) for row in half),
            sum(max(row.numbers) <= machines for row in half),
        )

    if likeness(upper) == likeness(lower) and likeness(lower)[1]:
        raise upper[0].place.error(
            "either matrix could hold the machines. Put a line “Times” above "
            "the one and a line “Machines” above the other."
        )
    if likeness(upper) > likeness(lower) and len(lower) == jobs:
        upper, lower = lower, upper
    return matrix_routes(upper, lower, (jobs, machines))
