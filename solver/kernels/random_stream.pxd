cimport cython


@cython.final
cdef class RandomStream:
    cdef unsigned long long state
    cdef char padding[128]  # keeps the states of different threads on different cache lines

    cpdef void restart(self, unsigned long long seed, unsigned long long stream) noexcept nogil
    cdef unsigned long long bits(self) noexcept nogil
    cpdef int below(self, int limit) noexcept nogil
    cpdef double fraction(self) noexcept nogil
