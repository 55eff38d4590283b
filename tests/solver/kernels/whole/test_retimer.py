from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver.engines import Objective
from solver.engines.encoding import Encoding
from solver.kernels.dispatcher import dispatch
from solver.kernels.timing import Timing
from solver.kernels.whole.retimer import Retimer
from tests.lot_shops import lot_shops
from tests.whole_shops import whole_shops


@pytest.mark.parametrize("may_sweep", [False, True])
@given(
    whole_shops(6, 4) | whole_shops(6, 4, needs=True) | lot_shops(6, 4),
    st.randoms(use_true_random=False),
)
def test_moves_kept_and_undone_stay_equal_to_the_rule(may_sweep, shop, random):
    if may_sweep:
        shop = replace(shop, machines=[replace(m, shifts=(), closed=()) for m in shop.machines])
    problem = Encoding(shop, Objective.TARDINESS).problem
    assume(problem.size)
    retimer, timing, sequence = Retimer(problem), Timing(problem), dispatch(problem, None)
    retimer.sweeps &= may_sweep
    retimer.load(sequence)
    for _ in range(20):
        before = timing.starts(sequence)
        for _ in range(random.randint(1, 3)):
            retimer.queues.store(sequence)
            option = random.randrange(len(problem.operation))
            queue = problem.operation[
                sequence[problem.machine[sequence] == problem.machine[option]]
            ]
            retimer.queues.move(
                problem.operation[option], option, random.choice([*queue, problem.size])
            )
        is_kept = retimer.update(retimer.tardiness + random.choice([0, 1e9]), 10**9)
        retimer.keep() if is_kept else retimer.undo()
        retimer.queues.store(sequence)
        assert sorted(problem.operation[sequence], key=problem.job.__getitem__) == [
            *range(problem.size)
        ]
        assert np.array_equal(timing.starts(sequence), before) or is_kept
        assert (retimer.tardiness, retimer.makespan()) == (timing.tardiness, timing.makespan)
