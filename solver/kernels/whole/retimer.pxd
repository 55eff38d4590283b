cimport cython

from solver.kernels.timing cimport Timing
from solver.kernels.whole.queues cimport Queues

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static int lowest_bit(unsigned long long bits) {
        unsigned long index;
        _BitScanForward64(&index, bits);
        return (int) index;
    }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit(unsigned long long bits) noexcept nogil


@cython.final
cdef class Retimer:
    cdef Timing timing
    cdef readonly Queues queues
    cdef int size, changes, last_word, hopes
    cdef public bint sweeps
    cdef bint has_needs
    cdef readonly double tardiness
    cdef double penalty, haste, kept_tardiness, kept_penalty
    cdef int[::1] job_last, changed, flows
    cdef readonly long long[::1] ready
    cdef long long[::1] times, arrival, done, old_times, passed, fill, old_passed, old_fill
    cdef unsigned long long[::1] pending, hopeful

    cpdef void load(self, int[::1] sequence) noexcept nogil
    cpdef long long makespan(self) noexcept nogil
    cdef inline double _cost(self, int job, long long completion) noexcept nogil
    cdef inline double _nudge(self, int job, long long completion) noexcept nogil
    cdef bint is_culprit(self, int job) noexcept nogil
    cdef int last_to_come(self, int operation) noexcept nogil
    cpdef bint update(self, double limit, long long deadline) noexcept nogil
    cpdef void keep(self) noexcept nogil
    cpdef void undo(self) noexcept nogil
    cdef bint _sweep(self, double limit) noexcept nogil
    cdef void _add_up(self) noexcept nogil
    cdef bint _follow(self, double limit, long long deadline) noexcept nogil
    cdef inline void _copy(self, long long *target, long long *source) noexcept nogil
    cdef inline void _update(self, int operation) noexcept nogil
    cdef inline void _reprice(self, int job, long long completion, long long before) noexcept nogil
    cdef inline void _time(self, int operation) noexcept nogil
    cdef inline void _mark(self, int operation, unsigned long long is_hopeful) noexcept nogil
    cdef long long _other_lots(self, int job) noexcept nogil
    cdef void _update_flow(self, int operation) noexcept nogil
    cdef inline void _time_flow(self, int operation) noexcept nogil
