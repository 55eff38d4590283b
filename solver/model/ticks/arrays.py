"""A shop as arrays of numbers and ticks, which is the form that all computing uses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache, cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError
from solver.model.features import Feature
from solver.model.shop.jobs import Job, Need
from solver.model.shop.machines import Machine
from solver.model.shop.needs import links_of, lots_by_name, needed_first, place_of
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.people import Person, Skills, Tool
from solver.model.shop.pins import Pin, Step, check_pins_can_be_met
from solver.model.shop.resources import OpenHours, Resource, Shift
from solver.model.spans import Span, common, without
from solver.model.ticks.calendars import DAY, WORKING_DAYS, Calendar, shift_edges
from solver.model.ticks.changeover_table import ChangeoverTable
from solver.model.ticks.clocked import Clocked
from solver.model.ticks.crew import CrewArrays, within_reach
from solver.model.ticks.lots import LotArrays
from solver.model.ticks.present import Present
from solver.model.ticks.stretches import open_together
from solver.model.times import MAX_YEARS, NEVER, Integers, Time, rounded, ticks_per_unit

MAX_OPTIONS = 5_000_000
Edges = Mapping[Sequence[Shift], NDArray[np.float64]]


class Arrays(Clocked):
    """The facts of a shop as read-only arrays, with all times in ticks.

    Operations are numbered from 0, job after job, and so are their options. An option is an
    operation on one of its machines. An operation that has started, or is pinned to a machine, has
    only one option. Outside work and work by hand have the number after the last machine's, and the
    people follow from `first_person` on, so that the clocks here serve them too.

    Arrays named `option_…` have an entry for each option, except that `option_first` has each
    operation's first option and then the number of options.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        machines: Sequence[Machine],
        people: Sequence[Person],
        tools: Sequence[Tool],
        now: Time,
        start: datetime | None,
        unit_seconds: int,
        pins: Mapping[Step, Pin],
    ) -> None:
        operations = [operation for job in jobs for operation in job.work_left()]
        lengths = [len(job.operations) for job in jobs]
        # Each job's first operation, and then the number of operations.
        self.first: Integers = np.cumsum([0, *lengths], dtype=np.int64)
        self.job: Integers = np.repeat(np.arange(len(jobs), dtype=np.int64), lengths)
        begun = np.array([len(job.started) for job in jobs], np.int64)[self.job]
        step = np.arange(len(operations), dtype=np.int64) - self.first[self.job]
        self.fixed = step < begun  # it has started, so no plan can move it
        running = np.array([job.steps_under_way for job in jobs], np.int64)[self.job]
        self.under_way = ~self.fixed & (step < begun + running)  # it goes on as soon as it can
        self.fixed |= self.under_way
        self.pins = {int(self.first[job]) + at: pin for (job, at), pin in pins.items()}
        self.place: Integers = np.zeros(len(operations), np.int64)  # pinned in a queue, or 0
        for at, pin in self.pins.items():
            self.place[at] = pin.place
            if pin.machine:
                operations[at] = operations[at].with_options(
                    [operations[at].option_on(pin.machine)]
                )
        self._link_needs(jobs)
        skills = Skills(people, machines)
        self._narrow_to_people(operations, jobs, skills)
        options = self._list_options(operations)
        self.option_machine = _machine_numbers(options, machines, jobs)
        self.first_person = len(machines) + 1
        self.crew: CrewArrays | None = None  # only if some work needs a person or a tool
        if people or any(each.tools for each in operations):
            crew = CrewArrays(skills, operations, options, self.option_operation, tools)
            self.crew = crew if crew.needs_people or len(crew.tools) else None
        self.lots = LotArrays(self, jobs, machines, operations, options)
        setups = [option.setup or option.lot_setup for option in options]

        days = [operation.working_days for operation in operations]
        working = _working_days(machines) if any(days) else None
        resources = [
            *((each, each.hours) for each in machines),
            *((each, _hours_in_shop(each, machines)) for each in people),
        ]
        hours = {each for _, each in resources if each.ever_closes}
        hours |= {working} if working else set()
        edges = {
            h.shifts: shift_edges(h.shifts, start or datetime.min, unit_seconds) for h in hours
        }
        tables = {id(m.changeovers): m.changeovers for m in machines if m.changeovers}
        times = {
            "work": [option.duration for option in options],
            "wait": [operation.wait for operation in operations],
            "working": [rounded(each * DAY / unit_seconds) for each in days] if working else [],
            "release": [job.release for job in jobs],
            "back": [job.back_on or 0 for job in jobs],
            "pinned": [pin.not_before or 0 for pin in self.pins.values()],
            "receipts": [share.arrives or 0 for job in jobs for share in job.shares],
            "due": [job.due or 0 for job in jobs],
            "started": [moment for job in jobs for moment in job.started],
            "available": [
                max([m.available_from, *(end for _, end in m.downtimes)]) for m in machines
            ],
            "others": [
                now,
                *self.lots.times,
                *map(rounded, setups if self.crew else ()),  # only people tell a setup from a run
                *(time for table in tables.values() for time in set(table.values())),
                *(
                    time
                    for each in hours
                    for span in (*each.closed, *each.overtime)
                    for time in span
                ),
                *(time for each in edges.values() for time in each.ravel()),
                *(machine.changing_to[1] for machine in machines if machine.changing_to),
            ],
        }
        exact = {name: np.array(values, float) for name, values in times.items()}
        self.scale = ticks_per_unit(np.concatenate([*exact.values()]))  # ticks in one unit
        ticks = {name: np.rint(each * self.scale).astype(np.int64) for name, each in exact.items()}

        self.option_work, self.wait = ticks["work"], ticks["wait"]
        # Whether each option occupies a machine.
        self.option_holds = (self.option_work > 0) & (self.option_machine < len(machines))
        has_none = self.option_machine[self.option_first[:-1]] == len(machines)
        self.by_hand = has_none & (self.option_work[self.option_first[:-1]] > 0)
        self.outside = has_none & ~self.by_hand
        # With a crew, it takes a plan to tell when a step that is under way will be done.
        self.timed = self.fixed & self.outside if self.crew else self.fixed
        # The first part of each option's work. Its run is the rest.
        self.option_setup: Integers = np.minimum(
            np.rint(np.array(setups, float) * self.scale).astype(np.int64), self.option_work
        )
        ages = self.lots.count_in_ticks(self)
        self.working_wait = ticks["working"] if working else np.zeros_like(self.wait)
        self.duration: Integers = np.minimum.reduceat(self.option_work, self.option_first[:-1])
        self.due: Integers = np.where([job.due is None for job in jobs], NEVER, ticks["due"])
        weights = np.array([job.weight for job in jobs], float)
        self.weight_scale = ticks_per_unit(weights)
        self.weight: Integers = np.rint(weights * self.weight_scale).astype(np.int64)
        # No dated schedule reaches past this tick.
        self.limit = round(MAX_YEARS * 365.3 * DAY * self.scale / unit_seconds) if start else NEVER
        self._week = 7 * DAY * self.scale // unit_seconds
        self._edges = edges
        self._usual: dict[OpenHours, Calendar] = {}
        self._make_calendars(resources, edges)
        self.wait_calendar = self._calendar(working) if working else None
        families = [operation.family for operation in operations] if tables else []
        self.changeovers = ChangeoverTable(
            machines, families, self.option_operation, self.option_machine, self.scale
        )
        # When the last of each operation's material comes.
        self.supplied: Integers = np.zeros(len(self.job), np.int64)
        shares = [
            self.first[at] + place_of(Need("", share.at), job)
            for at, job in enumerate(jobs)
            for share in job.shares
        ]
        np.maximum.at(self.supplied, np.array(shares, np.int64), ticks["receipts"])
        present = Present(self, self.lots, machines, ticks, round(now * self.scale), ages)
        not_before = np.zeros(len(self.job), np.int64)
        not_before[[*self.pins]] = ticks["pinned"]
        self.option_earliest = present.earliest(not_before, self.needing, self.needed)
        self.earliest: Integers = np.minimum.reduceat(self.option_earliest, self.option_first[:-1])
        # On its machine's clock, when an option can begin if it is the first that is yet to start.
        self.option_opening, changeover = present.openings(self.changeovers)
        if self.crew:
            self.crew.machine_free, self.crew.first_changeover = present.available, changeover
            # A step whose person is off has no claim on those who are at work on others.
            off = {each.name for each in people for _, until in each.downtimes if until > now}
            numbers = {name: at for name, at in skills.numbers.items() if name not in off}
            self.crew.person_at_work = np.full(len(self.job), -1, np.int64)
            for at in np.flatnonzero(self.under_way).tolist():
                person = jobs[self.job[at]].progress[step[at]].person
                self.crew.person_at_work[at] = numbers.get(person, -1)
        for array in vars(self).values():
            if isinstance(array, np.ndarray):
                array.flags.writeable = False

    @property
    def has_alternatives(self) -> bool:
        return len(self.option_operation) > len(self.job)

    def rules_in_force(self) -> dict[Feature, bool]:
        """Tell, for each feature that may be stated without effect, whether it has any.

        The alternatives of a step that has begun have none, for example.
        """
        hours = Feature.SHIFTS, Feature.CLOSURES, Feature.OVERTIME
        return dict.fromkeys(hours, bool(self.calendars)) | {
            Feature.ALTERNATIVES: self.has_alternatives,
            Feature.WAITS: bool(self.wait.any() or self.wait_calendar or self.outside.any()),
            Feature.CHANGEOVERS: bool(self.changeovers),
            Feature.PINS: bool(self.pins),
            Feature.NEEDS: len(self.needed) > 0,
            Feature.PEOPLE: self.crew is not None,
            Feature.TOOLS: self.crew is not None,
        }

    def usual_calendar(self, person: Person, machines: Sequence[Machine]) -> Calendar | None:
        """Return the calendar that one of the shop's people would have if never absent."""
        hours = _hours_in_shop(replace(person, closed=(), downtimes=()), machines)
        if hours.ever_closes and hours not in self._usual:
            self._usual[hours] = self._calendar(hours)
        return self._usual.get(hours)

    @property
    def option_is_void(self) -> NDArray[np.bool_]:
        """Whether each option's machine has no hours left in which it could be done."""
        end = self.end_of(self.option_machine, self.option_earliest, self.option_work)
        is_void = self.is_out_of_hours(self.option_machine, end, self.option_work)
        return is_void | ~self.unbroken_chances[0]

    @cached_property
    def unbroken_chances(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Whether each option's unbroken run fits into any stretch, and into one of every week.

        A stretch is one in which its machine is open, and one person who can run it is in.
        """
        ever, always = np.ones((2, len(self.lots.run)), bool)
        together = cache(lambda *calendars: open_together(calendars, self.limit))
        for at in np.flatnonzero(self.lots.run).tolist():
            team = self.crew.teams[self.crew.runners[at]] if self.crew else []
            run, since = self.lots.run[at], self.option_earliest[at] + self.option_setup[at]
            ever[at] = always[at] = False
            for person in {self.calendar_of(self.first_person + each) for each in team} or {None}:
                opens, closes, weekly = together(self.calendar_of(self.option_machine[at]), person)
                always[at] |= weekly >= run
                ever[at] |= always[at] or (closes - opens.clip(since) >= run).any()
        return ever, always

    @property
    def may_run_out(self) -> bool:
        """Whether some work can't be done at all if it is left too long."""
        return any(each.runs_out for each in self.calendars) or not self.unbroken_chances[1].all()

    def needed_by(self, operation: int | np.integer) -> Integers:
        """Return the jobs that must be complete before an operation begins."""
        first, end = np.searchsorted(self.needing, [int(operation), int(operation) + 1])
        return self.needed[first:end]

    def _link_needs(self, jobs: Sequence[Job]) -> None:
        """Set `needing`, `needed` and `rank` from what the jobs need of each other."""
        links = np.array(links_of(jobs), np.int64).reshape(-1, 3)
        needing = self.first[links[:, 0]] + links[:, 1]
        # Each operation in `needing` waits for the job beside it. Once it has begun, that lapses.
        holds = ~self.fixed[needing]
        self.needing: Integers = needing[holds]
        self.needed: Integers = links[holds, 2]
        self.rank: Integers = np.arange(len(jobs), dtype=np.int64)  # lower for a job that is needed
        if len(links):
            needs: dict[str, list[str]] = {job.name: [] for job in jobs}
            lots = lots_by_name(jobs)
            for job in jobs:
                needs[job.name] += [jobs[at].name for each in job.needs for at in lots[each.job]]
            ranks = {name: at for at, name in enumerate(needed_first(needs))}
            self.rank = np.array([ranks[job.name] for job in jobs], np.int64)

    def _narrow_to_people(
        self, operations: list[Operation], jobs: Sequence[Job], skills: Skills
    ) -> None:
        """Leave each step that names people, or is pinned to one, the machines that they run."""
        pinned = (at for at, pin in self.pins.items() if pin.person)
        for at in {*pinned, *(at for at, each in enumerate(operations) if each.people)}:
            job, place = jobs[self.job[at]], int(at - self.first[self.job[at]])
            operations[at] = within_reach(operations[at], self.pins.get(at), skills, job, place)

    def _list_options(self, operations: list[Operation]) -> Sequence[Alternative]:
        """Set `option_first` and `option_operation`, and return the options that they number."""
        counts = np.array([len(each.options) for each in operations], np.int64)
        counts[self.fixed] = 1
        self.option_first: Integers = np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])
        if self.option_first[-1] > MAX_OPTIONS:
            raise InputError(
                f"The shop has {self.option_first[-1]:,} alternatives in all; "
                f"the limit is {MAX_OPTIONS:,}."
            )
        self.option_operation: Integers = np.repeat(np.arange(len(counts), dtype=np.int64), counts)
        if not self.has_alternatives:
            return [each.options[0] for each in operations]
        listed = zip(operations, counts.tolist(), strict=True)
        return [option for operation, count in listed for option in operation.options[:count]]

    def _make_calendars(self, resources: list[tuple[Resource, OpenHours]], edges: Edges) -> None:
        numbers: dict[OpenHours, int] = {}
        self.calendars: list[Calendar] = []
        for resource, hours in resources:
            if hours.ever_closes and hours not in numbers:
                spans = np.rint(edges[hours.shifts] * self.scale)
                if hours.shifts and (spans[:, 0] == spans[:, 1]).all():
                    name = f"{resource.noun.title()} {resource.name}"
                    raise InputError(f"{name} is never open: its shifts are too short.")
                numbers[hours] = len(self.calendars)
                self.calendars.append(self._calendar(hours))
        # The number -1 stands for always open, which outside work is too.
        own = [numbers.get(hours, -1) for _, hours in resources]
        own.insert(self.first_person - 1, -1)
        self.calendar_number: Integers = np.array(own, np.int64)

    def _calendar(self, hours: OpenHours) -> Calendar:
        return Calendar(hours, self._edges[hours.shifts], self._week, self.scale, self.limit)

    def check_pins(
        self, pins: Mapping[Step, Pin], jobs: Sequence[Job], machines: Sequence[Machine]
    ) -> None:
        """Raise `InputError` if the pinned places would make machines wait for ever."""
        if not self.place.any():
            return
        holds = self.option_holds & ~self.fixed[self.option_operation]
        is_void = self.option_is_void

        def machines_of(step: Step) -> list[str]:
            operation = self.first[step[0]] + step[1]
            options = range(self.option_first[operation], self.option_first[operation + 1])
            usable = [each for each in options if not is_void[each]] or options
            return [machines[self.option_machine[at]].name if holds[at] else "" for at in usable]

        def needs_of(step: Step) -> list[int]:
            return list(self.needed_by(self.first[step[0]] + step[1]).tolist())

        check_pins_can_be_met(pins, jobs, machines_of, needs_of)


