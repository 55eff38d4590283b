"""Turns the state of a search into `Progress`, and keeps the history."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from solver.engines.encoding import Encoding
from solver.engines.result import Progress
from solver.engines.search import Search
from solver.model.errors import OutOfHours
from solver.model.schedules.schedule import Schedule

MAX_HISTORY = 10_000
# Building a schedule for the listener holds the GIL, so it gets a twentieth of the time at most.
REST_FACTOR = 20


class Reporter:
    """Reports figures of the shop as stated, even if the search adds a margin or prices moves."""

    def __init__(
        self, stated: Encoding, searched: Encoding, listener: Callable[[Progress], None] | None
    ) -> None:
        self.history: list[Progress] = []
        self._stated, self._searched = stated, searched
        self.cost: float = math.inf  # the last that was reported
        self._listener = listener
        self._quiet_until = 0.0

    def report(self, search: Search, always: bool) -> None:
        best, seconds = search.best, search.seconds
        if best is None:
            return
        stated, cost = self._stated, max(best.cost, self._searched.makespan_bound)
        improved = cost < self.cost
        if not always and (not improved or seconds < self._quiet_until):
            return
        self.cost, mean, bound = cost, search.mean, search.bound
        if stated is not self._searched:
            best = stated.appraiser.timed(stated.sequence_from(self._searched, best.sequence))
            mean, bound = None, stated.makespan_bound
        progress = Progress(
            generation=search.generation,
            seconds=seconds,
            best=stated.value_of(best.cost),
            mean=None if mean is None else stated.mean_of(mean),
            lower_bound=stated.instance.time(bound),
            evaluations=search.evaluations if search.can_count else None,
        )
        self.history.append(progress)
        self.history = thinned(self.history)
        if self._listener is None:
            return
        if improved:
            with suppress(OutOfHours):  # the search may yet find a schedule that fits
                progress = replace(progress, schedule=stated.schedule_of(best.sequence))
            self._quiet_until = seconds + REST_FACTOR * (search.seconds - seconds)
        self._listener(progress)

    def close(self, search: Search, schedule: Schedule) -> None:
        """Report the result, if the last report was of another figure."""
        assert search.best
        if self._stated is self._searched:
            if max(search.best.cost, self._stated.makespan_bound) < self.cost:
                self.report(search, always=True)
            return
        if not self.history:
            self.report(search, always=True)
        if (value := schedule.value(search.settings.objective)) != self.history[-1].best:
            self.history.append(replace(self.history[-1], seconds=search.seconds, best=value))
            if self._listener:
                self._listener(replace(self.history[-1], schedule=schedule))


def thinned(history: list[Progress]) -> list[Progress]:
    """Thin a long history to points evenly spread in time, and the improvements if few."""
    if len(history) <= MAX_HISTORY:
        return history
    first, last = history[0], history[-1]
    spacing = last.seconds / (MAX_HISTORY // 4)
    improvements = len({point.best for point in history})
    kept = [first]
    for previous, point in pairwise(history):
        notable = point.best < previous.best and improvements < MAX_HISTORY // 2
        if notable or point is last or point.seconds - kept[-1].seconds >= spacing:
            kept.append(point)
    return kept
