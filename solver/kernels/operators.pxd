from solver.kernels.random_stream cimport RandomStream
from solver.kernels.tape cimport Tape

cpdef void shuffle(int[::1] genes, RandomStream random) noexcept nogil
cpdef void partition_jobs(int[::1] in_first_set, RandomStream random) noexcept nogil
cpdef void set_partition_crossover(
    int[::1] first, int[::1] second, int[::1] in_first_set, int[::1] child
) noexcept nogil
cpdef void forward_insertion(int[::1] genes, int front, int back) noexcept nogil
cpdef void backward_insertion(int[::1] genes, int front, int back) noexcept nogil
cpdef void mutate(int[::1] genes, RandomStream random, Tape tape=*) noexcept nogil
