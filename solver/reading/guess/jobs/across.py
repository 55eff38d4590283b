"""Finds the steps of a table that has one row for each job."""

import re
from itertools import pairwise

from solver.model.errors import listed
from solver.reading.guess.draft import Draft, holds_words
from solver.reading.guess.headers import is_machine, meaning, pieces_in
from solver.reading.mapping.sheet import InputColumn
from solver.reading.tables.cells import TableRow
from solver.reading.values.remarks import is_total
from solver.reading.words import LOOSE, key_of, pattern

_STEP_NUMBER = re.compile(r"(?i)(?:\b(?:op|step)[ _]?)?\d+")
_LETTERS = {"m": "machine", "t": "duration", "d": "duration", "p": "duration"}
Step = dict[str, InputColumn]  # by role


def steps_across(draft: Draft) -> list[Step]:
    steps = (_pairs(draft) or _machines(draft)) if draft.candidates("job") else []
    return steps if len(steps) > 1 else []


def take_steps_across(draft: Draft) -> None:
    if steps := steps_across(draft):
        draft.amend(layout="across")
        for role in dict.fromkeys(role for step in steps for role in step):
            for step in steps:
                draft.give(role, step.get(role))
        odd = [each.name for each in draft.each("duration") if not is_machine(draft.header[each])]
        if odd and "machine" not in draft.columns:
            draft.doubt("duration", f"{listed(odd)} may be no machine. If so, leave it out.")
        if all(pieces_in(draft.header[each]) == 1 for each in draft.each("duration")):
            draft.recast("duration", "per_piece")


def _pairs(draft: Draft) -> list[Step]:
    """Machine 1, Time 1, Machine 2, Time 2, …; a step may have a setup, a wait and a family too."""
    columns = draft.all[:2000]
    bare = [_STEP_NUMBER.sub("", each.title) for each in columns]
    senses = [meaning(title) or ("", LOOSE) for title in bare]
    roles = [
        _LETTERS.get(key_of(title)) or role * (doubt < LOOSE)
        for title, (role, doubt) in zip(bare, senses, strict=True)
    ]
    steps, starts = [], [at for at, role in enumerate(roles) if role == "machine"]
    for start, end in pairwise([*starts, len(columns)]):
        step = {"machine": columns[start]}
        for at in range(start + 1, end):
            role = "duration" if roles[at] == "per_piece" else roles[at]
            if role in step or role not in ("duration", "setup", "teardown", "wait", "family"):
                break
            if role == "duration" or bare[at] != columns[at].title:
                step[role] = columns[at]
        steps += [step] * ("duration" in step)
    return steps


def _machines(draft: Draft) -> list[Step]:
    """M1, M2, …; or Saw, Drill, …, among which the names that we don't know are machines too."""
    senses = {each: meaning(each.title) or ("", 0) for each in draft.all[:2000] if each.title}
    if any(r in ("machine", "duration", "per_piece") and d < LOOSE for r, d in senses.values()):
        return []
    # “Drying” may be a machine as well as a wait.
    free = [c for c, (role, _) in senses.items() if role in ("", "wait") and c in draft.spare]
    free = [each for each in free if not is_total(TableRow(0, [each.title]), ())]
    found = [c for c in free if pattern("numbered_machine").fullmatch(key_of(draft.header[c]))]
    known = [each for each in free if is_machine(draft.header[each])]
    if len(known) > len(found):
        free = [each for each in free if each in known or not holds_words(each)]
        if 2 * len(known) > len(free):
            found = [each for each in free if each.at >= known[0].at]
    return [{"duration": each} for each in found]
