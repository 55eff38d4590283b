from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Instance, InvalidSchedule, Job, Machine, Operation, Schedule, solve
from solver.ledger.carrying import carry_over
from solver.model.schedules.stretching import with_more_work
from solver.planning import QueueEditor
from solver.records import result_from, result_record
from tests.shops import ANY_SHOP_ENGINES
from tests.textbook import OBJECTIVES, is_of_its_kind, optima, shops_of_kind
from tests.whole_shops import lived_shops, values, whole_shops

special_shops = shops_of_kind("permutation") | shops_of_kind("open")
objectives = st.sampled_from(OBJECTIVES)


def completions(schedule):
    return schedule.completion_ticks.tolist()


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(whole_shops(needs=True) | special_shops)
def test_the_search_finds_what_brute_force_does(objective, shop):
    result = solve(shop, objective=objective, generations=1)
    assert result.value == optima(shop)[objective] == result.history[-1].best


@given(
    lived_shops(needs=True) | special_shops, st.sampled_from(["tabu", "classic", "spt"]), objectives
)
def test_no_figure_bound_or_proof_is_false(shop, engine, objective):
    result, least = solve(shop, engine=engine, objective=objective, generations=0), optima(shop)
    figures = {name: result.schedule.value(name) for name in OBJECTIVES}
    assert figures == values(shop, completions(result.schedule))
    assert result.bound <= least[objective] <= result.value == result.history[-1].best
    assert result.lower_bound <= least["makespan"] and result.tardiness_bound <= least["tardiness"]
    assert not result.optimal or result.value == least[objective]
    assert result_from(result_record(result), result.schedule) == result


@given(special_shops, st.sampled_from(ANY_SHOP_ENGINES), objectives)
def test_every_engine_keeps_to_the_kind(shop, engine, objective):
    schedule = solve(shop, engine=engine, objective=objective, generations=1).schedule
    assert is_of_its_kind(shop, [row.start for row in schedule])
    assert any(row.critical for row in schedule)
    again = solve(shop, engine="lpt", objective=objective, initial=schedule).schedule
    assert again.rank(objective) <= schedule.rank(objective)


@given(special_shops, st.data())
def test_the_checker_knows_each_kind(shop, data):
    """The starts are those of a valid job shop, of which one is moved."""
    seed = data.draw(st.integers(0, 99))
    free = solve(replace(shop, kind="job"), engine="classic", generations=0, seed=seed).schedule
    starts = free.start_ticks.copy()
    starts[data.draw(st.integers(0, len(starts) - 1))] = data.draw(st.integers(0, 40))
    if is_of_its_kind(shop, starts.tolist()):
        assert np.array_equal(Schedule(shop, starts).start_ticks, starts)
    else:
        with pytest.raises(InvalidSchedule):
            Schedule(shop, starts)
    assert is_of_its_kind(shop, carry_over(free, shop).start_ticks.tolist())


def flow(*rows, kind="permutation", **fields):
    jobs = [Job([Operation(f"M{at}", time) for at, time in enumerate(row, 1)]) for row in rows]
    return Instance(jobs, kind=kind, **fields)


def test_a_job_that_passes_another_is_named():
    with pytest.raises(InvalidSchedule, match="machine M1 takes job 1 before job 2"):
        Schedule(flow([1, 1], [1, 1]), np.array([0, 3, 1, 2]))


@given(special_shops, st.data())
def test_a_drag_moves_a_whole_job_in_a_permutation_shop_and_never_deadlocks(shop, data):
    schedule = solve(shop, engine="spt").schedule
    for operation in np.flatnonzero(schedule.work_ticks):
        editor = QueueEditor(schedule, operation)
        place = data.draw(st.integers(0, len(editor.queue) - 1))
        moved = editor.moved_to(place)
        assert is_of_its_kind(shop, moved.start_ticks.tolist())
        assert QueueEditor(moved, operation).place == place


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: flow([1], kind="flow"), "no kind of shop “flow”"),
        (lambda: flow([1], [1, 2]), "job 1 takes M1, and job 2 takes M1, M2"),
        (lambda: flow([1], machines=[Machine("M1", closed=[(1, 2)])]), "can't have closures"),
        (
            lambda: Instance([Job([Operation("A", 1, wait=1)])], kind="open"),
            "open shop can't have waits",
        ),
    ],
)
def test_a_rule_that_a_kind_lacks_is_refused_by_name(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_target_may_be_a_negative_lateness():
    shop = Instance([Job([Operation("A", at), Operation("B", 9 - at)], due=99) for at in range(9)])
    result = solve(shop, objective="max-lateness", target=-20, generations=50)
    assert result.value <= -20 and result.generations == 0


@given(lived_shops(needs=True) | special_shops, objectives, st.sampled_from([0, 20]))
def test_any_objective_can_follow_a_plan_and_keep_a_margin(shop, objective, margin):
    plan = solve(shop, engine="lpt").schedule
    result = solve(shop, objective=objective, follow=plan, margin=margin, generations=1)
    assert result.bound <= optima(shop)[objective] <= result.value == result.history[-1].best
    # With a margin, a plan may lose by the stated times if it gains by the longer ones.
    assert any(
        with_more_work(result.schedule, more).value(objective)
        <= with_more_work(plan, more).value(objective)
        for more in {0, margin}
    )
