"""What overlaps, loads, unbroken runs and lots add to a shop's arrays."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.model.shop.jobs import Job
from solver.model.shop.loads import FULL, recipe
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Alternative, Operation
from solver.model.ticks.clocked import Clocked
from solver.model.ticks.overlaps import overlaps_of
from solver.model.times import Integers, Time


class LotArrays:
    """The arrays of the rules of lots. All but `lead` have an entry for each option.

    They are made in two goes, as the `times` that they add have a say in the size of a tick.
    """

    def __init__(
        self,
        arrays: Clocked,
        jobs: Sequence[Job],
        machines: Sequence[Machine],
        operations: Sequence[Operation],  # with the work that they have left
        options: Sequence[Alternative],
    ) -> None:
        self._options, size = options, len(options)
        # The work that follows the first transfer. It is all of it if that is made already.
        self.rest: Integers = np.zeros(size, np.int64)
        self.overlap: Integers = np.zeros(size, np.int64)  # what can be done before the last comes
        self.run: Integers = np.zeros(size, np.int64)  # the work at the end that can't pause
        self.kind: Integers = np.zeros(size, np.int64)  # options of one kind may share a load
        self.fill: NDArray[np.float64] = np.ones(size, float)  # the share of a load that it takes
        # For each job, the first of the lots that are complete only together.
        self.lead: Integers = np.arange(len(jobs), dtype=np.int64)
        if any(job.lot_of for job in jobs):
            firsts: dict[Hashable, int] = {}
            self.lead[:] = [
                firsts.setdefault((j.order, j.due, j.weight), at) for at, j in enumerate(jobs)
            ]
        holds = {each.name: each.holds for each in machines if each.holds}
        passing = [at for at, each in enumerate(operations) if each.transfer]
        passing = [
            *arrays.job[passing].tolist(),
            *(at for at, j in enumerate(jobs) if j.overlapping),
        ]
        self._overlaps = {
            int(arrays.first[at]) + each.place: each
            for at in dict.fromkeys(passing)
            for each in overlaps_of(jobs[at], holds)
        }
        self._is_unbroken = np.array([*(m.unbroken for m in machines), False], bool)[
            arrays.option_machine
        ]
        self._is_unbroken |= np.array([op.unbroken for op in operations], bool)[
            arrays.option_operation
        ]
        if holds:
            self._sort_into_kinds(arrays, jobs, operations, holds)
        # With people, a run that is set up may yet have to wait for a stretch that is long enough.
        for at in np.flatnonzero(
            self._is_unbroken & arrays.fixed[arrays.option_operation]
        ).tolist():
            operation = arrays.option_operation[at]
            job = jobs[arrays.job[operation]]
            whole = job.operations[operation - arrays.first[arrays.job[operation]]]
            is_whole = options[at].running_time >= whole.option_on(options[at].machine).running_time
            self._is_unbroken[at] = bool(arrays.crew) and is_whole

    @property
    def times(self) -> list[Time]:
        """The times that ticks must be able to hold."""
        setups = [
            round(self._options[at].setup_time, 3)
            for at in np.flatnonzero(self._is_unbroken).tolist()
        ]
        overlaps = self._overlaps.values()
        return [*setups, *(t for o in overlaps for t in (*o.rest.values(), *o.last.values()))]

    def _sort_into_kinds(
        self,
        arrays: Clocked,
        jobs: Sequence[Job],
        operations: Sequence[Operation],
        holds: dict[str, float],
    ) -> None:
        recipes: dict[int, Hashable] = {}
        for at, option in enumerate(self._options):
            if option.machine in holds and option.duration:
                operation = arrays.option_operation[at]
                fill = jobs[arrays.job[operation]].quantity / holds[option.machine]
                if arrays.under_way[operation]:  # what is in there is one load, which takes no more
                    recipes[at], self.fill[at] = option.machine, 0
                elif fill <= FULL:
                    recipes[at], self.fill[at] = recipe(operations[operation], option), fill
        shared = (each for each, count in Counter(recipes.values()).items() if count > 1)
        numbers = {each: number for number, each in enumerate(shared, 1)}
        self.kind[[*recipes]] = [numbers.get(each, 0) for each in recipes.values()]
        self.fill[self.kind == 0] = 1

    def count_in_ticks(self, arrays: Clocked) -> dict[int, int]:
        """Fill in the times, once the work is in ticks.

        Return how long ago each operation made a first transfer that the next has yet to take.
        """
        work, setup, first = arrays.option_work, arrays.option_setup, arrays.option_first
        for kind in np.unique(self.kind[self.fill == 0]).tolist():  # a load that runs ends as one
            own = self.kind == kind
            run = (work - setup)[own].max()
            setup[own] = setup[own].max()
            work[own] = setup[own] + run
        self.run[:] = (work - setup) * self._is_unbroken
        ages = {}
        for at, overlap in self._overlaps.items():
            own, following = (
                np.arange(first[at], first[at + 1], dtype=np.int64),
                np.arange(first[at + 1], first[at + 2], dtype=np.int64),
            )
            rest, last = (
                np.rint([times[self._options[o].machine] * arrays.scale for o in options])
                for times, options in ((overlap.rest, own), (overlap.last, following))
            )
            ahead = work[following] - last.clip(1)
            # With people, a step that runs dry has to pause.
            can_pause = not (arrays.crew and self.run[following].any())
            if can_pause and ahead.min() > 0 and last.min() > 0 and rest.any():
                self.overlap[following] = np.maximum(ahead, setup[following]).clip(
                    max=work[following] - 1
                )
                rest = np.minimum(rest, np.minimum(work[own] - setup[own], work[own] - 1).clip(0))
                self.rest[own] = work[own] if overlap.has_passed else rest
                if overlap.has_passed and not arrays.under_way[at + 1]:
                    ages[at] = round(overlap.age * arrays.scale)
        return ages
