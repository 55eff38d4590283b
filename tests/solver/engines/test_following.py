from dataclasses import replace
from datetime import datetime, time
from itertools import combinations
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import (
    InputError,
    Instance,
    Job,
    Machine,
    Operation,
    Person,
    Schedule,
    Shift,
    catalog,
    read_plan,
    solve,
    write_schedule,
)
from solver.kernels.dispatcher import dispatch
from solver.kernels.problem import Followed
from solver.kernels.whole.queues import Queues
from solver.kernels.whole.upset import Upset
from solver.ledger import ledger_of
from solver.model import random_shop
from solver.model.schedules.problems import open_options, problem_of
from solver.planning import as_planned, departures, new_lists, reshuffled, what_changed
from tests.shops import ANY_SHOP_ENGINES
from tests.shops import shop as plain_shop
from tests.whole_shops import (
    assert_keeps_the_rules,
    assert_nothing_can_start_earlier,
    lived_shops,
    pinned_shops,
    queues_of,
)

MONDAY = datetime(2027, 3, 1, 8)


def dearest_that_can_stay(old, new, price):
    """By trying every set of steps of one machine."""
    return max(
        sum(map(price, kept))
        for count in range(len(new) + 1)
        for kept in combinations(new, count)
        if list(kept) == [each for each in old if each in kept]
    )


@given(lived_shops(jobs=4, steps=2, progress=False), st.integers(0, 99))
def test_the_upset_is_the_price_of_the_cheapest_moves(shop, seed):
    problem, random = problem_of(shop, open_options(shop)), Random(seed)
    old = dispatch(problem, -problem.shortest)
    price = np.array([random.randint(1, 9) for _ in range(problem.size)], np.int64)
    by_machine = old[np.argsort(problem.machine[old], kind="stable")]
    problem = replace(problem, followed=Followed(by_machine, price))
    queues, new = Queues(problem), old.copy()
    upset = Upset(problem, queues)
    assert upset.of(old) == 0
    for _ in range(10):
        option = random.randrange(len(problem.operation))
        mates = problem.operation[new[problem.machine[new] == problem.machine[option]]]
        queues.move(problem.operation[option], option, random.choice([problem.size, *mates]))
        upset.update()
        queues.store(new)
        staying = sum(
            dearest_that_can_stay(
                *(each[problem.machine[each] == machine].tolist() for each in (old, new)),
                lambda option: price[problem.operation[option]],
            )
            for machine in range(problem.machine_count)
        )
        assert upset.total == price.sum() - staying == upset.of(new)


@given(lived_shops(jobs=4, steps=2, progress=False))
def test_the_steps_that_moved_are_the_fewest_that_explain_the_new_lists(shop):
    before, after = (solve(shop, engine=engine).schedule for engine in ("spt", "lpt"))
    old, new = queues_of(before), queues_of(after)
    is_timed = (before.work_ticks > 0) == (after.work_ticks > 0)
    staying = sum(dearest_that_can_stay(old[name], new[name], lambda _: 1) for name in old)
    if is_timed.all():
        assert reshuffled(before, after).sum() == sum(map(len, new.values())) - staying
        assert set(new_lists(before, after)) == {name for name in old if old[name] != new[name]}


@given(pinned_shops(), st.sampled_from(["makespan", "tardiness"]), st.sampled_from([0, 10]))
def test_the_best_plan_followed_moves_nothing(shop, objective, margin):
    options = {"objective": objective, "generations": 2, "threads": 1, "margin": margin}
    first = solve(shop, **options).schedule
    again = solve(shop, follow=first, seed=2, **options)
    assert_keeps_the_rules(again.schedule)
    assert (again.moved, queues_of(again.schedule)) == (0, queues_of(first))