def _working_days(machines: Sequence[Machine]) -> OpenHours:
    """Return the hours in which working days pass: Monday to Friday, unless all is closed."""
    return OpenHours(WORKING_DAYS, _all_closed(machines))


def _all_closed(machines: Sequence[Machine]) -> tuple[Span, ...]:
    first, *others = {machine.closed for machine in machines} or [()]
    return tuple(reduce(common, others, list(first)))


def _hours_in_shop(person: Person, machines: Sequence[Machine]) -> OpenHours:
    """Return a person's hours, without the times in which they are off or the shop is closed."""
    off = [(0, until) for _, until in person.downtimes]
    return person.hours._replace(
        closed=(*person.closed, *_all_closed(machines), *off),
        overtime=tuple(without(person.overtime, off)),
    )


def _machine_numbers(
    options: Sequence[Alternative], machines: Sequence[Machine], jobs: Sequence[Job]
) -> Integers:
    number = {machine.name: index for index, machine in enumerate(machines)} | {"": len(machines)}
    try:
        return np.array([number[option.machine] for option in options], np.int64)
    except KeyError as missing:
        name = missing.args[0]
        user = next(
            j for j in jobs for op in j.work_left() for a in op.options if a.machine == name
        )
        raise InputError(
            f"Job {user.name} needs machine {name}, which the shop doesn't have."
        ) from None
