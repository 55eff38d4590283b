cimport cython

from solver.kernels.permutation.placer cimport Placer
from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class IteratedGreedy:
    cdef Placer placer
    cdef RandomStream random
    cdef int taken_out
    cdef bint is_settled
    cdef double score
    cdef readonly double best_score
    cdef readonly long long moves
    cdef int[::1] halt, current, turns, aside
    cdef readonly int[::1] best

    cdef void _rebuild(self) noexcept nogil
    cdef void _descend(self, long long limit) noexcept nogil
    cdef void _keep(self) noexcept nogil
