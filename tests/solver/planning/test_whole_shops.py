from datetime import datetime, time

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver import (
    Arrival,
    Breakdown,
    Cancellation,
    InputError,
    Instance,
    Job,
    Machine,
    Operation,
    Overrun,
    Schedule,
    Shift,
    replan,
    solve,
)
from solver.planning.by_hand.moves import QueueEditor
from solver.planning.reasons.explaining import waits_for
from solver.planning.replanning import push
from tests.shops import shop as plain_shop
from tests.whole_shops import (
    START,
    assert_keeps_the_rules,
    assert_nothing_can_start_earlier,
    every_outcome,
    places_of,
    queues_of,
    whole_shops,
)


def draw_event(data, schedule, now):
    shop, rows = schedule.instance, list(schedule)
    machines = st.sampled_from([machine.name for machine in shop.machines])
    step = st.builds(Operation, machines, st.integers(0, 4), family=st.just("red"))
    kinds = [
        st.builds(Breakdown, machines, st.integers(now + 1, now + 9)),
        st.builds(Arrival, st.builds(Job, st.tuples(step), due=st.just(now + 3))),
    ]
    if running := [row.job for row in rows if row.start < now < row.end]:
        kinds += [
            st.builds(Overrun, st.sampled_from(running), st.just(3)),
            st.builds(Cancellation, st.sampled_from(running)),
        ]
    return data.draw(st.one_of(kinds))


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
@given(whole_shops(), st.data())
def test_replans_keep_the_past_and_agree_with_brute_force(objective, shop, data):
    schedule, now = solve(shop, engine="lpt").schedule, 0
    for _ in range(2):
        now += data.draw(st.sampled_from([0, 1, 3, 6, 20]))
        outcome = replan(
            schedule, now, [draw_event(data, schedule, now)], objective=objective, generations=1
        )
        new = {(row.job, row.operation): row for row in outcome.schedule}
        for row in (row for row in schedule if row.end <= now):
            assert (new[row.job, row.operation].machine, new[row.job, row.operation].start) == (
                row.machine,
                row.start,
            )
        assert_keeps_the_rules(outcome.pushed)
        assert_keeps_the_rules(schedule := outcome.schedule)
        assert_nothing_can_start_earlier(schedule)
        best = min(
            ((t, m) if objective == "tardiness" else (m, m))
            for t, m in every_outcome(schedule.instance)
        )
        assert schedule.rank(objective) == best


@given(whole_shops(), st.integers(0, 30), st.integers(0, 9))
def test_time_passing_alone_moves_nothing(shop, now, later):
    schedule = solve(shop, engine="edd").schedule
    assert places_of(push(push(schedule, now, []), now + later, [])) == places_of(schedule)


def test_a_rush_order_does_not_wait_beside_an_idle_machine():
    before = Schedule(plain_shop("A6 B1 A9"), [0, 6, 7])
    outcome = replan(before, 1, [Arrival(Job([Operation("B", 2)], name="Rush"))])
    assert [list(each)[-1].start for each in (outcome.pushed, outcome.schedule)] == [7, 1]


def painting(**job):
    booth = Machine(
        "Booth",
        shifts=[Shift(range(5), time(8), time(16))],
        changeovers={("white", "red"): 4},
        set_up_for="white",
    )
    steps = [Operation("Booth", 2, family="red", wait=3), Operation("Booth", 1, family="red")]
    return solve(
        Instance([Job(steps, **job)], machines=[booth], start=START, unit="hours"), engine="edd"
    ).schedule


def test_a_changeover_under_way_counts_and_one_not_begun_is_not_made_up():
    assert (
        next(iter(replan(painting(), datetime(2027, 3, 5, 13), engine="edd").schedule)).start == 4
    )
    rush = Job([Operation("Booth", 1, family="red")], name="Rush")
    assert (
        list(replan(painting(release=200), 1, [Arrival(rush)], generations=0).schedule)[-1].start
        == 5
    )


def test_what_an_operation_waits_for():
    assert waits_for(painting(), 0) == "machine Booth to change over"
    assert waits_for(painting(), 1).endswith("the wait after it, and for machine Booth to open")


@given(whole_shops(jobs=4, steps=3), st.data())
def test_a_hand_move_changes_only_its_own_place(shop, data):
    schedule = solve(shop, engine="fifo").schedule
    operation = data.draw(st.integers(0, len(schedule) - 1))
    option = data.draw(st.sampled_from(shop.operation(operation).options))
    assume(option.duration)
    editor = QueueEditor(schedule, operation, [m.name for m in shop.machines].index(option.machine))
    for place in range(len(editor.queue)):
        wanted = {
            name: [at for at in queue if at != operation]
            for name, queue in queues_of(schedule).items()
        }
        wanted[option.machine].insert(place, operation)
        try:
            moved = editor.moved_to(place)
        except InputError as refusal:
            assert place != editor.place, refusal
        else:
            assert_keeps_the_rules(moved)
            assert queues_of(moved) == wanted


def test_a_machine_that_cannot_do_it_is_refused():
    with pytest.raises(InputError, match="can't run on machine B"):
        QueueEditor(Schedule(plain_shop("A1 B1"), [0, 1]), 0, 1)
