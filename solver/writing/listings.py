"""Listings, and the work lists of machines and people, for a workbook or for paper."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import compress
from typing import NamedTuple

from solver.ledger.ledger import Ledger
from solver.model.instance import Instance
from solver.model.schedules.figures import supplies_of
from solver.model.schedules.lot_facts import LotFacts
from solver.model.schedules.orders import deliveries_of, rush_jobs
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import SETUP
from solver.model.schedules.uses import Resources
from solver.model.times import UNIT_SYMBOLS, Time, rounded, show_time
from solver.writing.columns import distinct, own_columns
from solver.writing.crew_cells import CrewCells
from solver.writing.entries import Entry, entries
from solver.writing.route_cells import RouteCells
from solver.writing.sheets import show_cell

KEYS = ("Order", "Step")  # the columns that say whose line it is
RUSH, GOES_TO, REMARK = "Rush", "Goes to", "Remark"


class Line(NamedTuple):
    cells: Sequence[object]  # `show_cell` gives each one's text
    is_urgent: bool = False  # a late order, or a step of a rush order
    is_changeover: bool = False
    begins_day: bool = False
    entry: Entry | None = None  # in a work list
    is_component: bool = False  # or a lot, of the order above it
    note: str = ""  # stands beneath it, with the cells that the page has no room for


@dataclass(frozen=True)
class Listing:
    title: str
    headers: Sequence[str]
    lines: Sequence[Line]
    boxes: int = 0  # so many of its last columns are empty, to be filled in by hand
    kind: str = ""  # of a work list's resource: "machine", "person", or else none

    def without_empty_columns(self) -> "Listing":
        columns = zip(*(line.cells for line in self.lines), strict=True)
        kept = [any(cell not in (None, "") for cell in column) for column in columns]
        return self.with_columns(kept) if self.lines else self

    def with_columns(self, kept: Sequence[bool]) -> "Listing":
        lines = [line._replace(cells=tuple(compress(line.cells, kept))) for line in self.lines]
        return replace(self, headers=list(compress(self.headers, kept)), lines=lines)

    def with_boxes(self, shop: Instance) -> "Listing":
        """Add empty last columns, in which the floor writes the pieces done and the scrap."""
        names = distinct(["Pieces done", *["Scrap"] * has_pieces(shop)], self.headers)
        lines = [line._replace(cells=(*line.cells, *[None] * len(names))) for line in self.lines]
        return replace(self, headers=[*self.headers, *names], lines=lines, boxes=len(names))

    def within(
        self,
        room: float,
        least: Sequence[float],
        full: Sequence[float],
        show: Callable[[object], str] = show_cell,
    ) -> "Listing":
        """Move the last columns into the lines' notes, until the others and the boxes fit.

        Each column has its `least` width if its text wraps, and its `full` one if it doesn't.
        """
        if sum(least) <= room:
            return self
        cut = stop = len(self.headers) - self.boxes
        while cut > self.headers.index(KEYS[0]) + len(KEYS):
            # A note is there anyway, so wrapping pays only to keep the way of the pieces in view.
            widths = least if GOES_TO in self.headers[cut - 1 :] else full
            if sum(widths[:cut]) + sum(widths[stop:]) <= room:
                break
            cut -= 1

        def note(line: Line) -> str:
            moved = zip(self.headers[cut:stop], map(show, line.cells[cut:stop]), strict=True)
            return " · ".join(f"{name}: " * (name != REMARK) + text for name, text in moved if text)

        noted = replace(self, lines=[line._replace(note=note(line)) for line in self.lines])
        return noted.with_columns([not cut <= at < stop for at in range(len(self.headers))])


def has_pieces(shop: Instance) -> bool:
    """Tell whether the floor counts pieces, and so may report some as scrap."""
    return shop.moves_lots or any(job.quantity != 1 for job in shop.jobs)


def is_for_a_planner(instance: Instance) -> bool:
    """Tell a real shop, whose lists go to the floor, from a textbook's."""
    is_textbooks = instance.is_exercise and not instance.has_due_dates
    return not is_textbooks or any(job.part or job.quantity != 1 for job in instance.jobs)


