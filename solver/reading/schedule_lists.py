"""Schedules that are bare lists: a chromosome, each machine's sequence of jobs, or start times."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from solver.model.errors import FormatError, InputError, InvalidSchedule, counted, listed, quoted
from solver.model.instance import Instance, natural_key
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import Timetable
from solver.model.shop.kinds import ShopKind
from solver.reading.list_rows import NUMBER, Row
from solver.reading.numberings import Numbering, numberings

T = TypeVar("T")
NOT_A_SCHEDULE = (
    "This is not a schedule: it needs the columns job, operation and start, or lists of start "
    "times, each machine's sequence of jobs, or a chromosome."
)


class Way(NamedTuple):
    """One way to read a file. `schedule` raises `InputError` if that gives none."""

    key: str
    words: str
    schedule: Callable[[], Schedule]
    spellings: Mapping[str, str] = {}  # the file's words for the shop's jobs, machines and steps

    def explained(self, error: InputError) -> InputError:
        """Give an error the file's own numbers, and say how the file was read."""
        words = dict(self.spellings)
        words |= {ours[0].upper() + ours[1:]: words[ours].capitalize() for ours in words}
        parts = [*error.message.parts]
        for at, part in enumerate(parts):
            if isinstance(part, str) and (found := [ours for ours in words if ours in part]):
                either = "|".join(map(re.escape, sorted(found, key=len, reverse=True)))
                parts[at] = re.sub(rf"\b({either})(?!\w)", lambda each: words[each[0]], part)
        return type(error)(*parts, f" It was read as {self.words}.") if self.words else error


def ways_to_read(rows: list[Row], shop: Instance) -> list[Way]:
    """List the readings that the rows' shape allows. If none is valid, the first says why."""
    items = [item for row in rows for item in row.items]
    is_a_table = len(items) > len(rows) == shop.operation_count  # without the header that it needs
    if is_a_table or len(items) < min(2, shop.operation_count):
        raise FormatError(NOT_A_SCHEDULE)
    if shop.arrays.has_alternatives or shop.arrays.crew:
        raise FormatError(
            "Bare lists don't say which machines or people do this shop's work. Its schedule "
            "needs the columns job, operation, machine and start."
        )
    if len(items) == len(shop.jobs) < shop.operation_count and _has_one_route(shop):
        return [*_by_sequence(items, shop)]
    by_jobs = [*_by_jobs(rows, items, shop)]
    by_times = [*_by_times(rows, shop)] if all(map(NUMBER.fullmatch, items)) else []
    if len({*items}) <= len(shop.jobs) + 1 or not by_times:  # every job, and a slip
        return by_jobs + by_times
    if len(items) == shop.operation_count:
        return by_times
    raise InvalidSchedule(
        f"The file has {counted(len(items), 'number')}, and the shop "
        f"{counted(shop.operation_count, 'operation')}. Some are missing or extra, or it belongs "
        "to another shop."
    )


def _has_one_route(shop: Instance) -> bool:
    routes = {tuple(each.machine for each in job.operations) for job in shop.jobs}
    return len(routes) == 1 and shop.kind is not ShopKind.OPEN


def _by_sequence(items: list[str], shop: Instance) -> Iterator[Way]:
    """Read each job once, as the sequence in which all machines take the jobs."""
    names, operations = [job.name for job in shop.jobs], [*range(shop.operation_count)]
    for jobs in numberings(items, names):
        read = partial(_Lists(shop, operations, jobs).sequence, items)
        key, words = f"sequence-{jobs.key}", f"a sequence, with {jobs.words('jobs')}"
        yield Way(key, words, read, jobs.spellings("job", names))


def _by_times(rows: list[Row], shop: Instance) -> Iterator[Way]:
    times = [[float(item) for item in row.items] for row in rows]
    arrays, jobs, machines = shop.arrays, len(shop.jobs), len(shop.machines)
    if len(rows) == 1 or all(len(row) == 1 for row in times):
        times = [each.tolist() for each in np.split(np.ravel(times), arrays.first[1:-1])]
    by_job = _sorted_by_label(rows, times, [job.name for job in shop.jobs])
    yield Way("starts", "start times, job by job", partial(Schedule.from_starts, shop, by_job))
    machine = arrays.option_machine
    if not len({*zip(arrays.job, machine, strict=True)}) == len(machine) == jobs * machines:
        return
    by_machine = _sorted_by_label(rows, times, shop.machine_names[:machines])
    for key, grid, shape, index in (
        ("column", by_job, (jobs, machines), (arrays.job, machine)),
        ("row", by_machine, (machines, jobs), (machine, arrays.job)),
    ):
        if [*map(len, grid)] == [shape[1]] * shape[0]:
            starts = np.array(grid, float)[index].reshape(jobs, machines).tolist()
            words = f"start times, with a {key} for each machine"
            yield Way(f"starts-{key}s", words, partial(Schedule.from_starts, shop, starts))


def _sorted_by_label(rows: list[Row], lists: list[T], names: Sequence[str]) -> list[T]:
    """Put labelled lists into the sequence of the shop's jobs or machines."""
    places = numberings((row.label for row in rows), names)[0].places
    if not len({*places.values()}) == len(rows) == len(lists):
        return lists
    return [lists[at] for at in np.argsort([places[row.label] for row in rows], kind="stable")]


