cimport cython

from solver.kernels.judge cimport Judge
from solver.kernels.random_stream cimport RandomStream


@cython.final
cdef class Breeder:
    cdef int size, matings, local_iterations
    cdef double best
    cdef unsigned long long seed
    cdef Judge judge
    cdef RandomStream random
    cdef int[::1] job, halt, mother, father, offspring, survivor, in_first_set

    cdef void _mate(self, int[:, ::1] parents, double crossover_rate) noexcept nogil
    cdef void _compete(self) noexcept nogil
