"""A makespan that no schedule can beat."""

from heapq import heappop, heappush

import numpy as np

from solver.model.instance import Instance
from solver.model.times import MAX_HORIZON, Integers, Time


def lower_bound(instance: Instance) -> Time:
    """The longest job, or the longest preemptive one-machine schedule (Jackson 1955)."""
    return instance.time(lower_bound_ticks(instance))


def lower_bound_ticks(instance: Instance) -> int:
    arrays = instance.arrays
    head = _job_heads(instance)
    done = np.cumsum(arrays.duration)
    tail = done[arrays.first[1:] - 1][arrays.job] - done
    bound = int((head + arrays.duration + tail).max())

    busy = np.flatnonzero(arrays.duration)
    queue = busy[np.lexsort((head[busy], arrays.machine[busy]))]
    for on_machine in np.split(queue, np.flatnonzero(np.diff(arrays.machine[queue])) + 1):
        if len(on_machine) > 1:
            heads, durations, tails = (a[on_machine] for a in (head, arrays.duration, tail))
            if heads[-1] + durations.sum() + tails.max() > bound:
                bound = max(bound, _preemptive(heads.tolist(), durations.tolist(), tails.tolist()))
    return bound


def _job_heads(instance: Instance) -> Integers:
    """The start of each operation if it waits only for its earliest start and for its own job."""
    arrays = instance.arrays
    before = np.cumsum(arrays.duration) - arrays.duration
    # The offset keeps the running maximum from reaching into the next job.
    offset = arrays.job * (4 * MAX_HORIZON)
    return np.maximum.accumulate(arrays.earliest - before + offset) - offset + before


def _preemptive(heads: list[int], durations: list[int], tails: list[int]) -> int:
    """Always run the waiting operation with the longest tail. Heads must be in rising order."""
    waiting: list[tuple[int, int]] = []
    makespan = 0
    next_heads = [*heads[1:], 2 * MAX_HORIZON]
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
