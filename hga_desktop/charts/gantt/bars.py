"""A schedule laid out in rows of coloured bars."""

from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from hga_desktop.charts.gantt.machine_order import machine_order
from hga_desktop.charts.gantt.names import job_forms, short_forms
from hga_desktop.charts.gantt.spans import Floats, Spans
from hga_desktop.charts.gantt.viewport import Fold, Viewport
from hga_desktop.charts.legend import Key
from hga_desktop.project.colours import Colours, with_new_orders
from hga_desktop.project.project import Focus
from hga_desktop.widgets.theme import BAR_COLOURS
from solver import Schedule
from solver.ledger import Ledger
from solver.model import (
    SECONDS_IN,
    Integers,
    Pieces,
    changeover_pieces,
    closed_times,
    natural_key,
    orders_of,
    quiet_times,
    without,
    work_pieces,
)
from solver.planning import JobAccount, PastWork, has_moved, history_of, old_starts

END_MARGIN = 1.02
SEAM_SECONDS = 2400  # what is left of a folded night or weekend
QUIET_SHARE = 0.25  # of the machines; a furnace that runs on doesn't keep the night from folding
QUIET_SQUEEZE = 0.2  # of time in which those few are open, so that their bars stay in sight
NEUTRAL, ON_TIME, LATE = 9, 10, 23  # of the bars' colours


class PastBar(NamedTuple):
    work: PastWork
    row: int
    colour: int
    pieces: list[list[float]]  # the start and end of each stretch of open time


