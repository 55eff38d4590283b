"""Where an order stands, in words."""

from collections.abc import Callable, Sequence

from solver.ledger.ledger import Ledger
from solver.ledger.log import StepRecord, is_before
from solver.model.shop.jobs import step_names
from solver.model.times import Time, show_duration

ShowMoment = Callable[[Time], str]


def next_step(records: Sequence[StepRecord]) -> int:
    """Return the place of the first step that is not done, or else the length of the route."""
    return next((at for at, record in enumerate(records) if not record.done), len(records))


def show_standing(ledger: Ledger, order: str, show: ShowMoment | None = None) -> str:
    """Say how far an order has come, as in “step 20 is running on Mill 1, 60 of 100 done”."""
    records = ledger.records(order)
    at = min(next_step(records), len(records) - 1)
    if at and not records[at].has_progress and records[at - 1].back_on is not None:
        at -= is_before(ledger.now, records[at - 1].back_on or 0)
    words = show_record(ledger, order, at, records[at], show)
    scrap = sum(each.scrap for each in records) - records[at].scrap
    return words + f", {scrap:g} scrapped at other steps" * bool(scrap)


def show_record(
    ledger: Ledger, order: str, place: int, record: StepRecord, show: ShowMoment | None = None
) -> str:
    """Say what a record tells about one step of an order, in the words of `show_standing`."""
    shop, job = ledger.asked, ledger.orders[order]
    state = "is partly done" if record.done_quantity or record.time_left else "has not begun"
    if record.done:
        state = "is done"
    elif record.is_running:
        state = "is being set up" if record.setup_left else "is running"
        state += f" on {record.machine}" * bool(record.machine)
        state += f" with {record.person}" * bool(record.person)
    elif record.back_on is not None and job.operations[place].is_outside:
        state = "is outside"
    words = [f"step {step_names(job.operations)[place]} {state}"]
    if record.done_quantity:
        words.append(f"{record.done_quantity:g} of {ledger.pieces_at(order, place):g} done")
    if record.scrap:
        words.append(f"{record.scrap:g} scrapped")
    if record.time_left:
        left = record.time_left + record.setup_left
        words.append(f"{show_duration(left, shop.unit, in_days=False)} left")
    if record.back_on is not None and is_before(ledger.now, record.back_on):
        words.append(f"back {(show or shop.show_moment)(shop.time_of(record.back_on))}")
    return ", ".join(words)
