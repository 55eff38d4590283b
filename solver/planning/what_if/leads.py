"""Where the late orders wait, and the changes to the shop that could shorten each wait."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, time
from functools import partial
from itertools import pairwise
from math import ceil
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from solver.ledger.ledger import Ledger
from solver.ledger.log import moment_in
from solver.ledger.splitting import pieces_to_split, split
from solver.model.instance import Instance
from solver.model.schedules.figures import resource_loads
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stints import RUN
from solver.model.shop.kinds import ShopKind
from solver.model.shop.people import Person
from solver.model.shop.stock import Share
from solver.model.ticks.calendars import Calendar
from solver.model.times import Time
from solver.planning.reasons.accounts import TimeAccount
from solver.planning.reasons.crew_waits import FOR_PEOPLE, Wait
from solver.planning.reasons.explaining import name_some
from solver.planning.reasons.lateness import late_jobs
from solver.planning.reasons.lot_waits import name_receipt
from solver.planning.what_if import additions
from solver.planning.what_if.longer_days import longer_days
from solver.planning.what_if.material import with_purchase

Key = TypeVar("Key")

TRANSFERS = 4  # of a lot whose steps are to overlap
MOST_ORDERS = 30  # whose waits are looked at; the least late come first
FOR_A_MACHINE = ("queue", "idle", "pins", "stalled", "full", "changeover", "breakdown", "down")


class Lead(NamedTuple):
    promise: float  # the late orders' waits that it could shorten, where each order counts up to 1
    kind: str
    title: str
    detail: str
    change: Callable[[Instance], Instance] | None = None  # of what is asked
    decide: Callable[[Ledger], Ledger] = lambda ledger: ledger  # any other change


class LateWaits:
    """What the late orders wait for. Each method yields leads of one kind, the best first."""

    def __init__(self, ledger: Ledger, plan: Schedule) -> None:
        self._ledger, self._plan, self._shop = ledger, plan, plan.instance
        self._on_lots: dict[int, float] = defaultdict(float)  # the work that goes by the piece
        self._for_receipts: dict[int, float] = defaultdict(float)  # by their rows in the stock
        self._too_late: dict[int, Time] = defaultdict(float)  # the most that one is, for any order
        self._for_machines: dict[str, float] = defaultdict(float)
        self._for_tools: dict[str, float] = defaultdict(float)
        self._on_machines: dict[str, float] = defaultdict(float)  # their own work
        self._for_people: list[tuple[Wait, float]] = []
        for job in late_jobs(plan)[-MOST_ORDERS:]:
            self._add(TimeAccount(plan, plan.last_lot(job)), int(plan.tardiness_ticks[job]))
        self._since, self._until = (
            np.array([(w.since, w.until) for w, _ in self._for_people], np.int64).reshape(-1, 2).T
        )
        self._weights = np.array([weight for _, weight in self._for_people], float)
        self._is_able = np.zeros((len(self._shop.people), len(self._weights)), bool)
        if crew := self._shop.arrays.crew:
            for at, (wait, _) in enumerate(self._for_people):
                teams = crew.runners if wait.stint == RUN else crew.setters
                self._is_able[crew.teams[teams[plan.option[wait.operation]]], at] = True

    def _add(self, order: TimeAccount, late: int) -> None:
        plan, first = self._plan, self._shop.arrays.first
        shares = [
            (share, each.decisive_ticks(share))
            for each in order.chain
            for share in each.shares
            if share.kind in (*FOR_A_MACHINE, *FOR_PEOPLE, "tool")
        ]
        # An hour counts for more in an order that is nearly on time.
        weight = 1 / max(late, sum(ticks for _, ticks in shares))
        if (last := order.chain[-1]).receipt:
            wait = sum(last.decisive_ticks(each) for each in last.shares if each.kind == "receipt")
            row = self._row_of(last.receipt)
            self._for_receipts[row] += min(wait, late) * weight
            self._too_late[row] = max(self._too_late[row], self._shop.time(late))
        for share, ticks in shares:
            if share.kind not in FOR_PEOPLE:
                waited = self._for_tools if share.kind == "tool" else self._for_machines
                waited[share.machine] += ticks * weight
        for each in order.chain:
            for operation in range(each.first_decisive, first[each.job + 1]):
                name = self._shop.machine_names[plan.machine[operation]]
                self._on_machines[name] += plan.work_ticks[operation] * weight
                if self._shop.jobs[each.job].quantity >= 2 and self._shop.kind is ShopKind.JOB:
                    run = (
                        plan.work_ticks[operation]
                        - self._shop.arrays.option_setup[plan.option[operation]]
                    )
                    self._on_lots[each.job] += min(run * weight, 1)
            self._for_people += [
                (wait, weight)
                for wait in each.crew_waits
                if wait.kind in FOR_PEOPLE and wait.operation >= each.first_decisive
            ]

    def _row_of(self, share: Share) -> int:
        """Find a share's receipt in the stock, which the work left has in the same rows."""
        rows = [(each.part, each.expected, each.reference) for each in self._shop.stock]
        return rows.index((share.part, share.arrives, share.reference))

    def _within(self, hours: Calendar | None) -> NDArray[np.float64]:
        """Weigh the part of each wait for people that lies within some hours."""
        since, until = (hours.worked(at) if hours else at for at in (self._since, self._until))
        weighed: NDArray[np.float64] = (until - since) * self._weights
        return weighed

    def hires(self) -> Iterator[Lead]:
        shop = self._shop
        if not self._for_people:
            return
        # Those who are alike stand for each other, by the first of them.
        people = [*enumerate(shop.people)][::-1]
        models = {self._is_able[at].tobytes(): at for at, _ in people}.values()
        shifts = {_usual_hours(each): each for _, each in people}.values()
        hours = [self._within(shop.arrays.usual_calendar(each, shop.machines)) for each in shifts]
        promise = self._is_able[[*models]] @ np.transpose(hours)
        while promise.any():
            row, column = np.unravel_index(promise.argmax(), promise.shape)
            model, other = shop.people[[*models][row]], [*shifts][column]
            other = model if _usual_hours(model) == _usual_hours(other) else other
            when = other.calendar or f"hours of {other.name}"
            yield Lead(
                promise[row, column],
                "person",
                f"Hire someone like {model.name}" + f" ({when})" * (len(shifts) > 1),
                f"One more person who {_skills(shop, model)}, in the hours of {other.name}.",
                partial(additions.with_person_like, skills=model.name, hours=other.name),
            )
            # The next should differ, as it would mostly shorten the same waits.
            promise[row] /= 2
            promise[:, column] /= 2
            promise[row, column] = 0

    def lessons(self) -> Iterator[Lead]:
        shop, leads = self._shop, []
        if not self._for_people:
            return
        machines = {each.name: each for each in shop.machines}
        # No lesson lets someone do a step that names its people.
        subjects = [
            "" if shop.operation(w.operation).people else machines[w.name].group or w.name
            for w, _ in self._for_people
        ]
        names, subject = np.unique(subjects, return_inverse=True)
        loads = (each for each in resource_loads(self._plan) if each.kind == "person")
        for person, is_able, load in zip(shop.people, self._is_able, loads, strict=True):
            could = self._within(shop.arrays.calendar_of(load.number)) * ~is_able
            promise = np.bincount(subject, could) * (1 - load.utilisation)
            for name, amount in zip(names.tolist(), promise.tolist(), strict=True):
                own = [each for each in shop.machines if name and name in (each.name, each.group)]
                knows = {"set up": all(map(person.sets_up, own)), "run": all(map(person.runs, own))}
                if verbs := " and ".join(verb for verb in knows if not knows[verb]):
                    title = f"Teach {person.name} to {verbs} {name}"
                    detail = f"At present, {person.name} {_skills(shop, person)}."
                    change = partial(additions.with_skill, person=person.name, machines=name)
                    leads.append(Lead(amount, "skill", title, detail, change))
        yield from sorted(leads, key=lambda each: -each.promise)

    def overtime(self) -> Iterator[Lead]:
        names = enumerate(self._shop.machine_names[:-1])
        promise = {at: self._for_machines[name] + self._on_machines[name] for at, name in names}
        people = (self._is_able @ self._within(None)).tolist()
        promise |= dict(enumerate(people, self._shop.arrays.first_person))
        for resource, amount in _most_first(promise):
            if days := longer_days(self._plan, resource):
                # Two hours are only a part of a day.
                yield Lead(amount / 2, "overtime", *days)

    def tools(self) -> Iterator[Lead]:
        crew = self._shop.arrays.crew
        for name, promise in _most_first(self._for_tools):
            assert crew
            number = int(crew.tool_counts[crew.tool_names.index(name)]) + 1
            change = partial(additions.with_tool_count, tool=name, number=number)
            yield Lead(promise, "tool", f"Get another {name}", f"That makes {number:,}.", change)

    def machines(self) -> Iterator[Lead]:
        groups = {each.name: each.group or each.name for each in self._shop.machines}
        waited: dict[str, dict[str, float]] = {}
        for name, promise in _most_first(self._for_machines):
            if name:
                waited.setdefault(groups[name], {})[name] = promise
        for own in sorted(waited.values(), key=lambda each: -sum(each.values())):
            name = next(iter(own))
            detail = f"It can do the steps of {name}, and has the same hours"
            detail += " and people" * bool(self._shop.people)
            change = partial(additions.with_machine_like, name=name)
            yield Lead(
                sum(own.values()), "machine", f"Add a machine like {name}", f"{detail}.", change
            )

    def splits(self) -> Iterator[Lead]:
        for at, promise in _most_first(self._on_lots):
            job = self._shop.jobs[at]
            # Two lots gain only if they can be worked on at the same time.
            can_part = len(job.operations) > 1 or len(job.operations[0].options) > 1
            if can_part and (pieces := pieces_to_split(self._ledger, job.name)) >= 2:
                detail = f"Its {pieces:,g} pieces left go on as two lots, each with its own setups."
                decide = partial(split, job=job.name)
                yield Lead(promise / 2, "split", f"Split {job.name}", detail, decide=decide)

    def overlaps(self) -> Iterator[Lead]:
        ovens, told = {each.name for each in self._shop.machines if each.holds}, set[str]()
        for at, promise in _most_first(self._on_lots):
            job = self._shop.jobs[at]
            name, pieces = self._ledger.launch.source_of(job.name), ceil(job.quantity / TRANSFERS)
            could_overlap = any(
                step.duration and following.duration and not 0 < step.transfer <= pieces
                for step, following in pairwise(job.operations)
                if ovens.isdisjoint(each.machine for each in (*step.options, *following.options))
            )
            if (
                could_overlap
                and name not in told
                and name in {each.name for each in self._ledger.asked.jobs}
            ):
                told.add(name)
                detail = (
                    f"Each of its steps passes on {pieces:,} at a time, so that the next can begin."
                )
                change = partial(additions.with_transfers, job=name, pieces=pieces)
                yield Lead(promise / 2, "overlap", f"Overlap the steps of {name}", detail, change)

    def receipts(self) -> Iterator[Lead]:
        shop, asked = self._shop, self._ledger.asked
        for row, promise in _most_first(self._for_receipts):
            old, was = asked.stock[row], shop.stock[row].expected or 0
            moment = moment_in(shop, was - self._too_late[row])
            if isinstance(moment, datetime):  # a supplier is asked for a day
                moment = datetime.combine(moment, time.min)
            sooner = max(shop.time_of(moment), shop.now)
            when = f"by {shop.show_moment(sooner)}" if sooner > shop.now else "at once"
            new = replace(old, expected=asked.time_of(moment_in(shop, sooner)))
            title = f"Get {name_receipt(old.part, old.reference)} {when}"
            detail = f"At present, these {old.quantity:,g} come at {shop.show_moment(was)}."
            decide = partial(with_purchase, purchase=new, row=row)
            yield Lead(promise, "receipt", title, detail, decide=decide)


def _most_first(amounts: dict[Key, float]) -> list[tuple[Key, float]]:
    return sorted((each for each in amounts.items() if each[1]), key=lambda each: -each[1])


def _usual_hours(person: Person) -> object:
    return person.shifts, person.overtime if person.overtime_only else ()


def _skills(shop: Instance, person: Person) -> str:
    """Say what someone can do: “runs Lathe and Saw; sets up Saw”."""
    runs, sets_up = (
        name_some([*dict.fromkeys(m.group or m.name for m in shop.machines if can(m))])
        for can in (person.runs, person.sets_up)
    )
    lists = {"sets up and runs": runs} if runs == sets_up else {"runs": runs, "sets up": sets_up}
    told = [f"{verb} {names}" for verb, names in lists.items() if names]
    return ", and ".join(told) or f"does the steps that name {person.name}"
