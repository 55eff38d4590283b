"""Progress that names an order in lots, and none of its other lots, may speak of them all.

It does if it has a step that is done, or more pieces than the first lot has. The pieces then fill
one lot after another, and go on to any further deliveries. A tick finishes only the first delivery.
"""

from collections.abc import Mapping

from solver.ledger.ledger import Ledger
from solver.model.errors import Notices, listed, quoted
from solver.reading.building.jobs.bookings import Booking

Bookings = Mapping[str, Mapping[int, Booking]]  # by order, and by place in its route
_OF_EVERY_LOT = ("done", "back_on")


def over_lots(bookings: Bookings, ledger: Ledger, notices: Notices) -> Bookings:
    """Return the bookings with those of whole orders given to each of their lots."""
    lots, found, spread = dict[str, list[str]](), dict(bookings), list[str]()
    for name, job in ledger.orders.items():
        if job.lot_of in bookings and name not in ledger.launch.added:
            lots.setdefault(job.lot_of, []).append(name)
    for order, others in lots.items():
        if bookings.keys().isdisjoint(others) and (
            own := _spread(order, others, bookings[order], ledger)
        ):
            found |= own
            spread.append(quoted(order))
    if spread:
        notices.add(f"The progress of {listed(spread)} was taken as that of the whole order.")
    return found


def _spread(order: str, others: list[str], own: Mapping[int, Booking], ledger: Ledger) -> Bookings:
    """Give each lot its bookings. The result is empty if they all belong to the first."""
    jobs, cut = ledger.orders, ledger.lots_of(order)
    steps = len(jobs[order].operations)
    lots = [order, *(n for n in others if len(jobs[n].operations) == steps)]
    lots.sort(key=lambda name: name not in cut)
    room = {name: jobs[name].quantity for name in lots}
    whole, found = sum(room[n] for n in lots if n in cut), dict[str, dict[int, Booking]]()
    for place in range(steps):
        facts, places = own.get(place) or Booking({}, {})
        good = facts.get("done_quantity") or (facts.get("done_share") or 0) * whole
        scrap, is_placed = facts.get("scrap") or 0, False
        for name in lots:
            lost = min(scrap, room[name])
            room[name] -= lost if facts.get("scrap") else ledger.records(name)[place].scrap
            made = good if name == lots[-1] else min(good, room[name])
            good, scrap = good - made, scrap - lost
            told = {role: facts.get(role) for role in _OF_EVERY_LOT if name in cut}
            if not is_placed and (made < room[name] or name == lots[-1]):
                told, is_placed = {**facts, **told}, True  # the lot in hand has the machine
                told["done"] = told.get("done") if name in cut else None
            told |= {"done_quantity": made, "done_share": None, "scrap": lost}
            if places and (name == order or any(told.values())):
                found.setdefault(name, {})[place] = Booking(told, places)
            elif name == order and place in own:
                found.setdefault(name, {})[place] = own[place]
    is_whole = any(
        each.facts["done_quantity"] or each.facts["scrap"] or each.facts.get("done")
        for name in found.keys() - {order}
        for each in found[name].values()
    )
    return found if is_whole else {}
