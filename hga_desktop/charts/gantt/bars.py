"""A schedule laid out in rows of coloured bars."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from hga_desktop.charts.gantt.names import job_forms, short_forms
from hga_desktop.charts.gantt.past import PastBar, in_lanes
from hga_desktop.charts.gantt.rows import CrewRows, rows_of
from hga_desktop.charts.gantt.spans import Floats
from hga_desktop.charts.gantt.viewport import Fold, Viewport
from hga_desktop.charts.legend import Key
from hga_desktop.project.colours import Colours, with_new_orders
from hga_desktop.project.project import Focus
from hga_desktop.widgets.theme import BAR_COLOURS
from solver import Machine, Person, Schedule
from solver.ledger import Ledger
from solver.model import (
    SECONDS_IN,
    Integers,
    LotFacts,
    closed_times,
    crew_uses,
    deliveries_of,
    natural_key,
    order_name,
    orders_of,
    quiet_times,
    without,
)
from solver.planning import JobAccount, PastWork, has_moved, history_of, old_starts

END_MARGIN = 1.02
SEAM_HOURS = 2 / 3  # what is left of a folded night or weekend
QUIET_SHARE = 0.25  # of the machines; a furnace that runs on doesn't keep the night from folding
QUIET_SQUEEZE = 0.2  # of time in which those few are open, so that their bars stay in sight
EVENING_HOURS = 3  # of their work stay in full, so that an evening's bake is no sliver
NEUTRAL, ON_TIME, LATE = 9, 10, 23  # of the bars' colours


class Bars:
    """Bars are named after their jobs, or in rows by job after their machines."""

    def __init__(
        self,
        schedule: Schedule,
        by: str = "machine",  # or "job", "person" or "tool"
        before: Schedule | None = None,
        colouring: str = "job",  # or "family" or "lateness", where the shop has such
        folded: bool = False,
        ledger: Ledger | None = None,  # for the work before the schedule begins
        colours: Colours | None = None,  # that the shop's orders have been given
    ) -> None:
        instance, arrays = schedule.instance, schedule.instance.arrays
        self.schedule, self.before = schedule, before
        self._ledger = ledger if ledger and ledger.log else None
        earlier = self._ledger.asked if self._ledger else before.instance if before else None
        self.layout = layout = rows_of(schedule, by, earlier)
        self.by, self.row, self.resources = layout.by, layout.row, layout.resources
        self.by_job, self.by_crew = self.by == "job", isinstance(layout, CrewRows)
        # The log doesn't say who did the work, or with which tools.
        has_history = self._ledger and not self.by_crew
        self.history = history_of(ledger, schedule) if ledger and has_history else None
        jobs = labels([job.name for job in instance.jobs], "" if instance.start else "J")
        names, count = self.resources.names, len(instance.machines)
        self._names = names = [*labels(names[:count], "M"), *names[count:]]
        self.job_names, self.lot_facts = jobs, LotFacts(schedule)
        self.row_names = jobs if self.by_job else [names[at] for at in layout.resource.tolist()]
        self.kind, self.kind_names = (layout.station, names) if self.by_job else (arrays.job, jobs)
        self.start: Floats = schedule.start_ticks / arrays.scale
        self.end: Floats = schedule.end_ticks / arrays.scale
        self.instants = np.flatnonzero(schedule.end_ticks == schedule.start_ticks)
        self.order: Integers = instance.whole_orders[arrays.job]  # of each operation
        self.delivery = deliveries_of(instance)  # of each job
        self.late: NDArray[np.bool_] = (schedule.tardiness_ticks > 0)[self.delivery[arrays.job]]
        self.due: Floats = arrays.due / arrays.scale
        counts = np.bincount(layout.pieces.operation, minlength=len(schedule))
        self.is_paused = (counts > 1) & (not self.by_crew)
        # The axis may be longer than the schedule, and on paper runs to midnight.
        day = SECONDS_IN["days"] / SECONDS_IN[instance.unit or "days"]
        self._origin = self.history.since if self.history else 0
        self._hours = self.history.hours if self.history else instance
        self._horizon = round(
            (1.3 * schedule.makespan + day - self._origin) * self._hours.arrays.scale
        )
        self._closed: dict[int | None, Floats] = {}
        self._accounts: dict[int, JobAccount] = {}
        self.fold = self._fold() if folded and instance.start else Fold(origin=self._origin)
        self._order_colours = with_new_orders(colours or {}, instance)
        self.colour, self.colour_keys = self._colours(colouring)

    @property
    def length(self) -> float:
        """Of the axis that shows it all, after folding."""
        return END_MARGIN * (self.fold.place(float(self.schedule.makespan)) or 1)

    @cached_property
    def first_thin(self) -> int:
        """The first row of outside work, or the number of rows. Such work takes no capacity."""
        return len(self.row_names) - int((self.layout.resource == self.resources.outside).sum())

    def viewport(
        self, plot: QRectF, times: tuple[float, float], row_height: float, line: float
    ) -> Viewport:
        """Lay the rows out from the top. A thin one has room for a `line` of text at most."""
        return Viewport(
            plot, *times, row_height, 0, self.fold, self.first_thin, min(row_height, line)
        )

    def even_height(self, rows: range, room: float, line: float) -> float:
        """Return the height of a full row at which these rows fill the room."""
        thin = len(rows[max(self.first_thin - rows.start, 0) :])
        room = max(room, 1)
        return max(room / len(rows), (room - thin * line) / max(len(rows) - thin, 1))

    @cached_property
    def storeys(self) -> int:
        """How many labels should fit into a row, one above the other."""
        return 2 if self.by != "machine" and (self.layout.whole_bars.height < 1).any() else 1

    @cached_property
    def short_names(self) -> list[list[str]]:
        if not self.by_job:
            return self._forms_of(self.kind_names)
        return [self._station_forms.get(at, []) for at in range(len(self.kind_names))]

    def forms(self, operation: int) -> list[str]:
        """Give ever shorter labels for an operation. Those in a crew's rows also say where."""
        members = [operation] if self.by in ("job", "tool") else self.lot_facts.members(operation)
        own = self.short_names[self.kind[operation]]
        if len(members) > 1:
            names = [self.short_names[self.kind[each]] for each in members]
            own = [", ".join(each[0] for each in names), ", ".join({e[-1]: 0 for e in names})]
            own.append(f"{len(members)} {'lots' if self.schedule.instance.has_lots else 'orders'}")
        if self.by == "machine" and (full := self.lot_facts.fullness(operation)):
            # Beside a percentage, a bare number would not read as an order.
            named = (each for each in own if each == own[0] or members[1:])
            return [*(f"{each} · {full}" for each in named), *([full] if members[1:] else own)]
        if not self.by_crew:
            return own
        whole, *shorter = self._station_forms[int(self.layout.station[operation])]
        # After an order's name, a bare number would read as its step.
        where = [whole, *(each for each in shorter if not each.isdecimal())]
        pairs = (own[0], where[0]), (own[-1], where[0]), (own[-1], where[-1])
        return [*map(" · ".join, pairs), *own]

    @cached_property
    def _station_forms(self) -> dict[int, list[str]]:
        """The short forms of the machines, and of the outside and work by hand if there is any."""
        numbers = sorted({*self.resources.machines, *np.unique(self.layout.station).tolist()})
        forms = short_forms(tuple(self._names[at] for at in numbers))
        return dict(zip(numbers, forms, strict=True))

    @cached_property
    def past_names(self) -> dict[str, list[str]]:
        """The short forms for each order, or machine, of the work that is done."""
        names = [*{bar.work.machine if self.by_job else bar.work.order: 0 for bar in self.past}]
        prefix = "M" if self.by_job else "" if self.schedule.instance.start else "J"
        return dict(zip(names, self._forms_of(labels(names, prefix)), strict=True))

    def _forms_of(self, names: list[str]) -> list[list[str]]:
        """Give ever shorter forms for the names of bars."""
        shop = self._ledger.asked if self._ledger else self.schedule.instance
        jobs = self._ledger.orders.values() if self._ledger else shop.jobs
        lots = {job.name: job.order for job in jobs if job.lot_of}
        return short_forms(tuple(names)) if self.by_job else job_forms(names, shop, lots)

    @cached_property
    def listed(self) -> list[int]:
        """The machines or orders that a legend names. Components go with their orders."""
        return [*self._station_forms] if self.by_job else orders_of(self.schedule.instance)

    def listed_name(self, number: int) -> str:
        """Name a machine or an order of the legend, also if the order's first lot is finished."""
        shop = self.schedule.instance
        is_renamed = not self.by_job and shop.jobs[number].lot_of
        return order_name(shop, number) if is_renamed else self.kind_names[number]

    def closed(self, resource: int | None) -> Floats:
        """Rows of start and end, for a machine or a person, or for most machines or all people."""
        key = None if resource is None else self.calendar_of(resource)
        if key not in self._closed:
            self._closed[key] = (
                self._quiet(0 if self.by == "person" else QUIET_SHARE)
                if resource is None
                else self._times(closed_times(self._hours, self._horizon, resource))
            )
        return self._closed[key]

    def calendar_of(self, resource: int) -> int:
        """The number of a resource's calendar, or -1 if it has none."""
        has_hours = self.worker(resource) is not None
        return int(self._hours.arrays.calendar_number[resource]) if has_hours else -1

    def worker(self, resource: int) -> Machine | Person | None:
        shop, people = self.schedule.instance, self.resources.people
        if resource in people:
            return shop.people[resource - people.start]
        return shop.machines[resource] if resource in self.resources.machines else None

    def overtime(self, resource: int) -> Sequence[tuple[float, float]]:
        """Shifts that are all given by date are the usual hours, and no overtime."""
        worker = self.worker(resource)
        return worker.overtime if worker and not worker.overtime_only else ()

    def operations_of(self, resource: int) -> NDArray[np.bool_]:
        """Tell for each operation whether it uses a resource."""
        uses = crew_uses(self.schedule)
        is_own: NDArray[np.bool_] = self.layout.station == resource
        is_own[uses.operation[uses.resource == resource]] = True
        return is_own[self.schedule.load_leader] if resource in self.resources.people else is_own

    @cached_property
    def past(self) -> list[PastBar]:
        """The history's work that has a row."""
        instance = self.schedule.instance
        machines = {each.name: at for at, each in enumerate(instance.machines)}
        jobs = {job.name: at for at, job in enumerate(instance.jobs)}
        bars = []
        for work in self.history.work if self.history else ():
            if work.machine in machines and (work.order in jobs or not self.by_job):
                machine = machines[work.machine]
                row = jobs[work.order] if self.by_job else int(self.layout.first_row[machine])
                colour = machine if self.by_job else self._colour_of(work.order)
                colour = NEUTRAL if self.colour_keys else colour % len(BAR_COLOURS)
                bars.append(PastBar(work, row, colour, self._open_pieces(work, machine)))
        has_lots = instance.moves_lots or (self._ledger and self._ledger.asked.moves_lots)
        return in_lanes(bars) if has_lots else bars

    def _open_pieces(self, work: PastWork, machine: int) -> list[list[float]]:
        """Work that was told of closed hours alone stays whole."""
        closed = self.closed(machine)
        within = closed[(closed[:, 1] > work.start) & (closed[:, 0] < work.end)]
        pieces = np.concatenate([[work.start], within.ravel(), [work.end]]).reshape(-1, 2)
        return [each for each in pieces.tolist() if each[0] < each[1]] or [[work.start, work.end]]

    def past_at(self, viewport: Viewport, point: QPointF) -> PastWork | None:
        row, time = viewport.row_at(point.y()), viewport.time_at(point.x())
        found = (
            bar for bar in self.past if bar.row == row and bar.work.start <= time <= bar.work.end
        )
        nearest = min(
            found,
            key=lambda e: abs(e.box(viewport, time, time).center().y() - point.y()),
            default=None,
        )
        return nearest.work if nearest and viewport.plot.contains(point) else None

    def account(self, job: int) -> JobAccount:
        if job not in self._accounts:
            self._accounts[job] = JobAccount(self.schedule, job)
        return self._accounts[job]

    @cached_property
    def old_start(self) -> Floats:
        """Where each operation that a re-plan has moved was before; otherwise NaN."""
        schedule, before = self.schedule, self.before or self.schedule
        starts = old_starts(before, schedule.instance) / schedule.instance.arrays.scale
        return np.where(has_moved(before, schedule), starts, np.nan)

    @cached_property
    def colour_number(self) -> Integers:
        """For each job or machine."""
        if self.by_job:
            return np.arange(len(self.kind_names), dtype=np.int64)
        shop = self.schedule.instance
        colours = np.array([self._colour_of(job.order) for job in shop.jobs], np.int64)
        return colours[shop.whole_orders]

    def _colour_of(self, job: str) -> int:
        """The shop knows a component's order even after that has left the plan."""
        return self._order_colours.get(self._ledger.order_of(job) if self._ledger else job, NEUTRAL)

    def extent(self, job: int) -> tuple[float, float]:
        """Return when a job begins, or is due if that is sooner, and when it is complete.

        An order includes its lots and components.
        """
        arrays = self.schedule.instance.arrays
        own = (self.order == job) | (arrays.job == job)
        done = self.schedule.ready_ticks[own].max() / arrays.scale
        return float(min(self.start[own].min(), self.due[job])), float(done)

    def row_of(self, focus: Focus) -> int | None:
        if self.by_job:
            return focus.job
        row = -1 if focus.machine is None else int(self.layout.first_row[focus.machine])
        return None if row < 0 else row

    def focus_on(self, row: int) -> Focus:
        return Focus(job=row) if self.by_job else Focus(machine=int(self.layout.resource[row]))

    def within(self, rows: range, first_time: float, last_time: float) -> Integers:
        """The operation of each bar that reaches into these rows and times."""
        return self.layout.bars.operation[self.layout.bars.within(rows, first_time, last_time)]

    def at(self, viewport: Viewport, point: QPointF) -> int | None:
        """The operation under the pointer."""
        bar = viewport.span_at(self.layout.bars, point)
        return None if bar is None else int(self.layout.bars.operation[bar])

    def lane_of(self, operation: int) -> tuple[float, float]:
        """The top and the height of an operation's bar or stripe, as shares of a whole bar's."""
        if lanes := self.layout.overlaps:
            return lanes.top[operation], lanes.height[operation]
        members = self.lot_facts.members(operation) if self.layout.has_loads else [operation]
        return members.index(operation) / len(members), 1 / len(members)

    def box(self, viewport: Viewport, operation: int) -> QRectF:
        """The first bar of an operation's work, or a null box if it has no row."""
        if not self.by_crew:
            box = viewport.box(self.row[operation], self.start[operation], self.end[operation])
            top, height = self.lane_of(operation)
            return box.adjusted(0, top * box.height(), 0, (top + height - 1) * box.height())
        pieces = self.layout.pieces
        own = np.flatnonzero(pieces.operation == operation)
        return viewport.boxes(pieces, own)[pieces.start[own].argmin()] if len(own) else QRectF()

    def boxes(self, viewport: Viewport, operations: Integers) -> list[QRectF]:
        """All the bars of some operations, by operation and then by start."""
        if not self.by_crew:
            return [self.box(viewport, each) for each in operations.tolist()]
        bars = self.layout.bars
        own = np.flatnonzero(np.isin(bars.operation, operations))
        return viewport.boxes(bars, own[np.lexsort((bars.start[own], bars.operation[own]))])

    def _quiet(self, share: float) -> Floats:
        among = self.resources.people if self.by == "person" else None
        return self._times(quiet_times(self._hours, self._horizon, share, among))

    def _times(self, ticks: Integers) -> Floats:
        """From the ticks of the shop that knows the hours."""
        return ticks / self._hours.arrays.scale + self._origin

    def _fold(self) -> Fold:
        instance = self.schedule.instance
        among = self.resources.people if self.by == "person" else self.resources.machines
        extra = [span for at in among for span in self.overtime(at)]
        quiet = without([(a, b) for a, b in self.closed(None).tolist()], extra)
        few = without(quiet, self._quiet(0).tolist())  # in which some machines work on
        hour = SECONDS_IN["hours"] / SECONDS_IN[instance.unit or "hours"]
        kept = dict.fromkeys(without(quiet, few), SEAM_HOURS * hour)
        for (a, b), work in zip(few, self._work_within(few), strict=True):
            kept[a, b] = max(QUIET_SQUEEZE * (b - a), min(work, EVENING_HOURS * hour))
        folds = np.array(
            [(a, b, k) for (a, b), k in sorted(kept.items()) if k < b - a], float
        ).reshape(-1, 3)
        return Fold(folds[:, :2], folds[:, 2], self._origin)

    def _work_within(self, stretches: Sequence[tuple[float, float]]) -> Floats:
        """Add up how long the machines work in each of these stretches of time."""
        pieces = self.layout.whole_pieces
        own = self.schedule.holds_machine[pieces.operation]
        times = np.concatenate([[0], pieces.start[own], pieces.end[own]])
        turn = np.argsort(times, kind="stable")
        at_work = np.cumsum(np.repeat([0, 1, -1], [1, own.sum(), own.sum()])[turn], dtype=float)
        until = np.append(0, np.cumsum(at_work[:-1] * np.diff(times[turn]), dtype=float))
        return np.diff(np.interp(np.reshape(stretches, (-1, 2)), times[turn], until)).ravel()

    def _colours(self, colouring: str) -> tuple[Integers, list[Key]]:
        """Each operation's, and a key to them unless they go with the bars' names."""
        instance = self.schedule.instance
        if colouring == "lateness" and instance.has_due_dates:
            is_due = np.array([job.due is not None for job in instance.jobs], bool)[self.order]
            colour = np.select([self.late, is_due], [LATE, ON_TIME], NEUTRAL)
            named = {"On time": ON_TIME, "Late": LATE, "No due date": NEUTRAL}
        elif colouring == "family" and instance.has_families:
            families = [operation.family for job in instance.jobs for operation in job.operations]
            usable = [number for number in range(len(BAR_COLOURS)) if number != NEUTRAL]
            # Those of finished work count too, so that the others keep their colours.
            asked = self._ledger.asked if self._ledger else instance
            routes = [job.operations for job in asked.jobs] + [p.operations for p in asked.parts]
            known = {*families, *(each.family for route in routes for each in route)}
            listed = enumerate(sorted(known - {""}, key=natural_key))
            named = {name: usable[at % len(usable)] for at, name in listed}
            colour = np.array([named.get(family, NEUTRAL) for family in families], np.int64)
            named.setdefault("No family", NEUTRAL)
        else:
            return self.colour_number[self.kind] % len(BAR_COLOURS), []
        used = set(np.unique(colour).tolist())
        keys = [Key(name, BAR_COLOURS[number]) for name, number in named.items() if number in used]
        return colour, keys[: len(BAR_COLOURS)]


def labels(names: list[str], prefix: str) -> list[str]:
    return [prefix + name if name.isdecimal() else name for name in names]
