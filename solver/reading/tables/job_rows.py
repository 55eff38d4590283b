"""Tables with one row for each job. They are unfolded into one row for each operation."""

import re
from dataclasses import dataclass, field

from solver.reading.budget import Budget
from solver.reading.errors import FormatError, listed, quoted
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text, letter, make_row
from solver.reading.tables.headers import key_of, meaning, unit_of
from solver.reading.tables.remarks import is_row_of_units, is_total, left_out

_UNIT = re.compile(r"\s*(\(.*?\)|\[.*?\])")
_NUMBERED_MACHINE = re.compile(r"(m|mc|wc|mach\w*|maschine|maquina|station|workcent\w+)(\d+|[a-l])")
_KIND_OF_MACHINE = re.compile(
    r"saw|cut|drill|lathe|turn|mill|grind|weld|paint|assembl|press|laser|bend|polish|pack|cnc"
    r"|oven|inspect|sand|plan(er|ing)|sage|dreh|fras|bohr|schleif|schweiss|lackier|montage"
)
_NO_VISIT = (None, "-", "–")


@dataclass(frozen=True)
class Unfolded(Table):
    """Keeps each cell's place in the table that it came from."""

    origins: dict[int, tuple[int, ...]] = field(default_factory=dict)  # by each row's id

    def place(self, row: TableRow, column: int | None = None) -> str:
        return super().place(row, None if column is None else self.origins[id(row)][column])


@dataclass(frozen=True)
class JobRows:
    """A visit is a column of machines and one of times, or the times under a machine's name."""

    header_at: int
    visits: list[tuple[int | None, int]]

    @classmethod
    def find(cls, table: Table) -> "JobRows | None":
        for at, row in enumerate(table.rows[:TOP_ROWS]):
            titles = [cell_text(cell) for cell in row.cells[:2000]]
            roles = [_role(title) for title in titles]
            if "job" in roles and len(visits := _pairs(titles) or _machines(titles)) > 1:
                return cls(at, visits)
        return None

    def unfold(self, table: Table, notices: list[str]) -> Table:
        """The job's own columns, then a machine and a duration."""
        header, *body = table.rows[self.header_at :]
        titles = [cell_text(cell) for cell in header.cells]
        units = [unit_of(title) for title in titles]
        if body and is_row_of_units(body[0], titles):
            notices.append(f"{table.place(body[0])} was read as a row of units.")
            units = [unit_of(cell_text(body[0].cell(at))) or unit for at, unit in enumerate(units)]
            del body[0]
        taken = {column for visit in self.visits for column in visit}
        width = max(len(row.cells) for row in [header, *body])
        own = [column for column in range(width) if column not in taken]
        self._refuse_sequences(table, body)
        first_unit = next((unit for _, at in self.visits if (unit := units[at])), None)
        kept = [titles[at] if at < len(titles) else f"column {letter(at)}" for at in own]
        rows = [TableRow(header.number, [*kept, "Machine", f"Duration ({first_unit or ''})"])]
        origins, budget, remarks = (
            {id(rows[0]): (*own, 0, 0)},
            Budget(),
            table.rows[: self.header_at],
        )
        for row in body:
            visits = [
                v
                for v in self.visits
                if any(at is not None and row.cell(at) not in _NO_VISIT for at in v)
            ]
            if is_total(row, ()) or not visits:
                remarks.append(row)
                continue
            for machine_at, at in visits:
                machine = _UNIT.sub("", titles[at]) if machine_at is None else row.cell(machine_at)
                time = row.cell(at)
                if units[at] not in (None, first_unit) and cell_text(time)[-1:].isdigit():
                    time = f"{cell_text(time)} {units[at]}"
                rows.append(make_row(row.number, [*map(row.cell, own), machine, time]))
                origins[id(rows[-1])] = (*own, at if machine_at is None else machine_at, at)
                if not budget.count_row(len(own) + 2):
                    raise budget.overdrawn(table.place(row))
        notices += left_out(table, remarks)
        if self.visits[0][0] is None:
            names = listed([quoted(titles[at]) for _, at in self.visits])
            notices.append(
                f"The columns {names} were read as machines, which each job visits from left to "
                "right. An empty cell is no visit."
            )
        return Unfolded(rows, table.sheet, table.delimiter, origins)

    def _refuse_sequences(self, table: Table, body: list[TableRow]) -> None:
        count = len(self.visits)
        orders = [{*map(str, range(first, first + count))} for first in (0, 1)]
        if (
            count > 2
            and len(body) > 1
            and all({cell_text(row.cell(at)) for _, at in self.visits} in orders for row in body)
        ):
            raise FormatError(
                f"{table.place(body[0])}: each row holds an order of visits, and no times. Give "
                "each operation a row, with its job, machine and duration."
            )


def _role(title: str) -> str | None:
    sense = meaning(title)
    return sense[0] if sense else None


def _pairs(titles: list[str]) -> list[tuple[int | None, int]]:
    """Machine 1, Time 1, Machine 2, Time 2, …"""
    keys = [re.sub(r"(?:op|step)?\d+", "", key_of(title)) for title in titles]
    return [
        (at, at + 1)
        for at in range(len(keys) - 1)
        if (keys[at] == "m" or _role(keys[at]) == "machine")
        and (keys[at + 1] in ("t", "d", "p") or _role(keys[at + 1] or titles[at + 1]) == "duration")
    ]


def _machines(titles: list[str]) -> list[tuple[int | None, int]]:
    """M1, M2, …; or Saw, Drill, …, among which the names that we don't know are machines too."""
    if {"machine", "duration"} & {*map(_role, titles)}:
        return []
    free = [at for at, title in enumerate(titles) if title and not _role(title)]
    free = [at for at in free if not is_total(TableRow(0, [titles[at]]), ())]
    columns = [at for at in free if _NUMBERED_MACHINE.fullmatch(key_of(titles[at]))]
    known = [at for at in free if at in columns or _KIND_OF_MACHINE.match(key_of(titles[at]))]
    if len(known) > len(columns) and 2 * len(known) > len(free):
        columns = [at for at in free if at >= known[0]]
    return [(None, at) for at in columns]
