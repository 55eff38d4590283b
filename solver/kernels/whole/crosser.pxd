cimport cython

from solver.kernels.inserter cimport Inserter
from solver.kernels.random_stream cimport RandomStream
from solver.kernels.timing cimport Timing


@cython.final
cdef class Crosser:
    cdef int size
    cdef bint blends
    cdef double shift_chance
    cdef Inserter inserter
    cdef Timing timing
    cdef RandomStream random
    cdef int[::1] share, product, options, sequence, scratch, rank, is_shared, lengths
    cdef long long[::1] starts, key

    cdef void _note(self, int[::1] sequence, int base) noexcept nogil
    cdef void _mix(self) noexcept nogil
    cdef int _distance(self, int[::1] one, int[::1] other) noexcept nogil
