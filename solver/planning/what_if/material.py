"""What is lacking, which receipts the orders wait for, and what changes when one does."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.ledger.carrying import carry_over
from solver.ledger.ledger import Ledger
from solver.model.components import Bill, pieces_for
from solver.model.errors import InputError
from solver.model.schedules.schedule import Schedule
from solver.model.shop.stock import Stock
from solver.model.times import MAX_HORIZON, Time
from solver.planning.reasons.comparing import Change, order_changes


class Balance(NamedTuple):
    """What there is of a part, and how much must be bought so that no order is short of it."""

    part: str
    on_hand: float  # as counted, with the receipts that have come since
    used: float  # since the count
    expected: float
    needed: float  # by the steps that have not begun, also of orders that are short of it
    lacking: float
    held: Sequence[str]  # the orders that are on hold for it


class Receipt(NamedTuple):
    """A row of the stock that is expected, and the orders that take any of it."""

    row: int  # its place in the shop's stock
    stock: Stock
    orders: Sequence[str]
    is_overdue: bool  # then the plan takes it as there


def balances(ledger: Ledger) -> list[Balance]:
    """Sum up each part that the stock lists."""
    held, used = defaultdict[str, dict[str, None]](dict), ledger.material.used
    for job, part, _ in ledger.material.shortages:
        held[part][ledger.order_of(job)] = None
    wanted, totals = _wanted(ledger, {*held}), dict[str, list[float]]()
    for row in ledger.asked.stock:
        totals.setdefault(row.part, [0, 0])[row.expected is not None] += row.quantity
    found = []
    for part, own in totals.items():
        gone = used.get(part, 0)
        lacking = max(wanted[part] + gone - sum(own), 0) if held and wanted[part] else 0
        figures = own[0], gone, own[1], wanted[part], lacking
        on_hand, gone, expected, needed, lacking = (pieces_for(round(e, 9), 1) for e in figures)
        found.append(Balance(part, on_hand, gone, expected, needed, lacking, [*held.get(part, ())]))
    return found


def _wanted(ledger: Ledger, short: set[str]) -> dict[str, float]:
    """Add up what the orders would yet take of each part, with plenty of all that is bought."""
    if short:
        # The shortages don't add up to it: an order that is short leaves what there is to the next.
        shop = ledger.asked
        bought = short | (
            {*Bill(shop.components, shop.parts).bought} & {e.part for e in shop.stock}
        )
        ledger = _with_stock(ledger, [*shop.stock, *(Stock(part, MAX_HORIZON) for part in bought)])
    wanted = defaultdict[str, float](float)
    for share in (each for own in ledger.material.shares.values() for each in own):
        wanted[share.part] += share.quantity * (share.state != "used")
    return wanted


def receipts(ledger: Ledger) -> list[Receipt]:
    """List all that is expected, the first to come first."""
    stock, now = ledger.asked.stock, ledger.asked.time_of(ledger.now)
    ends = defaultdict[str, list[tuple[float, int]]](list)  # of each part's rows, as they come in
    for at, row in sorted(
        enumerate(stock), key=lambda e: (e[1].expected is not None, e[1].expected or 0)
    ):
        own = ends[row.part]
        own.append((round((own[-1][0] if own else 0) + row.quantity, 9), at))
    shares = [(job, each) for job, own in ledger.material.shares.items() for each in own]
    taken, orders = ledger.material.used.copy(), defaultdict[int, dict[str, None]](dict)
    # The shares are in their turn, except that those which are kept come first.
    for job, each in sorted(shares, key=lambda pair: pair[1].state == "planned"):
        if each.state != "used" and each.quantity and (own := ends[each.part]):
            first = bisect_right(own, (round(taken[each.part], 9), len(stock)))
            taken[each.part] += each.quantity
            last = bisect_left(own, (round(taken[each.part], 9), 0))
            for _, at in own[first : last + 1] if job not in ledger.held else ():
                orders[at][ledger.order_of(job)] = None
    found = [
        Receipt(at, row, [*orders[at]], row.expected < now)
        for at, row in enumerate(stock)
        if row.expected is not None
    ]
    return sorted(found, key=lambda each: each.stock.expected or 0)


def with_purchase(ledger: Ledger, purchase: Stock, row: int | None = None) -> Ledger:
    """Add a purchase to the stock, or put it in the place of a row. One of nothing is dropped."""
    stock, at = [*ledger.asked.stock], len(ledger.asked.stock) if row is None else row
    # A part that the stock doesn't list would be taken to be there.
    is_last = all(each.part != purchase.part for each in stock[:at] + stock[at + 1 :])
    nothing = [Stock(purchase.part, 0)] * is_last
    stock[at : at + 1] = [purchase] if purchase.quantity else nothing
    return _with_stock(ledger, stock)


def received(ledger: Ledger, row: int, quantity: float | None = None) -> Ledger:
    """Have a receipt on hand. If less than its quantity has come, the rest is still expected."""
    stock = [*ledger.asked.stock]
    old = stock[row]
    come = replace(old, quantity=old.quantity if quantity is None else quantity, expected=None)
    rest = pieces_for(max(old.quantity - come.quantity, 0), 1)
    stock[row : row + 1] = [come, *[replace(old, quantity=rest)] * bool(rest)]
    return _with_stock(ledger, stock)


def _with_stock(ledger: Ledger, stock: Sequence[Stock]) -> Ledger:
    # `with_asked` would take this for a new count, and forget what has been used.
    return replace(ledger, asked=replace(ledger.asked, stock=stock))


def slips(ledger: Ledger, plan: Schedule, row: int, expected: Time) -> list[Change]:
    """List the orders that end later if a receipt comes only then, and all queues are kept.

    The stock is shared out anew. The order that loses most comes first.
    """
    if not ledger.work_left.is_same_shop(plan.instance):
        raise InputError("The plan belongs to another shop.")
    later = with_purchase(ledger, replace(ledger.asked.stock[row], expected=expected), row)
    changes = order_changes(plan, carry_over(plan, later.work_left))
    return sorted((each for each in changes if (each.gain or 0) < 0), key=lambda e: e.gain or 0)
