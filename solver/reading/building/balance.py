"""Accounts for each row of the tables in use, once all is built.

The readers book what their rows end as. A row that nobody has booked is a doubt, unless it is
plainly no data.
"""

from collections import Counter
from collections.abc import Container, Sequence

from solver.model.errors import DoubtKind, Notices, counted, listed, quoted
from solver.reading.mapping.opening import Tables, header_place
from solver.reading.mapping.roles import SPANS
from solver.reading.mapping.sheet import InputSheet
from solver.reading.mapping.totals import Fate, Totals
from solver.reading.tables.cells import Table, TableRow, cell_text
from solver.reading.values.remarks import is_comment, is_rule, is_total, left_out, words_in

_BOOKED_BY_ROW = ("routings", "orders", "lookup")  # of other kinds, each row that is kept is used
_WHY = {
    Fate.STRAY: " is no part of the shop: {} Correct it, or remove it.",
    Fate.OUTSIDE: " lies outside the first and last row of the mapping: {} Widen those to read it.",
    Fate.TITLE: " stands above the header, but looks like its rows: {} Check the header's row.",
    Fate.SPARE: " is looked up by no row, so it isn't planned: {} Add a row that refers to it.",
}


def balance(
    tables: Tables, sheets: Sequence[InputSheet], work: Container[str], notices: Notices
) -> list[Totals]:
    """Return each table's totals. `work` has the names of the orders and the parts."""
    every = [s for sheet in sheets for s in (sheet, *sheet.looked_up) if not s.is_folded]
    totals = []
    for name, table in tables.items():
        if own := [s for s in every if s.listing.name == name and s.listing.kind != "plan"]:
            counts = Counter(_fates(table, own, work, notices).values())
            in_order = {fate: counts[fate] for fate in Fate if counts[fate]}
            has_routes = any(s.listing.layout == "across" for s in own)
            totals.append(Totals(name, in_order, table.row_was, has_routes))
            for sheet in (each for each in own if each.filtered):
                titles = " and ".join(map(quoted, sheet.listing.where | sheet.listing.unless))
                count = f"{len(sheet.filtered):,} of its {counts.total():,} rows"
                values = f" ({listed(sheet.dropped)})" * bool(sheet.dropped)
                notices.add(sheet.place, f": the filter on {titles} leaves out {count}{values}.")
    return totals


def _fates(
    table: Table, sheets: list[InputSheet], work: Container[str], notices: Notices
) -> dict[int, Fate]:
    """Give the fate of each row by its number, and raise the doubts about them."""
    for sheet in sheets:
        sheet.book(Fate.FILTERED, sheet.filtered)
        if sheet.listing.kind not in _BOOKED_BY_ROW:
            sheet.book(
                Fate.USED, (r for r in sheet.rows if r.number not in sheet.fates[Fate.STRAY])
            )
    fates = {n: fate for fate in reversed(Fate) for s in sheets for n in s.fates[fate]}
    places = (header_place(table, s.listing.header_row) for s in sheets if s.listing.header_row)
    headers = {table.rows[at].number: table.rows[at] for at in places if at is not None}
    first = sheets[0]
    remarks, kept = {r.number for s in sheets for r in s.remarks}, {r.number for r in first.rows}
    usual = _usual_marks(first)
    doubted, titles = dict[Fate, list[TableRow]](), list[TableRow]()
    for row in (r for r in table.rows if r.number not in fates and r.number not in headers):
        is_data = usual <= _marks(row) and not is_total(row, work)
        if is_rule(row) or is_comment(row) or _repeats(row, [*headers.values()]):
            fate, is_data = Fate.TITLE, False
        elif row.number in remarks:
            fate, is_data = Fate.TITLE, is_data and row.number < min(headers, default=0)
            titles += [row] * (not is_data)
        elif not first.listing.first_row <= row.number <= (first.listing.last_row or row.number):
            fate = Fate.OUTSIDE
        elif first.listing.kind == "lookup" and row.number in kept:
            fate, is_data = Fate.SPARE, any(cell_text(cell) in work for cell in row.cells[:50])
        else:
            fate, is_data = Fate.STRAY, row.number >= min(headers, default=0)
        fates[row.number] = fate
        doubted.setdefault(fate, []).extend([row] * is_data)
    notices += left_out(table, titles)
    for fate, rows in (each for each in doubted.items() if each[1]):
        more = f" So it is with {counted(len(rows) - 1, 'more row')}." * (len(rows) > 1)
        why = _WHY[fate].format(f"{quoted(words_in(rows[0]))}.{more}")
        subject = f"{len(rows)} from {quoted(words_in(rows[0]))} to {quoted(words_in(rows[-1]))}"
        notices.doubt(DoubtKind.UNREAD_ROWS, subject, table.place(rows[0]), why)
    return fates


def _marks(row: TableRow) -> set[tuple[int, bool]]:
    """Tell in which columns a row has a cell (False), and in which that has a digit too (True)."""
    texts = [(at, cell_text(cell)) for at, cell in enumerate(row.cells[:200]) if cell is not None]
    return {(at, digit) for at, text in texts for digit in (False, text[:1].isdigit())}


def _usual_marks(sheet: InputSheet) -> set[tuple[int, bool]]:
    """Return the marks that all of a sheet's rows have in its own columns that have a role."""
    used = {each.at for each in sheet.each(*sheet.lists) if not 0 < sheet.joined <= each.at}
    # One name without a digit must not make a new row pass for a note.
    amounts = {each.at for each in sheet.each(*SPANS, "quantity")}
    marks = {(at, False) for at in used} | {(at, True) for at in used & amounts}
    return marks.intersection(*map(_marks, sheet.rows[:200]))


def _repeats(row: TableRow, headers: list[TableRow]) -> bool:
    return any(row.cells == each.cells[: len(row.cells)] for each in headers)
