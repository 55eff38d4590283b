"""From what the rows say of each step to the records of a ledger."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from solver.ledger.counting import unit_factor
from solver.ledger.ledger import Ledger
from solver.ledger.log import Moment, StepRecord, Told, is_before, moment_in
from solver.model.errors import Notices, Place, listed, quoted
from solver.model.shop.jobs import step_names
from solver.model.shop.loads import may_share_a_load
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Operation
from solver.model.times import SECONDS_IN, rounded
from solver.reading.building.clock import Clock
from solver.reading.building.jobs.bookings import Booking
from solver.reading.building.jobs.counts import (
    doubt_counts,
    point_out_passed_rework,
    with_lots_as_begun,
)
from solver.reading.building.jobs.spreading import Bookings, over_lots
from solver.reading.errors import nearest
from solver.reading.values.lookalikes import Names
from solver.reading.values.ticks import tick

_Running = tuple[str, int, Booking, str]  # an order, a step's place, its row and its machine


class Teller:
    """A blank booking puts its step back to how it stood at the `beginning`. What was done by then
    stays done."""

    def __init__(
        self, ledger: Ledger, clock: Clock, notices: Notices, beginning: Ledger | None = None
    ) -> None:
        self._ledger, self._beginning = ledger, beginning or ledger
        self._clock, self._notices = clock, notices
        self._machines = Names((machine.name for machine in ledger.asked.machines), notices)
        self._people = Names((person.name for person in ledger.asked.people), notices)
        self._remarks: dict[str, list[str]] = {}

    def told(self, bookings: Bookings) -> Ledger:
        facts: list[Told] = []
        running: list[_Running] = []
        self._ledger = with_lots_as_begun(bookings, self._ledger, self._notices)
        for order, own in (bookings := over_lots(bookings, self._ledger, self._notices)).items():
            before, records = self._beginning.records(order), self._ledger.records(order)
            own = _with_pieces_passed_on(own)
            told: dict[int, StepRecord] = {}
            has_news = any(each.places for at, each in own.items() if not before[at].done)
            for place, booking in sorted(own.items()):
                if not booking.places:
                    facts += [(order, place, before[place])] * (not before[place].done)
                    if not has_news and before[place] != records[place]:
                        self._remark("The sheet shows no work on these", order, place)
                        has_news = True
                    continue
                record = self._record(order, place, records[place], booking)
                if before[place].done and not record.done:
                    if not booking.facts.get("scrap"):
                        self._remark("These steps were done already, and stay so", order, place)
                        continue
                    record = replace(records[place], done=True, scrap=record.scrap)
                if (record.done or record.back_on) and any(
                    each.has_progress and not each.done for each in told.values()
                ):
                    self._remark("Earlier steps are taken as done, as these are past", order, place)
                    told = {}
                facts.append((order, place, record))
                told[place] = record
            running += [
                (order, at, own[at], r.machine)
                for at, r in told.items()
                if r.is_running and r.machine
            ]
        ledger = self._ledger.told(facts)
        for text, steps in self._remarks.items():
            self._notices.add(f"{text}: {listed(steps)}.")
        doubt_counts(bookings, ledger, self._notices)
        point_out_passed_rework(bookings, self._ledger, ledger, self._notices)
        self._check_machines(running, ledger)
        return ledger

    def _check_machines(self, running: Iterable[_Running], ledger: Ledger) -> None:
        """Refuse steps that are said to be on one machine, unless they can share a load."""
        machines = {each.name: each for each in ledger.asked.machines}
        loads: dict[str, list[tuple[str, int, Booking]]] = {}
        for order, place, booking, name in running:
            (load := loads.setdefault(name, [])).append((order, place, booking))
            steps = [
                (ledger.orders[n].operations[at], ledger.pieces_at(n, at)) for n, at, _ in load
            ]
            if not may_share_a_load(machine := machines.get(name) or Machine(name), steps):
                rule = "A machine runs one step at a time"
                if machine.holds:
                    rule = f"A load has one family and time, and up to {machine.holds:,g} pieces"
                raise booking.place.error(
                    f"{quoted(order)} is on {quoted(name)}, and so is {quoted(load[0][0])} (",
                    load[0][2].place,
                    f"). {rule}: empty one of the two cells.",
                )

    def _remark(self, text: str, order: str, place: int) -> None:
        step = step_names(self._ledger.orders[order].operations)[place]
        self._remarks.setdefault(text, []).append(f"{quoted(order)} step {step}")

    def _record(self, order: str, place: int, old: StepRecord, booking: Booking) -> StepRecord:
        job, facts = self._ledger.orders[order], booking.facts
        operation, made = job.operations[place], facts.get("done_quantity", old.done_quantity) or 0
        if share := facts.get("done_share"):
            made = share * job.quantity
        if made > job.quantity == 1:
            self._remark("Without a quantity, the pieces done were left out for", order, place)
            made = 0
        elif made + (facts.get("scrap") or 0) > job.quantity and made:
            self._remark("More pieces are done than were ordered for", order, place)
        before = self._beginning.records(order)[place]
        if made < before.done_quantity and not (before.is_estimate or facts.get("done")):
            self._remark("Fewer pieces are done than were told before, for", order, place)
        left = next((r.time_left for r in (old, before) if made == r.done_quantity != 0), None)
        if facts.get("time_left") is not None:
            left = facts["time_left"] * unit_factor(self._clock.unit, self._ledger.asked.unit)
        back_on = None if facts.get("back_on") is None else self._moment(facts["back_on"])
        is_run = left == 0 and not facts.get("setup_left")
        scrap = facts.get("scrap") or (before if "scrap" in facts else old).scrap
        if scrap > job.quantity:
            raise booking.places.get("scrap", booking.place).error(
                f"{scrap:,g} pieces can't be scrap, as {quoted(order)} has only {job.quantity:,g}."
            )
        if facts.get("done") or is_run or (left is None and made + scrap >= job.quantity > 0):
            back_on = back_on or (old.back_on if old.done else None)
            return replace(old, done=True, scrap=scrap, back_on=back_on)
        machine = old.machine if old.is_running and "on_machine" not in facts else ""
        if facts.get("on_machine") and operation.is_outside and back_on is None:
            self._remark(
                "Without a date under Back on, the whole wait is planned for", order, place
            )
        elif facts.get("on_machine") and not operation.is_outside:
            machine = self._machine(operation, facts["on_machine"], booking.places["on_machine"])
            if all(each.machine != machine for each in operation.options):
                self._remark(
                    "On a machine that their routing lacks, these keep their times", order, place
                )
        if machine and back_on is not None and is_before(self._ledger.now, back_on):
            raise booking.places["back_on"].error(
                f"{quoted(order)} can't be away while it is on {quoted(machine)}. Empty one of the "
                "two cells."
            )
        is_in_place = machine == old.machine
        person = self._person(booking) if "at_work" in facts else old.person * is_in_place
        is_in_hand = person and operation.is_by_hand
        record = StepRecord(
            done_quantity=made,
            scrap=scrap,
            machine=machine,
            person=person,
            time_left=left,
            setup_left=self._setup_left(booking, old, made)
            if is_in_place or "setup_left" in facts
            else 0,
            back_on=back_on,
            began=old.began if (machine or back_on or is_in_hand) and is_in_place else None,
        ).fitted_to(operation)
        if facts.get("at_work") and not record.has_progress:
            self._remark(
                "These have a person but are on no machine, so have not begun", order, place
            )
        return record

    def _person(self, booking: Booking) -> str:
        if not (text := booking.facts["at_work"]):
            return ""
        if name := self._people.find(text, place := booking.places["at_work"]):
            return name
        raise place.error(
            f"there is no person {quoted(text)}.{nearest(text, self._people)} "
            "Correct it, or empty the cell."
        )

    def _setup_left(self, booking: Booking, old: StepRecord, made: float) -> float:
        """Return the setup that a step has left, which is none once it has made more pieces."""
        if old.is_running and made > old.done_quantity:
            return 0
        if "setup_left" not in booking.facts:
            return old.setup_left
        given: float = booking.facts["setup_left"] or 0
        return given * unit_factor(self._clock.unit, self._ledger.asked.unit)

    def _machine(self, operation: Operation, text: str, place: Place) -> str:
        if name := self._machines.find(text, place):
            return name
        machines = self._ledger.asked.machines
        group = {each.name for each in machines if each.group == text}
        own = [each.machine for each in operation.options if each.machine in group or tick(text)]
        if len(own) == 1:
            return own[0]
        if own:
            raise place.error(
                f"{quoted(text)} doesn't say which machine it is on. Write one of {listed(own)}."
            )
        raise place.error(
            f"there is no machine {quoted(text)}.{nearest(text, self._machines)} "
            "Correct it, or empty the cell."
        )

    def _moment(self, time: float) -> Moment:
        clock, asked = self._clock, self._ledger.asked
        if clock.start is None or asked.start is None or clock.unit is None:
            return max(rounded(time * unit_factor(clock.unit, asked.unit)), 0)
        at: datetime = clock.start + timedelta(seconds=time * SECONDS_IN[clock.unit])
        return moment_in(asked, asked.time_of(at))


def _with_pieces_passed_on(own: Mapping[int, Booking]) -> Mapping[int, Booking]:
    """Let a step that is said not to be done, with no count, have made what a later one has."""
    found, passed = dict(own), 0
    for place in sorted(own, reverse=True):
        facts, places = own[place]
        if facts.get("done") is False and passed and not facts.get("done_quantity"):
            found[place] = Booking({**facts, "done_quantity": passed}, places)
        passed = 0 if facts.get("done") else facts.get("done_quantity") or passed
    return found
