"""Keeps the times of changing queues up to date, visiting only what a move touches."""

import cython
import numpy as np
from cython.cimports.libc.string import memcpy
from cython.cimports.solver.kernels.objective import combined, job_cost
from cython.cimports.solver.kernels.timing import Timing
from cython.cimports.solver.kernels.whole.queues import Queues

from solver.kernels.ints import long_zeros, zeros
from solver.kernels.problem import Problem

# In a small shop a move touches so much that picking out what it touches is the slower way.
LARGEST_SWEEP = 600
# The slope of a nudge for a job that is only just late, and the fines over which it levels off.
NUDGE = cython.declare(cython.double, 0.5)
NUDGE_REACH = cython.declare(cython.double, 1)
SWEEPS_KNOW = {"choices", "wait", "changeovers", "needs", "place", "lots", "followed", "promised"}


class Retimer:
    """The times are those of `Timing`'s rule.

    `penalty` is what a search steers by: the jobs' cost, and a little for each unit of a job's
    completion, so that slack is worth having.
    """

    def __init__(self, problem: Problem, queues: Queues = None) -> None:
        self.timing = Timing(problem)
        self.queues = Queues(problem) if queues is None else queues
        self.size = problem.size
        self.sweeps = problem.size <= LARGEST_SWEEP and problem.rules <= SWEEPS_KNOW
        self.has_needs = problem.needs is not None
        self.haste = 0.0
        times = long_zeros(3 * (problem.size + 1))
        self.times = times
        self.arrival, self.done, self.ready = np.split(times, 3)  # the first two on its clock
        # When each operation's first pieces go on, and how full its load is up to it.
        self.passed, self.fill, self.old_passed, self.old_fill = np.zeros(
            (4, (problem.size + 1) * self.timing.has_flow + 1), np.int64
        )
        self.flows = problem.flows  # only these take the slower way
        self.job_last = problem.job_last
        # A bit for each place in the sequence: its operation needs timing, and it may get earlier.
        self.pending = np.zeros(problem.size // 64 + 17, np.uint64)
        self.hopeful = np.zeros(problem.size // 64 + 17, np.uint64)
        self.changed = zeros(problem.size)
        self.old_times = long_zeros(len(times))  # of what has changed; after a sweep, of all

    def load(self, sequence: cython.int[::1]) -> cython.void:
        self.queues.load(sequence)
        for place in range(self.size):
            if self.flows[self.queues.sequence[place]]:
                self._time_flow(self.queues.sequence[place])
            else:
                self._time(self.queues.sequence[place])
        self._add_up()
        self.keep()

    def makespan(self) -> cython.longlong:
        makespan = self.timing.floor
        for job in range(self.job_last.shape[0]):
            makespan = max(makespan, self.ready[self.job_last[job]])
        return makespan

    def _cost(self, job: cython.int, completion: cython.longlong) -> cython.double:
        return job_cost(self.timing.weight[job], self.timing.due[job], completion, self.timing.fine)

    def _nudge(self, job: cython.int, completion: cython.longlong) -> cython.double:
        """Under a flat fine, make it pay to be nearly on time, or no small move would gain."""
        late: cython.double = max(completion - self.timing.due[job], 0)
        reach: cython.double = NUDGE_REACH * self.timing.fine
        return self.timing.weight[job] * NUDGE * reach * late / (late + reach)

    def is_culprit(self, job: cython.int) -> cython.bint:
        """Tell whether the jobs' cost might fall if this one were complete sooner."""
        cost = self._cost(job, self.ready[self.job_last[job]])
        return cost > 0 and (cost == self.tardiness or not self.timing.takes_largest)

    def last_to_come(self, operation: cython.int) -> cython.int:
        """Return the predecessor, in the job or among its needs, that is ready last."""
        last = self.queues.job_predecessor[operation]
        if self.has_needs:
            for at in range(
                self.queues.supplier_offsets[operation], self.queues.supplier_offsets[operation + 1]
            ):
                if self.ready[self.queues.suppliers[at]] > self.ready[last]:
                    last = self.queues.suppliers[at]
        return last

    def update(self, limit: cython.double, deadline: cython.longlong) -> cython.bint:
        """Time the moves since `keep`. Gives up once the penalty or a time must end past these."""
        return self._sweep(limit) if self.sweeps else self._follow(limit, deadline)

    def _sweep(self, limit: cython.double) -> cython.bint:
        """Time all that follows a move, by a fast path with no branches to mispredict."""
        sequence: cython.p_int = cython.address(self.queues.sequence[0])
        option: cython.p_int = cython.address(self.queues.option[0])
        ahead: cython.p_int = cython.address(self.queues.ahead[0])
        predecessor: cython.p_int = cython.address(self.queues.job_predecessor[0])
        row: cython.p_int = cython.address(self.timing.row[0])
        column: cython.p_int = cython.address(self.timing.column[0])
        arrival: cython.p_longlong = cython.address(self.arrival[0])
        done: cython.p_longlong = cython.address(self.done[0])
        ready: cython.p_longlong = cython.address(self.ready[0])
        earliest: cython.p_longlong = cython.address(self.timing.earliest[0])
        work: cython.p_longlong = cython.address(self.timing.work[0])
        wait: cython.p_longlong = cython.address(self.timing.wait[0])
        has_changeovers: cython.bint = self.timing.changeovers.shape[0] > 1
        has_needs: cython.bint = self.has_needs
        first: cython.int = self.size
        for index in range(self.queues.logged):
            if self.queues.touched[index] < self.size:
                first = min(first, self.queues.position[self.queues.touched[index]])
        count: cython.int = self.size - first
        for index in range(count):
            operation = sequence[first + index]
            own = option[operation]
            prepared = done[ahead[operation]]
            if has_changeovers:
                before = option[ahead[operation]]
                prepared += (
                    self.timing.opening[own]
                    if before < 0
                    else self.timing.changeovers[row[before] + column[own]]
                )
            in_job = self.last_to_come(operation) if has_needs else predecessor[operation]
            arrives = max(earliest[own], ready[in_job])
            end = max(arrives, prepared) + work[own]
            arrival[operation] = arrives
            done[operation] = end
            ready[operation] = end + wait[operation]
        self.changes = count
        self._add_up()
        return self.penalty <= limit

    def _add_up(self) -> cython.void:
        tardiness: cython.double = 0
        nudges: cython.double = 0
        completions: cython.longlong = 0
        for job in range(self.job_last.shape[0]):
            completion = self.ready[self.job_last[job]]
            completions += completion
            if self.timing.has_lots:
                if self.timing.next_lot[job] > job:  # the last in number counts for all
                    continue
                completion = max(completion, self._other_lots(job))
            tardiness = combined(tardiness, self._cost(job, completion), self.timing.takes_largest)
            if self.timing.fine:
                nudges += self._nudge(job, completion)
        self.tardiness = tardiness
        self.penalty = tardiness + self.haste * completions + nudges

    def _other_lots(self, job: cython.int) -> cython.longlong:
        """Return when the jobs that share their cost with this one are complete, or 0."""
        completion: cython.longlong = 0
        lot = self.timing.next_lot[job]
        while lot != job:
            completion = max(completion, self.ready[self.job_last[lot]])
            lot = self.timing.next_lot[lot]
        return completion

    def _follow(self, limit: cython.double, deadline: cython.longlong) -> cython.bint:
        word: cython.int = self.size >> 6
        self.last_word = self.hopes = 0
        for index in range(self.queues.logged):
            operation = self.queues.touched[index]
            if operation < self.size:
                word = min(word, self.queues.position[operation] >> 6)
                self._mark(operation, 1)
        while word <= self.last_word:
            bits: cython.ulonglong = self.pending[word]
            if bits == 0:
                word += 1
                continue
            bit: cython.int = lowest_bit(bits)  # type: ignore[name-defined]  # noqa: F821
            self.pending[word] = bits & (bits - 1)
            self.hopes -= (self.hopeful[word] >> bit) & 1
            self.hopeful[word] &= bits & (bits - 1)
            operation = self.queues.sequence[64 * word + bit]
            self._update(operation)
            if self.ready[operation] > deadline or (self.penalty > limit and self.hopes == 0):
                for rest in range(word, self.last_word + 1):
                    self.pending[rest] = self.hopeful[rest] = 0
                return False
        if self.timing.takes_largest:  # no running total can tell what the largest now is
            self._add_up()
        return self.penalty <= limit

    def keep(self) -> cython.void:
        if self.sweeps:
            self._copy(cython.address(self.old_times[0]), cython.address(self.times[0]))
        self.queues.logged = self.changes = 0
        self.kept_tardiness = self.tardiness
        self.kept_penalty = self.penalty

    def undo(self) -> cython.void:
        self.queues.undo()
        if self.sweeps:
            self._copy(cython.address(self.times[0]), cython.address(self.old_times[0]))
        for index in range(0 if self.sweeps else self.changes):
            operation = self.changed[index]
            self.arrival[operation] = self.old_times[3 * index]
            self.done[operation] = self.old_times[3 * index + 1]
            self.ready[operation] = self.old_times[3 * index + 2]
        for index in range(self.changes if self.timing.has_flow else 0):
            if self.flows[self.changed[index]]:
                self.passed[self.changed[index]] = self.old_passed[index]
                self.fill[self.changed[index]] = self.old_fill[index]
        self.changes = 0
        self.tardiness = self.kept_tardiness
        self.penalty = self.kept_penalty

    def _copy(self, target: cython.p_longlong, source: cython.p_longlong) -> cython.void:
        memcpy(target, source, 8 * self.times.shape[0])

    def _update(self, operation: cython.int) -> cython.void:
        old_done = self.done[operation]
        old_ready = self.ready[operation]
        self.changed[self.changes] = operation
        self.old_times[3 * self.changes] = self.arrival[operation]
        self.old_times[3 * self.changes + 1] = old_done
        self.old_times[3 * self.changes + 2] = old_ready
        self.changes += 1
        if self.flows[operation]:
            self._update_flow(operation)
        else:
            self._time(operation)
        done = self.done[operation]
        ready = self.ready[operation]
        behind = self.queues.behind[operation]
        if done != old_done and behind < self.size:
            self._mark(behind, done < old_done)
        if ready == old_ready:
            return
        if self.queues.job_successor[operation] < self.size:
            self._mark(operation + 1, ready < old_ready)
        else:
            self._reprice(self.timing.job[operation], ready, old_ready)
            for at in range(
                self.queues.user_offsets[operation], self.queues.user_offsets[operation + 1]
            ):
                self._mark(self.queues.users[at], ready < old_ready)

    def _update_flow(self, operation: cython.int) -> cython.void:
        """Time an operation, and mark what its first transfer or the fill of its load concerns."""
        passed, fill = self.passed[operation], self.fill[operation]
        self.old_passed[self.changes - 1], self.old_fill[self.changes - 1] = passed, fill
        self._time_flow(operation)
        if self.passed[operation] != passed and self.queues.job_successor[operation] < self.size:
            self._mark(operation + 1, self.passed[operation] < passed)
        # Whether a step gets earlier or later, the one behind may come to join its load.
        is_shared: cython.bint = fill or self.fill[operation]
        if is_shared and self.queues.behind[operation] < self.size:
            is_same: cython.bint = self.done[operation] == self.old_times[3 * self.changes - 2]
            if self.fill[operation] != fill or not is_same:
                self._mark(self.queues.behind[operation], 1)

    def _reprice(
        self, job: cython.int, completion: cython.longlong, before: cython.longlong
    ) -> cython.void:
        """Bring the figures up to date with one job's new completion."""
        self.penalty += self.haste * (completion - before)
        if self.timing.has_lots:
            others = self._other_lots(job)
            completion, before = max(completion, others), max(before, others)
        old, new = self._cost(job, before), self._cost(job, completion)
        if self.timing.takes_largest:
            # Until `_add_up`, a figure that is no higher than the true one must do.
            new, old = new if old >= self.tardiness else max(new, self.tardiness), self.tardiness
        change = new - old
        self.tardiness += change
        if self.timing.fine:
            change += self._nudge(job, completion) - self._nudge(job, before)
        self.penalty += change

    def _time(self, operation: cython.int) -> cython.void:
        option = self.queues.option[operation]
        ahead = self.queues.ahead[operation]
        job_ready = self.ready[self.last_to_come(operation)]
        arrival = self.timing.arrival(option, job_ready)
        prepared = self.timing.prepared(option, self.queues.option[ahead], self.done[ahead])
        done = max(arrival, prepared) + self.timing.work[option]
        self.arrival[operation] = arrival
        self.done[operation] = done
        self.ready[operation] = self.timing.ready(option, done)

    def _time_flow(self, operation: cython.int) -> cython.void:
        """Time an operation that may overlap, share a load or run unbroken."""
        option, ahead = self.queues.option[operation], self.queues.ahead[operation]
        before = self.queues.job_predecessor[operation]
        first = self.passed[before] if self.timing.ahead[option] else self.ready[before]
        for at in range(
            self.queues.supplier_offsets[operation], self.queues.supplier_offsets[operation + 1]
        ):
            first = max(first, self.ready[self.queues.suppliers[at]])
        arrival = self.timing.arrival(option, first)
        if self.timing.ahead[option] and self.passed[before] < self.ready[before]:
            arrival = self.timing.fed(option, first, self.ready[before])
        fill: cython.longlong = self.timing.fill[option] if self.timing.kind[option] else 0
        done = self.done[ahead]
        if self.timing.kind[option] and self.timing.joins(
            option, arrival, self.queues.option[ahead], done, self.fill[ahead]
        ):
            fill += self.fill[ahead]
        else:
            prepared = self.timing.prepared(option, self.queues.option[ahead], done)
            done = self.timing.fitted(option, max(arrival, prepared)) + self.timing.work[option]
        self.arrival[operation], self.done[operation], self.fill[operation] = arrival, done, fill
        self.passed[operation] = self.ready[operation] = self.timing.ready(option, done)
        if self.timing.rest[option]:
            self.passed[operation] = self.timing.passed(option, done)

    def _mark(self, operation: cython.int, is_hopeful: cython.ulonglong) -> cython.void:
        word: cython.int = self.queues.position[operation] >> 6
        bit: cython.int = self.queues.position[operation] & 63
        one: cython.ulonglong = 1
        self.pending[word] |= one << bit
        self.hopes += is_hopeful & ~(self.hopeful[word] >> bit)
        self.hopeful[word] |= is_hopeful << bit
        self.last_word = max(self.last_word, word)
