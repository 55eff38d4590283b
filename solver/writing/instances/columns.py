"""The cells of orders and routings, for a workbook's sheets and for one flat table alike."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, TypeGuard

from solver.ledger.steps import label_number
from solver.model.features import Feature
from solver.model.fields import LENGTHS, MOMENTS, Field, Kind, fields_of
from solver.model.instance import Instance
from solver.model.shop.jobs import Component, Job, Need, Part
from solver.model.shop.kinds import ShopKind
from solver.model.shop.loads import WHOLE_LOT
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.people import Person, Tool
from solver.model.shop.pins import Pin
from solver.model.shop.progress import StepProgress
from solver.model.shop.stock import Stock
from solver.model.times import SECONDS_IN, Time
from solver.reading.guess.headers import CREW, order_sense
from solver.reading.values.machine_lists import joined_names
from solver.reading.words import INFO

# By header. That of one of the planner's own columns is in a tuple, so that it can be any word.
Key = str | tuple[str]
Cells = dict[Key, object]

_SHORT_UNITS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "days"}
BATCH, PER_LOAD, SCRAP = "Pieces per batch", "Per load", "Scrap quantity"


@cache
def columns_of(owner: type) -> dict[str, Field]:
    """Return the fields of a class that have a column, by title."""
    return {each.title: each for each in fields_of(owner) if each.role}


PROGRESS = tuple(t for t, each in columns_of(Job).items() if each.feature == Feature.PROGRESS)
OF_AN_ORDER = tuple(title for title in columns_of(Job) if title not in PROGRESS)
NEEDS = tuple(columns_of(Need))
KIND = "Kind of shop"
LABEL = "Step label"  # it has a column only if the labels can't stand under Step
OF_A_STEP = tuple(t for t in (*columns_of(Alternative), *columns_of(Operation)) if t != LABEL)
# Only a shop with people or tools shows these while they are empty.
OF_A_CREW = ("Person", "Tool", "Attention (%)", "Person at work", "Setup left")
# Likewise for a shop with lots, loads or stock.
OF_LOTS = ("Lots", "On hold", PER_LOAD, "Transfer quantity", "Unbroken", "Holds")
_KINDS = {
    title: each.kind
    for owner in (Job, Need, Operation, Alternative, Component, Machine, Pin, Person, Tool, Stock)
    for title, each in columns_of(owner).items()
} | {"Changeover": Kind.LENGTH, PER_LOAD: Kind.LENGTH}
_FROM_AND_TO = dict.fromkeys(("Closed", "Absences", "Overtime"), Kind.MOMENT)
_FROM_AND_TO["Changeovers"] = Kind.FAMILY


def bare_title(header: str) -> str:
    """Return the title in a written header, without what `ShopColumns.timed` adds to it."""
    return re.sub(rf"( per lot)?( \(({'|'.join(_SHORT_UNITS.values())})\))?$", "", header)


def kind_of_column(sheet: str, title: str) -> Kind | type | None:
    """Tell what a column of a written sheet holds, given its bare title."""
    return _FROM_AND_TO.get(sheet) if title in ("From", "To") else _KINDS.get(title)


def kind_cell(shop: Instance) -> str | None:
    """Name the kind of a shop, unless it is a job shop."""
    return None if shop.kind is ShopKind.JOB else shop.kind.value


class ShopColumns:
    def __init__(
        self,
        shop: Instance,
        parts: Sequence[Part],
        groups: Mapping[tuple[str, ...], str],
        ovens: Container[str] = (),
    ) -> None:
        """`groups` are those that a routing may name, by their machines.

        The times on the `ovens` are written as those of a load.
        """
        self._shop, self._groups, self._ovens = shop, groups, ovens
        routings: list[Job | Part] = [*shop.jobs, *parts]
        operations = (op for each in routings for op in each.operations)
        self.has_quantities = any(job.quantity != 1 for job in shop.jobs) or any(
            each.setup or each.per_piece for op in operations for each in op.options
        )
        self.has_quantities |= any(each.quantity != 1 for each in shop.components)
        self._weighs = any(job.weight != 1 for job in shop.jobs)
        # Two names with a comma between them could read as a third.
        self._between = " | " if any("," in job.name for job in shop.jobs) else ", "
        self._is_per_lot = self.has_quantities or bool(parts)
        self._has_numbers = self.has_label_column = False

    def number_steps(self, routings: Sequence[Job | Part], has_tails: bool = False) -> None:
        """The planner's labels stand under Step if they would be read back as they are."""
        if not any(op.step for each in routings for op in each.operations):
            return
        numbers = [[label_number(op.step) for op in each.operations] for each in routings]
        rise = all(
            None not in each and all(a < b for a, b in pairwise(filter(_is_number, each)))
            for each in numbers
        )
        count = all(each in ([*range(len(each))], [*range(1, len(each) + 1)]) for each in numbers)
        self._has_numbers = rise and (has_tails or not count)
        self.has_label_column = not self._has_numbers

    def step(self, operation: Operation, place: int) -> object:
        if not self._has_numbers:
            return place
        return step_cell(operation.step)

    def timed(self, sheet: str, key: str, rows: Sequence[Cells]) -> str:
        """Return a column's header, which has the unit if its cells are times as numbers."""
        title = "Duration per lot" if key == "Duration" and self._is_per_lot else key
        kind = kind_of_column(sheet, key)
        has_numbers = kind in LENGTHS or (
            kind in MOMENTS
            and (not self._shop.start or any(isinstance(r.get(key), int | float) for r in rows))
        )
        unit = self._shop.unit
        return f"{title} ({_SHORT_UNITS[unit]})" if unit and has_numbers else title

    def moment(
        self, value: Time | None, day_end: bool = False, loose: bool = False
    ) -> date | Time | None:
        """A date if that holds it exactly. With `day_end`, midnight is the day that it ends.

        A `loose` moment need only read back the same, since it never changes a shop's unit.
        """
        shop = self._shop
        if value is None or not (shop.start and shop.unit):
            return value
        at = shop.moment(value)
        error = (at - shop.start).total_seconds() - value * SECONDS_IN[shop.unit]
        if loose and shop.unit == "hours":
            at, error = shop.exact_moment(value), 0
        if abs(error) > 1e-6 or not 1951 < at.year < 8999:
            return value
        return (at - timedelta(day_end)).date() if at.time() == time() else at

    def cells(self, value: Any) -> Cells:
        """Return a cell for each column of a value. One that is at its default stays empty."""
        return {
            title: None if (own := getattr(value, f.name)) == f.default else self._cell(f, own)
            for title, f in columns_of(value.__class__).items()
        }

    def _cell(self, field: Field, value: Any) -> object:
        if isinstance(value, tuple):
            return joined_names(value) or "none"
        if field.role == "attention" and value == 1:
            return "1 %"  # a bare 1 is what a cell that shows 100 % holds
        if (kind := field.kind) in MOMENTS:
            return self.moment(
                value, day_end=kind is Kind.DEADLINE, loose=kind is not Kind.EARLIEST
            )
        if kind is Kind.STEP:
            return step_cell(value)
        if kind is Kind.FLAG:
            return "yes" if value else "no"
        return exact(value) if isinstance(value, int | float) else value or None

    def of_job(self, job: Job) -> Cells:
        """Return an order's cells, without its progress."""
        row = self.cells(job) | dict.fromkeys(PROGRESS) | self.needs(job)
        # Where these matter, an empty cell would look like an oversight.
        row["Quantity"] = exact(job.quantity) if self.has_quantities else None
        return row | {"Weight": job.weight if self._weighs else None}

    def needs(self, job: Job) -> Cells:
        if not job.needs:
            return {}
        steps = [str(need.at) for need in job.needs]
        at = steps[0] if len({*steps}) == 1 else " | ".join(each or "-" for each in steps)
        names = self._between.join(need.job for need in job.needs)
        return dict(zip(NEEDS, (names, step_cell(at) if at else None), strict=True))

    def progress(self, job: Job, place: int = 0) -> Cells:
        """Return the cells of a step's progress. A job that holds its own past has none."""
        if job.started or not job.has_progress or place > len(job.overlapping):
            return {}
        if place:
            own = job.overlapping[place - 1]
            values = ((each, getattr(own, each.name)) for each in fields_of(StepProgress))
            return {f.title: self._cell(f, value) for f, value in values if value != f.default}
        return {title: cell for title, cell in self.cells(job).items() if title in PROGRESS}

    def details(self, owner: Job | Operation) -> Cells:
        return {(title,): text for title, text in dict(owner.details).items()}

    def of_operations(self, operations: Sequence[Operation]) -> Iterator[Cells]:
        """Yield a row for each machine of each step, or one for a group that is alike at it."""
        for place, operation in enumerate(operations, 1):
            shared: Cells = {"Step": self.step(operation, place), **self.cells(operation)}
            shared |= self.details(operation)
            if operation.is_outside and operation.has_wait:
                yield shared
                continue
            works = {each.machine: self._work(each) for each in operation.options}
            first = works[operation.machine]
            if (group := self._groups.get(tuple(works))) and all(
                w == first for w in works.values()
            ):
                works = {group: first}
            yield from ({**work, "Machine": name or None, **shared} for name, work in works.items())

    def _work(self, option: Alternative) -> Cells:
        """Return the cells of an option's times. In a table, a duration is without the setup."""
        row = self.cells(option) | {"Machine": None}
        if option.per_piece and (option.machine in self._ovens or option.batch_size == WHOLE_LOT):
            return (
                row | dict.fromkeys(("Duration", "Per piece", BATCH)) | {PER_LOAD: row["Per piece"]}
            )
        if option.setup or option.per_piece:
            return row | {"Duration": None, "Per piece": exact(option.per_piece)}
        run = round(option.running_time, 9) if option.lot_setup else option.duration
        return row | {"Setup": exact(option.lot_setup) or None, "Duration": run, BATCH: None}


def step_cell(label: str) -> int | str:
    return int(label) if label.isdecimal() and str(int(label)) == label else label


def detail_titles(owners: Iterable[Job | Operation]) -> list[str]:
    """In an order that keeps each one's own, if there is such."""
    orders = dict.fromkeys(tuple(dict(each.details)) for each in owners if each.details)
    titles = [*dict.fromkeys(title for each in orders for title in each)]
    sorter = TopologicalSorter[str]({title: [] for title in titles})
    for before, after in (pair for each in orders for pair in pairwise(each)):
        sorter.add(after, before)
    try:
        return [*sorter.static_order()]
    except CycleError:
        return titles


def detail_header(title: str) -> str:
    """Mark a header that would be given a role, so that its column is a detail when read back."""
    role, doubt = order_sense(title) or CREW.sense(title) or ("", 0)
    is_harmless = role in ("", "operation") or (role == "step" and doubt > 0)
    return title if is_harmless and not title.endswith(INFO) else title + INFO


def exact(number: float) -> float | str:
    """A spreadsheet's numbers have fewer digits than a float, but its texts have all."""
    return number if float(f"{number:.15g}") == number else repr(number)


def _is_number(value: float | None) -> TypeGuard[float]:
    return value is not None
