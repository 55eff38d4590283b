"""The shop's unit and start, by which every cell's time or date becomes a number.

The unit is that of the duration's header, or of a row of units under it. Otherwise it is the first
that a cell names: hours for a clock time, and the smallest if that spares rounding. A shop in hours
or days is read in minutes if three decimals can't hold one of its moments, such as 07:20. In hours,
a due time or a time of return doesn't count for this, and is kept to within two seconds.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from solver.model.errors import DoubtKind, Message, MessageKind, Notices, Place, listed
from solver.model.times import MAX_HORIZON, MAX_YEARS, SECONDS_IN, Time, loses_digits, rounded
from solver.reading.building.dates import read_dates
from solver.reading.building.plan import Plan
from solver.reading.mapping.sheet import InputColumn
from solver.reading.request import Request
from solver.reading.tables.cells import Table, TableRow
from solver.reading.values.dates import is_no_date, looks_like_date, time_of_day, unreadable_date
from solver.reading.values.times import Rounder, TimeReader

_LONGEST = timedelta(MAX_YEARS * 365.3)
OLD_DATA = timedelta(60)  # a file whose dates all lie further back is not of today's work


@dataclass
class TimeColumns:
    """Everything in a shop's sheets that tells its unit or its start."""

    work: list[InputColumn] = field(default_factory=list)
    beside_work: list[InputColumn] = field(default_factory=list)  # they may name the unit too
    setups: list[InputColumn] = field(default_factory=list)
    spans: list[InputColumn] = field(default_factory=list)
    releases: list[InputColumn] = field(default_factory=list)
    moments: list[InputColumn] = field(default_factory=list)
    loose: list[InputColumn] = field(default_factory=list)  # moments, where seconds don't count
    times_of_day: list[timedelta] = field(default_factory=list)
    rate_unit: str | None = None
    is_all_released: bool = False  # whether every order has a release date


