cimport cython

from solver.kernels.open.packer cimport Packer
from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class Brancher:
    cdef Packer packer
    cdef RandomStream random
    cdef bint is_local
    cdef readonly int[::1] best_sequence
    cdef int sides, depth, fixed, front, waiting
    cdef long long deadline, effort
    cdef double allowance, patience
    cdef readonly long long nodes
    cdef readonly bint is_refuted
    cdef int[::1] arc_offsets, arcs, neighbours, origin, holds, pairs, place, fixed_before
    cdef int[::1] queue, chain, is_waiting
    cdef long long[::1] work, least, bound
    cdef long long[:, ::1] bound_before
    cdef double[::1] blame, slack

    cdef void _aim_lower(self) noexcept nogil
    cdef inline int _guided(self, int arc) noexcept nogil
    cdef void _restart(self) noexcept nogil
    cdef bint _keep_outside_window(self) noexcept nogil
    cdef int _choose(self) noexcept nogil
    cdef void _branch(self, int arc) noexcept nogil
    cdef void _undo(self, int fixed) noexcept nogil
    cdef bint _fix(self, int arc) noexcept nogil
    cdef inline bint _push(self, int side, int other, int chain) noexcept nogil
    cdef inline void _wake(self, int side, int chain) noexcept nogil
    cdef bint _propagate(self) noexcept nogil
