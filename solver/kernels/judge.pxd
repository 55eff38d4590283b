from solver.kernels.random_stream cimport RandomStream


cdef class Judge:
    cdef double score(self, int[::1] genes) noexcept nogil
    cdef double improve(self, int[::1] genes, int iterations, RandomStream random) noexcept nogil
