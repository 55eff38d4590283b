"""The Pins sheet: a row for each step that the planner holds to a machine, a person or a time.

Without a column Place, the order of the rows gives the places, and gaps between places are closed
up. A row without a step means the order's next on that machine. A pin of an unknown order is left
out with a doubt. Where no row names an order's other lots, its pins hold for them too, without a
place.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.ledger.log import moment_in
from solver.ledger.steps import label_number
from solver.model.errors import InputError, Notices, Place, listed, quoted
from solver.model.shop.jobs import Job, pin_steps
from solver.model.shop.people import Unstaffed
from solver.model.shop.pins import Pin, fitted, joined
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.jobs.progress import find_step, with_orders
from solver.reading.building.machines.machines import Machines
from solver.reading.building.machines.people import People
from solver.reading.mapping.sheet import DASHES, InputSheet
from solver.reading.tables.cells import TableRow

LAST_PLACE = 10**9


class PinSheet:
    def __init__(self, sheet: InputSheet, times: TimeColumns, notices: Notices) -> None:
        self.sheet, self._notices = sheet, notices
        times.moments += filter(None, [sheet.first("release")])
        self.people_at: dict[tuple[str, str], Place] = {}  # by order and person
        sheet.drop_remarks()
        sheet.refuse_faults()

    def add_to(
        self,
        pins: dict[tuple[str, int], Pin],
        ledger: Ledger,
        machines: Machines,
        people: People,
        clock: Clock,
    ) -> None:
        sheet, column = self.sheet, self.sheet.first("release")
        times = clock.moments(column, "time to wait for") if column else {}
        taken = Counter(pin.machine for pin in pins.values() if pin.place)
        for row, order, is_named in self._lots(ledger):
            if not ledger.places_left(order):
                continue
            job, scope = ledger.orders[order], machines.scope(sheet, row)
            if (at := self._step(job, ledger.places_left(order), scope, row)) is None:
                continue
            time = times.get(column.cell(row)) if column else None
            person = self._person(order, people, row)
            pin = Pin(
                order,
                pin_steps(job.operations)[at],
                machine=self._machine(job, at, scope, row),
                place=self._place(row, bool(scope) or not (person or time is not None)) * is_named,
                person=person,
                not_before=None if time is None else moment_in(ledger.asked, max(time, 0)),
            )
            try:
                pin = fitted(pin, job.operations[at])
                if pin.place and "place" not in sheet.columns:
                    taken[pin.machine] += 1
                    pin = replace(pin, place=taken[pin.machine])
                pins[order, at] = joined(pins[order, at], pin) if (order, at) in pins else pin
            except InputError as error:
                raise sheet.table.place(row).error(error.message) from None

    def _lots(self, ledger: Ledger) -> Iterator[tuple[TableRow, str, bool]]:
        """Yield each row with each lot that it is for, and whether it names that lot itself."""
        rows = [*with_orders(self.sheet, self.sheet.rows, ledger, "pin", self._notices)]
        named = {order for _, order in rows}
        for row, order in rows:
            yield row, order, True
            first, *others = ledger.lots_of(order)
            if order == first and named.isdisjoint(others):
                yield from ((row, lot, False) for lot in others)

    def _step(self, job: Job, left: list[int], scope: Sequence[str], row: TableRow) -> int | None:
        """Return the step that a row names, or else the machine's next; None if it is gone."""
        route, text = job.operations, self.sheet.text(row, "step")
        if not text:
            fitting = (at for at in left if any(o.machine in scope for o in route[at].options))
            return next(fitting, left[0])
        where = self.sheet.columns["step"].place(row)
        number, first = label_number(text), label_number(route[0].step)
        if number is not None and first is not None and number < first:
            self._notices.add(
                where, f": {quoted(job.name)} begins after step {text}, so that pin has lapsed."
            )
            return None
        return find_step(job, text, left, where)

    def _machine(self, job: Job, at: int, scope: Sequence[str], row: TableRow) -> str:
        """Return a row's machine. It may name a group, if only one of that can take the step."""
        able = [each.machine for each in job.operations[at].options if each.machine in scope]
        if len(able) > 1:
            raise self.sheet.error(
                row, "machine", f"a pin needs one machine. Write one of {listed(able)}."
            )
        return next(iter(able or scope), "")

    def _person(self, order: str, people: People, row: TableRow) -> str:
        if not (column := self.sheet.first("person")):
            return ""
        name = people.one(column.cell(row), column.place(row))
        self.people_at.setdefault((order, name), column.place(row))
        return name

    def _place(self, row: TableRow, is_listed: bool) -> int:
        """Return a row's place in the queue, or 0. Without the column, it is 1 if `is_listed`."""
        if "place" not in self.sheet.columns:
            return int(is_listed)
        text = self.sheet.text(row, "place")
        if not text or text in DASHES:
            return 0
        number = 1 if text.casefold() == "next" else label_number(text)
        if number is None or number % 1 or not 1 <= number <= LAST_PLACE:
            place = self.sheet.columns["place"].place(row)
            raise place.error(
                f"the place {quoted(text)} must be a whole number from 1. Empty the cell to pin "
                "only the machine."
            )
        return int(number)


def pinned_by(
    sheets: Sequence[PinSheet],
    ledger: Ledger,
    machines: Machines,
    people: People,
    clock: Clock,
    notices: Notices,
) -> Ledger:
    pins: dict[tuple[str, int], Pin] = {}
    for sheet in sheets:
        sheet.add_to(pins, ledger, machines, people, clock)
    _ = ledger.all_left  # what is wrong without the pins is not their sheet's fault
    ledger = ledger.with_pins(
        pin for pin in pins.values() if pin.machine or pin.person or pin.not_before
    )
    try:
        _ = ledger.all_left
    except InputError as error:
        key = (error.job, error.person) if isinstance(error, Unstaffed) else ("", "")
        cells = (each.people_at[key] for each in sheets if key in each.people_at)
        raise next(cells, sheets[0].sheet.place).error(error.message) from None
    places = Counter(pin.machine for pin in ledger.pins if pin.place)
    if gaps := {pin.machine: 0 for pin in ledger.open_pins if pin.place > places[pin.machine]}:
        notices.add(
            f"The pinned places on {listed([*gaps])} have gaps. They were closed up, so no other "
            "step comes in between."
        )
    return ledger
