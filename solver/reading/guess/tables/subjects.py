"""Tells which of a source's tables hold the routings, and what the others are."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from solver.model.errors import FormatError, Notices
from solver.reading.guess.exercises import exercise_in
from solver.reading.guess.headers import REQUIRED, header_score, roles_in
from solver.reading.guess.jobs.across import steps_across
from solver.reading.guess.jobs.routings import (
    ORDER_ROLES,
    PROGRESS_ROLES,
    routings_draft,
    take_core,
)
from solver.reading.guess.tables.kinds import has_order_facts, kind_of, titled
from solver.reading.guess.tables.links import widened
from solver.reading.mapping.model import Listing
from solver.reading.mapping.two_sheets import holds_routes, unfold_pair
from solver.reading.request import Columns
from solver.reading.tables.cells import TOP_ROWS, Table
from solver.reading.values.remarks import is_rule, words_in
from solver.reading.words import LOOSE, pattern


@dataclass
class Subjects:
    routings: list[Table]
    sides: dict[str, list[Table]] = field(default_factory=dict)  # by kind
    jobs: list[str] = field(default_factory=list)  # the names in a pair of sheets
    is_pair: bool = False  # one sheet has the machines, and the other the times
    may_be_numbers: bool = False


def subjects_of(tables: list[Table], given: Columns) -> Subjects:
    if routings := _routings_among(tables):
        return Subjects(routings, _by_kind(_without(tables, routings)))
    kinds = {each: kind_of(each) for each in tables}
    # The titles of a pair may be those of other kinds: “Machines”, “Order of operations”.
    told = [t for t in tables if kinds[t] and (kinds[t] != "orders" or has_order_facts(t))]
    told = [each for each in told if kinds[each] != "machines" or len(tables) > 2]
    pair = _pair(_without(tables, told))
    pair = pair or _pair(_without(tables, [t for t in told if kinds[t] != "machines"]))
    is_given = any(role not in (*ORDER_ROLES, *PROGRESS_ROLES, "release") for role in given)
    if pair and not is_given and not any(header_score(each) > 1 for each in pair):
        jobs = []
        with suppress(FormatError):
            jobs = unfold_pair(*pair, Listing("", ""), Notices()).columns["job"].texts
        return Subjects([*pair], _by_kind(_without(told, pair)), jobs, is_pair=True)
    named = [each for each in told if kinds[each] == titled(each) and header_score(each) < 2]
    ranked = sorted(_without(tables, named) or tables, key=_merit_as_routings, reverse=True)
    # A table that lacks a column may refer to another that has it.
    linked = (each for each in ranked[:6] if tables[1:] and _is_whole_with_lookups(each, tables))
    table = max(linked, key=lambda each: len(each.rows), default=ranked[0])
    if given or has_header(table) or (len(tables) > 1 and header_score(table) and told):
        return Subjects([table], _by_kind(_without(tables, [table])))
    return Subjects([table], may_be_numbers=True)


def lookup_tables(tables: Sequence[Table]) -> list[Table]:
    """An order book refers to the routings, and not they to it."""
    return [each for each in tables if titled(each) != "orders"]


def _is_whole_with_lookups(table: Table, tables: list[Table]) -> bool:
    take_core(draft := widened(routings_draft(table, {}), lookup_tables(tables)), {})
    return bool(draft.lookups) and {*REQUIRED} <= {*draft.columns} and kind_of(table) != "orders"


def _merit_as_routings(table: Table) -> tuple[int, ...]:
    is_timed = any("duration" in roles_in(row) for row in table.rows[:TOP_ROWS])
    is_named = bool(pattern("sheet_of_steps").search(table.sheet or ""))
    score, is_wide = header_score(table), table.usual_width >= 3
    return _is_across(table), is_timed and score > 1, score, is_named, is_wide, len(table.rows)


def _is_across(table: Table) -> bool:
    return bool(steps_across(routings_draft(table, {})))


def _by_kind(tables: Sequence[Table]) -> dict[str, list[Table]]:
    found: dict[str, list[Table]] = {}
    for table in tables:
        if kind := kind_of(table):
            found.setdefault(kind, []).append(table)
    return found


def _routings_among(tables: list[Table]) -> list[Table]:
    """Loose names count only if no table has clear ones, or a summary would pass for a shop."""
    # Bookings may well name a machine and its hours.
    others = [
        each for each in tables if titled(each) not in ("progress", "overtime", "changeovers")
    ]
    if any(header_score(each) == len(REQUIRED) for each in others):
        tables = others
    clear = [each for each in tables if header_score(each, LOOSE - 1) == len(REQUIRED)]
    loose = [each for each in tables if header_score(each) == len(REQUIRED)]
    return clear or [each for each in loose if titled(each) in (None, "parts", "choices")] or loose


def _pair(tables: Sequence[Table]) -> tuple[Table, Table] | None:
    """The sheets of machines and of times, told by their names or else by their content."""
    times = [table for table in tables if pattern("sheet_of_times").search(table.sheet or "")]
    machines = [
        t for t in _without(tables, times) if pattern("sheet_of_machines").search(t.sheet or "")
    ]
    if len(times) == len(machines) == 1:
        return machines[0], times[0]
    if len(tables) == 2 and (first := holds_routes(tables[0])) != holds_routes(tables[1]):
        return (tables[0], tables[1]) if first else (tables[1], tables[0])
    return None


def _without(tables: Sequence[Table], others: Sequence[Table]) -> list[Table]:
    return [table for table in tables if table not in others]


def has_header(table: Table) -> bool:
    """A title such as “jobs, machines, times” above a size line is none."""
    if table.rows and _is_across(table):
        # Between spaces, a label such as “Job 1” would shift each row by a cell.
        width = len(routings_draft(table, {}).all)
        return table.delimiter != " " or all(len(row.cells) <= width for row in table.rows[-2:])
    if exercise_in(table):
        return True
    rows = [row for row in table.rows[:TOP_ROWS] if not is_rule(row)]
    for at, row in enumerate(rows):
        named = roles_in(row) & {*REQUIRED}
        if len(named) < 2 or (len(row.cells) < 3 and table.delimiter == " "):
            continue
        words = [word for below in rows[at + 1 : at + 2] for word in words_in(below).split()]
        is_size_line = len(words) == 2 and all(map(str.isdecimal, words))
        if is_size_line and (len(row.cells) > 2 or "machine" in named):
            return False
        # A job's number may have a row of its own.
        width = max(
            (len(each.cells) for each in rows[at + 1 : at + 2 + (len(words) == 1)]), default=0
        )
        if table.delimiter != " " or (len(named) == 3 and width == len(row.cells)):
            return True
    return False
