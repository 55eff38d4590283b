"""Chromosomes of any shop: each operation takes the machine that finishes it first."""

import cython
import numpy as np
from cython.cimports.solver.kernels.inserter import Inserter
from cython.cimports.solver.kernels.judge import Judge
from cython.cimports.solver.kernels.operators import forward_insertion
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.whole.retimer import Retimer

from solver.kernels.ints import Ints, zeros
from solver.kernels.problem import Problem


class WholeJudge(Judge):
    """The score is the makespan; or the tardiness, with a fraction that grows with the makespan."""

    def __init__(self, problem: Problem, halt: Ints) -> None:
        self.size = problem.size
        self.halt = halt
        self.job_offsets = problem.job_offsets
        self.counts_jobs = problem.objective.counts_jobs
        self.usual_makespan = problem.shortest.sum() / problem.machine_count + 1
        self.inserter = Inserter(problem, halt)
        self.retimer = Retimer(problem)
        self.next_operation = zeros(problem.job_count)
        self.sequence = zeros(problem.size)
        self.neighbour = zeros(problem.size)
        self.swaps = zeros(problem.size)

    def score(self, genes: cython.int[::1]) -> cython.double:
        self.evaluations += 1
        for job in range(self.next_operation.shape[0]):
            self.next_operation[job] = self.job_offsets[job]
        for place in range(self.size):
            self.sequence[place] = self.retimer.timing.option_offsets[
                self.next_operation[genes[place]]
            ]
            self.next_operation[genes[place]] += 1
        self.inserter.decode(self.sequence, True)
        makespan: cython.double = self.inserter.timing.makespan
        if not self.counts_jobs:
            return makespan
        return self.inserter.timing.tardiness + makespan / (makespan + self.usual_makespan)

    def improve(
        self, genes: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.double:
        """A neighbour swaps two operations at an end of a critical block, and is decoded afresh."""
        best = self.score(genes)
        self.retimer.load(self.sequence)
        count: cython.int = 1
        while count < iterations and not self.halt[0]:
            count += 1
            swaps = self._list_swaps(random)
            if swaps == 0:
                continue
            back = self.swaps[random.below(swaps)]
            for place in range(self.size):
                self.neighbour[place] = self.retimer.timing.job[self.retimer.queues.sequence[place]]
            front = self.retimer.queues.position[self.retimer.queues.ahead[back]]
            if self.inserter.mender.groups_jobs:  # the two whole jobs change places
                ahead = self.retimer.timing.job[self.retimer.queues.ahead[back]]
                front = self.retimer.queues.position[self.job_offsets[ahead]]
            # The job's earlier operations come along, as far as they lie in between.
            for operation in range(self.job_offsets[self.retimer.timing.job[back]], back + 1):
                if self.retimer.queues.position[operation] > front:
                    forward_insertion(
                        self.neighbour, front, self.retimer.queues.position[operation]
                    )
                    front += 1
            score = self.score(self.neighbour)
            if score < best:
                best, count = score, 1
                for place in range(self.size):
                    genes[place] = self.neighbour[place]
                self.retimer.load(self.sequence)
        return best

    def rescore(self, genes: cython.int[::1]) -> float:
        return self.score(genes)

    def replay(self, genes: cython.int[::1]) -> tuple[float, int, Ints]:
        """The tardiness, makespan and sequence of a chromosome."""
        with cython.nogil:
            self.score(genes)
        timing = self.inserter.timing
        return timing.tardiness, timing.makespan, np.array(self.sequence, np.int32)

    def _list_swaps(self, random: RandomStream) -> cython.int:
        """Fill `swaps` with the back operation of each pair; return how many."""
        operation = self._end_of_path(random)
        count: cython.int = 0
        in_block: cython.int = 0
        while operation < self.size:
            if self._is_queued(operation):
                ahead = self.retimer.queues.ahead[operation]
                if in_block == 0 or not self._is_queued(ahead):
                    self.swaps[count] = operation
                    count += 1
                in_block += 1
                operation = ahead
            else:
                in_block = 0
                operation = self.retimer.last_to_come(operation)
        return count

    def _is_queued(self, operation: cython.int) -> cython.bint:
        work = self.retimer.timing.work[self.retimer.queues.option[operation]]
        has_waited: cython.bint = (
            self.retimer.done[operation] - work > self.retimer.arrival[operation]
        )
        return has_waited and self.retimer.queues.ahead[operation] < self.size

    def _end_of_path(self, random: RandomStream) -> cython.int:
        """The last operation of a random job that is late or, if none is, that ends last."""
        makespan = self.retimer.makespan()
        chosen: cython.int = self.size
        ties: cython.int = 0
        for job in range(self.next_operation.shape[0]):
            last = self.retimer.job_last[job]
            counts: cython.bint = self.retimer.ready[last] == makespan
            if self.retimer.tardiness > 0:
                counts = self.retimer.ready[last] > self.retimer.timing.due[job]
                if self.retimer.timing.takes_largest:
                    counts = self.retimer.is_culprit(job)
            ties += counts
            if counts and random.below(ties) == 0:
                chosen = last
        return chosen
