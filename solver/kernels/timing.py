"""The one rule for when an operation starts and ends, given the queues.

Each machine has a clock that counts its working time. On it, an operation begins when its job is
ready, the jobs that it needs are complete, and the changeover from the one ahead is over. It is
done when its work has passed.

Three rules of lots amend that. Where pieces are passed on, a step may begin after the first
transfer, but not so soon that it would run dry. An unbroken run waits for a stretch that is long
enough. And a step joins the load ahead of it if it fits and has arrived by that load's beginning,
so the step that arrives last must lead its load.

All times are in ticks. `begin`, `done` and `worked` are readings of such a clock, while `start`,
`ready` and `moment` count all time since the plan's start, open or closed.

Where work also needs people or tools, the rule goes on in `crew/floor.py`, with these clocks.
"""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.solver.kernels.objective import combined, job_cost

from solver.kernels.ints import Longs, long_zeros, zeros
from solver.kernels.problem import FULL, Problem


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
        self.has_overlaps, self.has_loads = bool(problem.overlaps), bool(problem.loads)
        self.has_unbroken, self.has_lots = problem.unbroken is not None, bool(problem.lots)
        self.has_flow = self.has_overlaps or self.has_loads or self.has_unbroken
        nothing = long_zeros(len(problem.operation) * self.has_flow)
        self.rest, self.ahead = problem.overlaps or (nothing, nothing)
        self.kind, self.fill = problem.loads or (nothing.astype(np.int32), nothing)
        self.unbroken = nothing if problem.unbroken is None else problem.unbroken
        self.limit, self.full, self.place = problem.limit, FULL, problem.place
        self.next_lot, self.job_offsets = problem.next_lot, problem.job_offsets
        self.spans = problem.clocks.spans
        self.buckets = problem.clocks.buckets
        self.facts = problem.clocks.facts  # `Clocks` explains the columns of these three
        self.start = long_zeros(problem.size)
        self.job_ready = long_zeros(problem.job_count)
        self.machine_done = long_zeros(problem.machine_count)
        self.machine_last = zeros(problem.machine_count)
        self.job_passed = long_zeros(problem.job_count)  # when its next step has the first pieces
        self.job_next = zeros(problem.job_count)  # the operation that it has come to
        self.machine_fill = long_zeros(problem.machine_count)  # of its last load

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

    def latest_done(self, option: cython.int, ready: cython.longlong) -> cython.longlong:
        """Return when an option must be done, on its clock, to be `ready` by a moment."""
        operation = self.operation[option]
        if self.working_wait[operation] > 0:
            waited = self._worked(self.wait_calendar, ready) - self.working_wait[operation]
            ready = self._moment(self.wait_calendar, max(waited, 0))
        return self.worked(option, max(ready - self.wait[operation], 0))

    def passed(self, option: cython.int, done: cython.longlong) -> cython.longlong:
        """Return the moment at which an option's first transfer is made and has had its wait."""
        if self.rest[option] and self.rest[option] >= self.work[option]:
            return self.moment(option, done - self.work[option])
        return self.ready(option, done - self.rest[option])

    def fed(
        self, option: cython.int, first: cython.longlong, last: cython.longlong
    ) -> cython.longlong:
        """Return when an option can begin on its clock, by when its first and last pieces come."""
        return max(self.arrival(option, first), self.worked(option, last) - self.ahead[option])

    def fitted(self, option: cython.int, begin: cython.longlong) -> cython.longlong:
        """Put a beginning off until the option's run, if it is unbroken, fits into one stretch."""
        if not self.has_unbroken or self.unbroken[option] == 0 or self.calendar[option] < 0:
            return begin
        while True:
            start = self.moment(option, begin + self.work[option] - self.unbroken[option])
            stretch = self.next_change(self.calendar[option], start) - start
            if stretch >= self.unbroken[option] or start >= self.limit:
                return begin
            begin += stretch

    def joins(
        self,
        option: cython.int,
        arrival: cython.longlong,
        ahead: cython.int,
        ahead_done: cython.longlong,
        fill: cython.longlong,
    ) -> cython.bint:
        """Tell whether an option can join the load of the one ahead, which is so full."""
        if ahead < 0 or self.kind[option] == 0 or self.kind[option] != self.kind[ahead]:
            return False
        return arrival <= ahead_done - self.work[option] and fill + self.fill[option] <= self.full

    def clear(self) -> cython.void:
        """Empty all queues."""
        for job in range(self.job_ready.shape[0]):
            self.job_ready[job] = 0
        for job in range(self.job_ready.shape[0] if self.has_flow else 0):
            self.job_passed[job], self.job_next[job] = 0, self.job_offsets[job]
        for machine in range(self.machine_last.shape[0]):
            self.machine_last[machine] = -1
            self.machine_done[machine] = 0

    def _supplied(self, operation: cython.int, ready: cython.longlong) -> cython.longlong:
        """Put a moment off until all that an operation needs is complete."""
        for at in range(self.supplier_offsets[operation], self.supplier_offsets[operation + 1]):
            ready = max(ready, self.job_ready[self.job[self.suppliers[at]]])
        return ready

    def next_arrival(self, option: cython.int) -> cython.longlong:
        """Return when the next operation of a job can begin as this option, on its clock."""
        operation = self.operation[option]
        job = self.job[operation]
        if self.has_overlaps and self.ahead[option]:
            first = self._supplied(operation, self.job_passed[job])
            return self.fed(option, first, self.job_ready[job])
        return self.arrival(option, self._supplied(operation, self.job_ready[job]))

    def pass_on(self, option: cython.int, done: cython.longlong) -> cython.void:
        """Note for an option's job when the option is done."""
        job = self.job[self.operation[option]]
        self.job_ready[job] = self.ready(option, done)
        if self.has_flow:
            self.job_passed[job] = self.passed(option, done)
            self.job_next[job] = self.operation[option] + 1

    def can_join(self, option: cython.int) -> cython.bint:
        """Tell whether an option can join the last load of its machine."""
        machine = self.machine[option]
        ahead, done = self.machine_last[machine], self.machine_done[machine]
        return self.joins(
            option, self.next_arrival(option), ahead, done, self.machine_fill[machine]
        )

    def append(self, option: cython.int) -> cython.void:
        """Put an option last in its machine's queue."""
        machine = self.machine[option]
        if self.has_loads and self.can_join(option):
            begin = self.machine_done[machine] - self.work[option]
            self.machine_fill[machine] += self.fill[option]
        else:
            prepared = self.prepared(option, self.machine_last[machine], self.machine_done[machine])
            begin = self.fitted(option, max(self.next_arrival(option), prepared))
            if self.has_loads:
                self.machine_fill[machine] = self.fill[option]
        self.start[self.operation[option]] = self.moment(option, begin)
        self.machine_last[machine] = option
        self.machine_done[machine] = begin + self.work[option]
        self.pass_on(option, begin + self.work[option])

    def load(self, sequence: cython.int[::1]) -> cython.void:
        """Time a whole sequence, and set `makespan` and `tardiness`."""
        self.clear()
        for place in range(self.size):
            self.append(sequence[place])
        self.add_up()

    def lead(self, sequence: cython.int[::1], place: cython.int) -> cython.void:
        """Of the steps that had a load with the one at a place, bring the last to arrive there.

        They follow it in the sequence, and `start` still has their old starts, or -1 for new steps.
        """
        option = sequence[place]
        start = self.start[self.operation[option]]
        if self.kind[option] == 0 or self.place[option] or start < 0:
            return
        latest = self.next_arrival(option)
        for at in range(place + 1, self.size):
            other = sequence[at]
            if 0 <= self.start[self.operation[other]] != start:
                break
            is_member: cython.bint = self.start[self.operation[other]] == start
            if is_member and self.kind[other] == self.kind[option] and self._is_next(other):
                arrival = self.next_arrival(other)
                if arrival > latest:
                    latest, sequence[at], sequence[place] = arrival, sequence[place], other

    def _is_next(self, option: cython.int) -> cython.bint:
        """Tell whether all that an option has to wait for is timed."""
        operation = self.operation[option]
        for at in range(self.supplier_offsets[operation], self.supplier_offsets[operation + 1]):
            if self.job_next[self.job[self.suppliers[at]]] <= self.suppliers[at]:
                return False
        return self.job_next[self.job[operation]] == operation

    def keep_loads(self, sequence: cython.int[::1], old_starts: cython.longlong[::1]) -> None:
        """Rearrange a sequence, sorted by earlier starts, so that their loads stay together."""
        self.start[:] = old_starts
        self.clear()
        for place in range(self.size if self.has_loads else 0):
            self.lead(sequence, place)
            self.append(sequence[place])

    def add_up(self) -> cython.void:
        """Set `makespan`, and `tardiness` to the jobs' cost by whichever objective."""
        self.makespan = self.floor
        self.tardiness = 0
        for job in range(self.job_ready.shape[0]):
            completion = self.job_ready[job]
            self.makespan = max(self.makespan, completion)
            if self.has_lots:
                lot = self.next_lot[job]
                if lot > job:  # the last in number counts for all
                    continue
                while lot != job:
                    completion, lot = max(completion, self.job_ready[lot]), self.next_lot[lot]
            cost = job_cost(self.weight[job], self.due[job], completion, self.fine)
            self.tardiness = combined(self.tardiness, cost, self.takes_largest)

    def starts(self, sequence: cython.int[::1]) -> Longs:
        """Return the earliest start of each operation, given the queues."""
        with cython.nogil:
            self.load(sequence)
        return np.array(self.start, np.int64)

    def alone(self, may_pause: cython.bint) -> tuple[Longs, Longs]:
        """Return when each operation's first and last pieces could go on, with no queues at all.

        If work `may_pause`, as with people, a step may begin so soon that it runs dry.
        """
        self.clear()
        passed: cython.longlong[::1] = long_zeros(self.size)
        for place in range(self.size):
            operation = self.needed_first[place]
            job = self.job[operation]
            first: cython.longlong = LLONG_MAX
            last: cython.longlong = LLONG_MAX
            for option in range(self.option_offsets[operation], self.option_offsets[operation + 1]):
                done = self.fitted(option, self.next_arrival(option)) + self.work[option]
                last = min(last, self.ready(option, done))
                if self.has_overlaps and self.rest[option]:
                    if may_pause:
                        done = self.arrival(option, self._supplied(operation, self.job_passed[job]))
                        done += self.work[option]
                    first = min(first, self.passed(option, done))
            passed[operation] = self.job_passed[job] = min(first, last)
            self.start[operation] = self.job_ready[job] = last
        return np.array(passed, np.int64), np.array(self.start, np.int64)
