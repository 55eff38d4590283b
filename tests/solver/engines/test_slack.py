"""With a margin, the urgent orders get the most slack."""

from dataclasses import replace
from datetime import datetime, time
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Instance, Job, Machine, Operation, Person, Shift, solve
from solver.engines.tabu import easing
from tests.crew_shops import crew_shops
from tests.whole_shops import pinned_shops, queues_of

MONDAY, DAYS = datetime(2027, 3, 1, 7), [Shift(range(5), time(7), time(15))]
CAREFUL = {"objective": "tardiness", "margin": 10, "generations": 2, "threads": 1}
with_and_without_people = pytest.mark.parametrize(
    "people", [[], [Person("Ada", shifts=DAYS), Person("Ben", shifts=DAYS)]]
)


def week(jobs, people=()):
    machines = [Machine(name, shifts=DAYS) for name in ("Lathe", "Mill")]
    return Instance(jobs, machines=machines, people=people, start=MONDAY, unit="hours")


FAR = Job([Operation("Lathe", 10), Operation("Mill", 10)], name="Far", due=25 * 24)
SOON = Job([Operation("Lathe", 2)], name="Soon", due=2 * 24)


@with_and_without_people
def test_the_urgent_order_goes_first_although_the_makespan_grows(people):
    shop = week([FAR, SOON], people)
    careful, quick = solve(shop, **CAREFUL), solve(shop, **CAREFUL | {"margin": 0})
    assert queues_of(careful.schedule)["Lathe"] == [2, 0]
    assert queues_of(quick.schedule)["Lathe"] == [0, 2]
    assert careful.schedule.makespan > quick.schedule.makespan
    assert careful.ending == "no plan is less late"


@with_and_without_people
def test_a_plan_to_start_from_is_eased_too(people):
    start = solve(week([FAR, SOON], people), engine="fifo").schedule
    assert queues_of(start)["Lathe"] == [0, 2]
    assert queues_of(solve(start.instance, initial=start, **CAREFUL).schedule)["Lathe"] == [2, 0]


@settings(max_examples=15)
@given(st.lists(st.integers(1, 9), min_size=2, max_size=4))
def test_one_machine_leaves_the_least_slack_as_large_as_it_can_be(works):
    dues = [60 * 2**at for at in reversed(range(len(works)))]
    jobs = [Job([Operation("Saw", work)], due=due) for work, due in zip(works, dues, strict=True)]

    def least_slack(sequence):
        ends = [sum(works[each] for each in sequence[: at + 1]) for at in range(len(works))]
        return min(dues[job] - end for job, end in zip(sequence, ends, strict=True))

    found = queues_of(solve(Instance(jobs), **CAREFUL).schedule)["Saw"]
    assert least_slack(found) == max(map(least_slack, permutations(range(len(works)))))
    assert found == [*reversed(range(len(works)))]


@with_and_without_people
def test_a_new_urgent_order_goes_ahead_in_a_followed_plan_and_no_old_step_moves(people):
    later = replace(SOON, name="Later", due=10 * 24)
    plan = solve(week([FAR, later], people), engine="fifo").schedule
    result = solve(week([FAR, later, SOON], people), follow=plan, **CAREFUL)
    assert (queues_of(result.schedule)["Lathe"], result.moved) == ([3, 0, 2], 0)


def test_an_order_without_a_date_gives_way():
    plan = solve(week([replace(FAR, due=None), replace(SOON, due=99 * 24)]), **CAREFUL).schedule
    assert queues_of(plan)["Lathe"] == [2, 0]


@settings(max_examples=25)
@given(pinned_shops(jobs=4, needs=True) | crew_shops(jobs=4))
def test_slack_is_never_bought_with_lateness(shop):
    costs, ease = [], easing.ease

    def watched(search):
        costs.append(search.best.cost >> 48)
        ease(search)
        costs.append(search.best.cost >> 48)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(easing, "ease", watched)
        eased = solve(shop, **CAREFUL).schedule
    assert costs == sorted(costs, reverse=True)
    assert solve(shop, **CAREFUL | {"threads": 2}).schedule == eased
