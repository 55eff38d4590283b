"""What can happen while a schedule is carried out, and how it enters the ledger."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime
from typing import Literal

from solver.ledger.ledger import Ledger
from solver.ledger.log import Downtime, SetUp, StepRecord, is_before, moment_in
from solver.model.components import Bill
from solver.model.errors import InputError
from solver.model.shop.jobs import Job
from solver.model.shop.machines import Machine
from solver.model.shop.people import Person
from solver.model.times import Time, checked_time, rounded


@dataclass(frozen=True)
class Breakdown:
    """A machine is down from now until a given moment.

    What it was `running` starts afresh ("restart"), goes on where it stopped ("resume"), or keeps
    its pieces and may go to any of its machines ("take_off").
    """

    machine: str
    until: Time | datetime
    _: KW_ONLY
    running: Literal["restart", "resume", "take_off"] = "restart"


@dataclass(frozen=True)
class Absence:
    """Someone is off from now until a given moment.

    Work that they had begun passes to whoever else can do it, or waits for them.
    """

    person: str
    until: Time | datetime


@dataclass(frozen=True)
class Arrival:
    """A new job. If it has yet to arrive, its release time says when.

    It gets the components of its part.
    """

    job: Job


@dataclass(frozen=True)
class Cancellation:
    """A job's operations that have not started are dropped."""

    job: str


@dataclass(frozen=True)
class Overrun:
    """The operation that a job is running now takes this much longer."""

    job: str
    extra: Time


Event = Breakdown | Absence | Arrival | Cancellation | Overrun


def after_events(ledger: Ledger, events: Iterable[Event]) -> Ledger:
    """Return the ledger after these events, which all happen at its now.

    Their times count as in the shop that the ledger asks for.
    """
    events = list(events)
    for event in events:
        if not isinstance(event, Event):
            raise InputError(f"{event!r} is not an event.")
    # Taken kind by kind, the events have the same outcome however they are listed.
    for overrun in (event for event in events if isinstance(event, Overrun)):
        ledger = _overrun(ledger, overrun)
    for breakdown in (event for event in events if isinstance(event, Breakdown)):
        ledger = _break_down(ledger, breakdown)
    for absence in (event for event in events if isinstance(event, Absence)):
        ledger = _with_downtime(ledger, Person(absence.person), absence.until)
    for arrival in (event for event in events if isinstance(event, Arrival)):
        ledger = _arrive(ledger, arrival.job)
    for name in {str(event.job): 0 for event in events if isinstance(event, Cancellation)}:
        ledger = _cancel(ledger, name)
    return ledger


def _job_named(ledger: Ledger, name: str) -> Job:
    """Return the job with this name, or raise `InputError` if there is none."""
    if str(name) not in ledger.orders:
        raise InputError(f"The shop has no job “{name}”.")
    return ledger.orders[str(name)]


def _show_now(ledger: Ledger) -> str:
    return ledger.asked.show_moment(ledger.asked.time_of(ledger.now))


def _overrun(ledger: Ledger, event: Overrun) -> Ledger:
    order = _job_named(ledger, event.job)
    for place, record in enumerate(ledger.records(order.name)):
        if record.is_running:
            left = ledger.time_left(order.name, place) + checked_time(event.extra, "The extra time")
            longer = replace(record, time_left=rounded(left), is_estimate=False)
            return ledger.told([(order.name, place, longer)])
    raise InputError(
        f"Job {order.name} has no operation running at {_show_now(ledger)}, "
        "so none can take longer."
    )


def _with_downtime(ledger: Ledger, resource: Machine | Person, until: Time | datetime) -> Ledger:
    """Put the machine or the person of this name out of action from now on."""
    shop, name, is_person = ledger.asked, resource.name, isinstance(resource, Person)
    checked_time(shop.time_of(until), "The time of return" if is_person else "The repair time")
    if all(each.name != name for each in (shop.people if is_person else shop.machines)):
        raise InputError(f"The shop has no {resource.noun} “{name}”.")
    if not is_before(ledger.now, until := moment_in(shop, until)):
        subject = f"{name} can't be back" if is_person else f"Machine {name} can't be repaired"
        raise InputError(
            f"{subject} at {shop.show_moment(shop.time_of(until))}: "
            f"that is not after now ({_show_now(ledger)})."
        )
    downtime = Downtime.of(resource, ledger.now, until)
    return ledger.with_log(downtimes=(*ledger.log.downtimes, downtime))


def _break_down(ledger: Ledger, event: Breakdown) -> Ledger:
    name, now = str(event.machine), ledger.now
    ledger = _with_downtime(ledger, Machine(name), event.until)
    if event.running not in ("restart", "resume", "take_off"):
        raise InputError(f"`running` can be restart, resume or take_off, not {event.running!r}.")
    if event.running == "resume" or name not in (running := ledger.running()):
        return ledger
    for order, place, record in running[name]:
        afresh = StepRecord(scrap=record.scrap)
        record = afresh if event.running == "restart" else record.off_its_machine()
        if event.running == "take_off":  # so that it may indeed go to another machine
            ledger = ledger.with_pins(
                pin for pin in ledger.pins if (pin.job, ledger.place_of(pin)) != (order, place)
            )
        set_up = SetUp(now, ledger.orders[order].operations[place].family)
        ledger = ledger.told([(order, place, record)])
    return ledger.with_log(set_ups={**ledger.log.set_ups, name: set_up})


def _arrive(ledger: Ledger, job: Job) -> Ledger:
    orders = ledger.orders
    numbers = map(str, range(len(orders) + 1, 2 * len(orders) + 2))
    name = job.name or next(number for number in numbers if number not in orders)
    if name in orders or name in ledger.log.ended or name in ledger.log.steps:
        raise InputError(f"The shop already has a job “{name}”. Give the new one another name.")
    shop = ledger.asked
    new = Bill(shop.components, shop.parts).exploded([replace(job.without_progress(), name=name)])
    return replace(ledger, asked=replace(shop, jobs=[*shop.jobs, *new]))


def _cancel(ledger: Ledger, name: str) -> Ledger:
    lots = [
        n for n, job in ledger.orders.items() if name in (n, job.order, ledger.launch.source_of(n))
    ] or [_job_named(ledger, name).name]
    if all(record.done for lot in lots for record in ledger.records(lot)):
        raise InputError(
            f"Job {name} is finished by {_show_now(ledger)}, so it can't be cancelled."
        )
    sources = {name, *(lot for lot in lots if ledger.launch.source_of(lot) == lot)}
    return ledger.with_log(
        ended={**ledger.log.ended, **dict.fromkeys(sorted(sources), "cancelled")}
    )
