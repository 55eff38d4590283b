"""Claims about transfers, loads, unbroken runs, receipts and lots are checked hour by hour."""

import os
from collections import Counter
from dataclasses import replace
from datetime import time
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import (
    Component,
    Instance,
    Job,
    Machine,
    Operation,
    Person,
    Schedule,
    Shift,
    Stock,
    solve,
)
from solver.ledger import StepRecord, ledger_of, made_again, split
from solver.model.schedules.empty_shop import bounds_alone, completion_alone, with_all_needed
from solver.model.shop.needs import without_loose_needs
from solver.planning import (
    JobAccount,
    carry_over,
    compare,
    departures,
    late_jobs,
    pauses_of,
    verdict,
    waits_for,
    what_changed,
)
from tests.lot_shops import every_lot_outcome, lot_shops, mixed_shops
from tests.solver.planning.test_crew_claims import Floor
from tests.whole_shops import START, is_open


def busy_shop(seed, has_crew=False):
    """Orders compete for two machines, an oven with shifts, and bars that come later."""
    random = Random(seed)

    def step(machine):
        if machine == "Oven":
            return Operation(machine, setup=1, per_piece=3, family=random.choice("aaab"))
        times = {"setup": random.randint(0, 1), "per_piece": random.choice([1, 3])}
        return Operation(machine, transfer=random.choice([0, 1, 1, 2]), **times)

    jobs = [
        Job(
            [*map(step, random.sample(["M0", "M1", "Oven"], random.randint(1, 3)))],
            name=name,
            part=random.choice(["Pin", "Plain", "Plain"]),
            quantity=random.randint(2, 4),
            lots=random.choice([1, 1, 2]),
            due=random.randint(1, 40),
        )
        for name in "ABCDE"
    ]
    hours = [Shift(range(7), time(6), time(random.randint(12, 22)))]
    oven = Machine("Oven", holds=5, shifts=hours, unbroken=random.random() < 0.6)
    shifts = [[Shift(range(7), time(since), time(until))] for since, until in ((6, 15), (11, 23))]
    return Instance(
        jobs,
        machines=[Machine("M0"), Machine("M1"), oven],
        people=[Person(n, shifts=s) for n, s in zip(("Ada", "Ben"), shifts, strict=True)]
        * has_crew,
        components=[Component("Pin", "Bar")],
        stock=[Stock("Bar", 3), Stock("Bar", 40, expected=random.randint(5, 30), reference="PO")],
        start=START,
        unit="hours",
    )


class LotFloor(Floor):
    def load(self, row):
        return [r for r in self.rows.values() if (r.machine, r.start) == (row.machine, row.start)]

    def hours(self, row, *kinds):
        own = (s for s in self.stints if self.row_of(s) == row and s.kind in kinds)
        return [hour for each in own for hour in range(each.start, each.end)]

    def passes_on(self, row):
        job, following = self.jobs[row.job], self.rows.get((row.job, row.operation + 1))
        return (
            following and following.machine != "Oven" and 0 < self.step(row).transfer < job.quantity
        )

    def work_that_counts(self, row):
        step = self.step(row)
        first = step.setup + step.transfer * step.per_piece if self.passes_on(row) else None
        return self.hours(row, "setup", "run")[:first]

    def there(self, row):
        if before := self.rows.get((row.job, row.operation - 1)):
            return self.work_that_counts(before)[-1] + 1
        return max([0, *(each.arrives or 0 for each in self.jobs[row.job].shares)])

    def reason(self, row, hour):
        """The kind of an hour in which a step has its first pieces, in a shop without people."""
        machine, step = self.machines[row.machine], self.step(row)
        before = self.rows.get((row.job, row.operation - 1))
        if not is_open(machine, hour):
            return "closed"
        if before and self.passes_on(before):
            transfer = self.step(before).transfer
            last = self.jobs[row.job].quantity % transfer or transfer
            if hour + row.duration - last * step.per_piece < before.end:
                return "dry"
        ahead = [r for r in self.rows.values() if r.machine == row.machine and r.start < row.start]
        if now := [r for r in ahead if r.start <= hour < r.end]:
            pieces = sum(self.jobs[each.job].quantity for each in (*now, row))
            is_alike = machine.holds and self.step(now[0]).family == step.family
            return (
                "full" if is_alike and pieces > 5 and self.there(row) <= now[0].start else "queue"
            )
        if any(each.start > hour for each in ahead):
            return "idle"
        return "load" if any(self.there(each) > hour for each in self.load(row)) else "stretch"

    def census(self, job):
        hours, rows = Counter(), [row for row in self.rows.values() if row.job == job.name]
        hours["receipt"] = self.there(rows[0])
        for row in rows:
            hours["transfer" if self.passes_on(row) else "work"] += len(self.work_that_counts(row))
            hours.update(self.reason(row, hour) for hour in range(self.there(row), row.start))
        return +hours


