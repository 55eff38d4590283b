"""From orders and their steps to jobs, and to what the same rows say of their progress."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import chain, pairwise

from solver.ledger.steps import label_number
from solver.model.errors import DoubtKind, FormatError, InputError, Notices, Place, listed, quoted
from solver.model.instance import MAX_OPERATIONS
from solver.model.names import likeness
from solver.model.shop.jobs import Job, Part, checked_lots
from solver.model.shop.operations import Operation
from solver.model.ticks.arrays import MAX_OPTIONS
from solver.reading.building.jobs.bookings import Booking
from solver.reading.building.jobs.component_orders import taken_along
from solver.reading.building.jobs.operations import OperationMaker, for_the_lot
from solver.reading.building.jobs.order_book import OrderBook
from solver.reading.building.jobs.orders import Order, read_done
from solver.reading.building.jobs.own_progress import Rows, bookings_of
from solver.reading.building.jobs.routings import Routings
from solver.reading.building.jobs.steps import StepReader, Steps, merely_counts
from solver.reading.errors import nearest, too_large
from solver.reading.mapping.roles import ORDER_FIELDS
from solver.reading.mapping.totals import Fate
from solver.reading.tables.cells import TableRow, cell_text
from solver.reading.values.ticks import says_done, says_held, state_in


class JobMaker:
    def __init__(
        self, routings: Routings, book: OrderBook, reader: StepReader, notices: Notices
    ) -> None:
        self._routings, self._book, self._reader, self._notices = routings, book, reader, notices
        self._ticks = {c: read_done(c, notices) for c in routings.sheet.each("done", "status")}
        self._cancelled = [
            (c, cell) for c in self._ticks for cell in c.distinct if state_in(cell) == "cancelled"
        ]
        self._held = {cell for column in self._ticks for cell in column.distinct if says_held(cell)}
        self._own = {key: self._steps(key, rows) for key, rows in book.own.items()}
        self._parts = {key: self._steps(key, rows) for key, rows in book.parts.items()}
        amended = (order for order in book.orders if order.amendment)
        self._amended = {each.name: self._steps(each.name, [*each.amendment]) for each in amended}
        self.steps_done = 0
        self._done: dict[str, Rows] = {}  # the first steps of each order that has any done
        self._passed: list[str] = []  # orders with a step that is done only since a later one is
        self._shared: dict[object, list[Operation]] = {}
        left = [(order, rows) for order in book.orders if (rows := self._left_of(order))]
        if self.steps_done and self._ticks:  # what a tick or a status means was a guess
            notices.add(f"Steps that are done were left out: {self.steps_done:,}.")
        if self._passed:
            names = listed([*map(quoted, self._passed)])
            text = f"Steps before one that is done were taken as done too, for {names}."
            notices.doubt(DoubtKind.GUESSED, f"done steps of {names}", text)
        self._keep(left, book.orders, "with nothing left to do")
        open_names = {order.name for order, _ in self.open}
        self.finished = [order.name for order in book.orders if order.name not in open_names]

    def _steps(self, key: str, rows: list[TableRow]) -> Steps:
        """Leave out a cancelled step by itself, as it doesn't say that those before it are done."""
        for column, cell in self._cancelled:
            if kept := [row for row in rows if column.cell(row) != cell]:
                cancelled = (row for row in rows if column.cell(row) == cell)
                self._routings.sheet.book(Fate.CANCELLED, cancelled)
                rows = kept
        return self._reader.steps(key, rows)

    def book_rows(self) -> None:
        """Book each row of the routings and the orders as what the jobs have made of it."""
        sheet, book = self._routings.sheet, self._book
        wanted = {order.routing for order in book.orders} | {*book.bill.used}
        left = {(o.name if o.amendment else o.routing, len(steps)): steps for o, steps in self.open}
        left |= {(p, 0): [*self._parts[p].values()] for p in book.bill.used if p in self._parts}
        sheet.book(Fate.STEP, (rows[0] for steps in left.values() for rows in steps))
        sheet.book(Fate.ALTERNATIVE, (r for own in left.values() for s in own for r in s[1:]))
        sheet.book(Fate.TITLE, (row for rows in self._routings.headings.values() for row in rows))
        for key, steps in (*self._own.items(), *self._parts.items()):
            if (key, len(steps)) not in left:
                sheet.book(Fate.DONE if key in wanted else Fate.SPARE, chain(*steps.values()))
        sheet.book(Fate.DONE, (row for order in book.orders for row in order.amendment))
        planned, finished = {order.name for order, _ in self.open}, {*self.finished}
        for columns, rows in book.sources:
            for order, row in rows:
                end = Fate.DONE if order.name in finished else Fate.CANCELLED
                columns.sheet.book(Fate.ORDER if order.name in planned else end, [row])
        self._doubt_stray_routings(wanted)
        self._doubt_lone_steps()

    def _doubt_lone_steps(self) -> None:
        """An order's own rows replace its part's routing, though they may be meant as rework."""
        for order, _ in self.open:
            own, usual = self._own.get(order.routing), self._parts.get(order.facts.get("part", ""))
            if order.is_of_part or "next_step" in order.facts or not (own and usual):
                continue
            if min(own) > min(usual) or len(own) == 1 < len(usual):
                name, part = quoted(order.name), quoted(order.facts["part"])
                text = f": the rows of {name} were read as its whole routing, in place of that of "
                text += f"{part}. To add or replace only these steps, name the part on them too."
                place = self._routings.key.place(own[min(own)][0])
                self._notices.doubt(DoubtKind.GUESSED, f"own routing of {name}", place, text)

    def _doubt_stray_routings(self, wanted: set[str]) -> None:
        """A mistyped part makes a routing of its own, which begins at an unusual step."""
        firsts = ((key, min(steps)) for key, steps in self._parts.items())
        uneven = {k for (a, one), (b, other) in pairwise(firsts) if one != other for k in (a, b)}
        uneven -= wanted
        if odd := [k for k, own in self._parts.items() if k in uneven and len(own) < 3]:
            names, close = listed([*map(quoted, odd)]), nearest(odd[0], wanted)
            place = self._routings.sheet.each("part", "job")[0].place(self._book.parts[odd[0]][0])
            text = f": nobody orders {names}, which may be another routing's rows, mistyped.{close}"
            self._notices.doubt(DoubtKind.UNMATCHED, names, place, text)

    def has_labels(self, has_progress: bool) -> bool:
        """Steps that merely count need no labels, unless progress names them in another way."""
        every = (*self._own.values(), *self._parts.values(), *self._amended.values())
        if not all(map(merely_counts, every)):
            return True
        column = self._routings.sheet.columns.get("step")
        texts = column.texts if column and has_progress else []
        return not all(text.isdecimal() and text[0] != "0" for text in texts)

    def bookings(self) -> dict[str, dict[int, Booking]]:
        """Return the progress of each step, from the orders' columns or a flat table's rows."""
        found, flat = dict[str, dict[int, Booking]](), self._book.flat
        for order, steps in self.open:
            done = self._done.get(order.name, [])
            if own := bookings_of(order, done, steps, flat.progress, self._ticks):
                found[order.name] = own
        return found

    def total_work(self) -> float:
        work, total = self._routings.work.of, 0.0
        for order, steps in self.open:
            quantity = order.facts.get("quantity", 1)
            total += sum(min(work(row).of(quantity) for row in rows) for rows in steps)
        return total

    def check_size(self, most_choices: int) -> None:
        """Before any job is made, since a few rows may stand for millions of operations."""
        operations = options = 0
        sizes: dict[int, int] = {}
        may_be_many = (
            sum(len(r) for _, steps in self.open for r in steps) * most_choices > MAX_OPTIONS
        )
        for order, steps in self.open:
            operations += len(steps)
            for rows in steps if may_be_many else ():
                if id(rows) not in sizes:
                    sizes[id(rows)] = len(self._reader.choices(rows))
                options += sizes[id(rows)]
            if operations > MAX_OPERATIONS or options > MAX_OPTIONS:
                column, row = order.source or (self._routings.key, steps[0][0])
                raise too_large(column.place(row), in_options=options > MAX_OPTIONS)

    def jobs(self, maker: OperationMaker, family_of: Callable[[Order], str]) -> list[Job]:
        work = self._routings.work

        def is_by_the_piece(steps: Rows) -> bool:
            return maker.multiplies and any(
                work.of(row).per_piece for rows in steps for row in rows
            )

        none = {o.name for o, s in self.open if o.facts.get("quantity") == 0 and is_by_the_piece(s)}
        left = [(order, steps) for order, steps in self.open if order.name not in none]
        self._keep(left, [order for order, _ in self.open], "for a quantity of 0")
        for order, steps in self.open:
            if order.bad_quantity and is_by_the_piece(steps):
                raise FormatError(order.bad_quantity)
        if unknown := [o for o, s in self.open if "quantity" not in o.facts and is_by_the_piece(s)]:
            names = listed([quoted(order.name) for order in unknown])
            text = f"Without a quantity, one piece is planned for {names}."
            self._notices.doubt(DoubtKind.GUESSED, f"quantity of {names}", text)
        for order, _ in self.open:
            _check_lots(order)
        return [
            Job(
                self._whole_route(maker, order, steps, family_of(order)),
                name=order.name,
                details=order.details,
                **{f.name: order.facts[r] for r, f in ORDER_FIELDS.items() if r in order.facts},
            )
            for order, steps in self.open
        ]

    def parts(self, maker: OperationMaker, family_of: Callable[[Order], str]) -> list[Part]:
        return [
            Part(name, self._operations(maker, order, [*steps.values()], family_of(order)))
            for (name, steps), order in zip(self._parts.items(), self._book.samples, strict=True)
        ]

    def _whole_route(
        self, maker: OperationMaker, order: Order, left: Rows, family: str
    ) -> list[Operation]:
        """A step that is done may lack its times, as no plan needs them."""
        if not (done := self._done.get(order.name)):
            return self._operations(maker, order, left, family)
        with suppress(FormatError):
            return self._operations(maker, order, [*done, *left], family)
        untimed = [
            Operation(
                self._reader.machines_in(row)[0], step=maker.label.text(row) if maker.label else ""
            )
            for row, *_ in done
        ]
        return [*untimed, *self._operations(maker, order, left, family)]

    def _operations(
        self, maker: OperationMaker, order: Order, steps: Rows, family: str
    ) -> list[Operation]:
        quantity = order.facts.get("quantity", 1) if maker.multiplies and order.name else None
        is_shared = order.is_of_part and not order.amendment
        key = (order.routing, len(steps), quantity, family) if is_shared else None
        if key in self._shared:
            return self._shared[key]
        operations, flat = maker.operations(steps), self._book.flat
        if family:
            operations = [
                each if each.family else replace(each, family=family) for each in operations
            ]
        if quantity is not None:
            for at, (row, *_) in enumerate(steps):
                own = flat.own_quantity(order, row)
                operations[at] = maker.for_quantity(operations[at], row, own or quantity)
                if own and own != quantity:
                    operations[at] = for_the_lot(operations[at])
        if key:
            self._shared[key] = operations
        return operations

    def _keep(self, kept: list[tuple[Order, Rows]], among: list[Order], why: str) -> None:
        if len(kept) < len(among):
            lost = taken_along(among, {o.name for o in among} - {o.name for o, _ in kept})
            kept = [(order, rows) for order, rows in kept if order.name not in lost]
        if not kept:
            raise FormatError(f"Every order was left out, {why}. There is nothing to plan.")
        if len(kept) < len(among):
            names = {order.name for order, _ in kept}
            gone = [quoted(order.name) for order in among if order.name not in names]
            self._notices.add(f"Orders left out, {why}: {listed(gone)}.")
        self.open = kept

    def _left_of(self, order: Order) -> Rows:
        if order.facts.get("done") or order.facts.get("status"):
            return []
        steps = self._steps_of(order)
        every = list(steps.values())
        done = self._count_before(order, steps) if "next_step" in order.facts else 0
        if self._ticks:
            ticks = self._ticks.items()
            ticked = [any(t.get(c.cell(r)) for c, t in ticks for r in rows) for rows in every]
            last = max((at + 1 for at, is_ticked in enumerate(ticked) if is_ticked), default=0)
            self._passed += [order.name] * (not all(ticked[done:last]))
            done = max(done, last)
            cells = (c.cell(row) for c in self._ticks for rows in every[done:] for row in rows)
            for cell in filter(self._held.__contains__, cells) if self._held else ():
                order.facts.setdefault("hold", cell_text(cell))
        if not done:
            return every
        self.steps_done += done
        self._done[order.name] = every[:done]
        return every[done:]

    def _steps_of(self, order: Order) -> Steps:
        known = self._parts if order.is_of_part else self._own
        if order.amendment:
            return dict(sorted((known[order.routing] | self._amended[order.name]).items()))
        if order.routing in known:
            return known[order.routing]
        assert order.source
        column, row = order.source
        if not order.routing:
            raise column.place(row).error(
                f"the order {quoted(order.name)} has no part and no routing. Fill in its part."
            )
        raise column.place(row).error(
            f"there is no routing for {quoted(order.routing)}.{nearest(order.routing, known)} "
            "Correct it, add the routing, or filter the order out."
        )

    def _count_before(self, order: Order, steps: Steps) -> int:
        text, names = order.facts["next_step"], self._reader.names
        for at, (row, *_) in enumerate(steps.values()):
            if names and likeness(names.text(row)) == likeness(text):
                return at
        if says_done(text):
            return len(steps)
        number = label_number(text)
        for at, rows in enumerate(steps.values() if number is None else ()):
            machines = (name for row in rows for name in self._reader.machines_in(row))
            if likeness(text) in map(likeness, machines):
                return at
        if number is None and order.booking and text != "-":
            raise order.booking.place.error(
                f"this is the progress of step {quoted(text)}, but the routing of "
                f"{quoted(order.name)} has no such step. Correct its next step."
            )
        count = sum(each < number for each in steps) if number is not None else 0
        if number not in steps and text not in ("0", "-"):
            what = f"{quoted(order.name)} has no step {quoted(text)}"
            taken = f"{count} of its {len(steps)} steps were taken as done"
            self._notices.doubt(DoubtKind.UNMATCHED, what, f"The routing of {what}. {taken}.")
        return count


def _check_lots(order: Order) -> None:
    try:
        checked_lots(order.facts.get("lots", 1), order.facts.get("quantity", 1), order.name)
    except InputError as error:
        raise (order.lots_at or Place("")).error(error.message) from None
