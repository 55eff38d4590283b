"""A span of time, cut into stretches in which no calendar opens or closes."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.model.ticks.calendars import Calendar
from solver.model.times import NEVER, Integers


class Stretches:
    """The stretches from `since` to `until`, also cut at any further moments.

    A calendar that is None is always open.
    """

    def __init__(
        self, since: int, until: int, calendars: Iterable[Calendar | None], *moments: Integers
    ) -> None:
        turns = [edge for each in {*calendars} if each for edge in each.spans(until)]
        edges = np.concatenate([np.array([since, until], np.int64), *turns, *moments])
        self.edges: Integers = np.unique(edges.clip(since, until))
        self.starts, self.lengths = self.edges[:-1], np.diff(self.edges)

    def __len__(self) -> int:
        return len(self.starts)

    def are_open(self, calendar: Calendar | None) -> NDArray[np.bool_]:
        if calendar is None:
            return np.ones(len(self), bool)
        return np.diff(calendar.worked(self.edges)) > 0

    def level(self, start: Integers, end: Integers, size: Integers | int = 1) -> Integers:
        """Add up the sizes of the spans that cover the start of each stretch."""
        changes = np.zeros(len(self.edges), np.int64)
        np.add.at(changes, np.searchsorted(self.starts, start), size)
        np.subtract.at(changes, np.searchsorted(self.starts, end), size)
        return np.cumsum(changes, dtype=np.int64)[:-1]


def first_long_enough(
    calendars: Sequence[Calendar | None], since: int, until: int, length: int
) -> int:
    """Return the first moment from which all calendars stay open so long, or else `until`."""
    stretches = Stretches(since, until, calendars)
    is_open = np.logical_and.reduce([*map(stretches.are_open, calendars)])
    opens, closes = stretches.edges[np.diff(is_open, prepend=False, append=False)].reshape(-1, 2).T
    return int(opens[closes - opens >= length].min(initial=until))


def open_together(
    calendars: Sequence[Calendar | None], limit: int
) -> tuple[Integers, Integers, int]:
    """Return the stretches in which all calendars are open, and the longest that comes for ever."""
    weekly = [each for each in calendars if each and each.horizon < NEVER]
    since = max((each.horizon for each in weekly), default=limit - 1)
    until = since + 3 * weekly[0].week if weekly else limit
    stretches = Stretches(0, until, calendars)
    is_open = np.logical_and.reduce([*map(stretches.are_open, calendars)])
    opens, closes = stretches.starts[is_open], stretches.edges[1:][is_open]
    return opens, closes, int((closes - opens)[closes > since].max(initial=0))
