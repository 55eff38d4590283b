"""A shop from day to day: what it is asked to make, what has happened, and what is decided."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial

from solver.ledger.account import Account
from solver.ledger.decisions import edited_pins
from solver.ledger.edits import edited_log
from solver.ledger.log import Moment, StepRecord, Told, is_before, moment_in, pieces_at
from solver.ledger.lots import with_implied_endings
from solver.ledger.matching import Rerouting
from solver.ledger.passing_on import with_record, with_return
from solver.ledger.steps import step_keys
from solver.ledger.stock import with_stock_counted
from solver.ledger.supplies import records_before_need, users_of
from solver.ledger.work_left import Derived, WorkLeft, steps_left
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


@dataclass(frozen=True)
class Ledger(Account):
    """Holds what is asked, what has happened and the pins apart, so none overwrites another."""

    # By the steps of whole routes, and by date. A lapsed one stays, as progress may be undone.
    pins: tuple[Pin, ...] = ()

    @cached_property
    def work_left(self) -> Instance:
        """The shop that an engine plans. This raises `InputError` if there is no work to plan."""
        shop = self.all_left
        if shop.jobs[0].hold:
            reasons = listed([f"{job.name} ({job.hold})" for job in shop.jobs])
            raise InputError(f"All that is left is on hold, so nothing can be planned: {reasons}.")
        return shop

    @cached_property
    def all_left(self) -> Instance:
        """The same as `work_left`. But if all is on hold, its jobs are those, each with a `hold`.

        A file may be like that, and still bring news to a shop that has work.
        """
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

    def at(self, now: Moment) -> "Ledger":
        return self.with_log(now=moment_in(self.asked, now))

    def with_log(self, **fields: object) -> "Ledger":
        return replace(self, log=replace(self.log, **fields))  # type: ignore[arg-type]

    def with_records(self, routes: Mapping[str, Iterable[StepRecord]]) -> "Ledger":
        """Replace the records of these orders. Each order needs one record for each step."""
        steps, ended = dict(self.log.steps), dict(self.log.ended)
        for order, given in routes.items():
            records, keys = list(given), step_keys(self.orders[order].operations)
            if self.asked.moves_lots:
                records = self._with_cycles_afresh(order, records)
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

    def _with_cycles_afresh(self, order: str, records: list[StepRecord]) -> list[StepRecord]:
        """Drop the time left of a load or an unbroken run that has been taken off its machine."""
        steps = zip(self.orders[order].operations, self.records(order), records, strict=True)
        whole = {each.name for each in self.asked.machines if each.holds or each.unbroken}
        return [
            replace(new, time_left=None)
            if old.is_running and not new.is_running and (step.unbroken or old.machine in whole)
            else new
            for step, old, new in steps
        ]

    def with_stock_counted(
        self, parts: Iterable[str] | None = None, at: Moment | None = None
    ) -> "Ledger":
        """Take the stock of these parts, or of all, as counted after all that has begun.

        The count is of now, or `at` a later moment up to which progress is yet to be told.
        """
        at = at if at is not None and is_before(self.now, at) else self.now
        if not self.log.shares and at == (self.asked.start or 0):
            return self
        parts = (row.part for row in self.asked.stock) if parts is None else parts
        return replace(self, log=with_stock_counted(self.log, {*parts}, at))

    def told(self, facts: Iterable[Told]) -> "Ledger":
        """Return the ledger with these records, and with all that follows from them.

        `with_record` says what follows for a lot's other steps. A step that goes on a machine takes
        any other off it, unless they can share a load.
        """
        routes: dict[str, list[StepRecord]] = {}
        taken: dict[str, list[tuple[str, int]]] = {}  # the steps that went on each machine
        facts = (each for fact in facts for each in with_return(self.orders[fact[0]], *fact[1:]))
        for order, place, record in facts:
            job, records = self.orders[order], routes.get(order) or self.records(order)
            routes[order] = with_record(job, records, place, record, self.now)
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
        """Leave the first of these steps on a machine, and those that can share a load with it.

        A load has one time left, which is the first that is known.
        """
        machine = next((each for each in self.asked.machines if each.name == name), Machine(name))
        load: dict[tuple[str, int], tuple[Operation, float]] = {}
        for order, place in dict.fromkeys(steps):
            job, records = self.orders[order], routes.get(order) or self.records(order)
            if records[place].is_running and records[place].machine == name:
                own, routes[order] = (
                    (job.operations[place], pieces_at(job, records, place)),
                    records,
                )
                if may_share_a_load(machine, [*load.values(), own]):
                    load[order, place] = own
                else:
                    records[place] = records[place].off_its_machine()
        times = (routes[order][place].time_left for order, place in load)
        left = next((each for each in times if each is not None), None)
        for order, place in load:
            routes[order][place] = replace(routes[order][place], time_left=left)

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
        over = {*self.orders_to_clear()}
        if not (jobs := [job for job in self.asked.jobs if self.order_of(job.name) not in over]):
            raise InputError("A shop needs at least one order. Add the new ones first.")
        return self.with_asked(replace(self.asked, jobs=without_loose_needs(jobs)))
