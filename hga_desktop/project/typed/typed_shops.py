"""Between what a shop is asked to make and the sheets of text in its editor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hga_desktop.project.contents import Data
from hga_desktop.project.typed import routing_rows
from solver import InputError, Instance, writing
from solver.ledger import Ledger, Renaming, after_edit
from solver.model import Message, MessageKind, Place
from solver.planning import hold_changes
from solver.reading import (
    STANDING,
    AnswerNeeded,
    Answers,
    Question,
    as_mistake,
    listed,
    load_sheets,
)
from solver.writing import ShopSheet

Sheets = tuple[ShopSheet, ...]

OPERATIONS = "Operations"  # the title of an exercise's only sheet
PLAN, PEOPLE, STOCK = "Plan", "People", "Stock"


class Mistake(NamedTuple):
    text: str
    sheet: str | None = None
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class Findings:
    mistakes: Sequence[Mistake] = ()
    notices: Sequence[Message] = ()
    question: Question | None = None  # an answer to it would mend the mistake
    answers: Answers = field(default_factory=dict)  # those given so far
    renaming: Renaming = field(default_factory=Renaming)  # by the edit


def sheets_of(data: Data) -> Sheets:
    if data.sheets:
        return data.sheets
    shop = data.ledger.asked
    if data.draft is None and not routing_rows.fits_rows(shop):
        return whole_sheets(shop)
    rows = routing_rows.rows_of(shop) if data.draft is None else data.draft
    return (ShopSheet(OPERATIONS, routing_rows.header_of(shop), [*map(list, rows)]),)


def whole_sheets(shop: Instance, crew: bool = False, lots: bool = False) -> Sheets:
    return tuple(writing.shop_sheets(shop, complete=True, crew=crew, lots=lots))


def is_single(sheets: Sheets) -> bool:
    return len(sheets) == 1 and sheets[0].title == OPERATIONS


def read_typed(sheets: Sheets, old: Ledger, answers: Answers) -> tuple[Data, Findings]:
    """Read the editor's sheets. Text with a mistake is kept beside the last sound shop."""
    rows = tuple(map(tuple, sheets[0].rows)) if is_single(sheets) else None
    if rows is None:
        edited, findings = _read_sheets(sheets, old.asked.name, answers)
    else:
        shop, marks, notices = routing_rows.parse(rows, old.asked)
        edited = Ledger(shop) if shop else None
        findings = Findings([Mistake(t, OPERATIONS, *cell) for cell, t in marks.items()], notices)
    if edited is None:
        typed = sheets if rows is None else None
        return Data(old, rows, sheets=typed, mistake=findings.mistakes[0].text), findings
    ledger, renaming = after_edit(old, edited.asked)
    # Sheets from a project of format 2 have a column Next step.
    ledger = ledger.told(
        (order, place, record)
        for order in {**edited.log.steps, **edited.log.ended}
        if order in edited.orders
        for place, record in enumerate(edited.records(order))
        if record.done
    )
    # A component's row may leave it out, as for 0 pieces.
    ledger = ledger.with_log(ended=_cancelled(edited) | {**ledger.log.ended})
    data = Data(ledger, sheets=_with_start(sheets, ledger.asked) if rows is None else None)
    told = [*_without_effect(renaming.ledger(old), ledger)]
    if anew := listed(renaming.reused):
        told.append(f"Another part is other work, so it is planned in full: {anew}.")
    idle = map(Message.of, told)
    return data, replace(findings, notices=[*idle, *findings.notices], renaming=renaming)


def _cancelled(ledger: Ledger) -> dict[str, str]:
    return {name: how for name, how in ledger.log.ended.items() if how == "cancelled"}


def with_plan(sheets: Sheets, title: str, text: str) -> Sheets:
    """Fills in a cell of the Plan, if that is there and empty."""

    def filled(plan: ShopSheet) -> ShopSheet:
        cells = zip(plan.header, plan.rows[0] if plan.rows else ("", ""), strict=False)
        return plan._replace(rows=[[cell or text * (head == title) for head, cell in cells]])

    return tuple(filled(sheet) if sheet.title == PLAN else sheet for sheet in sheets)


def _with_start(sheets: Sheets, shop: Instance) -> Sheets:
    """Or else a start that was taken from today's date would move on tomorrow."""
    return with_plan(sheets, "Start", f"{shop.start:%Y-%m-%d %H:%M}") if shop.start else sheets


