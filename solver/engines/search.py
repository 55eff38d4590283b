"""What every engine works with: the shop, the limits, the threads and the best sequence yet."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, wait
from typing import TypeVar

import numpy as np

from solver.engines.costs import Individual
from solver.engines.settings import Settings, available_cores
from solver.kernels.ints import zeros
from solver.kernels.plain.problem import PlainProblem
from solver.kernels.problem import Problem

T = TypeVar("T")
POLL_SECONDS = 0.02


class Search:
    """An engine's view of a run. Names and best-known values never get this far.

    `offer`, `count` and `needs` may be called on any thread; all else belongs to the engine's own.
    """

    def __init__(
        self,
        *,
        problem: Problem,
        plain: PlainProblem | None,
        settings: Settings,
        bound: int,
        goal: int,
        wants_sturdy: bool = False,
        began: float,
        pool: Executor,
        stop: threading.Event,
        report: Callable[["Search", bool], None],
    ) -> None:
        self.problem = problem
        self.plain = plain  # the same problem, if the fast paths can take it
        self.settings = settings
        self.threads = settings.threads or available_cores()
        self.bound = bound  # of the makespan
        self.goal = goal  # a cost at which there is no need to go on
        self.wants_sturdy = wants_sturdy  # the plan is for a floor, where work overruns
        self.kept_back = 0.0  # seconds that the stages leave for what follows them
        self.halt = zeros(1)  # read by kernels, which wind up once it is set
        self.best: Individual | None = None
        self.seconds_to_best = 0.0
        self.generation = 0
        self.evaluations = 0  # schedules timed so far
        self.can_count = True  # whether the engine's kernels tell how many they time
        self.mean: float | None = None
        self.stopped = False
        self.is_exact = False  # the best is known to be the best of all
        self._began = began
        self._stage = 0.0, math.inf  # when it began, and its seconds
        self._pool = pool
        self._stop = stop
        self._report = report
        self._best_serial = 0
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return (self.settings.seconds_allowed or math.inf) - self.seconds - self.kept_back

    @property
    def budget_spent(self) -> float:
        """The share of this stage that is used up, from 0 to 1.

        With a set number of generations, it counts those, including the one in hand, and not the
        time.
        """
        if self.settings.generations is not None:
            return (self.generation + 1) / max(self.settings.generations, 1)
        began, seconds = self._stage
        return min((self.seconds - began) / seconds, 1.0)

    @property
    def is_stage_over(self) -> bool:
        if self.settings.generations is not None:
            return self.generation == self.settings.generations
        is_timed = self.settings.is_automatic or bool(self.kept_back)
        return is_timed and self.budget_spent == 1

    @property
    def goal_met(self) -> bool:
        return self.best is not None and self.best.cost <= self.goal

    def begin_stage(self, seconds: float) -> None:
        self._stage = self.seconds * self.settings.is_automatic, max(seconds, 1e-9)

    def raise_bound(self, bound: int) -> None:
        """Raise the lower bound. Call this only between generations, as the goal decides ties."""
        self.bound, self.goal = max(self.bound, bound), max(self.goal, bound)

    def is_over(self) -> bool:
        self._watch_limits()
        return bool(self.halt[0]) or self.goal_met or self.is_exact

    def is_stopped(self) -> bool:
        """Tell whether the caller has asked to stop. No limit but that cuts a baseline short."""
        self.stopped = self._stop.is_set()
        return self.stopped

    def needs(self, serial: int) -> bool:
        """Tell whether the task with this serial number should go on.

        Once the goal is met, a repeatable run still needs the earlier tasks, since they win a tie.
        """
        if self.halt[0]:
            return False
        repeatable = self.settings.generations is not None
        return not self.goal_met or (repeatable and serial < self._best_serial)

    def count(self, evaluations: int = 1) -> None:
        """Add to the schedules that were timed. A move of a local search counts as one."""
        with self._lock:
            self.evaluations += evaluations

    def offer(self, cost: int, sequence: Iterable[int], serial: int = 0) -> None:
        """Keep a sequence if it is the best. The lower serial wins a tie, whichever came first."""
        with self._lock:
            if self.best is not None:
                # All costs that meet the goal tie: a later task may or may not get that far.
                held = max(self.best.cost, self.goal), self._best_serial, self.best.cost
                if (max(cost, self.goal), serial, cost) >= held:
                    return
            if self.best is None or cost < self.best.cost:
                self.seconds_to_best = self.seconds
            self.best = Individual(cost, np.array(sequence, np.int32))
            self._best_serial = serial

    def replace_best(self, individual: Individual) -> None:
        """Replace the best with one that is preferred whatever it costs. No task may be running."""
        if self.best and individual.cost < self.best.cost:
            self.seconds_to_best = self.seconds
        self.best = individual

    def announce(self) -> None:
        """Report an improvement now, if there is one."""
        self._report(self, False)

    def end_generation(self, generation: int, mean: float) -> None:
        self.generation = generation
        self.mean = mean
        self._report(self, True)

    def in_parallel(self, tasks: Iterable[Callable[[], T]]) -> list[T]:
        """Run tasks on the pool, watching the limits and reporting improvements meanwhile."""
        futures = [self._pool.submit(task) for task in tasks]
        while wait(futures, min(POLL_SECONDS, max(self.seconds_left, 0.002))).not_done:
            self._watch_limits()
            if not self.halt[0]:
                self.announce()
        return [future.result() for future in futures]

    def _watch_limits(self) -> None:
        if self.halt[0]:
            return
        if self._stop.is_set() or self.seconds_left + self.kept_back <= 0:
            self.stopped = self._stop.is_set() and not self.goal_met
            self.halt[0] = 1
