"""The figures above the chart, the banner below it, and the status bar's progress."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QSizePolicy, QWidget

from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.project.goals import is_optimal, show_figure, show_on_time, tight_orders
from hga_desktop.project.project import Offer, Project
from hga_desktop.project.run_lists import is_earlier, lacks_jobs
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.goal_box import meaning_of
from hga_desktop.widgets.parts import (
    ElidedLabel,
    boxed,
    button,
    column,
    label,
    named,
    row,
    scaled_font,
    tooltip,
)
from hga_desktop.widgets.words import figure_title, goal_title, worded
from solver import Instance, Schedule, catalog
from solver.engines import Objective
from solver.model import (
    TIGHT_PERCENT,
    component_count,
    counted,
    gap,
    held_orders,
    orders_of,
    show_time,
    three_field,
    three_field_terms,
)

LONGEST_NOTICE = 420
PROGRESS_STEPS = 1000
_LATENESS_TIP = "How late each order is, added up."
_POINTS_TIP = " Solve counts each hour times the order's weight, which makes {}."
_TIGHT_TIP = f"A tight job is on time, but would be late with {TIGHT_PERCENT} % more work."


class Figure(QWidget):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.title, self.value = label(title, "muted"), named(label(), title)
        self.value.setFont(scaled_font(self.font(), 1.35, bold=True))
        layout = column(self.title, self.value)
        layout.setSpacing(0)
        self.setLayout(layout)


class Summary(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._name, self.size_line = ElidedLabel(), ElidedLabel()
        self._name.setFont(scaled_font(self.font(), 1.35, bold=True))
        self.size_line.setObjectName("muted")
        self.makespan, self.bound = Figure("Makespan"), Figure("Lower bound")
        self.best_known = Figure("Best known")
        self.on_time, self.cost = Figure("On time"), Figure("Lateness")
        self._named: tuple[Instance, Objective] | None = None
        self._problem = ""
        self.makespan.setToolTip(meaning_of(Objective.MAKESPAN))
        self.bound.setToolTip("No schedule can beat this. It is often out of reach.")
        names = column(self.size_line, self._name)
        names.setSpacing(0)
        layout = row(self.on_time, self.makespan, self.cost, self.bound, self.best_known)
        layout.insertWidget(0, boxed(names), 1)
        layout.setSpacing(26)
        layout.setContentsMargins(4, 2, 6, 2)
        self.setLayout(layout)
        self._row = layout
        project.goal_changed.connect(self._refresh)
        project.view_changed.connect(self._refresh)
        project.progressed.connect(self._refresh)

    def _refresh(self) -> None:
        project, schedule = self._project, self._project.schedule
        if project.shop is None:
            return
        instance = schedule.instance if schedule else project.shop.instance
        self._name.setText(project.shop.instance.name)
        self._name.setToolTip(tooltip(self._name.text()))
        orders = len(orders_of(instance))
        counts = {
            "job": orders,
            # A small window has no room for both, and the Overview counts the components.
            "component": 0 if instance.people else component_count(instance),
            "machine": len(instance.machines),
            "person": len(instance.people),
            "operation": instance.operation_count,
        }
        size = " · ".join(counted(n, noun) for noun, n in counts.items() if n)
        is_rest = lacks_jobs(project.shop, instance)
        is_begun = is_rest or (instance.start and project.shop.ledger.log.steps)
        run, goal = project.run, project.objective
        self._name_problem(instance, goal)
        held = f" · {len(held_orders(instance)):,} on hold" * bool(instance.on_hold)
        self.size_line.setText(
            self._problem + worded(instance, f"{size} left" if is_begun else size) + held
        )
        entry = catalog.recognise(instance, goal)
        verdict = ""
        is_judged = schedule and not project.open_morning
        if is_judged and schedule and run and is_optimal(project.shop, run, goal, schedule):
            is_exact = run.result and run.result.is_exact and not (instance.start or run.is_edited)
            verdict = " · solved exactly" if is_exact else " · proven optimal"
        elif schedule and entry and schedule.value(goal) > entry.best_known > 0:
            verdict = f" · gap {gap(schedule.value(goal), entry.best_known):.2f} %"
        elif schedule and entry and schedule.value(goal) == entry.best_known:
            verdict = " · optimal" if entry.is_optimal else " · equals the best known"
        remark = " of the jobs left" * is_rest + verdict
        self._show_cost(instance, schedule, goal, remark * goal.counts_jobs)
        title = "Done" if instance.start else "Makespan"
        self.makespan.title.setText(title if goal.counts_jobs else title + verdict)
        self.makespan.value.setText(Clock(instance).moment(schedule.makespan) if schedule else "–")
        is_planners = instance.start or (instance.has_due_dates and project.shop.is_whole)
        has_bound = not is_planners
        if has_bound:  # it takes a while to work out
            bound = project.shop.bound_of(run, goal) if run else project.shop.data.bound(goal)
            self.bound.value.setText("–" if bound is None else show_figure(instance, goal, bound))
            has_bound = not (entry and bound == 0)  # which says nothing beside a known value
        self.bound.setVisible(has_bound)
        self.best_known.setVisible(entry is not None)
        if entry:
            self.best_known.title.setText(entry.standing)
            self.best_known.value.setAccessibleName(entry.standing)
            self.best_known.value.setText(show_time(entry.best_known))
            standing = "is proven optimal" if entry.is_optimal else "may have been beaten since"
            self.best_known.setToolTip(
                tooltip(
                    f"Recognised as {entry.name} ({entry.authors}, {entry.year}). The {goal.noun} "
                    f"is from {entry.citation}, and {standing}."
                )
            )

    def _name_problem(self, shop: Instance, goal: Objective) -> None:
        """Work out the name in three fields, once for all the redraws of a run."""
        if self._named and self._named[0] is shop and self._named[1] is goal:
            return
        self._named, self._problem = (shop, goal), ""
        self.size_line.setToolTip("")
        if not shop.start:
            self._problem = f"{three_field(shop, goal)}  ·  "
            terms = (": ".join(each) for field in three_field_terms(shop, goal) for each in field)
            lines = ["The problem's name: machines | rules | objective", *terms]
            self.size_line.setToolTip(tooltip("\n".join(lines)))

    def _show_cost(
        self, shop: Instance, schedule: Schedule | None, goal: Objective, verdict: str
    ) -> None:
        """Show the goal's value. A planner sees how many orders are on time, and the lateness."""
        is_goal = goal.counts_jobs and not (shop.start and goal.spares_the_punctual)
        shown = goal if is_goal else Objective.TARDINESS
        value = schedule.value(shown) if schedule else 0
        title, tip = figure_title(shop, shown), meaning_of(shown)
        text = show_figure(shop, shown, value)
        if shop.start and not is_goal:
            title, tip = "Lateness", _LATENESS_TIP + _POINTS_TIP.format(text) * shop.has_weights
            verdict += " by weight" * bool(verdict and shop.has_weights)
            text = Clock(shop).work(value := schedule.total_tardiness if schedule else 0)
        is_shown = is_goal or (value > 0 and (bool(shop.start) or not shop.is_exercise))
        self.cost.setVisible(is_shown)
        # The goal's value stands beside its bound.
        if self._row.indexOf(self.cost) != (place := 3 if is_goal else 2):
            self._row.insertWidget(place, self.cost)
        has_verdict = is_shown and shown is goal
        self.cost.title.setText(title + verdict * has_verdict)
        self.cost.value.setAccessibleName(title)
        self.cost.value.setText(text if schedule else "–")
        self.cost.setToolTip(tip)
        self.on_time.setVisible(shop.has_due_dates)
        if shop.has_due_dates:
            is_settled = self._project.running is None
            tight = len(tight_orders(schedule)) if schedule and is_settled else 0
            title = "On time" + f" · {tight:,} tight" * bool(tight)
            self.on_time.title.setText(title + verdict * (not has_verdict))
            self.on_time.value.setText(show_on_time(schedule) if schedule else "–")
            self.on_time.setToolTip("" if shop.is_exercise else worded(shop, _TIGHT_TIP))


