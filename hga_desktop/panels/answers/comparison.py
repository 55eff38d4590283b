"""Which orders gain and which lose, against the plan that the one on show came from."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from hga_desktop.project.contents import Baseline
from hga_desktop.project.project import Focus, Project
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.parts import column, flowing_label
from hga_desktop.widgets.table_view import Column, TableView
from hga_desktop.widgets.words import late_by, worded
from solver import Instance, Schedule
from solver.model import components_by_order, orders_of, partly_held
from solver.planning import Change, compare, crew_changes, verdict


def baseline_of(project: Project) -> Baseline | None:
    """Another selected run; or the plan before a re-plan, a change, or the copying of the shop."""
    shop, run = project.shop, project.run
    if shop is None or run is None or project.schedule is None:
        return None
    for other_shop, other in project.compared:
        if other is not run and other.schedule:
            name = other.name if other_shop is shop else f"{other_shop.instance.name}, {other.name}"
            return Baseline(name, other.schedule)
    if project.before:
        return Baseline("the plan before the re-plan", project.before)
    if run.before and not shop.baseline:
        is_several = run.awaits_solving and project.holds(run)  # a change, and then a quote
        return Baseline(
            f"the plan before {'all unsolved changes' if is_several else 'the change'}", run.before
        )
    if shop.baseline or not shop.instance.has_due_dates or not shop.is_current(run):
        return shop.baseline
    for other in reversed(shop.runs):
        if other.schedule and not shop.is_current(other):
            return Baseline(f"{other.name}, before the change", other.schedule)
    return None


class Comparison(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.headline, self.table = flowing_label(), TableView("Orders that gain and lose")
        self.headline.setMargin(6)
        self.table.setFrameShape(TableView.Shape.NoFrame)
        self._jobs: list[int] = []
        layout = column(self.headline, self.table)
        layout.setSpacing(0)
        self.setLayout(layout)
        project.view_changed.connect(self._refresh)
        self.table.chosen.connect(lambda row: project.set_focus(Focus(job=self._jobs[row])))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        baseline, schedule = baseline_of(self._project), self._project.schedule
        if not (self.isVisible() and baseline and schedule):
            return
        changes = compare(baseline.schedule, schedule)
        components = components_by_order(schedule.instance)
        _sum_up_orders(changes, schedule.instance)
        orders = sorted(orders_of(schedule.instance), key=lambda at: _importance(changes[at]))
        self._jobs = orders + [each for own in components.values() for each in own]
        rows = {job: row for row, job in enumerate(self._jobs)}
        beneath = {rows[order]: [rows[each] for each in own] for order, own in components.items()}
        sooner, later = (
            sum((changes[at].gain or 0) * sign > 0 for at in orders) for sign in (1, -1)
        )
        moved = [f"{sooner:,} done sooner"] * bool(sooner) + [f"{later:,} done later"] * bool(later)
        lead = f"Against {baseline.name}: {', '.join(moved) or 'none done sooner or later'}."
        news = verdict(baseline.schedule, schedule, Clock(schedule.instance).moment)
        self.headline.setText(" ".join([lead, *news, *crew_changes(baseline.schedule, schedule)]))
        self.table.set_columns(
            _columns(schedule, [changes[at] for at in self._jobs], len(orders)), beneath
        )


def _sum_up_orders(changes: list[Change], shop: Instance) -> None:
    """Put in each order's place its last completion and its worst lateness, of any delivery."""
    for at, own in enumerate(changes[:]):
        if at != (order := shop.whole_orders[at]) and not shop.is_component[at]:
            figures = {
                name: max(getattr(each, name) or 0 for each in (own, changes[order]))
                for name in ("completion", "tardiness", "completion_before", "tardiness_before")
                if getattr(changes[order], name) is not None
            }
            changes[order] = replace(changes[order], **figures)


def _importance(change: Change) -> tuple[bool, float, float]:
    lateness = abs(change.tardiness - (change.tardiness_before or 0))
    is_news = change.gain is None or change.became_late or change.became_on_time
    return not is_news, -lateness, -abs(change.gain or 0)


def _columns(schedule: Schedule, changes: list[Change], orders: int) -> list[Column]:
    """The first of the changes are those of orders. Their lots and components show no lateness."""
    blanks = [None] * (len(changes) - orders)
    shop, clock = schedule.instance, Clock(schedule.instance)

    def shift(gain: float) -> str:
        return f"{clock.span(abs(gain))} {'sooner' if gain > 0 else 'later'}" if gain else ""

    def status(tardiness: float) -> str:
        return late_by(shop, clock.span(tardiness)).capitalize() if tardiness else "On time"

    # An order whose rest is on hold is not on time.
    held = partly_held(shop)
    late = [None if e.job in held and not e.tardiness else e.tardiness for e in changes[:orders]]
    columns = [
        Column(worded(shop, "Job"), [each.job for each in changes], str),
        Column("Done before", [each.completion_before for each in changes], clock.moment),
        Column("Done now", [each.completion for each in changes], clock.moment),
        Column("Change", [each.gain for each in changes], shift),
        Column("Was", [*(each.tardiness_before for each in changes[:orders]), *blanks], status),
        Column("Is", [*late, *blanks], status),
    ]
    return columns if shop.has_due_dates else columns[:4]
