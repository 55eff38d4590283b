"""What has happened in a shop: a record for each step, and the time now."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal, NamedTuple

from solver.ledger.steps import step_keys
from solver.model.instance import Instance
from solver.model.jobs import Job
from solver.model.times import Time

Moment = datetime | Time  # a date, unless the shop has none
Ending = Literal["finished", "cancelled"]


@dataclass(frozen=True, slots=True, kw_only=True)
class StepRecord:
    """How far one step of one order has come. With nothing filled in, it has not begun."""

    done: bool = False
    done_quantity: float = 0
    machine: str = ""  # where it is running, or where it was done
    time_left: float | None = None  # in the unit of what is asked
    back_on: Moment | None = None  # the order is away until then
    began: Moment | None = None  # these two are known only for work that a plan had
    ended: Moment | None = None
    is_estimate: bool = field(default=False, compare=False)  # only the plan says how far it is

    @property
    def has_progress(self) -> bool:
        is_timed = self.time_left is not None or self.back_on is not None
        return bool(self.done or self.done_quantity or self.machine or is_timed)

    @property
    def is_running(self) -> bool:
        return bool(self.machine) and not self.done

    def off_its_machine(self) -> "StepRecord":
        """Return the record of this step once it is taken off its machine.

        If pieces were counted, they replace the time left, which was meant for that machine.
        """
        return StepRecord(
            done_quantity=self.done_quantity,
            time_left=None if self.done_quantity else self.time_left,
        )


NOT_BEGUN, DONE = StepRecord(), StepRecord(done=True)


class Downtime(NamedTuple):
    machine: str
    since: Moment
    until: Moment


class SetUp(NamedTuple):
    """What a machine was set up for at some moment. Work that ends later changes that."""

    at: Moment
    family: str


class Changeover(NamedTuple):
    """A changeover that is under way. It counts while the machine is set up for `before`."""

    before: str
    after: str
    done: float  # in the unit of what is asked


@dataclass(frozen=True, kw_only=True)
class Log:
    """Holds what has happened, by step keys and by dates, so that no edit can shift a record."""

    now: Moment | None = None  # how far progress has been told
    steps: Mapping[str, Mapping[str, StepRecord]] = field(default_factory=dict)  # order, step key
    ended: Mapping[str, Ending] = field(default_factory=dict)  # orders, also those cleared away
    downtimes: tuple[Downtime, ...] = ()
    set_ups: Mapping[str, SetUp] = field(default_factory=dict)  # by machine
    changeovers: Mapping[str, Changeover] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self != Log()

    def now_in(self, asked: Instance) -> Moment:
        """Return the later of the plan's start and the moment up to which progress is told."""
        start = asked.start or 0
        return self.now if self.now is not None and is_before(start, self.now) else start

    def converted(self, moment: Callable[[Moment], Moment], factor: float) -> "Log":
        """Pass each moment through a function, and multiply each length of time by a factor."""

        def maybe(value: Moment | None) -> Moment | None:
            return None if value is None else moment(value)

        def record(old: StepRecord) -> StepRecord:
            return replace(
                old,
                time_left=old.time_left and old.time_left * factor,
                back_on=maybe(old.back_on),
                began=maybe(old.began),
                ended=maybe(old.ended),
            )

        return replace(
            self,
            now=maybe(self.now),
            steps={
                order: {key: record(each) for key, each in own.items()}
                for order, own in self.steps.items()
            },
            downtimes=tuple(Downtime(m, moment(a), moment(b)) for m, a, b in self.downtimes),
            set_ups={m: SetUp(moment(at), family) for m, (at, family) in self.set_ups.items()},
            changeovers={
                machine: each._replace(done=each.done * factor)
                for machine, each in self.changeovers.items()
            },
        )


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


def moment_in(shop: Instance, time: Moment) -> Moment:
    """Convert a time of this shop to the form that a log keeps: a date, if the shop has dates."""
    if isinstance(time, datetime):
        shop.time_of(time)  # refuses a date in a shop without dates
        return time.replace(tzinfo=None)
    return shop.exact_moment(time) if shop.start else time


def is_before(one: Moment, other: Moment) -> bool:
    """Compare two moments of one log, which are either both dates or both numbers."""
    return one < other  # type: ignore[operator]
