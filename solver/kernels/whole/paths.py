"""Heads and tails of a shop without calendars, kept up to date move by move."""

import cython
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.timing import Timing
from cython.cimports.solver.kernels.whole.queues import Queues

from solver.kernels.ints import long_zeros, offsets, zeros
from solver.kernels.problem import Problem


class Paths:
    """A fast path of `Timing`'s rule.

    `end` and `ready` are an operation's end without and with its wait, and `tail` is the longest
    path from its start. `lined_up` has each machine's queue from its offset on. Among the
    operations that routes and needs put right before and after one, `before` is ready last and
    `after` has the longest tail.
    """

    def __init__(self, problem: Problem) -> None:
        self.size = problem.size
        self.timing = Timing(problem)
        self.queues = Queues(problem)
        self.has_changeovers = len(problem.changeovers) > 1
        self.job_last = problem.job_last
        self.before = problem.job_predecessor.copy()
        self.after = problem.job_successor.copy()
        self.work = long_zeros(problem.size + 1)
        self.end = long_zeros(problem.size + 1)
        self.ready = long_zeros(problem.size + 1)
        self.tail = long_zeros(problem.size + 1)
        self.path = zeros(problem.size)
        self.machine_offsets = offsets(problem.machine)
        self.lengths = zeros(problem.machine_count)
        self.lined_up = zeros(len(problem.machine))
        self.total_work = 0

    def load(self, sequence: cython.int[::1]) -> cython.void:
        self.queues.load(sequence)
        self.total_work = 0
        for operation in range(self.size):
            self.work[operation] = self.timing.work[self.queues.option[operation]]
            self.total_work += self.work[operation]
        for machine in range(self.lengths.shape[0]):
            self._line_up(machine)
        self._retime(0, self.size - 1)

    def move(self, operation: cython.int, option: cython.int, ahead: cython.int) -> cython.bint:
        old_machine = self.timing.machine[self.queues.option[operation]]
        old_ahead = self.queues.ahead[operation]
        old_behind = self.queues.behind[operation]
        if not self.queues.move(operation, option, ahead):
            return False
        self.queues.logged = 0
        self.total_work += self.timing.work[option] - self.work[operation]
        self.work[operation] = self.timing.work[option]
        self._line_up(old_machine)
        if self.timing.machine[option] != old_machine:
            self._line_up(self.timing.machine[option])
        low = high = self.queues.position[operation]
        if old_behind < self.size:
            low = min(low, self.queues.position[old_behind])
        if old_ahead < self.size:
            high = max(high, self.queues.position[old_ahead])
        self._retime(low, high)
        return True

    def trace_critical_path(self, random: RandomStream) -> cython.int:
        """Put one longest path, chosen at random, at the end of `path`; return where it begins."""
        operation = self.size
        ties: cython.int = 0
        for job in range(self.job_last.shape[0]):
            if self.ready[self.job_last[job]] == self.makespan:
                ties += 1
                if ties == 1 or random.below(ties) == 0:
                    operation = self.job_last[job]
        place: cython.int = self.size
        coins = random.bits()
        while operation < self.size:
            place -= 1
            self.path[place] = operation
            option = self.queues.option[operation]
            ahead = self.queues.ahead[operation]
            in_job = self.before[operation]
            begin = self.end[operation] - self.work[operation]
            by_job: cython.bint = self.ready[in_job] == begin
            by_machine: cython.bint = (
                self.timing.prepared(option, self.queues.option[ahead], self.end[ahead]) == begin
            )
            operation = self.size
            if by_job and not (by_machine and (coins >> (place & 63)) & 1):
                operation = in_job
            elif by_machine:
                operation = ahead
        return place

    def _line_up(self, machine: cython.int) -> cython.void:
        operation = self.queues.first[machine]
        place: cython.int = self.machine_offsets[machine]
        while operation < self.size:
            self.lined_up[place] = operation
            place += 1
            operation = self.queues.behind[operation]
        self.lengths[machine] = place - self.machine_offsets[machine]

    def _retime(self, low: cython.int, high: cython.int) -> cython.void:
        """Heads from one place of the sequence on, and tails up to another."""
        sequence: cython.p_int = cython.address(self.queues.sequence[0])
        option: cython.p_int = cython.address(self.queues.option[0])
        on_machine: cython.p_int = cython.address(self.queues.ahead[0])
        in_job: cython.p_int = cython.address(self.before[0])
        work: cython.p_longlong = cython.address(self.work[0])
        wait: cython.p_longlong = cython.address(self.timing.wait[0])
        earliest: cython.p_longlong = cython.address(self.timing.earliest[0])
        end: cython.p_longlong = cython.address(self.end[0])
        ready: cython.p_longlong = cython.address(self.ready[0])
        tail: cython.p_longlong = cython.address(self.tail[0])
        has_changeovers: cython.bint = self.has_changeovers
        has_needs: cython.bint = self.queues.has_needs
        size: cython.int = self.size
        for place in range(low, size):
            operation = sequence[place]
            other = on_machine[operation]
            time = end[other]
            if has_needs:
                self._find_before(operation)
            if has_changeovers:
                time = self.timing.prepared(option[operation], option[other], time)
            time = (
                max(time, earliest[option[operation]], ready[in_job[operation]]) + work[operation]
            )
            end[operation] = time
            ready[operation] = time + wait[operation]
        on_machine = cython.address(self.queues.behind[0])
        in_job = cython.address(self.after[0])
        for place in range(high, -1, -1):
            operation = sequence[place]
            other = on_machine[operation]
            time = tail[other]
            if has_needs:
                self._find_after(operation)
            if has_changeovers and other < size:
                time = self.timing.prepared(option[other], option[operation], time)
            tail[operation] = work[operation] + max(time, wait[operation] + tail[in_job[operation]])
        self.makespan = 0
        for job in range(self.job_last.shape[0]):
            self.makespan = max(self.makespan, ready[self.job_last[job]])

    def _find_before(self, operation: cython.int) -> cython.void:
        best = self.queues.job_predecessor[operation]
        for at in range(
            self.queues.supplier_offsets[operation], self.queues.supplier_offsets[operation + 1]
        ):
            other = self.queues.suppliers[at]
            best = other if self.ready[other] > self.ready[best] else best
        self.before[operation] = best

    def _find_after(self, operation: cython.int) -> cython.void:
        best = self.queues.job_successor[operation]
        for at in range(
            self.queues.user_offsets[operation], self.queues.user_offsets[operation + 1]
        ):
            other = self.queues.users[at]
            best = other if self.tail[other] > self.tail[best] else best
        self.after[operation] = best
