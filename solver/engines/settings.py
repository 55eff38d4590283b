"""What a user can choose about a run."""

import math
import os
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.engines.algorithms import Algorithm
from solver.kernels.objective import Objective
from solver.model.errors import InputError
from solver.model.times import Time

ENGINE_TITLES = {
    "tabu": "Tabu HGA",
    "classic": "Classic HGA",
    "spt": "Shortest processing time",
    "lpt": "Longest processing time",
    "mwkr": "Most work remaining",
    "fifo": "First in, first out",
    "edd": "Earliest due date",
    "wspt": "Weighted shortest time",
    "slack": "Minimum slack",
    "atc": "Apparent tardiness cost",
    "johnson": "Johnson's rule",
    "neh": "NEH insertion",
    "sb": "Shifting bottleneck",
}
DEFAULT_TIME_LIMIT = 10.0
MAX_SEED = 2**63 - 1
MAX_THREADS = 1024
MAX_MARGIN = 100


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def objective_named(name: str) -> Objective:
    try:
        return Objective(name)
    except ValueError:
        raise InputError(
            f"There is no objective “{name}”. Choose from {', '.join(Objective)}."
        ) from None


class Parameter(NamedTuple):
    """How one of the classic engine's parameters is offered, wherever it can be set."""

    title: str
    least: int | float  # an int if the parameter is a whole number
    most: int | float
    meaning: str  # begins with the paper's name for it


PARAMETERS = {
    "population": Parameter(
        "Population",
        2,
        100_000,
        "pop_size: how many chromosomes live at once. More keep more variety, and take longer.",
    ),
    "matings": Parameter(
        "Matings",
        1,
        100_000,
        "N: how often two parents are crossed or mutated. Only the best of their 2N offspring "
        "lives on, so more matings select harder.",
    ),
    "local_iterations": Parameter(
        "Local search",
        0,
        10**9,
        "LOC_ITER: the local search gives up after one less than this many failed swaps in a "
        "row, so 0 and 1 switch it off. By default it is half the jobs.",
    ),
    "crossover_start": Parameter(
        "Crossover from",
        0.0,
        1.0,
        "Pc at the start: the chance that a child comes from crossover, and not from mutation.",
    ),
    "crossover_end": Parameter(
        "Crossover to",
        0.0,
        1.0,
        "Pc in the last generation. It changes evenly until then, so that mutation keeps up "
        "variety once the parents have grown alike.",
    ),
}


