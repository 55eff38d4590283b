"""Tabu search for the tardiness that swaps neighbours on the critical path of a late job.

Swaps are ranked with a tail for each job (Mati, Dauzère-Pérès and Lahlou 2011). The shop has no
calendars, alternatives, changeovers or needs.
"""

import cython
import numpy as np
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import INFINITY
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.proposer import Proposer
from cython.cimports.solver.kernels.whole.retimer import Retimer

from solver.kernels.ints import zeros
from solver.kernels.problem import Problem

NO_PATH = -1e15
TABU = cython.declare(cython.double, 1e30)  # added to a rank


class SwapSearch:
    """A search that can be run in slices. The retimer times each move, and tails only rank them.

    `tails[operation, job]` is the longest path from an operation's start to that job's completion,
    less its due time. Row `size` has no paths, and each row after it stands for the end of a job.
    They are floats, in rows of a multiple of four, so that any CPU takes four at once.
    """

    def __init__(self, problem: Problem) -> None:
        size, jobs = problem.size, np.arange(problem.job_count, dtype=np.int64)
        self.size, self.width = size, (problem.job_count + 3) // 4 * 4
        self.random = RandomStream()
        self.retimer = Retimer(problem)
        self.queues, self.timing = self.retimer.queues, self.retimer.timing
        self.proposer = Proposer(problem, self.retimer, self.random)
        tails = np.full((size + 1 + len(jobs), self.width), NO_PATH, np.float32)
        tails[size + 1 + jobs, jobs] = -problem.due * (problem.weight > 0)
        self.tails = tails
        onward = problem.job_successor.copy()
        onward[problem.job_last] = size + 1 + jobs
        self.onward = onward  # the row that follows each operation along its job
        self.weight, self.lateness, self.terms = np.zeros((3, self.width + 32), np.float32)
        np.asarray(self.weight)[jobs] = problem.weight
        self.tabu_until = zeros(size * self.width)  # for an operation to pass one of a job
        self.best_sequence = zeros(size)

    def start(
        self,
        sequence: cython.int[::1],
        tenure: range,
        haste: cython.double,
        noise: cython.double,
        seed: cython.ulonglong,
        stream: cython.ulonglong,
    ) -> None:
        """Up to `noise` is added to each rank at random."""
        self.shortest_tenure, self.tenure_spread = tenure.start, len(tenure)
        self.retimer.haste, self.noise = haste, noise
        self.random.restart(seed, stream)
        self.retimer.load(sequence)
        self.tabu_until[:] = 0
        self.moves = 0
        self.best_tardiness, self.best_makespan = INFINITY, 0
        self._after_move(self.size - 1)

    def run(self, moves: cython.int) -> None:
        with cython.nogil:
            for _ in range(moves):
                self._step()

    def _step(self) -> cython.void:
        self.moves += 1
        self.proposer.find_critical(-1)
        chosen: cython.int = self.size
        least: cython.double = INFINITY
        for index in range(self.proposer.count):
            operation = self.proposer.critical[index]
            ahead = self.queues.ahead[operation]
            rank: cython.double = self._estimate(ahead, operation)
            if rank >= least:
                continue
            until = self.tabu_until[operation * self.width + self.timing.job[ahead]]
            is_tabu: cython.bint = until > self.moves and rank >= self.best_tardiness
            rank += self.noise * self.random.fraction() + TABU * is_tabu
            if rank < least:
                chosen, least = operation, rank
        if chosen == self.size:
            return
        ahead = self.queues.ahead[chosen]
        self.tabu_until[ahead * self.width + self.timing.job[chosen]] = (
            self.moves + self.shortest_tenure + self.random.below(self.tenure_spread)
        )
        high = self.queues.position[chosen]
        if self.queues.move(ahead, ahead, chosen):
            self.retimer.update(INFINITY, LLONG_MAX)
            self.retimer.keep()
            self._after_move(high)

    def _estimate(self, front: cython.int, back: cython.int) -> cython.float:
        """The penalty after two swap, if each job's longest path either has both or stays."""
        work: cython.p_longlong = cython.address(self.timing.work[0])
        free = self.retimer.done[self.queues.ahead[front]]
        back_end = max(self.retimer.arrival[back], free) + work[back]
        end = max(self.retimer.arrival[front], back_end) + work[front]
        back_ready: cython.float = back_end + self.timing.wait[back]
        front_ready: cython.float = end + self.timing.wait[front]
        machine_free: cython.float = end
        old_begin: cython.float = self.retimer.done[front] + 0.5
        after_back: cython.p_float = self._row(self.onward[back])
        after_front: cython.p_float = self._row(self.onward[front])
        after_both: cython.p_float = self._row(self.queues.behind[back])
        old_tail: cython.p_float = self._row(back)
        lateness: cython.p_float = cython.address(self.lateness[0])
        weight: cython.p_float = cython.address(self.weight[0])
        terms: cython.p_float = cython.address(self.terms[0])
        haste: cython.float = self.retimer.haste
        zero: cython.float = 0
        for job in range(self.width):
            late: cython.float = lateness[job]
            late = -1e15 if old_begin + old_tail[job] >= late else late
            late = max(late, back_ready + after_back[job])
            late = max(late, front_ready + after_front[job])
            terms[job] = max(late, machine_free + after_both[job])
        for job in range(self.width):
            late = terms[job]
            late = max(late * weight[job], zero) + haste * (late - lateness[job])
            terms[job] = late
        total: cython.float = 0
        for job in range(0, self.width, 4):
            total += (terms[job] + terms[job + 1]) + (terms[job + 2] + terms[job + 3])
        return total

    def _after_move(self, high: cython.int) -> cython.void:
        """Work out the tails up to a place in the sequence, and keep the best schedule."""
        for place in range(high, -1, -1):
            operation = self.queues.sequence[place]
            own: cython.p_float = self._row(operation)
            along_job: cython.p_float = self._row(self.onward[operation])
            along_machine: cython.p_float = self._row(self.queues.behind[operation])
            work: cython.float = self.timing.work[operation]
            wait: cython.float = self.timing.wait[operation]
            for job in range(self.width):
                own[job] = work + max(wait + along_job[job], along_machine[job])
        for job in range(self.retimer.job_last.shape[0]):
            completion = self.retimer.ready[self.retimer.job_last[job]]
            self.lateness[job] = completion + self.tails[self.size + 1 + job, job]
        tardiness = self.retimer.tardiness
        if tardiness <= self.best_tardiness:
            makespan = self.retimer.makespan()
            if tardiness < self.best_tardiness or makespan < self.best_makespan:
                self.best_tardiness, self.best_makespan = tardiness, makespan
                self.queues.store(self.best_sequence)

    def _row(self, row: cython.int) -> cython.p_float:
        return cython.address(self.tails[row, 0])
