"""What is known of each order, from a sheet of orders or from its own rows of a flat table."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from solver.model.errors import DoubtKind, FormatError, Message, Notices, Place, quoted
from solver.model.fields import LENGTHS, MOMENTS, Kind
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.jobs.bookings import Booking, ProgressColumns
from solver.reading.building.jobs.weights import read_priorities, read_weights
from solver.reading.building.jobs.work import read_quantities
from solver.reading.mapping.roles import ORDER_FIELDS
from solver.reading.mapping.sheet import DASHES, InputColumn, InputSheet, shown
from solver.reading.request import Request
from solver.reading.tables.cells import Fault, TableRow, cell_text
from solver.reading.values.dates import is_no_date, is_serial, looks_like_date
from solver.reading.values.ticks import (
    denies_a_hold,
    holds_an_order,
    is_undated,
    names_nothing,
    says_done,
    state_in,
    tick,
)
from solver.reading.words import INFO

_WHAT = {"release": "release time", "due": "due date", "next_step": "next step"}


@dataclass(slots=True)
class Order:
    name: str
    routing: str  # the key of its rows among the routings
    is_of_part: bool = False  # whether that is a part's routing
    facts: dict[str, Any] = field(default_factory=dict)  # by role
    details: dict[str, str] = field(default_factory=dict)
    source: tuple[InputColumn, TableRow] | None = None  # the cell that refers to the routing
    booking: Booking | None = None  # of its first step that isn't done
    bad_quantity: Message | None = None  # why its quantity can't be read, if it has such a one
    needs: Sequence[tuple[InputSheet, TableRow]] = ()  # the rows that name orders to wait for
    has_quantity: bool = False  # whether a component's row gives one of its own
    lots_at: Place | None = None  # the cell with its number of lots
    amendment: Sequence[TableRow] = ()  # steps that add to its part's routing, or replace some
    piece_of: str = ""  # the nearest order above it, if the bill makes it a component


class OrderColumns:
    """A value may stand on any of an order's rows, or on all."""

    def __init__(
        self, sheet: InputSheet, is_flat: bool, times: TimeColumns, request: Request
    ) -> None:
        self.sheet, self._request = sheet, request
        roles = ["priority", *ORDER_FIELDS, "next_step"]
        roles += ["family", "done", "status"] * (not is_flat)
        self.columns = {role: c for role in roles if (c := sheet.first(role))}
        self.needs = sheet.first("needs")
        sheet.refuse_faults("needs", "needed_at")
        self.values: dict[str, Mapping[object, Any]] = {}
        self._varies: set[str] = set()  # the orders whose rows differ in quantity
        release = self.columns.get("release")
        # Beside the routing, a release is held to the same standard as a duration.
        self._is_strict = is_flat and bool(release) and "release" not in sheet.listing.lenient
        times.releases += filter(None, [release])
        times.beside_work += filter(None, [release] * self._is_strict)
        kinds = {r: f.kind for r, f in ORDER_FIELDS.items() if r in self.columns and r != "release"}
        times.loose += [self.columns[role] for role, kind in kinds.items() if kind in MOMENTS]
        times.spans += [self.columns[role] for role, kind in kinds.items() if kind in LENGTHS]
        self.progress = ProgressColumns(sheet, times, request.notices)

    def read(self, clock: Clock) -> None:
        request = self._request
        self.progress.read(clock)
        for role, column in self.columns.items():
            what = _WHAT.get(role, role.replace("_", " "))
            kind = ORDER_FIELDS[role].kind if role in ORDER_FIELDS else None
            if role == "release":
                self.values[role] = earliest_times(column, what, clock, self._is_strict, is_undated)
            elif role == "hold":
                self.values[role] = column.read(_reason_to_hold, what, request.notices)
            elif role == "weight":
                self.values[role] = read_weights(column, request)
            elif role == "priority":
                self.values[role] = read_priorities(column, request)
            elif role in ("done", "status"):
                self.values[role] = read_done(column, request.notices)
            elif kind in MOMENTS:
                day_end = kind is Kind.DEADLINE
                self.values[role] = clock.moments(column, what, day_end=day_end, lenient=True)
            elif kind in LENGTHS:
                self.values[role] = clock.spans(column, what, lenient=True)
            elif kind is Kind.NUMBER:
                self.values[role] = read_quantities(column, what, request.notices)
            else:
                self.values[role] = column.read(lambda c, _: cell_text(c), what, request.notices)

    def fill(
        self, order: Order, rows: Sequence[TableRow], details: Mapping[str, InputColumn]
    ) -> None:
        for role, column in self.columns.items():
            values, at = self.values[role], column.at
            cells = dict.fromkeys([row.cells[at] for row in rows if at < len(row.cells)])
            found = [*dict.fromkeys(values[c] for c in cells if c is not None and c in values)]
            if role == "release" and 0 in found:
                found.remove(0)
                order.facts.setdefault(role, 0)  # a component must not take its parent's instead
            if role in ("release", "done", "status"):
                is_held = is_undated if role == "release" else holds_an_order
                for text in map(cell_text, filter(is_held, cells)):
                    order.facts.setdefault("hold", "release " * (role == "release") + text)
            if role in ("hold", "lots"):
                found = [*filter(None, found)]
            if len(found) > 1:
                found = [self._settle(order, role, found, rows)]
            if found or None in values:
                order.facts["weight" if role == "priority" else role] = (found or [values[None]])[0]
            if role == "lots" and found:
                order.lots_at = column.place(next(r for r in rows if column.cell(r) is not None))
            for cell in (
                cells.keys() - values.keys() - {None, *DASHES} if role == "quantity" else ()
            ):
                cause = f"the quantity {quoted(cell)} is no number from 0. Correct it."
                place = column.place(next(row for row in rows if column.cell(row) == cell))
                cause = cell.cause if isinstance(cell, Fault) else cause
                order.bad_quantity = Message.of(place, f": {cause}")
        if self.needs:
            said = {(self.needs.text(r), self.sheet.text(r, "needed_at")): r for r in rows}
            order.needs = [*order.needs, *((self.sheet, r) for key, r in said.items() if key[0])]
        for title, column in details.items():
            for cell in (cell for row in rows if (cell := column.cell(row)) is not None):
                order.details[title] = shown(cell)
                break

    def has_release_date(self, rows: Sequence[TableRow]) -> bool:
        column = self.columns.get("release")
        cells = map(column.cell, rows) if column else ()
        return any(looks_like_date(cell) or is_serial(cell) for cell in cells)

    def own_quantity(self, order: Order, row: TableRow) -> float | None:
        """Return a row's quantity if it is rework, or if the order's rows differ after scrap."""
        is_rework = "quantity" in self.columns and row in order.amendment
        if order.name not in self._varies and not is_rework:
            return None
        return self.values["quantity"].get(self.columns["quantity"].cell(row))

    def _settle(self, order: Order, role: str, found: list[Any], rows: Sequence[TableRow]) -> Any:
        column, what = self.columns[role], _WHAT.get(role, role)
        row = next(row for row in rows if self.values[role].get(column.cell(row)) == found[1])
        if role == "release" and self._is_strict:
            raise column.place(row).error(
                f"{quoted(order.name)} has the {what} {found[1]} here and "
                f"{found[0]} above. Give it one."
            )
        rule = {"due": "The latest holds", "quantity": "Each operation is timed by its own"}
        text = f"The rows of a job differ in their {what}. {rule.get(role, 'The first holds')}"
        where = f"{text} (first: ", column.place(row), ")."
        self._request.notices.doubt(DoubtKind.GUESSED, f"rows differ in their {what}", *where)
        if role == "quantity":
            self._varies.add(order.name)
        return max(found) if role == "due" else found[0]


