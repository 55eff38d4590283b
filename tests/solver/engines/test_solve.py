import threading
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given

from solver import ClassicParameters, InputError, Schedule, Settings, catalog, solve
from solver.engines import reporter
from solver.engines.classic import crossover_rate
from solver.engines.costs import Individual
from solver.engines.tabu.survival import survivors
from solver.model.generator import random_shop
from tests.shops import ANY_SHOP_ENGINES, assert_feasible, optimum, shop, shops, tiny_shops

SEARCHES = ["classic", "tabu"]
FT10 = catalog.instance("ft10")


@pytest.mark.parametrize("engine", SEARCHES)
@given(tiny_shops)
def test_tiny_shops_agree_with_brute_force(engine, instance):
    result = solve(instance, engine=engine, generations=2)
    assert_feasible(result.schedule)
    assert result.schedule.makespan == optimum(instance)
    assert result.optimal == (result.lower_bound == result.schedule.makespan)


@pytest.mark.parametrize("engine", ANY_SHOP_ENGINES)
@given(shops())
def test_every_engine_honours_releases_and_availability(engine, instance):
    assert_feasible(solve(instance, engine=engine, generations=0).schedule)


@pytest.mark.parametrize("engine", SEARCHES)
@pytest.mark.parametrize(
    ("name", "target"), [("ft10", None), ("la03", None), ("la31", None), ("ft10", 990)]
)
def test_a_seed_and_a_generation_limit_give_one_result_on_any_threads(engine, name, target):
    runs = [
        solve(
            catalog.instance(name),
            engine=engine,
            generations=2,
            seed=7,
            target=target,
            threads=threads,
        )
        for threads in (1, 2, 3)
    ]
    assert runs[0].schedule == runs[1].schedule == runs[2].schedule
    assert runs[0].generations == runs[1].generations == runs[2].generations


@pytest.mark.parametrize("engine", SEARCHES)
def test_seeds_differ(engine):
    one, other = (solve(FT10, engine=engine, generations=0, seed=seed) for seed in (1, 2))
    assert one.history[-1].mean != other.history[-1].mean


@pytest.mark.parametrize(
    ("engine", "generations", "within"), [("classic", 100, 955), ("tabu", 8, 938)]
)
def test_ft10_is_solved_well(engine, generations, within):
    assert 930 <= solve(FT10, engine=engine, generations=generations).schedule.makespan <= within


def test_the_papers_parameters_are_the_defaults():
    paper = ClassicParameters()
    assert (paper.population, paper.matings) == (100, 5)
    assert [crossover_rate(paper, g, 100) for g in (0, 50, 100)] == pytest.approx([0.9, 0.7, 0.5])
    assert solve(catalog.instance("ft06"), engine="classic").generations == 6 * 6


def test_the_default_is_ten_seconds_of_tabu():
    assert (Settings().engine, Settings().seconds_allowed) == ("tabu", 10)


@pytest.mark.parametrize("engine", SEARCHES)
def test_progress_streams_every_generation_and_each_better_schedule(engine):
    updates = []
    result = solve(FT10, engine=engine, generations=3, on_progress=updates.append)
    assert {update.generation for update in updates} == {0, 1, 2, 3}
    assert updates[0].schedule.makespan == updates[0].best
    for earlier, later in pairwise(updates):
        assert (later.schedule is not None) == (later.best < earlier.best)
    assert updates[-1].best == result.schedule.makespan <= updates[-1].mean


@pytest.mark.parametrize("engine", SEARCHES)
def test_a_run_ends_at_the_bound_or_the_target(engine):
    assert solve(catalog.instance("la01"), engine=engine, generations=10**6).optimal
    result = solve(FT10, engine=engine, generations=10**6, target=1000)
    assert result.schedule.makespan <= 1000
    assert not result.optimal


@pytest.mark.parametrize("engine", SEARCHES)
@pytest.mark.parametrize("at_once", [True, False])
def test_stop_keeps_the_best_schedule(engine, at_once):
    stop = threading.Event()
    if at_once:
        stop.set()
    result = solve(
        FT10, engine=engine, generations=10**6, stop=stop, on_progress=lambda _: stop.set()
    )
    assert result.stopped
    assert_feasible(result.schedule)


@pytest.mark.parametrize("engine", SEARCHES)
def test_a_time_limit_ends_a_run_however_short(engine):
    assert_feasible(solve(random_shop(30, 30, 1), engine=engine, time_limit=1e-6).schedule)


@pytest.mark.parametrize("engine", ANY_SHOP_ENGINES)
def test_continuing_never_ends_worse(engine):
    good = solve(FT10, generations=2).schedule
    assert (
        solve(FT10, engine=engine, generations=1, initial=good).schedule.makespan <= good.makespan
    )


def test_continuing_closes_needless_gaps():
    instance = shop("A1 B1")
    assert solve(instance, initial=Schedule(instance, [3, 9])).schedule.makespan == 2


def test_a_start_from_another_shop_is_refused():
    with pytest.raises(InputError, match="another shop"):
        solve(FT10, initial=Schedule(shop("A1"), [0]))


@pytest.mark.parametrize(
    ("rule", "queue"), [("spt", "1324"), ("lpt", "1423"), ("mwkr", "1243"), ("fifo", "1342")]
)
def test_dispatch_rules(rule, queue):
    instance = shop("A9", "A2 B8", "A1", "A3", releases=[0, 3, 1, 2])
    rows = sorted(solve(instance, engine=rule).schedule, key=lambda row: row.start)
    assert "".join(row.job for row in rows if row.machine == "A") == queue


def test_times_at_the_limit_of_the_horizon_do_not_overflow():
    instance = shop("A300000000 B400000000", "B200000000 A500000000", "A100000000 B500000000")
    assert solve(instance, generations=1).schedule.makespan == optimum(instance)


def test_survivors_are_the_best_that_keep_their_distance():
    crowd = [
        Individual(makespan, np.array([place])) for makespan, place in [(1, 0), (2, 1), (3, 9)]
    ]

    def chosen(spacing):
        return [
            each.cost
            for each in survivors(
                crowd, 2, spacing, lambda a, others: [abs(a - b)[0] for b in others]
            )
        ]

    assert (chosen(0), chosen(5), chosen(50)) == ([1, 2], [1, 3], [1, 3])


def test_a_long_history_is_thinned(monkeypatch):
    monkeypatch.setattr(reporter, "MAX_HISTORY", 40)
    small = ClassicParameters(population=4)
    result = solve(catalog.instance("ft06"), engine="classic", generations=500, classic=small)
    assert len(result.history) <= 40
    assert (result.history[0].generation, result.history[-1].generation) == (0, 500)


def test_an_error_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        solve(FT10, generations=10**6, on_progress=lambda _: 1 / 0)


@pytest.mark.parametrize(
    "options",
    [
        {"engine": "magic"},
        {"time_limit": 0},
        {"time_limit": float("nan")},
        {"threads": 0},
        {"seed": -1},
        {"generations": 1.5},
    ],
)
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError):
        Settings(**options)


@pytest.mark.parametrize("field", ["time_limit", "target"])
def test_a_limit_too_large_for_a_float_is_refused(field):
    with pytest.raises(InputError, match="must be"):
        Settings(**{field: 10**400})
