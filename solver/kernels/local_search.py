"""The paper's Algorithm LS, on the neighbourhood of Nowicki and Smutnicki (1996)."""

import cython
from cython.cimports.solver.kernels.graph import Graph
from cython.cimports.solver.kernels.random_stream import RandomStream

from solver.kernels.shop import Ints, Shop, zeros


class LocalSearch:
    def __init__(self, shop: Shop, halt: Ints) -> None:
        self.graph = Graph(shop)
        self.swaps = zeros(shop.size)
        self.halt = halt

    def improve(
        self, order: cython.int[::1], iterations: cython.int, random: RandomStream
    ) -> cython.bint:
        """Try random neighbours until the count of failures reaches `iterations`.

        Returns whether `order` was improved.
        """
        self.graph.load(order)
        before = self.graph.makespan
        neighbours = self.list_swaps(random)
        count: cython.int = 1
        while count < iterations and neighbours > 0 and not self.halt[0]:
            if self._swap_if_shorter(self.swaps[random.below(neighbours)]):
                neighbours = self.list_swaps(random)
                count = 1
            else:
                count += 1
        if self.graph.makespan == before:
            return False
        for place in range(self.graph.size):
            order[place] = self.graph.order[place]
        return True

    def list_swaps(self, random: RandomStream) -> cython.int:
        """Fill `swaps` with the front operation of each pair that may swap; return how many."""
        count: cython.int = 0
        self.graph.trace_critical_path(random)
        for block in range(self.graph.block_count):
            first = self.graph.block_first[block]
            last = self.graph.block_last[block]
            at_front = self.graph.has_lead_in(first)
            if at_front:
                count = self._add_swap(count, first)
            if last < self.graph.size - 1 and not (at_front and last == first + 1):
                count = self._add_swap(count, last - 1)
        return count

    def _add_swap(self, count: cython.int, place: cython.int) -> cython.int:
        front = self.graph.path[place]
        if self.graph.job_successor[front] == self.graph.path[place + 1]:
            return count
        self.swaps[count] = front
        return count + 1

    def _swap_if_shorter(self, front: cython.int) -> cython.bint:
        makespan = self.graph.makespan
        back = self.graph.machine_successor[front]
        self.graph.move_after(front, back)
        if self.graph.makespan < makespan:
            return True
        self.graph.move_after(back, front)
        return False
