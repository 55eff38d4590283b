"""A job shop: jobs, their operations, and the machines that these need."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError
from solver.model.features import DESCRIPTIVE, OF_LOTS, Feature, features_beyond
from solver.model.fields import Kind, declared, fields_of
from solver.model.shop.jobs import Component, Job, Part
from solver.model.shop.kinds import ShopKind, check_kind, kind_named
from solver.model.shop.loads import in_loads
from solver.model.shop.machines import Machine
from solver.model.shop.needs import lots_by_name, parents_of
from solver.model.shop.operations import Operation
from solver.model.shop.people import MAX_PEOPLE, Person, Tool, people_of
from solver.model.shop.pins import Pin, settled_pins
from solver.model.shop.stock import Stock
from solver.model.ticks.arrays import Arrays
from solver.model.ticks.limits import check_horizon, check_years
from solver.model.ticks.staffing import check_crew
from solver.model.times import (
    NEVER,
    SECONDS_IN,
    Index,
    Integers,
    Time,
    checked_time,
    from_ticks,
    rounded,
    show_time,
)

MAX_OPERATIONS = 1_000_000
# The plain shop's fast paths can take these, which all come down to work and earliest starts.
PLAIN_TIMING_KNOWS = DESCRIPTIVE | {
    *(Feature.RELEASES, Feature.AVAILABILITY, Feature.PROGRESS, Feature.PAST, Feature.FAMILIES),
    *(Feature.DUE_DATES, Feature.WEIGHTS, Feature.UNIT, Feature.START),
}


@dataclass(frozen=True, repr=False)
class Instance:
    """A shop to schedule. If `machines` is empty, it gets those that its operations name.

    The same goes for `people`. A tool that isn't among the `tools` has a count of 1.
    """

    jobs: Sequence[Job] = declared("Orders", Job, feature=Feature.BASICS)
    _: KW_ONLY
    machines: Sequence[Machine] = declared("Machines", Machine, (), feature=Feature.BASICS)
    name: str = declared("Name", Kind.TEXT, "Shop", feature=Feature.BASICS)
    # In a re-planned shop, nothing else starts before this.
    now: Time = declared("Now", Kind.EARLIEST, 0, feature=Feature.PAST)
    # It makes a dated shop.
    start: datetime | None = declared("Start", Kind.START, None, feature=Feature.START)
    # "seconds", "minutes", "hours" or "days". A dated shop needs one.
    unit: str | None = declared("Unit", Kind.TEXT, None, feature=Feature.UNIT)
    parts: Sequence[Part] = declared("Parts", Part, (), feature=Feature.ROUTINGS)
    # The pins of steps that have begun are dropped.
    pins: Sequence[Pin] = declared("Pins", Pin, (), feature=Feature.PINS)
    # The bill of materials. `with_components` makes its jobs.
    components: Sequence[Component] = declared("Components", Component, (), feature=Feature.BILL)
    people: Sequence[Person] = declared("People", Person, (), feature=Feature.PEOPLE)
    tools: Sequence[Tool] = declared("Tools", Tool, (), feature=Feature.TOOLS)
    # Its name may be given.
    kind: ShopKind = declared("Kind", Kind.TEXT, ShopKind.JOB, feature=Feature.KIND)
    # The rows of one part add up.
    stock: Sequence[Stock] = declared("Stock", Stock, (), feature=Feature.STOCK)
    # The jobs that the work left does not plan.
    on_hold: Sequence[Job] = declared("Orders on hold", Job, (), feature=Feature.HOLDS)
    arrays: Arrays = field(init=False, compare=False)

    def __post_init__(self) -> None:
        jobs = tuple(
            job if job.name else replace(job, name=str(number))
            for number, job in enumerate(self.jobs, 1)
        )
        machines = tuple(self.machines) or machines_of(jobs)
        steps = (operation for job in jobs for operation in job.operations if operation.people)
        object.__setattr__(self, "people", tuple(self.people) or people_of(steps))
        object.__setattr__(self, "tools", tuple(self.tools))
        _check_shape(jobs, machines, self.people, self.tools)
        object.__setattr__(self, "jobs", jobs := in_loads(jobs, machines))
        object.__setattr__(self, "stock", tuple(self.stock))
        object.__setattr__(self, "on_hold", tuple(self.on_hold))
        object.__setattr__(self, "machines", machines)
        object.__setattr__(self, "now", checked_time(self.now, "The time now"))
        object.__setattr__(self, "parts", tuple(map(Part.shared, in_loads(self.parts, machines))))
        object.__setattr__(self, "components", tuple(self.components))
        object.__setattr__(self, "kind", kind_named(self.kind))
        check_kind(self, self.kind, jobs)
        _check_past(self)
        _check_dates(self)
        pins = settled_pins(self.pins, jobs, self.time_of) if self.pins else {}
        object.__setattr__(self, "pins", tuple(pins.values()))
        seconds = SECONDS_IN[self.unit or "hours"]
        arrays = Arrays(
            jobs, machines, self.people, self.tools, self.now, self.start, seconds, pins
        )
        object.__setattr__(self, "arrays", arrays)
        check_horizon(arrays, self.has_plain_timing)
        if self.start is not None:
            check_years(arrays, machines)
        arrays.check_pins(pins, jobs, machines)
        if arrays.crew:
            check_crew(arrays, jobs, machines, self.people)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.jobs)} jobs, {len(self.machines)} machines>"

    @property
    def operation_count(self) -> int:
        return len(self.arrays.job)

    @property
    def total_duration(self) -> Time:
        """The work of all operations together, each on its fastest machine."""
        return self.time(self.arrays.duration.sum())

    @property
    def has_past(self) -> bool:
        """Whether this is a re-planned shop."""
        downtime = any(each.downtimes for each in (*self.machines, *self.people))
        return bool(self.now or downtime or (self.arrays.fixed & ~self.arrays.under_way).any())

    @cached_property
    def machine_names(self) -> list[str]:
        """The machines' names by number, followed by "" for outside work."""
        return [*(machine.name for machine in self.machines), ""]

    @cached_property
    def has_due_dates(self) -> bool:
        return bool((self.arrays.due < NEVER).any())

    @cached_property
    def has_families(self) -> bool:
        return any(operation.family for job in self.jobs for operation in job.operations)

    @cached_property
    def parents(self) -> Integers:
        """For each job, the number of the one that it is listed under, or -1.

        A component is listed under the job that it goes into, and a lot under its order's first.
        """
        parents = parents_of(self.jobs)
        if not (parents or self.has_lots):
            return np.full(len(self.jobs), -1, np.int64)
        numbers = {job.name: at for at, job in enumerate(self.jobs)}
        lots = lots_by_name(self.jobs)
        above = [numbers.get(parents.get(j.name, ""), lots[j.order][0]) for j in self.jobs]
        return np.array([-1 if each == at else each for at, each in enumerate(above)], np.int64)

    @cached_property
    def is_component(self) -> NDArray[np.bool_]:
        """Whether each job goes into another, and is not itself a lot of an order."""
        parents = parents_of(self.jobs)
        return np.array([job.name in parents for job in self.jobs], bool)

    @cached_property
    def has_lots(self) -> bool:
        """Whether any job is a further lot or delivery of an order."""
        return any(job.lot_of for job in self.jobs)

    @cached_property
    def moves_lots(self) -> bool:
        """Whether it has overlaps, lots, loads, unbroken steps, scrap, holds or stock."""
        return bool(features_beyond(self, {*Feature} - OF_LOTS))

    @cached_property
    def is_yet_to_launch(self) -> bool:
        """Whether lots are yet to be cut, orders to be held back, or stock to be shared out."""
        is_shared = self.on_hold or any(job.shares for job in self.jobs)
        return any(j.lots > 1 or j.hold for j in self.jobs) or bool(self.stock and not is_shared)

    @cached_property
    def whole_orders(self) -> Integers:
        """For each job, the number of the order that it is a piece of, or else its own."""
        whole = np.arange(len(self.jobs), dtype=np.int64)
        while (is_piece := self.parents[whole] >= 0).any():
            whole[is_piece] = self.parents[whole[is_piece]]
        return whole

    @cached_property
    def has_plain_timing(self) -> bool:
        """Whether the queues alone decide the times, as in the textbook's job shop."""
        in_force = self.arrays.rules_in_force()
        if any(in_force.values()):
            return False
        return not features_beyond(self, PLAIN_TIMING_KNOWS | in_force.keys())

    @property
    def has_weights(self) -> bool:
        return bool((self.arrays.weight != self.arrays.weight_scale).any())

    @property
    def is_exercise(self) -> bool:
        """Whether this is a textbook's shop of any kind, which may have due dates but no dates."""
        is_simple = self.kind is not ShopKind.JOB or self.has_plain_timing
        return is_simple and not (self.start or self.pins)

    @property
    def is_plain(self) -> bool:
        """Whether this is the textbook's job shop.

        That has no dates, due dates, alternatives, calendars, changeovers, waits, pins, needs,
        people or tools.
        """
        return self.has_plain_timing and not (self.has_due_dates or self.start or self.pins)

    def is_same_shop(self, other: "Instance") -> bool:
        """Tell whether two shops have the same work to plan, whatever their names or parts."""
        return self is other or all(
            getattr(self, each.name) == getattr(other, each.name)
            for each in fields_of(Instance)
            if each.name != "name" and each.feature not in DESCRIPTIVE
        )

    def time(self, ticks: Index) -> Time:
        """Convert ticks to a time in the user's unit."""
        return from_ticks(ticks, self.arrays.scale)

    def moment(self, time: float) -> datetime:
        """Convert a time of a dated shop to a date and time, to the second."""
        assert self.start and self.unit
        seconds = round(time * SECONDS_IN[self.unit])
        earliest, latest = (
            (each - self.start).total_seconds() for each in (datetime.min, datetime(9999, 1, 1))
        )
        return self.start + timedelta(seconds=min(max(seconds, earliest), latest))

    def exact_moment(self, time: float) -> datetime:
        """Return a moment that `time_of` turns back into this time, a whole minute if possible.

        Thousandths of an hour can't hit every minute, so 14:20 would otherwise be 14:19:59.
        """
        assert self.start and self.unit
        moment = self.moment(time)
        minute = (moment + timedelta(seconds=30)).replace(second=0, microsecond=0)
        if self.time_of(minute) == time:
            return minute
        if self.time_of(moment) == time or not datetime.min.year < moment.year < 9999:
            return moment
        return self.start + timedelta(seconds=time * SECONDS_IN[self.unit])

    def due_day(self, due: float) -> date | None:
        """Return the day at whose end this time lies, or None if it is not a midnight.

        A due date without a time of day means that day's end, and people expect to see it so.
        """
        if self.start is None:
            return None
        midnight = datetime.combine(self.moment(due) + timedelta(hours=12), datetime.min.time())
        is_midnight = self.time_of(midnight) == due and midnight > datetime.min
        return midnight.date() - timedelta(days=1) if is_midnight else None

    def time_of(self, moment: datetime | Time) -> Time:
        """Convert a date and time to a time since the plan's start. A number stays as it is."""
        if not isinstance(moment, datetime):
            return moment
        if not (self.start and self.unit):
            raise InputError("This shop has no dates. Give a number in its own unit.")
        return rounded(
            (moment.replace(tzinfo=None) - self.start).total_seconds() / SECONDS_IN[self.unit]
        )

    def show_moment(self, time: float) -> str:
        """Format a time for people: “Thu 11 Mar 14:20” in a dated shop, or else as a number."""
        if self.start is None:
            return show_time(time)
        moment = self.exact_moment(time)
        return f"{self.show_day(moment)} {moment:%H:%M}"

    def show_due(self, due: float) -> str:
        """Format a due date, showing midnight as the day that it ends."""
        return self.show_day(day) if (day := self.due_day(due)) else self.show_moment(due)

    def show_day(self, day: date) -> str:
        """Format a day as “Thu 11 Mar”, with its year if that is not the year of the start."""
        year = f" {day.year}" * (self.start is None or day.year != self.start.year)
        return f"{day:%a} {day.day} {day:%b}{year}"

    def operation(self, number: Index) -> Operation:
        return self.jobs[int(self.arrays.job[number])].operations[self.step(number) - 1]

    def step(self, operation: Index) -> int:
        """Return an operation's place in its job, counted from 1."""
        return int(operation - self.arrays.first[self.arrays.job[operation]]) + 1

    def pinned_until(self, operation: Index) -> Time:
        """Return the time before which a pin keeps an operation from starting, or 0."""
        pin = self.arrays.pins.get(int(operation))
        return self.time_of(pin.not_before or 0) if pin else 0

    def name_step(self, operation: Index) -> str:
        """Name an operation within its job: “step 20” if it has a number, or “operation 2”."""
        own = self.operation(operation).step
        return f"step {own}" if own else f"operation {self.step(operation)}"

    def describe(self, operation: Index) -> str:
        """Name an operation for a message, as in “job A-101 step 20”."""
        return f"job {self.jobs[self.arrays.job[operation]].name} {self.name_step(operation)}"