def earliest_times(
    column: InputColumn,
    what: str,
    clock: Clock,
    is_strict: bool,
    but: Callable[[object], bool] | None = None,
) -> dict[object, Any]:
    """Nothing is planned before the start."""
    times = clock.moments(column, what, lenient=not is_strict, but=but)
    for cell, time in times.items():
        place = column.place(column.distinct[cell])
        clock.refuse_past_the_years(time, place, f"the {what}")
        if time < 0 and is_strict and not clock.is_date(column, cell):
            clock.time(time, place, what)
    return {cell: max(time, 0) for cell, time in times.items()}


def _reason_to_hold(cell: object, _: Place) -> str:
    """A tick puts an order on hold, and so does any text that gives the reason."""
    if denies_a_hold(cell) or names_nothing(cell_text(cell)):
        return ""
    return {True: "on hold", False: "", None: shown(cell)}[tick(cell)]


def read_done(column: InputColumn, notices: Notices) -> dict[object, bool]:
    is_status = column in column.sheet.each("status")

    def parse(cell: object, place: Place) -> bool:
        if is_status or is_no_date(cell):
            return bool(says_done(cell))
        for answer in (tick(cell), says_done(cell), looks_like_date(cell) or None):
            if answer is not None:
                return answer
        raise FormatError(place)

    for cell, row in islice(column.distinct.items(), 20):
        status, place = f"the status {quoted(cell)}", column.place(row)
        if is_status and says_done(cell) is None:
            text = f": {status} was taken as not begun, and is planned. “On hold” keeps an order "
            text += "out of the plan, and a column “Next step” says where it stands."
            notices.doubt(DoubtKind.GUESSED, status, place, text)
        elif state_in(cell) == "blocked" and column.sheet.listing.kind != "orders":
            text = f": a step with {status} was taken to wait for its turn, and is planned. "
            notices.add(place, text, "“On hold” keeps its order out of the plan.")
    return column.read(parse, "tick", notices)


def details_of(columns: Iterable[InputColumn]) -> dict[str, InputColumn]:
    """The planner's own columns, each under a title of its own."""
    details: dict[str, InputColumn] = {}
    for column in (each for each in columns if each.title and each.distinct):
        title = (column.title if column.label in details else column.label).removesuffix(INFO)
        details[f"{title} ({column.at + 1})" if title in details else title] = column
    return details


def is_of_the_job(column: InputColumn, groups: Iterable[Sequence[TableRow]]) -> bool:
    """Whether it is the same on all rows of each job, or stands only on the first."""
    at = column.at
    for rows in groups:
        cells = {row.cells[at] if at < len(row.cells) else None for row in rows[1:]}
        if cells and cells != {None} and cells != {rows[0].cell(at)}:
            return False
    return True
