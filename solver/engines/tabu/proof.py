"""Beside the search: raises the lower bound, and asks whether anything beats the best schedule.

One prover raises the lower bound by bisection, for as long as shaving refutes. Another asks for one
less than the best makespan, once that is close to what shaving reaches. A schedule that it meets
joins the children. A shop of 300 operations gives the provers a third of the run. A larger one is
seldom proven, so it gives them 3 to 7 %, and they branch only within 1 % of the bound. Their time
is counted in steps, so that runs stay repeatable.
"""

import numpy as np

from solver.engines.costs import Individual
from solver.engines.search import Search
from solver.kernels.plain.decoder import Decoder
from solver.kernels.plain.problem import PlainProblem
from solver.kernels.plain.propagator import MOST_ON_A_MACHINE
from solver.kernels.plain.prover import Prover

MOST_OPERATIONS = 1000
SMALL_SHOP = 300  # operations; a larger one is seldom proven, so it gives a proof little time
SECONDS_PER_EFFORT = 1e-8
SLICE = 1_000_000
PATIENCE = 400_000_000  # effort on one makespan, after which a proof is less likely
WIDEST_GAP = 0.03  # above what shaving can bound; branching seldom closes more


class Proof:
    """Its progress depends on effort alone, so a run limited by generations stays repeatable."""

    def __init__(self, search: Search, problem: PlainProblem) -> None:
        self.bound = search.bound
        self._search, self._problem = search, problem
        self._raiser, self._closer = Prover(problem), Prover(problem)
        self._beyond_shaving = 2**62  # the lowest deadline that shaving left standing
        self._raiser_deadline = self._closer_deadline = -1
        self._spent_on_closing = 0

    @classmethod
    def of(cls, search: Search) -> "Proof | None":
        problem = search.plain
        if problem is None or problem.size > MOST_OPERATIONS:
            return None
        return (
            cls(search, problem)
            if np.diff(problem.machine_offsets).max() <= MOST_ON_A_MACHINE
            else None
        )

    def advance(self, makespan: int, seconds: float) -> Individual | None:
        """Takes its share of a thread for so long. Returns a better schedule, if it meets one."""
        effort = seconds / SECONDS_PER_EFFORT * (1 if self._problem.size <= SMALL_SHOP else 0.08)
        may_close = self._may_close(makespan)
        self._raise_bound(makespan, round(effort / 4 if may_close else effort))
        if not may_close or self.bound >= makespan:
            return None
        if self._closer_deadline != makespan - 1:
            self._closer_deadline, self._spent_on_closing = makespan - 1, 0
            self._closer.ask(makespan - 1)
        effort *= 0.75 if self._spent_on_closing < PATIENCE else 0.3
        self._spent_on_closing += self._run(self._closer, round(effort), branches=True)
        if self._closer.is_refuted:
            self.bound = makespan
        if not self._closer.is_met:
            return None
        sequence = self._closer.sequence()
        return Individual(Decoder(self._problem, self._search.halt).tighten(sequence), sequence)

    def _may_close(self, makespan: int) -> bool:
        if self._problem.size > SMALL_SHOP:
            return makespan <= self.bound * (1 + WIDEST_GAP / 3)
        return makespan <= self._beyond_shaving * (1 + WIDEST_GAP)

    def _raise_bound(self, makespan: int, effort: int) -> None:
        """By bisection, for as long as shaving alone refutes a deadline."""
        while effort > 0 and not self._search.halt[0]:
            ceiling = min(self._beyond_shaving, makespan)
            if self.bound >= ceiling:
                return
            if not self.bound <= self._raiser_deadline < ceiling:
                self._raiser_deadline = (self.bound + ceiling - 1) // 2
                self._raiser.ask(self._raiser_deadline)
            effort -= self._run(self._raiser, effort, branches=False)
            if self._raiser.is_refuted:
                self.bound = self._raiser_deadline + 1
            elif self._raiser.is_shaved:
                self._beyond_shaving = self._raiser_deadline

    def _run(self, prover: Prover, effort: int, branches: bool) -> int:
        spent = 0
        while spent < effort and not self._search.halt[0]:
            asked = min(effort - spent, SLICE)
            spent += (step := prover.run(asked, branches))
            if step < asked:
                break
        return spent
