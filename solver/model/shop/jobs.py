"""Jobs, the parts that they make, and what they need of each other."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from weakref import WeakKeyDictionary, ref

from solver.model.errors import InputError
from solver.model.features import Feature
from solver.model.fields import Kind, declared, fields_of
from solver.model.shop.operations import Alternative, Details, Operation, detail_pairs
from solver.model.shop.progress import StepProgress
from solver.model.shop.stock import Share
from solver.model.times import Time, checked_time, checked_unrounded, rounded

MAX_WEIGHT = 1_000_000
MAX_LOTS = 1000


@dataclass(frozen=True, slots=True)
class Need:
    """Another job that must be complete before a step of this one begins.

    `at` is that step's own number, or else its place in the route from 1. Empty is the first step.
    """

    job: str = declared("Needs", Kind.ORDER, role="needs")
    at: str | int = declared("Needed at", Kind.STEP, "", role="needed_at")

    def __post_init__(self) -> None:
        object.__setattr__(self, "job", str(self.job))
        object.__setattr__(self, "at", str(self.at))


@dataclass(frozen=True, slots=True)
class Job:
    """Operations that run one after another, from the release time on.

    Its progress says how far it has come with the first operation that is not `started`.
    """

    operations: Sequence[Operation] = declared("Steps", Operation, feature=Feature.BASICS)
    _: KW_ONLY
    # Without one, the shop names it by its place, from 1.
    name: str = declared("Order", Kind.ORDER, "", role="job", feature=Feature.BASICS)
    part: str = declared("Part", Kind.PART, "", role="part", feature=Feature.QUANTITIES)
    quantity: float = declared(
        "Quantity", Kind.NUMBER, 1, role="quantity", feature=Feature.QUANTITIES
    )
    release: Time = declared("Release", Kind.EARLIEST, 0, role="release", feature=Feature.RELEASES)
    # It may lie before the start.
    due: Time | None = declared(
        "Due", Kind.DEADLINE, None, role="due", feature=Feature.DUE_DATES, phrase="due date"
    )
    # What a unit of its tardiness costs.
    weight: Time = declared("Weight", Kind.NUMBER, 1, role="weight", feature=Feature.WEIGHTS)
    # A job's name may be given in place of a `Need`.
    needs: Sequence[Need] = declared("Needs", Need, (), feature=Feature.NEEDS)
    details: Details = declared("Details", Kind.DETAILS, (), feature=Feature.DETAILS)
    # When its first operations began, each on its own machine.
    started: Sequence[Time] = declared("Started", Kind.MOMENT, (), feature=Feature.PAST)
    done_quantity: float = declared(
        "Done quantity", Kind.NUMBER, 0, role="done_quantity", feature=Feature.PROGRESS
    )
    # It is running there, and stays first in that queue.
    on_machine: str = declared(
        "On machine", Kind.MACHINE, "", role="on_machine", feature=Feature.PROGRESS
    )
    # Of work without the setup. It overrides `done_quantity`.
    time_left: Time | None = declared(
        "Time left", Kind.LENGTH, None, role="time_left", feature=Feature.PROGRESS
    )
    # The job is away until then, which ends any outside work.
    back_on: Time | None = declared(
        "Back on", Kind.MOMENT, None, role="back_on", feature=Feature.PROGRESS
    )
    # Who is at work on it. They go on with it if they can, and otherwise it passes to another.
    person: str = declared(
        "Person at work", Kind.PERSON, "", role="at_work", feature=Feature.PROGRESS
    )
    # Of a step that is under way. It comes before the time left, and needs a setter.
    setup_left: Time = declared(
        "Setup left", Kind.LENGTH, 0, role="setup_left", feature=Feature.PROGRESS
    )
    # The progress of its next steps, if pieces have been passed on to them.
    overlapping: Sequence[StepProgress] = declared(
        "Later steps", StepProgress, (), feature=Feature.OVERLAPS
    )
    # Each lot becomes a job of the work that is left. The first keeps the order's name.
    lots: int = declared("Lots", Kind.NUMBER, 1, role="lots", feature=Feature.LOTS)
    # The order of which it is a further lot. With another due time, it is a further delivery.
    lot_of: str = declared("Lot of", Kind.ORDER, "", role="lot_of", feature=Feature.LOTS)
    # Pieces that were ordered and have been scrapped. They are not part of its quantity.
    short: float = declared("Short", Kind.NUMBER, 0, role="short", feature=Feature.SCRAP)
    # Any text puts it on hold, and says why.
    hold: str = declared("On hold", Kind.TEXT, "", role="hold", feature=Feature.HOLDS)
    # Only the work that is left has these two. The first is what a job on hold waits for.
    why_held: str = declared("Held because", Kind.TEXT, "", feature=Feature.HOLDS)
    shares: Sequence[Share] = declared("Shares of the stock", Share, (), feature=Feature.STOCK)

    def __post_init__(self) -> None:
        object.__setattr__(self, "quantity", checked_unrounded(self.quantity, "A quantity"))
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
        object.__setattr__(self, "details", detail_pairs(self.details))
        if self.needs != ():
            given = [self.needs] if isinstance(self.needs, str | Need) else self.needs
            needs = (each if isinstance(each, Need) else Need(each) for each in given)
            object.__setattr__(self, "needs", tuple(dict.fromkeys(needs)))
        is_whole = self.lots == 1 and isinstance(self.lots, int)  # a cell may hold 1.0
        if not is_whole or self.lot_of or self.short or self.hold or self.shares != ():
            self._check_lots()
        if self.has_progress or self.overlapping != ():
            self._check_progress()

    @property
    def order(self) -> str:
        """The name that it shares with the other lots of its order."""
        return self.lot_of or self.name

    @property
    def has_progress(self) -> bool:
        """Whether anything is told about the first operation that is not `started`."""
        is_timed = self.time_left is not None or self.back_on is not None
        return bool(self.done_quantity or self.on_machine or self.person or is_timed)

    @property
    def progress(self) -> dict[int, StepProgress]:
        """The progress of each step that has any, by its place in the route."""
        if not self.has_progress:
            return {}
        own = StepProgress(
            **{each.name: getattr(self, each.name) for each in fields_of(StepProgress)}
        )
        return dict(enumerate([own, *self.overlapping], len(self.started)))

    @property
    def steps_under_way(self) -> int:
        """How many of its next operations are under way. Several are if they overlap."""
        count = int(self.is_under_way)
        for each in self.overlapping if count else ():
            if not each.is_running(self.operations[len(self.started) + count]):
                break
            count += 1
        return count

    @property
    def is_under_way(self) -> bool:
        """Whether its next operation is running on a machine or by hand, or is outside."""
        if self.back_on is not None:
            return self.operations[len(self.started)].is_outside
        is_by_hand = self.person and self.operations[len(self.started)].is_by_hand
        return bool(self.on_machine or is_by_hand)

    def without_progress(self) -> "Job":
        if not (self.started or self.has_progress):
            return self
        told = (each for each in fields_of(Job) if each.feature in (Feature.PAST, Feature.PROGRESS))
        return replace(self, overlapping=(), **{each.name: each.default for each in told})

    def with_details_of(self, other: "Job") -> "Job":
        """Return the job with its empty cells in the planner's own columns filled from another."""
        return replace(self, details=dict(other.details) | dict(self.details))

    def work_left(self) -> Sequence[Operation]:
        """Return all operations, with those in progress cut down to the work they have left."""
        if not self.has_progress:
            return self.operations
        left = [*self.operations]
        for at, progress in self.progress.items():
            left[at] = progress.left_of(left[at], self.quantity)
        return tuple(left)

    def of_pieces(self, pieces: float) -> "Job":
        """Return the same job for another number of pieces, with a share of any whole lot's run."""
        if pieces == self.quantity:
            return self

        def share(option: Alternative) -> Alternative:
            if option.setup or option.per_piece:
                return option
            run = option.run_for(pieces, self.quantity)
            return replace(option, duration=rounded(option.lot_setup + run))

        steps = [each.with_options(map(share, each.options)) for each in self.operations]
        return replace(self, operations=steps, quantity=pieces)

    def _check_lots(self) -> None:
        put = object.__setattr__
        put(self, "lot_of", "" if self.lot_of == self.name else str(self.lot_of))
        put(self, "short", checked_unrounded(self.short, "A quantity short"))
        put(self, "hold", self.hold if isinstance(self.hold, str) else "on hold" * bool(self.hold))
        put(self, "shares", tuple(self.shares))
        put(self, "lots", checked_lots(self.lots, self.quantity, self.name))

    def _check_progress(self) -> None:
        for own in [*self.progress.values()][:1]:
            for each in fields_of(StepProgress):
                object.__setattr__(self, each.name, getattr(own, each.name))
        if self.back_on is not None:
            object.__setattr__(self, "back_on", checked_time(self.back_on, "The time of a return"))
        object.__setattr__(self, "overlapping", tuple(self.overlapping))
        if self.overlapping:
            self._check_overlapping()
        if len(self.started) >= len(self.operations):
            raise InputError(f"Job {self.name} has progress, but no operation that is left.")
        if self.on_machine and self.operations[len(self.started)].is_outside:
            raise InputError(f"Job {self.name} can't be on a machine: its next step is outside.")
        if self.on_machine and self.back_on is not None:
            raise InputError(f"Job {self.name} can't be both on a machine and away.")

    def _check_overlapping(self) -> None:
        if not self.has_progress or max(self.progress) >= len(self.operations):
            raise InputError(f"Job {self.name} has progress for steps that no piece can be at.")
        running = [at for at, own in self.progress.items() if own.is_running(self.operations[at])]
        if len(running) > self.steps_under_way:
            raise InputError(
                f"Step {step_names(self.operations)[running[-1]]} of job {self.name} can't be "
                "running while a step before it rests. Make a lot of the pieces that it has."
            )


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Part:
    """A routing that orders can be made from, whether or not the shop has one for it."""

    name: str = declared("Part", Kind.PART, role="part")
    operations: Sequence[Operation] = declared("Steps", Operation, hash=False)  # slow to hash

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "operations", _for_quantity(self.operations, 1))

    def shared(self) -> "Part":
        """Return an equal part that is in use already, or else this one.

        Each reload and each edit reads all the parts again, and every run keeps its own shop.
        """
        return _PARTS.setdefault(self, ref(self))() or self


