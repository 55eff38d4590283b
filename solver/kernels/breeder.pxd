cimport cython

from solver.kernels.judge cimport Judge
from solver.kernels.random_stream cimport RandomStream
from solver.kernels.tape cimport Tape


@cython.final
cdef class Breeder:
    cdef int size, matings, local_iterations
    cdef double best
    cdef unsigned long long seed
    cdef readonly Judge judge
    cdef Tape tape
    cdef RandomStream random
    cdef int[::1] gene, halt, mother, father, offspring, survivor, in_first_set

    cdef void _mate(self, int[:, ::1] parents, double crossover_rate) noexcept nogil
    cdef void _compete(self) noexcept nogil
