cimport cython


@cython.final
cdef class Propagator:
    cdef int size, levels, level, culprit, first_waiting, waiting_count, most_passes
    cdef bint is_stuck, has_leaders
    cdef long long deadline, effort
    cdef int[::1] operation, machine, machine_offsets, earliest, along_job, by_margin
    cdef int[::1] waiting, is_waiting
    cdef long long[::1] duration, ranked_margin
    cdef long long[:, ::1] margins
    cdef unsigned long long[:, ::1] all_leaders
    cdef long long *margin
    cdef unsigned long long *leaders

    cdef bint reset(self, long long deadline) noexcept nogil
    cdef void go_to(self, int level) noexcept nogil
    cdef void descend(self) noexcept nogil
    cdef long long slack(self, int operation) noexcept nogil
    cdef void sequence(self, int front, int back) noexcept nogil
    cdef bint push(self, int side, int operation, long long margin) noexcept nogil
    cdef bint propagate(self) noexcept nogil
    cdef inline void _wake(self, int machine) noexcept nogil
    cdef inline int _next_waiting(self) noexcept nogil
    cdef bint _apply_precedences(self, int first, int count) noexcept nogil
    cdef bint _detect_precedences(self, int first, int count) noexcept nogil
    cdef void _sort(self, int side, int first, int count) noexcept nogil
    cdef bint _follow_leaders(self, int side, int first, int count) noexcept nogil
    cdef bint _find_edges(self, int side, int first, int count) noexcept nogil
