from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest

from solver import Instance, Job, Operation, solve
from solver.engines.encoding import Encoding
from solver.engines.tabu.plain_starts import longest_tail_first
from solver.engines.tabu.sizing import suits_windows
from solver.engines.tabu.windows import Window
from solver.kernels.plain.graph import Graph
from solver.kernels.plain.tabu_search import TabuSearch
from solver.model import random_shop


def loaded(problem, sequence):
    graph = Graph(problem)
    graph.load(sequence)
    return graph


@pytest.mark.parametrize("seed", range(20))
def test_a_trusting_window_is_as_long_as_the_paths_through_it(seed):
    problem = Encoding(random_shop(6, 5, seed + 1)).plain
    sequence = longest_tail_first(problem)
    graph, places = loaded(problem, sequence), slice(seed, seed + 10)
    window = Window(problem, graph, places, trust=1)
    through = (graph.heads() + np.asarray(graph.tail)[:-1])[sequence[places]]
    assert loaded(window.problem, window.sequence).makespan == through.max()

    tabu = TabuSearch(window.problem)
    tabu.start(window.sequence, range(2, 5), seed, 0)
    tabu.run(50, 0)
    sequence[places] = window.operations(np.array(tabu.best_sequence))
    by_job = sequence[np.argsort(problem.job[sequence], kind="stable")]
    assert by_job.tolist() == [*range(problem.size)]


def test_sweeps_beat_the_rules_and_repeat_on_any_number_of_threads():
    shop = random_shop(72, 72, 1)
    one, two = (solve(shop, generations=1, threads=threads).schedule for threads in (1, 2))
    assert one == two
    assert one.makespan < 0.95 * solve(shop, engine="mwkr").schedule.makespan


@pytest.mark.parametrize(("size", "suits"), [((72, 72), True), ((520, 10), False), ((9, 9), False)])
def test_only_large_shops_with_long_jobs_are_swept(size, suits):
    assert suits_windows(SimpleNamespace(plain=Encoding(random_shop(*size, 1)).plain)) == suits


def cut_from_full_machines(machines, each, length, seed):
    """Each machine's time is cut into pieces, and a job goes on with the next piece to begin."""
    random, pieces = np.random.default_rng(seed), []
    for machine in range(machines):
        cuts = np.sort(random.choice(np.arange(1, length), each - 1, replace=False)).tolist()
        pieces += [(start, end, machine) for start, end in pairwise([0, *cuts, length])]
    routes = []
    for piece in sorted(pieces):
        free = [route for route in routes if route[-1][1] <= piece[0]]
        if free:
            min(free, key=lambda route: route[-1][1]).append(piece)
        else:
            routes.append([piece])
    return Instance([Job([Operation(m, end - start) for start, end, m in r]) for r in routes])


@pytest.mark.parametrize("each", [20, 90])
def test_a_shop_with_no_time_to_spare_is_solved_by_its_first_schedules(each):
    shop = cut_from_full_machines(30, each, 50_000, seed=each)
    result = solve(shop, generations=0)
    assert (result.schedule.makespan, result.optimal) == (50_000, True)
