cimport cython

from solver.kernels.timing cimport Timing


@cython.final
cdef class Heaps:
    cdef long long[::1] entries
    cdef int[::1] offsets, lengths

    cdef void push(self, int heap, long long key, int item) noexcept nogil
    cdef int first(self, int heap) noexcept nogil
    cdef int take(self, int heap) noexcept nogil
    cdef long long pop(self, int heap) noexcept nogil


cdef void _send_to_machines(
    Timing timing, Heaps events, int[::1] lacking, int operation
) noexcept nogil
cdef int _best_to_join(Timing timing, Heaps queues, int machine, int[::1] is_taken) noexcept nogil
