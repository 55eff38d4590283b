"""One machine with heads and tails, solved by branch and bound (Carlier 1982)."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ints import Longs

MOST_TIMED = 300_000  # operations for one problem, which the benchmarks seldom come near


def best_queue(
    heads: Longs,
    work: Longs,
    tails: Longs,
    precedes: NDArray[np.bool_] | None = None,
    is_stopped: Callable[[], bool] = bool,
) -> tuple[int, list[int]]:
    """Return the least value of the latest end plus tail, and a queue that has it.

    `precedes[a, b]` keeps a ahead of b. It must be transitive, and agree with the heads and tails.
    """
    best: tuple[int, list[int]] | None = None
    times, nodes = work.tolist(), [(int((heads + work + tails).max()), 0, heads, tails)]
    for count in range(1, MOST_TIMED // len(work) + 2):
        if not nodes or (best and (nodes[0][0] >= best[0] or is_stopped())):
            break
        bound, _, early, late = heappop(nodes)
        queue = np.array(_schrage(early.tolist(), times, late.tolist()), np.int64)
        value = int((_ends(heads[queue], work[queue]) + tails[queue]).max())
        if best is None or value < best[0]:
            best = value, queue.tolist()
        # The critical path ends at `last`. Only a job on it with a shorter tail can be in the way.
        ends = _ends(early[queue], work[queue])
        last = int((ends + late[queue]).argmax())
        first = (np.flatnonzero(early[queue[1 : last + 1]] > ends[:last]) + 1).max(initial=0)
        in_the_way = np.flatnonzero(late[queue[first:last]] < late[queue[last]])
        if len(in_the_way) == 0:
            continue
        job, block = queue[first + in_the_way[-1]], queue[first + in_the_way[-1] + 1 : last + 1]
        head, length, tail = early[block].min(), work[block].sum(), late[block].min()
        behind = _raised(early, job, head + length, work, precedes)
        ahead = _raised(late, job, tail + length, work, None if precedes is None else precedes.T)
        for side, (new_heads, new_tails) in enumerate([(behind, late), (early, ahead)]):
            least = _preemptive(new_heads.tolist(), times, new_tails.tolist())
            if least < best[0]:  # the newest goes first among equals, to reach a leaf soon
                heappush(nodes, (max(bound, least), side - 2 * count, new_heads, new_tails))
    assert best
    return best


def _ends(heads: Longs, work: Longs) -> Longs:
    done = np.cumsum(work, dtype=np.int64)
    ends: Longs = done + np.maximum.accumulate(heads - done + work)
    return ends


def _raised(
    times: Longs, job: int, least: int, work: Longs, precedes: NDArray[np.bool_] | None
) -> Longs:
    """Raise a job's head or tail, and those of the jobs beyond it, so that they stay beyond it."""
    raised = times.copy()
    raised[job] = max(times[job], least)
    if precedes is not None:
        for each in np.argsort(times, kind="stable"):
            raised[precedes[each]] = np.maximum(raised[precedes[each]], raised[each] + work[each])
    return raised


def _schrage(heads: Sequence[int], work: Sequence[int], tails: Sequence[int]) -> list[int]:
    """Whenever the machine is free, start the waiting job that has the longest tail."""
    coming = sorted(range(len(work)), key=heads.__getitem__, reverse=True)
    now, queue = 0, []
    waiting: list[tuple[int, int]] = []
    while coming or waiting:
        if not waiting:
            now = max(now, heads[coming[-1]])
        while coming and heads[coming[-1]] <= now:
            heappush(waiting, (-tails[coming[-1]], coming.pop()))
        queue.append(heappop(waiting)[1])
        now += work[queue[-1]]
    return queue


def _preemptive(heads: Sequence[int], work: Sequence[int], tails: Sequence[int]) -> int:
    """Return the optimum if jobs may be interrupted, which is a lower bound."""
    now, values = 0, []
    waiting: list[tuple[int, int]] = []
    for head, time, tail in [*sorted(zip(heads, work, tails, strict=True)), (2**62, 0, 0)]:
        while waiting and now < head:
            urgency, left = heappop(waiting)
            if now + left > head:
                heappush(waiting, (urgency, now + left - head))
            else:
                values.append(now + left - urgency)
            now += left
        now = head
        heappush(waiting, (-tail, time))
    return max(values)
