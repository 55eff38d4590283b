"""Rows of orders that stand for components, such as “A-101/Shaft”.

Such a row takes its empty part, quantity and release from the bill. With Done the component is
finished, and with 0 pieces it is cancelled. An order that is left out takes its components along,
except one that has a due date of its own. Once it has begun, any pieces that it lacks come from
stock.
"""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Sequence

from solver.ledger.ledger import Ledger
from solver.ledger.stock import Wants
from solver.ledger.supplies import users_of
from solver.model.components import pieces_for, way_down
from solver.model.shop.stock import Share
from solver.reading.building.jobs.orders import Order
from solver.reading.values.order_lists import OrderLists, is_piece_of


def inherit(
    orders: Sequence[Order], below: Mapping[str, Mapping[str, float]], routed: Container[str]
) -> None:
    """Fill the cells that a component's row leaves empty with what the bill would give it."""
    named = {order.name: order for order in orders}
    parts = {order.name: order.facts.get("part", "") for order in orders}
    for name in sorted((name for name in named if "/" in name), key=len):  # parents come first
        if way := way_down(name, parts, below):
            order, above = named[name], named[way[0]]
            quantity, part = above.facts.get("quantity", 1), parts[above.name]
            for each in way[1:]:
                quantity, part = pieces_for(quantity, below[part][each]), each
            order.has_quantity = "quantity" in order.facts
            inherited = {"quantity": quantity, "release": above.facts.get("release", 0)}
            order.facts, order.piece_of = inherited | order.facts, above.name
            if order.routing in ("", name) and order.routing not in routed:
                order.routing, order.is_of_part, order.facts["part"] = part, True, part
            parts[name] = order.facts.setdefault("part", part)


def taken_along(orders: Sequence[Order], gone: Collection[str]) -> set[str]:
    """Name the orders that are `gone`, and their components. One with a due date is none."""
    found = set(gone)
    pieces = [o for o in orders if gone and "/" in o.name and o.facts.get("due") is None]
    lists = OrderLists([order.name for order in orders] if pieces else [])
    parents = {order.name: order.piece_of for order in pieces}
    for order in (each for each in orders if pieces and each.needs):
        needed = (n for sheet, row in order.needs for n in lists.split(sheet.text(row, "needs")))
        parents |= {name: order.name for name in needed if is_piece_of(name, [order.name])}
    for order in sorted(pieces, key=lambda order: len(order.name)):
        if parents[order.name] in found:
            found.add(order.name)
    return found


def with_stock_kept(ledger: Ledger, orders: Iterable[Order], begun: Container[str]) -> Ledger:
    """Keep from stock what begun components lack, if their own rows say how many are made."""
    stocked, lots = {row.part for row in ledger.asked.stock}, defaultdict(list)
    for order in (each for each in orders if each.facts.get("part") in stocked):
        lots[order.facts.get("lot_of", order.name)].append(order)
    if not lots:
        return ledger
    users, shares = users_of(ledger.orders.values()), dict(ledger.log.shares)
    wants = Wants(ledger.asked, ledger.launch)
    for name, own in lots.items():
        if any(o.piece_of and not o.has_quantity for o in own) or all(
            o.name not in begun for o in own
        ):
            continue
        made = sum(each.facts.get("quantity", 1) + each.facts.get("short", 0) for each in own)
        for job in reversed(users.get(name, ())):  # the first lots take the stock
            for want in (each for each in wants.of(job) if each.component == name):
                wanted = pieces_for(job.quantity + job.short, want.per_piece)
                kept = Share(want.part, max(pieces_for(wanted - made, 1), 0), state="kept")
                shares[job.name], made = (*shares.get(job.name, ()), kept), max(made - wanted, 0)
    return ledger.with_log(shares=shares)
