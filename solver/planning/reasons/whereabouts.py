"""What a customer wants to hear of an order: where it is, what is next, and when it is done."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf
from typing import NamedTuple

from solver.ledger.ledger import Ledger
from solver.ledger.log import Moment, is_before, moment_in
from solver.model.errors import counted
from solver.model.schedules.orders import hold_words
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job, step_names
from solver.model.times import show_duration, show_time
from solver.planning.progress.filling import as_planned, places_planned
from solver.planning.progress.standing import ShowMoment, show_record
from solver.planning.reasons.lot_waits import name_receipt

MOST_LINES = 4


class Whereabouts(NamedTuple):
    """How an order stands, in words. A text may have several lines, or be empty."""

    state: str  # such as “on time”, “8 h late”, “on hold” or “finished”
    what: str  # its pieces, its part and the planner's own columns
    complete: str = ""
    due: str = ""
    now: str = ""
    needs: str = ""
    next: str = ""


class Enquiry:
    """Finds a ledger's orders and tells how they stand, also those that its plan lacks.

    With a later `now`, the work until then is taken as planned. `show` and `show_due` format the
    times of what is asked.
    """

    def __init__(
        self,
        ledger: Ledger,
        plan: Schedule,
        show: ShowMoment,
        show_due: ShowMoment,
        now: Moment | None = None,
    ) -> None:
        self._told, self._plan, self._show, self._show_due = ledger, plan, show, show_due
        self.now = ledger.now if now is None else now
        self._numbers = {job.name: at for at, job in enumerate(plan.instance.jobs)}
        self._jobs: dict[str, list[Job]] = {}  # each order's lots and components
        for name, job in ledger.orders.items():
            self._jobs.setdefault(self.order_of(name), []).append(job)

    @cached_property
    def _ledger(self) -> Ledger:
        told = self._told
        return told if self.now == told.now else as_planned(told, self._plan, self.now)

    def order_of(self, name: str) -> str:
        """Name the order that a lot, a delivery or a component is for."""
        first = self._told.orders.get(self._told.order_of(name))
        return first.order if first else name

    def find(self, text: str) -> list[str]:
        """List the orders whose number, part or own columns have all the words of a text.

        An order with just that number is first. Open ones follow by their due dates.
        """
        words = text.casefold().split()

        def rank(order: str) -> tuple[bool, bool, float]:
            left = [job for job in self._jobs.get(order, ()) if self._ledger.places_left(job.name)]
            due = min((job.due for job in left if job.due is not None), default=inf)
            return order.casefold().split() != words, not left, due

        found = (name for name, own in self._texts.items() if all(each in own for each in words))
        return sorted(found, key=rank)

    def about(self, order: str) -> Whereabouts:
        ledger, jobs = self._ledger, self._jobs.get(order, [])
        if not jobs:
            ending, job = ledger.log.ended[order], ledger.job_on_record(order)
            return Whereabouts(ending, _what([job]) if job else "", now="No longer in the shop")
        every = [job for job in jobs if job.name not in ledger.launch.parents]
        lots = [job for job in every if not ledger.is_cancelled(job.name)] or every
        deliveries: dict[float | None, list[Job]] = {}
        for lot in lots:
            deliveries.setdefault(lot.due, []).append(lot)
        now = self._by_pieces(([lot], self._standing(lot)) for lot in lots)
        short = sum(ledger.shortfalls.get(lot.name, 0) for lot in lots)
        planned = [
            job for job in jobs if job.name in self._numbers and ledger.places_left(job.name)
        ]
        sources = dict.fromkeys(ledger.launch.source_of(lot.name) for lot in lots)
        return Whereabouts(
            self._state(lots),
            _what([ledger.launch.wanted[name] for name in sources]),
            self._by_pieces((own, self._completion(own)) for own in deliveries.values()),
            self._by_pieces((o, self._show_due(d)) for d, o in deliveries.items() if d is not None),
            now + f"\n{show_time(short)} short after scrap" * bool(short),
            _lines(self._needs(order, planned)),
            min(self._coming(order, planned), default=(0, ""))[1],
        )

    @cached_property
    def _texts(self) -> dict[str, str]:
        """All that each order can be found by. That of a cleared one is its number and its part."""
        told = self._told
        gone = {
            name: told.job_on_record(name) for name in told.log.ended if name not in told.orders
        }
        known = {*gone, *told.orders}
        texts = {
            name: f"{name} {job.part if job else ''}"
            for name, job in gone.items()
            if name.rpartition("/")[0] not in known  # no lots and no components
        }
        for order, jobs in self._jobs.items():
            own = [job for job in jobs if job.name not in told.launch.parents]
            # The steps of a planned order are found in the chart.
            steps = (
                step for job in own if job.name not in self._numbers for step in job.operations
            )
            cells = [job.details for job in own] + [step.details for step in steps]
            details = (text for each in cells for text in dict(each).values())
            texts[order] = " ".join([order, *(job.part for job in own), *details])
        return {name: text.casefold() for name, text in texts.items()}

    def _state(self, lots: list[Job]) -> str:
        ledger, plan = self._ledger, self._plan
        left = [lot.name for lot in lots if ledger.places_left(lot.name)]
        if ledger.is_cancelled(lots[0].name) or not left:
            return "cancelled" if ledger.is_cancelled(lots[0].name) else "finished"
        planned = [self._numbers[lot.name] for lot in lots if lot.name in self._numbers]
        if late := plan.tardiness_ticks[planned].max(initial=0):
            return f"{show_duration(plan.instance.time(late), plan.instance.unit)} late"
        if held := [name for name in left if name not in self._numbers]:
            return "on hold" if held == left else "partly on hold"
        return "planned" if lots[0].due is None else "on time"

    def _standing(self, lot: Job) -> str:
        """Say where one lot is."""
        ledger, name = self._ledger, lot.name
        left, records = ledger.places_left(name), ledger.records(name)
        if ledger.is_cancelled(name) or not left:
            return "Cancelled" if ledger.is_cancelled(name) else "Finished"
        done = sum(record.done for record in records)
        so_far = f"{done} of {counted(len(records), 'step')} done" if done else "not begun"
        so_far = "begun" if not done and records[left[0]].has_progress else so_far
        if name not in self._numbers:
            return f"{hold_words(self._told.held.get(name, 'on hold'))}; {so_far}"
        labels, words = step_names(lot.operations), []
        for place, (step, record) in enumerate(zip(lot.operations, records, strict=True)):
            is_away = record.back_on is not None and is_before(self.now, record.back_on)
            until = self._show_moment(record.back_on or 0) if is_away else ""
            if is_away and step.is_outside:
                words.append(f"step {labels[place]} is {_outside(lot, place)}, back {until}")
            elif is_away and record.done:
                words.append(f"step {labels[place]} is done, and has its wait until {until}")
            elif record.has_progress and place in left:
                words.append(show_record(ledger, name, place, record, self._show))
        text = "; ".join(words) or f"{self._waiting(lot, left[0])}; {so_far}"
        return text[0].upper() + text[1:]

    def _waiting(self, lot: Job, place: int) -> str:
        """Say what keeps a lot from its next step."""
        shop, operation = self._plan.instance, self._operations(lot)[place]
        if is_before(self.now, release := moment_in(self._told.asked, lot.release)):
            return f"released only {self._show_moment(release)}"
        if self._is_to_come(shop.arrays.supplied[operation]):
            return "waiting for material"
        needed = shop.arrays.needed_by(operation).tolist()
        if awaited := [e for e in needed if self._is_to_come(self._plan.completion_ticks[e])]:
            return f"waiting for {'components' if shop.is_component[awaited].all() else 'an order'}"
        machine = shop.machine_names[self._plan.machine[operation]]
        return f"waiting for {machine}" if machine else "waiting for its next step"

    def _needs(self, order: str, jobs: list[Job]) -> Iterator[str]:
        """Name the receipts, the components and the other orders that are yet to come."""
        plan, shop = self._plan, self._plan.instance
        for job in (shop.jobs[self._numbers[each.name]] for each in jobs):
            for share in (each for each in job.shares if each.arrives is not None):
                if is_before(self.now, comes := moment_in(shop, share.arrives or 0)):
                    receipt = name_receipt(share.part, share.reference)
                    yield f"{receipt}, expected {self._show_moment(comes)}"
            for need in job.needs if job.name not in self._told.launch.parents else ():
                lots = [at for at, e in enumerate(shop.jobs) if need.job in (e.name, e.order)]
                if self._is_to_come(done := plan.completion_ticks[lots].max(initial=0)):
                    yield f"{need.job.removeprefix(f'{order}/')}, ready {self._show_ticks(done)}"

    def _coming(self, order: str, jobs: list[Job]) -> Iterator[tuple[int, str]]:
        """Yield each step that is yet to start, with its start in ticks."""
        plan, ledger = self._plan, self._ledger
        for job in jobs:
            records, left = ledger.records(job.name), ledger.places_left(job.name)
            for place, operation in self._operations(job).items():
                record, is_outside = records[place], job.operations[place].is_outside
                is_begun = record.done or record.is_running or (is_outside and record.back_on)
                if place in left and not is_begun:
                    start = int(plan.start_ticks[operation])
                    machine = plan.instance.machine_names[plan.machine[operation]]
                    where = f"on {machine}" if machine else "by hand"
                    where = _outside(job, place) if is_outside else where
                    is_component = job.name in ledger.launch.parents
                    owner = job.name.removeprefix(f"{order}/" * is_component)
                    step = f"{owner}, step" if is_component or job.lot_of else "Step"
                    label = step_names(job.operations)[place]
                    yield start, f"{step} {label} {where}, {self._show_ticks(start)}"

    def _completion(self, lots: list[Job]) -> str:
        ledger, ends = self._ledger, list[Moment | None]()
        for name in (lot.name for lot in lots if not ledger.is_cancelled(lot.name)):
            if (number := self._numbers.get(name)) is not None:
                ends.append(self._moment(self._plan.completion_ticks[number]))
            elif ledger.places_left(name):
                return "No date while on hold"
            else:
                ends.append(ledger.records(name)[-1].back_on or ledger.records(name)[-1].ended)
        times = [ledger.asked.time_of(each) for each in ends if each is not None]
        return self._show(max(times)) if times else ""

    def _by_pieces(self, texts: Iterable[tuple[list[Job], str]]) -> str:
        """Give each different text a line. If there are several, each has its pieces."""
        pieces: dict[str, float] = {}
        for lots, text in texts:
            pieces[text] = pieces.get(text, 0) + sum(self._ledger.good_pieces(e.name) for e in lots)
        if len(pieces) < 2:
            return "".join(pieces)
        return _lines(
            f"{show_time(count)} pcs: {text or 'Finished'}" for text, count in pieces.items()
        )

    def _operations(self, job: Job) -> dict[int, int]:
        """Map the places in a job's whole route to its operations in the plan."""
        shop, number = self._plan.instance, self._numbers[job.name]
        places = places_planned(self._told, shop.jobs[number])
        return {place: at for at, place in enumerate(places, int(shop.arrays.first[number]))}

    def _moment(self, ticks: int) -> Moment:
        return moment_in(self._plan.instance, self._plan.instance.time(ticks))

    def _is_to_come(self, ticks: int) -> bool:
        return is_before(self.now, self._moment(ticks))

    def _show_ticks(self, ticks: int) -> str:
        return self._show_moment(self._moment(ticks))

    def _show_moment(self, moment: Moment) -> str:
        return self._show(self._told.asked.time_of(moment))


def _what(deliveries: list[Job]) -> str:
    first, pieces = deliveries[0], sum(each.quantity + each.short for each in deliveries)
    lot = f"{show_time(pieces)} × {first.part}" if first.part else ""
    return " · ".join(filter(None, [lot, *dict(first.details).values()]))


def _outside(job: Job, place: int) -> str:
    supplier = dict(job.operations[place].details).get("Supplier", "outside")
    return "outside" if supplier.casefold() == "outside" else f"outside at {supplier}"


def _lines(texts: Iterable[str]) -> str:
    lines = [*dict.fromkeys(texts)]
    more = [f"and {len(lines) - MOST_LINES:,} more"] * (len(lines) > MOST_LINES)
    return "\n".join([*lines[:MOST_LINES], *more])
