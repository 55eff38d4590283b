"""The flexible job shop layout, for files in which each operation has one machine."""

from collections.abc import Sequence

from solver.reading.benchmarks.number_rows import Row
from solver.reading.benchmarks.numbered_jobs import Route
from solver.reading.errors import FormatError, flexible_shop


def is_fjs_row(row: Row) -> bool:
    return _choices(row) is not None


def fjs_routes(rows: Sequence[Row]) -> list[Route]:
    routes = []
    for row in rows:
        choices = _choices(row)
        if choices is None:
            raise FormatError(
                f"{row.place}: the row doesn't hold the {row.numbers[0]} operations that it "
                "begins with. Expected, for each, a count of machines and that many pairs."
            )
        if choices > 1:
            raise flexible_shop(row.place, choices)
        routes.append(Route(row.numbers[2::3], row.numbers[3::3], row.place, row.place))
    return routes


def _choices(row: Row) -> int | None:
    """The most machines that one operation may use, or None if the row has another layout.

    A row is the number of operations, then for each a count and that many pairs.
    """
    numbers = row.numbers
    place, operations, most = 1, 0, 0
    while place < len(numbers):
        count = numbers[place]
        if type(count) is not int or count < 1:
            return None
        place += 1 + 2 * count
        operations += 1
        most = max(most, count)
    return most if place == len(numbers) and operations == numbers[0] > 0 else None
