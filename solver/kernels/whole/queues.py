"""Machine queues in which an operation can be put anywhere, and the change taken back."""

import cython

from solver.kernels.ints import zeros
from solver.kernels.problem import Problem

MOST_MOVES = cython.declare(cython.int, 256)


class Queues:
    """After every call, `sequence` lists the operations topologically; `position` is its inverse.

    The index `size` stands for no operation, and has the option -1.
    """

    def __init__(self, problem: Problem) -> None:
        self.size = problem.size
        self.effort = 0
        self.operation = problem.operation
        self.machine = problem.machine
        self.place = problem.place
        self.job_predecessor = problem.job_predecessor
        self.job_successor = problem.job_successor
        self.has_needs = problem.needs is not None
        self.supplier_offsets, self.suppliers = problem.suppliers
        self.user_offsets, self.users = problem.users
        self.option = zeros(problem.size + 1)
        self.option[self.size] = -1
        self.ahead = zeros(problem.size + 1)
        self.behind = zeros(problem.size + 1)
        self.first = zeros(problem.machine_count)
        self.sequence = zeros(problem.size)
        self.position = zeros(problem.size)
        self.carried = zeros(problem.size + 1)
        self.stayed = zeros(problem.size + 1)
        self.is_carried = zeros(problem.size + 1)
        self.log = zeros(3 * MOST_MOVES)
        self.touched = zeros(3 * MOST_MOVES)

    def load(self, sequence: cython.int[::1]) -> cython.void:
        """From a sequence of options."""
        for machine in range(self.first.shape[0]):
            self.first[machine] = self.size
        for place in range(self.size - 1, -1, -1):
            operation = self.operation[sequence[place]]
            self._link(operation, sequence[place], self.size)
            self.sequence[place] = operation
            self.position[operation] = place
        self.logged = 0

    def store(self, sequence: cython.int[::1]) -> cython.void:
        for place in range(self.size):
            sequence[place] = self.option[self.sequence[place]]

    def move(self, operation: cython.int, option: cython.int, ahead: cython.int) -> cython.bint:
        """Put an operation right behind another, or first. False if a pin or a deadlock forbids it.

        Up to `logged`, `touched` then lists the operations that have a new one ahead of them.
        """
        old_option = self.option[operation]
        old_ahead = self.ahead[operation]
        old_behind = self.behind[operation]
        if ahead == operation or (option == old_option and ahead == old_ahead):
            return False
        if self.logged == 3 * MOST_MOVES or self.place[old_option]:
            return False
        behind = self.behind[ahead] if ahead < self.size else self.first[self.machine[option]]
        if behind < self.size and self.place[self.option[behind]]:
            return False
        self._unlink(operation)
        self._link(operation, option, ahead)
        if not self._mend_sequence(operation):
            self._unlink(operation)
            self._link(operation, old_option, old_ahead)
            return False
        self.log[self.logged] = self.touched[self.logged] = operation
        self.log[self.logged + 1] = old_option
        self.log[self.logged + 2] = old_ahead
        self.touched[self.logged + 1] = old_behind
        self.touched[self.logged + 2] = self.behind[operation]
        self.logged += 3
        return True

    def undo(self) -> cython.void:
        """Take back every move since `logged` was last 0."""
        while self.logged > 0:
            self.logged -= 3
            operation = self.log[self.logged]
            self._unlink(operation)
            self._link(operation, self.log[self.logged + 1], self.log[self.logged + 2])
            self._mend_sequence(operation)

    def _unlink(self, operation: cython.int) -> cython.void:
        ahead = self.ahead[operation]
        behind = self.behind[operation]
        self.behind[ahead] = behind
        self.ahead[behind] = ahead
        if ahead == self.size:
            self.first[self.machine[self.option[operation]]] = behind

    def _link(self, operation: cython.int, option: cython.int, ahead: cython.int) -> cython.void:
        behind = self.behind[ahead]
        if ahead == self.size:
            behind = self.first[self.machine[option]]
            self.first[self.machine[option]] = operation
        self.option[operation] = option
        self.ahead[operation] = ahead
        self.behind[operation] = behind
        self.behind[ahead] = self.ahead[behind] = operation

    def _mend_sequence(self, operation: cython.int) -> cython.bint:
        ahead = self.ahead[operation]
        behind = self.behind[operation]
        if ahead < self.size and self.position[ahead] > self.position[operation]:
            return self._carry(operation, ahead, 1)
        if behind < self.size and self.position[behind] < self.position[operation]:
            return self._carry(operation, behind, -1)
        return True

    def _carry(self, operation: cython.int, anchor: cython.int, step: cython.int) -> cython.bint:
        """Take an operation past the anchor in `sequence`, with whatever is chained to it."""
        along_job: cython.p_int = cython.address(self.job_predecessor[0])
        along_machine: cython.p_int = cython.address(self.ahead[0])
        link_offsets: cython.p_int = cython.address(self.supplier_offsets[0])
        links: cython.p_int = cython.address(self.suppliers[0])
        has_needs: cython.bint = self.has_needs
        if step < 0:
            link_offsets = cython.address(self.user_offsets[0])
            links = cython.address(self.users[0])
            along_job = cython.address(self.job_successor[0])
            along_machine = cython.address(self.behind[0])
        place: cython.int = self.position[operation]
        self.carried[0] = operation
        self.is_carried[operation] = 1
        carried: cython.int = 1
        stayed: cython.int = 0
        other: cython.int = operation
        while other != anchor:
            place += step
            other = self.sequence[place]
            is_chained = self.is_carried[along_job[other]] | self.is_carried[along_machine[other]]
            if has_needs:
                for at in range(link_offsets[other], link_offsets[other + 1]):
                    is_chained |= self.is_carried[links[at]]
            # Writing it to both lists, and advancing one, spares an unpredictable branch.
            self.is_carried[other] = is_chained
            self.carried[carried] = self.stayed[stayed] = other
            carried += is_chained
            stayed += 1 - is_chained
        is_acyclic: cython.bint = not self.is_carried[anchor]
        for index in range(carried):
            self.is_carried[self.carried[index]] = 0
        self.effort += stayed + carried
        if is_acyclic:
            place = self.position[operation]
            for index in range(stayed + carried):
                other = self.stayed[index] if index < stayed else self.carried[index - stayed]
                self.sequence[place] = other
                self.position[other] = place
                place += step
        return is_acyclic
