"""Setting and removing pins. Setting one raises `InputError` if the pins would contradict."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from solver.ledger.ledger import Ledger
from solver.ledger.log import Moment, is_before, moment_in
from solver.model.errors import InputError
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import pin_steps
from solver.model.shop.people import Skills
from solver.model.shop.pins import Pin
from solver.planning.progress.filling import places_planned, ticks_at

StepName = tuple[str, str | int]  # an order and its step, as a pin names them


def pin_of(ledger: Ledger, plan: Schedule, operation: int) -> Pin:
    """Return the ledger's pin for an operation of its plan, or a blank pin if it has none."""
    shop = plan.instance
    if shop.arrays.fixed[operation]:
        raise InputError("This step has begun, so it needs no pin. Progress can change that.")
    job = shop.jobs[shop.arrays.job[operation]]
    place = places_planned(ledger, job)[shop.step(operation) - 1]
    blank = Pin(job.name, pin_steps(ledger.orders[job.name].operations)[place])
    return next((pin for pin in ledger.pins if step_of(pin) == step_of(blank)), blank)


def step_of(pin: Pin) -> StepName:
    """Return the job and the step that a pin names."""
    return pin.job, pin.step


def head_of(ledger: Ledger, machine: str) -> list[Pin]:
    """Return the pins that hold places in a machine's queue, from the front to the back."""
    placed = (pin for pin in ledger.open_pins if pin.place and pin.machine == machine)
    return sorted(placed, key=lambda pin: pin.place)


def do_next(ledger: Ledger, plan: Schedule, operation: int) -> Ledger:
    """Pin an operation, with all its load, to the front of its queue, behind what is running."""
    pin_of(ledger, plan, operation)  # which raises if it has begun
    queue, leader = open_queue(plan, int(plan.machine[operation])), plan.load_leader
    load = [each for each in queue if leader[each] == leader[operation]]
    return _keep_in_front(ledger, plan, load or [operation])


def keep_on_machine(ledger: Ledger, plan: Schedule, operation: int) -> Ledger:
    """Pin an operation to the machine that the plan has it on."""
    pin = replace(pin_of(ledger, plan, operation), machine=_machine_to_pin(plan, operation))
    return _checked(_with_pins_set(ledger, [pin]))


def people_for(plan: Schedule, operation: int) -> list[str]:
    """Name those to whom an operation can be pinned.

    They can run it on one of its machines, or set it up there if it runs by itself.
    """
    shop, able = plan.instance, set[int]()
    skills, step = Skills(shop.people, shop.machines), shop.operation(operation)
    pin = shop.arrays.pins.get(int(operation))
    for option in [step.option_on(pin.machine)] if pin and pin.machine else step.options:
        setters, runners, _ = skills.needed(step, option.machine)
        if runners is None and option.setup_time:
            runners = setters
        able.update(runners if runners and option.duration else ())
    return [shop.people[at].name for at in sorted(able)]


def give_to(ledger: Ledger, plan: Schedule, operation: int, person: str = "") -> Ledger:
    """Pin an operation to a person, or else to the one who does it in the plan."""
    pin, own = pin_of(ledger, plan, operation), plan.main_person[operation]
    if not person and own < 0:
        raise InputError("This step needs nobody, so it can't be pinned to a person.")
    person = person or plan.instance.people[own].name
    return _checked(_with_pins_set(ledger, [replace(pin, person=person)]))


def not_before(ledger: Ledger, plan: Schedule, operation: int, moment: Moment) -> Ledger:
    """Pin an operation so that it starts no earlier than a moment."""
    if not is_before(ledger.now, moment := moment_in(ledger.asked, moment)):
        raise InputError("That time has passed already. Choose a later one.")
    return _checked(
        _with_pins_set(ledger, [replace(pin_of(ledger, plan, operation), not_before=moment)])
    )


def keep_list(ledger: Ledger, plan: Schedule, machine: int, until: Moment) -> Ledger:
    """Pin to their places the steps that a machine is to start before some moment."""
    queue = open_queue(plan, machine)
    count = np.count_nonzero(plan.start_ticks[queue] < ticks_at(plan.instance, until))
    if not count:
        name = plan.instance.machine_names[machine]
        raise InputError(f"{name} starts no step before then, so there is nothing to keep.")
    return _keep_in_front(ledger, plan, queue[:count])


def keep_place(ledger: Ledger, plan: Schedule, operation: int) -> Ledger:
    """Pin an operation to its place in its queue, and its load and all ahead of it to theirs."""
    # These two raise if the operation has no machine or has begun.
    _machine_to_pin(plan, operation)
    pin_of(ledger, plan, operation)
    queue = open_queue(plan, int(plan.machine[operation]))
    return _keep_in_front(
        ledger, plan, [e for e in queue if plan.start_ticks[e] <= plan.start_ticks[operation]]
    )


def open_queue(plan: Schedule, machine: int) -> list[int]:
    """Return the part of a machine's queue that has yet to start."""
    is_waiting = (plan.machine == machine) & plan.holds_machine & ~plan.instance.arrays.fixed
    return list(plan.sequence[is_waiting[plan.sequence]].tolist())


def without_pins(ledger: Ledger, pins: Collection[Pin]) -> Ledger:
    return ledger.with_pins(pin for pin in ledger.pins if pin not in pins)


def with_head(ledger: Ledger, machine: str, head: Sequence[Pin]) -> Ledger:
    """Pin exactly these steps to the front of a queue, behind any pinned step that has begun.

    Other steps that had a place there lose it, but stay pinned to the machine.
    """
    holding = head_of(ledger, machine)
    begun = [p for p in ledger.pins if p.place and p.machine == machine and p not in holding]
    begun.sort(key=lambda pin: pin.place)
    placed = (replace(p, machine=machine, place=at) for at, p in enumerate([*begun, *head], 1))
    return _with_pins_set(ledger, [*(replace(pin, place=0) for pin in holding), *placed])


def _machine_to_pin(plan: Schedule, operation: int) -> str:
    """Name an operation's machine, or raise `InputError` if it occupies none."""
    if not plan.holds_machine[operation]:
        raise InputError("This step needs no machine, so it can't be pinned to one.")
    return plan.instance.machine_names[int(plan.machine[operation])]


def _keep_in_front(ledger: Ledger, plan: Schedule, operations: list[int]) -> Ledger:
    """Pin these operations to the front of their queue, ahead of its other pinned steps."""
    machine = _machine_to_pin(plan, operations[0])
    head = [pin_of(ledger, plan, each) for each in operations]
    further = [pin for pin in head_of(ledger, machine) if pin not in head]
    return _checked(with_head(ledger, machine, [*head, *further]))


def _with_pins_set(ledger: Ledger, pins: Iterable[Pin]) -> Ledger:
    """Return the ledger with these pins, each in place of any that its step had."""
    return ledger.with_pins({step_of(pin): pin for pin in (*ledger.pins, *pins)}.values())


def _checked(ledger: Ledger) -> Ledger:
    """Return the ledger, or raise `InputError` if its pins contradict each other."""
    _ = ledger.work_left  # making that shop checks its pins
    return ledger
