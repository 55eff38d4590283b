from solver.kernels.judge cimport Judge
from solver.kernels.plain.decoder cimport Decoder
from solver.kernels.plain.local_search cimport LocalSearch
from solver.kernels.random_stream cimport RandomStream


cdef class PlainJudge(Judge):
    cdef Decoder decoder
    cdef LocalSearch local_search

    cdef double score(self, int[::1] genes) noexcept nogil
    cdef double improve(self, int[::1] genes, int iterations, RandomStream random) noexcept nogil
