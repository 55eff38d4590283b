"""From a step's rows to its operation. What is equal is made once, or large shops would be slow."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any, TypeVar

from solver.model.errors import DoubtKind, Notices, quoted
from solver.model.shop.loads import WHOLE_LOT
from solver.model.shop.operations import Alternative, Operation
from solver.model.times import Time, loses_digits, rounded
from solver.reading.building.clock import Clock
from solver.reading.building.jobs.crew import StepColumns
from solver.reading.building.jobs.routings import Routings
from solver.reading.building.jobs.steps import StepReader
from solver.reading.building.jobs.work import Pace, Work
from solver.reading.building.machines.machines import OUTSIDE
from solver.reading.mapping.sheet import InputColumn, shown
from solver.reading.tables.cells import TableRow

T = TypeVar("T")


@dataclass
class OperationMaker:
    routings: Routings
    reader: StepReader
    clock: Clock
    notices: Notices
    multiplies: bool  # whether a time per piece stays one
    label: InputColumn | None
    family: InputColumn | None
    families: Mapping[object, str]  # by cell
    details: Mapping[str, InputColumn]
    paces: Mapping[str, Pace]  # by machine
    fields: StepColumns
    _operations: dict[object, Operation] = field(default_factory=dict)
    _doubted: set[str] = field(default_factory=set)  # machines
    _times: dict[object, dict[str, Any]] = field(default_factory=dict)
    _options: dict[object, Alternative] = field(default_factory=dict)

    def __post_init__(self) -> None:
        routings, work = self.routings, self.routings.work
        columns = [routings.machine, *routings.alternatives, *work.columns, *self.details.values()]
        columns += [column for column, _ in self.fields.values()]
        self._cells_of = _getter([*columns, *filter(None, [self.label, self.family])])
        self._work_cells_of = _getter(work.columns)
        self._is_simple = not (
            work.waits or work.working_waits or self.family or routings.alternatives or self.fields
        )

    def operations(self, steps: Sequence[list[TableRow]]) -> list[Operation]:
        """For one piece."""
        made, cells_of = self._operations, self._cells_of
        operations = []
        for rows in steps:
            key = cells_of(rows[0]) if len(rows) == 1 else id(rows)
            operations.append(made.get(key) or made.setdefault(key, self._operation(rows)))
        return operations

    def for_quantity(self, operation: Operation, row: TableRow, quantity: float) -> Operation:
        return operation.with_options(self._option(o, row, quantity) for o in operation.options)

    def _option(self, option: Alternative, row: TableRow, quantity: float) -> Alternative:
        if (key := (option, quantity)) not in self._options:
            exact = option.work_for(quantity)
            work = self._checked(exact, row, f"work for {quantity:,} pieces")
            self._options[key] = replace(option, duration=work)
        return self._options[key]

    def _operation(self, rows: list[TableRow]) -> Operation:
        first = rows[0]
        label = self.label.text(first) if self.label else ""
        details = self._details_in(rows) if self.details else ()
        if self._is_simple and len(rows) == 1 and len(scope := self.reader.machines_in(first)) == 1:
            return Operation(
                scope[0], **self._times_in(first, scope[0]), step=label, details=details
            )
        (machine, row), *others = self.reader.choices(rows).items()
        work, family = self.routings.work, self.family
        families = [self.families.get(family.cell(each), "") for each in rows] if family else []
        wait = self._first_of([work.wait(each) for each in rows], first, "wait") or 0
        if supplier := "" if machine else self.routings.machine.text(first).removeprefix(OUTSIDE):
            details = {**dict(details), "Supplier": supplier}
        return Operation(
            machine,
            **self._times_in(row, machine),
            alternatives=[Alternative(name, **self._times_in(each, name)) for name, each in others],
            wait=wait and self.clock.time(wait, work.waits[0].place(first), "wait"),
            working_days=self._first_of([*map(work.working_days, rows)], first, "wait") or 0,
            family=self._first_of(families, first, "family") or "",
            step=label,
            details=details,
            **self._fields_in(rows),
        )

    def _fields_in(self, rows: list[TableRow]) -> dict[str, Any]:
        """Return what a step's rows give for each of the `fields`, such as its people."""
        found = {}
        for name, (column, values) in self.fields.items():
            # Each value is wrapped, since an attention of 0 is given too.
            given = [(v,) for row in rows if (v := values.get(column.cell(row))) not in (None, ())]
            if first := self._first_of(given, rows[0], name):
                found[name] = first[0]
        return found

    def _details_in(self, rows: list[TableRow]) -> dict[str, str]:
        return {
            title: shown(cell)
            for title, column in self.details.items()
            for row in reversed(rows)
            if (cell := row.cell(column.at)) is not None
        }

    def _first_of(self, values: Sequence[T], row: TableRow, what: str) -> T | None:
        given = [*dict.fromkeys(filter(None, values))]
        if len(given) > 1:
            text = f": the alternatives of a step differ in their {what}. The first holds for all."
            self.notices.doubt(DoubtKind.UNPLANNABLE, what, self.routings.table.place(row), text)
        return given[0] if given else None

    def _times_in(self, row: TableRow, machine: str) -> dict[str, Any]:
        key = self._work_cells_of(row), (pace := self.paces.get(machine))
        if key not in self._times:
            work = self.routings.work.of(row)
            self._check_load(work, pace.holds if pace else 0, row, machine)
            work = work.at(pace) if pace else work
            if work.per_piece is not None and self.multiplies:
                times = {"setup": work.setup + work.lot, "per_piece": work.per_piece}
                times |= {"batch_size": work.batch_size, "duration": rounded(work.of(1))}
            else:
                times = {
                    "duration": self._checked(work.of(1), row, "duration"),
                    "lot_setup": work.setup,
                }
            self._times[key] = times
        return self._times[key]

    def _check_load(self, work: Work, holds: float, row: TableRow, machine: str) -> None:
        """Say so where a time per piece is on a machine that holds, or one per load on another."""
        if work.batch_size == WHOLE_LOT and not holds:
            name = quoted(machine) if machine else "Work by hand"
            self.notices.add(f"{name} has no Holds, so one load there takes the whole lot.")
        elif holds and work.per_piece and not work.is_load and machine not in self._doubted:
            self._doubted.add(machine)
            text = (
                f": {quoted(machine)} works in loads, so this time per piece was taken as that of "
                "a whole load. If it is, put it under “Per load”."
            )
            place = self.routings.table.place(row)
            self.notices.doubt(DoubtKind.GUESSED, f"loads of {machine}", place, text)

    def _checked(self, work: float, row: TableRow, what: str) -> Time:
        if work < 1000 and not loses_digits(work):
            return rounded(work)
        times = self.routings.work.times
        place = next((each for each in times if each.cell(row) is not None), times[0]).place(row)
        self.clock.refuse_past_the_years(work, place, f"the {what}")
        return self.clock.time(work, place, what)


def for_the_lot(operation: Operation) -> Operation:
    """Return an operation that keeps its work, whatever the job's quantity."""
    return operation.with_options(
        each.for_the_lot(each.duration, each.setup_time) for each in operation.options
    )


def _getter(columns: Sequence[InputColumn]) -> Callable[[TableRow], object]:
    get, width = itemgetter(*(each.at for each in columns)), max(each.at for each in columns) + 1
    return lambda row: get(row.cells if len(row.cells) >= width else row.cells + [None] * width)
