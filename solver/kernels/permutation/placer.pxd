cimport cython

from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class Placer:
    cdef int machines, length, timed_heads, timed_tails
    cdef long long effort, fine
    cdef bint by_tails, by_shifts, counts_jobs, takes_largest, takes_foremost
    cdef double usual_makespan, score
    cdef RandomStream random
    cdef int[::1] jobs
    cdef long long[::1] release, due, free
    cdef long long[:, ::1] times, heads, tails
    cdef double[::1] weight, costs, late_weight

    cdef void load(self, int[::1] jobs) noexcept nogil
    cdef int remove(self, int place) noexcept nogil
    cdef void insert(self, int job, int place) noexcept nogil
    cdef void place(self, int job) noexcept nogil
    cdef bint swap_once(self) noexcept nogil
    cdef double appraise(self) noexcept nogil
    cdef int _place_by_tails(self, int job) noexcept nogil
    cdef int _place_by_shifts(self, int job) noexcept nogil
    cdef int _place_by_timing(self, int job) noexcept nogil
    cdef inline bint _takes(self, double score, int* ties) noexcept nogil
    cdef void _time_heads(self) noexcept nogil
    cdef inline long long _pass(self, int job, long long* before, long long* after) noexcept nogil
    cdef inline double _cost(self, int job, long long completion) noexcept nogil
    cdef inline double _scored(self, double cost, long long makespan) noexcept nogil
