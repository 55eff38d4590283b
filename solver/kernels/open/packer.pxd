cimport cython


@cython.final
cdef class Packer:
    cdef int size, job_count
    cdef bint takes_largest
    cdef long long fine, effort
    cdef readonly long long makespan
    cdef readonly double tardiness
    cdef int[::1] halt, operation, job, machine, first_gap, last_gap, scratch
    cdef long long[::1] work, release, due, opens, closes
    cdef readonly long long[::1] start
    cdef double[::1] weight

    cdef void decode(self, int[::1] sequence) noexcept nogil
    cdef void sort(self, int[::1] sequence, long long[::1] key) noexcept nogil
    cdef long long end(self, int resource) noexcept nogil
    cdef double cost(self, int job) noexcept nogil
    cdef inline void _insert(self, int operation) noexcept nogil
    cdef inline void _take(
        self, int resource, int gap, long long start, long long end
    ) noexcept nogil