class Banner(QFrame):
    """Says what is unusual about the view, or passes on a notice."""

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._project = project
        self._notice = ""
        self.text = label(wrap=True)
        self._button = button("Dismiss", self._dismiss)
        self._offer: Offer | None = None
        self._offer_button = button("Offer", lambda: self._offer and self._offer.take())
        layout = row(self._offer_button, self._button, margin=4)
        layout.insertWidget(0, self.text, 1)
        self.text.setIndent(6)
        self.setLayout(layout)
        self.hide()
        project.noticed.connect(self._show_notice)
        project.view_changed.connect(lambda: self._show_notice(""))

    def _show_notice(self, notice: str, offer: Offer | None = None) -> None:
        project, self._notice, self._offer = self._project, notice, offer
        self._offer_button.setVisible(offer is not None)
        if offer:
            self._offer_button.setText(offer.title)
            self._offer_button.setAccessibleName(offer.title)
        text, action = notice, "Dismiss"
        if not notice and project.moment:
            moment = project.moment
            text = (
                f"The best schedule after {moment.seconds:.2f} s, "
                f"in generation {moment.generation:,}."
            )
            action = "Back to the Result"
        elif (
            not notice and project.shop and project.run and not project.shop.is_current(project.run)
        ):
            run, action = project.run, ""
            text = f"The shop was edited after {run.name}. This shows it as it was then."
            if is_earlier(project.shop, run):
                then = Clock(run.instance).moment(run.instance.now)
                text = f"{run.name} is an earlier plan, from {then}."
        self.text.setText(text if len(text) <= LONGEST_NOTICE else f"{text[:LONGEST_NOTICE]}…")
        self.text.setToolTip(tooltip(text) if len(text) > LONGEST_NOTICE else "")
        self._button.setText(action)
        self._button.setAccessibleName(action or "Dismiss")
        self._button.setVisible(bool(action))
        self.setVisible(bool(text))

    def _dismiss(self) -> None:
        if self._notice:
            self._show_notice("")
        else:
            self._project.show_moment(None)


