from solver.kernels.random_stream cimport RandomStream


cdef class Judge:
    cdef readonly long long evaluations  # how many chromosomes and neighbours it has decoded
    cdef char padding[128]  # keeps the counts of different threads on different cache lines

    cdef double score(self, int[::1] genes) noexcept nogil
    cdef double improve(self, int[::1] genes, int iterations, RandomStream random) noexcept nogil
