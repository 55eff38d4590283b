from dataclasses import replace

import pytest

from solver import Alternative, Instance, Job, Operation, catalog
from solver.engines import Objective
from solver.model import three_field

ONE = [Job([Operation("A", 1)], release=2, due=5), Job([Operation("A", 2)], weight=3)]
FLOW = Instance([Job([Operation("A", 1), Operation("B", time)]) for time in (1, 2)])


def parallel(other):
    return Instance([Job([Operation("A", 2, alternatives=[Alternative("B", other)])])])


@pytest.mark.parametrize(
    ("shop", "objective", "name"),
    [
        (catalog.instance("ft06"), "makespan", "J6 || Cmax"),
        (Instance(ONE), "max-lateness", "1 | rj | Lmax"),
        (Instance(ONE), "late-jobs", "1 | rj | ΣwjUj"),
        (Instance(ONE[:1]), "tardiness", "1 | rj | ΣTj"),
        (FLOW, "completion", "F2 || ΣCj"),
        (replace(FLOW, kind="permutation"), "makespan", "F2 | prmu | Cmax"),
        (replace(FLOW, kind="open"), "makespan", "O2 || Cmax"),
        (parallel(2), "makespan", "P2 || Cmax"),
        (parallel(3), "makespan", "R2 || Cmax"),
    ],
)
def test_a_problem_has_the_textbooks_name(shop, objective, name):
    assert three_field(shop, Objective(objective)) == name
