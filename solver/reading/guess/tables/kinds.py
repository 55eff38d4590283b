"""Tells the sheets beside the routings by their columns, and by their cells where those agree."""

import re
from dataclasses import replace

from solver.reading.guess.crew import PEOPLE, TOOLS
from solver.reading.guess.draft import Draft
from solver.reading.guess.headers import CREW, meaning, names_a_part, order_sense
from solver.reading.guess.jobs.bills import STOCK, holds_bill, take_stock
from solver.reading.guess.jobs.orders import OF_AN_ORDER
from solver.reading.guess.jobs.routings import PROGRESS_ROLES
from solver.reading.guess.machines.changeovers import CHANGEOVERS, TITLES, matrix_header
from solver.reading.guess.machines.machines import (
    CLOSED,
    MACHINES,
    SHIFTS,
    has_hours,
    periods_draft,
)
from solver.reading.guess.plan import plan_cells
from solver.reading.mapping.sheet import InputColumn
from solver.reading.tables.cells import Table
from solver.reading.values.dates import is_serial, looks_like_date
from solver.reading.words import Sense, Vocabulary, key_of, pattern, word_lists, words_of

_PINS = Vocabulary("pins")


def titled(table: Table) -> str | None:
    """The kind that the table's name says, also as in “Paint changeovers” or “Holidays 2027”."""
    title = re.sub(r"(?i)^.*\.\w{3,4}/|\.(?:[ct]sv|txt|xls\w?|ods|json)$", "", table.sheet or "")
    kinds = [TITLES.role(word) for word in words_of(title) if word not in ("plan", "machine")]
    if "absences" in kinds or ("closed" in kinds and _names_people(title)):
        return "absences"
    if "foreign" in kinds or kinds == ["closed", "orders"]:
        return "other"
    return TITLES.role(title) or next(filter(None, kinds[::-1]), None)


def kind_of(table: Table) -> str | None:
    title, top = titled(table), replace(table, rows=table.rows[:1100])
    if _holds_people(top, title):
        return "people"
    if title == "other":
        return None
    if title == "stock":
        return title if take_stock(Draft.under_header(top, STOCK.sense)) else None
    if title == "tools" and Draft.under_header(top, TOOLS.sense).candidates("tool"):
        return title
    if title in ("absences", "closed") and _holds_closures(top, True):
        sheet = periods_draft(top)
        is_of_people = title == "absences" or sheet.betrays("people")
        if is_of_people and not sheet.candidates("machine", "group"):
            return "absences"
    if title in (None, "parts", "components") and holds_bill(top, title == "components"):
        return "components"
    if title == "components":
        return None
    if title == "overtime":  # only its title tells it from a sheet of closures
        sheet = Draft.under_header(top, CLOSED.sense)
        return title if sheet.candidates("from") and sheet.candidates("to", "duration") else None
    tests = {
        "changeovers": _holds_changeovers,
        "pins": _holds_pins,
        "progress": holds_progress,
        "orders": _holds_orders,
        "shifts": _holds_shifts,
        "plan": _holds_plan,
        "closed": _holds_closures,
        "machines": _holds_machines,
    }
    if title in tests and tests[title](top, True):
        kind: str | None = title
    else:
        kind = next((kind for kind, holds in tests.items() if holds(top, False)), None)
    return None if _foreign_subject(top, kind) else kind


def why_unused(table: Table) -> str | None:
    """Say why a table isn't read, if its name or its columns would lead one to think so."""
    title, top = titled(table), replace(table, rows=table.rows[:1100])
    kind = kind_of(table) or ("people" if title == "other" and _names_people(table.name) else None)
    if not (title or kind) and _holds_closures(top, False):
        kind = _foreign_subject(top, "closed") and "times of others"
    kind = kind or _foreign_subject(top, "orders" if title in (None, "components") else title)
    kind = title if title == "stock" else kind
    if hint := word_lists()["looks_like"].get(kind):
        return f"{table.title} is not used, as it looks like {hint}"
    needs = None if kind else word_lists()["needs"].get(title)
    return needs and f"{table.title} can't be read without {needs}."


def _foreign_subject(table: Table, kind: str | None) -> str | None:
    """What a table is about, if its columns only look like those of the kind."""
    if kind == "closed":
        sheet = Draft.under_header(table, CLOSED.sense)
        subjects = () if sheet.candidates("machine", "group") else ("people", "tools")
        return next(filter(sheet.betrays, subjects), None)
    sheet = Draft.under_header(table, order_sense)
    if kind not in ("orders", "parts", "other") or titled(table) == "orders":
        return None
    if sheet.betrays("purchases") and sheet.candidates("quantity"):
        return "purchases"
    is_ours = names_orders(sheet) or sheet.candidates("due", "family")
    if not (sheet.candidates("job") or sheet.betrays("assemblies")):
        return None
    return next(
        (each for each in ("stock", "assemblies") if sheet.betrays(each) and not is_ours), None
    )


def names_orders(draft: Draft) -> bool:
    headers = (draft.header[each] for each in draft.candidates("job"))
    return any(key_of(header) and not names_a_part(header) for header in headers)


def pin_sense(header: str) -> Sense | None:
    return _PINS.sense(header) or order_sense(header)


def _names_people(title: str) -> bool:
    return any(CREW.role(word) == "person" for word in words_of(title))