def work_lists(schedule: Schedule, ledger: Ledger | None = None) -> list[Listing]:
    """Make a list for each machine, under its name, and all with the same headers.

    An operation or a load has a line on each day that it runs, and so has the changeover before it.
    Outside work has a list of what to send when. Work by hand has one too, and last comes each
    person's. With the shop's ledger, they also say where the steps that are done left the pieces.
    """
    instance = schedule.instance
    found = [
        e for e in entries(schedule) if _is_to_do(instance, e) and not schedule.rides[e.operation]
    ]
    facts, delivery = LotFacts(schedule), deliveries_of(instance)[instance.arrays.job].tolist()
    is_dated, resources = instance.start is not None, Resources(instance)
    crew, routes, rush = CrewCells(schedule), RouteCells(schedule, ledger), rush_jobs(instance)
    operations = [
        (job, operation.step or str(number), operation.family)
        for job in instance.jobs
        for number, operation in enumerate(job.operations, 1)
    ]
    left = (operation for job in instance.jobs for operation in job.work_left())
    setups = [
        rounded(operation.option_on(instance.machine_names[machine]).setup_time)
        for operation, machine in zip(left, schedule.machine.tolist(), strict=True)
    ]
    own_headers, own_cells = own_columns(instance)
    notes = list(_notes(schedule, facts, found, [family for _, _, family in operations]))
    is_real = not instance.is_exercise or any(lot_columns(instance).values())
    # The further right a column is, the sooner a narrow page moves it beneath its line.
    columns = {
        "Day": is_dated,
        "From" if is_dated else with_unit("From", instance): True,
        "To" if is_dated else with_unit("To", instance): True,
        RUSH: is_real and bool(rush.any()),
        "Order": True,
        "Step": True,
        **dict.fromkeys(("Machine", "Task"), bool(resources.people)),
        **lot_columns(instance),
        with_unit("Changeover", instance): bool(instance.arrays.changeovers),
        with_unit("Setup", instance): any(setups),
        with_unit("Work", instance): True,
        "Comes from": is_real,
        "Arrives" if is_dated else with_unit("Arrives", instance): is_real,
        GOES_TO: is_real,
        "Due" if is_dated else with_unit("Due", instance): instance.has_due_dates,
        "Who": bool(resources.people),
        "Tools": bool(resources.tools),
        "Family": instance.has_families,
        "Load": any(each.holds for each in instance.machines),
        "Waits for": bool(len(instance.arrays.needed) or instance.arrays.supplied.any()),
        REMARK: any(notes),
    }
    lines: dict[int, list[Line]] = {number: [] for number in list_owners(instance)}
    for entry, note in zip(found, notes, strict=True):
        members, queue = facts.members(entry.operation), lines[entry.resource]
        jobs, steps, families = zip(*(operations[at] for at in members), strict=True)
        is_outside, is_work = instance.arrays.outside[entry.operation], not entry.is_changeover
        dues = [due for at in members if (due := instance.jobs[delivery[at]].due) is not None]
        machine, task, who, tools = crew.cells(
            entry, members, partial(_clock_text, instance, entry.day)
        )
        hurried = [j.name for j, at in zip(jobs, members, strict=True) if rush[delivery[at]]]
        is_rush = columns[RUSH] and is_work and bool(hurried)
        is_apart = entry.is_changeover and entry.resource not in resources.people
        begins = is_work and entry.is_first
        sets_up = begins and all(turn.kind == SETUP for turn in entry.turns[:1])
        is_awaited = is_real and begins and not (is_outside and instance.arrays.fixed[members[0]])
        cells = (
            entry.day,
            _clock_cell(instance, entry.day, entry.start),
            None if is_outside else _clock_cell(instance, entry.day, entry.end),
            "RUSH" + f" {', '.join(hurried)}" * (len(hurried) < len(jobs)) if is_rush else None,
            joined_cell(job.name for job in jobs),
            _one_by_one(steps),
            machine,
            task,
            joined_cell(job.part for job in jobs) or "",
            sum(job.quantity for job in jobs) if is_work else None,
            entry.work if is_apart else None,
            max(setups[at] for at in members) or None if sets_up else None,
            None if is_outside or is_apart else entry.work,
            _one_by_one([*map(routes.source, members)]) if is_awaited else None,
            _arrival_cell(instance, entry.day, routes.arrival(members)) if is_awaited else None,
            _one_by_one([*map(routes.destination, members)]) if is_real and is_work else None,
            due_cell(instance, min(dues, default=None)) if is_work else None,
            who,
            tools,
            joined_cell(families) if is_work else None,
            facts.load(entry.operation) or None if is_work else None,
            _supplies(schedule, facts, entry) if columns["Waits for"] else None,
            note,
        )
        texts = zip(*(own_cells[at] for at in members), strict=True)
        details = [joined_cell(each) if is_work else None for each in texts]
        queue.append(
            Line(
                (*compress(cells, columns.values()), *details),
                is_urgent=is_rush,
                is_changeover=entry.is_changeover,
                begins_day=is_dated and not (queue and queue[-1].cells[0] == entry.day),
                entry=entry,
            )
        )
    headers = all_headers(columns, own_headers)
    return [
        Listing(resources.names[at], headers, own, kind=resources.kind_of(at))
        for at, own in lines.items()
    ]


def list_owners(shop: Instance) -> list[int]:
    """Return the resource of each work list."""
    resources = Resources(shop)
    return [
        *resources.machines,
        *[resources.outside] * bool(shop.arrays.outside.any()),
        *[resources.by_hand] * bool(shop.arrays.by_hand.any()),
        *resources.people,
    ]


def with_unit(header: str, instance: Instance) -> str:
    return f"{header} ({UNIT_SYMBOLS[instance.unit]})" if instance.unit else header


def moment_cell(instance: Instance, moment: Time) -> datetime | Time:
    return _moment(instance, moment) if instance.start else moment


