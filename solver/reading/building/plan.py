"""The plan's start, its unit and the kind of shop."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.model.errors import quoted
from solver.model.shop.kinds import ShopKind
from solver.reading.mapping.sheet import InputColumn, InputSheet
from solver.reading.tables.cells import cell_text
from solver.reading.words import kind_in, unit_of


class Plan(NamedTuple):
    start: InputColumn | None = None  # its first cell counts
    start_time: InputColumn | None = None  # where the time of day stands apart
    unit: str | None = None
    kind: ShopKind = ShopKind.JOB


def read_plan(sheets: Sequence[InputSheet]) -> Plan:
    for sheet in sheets:
        columns = sheet.each("start", "unit", "kind")
        sheet.keep([r for r in sheet.rows if any(c.cell(r) is not None for c in columns)][:1])
    starts = [column for sheet in sheets for column in sheet.each("start") if column.distinct]
    own = (column for column in starts if column.sheet is starts[0].sheet)
    plan = Plan(next(own, None), next(own, None))
    for column in (each for sheet in sheets for each in sheet.each("kind") if each.distinct):
        [(cell, row)] = column.distinct.items()
        if not (kind := kind_in(cell)):
            raise column.place(row).error(
                f"there is no kind of shop {quoted(cell)}. Choose from {', '.join(ShopKind)}."
            )
        plan = plan._replace(kind=kind)
    for column in (each for sheet in sheets for each in sheet.each("unit") if each.distinct):
        [(cell, row)] = column.distinct.items()
        if not (unit := unit_of(cell_text(cell))):
            raise column.place(row).error(
                f"there is no unit {quoted(cell)}. Choose from seconds, minutes, hours and days."
            )
        return plan._replace(unit=unit)
    return plan
