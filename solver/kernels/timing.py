"""The one rule for when an operation starts and ends, given the queues.

Each machine has a clock that counts its working time. On it, an operation begins when its job is
ready, the jobs that it needs are complete, and the changeover from the one ahead is over. It is
done when its work has passed.

All times are in ticks. `begin`, `done` and `worked` are readings of such a clock, while `start`,
`ready` and `moment` count all time since the plan's start, open or closed.

Where work also needs people or tools, the rule goes on in `crew/floor.py`, with these clocks.
"""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.solver.kernels.objective import combined, job_cost

from solver.kernels.ints import Longs, long_zeros, zeros
from solver.kernels.problem import Problem


class Timing:
    """Times options by the rule, appending each to its machine's queue.

    Start at `append`. The loops in `plain` are fast paths of it.
    """

    def __init__(self, problem: Problem) -> None:
        self.size = problem.size
        self.floor = problem.floor
        self.job = problem.job
        self.supplier_offsets, self.suppliers = problem.suppliers
        self.needed_first = problem.needed_first
        self.wait = problem.wait
        self.working_wait = problem.working_wait
        self.wait_calendar = problem.wait_calendar
        self.option_offsets = problem.option_offsets
        self.operation = problem.operation
        self.machine = problem.machine
        self.work = problem.work
        self.earliest = problem.earliest
        self.opening = problem.opening
        self.row = problem.row
        self.column = problem.column
        self.changeovers = problem.changeovers
        self.calendar = problem.calendar[problem.machine]
        self.due = problem.due
        self.weight = problem.weight
        self.fine = problem.fine
        self.takes_largest = problem.objective.takes_largest
        self.spans = problem.clocks.spans
        self.buckets = problem.clocks.buckets
        self.facts = problem.clocks.facts  # `Clocks` explains the columns of these three
        self.start = long_zeros(problem.size)
        self.job_ready = long_zeros(problem.job_count)
        self.machine_done = long_zeros(problem.machine_count)
        self.machine_last = zeros(problem.machine_count)

    def worked(self, option: cython.int, moment: cython.longlong) -> cython.longlong:
        """Return what the clock of an option's machine shows at a moment."""
        return self._worked(self.calendar[option], moment)

    def moment(self, option: cython.int, worked: cython.longlong) -> cython.longlong:
        """Return the open moment at which the clock of an option's machine shows `worked`."""
        return self._moment(self.calendar[option], worked)

    def _worked(self, calendar: cython.int, moment: cython.longlong) -> cython.longlong:
        if calendar < 0:
            return moment
        skipped: cython.longlong = 0
        if moment >= self.facts[calendar, 0]:
            weeks = (moment - self.facts[calendar, 0]) // self.facts[calendar, 1] + 1
            moment -= weeks * self.facts[calendar, 1]
            skipped = weeks * self.facts[calendar, 3]
        bucket = min(moment >> self.facts[calendar, 4], self.facts[calendar, 6])
        span: cython.int = self.buckets[self.facts[calendar, 5] + bucket]
        while self.spans[span, 1] <= moment:
            span += 1
        return skipped + self.spans[span, 2] + max(moment - self.spans[span, 0], 0)

    def _moment(self, calendar: cython.int, worked: cython.longlong) -> cython.longlong:
        if calendar < 0:
            return worked
        skipped: cython.longlong = 0
        if worked >= self.facts[calendar, 2]:
            weeks = (worked - self.facts[calendar, 2]) // self.facts[calendar, 3] + 1
            worked -= weeks * self.facts[calendar, 3]
            skipped = weeks * self.facts[calendar, 1]
        bucket = min(worked >> self.facts[calendar, 7], self.facts[calendar, 9])
        span: cython.int = self.buckets[self.facts[calendar, 8] + bucket]
        while self.spans[span, 3] <= worked:
            span += 1
        return skipped + self.spans[span, 0] + worked - self.spans[span, 2]

    def is_open(self, calendar: cython.int, moment: cython.longlong) -> cython.bint:
        return self._worked(calendar, moment + 1) > self._worked(calendar, moment)

    def next_change(self, calendar: cython.int, moment: cython.longlong) -> cython.longlong:
        """Return the first later moment at which a calendar opens or closes."""
        if not self.is_open(calendar, moment):
            return self._moment(calendar, self._worked(calendar, moment))
        horizon, week = self.facts[calendar, 0], self.facts[calendar, 1]
        while self.is_open(calendar, moment):  # a span may go on in the next week
            if moment >= horizon and self.facts[calendar, 3] == week:
                return LLONG_MAX
            skipped = ((moment - horizon) // week + 1) * week if moment >= horizon else 0
            bucket = min((moment - skipped) >> self.facts[calendar, 4], self.facts[calendar, 6])
            span: cython.int = self.buckets[self.facts[calendar, 5] + bucket]
            while self.spans[span, 1] <= moment - skipped:
                span += 1
            moment = skipped + self.spans[span, 1]
        return moment

    def arrival(self, option: cython.int, job_ready: cython.longlong) -> cython.longlong:
        """Return when an option's job lets it begin, on its machine's clock."""
        return self.worked(option, max(job_ready, self.earliest[option]))

    def prepared(
        self, option: cython.int, ahead: cython.int, ahead_done: cython.longlong
    ) -> cython.longlong:
        """Return when an option's machine is free and changed over for it, on its clock.

        `ahead` is the option before it in the queue, or -1 if there is none.
        """
        if ahead < 0:
            return self.opening[option]
        return ahead_done + self.changeovers[self.row[ahead] + self.column[option]]

    def ready(self, option: cython.int, done: cython.longlong) -> cython.longlong:
        """Return the moment at which an option's job can go on, after the work and its waits."""
        # Work ends after its last tick. The moment of `done` itself may be the next morning.
        return self.after_wait(self.operation[option], self.moment(option, done - 1) + 1)

    def after_wait(self, operation: cython.int, end: cython.longlong) -> cython.longlong:
        """Return the moment at which the waits after an operation are over, given its end."""
        ready = end + self.wait[operation]
        if self.wait_calendar < 0 or self.working_wait[operation] == 0:
            return ready
        waited = self._worked(self.wait_calendar, ready) + self.working_wait[operation]
        return self._moment(self.wait_calendar, waited - 1) + 1

    def clear(self) -> cython.void:
        """Empty all queues."""
        for job in range(self.job_ready.shape[0]):
            self.job_ready[job] = 0
        for machine in range(self.machine_last.shape[0]):
            self.machine_last[machine] = -1
            self.machine_done[machine] = 0

    def supplied(self, operation: cython.int) -> cython.longlong:
        """Return the moment at which an operation's job is ready and all it needs is complete."""
        ready = self.job_ready[self.job[operation]]
        for at in range(self.supplier_offsets[operation], self.supplier_offsets[operation + 1]):
            ready = max(ready, self.job_ready[self.job[self.suppliers[at]]])
        return ready

    def begin_if_appended(self, option: cython.int) -> cython.longlong:
        """Return when an option would begin as the last of its queue, on its machine's clock."""
        machine = self.machine[option]
        return max(
            self.arrival(option, self.supplied(self.operation[option])),
            self.prepared(option, self.machine_last[machine], self.machine_done[machine]),
        )

    def append(self, option: cython.int) -> cython.longlong:
        """Put an option last in its machine's queue, and return when its job can go on."""
        operation = self.operation[option]
        begin = self.begin_if_appended(option)
        done = begin + self.work[option]
        self.start[operation] = self.moment(option, begin)
        self.machine_last[self.machine[option]] = option
        self.machine_done[self.machine[option]] = done
        self.job_ready[self.job[operation]] = self.ready(option, done)
        return self.job_ready[self.job[operation]]

    def load(self, sequence: cython.int[::1]) -> cython.void:
        """Time a whole sequence, and set `makespan` and `tardiness`."""
        self.clear()
        for place in range(self.size):
            self.append(sequence[place])
        self.add_up()

    def add_up(self) -> cython.void:
        """Set `makespan`, and `tardiness` to the jobs' cost by whichever objective."""
        self.makespan = self.floor
        self.tardiness = 0
        for job in range(self.job_ready.shape[0]):
            self.makespan = max(self.makespan, self.job_ready[job])
            cost = job_cost(self.weight[job], self.due[job], self.job_ready[job], self.fine)
            self.tardiness = combined(self.tardiness, cost, self.takes_largest)

    def starts(self, sequence: cython.int[::1]) -> Longs:
        """Return the earliest start of each operation, given the queues."""
        with cython.nogil:
            self.load(sequence)
        return np.array(self.start, np.int64)

    def latest_starts(self, sequence: cython.int[::1], deadline: cython.longlong) -> Longs:
        """Return the latest start of each operation that keeps the queues and the deadline."""
        self.clear()
        # Going backward, `job_ready` and `machine_done` hold the start of what comes next.
        self.job_ready[:] = deadline
        for place in range(self.size - 1, -1, -1):
            option = sequence[place]
            operation = self.operation[option]
            machine = self.machine[option]
            ready = self.job_ready[self.job[operation]]
            if self.working_wait[operation] > 0:
                waited = self._worked(self.wait_calendar, ready) - self.working_wait[operation]
                ready = self._moment(self.wait_calendar, max(waited, 0))
            done = self.worked(option, max(ready - self.wait[operation], 0))
            if self.machine_last[machine] >= 0:
                changeover = self.prepared(self.machine_last[machine], option, 0)
                done = min(done, self.machine_done[machine] - changeover)
            begin = max(done - self.work[option], 0)
            self.machine_last[machine] = option
            self.machine_done[machine] = begin
            self.start[operation] = self.job_ready[self.job[operation]] = self.moment(option, begin)
            for at in range(self.supplier_offsets[operation], self.supplier_offsets[operation + 1]):
                needed = self.job[self.suppliers[at]]
                self.job_ready[needed] = min(self.job_ready[needed], self.start[operation])
        return np.array(self.start, np.int64)

    def alone(self) -> Longs:
        """Return when each operation would let its job go on, with no queues or changeovers."""
        self.clear()
        for place in range(self.size):
            operation = self.needed_first[place]
            job = self.job[operation]
            soonest: cython.longlong = -1
            for option in range(self.option_offsets[operation], self.option_offsets[operation + 1]):
                ready = self.ready(
                    option, self.arrival(option, self.supplied(operation)) + self.work[option]
                )
                soonest = ready if soonest < 0 else min(soonest, ready)
            self.start[operation] = self.job_ready[job] = soonest
        return np.array(self.start, np.int64)
