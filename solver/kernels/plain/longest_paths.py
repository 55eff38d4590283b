"""Longest paths in a job shop's graph, in which some machines may have no sequence yet."""

import cython
import numpy as np

from solver.kernels.ints import Longs, zeros


def longest_paths(
    in_job: cython.int[::1], on_machine: cython.int[::1], work: cython.longlong[::1], least: Longs
) -> Longs:
    """Return the longest way to each operation, which is `least` or more; with a cycle, all -1.

    The arcs lead to each operation's neighbours, where the number of operations stands for none.
    Successors give the heads, and predecessors give the tails.
    """
    size: cython.int = work.shape[0]
    length: cython.longlong[::1] = np.append(least, np.int64(0))
    lacking: cython.int[::1] = zeros(size + 1)
    ready: cython.int[::1] = zeros(size)
    count: cython.int = 0
    done: cython.int = 0
    with cython.nogil:
        for operation in range(size):
            lacking[in_job[operation]] += 1
            lacking[on_machine[operation]] += 1
        for operation in range(size):
            if lacking[operation] == 0:
                ready[count] = operation
                count += 1
        while done < count:
            at = ready[done]
            done += 1
            for arc in range(2):
                neighbour = on_machine[at] if arc else in_job[at]
                length[neighbour] = max(length[neighbour], length[at] + work[at])
                lacking[neighbour] -= 1
                if lacking[neighbour] == 0 and neighbour < size:
                    ready[count] = neighbour
                    count += 1
    return np.asarray(length[:size]) if done == size else np.full(size, -1, np.int64)
