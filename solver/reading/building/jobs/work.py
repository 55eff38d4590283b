"""The work of an operation: a setup, and a time for the lot or for each piece.

A time per piece is multiplied by the quantity, and divided by any base quantity, before it is
rounded. A teardown counts as part of the setup, so a step that is running has neither left.
"""

import re
from collections.abc import Callable
from datetime import timedelta
from math import ceil
from typing import NamedTuple

from solver.model.errors import DoubtKind, FormatError, Notices, Place, counted, quoted
from solver.model.shop.loads import WHOLE_LOT
from solver.model.times import MAX_YEARS, show_time
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.machines.machines import OUTSIDE
from solver.reading.building.unit_columns import apply_unit_columns
from solver.reading.mapping.roles import RUN_TIMES, WORKING_DAYS
from solver.reading.mapping.sheet import DASHES, InputColumn, InputSheet
from solver.reading.request import Request
from solver.reading.tables.cells import TableRow, cell_text
from solver.reading.values.ticks import tick
from solver.reading.values.times import TimeReader


class Pace(NamedTuple):
    """What a machine does to the work of all its steps."""

    efficiency: float
    setup: float  # is added
    batch_size: float  # takes the place of the step's own, unless it is 0
    holds: float  # the pieces of a load, or 0


class Work(NamedTuple):
    setup: float  # with the teardown
    lot: float
    per_piece: float | None  # None if the quantity plays no part
    batch_size: float = 0
    is_load: bool = False  # whether its time was given as that of one load

    def of(self, quantity: float) -> float:
        count = ceil(quantity / self.batch_size - 1e-9) if self.batch_size else quantity
        return self.setup + self.lot + count * (self.per_piece or 0)

    def at(self, pace: Pace) -> "Work":
        if pace.holds and (load := self.per_piece or self.lot):
            return Work(self.setup + pace.setup, 0, load / pace.efficiency, pace.holds)
        piece = self.per_piece and self.per_piece / pace.efficiency
        size = (pace.batch_size or self.batch_size) * bool(piece)
        return Work(self.setup + pace.setup, self.lot / pace.efficiency, piece, size)


def read_quantities(
    column: InputColumn, what: str, notices: Notices, is_strict: bool = False
) -> dict[object, float]:
    """Read counts such as 1 200 or “100 pcs”. The sheet's other numbers may settle “1.200”.

    A cell that is no count is left out with a doubt, or refused if the reading `is_strict`.
    """
    sheet = column.sheet
    shown = sheet.each(*RUN_TIMES, "setup", "teardown", "wait", "weight")
    is_open = any(isinstance(cell, str) and not cell.isdecimal() for cell in column.distinct)
    cells = [*column.distinct, *(cell for each in shown * is_open for cell in each.distinct)]
    reader = TimeReader(cells, sheet.table.delimiter, "hours")

    def parse(cell: object, place: Place) -> float:
        number: object = cell
        if isinstance(cell, str):
            text = re.sub(r"(?<=\d) ?[^\W\d_]{1,8}\.?$", "", cell[:50])
            try:
                number = reader.number(text, place)
            except FormatError:
                number = int(re.sub("[.,]", "", text))
            if reader.could_go_either_way(text) and what != "weight":
                mark = "thousands" if abs(number or 0) >= 1000 else "decimals"
                how = f"“{text[-4]}” was read as marking {mark}"
                notices.doubt(DoubtKind.GUESSED, how, "In ", column.spot, f", {how}.")
        if (
            isinstance(number, bool)
            or not isinstance(number, int | float)
            or not 0 <= number <= 1e9
        ):
            raise FormatError(place)
        return number

    found = column.read(parse, what, notices)
    for cell in (c for c in column.distinct if is_strict and c not in found and c not in DASHES):
        cause = f"the {what} {quoted(cell)} is no number from 0. Correct it."
        raise column.place(column.distinct[cell]).error(getattr(cell, "cause", cause))
    return found


