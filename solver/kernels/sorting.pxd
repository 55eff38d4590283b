cdef void sort_by(
    int[::1] sequence, int[::1] owner, long long[::1] key, int[::1] scratch
) noexcept nogil
