"""Reads an exported schedule back, beside its instance."""

import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np

from solver.model.errors import InvalidSchedule
from solver.model.instance import Instance
from solver.model.schedule import Schedule
from solver.reading.benchmarks.json_shops import is_json, parse_json, record_table
from solver.reading.budget import Budget, collector_paused
from solver.reading.content import unpack
from solver.reading.decoding import Text
from solver.reading.delimited import likeliest_table, split_text
from solver.reading.errors import FormatError, quoted
from solver.reading.files import FilePath, naming, read_bytes
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text
from solver.reading.tables.columns import roles_in, split_header
from solver.reading.tables.headers import meaning
from solver.reading.times import TimeReader
from solver.reading.workbooks import is_workbook

_NEEDED = {"job", "step", "start"}


def read_schedule(path: FilePath, instance: Instance) -> Schedule:
    """Raises `InvalidSchedule` if the file can be read but breaks a rule of the shop."""
    with naming(path), collector_paused():
        budget = Budget.for_schedule(instance)
        for table in _tables(read_bytes(Path(path), budget.bytes), budget):
            if any(roles_in(row) >= _NEEDED for row in table.rows[:TOP_ROWS]):
                return _Reader(table, instance).read()
        raise FormatError("This is not a schedule: it needs the columns job, operation and start.")


def is_exported_schedule(path: Path) -> bool:
    """A quick look for the marks of our own exports."""
    with suppress(OSError, KeyError, zipfile.BadZipFile), path.open("rb") as file:
        top = file.read(1000)
        if is_workbook(top):
            with zipfile.ZipFile(file) as archive, archive.open("xl/workbook.xml") as sheets:
                return bool(re.search(rb'name="Summary".*name="Operations"', sheets.read(4000)))
        return bool(
            re.search(rb'job\W+operation\W+machine\W+start|"makespan": [^{]*"operations"', top)
        )
    return False


def _tables(data: bytes, budget: Budget) -> Iterable[Table]:
    content = unpack(data, [], budget=budget)
    if not isinstance(content, Text):
        return content
    text = content.text
    if not is_json(text):
        return [split_text(text, likeliest_table(text).delimiter or ",", budget)]
    document = parse_json(text, budget)
    records = document.get("operations") if isinstance(document, dict) else document
    return [record_table(records, budget)] if isinstance(records, list) else []


class _Reader:
    def __init__(self, table: Table, instance: Instance) -> None:
        self.table = table
        self.instance = instance
        header, self.body = split_header(table, {})
        senses = [(sense, at) for at, title in enumerate(header) if (sense := meaning(title))]
        self.columns = {role: at for (role, _), at in sorted(senses, reverse=True)}
        if not self.columns.keys() >= _NEEDED:
            raise FormatError("The header needs the columns job, operation and start.")
        table.refuse_faults(self.body, self.columns.values())
        timed = [
            self.columns[role] for role in ("start", "end", "duration") if role in self.columns
        ]
        cells = (row.cell(column) for row in self.body for column in timed)
        self.times = TimeReader(cells, table.delimiter, None, [])
        self.jobs = {job.name: number for number, job in enumerate(instance.jobs)}

    def read(self) -> Schedule:
        start = np.full(self.instance.operation_count, -1, np.int64)
        for row in self.body:
            operation = self._operation(row)
            if start[operation] >= 0:
                raise self._broken(row, operation, "is listed twice")
            start[operation] = self._ticks(row, "start")
            self._compare(row, operation, int(start[operation]))
        for missing in np.flatnonzero(start < 0):
            raise InvalidSchedule(f"The schedule lacks {self.instance.describe(missing)}.")
        return Schedule(self.instance, start)

    def _text(self, row: TableRow, role: str) -> str:
        return cell_text(row.cell(self.columns[role]))

    def _broken(self, row: TableRow, operation: int, rule: str) -> InvalidSchedule:
        return InvalidSchedule(
            f"{self.table.place(row)}: {self.instance.describe(operation)} {rule}."
        )

    def _operation(self, row: TableRow) -> int:
        name, step = self._text(row, "job"), self._text(row, "step")
        if name not in self.jobs:
            raise InvalidSchedule(f"{self.table.place(row)}: the shop has no job {quoted(name)}.")
        job = self.jobs[name]
        steps = len(self.instance.jobs[job].operations)
        if not (step.isdecimal() and len(step) < 10 and 1 <= int(step) <= steps):
            raise InvalidSchedule(
                f"{self.table.place(row)}: job {name} has operations 1 to {steps}, "
                f"and no {quoted(step)}."
            )
        return int(self.instance.arrays.first[job]) + int(step) - 1

    def _ticks(self, row: TableRow, role: str) -> int:
        place = self.table.place(row, self.columns[role])
        if role == "start" and self._text(row, role).startswith("-"):
            raise InvalidSchedule(f"{place}: the start {self._text(row, role)} is before time 0.")
        time = self.times.read(row.cell(self.columns[role]), place, role)
        scale = self.instance.arrays.scale
        if abs(time * scale - round(time * scale)) > 1e-4:
            raise FormatError(
                f"{place}: the {role} {time} is finer than the shop's times, which are "
                f"multiples of {self.instance.time(1)}. Round it."
            )
        return round(time * scale)

    def _compare(self, row: TableRow, operation: int, start: int) -> None:
        """The other columns are optional, but must agree with the shop."""
        arrays = self.instance.arrays
        machine = self.instance.machines[arrays.option_machine[arrays.option_first[operation]]].name
        if "machine" in self.columns and self._text(row, "machine") != machine:
            raise self._broken(row, operation, f"belongs on machine {machine}")
        duration = int(arrays.duration[operation])
        for role, expected in (("end", start + duration), ("duration", duration)):
            if role in self.columns and self._ticks(row, role) != expected:
                raise self._broken(row, operation, f"must last {self.instance.time(duration)}")
