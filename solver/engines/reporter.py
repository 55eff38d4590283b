"""Turns the state of a search into `Progress`, and keeps the history."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from solver.engines.encoding import Encoding
from solver.engines.result import Progress
from solver.engines.search import Search

MAX_HISTORY = 10_000
# Building a schedule for the listener holds the GIL, so it gets a twentieth of the time at most.
REST_FACTOR = 20


class Reporter:
    def __init__(
        self, encoding: Encoding, floor: int, listener: Callable[[Progress], None] | None
    ) -> None:
        self.history: list[Progress] = []
        self._encoding = encoding
        self._floor = floor  # operations outside the problem may end this late
        self._listener = listener
        self._quiet_until = 0.0

    def report(self, search: Search, always: bool) -> None:
        best, seconds = search.best, search.seconds
        if best is None:
            return
        instance = self._encoding.instance
        makespan = instance.time(max(best.makespan, self._floor))
        improved = not self.history or makespan < self.history[-1].best
        if not always and (not improved or seconds < self._quiet_until):
            return
        mean = None
        if search.mean is not None:
            mean = max(search.mean, self._floor) / instance.arrays.scale
        progress = Progress(generation=search.generation, seconds=seconds, best=makespan, mean=mean)
        self.history.append(progress)
        if len(self.history) > MAX_HISTORY:
            self._thin_history()
        if self._listener is None:
            return
        if improved:
            progress = replace(progress, schedule=self._encoding.schedule_of(best.order))
            self._quiet_until = seconds + REST_FACTOR * (search.seconds - seconds)
        self._listener(progress)

    def _thin_history(self) -> None:
        """Keep points evenly spread in time, and the improvements if they are few enough."""
        first, last = self.history[0], self.history[-1]
        spacing = last.seconds / (MAX_HISTORY // 4)
        improvements = len({point.best for point in self.history})
        kept = [first]
        for previous, point in pairwise(self.history):
            notable = point.best < previous.best and improvements < MAX_HISTORY // 2
            if notable or point is last or point.seconds - kept[-1].seconds >= spacing:
                kept.append(point)
        self.history = kept
