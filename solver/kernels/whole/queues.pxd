cimport cython


@cython.final
cdef class Queues:
    cdef int size, logged
    cdef long long effort
    cdef int[::1] operation, machine, place, job_predecessor, job_successor
    cdef bint has_needs
    cdef int[::1] supplier_offsets, suppliers, user_offsets, users
    cdef int[::1] option, ahead, behind, first, sequence, position
    cdef int[::1] carried, stayed, is_carried, log, touched

    cpdef void load(self, int[::1] sequence) noexcept nogil
    cpdef void store(self, int[::1] sequence) noexcept nogil
    cpdef bint move(self, int operation, int option, int ahead) noexcept nogil
    cpdef void undo(self) noexcept nogil
    cdef inline void _unlink(self, int operation) noexcept nogil
    cdef inline void _link(self, int operation, int option, int ahead) noexcept nogil
    cdef inline bint _mend_sequence(self, int operation) noexcept nogil
    cdef bint _carry(self, int operation, int anchor, int step) noexcept nogil
