"""Reads an exported schedule back, beside its instance."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from itertools import product, tee
from pathlib import Path

import numpy as np

from solver.files.opening import FilePath, naming, read_bytes
from solver.model.errors import (
    FormatError,
    InputError,
    InvalidSchedule,
    Message,
    Notice,
    Notices,
    listed,
)
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.times import Integers, show_time
from solver.reading.guess.headers import meaning, roles_in
from solver.reading.guess.jobs.routings import routings_draft
from solver.reading.list_rows import lists_of, rows_in
from solver.reading.numberings import Numbering, numberings
from solver.reading.request import AnswerNeeded, Answers, Choice, Question
from solver.reading.schedule_lists import Way, ways_to_read
from solver.reading.schedule_rows import ScheduleRows
from solver.reading.sources import likeliest_table
from solver.reading.stints import read_stints
from solver.reading.tables.budget import Budget, collector_paused
from solver.reading.tables.cells import TOP_ROWS, Table, TableRow, cell_text, titles_in
from solver.reading.tables.content import Content, unpack
from solver.reading.tables.decoding import Text
from solver.reading.tables.delimited import split_text
from solver.reading.tables.records import is_json, parse_json, record_table, record_tables
from solver.reading.values.machine_lists import split_names

COLUMNS = ("job", "operation", "machine", "start", "end", "duration", "critical")
ADDED_COLUMNS = ("step", "changeover", "starts_at", "ends_at", "people")  # where the shop has such

QUESTION = "schedule"  # the key of the answer that says how a file is to be read

_MAKESPAN = re.compile(
    r"\b(?:makespan|c_?max)(?: is| of)?[\"':=,; \t]{1,9}([0-9]{1,20})(?:\.([0-9]{1,20}))?"
    r"(?![.,]?[0-9])",
    re.IGNORECASE,
)
_NEEDED = {"job", "step", "start"}
_SHEETS_FOR_PEOPLE = ("Summary", "Orders")  # ahead of the operations in our own workbooks
_NOT_STINTS = "These are no stints: they need the columns job, operation, kind, start and end."
_STINTS_NEEDED = (
    "This shop has people or tools, so a schedule can't be checked without its stints, which say "
    "who works on what and when. A schedule that is saved as JSON or xlsx holds them."
)


class StintsNeeded(FormatError):
    """A schedule of a shop with people or tools came without its stints."""


def read_schedule(
    path: FilePath,
    instance: Instance,
    stints: FilePath | None = None,
    *,
    answers: Answers | None = None,
) -> Schedule:
    """Read a schedule, and raise `InvalidSchedule` if it breaks a rule of the shop.

    A shop with people or tools needs its stints too. Our JSON and xlsx files hold them, and
    `stints` is a file of their own. A `Notice` says how another program's file was read.
    """
    schedule, notices = load_schedule(path, instance, stints, answers)
    for notice in notices:
        warnings.warn(str(notice), Notice, stacklevel=2)
    return schedule


def load_schedule(
    path: FilePath, shop: Instance, stints: FilePath | None = None, answers: Answers | None = None
) -> tuple[Schedule, Notices]:
    """Read a schedule as `read_schedule` does, and return the notices with it."""
    notices, budget = Notices(), schedule_budget(shop)
    with collector_paused():
        with naming(path):
            content = unpack(read_bytes(Path(path), budget.bytes), Notices(), budget=budget)
            tables, seen = tee(_tables_in(content, budget))
            text = ""
            if not (reader := _reader(tables, shop)):
                text = _text_of(content, seen, shop)
                ways = ways_to_read(rows_in(text, shop, notices), shop)
            elif not shop.arrays.crew:
                ways = reader.ways()
            if not (reader and shop.arrays.crew):
                schedule = _only_schedule(ways, answers or {}, notices)
                _check_makespan(
                    content.text if isinstance(content, Text) else text, schedule, notices
                )
                return schedule, notices
            reader.number_steps()
            start, option, rows = reader.placed()
            reader.check_complete(start)
        machine = shop.arrays.option_machine[option]
        with naming(stints or path):
            if stints:
                budget = schedule_budget(shop)
                tables = iter(schedule_tables(read_bytes(Path(stints), budget.bytes), budget))
            if (found := read_stints(tables, shop, machine)) is None:
                raise FormatError(_NOT_STINTS) if stints else StintsNeeded(_STINTS_NEEDED)
        with naming(path):
            reader.compare_with(schedule := Schedule(shop, start, machine, found), rows)
        return schedule, notices


def _only_schedule(ways: list[Way], answers: Answers, notices: Notices) -> Schedule:
    """Return the one valid schedule that a file can be read as. If there are several, ask."""
    valid: dict[Schedule, Way] = {}
    errors = []
    for way in [each for each in ways if each.key == answers.get(QUESTION)] or ways:
        try:
            valid.setdefault(way.schedule(), way)
        except InputError as error:
            errors.append(way.explained(error))
    if not valid:
        raise errors[0]
    if len(valid) > 1:
        choices = tuple(
            Choice(way.key, f"As {way.words}", f"the makespan is {show_time(each.makespan)}")
            for each, way in valid.items()
        )
        text = Message.of(f"The file can be read in {len(valid)} ways, which all are valid.")
        raise AnswerNeeded(text, Question(QUESTION, text, choices, None))
    [(schedule, way)] = valid.items()
    if way.words:
        notices.add(f"The file was read as {way.words}.")
    return schedule


def _check_makespan(text: str, schedule: Schedule, notices: Notices) -> None:
    """Tell if the file states a makespan that its schedule doesn't have, even when rounded."""
    stated = _MAKESPAN.findall(text)
    if stated and all(
        abs(float(f"{whole}.{decimals}") - schedule.makespan) > 0.5001 / 10 ** len(decimals)
        for whole, decimals in stated
    ):
        notices.add(
            f"The file states a makespan of {'.'.join(filter(None, stated[0]))}, but its "
            f"schedule's is {show_time(schedule.makespan)}."
        )


