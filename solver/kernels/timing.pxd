cimport cython


@cython.final
cdef class Timing:
    cdef int size, wait_calendar
    cdef long long floor, fine, limit, full
    cdef bint takes_largest, has_overlaps, has_loads, has_unbroken, has_flow, has_lots
    cdef readonly long long makespan
    cdef readonly double tardiness
    cdef int[::1] job, option_offsets, operation, machine, row, column, calendar, buckets
    cdef int[::1] machine_last, supplier_offsets, suppliers, needed_first
    cdef long long[::1] wait, working_wait, work, earliest, opening, changeovers, due
    cdef long long[::1] start, job_ready, machine_done
    cdef int[::1] kind, place, next_lot, job_offsets, job_next
    cdef long long[::1] rest, ahead, fill, unbroken, job_passed, machine_fill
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
    cdef long long passed(self, int option, long long done) noexcept nogil
    cdef long long fed(self, int option, long long first, long long last) noexcept nogil
    cdef long long fitted(self, int option, long long begin) noexcept nogil
    cdef bint joins(
        self, int option, long long arrival, int ahead, long long ahead_done, long long fill
    ) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef inline long long _supplied(self, int operation, long long ready) noexcept nogil
    cdef long long next_arrival(self, int option) noexcept nogil
    cdef void pass_on(self, int option, long long done) noexcept nogil
    cdef bint can_join(self, int option) noexcept nogil
    cdef void append(self, int option) noexcept nogil
    cdef void lead(self, int[::1] sequence, int place) noexcept nogil
    cdef bint _is_next(self, int option) noexcept nogil
    cdef long long latest_done(self, int option, long long ready) noexcept nogil
    cpdef void load(self, int[::1] sequence) noexcept nogil
    cdef void add_up(self) noexcept nogil
