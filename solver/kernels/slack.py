"""The timing rule run backward: how late each operation could start."""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.solver.kernels.timing import Timing

from solver.kernels.ints import Longs


def latest_starts(timing: Timing, sequence: cython.int[::1], deadline: cython.longlong) -> Longs:
    """Return the latest start of each operation that keeps the queues and the deadline.

    The steps of a load must stand together in the sequence, and stay together.
    """
    starts: cython.longlong[::1] = timing.starts(sequence) if timing.has_loads else timing.start
    timing.clear()
    # Going backward, `job_ready`, `job_passed` and `machine_done` hold what comes next.
    timing.job_ready[:] = deadline
    timing.job_passed[:] = deadline
    end: cython.int = timing.size
    while end > 0:
        first: cython.int = end - 1
        option = sequence[first]
        while timing.has_loads and first > 0 and timing.kind[option] > 0:
            other = sequence[first - 1]
            is_as_early = starts[timing.operation[other]] == starts[timing.operation[option]]
            if not (is_as_early and timing.kind[other] == timing.kind[option]):
                break
            first -= 1
        machine = timing.machine[option]
        done: cython.longlong = LLONG_MAX
        if timing.machine_last[machine] >= 0:
            changeover = timing.prepared(timing.machine_last[machine], option, 0)
            done = timing.machine_done[machine] - changeover
        for place in range(first, end):
            done = min(done, _latest_done(timing, sequence[place]))
        begin = max(_fitted_back(timing, option, done) - timing.work[option], 0)
        timing.machine_last[machine], timing.machine_done[machine] = option, begin
        for place in range(first, end):
            _note_latest(timing, sequence[place], begin)
        end = first
    return np.array(timing.start, np.int64)


def _latest_done(timing: Timing, option: cython.int) -> cython.longlong:
    job = timing.job[timing.operation[option]]
    done = timing.latest_done(option, timing.job_ready[job])
    if not timing.has_overlaps:
        return done
    if timing.rest[option] and timing.rest[option] >= timing.work[option]:
        return min(
            done, timing.worked(option, timing.job_passed[job] + 1) - 1 + timing.work[option]
        )
    return min(done, timing.latest_done(option, timing.job_passed[job]) + timing.rest[option])


def _fitted_back(timing: Timing, option: cython.int, done: cython.longlong) -> cython.longlong:
    """Bring an end forward until the option's run, if it is unbroken, fits into one stretch."""
    run = timing.unbroken[option] if timing.has_unbroken and timing.calendar[option] >= 0 else 0
    while 0 < run < done:
        start = timing.moment(option, done - run)
        stretch = timing.next_change(timing.calendar[option], start) - start
        if stretch >= run:
            break
        done -= run - stretch
    return done


def _note_latest(timing: Timing, option: cython.int, begin: cython.longlong) -> cython.void:
    operation = timing.operation[option]
    job, start = timing.job[operation], timing.moment(option, begin)
    timing.start[operation] = timing.job_passed[job] = timing.job_ready[job] = start
    if timing.has_overlaps:
        timing.job_ready[job] = timing.moment(option, begin + timing.ahead[option])
    for at in range(timing.supplier_offsets[operation], timing.supplier_offsets[operation + 1]):
        needed = timing.job[timing.suppliers[at]]
        timing.job_ready[needed] = min(timing.job_ready[needed], start)