def _text_of(content: Content, tables: Iterator[Table], shop: Instance) -> str:
    """Return the text that holds a file's bare lists. A workbook has them on its first sheet."""
    if not isinstance(content, Text):
        rows = {row.number: row.cells for row in next(tables, Table([])).rows}
        lines = (rows.get(number + 1, ()) for number in range(max(rows, default=0)))
        return "\n".join("\t".join(map(cell_text, cells)) for cells in lines)
    if content.text.lstrip().startswith("{"):
        return lists_of(parse_json(content.text, Budget()), shop)
    return content.text


def _reader(tables: Iterable[Table], instance: Instance) -> "_Reader | None":
    """Find the table of operations, and read no further."""
    last_resort = without_steps = None
    for table in tables:
        if ours := _by_our_names(table, instance):
            return _Reader(table, instance, *ours)
        if not any(roles_in(row) >= _NEEDED for row in table.rows[:TOP_ROWS]):
            without_steps = without_steps or _without_steps(table, instance)
            continue
        if table.sheet not in _SHEETS_FOR_PEOPLE:
            return _Reader(table, instance, *_by_meaning(table))
        last_resort = last_resort or table
    if last_resort:
        return _Reader(last_resort, instance, *_by_meaning(last_resort))
    return without_steps and _Reader(*without_steps)


def _without_steps(
    table: Table, shop: Instance
) -> tuple[Table, Instance, dict[str, int], list[TableRow]] | None:
    for index, row in enumerate(table.rows[:TOP_ROWS]):
        if (columns := _roles(titles_in(row))).keys() >= {"job", "start"}:
            return table, shop, columns, table.rows[index + 1 :]
    return None


def schedule_budget(shop: Instance) -> Budget:
    """The planner's own columns stand on every row too, and again among the orders."""
    budget, rows = Budget.for_schedule(shop), shop.operation_count + len(shop.jobs)
    headers = _own_headers(shop)
    letters = rows * sum(map(len, headers))  # JSON repeats them
    for job in shop.jobs:
        letters += len(job.part) + (len(job.operations) + 1) * len(
            "".join(dict(job.details).values())
        )
        letters += sum(len(op.step + "".join(dict(op.details).values())) for op in job.operations)
    budget.bytes += 1000 * len(shop.jobs) + 200 * rows * len(headers) + 6 * letters
    budget.cells += 2 * rows * len(headers) + letters  # in JSON, any comma counts as a cell
    return budget


def _own_headers(shop: Instance) -> set[str]:
    details = [job.details for job in shop.jobs]
    details += (operation.details for job in shop.jobs for operation in job.operations)
    return {header for each in details if each for header in dict(each)}


