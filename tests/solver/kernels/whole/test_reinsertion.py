from dataclasses import replace

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import Alternative, Instance, Job, Operation, solve
from solver.engines.encoding import Encoding
from solver.kernels.dispatcher import dispatch
from solver.kernels.slack import latest_starts
from solver.kernels.timing import Timing
from solver.kernels.whole.reinsertion import ReinsertionSearch
from tests.whole_shops import whole_shops


@given(whole_shops(jobs=6, steps=4) | whole_shops(jobs=6, steps=4, needs=True), st.integers(0, 99))
def test_heads_and_tails_keep_to_the_rule_move_after_move(shop, seed):
    shop = replace(shop, machines=[replace(m, shifts=(), closed=()) for m in shop.machines])
    problem = Encoding(shop).problem
    assume(problem.size)
    search, timing, sequence = ReinsertionSearch(problem), Timing(problem), dispatch(problem, None)
    search.start(sequence, range(2, 6), 0.3, seed, 0)
    for _ in range(15):
        search.run(2)
        paths = search.paths
        paths.queues.store(sequence)
        assert sorted(problem.operation[sequence], key=problem.job.__getitem__) == [
            *range(problem.size)
        ]
        assert np.subtract(paths.end, paths.work)[:-1].tolist() == timing.starts(sequence).tolist()
        assert list(paths.tail)[:-1] == (999 - latest_starts(timing, sequence, 999)).tolist()
    timing.load(search.best_sequence)
    assert search.best_makespan == timing.makespan


def test_forty_operations_are_shared_evenly_among_equal_machines():
    works = np.random.default_rng(1).integers(5, 60, 39).tolist()
    works.append(40 - sum(works) % 4)
    jobs = [
        Job([Operation("A", work, alternatives=[Alternative(m, work) for m in "BCD"])])
        for work in works
    ]
    result = solve(Instance(jobs), generations=5)
    assert (result.schedule.makespan, result.optimal) == (sum(works) // 4, True)
