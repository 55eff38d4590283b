"""The shop's orders, each with its routing and with what any sheet says of it.

A later table of orders adds orders if it names their parts, and otherwise adds facts to the orders
that it names. Orders without a job or a part go with the routings row by row.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import inf

from solver.model.errors import DoubtKind, FormatError, listed, quoted
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.jobs.bills import BillSheets
from solver.reading.building.jobs.component_orders import inherit
from solver.reading.building.jobs.orders import Order, OrderColumns, details_of, is_of_the_job
from solver.reading.building.jobs.routings import Routings
from solver.reading.errors import nearest
from solver.reading.mapping.sheet import InputColumn, InputSheet
from solver.reading.mapping.totals import Fate
from solver.reading.request import Request
from solver.reading.tables.cells import TableRow, cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.order_lists import is_piece_of

Rows = list[tuple[Order, TableRow]]


class OrderBook:
    """An order follows its own routing or its part's. A later sheet adds orders, or facts."""

    def __init__(
        self,
        routings: Routings,
        sheets: Sequence[InputSheet],
        of_parts: Sequence[InputSheet],
        bills: Sequence[InputSheet],
        times: TimeColumns,
        request: Request,
    ) -> None:
        self._routings, self._notices = routings, request.notices
        self.own, self.parts = routings.by_key, routings.by_part
        if not self.parts and any(map(self._orders_parts, sheets)):
            self.own, self.parts = {}, self.own
        self._own, self._parts = Names(self.own, self._notices), Names(self.parts, self._notices)
        self._by_name: dict[str, Order] = {}
        self._deliveries: dict[str, list[Order]] = {}  # by the name of their order
        self._lines: dict[str, list[Order]] = {}  # those that one name in a sheet stands for
        rows = [
            self._link(sheet) if sheet.first("job", "part") else self._in_turn(sheet)
            for sheet in sheets
        ]
        self._amend_routings()
        self.orders = [*self._by_name.values()]
        self.has_sheet = bool(sheets)
        ordered = (t for s in (routings.sheet, *sheets) for c in s.each("part") for t in c.texts)
        known = [*(self.parts or self.own), *ordered] if bills else []
        self.bill = BillSheets(bills, known, self._notices)
        self._add_unlisted(sheets)
        # Each part's routing is made as if for an order without a name.
        self.samples = [Order("", name, True, {"part": name}) for name in self.parts]
        self.sources = [
            (OrderColumns(sheet, False, times, request), own)
            for sheet, own in [
                *((s, self._of_parts(s)) for s in of_parts),
                *zip(sheets, rows, strict=True),
            ]
        ]
        self.flat = OrderColumns(routings.sheet, True, times, request)
        times.is_all_released = bool(times.releases) and self._is_all_released()

    def _orders_parts(self, sheet: InputSheet) -> bool:
        """Tell whether the routings' key is the part of these orders, and not their name."""
        part, job, keys = sheet.first("part"), sheet.first("job"), Names(self.own)
        if part is None or "job" not in self._routings.sheet.columns:
            return part is not None
        is_named = job and any(text in keys for text in job.texts)
        return not is_named and any(text in keys for text in part.texts)

    def _link(self, sheet: InputSheet) -> Rows:
        name, part = sheet.each("job", "part")[0], sheet.first("part") if self.parts else None
        sheet.drop_remarks(part or name, Names([*self.own, *self.parts]))
        sheet.refuse_faults("job", "part")
        rows, only_tells = [], bool(self._by_name) and part is None
        names = self._names(sheet, name, part)
        numbers = {} if only_tells or name is part else _delivery_numbers(sheet, name, part)
        for row, whole in zip(sheet.rows, names, strict=True):
            label = whole if numbers.get(row.number, 1) == 1 else f"{whole} #{numbers[row.number]}"
            column = part if part and name.text(row) not in self.own else name
            keys = self._parts if column is part else self._own
            key = keys.find(column.text(row), column.place(row)) or column.text(row)
            if only_tells and label in self._lines:
                rows += [(order, row) for order in self._lines[label]]
            elif label in self._by_name:
                raise name.place(row).error(
                    f"the order {quoted(name.text(row))} is listed twice. "
                    "Give each order its own name, or each delivery its own due date."
                )
            elif key in keys or not only_tells:
                order = self._by_name[label] = Order(
                    label, key, column is part, source=(column, row)
                )
                rows.append((order, row))
                if row.number in numbers:
                    self._deliveries.setdefault(whole, []).append(order)
                self._lines.setdefault(name.text(row), []).append(order)
        return rows

    def _names(self, sheet: InputSheet, name: InputColumn, part: InputColumn | None) -> list[str]:
        """Name each row's order. Rows that share a name add their part, or else a number."""
        role = "job" if "job" in sheet.columns else "part"
        names = [cell_text(sheet.needed(row, role, "the order's name")) for row in sheet.rows]
        lines = {(sheet.text(row, role), part.text(row) if part else "") for row in sheet.rows}
        uses, seen, found = Counter(text for text, _ in lines), Counter[str](), []
        if name is part:
            seen.update(order.routing for order in self._by_name.values() if order.is_of_part)
        for row, text in zip(sheet.rows, names, strict=True):
            if uses[text] > 1 and part and part is not name:
                text = f"{text} / {part.text(row)}"
            seen[text] += 1
            found.append(f"{text} ({seen[text]})" if seen[text] > 1 and name is part else text)
        if renamed := [quoted(new) for new, old in zip(found, names, strict=True) if new != old]:
            self._notices.add(f"Orders that share a name were named {listed(renamed, 4)}.")
        return found

    def _amend_routings(self) -> None:
        """Give each order the rows of the routings that name it beside its part."""
        routings, names = self._routings, Names([*self._by_name, *self._lines], self._notices)
        for (text, part), rows in routings.amendments.items():
            name = names.find(text, place := routings.key.place(rows[0])) or text
            whole, _, last = name.rpartition("/")
            if name not in names and whole in names and last.isdecimal() and last != part:
                raise place.error(
                    f"a step can't be for the lot {quoted(name)} alone. Name {quoted(whole)}, or "
                    f"give each lot a row of Orders, with {quoted(whole)} under “Lot of”."
                )
            if name not in names and is_piece_of(name, self._by_name):  # the bill makes it
                self._by_name[name] = Order(name, part, True, {"part": part})
            own = self._lines.get(name) or filter(None, [self._by_name.get(name)])
            if "step" not in routings.sheet.columns:
                raise place.error("a step for one order needs its number. Add a column Step.")
            if order := next((o for o in own if o.is_of_part and o.routing == part), None):
                order.amendment = [*order.amendment, *rows]
            else:
                routings.sheet.book(Fate.SPARE, rows)
                why = f": the step was left out, as no order {quoted(text)} is for {quoted(part)}."
                close = nearest(text, names) * (name not in names)
                self._notices.doubt(DoubtKind.UNMATCHED, f"step of {text}", place, why, close)

    def _name_deliveries(self) -> None:
        """Hand out an order's names by due date, so that sorting its rows changes none."""
        for whole, own in self._deliveries.items():
            names = [(order.name, order.amendment) for order in own]
            by_due = sorted(own, key=lambda order: order.facts.get("due", inf))
            for order, (name, amendment) in zip(by_due, names, strict=True):
                order.name, order.amendment, order.facts["lot_of"] = name, amendment, whole
        if later := [
            quoted(o.name) for n, own in self._deliveries.items() for o in own if o.name != n
        ]:
            self._notices.add(
                f"Rows of one order with other due dates are deliveries: {listed(later)}."
            )

    def _in_turn(self, sheet: InputSheet) -> Rows:
        """Pair the first row with the first job, and so on, for a sheet that names no jobs."""
        sheet.drop_remarks()
        if len(sheet.rows) != len(self.own):
            raise FormatError(sheet.place, " needs a column with the order or its part. Name one.")
        text = ": its rows were matched to the jobs by their order. Give it a column Order."
        self._notices.doubt(DoubtKind.JOINED, "orders in turn", sheet.place, text)
        orders = [self._by_name.setdefault(key, Order(key, key)) for key in self.own]
        self._lines |= {order.name: [order] for order in orders}
        return list(zip(orders, sheet.rows, strict=True))

    def _add_unlisted(self, sheets: Sequence[InputSheet]) -> None:
        """Add an order for each routing that has none, unless a filter has left its order out."""
        named = {order.routing for order in self.orders if not order.is_of_part}
        every = (*sheets, self._routings.sheet)
        self.filtered = {sheet.text(row, "job") for sheet in every for row in sheet.filtered}
        named |= {sheet.text(row, "job") for sheet in sheets for row in sheet.filtered}
        unlisted = [key for key in self.own if key not in named]
        # A routing that only the bill asks for is a part's.
        made = {key: self.own[key] for key in unlisted if key in self.bill.used and not self.parts}
        unlisted = [key for key in unlisted if key not in made]
        self.orders += [Order(key, key) for key in unlisted]
        if sheets and not self.orders:
            cause = "no row passes the filter" if sheets[0].filtered else "there is no order"
            raise FormatError(f"{sheets[0].name}: {cause}, so there is nothing to plan.")
        if sheets and not self.parts:  # a sheet of due dates doesn't reorder the jobs
            places = {key: at for at, key in enumerate(self.own)}
            self.orders.sort(key=lambda order: places.get(order.routing, -1))
        self.parts = self.parts or made
        for order in (each for each in self.orders if made and each.routing in self.bill.below):
            order.facts["part"] = order.routing
        if unlisted and sheets:
            names = listed([*map(quoted, unlisted)])
            text = f" doesn't list {names}. Each is planned all the same."
            self._notices.doubt(DoubtKind.UNMATCHED, names, sheets[0].place, text)

    def _of_parts(self, sheet: InputSheet) -> Rows:
        rows = {sheet.text(row, "part"): row for row in sheet.rows}
        orders = (*self.orders, *self.samples)
        return [(order, rows[order.routing]) for order in orders if order.routing in rows]

    def _own_rows(self, order: Order) -> list[TableRow]:
        """The rows of the routings that speak of an order, or of all orders of its part."""
        routings = self._routings
        is_keyed = order.routing in routings.by_key and not (order.is_of_part and routings.by_part)
        return routings.rows_of(order.routing) if is_keyed else []

    def _is_all_released(self) -> bool:
        released = {
            order.name
            for columns, rows in self.sources
            for order, row in rows
            if columns.has_release_date([row])
        }
        return all(
            order.name in released or self.flat.has_release_date(self._own_rows(order))
            for order in self.orders
        )

    def has(self, role: str) -> bool:
        return any(role in each.columns for each in (self.flat, *(c for c, _ in self.sources)))

    def read(self, clock: Clock, of_operations: Sequence[InputColumn]) -> dict[str, InputColumn]:
        """Fill in the orders, and return the routings' own columns that aren't the jobs'."""
        routings, flat = self._routings, self.flat
        details = details_of(routings.sheet.spare)
        groups = [routings.rows_of(key) for key in self.own] if details else []
        of_jobs = {
            title: column
            for title, column in details.items()
            if not (self.has_sheet or column in of_operations) and is_of_the_job(column, groups)
        }
        if "job" not in routings.sheet.columns or routings.by_part:
            flat.columns.pop("part", None)  # it is the key
        flat.read(clock)
        for order in self.orders if flat.columns or flat.needs or of_jobs else ():
            flat.fill(order, self._own_rows(order), of_jobs)
        amended = [row for order in self.orders for row in order.amendment]
        for role, column in (flat.columns | flat.progress.columns).items():
            for row in [r for r in amended if role != "quantity" and column.text(r)][:1]:
                text = f": {column.name} is not read on a step for one order. Give it on the sheet "
                text += "of orders, or of progress."
                self._notices.doubt(DoubtKind.UNUSED_COLUMN, column.title, column.place(row), text)
        for columns, rows in self.sources:
            own = details_of(columns.sheet.spare)
            columns.read(clock)
            for order, row in rows:
                columns.fill(order, [row], own)
                order.booking = columns.progress.booking(row) or order.booking
                order.facts |= {"part": order.routing} if order.is_of_part else {}
        self._name_deliveries()
        if self.bill.used:
            self._settle_components()
        return {title: column for title, column in details.items() if title not in of_jobs}

    def _settle_components(self) -> None:
        """A component goes with an order that a filter leaves out, unless it has a due date."""
        gone = self.filtered - {"", *(order.name for order in self.orders)}
        lost = {o.name for o in self.orders if "due" not in o.facts and is_piece_of(o.name, gone)}
        self.orders = [order for order in self.orders if order.name not in lost]
        self.filtered |= lost
        made = {
            part: {name: pieces for name, pieces in own.items() if pieces and name in self.parts}
            for part, own in self.bill.below.items()
        }
        inherit(self.orders, made, {*self.own, *self.parts})
        samples = {order.routing: order.facts for order in self.samples}
        for order in (each for each in self.orders if each.piece_of and each.is_of_part):
            if family := samples.get(order.routing, {}).get("family"):
                order.facts.setdefault("family", family)


def _delivery_numbers(
    sheet: InputSheet, name: InputColumn, part: InputColumn | None
) -> dict[int, int]:
    """Number the rows of one order and part that each have another due date, by row.

    Those that a filter leaves out count too, so that the others keep their names.
    """
    groups, due = defaultdict(list), sheet.first("due")
    for row in sorted([*sheet.rows, *sheet.filtered], key=lambda row: row.number) if due else ():
        groups[name.text(row), part and part.text(row)].append(row)
    kept = {row.number for row in sheet.rows}

    def differ(rows: list[TableRow]) -> bool:
        dates = [sheet.text(row, "due") for row in rows if row.number in kept]
        return len({sheet.text(row, "due") for row in rows}) > 1 and len({*dates}) == len(dates)

    return {r.number: at for own in groups.values() if differ(own) for at, r in enumerate(own, 1)}
