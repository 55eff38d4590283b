# The bodies stand here so that each kernel can inline them.
cdef inline double job_cost(
    double weight, long long due, long long completion, long long fine
) noexcept nogil:
    if fine:
        return weight * fine * (completion > due)
    return weight * max(completion - due, 0)


cdef inline double combined(double total, double cost, bint takes_largest) noexcept nogil:
    return max(total, cost) if takes_largest else total + cost
