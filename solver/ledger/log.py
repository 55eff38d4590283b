"""What has happened in a shop: a record for each step, and the time now."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from solver.ledger.steps import step_keys
from solver.model.components import pieces_for
from solver.model.fields import Kind, declared
from solver.model.instance import Instance
from solver.model.shop.jobs import Job
from solver.model.shop.operations import Operation
from solver.model.shop.people import Person
from solver.model.shop.resources import Resource
from solver.model.shop.stock import Share
from solver.model.times import Time

Moment = datetime | Time  # a date, unless the shop has none
Ending = Literal["finished", "cancelled"]


@dataclass(frozen=True, slots=True, kw_only=True)
class StepRecord:
    """How far one step of one order has come. With nothing filled in, it has not begun."""

    done: bool = declared("Done", Kind.FLAG, False)
    done_quantity: float = declared("Done quantity", Kind.NUMBER, 0)
    # These pieces go no further. The count stays when the step is done.
    scrap: float = declared("Scrap quantity", Kind.NUMBER, 0)
    # Where it is running, or where it was done.
    machine: str = declared("On machine", Kind.MACHINE, "")
    # Who is at work on it, or did it. Work by hand is under way for as long as it has a person.
    person: str = declared("Person", Kind.PERSON, "")
    # These two are in the unit of what is asked. Only a running step has a setup left.
    time_left: float | None = declared("Time left", Kind.EXACT_LENGTH, None)
    setup_left: float = declared("Setup left", Kind.EXACT_LENGTH, 0)
    # The order is away until then.
    back_on: Moment | None = declared("Back on", Kind.MOMENT, None)
    # These two are known only for work that a plan had.
    began: Moment | None = declared("Began", Kind.MOMENT, None)
    ended: Moment | None = declared("Ended", Kind.MOMENT, None)
    # Only the plan says how far it is.
    is_estimate: bool = declared("Estimate", Kind.FLAG, False, compare=False)

    @property
    def has_progress(self) -> bool:
        is_timed = self.time_left is not None or self.back_on is not None
        return bool(self.done or self.done_quantity or self.scrap or self.is_running or is_timed)

    @property
    def is_running(self) -> bool:
        return bool(self.machine or self.person) and not self.done

    def fitted_to(self, operation: Operation) -> "StepRecord":
        """Drop the person and the setup left, unless the step is on a machine or in hand."""
        is_placed = self.machine or (self.person and operation.is_by_hand)
        return self if is_placed else replace(self, person="", setup_left=0)

    def finished(self, now: Moment) -> "StepRecord":
        """Return the record of this step once it is done. If it is running, it ends now."""
        ended = now if (self.machine or self.person) and self.ended is None else self.ended
        return replace(self, done=True, done_quantity=0, time_left=None, setup_left=0, ended=ended)

    def without_its_person(self) -> "StepRecord":
        """Return the record of this step once nobody is at work on it. It keeps its machine."""
        return replace(self, person="") if self.machine else self.off_its_machine()

    def off_its_machine(self) -> "StepRecord":
        """Return the record of this step once it is taken off its machine, or out of hand.

        If pieces were counted, they replace the time left, which was meant for that machine.
        """
        return StepRecord(
            done_quantity=self.done_quantity,
            scrap=self.scrap,
            time_left=None if self.done_quantity else self.time_left or None,
        )


NOT_BEGUN, DONE = StepRecord(), StepRecord(done=True)
Told = tuple[str, int, StepRecord]  # an order, the place of a step in its route, and its record


@dataclass(frozen=True, slots=True)
class Downtime:
    """A machine's breakdown, or with a `person` and no machine the time that they are off."""

    machine: str = declared("Machine", Kind.MACHINE)
    since: Moment = declared("From", Kind.MOMENT)
    until: Moment = declared("To", Kind.MOMENT)
    person: str = declared("Person", Kind.PERSON, "")

    @classmethod
    def of(cls, resource: Resource, since: Moment, until: Moment) -> "Downtime":
        if isinstance(resource, Person):
            return cls("", since, until, resource.name)
        return cls(resource.name, since, until)

    def is_of(self, resource: Resource) -> bool:
        return resource.name == (self.person if isinstance(resource, Person) else self.machine)


@dataclass(frozen=True, slots=True)
class SetUp:
    """What a machine was set up for at some moment. Work that ends later changes that."""

    at: Moment = declared("At", Kind.MOMENT)
    family: str = declared("Set up for", Kind.FAMILY)


@dataclass(frozen=True, slots=True)
class Changeover:
    """A changeover that is under way. It counts while the machine is set up for `before`."""

    before: str = declared("From", Kind.FAMILY)
    after: str = declared("To", Kind.FAMILY)
    done: float = declared("Done", Kind.EXACT_LENGTH)  # in the unit of what is asked


