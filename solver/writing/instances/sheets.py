"""A shop as the sheets of a planner's workbook.

A component has a row of Orders only if it differs from the bill, or is finished. A breakdown
becomes an available-from time. A detail whose header would be given a role gets " (info)" after it.
A plain shop without a unit is one sheet, with the columns of CSV.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time
from typing import NamedTuple

from solver.ledger.instances import steps_lacking
from solver.ledger.lots import equal_lots
from solver.model.components import Bill, pieces_for
from solver.model.instance import Instance
from solver.model.shop.jobs import Component, Job, Need, Part, pin_steps, step_names
from solver.model.shop.machines import Machine
from solver.model.shop.needs import lots_by_name, parents_of
from solver.model.shop.people import Person, Tool
from solver.model.shop.pins import Pin
from solver.model.shop.resources import Resource
from solver.model.shop.stock import Stock
from solver.reading.building.machines.changeovers import NO_FAMILY
from solver.reading.values.order_lists import is_piece_of
from solver.writing.instances.columns import (
    BATCH,
    KIND,
    LABEL,
    NEEDS,
    OF_A_CREW,
    OF_A_STEP,
    OF_AN_ORDER,
    OF_LOTS,
    PER_LOAD,
    PROGRESS,
    Cells,
    Key,
    ShopColumns,
    columns_of,
    detail_header,
    detail_titles,
    exact,
    kind_cell,
    step_cell,
)
from solver.writing.instances.hours import HourRows
from solver.writing.instances.work_left import with_lots_joined

_OF_PROGRESS = ("Done", "Next step", *PROGRESS)  # the editor has a page of its own for these
_PERIOD = ("Machine", "From", "To")
_WORK = OF_A_STEP.index("Per piece") + 1
_COLUMNS = {
    "Orders": (*OF_AN_ORDER, *NEEDS, *_OF_PROGRESS),
    "Progress": ("Order", "Step", *PROGRESS),
    "Routings": ("Part", "Order", "Step", *OF_A_STEP[:_WORK], PER_LOAD, *OF_A_STEP[_WORK:]),
    "Components": (*columns_of(Component),),
    "Stock": (*columns_of(Stock),),
    "Machines": ("Machine", "Group", "Count", *columns_of(Machine)),
    "People": ("Person", "Count", *columns_of(Person)),
    "Tools": (*columns_of(Tool),),
    "Shifts": ("Calendar", "Machine", "Person", "Days", "From", "To"),
    "Closed": _PERIOD,
    "Absences": ("Person", "From", "To"),
    "Overtime": ("Machine", "Person", "From", "To"),
    "Changeovers": (*_PERIOD, "Changeover"),
    "Pins": ("Machine", *columns_of(Pin)),
    "Plan": ("Start", "Unit", KIND),
}
CREW_SHEETS = ("People", "Absences", "Tools")


class ShopSheet(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]


def shop_sheets(
    shop: Instance, *, complete: bool = False, crew: bool = False, lots: bool = False
) -> list[ShopSheet]:
    """Write a shop as text that `load_sheets` reads. `complete` adds empty sheets and columns.

    Those of people and tools are among them only if the shop has any, or with `crew`. So it is
    with those of `lots`, loads and stock.
    """
    return [
        ShopSheet(title, [*map(str, header)], [[*map(as_text, row)] for row in rows])
        for title, (header, *rows) in _Sheets(shop, complete, crew, lots).all()
    ]


def as_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    if isinstance(cell, time):
        return cell.isoformat("seconds" if cell.second else "minutes")
    return "" if cell is None else str(cell)


def sheet_cells(shop: Instance) -> list[tuple[str, list[list[object]]]]:
    """Return each sheet's title, and its rows under their header."""
    return [*_Sheets(shop, is_saved=True).all()]


