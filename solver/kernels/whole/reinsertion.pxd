cimport cython

from solver.kernels.random_stream cimport RandomStream
from solver.kernels.timing cimport Timing
from solver.kernels.whole.paths cimport Paths
from solver.kernels.whole.queues cimport Queues


@cython.final
cdef class ReinsertionSearch:
    cdef readonly Paths paths
    cdef readonly long long best_makespan
    cdef readonly int[::1] best_sequence
    cdef readonly int moves
    cdef Queues queues
    cdef Timing timing
    cdef RandomStream random
    cdef int size, shortest_tenure, tenure_spread, chosen_option, chosen_ahead, ties, tabu_moves
    cdef unsigned int pair_mask
    cdef long long best_work
    cdef double thrift, chosen_rank
    cdef int[::1] pair_until, option_until, settled_until

    cdef void _step(self) noexcept nogil
    cdef void _weigh_earlier(self, int operation, int fewest) noexcept nogil
    cdef void _weigh_later(self, int operation, int fewest) noexcept nogil
    cdef void _weigh_machine(self, int operation, int option) noexcept nogil
    cdef inline void _weigh(
        self, long long estimate, double surcharge, bint is_tabu, int option, int ahead
    ) noexcept nogil
    cdef void _make_chosen_move(self) noexcept nogil
    cdef inline bint _may_supply(self, int other, int operation) noexcept nogil
    cdef inline bint _may_use(self, int other, int operation) noexcept nogil
    cdef inline bint _may_precede(self, int front, int back) noexcept nogil
    cdef inline unsigned int _pair(self, unsigned int front, unsigned int back) noexcept nogil
    cdef inline long long _arrival(self, int operation, int option) noexcept nogil
    cdef inline long long _departure(self, int operation) noexcept nogil
    cdef inline long long _following(self, int option, int ahead, long long end) noexcept nogil
    cdef inline long long _leading_to(self, int option, int behind, long long tail) noexcept nogil
