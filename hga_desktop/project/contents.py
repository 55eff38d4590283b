"""What a project holds."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple
from uuid import uuid4

from hga_desktop.project.colours import Colours
from hga_desktop.project.origins import Origin
from hga_desktop.project.sources.understanding import Understanding
from solver import (
    ClassicParameters,
    InputError,
    Instance,
    Progress,
    Result,
    Schedule,
    Settings,
    catalog,
)
from solver.engines import Objective
from solver.ledger import Ledger, Renaming, ledger_of
from solver.model import Bounds, Message, MessageKind, OrderNotes, ShopKind, Time
from solver.planning import IssuedPlan, Report, carry_over
from solver.reading import STANDING
from solver.writing import Issued, ShopSheet

MAX_LIVE_HISTORY = 20_000
MAX_MOMENTS = 200
KEPT, QUOTE, WHAT_IF, ADOPTED = "Last plan", "Quote", "What-if", "Adopted"
MOMENT_BUDGET = 400_000  # start times, for all the moments of one run

# The editor's rows as typed: job, machine, duration, release, machine available from.
TextRows = tuple[tuple[str, ...], ...]


class Morning(NamedTuple):
    """The last time that progress was told, and the plan that it was filled in from."""

    report: Report
    before: Schedule  # what a re-plan is compared with
    is_open: bool = True  # the planner is still telling
    is_replanned: bool = False  # so that a later now goes by a later plan
    unissued: Report | None = None  # of a later plan, which was passed over as the floor lacks it

    def after(self, renaming: Renaming) -> "Morning":
        return self._replace(
            report=self.report.after(renaming),
            before=renaming.plan(self.before),
            unissued=self.unissued and self.unissued.after(renaming),
        )


class Baseline(NamedTuple):
    """The plan of the shop that this one is a copy of."""

    name: str
    schedule: Schedule


class WhatIf(NamedTuple):
    """Marks a copy in which a change is tried. Nobody works to its plan."""

    of: str  # the key of the real shop
    ledger: Ledger  # of that shop, when it was copied


class Shown(NamedTuple):
    """What is on show, by position. Without such a run, it is the shop's latest."""

    shop: int = 0
    run: int = -1


FIRST_SHOWN = Shown()


class Replanning(NamedTuple):
    before: Schedule
    pushed: Schedule
    events: tuple[str, ...]  # in words


