from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from solver.kernels import operators
from solver.kernels.random_stream import RandomStream


def genes(text):
    return np.array(text.split(), np.int32) - 1


def stream(seed):
    random = RandomStream()
    random.restart(seed, 0)
    return random


def crossed(first, second, in_first_set):
    child = np.empty_like(first)
    operators.set_partition_crossover(first, second, np.array(in_first_set, np.int32), child)
    return child.tolist()


def test_the_papers_crossover_example():
    one, other = genes("1 2 3 3 2 1 3 2 1"), genes("1 2 2 2 3 1 3 3 1")
    assert crossed(one, other, [0, 1, 0]) == genes("1 2 2 3 1 3 2 3 1").tolist()
    assert crossed(other, one, [0, 1, 0]) == genes("1 2 2 3 2 3 1 3 1").tolist()


def test_forward_insertion_puts_the_back_gene_before_the_front_one():
    chromosome = genes("1 2 3 4 5 6")
    operators.forward_insertion(chromosome, 1, 4)
    assert chromosome.tolist() == genes("1 5 2 3 4 6").tolist()


def test_backward_insertion_puts_the_front_gene_after_the_back_one():
    chromosome = genes("1 2 3 4 5 6")
    operators.backward_insertion(chromosome, 1, 4)
    assert chromosome.tolist() == genes("1 3 4 5 2 6").tolist()


def test_both_mutations_are_equally_likely():
    random, outcomes = stream(1), Counter()
    for _ in range(6000):
        chromosome = genes("1 2 3")
        operators.mutate(chromosome, random)
        outcomes[tuple(chromosome)] += 1
    assert outcomes[0, 1, 2] == 0
    assert 900 < outcomes[2, 0, 1] < 1100
    assert 900 < outcomes[1, 2, 0] < 1100


@given(st.lists(st.integers(1, 5), min_size=1, max_size=6), st.integers(0, 2**32))
def test_operators_keep_chromosomes_valid(lengths, seed):
    random, plain = stream(seed), np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    one, other, in_first_set = plain.copy(), plain.copy(), np.zeros(len(lengths), np.int32)
    operators.shuffle(one, random)
    operators.shuffle(other, random)
    operators.partition_jobs(in_first_set, random)
    operators.mutate(one, random)
    assert len(lengths) == 1 or set(in_first_set) == {0, 1}
    assert sorted(one) == sorted(crossed(one, other, in_first_set)) == plain.tolist()
