from types import SimpleNamespace

import pytest

from solver import Instance, Job, Machine, Operation, Settings, solve
from solver.engines.costs import Individual, cost
from solver.engines.tabu.stages import stages


def lengths(costs, operations=300):
    """The stages' seconds, if they end at these costs."""
    search = SimpleNamespace(
        settings=Settings(auto_time=True),
        problem=SimpleNamespace(size=operations),
        best=None,
        seconds_left=1e9,
    )
    seen = []
    for seconds, reached in zip(stages(search), costs, strict=False):
        seen.append(seconds)
        search.best = Individual(reached, None)
    return seen


@pytest.mark.parametrize(
    ("costs", "seconds"),
    [
        ([1000, 999, 900], [2, 4]),
        ([1000, 990, 990, 900], [2, 4, 8]),
        ([1000, 900, 800, 700, 600], [2, 4, 8, 16]),
        ([cost(500, 9), cost(499, 1), 0], [2, 4]),
        ([cost(500, 9), cost(450, 20), cost(450, 10), 0], [2, 4, 8]),
    ],
)
def test_stages_double_for_as_long_as_they_pay(costs, seconds):
    assert lengths(costs) == seconds


def test_a_run_that_cannot_be_proven_ends_by_itself_and_says_why():
    jobs = [Job([Operation("A", 2, family=family)]) for family in "xy" * 6]
    shop = Instance(jobs, machines=[Machine("A", changeovers={("x", "y"): 3, ("y", "x"): 5})])
    result = solve(shop, auto_time=True)
    assert (result.value, result.ending) == (27, "more search had stopped paying")
    assert solve(shop, auto_time=True, time_limit=0.01).ending == "the time was up"
    assert solve(shop, generations=1).ending == "all generations ran"
    assert Settings().seconds_allowed == 10
