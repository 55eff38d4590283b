"""Tells which layout a text of number rows has, and reads each instance in it."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.model.errors import Notices, Place, quoted
from solver.model.instance import MAX_OPERATIONS, Instance
from solver.model.shop.kinds import ShopKind
from solver.reading.benchmarks.arcs import chain_routes, has_arcs
from solver.reading.benchmarks.bare_times import (
    fits_size,
    listed_flow_shop,
    matrix_shop,
    tardiness_shops,
)
from solver.reading.benchmarks.fjs import can_only_be_fjs, fjs_routes, is_fjs_row
from solver.reading.benchmarks.matrices import matrix_routes, unlabelled_routes
from solver.reading.benchmarks.number_rows import Block, NumberRow, split_blocks
from solver.reading.benchmarks.numbered_jobs import Found, Route, build, visits_each_once
from solver.reading.benchmarks.pairs import (
    END_MARK,
    check_lengths,
    has_lengths,
    not_pairs,
    pair_routes,
    rewrap,
    route_with_due_date,
    without_job_numbers,
)
from solver.reading.benchmarks.stray_words import account_for_words, refuse_table
from solver.reading.errors import UnknownLayout
from solver.reading.request import Request

WIDEST_TABLE = 8  # equal rows up to this width could as well be a table without a header


def read_numeric(text: str, name: str, request: Request) -> list[Instance]:
    every_block, notices = split_blocks(text), request.notices
    for block, below in pairwise([*every_block, Block()]):
        if (rows := block.rows) and not block.label:
            has_size = len(rows[0].numbers) == 1 or _is_size_line(rows) or has_arcs(rows)
            refuse_table(block, below.words_above, has_size)
    blocks = deque(block for block in every_block if block.rows)
    found: list[tuple[str | None, Found]] = []
    while blocks:
        block = blocks.popleft()
        if not block.label and (listed := listed_flow_shop(block.rows)):
            found.append((block.name, listed))
            continue
        _join_lone_numbers(block, notices)
        if not block.rows:
            continue
        if blocks and blocks[0].name:
            block.ended_by = None
        if block.label or (len(block.rows) == 1 and blocks and blocks[0].label):
            found.append((block.name, _labelled(block, blocks, request)))
            continue
        if len(block.rows) == 1 and blocks and not blocks[0].name:
            following = blocks.popleft()  # words stand between the size line and its rows
            block = Block(block.rows + following.rows, block.name, ended_by=following.ended_by)
        for index, shop in enumerate(_unlabelled(block, request)):
            if found and shop.machine_count is None and not block.name:
                raise block.rows[0].place.error(
                    "these rows are cut off from those above by a line of words. Remove that line, "
                    "or give these rows a size line of their own."
                )
            found.append((None if index else block.name, shop))
    if not found:
        raise UnknownLayout(
            "No job shop was found. The file should hold rows of machine and duration pairs, "
            "or a table with the columns job, machine and duration."
        )
    account_for_words(every_block, notices)
    return [
        build(routes, count, title or name + f" #{number}" * (len(found) > 1), notices, kind)
        for number, (title, (routes, count, kind)) in enumerate(found, 1)
    ]


def _join_lone_numbers(block: Block, notices: Notices) -> None:
    """Join two lone numbers at the top into the size line, or leave out a single one.

    One above each row of pairs belongs to that row.
    """
    rows = block.rows
    if block.label:
        return
    if len(rows) > 2 and len(rows[0].numbers) == len(rows[1].numbers) == 1:
        rows[:2] = [NumberRow(rows[0].line, rows[0].numbers + rows[1].numbers)]
    elif len(rows[0].numbers) == 1 and (len(rows) == 1 or len(rows[1].numbers) == 2):
        notices.add(rows[0].place, " holds a lone number, which was left out.")
        del rows[0]
    lone, long = rows[1::2], rows[2::2]
    is_in_turn = all(len(a.numbers) == 1 < len(b.numbers) for a, b in zip(lone, long, strict=False))
    if long and len(lone) == len(long) == rows[0].numbers[0] and is_in_turn:
        rows[1:] = [
            NumberRow(b.line, a.numbers + b.numbers) for a, b in zip(lone, long, strict=True)
        ]


def _size(row: NumberRow) -> tuple[int, int]:
    jobs, machines = [*row.numbers, 0][:2]
    if type(jobs) is not int or type(machines) is not int or min(jobs, machines) < 1:
        raise row.place.error(
            "the size line must begin with the numbers of jobs and of machines, both 1 or more."
        )
    if max(jobs, machines) > MAX_OPERATIONS:
        raise row.place.error(
            f"{jobs:,} jobs on {machines:,} machines are past the limit of "
            f"{MAX_OPERATIONS:,} operations. Correct the size line."
        )
    return jobs, machines


def _labelled(block: Block, blocks: deque[Block], request: Request) -> Found:
    size, size_line = None, None
    if not block.label:
        size, size_line, block = _size(block.rows[0]), block.rows[0], blocks.popleft()
    if not blocks or blocks[0].label in (None, block.label):
        if block.label == "times":
            return matrix_shop(block.rows, size_line, request)
        raise block.rows[-1].place.error(
            "a matrix of times should follow the machines. Check whether the file was cut off."
        )
    other = blocks.popleft()
    if size and len(other.rows) == size[0] + 1 and blocks and blocks[0].label:
        blocks.appendleft(Block([other.rows.pop()]))  # the next instance's size line
    times, machines = (block, other) if block.label == "times" else (other, block)
    routes = matrix_routes(times.rows, machines.rows, size)
    return Found(routes, len(routes[0].machines))


def _unlabelled(block: Block, request: Request) -> Iterator[Found]:
    rows, notices = block.rows, request.notices
    if has_arcs(rows):
        yield Found(chain_routes(rows), int(rows[0].numbers[2]))
        return
    if _is_sized_matrix(rows, request):
        yield matrix_shop(rows[1:], rows[0], request)
        return
    if not _is_size_line(rows) or _is_narrow_matrix(rows):
        try:
            yield _without_size_line(rows, notices)
        except UnknownLayout:
            if not (shops := tardiness_shops(rows, request)) and not _may_be_times(rows, request):
                raise
            yield from shops or [matrix_shop(rows, None, request)]
        return
    at = 0
    while at < len(rows):
        jobs, machines = _size(rows[at])
        body = rows[at + 1 : at + 1 + 2 * jobs]
        if _is_two_matrices(body, jobs, machines):
            yield Found(unlabelled_routes(body, jobs, machines), machines)
            at += 1 + len(body)
        elif at == 0 and len(rows) != jobs + 1 and (wrapped := rewrap(rows[1:], jobs, machines)):
            yield Found(pair_routes(wrapped), machines)
            return
        else:
            yield Found(_one_row_a_job(rows[at], body[:jobs], block, notices), machines)
            at += 1 + jobs
        if at < len(rows) and (at + 1 == len(rows) or not _is_size_line(rows[at : at + 2])):
            raise rows[at].place.error(
                f"there are more rows than the {jobs} jobs of the size line. "
                "Correct the size line, or remove the row."
            )


def _is_size_line(rows: Sequence[NumberRow]) -> bool:
    first = rows[0].numbers
    if len(first) == 3 and len(rows) > 1 and all(len(row.numbers) == 3 for row in rows):
        return len(rows) == 2 * first[0] + 1 and visits_each_once(rows[-1].numbers, int(first[1]))
    if len(first) in (2, 3):
        return True
    # Taillard's line goes on with seeds and bounds, which no row of pairs looks like.
    return (
        3 < len(first) <= 6
        and len(rows) - 1 in (first[0], 2 * first[0], first[1])
        and (first[2] > max(first[1], len(rows), 100))
    )


def _is_sized_matrix(rows: Sequence[NumberRow], request: Request) -> bool:
    """Tell whether a size line has only times below it. An answered kind settles a doubt."""
    size, *body = rows
    jobs, machines = map(int, [*size.numbers, 0][:2])
    is_sized = _is_size_line(rows)
    if not (is_sized and fits_size(body, jobs, machines)):
        return False
    is_even = len({len(row.numbers) for row in body}) == 1
    if is_even and request.kind not in (None, ShopKind.JOB) and not all(map(is_fjs_row, body)):
        return True
    is_other = not is_even and (any(map(is_fjs_row, body)) or has_lengths(body))
    return _cannot_be_pairs(body, machines) and not is_other


def _is_narrow_matrix(rows: Sequence[NumberRow]) -> bool:
    """Tell whether rows of two numbers can only be times, with no size line among them."""
    jobs, machines = map(int, rows[0].numbers[:2])
    if jobs < 1 or len(rows) < 2 or any(len(row.numbers) != 2 for row in rows):
        return False
    has_strays = any(row.numbers[0] > machines for row in rows[1 : 1 + jobs])
    is_sized = _is_two_matrices(rows[1 : 1 + 2 * jobs], jobs, machines)
    return (len(rows) <= jobs or has_strays) and not is_sized


def _may_be_times(rows: Sequence[NumberRow], request: Request) -> bool:
    """Tell whether to ask about a matrix. Rows that are sorted by job are more likely a table."""
    firsts = [row.numbers[0] for row in rows]
    is_even = len({len(row.numbers) for row in rows}) == 1 < len(rows)
    return is_even and (request.kind is not None or firsts != sorted(firsts))


def _is_two_matrices(body: Sequence[NumberRow], jobs: int, machines: int) -> bool:
    fitting = sum(len(row.numbers) == machines for row in body)
    if len(body) <= jobs or fitting < max(len(body) - 1, jobs + 1):
        return False
    return len(body) == 2 * jobs or visits_each_once(body[jobs].numbers, machines)


def _one_row_a_job(
    size: NumberRow, rows: Sequence[NumberRow], block: Block, notices: Notices
) -> list[Route]:
    jobs, machines = _size(size)
    fjs_rows = sum(map(is_fjs_row, rows))
    if fjs_rows > len(rows) / 2 and (
        len(size.numbers) == 3 or _cannot_be_pairs(rows, machines) or can_only_be_fjs(rows)
    ):
        routes = fjs_routes(rows)
    elif _has_due_dates(size, rows):
        notices.add(
            "Each row was read as a release, a due date, a weight, a count and that many pairs "
            "(Singer and Pinedo's layout)."
        )
        routes = [*map(route_with_due_date, rows)]
    else:
        rows = without_job_numbers(rows, machines, notices)
        if len(rows) > 1 and _cannot_be_pairs(rows, machines) and not has_lengths(rows):
            raise not_pairs(next(r for r in rows if _cannot_be_pairs([r], machines)), machines)
        routes = pair_routes(rows)
        if len(rows) == jobs:
            check_lengths(rows, routes, machines, notices)
    if len(rows) < jobs:
        if block.ended_by:
            line, words = block.ended_by
            place, stop = Place.line(line), f"{quoted(words)} comes"
        else:
            place, stop = block.rows[-1].place, "the rows end"
        raise place.error(
            f"{stop} after {len(rows):,} of the {jobs:,} jobs that the size line promises. "
            "The file may be cut off; add the missing rows or correct the size line."
        )
    return routes


def _has_due_dates(size: NumberRow, rows: Sequence[NumberRow]) -> bool:
    machines = _size(size)[1]
    if not rows or any(
        len(row.numbers) < 6 or len(row.numbers) != 4 + 2 * row.numbers[3] for row in rows
    ):
        return False
    if all(visits_each_once(row.numbers[::2], machines) for row in rows):
        return False
    return (
        len(size.numbers) == 3
        or any(max(row.numbers[:3:2]) > machines for row in rows)
        or (machines > 2 and all(visits_each_once(row.numbers[4::2], machines) for row in rows))
    )


def _cannot_be_pairs(rows: Sequence[NumberRow], machines: int) -> bool:
    """True of most rows, that is; a few bad ones are slips, and are reported as such."""
    bad = sum(len(row.numbers) % 2 or max(row.numbers[::2]) > machines for row in rows)
    return bad > len(rows) / 2 or (bad > 0 and all(map(is_fjs_row, rows)))


def _without_size_line(rows: Sequence[NumberRow], notices: Notices) -> Found:
    machines = len(rows[0].numbers) // 2
    if machines > 1 and all(visits_each_once(row.numbers[1::2], machines) for row in rows):
        rows = without_job_numbers(rows, machines, notices) if len(rows[0].numbers) % 2 else rows
    widths = Counter(len(row.numbers) for row in rows)
    width = widths.most_common(1)[0][0]
    classic = sum(visits_each_once(row.numbers[::2], width // 2) for row in rows)
    half = len(rows) // 2
    if len(widths) == 1 and len(rows) % 2 == 0 and classic < len(rows):
        for matrix in (rows[:half], rows[half:]):
            if all(visits_each_once(row.numbers, width) for row in matrix):
                return Found(unlabelled_routes(rows, half, width), width)
    if classic <= half:
        used = {machine for row in rows for machine in row.numbers[::2]} - {-1}
        marked = all(row.numbers[-2:] == END_MARK for row in rows)
        is_table = len(widths) == 1 and width <= WIDEST_TABLE and not marked
        if is_table or width % 2 or not visits_each_once(list(used) or [-1], len(used)):
            raise UnknownLayout(
                rows[0].place,
                ": what these numbers mean can't be told. If they are machine and "
                "duration pairs, put a line with the numbers of jobs and machines above them.",
            )
    routes = pair_routes(rows)
    check_lengths(rows, routes, width // 2, notices)
    if classic > half and len(widths) == 1 and classic >= len(rows) - 1 > 2:
        build(routes, width // 2, "", Notices())  # a stray machine among classic rows is a slip
    return Found(routes, None)