@dataclass(frozen=True, slots=True)
class Outline:
    """What tells an order from another one that has the same number."""

    part: str = declared("Part", Kind.PART)
    quantity: float = declared("Quantity", Kind.NUMBER)
    due: Moment | None = declared("Due", Kind.DEADLINE)
    operations: Sequence[Operation] = declared("Steps", Operation)

    @classmethod
    def of(cls, job: Job, shop: Instance) -> "Outline":
        due = job.due if job.due is None or shop.start else max(job.due, 0)
        return cls(
            job.part, job.quantity, None if due is None else moment_in(shop, due), job.operations
        )

    def job(self, name: str) -> Job:
        return Job(self.operations, name=name, part=self.part, quantity=self.quantity)


@dataclass(frozen=True, slots=True)
class Lot:
    """One lot of an order. A lot that is `added` starts from scratch, with its own components."""

    number: int = declared("Number", Kind.NUMBER)
    pieces: float = declared("Pieces", Kind.NUMBER)
    # For a raised quantity, or to make scrapped pieces again.
    added: Literal["", "more", "again"] = declared("Added", Kind.TEXT, "")

    def name_in(self, order: str) -> str:
        return order if self.number == 1 else f"{order}/{self.number}"


@dataclass(frozen=True, kw_only=True)
class Log:
    """Holds what has happened, by step keys and by dates, so that no edit can shift a record."""

    # How far progress has been told.
    now: Moment | None = declared("Now", Kind.MOMENT, None)
    # By order, and then by the step's key.
    steps: Mapping[str, Mapping[str, StepRecord]] = declared("Steps", StepRecord, keys=Kind.ORDER)
    # It includes the orders that were cleared away.
    ended: Mapping[str, Ending] = declared("Ended", Kind.TEXT, keys=Kind.ORDER)
    # The orders on record that have left the shop. Their numbers may come back.
    gone: Mapping[str, Outline] = declared("Gone", Outline, keys=Kind.ORDER)
    downtimes: tuple[Downtime, ...] = declared("Downtimes", Downtime, ())
    set_ups: Mapping[str, SetUp] = declared("Set-ups", SetUp, keys=Kind.MACHINE)
    changeovers: Mapping[str, Changeover] = declared("Changeovers", Changeover, keys=Kind.MACHINE)
    # Of the orders whose lots are not the equal ones that were asked for.
    lots: Mapping[str, tuple[Lot, ...]] = declared("Lots", Lot, keys=Kind.ORDER)
    # The scrapped pieces that an order may do without.
    accepted: Mapping[str, float] = declared("Accepted short", Kind.NUMBER, keys=Kind.ORDER)
    # The shares of the stock that are kept, or that were used. A new count makes a used one 0.
    shares: Mapping[str, tuple[Share, ...]] = declared("Shares", Share, keys=Kind.ORDER)
    # When a part was last counted. A step that began before takes none of that stock.
    counted: Mapping[str, Moment] = declared("Counted", Kind.MOMENT, keys=Kind.PART)

    def __bool__(self) -> bool:
        return self != Log()

    def now_in(self, asked: Instance) -> Moment:
        """Return the later of the plan's start and the moment up to which progress is told."""
        start = asked.start or 0
        return self.now if self.now is not None and is_before(start, self.now) else start


def records_of(job: Job, log: Log) -> list[StepRecord]:
    """Return a record for each step. One that has none is done if a later step has progress."""
    own, is_finished = log.steps.get(job.name, {}), log.ended.get(job.name) == "finished"
    if not own:
        return [DONE if is_finished else NOT_BEGUN] * len(job.operations)
    records, is_passed = [], is_finished
    for key in reversed(step_keys(job.operations)):
        record = own.get(key, DONE if is_passed else NOT_BEGUN)
        records.append(DONE if is_finished and not record.done else record)
        is_passed |= record.has_progress
    return records[::-1]


def pieces_at(job: Job, records: Sequence[StepRecord], place: int) -> float:
    """Return how many pieces reach a step, which is all that no earlier step has scrapped."""
    return max(pieces_for(job.quantity - sum(each.scrap for each in records[:place]), 1), 0)


def moment_in(shop: Instance, time: Moment) -> Moment:
    """Convert a time of this shop to the form that a log keeps: a date, if the shop has dates."""
    if isinstance(time, datetime):
        shop.time_of(time)  # refuses a date in a shop without dates
        return time.replace(tzinfo=None)
    return shop.exact_moment(time) if shop.start else time


def is_before(one: Moment, other: Moment) -> bool:
    """Compare two moments of one log, which are either both dates or both numbers."""
    return one < other  # type: ignore[operator]
