"""The shifting bottleneck procedure, SBI of Adams, Balas and Zawack (1988)."""

import math
from collections.abc import Callable

import numpy as np

from solver.engines.baselines.carlier import best_queue
from solver.kernels.ints import Ints, Longs
from solver.kernels.plain.longest_paths import longest_paths
from solver.kernels.problem import Problem

CYCLES = 3  # of re-optimisation, except after the last machine
FAR = 2**60  # longer than any path


class ShiftingBottleneck:
    """Sequences one machine after another, for the makespan or the largest lateness.

    The problem is plain, and all its operations have work. The graph never keeps a cycle.
    """

    def __init__(self, problem: Problem, by_lateness: bool, is_stopped: Callable[[], bool]) -> None:
        self._problem, self._is_stopped = problem, is_stopped
        self._least_tails = -problem.due[problem.job] * by_lateness
        self._queues: dict[int, Ints] = {}  # of the machines that are sequenced
        self._ahead, self._behind = np.full((2, problem.size), problem.size, np.int32)

    def sequence(self) -> Ints:
        rest = [*range(self._problem.machine_count)]
        while rest and not self._is_stopped():
            heads, tails = self._heads(), self._tails()
            bottleneck = max(rest, key=lambda machine: self._solved(machine, heads, tails)[0])
            rest.remove(bottleneck)
            self._add(bottleneck)
            self._reoptimise(CYCLES if rest else FAR)
            self._reintroduce()
        return np.argsort(self._heads(), kind="stable").astype(np.int32)

    def _reoptimise(self, cycles: int) -> None:
        """Sequence each machine again, given the others, until a whole cycle gains nothing."""
        machines = [*self._queues]
        for _ in range(cycles):
            before = self._length()
            values = {machine: self._redo([machine]) for machine in machines}
            if self._length() >= before:
                return
            machines.sort(key=lambda machine: -values[machine])

    def _reintroduce(self) -> None:
        """Take out the last few machines that are off the critical path, and sequence them anew."""
        paths = self._heads() + self._problem.work + self._tails()
        critical = {*self._problem.machine[paths == paths.max()].tolist()}
        others = [machine for machine in self._queues if machine not in critical]
        self._redo(others[-math.isqrt(len(self._queues)) :])

    def _redo(self, machines: list[int]) -> int:
        """Sequence some machines anew, unless that is worse. Return the last one's own value."""
        if self._is_stopped():
            return 0
        before, old, value = self._length(), {each: self._queues[each] for each in machines}, 0
        for queue in old.values():
            self._unlink(queue)
        for machine in machines:
            value = self._add(machine)
        if self._length() > before:
            for machine, queue in old.items():
                self._link(machine, queue)
        return value

    def _add(self, machine: int) -> int:
        heads, tails = self._heads(), self._tails()
        value, queue = self._solved(machine, heads, tails)
        self._link(machine, queue)
        if self._heads().min() < 0:  # a path through other machines forbids this queue
            self._unlink(queue)
            value, queue = self._solved(machine, heads, tails, keeps_paths=True)
            self._link(machine, queue)
        return value

    def _solved(
        self, machine: int, heads: Longs, tails: Longs, keeps_paths: bool = False
    ) -> tuple[int, Ints]:
        own, precedes = np.flatnonzero(self._problem.machine == machine).astype(np.int32), None
        if keeps_paths:
            operations = np.arange(self._problem.size, dtype=np.int32)
            # Whatever lies beyond an operation is put off with it.
            precedes = np.stack([self._heads(FAR * (operations == at))[own] > FAR for at in own])
        work = self._problem.work[own]
        value, queue = best_queue(heads[own], work, tails[own], precedes, self._is_stopped)
        return value, own[queue]

    def _link(self, machine: int, queue: Ints) -> None:
        self._unlink(queue)
        self._queues[machine] = queue
        self._ahead[queue[1:]], self._behind[queue[:-1]] = queue[:-1], queue[1:]

    def _unlink(self, queue: Ints) -> None:
        self._ahead[queue] = self._behind[queue] = self._problem.size

    def _heads(self, least: Longs | None = None) -> Longs:
        problem = self._problem
        least = problem.earliest if least is None else least.astype(np.int64)
        return longest_paths(problem.job_successor, self._behind, problem.work, least)

    def _tails(self) -> Longs:
        problem = self._problem
        return longest_paths(problem.job_predecessor, self._ahead, problem.work, self._least_tails)

    def _length(self) -> int:
        return int((self._heads() + self._problem.work + self._least_tails).max())