class Clock:
    def __init__(self, columns: TimeColumns, plan: Plan, request: Request) -> None:
        self._request, self._notices = request, request.notices
        self._columns = columns
        self._rounder = Rounder(request.notices)
        self._readers: dict[Table, TimeReader] = {}
        named = next(filter(None, (each.unit for each in columns.work)), plan.unit)
        moments = [*columns.releases, *columns.moments, *columns.loose]
        moments += [plan.start] if plan.start and not request.plan_start else []
        has_start = bool(columns.times_of_day or request.plan_start or plan.start)
        expects_dates = has_start or named in ("minutes", "hours", "days")
        self._dates = read_dates(moments, request, expects_dates)
        is_dated = has_start or any(self._dates.values())

        own = [*columns.work, *columns.beside_work]
        delimiter = own[0].sheet.table.delimiter if own else None
        self._work_reader = TimeReader(_amounts(own), delimiter, named, self._notices)
        self._written = self._work_reader.unit or self._infer_unit(is_dated)
        self.start = self._find_start(plan) if is_dated else None
        self.unit = self._written
        if self.start and self._written in ("hours", "days") and self._is_too_coarse():
            self.unit = "minutes"
        self._factor = SECONDS_IN[self._written or "hours"] // SECONDS_IN[self.unit or "hours"]
        self._tell_assumed_units()

    def reader(self, table: Table) -> TimeReader:
        """Each table has its own decimal mark."""
        if table not in self._readers:
            columns = (each for each in self._every_column() if each.sheet.table is table)
            self._readers[table] = TimeReader(
                _amounts(columns), table.delimiter, self._written, self._notices
            )
        return self._readers[table]

    def exact(self, column: InputColumn, cell: object, place: Place, what: str) -> float:
        """Return a cell's time in the shop's unit, neither rounded nor checked."""
        is_own = column in self._columns.work or column in self._columns.beside_work
        names_units = is_own and not self._work_reader.takes_plain_numbers
        reader = self._work_reader if names_units else self.reader(column.sheet.table)
        return reader.exact(cell, place, what, column.unit) * self._factor

    def time(self, value: float, place: Place, what: str) -> Time:
        return self._rounder.time(value, place, what)

    def in_unit(self, value: float, unit: str | None) -> float:
        return value * SECONDS_IN[unit] / SECONDS_IN[self.unit] if unit and self.unit else value

    def spans(self, column: InputColumn, what: str, lenient: bool = False) -> dict[object, float]:
        """Read a column's lengths of time, and check them without rounding."""
        check = Rounder(Notices()).time

        def parse(cell: object, place: Place) -> float:
            check(value := self.exact(column, cell, place, what), place, what)
            self.refuse_past_the_years(value, place, f"the {what}")
            return value

        return column.read(parse, what, self._notices if lenient else None)

    def moments(
        self,
        column: InputColumn,
        what: str,
        *,
        day_end: bool = False,
        lenient: bool = False,
        open_ended: bool = False,
        needed: bool = False,
        but: Callable[[object], bool] | None = None,
    ) -> dict[object, Time]:
        """Read moments, also before the start. With `day_end`, a bare date is its day's end.

        If they are `open_ended`, a date such as 9999-12-31 is as late as a time can be. Unless
        they are `needed`, one such as 1900-01-01 stands for an empty cell. So does any
        that `but` picks out.
        """
        dates = self._dates[column]
        # A program that writes 00:00 after every date means the days.
        beside = [d for c, d in self._dates.items() if c.sheet is column.sheet]
        are_days = all(
            m.at.time() == time() and not m.is_day_end for d in beside for m in d.values()
        )

        def parse(cell: object, place: Place) -> Time | None:
            if (is_no_date(cell) and not needed) or (but and but(cell)):
                return None
            if moment := dates.get(cell):
                if open_ended and (
                    moment.at.year >= 9000 or self.since_start(moment.at) > 0.99 * MAX_HORIZON
                ):
                    return min(MAX_HORIZON, int(self.since_start(datetime(8000, 1, 1))))
                if 1950 < moment.at.year < 9000:
                    at = moment.at + timedelta(day_end and (moment.is_day or are_days))
                    if abs(value := self.since_start(at)) <= MAX_HORIZON:
                        return rounded(value)
                raise unreadable_date(cell, place, what)
            if looks_like_date(cell):
                raise unreadable_date(cell, place, what)
            if isinstance(cell, str) and cell[:1].isalpha() and self.start:
                raise unreadable_date(cell, place, what)
            value = self.exact(column, cell, place, what)
            return self.time(abs(value), place, what) * (-1 if value < 0 else 1)

        times = column.read(parse, what, self._notices if lenient else None)
        return {cell: time for cell, time in times.items() if time is not None}

    def is_date(self, column: InputColumn, cell: object) -> bool:
        return cell in self._dates[column]

    def date_in(self, column: InputColumn, row: TableRow, day_end: bool = False) -> datetime:
        moment = self._dates.get(column, {}).get(cell := column.cell(row))
        if moment and 1950 < moment.at.year < 9000:
            return moment.at + timedelta(day_end and moment.is_day)
        raise unreadable_date(cell, column.place(row), "date")

    def since_start(self, moment: datetime) -> float:
        assert self.start and self.unit
        return (moment - self.start).total_seconds() / SECONDS_IN[self.unit]

    def refuse_past_the_years(self, value: float, place: Place, what: str) -> None:
        if self.start and value > self.in_unit(_LONGEST.total_seconds(), "seconds"):
            raise place.error(
                f"{what} reaches more than {MAX_YEARS} years past the plan's start, "
                "which is the limit. Check it, and its unit."
            )

    def _every_column(self) -> list[InputColumn]:
        own = self._columns
        return [*own.work, *own.setups, *own.spans, *own.releases, *own.moments, *own.loose]

    def _infer_unit(self, is_dated: bool) -> str | None:
        """Find or ask for the shop's unit, where the times of work name none."""
        found = self._columns
        units = {each: _unit_named_by(each) for each in self._every_column()}
        likely = next(filter(None, map(units.get, found.setups)), found.rate_unit)
        if not found.work:
            return likely
        if not (likely or is_dated):
            likely = next(filter(None, units.values()), None)
            if likely is None:
                return None
        work = found.work[0]
        example = next((cell for cell in work.distinct if cell not in (0, "0")), 30)
        where = Message.of(work.sheet.place, f" doesn't say in which unit {work.name} is.")
        example = f"{example:g}" if isinstance(example, float) else example
        return self._request.ask("unit", where, likely, example=example)

    def _find_start(self, plan: Plan) -> datetime:
        if self._request.plan_start:
            return self._request.plan_start
        if plan.start:
            cell, row = next(iter(plan.start.distinct.items()))
            moment = self._dates[plan.start].get(cell)
            if moment is None or not 1950 < moment.at.year < 9000:
                raise unreadable_date(cell, plan.start.place(row), "plan's start")
            clock = time_of_day(next(iter(plan.start_time.distinct))) if plan.start_time else None
            return moment.at + clock if clock and moment.is_day else moment.at
        releases = [m.at for each in self._columns.releases for m in self._dates[each].values()]
        releases = [at for at in releases if 1950 < at.year < 9000]
        start, why = datetime.combine(date.today(), time()), "the start of today, {}"
        latest = max((m.at for each in self._dates.values() for m in each.values()), default=start)
        if releases and latest < start - OLD_DATA:
            start = min(releases)
            why = (
                f"the earliest release date, {{}}, as all dates lie over {OLD_DATA.days} days back"
            )
        elif releases and self._columns.is_all_released and min(releases) > start:
            start, why = min(releases), "the earliest release date, {}"
        elif latest < start - OLD_DATA:
            why += f", though all dates lie over {OLD_DATA.days} days back"
        when = why.format(f"{start:%Y-%m-%d %H:%M}")
        text = f"The plan starts at {when}. A sheet “Plan” with a Start sets another."
        self._notices.add(text, kind=MessageKind.ASSUMED_START)
        return start

    def _is_too_coarse(self) -> bool:
        assert self.start and self._written
        midnight = datetime.combine(self.start, time())
        moments = [midnight + each for each in self._columns.times_of_day]
        # In thousandths of an hour, a due date is off by less than two seconds.
        loose = self._columns.loose if self._written == "hours" else []
        dates = (found for column, found in self._dates.items() if column not in loose)
        moments += [each.at for found in dates for each in found.values() if each.at.year < 9000]
        for moment in moments:
            if loses_digits((moment - self.start).total_seconds() / SECONDS_IN[self._written]):
                self._notices.add(
                    f"Times are in minutes, since {self._written} with three decimals can't hold "
                    f"the time from {self.start:%H:%M} to {moment:%H:%M} exactly."
                )
                return True
        return False

    def _tell_assumed_units(self) -> None:
        found = self._columns
        plain = [
            each.name
            for each in (*found.work[1:], *found.setups, *found.spans)
            if each.title and any(each.distinct) and not _unit_named_by(each)
        ]
        if self._written and plain:
            names = listed([*dict.fromkeys(plain)])
            self._notices.add(f"Without a unit, {names} was read in {self._written}.")
        if self._written == "days" and found.times_of_day:
            text = "A day of work was read as 24 working hours, not as one shift."
            self._notices.doubt(DoubtKind.GUESSED, "days of work", text)


def _amounts(columns: Iterable[InputColumn]) -> Sequence[object]:
    return [cell for each in columns for cell in each.distinct if not looks_like_date(cell)]


def _unit_named_by(column: InputColumn) -> str | None:
    return column.unit or TimeReader(_amounts([column]), None, None).unit
