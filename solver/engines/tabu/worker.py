"""The default engine's work on one thread, whatever its local search."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import fmean

from solver.engines.costs import Individual
from solver.engines.tabu.sizing import Plan
from solver.engines.tabu.survival import survivors
from solver.kernels.ints import Ints


class Worker(ABC):
    """Owns a set of kernels. What a task gives depends on its `serial`, never on the worker."""

    serial = 0
    place = 0  # among the tasks that run together
    plan: Plan

    @abstractmethod
    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        """A start, unless the run is over and has a schedule."""

    @abstractmethod
    def breed(self, parents: Sequence[Individual]) -> Individual: ...

    @abstractmethod
    def improve(self, sequence: Ints) -> Individual: ...

    @abstractmethod
    def distances(self, one: Ints, others: Sequence[Ints]) -> list[int]: ...

    def survivors(
        self, children: list[Individual], parents: list[Individual], spacing: float
    ) -> list[Individual]:
        return survivors(children + parents, self.plan.population, spacing, self.distances)

    def spread(self, group: Sequence[Individual]) -> float:
        return fmean(
            self.distances(one.sequence, [other.sequence])[0] for one, other in pairwise(group)
        )
