"""The Stock sheet: a row for each quantity of a component that is on hand or expected.

Beside a column On order, the quantity is on hand and the date is that of what is on order.
"""

from collections.abc import Collection, Iterator

from solver.model.errors import DoubtKind, Notices, listed, quoted
from solver.model.shop.stock import Stock
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.jobs.work import read_quantities
from solver.reading.errors import nearest
from solver.reading.mapping.sheet import InputSheet
from solver.reading.tables.cells import cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.ticks import is_undated


class StockSheet:
    def __init__(
        self, sheet: InputSheet, components: Collection[str], times: TimeColumns, notices: Notices
    ) -> None:
        self._sheet, self._notices, self._names = sheet, notices, Names(components, notices)
        sheet.drop_remarks(sheet.columns["part"], self._names)
        sheet.refuse_faults()
        times.loose += filter(None, [sheet.first("expected")])

    def read(self, clock: Clock) -> list[Stock]:
        sheet, stock = self._sheet, [*self._rows(clock)]
        if late := {quoted(s.part): None for s in stock if s.quantity and (s.expected or 0) < 0}:
            text = f": what was expected before the start is taken to be there: {listed([*late])}."
            self._notices.add(sheet.place, text)
        if spare := [*{each.part: None for each in stock if each.part not in self._names}]:
            names, unlisted = (
                listed([*map(quoted, spare)]),
                {*self._names} - {s.part for s in stock},
            )
            text = f": only components are taken from stock, so that of {names} is not used."
            if close := next(filter(None, (nearest(part, unlisted) for part in spare[:20])), ""):
                self._notices.doubt(DoubtKind.UNMATCHED, names, sheet.place, text, close)
            else:
                self._notices.add(sheet.place, text)
        return stock

    def _rows(self, clock: Clock) -> Iterator[Stock]:
        sheet, notices, dated = self._sheet, self._notices, self._sheet.first("expected")
        times = clock.moments(dated, "date of a receipt", but=is_undated) if dated else {}
        columns = sheet.each("quantity", "on_order")
        counts = [read_quantities(each, "quantity", notices, is_strict=True) for each in columns]
        for row in sheet.rows:
            text = cell_text(sheet.needed(row, "part", "the part"))
            part = self._names.find(text, sheet.columns["part"].place(row)) or text
            if all(each.cell(row) is None for each in columns):
                raise (
                    columns[0].place(row).error("the quantity is missing. Fill it in, or write 0.")
                )
            *on_hand, coming = (n.get(c.cell(row), 0) for c, n in zip(columns, counts, strict=True))
            yield from (Stock(part, each) for each in on_hand)
            cell = dated.cell(row) if dated else None
            if coming and cell not in times and (is_undated(cell) or "on_order" in sheet.columns):
                text = f": the receipt of {quoted(part)} has no date, so no order counts on it."
                notices.add(sheet.table.place(row), text)
                coming = 0
            if coming or not on_hand:
                reference = sheet.text(row, "reference")
                yield Stock(part, coming, expected=times.get(cell), reference=reference)
