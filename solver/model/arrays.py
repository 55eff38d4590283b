"""An instance in ticks and numbers."""

from collections.abc import Mapping, Sequence
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from solver.model.calendars import DAY, Calendar, shift_edges
from solver.model.changeover_table import ChangeoverTable
from solver.model.errors import InputError
from solver.model.jobs import Alternative, Job, Operation
from solver.model.machines import Machine, Shift
from solver.model.times import (
    MAX_HORIZON,
    MAX_WHOLE_HORIZON,
    MAX_YEARS,
    NEVER,
    Integers,
    Time,
    show_time,
    ticks_per_unit,
)

MAX_OPTIONS = 5_000_000
Floats = NDArray[np.float64]


class Arrays:
    """Operations are numbered from 0, job after job, and so are their options.

    An option is an operation on one of its machines. One that has started has no other.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        machines: Sequence[Machine],
        now: Time,
        start: datetime | None,
        unit_seconds: int,
    ) -> None:
        operations = [operation for job in jobs for operation in job.operations]
        lengths = [len(job.operations) for job in jobs]
        self.first: Integers = np.cumsum([0, *lengths], dtype=np.int64)  # of each job, then the end
        self.job: Integers = np.repeat(np.arange(len(jobs), dtype=np.int64), lengths)
        begun = np.array([len(job.started) for job in jobs])[self.job]
        self.fixed = np.arange(len(operations)) - self.first[self.job] < begun  # has started
        options = self._list_options(operations)
        self.option_machine = _machine_numbers(options, machines, jobs)

        hours = {(m.shifts, m.closed) for m in machines if m.shifts or m.closed}
        edges = {s: shift_edges(s, start or datetime.min, unit_seconds) for s, _ in hours}
        tables = {id(m.changeovers): m.changeovers for m in machines if m.changeovers}
        times = {
            "work": [option.duration for option in options],
            "wait": [operation.wait for operation in operations],
            "release": [job.release for job in jobs],
            "due": [job.due or 0 for job in jobs],
            "started": [moment for job in jobs for moment in job.started],
            "available": [
                max([m.available_from, *(end for _, end in m.downtimes)]) for m in machines
            ],
            "others": [
                now,
                *(time for table in tables.values() for time in set(table.values())),
                *(time for _, closed in hours for span in closed for time in span),
                *(time for each in edges.values() for time in each.ravel()),
                *(machine.changing_to[1] for machine in machines if machine.changing_to),
            ],
        }
        exact = {name: np.array(values, float) for name, values in times.items()}
        self.scale = ticks_per_unit(np.concatenate([*exact.values()]))  # ticks in one unit
        ticks = {name: np.rint(each * self.scale).astype(np.int64) for name, each in exact.items()}

        self.option_work, self.wait = ticks["work"], ticks["wait"]
        self.duration: Integers = np.minimum.reduceat(self.option_work, self.option_first[:-1])
        self.due: Integers = np.where([job.due is None for job in jobs], NEVER, ticks["due"])
        weights = np.array([job.weight for job in jobs], float)
        self.weight_scale = ticks_per_unit(weights)
        self.weight: Integers = np.rint(weights * self.weight_scale).astype(np.int64)
        self._longest_calendar = round(MAX_YEARS * 365.3 * DAY * self.scale / unit_seconds)
        self._make_calendars(machines, edges, 7 * DAY * self.scale // unit_seconds)
        families = [operation.family for operation in operations] if tables else []
        self.changeovers = ChangeoverTable(
            machines, families, self.option_operation, self.option_machine, self.scale
        )
        self._find_earliest_starts(machines, ticks, round(now * self.scale))
        self._check_horizon()
        if start is not None:
            self._check_years(machines)
        for array in vars(self).values():
            if isinstance(array, np.ndarray):
                array.flags.writeable = False

    @property
    def has_alternatives(self) -> bool:
        return len(self.option_operation) > len(self.job)

    @property
    def is_plain(self) -> bool:
        """Whether the queues alone decide the times, as in the textbook's job shop."""
        return not (self.has_alternatives or self.calendars or self.changeovers or self.wait.any())

    def by_calendar(self, machine: Integers) -> list[tuple[Calendar, Integers]]:
        """Each calendar, with the places in a list of machines at which it holds."""
        if not self.calendars:
            return []
        numbers = self.calendar_number[machine]
        order = np.argsort(numbers, kind="stable")
        groups = np.split(order, np.searchsorted(numbers[order], range(len(self.calendars))))
        return [(each, at) for each, at in zip(self.calendars, groups[1:], strict=True) if len(at)]

    def worked(self, machine: Integers, moment: Integers) -> Integers:
        """Each machine's open time up to its moment."""
        worked = np.array(moment)
        for calendar, at in self.by_calendar(machine):
            worked[at] = calendar.worked(moment[at])
        return worked

    def opening(self, machine: Integers, worked: Integers) -> Integers:
        """The open moment before which each machine has been open this long."""
        moment = np.array(worked)
        for calendar, at in self.by_calendar(machine):
            moment[at] = calendar.opening(worked[at])
        return moment

    def end_of(self, machine: Integers, start: Integers, work: Integers) -> Integers:
        end = start + work
        for calendar, at in self.by_calendar(machine):
            end[at] = calendar.end_of(start[at], work[at])
        return end

    def _list_options(self, operations: list[Operation]) -> Sequence[Alternative]:
        counts = 1 + np.array([len(each.alternatives) for each in operations]) * ~self.fixed
        self.option_first: Integers = np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])
        if self.option_first[-1] > MAX_OPTIONS:
            raise InputError(
                f"The shop has {self.option_first[-1]:,} alternatives in all; "
                f"the limit is {MAX_OPTIONS:,}."
            )
        self.option_operation: Integers = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
        if not self.has_alternatives:
            return operations
        listed = zip(operations, counts.tolist(), strict=True)
        return [option for operation, count in listed for option in operation.options[:count]]

    def _make_calendars(
        self, machines: Sequence[Machine], edges: Mapping[Sequence[Shift], Floats], week: int
    ) -> None:
        numbers: dict[object, int] = {}
        self.calendars: list[Calendar] = []
        self.calendar_number: Integers = np.full(len(machines), -1, np.int64)  # -1 is always open
        for at, machine in enumerate(machines):
            if not (machine.shifts or machine.closed):
                continue
            if (hours := (machine.shifts, machine.closed)) not in numbers:
                last = max((end for _, end in machine.closed), default=0) * self.scale
                if machine.shifts and last > self._longest_calendar:
                    raise _past_the_years(f"A closure of machine {machine.name} ends")
                spans = np.rint(edges[machine.shifts] * self.scale)
                if machine.shifts and (spans[:, 0] == spans[:, 1]).all():
                    raise InputError(
                        f"Machine {machine.name} is never open: its shifts are too short."
                    )
                numbers[hours] = len(self.calendars)
                self.calendars.append(
                    Calendar(edges[machine.shifts], machine.closed, week, self.scale)
                )
            self.calendar_number[at] = numbers[hours]

    def _find_earliest_starts(
        self, machines: Sequence[Machine], ticks: dict[str, Integers], now: int
    ) -> None:
        """What has started holds its job and its machine; the rest sees only an earliest start."""
        past, started = self.option_first[:-1][self.fixed], ticks["started"]
        machine, work = self.option_machine[past], self.option_work[past]
        end = self.end_of(machine, started, work)
        job_free, machine_free = (np.maximum(ticks[name], now) for name in ("release", "available"))
        np.maximum.at(job_free, self.job[self.fixed], end + self.wait[self.fixed])
        np.maximum.at(machine_free, machine, end)
        self.option_earliest: Integers = np.maximum(
            job_free[self.job[self.option_operation]],
            (self.option_work > 0) * machine_free[self.option_machine],
        )
        self.option_earliest[past] = started
        self.earliest: Integers = np.minimum.reduceat(self.option_earliest, self.option_first[:-1])
        # On its machine's clock, when an option can begin if it is the first that is yet to start.
        self.option_opening: Integers = np.zeros_like(self.option_earliest)
        if self.changeovers:
            held = past[work > 0][np.argsort(started[work > 0], kind="stable")]
            due = self.changeovers.from_the_present(machines, held)
            free = self.worked(np.arange(len(machines)), machine_free)[self.option_machine]
            self.option_opening = np.where(self.option_work > 0, free + due, 0)
            self.option_opening[past] = 0

    def _check_horizon(self) -> None:
        longest = np.maximum.reduceat(self.option_work, self.option_first[:-1])
        changeovers = len(longest) * float(self.changeovers.times.max())
        work = longest.sum(dtype=float) + self.wait.sum(dtype=float) + changeovers
        horizon = float(self.option_earliest.max()) + work
        limit = MAX_HORIZON if self.is_plain else MAX_WHOLE_HORIZON
        if horizon > limit:
            raise InputError(
                f"The times add up to {show_time(horizon / self.scale)}, and the limit at this "
                f"precision is {limit // self.scale:,}. Use a larger unit or fewer decimals."
            )
        if any(work * each.week / each.weekly > NEVER / 2 for each in self.calendars):
            raise _past_the_years("The work would end")

    def _check_years(self, machines: Sequence[Machine]) -> None:
        bound = np.diff(self.option_first)[self.option_operation] == 1
        loads = np.bincount(self.option_machine, self.option_work * bound, len(machines))
        ends = self.opening(np.arange(len(machines)), loads.astype(np.int64)) * (loads > 0)
        if ends.max() > self._longest_calendar:
            raise _past_the_years(
                f"The work on machine {machines[int(ends.argmax())].name} would end"
            )
        ends = self.end_of(self.option_machine, self.option_earliest, self.option_work)
        if (
            np.minimum.reduceat(ends, self.option_first[:-1]) + self.wait
        ).max() > self._longest_calendar:
            raise _past_the_years("An operation would end")


def _past_the_years(what: str) -> InputError:
    return InputError(
        f"{what} more than {MAX_YEARS} years after the plan's start, which is the limit. "
        "Check the dates, the quantities and the unit."
    )


def _machine_numbers(
    options: Sequence[Alternative], machines: Sequence[Machine], jobs: Sequence[Job]
) -> Integers:
    number = {machine.name: index for index, machine in enumerate(machines)}
    try:
        return np.array([number[option.machine] for option in options], np.int64)
    except KeyError as missing:
        name = missing.args[0]
        user = next(j for j in jobs for op in j.operations for a in op.options if a.machine == name)
        raise InputError(
            f"Job {user.name} needs machine {name}, which the shop doesn't have."
        ) from None
