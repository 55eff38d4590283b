"""The same shop, counted from another start or in another unit."""

from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import TypeVar

from solver.model.instance import Instance
from solver.model.jobs import Alternative, Job, Operation, Part
from solver.model.machines import Changeovers, Machine
from solver.model.spans import Span
from solver.model.times import MAX_HORIZON, SECONDS_IN, Time, loses_digits, rounded

Option = TypeVar("Option", bound=Alternative)


def unit_factor(old: str | None, new: str | None) -> float:
    """Return the factor from one unit of time to another, or 1 if either is not given."""
    return SECONDS_IN[old] / SECONDS_IN[new] if old and new else 1


def unit_from(shop: Instance, start: datetime) -> str | None:
    """Choose the unit in which to count a shop from another start.

    It is the shop's own, unless three decimals of that can't hold the time between the two starts.
    """
    if shop.start is None or shop.unit not in ("hours", "days"):
        return shop.unit
    offset = (start - shop.start).total_seconds() / SECONDS_IN[shop.unit]
    return "minutes" if loses_digits(offset) else shop.unit


def recounted(shop: Instance, start: datetime | None, unit: str | None) -> Instance:
    """Count a shop that has no past from another start, or in another unit.

    Its moments keep their dates. In a shop without dates, they keep their distance from the start.
    """
    if (shop.start, shop.unit) == (start, unit):
        return shop
    count = Recount(shop, start, unit)
    return replace(
        shop,
        jobs=[*map(count.job, shop.jobs)],
        machines=[*map(count.machine, shop.machines)],
        parts=[*map(count.part, shop.parts)],
        start=start,
        unit=unit,
    )


class Recount:
    """Turns the times of a shop into times that count from `start`, in `unit`."""

    def __init__(self, shop: Instance, start: datetime | None, unit: str | None) -> None:
        self._shop, self._start, self._unit = shop, start, unit
        self.factor = unit_factor(shop.unit, unit)
        self._changeovers = cache(self._changeovers_of)  # machines go on sharing a large table

    def length(self, length: float) -> Time:
        return rounded(length * self.factor)

    def time(self, moment: datetime | Time) -> Time:
        """Convert a date, or a time of the shop, to a time from the new start."""
        if not (self._shop.start and self._start and self._unit):
            return self.length(self._shop.time_of(moment))
        at = moment if isinstance(moment, datetime) else self._shop.exact_moment(moment)
        time = rounded((at - self._start).total_seconds() / SECONDS_IN[self._unit])
        return min(max(time, -MAX_HORIZON), MAX_HORIZON)

    def earliest(self, time: Time) -> Time:
        """Convert a release or an available-from time. A 0 means that there is none, and stays."""
        return time and max(self.time(time), 0)

    def job(self, job: Job) -> Job:
        return replace(
            job,
            operations=[*map(self.operation, job.operations)],
            release=self.earliest(job.release),
            due=None if job.due is None else self.time(job.due),
        )

    def part(self, part: Part) -> Part:
        return (
            part if self.factor == 1 else Part(part.name, [*map(self.operation, part.operations)])
        )

    def operation(self, operation: Operation) -> Operation:
        if self.factor == 1:
            return operation
        others = [*map(self._option, operation.alternatives)]
        return replace(
            self._option(operation), alternatives=others, wait=self.length(operation.wait)
        )

    def machine(self, machine: Machine) -> Machine:
        return replace(
            machine,
            available_from=self.earliest(machine.available_from),
            closed=[*map(self._span, machine.closed)],
            overtime=[*map(self._span, machine.overtime)],
            changeovers=self._changeovers(machine.changeovers),
        )

    def _span(self, span: Span) -> Span:
        return self.time(span[0]), self.time(span[1])

    def _option(self, option: Option) -> Option:
        def exact(time: float) -> float:
            return float(f"{time * self.factor:.15g}")  # without the noise of binary fractions

        return replace(
            option,
            duration=self.length(option.duration),
            setup=exact(option.setup),
            per_piece=exact(option.per_piece),
            lot_setup=exact(option.lot_setup),
        )

    def _changeovers_of(self, table: Changeovers) -> Changeovers:
        if self.factor == 1:
            return table
        return Changeovers({pair: self.length(time) for pair, time in table.items()})