class Status(QWidget):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.text: QLabel = ElidedLabel()
        self.text.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self._bar = named(QProgressBar(), "Progress of the run")
        self._bar.setTextVisible(False)
        self._bar.setFixedWidth(180)
        self._bar.hide()
        self.setLayout(row(self._bar, self.text))
        self.setContentsMargins(8, 0, 0, 0)
        project.view_changed.connect(self._refresh)
        project.progressed.connect(self._refresh)

    def _refresh(self) -> None:
        project = self._project
        self._bar.setVisible(project.running is not None)
        if project.running:
            self._show_progress(project.running)
        elif project.shop and project.run:
            # A planner has no use for seeds and generations. The Runs tab has them.
            in_full = project.run.instance.start is None
            parts = account_of(project.run, in_full), *_outcome_of(project.shop, project.run)
            self.text.setText(" · ".join(parts))
        else:
            self.text.setText("")

    def _show_progress(self, run: Run) -> None:
        if not (run.settings and run.history):
            self._bar.setRange(0, 0)
            self.text.setText("Starting…")
            return
        last, operations = run.history[-1], run.instance.operation_count
        limit, planned = run.settings.seconds_allowed, run.settings.generations_allowed(operations)
        self._bar.setRange(0, PROGRESS_STEPS if limit or planned else 0)
        if limit or planned:
            done = run.settings.fraction_done(operations, last.generation, last.seconds)
            self._bar.setValue(round(PROGRESS_STEPS * done))
        of_limit = f" of {limit:g} s" if limit else ""
        of_planned = f" of {planned:,}" if planned else ""
        parts = [f"Generation {last.generation:,}{of_planned}", f"{last.seconds:.1f} s{of_limit}"]
        parts += ["it ends when more search stops paying"] * run.settings.is_automatic
        self.text.setText(" · ".join(parts))


def _outcome_of(shop: OpenInstance, run: Run) -> list[str]:
    """Why the run ended, and what can still be done."""
    parts = [run.result.ending] if run.result and not run.is_edited else []
    goal = run.objective
    entry = catalog.recognise(run.instance, goal)
    optimum = entry.best_known if entry and entry.is_optimal else None
    if (
        (plan := run.schedule)
        and plan.value(goal) != optimum
        and not is_optimal(shop, run, goal, plan)
    ):
        parts.append("Continue (F6) looks for better")
    return parts


def account_of(run: Run, in_full: bool = True) -> str:
    parts = [run.name, run.engine_title]
    if run.settings and (run.instance.has_due_dates or run.objective.counts_jobs):
        if aim := run.settings.aim:
            parts.append(f"goal: {goal_title(run.instance, aim).lower()}")
        if aim is not run.objective:
            parts.append(f"measured by {figure_title(run.instance, run.objective).lower()}")
    if run.settings and run.settings.margin:
        parts.append(f"margin {run.settings.margin:g} %")
    if run.follows or run.initial:
        parts.append("following the last plan" if run.follows else "continued from an earlier plan")
    if in_full and (result := run.result) and result.settings.searches and not result.is_exact:
        parts += [f"seed {result.settings.seed}"]
        parts += [f"{counted(result.generations, 'generation')} in {result.seconds:.2f} s"]
        parts += [f"best after {result.seconds_to_best:.2f} s"]
    return " · ".join(parts + ["edited"] * run.is_edited)
