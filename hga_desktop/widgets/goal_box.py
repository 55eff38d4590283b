"""The choice of what a run aims at."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox

from hga_desktop.widgets.words import goal_title, wording_shop
from solver import Instance
from solver.engines import Objective

_PLANNERS_TIP = (
    "On time: as little lateness as can be, the weightier orders first.\n"
    "Fewest late orders: as many as can be are on time, however late the rest.\n"
    "Finish early: everything done as soon as can be, whatever is due."
)
_MEANINGS = {
    Objective.TARDINESS: "The sum of each job's weight times its tardiness, max(Cj − dj, 0).",
    Objective.MAX_LATENESS: "The largest Cj − dj. It is negative if all jobs are early.",
    Objective.LATE_JOBS: "The sum of the weights of the jobs that miss their due date.",
    Objective.COMPLETION: "The sum of each job's weight times its completion time Cj.",
    Objective.MAKESPAN: "The time at which the last job is finished.",
}
_PLANNERS = Objective.TARDINESS, Objective.LATE_JOBS, Objective.MAKESPAN


def meaning_of(objective: Objective) -> str:
    """Define an objective as a textbook does."""
    return _MEANINGS[objective]


def usual_goal(shops: Sequence[Instance]) -> Objective:
    """Return the goal that makes use of what these shops are given."""
    if any(shop.has_due_dates for shop in shops):
        return Objective.TARDINESS
    is_weighted = shops and all(shop.has_weights and not shop.start for shop in shops)
    return Objective.COMPLETION if is_weighted else Objective.MAKESPAN


class GoalBox(QComboBox):
    """Lists the goals that some shops can have, in a planner's words or in the textbook's."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Goal")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.goals: list[Objective] = []
        self.offer([])

    @property
    def chosen(self) -> Objective:
        return self.goals[self.currentIndex()]

    def choose(self, goal: Objective) -> None:
        """Choose a goal, if it is on offer."""
        if goal in self.goals:
            self.setCurrentIndex(self.goals.index(goal))

    def offer(self, shops: Sequence[Instance]) -> None:
        """List the goals anew, without a signal. The choice stays if it can."""
        is_dated, chosen = any(shop.start for shop in shops), self.goals and self.chosen
        has_due_dates = any(shop.has_due_dates for shop in shops)
        named = wording_shop(shops)
        every = _PLANNERS if is_dated else _MEANINGS
        goals = [each for each in every if has_due_dates or not each.needs_due_dates]
        titles = [goal_title(named, each) for each in goals]
        if titles == [self.itemText(at) for at in range(self.count())]:
            return
        self.goals = goals
        with QSignalBlocker(self):
            self.clear()
            self.addItems(titles)
            self.choose(chosen if chosen and chosen in goals else usual_goal(shops))
        meanings = (f"{t}: {_MEANINGS[goal]}" for t, goal in zip(titles, goals, strict=True))
        self.setToolTip(_PLANNERS_TIP if is_dated else "\n".join(meanings))
