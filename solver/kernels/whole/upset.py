"""What it costs that queues differ from those of the plan that they follow.

The steps that count as moved are the cheapest set that explains the new queues. On each machine,
that is all but a heaviest increasing subsequence.
"""

import cython
import numpy as np
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.queues import Queues

from solver.kernels.ints import long_zeros, zeros
from solver.kernels.problem import Problem

TRIES = cython.declare(cython.int, 24)


class Upset:
    """`total` is the price of the cheapest set of moves that turns the old queues into these.

    On each machine, what stays is the dearest run of operations that keep their old sequence.
    """

    def __init__(self, problem: Problem, queues: Queues) -> None:
        assert problem.followed
        old = problem.followed.sequence
        self.queues = queues
        self.size = problem.size
        self.machine = problem.machine
        self.price = problem.followed.price
        self.whole_price = problem.followed.price.sum()
        self.fee = problem.followed.fee
        rank = zeros(len(problem.machine))
        rank[old] = np.arange(1, len(old) + 1, dtype=np.int64)
        self.rank = rank  # of each option in the old plan, or 0
        self.old = np.append(-1, old).astype(np.int32)  # the option of each rank
        old_rank = zeros(problem.size)
        old_rank[problem.operation[old]] = rank[old]
        self.old_rank = old_rank  # of each operation
        self.staying = long_zeros(problem.machine_count)
        self.was_staying = long_zeros(problem.machine_count)
        self.is_changed = zeros(problem.machine_count)
        self.changed = zeros(problem.machine_count)
        # Runs that no other beats: each ends at a higher rank, and is dearer, than the one before.
        self.run_rank = zeros(problem.size + 2)
        self.run_price = long_zeros(problem.size + 2)

    def of(self, sequence: cython.int[::1]) -> int:
        """The upset of a sequence of options, which is loaded into the queues."""
        with cython.nogil:
            self.queues.load(sequence)
            self.load()
        return self.charge()

    def charge(self) -> cython.longlong:
        """The total with the fee, by which plans are judged. A search steers without the fee."""
        return self.total + self.fee if self.total else 0

    def load(self) -> cython.void:
        self.total = self.whole_price
        self.changes = 0
        for machine in range(self.staying.shape[0]):
            self.staying[machine] = self._staying(machine)
            self.total -= self.staying[machine]

    def update(self) -> cython.longlong:
        """Price the moves in the queues' log, and return by how much they raise the total."""
        self.kept_total = self.total
        self.changes = 0
        for move in range(self.queues.logged // 3):
            self._update(self.machine[self.queues.option[self.queues.log[3 * move]]])
            self._update(self.machine[self.queues.log[3 * move + 1]])
        for at in range(self.changes):
            self.is_changed[self.changed[at]] = 0
        return self.total - self.kept_total

    def undo(self) -> cython.void:
        """Take back the last `update`."""
        self.total = self.kept_total
        for at in range(self.changes):
            self.staying[self.changed[at]] = self.was_staying[self.changed[at]]

    def move_one_back(self, random: RandomStream) -> cython.bint:
        """Put some operation that is out of place behind the one that it used to follow."""
        for _ in range(TRIES):
            operation = random.below(self.size)
            rank = self.old_rank[operation]
            if rank and self._is_out_of_place(operation):
                return self.queues.move(operation, self.old[rank], self._old_ahead(rank))
        return False

    def _is_out_of_place(self, operation: cython.int) -> cython.bint:
        rank = self.rank[self.queues.option[operation]]
        ahead = self.queues.option[self.queues.ahead[operation]]
        behind = self.queues.option[self.queues.behind[operation]]
        if rank == 0 or (ahead >= 0 and self.rank[ahead] > rank):
            return True
        return behind >= 0 and 0 < self.rank[behind] < rank

    def _old_ahead(self, rank: cython.int) -> cython.int:
        """The nearest operation ahead in the old queue that is still on that machine."""
        machine = self.machine[self.old[rank]]
        while rank > 1 and self.machine[self.old[rank - 1]] == machine:
            rank -= 1
            operation = self.queues.operation[self.old[rank]]
            if self.queues.option[operation] == self.old[rank]:
                return operation
        return self.size

    def _update(self, machine: cython.int) -> cython.void:
        if self.is_changed[machine]:
            return
        self.is_changed[machine] = 1
        self.changed[self.changes] = machine
        self.changes += 1
        self.was_staying[machine] = self.staying[machine]
        self.staying[machine] = self._staying(machine)
        self.total += self.was_staying[machine] - self.staying[machine]

    def _staying(self, machine: cython.int) -> cython.longlong:
        """The heaviest increasing subsequence. It takes linear time while little has moved."""
        last: cython.int = 0  # entry 0 is the empty run
        operation = self.queues.first[machine]
        while operation < self.size:
            rank = self.rank[self.queues.option[operation]]
            if rank:
                last = self._extend(last, rank, self.price[operation])
            operation = self.queues.behind[operation]
            self.queues.effort += 1
        return self.run_price[last]

    def _extend(self, last: cython.int, rank: cython.int, price: cython.longlong) -> cython.int:
        """Add an operation to the best run that it can end, and return the new last entry."""
        at: cython.int = last
        while self.run_rank[at] > rank:
            at -= 1
        price += self.run_price[at]
        at += 1
        beaten: cython.int = 0
        while at + beaten <= last and self.run_price[at + beaten] <= price:
            beaten += 1
        if beaten == 0:
            for entry in range(last, at - 1, -1):
                self.run_rank[entry + 1] = self.run_rank[entry]
                self.run_price[entry + 1] = self.run_price[entry]
        elif beaten > 1:
            for entry in range(at + beaten, last + 1):
                self.run_rank[entry + 1 - beaten] = self.run_rank[entry]
                self.run_price[entry + 1 - beaten] = self.run_price[entry]
        self.run_rank[at] = rank
        self.run_price[at] = price
        return last + 1 - beaten
