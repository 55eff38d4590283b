cimport cython

from solver.kernels.random_stream cimport RandomStream
from solver.kernels.timing cimport Timing
from solver.kernels.whole.queues cimport Queues
from solver.kernels.whole.retimer cimport Retimer


@cython.final
cdef class Loader:
    cdef Retimer retimer
    cdef Queues queues
    cdef Timing timing
    cdef RandomStream random
    cdef int size

    cdef void propose(self, int operation, int loads) noexcept nogil
    cdef int _edge(self, int operation, bint is_forward) noexcept nogil
    cdef inline int _next(self, int operation, bint is_forward) noexcept nogil
    cdef inline int _kind(self, int operation) noexcept nogil
    cdef void _move_load(self, int operation, int loads, bint is_forward) noexcept nogil
    cdef void _change_load(self, int operation, int loads, bint is_forward) noexcept nogil
