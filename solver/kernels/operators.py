"""The genetic operators of Cai, Wang and Hu, on operation-based chromosomes."""

import cython
from cython.cimports.solver.kernels.random_stream import RandomStream
from cython.cimports.solver.kernels.tape import INSERTION, Tape


def shuffle(genes: cython.int[::1], random: RandomStream) -> cython.void:
    for place in range(genes.shape[0] - 1, 0, -1):
        other = random.below(place + 1)
        genes[place], genes[other] = genes[other], genes[place]


def partition_jobs(in_first_set: cython.int[::1], random: RandomStream) -> cython.void:
    """Divide the jobs at random into two sets, neither of them empty if there are two jobs."""
    jobs = in_first_set.shape[0]
    while True:
        members: cython.int = 0
        for job in range(jobs):
            in_first_set[job] = random.below(2)
            members += in_first_set[job]
        if 0 < members < jobs or jobs < 2:
            return


def set_partition_crossover(
    first: cython.int[::1],
    second: cython.int[::1],
    in_first_set: cython.int[::1],
    child: cython.int[::1],
) -> cython.void:
    """SPX (Shi 1997): place by place, the first parent's gene if in J1, the second's if in J2."""
    size = child.shape[0]
    filled: cython.Py_ssize_t = 0
    for place in range(size):
        # A gene that isn't taken is overwritten by the next, which spares a branch.
        if filled < size:
            child[filled] = first[place]
            filled += in_first_set[first[place]]
        if filled < size:
            child[filled] = second[place]
            filled += 1 - in_first_set[second[place]]


def forward_insertion(genes: cython.int[::1], front: cython.int, back: cython.int) -> cython.void:
    """Insert the back gene before the front one."""
    gene = genes[back]
    for place in range(back, front, -1):
        genes[place] = genes[place - 1]
    genes[front] = gene


def backward_insertion(genes: cython.int[::1], front: cython.int, back: cython.int) -> cython.void:
    """Insert the front gene after the back one."""
    gene = genes[front]
    for place in range(front, back):
        genes[place] = genes[place + 1]
    genes[back] = gene


def mutate(genes: cython.int[::1], random: RandomStream, tape: Tape = None) -> cython.void:
    """One of the two insertions, with equal chance, between two random places."""
    size: cython.int = genes.shape[0]
    if size < 2:
        return
    one = random.below(size)
    other = (one + 1 + random.below(size - 1)) % size
    front, back = min(one, other), max(one, other)
    is_forward = random.below(2)
    if is_forward:
        forward_insertion(genes, front, back)
    else:
        backward_insertion(genes, front, back)
    if tape is not None:
        tape.note(INSERTION, back if is_forward else front, front if is_forward else back, 0)
