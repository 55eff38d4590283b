"""Tables with one row for each operation."""

from dataclasses import dataclass, field

from solver.model.instance import MAX_OPERATIONS, Instance, machines_of
from solver.model.jobs import Job, Operation
from solver.model.machines import Machine
from solver.model.times import Time
from solver.reading.errors import FormatError, quoted, too_many_operations
from solver.reading.tables.cells import Table, TableRow, cell_text
from solver.reading.tables.columns import Columns, Layout, find_layout, step_number
from solver.reading.tables.headers import unit_of
from solver.reading.tables.remarks import is_comment, is_rule, is_sum, is_total, left_out
from solver.reading.times import TimeReader

_TIME_ROLES = ("duration", "release", "available")


@dataclass
class _Draft:
    first_row: TableRow
    operations: dict[float, tuple[Operation, TableRow]] = field(default_factory=dict)


def read_routings(table: Table, name: str, columns: Columns | None, notices: list[str]) -> Instance:
    return _Reader(table, find_layout(table, columns, notices), notices).read(name)


class _Reader:
    def __init__(self, table: Table, layout: Layout, notices: list[str]) -> None:
        self.table = table
        self.layout = layout
        self.columns = layout.columns
        self.notices = notices
        self.drafts: dict[str, _Draft] = {}
        self.given: dict[str, dict[str, Time]] = {"release": {}, "available": {}}
        table.refuse_faults(layout.body, self.columns.values())
        self.units = {
            role: unit_of(layout.header[self.columns[role]])
            for role in _TIME_ROLES
            if role in self.columns
        }
        cells = (row.cell(self.columns[role]) for row in layout.body for role in self.units)
        self.times = TimeReader(cells, table.delimiter, self.units["duration"], notices)
        self.times.unit = self.times.unit or next(filter(None, self.units.values()), None)
        self.known_times: dict[tuple[str, str], Time] = {}
        self.remarks: list[TableRow] = []

    def read(self, name: str) -> Instance:
        if len(self.layout.body) > MAX_OPERATIONS:
            raise too_many_operations(self.table.place(self.layout.body[MAX_OPERATIONS]))
        job = ""
        for index, row in enumerate(self.layout.body):
            if self._is_remark(row, index):
                continue
            job = cell_text(row.cell(self.columns["job"])) or job
            if not job:
                raise FormatError(f"{self._place(row, 'job')}: the job is missing. Fill it in.")
            if job not in self.drafts:
                self.drafts[job] = _Draft(row)
            self._note_time(row, "release", job)
            if not self._is_job_heading(row):
                self._add_operation(row, job)
        self.notices += left_out(self.table, self.remarks)
        jobs = [self._job(job, draft) for job, draft in self.drafts.items()]
        if not jobs:
            raise FormatError("The table has a header but no operations. Add a row for each.")
        available = self.given["available"]
        machines = [
            Machine(machine.name, available_from=available.get(machine.name, 0))
            for machine in machines_of(jobs)
        ]
        return Instance(jobs, machines=machines, name=name)

    def _place(self, row: TableRow, role: str) -> str:
        return self.table.place(row, self.columns[role])

    def _is_remark(self, row: TableRow, index: int) -> bool:
        """A repeated header, a rule, a comment, a total, or a note below the table."""
        body, header = self.layout.body, self.layout.header
        machine, duration = row.cell(self.columns["machine"]), self.columns["duration"]
        if machine is not None and len(row.cells) > 1 and machine not in ("-", "–"):
            if machine == header[self.columns["machine"]]:
                return [
                    " ".join(cell_text(cell).split()) for cell in row.cells
                ] == self.layout.titles
            if row is not body[-1] or not is_total(row, ()):
                return isinstance(machine, str) and machine[0] in "-=:" and is_rule(row)
            is_left_out = is_sum(row, body[:-1], duration)
        elif is_rule(row) or is_comment(row):
            return True
        else:
            is_left_out = self._is_note(row) or (
                is_total(row, self.drafts) and not self._heads_operations(row, index)
            )
        self.remarks += [row] * is_left_out
        return is_left_out

    def _heads_operations(self, row: TableRow, index: int) -> bool:
        return (
            self._is_job_heading(row)
            and self.layout.body[index + 1].cell(self.columns["job"]) is None
        )

    def _is_note(self, row: TableRow) -> bool:
        texts = [cell_text(cell) for cell in row.cells if cell is not None]
        return (
            len(texts) == 1
            and " " in texts[0]
            and row in self.layout.body[-3:]
            and self._no_operation_follows(row)
            and not any(job.startswith(texts[0]) for job in self.drafts)
        )

    def _no_operation_follows(self, row: TableRow) -> bool:
        below = (other for other in self.layout.body[-3:] if other.number > row.number)
        return all(other.cell(self.columns["duration"]) is None for other in below)

    def _is_job_heading(self, row: TableRow) -> bool:
        """A job's name on a row of its own, above its operations."""
        if row.cell(self.columns["machine"]) is not None or row is self.layout.body[-1]:
            return False
        roles = ("duration", "step")
        return row.cell(self.columns["job"]) is not None and all(
            row.cell(self.columns[role]) is None for role in roles if role in self.columns
        )

    def _add_operation(self, row: TableRow, job: str) -> None:
        if self.table.delimiter and len(row.cells) > len(self.layout.header):
            raise FormatError(
                f"{self.table.place(row)}: the row has {len(row.cells)} cells and the header "
                f"{len(self.layout.header)}. Put quotation marks around any cell that holds "
                f"“{self.table.delimiter}”, or give the last column a name."
            )
        machine = cell_text(row.cell(self.columns["machine"]))
        if not machine:
            raise FormatError(f"{self._place(row, 'machine')}: the machine is missing. Fill it in.")
        self._note_time(row, "available", machine)
        operations = self.drafts[job].operations
        step = self._step(row) if "step" in self.columns else len(operations)
        if step in operations:
            earlier, earlier_row = operations[step]
            flexible = " A choice of machines (a flexible job shop) can't be scheduled."
            raise FormatError(
                f"{self._place(row, 'step')}: job {quoted(job)} already has step {step:g}, in "
                f"{'row' if self.table.sheet else 'line'} {earlier_row.number}. Give each "
                f"operation its own step.{flexible if earlier.machine != machine else ''}"
            )
        operations[step] = Operation(machine, self._time(row, "duration", "duration")), row

    def _time(self, row: TableRow, role: str, what: str) -> Time:
        cell = row.cell(self.columns[role])
        key = role, str(cell)
        if key not in self.known_times:  # times repeat, and a large table would be slow otherwise
            self.known_times[key] = self.times.read(
                cell, self._place(row, role), what, self.units[role]
            )
        return self.known_times[key]

    def _step(self, row: TableRow) -> float:
        cell = row.cell(self.columns["step"])
        step = step_number(cell)
        if step is None:
            cause = "is missing" if cell is None else f"{quoted(cell)} is not a number"
            raise FormatError(
                f"{self._place(row, 'step')}: the step {cause}. Number each job's operations."
            )
        return step

    def _note_time(self, row: TableRow, role: str, owner: str) -> None:
        """A job's or a machine's own time may stand on any of its rows, or on all."""
        if role not in self.columns or row.cell(self.columns[role]) is None:
            return
        what = "release time" if role == "release" else "available-from time"
        time = self._time(row, role, what)
        if time and (earlier := self.given[role].setdefault(owner, time)) != time:
            raise FormatError(
                f"{self._place(row, role)}: {quoted(owner)} has the {what} {time} here and "
                f"{earlier} above. Give it one."
            )

    def _job(self, name: str, draft: _Draft) -> Job:
        if not draft.operations:
            raise FormatError(
                f"{self.table.place(draft.first_row)}: job {quoted(name)} has no machine and no "
                "duration. Fill them in, or remove the row."
            )
        operations = [draft.operations[step][0] for step in sorted(draft.operations)]
        return Job(operations, name=name, release=self.given["release"].get(name, 0))
