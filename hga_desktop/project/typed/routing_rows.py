"""Between an exercise and the rows of text in its editor's one table.

A job shop has a row for each operation. The other kinds have a row for each job and a column for
each machine, as a textbook prints them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from hga_desktop.project.contents import TextRows
from solver import InputError, Instance, Job, Machine, Operation
from solver.model import (
    MAX_WEIGHT,
    Feature,
    Notices,
    Place,
    ShopKind,
    Time,
    features_beyond,
    machines_of,
    natural_key,
    quoted,
)
from solver.reading import TimeReader

OF_A_JOB = RELEASE, DUE, WEIGHT = "Job release", "Due date", "Weight"
AVAILABLE = "Machine available from"
TITLES = ("Job", "Machine", "Duration", *OF_A_JOB, AVAILABLE)
JOB, MACHINE, DURATION = range(3)
_IN_THE_ROWS = (
    *(Feature.RELEASES, Feature.DUE_DATES, Feature.WEIGHTS),
    *(Feature.AVAILABILITY, Feature.UNIT, Feature.KIND),
)


class Parsed(NamedTuple):
    instance: Instance | None
    mistakes: dict[tuple[int, int], str]  # by row and column
    notices: Notices


def fits_rows(shop: Instance) -> bool:
    """Tell whether the one table holds all of a shop without a past."""
    return shop.is_exercise and not features_beyond(shop, _IN_THE_ROWS)


def machine_columns(shop: Instance) -> list[str]:
    """Name the machines that have a column each, or none if the operations have a row each."""
    routes = ([each.machine for each in job.operations] for job in shop.jobs)
    if shop.kind is ShopKind.PERMUTATION:
        return next(routes)
    is_matrix = shop.kind is ShopKind.OPEN and all(len({*each}) == len(each) for each in routes)
    return [machine.name for machine in shop.machines if is_matrix]


def header_of(shop: Instance) -> list[str]:
    unit = f" ({shop.unit})" if shop.unit else ""
    if machines := machine_columns(shop):
        titles = (f"{'Machine ' * name.isdecimal()}{name}{unit}" for name in machines)
        return [TITLES[JOB], *titles, *OF_A_JOB]
    return [*TITLES[:DURATION], TITLES[DURATION] + unit, *TITLES[DURATION + 1 :]]


def rows_of(instance: Instance) -> TextRows:
    """What holds for a job or a machine stands on the first row that it concerns."""
    available = {m.name: str(m.available_from) for m in instance.machines if m.available_from}
    is_weighted = any(job.weight != 1 for job in instance.jobs)
    machines, rows = machine_columns(instance), list[tuple[str, ...]]()
    for job in instance.jobs:
        values = job.release or None, job.due, job.weight if is_weighted else None
        own = ["" if each is None else str(each) for each in values]
        times = [(each.machine, str(each.duration)) for each in job.operations]
        if machines:
            by_machine = dict(times)
            rows.append((job.name, *(by_machine.get(name, "") for name in machines), *own))
            continue
        for machine, time in times:
            rows.append((job.name, machine, time, *own, available.pop(machine, "")))
            own = [""] * len(own)
    return tuple(rows)


def with_machine_count(shop: Instance, count: int) -> Instance:
    """Drop the last columns of machines, or add some on which no job has work yet."""
    old = machine_columns(shop)
    stem = numbered[1] if (numbered := re.fullmatch(r"(.*?)\d+", old[-1])) else "Machine "
    fresh = (f"{stem}{number}" for number in range(len(old) + 1, len(old) + count + 1))
    names = [*dict.fromkeys([*old, *fresh])][:count]
    added = [Operation(n, 0) for n in names[len(old) :] if shop.kind is ShopKind.PERMUTATION]

    def changed(job: Job) -> Job:
        kept = [each for each in job.operations if each.machine in names]
        return replace(job, operations=kept + added or [Operation(names[0], 0)])

    return replace(shop, jobs=[*map(changed, shop.jobs)], machines=[*map(Machine, names)])


def parse(rows: TextRows, old: Instance) -> Parsed:
    """What the rows don't tell stays: the name, kind and unit, and the machines' order."""
    return _Parser(rows, old).parse()


class _Parser:
    def __init__(self, rows: TextRows, old: Instance) -> None:
        self.rows, self.old = rows, old
        self.mistakes: dict[tuple[int, int], str] = {}
        self.notices = Notices()
        self.columns = machine_columns(old)
        self.titles = (
            ("Job", *["Duration"] * len(self.columns), *OF_A_JOB) if self.columns else TITLES
        )
        timed = [at for at, title in enumerate(self.titles) if title not in (*TITLES[:2], WEIGHT)]
        cells = (row[column] for row in rows for column in timed)
        self.reader = TimeReader(cells, None, old.unit, self.notices)
        self.given: dict[str, dict[str, Time]] = {title: {} for title in (*OF_A_JOB, AVAILABLE)}

    def parse(self) -> Parsed:
        routes: dict[str, list[Operation]] = {}
        for at, job, operations in self._job_rows() if self.columns else self._operation_rows():
            routes.setdefault(job, []).extend(operations)
            for column, title in enumerate(self.titles):
                if title in self.given and self.rows[at][column]:
                    self._note(at, column, operations[0].machine if title == AVAILABLE else job)
        instance = None if self.mistakes else self._instance(routes)
        return Parsed(instance, self.mistakes, self.notices)

    def _operation_rows(self) -> Iterator[tuple[int, str, list[Operation]]]:
        job, named = "", {row[MACHINE] for row in self.rows} - {""}
        only = named.pop() if len(named) == 1 else ""
        for at, row in enumerate(self.rows):
            if any(row):
                job, machine = row[JOB] or job, row[MACHINE] or only * bool(row[JOB])
                for column in (c for c, text in ((JOB, job), (MACHINE, machine)) if not text):
                    self._mark(at, column, f"the {TITLES[column].lower()} is missing.")
                yield at, job, [Operation(machine, self._number(at, DURATION))]

    def _job_rows(self) -> Iterator[tuple[int, str, list[Operation]]]:
        seen = set[str]()
        listed = {job.name: [op.machine for op in job.operations] for job in self.old.jobs}
        for at, row in ((at, row) for at, row in enumerate(self.rows) if any(row)):
            if not (job := row[JOB]) or job in seen:
                self._mark(at, JOB, f"{job} has a row above." if job else "the job is missing.")
            seen.add(job)
            may_skip = self.old.kind is ShopKind.OPEN and any(row[1 : len(self.columns) + 1])
            operations = {
                machine: Operation(machine, self._number(at, column))
                for column, machine in enumerate(self.columns, 1)
                if row[column] or not may_skip
            }
            # An open shop's operations stay listed as they were, so that the schedule is kept.
            known = [operations.pop(name) for name in listed.get(job, ()) if name in operations]
            yield at, job, [*known, *operations.values()]

    def _mark(self, at: int, column: int, text: str) -> None:
        self.mistakes[at, column] = f"Row {at + 1}: {text}"

    def _number(self, at: int, column: int) -> Time:
        text, title = self.rows[at][column], self.titles[column]
        if text.isdecimal() and len(text) < 10 and self.reader.takes_plain_numbers:
            return int(text)
        place, what = Place(f"Row {at + 1}", None, at + 2, column), title.lower()
        try:
            if title == WEIGHT:
                if not re.fullmatch(r"-?[\d.,]+", text):
                    raise place.error(f"the weight {quoted(text)} is not a number.")
                return TimeReader([text], None, None, self.notices).read(text, place, what)
            if title == DUE and text.startswith("-"):  # it may lie before the start
                return -self.reader.read(text[1:], place, what)
            return self.reader.read(text or None, place, what)
        except InputError as error:
            self.mistakes[at, column] = str(error)
            return 0

    def _note(self, at: int, column: int, owner: str) -> None:
        value, title = self._number(at, column), self.titles[column]
        is_given = value or title in (DUE, WEIGHT)
        if is_given and (earlier := self.given[title].setdefault(owner, value)) != value:
            what = title.lower() if title in (DUE, WEIGHT) else "time"
            self._mark(at, column, f"{owner} already has the {what} {earlier} above.")
        elif title == WEIGHT and value > MAX_WEIGHT:
            self._mark(at, column, f"a weight can be {MAX_WEIGHT:,} at most.")

    def _instance(self, routes: dict[str, list[Operation]]) -> Instance | None:
        old, (release, due, weight) = self.old, (self.given[title] for title in OF_A_JOB)
        try:
            jobs = [
                Job(
                    route,
                    name=n,
                    release=release.get(n, 0),
                    due=due.get(n),
                    weight=weight.get(n, 1),
                )
                for n, route in routes.items()
            ]
            machines = old.machines if self.columns else self._machines(jobs)
            unit = self.reader.unit
            return Instance(jobs, machines=machines, name=old.name, unit=unit, kind=old.kind)
        except InputError as error:
            self.mistakes[0, self.titles.index("Duration") if routes else JOB] = str(error)
            return None

    def _machines(self, jobs: Sequence[Job]) -> list[Machine]:
        """One that was idle before has no row, and stays."""
        had_work = {machine.name for machine in machines_of(self.old.jobs)}
        machines = {m.name: m for m in self.old.machines if m.name not in had_work} | {
            m.name: Machine(m.name, available_from=self.given[AVAILABLE].get(m.name, 0))
            for m in machines_of(jobs)
        }
        order = [machine.name for machine in self.old.machines]
        if order == sorted(order, key=natural_key):
            order = sorted(machines, key=natural_key)
        return [machines[name] for name in dict.fromkeys([*order, *machines]) if name in machines]
