"""How a shop stands, by what is asked and what has happened."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.ledger.holds import with_all_held_up
from solver.ledger.log import (
    Downtime,
    Ending,
    Log,
    Moment,
    StepRecord,
    Told,
    is_before,
    pieces_at,
    records_of,
)
from solver.ledger.lots import Launch, launch_of, with_implied_endings
from solver.ledger.shortfalls import shortfalls_of
from solver.ledger.stock import Material
from solver.ledger.work_left import steps_left
from solver.model.instance import Instance
from solver.model.shop.jobs import Job


@dataclass(frozen=True)
class Account:
    """Answers questions about the lots, their steps and their material. A `Ledger` changes them."""

    asked: Instance  # whole routes, with no progress, no past and no pins
    log: Log = field(default_factory=Log)

    @cached_property
    def launch(self) -> Launch:
        return launch_of(self.asked, self.log)

    @cached_property
    def orders(self) -> dict[str, Job]:
        """Every lot of every order and component, for the pieces that stock doesn't cover."""
        jobs, quantities = self.launch.jobs, self.material.quantities
        changed = {name: jobs[name].of_pieces(pieces) for name, pieces in quantities.items()}
        return jobs | changed if changed else jobs

    @cached_property
    def material(self) -> Material:
        jobs = (
            {n: j for n, j in self._open.items() if n not in self._held_by_hand}
            if self.asked.stock
            else {}
        )
        return Material(self.asked, self.launch, self._told_log, jobs)

    @cached_property
    def held(self) -> dict[str, str]:
        """The jobs that are on hold, each with the reason, such as “short of 5 Bar”."""
        causes = self.material.unserved
        return self._with_all_held_up(self._held_by_hand | causes) if causes else self._held_by_hand

    @cached_property
    def shortfalls(self) -> dict[str, float]:
        """The pieces that each order lacks, unless they are made again or done without."""
        launch = self.launch
        found = shortfalls_of(self.asked, launch, self._told_log)
        names = launch.jobs if found else ()
        return {n: found[n] for n in names if n in found and not self.is_cancelled(n)}

    @cached_property
    def _open(self) -> dict[str, Job]:
        """The jobs that have work left, before any stock is counted."""
        log, now = self._told_log, self.now
        is_wanted = {n: j for n, j in self.launch.jobs.items() if log.ended.get(n) != "cancelled"}
        return {name: job for name, job in is_wanted.items() if steps_left(job, log, now)}

    @cached_property
    def _held_by_hand(self) -> dict[str, str]:
        causes = {name: job.hold for name, job in self.launch.jobs.items() if job.hold}
        return causes and self._with_all_held_up(
            {n: h for n, h in causes.items() if n in self._open}
        )

    def _with_all_held_up(self, causes: Mapping[str, str]) -> dict[str, str]:
        return with_all_held_up(causes, self._open, self.launch, self._told_log)

    @cached_property
    def _told_log(self) -> Log:
        return with_implied_endings(self.launch, self.log)

    @cached_property
    def _whole_log(self) -> Log:
        """The log in which a component that the stock covers is finished too."""
        log, quantities = self._told_log, self.material.quantities
        covered: dict[str, Ending] = {name: "finished" for name, n in quantities.items() if not n}
        return replace(log, ended=covered | dict(log.ended)) if covered else log

    @property
    def orders_on_record(self) -> set[str]:
        """The orders that the log says anything about. No step of any other has begun."""
        return {*self._whole_log.steps, *self._whole_log.ended}

    def order_of(self, job: str) -> str:
        """Name the order that a component or a lot is a piece of. Any other job is its own."""
        return self.launch.whole_orders.get(job, job)

    def lots_of(self, job: str) -> list[str]:
        """Name all the lots that a job was cut into, or that were cut together with it."""
        source = self.launch.source_of(job)
        return [each.name_in(source) for each in self.launch.lots_of(source)]

    def has_work(self, job: str) -> bool:
        """Tell whether any of the lots that `lots_of` names has a step left."""
        return any(map(self.places_left, self.lots_of(job)))

    @property
    def asked_orders(self) -> list[str]:
        """The orders and their further deliveries, without lots and components."""
        return [job.name for job in self.asked.jobs if job.name not in self.launch.parents]

    def is_cancelled(self, order: str) -> bool:
        """Tell whether this order is cancelled, or the order that it is a component of."""
        return self._whole_log.ended.get(order) == "cancelled"

    @property
    def now(self) -> Moment:
        """The plan's start, or the later moment up to which progress has been told."""
        return self.log.now_in(self.asked)

    def is_later_than(self, other: "Account") -> bool:
        is_alike = (self.asked.start is None) == (other.asked.start is None)
        return is_alike and is_before(other.now, self.now)

    def records(self, order: str) -> list[StepRecord]:
        """Return one record for each step of the order's route."""
        return records_of(self.orders[order], self._whole_log)

    def job_on_record(self, name: str) -> Job | None:
        """Return an order as it is asked for, or as it was when it left the shop."""
        gone = self.log.gone.get(name)
        return (
            self.launch.wanted.get(name)
            or self.orders.get(name)
            or (gone.job(name) if gone else None)
        )

    def places_left(self, order: str) -> list[int]:
        """Return the places, in an order's whole route, of its operations in `work_left`."""
        return steps_left(self.orders[order], self._whole_log, self.now)

    def under_way(self) -> list[Told]:
        """List the steps that are running, on a machine or by hand."""
        return [
            (order, place, record)
            for order in self.log.steps
            if order in self.orders
            for place, record in enumerate(self.records(order))
            if record.is_running
        ]

    def running(self) -> dict[str, list[Told]]:
        """Map each busy machine to the step that it runs, or to those in its load."""
        found: dict[str, list[Told]] = {}
        for each in (each for each in self.under_way() if each[2].machine):
            found.setdefault(each[2].machine, []).append(each)
        return found

    def pieces_at(self, order: str, place: int) -> float:
        """Return how many pieces reach a step, which is all that no earlier step has scrapped."""
        return pieces_at(self.orders[order], self.records(order), place)

    def good_pieces(self, order: str) -> float:
        """Return how many of a lot's pieces no step has scrapped."""
        return self.pieces_at(order, len(self.orders[order].operations))

    def lasting_downtimes(self) -> list[Downtime]:
        """List the breakdowns and the absences that are not over by now."""
        return [each for each in self.log.downtimes if is_before(self.now, each.until)]

    def time_left(self, order: str, place: int) -> float:
        """Return the work left of an unfinished step on its present machine, without setup."""
        job, record = self.orders[order], self.records(order)[place]
        if record.time_left is not None:
            return record.time_left
        option = job.operations[place].option_on(record.machine)
        left = option.cycles(
            max(self.pieces_at(order, place) - record.done_quantity - record.scrap, 0)
        )
        return option.running_time * (left / option.cycles(job.quantity) if job.quantity else 1)

    def orders_to_clear(self) -> list[str]:
        """Name the orders of which no lot and no component has work left, or is short."""
        kept = {
            self.order_of(n) for n in self.orders if self.places_left(n) or n in self.shortfalls
        }
        return [n for n in self.asked_orders if n == self.order_of(n) and n not in kept]

    def finished_orders(self) -> list[str]:
        """Name the orders that have no work left, as they are done or cancelled."""
        return [name for name in self.orders if not self.places_left(name)]
