"""Tells what a shop's plan will leave out or lack, once its progress and its stock are read."""

from collections.abc import Iterator
from functools import partial
from math import ceil

from solver.ledger.ledger import Ledger
from solver.model.errors import Notices, listed, quoted
from solver.model.shop.jobs import Need, step_names
from solver.model.shop.needs import place_of

# The subject of the notices that any further progress outdates.
STANDING = "standing"


def held_orders(ledger: Ledger) -> dict[str, str]:
    """Give the reason for each order or delivery on hold, once for all its lots and components."""
    found: dict[str, str] = {}
    for job, why in ledger.held.items():
        if ledger.launch.parents.get(job) not in ledger.held:
            found.setdefault(ledger.launch.source_of(job), why)
    return found


def short_words(ledger: Ledger, name: str) -> str:
    """Say how short an order is, or a component and the order that it is for."""
    launch, short, order = ledger.launch, ledger.shortfalls[name], _top_of(ledger, name)
    if order == name or not (whole := launch.wanted[name].quantity + launch.wanted[name].short):
        return f"{short:,g} short"
    pieces = (launch.jobs if order in launch.added else launch.wanted)[order].quantity
    lacking = min(ceil(round(short * pieces / whole, 9)), pieces)
    return f"{short:,g} short, which leaves {quoted(order)} without parts for {lacking:,g}"


def _top_of(ledger: Ledger, job: str) -> str:
    """Name the order or delivery that a component is for. Any other job is its own."""
    while job in ledger.launch.parents:
        job = ledger.launch.parents[job]
    return job


def with_stock_as_stated(ledger: Ledger, notices: Notices) -> Ledger:
    """Take the Stock sheet as counted after all progress, and say so if that spares any of it."""
    if any(ledger.material.used.values()):
        notices.add(
            "The stock is taken as counted after all progress, so nothing is deducted for the "
            "steps that have begun."
        )
    return ledger.with_stock_counted()


def _late_receipts(ledger: Ledger) -> Iterator[str]:
    """Name the orders that wait too long for a receipt of a part which the shop could make."""
    made = {part.name for part in ledger.asked.parts}
    for name, shares in ledger.material.shares.items():
        job, order = ledger.orders[name], ledger.orders[_top_of(ledger, name)]
        for share in shares if order.due is not None and name not in ledger.held else ():
            steps = job.operations[place_of(Need("", share.at), job) :]
            work = sum(min(option.duration for option in step.options) for step in steps)
            if share.part in made and share.arrives and share.arrives + work > (order.due or 0):
                when = ledger.asked.show_moment(share.arrives)
                yield f"{quoted(order.order)} for {quoted(share.part)} until {when}"


def point_out_standing(ledger: Ledger, notices: Notices) -> None:
    """Name the orders that are on hold or short, and the steps that give up their machines."""
    add = partial(notices.add, subject=STANDING)
    if held := [f"{quoted(name)} ({why})" for name, why in held_orders(ledger).items()]:
        add(f"These orders are on hold, and not planned: {listed(held, 12)}.")
    if short := [f"{quoted(name)} is {short_words(ledger, name)}" for name in ledger.shortfalls]:
        add(f"After scrap, {listed(short, 12)}. The rest is not made again.")
    if late := [*dict.fromkeys(_late_receipts(ledger))]:
        add(
            f"These orders will be late, as they wait for a receipt: {listed(late)}. "
            "To have such a part made instead, take its receipt off the Stock sheet."
        )
    resting = []
    for name, place, record in ledger.under_way():
        before = ledger.records(name)[:place]
        if record.machine and any(r.has_progress and not (r.done or r.is_running) for r in before):
            step = step_names(ledger.orders[name].operations)[place]
            resting.append(f"{quoted(name)} step {step} on {record.machine}")
    if resting:
        add(
            f"These give up their machines, as a step before them rests: {listed(resting)}. "
            "To keep one running, split off the pieces that it has."
        )
