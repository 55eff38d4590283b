cimport cython

from solver.kernels.dispatcher cimport Heaps


@cython.final
cdef class Beam:
    cdef int count, machines
    cdef float ceiling, idle_weight
    cdef readonly bint is_exhaustive
    cdef readonly long long nodes
    cdef int[::1] halt
    cdef float[:, ::1] times, own_times, ends, bounds
    cdef float[::1] idleness
    cdef int[:, :, ::1] jobs
    cdef int[:, ::1] fronts
    cdef int[::1] side
    cdef float[:, :, :, ::1] states
    cdef Heaps chosen

    cdef int _descend(self, int level, int nodes, int width) noexcept nogil
    cdef void _branch(self, int level, int node, int width) noexcept nogil
    cdef void _bound(self, float* state, int side, int left) noexcept nogil
    cdef void _weigh_idleness(self, float* state, int side, int left) noexcept nogil
    cdef void _make_child(self, int level, int node, int place, int child) noexcept nogil
