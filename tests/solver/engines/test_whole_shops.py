import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Alternative, Instance, Job, Machine, Operation, catalog, solve
from tests.shops import ANY_SHOP_ENGINES, shops
from tests.whole_shops import (
    assert_keeps_the_rules,
    assert_nothing_can_start_earlier,
    every_outcome,
    whole_shops,
)

each_objective = pytest.mark.parametrize("objective", ["makespan", "tardiness"])


def ranked(objective, tardiness, makespan):
    return (tardiness if objective == "tardiness" else makespan), makespan


@each_objective
@given(whole_shops())
def test_tiny_shops_agree_with_brute_force(objective, shop):
    result = solve(shop, objective=objective, generations=1)
    assert result.schedule.rank(objective) == min(
        ranked(objective, *o) for o in every_outcome(shop)
    )
    assert result.history[-1].best == result.value


@given(whole_shops(), st.sampled_from(ANY_SHOP_ENGINES), st.sampled_from(["makespan", "tardiness"]))
def test_no_bound_or_proof_is_false(shop, engine, objective):
    result, outcomes = (
        solve(shop, engine=engine, objective=objective, generations=0),
        every_outcome(shop),
    )
    assert result.tardiness_bound <= min(tardiness for tardiness, _ in outcomes)
    assert result.lower_bound <= min(makespan for _, makespan in outcomes)
    if result.optimal:
        assert result.schedule.rank(objective) == min(ranked(objective, *each) for each in outcomes)


@pytest.mark.parametrize("engine", ANY_SHOP_ENGINES)
@given(whole_shops(jobs=4, steps=3) | shops(), st.sampled_from(["makespan", "tardiness"]))
def test_every_engine_keeps_the_rules_and_leaves_no_gap_unused(engine, shop, objective):
    schedule = solve(
        shop, engine=engine, objective=objective, generations=engine == "classic"
    ).schedule
    assert_keeps_the_rules(schedule)
    assert_nothing_can_start_earlier(schedule)


def busy_shop():
    """ft10 with due dates, a second machine for some operations, and changeovers."""
    jobs = [
        Job(
            [
                Operation(
                    each.machine,
                    each.duration,
                    alternatives=[Alternative("spare", each.duration + 9)]
                    * (each.duration % 3 == 0),
                    family="ab"[number % 2],
                )
                for each in job.operations
            ],
            due=500 + 30 * number,
        )
        for number, job in enumerate(catalog.instance("ft10").jobs)
    ]
    machines = [
        Machine(name, changeovers={("a", "b"): 15}, closed=[(200, 260)])
        for name in [*"0123456789", "spare"]
    ]
    return Instance(jobs, machines=machines)


@each_objective
@pytest.mark.parametrize("engine", ["tabu", "classic"])
def test_a_seed_gives_one_result_on_any_number_of_threads_and_beats_the_rules(engine, objective):
    shop = busy_shop()
    one, two = (
        solve(shop, engine=engine, objective=objective, generations=3, threads=n) for n in (1, 2)
    )
    assert one.schedule == two.schedule
    assert one.value < min(
        solve(shop, engine=rule, objective=objective).value for rule in ("edd", "mwkr")
    )


@pytest.mark.parametrize("engine", ANY_SHOP_ENGINES)
def test_a_start_is_never_made_worse(engine):
    good = solve(busy_shop(), objective="tardiness", generations=0).schedule
    again = solve(
        good.instance, initial=good, engine=engine, objective="tardiness", generations=1, seed=5
    )
    assert again.schedule.rank("tardiness") <= good.rank("tardiness")


def test_the_due_date_rule_takes_the_most_urgent_job_first():
    jobs = [Job([Operation("Saw", 2)], due=due) for due in (None, 9, 3)]
    assert [row.start for row in solve(Instance(jobs), engine="edd").schedule] == [4, 2, 0]


def test_a_target_is_one_of_the_objective():
    result = solve(busy_shop(), objective="tardiness", target=10**6, generations=1000)
    assert (result.generations, result.optimal) == (0, False)


def test_no_late_job_is_no_proof_while_the_makespan_could_be_shorter():
    jobs = [Job([Operation("A", 4)], due=98), Job([Operation("A", 1), Operation("B", 4)], due=99)]
    by_rule, searched = (
        solve(Instance(jobs), engine=e, objective="tardiness") for e in ("edd", "tabu")
    )
    assert (by_rule.value, by_rule.schedule.makespan, by_rule.optimal) == (0, 9, False)
    assert (searched.value, searched.schedule.makespan, searched.optimal) == (0, 5, True)
