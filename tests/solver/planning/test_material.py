"""Shortages, receipts, and the quotes and remedies of shops with stock and lots."""

from dataclasses import replace
from random import Random

import pytest

from solver import (
    Arrival,
    Component,
    InputError,
    Instance,
    Job,
    Machine,
    Operation,
    Part,
    Settings,
    Stock,
    solve,
    with_components,
)
from solver.ledger import StepRecord, ledger_of
from solver.planning import (
    after_events,
    balances,
    carry_over,
    late_jobs,
    overtime_for,
    promise,
    quote,
    receipts,
    received,
    reshuffled,
    slips,
    what_would_help,
    with_purchase,
)
from solver.planning.what_if.proposals import proposals_for
from solver.planning.what_if.quoting import _Insertion
from tests.solver.planning.test_lot_claims import busy_shop

SAW = [Operation("Saw", per_piece=1)]


def pins(name, quantity, due=None):
    return Job(SAW, name=name, part="Pin", quantity=quantity, due=due)


def bar_shop(jobs, *stock, **fields):
    fields = {"components": [Component("Pin", "Bar")], "unit": "hours"} | fields
    return Instance(jobs, parts=[Part("Pin", SAW)], stock=stock, **fields)


def planned(shop):
    ledger = ledger_of(shop)
    return ledger, solve(ledger.work_left, engine="edd").schedule


@pytest.mark.parametrize("seed", range(20))
def test_what_is_lacking_is_the_least_purchase_that_ends_every_hold(seed):
    random = Random(seed)
    jobs = [
        replace(
            pins(n, random.randint(1, 9), random.randint(1, 9)), part=random.choice(["Pin", "Peg"])
        )
        for n in "ABCDE"
    ]
    bill = [Component("Pin", "Bar"), Component("Pin", "Nut", quantity=2), Component("Peg", "Nut")]
    ledger = ledger_of(bar_shop(jobs, Stock("Bar", 4), Stock("Nut", 14), components=bill))
    ledger = ledger.told([("E", 0, StepRecord(done=True))])
    lacking = {each.part: each.lacking for each in balances(ledger) if each.lacking}
    assert {name for each in balances(ledger) for name in each.held} == {*ledger.held}

    def held_after(less=""):
        bought = ledger
        for part, quantity in lacking.items():
            bought = with_purchase(bought, Stock(part, quantity - (part == less), expected=5))
        return bought.held

    assert not held_after()
    assert all(map(held_after, lacking))


@pytest.mark.parametrize("seed", range(20))
def test_a_receipt_is_needed_for_each_order_that_gets_a_piece_of_it(seed):
    random = Random(seed)
    jobs = [pins(name, random.randint(1, 6), due) for due, name in enumerate("ABCDE", 1)]
    rows = [Stock("Bar", random.randint(1, 9), expected=at or None) for at in range(5)]
    shelf = [row.expected for row in rows for _ in range(int(row.quantity))]
    takers = {row.expected: [] for row in rows}
    for job in jobs:
        if (count := int(job.quantity)) <= len(shelf):
            for expected in {*shelf[:count]}:
                takers[expected].append(job.name)
            del shelf[:count]
    random.shuffle(rows)
    found = receipts(ledger_of(bar_shop(jobs, *rows)))
    assert [each.orders for each in found] == [takers[at] for at in range(1, 5)]


def test_a_receipt_that_has_come_is_no_new_count():
    shop = bar_shop(
        [pins("A", 4, 5), pins("B", 6, 20)], Stock("Bar", 4), Stock("Bar", 6, expected=9)
    )
    ledger = ledger_of(shop).told([("A", 0, StepRecord(done=True))])
    assert [(each.orders, each.is_overdue) for each in receipts(ledger)] == [(["B"], False)]
    assert [(each.orders, each.is_overdue) for each in receipts(ledger.at(10))] == [(["B"], True)]
    assert balances(received(ledger, 1, 2)) == [("Bar", 6, 4, 4, 6, 0, [])]
    assert solve(received(ledger, 1).work_left, engine="edd").schedule.makespan == 6
    assert balances(with_purchase(ledger, Stock("Bar", 0), 1)) == [("Bar", 4, 4, 0, 6, 6, ["B"])]


def test_a_late_receipt_is_made_up_for_by_the_next():
    jobs = [pins("A", 2, 6), pins("B", 2, 30), Job(SAW, name="C", due=40)]
    ledger, plan = planned(bar_shop(jobs, Stock("Bar", 2, expected=3), Stock("Bar", 2, expected=8)))
    found = [(e.job, e.completion, e.became_late) for e in slips(ledger, plan, 0, 20)]
    assert found == [("B", 22, False), ("A", 10, True)]


