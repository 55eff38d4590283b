"""What a run aims at, and how a schedule does by that, in words."""

from collections.abc import Sequence

import numpy as np

from hga_desktop.project.contents import OpenInstance, Run
from hga_desktop.widgets.clock import Clock
from hga_desktop.widgets.words import figure_title
from solver import Instance, Schedule
from solver.engines import Objective
from solver.model import (
    SECONDS_IN,
    counted,
    gap,
    is_weighted_time,
    order_tardiness,
    show_time,
    tight_jobs,
)
from solver.planning import on_time

MOST_NAMES = 3
MOST_OPERATIONS_STRETCHED = 20_000  # more would stall the window
_BRIEFLY = {
    Objective.TARDINESS: "tardiness",
    Objective.COMPLETION: "completion",
    Objective.MAX_LATENESS: "Lmax",
    Objective.LATE_JOBS: "late jobs",
}
_WEIGHTED = {Objective.TARDINESS: "ΣwT", Objective.COMPLETION: "ΣwC", Objective.LATE_JOBS: "ΣwU"}


def figures_of(shops: Sequence[Instance]) -> list[Objective]:
    """List the objectives that mean something in these shops."""
    if any(shop.has_due_dates for shop in shops):
        return list(Objective)
    return [each for each in Objective if not each.needs_due_dates]


def measure_of(instance: Instance, objective: Objective) -> tuple[str, float]:
    """Return the objective's title with a unit, and the factor from its values to that unit."""
    title = figure_title(instance, objective)
    unit = None if objective is Objective.LATE_JOBS else instance.unit
    if unit and is_weighted_time(instance, objective):
        per_hour = SECONDS_IN[unit] / SECONDS_IN["hours"]  # a point is an hour at a weight of 1
        return (f"{title} (points)", per_hour) if instance.start else (title, 1)
    # Thousands of minutes read badly.
    if instance.start and unit in ("seconds", "minutes"):
        return f"{title} (hours)", SECONDS_IN[unit] / SECONDS_IN["hours"]
    return f"{title} ({unit})" if unit else title, 1


def show_figure(instance: Instance, objective: Objective, value: float) -> str:
    """Format a value of an objective, which is a moment, a count, points or a length of time."""
    if objective is Objective.MAKESPAN:
        return Clock(instance).moment(value)
    if objective is Objective.LATE_JOBS:
        return show_time(value)
    if not is_weighted_time(instance, objective):
        return Clock(instance).work(value)
    if not instance.start:
        return show_time(value)
    points = value * measure_of(instance, objective)[1]
    points = round(points, 1) or round(points, 3)
    return f"{show_time(points)} point{'s' * (points != 1)}"


def show_value(schedule: Schedule, objective: Objective) -> str:
    """Word the objective's value briefly, for a list: “930”, “tardiness 7”, or “12 h late”."""
    shop, value = schedule.instance, schedule.value(objective)
    if objective is Objective.MAKESPAN:
        return Clock(shop).span(value) if shop.start else show_time(value)
    amount = show_figure(shop, objective, value)
    if shop.start and objective is Objective.TARDINESS:
        amount = Clock(shop).work(value := schedule.total_tardiness)
    if " h " in amount and shop.unit:  # the minutes don't fit
        amount = f"{value * SECONDS_IN[shop.unit] / SECONDS_IN['hours']:,.1f} h"
    if not shop.start:
        names = _BRIEFLY | _WEIGHTED if shop.has_weights else _BRIEFLY
        return f"{names[objective]} {amount}"
    if not objective.spares_the_punctual:
        return f"{figure_title(shop, objective).lower()} {amount}"
    if objective is Objective.LATE_JOBS:
        amount = counted(schedule.late_jobs, "order")
    return f"{amount} late" if value else "on time"


def show_total_lateness(schedule: Schedule) -> str:
    if not schedule.instance.start:
        return show_value(schedule, Objective.TARDINESS)
    return f"{Clock(schedule.instance).work(schedule.total_tardiness)} in all"


def show_on_time(schedule: Schedule) -> str:
    return "{:,} of {:,}".format(*on_time(schedule))


