from datetime import datetime, time

from hypothesis import given

from solver import Breakdown, Instance, Job, Machine, Operation, Schedule, Shift, solve
from solver.ledger import ledger_of
from solver.planning import JobAccount, late_jobs, on_time, overtime_for
from solver.planning.replanning import push
from tests.whole_shops import START, whole_shops


def assert_adds_up(schedule):
    for number, job in enumerate(schedule.instance.jobs):
        account = JobAccount(schedule, number)
        done = schedule.instance.time(schedule.completion_ticks[number])
        assert sum(share.time for share in account.shares) == done - account.since
        assert account.since in (job.release, schedule.instance.now)
        assert bool(account.reasons()) == (number in late_jobs(schedule))


@given(whole_shops(jobs=4, steps=3))
def test_the_shares_add_up_to_the_time_in_the_shop_also_after_a_breakdown(shop):
    schedule = solve(shop, engine="edd").schedule
    assert_adds_up(schedule)
    assert_adds_up(push(schedule, 3, [Breakdown("M0", 9)]))


def test_each_cause_is_named_with_its_time():
    paint = Machine(
        "Paint", shifts=[Shift(range(5), time(8), time(16))], changeovers={("red", "blue"): 1}
    )
    jobs = [
        Job([Operation("Paint", 6, family="red")], name="A", due=8),
        Job([Operation("Paint", 3, family="blue", wait=2)], name="B", due=8),
    ]
    shop = Instance(jobs, machines=[paint], start=datetime(2027, 3, 1, 8), unit="hours")
    schedule = Schedule(shop, [0, 7])
    account = JobAccount(schedule, 1)
    assert on_time(schedule) == (1, 2)
    assert [(share.title, share.time) for share in account.shares] == [
        ("Machines closed", 16),
        ("Paint busy", 6),
        ("Its own work", 3),
        ("Waits after steps", 2),
        ("Changeovers on Paint", 1),
    ]
    assert account.delays == [(1, 0, 7)]
    assert account.reasons() == [
        "It waits 7 h for Paint. For 6 h of that, Paint is busy with A.",
        "For 1 h of that, Paint changes over.",
        "In an empty shop it would be complete at Mon 1 Mar 13:00.",
    ]


def test_an_order_that_never_had_a_chance_says_so():
    def reasons(**job):
        shop = Instance([Job([Operation("A", 5)], **job)])
        return JobAccount(solve(shop, engine="edd").schedule, 0).reasons()

    assert reasons(due=-1) == ["It was due before the plan starts."]
    assert reasons(due=2, release=4) == ["It is released only at 4, when it is already due."]
    assert reasons(due=7, release=4) == [
        "It couldn't be on time even in an empty shop: released at 4, it would be complete at 9, "
        "tardy by 2."
    ]


def test_overtime_is_offered_on_saturday_for_a_step_that_arrives_on_friday_night():
    check = Machine("Check", shifts=[Shift(range(5), time(8), time(16))])
    job = Job([Operation("Oven", 14), Operation("Check", 1)], due=40)
    shop = Instance([job], machines=[Machine("Oven"), check], start=START, unit="hours")
    remedy = overtime_for(ledger_of(shop), solve(shop, engine="fifo").schedule, 0)
    assert remedy[:3] == ("Check", datetime(2027, 3, 6, 7), datetime(2027, 3, 6, 8))
    assert remedy.schedule.late_jobs == 0


def test_a_wait_with_several_causes_is_given_whole_as_in_the_chart():
    saw = Machine("Saw", changeovers={("red", "blue"): 2})
    jobs = [
        Job([Operation("Saw", 5, family="red")], name="A"),
        Job([Operation("Saw", 1, family="blue")], name="B", due=1),
    ]
    account = JobAccount(Schedule(Instance(jobs, machines=[saw], unit="hours"), [0, 7]), 1)
    assert [each.lost for each in account.delays] == [7]
    assert account.reasons()[:2] == [
        "It waits 7 h for Saw. For 5 h of that, Saw is busy with A.",
        "For 2 h of that, Saw changes over.",
    ]
