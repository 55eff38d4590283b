"""Brings a ledger up to date with its file."""

from dataclasses import replace
from typing import NamedTuple

from solver.ledger.ledger import Ledger
from solver.ledger.log import Ending, Moment, Outline
from solver.ledger.renaming import EARLIER, Renaming, with_their_lots
from solver.ledger.stock import recounted_parts
from solver.model.errors import listed
from solver.model.fields import Kind
from solver.model.instance import Instance
from solver.model.shop.pins import Pin
from solver.planning.by_hand.pinning import StepName, head_of, step_of, with_head
from solver.planning.choices import Ambiguity, Answers, Choices, Conflict
from solver.planning.file_progress import FileProgress
from solver.planning.merging import merged_shop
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
    ended = {*in_file.log.ended, *(here.log.ended.keys() - here.orders.keys()), *replaced}
    ended |= {*filter(here.is_cancelled, here.log.ended)}
    ended |= {name for name in here.launch.wanted if not here.has_work(name)}
    renamed = renaming.names[Kind.ORDER].values()
    adopted = [name for name in renamed if name in in_file.orders and name not in as_read.orders]
    sides = as_read.asked, here.asked, in_file.asked
    asked = merged_shop(sides, choices, ended, adopted)
    renaming = replace(renaming, reroutings=reroutings(versions, asked, choices))
    here = _with_last_progress(here, versions.expected, asked)
    base, ledger = (each.with_asked(asked, renaming.reroutings) for each in (as_read, here))
    theirs = in_file.with_asked(asked)
    renumbered = {each.order for each in renaming.reroutings if each.numbers}
    news = FileProgress((as_read, here, in_file), (base, ledger, theirs), renumbered, choices)
    # The file's count of a part is later than the progress that it tells of.
    parts = recounted_parts(here.asked, asked, here.asked.time_of(here.now))
    counted_at = versions.expected.now if asked.start and here.asked.start else None
    ledger = ledger.corrected(news.facts)
    ledger = ledger.with_stock_counted(parts, counted_at)
    gone = {name: how for name, how in in_file.log.ended.items() if name not in ledger.orders}
    ledger = ledger.with_log(ended={**gone, **_endings(ledger, as_read, in_file)})
    ledger = _with_merged_pins(ledger, base, theirs, choices)
    settled = [*choices.conflicts], [*choices.ambiguities]
    return Reloaded(
        ledger, *settled, renaming, news.reported, news.ahead, _unheeded(ledger, as_read, in_file)
    )


def _with_last_progress(here: Ledger, expected: Ledger, asked: Instance) -> Ledger:
    """Fill in the orders that are about to leave, in case they come back."""
    gone = {job.name for job in here.asked.jobs} - {job.name for job in asked.jobs}
    leaving = with_their_lots(here, dict.fromkeys(gone, "")).keys()
    routes = {
        name: [each.off_its_machine() if each.is_running else each for each in records]
        for name in sorted(leaving & expected.log.steps.keys())
        if (records := expected.records(name)) != here.records(name)
    }
    return here.with_records(routes) if routes else here


def _unheeded(ledger: Ledger, as_read: Ledger, in_file: Ledger) -> list[str]:
    def outline(side: Ledger, name: str) -> object:
        return replace(Outline.of(side.launch.wanted[name], side.asked), operations=())

    cleared = (name for name in ledger.log.ended if name not in ledger.orders)
    filed = {*as_read.asked_orders} & {*in_file.asked_orders}
    orders = (name for name in cleared if name in filed)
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
