cimport cython

from solver.kernels.plain.decoder cimport Decoder
from solver.kernels.plain.local_search cimport LocalSearch
from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class Breeder:
    cdef int size, matings, local_iterations, makespan
    cdef unsigned long long seed
    cdef Decoder decoder
    cdef LocalSearch local_search
    cdef RandomStream random
    cdef int[::1] job, halt, mother, father, offspring, survivor, in_first_set

    cdef void _mate(self, int[:, ::1] parents, double crossover_rate) noexcept nogil
    cdef void _compete(self) noexcept nogil