def schedule_tables(data: bytes, budget: Budget) -> Iterable[Table]:
    return _tables_in(unpack(data, Notices(), budget=budget), budget)


def _tables_in(content: Content, budget: Budget) -> Iterable[Table]:
    if not isinstance(content, Text):
        return content
    text = content.text
    if not re.search(r"[^\W\d_]{2}", text) or re.match(r"\s*\[\s*\[", text):
        return []  # bare lists
    if not is_json(text):
        is_ours = text.startswith("job,operation,")
        delimiter = None if is_ours else likeliest_table(text).delimiter
        return [split_text(text, delimiter or ",", budget)]
    document = parse_json(text, budget)
    if isinstance(document, dict) and "operations" not in document:
        return record_tables(document, budget)
    lists = (
        [*map(document.get, ("operations", "stints"))] if isinstance(document, dict) else [document]
    )
    return [record_table(records, budget) for records in lists if isinstance(records, list)]


def _by_our_names(table: Table, shop: Instance) -> tuple[dict[str, int], list[TableRow]] | None:
    """Each role's column and the body. Other names count too, unless they are the shop's own."""
    for index, row in enumerate(table.rows[:TOP_ROWS]):
        header = [cell_text(cell) for cell in row.cells]
        if "job" not in header or "operation" not in header:
            continue
        ours = {name: header.index(name) for name in COLUMNS + ADDED_COLUMNS if name in header}
        ours["step"] = ours.pop("operation")
        own = {" ".join(title.split()) for title in _own_headers(shop)}
        others = [
            "" if title in ours or {title, re.sub(r" \([0-9]+\)$", "", title)} & own else title
            for title in header
        ]
        columns = _roles(others) | ours
        if "start" in columns or "starts_at" in columns:
            return columns, table.rows[index + 1 :]
    return None


def _by_meaning(table: Table) -> tuple[dict[str, int], list[TableRow]]:
    draft = routings_draft(table, {})
    if not (columns := _roles([each.title for each in draft.all])).keys() >= _NEEDED:
        raise FormatError("The header needs the columns job, operation and start.")
    return columns, draft.rows


def _roles(header: list[str]) -> dict[str, int]:
    senses = [(sense, at) for at, title in enumerate(header) if (sense := meaning(title))]
    return {role: at for (role, _), at in sorted(senses, reverse=True)}


