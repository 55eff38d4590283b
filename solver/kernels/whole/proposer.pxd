cimport cython

from solver.kernels.random_stream cimport RandomStream
from solver.kernels.timing cimport Timing
from solver.kernels.whole.loader cimport Loader
from solver.kernels.whole.queues cimport Queues
from solver.kernels.whole.retimer cimport Retimer


@cython.final
cdef class Proposer:
    cdef Retimer retimer
    cdef Queues queues
    cdef Loader loader
    cdef Timing timing
    cdef RandomStream random
    cdef int size, count
    cdef int[::1] job_offsets, critical, is_critical
    cdef double blind_chance, machine_chance, trade_chance, job_chance, run_chance, reach_chance

    cdef void find_critical(self, long long makespan) noexcept nogil
    cdef inline void _list_path(self, int operation) noexcept nogil
    cdef bint propose(self) noexcept nogil
    cdef inline bint _may_share_a_load(self, int operation) noexcept nogil
    cdef inline bint _has_choice(self, int operation) noexcept nogil
    cdef inline long long _begin(self, int operation) noexcept nogil
    cdef inline long long _start(self, int operation) noexcept nogil
    cdef int _reach(self) noexcept nogil
    cdef void _advance(self, int operation, int places) noexcept nogil
    cdef void _delay(self, int operation, int places) noexcept nogil
    cdef int _ahead_at(self, int operation, int option, long long moment) noexcept nogil
    cdef void _change_machine(self, int operation) noexcept nogil
    cdef int _other_option(self, int operation) noexcept nogil
    cdef void _shift_jobs(self, int operation, int ahead) noexcept nogil
    cdef void _advance_job(self, int operation, long long span) noexcept nogil
    cdef void _delay_job(self, int operation, long long span) noexcept nogil
    cdef void _move_run(self, int operation) noexcept nogil
    cdef int _end_of_run(self, int operation, bint is_forward) noexcept nogil
