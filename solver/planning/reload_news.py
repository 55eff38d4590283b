"""Says what a reload has changed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from solver.ledger.counting import recounted
from solver.ledger.ledger import Ledger
from solver.ledger.renaming import EARLIER, Renaming
from solver.ledger.steps import is_numbered
from solver.model.components import Bill
from solver.model.errors import listed
from solver.model.fields import Kind
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, step_names
from solver.model.shop.machines import Machine
from solver.model.shop.needs import without_loose_needs
from solver.model.shop.operations import Operation
from solver.model.shop.people import Person, Tool
from solver.model.shop.pins import Pin
from solver.model.times import SECONDS_IN
from solver.planning.by_hand.pinning import step_of
from solver.planning.progress.holds import hold_changes
from solver.planning.reloading import Reloaded

Named = TypeVar("Named", Job, Machine, Person, Tool)


def differences(old: Ledger, outcome: Reloaded) -> list[str]:
    """Return sentences that say what a reload has added, removed or changed."""
    new, renaming = outcome.ledger, outcome.renaming
    sentences = _renamings(old, renaming)
    old = renaming.ledger(old)
    sentences += _reroutings(old, renaming)
    before, after = old.asked, new.asked
    if before.start and after.start and new.now != old.now:
        sentences.append(f"The plan now starts {after.show_moment(after.time_of(new.now))}.")
    unit = min(filter(None, (before.unit, after.unit)), key=SECONDS_IN.__getitem__, default=None)
    before, after = (recounted(each, after.start or before.start, unit) for each in (before, after))
    noun = "job" if after.is_plain else "order"
    # An order has not changed merely because one that it needed is gone.
    staying = without_loose_needs([job for job in _orders(before) if job.name in new.orders])
    orders = {job.name: job for job in (*_orders(before), *staying)}
    for name in renaming.reused:
        if name + EARLIER in new.orders:
            sentences.append(f"The {name} that you added goes on as {name}{EARLIER}.")
        else:
            orders.pop(name + EARLIER, None)
    # Nor has it changed because a machine has joined a group that it uses, or has left it.
    passing = {*before.machine_names} ^ {*after.machine_names}
    asked = _without_choices(_orders(after), passing)
    sentences += _changes(noun, _without_choices([*orders.values()], passing), asked)
    if before.components != after.components:
        sentences.append("The components have changed.")
    sentences += _changes("machine", before.machines, after.machines)
    sentences += _changes("person", before.people, after.people, "people")
    sentences += _changes("tool", before.tools, after.tools)
    was = {job.name: job for job in _without_choices(_orders(before), passing)}
    idle = [j.name for j in asked if was.get(j.name, j) != j and not new.has_work(j.name)]
    if idle := idle + outcome.unheeded:
        sentences.append(f"Finished or cancelled, so nothing more is planned for {listed(idle)}.")
    sentences += _component_changes(old, new)
    sentences += _lot_changes(old, new, {row.part for row in {*before.stock} ^ {*after.stock}})
    sentences += _pin_changes(old, new, renaming)
    if outcome.reported:
        sentences.append(f"It has progress for {listed(outcome.reported)}.")
    if outcome.ahead:
        sentences.append(
            f"It shows no progress for {listed(outcome.ahead)}, but done work stays done."
        )
    return sentences


def has_outgrown(old: Ledger, new: Ledger, job: str) -> bool:
    """Tell whether a job of an unfinished order needs more pieces than its done steps made."""
    return (
        job in old.orders
        and new.records(job)[0].done
        and new.launch.jobs[job].quantity > old.launch.jobs[job].quantity
        and bool(new.places_left(new.order_of(job)))
    )


def _renamings(old: Ledger, renaming: Renaming) -> list[str]:
    """Return sentences on what has a new name, and on the numbers that stand for new work."""
    sentences, reused = [], renaming.reused
    for kind, names in renaming.names.items():
        if kind is Kind.ORDER:  # a component that only follows its order or its part is no news
            parts = renaming.names.get(Kind.PART, {})
            names = {
                was: name
                for was, name in names.items()
                if was not in reused and not _merely_follows(old, was, name, parts)
            }
        if pairs := [f"{was} is now {name}" for was, name in names.items()]:
            noun = kind.name.lower()
            title = f"{noun}s, new names" if pairs[1:] else f"{noun}, new name"
            sentences.append(f"Same {title.replace('persons', 'people')}: {listed(pairs, 4)}.")
    taken_over = {*renaming.names.get(Kind.ORDER, {}).values()}  # as by a later delivery
    if begun := [n for n in reused if n in old.orders_on_record and n not in taken_over]:
        sentences.append(f"Other work under an old number, so planned in full: {listed(begun)}.")
    return sentences


def _merely_follows(old: Ledger, was: str, name: str, parts: Mapping[str, str]) -> bool:
    if was in old.launch.wanted and was not in old.launch.parents:
        return False
    own = was.rpartition("/")[2]
    return "/" in was and name.endswith(f"/{parts.get(own, own)}")


def _reroutings(old: Ledger, renaming: Renaming) -> list[str]:
    """Return sentences on the steps that have new numbers, and on those that are cut short."""
    routes, dropped, on_record = dict[str, str](), [], old.orders_on_record
    for each in renaming.reroutings:
        if (job := old.orders.get(each.order)) is None:
            continue
        if each.numbers and (job.name in on_record or is_numbered(each.new)):
            moves = [f"{was} is now {number}" for was, number in each.numbers.items()]
            routes.setdefault(job.part or job.name, listed(moves, 3))
        steps = enumerate(zip(step_names(each.old), old.records(job.name), strict=True))
        dropped += [
            f"{job.name} step {name}"
            for at, (name, record) in steps
            if record.has_progress and not record.done and at not in each.places
        ]
    groups = {
        "Steps have new numbers, and keep their progress": [
            f"{a} ({b})" for a, b in routes.items()
        ],
        "Begun, but no longer in the routing": dropped,
    }
    return [f"{title}: {listed(names, 3)}." for title, names in groups.items() if names]


def _component_changes(old: Ledger, new: Ledger) -> list[str]:
    """Return sentences on the components that are dropped, wanted again, or now too few."""
    both = [name for name in new.orders if name in old.orders and name in new.launch.parents]
    groups = {
        "No longer to be made": [n for n in both if new.is_cancelled(n) and old.places_left(n)],
        "To be made after all": [n for n in both if old.is_cancelled(n) and new.places_left(n)],
        "More is needed, but done work stays done": [n for n in both if has_outgrown(old, new, n)],
    }
    return [f"{title}: {listed(names)}." for title, names in groups.items() if names]


def _lot_changes(old: Ledger, new: Ledger, restocked: set[str]) -> list[str]:
    """Return sentences on further lots, shortfalls, holds and the parts whose stock has changed."""
    launch, was = new.launch, old.launch.wanted
    uncut = (n for n, job in launch.wanted.items() if n in was and was[n].lots != job.lots)
    groups = {
        "The further pieces are a lot of their own": [
            f"{lot} ({launch.jobs[lot].quantity:g})"
            for lot in launch.added
            if lot not in old.orders
        ],
        "Begun already, so the lots stay as they are": [n for n in uncut if n in new.log.lots],
        "Short, until you have the rest made or accept that": [
            f"{name} by {pieces:g}"
            for name, pieces in new.shortfalls.items()
            if pieces > old.shortfalls.get(name, 0)
        ],
        "The stock has changed": sorted(restocked),
    }
    news = [f"{title}: {listed(names)}." for title, names in groups.items() if names]
    return [*news, *hold_changes(old, new)]


def _pin_changes(old: Ledger, new: Ledger, renaming: Renaming) -> list[str]:
    """Return sentences on the steps that are now pinned or no longer pinned."""
    carried = old.with_asked(new.asked, renaming.reroutings)  # with the steps' new numbers
    was, now = ([*map(step_of, each.open_pins)] for each in (carried, new))
    left = Counter(pin.job for pin in carried.open_pins)
    lost = [
        f"{job} (its routing changed)"
        for job in Counter(pin.job for pin in old.open_pins) - left
        if job in new.orders
    ]
    groups = {
        "Now pinned": [f"{job} step {step}" for job, step in now if (job, step) not in was],
        "No longer pinned": [f"{job} step {step}" for job, step in was if (job, step) not in now]
        + lost,
    }
    sentences = [f"{title}: {listed(steps)}." for title, steps in groups.items() if steps]
    return sentences or ["The pins have changed."] * (
        _comparable_pins(carried) != _comparable_pins(new)
    )


def _comparable_pins(ledger: Ledger) -> list[Pin]:
    """Return the open pins in a form that doesn't depend on how their places are numbered."""
    pins = sorted(ledger.open_pins, key=lambda pin: (pin.machine, pin.place, pin.name))
    return [replace(pin, place=min(pin.place, 1)) for pin in pins]


def _orders(shop: Instance) -> list[Job]:
    """Return a shop's jobs without the components that follow from its bill."""
    return Bill(shop.components, shop.parts).folded(shop.jobs)


def _without_choices(jobs: list[Job], machines: set[str]) -> list[Job]:
    """Take these machines out of every step that has another to choose."""

    def narrowed(step: Operation) -> Operation:
        kept = [each for each in step.options if each.machine not in machines]
        return step.with_options(kept) if 0 < len(kept) < len(step.options) else step

    if not machines:
        return jobs
    return [replace(job, operations=[*map(narrowed, job.operations)]) for job in jobs]


def _changes(noun: str, old: Sequence[Named], new: Sequence[Named], plural: str = "") -> list[str]:
    """Return sentences that count and name the jobs or resources that are new, gone or changed."""
    before, after = ({each.name: each for each in side} for side in (old, new))
    groups = {
        "new": [name for name in after if name not in before],
        "gone": [name for name in before if name not in after],
        "changed": [name for name in after if before.get(name, after[name]) != after[name]],
    }
    one, several = f"{noun} is", f"{plural or noun + 's'} are"
    return [
        f"{len(names):,} {several if names[1:] else one} {state}: {listed(names)}."
        for state, names in groups.items()
        if names
    ]
