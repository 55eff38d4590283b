"""Jobs and their operations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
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

    def __post_init__(self) -> None:
        if type(self.machine) is not str:
            object.__setattr__(self, "machine", str(self.machine))
        if type(self.duration) is not int or not 0 <= self.duration <= MAX_HORIZON:
            object.__setattr__(self, "duration", checked_time(self.duration, "A duration"))
        if self.setup or self.per_piece:
            object.__setattr__(self, "setup", _exact(self.setup, "A setup"))
            object.__setattr__(self, "per_piece", _exact(self.per_piece, "A time per piece"))

    def for_quantity(self, quantity: float) -> Self:
        if not (self.setup or self.per_piece):
            return self
        work = rounded(self.setup + quantity * self.per_piece)
        return self if work == self.duration else replace(self, duration=work)


@dataclass(frozen=True, slots=True, kw_only=True)
class Operation(Alternative):
    """One step of a job, on its machine or on one of its alternatives. No work holds no machine."""

    alternatives: Sequence[Alternative] = ()
    wait: Time = 0  # follows it by the clock, and holds no machine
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

    @property
    def options(self) -> tuple[Alternative, ...]:
        """Its own machine, then the alternatives."""
        return (self, *self.alternatives)

    def for_quantity(self, quantity: float) -> Self:
        own = Alternative.for_quantity(self, quantity)
        others = tuple(each.for_quantity(quantity) for each in self.alternatives)
        return own if others == self.alternatives else replace(own, alternatives=others)

    def on(self, machine: str) -> "Operation":
        """The same operation, with this one of its machines as its own."""
        if machine == self.machine:
            return self
        own = Alternative(self.machine, self.duration, setup=self.setup, per_piece=self.per_piece)
        chosen, *others = sorted([own, *self.alternatives], key=lambda a: a.machine != machine)
        return replace(
            self,
            machine=machine,
            duration=chosen.duration,
            setup=chosen.setup,
            per_piece=chosen.per_piece,
            alternatives=others,
        )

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
class Job:
    """Operations that run in order, from the release time on. Unnamed jobs count from 1."""

    operations: Sequence[Operation]
    _: KW_ONLY
    name: str = ""
    release: Time = 0
    started: Sequence[Time] = ()  # when its first operations began, each on its own machine
    due: Time | None = None  # may lie before the start
    weight: Time = 1  # what a unit of its tardiness costs
    part: str = ""
    quantity: float = 1
    details: Details = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "quantity", _exact(self.quantity, "A quantity"))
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


@dataclass(frozen=True, slots=True)
class Part:
    """A routing that orders can be made from, whether or not the shop has one for it."""

    name: str
    operations: Sequence[Operation]

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "operations", _for_quantity(self.operations, 1))


def _for_quantity(operations: Iterable[Operation], quantity: float) -> tuple[Operation, ...]:
    return tuple(
        each.for_quantity(quantity) if each.per_piece or each.setup or each.alternatives else each
        for each in operations
    )


def _exact(value: object, what: str) -> float:
    """Not rounded, since it is yet to be multiplied."""
    if type(value) is int and 0 <= value <= MAX_HORIZON:
        return value
    number = checked_number(value, what)
    return int(number) if number.is_integer() else number


def _pairs(details: Details) -> tuple[tuple[str, str], ...]:
    if not details:
        return ()
    return tuple((str(header), str(text)) for header, text in dict(details).items() if text != "")
