"""The commands by which a planner's decisions outlast every search."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import partial

import numpy as np

from hga_desktop.charts.gantt.names import operation_title
from hga_desktop.controllers.runner import in_background
from hga_desktop.dialogs.moment import MomentDialog
from hga_desktop.panels.workspace import Workspace
from hga_desktop.project.goals import show_figure, show_on_time, show_value, told_effect
from hga_desktop.project.progress.mornings import (
    changeable,
    current_plan,
    is_behind_the_floor,
    likely_now,
    next_morning,
    set_now,
)
from hga_desktop.project.project import Offer, Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.moments import MomentBox
from solver import InputError, Pin, Schedule
from solver.engines import Objective
from solver.ledger import Ledger, moment_in
from solver.model import counted
from solver.planning import (
    do_next,
    give_to,
    head_of,
    keep_list,
    keep_on_machine,
    keep_place,
    not_before,
    open_queue,
    pin_of,
    with_and_without_pins,
    without_pins,
)


class Pinning:
    def __init__(self, workspace: Workspace, project: Project) -> None:
        self._workspace, self._project = workspace, project
        workspace.pins.removal_asked.connect(self.remove)

    def do_next(self) -> None:
        self._pin_selected("Do Next", do_next)

    def keep_on_machine(self) -> None:
        self._pin_selected("Keep on This Machine", keep_on_machine)

    def give_to(self, person: str = "") -> None:
        """Without a name, the step stays with whoever does it in the plan."""
        self._pin_selected("Pin to a Person", partial(give_to, person=person))

    def not_before(self) -> None:
        self._pin_selected("Not Before", self._ask_not_before)

    def keep_list(self, machine: str = "") -> None:
        machine = machine or self._project.focused_names()[1]
        with self._project.refusal_noticed():
            current_plan(self._project)
            remark = self._catch_up()
            plan, ledger = current_plan(self._project), changeable(self._project).ledger
            shop = plan.instance
            until: float = round(shop.now + (plan.makespan - shop.now) / 3)
            if shop.start:
                until = shop.time_of(datetime.combine(shop.start + timedelta(1), time(23, 59)))
            dialog = MomentDialog(
                self._workspace,
                "Keep Its List",
                f"Every step that {machine} is to start before then is pinned in its place.",
                MomentBox("Until", shop, until, shop.now),
                partial(keep_list, ledger, plan, shop.machine_names.index(machine)),
            )
            if kept := dialog.ask():
                self._change("Keep Its List", kept)
                steps = counted(len(head_of(kept, machine)), "step")
                self._project.notice(f"Pinned the first {steps} of {machine}.{remark}")

    def unpin(self) -> None:
        with self._project.refusal_noticed():
            plan, ledger = current_plan(self._project), changeable(self._project).ledger
            if (operation := self._project.focus.operation) is not None:
                self.remove([pin_of(ledger, plan, operation)])
                self._project.focus_operation(operation)

    def unpin_all(self) -> None:
        if shop := self._project.shop:
            self.remove(shop.ledger.pins)

    def remove(self, pins: Collection[Pin]) -> None:
        with self._project.refusal_noticed():
            self._change("Unpin", without_pins(changeable(self._project).ledger, pins))

    def tell_cost(self) -> None:
        project = self._project
        with project.refusal_noticed():
            plan, run = current_plan(project), project.run
            assert run
            search = partial(with_and_without_pins, plan, run.objective)
            pinned, free = in_background(self._workspace, "Searching with and without…", search)
            project.notice(_cost(pinned, free, run.objective))

    def offer(self, operation: int) -> Offer | None:
        """To pin an operation where it has just been moved to."""
        shop, run, plan = self._project.shop, self._project.run, self._project.schedule
        if not (shop and run and plan and shop.is_current(run) and plan.holds_machine[operation]):
            return None
        ahead = open_queue(plan, int(plan.machine[operation])).index(operation)
        title = f"Pin It and the {ahead:,} Ahead" if ahead else "Pin It There"
        return Offer(title, partial(self._pin, title, keep_place, operation))

    def _ask_not_before(self, ledger: Ledger, plan: Schedule, operation: int) -> Ledger | None:
        shop = plan.instance
        start = shop.time(plan.start_ticks[operation])
        if shop.start:
            start = shop.time_of(next_morning(ledger.at(moment_in(shop, start))))
        return MomentDialog(
            self._workspace,
            "Not Before",
            f"{operation_title(plan, operation)} will not start before then.",
            MomentBox("Not before", shop, shop.pinned_until(operation) or start, shop.now),
            partial(not_before, ledger, plan, operation),
        ).ask()

    def _pin_selected(
        self, text: str, pin: Callable[[Ledger, Schedule, int], Ledger | None]
    ) -> None:
        if (operation := self._project.focus.operation) is not None:
            self._pin(text, pin, operation)

    def _pin(
        self, text: str, pin: Callable[[Ledger, Schedule, int], Ledger | None], operation: int
    ) -> None:
        project = self._project
        with project.refusal_noticed():
            step = pin_of(changeable(project).ledger, current_plan(project), operation)
            remark = self._catch_up()
            before = current_plan(project)
            if remark and (operation := _find(changeable(project).ledger, before, step)) < 0:
                raise InputError(
                    f"As planned, {step.name} has begun by now. If not, say so under Progress."
                )
            if (ledger := pin(changeable(project).ledger, before, operation)) is None:
                return
            self._change(text, ledger)
            if (after := project.schedule) is None:
                return
            project.focus_operation(operation)
            if (after.start_ticks == before.start_ticks).all():
                project.notice("Pinned. No search and no re-plan will move it." + remark)
            else:
                told = told_effect(before, after, operation, self._project.objective)
                effect = f"With the other lists kept: {told}"
                project.notice(
                    f"Pinned. {_idling(after, operation)}{effect} Solve plans around it.{remark}"
                )

    def _catch_up(self) -> str:
        """A pin holds from now on, and can't change what the floor has done. Says if time moved."""
        if not is_behind_the_floor(self._project):
            return ""
        set_now(self._project, likely_now(self._project))
        return " The work until now is taken as planned; correct it under Progress."

    def _change(self, text: str, ledger: Ledger) -> None:
        shop = changeable(self._project)
        if ledger != shop.ledger:
            self._project.change_shop(text, shop, replace(shop.data, ledger=ledger))


