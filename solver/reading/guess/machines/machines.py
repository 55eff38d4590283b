"""Finds the columns of machines, of their shifts, and of their closures and overtime."""

import re
from collections.abc import Collection

from solver.model.errors import DoubtKind
from solver.reading.guess.draft import (
    Draft,
    holds_counts,
    holds_dates,
    holds_times_of_day,
    holds_words,
)
from solver.reading.mapping.roles import WEEKDAYS
from solver.reading.mapping.sheet import InputColumn
from solver.reading.request import Request
from solver.reading.tables.cells import TOP_ROWS, Table
from solver.reading.values.dates import is_clock_time, looks_like_date, spans_in, time_of_day
from solver.reading.values.machine_lists import split_list
from solver.reading.values.weekdays import weekday_headers
from solver.reading.words import LOOSE, Vocabulary, key_of, pattern, words_of

MACHINES, SHIFTS = Vocabulary("hours", "machines"), Vocabulary("hours", "shifts")
CLOSED = Vocabulary("closed")


def take_machines(
    draft: Draft, used: Collection[str], calendars: Collection[str], request: Request
) -> None:
    """“Work centre” may be the machine or its group; the names that are `used` tell which."""

    def uses(column: InputColumn) -> int:
        return sum(any(name in used for name in (t, *split_list(t))) for t in column.texts)

    def doubt(column: InputColumn) -> tuple[int, ...]:
        role, level = draft.sense(column)
        # A database's export has numbers for keys, where people want to see the names.
        is_key = bool(draft.table.delimiter) and holds_counts(column)
        level = level if role == "machine" else LOOSE + 1
        return column.is_empty, -len(column.distinct), is_key, level, -uses(column)

    names = draft.candidates("machine", "group")
    plurals = [each for each in names if re.search(r"(?i)(s|en)$", each.title)]
    if len(names) > 1:
        draft.take("count", (each for each in plurals if holds_counts(each) and not uses(each)))
    draft.take("count")
    names = sorted((each for each in names if each in draft.spare), key=doubt)
    if (name := draft.take("machine", names)) is None:
        return
    unknown = set(used) - set(name.texts)
    referred = [
        column
        for column in draft.spare
        if column.title and draft.sense(column)[0] != "calendar"
        if any(each in unknown for text in column.texts for each in (text, *split_list(text)))
    ]
    grouping = [each for each in referred if len(each.distinct) < len(name.distinct)]
    titled = [each for each in draft.candidates("group") if each in referred]
    keys = [
        each
        for each in referred
        if each in names and unknown <= {*each.texts} and each not in (*grouping, *titled)
    ]
    draft.take("alias", keys)
    draft.take("group", [*titled, *grouping * (not keys), *draft.candidates("group")])
    draft.take("alias", (each for each in referred if each in draft.spare))
    has_lists = any(len(split_list(text)) > 1 for text in name.texts)
    if name in plurals and "group" in draft.columns and has_lists and not {*name.texts} <= {*used}:
        draft.recast("machine", "members")
    for column in draft.candidates("capacity")[:1] if "count" not in draft.columns else ():
        if holds_counts(column) and not draft.units[column] and set(column.texts) != {"1"}:
            draft.give(_role_of_capacity(column, request), column)
    if has_hours(draft):
        take_hours(draft)
    _take_calendar(draft, calendars)
    for role in ("available", "set_up_for", "efficiency", "holds", "unbroken"):
        draft.take(role)


def _take_calendar(draft: Draft, names: Collection[str]) -> InputColumn | None:
    found = draft.candidates("calendar")
    return draft.take("calendar", sorted(found, key=lambda c: {*c.texts}.isdisjoint(names)))


def _role_of_capacity(column: InputColumn, request: Request) -> str:
    most = max(map(int, column.texts))
    default = "count" if most < 7 else "ignore"  # 7 or more may be hours a day
    return request.ask("capacity", column.sheet.place, default, column=column.name, most=most)


def has_hours(draft: Draft, needs_proof: bool = False) -> bool:
    """Whether the columns are those of shifts. Proof is in the days, or in cells like 06:00."""
    days = [draft.all[at] for at in weekday_headers([each.title for each in draft.all])]
    if any(
        spans_in(cell) for each in (*days, *draft.candidates("hours")) for cell in each.distinct
    ):
        return True
    if not ((starts := _starts(draft)) and draft.candidates("to")):
        return False
    if not needs_proof or draft.candidates("days") or days or "shift" in words_of(starts[0].title):
        return True
    return any(map(is_clock_time, starts[0].distinct))


