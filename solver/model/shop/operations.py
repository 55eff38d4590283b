"""An operation, and the options that it has: its machines, each with its times."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from math import ceil
from typing import Any

from solver.model.errors import InputError
from solver.model.features import Feature
from solver.model.fields import Kind, declared
from solver.model.shop.resources import checked_attention, names_in
from solver.model.times import MAX_HORIZON, Time, checked_time, checked_unrounded, rounded

MAX_ALTERNATIVES = 100
_AMOUNTS = {"setup": "A setup", "per_piece": "A time per piece", "batch_size": "A batch size"}

# The planner's own columns, each a header and its text. A mapping may be given.
Details = Sequence[tuple[str, str]] | Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Alternative:
    """An option: a machine that can do an operation, and the work that it takes there.

    The work is a setup and then a run. With a `setup` or a time `per_piece`, the job works
    `duration` out from its quantity. Otherwise `lot_setup` says how much of `duration` is setup.
    """

    machine: str = declared("Machine", Kind.MACHINE, role="machine", feature=Feature.BASICS)
    duration: Time = declared("Duration", Kind.LENGTH, 0, role="duration", feature=Feature.BASICS)
    _: KW_ONLY
    setup: float = declared("Setup", Kind.EXACT_LENGTH, 0, role="setup", feature=Feature.SETUPS)
    per_piece: float = declared(
        "Per piece",
        Kind.EXACT_LENGTH,
        0,
        role="per_piece",
        feature=Feature.QUANTITIES,
        phrase="time per piece",
    )
    # With one, `per_piece` is the time of a batch, however full it is.
    batch_size: float = declared(
        "Pieces per batch",
        Kind.NUMBER,
        0,
        role="batch_size",
        feature=Feature.QUANTITIES,
        phrase="batch size",
    )
    lot_setup: float = declared("Setup", Kind.EXACT_LENGTH, 0, feature=Feature.SETUPS)

    def __post_init__(self) -> None:
        if type(self.machine) is not str:
            object.__setattr__(self, "machine", str(self.machine))
        if type(self.duration) is not int or not 0 <= self.duration <= MAX_HORIZON:
            object.__setattr__(self, "duration", checked_time(self.duration, "A duration"))
        if self.setup or self.per_piece or self.batch_size:
            for name, what in _AMOUNTS.items():
                object.__setattr__(self, name, checked_unrounded(getattr(self, name), what))
        if self.lot_setup:
            within = min(checked_unrounded(self.lot_setup, "A setup"), self.duration)
            object.__setattr__(self, "lot_setup", 0 if self.setup or self.per_piece else within)

    @property
    def setup_time(self) -> float:
        """The part of the work that comes before the run."""
        return self.setup or self.lot_setup

    @property
    def running_time(self) -> float:
        """The work without the setup."""
        return max(self.duration - self.setup_time, 0)

    def cycles(self, quantity: float) -> float:
        """Return how often the time per piece is spent: once a piece, or once a batch."""
        return ceil(quantity / self.batch_size - 1e-9) if self.batch_size else quantity

    def work_for(self, quantity: float) -> float:
        """Return the work that a quantity takes, without rounding it."""
        if not (self.setup or self.per_piece):
            return self.duration
        return self.setup + self.cycles(quantity) * self.per_piece

    def run_for(self, pieces: float, quantity: float) -> float:
        """Return the run of some of a lot's pieces. Of a time for the whole lot, it is a share."""
        if self.per_piece:
            return self.cycles(pieces) * self.per_piece
        return self.running_time * (pieces / quantity if quantity else 1)

    def in_loads_of(self, pieces: float) -> "Alternative":
        """Return a copy for a machine that holds so many pieces. Its time is that of one load."""
        if self.batch_size == pieces or not self.work_for(1):
            return self
        setup, load = self.setup_time, self.per_piece or self.running_time
        setup, load = (setup, load) if load else (0, setup)  # a fixed time may be given as a setup
        return replace(self, setup=setup, lot_setup=0, per_piece=load, batch_size=pieces)

    def for_quantity(self, quantity: float) -> "Alternative":
        """Return a copy whose duration is worked out for a quantity, if it depends on that."""
        if not (self.setup or self.per_piece):
            return self
        work = rounded(self.work_for(quantity))
        return self if work == self.duration else replace(self, duration=work)

    def for_the_lot(self, duration: Time, setup: float) -> "Alternative":
        """Return a copy with this work, of which some is setup, whatever the job's quantity."""
        return replace(self, duration=duration, lot_setup=setup, setup=0, per_piece=0)


def _of_own_option(name: str) -> Any:
    return property(lambda operation: getattr(operation.options[0], name))