def assert_adds_up(plan):
    for number in range(len(plan.instance.jobs)):
        account = JobAccount(plan, number)
        total = plan.instance.time(plan.delivery_ticks[number]) - account.since
        assert sum(each.time for each in account.shares) == pytest.approx(total)
        assert all(each.title for each in account.shares)
        assert account.reasons() or number not in late_jobs(plan)


def by_kind(account):
    return sum((Counter({each.kind: each.time}) for each in account.shares), Counter())


def test_every_share_is_what_the_floor_shows_hour_by_hour():
    seen = Counter()
    for seed in range(int(os.environ.get("HGA_EXAMPLES", 40))):
        plan = solve(busy_shop(seed), objective="tardiness", generations=0, threads=1).schedule
        floor = LotFloor(plan)
        assert_adds_up(plan)
        for number in late_jobs(plan):
            account = JobAccount(plan, number)
            shares, census = by_kind(account), floor.census(plan.instance.jobs[account.job])
            del shares["closed"], census["closed"]
            assert shares == census, seed
            seen.update(each.kind for each in account.claims())
        for number, row in enumerate(plan):
            text, machine = waits_for(plan, number), floor.machines[row.machine]
            assert "could start earlier" not in text
            hours = (h for h in range(floor.there(row), row.start) if is_open(machine, h))
            last = [floor.reason(row, hour) for hour in hours][-1:]
            words = {"dry": "run dry", "full": "no room", "load": "its load", "stretch": "unbroken"}
            assert all(words.get(kind, "busy with") in text for kind in last), seed
    assert {"dry", "transfer", "full", "load", "stretch", "receipt", "last lot"} <= {*seen}


def test_with_people_the_waits_of_lots_are_true_too():
    seen = set()
    for seed in range(int(os.environ.get("HGA_EXAMPLES", 25))):
        plan = solve(busy_shop(seed, has_crew=True), engine="edd").schedule
        floor, rows = LotFloor(plan), list(plan)
        assert_adds_up(plan)
        assert (plan.slack_ticks >= 0).all()
        for number in late_jobs(plan):
            account = JobAccount(plan, number)
            own = [row for row in rows if row.job == plan.instance.jobs[account.job].name]
            work = by_kind(account)["work"] + by_kind(account)["transfer"]
            assert work == sum(len(floor.work_that_counts(row)) for row in own)
            for wait in account.crew_waits:
                row, hour = rows[wait.operation], wait.since
                seen.add(wait.kind)
                if wait.kind in ("queue", "full"):
                    assert floor.reason(row, hour) in (wait.kind, "dry")
                elif wait.kind == "load":
                    assert floor.there(rows[wait.others[0]]) >= wait.until
                    assert rows[wait.others[0]] in floor.load(row)
                elif wait.kind == "dry":
                    assert wait.until <= rows[wait.operation - 1].end
                elif wait.kind == "stretch":
                    run, machine = range(hour, hour + 3), floor.machines["Oven"]
                    free = (p for p in plan.instance.people if floor.is_free(p, hour, row, "run"))
                    assert not any(
                        all(is_open(machine, h) and floor.is_in(p, h) for h in run) for p in free
                    )
    assert {"full", "stretch"} <= seen