@dataclass(kw_only=True)
class Run:
    """A schedule and where it came from. It keeps the instance as that was when it was solved."""

    name: str
    instance: Instance
    source: Instance  # the instance that it stands under; in format 1, a re-plan's differs
    settings: Settings | None = None  # None for a schedule that was read from a file
    initial: Schedule | None = None
    follows: Schedule | None = None  # the plan whose lists it keeps, unless a change pays
    before: Schedule | None = None  # what people last had; `follows` may be a draft made from it
    replanning: Replanning | None = None
    result: Result | None = None  # None while it runs
    schedule: Schedule | None = None  # the best so far, and later the user's edits to it
    history: list[Progress] = field(default_factory=list)
    moments: list[Progress] = field(default_factory=list)  # improvements, with their schedules

    @property
    def is_edited(self) -> bool:
        return self.result is not None and self.schedule != self.result.schedule

    @property
    def awaits_solving(self) -> bool:
        """Whether it is an earlier plan, timed again after a change that no search has seen."""
        return self.settings is None and self.before is not None

    @property
    def objective(self) -> Objective:
        if self.settings:
            return self.settings.objective
        return Objective.TARDINESS if self.instance.has_due_dates else Objective.MAKESPAN

    @property
    def engine_title(self) -> str:
        if self.settings:
            # A rule that is cut short gives a schedule that is not its own.
            is_cut = self.result and self.result.stopped and not self.settings.searches
            return self.settings.engine_title + (", cut short" if is_cut else "")
        if self.name.startswith(QUOTE):
            return "The last plan with a quoted order"
        if self.name.startswith((WHAT_IF, ADOPTED)):
            return "An estimate from a short search"
        return "Timed again after a change" if self.name == KEPT else "Opened from a file"

    @property
    def settings_text(self) -> str:
        """The limits, and whatever else differs from the defaults, apart from the seed."""
        settings = self.settings
        if settings is None or not settings.searches:
            return ""
        parts = [f"{settings.seconds_allowed:g} s"] if settings.seconds_allowed else []
        parts += ["automatic time"] * settings.is_automatic
        parts += [f"margin {settings.margin:g} %"] * bool(settings.margin)
        usual = vars(ClassicParameters())
        chosen = {"generations": settings.generations, "threads": settings.threads}
        for name, value in (chosen | vars(settings.classic)).items():
            if value != usual.get(name):
                parts.append(f"{name.replace('_', ' ')} {value}")
        parts += ["following" if self.follows else "continued"] * bool(self.follows or self.initial)
        return ", ".join(parts) or "standard"

    def record(self, progress: Progress) -> None:
        self.history.append(replace(progress, schedule=None) if progress.schedule else progress)
        if len(self.history) > MAX_LIVE_HISTORY:
            del self.history[1:-1:2]
        if progress.schedule is None:
            return
        rank = progress.schedule.rank(self.objective)
        # A search that pays for moves, or allows for a margin, may well prefer a worse figure.
        is_weighed = self.follows or (self.settings and self.settings.margin)
        if self.schedule is None or is_weighed or rank < self.schedule.rank(self.objective):
            self.schedule = progress.schedule
        self.moments.append(progress)
        room = min(max(MOMENT_BUDGET // self.instance.operation_count, 4), MAX_MOMENTS)
        if len(self.moments) > room:
            # Drop the one that was the best for the shortest time, but never the first or last.
            times = [moment.seconds for moment in self.moments]
            del self.moments[min(range(1, room), key=lambda at: times[at + 1] - times[at])]

    def copy(self) -> "Run":
        """For another thread to read."""
        return replace(self, history=list(self.history), moments=list(self.moments))

    def result_so_far(self) -> Result | None:
        """A run in progress is taken as stopped here."""
        if self.result or not (self.settings and self.schedule and self.moments):
            return self.result
        bounds, objective = Bounds(self.instance), self.objective
        return Result(
            schedule=self.schedule,
            settings=self.settings,
            lower_bound=bounds.value(Objective.MAKESPAN),
            cost_bound=bounds.value(objective) if objective.counts_jobs else None,
            generations=self.history[-1].generation,
            seconds=self.history[-1].seconds,
            seconds_to_best=self.moments[-1].seconds,
            stopped=True,
            history=tuple(self.history),
        )


def kept_run(instance: Instance, schedule: Schedule, *earlier: Schedule) -> Run | None:
    """None if these queues would need a machine after its hours have run out."""
    with suppress(InputError):
        carried = carry_over(schedule, instance, *earlier)
        return Run(name=KEPT, instance=instance, source=instance, schedule=carried)
    return None


@dataclass(frozen=True)
class Data:
    """A shop's ledger, and a plain shop's rows for as long as they hold mistakes."""

    ledger: Ledger
    draft: TextRows | None = None
    kept: Run | None = None  # the last schedule's queues, timed again since the shop changed
    sheets: tuple[ShopSheet, ...] | None = None  # a whole shop as it was typed
    mistake: str = ""  # why `ledger` lags behind the sheets

    @classmethod
    def of(cls, shop: Instance | Ledger) -> "Data":
        return cls(shop if isinstance(shop, Ledger) else ledger_of(shop))

    def named(self, name: str) -> "Data":
        ledger = self.ledger
        return replace(self, ledger=replace(ledger, asked=replace(ledger.asked, name=name)))

    @cached_property
    def problem(self) -> str:
        """Why there is no work that could be planned, if there is none."""
        try:
            _ = self.ledger.work_left
        except InputError as error:
            return str(error)
        return ""

    @property
    def instance(self) -> Instance:
        """The work that is left. While there is a `problem`, what is asked stands in for it."""
        return self.ledger.asked if self.problem else self.ledger.work_left

    @property
    def has_mistakes(self) -> bool:
        return self.draft is not None or bool(self.mistake)

    @cached_property
    def bound(self) -> Callable[[Objective], Time]:
        """Gives the value of an objective that no schedule can beat."""
        return cache(Bounds(self.instance).value)


@dataclass
class OpenInstance:
    data: Data
    runs: list[Run] = field(default_factory=list)
    as_opened: Data | None = field(default=None, compare=False)  # can be had again from its file
    origin: Origin | None = None
    as_read: Ledger | None = None  # what that file held then
    understanding: Understanding = field(default_factory=Understanding)
    morning: Morning | None = None
    baseline: Baseline | None = None
    what_if: WhatIf | None = None
    key: str = field(default_factory=lambda: uuid4().hex, compare=False)  # outlasts a new name
    colours: Colours = field(default_factory=dict)
    issued: Issued = field(default_factory=dict)
    issued_plan: IssuedPlan | None = None
    unread_news: str = field(default="", compare=False)  # says which file awaits a reload

    @classmethod
    def opened(
        cls,
        shop: Instance | Ledger,
        origin: Origin | None = None,
        understanding: Understanding | None = None,
    ) -> "OpenInstance":
        """Does the slow look-ups at once, so call it off the GUI thread for a large shop."""
        data = Data.of(shop)
        _ = data.bound(Objective.MAKESPAN), catalog.recognise(data.instance)
        return cls(
            data,
            as_opened=data,
            origin=origin,
            as_read=data.ledger if origin else None,
            understanding=understanding or Understanding(),
        )

    @property
    def instance(self) -> Instance:
        return self.data.instance

    @property
    def ledger(self) -> Ledger:
        return self.data.ledger

    @property
    def is_living(self) -> bool:
        """Whether progress means anything here. A textbook's shop needs a re-plan first."""
        asked = self.ledger.asked
        is_promised = asked.has_due_dates and self.is_whole
        return bool(asked.start or is_promised or self._has_parts or self.ledger.log)

    @property
    def is_whole(self) -> bool:
        """Whether it is a planner's. An exercise with due dates becomes so with the sheets."""
        asked = self.ledger.asked
        is_taken_up = asked.kind is ShopKind.JOB and (self.data.sheets or self.ledger.log)
        is_promised = asked.has_due_dates and is_taken_up
        return bool(not asked.is_exercise or is_promised or self.ledger.pins or self._has_parts)

    @property
    def has_pieces(self) -> bool:
        """Whether any order is of several pieces, and so could be split."""
        return any(job.quantity > 1 for job in self.ledger.asked.jobs)

    @property
    def has_orders(self) -> bool:
        """Whether its jobs have the dates or the quantities of orders, which a benchmark's lack."""
        asked = self.ledger.asked
        return self.is_living and bool(asked.start or asked.has_due_dates or self.has_pieces)

    @property
    def _has_parts(self) -> bool:
        return bool(self.ledger.asked.parts) and self.ledger.asked.kind is ShopKind.JOB

    @property
    def is_worked_to(self) -> bool:
        """Whether people work to its plan, as dates or progress show. An exercise has neither."""
        return bool(self.ledger.asked.start or self.ledger.log or self.morning)

    def trial(self) -> WhatIf | None:
        """Return the mark for a copy of this shop. A student's copy is just another shop."""
        is_planners = self.is_living and self.is_whole
        return self.what_if or (WhatIf(self.key, self.ledger) if is_planners else None)

    def current_notices(self, notices: Iterable[Message]) -> list[Message]:
        """Leave out the notices of a reading that no longer hold for the shop as it is now."""
        has_moved_on = self.ledger.now != self.ledger.asked.start
        is_as_read = self.ledger == self.as_read
        return [
            each
            for each in notices
            if not (has_moved_on and each.kind is MessageKind.ASSUMED_START)
            if is_as_read or each.subject != STANDING
        ]

    @property
    def needs_overview(self) -> bool:
        is_planners = not self.instance.is_exercise or (
            self.instance.has_due_dates and self.is_whole
        )
        # The editor has a box for the kind.
        return is_planners or any(each.key != "kind" for each in self.understanding.questions)

    def is_current(self, run: Run) -> bool:
        """False once the instance has been edited since the run."""
        return not self.data.problem and run.source.is_same_shop(self.instance)

    def order_notes(self, left: Instance) -> OrderNotes:
        """Return the notes on a plan's orders. The ledger adds to them, unless that is outdated."""
        if left.is_same_shop(self.instance):
            return OrderNotes(left, self.ledger.shortfalls, self.ledger.asked.jobs)
        return OrderNotes(left)

    @property
    def latest(self) -> Run | None:
        """The last run that still fits the data, or else the queues that were kept."""
        return next(filter(self.is_current, reversed(self.runs)), self.data.kept)

    def morning_after(self, plan: Schedule) -> Morning:
        """Begin a morning from the latest plan, or from the lists that the floor has instead."""
        latest = Report(plan, self.ledger)
        if held := self.issued_plan and self.issued_plan.in_place_of(plan):
            return Morning(Report(held, self.ledger), held, unissued=latest)
        return Morning(latest, plan)

    def bound_of(self, run: Run, objective: Objective = Objective.MAKESPAN) -> Time | None:
        """What one run has proved holds for all runs of the same data."""
        alike = [each.result for each in (run, *self.runs) if each.instance is run.instance]
        if objective.counts_jobs:
            bounds = [r.bound for r in alike if r and r.settings.objective == objective]
        elif run.result:
            bounds = [result.lower_bound for result in alike if result]
        else:
            bounds = [each.lower_bound for each in run.history[-1:] if each.lower_bound is not None]
        if bounds:
            return max(bounds)
        return self.data.bound(objective) if run.instance.is_same_shop(self.instance) else None

    def next_name(self, kind: str) -> str:
        numbers = [run.name.removeprefix(f"{kind} ") for run in self.runs]
        last = max((int(n) for n in numbers if n.isdecimal() and len(n) < 9), default=0)
        return f"{kind} {last + 1}"