def natural_key(name: str) -> list[tuple[int, str]]:
    """Return a sort key that puts M2 before M10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if index % 2 else (0, part)
        for index, part in enumerate(parts)
    ]


def machines_of(jobs: Sequence[Job | Part]) -> tuple[Machine, ...]:
    """Make a machine for each name that these jobs or parts use, sorted by name."""
    operations = (op for job in jobs for op in job.operations if not op.is_outside)
    names = {each.machine for op in operations if not op.is_by_hand for each in op.options}
    return tuple(Machine(name) for name in sorted(sorted(names), key=natural_key))


def _check_shape(
    jobs: Sequence[Job],
    machines: Sequence[Machine],
    people: Sequence[Person],
    tools: Sequence[Tool],
) -> None:
    """Raise `InputError` if jobs or resources are missing, too many, unnamed or named alike."""
    if not jobs:
        raise InputError("A shop needs at least one job.")
    for job in jobs:
        if not job.operations:
            raise InputError(f"Job {job.name} has no operations.")
    count = sum(len(job.operations) for job in jobs)
    if count > MAX_OPERATIONS:
        raise InputError(f"The shop has {count:,} operations; the limit is {MAX_OPERATIONS:,}.")
    if not (machines or people):
        raise InputError("A shop needs at least one machine.")
    if len(people) > MAX_PEOPLE:
        raise InputError(f"The shop has {len(people):,} people; the limit is {MAX_PEOPLE:,}.")
    unplaced = (op for job in jobs for op in job.operations for o in op.options if not o.machine)
    if not all(each.name for each in machines) or not all(
        op.is_outside or op.is_by_hand for op in unplaced
    ):
        raise InputError("Every machine needs a name.")
    for kind, own in ((Person, people), (Tool, tools)):
        if not all(isinstance(each, kind) and each.name for each in own):
            raise InputError(f"Each {kind.__name__.lower()} must be a {kind.__name__} with a name.")
    named: dict[str, Sequence[Job | Machine | Person | Tool]]
    named = {"jobs": jobs, "machines": machines, "people": people, "tools": tools}
    for title, items in named.items():
        for name, uses in Counter(each.name for each in items).most_common(1):
            if uses > 1:
                raise InputError(f"{uses} {title} are named “{name}”. Give each its own name.")


def _check_past(shop: Instance) -> None:
    """Raise `InputError` if what has started or broken down can't be so by the shop's now."""
    for job in shop.jobs:
        if job.started and (len(job.started) > len(job.operations) or max(job.started) > shop.now):
            raise InputError(f"Job {job.name} has start times that don't belong to its past.")
    running, holding = dict[str, object](), {each.name for each in shop.machines if each.holds}
    for job in (job for job in shop.jobs if job.on_machine):
        for machine in (each.on_machine for each in job.progress.values() if each.on_machine):
            if machine in running and (machine not in holding or running[machine] == job.name):
                raise InputError(
                    f"Jobs {running[machine]} and {job.name} can't both be on {machine}."
                )
            running[machine] = job.name
    for each in (*shop.machines, *shop.people):
        if any(start > min(end, shop.now) for start, end in each.downtimes):
            raise InputError(f"A downtime of {each.noun} {each.name} must have begun by now.")


def _check_dates(shop: Instance) -> None:
    """Raise `InputError` if the start or the unit is wrong, or is missing though needed."""
    if shop.unit is not None and shop.unit not in SECONDS_IN:
        raise InputError(f"There is no unit “{shop.unit}”. Choose from {', '.join(SECONDS_IN)}.")
    if shop.start is None:
        for each in (r for r in (*shop.machines, *shop.people) if r.shifts or r.overtime_only):
            name = f"{each.noun.title()} {each.name}"
            raise InputError(f"{name} has shifts, so the shop needs a start.")
        for name in (job.name for job in shop.jobs for op in job.operations if op.working_days):
            raise InputError(f"Job {name} waits for working days, so the shop needs a start.")
    elif not isinstance(shop.start, datetime) or shop.start.tzinfo or shop.start.year > 9000:
        raise InputError("The plan's start must be a date and time on the local clock.")
    elif shop.unit is None:
        raise InputError("A shop with dates needs a unit, such as minutes or hours.")
