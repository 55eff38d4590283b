"""Names what a mapping leaves unread or only guesses, and doubts what could change the plan."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from solver.model.errors import DoubtKind, Message, Place, listed
from solver.reading.guess.headers import CREW, export_of, header_score, meaning
from solver.reading.guess.tables.kinds import kind_of, titled, why_unused
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.opening import Tables
from solver.reading.mapping.roles import SPANS
from solver.reading.mapping.sheet import InputColumn, InputSheet
from solver.reading.tables.cells import Table, cell_text
from solver.reading.values.dates import looks_like_date
from solver.reading.values.ticks import state_in, tick
from solver.reading.words import (
    INFO,
    LOOSE,
    Vocabulary,
    is_a_name,
    pattern,
    pieces_per,
    unit_of,
    words_of,
)

_UNPLANNED, _AKIN, _UNUSED = Vocabulary("unplanned"), Vocabulary("akin"), Vocabulary("unused")
_WITH_DETAILS = ("routings", "orders", "parts")
_AMOUNT = re.compile(r"[-+]?[\d.,:' ]*\d[\d.,]* ?(%|[^\W\d]{1,8}\.?)?")
_CELLS: dict[str, Callable[[object], object]] = {
    "dates": looks_like_date,
    "numbers": lambda cell: _AMOUNT.fullmatch(cell_text(cell)),
    "states": lambda cell: tick(cell) or state_in(cell),
}
_DATE_STAMP = re.compile(r"\d[\d._ -]{4,}\d")  # in the name of an export, which is new each day


def unsure_choices(mapping: Mapping, sheets: Sequence[InputSheet]) -> Iterator[Message]:
    """Tell the choices of the guess that the user has neither mended nor accepted."""
    for listing in mapping.tables:
        sheet = next((s for s in sheets if s.listing == listing and not s.is_folded), None)
        for role, why in (each for each in listing.reasons.items() if not each[1].is_sure):
            column = sheet.first(role) if sheet else None
            place = (
                column.spot if column else sheet.place if sheet else Place.of_sheet(listing.name)
            )
            notice = Message.of(place._replace(words=""), why.text)
            yield replace(notice, doubt=why.doubt)


def of_exports(sheets: Sequence[InputSheet]) -> Iterator[Message]:
    """Tell where the program that wrote a table may compute otherwise than we do."""
    for sheet in sheets:
        rules = export_of([each.title for each in sheet.all]).get("doubts", {})
        for rule, column in ((r, c) for title, r in rules.items() for c in sheet.titled(title)):
            sheet.spare.pop(column, None)  # this says all that there is to say of it
            if {*column.texts} - {*rule.get("unless", ())}:
                notice = Message.of(column.spot, f": {' '.join(rule['text'].split())}")
                yield notice.doubted(DoubtKind.EXPORT, subject_of(column))


def unused_tables(tables: Tables, mapping: Mapping, names: Container[str]) -> Iterator[Message]:
    """`names` are those of the shop's machines, people, orders and parts."""
    used, idle = {each.name for each in mapping.tables}, list[Table]()
    for table in (t for n, t in tables.items() if n not in used and not pattern("help").search(n)):
        why, top = why_unused(table), table.rows[:1100]
        is_ours = titled(table) not in (None, "other") or kind_of(table) or header_score(table)
        is_ours = is_ours and titled(table) != "stock"  # it is ours only if it names our parts
        texts = (cell_text(cell) for row in top for cell in row.cells)
        if top[1:] and (is_ours or any(t in names and not t.isdecimal() for t in texts)):
            why = why or f"{table.title} is not used, but may belong to the shop. Say what it is."
            notice = Message.of(table.place()._replace(words=""), why)
            subject = f"{_DATE_STAMP.sub('#', table.name)}, {max(len(r.cells) for r in top)} wide"
            yield notice.doubted(DoubtKind.UNUSED_TABLE, subject)
        elif why:
            yield Message.of(why)
        else:
            idle.append(table)
    if idle:
        noun = "Files" if all(table.delimiter for table in idle) else "Sheets"
        yield Message.of(f"{noun} ignored: {listed([f'“{each.name}”' for each in idle], 10)}.")


