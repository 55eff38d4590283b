"""The progress that stands in an order's own row, or in its rows of a flat table."""

from collections.abc import Collection

from solver.model.errors import Place
from solver.reading.building.jobs.bookings import Booking, ProgressColumns
from solver.reading.building.jobs.orders import Order
from solver.reading.mapping.sheet import InputColumn
from solver.reading.tables.cells import TableRow

Rows = list[list[TableRow]]  # of each step
_DONE = Booking({"done": True}, {"done": Place("")})


def bookings_of(
    order: Order, done: Rows, left: Rows, columns: ProgressColumns, ticks: Collection[InputColumn]
) -> dict[int, Booking]:
    """Return the progress of an order's steps by their places. The columns are the routings'."""
    own, count = dict[int, Booking](), len(done)
    # Deliveries may share their order's rows, whose counts must be booked only once.
    is_first = order.routing == order.name or "lot_of" not in order.facts
    if columns.columns and is_first and not order.is_of_part:
        told = [next(filter(None, map(columns.booking, rows)), None) for rows in (*done, *left)]
        own = {at: each for at, each in enumerate(told) if each and at >= count}
        if _is_of_the_order(told, "next_step" in order.facts):
            own, told = {count: own[count]}, []
        last = max(own, default=0)
        for at, booking in enumerate(told):
            if at < count and booking and booking.facts.get("scrap"):
                own[at] = Booking({"done": True, "scrap": booking.facts["scrap"]}, booking.places)
            elif count <= at < last:  # a later step's progress doesn't override its status
                row, (facts, places) = left[at - count][0], booking or ({}, {})
                for column in (each for each in ticks if each.text(row)):
                    own[at] = Booking(
                        {**facts, "done": False}, {**places, "done": column.place(row)}
                    )
    if order.booking:
        own[count] = own[count].then(order.booking) if count in own else order.booking
    if count:
        own.setdefault(count - 1, _DONE)
    return own


def _is_of_the_order(told: list[Booking | None], has_next_step: bool) -> bool:
    """Whether a flat table repeats an order's progress on each row. Equal counts may be chance."""
    first = told[0]
    if (
        first is None
        or len(told) < 2
        or any(each is None or each.facts != first.facts for each in told)
    ):
        return False
    return has_next_step or not {*first.places} <= {"done_quantity", "done_share"}
