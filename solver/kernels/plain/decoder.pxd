cimport cython

from solver.kernels.tape cimport Tape


@cython.final
cdef class Decoder:
    cdef int size, digit_bits
    cdef Tape tape
    cdef int[::1] job, machine, duration, earliest, job_offsets, machine_offsets, halt
    cdef readonly int[::1] sequence, start
    cdef int[::1] job_ready, machine_ready, gap_count, gap_start, gap_end, sorted, tally

    cpdef void read_genes(self, int[::1] genes) noexcept nogil
    cpdef void write_genes(self, int[::1] genes) noexcept nogil
    cpdef int decode(self, int[::1] genes) noexcept nogil
    cpdef int replay(self, int[::1] genes) noexcept nogil
    cpdef int justify(self) noexcept nogil
    cdef int _sweep(self, bint mirrored) noexcept nogil
    cdef void _turn_round(self, int makespan) noexcept nogil
    cdef int _place(self, int machine, int ready, int duration) noexcept nogil
    cdef void _sort_by_start(self, int latest) noexcept nogil
