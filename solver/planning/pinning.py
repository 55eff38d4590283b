"""Setting and removing pins. Each function raises `InputError` if the pins would contradict."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from solver.ledger.ledger import Ledger
from solver.ledger.log import Moment, is_before, moment_in
from solver.model.errors import InputError
from solver.model.jobs import pin_steps
from solver.model.pins import Pin
from solver.model.schedule import Schedule
from solver.planning.filling import places_planned, ticks_at

StepName = tuple[str, str | int]  # an order and its step, as a pin names them


def pin_of(ledger: Ledger, plan: Schedule, operation: int) -> Pin:
    """The pin of an operation of the ledger's plan. Without one, it is a pin that holds nothing."""
    shop = plan.instance
    if shop.arrays.fixed[operation]:
        raise InputError("This step has begun, so it needs no pin. Progress can change that.")
    job = shop.jobs[shop.arrays.job[operation]]
    place = places_planned(ledger, job)[shop.step(operation) - 1]
    blank = Pin(job.name, pin_steps(ledger.orders[job.name].operations)[place])
    return next((pin for pin in ledger.pins if step_of(pin) == step_of(blank)), blank)


def step_of(pin: Pin) -> StepName:
    return pin.job, pin.step


def head_of(ledger: Ledger, machine: str) -> list[Pin]:
    """The pins that hold places on a machine, the next one first."""
    placed = (pin for pin in ledger.open_pins if pin.place and pin.machine == machine)
    return sorted(placed, key=lambda pin: pin.place)


def do_next(ledger: Ledger, plan: Schedule, operation: int) -> Ledger:
    """Ahead of all that its machine is not running, other pins included."""
    pin, machine = pin_of(ledger, plan, operation), _machine(plan, operation)
    others = [each for each in head_of(ledger, machine) if each != pin]
    return _checked(with_head(ledger, machine, [pin, *others]))


def keep_on_machine(ledger: Ledger, plan: Schedule, operation: int) -> Ledger:
    pin = replace(pin_of(ledger, plan, operation), machine=_machine(plan, operation))
    return _checked(_with(ledger, [pin]))


def not_before(ledger: Ledger, plan: Schedule, operation: int, moment: Moment) -> Ledger:
    if not is_before(ledger.now, moment := moment_in(ledger.asked, moment)):
        raise InputError("That time has passed already. Choose a later one.")
    return _checked(_with(ledger, [replace(pin_of(ledger, plan, operation), not_before=moment)]))


def keep_list(ledger: Ledger, plan: Schedule, machine: int, until: Moment) -> Ledger:
    """Pin, in their sequence, the steps that a machine is to start before some moment."""
    queue = open_queue(plan, machine)
    count = np.count_nonzero(plan.start_ticks[queue] < ticks_at(plan.instance, until))
    if not count:
        name = plan.instance.machine_names[machine]
        raise InputError(f"{name} starts no step before then, so there is nothing to keep.")
    return _keep(ledger, plan, queue[:count])


def keep_place(ledger: Ledger, plan: Schedule, operation: int) -> Ledger:
    """Pin an operation where it is. As places count from the head, all ahead of it are pinned."""
    _machine(plan, operation)
    pin_of(ledger, plan, operation)
    queue = open_queue(plan, int(plan.machine[operation]))
    return _keep(ledger, plan, queue[: queue.index(operation) + 1])


def open_queue(plan: Schedule, machine: int) -> list[int]:
    """The operations that a machine has yet to start, in sequence."""
    is_waiting = (plan.machine == machine) & (plan.work_ticks > 0) & ~plan.instance.arrays.fixed
    return list(plan.sequence[is_waiting[plan.sequence]].tolist())


def without_pins(ledger: Ledger, pins: Collection[Pin]) -> Ledger:
    return ledger.with_pins(pin for pin in ledger.pins if pin not in pins)


def with_head(ledger: Ledger, machine: str, head: Sequence[Pin]) -> Ledger:
    """Exactly these steps have places on a machine, behind any pinned one that has begun."""
    holding = head_of(ledger, machine)
    begun = [p for p in ledger.pins if p.place and p.machine == machine and p not in holding]
    begun.sort(key=lambda pin: pin.place)
    placed = (replace(p, machine=machine, place=at) for at, p in enumerate([*begun, *head], 1))
    return _with(ledger, [*(replace(pin, place=0) for pin in holding), *placed])


def _machine(plan: Schedule, operation: int) -> str:
    if not plan.work_ticks[operation]:
        raise InputError("This step needs no machine, so only its time can be pinned.")
    return plan.instance.machine_names[int(plan.machine[operation])]


def _keep(ledger: Ledger, plan: Schedule, operations: list[int]) -> Ledger:
    machine = _machine(plan, operations[0])
    head = [pin_of(ledger, plan, each) for each in operations]
    further = [pin for pin in head_of(ledger, machine) if pin not in head]
    return _checked(with_head(ledger, machine, [*head, *further]))


def _with(ledger: Ledger, pins: Iterable[Pin]) -> Ledger:
    return ledger.with_pins({step_of(pin): pin for pin in (*ledger.pins, *pins)}.values())


def _checked(ledger: Ledger) -> Ledger:
    _ = ledger.work_left
    return ledger
