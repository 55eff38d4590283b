cimport cython

from solver.kernels.graph cimport Graph
from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class LocalSearch:
    cdef readonly Graph graph
    cdef readonly int[::1] swaps
    cdef int[::1] halt

    cpdef bint improve(self, int[::1] order, int iterations, RandomStream random) noexcept nogil
    cpdef int list_swaps(self, RandomStream random) noexcept nogil
    cdef int _add_swap(self, int count, int place) noexcept nogil
    cdef bint _swap_if_shorter(self, int front) noexcept nogil