class WorkColumns:
    """A sheet of routings has times for the lot, times per piece, or a column for each."""

    def __init__(self, sheet: InputSheet, request: Request) -> None:
        self.sheet, self._request = sheet, request
        self.lot, self.piece = sheet.first("duration"), sheet.first("per_piece", "rate")
        self.load = sheet.first("per_load")
        self.is_rate = self.piece in sheet.each("rate")
        self.setups = sheet.each("setup", "teardown")
        self.waits = [each for each in sheet.each("wait") if each.unit != WORKING_DAYS]
        self.working_waits = [each for each in sheet.each("wait") if each not in self.waits]
        self.base, self.batch = sheet.first("base"), sheet.first("batch_size")
        self._fixed = sheet.first("fixed")
        moments = [*filter(None, map(sheet.first, ("release", "available", "due")))]
        apply_unit_columns(sheet, [*self.times, *self.setups, *self.waits, *moments])
        self._has_told = False
        self.basis = ""  # "lot" or "piece", if an answer says how the only time is read
        self.both = "piece"  # which counts where a row has both times

    @property
    def times(self) -> list[InputColumn]:
        return [each for each in (self.lot, self.piece, self.load) if each]

    @property
    def columns(self) -> list[InputColumn]:
        roles = ("setup", "teardown", "base", "batch_size", "wait", "fixed")
        return [*self.times, *self.sheet.each(*roles)]

    def register(self, found: TimeColumns) -> None:
        found.work += [each for each in self.times if not (self.is_rate and each is self.piece)]
        found.work.sort(key=lambda each: not each.distinct)
        found.setups += self.setups
        found.spans += self.waits
        if any(text != "0" for each in self.working_waits for text in each.texts):
            found.times_of_day.append(timedelta())  # working days need dates, and end at midnight
        if self.piece and self.is_rate:
            found.rate_unit = self.piece.unit

    def read(self, clock: Clock) -> None:
        self._lots = clock.spans(self.lot, "duration") if self.lot else {}
        self._loads = clock.spans(self.load, "time per load") if self.load else {}
        self._pieces = self._read_pieces(self.piece, clock) if self.piece else {}
        self._setups = [(c.at, clock.spans(c, "setup", lenient=True)) for c in self.setups]
        self._waits = [clock.spans(each, "wait", lenient=True) for each in self.waits]
        notices = self._request.notices
        self._working_days = [_read_days(each, notices) for each in self.working_waits]
        self._bases = read_quantities(self.base, "base quantity", notices) if self.base else {}
        self._batches = read_quantities(self.batch, "batch size", notices) if self.batch else {}
        if len(self.waits) > 1:
            names = " and ".join(each.name for each in self.waits)
            notices.add(f"{names} were added up as the wait after an operation.")

    def _read_pieces(self, column: InputColumn, clock: Clock) -> dict[object, float]:
        if not self.is_rate:
            spans, count = clock.spans(column, "time per piece"), column.pieces
            return spans if count == 1 else {cell: time / count for cell, time in spans.items()}
        reader = TimeReader(column.distinct, column.sheet.table.delimiter, "hours")

        def parse(cell: object, place: Place) -> float:
            rate = reader.number(cell_text(cell)[:50], place)
            if rate is None or not 1e-9 < rate < 1e15:
                raise place.error(f"the rate {quoted(cell)} must be a number above 0.")
            return clock.in_unit(1, column.unit) / rate

        self._request.notices.add(
            f"{column.name} was read as a rate, and gives the time per piece."
        )
        return column.read(parse, "rate")

    def settle(self, has_quantities: bool, total: Callable[[], str]) -> None:
        """Ask what the mapping leaves open. `total` gives all the work, as things stand."""
        filled = [each for each in (self.lot, self.piece) if each and each.distinct]
        assumed = self.sheet.listing.assumed
        if self.lot and self.piece and len(filled) == 2:
            lot, piece, rows = self.lot, self.piece, self.sheet.rows
            if any(self._lots.get(lot.cell(r)) and self._pieces.get(piece.cell(r)) for r in rows):
                facts = {"for_lot": lot.name, "for_piece": piece.name}
                for self.both in ("piece", "lot", "both"):
                    facts[self.both] = total()
                default = assumed.get("both_times", "piece" if has_quantities else "lot")
                self.both = self._request.ask("both_times", "", default, **facts)
        elif has_quantities and filled and "times" in assumed:
            facts = {"column": filled[0].name}
            for self.basis in ("lot", "piece"):
                facts[self.basis] = total()
            self.basis = self._request.ask("times", "", assumed["times"], **facts)

    def of(self, row: TableRow) -> Work:
        lot = self._lots.get(row.cell(self.lot.at)) if self.lot else None
        piece = self._pieces.get(row.cell(self.piece.at)) if self.piece else None
        setup = sum(times.get(row.cell(at), 0) for at, times in self._setups)
        if self.load and (load := self._loads.get(self.load.cell(row))) is not None:
            if load and (lot or piece):
                text = "this step has another time too. Keep one, and give loading as a setup."
                raise self.load.place(row).error(text)
            if not (lot or piece):
                size = self._batches.get(self.batch.cell(row), 0) if self.batch else 0
                return Work(setup, 0, load, size or WHOLE_LOT, is_load=True)
        if lot is None and piece is None:
            if self.sheet.text(row, "machine").startswith(OUTSIDE):
                return Work(0, 0, None)
            column = max(self.times, key=lambda each: len(each.distinct))
            is_plain = column is not self.piece or "times" in self.sheet.listing.assumed
            if is_plain or not setup:
                what = "duration" if is_plain else "time per piece"
                raise column.place(row).error(f"the {what} is missing. Fill it in.")
            if not self._has_told:
                self._has_told, place = True, column.place(row)
                rows = counted(sum(column.cell(each) is None for each in self.sheet.rows), "row")
                text = f": the time per piece is empty, so the setup is all the work ({rows})."
                self._request.notices.doubt(DoubtKind.GUESSED, f"only a setup, {rows}", place, text)
            return Work(setup, 0, 0)
        if lot and piece:
            lot = None if self.both == "piece" else lot
            piece = None if self.both == "lot" else piece
        elif self.basis:
            time = piece if lot is None else lot
            lot, piece = (time, None) if self.basis == "lot" else (None, time)
        if self._fixed and piece and tick(self._fixed.cell(row)):
            lot, piece = piece, None
        batch = self._batches.get(self.batch.cell(row), 0) if self.batch and piece else 0
        if piece and self.base and batch <= 1:  # the time of a batch is for all its pieces
            piece /= self._bases.get(row.cell(self.base.at)) or 1
        return Work(setup, lot or 0, None if lot and not piece else piece, batch)

    def wait(self, row: TableRow) -> float:
        return sum(t.get(c.cell(row), 0) for c, t in zip(self.waits, self._waits, strict=True))

    def working_days(self, row: TableRow) -> float:
        columns = zip(self.working_waits, self._working_days, strict=True)
        return sum(days.get(column.cell(row), 0) for column, days in columns)


def _read_days(column: InputColumn, notices: Notices) -> dict[object, float]:
    reader = TimeReader(column.distinct, column.sheet.table.delimiter, "days")

    def parse(cell: object, place: Place) -> float:
        if not 0 <= (days := reader.exact(cell, place, "wait", "days")) <= MAX_YEARS * 260:
            raise FormatError(place)
        return days

    return column.read(parse, "wait", notices)


def show_work(total: float, unit: str | None) -> str:
    return f"{show_time(total)} {unit or ''}".rstrip()
