"""Tells a bill of materials from a list of stock or purchases, and finds the columns of each.

Under another title than Components or BOM, a table is used only if one of its components has a
routing or stock, and no column suggests stock or purchases.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from solver.model.errors import FormatError
from solver.reading.guess.draft import Draft
from solver.reading.mapping.sheet import InputColumn
from solver.reading.tables.cells import Table, cell_text
from solver.reading.values.levels import indentation, level_parser
from solver.reading.values.lookalikes import Names
from solver.reading.words import Vocabulary

BILLS, STOCK = Vocabulary("components"), Vocabulary("stock")
_SURE = (("part", 0), ("component", 0))


def holds_bill(table: Table, is_titled: bool) -> bool:
    draft = Draft.under_header(table, BILLS.sense)
    if not is_titled and not draft.candidates("component", "part", "level"):
        return False
    take_bill(draft)
    if not draft.first("component") or not (draft.first("part") or draft.listing.layout):
        return False
    if is_titled:
        return True
    # A list of products may have a material or a level, and no more to do with a bill than that.
    is_named = any(draft.sense(c) in _SURE for c in draft.each("part", "component"))
    if not (is_named or (draft.first("quantity") and _is_tree(draft.first("level")))):
        return False
    # A stock list may have a level too, and a list of purchases may say what each is for.
    is_stock = draft.betrays("stock") and not draft.first("part")
    is_bought = draft.betrays("purchases") and not (draft.first("part") and draft.first("quantity"))
    return not (is_stock or is_bought or draft.betrays("order_facts"))


def _is_tree(level: InputColumn | None) -> bool:
    """Tell whether the levels begin at the top, and go down one at a time."""
    if level is None:
        return False
    with suppress(FormatError):
        known = level.read(level_parser(level.texts), "level")
        depths = [known[cell] for cell in map(level.cell, level.sheet.rows) if cell in known]
        steps = [after - before for before, after in pairwise(depths)]
        return max(steps, default=0) == 1 and depths[0] == min(depths)
    return False


def has_known_parts(draft: Draft, tables: Sequence[Table]) -> bool:
    """Tell whether any component is named in these tables, so that the bill would count."""
    cells = {cell for table in tables for row in table.rows for cell in row.cells}
    names = Names(map(cell_text, cells))
    return any(indentation(cell)[1] in names for cell in draft.columns["component"].distinct)


def take_bill(draft: Draft) -> None:
    """Take a bill's columns. Item is the part beside Component, and the component beside Parent."""
    has_parents = bool(draft.take("part"))
    if draft.take("component"):
        draft.take("part", draft.candidates("item"))
    else:
        draft.take("component", draft.candidates("item"))
    draft.take("base")
    level, name = draft.take("level"), draft.name
    part, component = draft.first("part"), draft.first("component")
    if part and component and level and not has_parents:
        # Beside levels, it may name each row's own parent, or only the product at the top.
        inner = {component.text(r) for r in draft.rows if part.text(r) != component.text(r)}
        has_parents = not inner.isdisjoint(part.texts)
    if component and not has_parents:
        is_indented = not part and len({indentation(component.cell(r))[0] for r in draft.rows}) > 1
        if level or is_indented:
            sign = f"a lower {level.name}" if level else f"less indent under {component.name}"
            draft.amend(layout="levels")
            draft.notices.add(f"{name}: each row goes into the last one above that has {sign}.")
    for role, text in (
        ("quantity", "{} was read as the quantity for one piece of the part that it goes into."),
        ("needed_at", "{} was read as the step at which a component is needed."),
    ):
        if (column := draft.take(role)) and draft.sense(column)[1]:
            draft.doubt(role, f"{name}: " + text.format(column.name), None)
            if role == "needed_at":
                draft.amend(lenient=(role,))


def take_stock(draft: Draft) -> bool:
    """Take the columns of a stock list, and tell whether it has those that one needs."""
    draft.take("part", draft.candidates("part", "reference"))
    for role in ("quantity", "on_order", "reference"):
        draft.take(role)
    draft.take_moment("expected")
    return bool(draft.first("part") and draft.first("quantity", "on_order"))
