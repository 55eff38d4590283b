"""Finds the columns of an operation's work, and whether each time is for a lot or a piece.

A bare "Batch size" is the size of a batch only if the time says "per batch". Where there is no
other quantity, it is the quantity.
"""

import re

from solver.reading.guess.draft import Draft
from solver.reading.guess.headers import meaning, pieces_in, says_date, says_per_lot
from solver.reading.mapping.roles import RUN_TIMES
from solver.reading.mapping.sheet import InputColumn
from solver.reading.request import Answers, Columns
from solver.reading.words import LOOSE, key_of, pattern, unit_in_cell, unit_of, words_of


def take_work(
    draft: Draft, given: Columns, answers: Answers, is_of_parts: bool, has_quantities: bool
) -> None:
    others = [
        c for c in draft.candidates("per_piece", "rate", "duration") if _holds_times(draft, c)
    ]
    for role in ("setup", "teardown", "base"):
        draft.take(role)
    if "wait" not in draft.columns:
        draft.take_all("wait")
    _take_units(draft, [*draft.each(*RUN_TIMES, "setup", "teardown"), *others])
    if draft.listing.layout != "across":
        _part_lot_from_piece(draft, others, "per_piece" not in given)
    draft.take_all("ignore", [c for c in draft.candidates("per_piece", "duration") if c.is_empty])
    lot, piece = (
        c if c and not c.is_empty else None
        for c in (draft.first("duration"), draft.first("per_piece", "rate"))
    )
    if time := piece or lot or draft.first("per_load"):
        _take_batch_size(draft, time, is_of_parts or has_quantities)
    if lot and piece:
        if says_per_lot(header := draft.header[lot]) and not re.search("(?i)total|gesamt", header):
            draft.listing.assumed["both_times"] = "both"
        elif draft.sense(lot)[1] == LOOSE:
            draft.listing.assumed["both_times"] = "piece"
    elif lot and "batch_size" in draft.columns:
        draft.recast("per_piece", "ignore")
        draft.recast("duration", "per_piece")
    elif lot and (draft.listing.layout == "across" or not says_per_lot(draft.header[lot])):
        draft.listing.assumed["times"] = "piece" if is_of_parts or draft.first("base") else "lot"
        if answers.get("times", draft.listing.assumed["times"]) == "piece":
            for role in ("per_piece", "rate"):
                draft.recast(role, "ignore")
            draft.recast("duration", "per_piece")


def _part_lot_from_piece(draft: Draft, others: list[InputColumn], may_add: bool) -> None:
    def kind(column: InputColumn) -> str:
        if draft.sense(column)[0] == "rate":
            return "rate"
        return "per_piece" if pieces_in(draft.header[column]) else "duration"

    def completes(column: InputColumn, piece: InputColumn) -> bool:
        """Whether it has a time where that per piece has none, or one that says what it is."""
        if draft.sense(column)[1] < LOOSE or says_per_lot(draft.header[column]):
            return True
        return any(piece.cell(r) is None and column.cell(r) is not None for r in draft.rows)

    first = draft.first("duration")
    if first is None or draft.first("per_piece", "rate"):
        return
    if kind(first) != "duration":
        draft.recast("duration", kind(first))
        draft.take("duration", (c for c in others if kind(c) == "duration" and completes(c, first)))
    elif may_add:
        for column in (c for c in others if draft.sense(c) != ("duration", 1)):
            if kind(column) != "duration":
                draft.take(kind(column), [column])
                break


def _take_batch_size(draft: Draft, time: InputColumn, has_quantities: bool) -> None:
    """Without any other quantity, a “Batch size” is how many are made."""
    says_batch = pattern("batch").search(" ".join(words_of(draft.header[time])))
    for column in draft.candidates("batch_size")[:1]:
        if draft.sense(column)[1] == 0 or (has_quantities and says_batch):
            draft.give("batch_size", column)
            text = "was read as the pieces of one batch. The time is that of a batch."
            draft.doubt("batch_size", f"{column.name} {text}", None)
        elif not has_quantities:
            draft.take("quantity", [column], "{} was read as the quantity, as there is no other.")


def _take_units(draft: Draft, timed: list[InputColumn]) -> None:
    """Take the columns of units, which may also show that a time is per piece."""
    found = draft.each("unit") or draft.candidates("unit")
    draft.recast("unit", None)
    for column in (c for c in found if _units_in(c) and all(map(unit_in_cell, _units_in(c)))):
        is_beside = any(each.at == column.at - 1 for each in timed) and not draft.first("setup")
        is_of_setup = "setup" in key_of(column.title) and not is_beside
        draft.give("setup_unit" if is_of_setup else "unit", column)
    moments = [c for c in draft.each("release", "available", "due") if not says_date(c.title)]
    sources = {
        c: draft.units_of(c) for c in (*timed, *draft.each("wait"), *moments) if not draft.units[c]
    }
    for column, source in ((c, source) for c, source in sources.items() if source):
        texts = _units_in(source)
        if len({(pieces_in(text), meaning(text) == ("rate", 1)) for text in texts}) > 1:
            draft.refusal = source.place([*source.distinct.values()][1]).error(
                "some of these units are per piece and others aren't. Give each kind of time a "
                "column of its own."
            )
        if len(texts) == 1:
            draft.header[column] += (
                f" ({texts[0] if unit_of(texts[0]) else unit_in_cell(texts[0])})"
            )
        elif pieces_in(texts[0]):
            draft.header[column] += " per piece"
    for role in ("unit", "setup_unit"):
        if not any(each in sources.values() for each in draft.each(role)):
            draft.recast(role, None)


def _units_in(column: InputColumn) -> list[str]:
    return [text for text in column.texts if text != column.title]  # the header may be repeated


def _holds_times(draft: Draft, column: InputColumn) -> bool:
    """A bare “Cycle” may as well count the cycles."""
    is_vague = draft.sense(column) == ("per_piece", LOOSE) and not draft.units[column]
    return not is_vague and any(text[0] in "0123456789." for text in column.texts)
