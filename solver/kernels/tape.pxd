cimport cython

cpdef enum:
    # The kinds of entry. Each is a bit, so that a tape can be told which ones to keep.
    MATES = 1  # the two parents' rows, and the draw that chose crossover or mutation
    SETS = 2  # for each job, whether it is in J1
    INSERTION = 4  # the place that a gene leaves, and the one that it takes
    GENES = 8  # a chromosome that is about to be decoded
    SEQUENCE = 16  # the operations, as a pass of the decoder took them
    STARTS = 32  # and the starts that it gave them
    WINNER = 64  # the last offspring is the best so far
    PATH = 128  # the critical path that the local search stands on
    SWAPS = 256  # the front operation of each pair on it that may swap
    TRIED = 512  # which of those is drawn
    KEPT = 1024  # and it is better


@cython.final
cdef class Tape:
    cdef int kinds
    cdef Py_ssize_t length
    cdef double[::1] cells

    cdef void note(self, int kind, double one, double two, double three) noexcept nogil
    cdef void copy(self, int kind, int[::1] values, int first, int end) noexcept nogil
    cdef bint _begin(self, int kind, int count) noexcept nogil
