cimport cython

from solver.kernels.plain.decoder cimport Decoder
from solver.kernels.plain.graph cimport Graph
from solver.kernels.random_stream cimport RandomStream
from solver.kernels.tape cimport Tape


@cython.final
cdef class LocalSearch:
    cdef readonly Graph graph
    cdef Decoder decoder
    cdef readonly int[::1] swaps
    cdef int[::1] halt
    cdef int decoded  # neighbours, by the last call of `improve`
    cdef Tape tape

    cpdef int improve(self, int[::1] genes, int iterations, RandomStream random) noexcept nogil
    cpdef int list_swaps(self, RandomStream random) noexcept nogil
    cdef int _add_swap(self, int count, int place) noexcept nogil
    cdef int _stand_on(self, int[::1] genes, RandomStream random) noexcept nogil
    cpdef int decode_swapped(self, int front) noexcept nogil