def test_a_quote_takes_stock_only_from_an_order_that_can_spare_it():
    def promised(due, quantity=2, **own):
        shop = bar_shop(
            [pins("A", 2, due)], Stock("Bar", 2), Stock("Bar", 2, expected=10, reference="PO")
        )
        found, due = promise(*planned(shop), pins("N", quantity, **own))
        return found.completion, due, found.receipt and found.receipt.reference

    assert promised(12) == (2, 2, None)
    assert promised(11) == (12, 12, "PO")
    with pytest.raises(InputError, match="Enter a purchase of 1 Bar for it on"):
        promised(11, 3)
    with pytest.raises(InputError, match="take material from A"):
        promised(None)
    with pytest.raises(InputError, match="take material from A"):
        promise(*planned(bar_shop([pins("A", 2, 11)], Stock("Bar", 2))), pins("N", 2, 5))


@pytest.mark.parametrize("seed", range(24))
def test_a_promise_harms_nobody_breaks_no_load_and_is_kept(seed):
    shop = busy_shop(seed, has_crew=seed % 4 == 0)
    *old, new = (replace(job, due=2 * job.due) for job in shop.jobs)
    ledger, plan = planned(replace(shop, jobs=old))
    found, due = promise(ledger, plan, replace(new, due=None))
    left = after_events(ledger, [Arrival(replace(new, due=due))]).work_left
    after, size = found.accepted(left), len(plan.instance.jobs)
    assert after.start_ticks.tolist() == found.schedule.start_ticks.tolist()
    assert found.completion == after.completion_ticks[size:].max() <= due
    assert (after.tardiness_ticks[:size] <= plan.tardiness_ticks).all()
    assert not reshuffled(plan, after).any()
    assert (after.start_ticks[: len(plan)] == after.start_ticks[plan.load_leader]).all()


def test_a_quote_takes_made_stock_if_the_other_order_has_time_to_make_its_own():
    def promised(due):
        shaft = Part("Bar", [Operation("Lathe", per_piece=5)])
        shop = replace(
            bar_shop([pins("A", 2, due)], Stock("Bar", 2)),
            parts=[Part("Pin", SAW), shaft],
            machines=[Machine("Saw"), Machine("Lathe")],
        )
        found, due = promise(*planned(with_components(shop)), pins("N", 2))
        return found.completion, [job.name for job in found.schedule.instance.jobs]

    assert promised(12) == (2, ["A", "A/Bar", "N"])
    assert promised(11) == (12, ["A", "N", "N/Bar"])


def test_a_quote_joins_a_load_that_has_room():
    def quoted(quantity):
        bake = [Operation("Oven", per_piece=5)]
        jobs = [Job(bake, name=name, quantity=2, due=5) for name in "AB"]
        shop = Instance(
            [*jobs, Job(bake, name="C", quantity=5, due=10)], machines=[Machine("Oven", holds=5)]
        )
        longer = replace(shop, jobs=[*shop.jobs, Job(bake, quantity=quantity)])
        return quote(solve(shop, engine="edd").schedule, longer).completion

    assert [quoted(1), quoted(2)] == [5, 15]


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_of_a_quote_cuts_off_no_earlier_date(seed, monkeypatch):
    shop = replace(busy_shop(seed), stock=())
    *old, new = (replace(job, due=2 * job.due) for job in shop.jobs[2:])
    ledger, plan = planned(replace(shop, jobs=old))
    left = after_events(ledger, [Arrival(replace(new, lots=1))]).work_left
    pruned, best = quote(plan, left).completion, _Insertion.best

    def without_bound(search):
        search._tails[:] = 0
        return best(search)

    monkeypatch.setattr(_Insertion, "best", without_bound)
    assert quote(plan, left).completion == pruned


def test_a_quote_counts_on_overlaps_where_it_prunes():
    shop = Instance([Job([Operation("A", 1)], due=99)], machines=[*map(Machine, "AB")])
    route = [Operation("A", per_piece=1, transfer=1), Operation("B", per_piece=1)]
    longer = replace(shop, jobs=[*shop.jobs, Job(route, quantity=10)])
    assert quote(solve(shop).schedule, longer).completion == 11


def test_a_split_an_overlap_and_an_earlier_receipt_are_searched():
    route = [Operation("Saw", per_piece=1), Operation("Mill", per_piece=1)]
    order = Job(route, name="A", part="Pin", quantity=8, due=16)
    ledger, plan = planned(bar_shop([order], Stock("Bar", 8, expected=7, reference="PO-1")))
    advice = what_would_help(ledger, plan, Settings(generations=0, threads=1))
    assert {each.remedy.title: each.schedule.makespan for each in advice.estimates} == {
        "Get Bar (PO-1) at once": 16,
        "Overlap the steps of A": 17,
        "Split A": 19,
    }


@pytest.mark.parametrize("seed", range(8))
def test_every_remedy_can_be_planned_in_a_shop_with_lots(seed):
    ledger, plan = planned(busy_shop(seed, has_crew=seed % 2))
    for each in proposals_for(ledger, plan):
        assert not carry_over(plan, each.ledger.work_left).instance.is_same_shop(plan.instance)
    for job in late_jobs(plan):
        if remedy := overtime_for(ledger, plan, job):
            assert remedy.schedule.delivery_ticks[job] < plan.delivery_ticks[job]
