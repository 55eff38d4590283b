"""Reads a schedule that was written for an earlier state of a shop, so that it can be followed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver.files.opening import FilePath, naming, read_bytes
from solver.ledger.counting import Recount
from solver.ledger.log import Log
from solver.ledger.lots import launch_of
from solver.ledger.steps import label_number
from solver.model.errors import FormatError, quoted
from solver.model.instance import Instance, machines_of
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.shop.jobs import Job
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Operation
from solver.model.shop.people import Person
from solver.model.times import SECONDS_IN, rounded
from solver.reading.schedule_rows import moment_of
from solver.reading.schedules import schedule_budget, schedule_tables
from solver.reading.tables.budget import collector_paused
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.machine_lists import split_names
from solver.reading.values.times import TimeReader

_NEEDED = ("job", "operation", "machine", "start")
_DATED = ("starts_at", "ends_at")


class _Row(NamedTuple):
    number: int  # of the operation in its job
    step: str
    machine: str
    start: float
    end: float
    people: Sequence[str]  # the one who was to do it, if today's shop has them


def read_plan(path: FilePath, shop: Instance) -> Schedule:
    """A schedule for `solve(follow=)`, though orders, steps and the start have changed since.

    The file doesn't say what its shop was like. So the result has its machines, people, starts and
    completions, but every step only waits. Due dates and last waits are taken from `shop`.
    """
    with naming(path), collector_paused():
        budget = schedule_budget(shop)
        for table in schedule_tables(read_bytes(Path(path), budget.bytes), budget):
            for at, row in enumerate(table.rows[:TOP_ROWS]):
                header = [cell_text(cell).casefold() for cell in row.cells]
                if set(header) >= set(_NEEDED) and (body := table.rows[at + 1 :]):
                    return _Reader(table, header, body, shop).read()
        raise FormatError(
            "This is not a schedule to follow: it needs rows under the columns job, operation, "
            "machine and start."
        )


class _Reader:
    def __init__(
        self, table: Table, header: list[str], body: list[TableRow], shop: Instance
    ) -> None:
        self._table, self._shop = table, shop
        self._columns = {title: header.index(title) for title in header}
        # A row without figures is a remark, or gives the units.
        self._body = body = [
            row
            for row in body
            if re.search(r"\d", self._text(row, "start") + self._text(row, "operation"))
        ]
        if not body:
            raise FormatError("The schedule to follow has no operations.")
        self._known = {job.name: job for job in shop.on_hold} | launch_of(shop, Log()).jobs
        self._jobs = Names(self._known)
        self._machines = Names(machine.name for machine in shop.machines)
        self._people = Names(person.name for person in shop.people)
        table.refuse_faults(body, [self._columns[title] for title in _NEEDED])
        dates = [moment_of(self._cell(row, title)) for row in body for title in _DATED]
        # A spreadsheet may have reworded the dates, and then the numbers give the sequence.
        self._start = min(filter(None, dates)) if shop.start and all(dates) else None
        numbers = (self._cell(row, title) for row in body for title in ("start", "end"))
        self._times = TimeReader(numbers, table.delimiter, None)

    def read(self) -> Schedule:
        routes: dict[str, dict[int, _Row]] = {}
        for cells in self._body:
            row, name = self._row(cells), self._text(cells, "job")
            name = self._jobs.find(name) or name
            if routes.setdefault(name, {}).setdefault(row.number, row) is not row or not name:
                fault = f"operation {row.number} of {quoted(name)} is listed twice"
                raise self._table.place(cells).error(f"{fault if name else 'the job is missing'}.")
        count = Recount(self._shop, self._start, self._shop.unit)
        jobs = [
            self._job(name, sorted(own.values()), self._known.get(name), count)
            for name, own in routes.items()
        ]
        machines = {each.name: each for each in machines_of([*jobs, *self._shop.jobs])}
        if self._start:  # working days rest while all machines are closed
            machines |= {
                each.name: count(replace(each, downtimes=())) for each in self._shop.machines
            }
        shop = Instance(
            jobs,
            machines=[*machines.values()] or [Machine(each) for each in self._machines],
            start=self._start,
            unit=self._shop.unit,
            people=[Person(name, can_run=()) for name in self._people],
        )
        return Timetable(shop).schedule(np.arange(shop.operation_count, dtype=np.int64))

    def _job(self, name: str, rows: list[_Row], today: Job | None, count: Recount) -> Job:
        last, days = rows[-1], 0.0
        ends = [*(row.start for row in rows[1:]), last.end]
        if today and (last.machine or today.operations[-1].is_by_hand):
            ends[-1] += today.operations[-1].wait
            days = today.operations[-1].working_days * bool(self._start)
        steps = [
            Operation(
                row.machine, wait=rounded(max(end - row.start, 0)), step=row.step, people=row.people
            )
            for row, end in zip(rows, ends, strict=True)
        ]
        steps[-1] = replace(steps[-1], working_days=days)
        due = None if today is None or today.due is None else count.time(today.due)
        return Job(
            steps, name=name, release=rows[0].start, due=due, lot_of=today.lot_of if today else ""
        )

    def _row(self, row: TableRow) -> _Row:
        number = label_number(text := self._text(row, "operation"))
        if number is None or number % 1:
            raise self._table.place(row, self._columns["operation"]).error(
                f"the operation {quoted(text)} must be a whole number."
            )
        step, machine = self._text(row, "step"), self._text(row, "machine")
        machine = machine and (self._machines.find(machine) or machine)
        start = self._time(row, "start")
        end = self._time(row, "end") if "end" in self._columns else start
        first = split_names(self._text(row, "people"), self._people)[:1]
        people = [*filter(None, map(self._people.find, first))]
        return _Row(int(number), step, machine, start, end, people)

    def _cell(self, row: TableRow, title: str) -> object:
        return row.cell(self._columns[title]) if title in self._columns else None

    def _text(self, row: TableRow, title: str) -> str:
        return cell_text(self._cell(row, title))

    def _time(self, row: TableRow, title: str) -> float:
        moment: datetime | None = moment_of(self._cell(row, f"{title}s_at"))
        if self._start and moment and self._shop.unit:
            return rounded((moment - self._start).total_seconds() / SECONDS_IN[self._shop.unit])
        place = self._table.place(row, self._columns[title])
        return self._times.read(self._cell(row, title), place, title)
