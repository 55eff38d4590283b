"""The right-hand panel: settings, and the facts of the re-plan and of the selected operation."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QToolButton, QWidget

from hga_desktop.actions import Actions
from hga_desktop.charts.gantt.bars import labels
from hga_desktop.charts.gantt.names import lot_words, pin_words, step_name
from hga_desktop.panels.answers.late_orders import LateOrders
from hga_desktop.panels.answers.selected_order import SelectedOrder
from hga_desktop.panels.next_step import NextStep
from hga_desktop.project.goals import show_total_lateness
from hga_desktop.project.project import Project
from hga_desktop.widgets import theme
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import bulleted, button, column, flowing_label, label, named
from hga_desktop.widgets.words import worded
from solver import Instance, Schedule
from solver.model import Resources, ShopKind, counted, stations
from solver.planning import (
    arrivals,
    count_moved,
    crew_changes,
    departures,
    pauses_of,
    reshuffled,
    verdict,
    waits_for,
    what_changed,
)

_MARGIN_PAYS = "Slipping looks better, but is later if work takes {:g} % longer (the margin)."
_WEIGHTS_PAY = "Slipping has less lateness in all, but more of it falls on important orders."


class Facts(QWidget):
    """A heading, named values, and a closing remark."""

    def __init__(self, heading: str, names: Sequence[str]) -> None:
        super().__init__()
        self.values = {name: named(flowing_label(), name) for name in names}
        self.names = {name: label(name, "muted") for name in names}
        self.remark = flowing_label()
        self._rows = QWidget()
        form = self._form = QFormLayout(self._rows)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, value in self.values.items():
            form.addRow(self.names[name], value)
        self.heading = label(heading, "heading")
        self.rest, self.more = flowing_label("", "muted"), button("Details", self._show_rest)
        self.more.setCheckable(True)
        self.setLayout(column(self.heading, self._rows, self.remark, self.more, self.rest))

    def fill(self, values: Sequence[str], remark: str, rest: Sequence[str] = ()) -> None:
        """Show the values and the remark. The sentences in `rest` are folded away."""
        self._rows.setVisible(bool(values))
        for widget, value in zip(self.values.values(), values, strict=False):
            widget.setText(value)
        self.remark.setText(remark)
        self.rest.setText(bulleted(rest))
        self.more.setText(f"Details ({len(rest):,})")
        self.more.setVisible(bool(rest))
        self._show_rest()

    def _show_rest(self) -> None:
        self.rest.setVisible(self.more.isChecked() and bool(self.rest.text()))

    def show_row(self, name: str, is_shown: bool) -> None:
        self._form.setRowVisible(self.values[name], is_shown)

    def rename(self, name: str, shown: str) -> None:
        self.names[name].setText(shown)
        self.values[name].setAccessibleName(shown)


class Details(QWidget):
    def __init__(self, project: Project, actions: Actions, settings: QWidget) -> None:
        super().__init__()
        self._project = project
        self.fold = named(QToolButton(), "Show the settings")
        self.fold.setObjectName("fold")
        self.fold.setText("Settings")
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.toggled.connect(settings.setVisible)
        self.fold.toggled.connect(self.paint_icons)
        self.replan = Facts("The re-plan", ("Before", "If it slips", "Re-planned", "Moved"))
        self.replan.values["If it slips"].setToolTip(
            "With the old queues, and the work merely slipping"
        )
        self.changes = Facts("What changed", ())
        self.operation = Facts(
            "Selected operation",
            ("Job", "Operation", "Machine", "Who", "Start", "End", "Duration", "Slack"),
        )
        self.late_orders = LateOrders(project, actions["advising.ask"])
        self.order = SelectedOrder(project)
        self.limits = Facts("What limits this shop", ("Busiest machine", "Longest job"))
        self.next_step = NextStep(project, actions)
        self._told: tuple[Schedule, Schedule, list[str], list[str]] | None = None
        self._limited: Instance | None = None
        layout = column(
            self.fold,
            settings,
            self.next_step,
            self.late_orders,
            self.order,
            self.replan,
            self.changes,
            self.operation,
            self.limits,
            None,
            margin=10,
        )
        layout.setSpacing(12)
        self.setLayout(layout)
        settings.hide()
        for signal in (
            project.view_changed,
            project.progressed,
            project.focus_changed,
            project.goal_changed,
        ):
            signal.connect(self._refresh)

    def paint_icons(self) -> None:
        self.fold.setIcon(theme.icon("chevron-down" if self.fold.isChecked() else "chevron-right"))

    def _show_limits(self, shop: Instance | None) -> None:
        has_limits = shop is not None and shop.is_exercise and not shop.has_due_dates
        self.limits.setVisible(has_limits and not self._project.objective.counts_jobs)
        if shop is None or not has_limits or shop is self._limited:
            return
        self._limited, arrays, clock = shop, shop.arrays, Clock(shop)
        option = arrays.option_first[:-1]
        values = []
        for owners, owner, prefix in (
            (shop.machines, arrays.option_machine[option], "M"),
            (shop.jobs, arrays.job, "J"),
        ):
            work = np.bincount(owner, arrays.option_work[option])
            most = int(work.argmax())
            [name] = labels([owners[most].name], prefix)
            values.append(f"{clock.work(shop.time(int(work[most])))} ({name})")
        self.limits.fill(values, "No schedule can be shorter than either.")

    def _news(
        self, before: Schedule, after: Schedule, is_whole: bool
    ) -> tuple[list[str], list[str]]:
        """Return the main news and the details. They are kept, as each click on a bar asks."""
        if self._told is None or self._told[0] is not before or self._told[1] is not after:
            show = Clock(after.instance).moment
            news, crew = verdict(before, after, show), crew_changes(before, after) * is_whole
            if is_whole:
                news = [*arrivals(before, after, show), *what_changed(before, after)]
            news = [e for e in dict.fromkeys([*news, *departures(before, after)]) if e not in crew]
            self._told = before, after, news, crew
        return self._told[2:]

    def _refresh(self) -> None:
        shop, run, schedule = self._project.shop, self._project.run, self._project.schedule
        operation = self._project.focus.operation
        is_whole = bool(shop and shop.is_whole)
        is_settled = run is not self._project.running
        self.replan.setVisible(bool(run and run.replanning))
        earlier = run.before if run and run.follows and is_settled and not run.replanning else None
        self.changes.setVisible(earlier is not None)
        if earlier and schedule:
            news, crew = self._news(earlier, schedule, True)
            self.changes.fill((), bulleted(news), crew)
        if run and run.replanning and schedule:
            before, pushed = run.replanning.before, run.replanning.pushed
            count = (
                reshuffled(before, schedule).sum() if is_whole else count_moved(before, schedule)
            )
            moved = f"{count:,} of {len(schedule):,}"
            self.replan.values["Moved"].setToolTip(
                "Steps with another machine, or another turn on theirs"
                if is_whole
                else "Operations with another start or machine than before"
            )
            results = [_outcome(each) for each in (before, pushed, schedule)]
            news, crew = self._news(before, schedule, is_whole) if is_settled else ([], [])
            if is_settled and run.settings:
                news = [*news, *_why_not_slip(pushed, schedule, run.settings.margin)]
            self.replan.fill([*results, moved], bulleted(news), [*crew, *run.replanning.events])
        self._told = self._told if run and (run.follows or run.replanning) else None
        owner = schedule or self._project.shop
        self._show_limits(owner.instance if owner and operation is None else None)
        self.operation.setVisible(schedule is not None)
        if schedule:
            self.operation.heading.setText(worded(schedule.instance, "Selected operation"))
        if schedule and operation is None:
            elsewhere = ", or to another machine" * schedule.instance.arrays.has_alternatives
            if schedule.instance.kind is ShopKind.PERMUTATION:
                elsewhere = ", and its job moves on all machines"
            self.operation.fill(
                (),
                "Click a bar to see why it starts when it does. "
                f"Drag it to another place in its row{elsewhere}. "
                "Double-click it to change its duration.",
            )
        elif schedule and operation is not None:
            noun, _ = step_name(schedule, operation)
            self.operation.rename("Operation", noun.capitalize())
            self.operation.rename("Job", worded(schedule.instance, "Job"))
            self.operation.show_row("Who", bool(Resources(schedule.instance).people))
            remark = f"It waits for {waits_for(schedule, operation)}."
            remark = "\n".join([remark, *pauses_of(schedule, operation)])
            lots = lot_words(schedule, operation).items()
            remark = "\n".join([*(f"{title}: {text}." for title, text in lots), remark])
            if pinned := pin_words(schedule.instance, operation):
                remark = f"Pinned: {pinned}.\n{remark}"
            self.operation.fill(_facts_of(schedule, operation), remark)


def _why_not_slip(pushed: Schedule, plan: Schedule, margin: float) -> list[str]:
    """Say why a re-plan was chosen, if the lateness on show speaks for the old queues."""
    if plan.instance.start and plan.total_tardiness <= pushed.total_tardiness:
        return []
    if plan.weighted_tardiness > pushed.weighted_tardiness:
        return [_MARGIN_PAYS.format(margin)] * bool(margin)
    return [_WEIGHTS_PAY] * bool(plan.instance.start and plan.instance.has_weights)


def _outcome(schedule: Schedule) -> str:
    if schedule.instance.has_due_dates:
        late = counted(schedule.late_jobs, worded(schedule.instance, "job"))
        return (
            f"{late} late\n{show_total_lateness(schedule)}" if schedule.late_jobs else "All on time"
        )
    return Clock(schedule.instance).moment(schedule.makespan)


def _facts_of(schedule: Schedule, operation: int) -> list[str]:
    instance, clock = schedule.instance, Clock(schedule.instance)
    job, (_, step) = instance.jobs[instance.arrays.job[operation]], step_name(schedule, operation)
    ticks = schedule.start_ticks, schedule.end_ticks, schedule.work_ticks, schedule.slack_ticks
    start, end, work, slack = (instance.time(each[operation]) for each in ticks)
    return [
        job.name,
        step,
        Resources(instance).names[stations(schedule)[operation]],
        ", ".join(schedule.people[operation]) or "Nobody",
        *map(clock.moment, (start, end)),
        clock.work(work),
        clock.span(slack) if slack else "0 (critical)",
    ]
