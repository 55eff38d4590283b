"""Jobs and their operations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from math import ceil
from typing import Self

from solver.model.errors import InputError
from solver.model.times import MAX_HORIZON, Time, checked_number, checked_time, rounded

MAX_ALTERNATIVES = 100
MAX_WEIGHT = 1_000_000

# The planner's own columns, each a header and its text. A mapping may be given.
Details = Sequence[tuple[str, str]] | Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Alternative:
    """A machine that can do an operation, and the work that it takes there.

    With a `setup` or a time `per_piece`, the job works `duration` out from its quantity.
    """

    machine: str
    duration: Time = 0
    _: KW_ONLY
    setup: float = 0
    per_piece: float = 0
    batch_size: float = 0  # with one, `per_piece` is the time of a batch, however full it is
    # How much of a `duration` for the whole lot is setup. It matters once the lot is partly done.
    lot_setup: float = field(default=0, compare=False)

    def __post_init__(self) -> None:
        if type(self.machine) is not str:
            object.__setattr__(self, "machine", str(self.machine))
        if type(self.duration) is not int or not 0 <= self.duration <= MAX_HORIZON:
            object.__setattr__(self, "duration", checked_time(self.duration, "A duration"))
        if self.setup or self.per_piece:
            object.__setattr__(self, "setup", _checked_unrounded(self.setup, "A setup"))
            object.__setattr__(
                self, "per_piece", _checked_unrounded(self.per_piece, "A time per piece")
            )
        if self.batch_size:
            object.__setattr__(
                self, "batch_size", _checked_unrounded(self.batch_size, "A batch size")
            )

    def cycles(self, quantity: float) -> float:
        """Return how often the time per piece is spent: once a piece, or once a batch."""
        return ceil(quantity / self.batch_size - 1e-9) if self.batch_size else quantity

    def work_for(self, quantity: float) -> float:
        """Return the work that a quantity takes, without rounding it."""
        if not (self.setup or self.per_piece):
            return self.duration
        return self.setup + self.cycles(quantity) * self.per_piece

    def for_quantity(self, quantity: float) -> Self:
        """Return a copy whose duration is worked out for a quantity, if it depends on that."""
        if not (self.setup or self.per_piece):
            return self
        work = rounded(self.work_for(quantity))
        return self if work == self.duration else replace(self, duration=work)

    @property
    def running_time(self) -> float:
        """The work without the setup."""
        return max(self.duration - (self.setup or self.lot_setup), 0)

    def as_alternative(self) -> "Alternative":
        """Return a plain `Alternative` with this machine and these times."""
        return Alternative(
            self.machine,
            self.duration,
            setup=self.setup,
            per_piece=self.per_piece,
            batch_size=self.batch_size,
            lot_setup=self.lot_setup,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Operation(Alternative):
    """One step of a job, done on its own machine or on one of its alternatives.

    An operation without work does not occupy a machine. Outside work has the machine "", no work,
    and a wait.
    """

    alternatives: Sequence[Alternative] = ()
    wait: Time = 0  # passes after the work, day and night, and occupies no machine
    working_days: float = 0  # a further wait, which skips weekends and shop-wide closures
    family: str = ""  # decides the changeovers before and after it
    step: str = ""  # the planner's own number for it
    details: Details = ()

    def __post_init__(self) -> None:
        Alternative.__post_init__(self)
        if self.alternatives != ():
            object.__setattr__(self, "alternatives", tuple(self.alternatives))
            self._check_alternatives()
        if self.wait or self.family or self.step or self.details != ():
            object.__setattr__(self, "wait", checked_time(self.wait, "A wait"))
            object.__setattr__(self, "family", str(self.family))
            object.__setattr__(self, "step", str(self.step))
            object.__setattr__(self, "details", _pairs(self.details))
        if self.working_days:
            object.__setattr__(
                self, "working_days", _checked_unrounded(self.working_days, "A wait")
            )

    @property
    def is_outside(self) -> bool:
        """Whether the operation is done outside the shop, and so has no machine and no work."""
        return not (self.machine or self.duration or self.alternatives)

    @property
    def has_wait(self) -> bool:
        return bool(self.wait or self.working_days)

    @property
    def options(self) -> tuple[Alternative, ...]:
        """All the ways to do the operation: on its own machine, and then the alternatives."""
        return (self, *self.alternatives)

    def for_quantity(self, quantity: float) -> Self:
        own = Alternative.for_quantity(self, quantity)
        others = tuple(each.for_quantity(quantity) for each in self.alternatives)
        return own if others == self.alternatives else replace(own, alternatives=others)

    def on(self, machine: str) -> "Operation":
        """Return the same operation with this one of its machines as its own."""
        if machine == self.machine:
            return self
        return self.with_options(sorted(self.options, key=lambda each: each.machine != machine))

    def with_options(self, options: Sequence[Alternative]) -> "Operation":
        """Return the same step with other machines or times. The first option is its own."""
        own, *others = options
        return replace(
            self,
            machine=own.machine,
            duration=own.duration,
            setup=own.setup,
            per_piece=own.per_piece,
            batch_size=own.batch_size,
            lot_setup=own.lot_setup,
            alternatives=[each.as_alternative() for each in others],
        )

    def option_on(self, machine: str) -> Alternative:
        """Return the option on a machine. One that isn't listed gets the operation's own times."""
        listed = next((each for each in self.options if each.machine == machine), None)
        return listed or replace(self.as_alternative(), machine=machine)

    def _check_alternatives(self) -> None:
        if len(self.alternatives) >= MAX_ALTERNATIVES:
            raise InputError(
                f"An operation has {len(self.options):,} machines to choose from; "
                f"the limit is {MAX_ALTERNATIVES}."
            )
        if any(type(each) is not Alternative for each in self.alternatives):
            raise InputError("Each of an operation's alternatives must be an Alternative.")
        if len({each.machine for each in self.options}) <= len(self.alternatives):
            raise InputError(f"An operation on {self.machine} lists one of its machines twice.")


@dataclass(frozen=True, slots=True)
class Need:
    """Another job that must be complete before a step of this one begins.

    `at` is that step's own number, or else its place in the route from 1. Empty is the first step.
    """

    job: str
    at: str | int = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "job", str(self.job))
        object.__setattr__(self, "at", str(self.at))


@dataclass(frozen=True, slots=True)
class Job:
    """Operations that run one after another, from the release time on.

    The four fields from `done_quantity` on say how far the job has come with its first operation
    that is not among the `started` ones.
    """

    operations: Sequence[Operation]
    _: KW_ONLY
    name: str = ""  # without one, the shop names it by its place, from 1
    release: Time = 0
    started: Sequence[Time] = ()  # when its first operations began, each on its own machine
    due: Time | None = None  # may lie before the start
    weight: Time = 1  # what a unit of its tardiness costs
    part: str = ""
    quantity: float = 1
    details: Details = ()
    done_quantity: float = 0
    on_machine: str = ""  # it is running there, and stays first in that queue
    time_left: Time | None = None  # of work without the setup; it overrides `done_quantity`
    back_on: Time | None = None  # the job is away until then, which ends any outside work
    needs: Sequence[Need] = ()  # a job's name may be given in place of a `Need`

    def __post_init__(self) -> None:
        object.__setattr__(self, "quantity", _checked_unrounded(self.quantity, "A quantity"))
        object.__setattr__(self, "operations", _for_quantity(self.operations, self.quantity))
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "release", checked_time(self.release, "A release time"))
        object.__setattr__(self, "started", tuple(checked_time(t, "A start") for t in self.started))
        if self.due is not None:
            object.__setattr__(self, "due", checked_time(self.due, "A due time", signed=True))
        object.__setattr__(self, "weight", checked_time(self.weight, "A weight"))
        if self.weight > MAX_WEIGHT:
            raise InputError(f"A weight can be {MAX_WEIGHT:,} at most, not {self.weight:,}.")
        object.__setattr__(self, "part", str(self.part))
        object.__setattr__(self, "details", _pairs(self.details))
        if self.needs != ():
            given = [self.needs] if isinstance(self.needs, str | Need) else self.needs
            needs = (each if isinstance(each, Need) else Need(each) for each in given)
            object.__setattr__(self, "needs", tuple(dict.fromkeys(needs)))
        if self.has_progress:
            self._check_progress()

    @property
    def has_progress(self) -> bool:
        """Whether anything is told about the first operation that is not `started`."""
        is_timed = self.time_left is not None or self.back_on is not None
        return bool(self.done_quantity or self.on_machine or is_timed)

    @property
    def is_under_way(self) -> bool:
        """Whether its next operation is running on a machine, or is being done outside."""
        if self.back_on is not None and self.operations[len(self.started)].is_outside:
            return True
        return bool(self.on_machine)

    def without_progress(self) -> "Job":
        if not (self.started or self.has_progress):
            return self
        return replace(
            self, started=(), done_quantity=0, on_machine="", time_left=None, back_on=None
        )

    def work_left(self) -> Sequence[Operation]:
        """Return all operations, with the one in progress cut down to the work it has left."""
        at = len(self.started)
        if not self.has_progress or (operation := self.operations[at]).is_outside:
            return self.operations
        options = [operation.option_on(self.on_machine)] if self.on_machine else operation.options
        left = [Alternative(each.machine, self._left_on(each)) for each in options]
        return (*self.operations[:at], operation.with_options(left), *self.operations[at + 1 :])

    def _left_on(self, option: Alternative) -> Time:
        """Return the work that the operation in progress has left on one of its machines."""
        setup, pieces = option.setup or option.lot_setup, max(self.quantity - self.done_quantity, 0)
        if self.time_left is not None:
            running = self.time_left
        elif option.per_piece:
            running = option.cycles(pieces) * option.per_piece
        else:
            running = option.running_time * (pieces / self.quantity if self.quantity else 1)
        # Off its machine, a step must be set up again.
        return rounded(running + (0 if self.on_machine else setup))

    def _check_progress(self) -> None:
        object.__setattr__(
            self, "done_quantity", _checked_unrounded(self.done_quantity, "A quantity done")
        )
        object.__setattr__(self, "on_machine", str(self.on_machine))
        for name, what in (("time_left", "A time left"), ("back_on", "The time of a return")):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, checked_time(value, what))
        if len(self.started) >= len(self.operations):
            raise InputError(f"Job {self.name} has progress, but no operation that is left.")
        if self.on_machine and self.operations[len(self.started)].is_outside:
            raise InputError(f"Job {self.name} can't be on a machine: its next step is outside.")
        if self.on_machine and self.back_on is not None:
            raise InputError(f"Job {self.name} can't be both on a machine and away.")


@dataclass(frozen=True, slots=True)
class Part:
    """A routing that orders can be made from, whether or not the shop has one for it."""

    name: str
    operations: Sequence[Operation]

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "operations", _for_quantity(self.operations, 1))


@dataclass(frozen=True, slots=True)
class Component:
    """A row of a bill of materials: each piece of `part` takes `quantity` pieces of `name`.

    They are needed at the step `at`, which is named as in a `Need`.
    """

    part: str
    name: str
    _: KW_ONLY
    quantity: float = 1
    at: str | int = ""

    def __post_init__(self) -> None:
        for text in ("part", "name", "at"):
            object.__setattr__(self, text, str(getattr(self, text)))
        object.__setattr__(
            self, "quantity", _checked_unrounded(self.quantity, "A quantity per piece")
        )


def pin_steps(route: Sequence[Operation]) -> list[str]:
    """Return the names by which pins and needs refer to the steps of a route.

    They are the `step_names`, unless two of those are equal. Then all steps go by their places.
    """
    names = step_names(route)
    return names if len(set(names)) == len(names) else [str(at + 1) for at in range(len(names))]


def step_names(route: Sequence[Operation]) -> list[str]:
    """Return what people call each step: its own number, or else its place from 1."""
    return [each.step or str(place) for place, each in enumerate(route, 1)]


def _for_quantity(operations: Iterable[Operation], quantity: float) -> tuple[Operation, ...]:
    return tuple(
        each.for_quantity(quantity) if each.per_piece or each.setup or each.alternatives else each
        for each in operations
    )


def _checked_unrounded(value: object, what: str) -> float:
    """Check a time or a quantity without rounding it, as it is yet to be multiplied."""
    if type(value) is int and 0 <= value <= MAX_HORIZON:
        return value
    number = checked_number(value, what)
    return int(number) if number.is_integer() else number


def _pairs(details: Details) -> tuple[tuple[str, str], ...]:
    """Return details as pairs of header and text, leaving out the empty ones."""
    if not details:
        return ()
    return tuple((str(header), str(text)) for header, text in dict(details).items() if text != "")
