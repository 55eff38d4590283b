"""Finds the header of a table of routings, and its columns for jobs, steps and machines."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import permutations

from solver.ledger.steps import STEP
from solver.model.errors import FormatError, Message, Wording, quoted
from solver.reading.guess.draft import Draft, holds_counts, holds_words
from solver.reading.guess.headers import REQUIRED, STANDS_FOR, meaning, names_a_part, roles_in
from solver.reading.guess.jobs.across import take_steps_across
from solver.reading.mapping.sheet import InputColumn, find_column
from solver.reading.request import Columns
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text
from solver.reading.values.remarks import is_row_of_units
from solver.reading.values.ticks import tick
from solver.reading.words import LOOSE, Sense, key_of, pattern, words_of

CORE_ROLES = (*REQUIRED, "step", "release", "available")  # two columns for one of these are a doubt
ORDER_ROLES = (
    "part", "quantity", "due", "weight", "priority", "next_step", "needs", "needed_at", "lots",
    "hold",
)  # fmt: skip
PROGRESS_ROLES = (
    "done_quantity", "on_machine", "time_left", "back_on", "at_work", "setup_left", "scrap",
)  # fmt: skip
ROLES = (
    *CORE_ROLES, "per_piece", "rate", "setup", "teardown", "batch_size", "wait", "family", "done",
    "unit", "person", "tool", "attention", "per_load", "transfer", "unbroken",
    *ORDER_ROLES, *PROGRESS_ROLES,
)  # fmt: skip

_NUMERIC = re.compile(r"[-+0-9.,: ]+")


class ColumnsNeeded(FormatError):
    """The columns under this header can't be told."""

    def __init__(self, message: Wording, header: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.header = header


def routings_draft(table: Table, given: Columns, header_row: int | None = None) -> Draft:
    """Roles that are `given` hold, and one that is given as "" gets no column."""

    def sense_of(header: str) -> Sense | None:
        return None if (sense := meaning(header)) and given.get(sense[0]) == "" else sense

    if header_row is not None:
        return Draft.under_header(table, sense_of, header_row)
    at, has_header = _top_row(table, given)
    below = table.rows[at + 1 : at + 2]
    titles = [cell_text(cell) for cell in table.rows[at].cells]
    has_units = any(is_row_of_units(row, titles) for row in below)
    draft = Draft(table, at if has_header else None, sense_of, has_units)
    if not has_header:
        draft.keep(table.rows[at:])
        draft.amend(first_row=table.rows[at].number * bool(at))
    for role, name in given.items():
        if role not in ROLES:
            raise FormatError(f"“{role}” is not a role for a column. Use {', '.join(ROLES)}.")
        if name != "":
            if (column := find_column(draft, name)) not in draft.spare:
                raise FormatError(f"Column {quoted(name)} was given two roles. Give it one.")
            draft.give(role, column)
    return draft


def _top_row(table: Table, given: Columns) -> tuple[int, bool]:
    """The place of the table's first row, below any title, and whether it is a header."""
    names = (str(name).strip().casefold() for name in given.values())
    wanted = {name for name in names if name and not name.isdecimal()}

    def score(row: TableRow) -> int:
        return len(roles_in(row)) + len(wanted & {cell_text(c).casefold() for c in row.cells})

    top = table.rows[:TOP_ROWS]
    at = max(range(len(top)), key=lambda at: score(top[at]))
    if score(top[at]) >= 2:
        return at, True
    width = min(table.usual_width, 3)
    filled = [sum(cell is not None for cell in row.cells) for row in top]
    at = next((at for at, cells in enumerate(filled) if cells >= width), 0)
    return at, not any(_NUMERIC.fullmatch(cell_text(cell)) for cell in top[at].cells)


def take_core(draft: Draft, given: Columns) -> None:
    """Take the columns that a routing can't do without. A doubt about them is a refusal."""
    doubts, unnamed = [], []
    if all(role in (*ORDER_ROLES, *PROGRESS_ROLES, "release") for role in given):
        take_steps_across(draft)
    is_timed = bool(draft.first("per_piece", "rate"))
    if draft.take("per_load") and not draft.candidates("duration", "per_piece", "rate"):
        is_timed = True
    for role in CORE_ROLES:
        is_across = draft.listing.layout == "across" and role in ("machine", "duration")
        if role in given or role in draft.columns or is_across or (role == "duration" and is_timed):
            continue
        found = _candidates(role, draft)
        if role == "job" and len(found) > 1:
            found = _jobs_among(found, draft)
        is_loose = found and role not in REQUIRED and draft.sense(found[0])[1] == LOOSE
        if len(found) > 1 and not (is_loose or _are_alike(role, found)):
            doubts.append(f"the {role} could be in {' or '.join(c.name for c in found[:4])}")
        elif not draft.take(role, found) and role in REQUIRED:
            unnamed.append(f"“{role}”")
    if unnamed and not (unnamed == ["“machine”"] and not doubts and _needs_no_machine(draft)):
        doubts.append(f"none is named like {' or '.join(unnamed)}")
        is_short = any(len(c.distinct) < len(draft.rows) for c in draft.each("job"))
        if unnamed == ["“machine”"] and is_short and all(draft.sense(c)[0] for c in draft.spare):
            doubts.append("not every row has a job of its own, as on a single machine")
    needed = ("job", "machine") if is_timed else REQUIRED
    doubts += [f"the {role} needs a column" for role in needed if given.get(role) == ""]
    if not doubts:
        return
    top = draft.listing.header_row or draft.listing.first_row
    first = next(row for row in draft.table.rows if row.number >= top)
    why = f": the columns can't be told, since {', and '.join(doubts)}."
    header = [each.title for each in draft.all]
    draft.refusal = ColumnsNeeded(Message.of(draft.table.place(first), why), header)


def _needs_no_machine(draft: Draft) -> bool:
    """Tell whether all work is by hand or on one machine, as no unknown column could name any."""
    unknown = [each for each in draft.spare if not draft.sense(each)[0] and each.distinct]
    if [key_of(draft.header[each]) for each in unknown] == ["person"]:
        return True
    is_once = len(draft.columns["job"].distinct) == len(draft.rows) and not draft.first("step")
    are_remarks = all(
        len(c.distinct) == len(draft.rows) > 3 and not holds_counts(c) for c in unknown
    )
    has_symbols = any(draft.header[c] == "duration" != c.title for c in draft.each("duration"))
    return is_once and (are_remarks or (has_symbols and not draft.export))


def take_keys(draft: Draft, ordered: Collection[str]) -> None:
    """Of a routing's number and its part, the key is the one that the orders refer to."""
    key, machine = draft.columns["job"], draft.first("machine")
    is_mixed = any(_has_rows_of_parts(key, each, draft) for each in draft.candidates("job"))
    if not (is_mixed or any(text in ordered for text in key.texts)):
        for column in draft.candidates("job"):
            if any(text in ordered for text in column.texts):
                draft.recast("job", None)
                key = draft.take("job", [column]) or key
                break
    for column in draft.candidates("job"):
        if column.is_empty:
            draft.give("ignore", column)
        elif machine and names_a_part(draft.header[column]) and not names_a_part(draft.header[key]):
            rows = [row for row in draft.rows if key.cell(row) is not None]
            if is_mixed or all(column.cell(r) is None and _is_a_step(r, draft) for r in rows):
                draft.take("part", [column])


def _is_a_step(row: TableRow, draft: Draft) -> bool:
    """Tell a step from a heading. Outside work and work by hand have a number, but no machine."""
    return any(each.cell(row) is not None for each in draft.each("machine", "step"))


def take_reworked(draft: Draft, routed: Collection[str]) -> bool:
    """Take the part of a table of steps for single orders, if other tables have its routing."""
    key = draft.first("job")
    parts = (c for c in draft.candidates("job") if names_a_part(draft.header[c]))
    known = (c for c in parts if any(text in routed for text in c.texts))
    return bool(key and not names_a_part(draft.header[key]) and draft.take("part", known))


def _has_rows_of_parts(order: InputColumn, part: InputColumn, draft: Draft) -> bool:
    """Tell whether some rows name both an order and a part, and others only the part."""
    if names_a_part(draft.header[order]) or not names_a_part(draft.header[part]):
        return False
    return len({order.cell(row) is None for row in draft.rows if part.cell(row) is not None}) > 1


def take_steps(draft: Draft) -> None:
    """Take the further columns that say what a step is, and where it may run."""
    vague = (
        r
        for r in ("release", "available")
        if any(draft.sense(c)[1] == LOOSE for c in draft.each(r))
    )
    draft.amend(lenient=tuple(vague))
    for role in ("label", "family", "transfer", "unbroken"):
        draft.take(role)
    names = draft.take("operation", draft.candidates("step", "operation"))
    if names and "step" not in draft.columns and draft.sense(names) == ("step", 0) and names.texts:
        text = f"{names.name} holds no numbers, so the steps follow each other as their rows do."
        draft.doubt("operation", text)
    if names and "step" not in draft.columns and _lists_alternatives(draft, names):
        draft.listing.assumed["same_name"] = "alternatives"
    if not (machine := draft.first("machine")) or draft.listing.layout == "across":
        return
    groups = draft.candidates("machine", "group")
    if groups and any(machine.cell(row) is None for row in draft.rows):
        draft.take("group", groups)
    for column in draft.candidates("alternative"):
        # A bare “Alternative” may as well be a tick, or the number of a routing.
        is_bare = not key_of(column.title).removesuffix("s").removeprefix("alternative")
        named = set(column.texts) & set(machine.texts) if is_bare else column.distinct
        if any(is_bare or tick(cell) is None for cell in named):
            draft.give("alternative", column)
            draft.notices.add(f"{column.name} names machines that do a step in the same time.")
    if pattern("several_machines").search(" ".join(words_of(draft.header[machine]))):
        draft.recast("machine", "machines")


def _lists_alternatives(draft: Draft, names: InputColumn) -> bool:
    """Rows with one key for their operation are one step, and so are names that mostly repeat."""
    if {*words_of(draft.header[names])} & {"id", "no", "nr", "number", "code", "index"}:
        return True
    jobs = _filled_down(draft.each("job", "part")[0]) if draft.first("job", "part") else []
    counts = Counter(zip(jobs, map(names.text, draft.rows), strict=False))
    return 2 * sum(count > 1 for count in counts.values()) > len(counts) > 2


def _candidates(role: str, draft: Draft) -> list[InputColumn]:
    by_doubt = defaultdict(list)
    for column in draft.spare:
        own, doubt = draft.sense(column)
        if role == "step" and own and key_of(draft.header[column]) == "order":
            # Beside a job column, “order” may be the sequence of the steps.
            own, doubt = ("step", 1) if _varies_within_jobs(column, draft) else (own, doubt)
        if role == "step" == own and not _holds_steps(column, doubt, draft):
            continue
        if role == own == "duration" and doubt == LOOSE and holds_words(column):
            continue
        if role in (own, STANDS_FOR.get(own)):
            is_joined = 0 < draft.joined <= column.at
            is_worded = role == "step" and not column.text(draft.rows[0])[:1].isdigit()
            rank = column.is_empty, doubt == LOOSE, own != role, doubt, is_joined, is_worded
            by_doubt[rank].append(column)
    return by_doubt[min(by_doubt)] if by_doubt else []


def _jobs_among(found: list[InputColumn], draft: Draft) -> list[InputColumn]:
    """Beside its part, or the project that it belongs to, the order is the job."""

    def settles(column: InputColumn, other: InputColumn) -> bool:
        if all(column.cell(row) is None or other.cell(row) is None for row in draft.rows):
            return names_a_part(draft.header[other])
        cells = zip(_filled_down(column), map(other.text, draft.rows), strict=True)
        pairs = {(key, text) for key, text in cells if text}
        return len(pairs) == len(dict(pairs))

    if len(found) == 2 and (
        mixed := [a for a, b in permutations(found) if _has_rows_of_parts(a, b, draft)]
    ):
        return mixed
    orders = [column for column in found if not names_a_part(draft.header[column])]
    is_per_piece = all(draft.sense(each)[0] != "duration" for each in draft.all)
    if not (orders and is_per_piece) and _are_alike("job", found):
        return found
    return [c for c in orders if all(settles(c, o) for o in found if o is not c)][:1] or found


def _holds_steps(column: InputColumn, doubt: int, draft: Draft) -> bool:
    """An “Operation” column may as well hold descriptions, such as “Drill 8 mm”."""
    texts = [column.text(row) for row in draft.rows[:200]]
    matches = [STEP.fullmatch(text) for text in texts if text]
    prefixes = [match[1].casefold() for match in matches if match]
    if not doubt:
        return any(matches)
    job = draft.first("job") if doubt == LOOSE else None
    if job and len(set(zip(_filled_down(job), texts, strict=False))) < len(texts):
        return False  # a “Phase” may span several operations
    return len(prefixes) > len(matches) / 2 and len(set(prefixes)) <= max(len(prefixes) // 10, 1)


def _varies_within_jobs(column: InputColumn, draft: Draft) -> bool:
    job = draft.first("job")
    pairs = set(zip(_filled_down(job), _filled_down(column), strict=True)) if job else set()
    return len(pairs) > len({name for name, _ in pairs})


def _filled_down(column: InputColumn) -> list[str]:
    last = ""
    return [last := column.text(row) or last for row in column.sheet.rows]


def _are_alike(role: str, found: list[InputColumn]) -> bool:
    """Whether all give the same shop, as a machine's number and its name do."""
    columns = [*map(_filled_down, found)]
    if role in ("job", "machine"):
        together = len(set(zip(*columns, strict=True)))
        return all(len(set(column)) == together for column in columns)
    return all(column == columns[0] for column in columns)
