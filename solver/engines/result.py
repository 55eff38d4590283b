"""What a run reports, along the way and at its end."""

import math
from dataclasses import dataclass, field

from solver.engines.settings import Settings
from solver.kernels.objective import Objective
from solver.model.schedules.schedule import Schedule
from solver.model.times import Time

LARGEST_FIGURE = 1e30  # beyond any run, and well within what a plot can scale
# The objectives whose bound has no field of its own in a result.
OTHER_COSTS = {*Objective} - {Objective.MAKESPAN, Objective.TARDINESS}


@dataclass(frozen=True, kw_only=True, slots=True)
class Progress:
    """Sent after each generation, and in between when the best schedule improves."""

    generation: int  # how many are complete; the first population is generation 0
    seconds: float
    best: Time  # of the objective
    mean: float | None  # of the latest whole population, once there is one
    schedule: Schedule | None = None  # only when it is better than the last one sent
    lower_bound: Time | None = field(default=None, compare=False)  # of the makespan, by now
    evaluations: int | None = field(default=None, compare=False)  # schedules timed, by now


@dataclass(frozen=True, kw_only=True)
class Result:
    schedule: Schedule
    settings: Settings
    lower_bound: Time  # of the makespan
    generations: int
    seconds: float
    seconds_to_best: float
    stopped: bool = False  # by the caller, ahead of its limits
    history: tuple[Progress, ...] = field(default=(), repr=False)  # without the schedules
    tardiness_bound: Time = 0  # of the weighted tardiness
    moved: int | None = None  # steps that left their machine or place in the plan that it follows
    cost_bound: Time | None = None  # of any other objective
    is_exact: bool = False  # every schedule was tried or ruled out

    @property
    def value(self) -> Time:
        """The schedule's figure by the objective."""
        return self.schedule.value(self.settings.objective)

    @property
    def bound(self) -> Time:
        """A value that no schedule can beat."""
        if self.is_exact:
            return self.value
        if self.cost_bound is not None:
            return self.cost_bound
        return self.tardiness_bound if self.settings.objective.counts_jobs else self.lower_bound

    @property
    def ending(self) -> str:
        """Why the run ended, in words."""
        settings = self.settings
        if self.is_exact:
            return "solved exactly"
        if self.optimal:
            return "proven optimal"
        if self.stopped:
            return "stopped"
        if not settings.searches:
            return "a rule makes one pass"
        if settings.target is not None and self.value <= settings.target:
            return "the target was met"
        if self.seconds >= (settings.seconds_allowed or math.inf):
            return "the time was up"
        if settings.margin and self.value <= self.bound:
            return "no plan is less late"
        if settings.is_own and self.generations != settings.generations:
            return "the algorithm had finished"
        if settings.generations_allowed(len(self.schedule)) is None:
            return "more search had stopped paying"
        return "all generations ran"

    @property
    def optimal(self) -> bool:
        """Whether the value meets its bound. For the tardiness, the makespan must meet its too."""
        if self.settings.objective is Objective.TARDINESS and not self.is_exact:
            return self.value <= self.bound and self.schedule.makespan <= self.lower_bound
        return self.value <= self.bound
