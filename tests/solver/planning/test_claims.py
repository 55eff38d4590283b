"""Each claim of an explanation is checked by changing its cause, and timing the plan by hand."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Breakdown, InputError, Instance, Job, Machine, Operation, Schedule, solve
from solver.ledger import ledger_of
from solver.model import without_loose_needs
from solver.model.schedules.empty_shop import bounds_alone, completion_alone
from solver.model.shop.needs import place_of
from solver.planning import (
    JobAccount,
    after_events,
    as_planned,
    carry_over,
    late_jobs,
    overtime_for,
)
from solver.planning.replanning import push
from tests.whole_shops import (
    after_waiting,
    after_working,
    begun,
    completions_by_queues,
    every_outcome,
    is_open,
    lived_shops,
    needed_at,
    pin_on,
    pinned_shops,
    queues_of,
)

WAITS = ("queue", "idle", "pins", "changeover", "breakdown", "down", "pinned", "outside", "held")


@st.composite
def late_plans(draw):
    """First plans, and re-plans after a breakdown as the window and as `replan` make them."""
    needs = draw(st.booleans())  # a job is then tried alone with all that it needs, which is slow
    shop = draw(pinned_shops(jobs=4 - needs, steps=3, needs=needs))
    shop = replace(shop, jobs=[replace(job, due=draw(st.integers(1, 12))) for job in shop.jobs])
    plan = solve(shop, engine=draw(st.sampled_from(["lpt", "fifo"]))).schedule
    kind, now = draw(st.integers(0, 2)), draw(st.integers(0, 4))
    now *= kind == 1 or not shop.start  # the hand timing knows only one start
    breakdown = Breakdown("M0", now + draw(st.integers(1, 9)), running="resume")
    with suppress(InputError):  # nothing may be left to plan
        if kind == 1:
            return push(plan, now, [breakdown])
        if kind == 2:
            ledger = after_events(as_planned(ledger_of(shop), plan, now), [breakdown])
            return carry_over(plan, ledger.work_left)
    return plan


def with_places_as_steps(shop):
    """The hand timing knows steps only by their places."""
    jobs = [
        replace(
            job,
            operations=[replace(each, step="") for each in job.operations],
            needs=[replace(need, at=place_of(need, job) + 1) for need in job.needs],
        )
        for job in shop.jobs
    ]
    pins = [replace(pin, step=shop.step(at)) for at, pin in shop.arrays.pins.items()]
    return replace(shop, jobs=jobs, pins=pins)


def timed_again(plan, shop, number):
    machines = dict(enumerate(row.machine for row in plan))
    return completions_by_queues(with_places_as_steps(shop), queues_of(plan), machines)[number]


def census(plan, number):
    """Hour by hour, what the job is waiting for, and which others are behind that."""
    shop, rows = with_places_as_steps(plan.instance), list(plan)
    jobs, machines = ({each.name: each for each in side} for side in (shop.jobs, shop.machines))
    job, hours, others = shop.jobs[number], Counter(), {}
    ready = job.release
    for at, own in enumerate(row for row in rows if row.job == job.name):
        machine, held = machines.get(own.machine), pin_on(shop.pins, job, at).not_before or 0
        queue = sorted((r for r in rows if r.machine == own.machine and r.duration), key=by_start)
        hours["outside", ""] += (own.end - own.start) * (not own.machine)
        away = 0 if at < begun(job) else job.back_on or 0
        ready = max(ready, shop.now, away)
        needed = needed_at(shop, job, at) if at >= begun(job) else []
        if (supply := max((plan.completion_ticks[each] for each in needed), default=0)) > ready:
            hours["needs", ""], ready = supply - ready, supply
        for hour in range(ready, own.start):
            row = next((each for each in queue if each.end > hour), own)
            is_pinned = pin_on(shop.pins, jobs[row.job], row.operation - 1).place and row != own
            if hour < held:
                kind = "pinned"
            elif not own.duration:
                kind = "held"
            elif not is_open(machine, hour):
                continue
            elif row.start <= hour:
                kind = "pins" if is_pinned else "queue"
            elif any(since <= hour < until for since, until in machine.downtimes):
                kind = "breakdown"
            elif hour < machine.available_from:
                kind = "down"
            elif after_working(machine, hour, row.changeover) >= row.start or (
                sum(is_open(machine, h) for h in range(hour, row.start)) <= row.changeover
            ):
                kind = "changeover"
            else:
                kind = "held" if row == own else "pins" if is_pinned else "idle"
            key = kind, own.machine * (kind not in ("pinned", "held"))
            hours[key] += 1
            others.setdefault(key, set()).add(row.job)
        ready = after_waiting(shop, job.operations[at], own.end) if own.machine else own.end
    return hours, others


def by_start(row):
    return row.start


def without_cause(plan, number, claim):
    """The plan timed again with one cause of waiting taken away."""
    shop, name = plan.instance, plan.instance.jobs[number].name
    if claim.kind in ("queue", "idle", "pins"):
        pins = [replace(pin, place=0) for pin in shop.pins if pin.job == name]
        return carry_over(
            plan, replace(shop, jobs=[replace(shop.jobs[number], needs=())], pins=pins)
        ), 0
    mended = {
        "changeover": {"changeovers": {}, "changing_to": None},
        "breakdown": {"downtimes": ()},
        "down": {"available_from": 0},
    }.get(claim.kind, {})
    machines = [replace(m, **mended) if m.name == claim.machine else m for m in shop.machines]
    pins = [replace(p, not_before=None) if claim.kind == "pinned" else p for p in shop.pins]
    return carry_over(plan, replace(shop, machines=machines, pins=pins)), number


@settings(max_examples=3 * settings().max_examples)
@given(late_plans())
def test_every_claim_about_a_late_order_is_true(plan):
    shop = plan.instance
    for number in late_jobs(plan):
        job, account = shop.jobs[number], JobAccount(plan, number)
        assert sum(s.time for s in account.shares) == plan.completion_ticks[number] - account.since
        assert account.reasons()
        for claim in account.claims():
            if claim.kind in WAITS:
                assert_waits_so_long(plan, claim.job, claim)
            elif claim.kind == "needs":
                assert claim.time == census(plan, claim.job)[0]["needs", ""] > 0
            elif claim.kind == "released":
                assert claim.time == shop.jobs[claim.job].release
            elif claim.kind == "at best":
                assert job.due < claim.time <= best_with_needs(shop, number)
            elif claim.kind == "reachable":
                assert job.due >= claim.time >= best_with_needs(shop, number)
            elif claim.kind in ("alone", "pinned alone"):
                own = with_places_as_steps(shop).pins if "pinned" in claim.kind else ()
                pins = [replace(pin, place=0) for pin in own if pin.job == job.name]
                alone = every_outcome(replace(shop, jobs=[replace(job, needs=())], pins=()), pins)
                assert claim.time == min(end for _, end in alone)
                assert own or ("couldn't be on time" in claim.text) == (claim.time > job.due)
            elif claim.kind == "repaired":
                machines = [
                    replace(m, downtimes=()) if m.name == claim.machine else m
                    for m in shop.machines
                ]
                assert claim.time == timed_again(plan, replace(shop, machines=machines), number)
                assert claim.time < timed_again(plan, shop, number)
            elif claim.kind == "unpinned":
                pins = [replace(pin, not_before=None) for pin in shop.pins]
                assert claim.time == timed_again(plan, replace(shop, pins=pins), number)
                assert claim.time < timed_again(plan, shop, number)
            elif claim.kind == "overdue":
                assert job.due <= max(shop.now, job.release)
            else:
                assert not any(census(plan, number)[0].values())


def best_with_needs(shop, number):
    shop, kept = with_places_as_steps(shop), [number]
    for job in (shop.jobs[each] for each in kept):
        steps = range(begun(job), len(job.operations))
        kept += {each for at in steps for each in needed_at(shop, job, at)} - {*kept}
    jobs = without_loose_needs([shop.jobs[each] for each in kept])
    return min(end for _, end in every_outcome(replace(shop, jobs=jobs, pins=())))


@given(lived_shops(jobs=3, steps=2, needs=True))
def test_an_assembly_alone_is_bounded_from_both_sides(shop):
    for number in range(len(shop.jobs)):
        if bounds := bounds_alone(shop, number):
            assert bounds[0] <= best_with_needs(shop, number) <= bounds[1]
            assert completion_alone(shop, number) is None


def assert_waits_so_long(plan, number, claim):
    hours, others = census(plan, number)
    assert claim.time == hours[claim.kind, claim.machine] > 0
    if claim.kind in ("queue", "idle", "pins"):
        named = claim.text.rpartition(claim.machine)[2]
        names = {job.name for job in plan.instance.jobs}
        words = set(named.replace(",", " ").replace(".", " ").split()) & names
        assert words == others[claim.kind, claim.machine] or "more" in named
    if claim.kind == "outside":
        assert any(each.is_outside for each in plan.instance.jobs[number].operations)
        return
    changed, at = without_cause(plan, number, claim)
    is_own = claim.kind in ("queue", "idle", "pins") and plan.instance.jobs[number].name in words
    assert is_own or not census(changed, at)[0][claim.kind, claim.machine]
    if claim.kind not in ("queue", "idle", "pins"):  # another job may shorten a changeover
        assert changed.completion_ticks[at] <= plan.completion_ticks[number]


@given(late_plans())
def test_overtime_is_offered_with_its_true_effect(plan):
    shop = plan.instance
    if any(job.started for job in shop.jobs) or shop.now:
        return
    for number in late_jobs(plan):
        if remedy := overtime_for(ledger_of(shop), plan, number):
            span = shop.time_of(remedy.since), shop.time_of(remedy.until)
            assert 0 < span[1] - span[0] <= 4
            machines = [
                replace(m, overtime=[*m.overtime, span]) if m.name == remedy.machine else m
                for m in shop.machines
            ]
            sooner = timed_again(plan, replace(shop, machines=machines), number)
            assert sooner == remedy.schedule.completion_ticks[number]
            assert sooner < plan.completion_ticks[number]


def test_an_order_that_another_could_help_is_not_called_hopeless():
    """Black takes 50 hours to follow white, but none by way of grey."""
    booth = Machine("Booth", set_up_for="White", changeovers={("White", "Black"): 50})
    black, grey = (Job([Operation("Booth", 2, family=each)], due=9) for each in ("Black", "Grey"))

    def is_called_hopeless(*jobs):
        plan = Schedule(Instance(jobs, machines=[booth]), [50, 52][: len(jobs)])
        return any("couldn't be on time" in each for each in JobAccount(plan, 0).reasons())

    assert solve(Instance([black, grey], machines=[booth]), objective="tardiness").value == 0
    assert not is_called_hopeless(black, grey)
    assert is_called_hopeless(black) and is_called_hopeless(black, black)
    assert is_called_hopeless(replace(black, due=1), grey)