def unused_columns(sheets: Sequence[InputSheet], is_meant: bool = False) -> Iterator[Message]:
    """Account for the columns without a role. If that `is_meant`, none of them is a doubt."""
    kept, joined = dict[str, None](), sheets if any(each.joined for each in sheets) else ()
    used = {column.spot for sheet in joined for column in sheet.each(*sheet.lists)}
    for sheet in (each for each in sheets if each.listing.kind != "plan"):
        yield from _units_passed_over(sheet)
        ignored, kind, filters = [], sheet.listing.kind, sheet.listing.where | sheet.listing.unless
        # A header may be far wider than any row, and looking down each such column takes long.
        width = max((len(row.cells) for row in sheet.rows), default=0) if sheet.spare else 0
        for column in (each for each in sheet.spare if not used or each.spot not in used):
            is_filled = column.at < width and not column.is_empty
            is_known = column.title and (_is_harmless(column.label) or column.title in filters)
            if is_filled and not is_known and (doubt := _doubt_about(column)):
                yield replace(doubt, doubt=None) if is_meant else doubt
            elif is_filled and column.title and kind in _WITH_DETAILS:
                kept |= {} if is_known else {column.name: None}
            elif is_filled or (column.title and not is_known):
                ignored.append(column.name)
        if ignored:
            where = ("Columns",) if kind == "routings" else (sheet.place, ": columns")
            yield Message.of(*where, f" ignored: {listed(ignored, 20)}.")
    if kept:
        yield Message.of(f"Columns kept as details, and not planned with: {listed([*kept], 20)}.")


def subject_of(column: InputColumn) -> str:
    return f"{column.sheet.listing.kind}/{column.label or column.name}"


def _is_harmless(title: str) -> bool:
    """Tell whether a header says plainly that its column has no bearing on the plan."""
    return INFO in title or bool(pattern("descriptive").search(" ".join(words_of(title))))


def _doubt_about(column: InputColumn) -> Message | None:
    """Return the doubt about an unused column, if it could change the plan."""
    sheet, title = column.sheet, column.label.rpartition("/")[2]
    cells = [c for c in islice(column.distinct, 200) if tick(c) is not False]
    if all(state_in(c) == "open" for c in cells) or column in sheet.each("operation", "group"):
        return None
    counts = {name: len([*filter(fits, cells)]) for name, fits in _CELLS.items()}
    held = next((name for name, count in counts.items() if 2 * count >= len(cells)), "")
    (role, level), own = CREW.sense(title) or ("", LOOSE), (meaning(title) or ("",))[0]
    kind, subject = DoubtKind.UNUSED_COLUMN, subject_of(column)
    is_step = sheet.listing.kind == "routings"
    why = f", though its {held or 'cells'} could change the plan. Give it a role, or leave it out."
    if what := _UNPLANNED.role(title):
        kind, why = DoubtKind.UNPLANNABLE, f", as {what} can't be planned yet."
    elif hint := _AKIN.role(title):
        why = f". {hint}"
    elif is_step and level < LOOSE and role not in (*sheet.columns, title.casefold()):
        why = why if unit_of(title) else f". To plan with it, name it {role.title()}."
    elif own == "unit" and sheet.first("quantity") and any(pieces_per(c) != 1 for c in cells):
        kind, why = DoubtKind.QUANTITY_UNIT, ", so each quantity counts as pieces. Check the times."
    elif held == "dates" and is_step:
        why += " If they say when work was done, the table is a record of the past, and no shop."
    elif held == "states" or own == "done":  # tomorrow's “Cancelled” is another matter
        subject += f" = {listed(sorted(map(cell_text, cells)), 12)}"
    elif sheet.table.delimiter and not column.title:
        why = f", and has no header. Check that no cell holds a bare “{sheet.table.delimiter}”."
    elif not (_UNUSED.role(title) or own in ("priority", "needs")):
        is_key = is_a_name(title) and not unit_of(title) and len(column.distinct) == len(sheet.rows)
        if is_key or not held:
            return None
    return Message.of(column.spot, " is not used", why).doubted(kind, subject)


def _units_passed_over(sheet: InputSheet) -> Iterator[Message]:
    """A mapping that was written by hand may lack the unit that a header names."""
    for column in (c for c in sheet.each(*SPANS) if not c.unit and not sheet.units_of(c)):
        if unit := unit_of(column.label.rpartition("/")[2]):
            text = f" says {unit}, but the mapping gives it no unit."
            notice = Message.of("The header ", column.spot, text)
            yield notice.doubted(DoubtKind.GUESSED, f"unit of {subject_of(column)}")
