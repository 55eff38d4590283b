"""What a column's header says: its role, its unit, and whether its times are per piece."""

import re
from collections.abc import Sequence
from functools import lru_cache
from string import digits
from typing import Any

from solver.model.names import likeness
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, titles_in
from solver.reading.words import (
    BRACKETED,
    COLUMNS,
    INFO,
    LOOSE,
    UNITS,
    Sense,
    Vocabulary,
    key_of,
    names_at,
    pattern,
    unit_of,
    word_lists,
    words_of,
)

REQUIRED = ("job", "machine", "duration")
STANDS_FOR = dict.fromkeys(("per_piece", "rate", "per_load"), "duration") | {"group": "machine"}

_QUALIFIERS = {*names_at("qualifiers", "any")}
_SYMBOLS = {"p": "duration", "r": "release", "d": "due", "w": "weight"}
_BASES = {"per_piece": "per_piece", "duration": "per_lot", "per_load": "per_load"}  # their patterns
_TIMED = ("duration", "per_piece")
_PARTS, _ORDERS, CREW = Vocabulary("parts"), Vocabulary("orders"), Vocabulary("crew")


@lru_cache(maxsize=2**15)  # more than a sheet has columns
def meaning(header: str) -> Sense | None:
    """The role of a header in a table of orders or routings."""
    if header.endswith(INFO):
        return None
    phrase = _phrase(header)
    if says_working_days(header):
        rest = pattern("working_days").sub("", phrase)
        if pattern("lead_time").search(rest) or COLUMNS.role(rest) == "wait":
            return "wait", 0
    if (rate := pattern("rate").search(phrase)) and rate[1] in UNITS:
        return "rate", 1
    for role, basis in _BASES.items():
        if pattern(basis).search(phrase):
            rest = pattern(basis).sub("", phrase).strip()
            sense = _plain_meaning(rest) if rest else (role, 0)
            if sense and sense[0] in _TIMED:
                return role, sense[1]
            if sense and sense[0] == "setup" and role == "duration":
                return sense
    sense = _plain_meaning(header)
    unfit = {"weight": pattern("mass").search(phrase), "family": unit_of(header)}
    return None if sense and unfit.get(sense[0]) else sense


def _plain_meaning(header: str) -> Sense | None:
    if not key_of(header) and unit_of(header):
        return "duration", 1
    words = words_of(BRACKETED.sub(" ", header[:100]))
    if sense := COLUMNS.sense(header):
        counts_time = words[-1] in UNITS and len(words[-1]) > 1  # “Machine hours”
        return ("duration", LOOSE) if counts_time and sense[0] in ("machine", "step") else sense
    rest = " ".join(word for word in words if word not in _QUALIFIERS)
    if not key_of(rest):
        return ("duration", LOOSE) if unit_of(rest) and "day" not in rest else None
    sense = COLUMNS.sense(rest)
    return (sense[0], LOOSE) if sense and sense[0] not in ("job", "step", "start", "end") else None


def is_partly_known(header: str) -> bool:
    """Tell whether a header has its meaning only once words such as “planned” are dropped."""
    return (meaning(header) or ("", 0))[1] == LOOSE and not COLUMNS.sense(header)


def _phrase(header: str) -> str:
    return " ".join(words_of(header[:90].replace("/", " per ")))


def order_sense(header: str) -> Sense | None:
    sense = meaning(header)
    return sense if sense and sense[0] not in ("start", "end") else _ORDERS.sense(header)


def export_of(titles: Sequence[str]) -> dict[str, Any]:
    """Return the entry of the program's export that has these headers, which is empty if none."""
    own = {*map(likeness, titles)}
    for export in word_lists()["export"]:
        if all(own & {*map(likeness, mark.split("|"))} for mark in export["marks"]):
            return dict(export)
    return {}


def plain_headers(titles: Sequence[str]) -> list[str]:
    """Put a known export's headers into our own words. Its other columns mean nothing to us."""
    if not (export := export_of(titles)):
        return _without_symbols(titles)
    words = {likeness(t): ours for ours, theirs in export["columns"].items() for t in theirs}
    return [words.get(likeness(title), title + INFO) for title in titles]


def _without_symbols(titles: Sequence[str]) -> list[str]:
    """Put a textbook's symbols into words, where no other header has their role."""
    words = [*map(_symbol, titles)]
    if not any(words):
        return [*titles]
    others = [title for title, word in zip(titles, words, strict=True) if not word]
    taken = {STANDS_FOR.get(sense[0], sense[0]) for sense in map(meaning, others) if sense}
    if "duration" in taken or any(map(is_machine, others)):
        taken |= {"duration", "m"}
    # A lone letter may be a width or a diameter, unless the times go by a letter too.
    is_exercise = "duration" not in taken and any(w == "duration" or w[:1] == "m" for w in words)
    return [
        word
        if word and word.rstrip(digits) not in taken and (is_exercise or "j" in title[1:])
        else title
        for title, word in zip(titles, words, strict=True)
    ]


@lru_cache(maxsize=2**15)
def _symbol(title: str) -> str:
    """Return the header that a symbol such as “dj” stands for, or "" if the title is none."""
    phrase = " ".join(words_of(title))
    if found := pattern("symbol_of_machine").fullmatch(phrase):
        return f"m{found[1]}"
    if found := pattern("symbol").fullmatch(phrase):
        return _SYMBOLS[found[1] or found[2]]
    return "job" * bool(pattern("symbol_of_job").fullmatch(phrase))


def is_machine(header: str) -> bool:
    key = key_of(header)
    return bool(pattern("numbered_machine").fullmatch(key) or pattern("kind_of_machine").match(key))


def roles_in(row: TableRow, doubt: int = LOOSE) -> set[str]:
    texts = [cell for cell in row.cells[:200] if isinstance(cell, str)]
    senses = map(meaning, plain_headers(titles_in(TableRow(0, [*texts]))))
    return {STANDS_FOR.get(sense[0], sense[0]) for sense in senses if sense and sense[1] <= doubt}


def header_score(table: Table, doubt: int = LOOSE) -> int:
    """How many of the required columns the best header row names."""
    top = table.rows[:TOP_ROWS]
    return max((len(roles_in(row, doubt) & {*REQUIRED}) for row in top), default=0)


def says_date(header: str) -> bool:
    return bool(pattern("date").search(" ".join(words_of(header))))


def says_working_days(header: str) -> bool:
    return bool(pattern("working_days").search(_phrase(header)))


def names_a_part(header: str) -> bool:
    return _PARTS.sense(header) is not None


def pieces_in(header: str) -> int | None:
    """For how many pieces a header's times are, if it says so: “per piece”, “per 100”, “cycle”."""
    if found := pattern("per_piece").search(phrase := _phrase(header)):
        return int(found[1] or 1) or 1
    return 1 if "cycle" in phrase or COLUMNS.role(header) == "per_piece" else None


def says_per_lot(header: str) -> bool:
    phrase = _phrase(header)
    return bool(
        pattern("per_lot").search(phrase)
        or re.search(r"\b(total|lot|batch|fixed)\b|gesamt", phrase)
    )
