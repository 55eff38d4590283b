cimport cython

from solver.kernels.dispatcher cimport Heaps
from solver.kernels.open.packer cimport Packer


@cython.final
cdef class OpenDispatcher:
    cdef Packer packer
    cdef Heaps events
    cdef int[::1] first, last, waiting, turn, freed
    cdef long long[::1] ready

    cpdef void dispatch(self, int[::1] sequence) noexcept nogil
    cdef int _choose(self, int freed, long long now) noexcept nogil
    cdef void _occupy(self, int resource, int operation, long long now) noexcept nogil
