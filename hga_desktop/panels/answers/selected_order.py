"""The selected order: where it is, when it is complete, and why no sooner."""

import re

from PySide6.QtWidgets import QGridLayout, QWidget

from hga_desktop.charts.gantt.names import verdict
from hga_desktop.panels.answers.order_card import OrderCard
from hga_desktop.panels.answers.remedy import RemedyOffer
from hga_desktop.project.goals import tight_orders
from hga_desktop.project.project import Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import (
    boxed,
    bulleted,
    column,
    flowing_label,
    label,
    named,
    scaled_font,
)
from hga_desktop.widgets.table_view import RIGHT
from solver import Schedule
from solver.model import TIGHT_PERCENT, Time, deliveries_of, latest_delivery, order_name
from solver.planning import JobAccount

MOST_SHARES = 8


class SelectedOrder(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.card, self.remedy = OrderCard(project), RemedyOffer(project)
        self._shown: tuple[Schedule, int, bool] | None = None
        self.heading, self._dates = flowing_label("", "heading"), flowing_label("", "muted")
        self.reasons = named(flowing_label(), "Why it is late")
        self.rows = [(flowing_label(), label()) for _ in range(MOST_SHARES + 1)]
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        for at, (title, time) in enumerate(self.rows):
            title.setObjectName("muted")
            grid.addWidget(title, at, 0)
            grid.addWidget(time, at, 1, RIGHT)
        grid.setContentsMargins(0, 0, 0, 0)
        self.shares = boxed(grid)
        self.shares.setFont(scaled_font(self.font(), 0.92))
        self.setLayout(
            column(self.heading, self.card, self._dates, self.reasons, self.remedy, self.shares)
        )
        self.hide()
        project.order_asked.connect(self._show)
        for signal in (project.view_changed, project.progressed, project.focus_changed):
            signal.connect(self._show)

    def _show(self, unplanned: str = "") -> None:
        """Show the order in focus, or else one that the schedule lacks."""
        project, schedule, job = self._project, self._project.schedule, self._project.focused_order
        order = schedule.instance.jobs[job].order if schedule and job is not None else unplanned
        found = self.card.show_order(order) if order else None
        is_shown = schedule and job is not None and (found or schedule.instance.has_due_dates)
        self._dates.setVisible(not found)
        self.shares.setVisible(job is not None and project.focus.operation is None)  # for room
        if is_shown and schedule and job is not None and (chosen := project.focus.job) is not None:
            is_whole = chosen == job and project.focus.operation is None
            deliveries = deliveries_of(schedule.instance)
            self._explain(
                schedule, latest_delivery(schedule, job) if is_whole else int(deliveries[chosen])
            )
        elif found:
            self._shown = None
            self.heading.setText(f"{order} is {found.state}")
            self.reasons.hide()
        self.setVisible(bool(is_shown or found))

    def _explain(self, schedule: Schedule, number: int) -> None:
        is_live = self._project.running is self._project.run
        if self._shown and self._shown[0] is schedule and self._shown[1:] == (number, is_live):
            return
        self._shown = schedule, number, is_live
        is_tight = not is_live and self._project.focused_order in tight_orders(schedule)
        shop = self._project.shop
        job, clock = schedule.instance.jobs[number], Clock(schedule.instance)
        account = JobAccount(schedule, number, shop.ledger.launch.added if shop else None)
        state = verdict(schedule, number) + ", but tight" * is_tight
        name = order_name(schedule.instance, number)
        name = "Job " * (name.isdecimal() and not schedule.instance.start) + name
        self.heading.setText(f"{name} is {state}" if state else f"{name} has no due date")
        done = schedule.instance.time(schedule.delivery_ticks[number])
        dates = [f"Released {clock.moment(job.release)}"] if job.release else []
        dates += [] if job.due is None else [f"Due {clock.due(job.due)}"]
        self._dates.setText("\n".join([*dates, f"Complete {clock.moment(done)}"]))
        reasons = bulleted(account.reasons(clock.moment))
        if is_tight:
            reasons = f"If all work took {TIGHT_PERCENT} % longer, it would be late."
        self.reasons.setText(re.sub(r"(?<=\d) (?=(d|h|min|s)\b)", "\N{NO-BREAK SPACE}", reasons))
        self.reasons.setVisible(bool(self.reasons.text()))

        shares: list[tuple[str, Time]] = [(each.title, each.time) for each in account.shares]
        if len(shares) > MOST_SHARES:
            shares[MOST_SHARES - 1 :] = [("Other", sum(t for _, t in shares[MOST_SHARES - 1 :]))]
        is_begun = job.has_progress or account.since > job.release
        shares.append(
            ("From now, in all" if is_begun else "In the shop, in all", done - account.since)
        )
        for at, (title, time) in enumerate(self.rows):
            title.setVisible(at < len(shares))
            time.setVisible(at < len(shares))
            if at < len(shares):
                title.setText(shares[at][0])
                time.setText(clock.work(shares[at][1]))