@given(mixed_shops(), st.sampled_from(["edd", "lpt"]))
def test_accounts_add_up_whatever_the_rules(shop, engine):
    shop = replace(shop, jobs=[replace(job, due=2) for job in shop.jobs])
    plan = solve(shop, engine=engine).schedule
    assert_adds_up(plan)
    for number in range(len(shop.jobs)):
        if not shop.arrays.crew:
            assert not by_kind(JobAccount(plan, number))["held"]
        if bounds := bounds_alone(shop, number):
            assert bounds[0] <= min(bounds[1], plan.instance.time(plan.delivery_ticks[number]))
    texts = [waits_for(plan, each) for each in range(len(plan))]
    assert shop.arrays.crew or not any("could start earlier" in each for each in texts)


@settings(max_examples=settings().max_examples // 2)
@given(lot_shops(jobs=2, steps=2))
def test_claims_about_an_empty_shop_agree_with_brute_force(shop):
    for number in range(len(shop.jobs)):
        jobs = without_loose_needs([shop.jobs[each] for each in with_all_needed(shop, number)])
        best = min(end for _, end in every_lot_outcome(replace(shop, jobs=jobs)))
        if bounds := bounds_alone(shop, number):
            assert bounds[0] <= best <= bounds[1]
        assert completion_alone(shop, number) in (None, best)


def two_steps(**fields):
    route = [Operation("Lathe", per_piece=2, **fields), Operation("Mill", per_piece=1)]
    return Instance([Job(route, name="A", quantity=4, due=5)], unit="hours")


def test_with_people_slack_knows_that_steps_overlap():
    shop = two_steps(transfer=1)
    shop = replace(shop, jobs=[*shop.jobs, Job([Operation("Saw", 12)])], machines=())
    alone = solve(shop, engine="edd").schedule
    crew = [Person(name, can_run=[name[:-1]]) for name in ("Lathe1", "Mill1", "Saw1")]
    staffed = solve(replace(shop, people=crew), engine="edd").schedule
    assert staffed.slack_ticks.tolist() == alone.slack_ticks.tolist() == [3, 3, 0]


def test_with_people_a_step_pauses_for_its_last_pieces():
    ada = Person("Ada", can_run=["Lathe"], closed=[(7, 10)])
    shop = replace(two_steps(transfer=1), people=[ada, Person("Ben", can_run=["Mill"])])
    plan = solve(shop, engine="edd").schedule
    assert pauses_of(plan, 1) == [
        "Once begun, it waits 3 h for the last pieces from its previous step."
    ]
    assert by_kind(JobAccount(plan, 0)) == {"transfer": 2, "dry": 6, "work": 4}


def test_a_remake_is_named():
    scrap = StepRecord(done=True, scrap=2)
    ledger = made_again(ledger_of(two_steps()).told([("A", 0, scrap)]), "A")
    plan = solve(ledger.work_left, engine="edd").schedule
    reasons = JobAccount(plan, 0, ledger.launch.added).reasons()
    assert "The last of its 2 lots is A/2, which makes scrapped pieces again." in reasons


def test_plans_are_compared_by_order_after_a_split_a_finished_lot_and_a_hold():
    shop = two_steps()
    shop = replace(shop, jobs=[*shop.jobs, Job([Operation("Mill", 1)], name="B", due=0)])
    whole, ledger = Schedule(shop, [0, 8, 0]), split(ledger_of(shop), "A")
    parted = carry_over(whole, ledger.work_left)
    assert (compare(whole, parted)[0].gain, what_changed(whole, parted)[-1]) == (
        2,
        "Less late: A by 2 h.",
    )
    rest = carry_over(parted, ledger.told([("A", 1, StepRecord(done=True))]).work_left)
    assert verdict(parted, rest) == ["No job that was on time is late now."]
    assert (compare(parted, rest)[0].job, departures(parted, rest)) == ("A", [])
    jobs = [replace(shop.jobs[0], hold="drawing"), shop.jobs[1]]
    held = ledger.with_asked(replace(shop, jobs=jobs)).work_left
    assert departures(parted, carry_over(parted, held)) == ["Now on hold: A."]


@pytest.mark.parametrize("seed", [60, 92, 118])
def test_people_keep_their_turns_when_a_plan_with_loads_is_carried_over(seed):
    plan = solve(busy_shop(seed, has_crew=True), engine="edd", objective="tardiness").schedule
    assert carry_over(plan, plan.instance) == plan
