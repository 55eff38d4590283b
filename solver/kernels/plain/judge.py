"""Chromosomes of a plain shop, exactly as in the paper."""

import cython
import numpy as np
from cython.cimports.solver.kernels.judge import Judge
from cython.cimports.solver.kernels.plain.decoder import Decoder
from cython.cimports.solver.kernels.plain.local_search import LocalSearch
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.tape import Tape

from solver.kernels.ints import Ints
from solver.kernels.plain.problem import PlainProblem


class PlainJudge(Judge):
    """The score is the makespan of the full active schedule."""

    def __init__(self, problem: PlainProblem, halt: Ints, tape: Tape = None) -> None:
        self.decoder = Decoder(problem, halt, tape)
        self.local_search = LocalSearch(problem, halt, tape)

    def score(self, genes: cython.int[::1]) -> cython.double:
        self.evaluations += 1
        return self.decoder.decode(genes)

    def improve(
        self, genes: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.double:
        makespan = self.local_search.improve(genes, iterations, random)
        self.evaluations += self.local_search.decoded
        return makespan

    def replay(self, genes: cython.int[::1]) -> tuple[float, int, Ints]:
        """The tardiness, makespan and sequence of a chromosome that was scored."""
        return 0.0, self.decoder.replay(genes), np.array(self.decoder.sequence, np.int32)
