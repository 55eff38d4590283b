"""A shop from day to day: what it is asked to make, what has happened, and what is decided."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, partial

from solver.ledger.decisions import edited_pins
from solver.ledger.edits import edited_log
from solver.ledger.holds import with_all_held_up
from solver.ledger.log import (
    Downtime,
    Ending,
    Log,
    Moment,
    StepRecord,
    is_before,
    moment_in,
    pieces_at,
    records_of,
)
from solver.ledger.lots import Launch, launch_of
from solver.ledger.matching import Rerouting
from solver.ledger.passing_on import with_record
from solver.ledger.steps import step_keys
from solver.ledger.stock import Material, with_stock_counted
from solver.ledger.supplies import records_before_need, users_of, with_implied_endings
from solver.ledger.work_left import Derived, WorkLeft, steps_left
from solver.model.components import pieces_for
from solver.model.errors import InputError, listed
from solver.model.fields import LENGTHS, MOMENTS, Conversion, Kind
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, pin_steps
from solver.model.shop.loads import may_share_a_load
from solver.model.shop.machines import Machine
from solver.model.shop.needs import without_loose_needs
from solver.model.shop.operations import Operation
from solver.model.shop.pins import Pin
from solver.model.times import checked_unrounded

Told = tuple[str, int, StepRecord]  # an order, the place of a step in its route, and its record


@dataclass(frozen=True)
class Ledger:
    """Holds what is asked, what has happened and the pins apart, so none overwrites another."""

    asked: Instance  # whole routes, with no progress, no past and no pins
    log: Log = field(default_factory=Log)
    # By the steps of whole routes, and by date. A lapsed one stays, as progress may be undone.
    pins: tuple[Pin, ...] = ()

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
        lacking: dict[str, dict[str, float]] = {}
        for job, part, missing in self.material.shortages:
            lacking.setdefault(self.launch.source_of(job), defaultdict(float))[part] += missing
        causes = {
            lot.name_in(job): f"short of {listed([f'{n:,g} {part}' for part, n in parts.items()])}"
            for job, parts in lacking.items()
            for lot in self.launch.lots_of(job)
            if lot.name_in(job) in self._open and not lot.added
        }
        return self._with_all_held_up(self._held_by_hand | causes) if causes else self._held_by_hand

    @cached_property
    def shortfalls(self) -> dict[str, float]:
        """The pieces that each order lacks for scrap, unless made again or done without."""
        launch, found = self.launch, {}
        scrapped = (n for n, own in self.log.steps.items() if any(r.scrap for r in own.values()))
        known = (job.name for job in self.asked.jobs if job.short)
        for name in {*map(launch.source_of, scrapped), *known} & launch.wanted.keys():
            order, lots = launch.wanted[name], launch.lots_of(name)
            scrap = sum(r.scrap for lot in lots for r in self.records(lot.name_in(name)))
            good = sum(lot.pieces for lot in lots) - scrap + self.log.accepted.get(name, 0)
            if (short := round(order.quantity + order.short - good, 9)) > 0:
                found[name] = pieces_for(short, 1)
        return {n: found[n] for n in launch.jobs if n in found and not self.is_cancelled(n)}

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

    @cached_property
    def _whole_orders(self) -> dict[str, str]:
        launch, found = self.launch, dict[str, str]()
        for job in sorted(launch.jobs.values(), key=lambda job: len(job.name)):
            first = job.order if job.order in launch.jobs else job.name
            found[job.name] = found.get(launch.parents.get(job.name, first), first)
        return found

    @property
    def orders_on_record(self) -> set[str]:
        """The orders that the log says anything about. No step of any other has begun."""
        return {*self._whole_log.steps, *self._whole_log.ended}

    @property
    def top_orders(self) -> list[str]:
        """The orders that are no component or further lot of another."""
        return [name for name in self.orders if self.order_of(name) == name]

    def order_of(self, job: str) -> str:
        """Name the order that a component or a lot is a piece of. Any other job is its own."""
        return self._whole_orders.get(job, job)

    def lots_of(self, job: str) -> list[str]:
        """Name all the lots that a job was cut into, or that were cut together with it."""
        source = self.launch.source_of(job)
        return [each.name_in(source) for each in self.launch.lots_of(source)]

    def is_cancelled(self, order: str) -> bool:
        """Tell whether this order is cancelled, or the order that it is a component of."""
        return self._whole_log.ended.get(order) == "cancelled"

    @property
    def now(self) -> Moment:
        """The plan's start, or the later moment up to which progress has been told."""
        return self.log.now_in(self.asked)

    def is_later_than(self, other: "Ledger") -> bool:
        is_alike = (self.asked.start is None) == (other.asked.start is None)
        return is_alike and is_before(other.now, self.now)

    @cached_property
    def work_left(self) -> Instance:
        """The shop that an engine plans. This raises `InputError` if no work is left."""
        shop = self.asked
        if self.log or shop.is_yet_to_launch:
            facts = Derived(self.orders, self.held, self.shortfalls, self.material)
            shop = WorkLeft(shop, self._whole_log, self.now, facts).instance()
        if not (pins := [pin for pin in self.open_pins if pin.job not in self.held]):
            return shop
        routes = {job.name: job.operations for job in shop.jobs}

        def in_work_left(pin: Pin) -> Pin:
            at = self.places_left(pin.job).index(self.place_of(pin))
            return replace(pin, step=pin_steps(routes[pin.job])[at])

        return replace(shop, pins=[*map(in_work_left, pins)])

    @cached_property
    def open_pins(self) -> list[Pin]:
        """The pins that still hold, as their step has not begun.

        A pin that gives only a time lapses when that time has come.
        """

        def holds(pin: Pin) -> bool:
            place = self.place_of(pin)
            record, step = self.records(pin.job)[place], self.orders[pin.job].operations[place]
            is_away = step.is_outside and record.back_on is not None
            if record.done or record.is_running or is_away:
                return False
            is_timed = pin.not_before and is_before(self.now, pin.not_before)
            return bool(pin.machine or pin.person or is_timed) and place in self.places_left(
                pin.job
            )

        return [*filter(holds, self.pins)]

    def check(self) -> None:
        """Raise an error if a pin names no step, or if dates and numbers are mixed as moments."""
        _ = self.open_pins
        is_dated = self.asked.start is not None

        def checked(moment: Moment) -> Moment:
            if isinstance(moment, datetime) != is_dated:
                raise ValueError(moment)
            return moment if is_dated else amount(moment)

        amount: Callable[..., Moment] = partial(checked_unrounded, what="A number in the progress")
        amounts = dict.fromkeys([*LENGTHS, Kind.NUMBER], amount)
        Conversion(amounts | dict.fromkeys(MOMENTS, checked))(self.log)

    def place_of(self, pin: Pin) -> int:
        """Return the place of a pin's step in its order's whole route."""
        return pin_steps(self.orders[pin.job].operations).index(str(pin.step))

    def with_pins(self, pins: Iterable[Pin]) -> "Ledger":
        return replace(self, pins=tuple(pins))

    def records(self, order: str) -> list[StepRecord]:
        """Return one record for each step of the order's route."""
        return records_of(self.orders[order], self._whole_log)

    def job_on_record(self, name: str) -> Job | None:
        """Return an order as it is asked for, or as it was when it left the shop."""
        gone = self.log.gone.get(name)
        return self.orders.get(name) or (gone.job(name) if gone else None)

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

    def finished_orders(self) -> list[str]:
        """Name the orders that have no work left, as they are done or cancelled."""
        return [name for name in self.orders if not self.places_left(name)]

    def at(self, now: Moment) -> "Ledger":
        return self.with_log(now=moment_in(self.asked, now))

    def with_log(self, **fields: object) -> "Ledger":
        return replace(self, log=replace(self.log, **fields))  # type: ignore[arg-type]

    def with_records(self, routes: Mapping[str, Iterable[StepRecord]]) -> "Ledger":
        """Replace the records of these orders. Each order needs one record for each step."""
        steps, ended = dict(self.log.steps), dict(self.log.ended)
        for order, given in routes.items():
            records, keys = list(given), step_keys(self.orders[order].operations)
            # A step that has not begun needs a record only if a later one has progress.
            last = max((at for at, each in enumerate(records) if each.has_progress), default=-1)
            steps[order] = dict(zip(keys[: last + 1], records, strict=False))
            if not steps[order]:
                del steps[order]
            if ended.get(order) == "finished" and not all(each.done for each in records):
                del ended[order]
        log = replace(self.log, steps=steps, ended=ended)
        if self.asked.stock:
            shares = self.material.settled(with_implied_endings(self.launch, log), [*routes])
            log = replace(log, shares=shares)
        return replace(self, log=log)

    def with_stock_counted(self, parts: Iterable[str] | None = None) -> "Ledger":
        """Take the stock of these parts, or of all, as counted after all that has begun."""
        parts = (row.part for row in self.asked.stock) if parts is None else parts
        return (
            replace(self, log=with_stock_counted(self.log, {*parts})) if self.log.shares else self
        )

    def told(self, facts: Iterable[Told]) -> "Ledger":
        """Return the ledger with these records, and with all that follows from them.

        `with_record` says what follows for a lot's other steps. A step that goes on a machine takes
        any other off it, unless they can share a load.
        """
        routes: dict[str, list[StepRecord]] = {}
        taken: dict[str, list[tuple[str, int]]] = {}  # the steps that went on each machine
        for order, place, record in (each for fact in facts for each in self._with_return(*fact)):
            job, records = self.orders[order], routes.get(order) or self.records(order)
            record = self._settled(job, place, record)
            routes[order] = with_record(job, records, place, record, self._done)
            if record.is_running and record.machine:
                taken.setdefault(record.machine, []).insert(0, (order, place))
        for order, place, record in self.under_way() if taken else ():
            taken.get(record.machine, []).append((order, place))
        for machine, steps in taken.items():
            self._make_room(machine, steps, routes)
        return self.with_records(self._components_used(routes) | routes)

    def _make_room(
        self, name: str, steps: Iterable[tuple[str, int]], routes: dict[str, list[StepRecord]]
    ) -> None:
        """Leave the first of these steps on a machine, and those that can share a load with it."""
        machine = next((each for each in self.asked.machines if each.name == name), Machine(name))
        load: list[tuple[Operation, float]] = []
        for order, place in dict.fromkeys(steps):
            job, records = self.orders[order], routes.get(order) or self.records(order)
            if records[place].is_running and records[place].machine == name:
                own = job.operations[place], pieces_at(job, records, place)
                if may_share_a_load(machine, [*load, own]):
                    load.append(own)
                else:
                    records[place] = records[place].off_its_machine()
                    routes[order] = records

    def corrected(self, facts: Iterable[Told]) -> "Ledger":
        """Enter records as `told` does, where they may take back what was told before.

        If an order is no longer complete, the steps that need it have not begun.
        """
        facts = list(facts)
        complete = {order for order, *_ in facts if not self.places_left(order)}
        going_on = {order for order, _, record in facts if record.has_progress}
        return self.told(facts).waiting_for(complete, but=going_on)

    def waiting_for(self, orders: Iterable[str], but: Collection[str] = ()) -> "Ledger":
        """Take back the progress of steps that need one of these orders while it has work left.

        That spreads to whatever needs those steps' jobs. The jobs in `but` keep their progress.
        """
        users = users_of(job for job in self.orders.values() if job.name not in but)
        ledger, awaited = self, [order for order in orders if order in users]
        for order in awaited:  # which grows meanwhile
            has_work = steps_left(self.orders[order], ledger.log, self.now)
            if has_work and not self.is_cancelled(order):
                ledger = ledger._taken_back(users.get(order, ()), order, awaited)
        return ledger

    def _taken_back(self, jobs: Iterable[Job], needed: str, awaited: list[str]) -> "Ledger":
        """Undo each job's progress from the step that needs `needed` on, if that has begun.

        Each job that loses progress is appended to `awaited`.
        """
        ledger = self
        for job in jobs:
            if records := records_before_need(job, ledger.records(job.name), needed):
                used = ledger._components_used([job.name], but=awaited)
                ledger = ledger.with_records(used | {job.name: records})
                awaited.append(job.name)
        return ledger

    def _components_used(
        self, orders: Collection[str], but: Collection[str] = ()
    ) -> dict[str, list[StepRecord]]:
        """Return records for the components that only these orders' progress shows as finished.

        With records of their own, they stay done when that progress is taken back.
        """
        return {
            lot: self.records(lot)
            for order in orders
            for need in self.orders[order].needs
            for lot in (self.lots_of(need.job) if need.job in self.orders else ())
            if lot not in but and lot not in self.log.ended
            if self._told_log.ended.get(lot) == "finished"
        }

    def with_asked(self, asked: Instance, reroutings: Sequence[Rerouting] = ()) -> "Ledger":
        """Replace what is asked. Records stay with their steps, and finished orders stay so.

        The `reroutings` say which step is which, where that has been settled already.
        """
        log = edited_log(self.log, self.asked, asked, reroutings) if self.log else self.log
        pins = (
            edited_pins(self.pins, (self.log, log), self.asked, asked, reroutings)
            if self.pins
            else ()
        )
        return Ledger(asked, log, tuple(pins))

    def cleared(self) -> "Ledger":
        """Remove the finished and cancelled orders.

        The log keeps their names, so that a reload doesn't bring them back.
        """
        # An order stays whole for as long as any piece of it has work, or is short.
        kept = {
            self.order_of(n) for n in self.orders if self.places_left(n) or n in self.shortfalls
        }
        if not (jobs := [job for job in self.asked.jobs if self.order_of(job.name) in kept]):
            raise InputError("A shop needs at least one order. Add the new ones first.")
        return self.with_asked(replace(self.asked, jobs=without_loose_needs(jobs)))

    def _with_return(self, order: str, place: int, record: StepRecord) -> list[Told]:
        """Put a record's date of return on the step that it is meant for.

        Given for a done step that has no wait, the date is meant for the next step.
        """
        route = self.orders[order].operations
        if not record.done or record.back_on is None:
            return [(order, place, record)]
        back = (order, place, replace(record, back_on=None))
        if route[place].is_outside:
            return [back]
        if route[place].has_wait or place + 1 == len(route):
            return [(order, place, record)]
        return [back, (order, place + 1, StepRecord(back_on=record.back_on))]

    def _done(self, record: StepRecord) -> StepRecord:
        is_placed = record.machine or record.person
        ended = self.now if is_placed and record.ended is None else record.ended
        return replace(
            record, done=True, done_quantity=0, time_left=None, setup_left=0, ended=ended
        )

    def _settled(self, job: Job, place: int, record: StepRecord) -> StepRecord:
        """Make a record consistent. A step with all its pieces made or no time left is done."""
        is_counted = record.time_left is None and record.done_quantity >= job.quantity > 0
        if record.done or is_counted or record.time_left == record.setup_left == 0:
            return self._done(record)
        if job.operations[place].is_outside:
            record = replace(record, done_quantity=0, machine="", time_left=None)
        record = record.fitted_to(job.operations[place])
        return replace(record, back_on=None) if record.is_running else record
