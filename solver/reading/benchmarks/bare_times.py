"""Layouts that have times but no routes: flow shops, open shops and single machines."""

from collections.abc import Sequence

from solver.model.shop.kinds import ShopKind
from solver.model.times import Time
from solver.reading.benchmarks.number_rows import NumberRow
from solver.reading.benchmarks.numbered_jobs import Found, Route
from solver.reading.request import AnswerNeeded, Request

TARDINESS_SIZES = (40, 50, 100)  # the numbers of jobs in OR-Library's files
LONGEST_TIME, LARGEST_WEIGHT = 100, 10  # in those files


def fits_size(rows: Sequence[NumberRow], jobs: int, machines: int) -> bool:
    """Tell whether most rows hold the times of one job each, or those of one machine."""
    return any(
        len(rows) == height and 2 * sum(len(row.numbers) == width for row in rows) > height
        for height, width in ((jobs, machines), (machines, jobs))
    )


def matrix_shop(rows: Sequence[NumberRow], size: NumberRow | None, request: Request) -> Found:
    """Read a matrix of times, and ask for what its size line doesn't tell."""
    place, figures = rows[0].place, size.numbers if size else []
    if len(figures) == 6:  # Taillard's line has a seed for the machines too
        raise rows[-1].place.error(
            "a matrix of machines should follow the times. Check whether the file was cut off."
        )
    height, width = len(rows), len(rows[0].numbers)
    if size:
        if height not in figures[:2]:
            raise rows[-1].place.error(
                f"the times end after {height} rows, but the size line says {figures[0]} jobs and "
                f"{figures[1]} machines. Correct one or the other."
            )
        width = int(sum(figures[:2])) - height
    for row in (row for row in rows if len(row.numbers) != width):
        raise row.place.error(f"the row has {len(row.numbers)} times, and not {width}. Correct it.")
    # Taillard's flow shops have a seed and two bounds on that line, and a row for each machine.
    is_taillards = len(figures) == 5 and height == figures[1]
    are_rows_known = is_taillards or (size and height != width)
    try:
        kind = ShopKind.PERMUTATION if is_taillards else ShopKind(request.ask("kind", place, None))
    except AnswerNeeded as first:
        try:
            if not are_rows_known:
                request.ask("rows", place, None, rows=height)
        except AnswerNeeded as second:
            first.further.append(second)
        raise
    if are_rows_known:
        by_machine = height == figures[1]
    elif size and kind is ShopKind.OPEN and "rows" not in request.answers:
        by_machine = False
        request.notices.add("Each row was read as a job.")
    else:
        by_machine = request.ask("rows", place, None, rows=height) == "machines"
    are_counted = not size and [row.numbers[0] for row in rows] == [*range(1, height + 1)]
    if are_counted and width > 1 and request.ask("first_column", place, "numbers") == "numbers":
        rows = [NumberRow(row.line, row.numbers[1:]) for row in rows]
    return _in_one_route(rows, by_machine, kind)


def _in_one_route(rows: Sequence[NumberRow], by_machine: bool, kind: ShopKind) -> Found:
    jobs: list[Sequence[Time]] = [row.numbers for row in rows]
    places = [row.place for row in rows]
    if by_machine:
        jobs = [*zip(*jobs, strict=True)]
        # A mistake is named by its own line, and only a negative time is a likely one.
        places = [places[times.index(min(times))] for times in jobs]
    machines = range(1, len(jobs[0]) + 1)
    routes = [Route(machines, times, at, at) for times, at in zip(jobs, places, strict=True)]
    return Found(routes, len(machines), kind)


def listed_flow_shop(rows: Sequence[NumberRow]) -> Found | None:
    """Read OR-Tools' flow shop: the size and a seed, then each job's number, length and times."""
    widths = [len(row.numbers) for row in rows]
    if widths[:5] != [1] * 5 or len(widths) < 6 or not widths[5] == rows[1].numbers[0] > 1:
        return None
    jobs = rows[0].numbers[0]
    if len(rows) != 3 + 3 * jobs or widths[3:] != [1, 1, widths[5]] * int(jobs):
        raise rows[0].place.error(
            f"expected {jobs} jobs, each with its number, its length and {widths[5]} times."
        )
    return _in_one_route(rows[5::3], False, ShopKind.PERMUTATION)


def tardiness_shops(rows: Sequence[NumberRow], request: Request) -> list[Found]:
    """Read OR-Library's weighted tardiness: each shop's times, then weights, then due dates."""
    numbers = [number for row in rows for number in row.numbers]

    def fits(at: int, jobs: int) -> bool:
        times, weights = numbers[at : at + jobs], numbers[at + jobs : at + 2 * jobs]
        return (
            at + 3 * jobs <= len(numbers)
            and min(times + weights) > 0
            and max(weights) <= LARGEST_WEIGHT < max(times) <= LONGEST_TIME
        )

    if not (jobs := next((each for each in TARDINESS_SIZES if fits(0, each)), 0)):
        return []
    places, shops = [row.place for row in rows for _ in row.numbers], list[Found]()
    for at in range(0, len(numbers), 3 * jobs):
        if not fits(at, jobs):
            raise places[at].error(
                f"expected {jobs} times, {jobs} weights and {jobs} due dates from here on. The "
                "file may be cut off, or a number may be missing here or in the shop above."
            )
        routes = [
            Route([1], [numbers[n]], places[n], places[n], 0, numbers[n + 2 * jobs], weight)
            for n, weight in enumerate(numbers[at + jobs : at + 2 * jobs], at)
        ]
        shops.append(Found(routes, 1))
    request.notices.add(
        f"The numbers were read as the times, weights and due dates of {jobs} jobs on one machine "
        "(OR-Library's layout)."
    )
    return shops
