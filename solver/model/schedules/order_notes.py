"""What a table of orders tells beside the plan's times: holds, shortfalls and quantities."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.instance import Instance
from solver.model.schedules.figures import JobTimes
from solver.model.schedules.orders import held_orders, hold_words, partly_held
from solver.model.shop.jobs import Job
from solver.model.times import show_time


class Unplanned(NamedTuple):
    """An order or a lot that is on hold, or an order that is finished but short."""

    name: str
    job: Job | None  # for its part, due time and details
    quantity: float | None
    left: float
    status: str


class OrderNotes:
    """The notes on the orders of a shop that is left to plan.

    That shop lacks what is finished. A ledger's `short` pieces and `asked` jobs make up for it.
    """

    def __init__(
        self, shop: Instance, short: Mapping[str, float] | None = None, asked: Sequence[Job] = ()
    ) -> None:
        self._shop, self._asked = shop, {job.name: job for job in asked}
        self._partly_held = partly_held(shop)
        self._ordered, lacking = defaultdict[str, float](float), defaultdict[str, float](float)
        for job in asked:
            self._ordered[job.order] += job.quantity + job.short
        known = ((job.order, job.short) for job in (*shop.jobs, *shop.on_hold) if job.short)
        for name, pieces in short.items() if short else known:
            lacking[self._asked[name].order if name in self._asked else name] += pieces
        self.short = {name: f"{show_time(pieces)} short" for name, pieces in lacking.items()}

    def quantity(self, row: JobTimes) -> float:
        """Return the pieces that were ordered, or those of a lot or a component."""
        return row.quantity if row.role else self._ordered.get(row.name, row.quantity)

    def awaits_its_rest(self, row: JobTimes) -> bool:
        """Tell whether the row is that of an order which has further lots on hold."""
        return not row.role and row.name in self._partly_held

    def status(self, row: JobTimes) -> list[str]:
        """Return words on what a planned order lacks."""
        is_short = row.role in ("", "Component") and row.name in self.short
        words = ["Rest on hold"] * self.awaits_its_rest(row)
        return [*words, self.short[row.name]] if is_short else words

    def unplanned(self) -> list[Unplanned]:
        """List what is on hold, and then what is finished but short."""
        shop, held, found = self._shop, held_orders(self._shop), []
        lots = defaultdict[str, list[Job]](list)  # that each name stands for
        for job in shop.on_hold:
            lots[job.name if job.name in held else job.order].append(job)
        planned = {job.order for job in shop.jobs}
        for name, reason in held.items():
            left, is_whole = (
                sum(job.quantity for job in lots[name]),
                lots[name][0].order not in planned,
            )
            words = [hold_words(reason), *[self.short.get(name, "")] * is_whole]
            quantity = self._ordered.get(name, left) if is_whole else left
            found.append(
                Unplanned(name, lots[name][0], quantity, left, ", ".join(filter(None, words)))
            )
        has_work = planned | {job.order for job in shop.on_hold}
        for name in (each for each in self.short if each not in has_work):
            # What is asked counts its times from another start.
            done = replace(self._asked[name], due=None) if name in self._asked else None
            found.append(
                Unplanned(name, done, self._ordered.get(name), 0, f"Finished, {self.short[name]}")
            )
        return found
