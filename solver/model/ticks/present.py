"""Turns what has begun in a shop, and all that it waits for, into earliest starts."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.model.shop.machines import Machine
from solver.model.ticks.changeover_table import ChangeoverTable
from solver.model.ticks.clocked import Clocked
from solver.model.ticks.lots import LotArrays
from solver.model.times import Integers


class Present:
    """Times the work that has started, which keeps its job and its machine busy.

    `ticks` has the shop's lists of times, and `ages` how long ago operations made a first transfer.
    """

    def __init__(
        self,
        arrays: Clocked,
        lots: LotArrays,
        machines: Sequence[Machine],
        ticks: Mapping[str, Integers],
        now: int,
        ages: Mapping[int, int],
    ) -> None:
        self._arrays, self._lots, self._machines, self._back = arrays, lots, machines, ticks["back"]
        self.available = np.maximum(np.append(ticks["available"], 0), now)  # of each machine
        self._machine_free, self._job_free = (
            self.available.copy(),
            np.maximum(ticks["release"], now),
        )
        self._start = np.zeros(len(arrays.job), np.int64)
        self._fed = arrays.supplied[
            arrays.option_operation
        ]  # when each option has what it works on
        for at, age in ages.items():
            waited = arrays.after_wait(slice(at, at + 1), np.array([max(now - age, 0)], np.int64))
            own = slice(*arrays.option_first[at + 1 : at + 3])
            self._fed[own] = self._fed[own].clip(
                waited[0] - min(max(age - now, 0), arrays.wait[at])
            )
        begun = np.flatnonzero(arrays.fixed & ~arrays.under_way)
        self._start[begun] = ticks["started"]
        self._occupy(begun)
        self._go_on(now)

    def earliest(self, not_before: Integers, needing: Integers, needed: Integers) -> Integers:
        """Return each option's earliest start, given the operations' pinned times and needs."""
        arrays, supplied = self._arrays, not_before.copy()
        # A job that has begun all its steps is no part of any search.
        is_timed = arrays.fixed[arrays.first[needed + 1] - 1]
        np.maximum.at(supplied, needing[is_timed], self._job_free[needed[is_timed]])
        supplied = np.maximum(supplied, np.maximum(self._job_free, self._back)[arrays.job])
        earliest: Integers = np.maximum(
            np.maximum(supplied[arrays.option_operation], self._fed),
            arrays.option_holds * self._machine_free[arrays.option_machine],
        )
        earliest[arrays.option_first[:-1][arrays.fixed]] = self._start[arrays.fixed]
        return earliest

    def openings(self, table: ChangeoverTable) -> tuple[Integers, Integers]:
        """Return when each option could begin as the next on its machine, and its changeover."""
        arrays = self._arrays
        if not table:
            return np.zeros_like(self._fed), np.zeros_like(self._fed)
        past, started = arrays.option_first[:-1][arrays.fixed], self._start[arrays.fixed]
        holds = arrays.option_holds[past]
        held = past[holds][np.argsort(started[holds], kind="stable")]
        changeover = table.from_the_present(self._machines, held)
        numbers = np.arange(len(self._machine_free), dtype=np.int64)
        free = arrays.worked(numbers, self._machine_free)[arrays.option_machine]
        opening = np.where(arrays.option_holds, free + changeover, 0)
        opening[past] = changeover[past] = 0
        return opening, changeover

    def _go_on(self, now: int) -> None:
        """Time the steps that are under way, each as soon as its machine is open."""
        arrays, going_on = self._arrays, np.flatnonzero(self._arrays.under_way)
        away = going_on[arrays.outside[going_on]]
        arrays.working_wait[away] = 0
        arrays.wait[away] = np.maximum(self._back[arrays.job[away]] - now, 0)
        # A step that overlaps goes on late enough not to run dry, so each job's are timed in turn.
        is_first = np.diff(arrays.job[going_on], prepend=-1) > 0
        free, turn = self._machine_free.copy(), going_on[is_first]
        since = np.zeros(len(turn), np.int64)
        while len(turn):
            machine = arrays.option_machine[arrays.option_first[turn]]
            worked = arrays.worked(machine, free[machine].clip(since))
            self._start[turn] = arrays.opening(machine, worked)
            self._start[away] = now
            self._occupy(turn)
            turn = np.intersect1d(turn + 1, going_on[~is_first])
            since = np.maximum(
                self._fed[arrays.option_first[turn]], self._job_free[arrays.job[turn]]
            )

    def _occupy(self, operations: Integers) -> None:
        arrays, option = self._arrays, self._arrays.option_first[operations]
        machine, work = arrays.option_machine[option], arrays.option_work[option]
        start, rest = self._start[operations], self._lots.rest[option]
        end = arrays.end_of(machine, start, work)
        ready = arrays.after_wait(operations, end)
        np.maximum.at(self._job_free, arrays.job[operations], np.where(rest > 0, 0, ready))
        np.maximum.at(self._machine_free, machine, end)
        passed = arrays.after_wait(operations, arrays.end_of(machine, start, work - rest))
        for at in np.flatnonzero(rest):
            self._feed(
                operations[at] + 1, passed[at] if work[at] > rest[at] else start[at], ready[at]
            )

    def _feed(self, operation: int, first: int, last: int) -> None:
        """Hold an operation back until its first pieces come, and so that it doesn't run dry."""
        arrays = self._arrays
        own = slice(*arrays.option_first[operation : operation + 2])
        machine = arrays.option_machine[own]
        dry = (
            arrays.worked(machine, np.full(len(machine), last, np.int64)) - self._lots.overlap[own]
        )
        self._fed[own] = np.maximum(self._fed[own], arrays.opening(machine, dry.clip(0))).clip(
            first
        )
