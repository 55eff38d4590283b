"""The paper's Algorithm LS, on the neighbourhood of Nowicki and Smutnicki (1996)."""

import cython
from cython.cimports.solver.kernels.plain.decoder import Decoder
from cython.cimports.solver.kernels.plain.graph import Graph
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.tape import KEPT, PATH, SWAPS, TRIED, Tape

from solver.kernels.ints import Ints, zeros
from solver.kernels.plain.problem import PlainProblem


class LocalSearch:
    """Moves among full active schedules: every neighbour is decoded before it is compared."""

    def __init__(self, problem: PlainProblem, halt: Ints, tape: Tape = None) -> None:
        self.tape = tape
        self.graph = Graph(problem)
        self.decoder = Decoder(problem, halt, tape)
        self.swaps = zeros(problem.size)
        self.halt = halt

    def improve(
        self, genes: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.int:
        """Try random neighbours until the count of failures reaches `iterations`.

        `genes` is a decoded chromosome, and is improved in place. Returns its makespan.
        """
        neighbours = self._stand_on(genes, random)
        makespan = self.graph.makespan
        self.decoded = 0
        count: cython.int = 1
        while count < iterations and neighbours > 0 and not self.halt[0]:
            count += 1
            choice = random.below(neighbours)
            if self.tape is not None:
                self.tape.note(TRIED, choice, 0, 0)
            front = self.swaps[choice]
            if front < 0:
                continue
            self.swaps[choice] = -1  # drawn again, it fails without being decoded again
            neighbour = self.decode_swapped(front)
            self.decoded += 1
            if neighbour < makespan:
                if self.tape is not None:
                    self.tape.note(KEPT, 0, 0, 0)
                makespan = neighbour
                self.decoder.write_genes(genes)
                neighbours = self._stand_on(genes, random)
                count = 1
        return makespan

    def list_swaps(self, random: RandomStream) -> cython.int:
        """Fill `swaps` with the front operation of each pair that may swap; return how many."""
        count: cython.int = 0
        begin = self.graph.trace_critical_path(random)
        for block in range(self.graph.block_count):
            first = self.graph.block_first[block]
            last = self.graph.block_last[block]
            at_front = self.graph.has_lead_in(first)
            if at_front:
                count = self._add_swap(count, first)
            if last < self.graph.size - 1 and not (at_front and last == first + 1):
                count = self._add_swap(count, last - 1)
        if self.tape is not None:
            self.tape.copy(PATH, self.graph.path, begin, self.graph.size)
            self.tape.copy(SWAPS, self.swaps, 0, count)
        return count

    def _add_swap(self, count: cython.int, place: cython.int) -> cython.int:
        front = self.graph.path[place]
        if self.graph.job_successor[front] == self.graph.path[place + 1]:
            return count
        self.swaps[count] = front
        return count + 1

    def _stand_on(self, genes: cython.int[::1], random: RandomStream) -> cython.int:
        """Load a chromosome's schedule, and return how many neighbours it has."""
        self.decoder.replay(genes)
        self.graph.load(self.decoder.sequence)
        return self.list_swaps(random)

    def decode_swapped(self, front: cython.int) -> cython.int:
        """Return the makespan once an operation has swapped with the next on its machine."""
        back = self.graph.machine_successor[front]
        self.graph.move_after(front, back)
        for place in range(self.graph.size):
            self.decoder.sequence[place] = self.graph.sequence[place]
        self.graph.move_after(back, front)
        return self.decoder.justify()
