"""From a routing's rows to its steps, and each step's machines."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from math import gcd

from solver.ledger.steps import label_number
from solver.model.errors import DoubtKind, FormatError, Place, quoted
from solver.model.instance import natural_key
from solver.model.shop.operations import MAX_ALTERNATIVES
from solver.reading.building.jobs.routings import Routings
from solver.reading.building.machines.machines import Machines
from solver.reading.building.machines.resources import Scope
from solver.reading.errors import too_many_alternatives
from solver.reading.mapping.sheet import InputColumn
from solver.reading.request import Request
from solver.reading.tables.cells import TableRow, cell_text, with_cell

Steps = dict[float, list[TableRow]]  # in order; the rows of one step are alternatives


class StepReader:
    def __init__(self, routings: Routings, machines: Machines, request: Request) -> None:
        self._routings, self._machines = routings, machines
        self._sheet, self._request = routings.sheet, request
        self._step = self._sheet.columns.get("step")
        self._numbers = self._step.read(_number, "step") if self._step else {}
        self.names = self._sheet.first("operation")

    def steps(self, name: str, rows: list[TableRow]) -> Steps:
        if self._sheet.listing.layout == "choices":
            return {1: rows}
        if self._step is None:
            return self._unnumbered(rows)
        at, numbers, steps = self._step.at, self._numbers, Steps()
        for row in rows:
            number = numbers.get(row.cells[at]) if at < len(row.cells) else None
            if number is None:
                raise _no_step(self._step.place(row), "is missing")
            steps.setdefault(number, []).append(row)
        if len(steps) < len(rows):
            steps = {n: own for each in steps.items() for n, own in self._parted(name, *each)}
        # As in 10, 20, 20, 40: each row would have a number of its own, if none were skipped.
        if len(steps) < len(rows) and len(rows) * gcd(*map(int, steps)) == max(steps):
            place = self._step.place(max(steps.values(), key=len)[1])
            text = ": this step stands twice and another is missing. It was read as a choice."
            self._request.notices.doubt(DoubtKind.ALTERNATIVES, name, place, text)
        order = sorted(steps)
        return steps if order == list(steps) else {number: steps[number] for number in order}

    def _parted(
        self, job: str, number: float, rows: list[TableRow]
    ) -> Iterator[tuple[float, list[TableRow]]]:
        """Yield the steps that share a number. The later ones are numbered 10.1, 10.2 and so on."""
        step, *ties = self._sheet.each("step")
        groups, names = [rows], self.names
        if ties:
            groups = [[row] for row in sorted(rows, key=lambda r: natural_key(ties[0].text(r)))]
        elif names and len({*map(names.text, rows)} - {""}) > 1 and self._are_steps(step, rows):
            groups = [[*own] for _, own in groupby(rows, names.text)]
        for at, own in enumerate(groups):
            self._check_alternatives(job, number, own)
            later = round(number + at / 10 ** len(str(len(groups) - 1)), 6)
            if at and later in self._numbers.values():
                raise _no_step(step.place(own[0]), f"{number:g} stands for several operations")
            yield later, [with_cell(row, step.at, later) for row in own] if at else own

    def _are_steps(self, step: InputColumn, rows: list[TableRow]) -> bool:
        """Tell whether rows with one number and different names are work that must all be done."""
        if self._has_helper(rows):
            return False
        if len({*map(self._routings.machine.text, rows)}) < len(rows):
            return True  # one machine is no choice
        return self._request.ask("same_step", step.place(rows[1]), "alternatives") == "steps"

    def _unnumbered(self, rows: list[TableRow]) -> Steps:
        groups = [[row] for row in rows]
        if names := self.names:
            groups, machine = groups[:1], self._routings.machine
            for above, row in pairwise(rows):
                is_twin = names.cell(row) is not None and names.cell(row) == names.cell(above)
                is_twin &= all(machine.cell(row) != machine.cell(each) for each in groups[-1])
                has_helper = is_twin and self._has_helper([*groups[-1], row])
                if has_helper or (is_twin and self._are_alternatives(names, row)):
                    groups[-1].append(row)
                else:
                    groups.append([row])
        return dict(enumerate(groups, 1))

    def _are_alternatives(self, names: InputColumn, row: TableRow) -> bool:
        default, name = self._sheet.listing.assumed.get("same_name", "steps"), names.cell(row)
        answer = self._request.ask("same_name", names.place(row), default, name=quoted(name))
        return answer != "steps"

    def _check_alternatives(self, job: str, number: float, rows: list[TableRow]) -> None:
        machine, seen = self._routings.machine, dict[object, TableRow]()
        if len(rows) > MAX_ALTERNATIVES:
            raise too_many_alternatives(machine.place(rows[MAX_ALTERNATIVES]), len(rows))
        for row in rows:
            if (other := seen.setdefault(machine.cell(row), row)) is not row:
                place = self._sheet.columns["step"].place(row)
                remedy = (
                    "Give each operation its own step, or filter out the other versions of its "
                    "routing."
                )
                if len({self._sheet.text(each, "due") for each in (row, other)} - {""}) > 1:
                    remedy = (
                        "For deliveries with their own due dates, give the routing once, and each "
                        "delivery a row on a sheet “Orders”."
                    )
                raise place.error(
                    f"job {quoted(job)} already has step {number:g}, in ",
                    self._sheet.table.other_row(other),
                    f". {remedy}",
                )

    def _has_helper(self, rows: list[TableRow]) -> bool:
        """Whether the rows name both a machine and a person or a tool."""
        helpers = self._machines.helpers
        return bool(helpers) and len({helpers.issuperset(self.machines_in(r)) for r in rows}) > 1

    def _are_together(self, found: dict[str, TableRow]) -> bool:
        machine, *_, helper = sorted(found, key=self._machines.helpers.__contains__)
        place = self._routings.machine.place(found[helper])
        names = {"machine": quoted(machine), "helper": quoted(helper)}
        return self._request.ask("resources", place, "together", **names) == "together"

    def machines_in(self, row: TableRow) -> Scope:
        return self._machines.choices[self._routings.machine.text(row)]

    def choices(self, rows: list[TableRow]) -> dict[str, TableRow]:
        """Return a step's machines, each with its row. A machine's own row beats its group's."""
        found: dict[str, TableRow] = {}
        columns = [self._routings.machine, *self._routings.alternatives]
        for row in rows:
            for text in filter(None, (column.text(row) for column in columns)):
                scope = self._machines.choices[text]
                found |= {name: row for name in scope if name not in found or len(scope) == 1}
        helpers = self._machines.helpers
        if helpers and 0 < len(helpers & found.keys()) < len(found) and self._are_together(found):
            found = {name: row for name, row in found.items() if name not in helpers}
        if "" in found and (len(found) > 1 or len(rows) > 1):
            place = columns[0].place(rows[-1])
            raise place.error(
                f"{'work by hand' if self._sheet.text(found[''], 'person') else 'outside work'} "
                "can't be one of a step's alternatives. Keep one of the rows."
            )
        if len(found) > MAX_ALTERNATIVES:
            raise too_many_alternatives(columns[0].place(rows[-1]), len(found))
        return found


def merely_counts(steps: Steps) -> bool:
    first = next(iter(steps))
    return first in (0, 1) and list(steps) == list(range(int(first), int(first) + len(steps)))


def _number(cell: object, place: Place) -> float:
    if (number := label_number(cell_text(cell))) is None:
        raise _no_step(place, f"{quoted(cell)} is not a number")
    return number


def _no_step(place: Place, cause: str) -> FormatError:
    return place.error(f"the step {cause}. Number each job's operations.")