@given(pinned_shops(), lived_shops(), st.sampled_from([0, 10]))
def test_a_followed_plan_leaves_no_gap_that_a_step_could_fill(shop, other, margin):
    earlier = solve(other, engine="lpt").schedule
    options = {"objective": "tardiness", "generations": 1, "threads": 1, "margin": margin}
    assert_nothing_can_start_earlier(solve(shop, follow=earlier, **options).schedule)


@pytest.mark.parametrize("people", [[], [Person("Ada")]])
@pytest.mark.parametrize("margin", [0, 10])
def test_work_goes_on_while_an_order_waits_for_its_material(margin, people):
    """There is time for B and C before A can begin, but D would hold it up."""
    shop = replace(one_saw(("A", 30), ("B", 999), ("C", 999), ("D", 999)), people=people)
    plan = solve(shop, engine="fifo").schedule
    shop = replace(shop, jobs=[replace(shop.jobs[0], release=26), *shop.jobs[1:]])
    result = solve(shop, objective="tardiness", margin=margin, follow=plan, generations=1)
    assert [row.start for row in result.schedule] == [26, 0, 4, 30]


@given(pinned_shops(), lived_shops(), st.sampled_from(ANY_SHOP_ENGINES))
def test_any_engine_can_follow_the_plan_of_any_other_shop(shop, other, engine):
    earlier = solve(other, engine="edd").schedule
    result = solve(shop, engine=engine, follow=earlier, generations=1, threads=1)
    assert_keeps_the_rules(result.schedule)
    assert result.moved == reshuffled(earlier, result.schedule).sum()


def one_saw(*orders):
    saw = Machine("Saw", shifts=[Shift(range(5), time(8), time(16))])
    jobs = [Job([Operation("Saw", 4)], name=name, due=due) for name, due in orders]
    return Instance(jobs, machines=[saw], start=MONDAY, unit="hours")


def test_a_gain_that_pays_for_a_move_next_week_does_not_pay_for_one_today():
    def moved(first):
        """The two steps from this place on would be two hours less late the other way round."""
        names = "ABCDEFGHIJKL"
        plan = solve(one_saw(*((name, 999) for name in names)), engine="fifo").schedule
        dues = dict.fromkeys(names, 999) | {names[first + 1]: plan.end_ticks[first + 1] - 2}
        shop = one_saw(*((name, int(due)) for name, due in dues.items()))
        return solve(shop, objective="tardiness", follow=plan, generations=2).moved

    assert (moved(0), moved(10)) == (0, 1)


def test_a_rush_order_goes_in_between_and_the_result_says_what_changed():
    plan = solve(one_saw(("A", 8), ("B", 8), ("C", 99)), engine="fifo").schedule
    shop = one_saw(("A", 8), ("B", 8), ("C", 99), ("R", 4))
    shop = replace(shop, jobs=[*shop.jobs[:3], replace(shop.jobs[3], weight=9)])
    result = solve(shop, objective="tardiness", follow=plan, generations=2)
    assert queues_of(result.schedule) == {"Saw": [3, 0, 1, 2]}
    assert what_changed(plan, result.schedule) == [
        "No step moved, but new, dropped or running work changes the list of Saw.",
        "Now late: B by 20 h.",
    ]
    cancelled = solve(one_saw(("A", 8), ("B", 8)), engine="fifo").schedule
    assert (
        what_changed(plan, cancelled)[0]
        == "No step moved, but new, dropped or running work changes the list of Saw."
    )
    assert what_changed(plan, plan) == [
        "Every machine keeps its list.",
        "No order's lateness changes.",
    ]


@pytest.mark.parametrize("margin", [0, 10])
def test_a_plan_that_still_holds_is_not_reshuffled_for_sturdiness(margin):
    """The other way round, B would survive more work than this margin."""
    shop = one_saw(("A", 99), ("B", 26))
    shop = replace(
        shop, jobs=[replace(shop.jobs[0], operations=[Operation("Saw", 5)]), shop.jobs[1]]
    )
    plan = solve(shop, engine="fifo").schedule
    options = {"objective": "tardiness", "generations": 2, "margin": margin, "follow": plan}
    assert solve(shop, **options).schedule == plan


