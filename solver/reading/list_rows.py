"""Cuts a schedule without a header into its lists, however they are bracketed and separated."""

import json
import re
from collections.abc import Container
from typing import Any, NamedTuple

from solver.model.errors import InvalidSchedule, Notices, Place, quoted
from solver.model.instance import Instance
from solver.reading.errors import were_left_out
from solver.reading.numberings import number_in

NUMBER = re.compile(r"-?[0-9]{1,20}(\.[0-9]*)?([eE][+-]?[0-9]{1,2})?")
_JOB = re.compile(r"j(ob_?)?[0-9]+", re.IGNORECASE)
# An innermost pair of brackets with whatever precedes it on its line, or else a line.
_PIECE = re.compile(r"[^][(){}\n]*[\[({][^][(){}]*[])}]|[^][(){}\n]+")
_SEPARATOR = re.compile(r"(?:[][(){}\s,;|\"'→]|->|(?<=[0-9])-(?=[0-9Jj]))+")
_COMMENT = re.compile(r"(?m)(^|\s)(#|//|%).*")
_DECIMAL_COMMA = re.compile(r"(?<![0-9,])([0-9]+),([0-9]+)(?!,?[0-9])")


class Row(NamedTuple):
    label: str  # a job or a machine, as in “M2: 1 3 2”; else empty
    items: list[str]
    line: int


def lists_of(document: dict[str, Any], shop: Instance) -> str:
    """Return the text of a JSON object's lists. job-shop-lib puts the shop beside them."""
    if isinstance(theirs := document.get("instance"), dict) and "duration_matrix" in theirs:
        ours = [[each.duration for each in job.operations] for job in shop.jobs]
        if theirs["duration_matrix"] != ours:
            name = quoted(theirs.get("name", ""))
            raise InvalidSchedule(f"This is a schedule of {name}, which has other durations.")
    lists = {
        key: value
        for key, value in document.items()
        if isinstance(value, list | dict) and key not in ("instance", "metadata")
    }
    return json.dumps(lists, ensure_ascii=False)


def rows_in(text: str, shop: Instance, notices: Notices) -> list[Row]:
    """Return the lists of numbers or of jobs. A notice names the lines that hold none."""
    text = re.sub(r"(?i)\b(job|machine) (?=[0-9])", r"\1", _COMMENT.sub(r"\1", text))
    if re.search(r"[0-9][ \t;]+[0-9]", text):  # so commas don't separate the numbers
        text = _DECIMAL_COMMA.sub(r"\1.\2", text)
    jobs = {job.name for job in shop.jobs}
    names = jobs | {*shop.machine_names}
    rows: list[Row] = []
    left_out: dict[int, str] = {}
    line, counted_to = 1, 0
    for piece in _PIECE.finditer(text):
        line, counted_to = line + text.count("\n", counted_to, piece.start()), piece.start()
        label, items = _labelled(piece[0], jobs)
        odd = [each for each in items if not (NUMBER.fullmatch(each) or _is_job(each, jobs))]
        if odd and len(items) - len(odd) > max(2, len(odd)):
            raise Place.line(line).error(f"{quoted(odd[0])} is neither a number nor a job.")
        is_known = not label or label in names or number_in(label) is not None
        if odd or (0 < len(items) < 3 and not is_known):  # such as “Makespan: 55”
            left_out.setdefault(line, piece[0])
        elif items:
            rows.append(Row(label * is_known, items, line))
    # The shop's size or the makespan may stand above the lists.
    if (
        len(rows) > 1
        and len(rows[0].items) < 3 <= len(rows[1].items)
        and sum(len(row.items) for row in rows[1:]) == shop.operation_count
    ):
        left_out[rows[0].line] = " ".join(rows[0].items)
        del rows[0]
    if left_out:
        first, *others = sorted(left_out)
        notices.append(were_left_out(Place.line(first), left_out[first], others))
    return rows


def _is_job(item: str, jobs: Container[str]) -> bool:
    return item in jobs or bool(_JOB.fullmatch(item))


def _labelled(piece: str, jobs: Container[str]) -> tuple[str, list[str]]:
    """Split off the label, which ends with a colon or else is a word unlike those after it."""
    *before, rest = re.split("[:=]", piece)
    items = [*filter(None, _SEPARATOR.split(rest))]
    if before:
        return before[-1].strip(" \t,\"'"), items
    is_a_word = len(items) > 1 and not NUMBER.fullmatch(items[0])
    if is_a_word and (not _is_job(items[0], jobs) or all(map(NUMBER.fullmatch, items[1:]))):
        return items[0], items[1:]
    return "", items
