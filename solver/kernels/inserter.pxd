cimport cython

from solver.kernels.mender cimport Mender
from solver.kernels.timing cimport Timing


@cython.final
cdef class Inserter:
    cdef readonly Timing timing
    cdef Mender mender
    cdef int[::1] filled, halt, option, ahead, earlier_gap, last, last_gap, old_behind, scratch
    cdef long long[::1] begin, fill
    cdef long long found_begin
    cdef int found_behind, found_leader

    cdef void decode(self, int[::1] sequence, bint choose) noexcept nogil
    cdef void insert_all(self, int[::1] sequence, bint choose) noexcept nogil
    cdef void shift_left(self, int[::1] sequence) noexcept nogil
    cdef bint _pull_into_gaps(self, int[::1] sequence) noexcept nogil
    cdef void _settle(self, int[::1] sequence) noexcept nogil
    cdef void _clear(self) noexcept nogil
    cdef int _quickest(self, int operation) noexcept nogil
    cdef inline long long _done(self, int operation) noexcept nogil
    cdef inline long long _prepared(self, int option, int ahead) noexcept nogil
    cdef void _find_gap(self, int option, bint searches) noexcept nogil
    cdef void _find_load(self, int option, long long arrival, bint searches) noexcept nogil
    cdef void _insert(self, int option) noexcept nogil
