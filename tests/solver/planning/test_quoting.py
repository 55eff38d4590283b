from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from solver import (
    Component,
    Instance,
    Job,
    Machine,
    Need,
    Operation,
    Part,
    Person,
    Schedule,
    solve,
    with_components,
)
from solver.model import without_loose_needs
from solver.planning import quote, reshuffled
from tests.crew_shops import crew_shops
from tests.shops import shop as plain_shop
from tests.whole_shops import (
    assert_keeps_the_rules,
    begun,
    completions_by_queues,
    lived_shops,
    pinned_shops,
    queues_of,
    works_of,
)


def deadlines_of(plan):
    ends = plan.completion_ticks.tolist()
    return [max(end, job.due or 0) for job, end in zip(plan.instance.jobs, ends, strict=True)]


def every_insertion(queues, steps):
    """`steps` has each new step's number, and its work on each of its machines."""
    if not steps:
        yield queues, {}
        return
    (number, works), *rest = steps
    for name, work in works.items():
        for at in range(len(queues[name]) + 1) if work else [None]:
            own = {name: [*queues[name][:at], number, *queues[name][at:]]} if work else {}
            for found, machines in every_insertion(queues | own, rest):
                yield found, machines | {number: name}


@given(pinned_shops(jobs=4, steps=2))
def test_a_quote_is_the_earliest_date_that_harms_no_one(shop):
    *old, new = shop.jobs
    assume(old and not begun(new) and all(pin.job != new.name for pin in shop.pins))
    plan = solve(replace(shop, jobs=old), engine="edd").schedule
    offer, deadlines = quote(plan, shop), deadlines_of(plan)
    assert_keeps_the_rules(offer.schedule)
    assert not reshuffled(plan, offer.schedule).any()
    assert (offer.schedule.completion_ticks[:-1] <= deadlines).all()
    assert offer.safe_completion >= offer.completion
    steps = [(len(plan) + at, works_of(new, at)) for at in range(len(new.operations))]
    outcomes = (
        completions_by_queues(shop, queues, dict(enumerate(r.machine for r in plan)) | machines)
        for queues, machines in every_insertion(queues_of(plan), steps)
    )
    best = min(
        ends[-1]
        for ends in outcomes
        if ends and all(end <= latest for end, latest in zip(ends, deadlines, strict=False))
    )
    assert offer.completion == best


def test_a_quote_sees_that_its_second_step_shortens_the_changeover_after_its_first():
    booth = Machine("Booth", changeovers={("Black", "White"): 50})
    white = Job([Operation("Booth", 2, family="White")], release=9, due=11)
    new = Job([Operation("Booth", 2, family=each) for each in ("Black", "Grey")])
    plan = solve(Instance([white], machines=[booth])).schedule
    assert quote(plan, Instance([white, new], machines=[booth])).completion == 4


def test_a_new_order_uses_the_slack_of_others_but_not_that_of_late_ones():
    def quoted(due):
        shop = plain_shop("A5 B5")
        shop = replace(shop, jobs=[replace(shop.jobs[0], due=due)])
        longer = replace(shop, jobs=[*shop.jobs, Job([Operation("A", 2), Operation("B", 3)])])
        return quote(Schedule(shop, [0, 5]), longer).completion

    assert [quoted(due) for due in (12, 11, 3, None)] == [5, 13, 13, 13]


@given(lived_shops(jobs=3, steps=2, needs=True), st.integers(1, 2))
def test_a_quote_for_an_assembly_is_the_earliest_too(shop, step):
    *old, last = shop.jobs
    assume(old and not last.has_progress)
    plan = solve(replace(shop, jobs=without_loose_needs(old)), engine="edd").schedule
    route = [Operation("M0", 2), Operation(shop.machines[-1].name, 1)]
    new = [
        Job(route, name="N", needs=[Need("N/Shaft", step)]),
        Job(last.operations, name="N/Shaft", quantity=last.quantity),
    ]
    shop = replace(shop, jobs=[*plan.instance.jobs, *new])
    offer, deadlines = quote(plan, shop), deadlines_of(plan)
    assert_keeps_the_rules(offer.schedule)
    assert not reshuffled(plan, offer.schedule).any()
    works = [works_of(job, at) for job in new for at in range(len(job.operations))]
    outcomes = (
        completions_by_queues(shop, queues, dict(enumerate(r.machine for r in plan)) | machines)
        for queues, machines in every_insertion(queues_of(plan), [*enumerate(works, len(plan))])
    )
    assert offer.completion == min(
        ends[-2]
        for ends in outcomes
        if ends and all(end <= latest for end, latest in zip(ends, deadlines, strict=False))
    )


def test_a_quote_may_use_the_slack_of_a_component_but_not_delay_its_order():
    parts = [Part("Box", [Operation("B", 9), Operation("B", 1)]), Part("Lid", [Operation("A", 4)])]
    shop = Instance(
        [Job(parts[0].operations, name="A", part="Box")],
        machines=[Machine("A"), Machine("B")],
        parts=parts,
        components=[Component("Box", "Lid", at=2)],
    )
    plan = solve(shop := with_components(shop)).schedule

    def quoted(work):
        return quote(plan, replace(shop, jobs=[*shop.jobs, Job([Operation("A", work)])])).completion

    assert [quoted(5), quoted(6)] == [5, 10]


@settings(max_examples=40)
@given(crew_shops(jobs=4))
def test_a_quote_in_a_shop_with_a_crew_harms_no_one(shop):
    *old, new = shop.jobs
    assume(old and not new.has_progress)
    plan = solve(replace(shop, jobs=old), engine="edd").schedule
    offer = quote(plan, shop)
    assert not reshuffled(plan, offer.schedule).any()
    assert (offer.schedule.completion_ticks[:-1] <= deadlines_of(plan)).all()


def test_a_new_order_gets_a_person_only_if_the_others_can_spare_them():
    def quoted(due):
        machines, jobs = [Machine("A"), Machine("B")], [Job([Operation("A", 5)], due=due)]
        shop = Instance(jobs, machines=machines, people=[Person("Ada")])
        longer = replace(shop, jobs=[*shop.jobs, Job([Operation("B", 2)])])
        return quote(solve(shop).schedule, longer).completion

    assert [quoted(due) for due in (7, 6, None)] == [2, 7, 7]


def test_in_a_shop_with_a_crew_a_new_order_fills_a_gap_ahead_of_work_that_must_wait():
    waiting = [Job([Operation("A", 5)], release=release) for release in (50, 55)]
    shop = Instance(waiting, machines=[Machine("A")], people=[Person("Ada")])
    longer = replace(shop, jobs=[*shop.jobs, Job([Operation("A", 2)])])
    assert quote(solve(shop, engine="edd").schedule, longer).completion == 2