def _starts(draft: Draft) -> list[InputColumn]:
    """“Available from” begins a shift if it holds times of day, beside an “Available to”."""
    return draft.candidates("from") or [*filter(holds_times_of_day, draft.candidates("available"))]


def take_hours(draft: Draft) -> None:
    days = weekday_headers([each.title for each in draft.all])
    for at, day in days.items():
        draft.give(WEEKDAYS[day], draft.all[at])
    draft.take("from", sorted(_starts(draft), key=lambda each: not holds_times_of_day(each)))
    draft.take("to", sorted(draft.candidates("to"), key=lambda each: not holds_times_of_day(each)))
    for role in ("break_from", "break_to", *["days"] * (not days)):
        draft.take(role)
    for role in ("hours", "break"):
        draft.take(role, (c for c in draft.candidates(role) if any(map(spans_in, c.distinct))))
    edges = draft.each("from", "to")
    texts = [text for each in edges for text in each.texts]
    are_times_of_day = all(time_of_day(text) is not None for text in texts)
    for column in edges:
        if draft.units[column] in ("hours", "days") and are_times_of_day:
            draft.units[column] = ""
        elif (
            not (draft.units[column] or are_times_of_day)
            and all(map(holds_counts, edges))
            and all(int(t) % 5 == 0 for t in texts)
            and max(map(int, texts)) > 100
        ):
            draft.units[column] = "minutes"
            draft.doubt("from", f"{draft.name}: the shifts' times were read as minutes.")


def take_shifts(draft: Draft, wanted: Collection[str]) -> None:
    """`wanted` are the calendars that machines name."""
    if (calendar := _take_calendar(draft, wanted)) and draft.sense(calendar)[1]:
        draft.recast("calendar", "shift")
    draft.take("machine", draft.candidates("machine", "group"))
    draft.take("date", sorted(draft.candidates("date"), key=lambda each: not holds_dates(each)))
    take_hours(draft)


def periods_draft(table: Table) -> Draft:
    """Without known headers, one column of dates is days, and two are from and to."""
    draft = Draft.under_header(table, CLOSED.sense)
    dated = (
        at for at, row in enumerate(table.rows[:TOP_ROWS]) if any(map(looks_like_date, row.cells))
    )
    if draft.candidates("from", "date") or (top := next(dated, None)) is None:
        return draft
    row = table.rows[top]
    places = [at for at, cell in enumerate(row.cells) if looks_like_date(cell)]
    has_header = top > 0 and all(isinstance(table.rows[top - 1].cell(at), str) for at in places)
    draft = Draft(table, top - 1 if has_header else None, CLOSED.sense)
    if not has_header:
        draft.amend(first_row=row.number * bool(top))
    if not any(
        pattern("no_closure").search(" ".join(words_of(draft.all[at].title))) for at in places
    ):
        for at, role in zip(places, ["from", "to"] if places[1:] else ["date"], strict=False):
            draft.give(role, draft.all[at])
        if has_header and places[1:]:
            names = " until ".join(each.name for each in draft.each("from", "to"))
            draft.doubt("from", f"{draft.name}: machines were taken as closed from {names}.")
    return draft


def take_closed_machine(draft: Draft, used: Collection[str]) -> None:
    draft.take("machine", draft.candidates("machine", "group"))
    named = (c for c in draft.spare if any(t in used and not t.isdecimal() for t in c.texts))
    draft.take("machine", named, f"{draft.name}: {{}} was read as the machine, as it names some.")


def take_periods(draft: Draft) -> None:
    first, last = draft.take_moment("from"), draft.take_moment("to")
    days = sorted(draft.candidates("date"), key=lambda each: not holds_dates(each))
    if first is None or any(map(holds_dates, days)):
        draft.take("date", days)
    draft.take("open")
    if last is None:
        draft.take("duration")
    draft.take_all("ignore", draft.candidates("reason"))


def unclear_subject(draft: Draft) -> InputColumn | None:
    """Find a column that may say what is closed, in a table that names no machine or person.

    A bare “Name” may be that of a holiday, but also that of someone on leave.
    """
    if draft.first("machine", "person"):
        return None
    titled = (each for each in draft.all if each.title and holds_words(each))
    unclear = (c for c in titled if not (draft.sense(c)[0] and key_of(c.title)))
    return next((each for each in unclear if each not in draft.each("from", "to", "date")), None)


def doubt_periods_of_all(draft: Draft, kind: str) -> None:
    """Say so if a table holds for all machines, beside a column that may mean something less."""
    if column := unclear_subject(draft):
        verb = "closes" if kind == "closed" else "opens"
        why = f"{column.name} names no machine or person"
        draft.doubt("", f"{draft.name} {verb} all machines, as {why}.", DoubtKind.CLOSES_ALL)
