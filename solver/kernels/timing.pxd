cimport cython


@cython.final
cdef class Timing:
    cdef int[::1] job, machine, duration, earliest, start, job_ready, machine_ready

    cdef int append(self, int operation) noexcept nogil