@dataclass(frozen=True, init=False)
class Operation:
    """One step of a job, done by one of its `options`.

    The first option is its own. It is given by `machine`, `duration` and the other arguments of
    `Alternative`, and the further ones are its `alternatives`. An operation without work does not
    occupy a machine. Outside work has the machine "", no work, and a wait. Work by hand has the
    machine "" and names its `people`.
    """

    options: tuple[Alternative, ...] = declared("Machines", Alternative, feature=Feature.BASICS)
    # It passes after the work, day and night, and occupies no machine.
    wait: Time = declared("Wait", Kind.LENGTH, 0, role="wait", feature=Feature.WAITS)
    # A further wait, which skips weekends and shop-wide closures.
    working_days: float = declared(
        "Wait (working days)",
        Kind.NUMBER,
        0,
        role="wait",
        feature=Feature.WAITS,
        phrase="wait in working days",
    )
    # It decides the changeovers before and after the step.
    family: str = declared("Family", Kind.FAMILY, "", role="family", feature=Feature.FAMILIES)
    # The planner's own number for it.
    step: str = declared(
        "Step label", Kind.TEXT, "", role="label", feature=Feature.STEP_NUMBERS, phrase="number"
    )
    details: Details = declared("Details", Kind.DETAILS, (), feature=Feature.DETAILS)
    # Any one of them may do it. Without names, the people's own skills decide.
    people: Sequence[str] = declared(
        "Person", Kind.PERSON, (), role="person", feature=Feature.PEOPLE
    )
    # It needs all of them.
    tools: Sequence[str] = declared("Tool", Kind.TOOL, (), role="tool", feature=Feature.TOOLS)
    # In per cent of a person. None is that of its machine.
    attention: int | None = declared(
        "Attention (%)",
        Kind.NUMBER,
        None,
        role="attention",
        feature=Feature.PEOPLE,
        phrase="attention",
    )

    # The next step may begin once so many pieces are made. At 0, it waits for all.
    transfer: float = declared(
        "Transfer quantity", Kind.NUMBER, 0, role="transfer", feature=Feature.OVERLAPS
    )
    # Its run doesn't pause.
    unbroken: bool = declared(
        "Unbroken", Kind.FLAG, False, role="unbroken", feature=Feature.UNBROKEN
    )

    __match_args__ = ("machine", "duration")

    def __init__(
        self,
        machine: str | None = None,
        duration: Time | None = None,
        *,
        alternatives: Iterable[Alternative] | None = None,
        options: Sequence[Alternative] = (),
        wait: Time = 0,
        working_days: float = 0,
        family: str = "",
        step: str = "",
        details: Details = (),
        people: Sequence[str] = (),
        tools: Sequence[str] = (),
        attention: float | None = None,
        transfer: float = 0,
        unbroken: bool = False,
        **own: Any,
    ) -> None:
        if options:  # `dataclasses.replace` gives the old ones, and may change any of them
            given = {"machine": machine, "duration": duration}
            own |= {name: value for name, value in given.items() if value is not None}
            first, *others = options
            chosen = replace(first, **own) if own else first, *others
        elif machine is None:
            raise TypeError("An operation needs a machine.")
        else:
            chosen = (Alternative(machine, 0 if duration is None else duration, **own),)
        if alternatives is not None:
            chosen = chosen[0], *alternatives
        if len(chosen) > 1:
            _check_options(chosen)
        put = object.__setattr__
        put(self, "options", chosen)
        # A plain step leaves the rest to the class's defaults, which speeds up large shops.
        if wait or working_days or details or family != "" or step != "":
            put(self, "wait", checked_time(wait or 0, "A wait"))
            put(self, "working_days", checked_unrounded(working_days or 0, "A wait"))
            put(self, "family", "" if family is None else str(family))
            put(self, "step", "" if step is None else str(step))
            put(self, "details", detail_pairs(details) if details else ())
        if people or tools or attention is not None:
            put(self, "people", names_in(people))
            put(self, "tools", names_in(tools))
            put(self, "attention", None if attention is None else checked_attention(attention))
        if transfer or unbroken:
            put(self, "transfer", checked_unrounded(transfer, "A transfer quantity"))
            put(self, "unbroken", bool(unbroken))

    @property
    def machine(self) -> str:
        return self.options[0].machine

    @property
    def duration(self) -> Time:
        return self.options[0].duration

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        return self.options[1:]

    setup, per_piece, batch_size, lot_setup, running_time = map(
        _of_own_option, ("setup", "per_piece", "batch_size", "lot_setup", "running_time")
    )

    @property
    def is_outside(self) -> bool:
        """Whether the operation is done outside the shop, and so has no machine and no work."""
        own = self.options[0]
        return not (own.machine or own.duration) and len(self.options) == 1

    @property
    def is_by_hand(self) -> bool:
        """Whether a person does the operation without a machine."""
        own = self.options[0]
        return bool(self.people and own.duration and not own.machine and len(self.options) == 1)

    @property
    def has_wait(self) -> bool:
        return bool(self.wait or self.working_days)

    def for_quantity(self, quantity: float) -> "Operation":
        """Return the same step with its work on each machine worked out for a quantity."""
        return self.with_options([each.for_quantity(quantity) for each in self.options])

    def on(self, machine: str) -> "Operation":
        """Return the same operation with this one of its machines as its own."""
        if machine == self.machine:
            return self
        return self.with_options(sorted(self.options, key=lambda each: each.machine != machine))

    def with_options(self, options: Iterable[Alternative]) -> "Operation":
        """Return the same step with other machines or times. The first option is its own."""
        options = tuple(options)
        return self if options == self.options else replace(self, options=options)

    def option_on(self, machine: str) -> Alternative:
        """Return the option on a machine. One that isn't listed gets the operation's own times."""
        listed = next((each for each in self.options if each.machine == machine), None)
        return listed or replace(self.options[0], machine=machine)


def detail_pairs(details: Details) -> tuple[tuple[str, str], ...]:
    """Return details as pairs of header and text, leaving out the empty ones."""
    return tuple((str(header), str(text)) for header, text in dict(details).items() if text != "")


def _check_options(options: Sequence[Alternative]) -> None:
    if len(options) > MAX_ALTERNATIVES:
        raise InputError(
            f"An operation has {len(options):,} machines to choose from; "
            f"the limit is {MAX_ALTERNATIVES}."
        )
    if any(type(each) is not Alternative for each in options):
        raise InputError("Each of an operation's alternatives must be an Alternative.")
    if len({each.machine for each in options}) < len(options):
        raise InputError(f"An operation on {options[0].machine} lists one of its machines twice.")
