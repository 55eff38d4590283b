cimport cython

from solver.kernels.timing cimport Timing


@cython.final
cdef class Enumerator:
    cdef Timing timing
    cdef int count
    cdef bint has_changeovers
    cdef double best_cost
    cdef long long best_makespan
    cdef readonly long long nodes
    cdef int[::1] halt, job_offsets, jobs, best
    cdef int[:, ::1] kept_last
    cdef long long[::1] load_left
    cdef long long[:, ::1] kept_done

    cdef void _extend(self, int depth, double cost, long long makespan) noexcept nogil
    cdef bint _may_pay(self, int depth, double cost, long long makespan) noexcept nogil
    cdef long long _append(self, int job, int depth) noexcept nogil
    cdef void _unload(self, int job, int sign) noexcept nogil
    cdef inline double _with(self, double cost, int job, long long completion) noexcept nogil
    cdef inline bint _beats(self, double cost, long long makespan) noexcept nogil
