"""The cells that a schedule and its stints have in common: a step, a start and an end."""

import re
from contextlib import suppress
from datetime import datetime

from solver.model.errors import FormatError, InvalidSchedule, quoted
from solver.model.instance import Instance
from solver.model.times import DECIMALS, MAX_HORIZON, NEVER, SECONDS_IN
from solver.reading.numberings import number_in
from solver.reading.tables.cells import Table, TableRow, cell_text
from solver.reading.values.times import TimeReader

_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


def moment_of(cell: object) -> datetime | None:
    if isinstance(cell, str) and _DATE.match(cell):
        with suppress(ValueError):
            return datetime.fromisoformat(cell).replace(tzinfo=None)
    return cell if isinstance(cell, datetime) else None


class ScheduleRows:
    """Reads rows against their shop. `columns` gives the place of each role."""

    def __init__(
        self, table: Table, instance: Instance, columns: dict[str, int], body: list[TableRow]
    ) -> None:
        self.table, self.instance, self.columns, self.body = table, instance, columns, body
        self.has_only_dates = "start" not in columns
        if self.has_only_dates:
            if instance.start is None:
                raise FormatError("This shop has no dates, so its schedule needs a column start.")
            columns["start"] = columns["starts_at"]
        timed = [columns[role] for role in ("start", "end", "duration") if role in columns]
        named = [columns[role] for role in ("job", "step", "machine") if role in columns]
        table.refuse_faults(body, named + timed)
        cells = (row.cell(column) for row in body for column in timed)
        self.times = TimeReader(
            cells, table.delimiter, None if instance.is_plain else instance.unit
        )
        self.jobs = {job.name: number for number, job in enumerate(instance.jobs)}
        self.machines = {name: number for number, name in enumerate(instance.machine_names)}
        unit_seconds = SECONDS_IN[instance.unit or "hours"]
        self.second = instance.arrays.scale / unit_seconds  # in ticks
        # Dates are written to the second, and the shop's times are rounded too.
        self.blur = max(self.second, instance.arrays.scale / 10**DECIMALS) * 0.501
        self.has_dates = False
        self._first_step = 1
        self._steps: dict[int, int] = {}  # by row, if no column has them

    def text(self, row: TableRow, role: str) -> str:
        return cell_text(row.cell(self.columns[role]))

    def broken(self, row: TableRow, operation: int, rule: str) -> InvalidSchedule:
        return InvalidSchedule(
            self.table.place(row), f": {self.instance.describe(operation)} {rule}."
        )

    def number_steps(self) -> list[str]:
        """Settle each row's operation. Say how, unless the file counts them from 1 as we do."""
        jobs, self._steps = self.instance.jobs, {}
        known = [(row, self.jobs.get(self.text(row, "job"))) for row in self.body]
        rows = [(row, jobs[job]) for row, job in known if job is not None]
        if "step" in self.columns:
            numbers = [number_in(self.text(row, "step")) for row, _ in rows]
            lasts = sum(n == len(job.operations) for n, (_, job) in zip(numbers, rows, strict=True))
            self._first_step = int(numbers.count(0) <= lasts)
            return [] if self._first_step else ["operations counted from 0"]
        by_machine = "machine" in self.columns and not self.instance.arrays.has_alternatives
        left = {job.name: dict(enumerate(job.operations, 1)) for job in jobs}
        names = self.instance.machine_names
        for row, job in sorted(rows, key=lambda each: self.ticks(each[0], "start")):
            place = self.machines.get(self.text(row, "machine")) if by_machine else None
            steps, machine = left[job.name], None if place is None else names[place]
            step = next((at for at in steps if machine in (None, steps[at].machine)), None)
            if step is None:
                where = f" on machine {self.text(row, 'machine')}" if machine else ""
                cause = f": job {self.text(row, 'job')} has no further operation{where}."
                raise InvalidSchedule(self.table.place(row), cause)
            self._steps[row.number] = step
            del steps[step]
        return [f"operations told by their {'machines' if by_machine else 'starts'}"]

    def operation(self, row: TableRow) -> int:
        name = self.text(row, "job")
        if name not in self.jobs:
            raise InvalidSchedule(self.table.place(row), f": the shop has no job {quoted(name)}.")
        job = self.jobs[name]
        first, steps = self._first_step, len(self.instance.jobs[job].operations)
        step = self._steps.get(row.number) or number_in(self.text(row, "step"))
        if step is None or not first <= step < first + steps:
            raise InvalidSchedule(
                self.table.place(row),
                f": job {self.instance.jobs[job].name} has operations {first} to "
                f"{first + steps - 1}, and no "
                f"{quoted(self.text(row, 'step'))}.",
            )
        return int(self.instance.arrays.first[job]) + step - first

    def _dated(self, row: TableRow, role: str) -> float | None:
        """In ticks, if the cell is a date and the shop has dates."""
        if self.instance.start is None or role not in self.columns:
            return None
        moment = moment_of(row.cell(self.columns[role]))
        return (moment - self.instance.start).total_seconds() * self.second if moment else None

    def ticks(self, row: TableRow, role: str) -> int:
        place, cell = self.table.place(row, self.columns[role]), row.cell(self.columns[role])
        scale = self.instance.arrays.scale
        if role != "duration" and (ticks := self._dated(row, role)) is not None:
            self.has_dates, time, blur = True, self.text(row, role), self.blur
            if ticks < -blur:
                raise InvalidSchedule(place, f": the {role} {time} is before the plan's start.")
        elif role == "start" and self.has_only_dates:
            raise place.error(
                f"{quoted(cell_text(cell))} is not a date. Write it like 2027-03-01 06:00."
            )
        elif role == "start" and self.text(row, role).startswith("-"):
            raise InvalidSchedule(place, f": the start {self.text(row, role)} is before time 0.")
        else:
            number = self.times.exact(cell, place, role)
            if self.instance.is_plain or not MAX_HORIZON < number < NEVER / scale:
                number = self.times.read(cell, place, role)
            time, ticks, blur = str(number), number * scale, 5e-4
        if abs(ticks - round(ticks)) > blur:
            raise place.error(
                f"the {role} {time} is finer than the shop's times, which are "
                f"multiples of {self.instance.time(1)}. Round it."
            )
        return max(round(ticks), 0)

    def compare_dates(self, row: TableRow, operation: int, start: int, end: int) -> None:
        """Raise `InvalidSchedule` if a row's dates are not those of its start and end."""
        time, show = self.instance.time, self.instance.show_moment
        # A spreadsheet that saves a CSV again may drop the seconds, or reword the dates.
        for role, ticks in (("starts_at", start), ("ends_at", end)):
            dated = self._dated(row, role)
            if dated is not None and abs(dated - ticks) >= max(60 * self.second, self.blur):
                raise self.broken(
                    row,
                    operation,
                    f"has {self.text(row, role)} as {role}, but its start makes that "
                    f"{show(time(ticks))}. Make the columns agree, or check the plan's start",
                )
