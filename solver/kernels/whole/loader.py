"""Random moves for a machine that works in loads. Small moves in its queue would break them up."""

import cython
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.retimer import Retimer

FARTHEST = cython.declare(cython.int, 24)  # loads that are looked at for one of the same kind
LARGEST = cython.declare(cython.int, 64)  # steps of a load that move together


class Loader:
    """Makes its moves in the retimer's queues. A load's steps are neighbours that end together."""

    def __init__(self, retimer: Retimer, random: RandomStream) -> None:
        self.retimer, self.queues, self.timing = retimer, retimer.queues, retimer.timing
        self.random, self.size = random, retimer.size

    def propose(self, operation: cython.int, loads: cython.int) -> cython.void:
        """Move an operation so many loads back or forth, alone or with all of its own load."""
        is_forward: cython.bint = self.random.below(2)
        if self.random.below(3):
            self._change_load(operation, loads, is_forward)
        else:
            self._move_load(operation, loads, is_forward)

    def _edge(self, operation: cython.int, is_forward: cython.bint) -> cython.int:
        """Return the last step of an operation's load, or the first."""
        other = self._next(operation, is_forward)
        while other < self.size and self.retimer.done[other] == self.retimer.done[operation]:
            operation, other = other, self._next(other, is_forward)
        return operation

    def _next(self, operation: cython.int, is_forward: cython.bint) -> cython.int:
        return self.queues.behind[operation] if is_forward else self.queues.ahead[operation]

    def _kind(self, operation: cython.int) -> cython.int:
        return self.timing.kind[self.queues.option[operation]]

    def _move_load(
        self, operation: cython.int, loads: cython.int, is_forward: cython.bint
    ) -> cython.void:
        each, last = self._edge(operation, False), self._edge(operation, True)
        passed = own = last if is_forward else each
        for _ in range(loads):
            if self._next(passed, is_forward) < self.size:
                passed = self._edge(self._next(passed, is_forward), is_forward)
        ahead = passed if is_forward else self.queues.ahead[passed]
        for _ in range(LARGEST if passed != own else 0):
            following = self.queues.behind[each]
            if not self.queues.move(each, self.queues.option[each], ahead) or each == last:
                return
            ahead, each = each, following

    def _change_load(
        self, operation: cython.int, loads: cython.int, is_forward: cython.bint
    ) -> cython.void:
        """Put an operation into another load of its kind. If that is full, it trades places."""
        edge = self._edge(operation, is_forward)
        target: cython.int = self.size
        for _ in range(FARTHEST):
            if loads == 0 or self._next(edge, is_forward) == self.size:
                break
            edge = self._edge(self._next(edge, is_forward), is_forward)
            if self._kind(edge) == self._kind(operation):
                target, loads = edge, loads - 1
        if target == self.size:
            return
        option, old_ahead = self.queues.option[operation], self.queues.ahead[operation]
        first, last = self._edge(target, False), self._edge(target, True)
        is_full: cython.bint = self.retimer.fill[last] + self.timing.fill[option] > self.timing.full
        other = first
        while other != last and self.random.below(2):
            other = self.queues.behind[other]
        # It leads the load if the load has to wait for it.
        is_late: cython.bint = (
            self.retimer.arrival[operation] > self.retimer.done[last] - self.timing.work[option]
        )
        ahead = self.queues.ahead[first] if is_late else last
        if self.queues.move(operation, option, ahead) and is_full:
            self.queues.move(other, self.queues.option[other], old_ahead)
