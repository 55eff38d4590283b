"""The open work, and which part of it is on show."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from hga_desktop.project import today
from hga_desktop.project.colours import with_new_orders
from hga_desktop.project.commands import Add, Assign, Remove, forget
from hga_desktop.project.contents import (
    FIRST_SHOWN,
    Data,
    Morning,
    OpenInstance,
    Run,
    Shown,
    kept_run,
)
from solver import InputError, Instance, Progress, Schedule
from solver.engines import Objective
from solver.ledger import Renaming
from solver.model import Resources, stations
from solver.planning import IssuedPlan
from solver.writing import Issued

UNDO_LIMIT = 200
RESTORABLE_REMOVALS = 5  # older ones are forgotten, so that removing things does free memory


class Focus(NamedTuple):
    """What is selected in the schedule, by number."""

    operation: int | None = None
    job: int | None = None
    machine: int | None = None  # or any other of the shop's `Resources`


class Offer(NamedTuple):
    """A button beside a notice."""

    title: str
    take: Callable[[], object]


class Project(QObject):
    contents_changed = Signal()  # instances or runs came, went or changed
    view_changed = Signal()  # another schedule, or none, is on show
    progressed = Signal()  # the run in progress has news
    focus_changed = Signal()
    order_asked = Signal(str)  # about one that the schedule lacks, and so can't be in focus
    goal_changed = Signal()
    opened = Signal()  # a shop whose reading deserves a look
    start_moved = Signal()  # to a later time, with no word of the work until then
    news_changed = Signal()  # a shop's file awaits a reload, or no longer does
    noticed = Signal(str, object)  # something to tell without stopping the user, and an Offer

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(UNDO_LIMIT)
        self.shops: list[OpenInstance] = []
        self.path: Path | None = None
        self.digest = ""  # of that file, as it was last read or written
        self.shop: OpenInstance | None = None
        self.run: Run | None = None
        self.compared: list[tuple[OpenInstance, Run]] = []  # all selected runs, `run` among them
        self.running: Run | None = None
        self.experimenting = False
        self.is_in_lab = False
        self.experiment_files: set[Path] = set()  # read for an experiment, without being opened
        self.moment: Progress | None = None
        self.focus = Focus()
        self.goal = Objective.MAKESPAN  # of the next run
        self._focused_instance: Instance | None = None

    @property
    def schedule(self) -> Schedule | None:
        """The one on show."""
        if self.moment:
            return self.moment.schedule
        return self.run.schedule if self.run else None

    @property
    def objective(self) -> Objective:
        """What the schedule on show is judged by: its run's goal, or else the chosen one."""
        return self.run.objective if self.run and self.run.settings else self.goal

    @property
    def plan(self) -> Schedule | None:
        """The schedule of the work that is left: the one on show, or else the latest."""
        return self._plan_of(self.shop) if self.shop else None

    @property
    def open_morning(self) -> Morning | None:
        """While progress is being told, and no old run is looked at."""
        shop = self.shop
        is_current = shop is not None and (self.run is None or shop.is_current(self.run))
        return (
            shop.morning if shop and is_current and shop.morning and shop.morning.is_open else None
        )

    @property
    def before(self) -> Schedule | None:
        """What the schedule on show was re-planned from."""
        if self.run and (morning := self.open_morning):
            return morning.before
        return self.run.replanning.before if self.run and self.run.replanning else None

    @property
    def can_edit(self) -> bool:
        settled = self.run is not self.running and not self.moment
        return settled and self.schedule is not None

    @property
    def is_modified(self) -> bool:
        """Merely opening files makes no work that could be lost."""
        has_work = any(shop.runs or shop.data is not shop.as_opened for shop in self.shops)
        return not self.undo_stack.isClean() and (has_work or self.path is not None)

    @property
    def place(self) -> Shown:
        runs = self.shop.runs if self.shop else []
        return Shown(
            next((at for at, each in enumerate(self.shops) if each is self.shop), 0),
            next((at for at, each in enumerate(runs) if each is self.run), -1),
        )

    @property
    def shops_by_likelihood(self) -> list[OpenInstance]:
        """The open shops, starting with the one that a new file most likely means.

        That is the one on show, or the real shop if a what-if is on show.
        """
        first = self.shop and (self.real_shop(self.shop) or self.shop)
        return sorted(self.shops, key=lambda each: (each is not first, each.what_if is not None))

    def real_shop(self, copy: OpenInstance) -> OpenInstance | None:
        """Return the shop that a what-if was copied from, if that is still open."""
        return next((s for s in self.shops if copy.what_if and s.key == copy.what_if.of), None)

    def holds(self, run: Run) -> bool:
        return any(run is each for shop in self.shops for each in shop.runs)

    def shops_from(self, path: Path) -> list[OpenInstance]:
        return [s for s in self.shops if s.origin and s.origin.holds(path)]

    def lose_source(self, path: Path) -> None:
        """Shops that can't be had again from their file are work to be saved."""
        for shop in self.shops_from(path):
            shop.as_opened = None
        self.contents_changed.emit()

    def record_issue(self, shop: OpenInstance, issued: Issued, plan: IssuedPlan) -> None:
        """Note the lists that the floor now holds. Undo skips this: paper can't be undone."""
        if (issued, plan) != (shop.issued, shop.issued_plan):
            shop.issued, shop.issued_plan = issued, plan
            if shop.morning and not shop.morning.is_open:  # the plan that it kept is outdated
                shop.morning = shop.morning._replace(is_replanned=True)
            self.undo_stack.resetClean()
            self.contents_changed.emit()

    def reset(
        self,
        shops: Sequence[OpenInstance],
        path: Path | None,
        place: Shown = FIRST_SHOWN,
        digest: str = "",
    ) -> None:
        self.shops, self.path, self.digest = list(shops), path, digest
        self.undo_stack.clear()
        shop = dict(enumerate(shops)).get(place.shop, shops[0]) if shops else None
        self.show_change(shop, dict(enumerate(shop.runs)).get(place.run) if shop else None)

    def add(self, shop: OpenInstance, run: Run | None = None) -> None:
        self.undo_stack.push(Add(f"Add {run.name if run else shop.instance.name}", self, shop, run))

    def remove(self, shop: OpenInstance, run: Run | None = None) -> None:
        stack = self.undo_stack
        stack.push(Remove(f"Remove {run.name if run else shop.instance.name}", self, shop, run))
        removals = 0
        for command in map(stack.command, reversed(range(stack.count()))):
            removals += isinstance(command, Remove)
            if removals > RESTORABLE_REMOVALS:
                forget(command)

    def assign(self, text: str, shop: OpenInstance, run: Run | None, **field: object) -> None:
        self.undo_stack.push(Assign(text, self, shop, run, **field))

    def change_shop(
        self,
        text: str,
        shop: OpenInstance,
        data: Data,
        renaming: Renaming | None = None,
        **fields: object,
    ) -> None:
        """The queues on show are kept and timed again, so that the chart never goes blank.

        All that the shop knows follows the `renaming`, and so does a morning among the `fields`.
        """
        plan, kept, old = self._plan_of(shop), shop.data.kept, shop.ledger
        source, renaming = self._run_of(shop), renaming or Renaming()
        is_untold = "morning" not in fields and data.ledger.is_later_than(old)
        if fields.get("morning", shop.morning) is shop.morning and not self.open_morning:
            fields |= self._worked_to(shop, plan, is_untold)
        morning = fields.get("morning", shop.morning)
        if renaming and isinstance(morning, Morning):
            morning = fields["morning"] = morning.after(renaming)
        if any(renaming.names.values()):
            fields |= _renamed(shop, renaming)
            plan = plan and renaming.plan(plan)
        plans = [
            *filter(None, [plan, morning.report.plan if isinstance(morning, Morning) else None])
        ]
        if isinstance(morning, Morning) and _changes_plans(shop, morning, data):
            plans.reverse()
        if data.problem or shop.data.problem or not data.instance.is_same_shop(shop.instance):
            kept = kept_run(data.instance, *plans) if plans and not data.problem else None
            if kept and source:
                before = source.before if source is shop.data.kept else source.schedule
                kept.before = before and renaming.plan(before)
        with self.as_one_step(text):
            for name, value in (fields | {"data": replace(data, kept=kept)}).items():
                if value is not getattr(shop, name):  # each change has all the panels refreshed
                    self.assign(text, shop, None, **{name: value})
        if is_untold and plan:
            self.start_moved.emit()

    def _plan_of(self, shop: OpenInstance) -> Schedule | None:
        run = self._run_of(shop)
        return run.schedule if run else None

    def _run_of(self, shop: OpenInstance) -> Run | None:
        is_shown = shop is self.shop and self.run and shop.is_current(self.run)
        return self.run if is_shown else shop.latest

    def _worked_to(
        self, shop: OpenInstance, plan: Schedule | None, is_past: bool = False
    ) -> dict[str, Morning]:
        """The field that keeps a plan's times before a change, as they tell what is done by now."""
        is_kept = shop.morning is not None and not shop.morning.is_replanned
        if plan is None or is_kept or not (is_past or today.is_under_way(shop, plan)):
            return {}
        return {"morning": shop.morning_after(plan)._replace(is_open=False)}

    @contextmanager
    def as_one_step(self, text: str) -> Iterator[None]:
        self.undo_stack.beginMacro(text)
        try:
            yield
        finally:
            self.undo_stack.endMacro()

    def edit_schedule(self, schedule: Schedule) -> None:
        if self.shop and self.can_edit:
            shop, run = self.shop, self.run
            is_current = run is not None and shop.is_current(run)
            fields = self._worked_to(shop, self.schedule) if is_current else {}
            with self.as_one_step("Move Operation"):
                for name, value in fields.items():
                    self.assign("Move Operation", shop, None, **{name: value})
                self.assign("Move Operation", shop, run, schedule=schedule)

    def show_change(self, shop: OpenInstance | None, run: Run | None) -> None:
        self._select(shop, run, ())
        self.contents_changed.emit()
        self._announce_view()

    def notice(self, text: str, offer: Offer | None = None) -> None:
        self.noticed.emit(text, offer)

    @contextmanager
    def refusal_noticed(self) -> Iterator[None]:
        """What can't be done is told in a notice."""
        try:
            yield
        except InputError as error:
            self.notice(str(error))

    def select(
        self,
        shop: OpenInstance | None,
        run: Run | None = None,
        compared: Sequence[tuple[OpenInstance, Run]] = (),
    ) -> None:
        """Without a run, the instance's latest is shown, if it still fits the data."""
        self._select(shop, run, compared)
        self._announce_view()

    def show_moment(self, moment: Progress | None) -> None:
        self.moment = moment
        self._announce_view()

    def aim_at(self, goal: Objective) -> None:
        if goal != self.goal:
            self.goal = goal
            self.goal_changed.emit()

    def set_experimenting(self, experimenting: bool) -> None:
        self.experimenting = experimenting
        self.progressed.emit()

    @property
    def focused_order(self) -> int | None:
        """The selected job, or the order that it is a component of."""
        if self.schedule is None or self.focus.job is None:
            return None
        return int(self.schedule.instance.whole_orders[self.focus.job])

    def focused_names(self) -> tuple[str, str]:
        """Of the selected job and machine; empty where there is none."""
        job, machine = self.focus.job, self.focus.machine
        if self.schedule is None:
            return "", ""
        jobs, machines = self.schedule.instance.jobs, self.schedule.instance.machines
        return (
            "" if job is None else jobs[job].name,
            "" if machine is None or machine >= len(machines) else machines[machine].name,
        )

    def focused_person(self) -> str:
        """The selected person, or whoever does the selected operation; empty if there is none."""
        plan, (operation, _, number) = self.schedule, self.focus
        if plan and number is not None and number in (resources := Resources(plan.instance)).people:
            return resources.names[number]
        if plan is None or operation is None or (person := plan.main_person[operation]) < 0:
            return ""
        return plan.instance.people[person].name

    def set_focus(self, focus: Focus) -> None:
        if focus != self.focus:
            self.focus = focus
            self.focus_changed.emit()

    def focus_operation(self, operation: int | None) -> None:
        if operation is None or self.schedule is None:
            self.set_focus(Focus())
            return
        job = self.schedule.instance.arrays.job[operation]
        self.set_focus(Focus(operation, int(job), int(stations(self.schedule)[operation])))

    def _select(
        self,
        shop: OpenInstance | None,
        run: Run | None,
        compared: Sequence[tuple[OpenInstance, Run]],
    ) -> None:
        if shop:  # every change to a shop shows it, so no new order gets past here
            shop.colours = with_new_orders(shop.colours, shop.ledger.asked)
            run = run or shop.latest
        self.shop, self.run, self.moment = shop, run, None
        self.compared = list(compared) or ([(shop, run)] if shop and run else [])

    def _announce_view(self) -> None:
        owner = self.schedule or self.run
        shown = owner.instance if owner else None
        if shown is not self._focused_instance:
            self._focused_instance = shown
            self.focus = Focus()  # its numbers meant another instance's operations
        self.view_changed.emit()


def _renamed(shop: OpenInstance, renaming: Renaming) -> dict[str, object]:
    """Return the other fields that speak of a shop's orders by name. Paper keeps the old names."""
    baseline, issued = shop.baseline, shop.issued_plan
    return {
        "baseline": baseline and baseline._replace(schedule=renaming.plan(baseline.schedule)),
        "issued_plan": issued and issued._replace(plan=renaming.plan(issued.plan)),
        "colours": {renaming.order(name): colour for name, colour in shop.colours.items()},
    }


def _changes_plans(shop: OpenInstance, morning: Morning, data: Data) -> bool:
    """Tell whether progress now goes by another plan than the one on show, as must the queues."""
    if morning.unissued:
        return shop.ledger.now == morning.report.ledger.now != data.ledger.now
    return shop.morning is not None and morning.report is shop.morning.unissued
