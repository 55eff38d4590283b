"""The rules of overlaps, loads and unbroken runs, checked without any help from the kernels."""

from collections.abc import Iterator

import numpy as np

from solver.model.errors import OutOfHours
from solver.model.instance import Instance
from solver.model.schedules.hours_left import fitting_nowhere
from solver.model.schedules.stints import CHANGEOVER, RUN, Stints, unattended_stints
from solver.model.shop.loads import FULL
from solver.model.times import Index, Integers

Fault = tuple[Index, str]  # an operation, and how its start breaks a rule


def load_leaders(
    instance: Instance, start: Integers, option: Integers, queue: Integers
) -> Integers:
    """Return for each operation the first in the `queue` of those in its load, or else itself."""
    leader, kind = np.arange(len(start), dtype=np.int64), instance.arrays.lots.kind[option[queue]]
    if kind.any():
        rides = (kind[1:] > 0) & (kind[1:] == kind[:-1]) & (start[queue[1:]] == start[queue[:-1]])
        places = np.arange(len(queue), dtype=np.int64) * np.append(True, ~rides)
        leader[queue] = queue[np.maximum.accumulate(places)]
    return leader


def first_transfers(
    instance: Instance, start: Integers, option: Integers, stints: Stints
) -> Integers:
    """Return when each operation's first pieces are made and have had their wait."""
    arrays, work = instance.arrays, stints.where(stints.kind != CHANGEOVER)
    needed = (arrays.option_work - arrays.lots.rest)[option]
    done = np.cumsum(work.end - work.start, dtype=np.int64)
    before = np.append(0, done)[np.searchsorted(work.operation, work.operation)]
    spare = done - before - needed[work.operation]  # by the end of each stint
    makes_it = (spare >= 0) & (spare < work.end - work.start)
    made = start.copy()
    made[work.operation[makes_it]] = (work.end - spare)[makes_it]
    is_made_already = (needed == 0) & (arrays.lots.rest[option] > 0)
    return np.where(is_made_already, start, arrays.after_wait(slice(None), made))


class LotChecker:
    """Finds the faults of a schedule, given its sorted stints if it has a crew."""

    def __init__(
        self,
        instance: Instance,
        start: Integers,
        end: Integers,
        option: Integers,
        stints: Stints | None,
    ) -> None:
        self.instance, self.arrays, self.lots = instance, instance.arrays, instance.arrays.lots
        self.start, self.end, self.option, self.has_crew = start, end, option, stints is not None
        self.stints = stints or unattended_stints(self.arrays, option, start, np.zeros_like(start))

    def overlap_faults(self) -> Iterator[Fault]:
        passing = np.flatnonzero(self.lots.rest[self.option])
        first = first_transfers(self.instance, self.start, self.option, self.stints)
        for at in passing[self.start[passing + 1] < first[passing]]:
            step = self.instance.name_step(at)
            yield at + 1, f"before the first pieces of {step} come at {self._at(first[at])}"
        ready = self.arrays.after_wait(slice(None), self.end)
        work = self.stints.where(self.stints.kind != CHANGEOVER)
        early = (np.minimum(work.end, ready[work.operation - 1]) - work.start).clip(0)
        done = np.bincount(work.operation, early, len(ready))
        for at in passing[done[passing + 1] > self.lots.overlap[self.option[passing + 1]]]:
            step = self.instance.name_step(at)
            yield at + 1, f"so it runs dry: the last pieces of {step} come at {self._at(ready[at])}"

    def load_faults(self, leader: Integers) -> Iterator[Fault]:
        fill = np.bincount(leader, self.lots.fill[self.option], len(leader))
        for at in np.flatnonzero(fill > FULL):
            machine = self.instance.machines[self.arrays.option_machine[self.option[at]]]
            pieces = f"{fill[at] * (machine.holds or 0):,g} pieces"
            yield at, f"in a load of {pieces}, but {machine.name} holds only {machine.holds:,g}"
        operation, *facts = self.stints
        firsts = np.searchsorted(operation, np.arange(len(leader) + 1, dtype=np.int64))
        rows = np.column_stack(facts)
        for at in np.flatnonzero(
            (leader != np.arange(len(leader), dtype=np.int64)) & self.has_crew
        ):
            own, theirs = (rows[firsts[each] : firsts[each + 1]] for each in (at, leader[at]))
            if not np.array_equal(own, theirs):
                yield (
                    at,
                    f"in one load with {self.instance.describe(leader[at])}, but has other stints",
                )

    def unbroken_faults(self) -> Iterator[Fault]:
        run = self.stints.where(self.stints.kind == RUN)
        is_unbroken = self.lots.run[self.option] > 0
        pauses = (run.operation[1:] == run.operation[:-1]) & (run.start[1:] > run.end[:-1])
        for at in np.flatnonzero(is_unbroken & (self.end > self.arrays.limit)):
            raise OutOfHours(fitting_nowhere(self.instance, self.option[at]))
        for at in np.flatnonzero(pauses & is_unbroken[run.operation[1:]]):
            yield run.operation[at], f"but is unbroken, and would pause at {self._at(run.end[at])}"

    def _at(self, ticks: Index) -> str:
        return self.instance.show_moment(self.instance.time(ticks))