def tight_orders(schedule: Schedule) -> list[int]:
    """Those that are on time, but would be late with a tenth more work. The first due is first."""
    shop = schedule.instance
    if not shop.has_due_dates or shop.is_exercise or len(schedule) > MOST_OPERATIONS_STRETCHED:
        return []
    orders = np.unique(shop.whole_orders[tight_jobs(schedule)])
    orders = orders[order_tardiness(schedule)[orders] == 0]
    return sorted(orders.tolist(), key=shop.arrays.due.__getitem__)


def headline(schedule: Schedule, goal: Objective) -> str:
    """The answer in a line, for a title."""
    instance, end = schedule.instance, Clock(schedule.instance).moment(schedule.makespan)
    answers = [f"{show_on_time(schedule)} on time"] if instance.has_due_dates else []
    if goal.counts_jobs and not instance.start:
        value = show_figure(instance, goal, schedule.value(goal))
        answers.insert(0, f"{figure_title(instance, goal).lower()} {value}")
    return ", ".join([*answers, f"done {end}" if instance.start else f"makespan {end}"])


def is_optimal(shop: OpenInstance, run: Run, objective: Objective, schedule: Schedule) -> bool:
    """Whether this schedule of a run, which may have been edited, is proven best for a goal."""

    def meets_bound(objective: Objective) -> bool:
        bound = shop.bound_of(run, objective)
        return bound is not None and schedule.value(objective) <= bound

    # Among the plans that are equally late, a planner's run goes on to look for the shortest.
    has_ties = objective is Objective.TARDINESS and shop.is_whole
    is_settled = not has_ties or (run.result is not None and run.result.is_exact)
    return meets_bound(objective) and (is_settled or meets_bound(Objective.MAKESPAN))


def behind(runs: Sequence[Run]) -> list[float | None]:
    """In per cent, of each run against the best of those with the same shop and objective."""
    gaps: list[float | None] = []
    for run in runs:
        rivals = [
            other.schedule.value(run.objective)
            for other in runs
            if other.schedule and other.objective == run.objective
            if other.instance is run.instance or other.instance.is_same_shop(run.instance)
        ]
        own = run.schedule.value(run.objective) if run.schedule else None
        # There is no share of a best value that is 0 or negative.
        is_known = own is not None and (min(rivals) > 0 or own == min(rivals))
        gaps.append(gap(own or 0, min(rivals)) if is_known else None)
    return gaps


def effect_of_move(before: Schedule, after: Schedule, operation: int, goal: Objective) -> str:
    instance, clock = after.instance, Clock(after.instance)
    lines = []
    if (machine := after.machine[operation]) != before.machine[operation]:
        work = clock.work(instance.time(after.work_ticks[operation]))
        lines.append(f"On {instance.machines[machine].name} it takes {work}")
    if instance.has_due_dates and not goal.counts_jobs:
        goal = Objective.TARDINESS
    change = after.value(goal) - before.value(goal)
    amount = _change(change, show_figure(instance, goal, abs(change)), "more", "less")
    title = figure_title(instance, goal)
    if instance.start and instance.has_due_dates:
        lines.append(f"{show_on_time(after)} on time; {title.lower()} {amount}")
    elif goal.counts_jobs:
        lines.append(f"{title} {show_figure(instance, goal, after.value(goal))} ({amount})")
    if instance.has_due_dates:
        was, is_late = order_tardiness(before) > 0, order_tardiness(after) > 0
        for words, jobs in (("Now late", is_late & ~was), ("Now on time", was & ~is_late)):
            if names := [instance.jobs[job].order for job in np.flatnonzero(jobs).tolist()]:
                more = f" and {len(names) - MOST_NAMES:,} more" * (len(names) > MOST_NAMES)
                lines.append(f"{words}: {', '.join(names[:MOST_NAMES])}{more}")
    change = after.makespan - before.makespan
    if instance.start:
        title, amount = "Done", _change(change, clock.span(abs(change)), "later", "earlier")
    else:
        title, amount = "Makespan", _change(change, clock.span(abs(change)), "longer", "shorter")
    return "\n".join([*lines, f"{title} {clock.moment(after.makespan)} ({amount})"])


def told_effect(before: Schedule, after: Schedule, operation: int, goal: Objective) -> str:
    """The same as sentences in one line."""
    return effect_of_move(before, after, operation, goal).replace("\n", ". ") + "."


def _change(change: float, amount: str, up: str, down: str) -> str:
    return f"{amount} {up if change > 0 else down}" if change else "the same"
