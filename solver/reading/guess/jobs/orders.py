"""Finds the columns of orders, progress and pins, and how orders refer to their routings.

A column such as Predecessor counts as needs only if all its cells name other orders. A column
"Completed" or "% complete" that holds numbers counts as pieces done, but is passed over beside a
remaining quantity.
"""

import re
from collections.abc import Collection

from solver.reading.guess.crew import take_person
from solver.reading.guess.draft import Draft
from solver.reading.guess.headers import names_a_part
from solver.reading.mapping.roles import MOMENTS, ORDER_FIELDS
from solver.reading.mapping.sheet import InputColumn
from solver.reading.values.lookalikes import Names
from solver.reading.values.order_lists import OrderLists
from solver.reading.values.ticks import holds_an_order, says_done
from solver.reading.words import key_of, pattern, words_of

OF_AN_ORDER = ("quantity", "due", "release", "weight", "priority", "next_step", "needs")
# The columns that an exported Progress sheet has only for the people who fill it in.
FOR_PEOPLE = ("Planned on", "Planned start", "Part", "Quantity")

_STEP_WORDS = ("step", "operation", "op")


def take_facts(draft: Draft, is_flat: bool) -> None:
    """Take an order's own columns, on a table of orders or beside its routing."""
    declared = (role for role in ("release", *ORDER_FIELDS) if role != "part")
    for role in dict.fromkeys([*declared, "priority", "next_step", "family"]):
        found = [] if role in draft.columns else draft.candidates(role)
        if role == "weight" and found and _is_mass(draft, found[0]):
            continue
        if role == "next_step" and is_flat and found and not _is_one_for_each_job(draft, found[0]):
            continue  # each step names the one after it
        if role == "priority" and any(not each.is_empty for each in draft.each("weight")):
            continue
        (draft.take_moment if role in MOMENTS else draft.take)(role)
    if not is_flat:
        sizes = (each for each in draft.candidates("batch_size") if draft.sense(each)[1])
        draft.take("quantity", sizes, "{} was read as the quantity, as there is no other.")
    _take_progress(draft)
    for column in draft.candidates("needs"):
        if not draft.sense(column)[1]:
            draft.take("needs", [column])
        elif _names_other_orders(draft, column):
            draft.take("needs", [column], "{} was read as the orders that must be complete first.")
    if "needs" in draft.columns:
        draft.take("needed_at")


def _names_other_orders(draft: Draft, column: InputColumn) -> bool:
    """Tell whether a column such as Predecessor names only other orders of this shop."""
    if not (key := draft.first("job")) or not _is_one_for_each_job(draft, column):
        return False
    lists, job = OrderLists(key.texts), ""
    named = [(job := key.text(row) or job, lists.split(column.text(row))) for row in draft.rows]
    fitting = [name in lists.names and name != job for job, names in named for name in names]
    return bool(fitting) and all(fitting)


def _is_mass(draft: Draft, column: InputColumn) -> bool:
    return len(words_of(column.title)) == 1 and bool(draft.betrays("mass"))


def _is_one_for_each_job(draft: Draft, column: InputColumn) -> bool:
    key, cells, job = draft.first("job"), dict[object, object](), None
    for row in draft.rows:
        job = key.cell(row) if key and key.cell(row) is not None else job
        if (cell := column.cell(row)) is not None and cells.setdefault(job, cell) != cell:
            return False
    return True


def take_part(draft: Draft) -> None:
    """The column that names each order's part, if no order has two."""
    parts = [each for each in draft.candidates("job") if names_a_part(draft.header[each])]
    draft.take("part", (each for each in parts if _is_one_for_each_job(draft, each)))


def take_done(draft: Draft) -> None:
    """“Completed” may count pieces instead, and “Status” may say nothing of what is done."""

    def tells(column: InputColumn) -> bool:
        if draft.sense(column) == ("done", 1):
            is_told = any(says_done(cell) or holds_an_order(cell) for cell in column.distinct)
            return is_told or column.is_empty or bool(draft.export)
        return not any(text.isdecimal() and 1 < int(text[:9]) < 10**7 for text in column.texts)

    column = draft.take("done", filter(tells, draft.candidates("done")))
    if column and draft.sense(column) == ("done", 1):
        draft.recast("done", "status")
    draft.take(
        "status", (c for c in draft.candidates("done") if any(map(holds_an_order, c.distinct)))
    )


