cimport cython

from solver.kernels.random_stream cimport RandomStream
from solver.kernels.timing cimport Timing
from solver.kernels.whole.proposer cimport Proposer
from solver.kernels.whole.queues cimport Queues
from solver.kernels.whole.retimer cimport Retimer


@cython.final
cdef class SwapSearch:
    cdef readonly int[::1] best_sequence
    cdef readonly double best_tardiness
    cdef readonly long long best_makespan
    cdef readonly Retimer retimer
    cdef readonly float[:, ::1] tails
    cdef Proposer proposer
    cdef Queues queues
    cdef Timing timing
    cdef RandomStream random
    cdef int size, width, moves, shortest_tenure, tenure_spread
    cdef double noise
    cdef int[::1] onward, tabu_until
    cdef float[::1] weight, lateness, terms

    cdef void _step(self) noexcept nogil
    cdef inline float _estimate(self, int front, int back) noexcept nogil
    cdef void _after_move(self, int high) noexcept nogil
    cdef inline float *_row(self, int row) noexcept nogil