def test_a_poor_plan_is_left_where_the_gain_is_real():
    poor = solve(catalog.instance("ft06"), engine="lpt").schedule
    result = solve(poor.instance, follow=poor, generations=3)
    assert result.moved and result.value < poor.makespan
    assert result.history[-1].best == result.value


@pytest.mark.parametrize("extension", [".csv", ".json", ".xlsx"])
@pytest.mark.parametrize("is_dated", [True, False])
def test_a_file_is_followed_after_steps_are_done_and_the_start_has_moved(
    tmp_path, extension, is_dated
):
    shop = random_shop(6, 4, 1)
    shop = replace(shop, start=MONDAY, unit="minutes") if is_dated else shop
    plan = solve(shop, generations=3).schedule
    write_schedule(plan, path := tmp_path / f"plan{extension}")
    today = as_planned(ledger_of(shop), plan, plan.makespan // 3).work_left
    earlier = read_plan(path, today)
    assert earlier.completion_ticks.tolist() == plan.completion_ticks.tolist()
    result = solve(today, follow=earlier, generations=1)
    assert today.operation_count < shop.operation_count
    assert (result.moved, reshuffled(plan, result.schedule).sum()) == (0, 0)


def test_steps_without_numbers_are_known_by_their_visit_when_the_first_are_gone(tmp_path):
    plan = Schedule(plain_shop("A1 B1 A1", "A1"), [0, 1, 3, 2])
    write_schedule(plan, path := tmp_path / "plan.csv")
    today = plain_shop("B1 A1", "A1")
    result = solve(today, follow=read_plan(path, today), generations=1)
    assert (result.moved, queues_of(result.schedule)["A"]) == (0, [2, 1])


def test_a_plan_is_followed_after_a_spreadsheet_has_had_its_way_with_it(tmp_path):
    text = "Job;Operation;Machine;Start\n;-;;h\n2;1.0;a;0\n1;1.0;A.;1\n"
    (path := tmp_path / "plan.csv").write_text(text, "utf-8")
    today = plain_shop("A1", "A1")
    result = solve(today, follow=read_plan(path, today), generations=1)
    assert (result.moved, queues_of(result.schedule)["A"]) == (0, [1, 0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "not a schedule to follow"),
        ("job,operation,machine,start\n1,x,A,0\n", "operation “x” must be a whole number"),
        ("job,operation,machine,start\n1,1,A,0\n1,1,A,2\n", "listed twice"),
        ("job,operation,machine,start\n1,1,A,soon\n", "soon"),
    ],
)
def test_a_file_that_is_no_plan_is_refused(tmp_path, text, message):
    (path := tmp_path / "plan.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        read_plan(path, plain_shop("A1"))


def test_a_late_order_that_has_left_the_plan_is_named():
    jobs = [Job([Operation("Saw", 2)], name=name, due=due) for name, due in (("A", 9), ("B", 1))]
    before = Schedule(Instance(jobs), [0, 2])
    without_a, without_b = (Schedule(Instance([job]), [0]) for job in reversed(jobs))
    assert departures(before, without_a) == []
    assert departures(before, without_b) == ["Late before, and now finished or dropped: B."]


def test_a_step_that_the_floor_has_begun_out_of_turn_changes_the_list():
    a, b = (Job([Operation("Saw", 2)], name=name) for name in "AB")
    before = Schedule(Instance([a, b]), [0, 2])
    in_turn = Schedule(Instance([replace(a, on_machine="Saw"), b]), [0, 2])
    out_of_turn = Schedule(Instance([a, replace(b, on_machine="Saw")]), [2, 0])
    assert (new_lists(before, in_turn), new_lists(before, out_of_turn)) == ([], ["Saw"])