class _Reader(ScheduleRows):
    def ways(self) -> list[Way]:
        """List the ways to match jobs and machines. The shop's own names leave only one."""
        found, names = [], self.instance.machine_names[: len(self.instance.machines)]
        for jobs, machines in product(
            self._numberings("job", [*self.jobs]), self._numberings("machine", names)
        ):
            reader = copy(self)
            reader.jobs, reader.machines = jobs.places or self.jobs, self.machines | machines.places
            how = [
                *[jobs.words("jobs")] * (not jobs.places.items() <= self.jobs.items()),
                *reader.number_steps(),
                *[machines.words("machines")] * (reader.machines != self.machines),
            ]
            words = f"a table, with {' and '.join(how)}" * bool(how)
            spellings = jobs.spellings("job", [*self.jobs]) | machines.spellings("machine", names)
            if not reader._first_step:
                most = max(len(job.operations) for job in self.instance.jobs)
                spellings |= {f"operation {at + 1}": f"operation {at}" for at in range(most)}
            key = f"jobs-{jobs.key}-machines-{machines.key}"
            found.append(Way(key, words, reader.read, spellings))
        return found

    def _numberings(self, role: str, names: Sequence[str]) -> list[Numbering]:
        labels = [self.text(row, role) for row in self.body] if role in self.columns else []
        if {*labels} <= {*names, ""}:
            return [Numbering("names", {})]
        return numberings(labels, names)

    def read(self) -> Schedule:
        """Read the schedule of a shop without a crew, in which the starts decide all else."""
        arrays, (start, option, rows) = self.instance.arrays, self.placed()
        machine, work = arrays.option_machine[option], arrays.option_work[option]
        end = arrays.end_of(machine, start.clip(0), work)
        end = np.where(arrays.outside, arrays.after_wait(slice(None), end), end)
        for operation, row in rows.items():
            self._compare(row, operation, *(int(each[operation]) for each in (start, end, work)))
        self.check_complete(start)
        if self.has_dates and self.second > 1 and (exact := self._within_the_second(start, option)):
            return exact
        return Schedule(self.instance, start, machine)

    def compare_with(self, schedule: Schedule, rows: dict[int, TableRow]) -> None:
        """Check the optional columns against a schedule that was made with its stints."""
        facts = schedule.start_ticks, schedule.end_ticks, schedule.work_ticks
        for operation, row in rows.items():
            self._compare(row, operation, *(int(each[operation]) for each in facts))
            if "people" in self.columns and self.instance.people:
                people = schedule.people[operation]
                if {*split_names(self.text(row, "people"), people)} != {*people}:
                    who = listed(people) or "nobody"
                    raise self.broken(row, operation, f"is done by {who}, as its stints say")

    def check_complete(self, start: Integers) -> None:
        for missing in np.flatnonzero(start < 0):
            raise InvalidSchedule(f"The schedule lacks {self.instance.describe(missing)}.")

    def placed(self) -> tuple[Integers, Integers, dict[int, TableRow]]:
        """Return each operation's start, which is -1 if it has no row, its option and its row."""
        if self.instance.arrays.has_alternatives and "machine" not in self.columns:
            raise FormatError(
                "This shop's operations have machines to choose from, so its schedule needs "
                "a column machine."
            )
        arrays = self.instance.arrays
        start = np.full(self.instance.operation_count, -1, np.int64)
        option = arrays.option_first[:-1].copy()
        rows: dict[int, TableRow] = {}
        for row in self.body:
            operation = self.operation(row)
            if operation in rows:
                raise self.broken(row, operation, "is listed twice")
            rows[operation] = row
            start[operation] = self.ticks(row, "start")
            if "machine" in self.columns:
                option[operation] = self._option(row, operation)
        return start, option, rows

    def _within_the_second(self, start: Integers, option: Integers) -> Schedule | None:
        """Where ticks are finer than dates, what held an operation back tells its exact start."""
        leeway = int(self.blur + 0.5)
        order, earliest = option[np.argsort(start, kind="stable")], start - leeway
        with suppress(InvalidSchedule):
            is_free = Timetable(self.instance, earliest - 1).schedule(order).start_ticks < earliest
            for not_before in (np.where(is_free, start, earliest), earliest):
                exact = Timetable(self.instance, not_before).schedule(order)
                if (exact.start_ticks <= start + leeway).all():
                    return exact
        return None

    def _option(self, row: TableRow, operation: int) -> int:
        arrays = self.instance.arrays
        first = int(arrays.option_first[operation])
        choices: list[int] = arrays.option_machine[
            first : arrays.option_first[operation + 1]
        ].tolist()
        machine = self.machines.get(self.text(row, "machine"), -1)
        if machine not in choices and choices == [self.machines[""]]:
            what = "outside work" if arrays.outside[operation] else "done by hand"
            raise self.broken(row, operation, f"is {what}, so its machine must be empty")
        if machine not in choices and (pin := arrays.pins.get(operation)) and pin.machine:
            raise self.broken(row, operation, f"is pinned to {pin.machine}")
        if machine not in choices:
            names = listed([self.instance.machines[each].name for each in choices])
            which = "machine" if len(choices) == 1 else "one of the machines"
            raise self.broken(row, operation, f"belongs on {which} {names}")
        return first + choices.index(machine)

    def _compare(self, row: TableRow, operation: int, start: int, end: int, work: int) -> None:
        """The other columns are optional, but must agree with the shop."""
        time = self.instance.time
        leeway = 2 * self.second if self.has_dates and self.second > 1 else 0
        if "duration" in self.columns and self.ticks(row, "duration") != work:
            raise self.broken(row, operation, f"must last {time(work)}")
        if "end" in self.columns and abs(self.ticks(row, "end") - end) > leeway:
            if self.instance.arrays.outside[operation]:
                raise self.broken(row, operation, f"is outside work that ends at {time(end)}")
            if self.instance.arrays.crew:
                raise self.broken(row, operation, f"ends at {time(end)}, as its stints say")
            pauses = f" and end at {time(end)}, as its machine closes in between"
            raise self.broken(
                row, operation, f"must last {time(work)}{pauses * (end > start + work)}"
            )
        self.compare_dates(row, operation, start, end)
