"""Tells what a shop's plan will leave out or lack, once its progress and its stock are read."""

from solver.ledger.ledger import Ledger
from solver.model.errors import Notices, listed, quoted
from solver.model.shop.jobs import step_names


def point_out_standing(ledger: Ledger, notices: Notices) -> None:
    """Name the orders that are on hold or short, and the steps that give up their machines."""
    held = {
        f"{quoted(ledger.order_of(name))} ({why})": None
        for name, why in ledger.held.items()
        if name not in ledger.launch.parents
    }
    if held:
        notices.add(f"These orders are on hold, and not planned: {listed([*held], 12)}.")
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
