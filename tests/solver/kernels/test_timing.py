"""The timing rule against a recomputation, and the fast paths against the rule."""

import numpy as np
from hypothesis import assume, given

from solver.engines.encoding import Encoding
from solver.kernels.ints import zeros
from solver.kernels.plain.decoder import Decoder
from solver.kernels.plain.tabu_search import TabuSearch
from solver.kernels.slack import latest_starts
from solver.kernels.timing import Timing
from tests.sequences import busy_shops, random_sequence, recomputed, seeds
from tests.shops import shops


@given(shops(), seeds)
def test_the_rule_gives_the_earliest_and_the_latest_starts(instance, seed):
    problem = Encoding(instance).plain
    assume(problem.size)
    sequence, timing = random_sequence(problem, seed), Timing(problem.whole)
    finish, tail = recomputed(problem, sequence.tolist())
    assert (timing.starts(sequence) + problem.duration).tolist() == finish
    assert (500 - latest_starts(timing, sequence, 500)).tolist() == tail


@given(busy_shops, seeds)
def test_the_graph_keeps_to_the_rule_move_after_move(instance, seed):
    problem = Encoding(instance).plain
    search, timing = TabuSearch(problem), Timing(problem.whole)
    search.start(random_sequence(problem, seed), range(2, 7), seed, 0)
    for _ in range(10):
        search.run(3, 0)
        sequence, tail = np.array(search.graph.sequence), list(search.graph.tail)[:-1]
        assert search.graph.heads().tolist() == timing.starts(sequence).tolist()
        assert tail == (500 - latest_starts(timing, sequence, 500)).tolist()


@given(busy_shops, seeds)
def test_the_decoder_keeps_to_the_rule(instance, seed):
    problem = Encoding(instance).plain
    sequence, decoder = random_sequence(problem, seed), Decoder(problem, zeros(1))
    decoder.tighten(sequence)
    assert list(decoder.start) == Timing(problem.whole).starts(sequence).tolist()
