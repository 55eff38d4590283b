from solver.kernels.timing cimport Timing

cdef long long _latest_done(Timing timing, int option) noexcept nogil
cdef long long _fitted_back(Timing timing, int option, long long done) noexcept nogil
cdef void _note_latest(Timing timing, int option, long long begin) noexcept nogil
