"""The columns that say how far a step has come, on whichever sheet they stand.

A tick under On machine will do for a step that has one machine. A step that runs on a machine which
its routing lacks keeps its times. Beside a done step that has a wait, Back on is the end of that
wait. A date without a time is that day's start.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from solver.model.errors import FormatError, Notices, Place
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.jobs.work import read_quantities
from solver.reading.mapping.sheet import DASHES, InputColumn, InputSheet
from solver.reading.tables.cells import TableRow, cell_text
from solver.reading.values.ticks import tick

_COUNTS = ("done_quantity", "done_share", "scrap")
_LEFT = ("time_left", "setup_left")


class Booking(NamedTuple):
    """What one row says. Times are the clock's. A role whose column is missing has no key."""

    facts: Mapping[str, Any]  # None for an empty cell
    places: Mapping[str, Place]  # of the cells that are filled

    @property
    def place(self) -> Place:
        return next(iter(self.places.values()))

    def then(self, later: "Booking") -> "Booking":
        """Quantities add up, and for the rest the last row holds."""
        facts = {**self.facts, **later.facts}
        for role in _COUNTS:
            if self.facts.get(role):
                facts[role] = self.facts[role] + (later.facts.get(role) or 0)
        if facts.get("done") is None:
            facts["done"] = self.facts.get("done")
        return Booking(facts, {**self.places, **later.places})


class ProgressColumns:
    def __init__(self, sheet: InputSheet, times: TimeColumns, notices: Notices) -> None:
        self._notices = notices
        roles = (*_COUNTS, "on_machine", "back_on", "at_work", *_LEFT)
        self.columns = {role: c for role in roles if (c := sheet.first(role))}
        sheet.refuse_faults("done_quantity", *_LEFT)
        times.spans += filter(None, map(self.columns.get, _LEFT))
        times.loose += filter(None, [self.columns.get("back_on")])
        self._values: dict[str, Mapping[object, Any]] = {}

    def read(self, clock: Clock) -> None:
        for role, column in self.columns.items():
            if role == "done_quantity":
                self._values[role] = read_quantities(column, "quantity done", self._notices)
            elif role == "scrap":
                self._values[role] = read_quantities(column, "scrap", self._notices, is_strict=True)
            elif role == "done_share":
                self._values[role] = _shares(column, self._notices)
            elif role in _LEFT:
                self._values[role] = clock.spans(column, role.replace("_", " "), lenient=True)
            elif role == "back_on":
                self._values[role] = clock.moments(column, "date of return", lenient=True)
            else:
                named = (c for c in column.distinct if tick(c) is not False or c in (0, "0"))
                self._values[role] = {c: cell_text(c) for c in named if c not in DASHES}

    def booking(self, row: TableRow) -> Booking | None:
        """None if the row says nothing."""
        if not self.columns:
            return None
        booking = self.cells(row)
        return booking if booking.places else None

    def cells(self, row: TableRow) -> Booking:
        facts = {role: self._values[role].get(c.cell(row)) for role, c in self.columns.items()}
        for role in _COUNTS:
            if role in facts:
                facts[role] = facts[role] or None  # a count of 0 tells nothing
        filled = (role for role, value in facts.items() if value is not None)
        return Booking(facts, {role: self.columns[role].place(row) for role in filled})


def _shares(column: InputColumn, notices: Notices) -> dict[object, float]:
    """Read percentages as fractions, whether 60 % is written as 0.6 or as 60."""

    def parse(cell: object, place: Place) -> float:
        try:
            return float(cell_text(cell).rstrip("% ").replace(",", "."))
        except ValueError:
            raise FormatError(place) from None

    values = column.read(parse, "share that is done", notices)
    are_fractions = max(values.values(), default=0) <= 1 and "%" not in "".join(column.texts)
    return values if are_fractions else {cell: value / 100 for cell, value in values.items()}
