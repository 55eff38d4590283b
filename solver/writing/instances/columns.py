"""The cells of orders and routings, for a workbook's sheets and for one flat table alike."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import TypeGuard

from solver.model.instance import Instance
from solver.model.jobs import Alternative, Job, Operation, Part
from solver.model.times import SECONDS_IN, Time
from solver.reading.guess.headers import order_sense
from solver.reading.values.steps import step_number
from solver.reading.words import INFO

# By header. That of one of the planner's own columns is in a tuple, so that it can be any word.
Key = str | tuple[str]
Row = dict[Key, object]

_SHORT_UNITS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "days"}
_SPANS = ("Duration", "Setup", "Per piece", "Wait", "Changeover", "Time left")
_MOMENTS = ("Release", "Due", "Available from", "Back on", "Not before")
WORKING_WAIT = "Wait (working days)"
BATCH = "Pieces per batch"
COMPONENTS = ("Part", "Component", "Quantity per", "Needed at")
NEEDS = ("Needs", "Needed at")
PROGRESS = ("Done quantity", "On machine", "Time left", "Back on")


class ShopColumns:
    def __init__(
        self, shop: Instance, parts: Sequence[Part], groups: Mapping[tuple[str, ...], str]
    ) -> None:
        """`groups` are those that a routing may name, by their machines."""
        self._shop, self._groups = shop, groups
        routings: list[Job | Part] = [*shop.jobs, *parts]
        operations = (op for each in routings for op in each.operations)
        self.has_quantities = any(job.quantity != 1 for job in shop.jobs) or any(
            each.setup or each.per_piece for op in operations for each in op.options
        )
        self.has_quantities |= any(each.quantity != 1 for each in shop.components)
        # Two names with a comma between them could read as a third.
        self._between = " | " if any("," in job.name for job in shop.jobs) else ", "
        self._is_per_lot = self.has_quantities or bool(parts)
        self._has_numbers = self.has_label_column = False

    def number_steps(self, routings: Sequence[Job | Part], has_tails: bool = False) -> None:
        """The planner's labels stand under Step if they would be read back as they are."""
        if not any(op.step for each in routings for op in each.operations):
            return
        numbers = [[step_number(op.step) for op in each.operations] for each in routings]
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

    def timed(self, sheet: str, key: str, rows: Sequence[Row]) -> str:
        """A header, with the unit if its cells are numbers."""
        title = "Duration per lot" if key == "Duration" and self._is_per_lot else key
        is_moment = key in _MOMENTS or (sheet in ("Closed", "Overtime") and key != "Machine")
        has_numbers = key in _SPANS or (
            is_moment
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

    def of_job(self, job: Job) -> Row:
        return {
            "Part": job.part or None,
            "Quantity": exact(job.quantity) if self.has_quantities else None,
            "Release": self.moment(job.release or None),
            "Due": self.moment(job.due, day_end=True, loose=True),
            **self.needs(job),
        }

    def needs(self, job: Job) -> Row:
        if not job.needs:
            return {}
        steps = [str(need.at) for need in job.needs]
        at = steps[0] if len({*steps}) == 1 else " | ".join(each or "-" for each in steps)
        names = self._between.join(need.job for need in job.needs)
        return dict(zip(NEEDS, (names, step_cell(at) if at else None), strict=True))

    def progress(self, job: Job) -> Row:
        """Of its first step. A job that holds its own past has none that a file could keep."""
        if job.started or not job.has_progress:
            return {}
        back_on = self.moment(job.back_on, loose=True)
        cells = exact(job.done_quantity) or None, job.on_machine or None, job.time_left, back_on
        return dict(zip(PROGRESS, cells, strict=True))

    def details(self, owner: Job | Operation) -> Row:
        return {(title,): text for title, text in dict(owner.details).items()}

    def of_operations(self, operations: Sequence[Operation], apart: bool = True) -> Iterator[Row]:
        """A row for each machine, unless a group's machines all take the same time.

        The setup of a time for the whole lot stands `apart`, or else is part of the duration.
        """
        for place, operation in enumerate(operations, 1):
            shared: Row = {
                "Step": self.step(operation, place),
                "Wait": operation.wait or None,
                WORKING_WAIT: exact(operation.working_days) or None,
                "Family": operation.family or None,
                "Step label": operation.step or None,
                **self.details(operation),
            }
            works = {each.machine: _work(each, apart) for each in operation.options}
            first = works[operation.machine]
            if (group := self._groups.get(tuple(works))) and all(
                w == first for w in works.values()
            ):
                works = {group: first}
            yield from ({"Machine": name or None, **work, **shared} for name, work in works.items())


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
    role, doubt = order_sense(title) or ("", 0)
    is_harmless = role in ("", "operation") or (role == "step" and doubt > 0)
    return title if is_harmless and not title.endswith(INFO) else title + INFO


def _work(option: Alternative, apart: bool) -> Row:
    if isinstance(option, Operation) and option.is_outside and option.has_wait:
        return {}
    if option.setup or option.per_piece:
        return {
            "Setup": exact(option.setup) or None,
            "Per piece": exact(option.per_piece),
            BATCH: exact(option.batch_size) or None,
        }
    if option.lot_setup and apart:
        return {"Setup": exact(option.lot_setup), "Duration": round(option.running_time, 9)}
    return {"Duration": option.duration}


def exact(number: float) -> float | str:
    """A spreadsheet's numbers have fewer digits than a float, but its texts have all."""
    return number if float(f"{number:.15g}") == number else repr(number)


def _is_number(value: float | None) -> TypeGuard[float]:
    return value is not None
