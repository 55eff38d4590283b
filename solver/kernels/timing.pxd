cimport cython


@cython.final
cdef class Timing:
    cdef int size, wait_calendar
    cdef long long floor, fine
    cdef bint takes_largest
    cdef readonly long long makespan
    cdef readonly double tardiness
    cdef int[::1] job, option_offsets, operation, machine, row, column, calendar, buckets
    cdef int[::1] machine_last, supplier_offsets, suppliers, needed_first
    cdef long long[::1] wait, working_wait, work, earliest, opening, changeovers, due
    cdef long long[::1] start, job_ready, machine_done
    cdef long long[:, ::1] spans, facts
    cdef double[::1] weight

    cdef long long worked(self, int option, long long moment) noexcept nogil
    cdef long long moment(self, int option, long long worked) noexcept nogil
    cdef inline long long _worked(self, int calendar, long long moment) noexcept nogil
    cdef inline long long _moment(self, int calendar, long long worked) noexcept nogil
    cdef bint is_open(self, int calendar, long long moment) noexcept nogil
    cdef long long next_change(self, int calendar, long long moment) noexcept nogil
    cdef long long after_wait(self, int operation, long long end) noexcept nogil
    cdef long long arrival(self, int option, long long job_ready) noexcept nogil
    cdef long long prepared(self, int option, int ahead, long long ahead_done) noexcept nogil
    cdef long long ready(self, int option, long long done) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef long long supplied(self, int operation) noexcept nogil
    cdef long long begin_if_appended(self, int option) noexcept nogil
    cdef long long append(self, int option) noexcept nogil
    cpdef void load(self, int[::1] sequence) noexcept nogil
    cdef void add_up(self) noexcept nogil