def _by_jobs(rows: list[Row], items: list[str], shop: Instance) -> Iterator[Way]:
    arrays, names = shop.arrays, shop.machine_names[: len(shop.machines)]
    operations = np.arange(shop.operation_count, dtype=np.int64)
    if len(items) == (has_work := (arrays.option_work > 0) & ~arrays.timed).sum():
        operations = operations[has_work]
    used = [names[at] for at in np.unique(arrays.option_machine[operations]) if at < len(names)]
    ways = numberings(items, [job.name for job in shop.jobs])
    given = [row.items for row in rows]
    noun = "sequence" if shop.operation_count == len(shop.jobs) else "chromosome"
    for jobs in ways:
        suffix, how = f"-{jobs.key}" * (len(ways) > 1), f"with {jobs.words('jobs')}"
        lists, words = _Lists(shop, operations.tolist(), jobs), f"each machine's sequence, {how}"
        way = partial(Way, spellings=jobs.spellings("job", [job.name for job in shop.jobs]))
        # Sequences would pass for a chromosome too, so a line for each machine decides.
        if len(rows) != len(used) or len(rows) == 1:
            yield way(f"chromosome{suffix}", f"a {noun}, {how}", partial(lists.genes, items))
        else:
            queues = _sorted_by_label(rows, given, used)
            yield way(f"sequences{suffix}", words, partial(lists.queues, used, queues))
            if not rows[0].label and (by_name := sorted(used, key=natural_key)) != used:
                sorting = f"{words} and machines sorted by name"
                yield way(f"sorted{suffix}", sorting, partial(lists.queues, by_name, given))
        if len(rows) > 1 and not rows[0].label and {*map(len, given)} == {len(used)}:
            columns = [[*each] for each in zip(*given, strict=True)]
            words = f"a column for {words}"
            yield way(f"columns{suffix}", words, partial(lists.queues, used, columns))


class _Lists(NamedTuple):
    """Turns lists of jobs into schedules, in which all starts as early as the lists allow."""

    shop: Instance
    operations: list[int]  # those that the lists stand for
    jobs: Numbering

    def genes(self, items: list[str]) -> Schedule:
        return self._timed(self._visits(items, self.operations, ""))

    def sequence(self, items: list[str]) -> Schedule:
        for item in (item for item, count in Counter(items).items() if count > 1):
            raise InvalidSchedule(f"The sequence has {quoted(item)} more than once.")
        return self.genes([item for item in items for _ in self.shop.jobs[0].operations])

    def queues(self, machines: list[str], lists: list[list[str]]) -> Schedule:
        shop, job = self.shop, self.shop.arrays.job
        own: dict[str, list[int]] = {}
        for operation in self.operations:
            own.setdefault(shop.operation(operation).machine, []).append(operation)
        queues = {
            name: deque(self._visits(items, own[name], f" on machine {name}"))
            for name, items in zip(machines, lists, strict=True)
        }
        routes: list[deque[int]] = [deque() for _ in shop.jobs]
        for operation in self.operations:
            routes[job[operation]].append(operation)
        sequence, to_try = [], [*machines]
        while to_try:
            queue = queues[to_try.pop()]
            while queue and (route := routes[job[queue[0]]])[0] == queue[0]:
                sequence.append(queue.popleft())
                route.popleft()
                to_try += [shop.operation(route[0]).machine] if route else []
        if len(sequence) < len(self.operations):
            raise self._deadlock({name: own[0] for name, own in queues.items() if own}, routes)
        return self._timed(sequence)

    def _deadlock(self, wanted: dict[str, int], routes: list[deque[int]]) -> InvalidSchedule:
        """Name a circle of machines that wait for each other, given what each wants next."""
        waits: dict[str, str] = {}
        name = next(iter(wanted))
        while name not in waits:
            job = self.shop.arrays.job[wanted[name]]
            other = self.shop.operation(routes[job][0]).machine
            waits[name] = (
                f"machine {name} waits for job {self.shop.jobs[job].name}, which must first visit "
                f"machine {other}"
            )
            name = other
        circle = [*waits.values()][[*waits].index(name) :]
        return InvalidSchedule(f"The sequences are deadlocked: {'; '.join(circle)}.")

    def _visits(self, items: list[str], operations: list[int], where: str) -> list[int]:
        """Let the k-th mention of a job stand for the k-th of its operations among these."""
        if not (self.shop.has_plain_timing or self.shop.kind is ShopKind.PERMUTATION):
            raise FormatError("Lists of jobs fit only a plain shop. This one needs start times.")
        if strays := [item for item in items if item not in self.jobs.places]:
            raise InvalidSchedule(f"The shop has no job {quoted(strays[0])}.")
        jobs, owners = [self.jobs.places[item] for item in items], self.shop.arrays.job[operations]
        given, wanted = Counter(jobs), Counter(owners.tolist())
        if faults := [
            f"job {self.shop.jobs[job].name} has {counted(wanted[job], 'operation')}{where} and "
            f"is listed {counted(given[job], 'time')}"
            for job in sorted(given | wanted)
            if given[job] != wanted[job]
        ]:
            raise InvalidSchedule(f"J{listed(faults, 2)[1:]}.")
        return [operations[at] for at in np.argsort(np.argsort(jobs, kind="stable"), kind="stable")]

    def _timed(self, sequence: list[int]) -> Schedule:
        if self.shop.kind is ShopKind.JOB:
            return Timetable(self.shop).schedule(np.array(sequence, np.int64))
        # Timed as a job shop, lists that differ between machines stay so, and the checker says it.
        timed = self._replace(shop=replace(self.shop, kind=ShopKind.JOB))._timed(sequence)
        return Schedule(self.shop, timed.start_ticks, timed.machine)