_PARTS: WeakKeyDictionary[Part, ref[Part]] = WeakKeyDictionary()


@dataclass(frozen=True, slots=True)
class Component:
    """A row of a bill of materials: each piece of `part` takes `quantity` pieces of `name`.

    They are needed at the step `at`, which is named as in a `Need`.
    """

    part: str = declared("Part", Kind.PART, role="part")
    name: str = declared("Component", Kind.PART, role="component")
    _: KW_ONLY
    quantity: float = declared("Quantity per", Kind.NUMBER, 1, role="quantity")
    at: str | int = declared("Needed at", Kind.STEP, "", role="needed_at")

    def __post_init__(self) -> None:
        for text in ("part", "name", "at"):
            object.__setattr__(self, text, str(getattr(self, text)))
        object.__setattr__(
            self, "quantity", checked_unrounded(self.quantity, "A quantity per piece")
        )


def checked_lots(lots: float, quantity: float, order: str) -> int:
    """Return a number of lots, or raise `InputError` if an order can't be made in so many."""
    count = checked_unrounded(lots, "A number of lots")
    if count % 1 or not 1 <= count <= MAX_LOTS:
        raise InputError(
            f"A number of lots must be a whole number from 1 to {MAX_LOTS:,}, not {count:g}."
        )
    if count > max(quantity, 1):
        raise InputError(
            f"Order “{order}” can't be made in {count} lots, as its quantity is only {quantity:g}."
        )
    return int(count)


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
    def may_change(options: Sequence[Alternative]) -> bool:
        return bool(len(options) > 1 or options[0].per_piece or options[0].setup)

    return tuple(op.for_quantity(quantity) if may_change(op.options) else op for op in operations)
