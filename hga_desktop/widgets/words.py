"""A student speaks of jobs and operations, and a planner of orders and steps."""

import re
from collections.abc import Iterable

from solver import Instance
from solver.engines import Objective
from solver.model import UNIT_SYMBOLS, objective_noun

_PLANNERS = {
    "A Job": "An Order",
    "a job": "an order",
    "an operation": "a step",
    "Job": "Order",
    "J&ob": "Or&der",
    "job": "order",
    "Operation": "Step",
    "operation": "step",
}
_PLANNERS_GOALS = {
    Objective.TARDINESS: "On time",
    Objective.LATE_JOBS: "Fewest late orders",
    Objective.MAKESPAN: "Finish early",
}
_PLANNERS_FIGURES = {
    Objective.TARDINESS: "lateness",
    Objective.LATE_JOBS: "late orders",
    Objective.MAX_LATENESS: "worst lateness",
    Objective.COMPLETION: "lead times",
}


def wording_shop(shops: Iterable[Instance]) -> Instance | None:
    """Pick the shop whose words suit several: one with dates, or else one with weights."""
    return max(shops, key=lambda shop: (bool(shop.start), shop.has_weights), default=None)


def figure_title(shop: Instance | None, objective: Objective) -> str:
    """Name an objective's value. What a textbook calls tardiness, a planner calls lateness."""
    if shop and shop.start and objective.counts_jobs:
        is_weighted = shop.has_weights and not objective.takes_largest
        return ("weighted " * is_weighted + _PLANNERS_FIGURES[objective]).capitalize()
    return objective_noun(shop, objective).capitalize()


def goal_title(shop: Instance | None, objective: Objective) -> str:
    is_planners = shop and shop.start and objective in _PLANNERS_GOALS
    return _PLANNERS_GOALS[objective] if is_planners else figure_title(shop, objective)


def late_by(shop: Instance, length: str) -> str:
    """Word a job's tardiness: “2 h late” for a planner, and otherwise “tardy by 7”."""
    return f"{length} late" if shop.start else f"tardy by {length}"


def unit_suffix(unit: str | None) -> str:
    """Return what follows a time in its field, such as “ min”, which suits any number."""
    return f" {UNIT_SYMBOLS[unit]}" if unit else ""


def worded(shop: Instance | None, text: str) -> str:
    """Put a text of ours into a planner's words, if the shop has dates. Give it no user's text."""
    if shop is None or shop.start is None:
        return text
    return re.sub("|".join(_PLANNERS), lambda found: _PLANNERS[found[0]], text)