@dataclass(frozen=True, kw_only=True)
class ClassicParameters:
    """The classic engine's parameters; the defaults are those of Cai, Wang and Hu."""

    population: int = 100
    matings: int = 5  # N: each pair of mates has 2N offspring
    local_iterations: int | None = None  # LOC_ITER; None is half the jobs, rounded up
    crossover_start: float = 0.9
    crossover_end: float = 0.5

    def __post_init__(self) -> None:
        _whole(self, "population", "The population", *_range_of("population"))
        _whole(self, "matings", "The number of matings", *_range_of("matings"))
        if self.local_iterations is not None:
            what = "The number of local iterations"
            _whole(self, "local_iterations", what, *_range_of("local_iterations"))
        for rate in (self.crossover_start, self.crossover_end):
            if not _is_number(rate) or not 0 <= rate <= 1:
                raise InputError(f"A crossover rate must be from 0 to 1, not {rate!r}.")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A run ends at the first limit that it meets, or at the lower bound.

    With no limit, the tabu engine and a user's own run for 10 seconds. Unless `generations` says
    otherwise, the classic engine runs one generation for each operation (the paper's n × m).
    """

    engine: str | Algorithm = "tabu"  # a function of `shop, seed, report` may be given
    time_limit: float | None = None
    generations: int | None = None
    target: Time | None = None  # of the objective
    threads: int | None = None  # None is every core
    seed: int = 1
    classic: ClassicParameters = field(default_factory=ClassicParameters)
    objective: Objective = Objective.MAKESPAN  # its name may be given
    auto_time: bool = False  # the tabu engine ends when more search has stopped paying
    margin: float = 0  # per cent: search as if all work took that much longer

    def __post_init__(self) -> None:
        if callable(self.engine):
            object.__setattr__(self, "engine", Algorithm.of(self.engine))
        if not self.is_own and self.engine not in ENGINE_TITLES:
            raise InputError(
                f"There is no engine “{self.engine}”. Choose from {', '.join(ENGINE_TITLES)}, "
                "or load your own from a .py file."
            )
        object.__setattr__(self, "objective", objective_named(self.objective))
        limit, target = self.time_limit, self.target
        if limit is not None and not (_is_number(limit) and limit > 0):
            raise InputError(f"The time limit must be a number of seconds above 0, not {limit!r}.")
        is_signed = self.objective is Objective.MAX_LATENESS
        if target is not None and not (_is_number(target) and (target >= 0 or is_signed)):
            wanted = "number" if is_signed else f"{self.objective} of 0 or more"
            raise InputError(f"The target must be a {wanted}, not {target!r}.")
        if not (_is_number(self.margin) and 0 <= self.margin <= MAX_MARGIN):
            raise InputError(
                f"The margin must be from 0 to {MAX_MARGIN} per cent, not {self.margin!r}."
            )
        if self.generations is not None:
            _whole(self, "generations", "The number of generations", 0, 10**9)
        if self.threads is not None:
            _whole(self, "threads", "The number of threads", 1, MAX_THREADS)
        _whole(self, "seed", "The seed", 0, MAX_SEED)

    @property
    def is_own(self) -> bool:
        """Whether the engine is a user's own algorithm."""
        return isinstance(self.engine, Algorithm)

    @property
    def searches(self) -> bool:
        """Whether the engine has generations and a seed, unlike a dispatch rule."""
        return self.is_own or self.engine in ("tabu", "classic")

    @property
    def aim(self) -> Objective | None:
        """What the engine tries to lower. A dispatch rule is only judged by the objective."""
        if self.searches or self.engine == "neh":
            return self.objective
        if self.engine == "sb" and self.objective is Objective.MAX_LATENESS:
            return self.objective
        return Objective.MAKESPAN if self.engine in ("sb", "johnson") else None

    @property
    def engine_title(self) -> str:
        return (
            self.engine.name if isinstance(self.engine, Algorithm) else ENGINE_TITLES[self.engine]
        )

    @property
    def is_automatic(self) -> bool:
        return self.auto_time and self.engine == "tabu" and self.generations is None

    @property
    def seconds_allowed(self) -> float | None:
        """The time limit that holds, given or not."""
        needs_limit = self.engine == "tabu" or self.is_own
        if needs_limit and self.time_limit is None and self.generations is None:
            return None if self.is_automatic else DEFAULT_TIME_LIMIT
        return self.time_limit

    def generations_allowed(self, operations: int) -> int | None:
        """The generation limit that holds, given or not."""
        if self.generations is None and self.engine == "classic":
            return operations
        return self.generations

    def fraction_done(self, operations: int, generation: int, seconds: float) -> float:
        """How near a run is to its first limit, from 0 to 1."""
        generations = self.generations_allowed(operations)
        by_time = seconds / (self.seconds_allowed or math.inf)
        return min(max(by_time, generation / (generations or math.inf)), 1.0)


def _range_of(name: str) -> tuple[int, int]:
    return int(PARAMETERS[name].least), int(PARAMETERS[name].most)


def _is_number(value: object) -> bool:
    try:
        return hasattr(value, "__float__") and math.isfinite(value)
    except OverflowError:  # an int beyond any float
        return False


def _whole(owner: object, name: str, what: str, least: int, most: int) -> None:
    value = getattr(owner, name)
    if not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {value!r}.")
    object.__setattr__(owner, name, int(value))
