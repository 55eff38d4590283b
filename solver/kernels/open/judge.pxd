from solver.kernels.judge cimport Judge
from solver.kernels.open.packer cimport Packer
from solver.kernels.random_stream cimport RandomStream


cdef class OpenJudge(Judge):
    cdef bint counts_jobs
    cdef double usual_makespan
    cdef Packer packer
    cdef int[::1] halt, neighbour, path

    cdef double score(self, int[::1] genes) noexcept nogil
    cdef double improve(self, int[::1] genes, int iterations, RandomStream random) noexcept nogil
    cdef int _trace_path(self, int[::1] genes, RandomStream random) noexcept nogil
    cdef int _culprit(self, RandomStream random) noexcept nogil
