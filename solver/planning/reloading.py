"""Brings a ledger up to date with its file."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from solver.ledger.ledger import Ledger
from solver.ledger.log import DONE, NOT_BEGUN, Ending, Moment, Outline, StepRecord, Told
from solver.ledger.renaming import EARLIER, Renaming
from solver.model.errors import listed
from solver.model.fields import Kind
from solver.model.instance import Instance
from solver.model.shop.jobs import step_names
from solver.model.shop.pins import Pin
from solver.planning.by_hand.pinning import StepName, head_of, step_of, with_head
from solver.planning.choices import Ambiguity, Answers, Choices, Conflict, Sides
from solver.planning.merging import merged_shop
from solver.planning.progress.standing import next_step, show_record, show_standing
from solver.planning.recognising.orders import renamed_orders
from solver.planning.recognising.resources import renamed_machines, renamed_parts, renamed_people
from solver.planning.recognising.routes import reroutings
from solver.planning.recognising.versions import Versions


class Reloaded(NamedTuple):
    """The outcome of a reload: the merged ledger, and what the planner should know of it."""

    ledger: Ledger
    # Each of these was settled by its answer, or else by its default.
    conflicts: list[Conflict]
    ambiguities: list[Ambiguity]
    renaming: Renaming
    reported: list[str]  # the orders of whose progress the file has news
    ahead: list[str]  # those that the file says nothing of, though work on them is done
    unheeded: list[str]  # those that it has changed, though they have ended and left the shop


def reloaded(
    here: Ledger,
    as_read: Ledger | None,
    in_file: Ledger,
    answers: Answers | None = None,
    expected: Ledger | None = None,
) -> Reloaded:
    """Merge into the ledger what its file has changed since it was read, and keep all else.

    `expected` is the ledger with the progress that its plan has made by now, if that is yet to be
    filled in. It changes only what is asked about.
    """
    choices = Choices(answers)
    versions = Versions(as_read or Ledger(here.asked), here, expected or here, in_file)
    versions, renaming = _with_the_files_names(versions, choices)
    as_read, here, *_ = versions
    replaced = (name + EARLIER for name in renaming.reused)
    ended = {*in_file.log.ended, *here.log.ended, *here.finished_orders(), *replaced}
    renamed = renaming.names[Kind.ORDER].values()
    adopted = [name for name in renamed if name in in_file.orders and name not in as_read.orders]
    sides = as_read.asked, here.asked, in_file.asked
    asked = merged_shop(sides, choices, ended, adopted)
    renaming = replace(renaming, reroutings=reroutings(versions, asked, choices))
    here = _with_last_progress(here, versions.expected, asked)
    base, ledger = (each.with_asked(asked, renaming.reroutings) for each in (as_read, here))
    theirs = in_file.with_asked(asked)
    renumbered = {each.order for each in renaming.reroutings if each.numbers}
    facts: list[Told] = []
    reported, ahead, is_later = [], [], in_file.is_later_than(as_read)
    was = as_read.orders
    grown = {n for n, job in in_file.orders.items() if n in was and job.quantity > was[n].quantity}
    for order in ledger.orders:
        if order in in_file.orders and _comparable_records(base, order) != _comparable_records(
            theirs, order
        ):
            is_blank = not any(each.has_progress for each in theirs.records(order))
            if is_blank and ledger.records(order)[0].done:
                ahead.append(order)
            elif order in renumbered and _lags(order, (as_read, ledger, in_file), theirs, choices):
                continue
            elif news := _news(order, (base, ledger, theirs), choices, is_later, order in grown):
                reported.append(order)
                facts += news
        elif order not in here.orders and order in here.log.ended:
            ahead.append(order)
    ledger = ledger.corrected(facts)
    gone = {name: how for name, how in in_file.log.ended.items() if name not in ledger.orders}
    ledger = ledger.with_log(ended={**gone, **_endings(ledger, as_read, in_file)})
    ledger = _with_merged_pins(ledger, base, theirs, choices)
    settled = [*choices.conflicts], [*choices.ambiguities]
    return Reloaded(
        ledger, *settled, renaming, reported, ahead, _unheeded(ledger, as_read, in_file)
    )


def _with_last_progress(here: Ledger, expected: Ledger, asked: Instance) -> Ledger:
    """Fill in the orders that are about to leave, in case they come back."""
    leaving = here.orders.keys() - {job.name for job in asked.jobs}
    routes = {
        name: [each.off_its_machine() if each.is_running else each for each in records]
        for name in sorted(leaving & expected.log.steps.keys())
        if (records := expected.records(name)) != here.records(name)
    }
    return here.with_records(routes) if routes else here


def _unheeded(ledger: Ledger, as_read: Ledger, in_file: Ledger) -> list[str]:
    def outline(side: Ledger, name: str) -> object:
        return replace(Outline.of(side.orders[name], side.asked), operations=())

    cleared = (name for name in ledger.log.ended if name not in ledger.orders)
    filed = (n for n in cleared if n in as_read.orders and n in in_file.orders)
    orders = (name for name in filed if in_file.order_of(name) == name)
    return [name for name in orders if outline(as_read, name) != outline(in_file, name)]


def _with_the_files_names(versions: Versions, choices: Choices) -> tuple[Versions, Renaming]:
    """Rename machines and people, then parts, then orders, as each helps to know the next."""
    names = {
        Kind.MACHINE: renamed_machines(versions, choices),
        Kind.PERSON: renamed_people(versions, choices),
    }
    versions = versions.renamed(Renaming(names))
    parts = renamed_parts(versions)
    versions = versions.renamed(Renaming({Kind.PART: parts}))
    orders = renamed_orders(versions, parts, choices)
    renaming = Renaming({**names, Kind.PART: parts, Kind.ORDER: orders})
    return versions.renamed(Renaming({Kind.ORDER: orders})), renaming


def _lags(order: str, sides: Sides[Ledger], theirs: Ledger, choices: Choices) -> bool:
    """Tell whether the file's progress of an order still goes by its steps' old numbers."""

    def numbers(ledger: Ledger) -> list[list[str]]:
        """Name the last step that is done, and the next."""
        names, at = step_names(ledger.orders[order].operations), next_step(ledger.records(order))
        return [names[at - 1 : at], names[at : at + 1]]

    as_read, here, in_file = sides
    if order not in as_read.log.steps or order not in in_file.log.steps:
        return False
    is_as_before = any(
        a and a == b for a, b in zip(numbers(as_read), numbers(in_file), strict=True)
    )
    if not is_as_before or _comparable_records(here, order) == _comparable_records(theirs, order):
        return False
    subject = f"Order {order}: progress, as its steps have new numbers"
    ours, filed = (show_standing(side, order) for side in (here, theirs))
    return choices.keeps_here(Conflict(subject, ours, filed, keeps_here=True))


def _endings(here: Ledger, as_read: Ledger, in_file: Ledger) -> dict[str, Ending]:
    """Return the ledger's finished and cancelled jobs, updated by what the file cancels.

    A component that the file leaves out, as for 0 pieces, is cancelled only while it does so.
    """
    was, now = ({*filter(side.is_cancelled, side.log.ended)} for side in (as_read, in_file))
    wanted = {name for name in was - now if name in in_file.orders and here.is_cancelled(name)}
    ended: dict[str, Ending] = dict.fromkeys(sorted(now - was), "cancelled")
    return ended | {name: how for name, how in here.log.ended.items() if name not in wanted}


def _with_merged_pins(here: Ledger, base: Ledger, theirs: Ledger, choices: Choices) -> Ledger:
    """Merge the pins: a step's machine, person and time apart, and a queue's head as a whole."""
    if base.pins == theirs.pins:
        return here
    sides = [here.with_pins(each.pins) for each in (base, here, theirs)]
    held = [{step_of(pin): pin for pin in each.pins} for each in sides]

    def show_time(moment: Moment | None) -> str:
        return here.asked.show_moment(here.asked.time_of(moment)) if moment else "none"

    def show_name(name: str) -> str:
        return name or "none"

    pins = {}
    for job, step in {**held[1], **held[2]}:
        was, own, new = (each.get((job, step), Pin(job, step)) for each in held)
        subject = f"Order {job}, step {step}"
        # A machine that came with a place goes with that place.
        machines, times = (
            (
                was.machine * (not was.place),
                own.machine * (not own.place),
                new.machine * (not new.place),
            ),
            (was.not_before, own.not_before, new.not_before),
        )
        pins[job, step] = Pin(
            job,
            step,
            machine=choices.field(f"{subject}: pinned to", machines, show_name),
            person=choices.field(
                f"{subject}: person", (was.person, own.person, new.person), show_name
            ),
            not_before=choices.field(f"{subject}: not before", times, show_time),
        )
    merged = here.with_pins(pin for pin in pins.values() if not pin.is_blank)
    for machine in dict.fromkeys(pin.machine for own in held for pin in own.values() if pin.place):
        before, ours, filed = ([*map(step_of, head_of(each, machine))] for each in sides)
        head = choices.field(f"Next on {machine}", (before, ours, filed), _show_head)
        kept = [pins[step] for step in head if step in pins and pins[step].machine in ("", machine)]
        merged = with_head(merged, machine, kept)
    return merged


def _show_head(steps: list[StepName]) -> str:
    return listed([f"{job} step {step}" for job, step in steps]) if steps else "none"


def _comparable_records(ledger: Ledger, order: str) -> list[StepRecord]:
    """Return an order's records without the details that a file can't give, to compare them."""
    return [
        replace(DONE, back_on=each.back_on) if each.done else replace(each, began=None, ended=None)
        for each in ledger.records(order)
    ]


def _news(
    order: str, sides: Sides[Ledger], choices: Choices, is_later: bool, has_grown: bool
) -> list[Told]:
    """Return the facts that the file's changed progress of an order adds to the ledger.

    `is_later` says that the file's now has moved on, and `has_grown` that the quantity has risen.
    """
    base, here, theirs = (_comparable_records(side, order) for side in sides)
    was_at, own_at, at = (next_step(each) for each in (base, here, theirs))
    subject = f"Order {order}: progress"
    if at < own_at:
        own_words, words = (show_standing(side, order) for side in sides[1:])
        # Steps that were done for the old quantity have the further pieces still to make.
        title = subject + ", as its quantity has risen" * has_grown
        if choices.keeps_here(Conflict(title, own_words, words, keeps_here=not has_grown)):
            return []
    own = sides[1].records(order)
    facts = []
    if at and (at > own_at or theirs[at - 1] != base[at - 1]):
        facts.append(
            (order, at - 1, replace(own[at - 1], done=True, back_on=theirs[at - 1].back_on))
        )
    if at == len(theirs):
        return facts
    if at != own_at:
        return [*facts, (order, at, theirs[at])]
    show = partial(show_record, sides[1], order, at)
    record, before = own[at], base[at] if was_at == at else NOT_BEGUN
    # A time left goes with its count of pieces, and an order is either on a machine or away.
    for names in (
        ("done_quantity", "time_left", "setup_left"),
        ("machine", "back_on"),
        ("person",),
    ):
        old, ours, new = (
            replace(own[at], **{name: getattr(each, name) for name in names})
            for each in (before, here[at], theirs[at])
        )
        # The plan's estimate, or an earlier count, is outdated by the file and not contradicted.
        is_outdated = own[at].is_estimate or (is_later and new.done_quantity > ours.done_quantity)
        chosen = (
            new if is_outdated and new != old else choices.field(subject, (old, ours, new), show)
        )
        record = replace(record, **{name: getattr(chosen, name) for name in names})
    return [*facts, (order, at, replace(record, is_estimate=False))]