def _read_sheets(sheets: Sheets, name: str, answers: Answers) -> tuple[Ledger | None, Findings]:
    if gaps := [*_gaps(sheets)]:
        return None, Findings(gaps, answers=answers)
    try:
        reading = load_sheets(sheets, name, answers=answers)
    except AnswerNeeded as error:
        mistake = _mistake(error.message, sheets)
        mistake = Mistake(mistake.text) if mistake.row is None else mistake  # no sheet is at fault
        return None, Findings([mistake], question=error.question, answers=answers)
    except InputError as error:
        return None, Findings([_mistake(error.message, sheets)], answers=answers)
    # A file may hold “ASAP” as a due date. Whoever types it here can mend it at once.
    if unread := [
        as_mistake(each) for each in reading.notices if each.kind is MessageKind.UNREADABLE
    ]:
        return None, Findings([_mistake(each, sheets) for each in unread], answers=answers)
    # The sheets lack the progress, so they can't tell what is on hold.
    notices = [_reworded(e, sheets) for e in reading.notices if e.subject != STANDING]
    return reading.ledger(reading.instances[0]), Findings((), notices, answers=answers)


def _gaps(sheets: Sheets) -> Iterator[Mistake]:
    """What a file may leave empty, or have on another sheet, but the editor may not."""
    for title, header, rows in sheets:
        if title == "Routings" and not any(map(any, rows)):
            yield Mistake("Routings: a shop needs at least one operation.", title, 0, 0)
        elif title == "Shifts" and "From" in header:
            column = header.index("From")
            for at, row in enumerate(rows):
                if any(row) and not any(row[column:]):
                    text = f"Shifts, row {at + 1}: the shift has no hours. Fill in From and To."
                    yield Mistake(text, title, at, column)


def _mistake(message: Message, sheets: Sheets) -> Mistake:
    """Return a reader's message in the editor's words, with the cell to mark."""
    _, sheet, number, column = message.place or Place("")
    row = number - 2 if number and number > 1 else None
    return Mistake(str(_reworded(message, sheets)), sheet, row, column)


def _reworded(message: Message, sheets: Sheets) -> Message:
    """Name a message's places as the editor does: rows from under the header, columns by title."""
    titles = {(sheet.title, at): each for sheet in sheets for at, each in enumerate(sheet.header)}

    def reworded(part: str | Place) -> str | Place:
        if isinstance(part, str) or part.row is None:
            return part
        row = f"row {part.row - 1}" if part.row > 1 else "header"
        title = None if part.column is None else titles.get((part.sheet or "", part.column))
        return part._replace(words=", ".join(filter(None, [part.sheet, row, title])))

    return replace(message, parts=tuple(map(reworded, message.parts)))


def _without_effect(old: Ledger, new: Ledger) -> Iterator[str]:
    """What was typed, but changes nothing because of what has happened."""
    if new.asked.start and new.asked.start != old.asked.start and new.asked.start != new.now:
        now = new.asked.show_moment(new.asked.time_of(new.now))
        yield f"Progress is told until {now}, so the plan begins then."
    if known := [name for name in new.log.ended if name in new.orders and name not in old.orders]:
        yield f"On record as finished or cancelled: {listed(known)}. Progress can reopen an order."
    if cancelled := [n for n in _cancelled(new) if n in new.orders and n not in old.log.ended]:
        yield f"No longer to be made: {listed(cancelled)}. Progress can reopen a component."
    if added := [name for name in new.launch.added if name not in old.orders]:
        yield f"The further pieces are a lot of their own: {listed(added)}."
    if short := [name for name, n in new.shortfalls.items() if n > old.shortfalls.get(name, 0)]:
        yield f"Short, until you have the rest made on the Progress page: {listed(short)}."
    yield from hold_changes(old, new)
    if len(new.open_pins) < len(old.open_pins) and new.now == old.now:
        held = {(pin.job, pin.step) for pin in new.open_pins}
        lost = [pin.name for pin in old.open_pins if (pin.job, pin.step) not in held]
        gone = (
            "the step, its machine or its person" if old.asked.people else "the step or its machine"
        )
        yield f"No longer pinned, as {gone} is gone: {listed(lost, 4)}."
    if old.asked.unit == new.asked.unit and (done := [*_edited_after_the_fact(old, new)]):
        yield f"Work that is done stays done: {listed(done, 4)}."


def _edited_after_the_fact(old: Ledger, new: Ledger) -> Iterator[str]:
    for name in (each for each in new.log.steps if each in old.orders and each in new.orders):
        before = {(each.machine, each.duration) for each in old.orders[name].operations}
        steps = zip(new.orders[name].operations, new.records(name), strict=True)
        if any(r.done and (each.machine, each.duration) not in before for each, r in steps):
            yield name
