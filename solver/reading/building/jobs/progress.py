"""The Progress sheet: a row for each step that the floor reports on, or for each booking.

A step is given by its number, its name or its machine. Without numbers, it is given by its place
from 1. A row without a step speaks of the next one, and its Done finishes the order. Rows for an
unknown order are left out with a doubt, and two steps on one machine are refused, unless they
share a load.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.ledger.matching import is_outdated
from solver.ledger.steps import label_number
from solver.model.errors import DoubtKind, Notices, Place, listed, quoted
from solver.model.names import likeness
from solver.model.shop.jobs import Job, Part, step_names
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.jobs.bookings import Booking, ProgressColumns
from solver.reading.building.jobs.orders import read_done
from solver.reading.building.jobs.telling import Teller
from solver.reading.errors import nearest
from solver.reading.mapping.sheet import InputSheet
from solver.reading.mapping.totals import Fate
from solver.reading.tables.cells import TableRow, cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.order_lists import is_piece_of
from solver.reading.values.ticks import says_held


class ProgressSheet:
    def __init__(self, sheet: InputSheet, times: TimeColumns, notices: Notices) -> None:
        self.sheet, self._notices = sheet, notices
        sheet.drop_remarks()
        self._is_next = "step" not in sheet.columns and "next_step" in sheet.columns
        if self._is_next:
            sheet.give("step", sheet.first("next_step"))
        self._done = sheet.first("done", "status")
        self.holds: dict[str, str] = {}  # the status of each order that a row puts on hold
        self._columns = ProgressColumns(sheet, times, notices)
        sheet.refuse_faults("job", "step")

    def add_to(self, bookings: dict[str, dict[int, Booking]], ledger: Ledger, clock: Clock) -> None:
        sheet, notices = self.sheet, self._notices
        self._columns.read(clock)
        ticks = read_done(self._done, notices) if self._done else {}
        told = {row.number: self._booking(row, ticks) for row in sheet.rows}
        rows = (row for row in sheet.rows if sheet.text(row, "job") or told[row.number].places)
        passed: dict[tuple[str, int], Place] = {}  # the steps before each next step
        outdated = self._outdated(ledger, Names(ledger.orders))
        for row, order in with_orders(sheet, rows, ledger, "progress", notices):
            if order in outdated:
                sheet.book(Fate.STRAY, [row])
                continue
            own, booking = bookings.setdefault(order, {}), told[row.number]
            place = self._place(ledger, order, row, booking, own)
            if self._is_next and place:
                passed[order, place - 1] = sheet.table.place(row)
            for cell in filter(says_held, (c.cell(row) for c in sheet.each("done", "status"))):
                self.holds[ledger.launch.source_of(order)] = cell_text(cell)
            own[place] = own[place].then(booking) if place in own else booking
        for (order, place), where in passed.items():
            bookings[order].setdefault(place, Booking({"done": True}, {"done": where}))
        if not sheet.rows:
            notices.add(sheet.place, " has no rows, so it tells no progress.")

    def _outdated(self, ledger: Ledger, orders: Names) -> dict[str, str]:
        """Name the orders whose rows were written for another part, or for other step numbers."""
        sheet, titled, found = self.sheet, {each.title: each for each in self.sheet.all}, {}
        for row in sheet.rows if {"Planned on", "Part"} <= titled.keys() else ():
            job = ledger.orders.get(orders.find(sheet.text(row, "job")) or "")
            machine, part = titled["Planned on"].text(row), titled["Part"].text(row)
            if job and is_outdated(job, sheet.text(row, "step"), machine, part):
                found[job.name] = quoted(job.name)
        if names := listed([*found.values()]):
            text = f" is for another part or routing of {names}, so that progress was left out."
            self._notices.doubt(DoubtKind.UNMATCHED, f"old progress of {names}", sheet.place, text)
        return found

    def _booking(self, row: TableRow, ticks: dict[object, bool]) -> Booking:
        facts, places = booking = self._columns.cells(row)
        if self._done and (is_done := ticks.get(self._done.cell(row))) is not None:
            return Booking({**facts, "done": is_done}, {**places, "done": self._done.place(row)})
        return booking

    def _place(
        self, ledger: Ledger, order: str, row: TableRow, booking: Booking, own: dict[int, Booking]
    ) -> int:
        """A step is given by its number, its name or its machine. Without one, it is the next."""
        route, text = ledger.orders[order].operations, self.sheet.text(row, "step")
        records = ledger.records(order)
        left = [
            at
            for at, record in enumerate(records)
            if not (record.done or (at in own and own[at].facts.get("done")))
        ]
        if not text:
            return len(route) - 1 if booking.facts.get("done") or not left else left[0]
        return find_step(ledger.orders[order], text, left, self.sheet.columns["step"].place(row))


def with_orders(
    sheet: InputSheet, rows: Iterable[TableRow], ledger: Ledger, what: str, notices: Notices
) -> Iterator[tuple[TableRow, str]]:
    """Yield the rows that name an order of the ledger, and doubt those that name none at all."""
    orders, unknown = Names([*ledger.orders, *ledger.log.ended], notices), dict[str, Place]()
    for row in rows:
        name = cell_text(sheet.needed(row, "job", "the order"))
        order = orders.find(name, where := sheet.columns["job"].place(row))
        if order is None and not is_piece_of(name, ledger.log.ended):
            unknown.setdefault(name, where)
            sheet.book(Fate.STRAY, [row])
        elif order and order in ledger.orders:
            yield row, order
    for name, cell in [*unknown.items()][:1]:
        names, close = listed([*map(quoted, unknown)]), nearest(name, ledger.orders)
        text = f": there is no order {names}, so that {what} was left out.{close}"
        notices.doubt(DoubtKind.UNMATCHED, f"{what} of {names}", cell, text)


def find_step(order: Job | Part, text: str, left: Sequence[int], where: Place) -> int:
    """Find the step with this number, name or machine. Of several, take the first that is left."""
    route = order.operations
    names, number = step_names(route), label_number(text)
    if text in names:
        return names.index(text)
    words = [
        {*map(likeness, (*dict(each.details).values(), *(o.machine for o in each.options)))}
        for each in route
    ]
    found = [at for at in range(len(route)) if likeness(text) in words[at]]
    found = found or [
        at for at, name in enumerate(names) if number is not None and label_number(name) == number
    ]
    if not found:
        noun = "part" if isinstance(order, Part) else "order"
        raise where.error(
            f"{noun} {quoted(order.name)} has no step {quoted(text)}. "
            f"Its steps are {listed(names, 12)}."
        )
    return next((at for at in found if at in left), found[-1])


def told_by(
    sheets: Sequence[ProgressSheet],
    ledger: Ledger,
    clock: Clock,
    notices: Notices,
    beginning: Ledger | None = None,
) -> Ledger:
    bookings: dict[str, dict[int, Booking]] = {}
    for sheet in sheets:
        sheet.add_to(bookings, beginning or ledger, clock)
    ledger = Teller(ledger, clock, notices, beginning).told(bookings)
    if holds := {name: why for sheet in sheets for name, why in sheet.holds.items()}:
        jobs = [replace(j, hold=j.hold or holds.get(j.name, "")) for j in ledger.asked.jobs]
        return replace(ledger, asked=replace(ledger.asked, jobs=jobs))
    return ledger
