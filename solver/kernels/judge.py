"""What the paper's algorithm asks about a chromosome. Each kind of shop has its own answers."""

import cython
from cython.cimports.solver.kernels.random_stream import RandomStream


class Judge:
    """Scores are lower for better schedules. A judge may rewrite a chromosome that it scores."""

    def score(self, genes: cython.int[::1]) -> cython.double:
        with cython.gil:
            raise NotImplementedError

    def improve(
        self, genes: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.double:
        """The paper's Algorithm LS, on a chromosome that was scored. Returns its new score."""
        with cython.gil:
            raise NotImplementedError
