"""Tabu search for the makespan that puts a critical operation in the best place on any of its
machines (after Mastrolilli and Gambardella 2000). The shop has no calendars.
"""

import cython
from cython.cimports.libc.math import INFINITY
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.paths import Paths

from solver.kernels.ints import zeros
from solver.kernels.problem import Problem

MAX_PAIR_BITS = 18


class ReinsertionSearch:
    """A search that can be run in slices. Moves are ranked by the longest path through them.

    For a while, an operation may not go back to its old machine, nor past those that it passed.
    """

    def __init__(self, problem: Problem) -> None:
        self.size = problem.size
        self.paths = Paths(problem)
        self.queues = self.paths.queues
        self.timing = self.paths.timing
        self.random = RandomStream()
        self.best_sequence = zeros(problem.size)
        self.pair_mask = (1 << min((problem.size**2).bit_length(), MAX_PAIR_BITS)) - 1
        self.pair_until = zeros(self.pair_mask + 1)
        self.option_until = zeros(len(problem.operation))
        self.settled_until = zeros(problem.size)

    def start(
        self,
        sequence: cython.int[::1],
        tenure: range,
        thrift: cython.double,
        seed: cython.ulonglong,
        stream: cython.ulonglong,
    ) -> None:
        """`thrift` is what a unit of added work costs, beside one of the estimate."""
        self.shortest_tenure = tenure.start
        self.tenure_spread = len(tenure)
        self.thrift = thrift
        with cython.nogil:
            self.random.restart(seed, stream)
            self.paths.load(sequence)
            self.best_sequence[:] = sequence
            self.best_makespan = self.paths.makespan
            self.best_work = self.paths.total_work
            self.pair_until[:] = 0
            self.option_until[:] = 0
            self.settled_until[:] = 0
            self.moves = 0

    def run(self, moves: cython.int) -> None:
        with cython.nogil:
            for _ in range(moves):
                self._step()

    def _step(self) -> cython.void:
        self.moves += 1
        self.chosen_rank = INFINITY
        self.ties = self.tabu_moves = 0
        first = self.paths.trace_critical_path(self.random)
        block_first: cython.int = first
        block_last: cython.int = first - 1
        for place in range(first, self.size):
            operation = self.paths.path[place]
            if place > block_last:
                block_first = block_last = place
                while (
                    block_last + 1 < self.size
                    and self.queues.behind[self.paths.path[block_last]]
                    == self.paths.path[block_last + 1]
                ):
                    block_last += 1
            # Without changeovers, only a move that changes an end of its block can gain.
            is_inner: cython.bint = (
                block_first < place < block_last and not self.paths.has_changeovers
            )
            if place > block_first:
                self._weigh_earlier(operation, place - block_first if is_inner else 1)
            if place < block_last:
                self._weigh_later(operation, block_last - place if is_inner else 1)
            for option in range(
                self.timing.option_offsets[operation], self.timing.option_offsets[operation + 1]
            ):
                if option != self.queues.option[operation]:
                    self._weigh_machine(operation, option)
        if self.ties + self.tabu_moves > 0:
            self._make_chosen_move()

    def _weigh_earlier(self, operation: cython.int, fewest: cython.int) -> cython.void:
        option = self.queues.option[operation]
        arrival = self._arrival(operation, option)
        behind = self.queues.behind[operation]
        behind_tail = self.paths.tail[behind]
        longest: cython.longlong = 0  # through those that it passes, coming in along their jobs
        is_tabu: cython.bint = False
        passed = self.queues.ahead[operation]
        while passed < self.size and not self._may_supply(passed, operation):
            own = self.queues.option[passed]
            behind_tail = self.paths.work[passed] + max(
                self._departure(passed), self._leading_to(own, behind, behind_tail)
            )
            longest = max(longest, self._arrival(passed, own) + behind_tail)
            if longest > self.chosen_rank:
                return
            is_tabu |= self.pair_until[self._pair(passed, operation)] > self.moves
            behind, passed = passed, self.queues.ahead[passed]
            prepared = self._following(option, passed, self.paths.end[passed])
            fewest -= 1
            if fewest <= 0:
                onward = max(
                    self._departure(operation), self._leading_to(option, behind, behind_tail)
                )
                estimate = max(
                    longest, max(arrival, prepared) + self.paths.work[operation] + onward
                )
                self._weigh(estimate, 0, is_tabu, option, passed)
            if self.paths.end[passed] <= arrival and prepared <= arrival:
                return

    def _weigh_later(self, operation: cython.int, fewest: cython.int) -> cython.void:
        option = self.queues.option[operation]
        departure = self._departure(operation)
        ahead = self.queues.ahead[operation]
        ahead_end = self.paths.end[ahead]
        longest: cython.longlong = 0
        is_tabu: cython.bint = False
        passed = self.queues.behind[operation]
        while passed < self.size and not self._may_use(passed, operation):
            own = self.queues.option[passed]
            ahead_end = self.paths.work[passed] + max(
                self._arrival(passed, own), self._following(own, ahead, ahead_end)
            )
            longest = max(longest, ahead_end + self._departure(passed))
            if longest > self.chosen_rank:
                return
            is_tabu |= self.pair_until[self._pair(operation, passed)] > self.moves
            ahead, passed = passed, self.queues.behind[passed]
            onward = self._leading_to(option, passed, self.paths.tail[passed])
            fewest -= 1
            if fewest <= 0:
                begin = max(
                    self._arrival(operation, option), self._following(option, ahead, ahead_end)
                )
                estimate = max(longest, begin + self.paths.work[operation] + max(departure, onward))
                self._weigh(estimate, 0, is_tabu, option, ahead)
            if onward <= departure:
                return

    def _weigh_machine(self, operation: cython.int, option: cython.int) -> cython.void:
        """From the last place where nothing holds it up, to the first where it holds up none."""
        arrival = self._arrival(operation, option)
        departure = self._departure(operation)
        work = self.timing.work[option]
        surcharge: cython.double = self.thrift * (work - self.paths.work[operation])
        if arrival + work + departure + surcharge > self.chosen_rank:
            return
        is_tabu: cython.bint = (
            max(self.option_until[option], self.settled_until[operation]) > self.moves
        )
        machine = self.timing.machine[option]
        low = first = self.paths.machine_offsets[machine]
        count: cython.int = self.paths.lengths[machine]
        while count > 0:
            half = count >> 1
            is_over: cython.int = self.paths.end[self.paths.lined_up[low + half]] <= arrival
            low += is_over * (half + 1)
            count = count - half - 1 if is_over else half
        ahead = self.paths.lined_up[low - 1] if low > first else self.size
        behind = self.queues.behind[ahead] if low > first else self.queues.first[machine]
        while not self._may_use(ahead, operation):
            if (
                max(arrival, self.paths.end[ahead]) + work + departure + surcharge
                > self.chosen_rank
            ):
                return
            onward = self._leading_to(option, behind, self.paths.tail[behind])
            begin = max(arrival, self._following(option, ahead, self.paths.end[ahead]))
            self._weigh(begin + work + max(departure, onward), surcharge, is_tabu, option, ahead)
            if onward <= departure:
                return
            ahead, behind = behind, self.queues.behind[behind]

    def _weigh(
        self,
        estimate: cython.longlong,
        surcharge: cython.double,
        is_tabu: cython.bint,
        option: cython.int,
        ahead: cython.int,
    ) -> cython.void:
        """Keep the best allowed move, or a random tabu one for as long as none is allowed."""
        rank: cython.double = estimate + surcharge
        if rank > self.chosen_rank:
            return
        if is_tabu and (
            estimate >= self.best_makespan
            or option != self.queues.option[self.timing.operation[option]]
        ):
            self.tabu_moves += 1
            if self.ties > 0 or self.random.below(self.tabu_moves) > 0:
                return
        elif rank < self.chosen_rank:
            self.chosen_rank = rank
            self.ties = 1
        else:
            self.ties += 1
            if self.random.below(self.ties) > 0:
                return
        self.chosen_option = option
        self.chosen_ahead = ahead

    def _make_chosen_move(self) -> cython.void:
        option = self.chosen_option
        ahead = self.chosen_ahead
        operation = self.timing.operation[option]
        tenure: cython.int = self.shortest_tenure + self.random.below(self.tenure_spread)
        until: cython.int = self.moves + tenure
        if option != self.queues.option[operation]:
            self.option_until[self.queues.option[operation]] = until
            self.settled_until[operation] = self.moves + tenure // 2
        elif ahead < self.size and self.queues.position[ahead] > self.queues.position[operation]:
            while ahead != operation:
                self.pair_until[self._pair(ahead, operation)] = until
                ahead = self.queues.ahead[ahead]
        else:
            passed = self.queues.ahead[operation]
            while passed != ahead:
                self.pair_until[self._pair(operation, passed)] = until
                passed = self.queues.ahead[passed]
        self.paths.move(operation, option, self.chosen_ahead)
        makespan = self.paths.makespan
        if makespan < self.best_makespan or (
            makespan == self.best_makespan and self.paths.total_work < self.best_work
        ):
            self.best_makespan = makespan
            self.best_work = self.paths.total_work
            self.queues.store(self.best_sequence)

    def _may_supply(self, other: cython.int, operation: cython.int) -> cython.bint:
        """Whether a path may lead from the other into the operation, by its route or its needs."""
        if self.queues.has_needs:
            for at in range(
                self.queues.supplier_offsets[operation], self.queues.supplier_offsets[operation + 1]
            ):
                if self._may_precede(other, self.queues.suppliers[at]):
                    return True
        return self._may_precede(other, self.queues.job_predecessor[operation])

    def _may_use(self, other: cython.int, operation: cython.int) -> cython.bint:
        """The mirror image of `_may_supply`."""
        if self.queues.has_needs:
            for at in range(
                self.queues.user_offsets[operation], self.queues.user_offsets[operation + 1]
            ):
                if self._may_precede(self.queues.users[at], other):
                    return True
        return self._may_precede(self.queues.job_successor[operation], other)

    def _may_precede(self, front: cython.int, back: cython.int) -> cython.bint:
        """Whether a path may lead from one to the other. Heads and tails can rule that out."""
        if front == self.size or back == self.size:
            return False
        return front == back or (
            self.paths.end[front] <= self.paths.end[back] - self.paths.work[back]
            and self.paths.tail[front] - self.paths.work[front] >= self.paths.tail[back]
        )

    def _pair(self, front: cython.uint, back: cython.uint) -> cython.uint:
        return (front * self.size + back) & self.pair_mask

    def _arrival(self, operation: cython.int, option: cython.int) -> cython.longlong:
        return max(self.timing.earliest[option], self.paths.ready[self.paths.before[operation]])

    def _departure(self, operation: cython.int) -> cython.longlong:
        """The longest path from an operation's end along its job."""
        return self.timing.wait[operation] + self.paths.tail[self.paths.after[operation]]

    def _following(
        self, option: cython.int, ahead: cython.int, end: cython.longlong
    ) -> cython.longlong:
        if not self.paths.has_changeovers:
            return end
        return self.timing.prepared(option, self.queues.option[ahead], end)

    def _leading_to(
        self, option: cython.int, behind: cython.int, tail: cython.longlong
    ) -> cython.longlong:
        if not self.paths.has_changeovers or behind == self.size:
            return tail
        return self.timing.prepared(self.queues.option[behind], option, tail)
