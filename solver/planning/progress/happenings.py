"""What is not as the last plan had it, in words, each with a way to take it back."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from solver.ledger.amending import with_hold
from solver.ledger.ledger import Ledger
from solver.ledger.renaming import moved
from solver.ledger.splitting import with_lots_of
from solver.model.errors import listed
from solver.model.shop.jobs import Job
from solver.model.shop.needs import without_loose_needs
from solver.planning.progress.reports import Report
from solver.planning.progress.standing import ShowMoment, show_standing

MOST_PIECES = 3


class Happening(NamedTuple):
    """Something that is not as planned, in words, and a way to get the ledger without it."""

    text: str
    undone: Callable[[], Ledger]


def happenings(
    ledger: Ledger, report: Report | None, show_moment: ShowMoment | None = None
) -> list[Happening]:
    """List the breakdowns and absences that still last, and all else told since the plan."""
    shop, log, show = ledger.asked, ledger.log, show_moment or ledger.asked.show_moment
    found = [
        Happening(
            (f"{each.person} is off" if each.person else f"Machine {each.machine} is down")
            + f" until {show(shop.time_of(each.until))}.",
            partial(ledger.with_log, downtimes=tuple(d for d in log.downtimes if d is not each)),
        )
        for each in ledger.lasting_downtimes()
    ]
    if report is None:
        return found
    noun, orders, before = "Job " * shop.is_plain, {*ledger.asked_orders}, report.ledger
    for name in ledger.orders:
        if name not in before.orders and name in orders:
            job = ledger.launch.wanted[name]
            found.append(Happening(_show_arrival(job, show), partial(_without_order, ledger, name)))
        if log.ended.get(name) == "cancelled" and name not in report.ledger.log.ended:
            ended = {order: how for order, how in log.ended.items() if order != name}
            found.append(
                Happening(f"{noun}{name} is cancelled.", partial(ledger.with_log, ended=ended))
            )
    for name in (each for each in ledger.asked_orders if each in before.orders):
        if (hold := ledger.orders[name].hold) != (was := before.orders[name].hold):
            text = f"{noun}{name} is {'on hold' if hold else 'released'}."
            found.append(Happening(text, partial(with_hold, ledger, name, was)))
    if (log.lots, log.accepted) != (before.log.lots, before.log.accepted):
        found += _decisions(ledger, before.with_asked(shop, report.reroutings))
    corrected = report.corrected(ledger)
    pieces: dict[str, list[str]] = {}  # an order and its components are taken back together
    for name in corrected:
        pieces.setdefault(ledger.order_of(name), []).append(name)
    for order, names in pieces.items():
        others = [each for each in corrected if ledger.order_of(each) != order]
        told = [each for each in names if each == order or ledger.places_left(each)] or names
        text = " ".join(
            f"{noun}{name}: {show_standing(ledger, name, show)}."
            for name in told[::-1][:MOST_PIECES]
        )
        found.append(Happening(text, partial(report.filled, ledger, others)))
    return found


def _decisions(ledger: Ledger, before: Ledger) -> Iterator[Happening]:
    """Yield what has been decided about each order's lots and its shortfall."""
    for order in (each for each in ledger.launch.wanted if each in before.launch.wanted):
        lots, short = ledger.launch.lots_of(order), ledger.log.accepted.get(order, 0)
        sizes = listed([f"{ledger.good_pieces(each.name_in(order)):g}" for each in lots])
        words = [f"{order} is made in lots of {sizes}."] * (lots != before.launch.lots_of(order))
        if short != before.log.accepted.get(order, 0):
            words.append(f"{order} may be {short:g} short.")
        if words:
            yield Happening(" ".join(words), partial(with_lots_of, ledger, before, order))


def _show_arrival(job: Job, show: ShowMoment) -> str:
    if job.part:
        return f"{job.name} is new: {job.quantity:g} × {job.part}."
    due = "" if job.due is None else f", due {show(job.due)}"
    return f"Job {job.name} arrives at {show(job.release)}{due}."


def _without_order(ledger: Ledger, name: str) -> Ledger:
    gone = moved(ledger, name, name).keys()
    jobs = without_loose_needs([job for job in ledger.asked.jobs if job.name not in gone])
    steps = {order: own for order, own in ledger.log.steps.items() if order not in gone}
    pins = tuple(pin for pin in ledger.pins if pin.job not in gone)
    lots = {order: own for order, own in ledger.log.lots.items() if order not in gone}
    shares = {order: own for order, own in ledger.log.shares.items() if order not in gone}
    log = replace(ledger.log, steps=steps, lots=lots, shares=shares)
    return Ledger(replace(ledger.asked, jobs=jobs), log, pins)
