"""Figures that no schedule can beat. Changeovers are left out, since they only ever add."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from solver.kernels.objective import Objective
from solver.kernels.timing import Timing
from solver.model.instance import Instance
from solver.model.schedules.crew_bounds import demands_on_crew
from solver.model.schedules.job_costs import JobCosts
from solver.model.schedules.problems import problem_of
from solver.model.shop.kinds import ShopKind
from solver.model.times import NEVER, Integers, Time

MOST_GROUPS = 100


class Bounds:
    """Lower bounds on each objective of a shop, in ticks."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._arrays = instance, instance.arrays
        arrays, last = instance.arrays, instance.arrays.first[1:] - 1
        problem = problem_of(instance, np.arange(len(arrays.option_work), dtype=np.int64))
        passed, ready = Timing(problem).alone(bool(arrays.crew))
        self.completions: Integers = ready[last]  # of each job, if no operation had to queue
        job_ready = np.roll(passed, 1)
        job_ready[arrays.first[:-1]] = 0
        np.maximum.at(job_ready, arrays.needing, self.completions[arrays.needed])
        self._head = np.maximum(job_ready, arrays.earliest)
        wait = arrays.wait + arrays.working_wait
        # What each operation must do after its predecessor's end, and what it takes of a machine.
        after, self._load = (
            np.minimum.reduceat(each.astype(np.int64), arrays.option_first[:-1])
            for each in (
                arrays.option_work - arrays.lots.overlap,
                arrays.option_work * arrays.lots.fill,
            )
        )
        self._tail = problem.onward(after + wait) - after
        onward = np.cumsum(after + wait, dtype=np.int64)
        self._own_tail = onward[last][arrays.job] - onward + wait  # until its own job is complete
        if instance.kind is ShopKind.OPEN:  # any operation may be its job's first, or its last
            self._head, self._tail = arrays.earliest, np.zeros_like(self._tail)
            self._own_tail = self._tail

    def value(self, objective: Objective) -> Time:
        """Return a figure that no schedule can beat, in the user's unit."""
        if objective is Objective.MAKESPAN:
            return self._instance.time(self.makespan())
        return JobCosts(self._instance, objective).value(self.cost(objective))

    def cost(self, objective: Objective) -> int:
        """Return a bound on the `JobCosts`: at least what remains if no operation has to queue."""
        costs = JobCosts(self._instance, objective)
        bound = costs.of(self.completions)
        if objective is Objective.MAX_LATENESS:
            job = self._arrays.job
            return self._of_machines(bound, self._own_tail - costs.due[job], costs.weight[job] > 0)
        if objective is Objective.COMPLETION:
            alone = costs.whole(self.completions)
            queues = self._queues(((costs.weight > 0) & (alone >= 0))[self._arrays.job])
            return bound + max((self._queueing(q, costs.weight, alone) for q in queues), default=0)
        return bound

    def _queueing(self, queue: Integers, weights: Integers, completions: Integers) -> int:
        """Return how much one machine's queue adds to the weighted completions, at least.

        No sequence beats the shortest weighted work first (Smith 1956), from the earliest head.
        """
        jobs, first = np.unique(self._arrays.job[queue], return_index=True)
        queue = queue[first]  # a job that comes again counts once
        columns = self._load[queue], weights[jobs], self._own_tail[queue]
        rows = zip(*(each.tolist() for each in (*columns, completions[jobs])), strict=True)
        now, added = int(self._head[queue].min()), 0
        for work, weight, tail, alone in sorted(rows, key=lambda row: Fraction(*row[:2])):
            now += work
            added += weight * (now + tail - alone)
        return max(added, 0)

    def makespan(self) -> int:
        arrays, bound = self._arrays, self._of_machines(int(self.completions.max()), self._tail)
        if arrays.has_alternatives or arrays.calendars:
            for machines, operations in self._groups():
                bound = self._of_group(bound, machines, operations, self._load[operations])
        for resources, operations, work in demands_on_crew(arrays):
            bound = self._of_group(bound, resources, operations, work)
        return bound

    def _queues(self, counts: NDArray[np.bool_] | bool) -> Iterator[Integers]:
        """List for each machine the operations that count and have no alternative, by head."""
        arrays = self._arrays
        machine = arrays.option_machine[arrays.option_first[:-1]]
        is_bound = (np.diff(arrays.option_first) == 1) & ~arrays.by_hand
        busy = np.flatnonzero(self._load * is_bound * counts)
        queue = busy[np.lexsort((self._head[busy], machine[busy]))]
        queues = np.split(queue, np.flatnonzero(np.diff(machine[queue])) + 1)
        return (each for each in queues if len(each) > 1)

    def _of_machines(
        self, bound: int, tail: Integers, counts: NDArray[np.bool_] | bool = True
    ) -> int:
        """Raise a bound to the longest preemptive one-machine schedule (Jackson 1955).

        Machines are taken to be always open.
        """
        for queue in self._queues(counts):
            heads, durations, tails = (a[queue] for a in (self._head, self._load, tail))
            if heads[-1] + durations.sum() + tails.max() > bound:
                bound = max(
                    bound, preemptive_makespan(heads.tolist(), durations.tolist(), tails.tolist())
                )
        return bound

    def _groups(self) -> list[tuple[frozenset[int], Integers]]:
        """List the most loaded sets of machines, each with the operations that can't leave it."""
        arrays = self._arrays
        machine, first = arrays.option_machine.tolist(), arrays.option_first.tolist()
        members = defaultdict(list)
        for operation in np.flatnonzero(self._load * ~(arrays.fixed | arrays.by_hand)).tolist():
            members[frozenset(machine[first[operation] : first[operation + 1]])].append(operation)
        if not members:
            return []
        loads = {group: self._load[own].sum() / len(group) for group, own in members.items()}
        groups = sorted(loads, key=loads.__getitem__, reverse=True)[:MOST_GROUPS]
        return [
            (group, np.concatenate([own for other, own in members.items() if other <= group]))
            for group in {*groups, frozenset().union(*members)}
        ]

    def _of_group(
        self, bound: int, resources: Collection[int], operations: Integers, work: np.ndarray
    ) -> int:
        """Raise a bound to when some machines or people have had enough hours for their work."""
        arrays = self._arrays
        head, load = int(self._head[operations].min()), math.ceil(work.sum() - 1e-6)
        numbers, counts = np.unique(arrays.calendar_number[[*resources]], return_counts=True)

        def open_time(moment: int) -> int:
            return sum(
                count * (moment if number < 0 else int(arrays.calendars[number].worked(moment)))
                for number, count in zip(numbers.tolist(), counts.tolist(), strict=True)
            )

        needed, reach, tail = open_time(head) + load, load, int(self._tail[operations].min())
        if open_time(max(bound - tail, 0)) >= needed:
            return bound
        while open_time(head + reach) < needed:
            reach *= 4
        low, high = head, head + reach
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if open_time(middle) < needed else (low, middle)
        return low + tail


def preemptive_makespan(heads: list[int], durations: list[int], tails: list[int]) -> int:
    """Return the makespan of one machine that always runs the operation with the longest tail.

    It may interrupt an operation for another. The operations must be sorted by head.
    """
    waiting: list[tuple[int, int]] = []
    makespan = -NEVER  # a tail may be negative
    next_heads = [*heads[1:], 2 * NEVER]
    for now, next_head, duration, tail in zip(heads, next_heads, durations, tails, strict=True):
        heappush(waiting, (-tail, duration))
        while waiting and now < next_head:
            negative_tail, left = heappop(waiting)
            if now + left > next_head:
                heappush(waiting, (negative_tail, now + left - next_head))
                break
            now += left
            makespan = max(makespan, now - negative_tail)
    return makespan