def due_cell(instance: Instance, due: Time | None) -> date | Time | None:
    if due is None or instance.start is None:
        return due
    return instance.due_day(due) or _moment(instance, due)


def joined_cell(texts: Iterable[str | None]) -> str | None:
    """Join the different ones of some texts into a cell."""
    return ", ".join(dict.fromkeys(filter(None, texts))) or None


def _moment(instance: Instance, since_start: Time) -> datetime:
    moment = instance.exact_moment(since_start)
    return instance.moment(since_start) if moment.microsecond else moment


def lot_columns(instance: Instance) -> dict[str, bool]:
    return {
        "Part": any(job.part for job in instance.jobs),
        "Quantity": instance.has_lots or any(job.quantity != 1 for job in instance.jobs),
    }


def all_headers(columns: dict[str, bool], own: Sequence[str]) -> list[str]:
    ours = list(compress(columns, columns.values()))
    return [*ours, *distinct(own, ours)]


def _clock_cell(instance: Instance, day: date | None, moment: Time) -> timedelta | Time:
    if day is None:
        return moment
    clock = _moment(instance, moment) - datetime.combine(day, time())
    return min(max(clock, timedelta()), timedelta(days=1))


def _arrival_cell(shop: Instance, day: date | None, moment: Time | None) -> object:
    if moment is None:
        return "Is here"
    is_that_day = day is None or _moment(shop, moment).date() == day
    return _clock_cell(shop, day, moment) if is_that_day else _moment(shop, moment)


def _one_by_one(texts: Sequence[str]) -> str:
    """Join a text for each order of a load, in their sequence. If all are alike, one will do."""
    return ", ".join(text or "?" for text in texts) if len({*texts}) > 1 else texts[0]


def _clock_text(instance: Instance, day: date | None, moment: Time) -> str:
    return show_cell(_clock_cell(instance, day, moment))


def _supplies(schedule: Schedule, facts: LotFacts, entry: Entry) -> str | None:
    """On a step's first line, say what it needs and when that is to be complete."""
    if entry.is_changeover or not entry.is_first:
        return None
    show, texts = schedule.instance.show_moment, []
    for step in facts.members(entry.operation):
        texts += [f"{name} ({show(done)})" for name, done in supplies_of(schedule, step)]
        texts += facts.material(step, show)
    return "; ".join(dict.fromkeys(texts)) or None


def _notes(
    schedule: Schedule, facts: LotFacts, found: Sequence[Entry], families: Sequence[str]
) -> Iterator[str]:
    shop, last_machine, people = schedule.instance, -1, Resources(schedule.instance).people
    for entry in found:
        parts = []
        if last_machine != entry.resource < len(shop.machines):
            downtimes = shop.machines[last_machine := entry.resource].downtimes
            if ends := [end for start, end in downtimes if start <= shop.now < end]:
                parts.append(f"machine down until {shop.show_moment(max(ends))}")
        if entry.is_changeover:
            ahead = schedule.machine_predecessor[entry.operation]
            machine = shop.machines[schedule.machine[entry.operation]]
            before = families[ahead] if ahead >= 0 else machine.set_up_for
            parts.append(f"change {before or 'over'} to {families[entry.operation] or 'none'}")
        elif entry.is_first:
            parts += _progress_notes(schedule, entry.operation)
            parts += facts.flow(entry.operation) if shop.moves_lots else []
        is_personal = entry.resource in people
        if is_personal and entry.taken_from:
            parts.append(f"take over from {entry.taken_from}")
        elif not entry.is_first:
            parts.append("continued")
        if is_personal and entry.handed_to:
            parts.append(f"{entry.handed_to} takes over")
        elif not entry.is_last:
            parts.append("to be continued" if entry.is_first else "more to follow")
        elif not entry.is_first:
            parts.append("to be finished")
        note = ", ".join(parts)
        yield note[:1].upper() + note[1:]


def _progress_notes(schedule: Schedule, operation: int) -> list[str]:
    shop, arrays = schedule.instance, schedule.instance.arrays
    job = shop.jobs[arrays.job[operation]]
    if arrays.outside[operation]:
        back = show_cell(moment_cell(shop, shop.time(schedule.end_ticks[operation])))
        return ["away" if arrays.fixed[operation] else "send", f"back {back}"]
    if not (own := job.progress.get(shop.step(operation) - 1)):
        return []
    # With a time left as well, the pieces were worked out from the plan, and not counted.
    made = f"{'about ' * (own.time_left is not None)}{show_time(own.done_quantity)} done already"
    return [*["running"] * bool(own.on_machine), *[made] * bool(own.done_quantity)]


def _is_to_do(shop: Instance, entry: Entry) -> bool:
    """Finished work is on no list, even while its order waits for the paint to dry."""
    if entry.end <= shop.now and entry.start < shop.now:
        return False
    [first, *others] = shop.jobs[shop.arrays.job[entry.operation]].operations[:2]
    return bool(entry.work or others or first.is_outside or not first.wait)
