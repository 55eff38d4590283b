"""Tells what a shop's plan will leave out or lack, once its progress and its stock are read."""

from solver.ledger.ledger import Ledger
from solver.model.errors import Notices, listed, quoted
from solver.model.shop.jobs import step_names


def held_orders(ledger: Ledger) -> dict[str, str]:
    """Give the reason for each order or delivery on hold, once for all its lots and components."""
    found: dict[str, str] = {}
    for job, why in ledger.held.items():
        if ledger.launch.parents.get(job) not in ledger.held:
            found.setdefault(ledger.launch.source_of(job), why)
    return found


def point_out_standing(ledger: Ledger, notices: Notices) -> None:
    """Name the orders that are on hold or short, and the steps that give up their machines."""
    if held := [f"{quoted(name)} ({why})" for name, why in held_orders(ledger).items()]:
        notices.add(f"These orders are on hold, and not planned: {listed(held, 12)}.")
    if short := [f"{quoted(name)} is {n:,g} short" for name, n in ledger.shortfalls.items()]:
        notices.add(f"After scrap, {listed(short, 12)}. The rest is not made again.")
    resting = []
    for name, place, record in ledger.under_way():
        before = ledger.records(name)[:place]
        if record.machine and any(r.has_progress and not (r.done or r.is_running) for r in before):
            step = step_names(ledger.orders[name].operations)[place]
            resting.append(f"{quoted(name)} step {step} on {record.machine}")
    if resting:
        notices.add(
            f"These give up their machines, as a step before them rests: {listed(resting)}. "
            "To keep one running, split off the pieces that it has."
        )
