cimport cython

from solver.kernels.random_stream cimport RandomStream
from solver.kernels.whole.proposer cimport Proposer
from solver.kernels.whole.retimer cimport Retimer


@cython.final
cdef class Annealer:
    cdef RandomStream random
    cdef readonly Retimer retimer
    cdef readonly Proposer proposer
    cdef readonly int[::1] best_order
    cdef readonly double best_tardiness
    cdef readonly long long best_makespan, moves
    cdef long long makespan, leeway
    cdef double stretch
    cdef int[::1] order, scratch

    cdef bint _is_accepted(self, double allowance) noexcept nogil
    cdef void _note_if_best(self) noexcept nogil
    cdef void _sort_by_time(self) noexcept nogil
