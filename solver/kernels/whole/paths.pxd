cimport cython

from solver.kernels.random_stream cimport RandomStream
from solver.kernels.timing cimport Timing
from solver.kernels.whole.queues cimport Queues


@cython.final
cdef class Paths:
    cdef int size
    cdef bint has_changeovers
    cdef readonly long long makespan
    cdef long long total_work
    cdef Timing timing
    cdef readonly Queues queues
    cdef readonly long long[::1] work, end, ready, tail
    cdef int[::1] job_last, before, after, path, machine_offsets, lengths, lined_up

    cdef void load(self, int[::1] sequence) noexcept nogil
    cdef bint move(self, int operation, int option, int ahead) noexcept nogil
    cdef int trace_critical_path(self, RandomStream random) noexcept nogil
    cdef void _line_up(self, int machine) noexcept nogil
    cdef void _retime(self, int low, int high) noexcept nogil
    cdef inline void _find_before(self, int operation) noexcept nogil
    cdef inline void _find_after(self, int operation) noexcept nogil
