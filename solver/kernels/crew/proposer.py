"""Small changes to the genes, chosen by what happened on the floor in the plan at hand."""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.solver.kernels.crew.floor import Floor
from cython.cimports.solver.kernels.crew.gene_codes import (
    EARLY,
    FIRM,
    LEADER_SHIFT,
    OPTION,
    OTHER,
    PATIENT,
    PUNCTUAL,
    SPACING,
    TIED,
    TIES,
    TURN,
    USUAL,
)
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.ints import Ints, long_zeros, offsets, zeros
from solver.kernels.problem import Problem

# How often each move is tried, in the sequence of `propose`: in a new plan, and in a followed one.
CHANCES = (7, 1, 6, 1, 1.5, 2, 0.7, 3, 0.2, 0), (6, 2, 3, 1, 1.5, 0.5, 1, 3, 2, 3)
LOOK_AROUND = cython.declare(cython.int, 200)  # steps, for a rival


class CrewProposer:
    """A move leaves all as it was before `since`, and changes no step that ends after `until`.

    A step's *rival* shares its machine or its person, and one of the two waited for the other.
    """

    def __init__(self, problem: Problem, floor: Floor, random: RandomStream, movable: Ints) -> None:
        self.floor, self.timing, self.random = floor, floor.timing, random
        self.size, self.movable, self.job_last = problem.size, movable, problem.job_last
        self.product = product = problem.product[problem.job]
        self.members = np.argsort(product, kind="stable").astype(np.int32)
        self.member_offsets = offsets(product)
        chances = np.cumsum(CHANCES[problem.followed is not None], dtype=np.float64)
        self.chances = chances / chances.max()
        self.genes = self.first_genes = zeros(0)  # the search's own
        self.since = self.until = self.deadline = 0
        self.log = zeros(4 * self.size + 6)
        self.sequence, self.place, self.person = [zeros(self.size) for _ in range(3)]
        self.arrival, self.start, self.end = [long_zeros(self.size) for _ in range(3)]
        self.completion = long_zeros(problem.job_count)

    def note_plan(self) -> cython.void:
        """Copy the floor's last run, which the next move will overwrite."""
        for at in range(self.size):
            self.sequence[at] = self.floor.sequence[at]
            self.place[self.timing.operation[self.sequence[at]]] = at
        self.arrival[:], self.start[:] = self.floor.arrival, self.floor.start
        self.end[:], self.person[:] = self.floor.end, self.floor.person
        for job in range(self.completion.shape[0]):
            self.completion[job] = self.floor.job_ready[job]

    def recall_plan(self) -> cython.void:
        """Give the floor back its record of the plan, so that it can go on from a kept moment."""
        self.floor.arrival[:], self.floor.start[:] = self.arrival, self.start
        self.floor.end[:], self.floor.person[:] = self.end, self.person
        self.floor.sequence[:] = self.sequence

    def propose(self, operation: cython.int) -> cython.bint:
        """Try a random move on an operation, and tell whether any gene has changed."""
        self.logged, self.since, self.until = 0, LLONG_MAX, 0
        draw, ties = self.random.fraction(), self._gene(TIES, operation)
        move: cython.int = 0
        while draw > self.chances[move]:
            move += 1
        if move <= 1:
            self._advance(operation, move == 1)
        elif move <= 3:
            self._delay(operation, move == 3)
        elif move == 4:
            far = (2 * self.random.fraction() - 1) * self.random.fraction() * self.size * SPACING
            turn = self._gene(TURN, operation) + cython.cast(cython.longlong, far / 2)
            self._put(operation, turn, True)
        elif move == 5:
            self._hold_back(operation)
        elif move == 6 and self.person[operation] >= 0:
            self._set(TIES, operation, ties & ~USUAL if ties & USUAL else ties ^ OTHER)
        elif move == 7:
            self._change_machine(operation)
        elif move == 8:
            self._set(OPTION, operation, self.sequence[self.place[operation]])
            self._set(
                TIES,
                operation,
                ties & ~(FIRM | EARLY) if ties & FIRM else ties | TIED | FIRM | EARLY,
            )
        elif move == 9:
            for part in range(3):
                self._set(part, operation, self.first_genes[part * self.size + operation])
        return self.logged > 0

    def undo(self) -> cython.void:
        for at in range(self.logged - 2, -1, -2):
            self.genes[self.log[at]] = self.log[at + 1]

    def _advance(self, operation: cython.int, with_its_order: cython.bint) -> cython.void:
        """Put an operation ahead of a rival that it waited for."""
        rival = self._rival(operation, -1) if self._matters(operation) else -1
        if rival >= 0 and self._gene(TURN, rival) <= self._gene(TURN, operation):
            self._put(operation, self._gene(TURN, rival) - 1, with_its_order)

    def _delay(self, operation: cython.int, with_its_order: cython.bint) -> cython.void:
        """Put an operation behind a rival that waited for it."""
        rival = self._rival(operation, 1)
        if (
            rival >= 0
            and self._gene(TURN, rival) >= self._gene(TURN, operation)
            and self._matters(rival)
        ):
            self._put(operation, self._gene(TURN, rival) + 1, with_its_order)

    def _put(
        self, operation: cython.int, turn: cython.longlong, with_its_order: cython.bint
    ) -> cython.void:
        """Give an operation a turn, and perhaps move what is left of its order as far."""
        distance, product = turn - self._gene(TURN, operation), self.product[operation]
        for at in range(self.member_offsets[product], self.member_offsets[product + 1]):
            other = self.members[at]
            if other == operation or (
                with_its_order and self.start[other] >= self.start[operation]
            ):
                self._set(TURN, other, self._gene(TURN, other) + distance)
                self._set(TIES, other, self._gene(TIES, other) & ~PUNCTUAL)

    def _hold_back(self, operation: cython.int) -> cython.void:
        """Make an operation wait for a more urgent rival that came soon after it, or free it."""
        ties = self._gene(TIES, operation)
        if ties >> LEADER_SHIFT:
            self._set(TIES, operation, ties & ((1 << LEADER_SHIFT) - 1))
            return
        rival = self._rival(operation, 1)
        if rival < 0 or not self._matters(rival):
            return
        wait = self.arrival[rival] - self.start[operation]
        if wait > 0 and (
            2 * wait < self.end[operation] - self.start[operation] or self.random.below(5) == 0
        ):
            turn = max(self._gene(TURN, operation), self._gene(TURN, rival) + 1)
            self._set(TURN, operation, turn)
            self._set(TIES, operation, ties | (rival + 1) << LEADER_SHIFT)

    def _change_machine(self, operation: cython.int) -> cython.void:
        ties, first = self._gene(TIES, operation), self.timing.option_offsets[operation]
        count = self.timing.option_offsets[operation + 1] - first
        option = first + self.random.below(count)
        if option != self.sequence[self.place[operation]]:
            self._set(OPTION, operation, option)
            self._set(TIES, operation, ties | TIED)
        elif count > 1 and not ties & FIRM:
            self._set(TIES, operation, ties & ~TIED if ties & TIED else ties ^ PATIENT)

    def _set(self, part: cython.int, operation: cython.int, value: cython.longlong) -> cython.void:
        at = part * self.size + operation
        if self.movable[operation] and self.genes[at] != value and abs(value) < 1 << 30:
            self.log[self.logged], self.log[self.logged + 1] = at, self.genes[at]
            self.logged += 2
            # The floor reads firm and punctual steps ahead of time, and the others as they arrive.
            ties: cython.int = self._gene(TIES, operation) | value * (part == TIES)
            self.since = min(self.since, 0 if ties & (FIRM | PUNCTUAL) else self.arrival[operation])
            if self.timing.has_overlaps and self.timing.ahead[self.sequence[self.place[operation]]]:
                self.since = min(self.since, self.start[operation - 1])  # which sends it on its way
            self.until = max(self.until, self.end[operation])
            self.genes[at] = value

    def _gene(self, part: cython.int, operation: cython.int) -> cython.int:
        return self.genes[part * self.size + operation]

    def _matters(self, operation: cython.int) -> cython.bint:
        """Tell whether an operation's order is late or ends near the last, or by chance."""
        job = self.product[operation]
        if self.timing.weight[job] > 0 and self.completion[job] > self.timing.due[job]:
            return True
        return self.completion[job] >= self.deadline or self.random.below(5) == 0

    def _rival(self, operation: cython.int, direction: cython.int) -> cython.int:
        """Return a random rival that began before an operation or after it, or -1."""
        chosen: cython.int = -1
        count: cython.int = 0
        at = self.place[operation]
        machine, person = self.timing.machine[self.sequence[at]], self.person[operation]
        for _ in range(LOOK_AROUND):
            at += direction
            if not 0 <= at < self.size:
                break
            other = self.timing.operation[self.sequence[at]]
            is_past: cython.bint = direction < 0 and self.start[other] < self.arrival[operation]
            if (is_past and (count or not self._gene(TIES, operation) & FIRM)) or (
                count and self.start[other] > self.end[operation]
            ):
                break
            is_shared: cython.bint = self.timing.machine[self.sequence[at]] == machine or (
                person >= 0 and self.person[other] == person
            )
            if not is_shared or self.timing.job[other] == self.timing.job[operation]:
                continue
            if direction < 0 or self.arrival[other] < min(self.end[operation], self.start[other]):
                count += 1
                chosen = other if self.random.below(count) == 0 else chosen
        return chosen
