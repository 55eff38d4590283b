cimport cython

from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class Relinker:
    cdef int size
    cdef RandomStream random
    cdef int[::1] machine, machine_offsets, filled, rank, tree, halt

    cdef long long _distance(self, int[::1] one, int[::1] other) noexcept nogil
