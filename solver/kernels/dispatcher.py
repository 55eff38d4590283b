"""Non-delay schedules: a machine that falls free takes the best of the operations that wait."""

from collections.abc import Callable
from typing import Any

import cython
import numpy as np
from cython.cimports.solver.kernels.timing import Timing

from solver.kernels.ints import Ints, Longs, offsets, zeros
from solver.kernels.problem import Problem

Chooser = Callable[[Ints, int], int]
ITEM_BITS = cython.declare(cython.int, 24)
LARGEST_KEY = cython.declare(cython.longlong, 549_755_813_887)  # what fits in the other 39


class Heaps:
    """Binary min-heaps side by side. An entry is its key, shifted left, plus its item."""

    def __init__(self, offsets: Ints) -> None:
        self.offsets = offsets
        self.lengths = zeros(len(offsets) - 1)
        self.entries = np.zeros(offsets.max(), np.longlong)

    def push(self, heap: cython.int, key: cython.longlong, item: cython.int) -> cython.void:
        entry = (min(key, LARGEST_KEY) << ITEM_BITS) + item
        base = self.offsets[heap]
        hole: cython.int = self.lengths[heap]
        self.lengths[heap] += 1
        while hole > 0 and self.entries[base + (hole - 1) // 2] > entry:
            self.entries[base + hole] = self.entries[base + (hole - 1) // 2]
            hole = (hole - 1) // 2
        self.entries[base + hole] = entry

    def first(self, heap: cython.int) -> cython.int:
        """The item with the least key."""
        return self.entries[self.offsets[heap]] & ((1 << ITEM_BITS) - 1)

    def take(self, heap: cython.int) -> cython.int:
        return self.pop(heap) & ((1 << ITEM_BITS) - 1)

    def pop(self, heap: cython.int) -> cython.longlong:
        base = self.offsets[heap]
        self.lengths[heap] -= 1
        length = self.lengths[heap]
        least = self.entries[base]
        entry = self.entries[base + length]
        hole: cython.int = 0
        while 2 * hole + 1 < length:
            child: cython.int = 2 * hole + 1
            if child + 1 < length and self.entries[base + child + 1] < self.entries[base + child]:
                child += 1
            if entry <= self.entries[base + child]:
                break
            self.entries[base + hole] = self.entries[base + child]
            hole = child
        self.entries[base + hole] = entry
        return least


def dispatch(
    problem: Problem, priorities: np.ndarray | None, choose: Chooser | None = None
) -> Ints:
    """The sequence that comes about when the operation of lowest priority goes first.

    Without priorities, whichever has waited longest goes first. An operation waits at each of its
    machines, and the first to take it has it. A load is filled by the same priorities.
    A machine takes its pinned operations first, and
    waits for them if it must. A rule whose priorities change with the time gives `choose`, which
    gets the operations that wait, rising, and the moment, and returns the place of its choice.
    """
    by_arrival: cython.bint = priorities is None
    priority: cython.longlong[::1] = problem.wait if priorities is None else _as_keys(priorities)
    timing: Timing = Timing(problem)
    options: cython.int = len(problem.operation)
    job_offsets: cython.int[::1] = problem.job_offsets
    job_successor: cython.int[::1] = problem.job_successor
    user_offsets: cython.int[::1] = problem.users.offsets
    users: cython.int[::1] = problem.users.items
    # Each operation waits for its job, and for each of the jobs that it needs.
    lacking: cython.int[::1] = np.diff(problem.suppliers.offsets) + np.int32(1)
    place: cython.int[::1] = problem.place
    pinned_places: cython.int[::1] = problem.pinned_places
    filled: cython.int[::1] = zeros(problem.machine_count)
    has_event: cython.int[::1] = zeros(problem.machine_count)
    is_taken: cython.int[::1] = zeros(problem.size)
    sequence: cython.int[::1] = zeros(problem.size)
    queues: Heaps = Heaps(offsets(problem.machine))
    # An event is an option's arrival, or `options` plus a machine that falls free.
    events: Heaps = Heaps(np.array([0, options + problem.machine_count], np.int32))
    item_mask: cython.int = (1 << ITEM_BITS) - 1
    started: cython.int = 0
    asks: cython.bint = choose is not None

    with cython.nogil:
        timing.clear()
        for job in range(job_offsets.shape[0] - 1):
            _send_to_machines(timing, events, lacking, job_offsets[job])
        while started < timing.size:
            event = events.pop(0)
            now: cython.longlong = event >> ITEM_BITS
            item: cython.int = event & item_mask
            machine: cython.int = timing.machine[item] if item < options else item - options
            if item < options:
                key: cython.longlong = now if by_arrival else priority[timing.operation[item]]
                key = place[item] if place[item] else pinned_places[machine] + 1 + key
                queues.push(machine, key, item)
                if not has_event[machine]:
                    has_event[machine] = 1
                    events.push(0, now, options + machine)
            elif queues.lengths[machine] == 0 or (
                filled[machine] < pinned_places[machine]
                and place[queues.first(machine)] != filled[machine] + 1
            ):
                has_event[machine] = 0
            else:
                if asks and queues.lengths[machine] > 1 and not place[queues.first(machine)]:
                    with cython.gil:
                        _put_choice_first(problem, queues, machine, is_taken, choose, now)
                chosen: cython.int = queues.take(machine)
                filled[machine] += place[chosen] > 0
                while chosen >= 0 and not is_taken[timing.operation[chosen]]:
                    operation = timing.operation[chosen]
                    is_taken[operation] = 1
                    sequence[started] = chosen
                    started += 1
                    timing.append(chosen)
                    now = timing.moment(chosen, timing.machine_done[machine])
                    if job_successor[operation] < timing.size:
                        _send_to_machines(timing, events, lacking, job_successor[operation])
                    for at in range(user_offsets[operation], user_offsets[operation + 1]):
                        _send_to_machines(timing, events, lacking, users[at])
                    if timing.has_loads and filled[machine] == pinned_places[machine]:
                        chosen = _best_to_join(timing, queues, machine, is_taken)
                events.push(0, now, item)
    return np.asarray(sequence)


def _send_to_machines(
    timing: Timing, events: Heaps, lacking: cython.int[::1], operation: cython.int
) -> cython.void:
    """One more of an operation's predecessors is timed. After the last, its arrival is known."""
    lacking[operation] -= 1
    if lacking[operation] > 0:
        return
    for option in range(timing.option_offsets[operation], timing.option_offsets[operation + 1]):
        events.push(0, timing.moment(option, timing.next_arrival(option)), option)


def _best_to_join(
    timing: Timing, queues: Heaps, machine: cython.int, is_taken: cython.int[::1]
) -> cython.int:
    """Return the best waiting option that can join a machine's last load, or -1."""
    best: cython.int = -1
    least: cython.longlong = 0
    for at in range(queues.offsets[machine], queues.offsets[machine] + queues.lengths[machine]):
        option: cython.int = queues.entries[at] & ((1 << ITEM_BITS) - 1)
        is_better: cython.bint = best < 0 or queues.entries[at] < least
        if is_better and not is_taken[timing.operation[option]] and timing.can_join(option):
            best, least = option, queues.entries[at]
    return best


def _put_choice_first(
    problem: Problem, queues: Heaps, machine: cython.int, is_taken: Ints, choose: Any, now: int
) -> None:
    """Move a rule's choice to the top of a heap. With the pins gone, the rest may lie anyhow."""
    entries = np.asarray(queues.entries)[queues.offsets[machine] :][: queues.lengths[machine]]
    operations = problem.operation[entries & ((1 << ITEM_BITS) - 1)]
    places = np.argsort(operations, kind="stable")
    places = places[np.asarray(is_taken)[operations[places]] == 0]
    if len(places):
        best = places[choose(operations[places], now)]
        entries[0], entries[best] = entries[best], entries[0]


def _as_keys(priorities: np.ndarray) -> Longs:
    return np.unique(priorities, return_inverse=True)[1].astype(np.int64)
