"""What a run reports, along the way and at its end."""

from dataclasses import dataclass, field

from solver.engines.settings import Settings
from solver.model.schedule import Schedule
from solver.model.times import Time


@dataclass(frozen=True, kw_only=True, slots=True)
class Progress:
    """Sent after each generation, and in between when the best schedule improves."""

    generation: int  # how many are complete; the first population is generation 0
    seconds: float
    best: Time
    mean: float | None  # of the latest whole population, once there is one
    schedule: Schedule | None = None  # only when it is better than the last one sent


@dataclass(frozen=True, kw_only=True)
class Result:
    schedule: Schedule
    settings: Settings
    lower_bound: Time
    generations: int
    seconds: float
    seconds_to_best: float
    stopped: bool = False  # by the caller, ahead of its limits
    history: tuple[Progress, ...] = field(default=(), repr=False)  # without the schedules

    @property
    def optimal(self) -> bool:
        """Proven optimal: the makespan meets the lower bound."""
        return self.schedule.makespan <= self.lower_bound
