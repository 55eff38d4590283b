"""Builds schedules by putting each operation into the earliest gap that delays nothing."""

import cython
from cython.cimports.solver.kernels.mender import Mender
from cython.cimports.solver.kernels.sorting import sort_by
from cython.cimports.solver.kernels.timing import Timing

from solver.kernels.ints import Ints, long_zeros, zeros
from solver.kernels.problem import Problem

MOST_PASSES = cython.declare(cython.int, 50)


class Inserter:
    """Afterwards, `timing` holds the schedule's figures. All its own times are on machine clocks.

    Once `halt[0]` is set, `decode` no longer searches gaps: its schedule comes fast.
    """

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.timing = Timing(problem)
        self.mender = Mender(problem)
        self.filled = zeros(problem.machine_count)  # of the pinned places
        self.halt = halt
        self.option = zeros(problem.size)
        self.begin = long_zeros(problem.size)
        # Operations, or -1: the one ahead in the queue, and a chain of those behind a gap.
        self.ahead = zeros(problem.size)
        self.earlier_gap = zeros(problem.size)
        self.last = zeros(problem.machine_count)
        self.last_gap = zeros(problem.machine_count)
        self.fill = long_zeros(problem.size)  # of a load, by its leader, who alone is in the queue
        self.old_behind = zeros(problem.size)
        self.scratch = zeros(problem.size)

    def build(self, sequence: cython.int[::1], choose: cython.bint) -> None:
        with cython.nogil:
            self.decode(sequence, choose)

    def tighten(self, sequence: cython.int[::1]) -> None:
        with cython.nogil:
            self.shift_left(sequence)

    def decode(self, sequence: cython.int[::1], choose: cython.bint) -> cython.void:
        """Insert in this sequence as far as pins and needs allow, and then sort it by start.

        With `choose`, each operation takes the machine that finishes it first.
        """
        self.insert_all(sequence, choose)
        if not self.mender.groups_jobs:
            self._settle(sequence)

    def insert_all(self, sequence: cython.int[::1], choose: cython.bint) -> cython.void:
        """The first half of `decode`. The figures are no lower than those after the second."""
        self.mender.mend(sequence)
        if self.mender.groups_jobs:  # no job may pass another, so no gap can be filled
            self.timing.load(sequence)
            return
        self._clear()
        for place in range(self.timing.size):
            best = sequence[place]
            if choose:
                best = self._quickest(self.timing.operation[best])
            self._find_gap(best, not self.halt[0])
            self._insert(best)
            sequence[place] = best
        self.timing.add_up()

    def shift_left(self, sequence: cython.int[::1]) -> cython.void:
        """Until no operation can start earlier on its machine without delaying another."""
        if self.mender.groups_jobs:
            self.insert_all(sequence, False)
            return
        self.timing.load(sequence)
        sort_by(sequence, self.timing.operation, self.timing.start, self.scratch)
        # A load that breaks up can delay a step, so with loads this might go round.
        passes: cython.int = 0
        while self._pull_into_gaps(sequence) and passes < MOST_PASSES:
            self._settle(sequence)
            passes += self.timing.has_loads
        if self.timing.has_loads:
            self._settle(sequence)

    def _pull_into_gaps(self, sequence: cython.int[::1]) -> cython.bint:
        self._clear()
        for place in range(self.timing.size - 1, -1, -1):
            machine = self.timing.machine[sequence[place]]
            self.old_behind[place] = self.last[machine]
            self.last[machine] = sequence[place]
        self._clear()
        has_pulled: cython.bint = False
        for place in range(self.timing.size):
            if self.timing.has_loads:
                self.timing.lead(sequence, place)
            option = sequence[place]
            # A direct changeover may take longer than two, so leaving can delay the one behind.
            behind = self.old_behind[place]
            may_leave: cython.bint = behind < 0 or self._prepared(
                behind, self.last[self.timing.machine[option]]
            ) <= self.timing.worked(behind, self.timing.start[self.timing.operation[behind]])
            self._find_gap(option, may_leave)
            has_pulled |= self.found_behind >= 0
            if self.timing.has_loads:
                old_start = self.timing.start[self.timing.operation[option]]
                has_pulled |= self.timing.moment(option, self.found_begin) < old_start
            self._insert(option)
        return has_pulled

    def _settle(self, sequence: cython.int[::1]) -> cython.void:
        for operation in range(self.timing.size):
            self.timing.start[operation] = self.timing.moment(
                self.option[operation], self.begin[operation]
            )
        sort_by(sequence, self.timing.operation, self.timing.start, self.scratch)
        self.timing.load(sequence)
        sort_by(sequence, self.timing.operation, self.timing.start, self.scratch)

    def _clear(self) -> cython.void:
        self.timing.clear()
        for machine in range(self.last.shape[0]):
            self.last[machine] = self.last_gap[machine] = -1
            self.filled[machine] = 0

    def _quickest(self, operation: cython.int) -> cython.int:
        best = self.timing.option_offsets[operation]
        end = self.timing.option_offsets[operation + 1]
        soonest: cython.longlong = -1
        for option in range(best, end if end > best + 1 else best):
            if not self.mender.is_due(option, self.filled[self.timing.machine[option]]):
                continue
            self._find_gap(option, not self.halt[0])
            ready = self.timing.ready(option, self.found_begin + self.timing.work[option])
            if soonest < 0 or ready < soonest:
                best, soonest = option, ready
        return best

    def _done(self, operation: cython.int) -> cython.longlong:
        if operation < 0:
            return 0
        return self.begin[operation] + self.timing.work[self.option[operation]]

    def _prepared(self, option: cython.int, ahead: cython.int) -> cython.longlong:
        return self.timing.prepared(
            option, self.option[ahead] if ahead >= 0 else -1, self._done(ahead)
        )

    def _find_gap(self, option: cython.int, searches: cython.bint) -> cython.void:
        """Sets where the option can begin, and the operation behind it there, or -1 at the end."""
        machine = self.timing.machine[option]
        work = self.timing.work[option]
        arrival = self.timing.next_arrival(option)
        begin = max(arrival, self._prepared(option, self.last[machine]))
        self.found_begin = self.timing.fitted(option, begin)
        self.found_behind = self.found_leader = -1
        behind = self.last_gap[machine] if searches and work > 0 else -1
        while behind >= 0 and self.begin[behind] >= arrival + work:
            begin = max(arrival, self._prepared(option, self.ahead[behind]))
            begin = self.timing.fitted(option, begin)
            if (
                self.timing.prepared(self.option[behind], option, begin + work)
                <= self.begin[behind]
            ):
                self.found_begin, self.found_behind = begin, behind
            behind = self.earlier_gap[behind]
        if self.timing.has_loads and self.timing.kind[option]:
            self._find_load(option, arrival, searches)

    def _find_load(
        self, option: cython.int, arrival: cython.longlong, searches: cython.bint
    ) -> cython.void:
        """Prefer to the gap that was found the earliest load with room, unless that is later."""
        leader = self.last[self.timing.machine[option]]
        while leader >= 0 and self.begin[leader] >= arrival:
            if self.begin[leader] <= self.found_begin and self.timing.joins(
                option, arrival, self.option[leader], self._done(leader), self.fill[leader]
            ):
                self.found_begin, self.found_leader = self.begin[leader], leader
                self.found_behind = -1
            if not searches or self.mender.place[option] or self.mender.place[self.option[leader]]:
                break
            leader = self.ahead[leader]

    def _insert(self, option: cython.int) -> cython.void:
        operation = self.timing.operation[option]
        machine = self.timing.machine[option]
        behind = self.found_behind
        self.option[operation] = option
        self.begin[operation] = self.found_begin
        self.timing.pass_on(option, self._done(operation))
        if self.timing.has_loads:
            self.fill[operation] = self.timing.fill[option]
        if self.found_leader >= 0:
            self.fill[self.found_leader] += self.fill[operation]
            self.filled[machine] += self.mender.place[option] > 0
        elif behind < 0:
            self.ahead[operation] = self.last[machine]
            self.last[machine] = operation
            if self.mender.place[option]:  # the gap ahead of it stays empty
                self.filled[machine] += 1
            elif self.found_begin > self._done(self.ahead[operation]):
                self.earlier_gap[operation] = self.last_gap[machine]
                self.last_gap[machine] = operation
        else:
            self.ahead[operation] = self.ahead[behind]
            self.ahead[behind] = operation
            if self.found_begin > self._done(self.ahead[operation]):
                self.earlier_gap[operation] = self.earlier_gap[behind]
                self.earlier_gap[behind] = operation
