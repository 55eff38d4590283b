cimport cython

from solver.kernels.open.dispatcher cimport OpenDispatcher
from solver.kernels.open.packer cimport Packer
from solver.kernels.random_stream cimport RandomStream
from solver.kernels.whole.queues cimport Queues
from solver.kernels.whole.upset cimport Upset


@cython.final
cdef class OpenAnnealer:
    cdef Packer packer
    cdef OpenDispatcher dispatcher
    cdef RandomStream random
    cdef Queues queues
    cdef Upset upset
    cdef bint counts_jobs, is_reversible
    cdef double stretch, haste, energy, mean_work
    cdef readonly double best_tardiness
    cdef readonly long long best_makespan, moves
    cdef int[::1] halt, job_offsets, current, trial
    cdef readonly int[::1] best_sequence
    cdef long long[::1] start_of, key

    cdef void _propose(self) noexcept nogil
    cdef double _appraise(self) noexcept nogil
    cdef void _keep(self, double energy) noexcept nogil