def _take_progress(draft: Draft) -> None:
    take_done(draft)
    for role in ("done_quantity", "on_machine", "time_left", "at_work", "setup_left"):
        draft.take(role)
    draft.take_moment("back_on")
    for column in draft.candidates("done") if "done_quantity" not in draft.columns else ():
        is_count = all(re.fullmatch(r"[0-9][0-9., ]{0,6}%?", text) for text in column.texts)
        if is_count and column.distinct and draft.sense(column) == ("done", 0):
            is_share = "%" in draft.header[column] or "%" in column.texts[0]
            what = "the share that is done" if is_share else "the pieces that are done"
            draft.take(
                "done_share" if is_share else "done_quantity", [column], f"{{}} was read as {what}."
            )
            break
    quantity, made = draft.first("quantity"), draft.first("done_quantity")
    counts = (c for c in draft.candidates("scrap") if "%" not in "".join([c.title, *c.texts]))
    draft.take("scrap", (c for c in counts if made or not (draft.sense(c)[1] and quantity)))
    if quantity and pattern("what_is_left").search(" ".join(words_of(quantity.title))):
        for role in (each for each in ("done_quantity", "scrap") if each in draft.columns):
            name = draft.columns[role].name
            draft.recast(role, "ignore")
            draft.notices.add(f"{name} was passed over, as {quantity.name} allows for it already.")


def _take_order_name(draft: Draft) -> None:
    draft.take("job", sorted(draft.candidates("job"), key=lambda c: names_a_part(c.title)))


def take_progress(draft: Draft, people: Collection[str]) -> None:
    _take_order_name(draft)
    if not draft.take("step"):
        draft.take("next_step")
    _take_progress(draft)
    take_person(draft, people, "at_work")
    if "done_quantity" in draft.columns:
        keys = {*map(key_of, FOR_PEOPLE)}
        draft.take_all("ignore", [each for each in draft.spare if key_of(each.title) in keys])


def take_pins(draft: Draft) -> None:
    _take_order_name(draft)
    draft.take("machine")
    # Of two columns such as Sequence and Step, the one that is less like a step is the place.
    steps = sorted(draft.candidates("step"), key=lambda c: c.title.lower() not in _STEP_WORDS)
    draft.take("step", steps)
    draft.take("place")
    draft.take("place", steps[1:], f"{draft.name}: {{}} was read as the place in the queue.")
    draft.take_moment("release")


class Link:
    """The column by which a table of orders refers to the routings."""

    def __init__(self, draft: Draft, key_header: str, keys: Collection[str]) -> None:
        self._draft, self._key_header, self._keys = draft, key_header, Names(keys)
        self._named = named = [*draft.each("job", "part"), *draft.candidates("job")]
        others = [each for each in draft.spare if not draft.sense(each)[0]]
        self.column = max([*named, *others], key=lambda c: self._merit(c, c in named), default=None)
        self.matches = self._matches(self.column) if self.column else 0

    def _matches(self, column: InputColumn) -> int:
        return sum(text in self._keys for text in column.texts)

    def _merit(self, column: InputColumn, is_named: bool) -> tuple[int, ...]:
        matches, header = self._matches(column), self._draft.header[column]
        is_alike = is_named and names_a_part(header) == names_a_part(self._key_header)
        return matches > 0, key_of(header) == key_of(self._key_header), is_alike, is_named, matches

    def take(self) -> bool:
        """Take the order's name and its part. Return whether the routings are those of parts."""
        draft, link, is_part = self._draft, self.column, names_a_part(self._key_header)
        assert link
        named = [c for c in self._named if not names_a_part(draft.header[c]) and c.distinct]
        is_unique = len(link.distinct) >= sum(link.cell(row) is not None for row in draft.rows)
        is_own = not is_part and (link in named or not named) and is_unique
        named.sort(key=lambda each: -len(each.distinct))
        if draft.take("job", [link] if is_own else [*named, link]) is not link:
            draft.take("part", [link])
            return True
        has_quantities = draft.first("quantity") or draft.candidates("quantity", "batch_size")
        if is_part and (has_quantities or not is_unique):
            draft.recast("part", None)
            draft.recast("job", "part")
            return True
        take_part(draft)
        return False


def take_parts(draft: Draft, key: InputColumn | None, told: Collection[str] = ()) -> bool:
    """A part's quantity is its stock or its lot size, and its plain “Weight” is its mass."""
    draft.take("part", [key] if key else draft.candidates("job"))
    for role in (r for r in ("family", "priority", "weight", "due", "release") if r not in told):
        named = draft.candidates(role)
        draft.take(role, (c for c in named if role != "weight" or len(words_of(c.title)) > 1))
    return len(draft.columns) > 1