def _holds_people(table: Table, title: str | None) -> bool:
    """Under another title than People, only skills tell the shop's crew from a list of staff."""
    if title not in (None, "people", "other"):
        return False
    sheet = Draft.under_header(table, PEOPLE.sense)
    skills = sheet.candidates("can_run", "can_set_up")
    has_skills = any(not sheet.sense(each)[1] for each in skills)
    return bool(sheet.candidates("person")) and (title == "people" or has_skills)


def _holds_pins(table: Table, is_titled: bool) -> bool:
    sheet = Draft.under_header(table, pin_sense)
    if not sheet.candidates("job") or sheet.candidates("duration", "per_piece"):
        return False
    if is_titled:
        return bool(sheet.candidates("machine", "release", "place") or sheet.betrays("people"))
    return all(map(sheet.candidates, ("machine", "step", "place")))


def has_order_facts(table: Table) -> bool:
    return bool(Draft.under_header(table, order_sense).candidates(*OF_AN_ORDER))


def holds_progress(table: Table, is_titled: bool) -> bool:
    sheet = Draft.under_header(table, order_sense)
    jobs = sheet.candidates("job")
    if not (jobs and sheet.candidates("done", *PROGRESS_ROLES, *["next_step"] * is_titled)):
        return False
    if is_titled:
        return True
    if sheet.candidates(*OF_AN_ORDER):
        return False
    if sheet.candidates("step"):
        return True
    return bool(sheet.candidates(*PROGRESS_ROLES)) and not any(names_a_part(j.title) for j in jobs)


def _holds_orders(table: Table, is_titled: bool) -> bool:
    sheet = Draft.under_header(table, order_sense)
    jobs = [each for each in sheet.candidates("job") if is_titled or meaning(sheet.header[each])]
    if sheet.candidates("machine") and not (is_titled or sheet.candidates("due")):
        return False
    if sheet.candidates("step") and not (is_titled or sheet.candidates(*OF_AN_ORDER)):
        return False
    return bool(jobs or sheet.candidates("due", "weight", "priority"))


def _holds_changeovers(table: Table, is_titled: bool) -> bool:
    sheet = Draft.under_header(table, CHANGEOVERS.sense)
    before, after, time = (sheet.take(role) for role in ("from", "to", "duration"))
    if is_titled and time and (after or sheet.take("family")):
        return True
    if before and after and time:
        return not (_are_dates(before) or has_hours(Draft.under_header(table, SHIFTS.sense), True))
    return any(matrix_header(table.rows, at, is_titled) for at in range(min(len(table.rows), 10)))


def _holds_shifts(table: Table, is_titled: bool) -> bool:
    sheet, machines = (Draft.under_header(table, each.sense) for each in (SHIFTS, MACHINES))
    if not is_titled and machines.candidates("machine") and _describes_machines(machines):
        return False
    closed = Draft.under_header(table, CLOSED.sense)
    # Hours on a date are shifts only under that title; elsewhere they may be closures.
    is_dated = any(map(_are_dates, closed.candidates("date", "from")))
    is_titled |= is_dated and any(
        pattern("open_hours").search(c.title.replace("_", " ")) for c in sheet.all
    )
    if is_dated and (not is_titled or closed.candidates("open")):
        return False
    return has_hours(sheet, not is_titled)


def _holds_plan(table: Table, is_titled: bool) -> bool:
    closed = Draft.under_header(table, CLOSED.sense)
    is_closure = closed.take("from") and closed.candidates("to", "machine", "duration")
    return bool(plan_cells(table, is_titled)) and (is_titled or not is_closure)


def _holds_closures(table: Table, is_titled: bool) -> bool:
    sheet = Draft.under_header(table, CLOSED.sense)
    first = sheet.take("from", sorted(sheet.candidates("from"), key=lambda c: not _are_dates(c)))
    day = sheet.take("date")
    if is_titled:
        return bool(first or day or periods_draft(table).first("from", "date"))
    if titled(table) == "shifts" and not sheet.candidates("open"):
        return False
    if first and not day:
        return bool(sheet.take("to") or sheet.take("duration")) and (
            _are_dates(first) or bool(sheet.take("machine") and sheet.take("reason"))
        )
    if day is None or not _are_dates(day):
        return False
    if sheet.take("reason") or sheet.take("open") or TITLES.role(day.title) == "closed":
        return True
    sheet.take("machine")
    return not first and all(CLOSED.role(each.title) for each in sheet.spare if each.title)


def _holds_machines(table: Table, is_titled: bool) -> bool:
    sheet = Draft.under_header(table, MACHINES.sense)
    names = sheet.candidates("machine", "group")
    if sheet.candidates("to") and any(map(_are_dates, sheet.candidates("from"))):
        return False  # “Machine downtime” and the like
    if is_titled or not names:
        return bool(names)
    if all(sheet.sense(each) in (("machine", 2), ("group", 1)) for each in names):
        return False
    return _describes_machines(sheet) or len(names) > 1 or sheet.candidates("calendar") != []


def _describes_machines(sheet: Draft) -> bool:
    return bool(
        sheet.candidates("group", "count", "capacity", "available", "set_up_for", "efficiency")
        or sheet.candidates("holds", "unbroken")
    )


def _are_dates(column: InputColumn) -> bool:
    cells = [*column.distinct][:50]
    return sum(looks_like_date(cell) or is_serial(cell) for cell in cells) > len(cells) / 2
