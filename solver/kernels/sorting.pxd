cdef void sort_by(
    int[::1] order, int[::1] owner, long long[::1] key, int[::1] scratch
) noexcept nogil