class _Sheets:
    def __init__(
        self,
        shop: Instance,
        complete: bool = False,
        crew: bool = False,
        lots: bool = False,
        is_saved: bool = False,
    ) -> None:
        """In a shop that `is_saved`, lots are joined and components not netted, where they can."""
        self._shop, self._complete, self._is_saved = shop, complete, is_saved
        self._has_lots = lots or shop.moves_lots
        self._has_crew = bool(crew or shop.people or shop.tools or shop.arrays.crew)
        members = defaultdict(list)
        for machine in shop.machines:
            members[machine.group].append(machine.name)
        names = {"", *(machine.name for machine in shop.machines)}
        self._groups = {tuple(each): group for group, each in members.items() if group not in names}
        self._parts = {part.name: part for part in shop.parts}
        ovens = {machine.name for machine in shop.machines if machine.holds}
        self._columns = ShopColumns(shop, shop.parts, self._groups, ovens)
        self._hours = HourRows(shop, self._columns, self._groups)
        self._bill = Bill(shop.components, shop.parts)
        jobs = [replace(job, shares=()) if job.shares else job for job in shop.jobs]
        self._netted = {row.part for row in shop.stock if is_saved}
        jobs = with_lots_joined(jobs) if is_saved and shop.has_lots else jobs
        self._jobs = self._bill.folded([*map(self._with_steps_named, jobs)], self._netted)
        self._done = [self._steps_done(job) for job in self._jobs]
        self._own = [job for job, done in zip(self._jobs, self._done, strict=True) if done is None]
        self._routed: list[Job | Part] = [*shop.parts, *self._own]
        self._columns.number_steps(self._routed, has_tails=any(self._done))

    def all(self) -> Iterator[tuple[str, list[list[object]]]]:
        shop, timed = self._shop, self._columns.timed
        of_jobs = detail_titles(shop.jobs)
        of_steps = detail_titles(op for each in self._routed for op in each.operations)
        has_changeovers = any(machine.changeovers for machine in shop.machines)
        plan: Cells = {"Start": shop.start, KIND: kind_cell(shop)}
        sheets: dict[str, list[Cells]] = {
            "Orders": [*self._orders()],
            "Progress": [
                {"Order": job.name, "Step": step_cell(step), **self._columns.progress(job, at)}
                for job in shop.jobs
                if job.overlapping and not job.started
                for at, step in enumerate(step_names(job.operations)[: len(job.progress)])
                if at
            ],
            "Routings": [*self._routings()],
            "Components": [
                {**self._columns.cells(each), "Quantity per": exact(each.quantity)}
                for each in shop.components
            ],
            "Stock": [*map(self._columns.cells, shop.stock)],
            "Machines": [*map(self._resource, shop.machines)],
            "People": [*map(self._resource, shop.people)],
            "Tools": [{"Tool": each.name, "Count": each.count} for each in shop.tools],
            "Shifts": [*self._hours.shifts()],
            "Closed": [*self._hours.closed(shop.machines)],
            "Absences": [*self._hours.closed(shop.people)],
            "Overtime": [*self._hours.overtime()],
            "Changeovers": [*self._changeovers()],
            "Pins": [*self._pins()],
            "Plan": [plan] if any(plan.values()) or self._complete else [],
        }
        is_untimed = all(r.get("Per piece") is r.get(PER_LOAD) is None for r in sheets["Routings"])
        always = {
            "Routings": ["Machine", *["Duration"] * is_untimed, *["Family"] * has_changeovers],
            "Pins": ["Place"],
            "Components": [*columns_of(Component)] * (not shop.components),
        }
        only_if_filled = (
            *_OF_PROGRESS,
            "Lot of",
            "Short",
            BATCH,
            KIND,
            *["Unit"] * bool(shop.unit),
        )
        only_if_filled += OF_A_CREW * (not self._has_crew) + OF_LOTS * (not self._has_lots)
        # The window has a list of the pins.
        only_with_rows = ["Pins", "Progress", *CREW_SHEETS * (not self._has_crew)]
        only_with_rows += ["Stock"] * (not self._has_lots)
        for title, rows in sheets.items():
            keys = [
                key
                for key in dict.fromkeys(_COLUMNS[title])
                if (self._complete and key not in only_if_filled)
                or key in always.get(title, ())
                or any(row.get(key) is not None for row in rows)
            ]
            own = {"Orders": of_jobs, "Routings": of_steps}.get(title, [])
            keys += [LABEL] * (title == "Routings" and self._columns.has_label_column)
            is_needed = title == "Components" and shop.stock  # or else that would go unused
            if rows or is_needed or (self._complete and title not in only_with_rows):
                header: list[object] = [
                    *(timed(title, key, rows) for key in keys),
                    *map(detail_header, own),
                ]
                every: list[Key] = [*keys, *((each,) for each in own)]
                yield title, [header, *([row.get(key) for key in every] for row in rows)]

    def _steps_done(self, job: Job) -> int | None:
        """Count the steps of its part's routing that a job lacks; None if it has its own."""
        part = self._parts.get(job.part)
        return None if part is None else steps_lacking(job, part, exactly=True)

    def _looks_like_rework(self, job: Job) -> bool:
        """Tell whether reading would doubt an order's own steps, unless it names the next one."""
        part, steps = self._parts.get(job.part), job.operations
        return part is not None and (len(steps) == 1 or steps[0].step != part.operations[0].step)

    def _with_steps_named(self, job: Job) -> Job:
        """Name the step of each need of a job that lacks its part's first steps."""
        # Without a step, a need would be read back at the part's first, which is done.
        if not (job.needs and self._steps_done(job)):
            return job
        first = pin_steps(job.operations)[0]
        return replace(job, needs=[Need(each.job, each.at or first) for each in job.needs])

    def _pins(self) -> Iterator[Cells]:
        yield from map(self._columns.cells, self._shop.pins)
        pinned = {pin.job for pin in self._shop.pins}
        for job in (each for each in self._jobs if each.name in pinned and each.lots > 1):
            others = [lot.name_in(job.name) for lot in equal_lots(job)[1:]]
            if pinned.isdisjoint(others):  # or else the first lot's pins would be read as all lots'
                yield {"Order": others[0]}

    def _orders(self) -> Iterator[Cells]:
        columns, shop = self._columns, self._shop
        released = {job.name for job in shop.jobs if job.release} if shop.components else ()
        for job, done in zip(self._jobs, self._done, strict=True):
            row = columns.of_job(job) | columns.details(job) | columns.progress(job)
            if done or (done is None and self._is_saved and self._looks_like_rework(job)):
                row["Next step"] = columns.step(job.operations[0], (done or 0) + 1)
            if not job.release and is_piece_of(job.name, released):
                row["Release"] = columns.moment(0)  # an empty cell would be its parent's release
            yield row
        if shop.components:
            yield from self._finished_components()

    def _finished_components(self) -> Iterator[Cells]:
        """Yield a row for each component that the bill would make again, unless stock covers it."""
        left, again = {job.name: job for job in self._shop.jobs}, self._bill.exploded(self._jobs)
        made, numbers = {job.name: job for job in again}, lots_by_name(self._shop.jobs)
        for name, parent in parents_of(again).items():
            if name in left or parent not in left:
                continue
            part, count = made[name].part, made[parent].lots
            lots = [self._shop.jobs[at] for at in numbers[parent][:count]]
            firm = [
                s for lot in lots for s in lot.shares if s.part == part and s.state != "planned"
            ]
            if firm or part not in self._netted:
                kept = sum(each.quantity for each in firm)
                kept += sum(self._shop.jobs[at].quantity for at in numbers.get(name, ()) if kept)
                whole = made[name].quantity * (
                    1 + made[parent].short / (made[parent].quantity or 1)
                )
                pieces = exact(max(pieces_for(whole - kept, 1), 0)) if kept else None
                yield {"Order": name, "Quantity": pieces, "Done": "x"}

    def _routings(self) -> Iterator[Cells]:
        for key, routings in (("Part", self._shop.parts), ("Order", self._own)):
            for routing in routings:
                for row in self._columns.of_operations(routing.operations):
                    yield {key: routing.name, **row}

    def _resource(self, resource: Resource) -> Cells:
        return {**self._columns.cells(resource), "Calendar": self._hours.calendar(resource)}

    def _changeovers(self) -> Iterator[Cells]:
        sharing = defaultdict(list)
        for machine in self._shop.machines:
            sharing[machine.changeovers].append(machine.name)
        for table, names in sharing.items():
            for whose in self._hours.scopes(names):
                for pair, span in table.items():
                    before, after = (family or NO_FAMILY for family in pair)
                    yield {"Machine": whose, "From": before, "To": after, "Changeover": span}