class Bars:
    """Rows are machines and bars are named after jobs, or the other way round."""

    def __init__(
        self,
        schedule: Schedule,
        by_job: bool,
        before: Schedule | None = None,
        colouring: str = "job",  # or "family" or "lateness", where the shop has such
        folded: bool = False,
        ledger: Ledger | None = None,  # for the work before the schedule begins
        colours: Colours | None = None,  # that the shop's orders have been given
    ) -> None:
        instance, arrays = schedule.instance, schedule.instance.arrays
        self.schedule, self.by_job, self.before = schedule, by_job, before
        jobs = labels([job.name for job in instance.jobs], "" if instance.start else "J")
        machines = labels([machine.name for machine in instance.machines], "M")
        machines += ["Outside"] * bool(arrays.outside.any())
        self._ledger = ledger if ledger and ledger.log else None
        self.history = history_of(self._ledger, schedule) if self._ledger else None
        # Any number of orders can be outside at once, so that row has as many lanes as it needs.
        lane = _lanes(schedule)
        earlier = self._ledger.asked if self._ledger else before.instance if before else None
        lanes = np.full(
            lane.max(initial=-1, where=arrays.outside) + 1, len(instance.machines), np.int64
        )
        self.row_machine = np.append(machine_order(instance, earlier), lanes)
        self.machine_row = np.argsort(self.row_machine, kind="stable")
        self.row = arrays.job if by_job else self.machine_row[schedule.machine] + lane
        self.row_names = jobs if by_job else [machines[at] for at in self.row_machine.tolist()]
        self.kind, self.kind_names = (schedule.machine, machines) if by_job else (arrays.job, jobs)
        self.start: Floats = schedule.start_ticks / arrays.scale
        self.end: Floats = schedule.end_ticks / arrays.scale
        self.instants = np.flatnonzero(schedule.end_ticks == schedule.start_ticks)
        self.order: Integers = instance.whole_orders[arrays.job]  # of each operation
        self.late: NDArray[np.bool_] = (schedule.tardiness_ticks > 0)[self.order]
        self.due: Floats = arrays.due / arrays.scale

        lasting = np.flatnonzero(schedule.end_ticks > schedule.start_ticks)
        self._whole = Spans(lasting, self.row[lasting], self.start[lasting], self.end[lasting])
        self.sorted = self._whole.operation
        self.pieces = self._spans(_pieces(schedule)) if arrays.calendars else self._whole
        self.is_paused = np.bincount(self.pieces.operation, minlength=len(schedule)) > 1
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
    def short_names(self) -> list[list[str]]:
        return self._forms_of(self.kind_names)

    @cached_property
    def past_names(self) -> dict[str, list[str]]:
        """The short forms for each order, or machine, of the work that is done."""
        names = [*{bar.work.machine if self.by_job else bar.work.order: 0 for bar in self.past}]
        prefix = "M" if self.by_job else "" if self.schedule.instance.start else "J"
        return dict(zip(names, self._forms_of(labels(names, prefix)), strict=True))

    def _forms_of(self, names: list[str]) -> list[list[str]]:
        """Give ever shorter forms for the names of bars."""
        shop = self._ledger.asked if self._ledger else self.schedule.instance
        return short_forms(tuple(names)) if self.by_job else job_forms(names, shop)

    @cached_property
    def listed(self) -> list[int]:
        """The machines or orders that a legend names. Components go with their orders."""
        return [*range(len(self.kind_names))] if self.by_job else orders_of(self.schedule.instance)

    @cached_property
    def changeovers(self) -> Spans:
        return self._spans(changeover_pieces(self.schedule))

    def closed(self, machine: int | None) -> Floats:
        """Rows of start and end, for a machine or for most of the shop."""
        key = None if machine is None else int(self._hours.arrays.calendar_number[machine])
        if key not in self._closed:
            if machine is None:
                self._closed[key] = self._times(
                    quiet_times(self._hours, self._horizon, QUIET_SHARE)
                )
            else:
                self._closed[key] = self._times(closed_times(self._hours, self._horizon, machine))
        return self._closed[key]

    def overtime(self, machine: int) -> Sequence[tuple[float, float]]:
        """Shifts that are all given by date are a machine's usual hours, and no overtime."""
        machines = self.schedule.instance.machines
        is_extra = machine < len(machines) and not machines[machine].overtime_only
        return machines[machine].overtime if is_extra else ()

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
                row = jobs[work.order] if self.by_job else int(self.machine_row[machine])
                colour = machine if self.by_job else self._colour_of(work.order)
                colour = NEUTRAL if self.colour_keys else colour % len(BAR_COLOURS)
                bars.append(PastBar(work, row, colour, self._open_pieces(work, machine)))
        return bars

    def _open_pieces(self, work: PastWork, machine: int) -> list[list[float]]:
        """Work that was told of closed hours alone stays whole."""
        closed = self.closed(machine)
        within = closed[(closed[:, 1] > work.start) & (closed[:, 0] < work.end)]
        pieces = np.concatenate([[work.start], within.ravel(), [work.end]]).reshape(-1, 2)
        return [each for each in pieces.tolist() if each[0] < each[1]] or [[work.start, work.end]]

    def past_at(self, viewport: Viewport, point: QPointF) -> PastWork | None:
        row, time = viewport.row_at(point.y()), viewport.time_at(point.x())
        found = (
            bar.work
            for bar in self.past
            if bar.row == row and bar.work.start <= time <= bar.work.end
        )
        return next(found, None) if viewport.plot.contains(point) else None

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
        colours = np.array([self._colour_of(job.name) for job in shop.jobs], np.int64)
        return colours[shop.whole_orders]

    def _colour_of(self, job: str) -> int:
        """The shop knows a component's order even after that has left the plan."""
        return self._order_colours.get(self._ledger.order_of(job) if self._ledger else job, NEUTRAL)

    def row_of(self, focus: Focus) -> int | None:
        if self.by_job:
            return focus.job
        return None if focus.machine is None else int(self.machine_row[focus.machine])

    def focus_on(self, row: int) -> Focus:
        return Focus(job=row) if self.by_job else Focus(machine=int(self.row_machine[row]))

    def within(self, rows: range, first_time: float, last_time: float) -> Integers:
        """The operations that reach into these rows and times."""
        return self.sorted[self._whole.within(rows, first_time, last_time)]

    def at(self, viewport: Viewport, point: QPointF) -> int | None:
        """The operation under the pointer, or failing that within two pixels of it."""
        row, time = viewport.row_at(point.y()), viewport.time_at(point.x())
        if not viewport.plot.contains(point):
            return None
        for reach in (0, 2 / viewport.pixels_per_time):
            for operation in self.within(range(row, row + 1), time - reach, time + reach):
                return int(operation)
        return None

    def box(self, viewport: Viewport, operation: int) -> QRectF:
        return viewport.box(self.row[operation], self.start[operation], self.end[operation])

    def neighbour(self, operation: int | None, along: int, across: int) -> int | None:
        """The next operation along a row, or the nearest in time in the next row that has any."""
        if not len(self.sorted) or operation is None:
            return int(self.sorted[0]) if len(self.sorted) else None
        rows = self.row[self.sorted]
        if along:
            own = self.sorted[rows == self.row[operation]]
            ahead = own[(self.start[own] - self.start[operation]) * along > 0]
            return int(ahead[0 if along > 0 else -1]) if len(ahead) else operation
        beyond = rows[(rows - self.row[operation]) * across > 0]
        if not len(beyond):
            return operation
        others = self.sorted[rows == beyond[0 if across > 0 else -1]]
        distance = (
            self.start[others] + self.end[others] - self.start[operation] - self.end[operation]
        )
        return int(others[np.abs(distance).argmin()])

    def _spans(self, pieces: Pieces) -> Spans:
        operation, scale = pieces.operation, self.schedule.instance.arrays.scale
        return Spans(operation, self.row[operation], pieces.start / scale, pieces.end / scale)

    def _times(self, ticks: Integers) -> Floats:
        """From the ticks of the shop that knows the hours."""
        return ticks / self._hours.arrays.scale + self._origin

    def _fold(self) -> Fold:
        instance, quiet = self.schedule.instance, self.closed(None)
        if extra := [span for at in range(len(instance.machines)) for span in self.overtime(at)]:
            quiet = np.array(without([(a, b) for a, b in quiet.tolist()], extra), float).reshape(
                -1, 2
            )
        length = quiet[:, 1] - quiet[:, 0]
        shut = self._times(quiet_times(self._hours, self._horizon, 0))
        shut = shut[shut[:, 0] >= quiet[0, 0]] if len(quiet) else shut[:0]
        within = np.searchsorted(quiet[:, 0], shut[:, 0], "right") - 1
        worked = length - np.bincount(within, shut[:, 1] - shut[:, 0], len(quiet))
        kept = SEAM_SECONDS / SECONDS_IN[instance.unit or "hours"] + QUIET_SQUEEZE * worked
        return Fold(quiet[kept < length], kept[kept < length], self._origin)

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


def _lanes(schedule: Schedule) -> Integers:
    """For outside work, the first lane that is free at its start; for all else, 0."""
    lane = np.zeros(len(schedule), np.int64)
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    for operation in schedule.sequence[
        schedule.instance.arrays.outside[schedule.sequence]
    ].tolist():
        while busy and busy[0][0] <= schedule.start_ticks[operation]:
            heappush(free, heappop(busy)[1])
        lane[operation] = heappop(free) if free else len(busy)
        heappush(busy, (int(schedule.end_ticks[operation]), int(lane[operation])))
    return lane


def _pieces(schedule: Schedule) -> Pieces:
    """Outside work never pauses."""
    own = np.flatnonzero(
        schedule.instance.arrays.outside & (schedule.end_ticks > schedule.start_ticks)
    )
    outside = own, schedule.start_ticks[own], schedule.end_ticks[own]
    return Pieces(*map(np.concatenate, zip(work_pieces(schedule), outside, strict=True)))
