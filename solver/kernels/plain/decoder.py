"""Full active schedules (Zhang, Rao and Li 2008) from operation-based chromosomes."""

import cython
from cython.cimports.solver.kernels.tape import SEQUENCE, STARTS, Tape

from solver.kernels.ints import Ints, zeros
from solver.kernels.plain.problem import PlainProblem


class Decoder:
    """Turns `sequence` into a schedule, which `start` then holds.

    Once `halt[0]` is set, gaps are no longer searched: the schedule stays feasible, and comes fast.
    """

    def __init__(self, problem: PlainProblem, halt: Ints, tape: Tape = None) -> None:
        self.tape = tape
        self.size = problem.size
        self.job = problem.job
        self.machine = problem.machine
        self.duration = problem.duration
        self.earliest = problem.earliest
        self.job_offsets = problem.job_offsets
        self.machine_offsets = problem.machine_offsets
        self.halt = halt
        self.sequence = zeros(problem.size)
        self.start = zeros(problem.size)
        self.job_ready = zeros(problem.job_count)
        self.machine_ready = zeros(problem.machine_count)
        # A machine's idle gaps lie by time from its offset on; an operation adds one at most.
        self.gap_count = zeros(problem.machine_count)
        self.gap_start = zeros(problem.size)
        self.gap_end = zeros(problem.size)
        self.digit_bits = min(max(problem.size.bit_length(), 4), 11)
        self.sorted = zeros(problem.size)
        self.tally = zeros(1 << self.digit_bits)

    def read_genes(self, genes: cython.int[::1]) -> cython.void:
        """The k-th gene that names a job stands for its k-th operation."""
        for job in range(self.job_ready.shape[0]):
            self.job_ready[job] = self.job_offsets[job]
        for place in range(self.size):
            self.sequence[place] = self.job_ready[genes[place]]
            self.job_ready[genes[place]] += 1

    def write_genes(self, genes: cython.int[::1]) -> cython.void:
        for place in range(self.size):
            genes[place] = self.job[self.sequence[place]]

    def decode(self, genes: cython.int[::1]) -> cython.int:
        """Return the makespan, and write the sequence of the last pass back into the chromosome."""
        self.read_genes(genes)
        makespan = self.justify()
        self.write_genes(genes)
        return makespan

    def replay(self, genes: cython.int[::1]) -> cython.int:
        """Make a decoded chromosome's schedule again, and sort `sequence` by it."""
        self.read_genes(genes)
        makespan = self._sweep(False)
        self._sort_by_start(makespan)
        return makespan

    def tighten(self, sequence: cython.int[::1]) -> int:
        """Justify a sequence in place for as long as that pays, and return its makespan."""
        makespan: cython.int = 0
        with cython.nogil:
            self.sequence[:] = sequence
            for _ in range(5):
                before, makespan = makespan, self.justify()
                self._sort_by_start(makespan)
                if makespan == before:
                    break
            sequence[:] = self.sequence
        return makespan

    def justify(self) -> cython.int:
        """Shift everything left, right and left again. No pass lengthens the schedule.

        `sequence` is left as the last pass took it. Sorting it by start as well makes a population
        grow alike too soon: most runs on ft20 then stick at 1178.
        """
        self._turn_round(self._sweep(False))
        self._turn_round(self._sweep(True))
        return self._sweep(False)

    def _turn_round(self, makespan: cython.int) -> cython.void:
        """Sort `sequence` by start, the latest first."""
        self._sort_by_start(makespan)
        for place in range(self.size):
            self.sequence[place] = self.sorted[self.size - 1 - place]

    def _sweep(self, mirrored: cython.bint) -> cython.int:
        """Put each operation into the earliest gap that fits.

        Mirrored, an earliest start becomes a tail, which holds nothing back.
        """
        for job in range(self.job_ready.shape[0]):
            self.job_ready[job] = 0
        for machine in range(self.machine_ready.shape[0]):
            self.machine_ready[machine] = 0
            self.gap_count[machine] = 0
        makespan: cython.int = 0
        for place in range(self.size):
            operation = self.sequence[place]
            earliest = 0 if mirrored else self.earliest[operation]
            duration = self.duration[operation]
            ready = max(earliest, self.job_ready[self.job[operation]])
            start = self._place(self.machine[operation], ready, duration)
            self.start[operation] = start
            self.job_ready[self.job[operation]] = start + duration
            makespan = max(makespan, start + duration)
        if self.tape is not None:
            self.tape.copy(SEQUENCE, self.sequence, 0, self.size)
            self.tape.copy(STARTS, self.start, 0, self.size)
        return makespan

    def _place(self, machine: cython.int, ready: cython.int, duration: cython.int) -> cython.int:
        first = self.machine_offsets[machine]
        end = first + self.gap_count[machine]
        chosen: cython.int = -1
        gap: cython.int = end - 1
        while gap >= first and self.gap_end[gap] >= ready + duration and not self.halt[0]:
            if self.gap_end[gap] - self.gap_start[gap] >= duration:
                chosen = gap
            gap -= 1

        if chosen < 0:
            free = self.machine_ready[machine]
            start = max(ready, free)
            self.gap_start[end] = free
            self.gap_end[end] = start
            self.gap_count[machine] += start > free
            self.machine_ready[machine] = start + duration
            return start

        start = max(ready, self.gap_start[chosen])
        if start > self.gap_start[chosen]:
            for gap in range(end, chosen, -1):
                self.gap_start[gap] = self.gap_start[gap - 1]
                self.gap_end[gap] = self.gap_end[gap - 1]
            self.gap_count[machine] += 1
            self.gap_end[chosen] = start
            chosen += 1
        self.gap_start[chosen] = start + duration
        return start

    def _sort_by_start(self, latest: cython.int) -> cython.void:
        """A radix sort, since comparisons of start times are too hard for a CPU to predict."""
        bits: cython.int = 1
        while latest >> bits:
            bits += 1
        passes: cython.int = (bits + self.digit_bits - 1) // self.digit_bits
        width: cython.int = (bits + passes - 1) // passes
        mask: cython.int = (1 << width) - 1
        for index in range(passes):
            shift: cython.int = index * width
            for digit in range(mask + 1):
                self.tally[digit] = 0
            for operation in range(self.size):
                self.tally[(self.start[operation] >> shift) & mask] += 1
            total: cython.int = 0
            for digit in range(mask + 1):
                count = self.tally[digit]
                self.tally[digit] = total
                total += count
            for place in range(self.size):
                operation = self.sequence[place]
                digit = (self.start[operation] >> shift) & mask
                self.sorted[self.tally[digit]] = operation
                self.tally[digit] += 1
            for place in range(self.size):
                self.sequence[place] = self.sorted[place]