def _find(ledger: Ledger, plan: Schedule, step: Pin) -> int:
    """The operation of a pin's step, or -1 if that has begun."""
    arrays = plan.instance.arrays
    for number in (at for at, job in enumerate(plan.instance.jobs) if job.name == step.job):
        for operation in range(arrays.first[number], arrays.first[number + 1]):
            if not arrays.fixed[operation] and pin_of(ledger, plan, operation).step == step.step:
                return operation
    return -1


def _idling(plan: Schedule, operation: int) -> str:
    """A warning, if a machine stands still because its next step has not arrived."""
    shop = plan.instance
    if shop.arrays.place[operation] != 1 or not (arrival := int(plan.arrival_ticks[operation])):
        return ""
    machine, ahead = plan.machine[[operation] * 2], plan.machine_predecessor[operation]
    free = plan.end_ticks[ahead] if ahead >= 0 else round(shop.now * shop.arrays.scale)
    since, until = shop.arrays.worked(machine, np.array([free, arrival], np.int64))
    if until <= since + plan.changeover_ticks[operation]:
        return ""
    start = Clock(shop).moment(shop.time(plan.start_ticks[operation]))
    return f"{shop.machine_names[machine[0]]} waits for it until {start}. "


def _cost(pinned: Schedule, free: Schedule, objective: Objective) -> str:
    if pinned.value(objective) <= free.value(objective):
        return "The pins cost nothing: a short search without them finds no better plan."

    def outcome(plan: Schedule) -> str:
        if not objective.spares_the_punctual:
            return f"a plan of {show_value(plan, objective)}"
        shop, late = plan.instance, f"{show_value(plan, Objective.TARDINESS)} in all"
        if shop.start and shop.has_weights:  # the better plan may have more hours
            late += f", {show_figure(shop, Objective.TARDINESS, plan.weighted_tardiness)} by weight"
        return f"{show_on_time(plan)} on time" + f" ({late})" * bool(plan.late_jobs)

    return (
        f"A short search finds {outcome(pinned)} with the pins, and {outcome(free)} without them. "
        "Neither has a margin or keeps the lists, so Solve's own figures may differ."
    )
