cimport cython

from solver.kernels.dispatcher cimport Heaps


@cython.final
cdef class Mender:
    cdef int size, parked_count
    cdef bint groups_jobs
    cdef int[::1] job
    cdef int[::1] operation, machine, place, option_offsets, job_offsets, job_successor
    cdef int[::1] pinned_places, filled, option, position, parked
    cdef int[::1] user_offsets, users, blockers, lacking
    cdef long long[::1] leads_to_a_pin
    cdef Heaps ready

    cpdef void mend(self, int[::1] sequence) noexcept nogil
    cdef void _group(self, int[::1] sequence) noexcept nogil
    cdef bint is_due(self, int option, int filled) noexcept nogil
    cdef inline void _release(self, int operation) noexcept nogil
    cdef inline void _offer(self, int operation) noexcept nogil
    cdef void _wake(self) noexcept nogil
    cdef bint _divert(self) noexcept nogil
