"""Why a job is late, in sentences that stay true when the plan is timed again."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.empty_shop import (
    bounds_alone,
    completion_alone,
    may_gain_by_others,
    with_all_needed,
)
from solver.model.schedules.figures import name_within
from solver.model.schedules.orders import missed_orders
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.timetable import retimed
from solver.model.times import Time, show_duration
from solver.planning.reasons.accounts import TimeAccount
from solver.planning.reasons.explaining import name_needed, name_some, people_are

_CAUSES = {
    "queue": "{it} waits {time} for {machine}, which is busy with {jobs}.",
    "idle": "{it} waits {time} while {machine} stands ready for {jobs}, ahead of it in the list.",
    "pins": "{it} waits {time} on {machine} behind {jobs}, pinned there.",
    "changeover": "{it} waits {time} while {machine} changes over.",
    "breakdown": "{it} waits {time} for {machine} to be repaired.",
    "down": "{it} waits {time} while {machine} is not available.",
    "pinned": "{its} own pin holds it for {time}.",
    "outside": "{it} is outside for {time}.",
    "held": "{it} is held back for {time} while its machines are free.",
    "stalled": "{it} waits {time} for {machine}, which stands still with {jobs} on it.",
    "setter": "{it} waits {time} {where}, as no setter is free: {people} busy.",
    "runner": "{it} waits {time} {where}, as nobody is free to run it: {people} busy.",
    "hands": "{it} waits {time} {where}, as {people} busy.",
    "hand-over": "{it} waits {time} {where}, half done, until someone is free to take it over.",
    "absent": "{it} waits {time} {where}, while {people} absent and nobody else is free for it.",
    "off": "{it} waits {time} {where}, while nobody who can do it is in.",
    "tool": "{it} waits {time} for {machine}, which is in use for {jobs}.",
    "yields": "{it} is held back for {time}, and lets {jobs} go first.",
    "full": "{it} waits {time} for {machine}, whose load with {jobs} has no room for it.",
    "load": "{it} waits {time} {where} for {jobs}, to share a load.",
    "stretch": "{it} waits {time} {where} for a stretch that is long enough for its unbroken run.",
    "dry": "{it} waits {time} {where}, so as not to run out of pieces.",
    "transfer": "{it} takes {time} {where} until its first pieces go on.",
    "receipt": "{it} waits {time} for {machine}, which comes at {comes}.",
}
_MENDED = {"machine": ("repaired", "repaired"), "person": ("present", "back")}
_ALWAYS_TOLD = ("pins", "pinned", "breakdown", "absent", "receipt")
# Where a wait for a machine has several causes. The chart measures the whole wait.
_PARTS = {
    "queue": "is busy with {jobs}",
    "idle": "stands ready for {jobs}, ahead of it in the list",
    "pins": "is pinned to {jobs}",
    "changeover": "changes over",
    "breakdown": "is being repaired",
    "down": "is not available",
    "full": "has a load with {jobs} that has no room for it",
    "load": "waits for {jobs}, to share a load",
    "stretch": "has no stretch that is long enough for its unbroken run",
}
_WHOLE, _PART = "{it} waits {whole} for {machine}. ", "For {time} of that, {machine} "
_ADDED = {"again": "makes scrapped pieces again", "more": "makes the pieces that were added"}
MOST_WAITS = 2
MOST_WAITS_WITH_A_CREW = 3  # whose waits have more kinds, and so come in smaller parts
MOST_LINKS = 3
MOST_BREAKDOWNS = 5


class Reason(NamedTuple):
    """One claim about a late job: a share of its time, or its completion in other conditions."""

    # That of a share, "overdue", "alone", "pinned alone", "repaired", "present" or "unpinned"; and
    # for a job that needs other jobs or people, "needs", "released", "at best" or "reachable"; and
    # for an order in lots, "last lot" or "again".
    kind: str
    text: str
    machine: str = ""  # or the tool or the person that it is about
    time: Time = 0
    job: int | None = None  # whose wait it is


class JobAccount(TimeAccount):
    """A job's time account, with the reasons why the job is late.

    That of an order in lots is the account of its last lot. `added` is a ledger's `launch.added`,
    which tells the lots that were added later.
    """

    def __init__(
        self, schedule: Schedule, job: int, added: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(schedule, schedule.last_lot(job))
        lead = schedule.instance.arrays.lots.lead
        self._job, self._added = schedule.instance.jobs[self.job], added or {}
        self._lead, self._lots = lead[job], int((lead == lead[job]).sum())

    def reasons(self, show_moment: Callable[[Time], str] | None = None) -> list[str]:
        """Return sentences that say why the job is late, or none if it isn't."""
        return [each.text for each in self.claims(show_moment)]

    def claims(self, show_moment: Callable[[Time], str] | None = None) -> list[Reason]:
        """Return the same sentences as `reasons`, each with the figures behind it."""
        instance, job, show = self._instance, self._job, show_moment or self._instance.show_moment
        if job.due is None or not self._schedule.tardiness_ticks[self._lead]:
            return []
        alone, reasons = completion_alone(instance, self.job), []
        if job.due <= instance.now:
            start = "the re-plan" if instance.now else "the plan starts"
            reasons.append(Reason("overdue", f"It was due before {start}."))
        elif job.release >= job.due:
            text = f"It is released only at {show(job.release)}, when it is already due."
            reasons.append(Reason("overdue", text))
        elif alone is not None and alone > job.due and not may_gain_by_others(instance, self.job):
            but = f"released at {show(job.release)}, " * (job.release > instance.now)
            but += self._with_its_share()
            late = show_duration(alone - job.due, instance.unit)
            text = (
                f"It couldn't be on time even in an empty shop: {but}it would be complete at "
                f"{show(alone)}, {f'{late} late' if instance.start else f'tardy by {late}'}."
            )
            reasons.append(Reason("alone", text, time=alone))
        reasons += [*self._last_lot(), *self._own_pins(alone, show), *self._holdups(show)]
        reasons += self._waits(show)
        reasons += self._without_mishaps(show)
        for each in self._alone_at_best(job.due, show):
            reasons.insert(0 if each.kind == "at best" else len(reasons), each)
        if alone is not None and alone <= job.due:
            free = ", without pins," * any(pin.job == job.name for pin in instance.pins)
            text = f"In an empty shop{free} it would be complete at {show(alone)}."
            reasons.append(Reason("alone", text, time=alone))
        return reasons or [Reason("work", "Its own steps take that long on these machines.")]

    def _with_its_share(self) -> str:
        """Qualify a claim about an empty shop, in which the order might get other stock."""
        shop = self._instance
        is_awaited = shop.arrays.supplied.any() and any(
            each.arrives for at in with_all_needed(shop, self.job) for each in shop.jobs[at].shares
        )
        return "with the receipts that it waits for now, " * bool(is_awaited)

    def _last_lot(self) -> Iterator[Reason]:
        """Yield which lot completes the order, and whether that is a remake."""
        name, added = self._job.name, self._added.get(self._job.name, "")
        if self._lots > 1 or added:
            which = f"The last of its {self._lots:,} lots" if self._lots > 1 else "Its last lot"
            text = f"{which} is {name}{f', which {_ADDED[added]}' if added else ''}."
            yield Reason("again" if added == "again" else "last lot", text, job=self.job)

    def _own_pins(self, alone: Time | None, show: Callable[[Time], str]) -> Iterator[Reason]:
        """Yield a reason if the job's own pins would delay it even in an empty shop."""
        own = [pin for pin in self._instance.pins if pin.job == self._job.name]
        held = completion_alone(self._instance, self.job, pinned=True) if own else None
        if held is not None and alone is not None and held > alone:
            machines = " and ".join(dict.fromkeys(pin.machine for pin in own if pin.machine))
            text = (
                f"It is pinned{f' to {machines}' * bool(machines)}, so even in an empty shop it "
                f"would be complete only at {show(held)}."
            )
            yield Reason("pinned alone", text, time=held)

    def _subject(self, job: int) -> str:
        """Name a job at the start of a sentence, where this account's own job is “It”."""
        own = "It" if self._lots == 1 else "That lot"
        return own if job == self.job else name_within(self._instance, job, self.job)

    def _holdups(self, show: Callable[[Time], str]) -> Iterator[Reason]:
        """Follow the chain of jobs that hold each other up. Of a long one, name only the ends."""
        shop, links = (
            self._instance,
            [(each.job, each.holdup) for each in self.chain if each.holdup],
        )
        for job, (operation, needed, lost) in (
            links[: MOST_LINKS - 1] + links[MOST_LINKS - 1 :][-1:]
        ):
            done = shop.time(self._schedule.completion_ticks[needed])
            text = (
                f"{self._subject(job)} waits {show_duration(lost, shop.unit)} at "
                f"{shop.name_step(operation)} for {name_needed(shop, needed, job)}, which is "
                f"complete at {show(done)}."
            )
            yield Reason("needs", text, time=lost, job=job)
        last = self.chain[-1].job
        if (release := shop.jobs[last].release) > max(shop.now, self._job.release):
            text = f"{self._subject(last)} is released only at {show(release)}."
            yield Reason("released", text, time=release, job=last)

    def _waits(self, show: Callable[[Time], str]) -> Iterator[Reason]:
        """Yield the longest waits along the chain, and all that come from pins or mishaps."""
        causes = [
            (ticks, account, share)
            for account in self.chain
            for share in account.shares
            if share.kind in _CAUSES and (ticks := account.decisive_ticks(share))
        ]
        causes.sort(key=lambda cause: -cause[0])
        shop, last = self._instance, (-1, "")
        most = MOST_WAITS_WITH_A_CREW if shop.arrays.crew else MOST_WAITS
        for at, (_, account, (kind, machine, time)) in enumerate(causes):
            if at < most + (self.holdup is not None) or kind in _ALWAYS_TOLD:
                length = show_duration(time, shop.unit, kind in ("outside", "pinned", "receipt"))
                jobs, people = (
                    [each for each, _ in behind.get((kind, machine), Counter()).most_common()]
                    for behind in (account.others, account.people)
                )
                it = self._subject(account.job)
                whole = show_duration(account.wait_for(machine), shop.unit, False)
                form = _CAUSES[kind]
                # With a crew, a step also waits after its start, so its waits make no such whole.
                if kind in _PARTS and machine and whole != length and not shop.arrays.crew:
                    form = _WHOLE * (last != (account.job, machine)) + f"{_PART}{_PARTS[kind]}."
                last = account.job, machine * (kind in _PARTS)
                text = form.format(
                    it=it,
                    its="Its" if it == "It" else f"{it}'s",
                    time=length,
                    whole=whole,
                    comes=show(account.receipt.arrives or 0) if account.receipt else "",
                    machine=machine,
                    where=f"at {machine}" if machine else "to be worked by hand",
                    jobs=name_some([name_within(shop, job, self.job) for job in jobs]),
                    people=people_are(shop, people),
                )
                yield Reason(kind, text, machine, time, account.job)

    def _alone_at_best(self, due: Time, show: Callable[[Time], str]) -> Iterator[Reason]:
        """Yield whether a job that needs other jobs or people could be on time in an empty shop.

        It isn't known when the due date lies between the proven bound and the best plan found.
        """
        if (bounds := bounds_alone(self._instance, self.job)) is None:
            return
        soonest, reached = bounds
        if soonest > due > max(self._instance.now, self._job.release):
            needs = "with all that it needs, " * bool(self._job.needs) + self._with_its_share()
            text = (
                f"It couldn't be on time even in an empty shop: {needs}it would be "
                f"complete at {show(soonest)} at the earliest."
            )
            yield Reason("at best", text, time=soonest)
        elif reached <= due:
            free = ", without pins," * bool(self._instance.pins)
            text = f"In an empty shop{free} it could be complete by {show(reached)}."
            yield Reason("reachable", text, time=reached)

    def _without_mishaps(self, show: Callable[[Time], str]) -> Iterator[Reason]:
        """Yield how much sooner the job would be complete without a mishap or pinned times."""
        # These also reach a job through the steps ahead of it, so the plan is timed again.
        shop, resources = self._instance, (*self._instance.machines, *self._instance.people)
        down = [each for each in resources if any(end > shop.now for _, end in each.downtimes)]
        is_held = any(pin.not_before for pin in shop.pins)
        done = shop.time(self._schedule.delivery_ticks[self.job])
        done = min(done, self._completion(shop)) if down or is_held else done
        for lost in down[:MOST_BREAKDOWNS]:
            machines = [replace(m, downtimes=()) if m is lost else m for m in shop.machines]
            people = [replace(p, downtimes=()) if p is lost else p for p in shop.people]
            if (sooner := self._completion(replace(shop, machines=machines, people=people))) < done:
                kind, state = _MENDED[lost.noun]
                text = f"If {lost.name} were {state} now, it would be complete at {show(sooner)}."
                yield Reason(kind, text, lost.name, sooner)
        if is_held:
            pins = [replace(pin, not_before=None) for pin in shop.pins]
            if (sooner := self._completion(replace(shop, pins=pins))) < done:
                text = f"If no pin held a step back, it would be complete at {show(sooner)}."
                yield Reason("unpinned", text, time=sooner)

    def _completion(self, shop: Instance) -> Time:
        """Return the job's completion with the same queues, in a shop with other times.

        If the queues can't be timed there, return the completion that it has now.
        """
        plan = self._schedule
        with suppress(InputError):
            plan = retimed(plan, shop)
        return plan.instance.time(plan.delivery_ticks[self.job])


def late_jobs(schedule: Schedule) -> list[int]:
    """Return the numbers of the late jobs, starting with the one that is most late.

    Of an order with several deliveries, only the one that is most late is listed.
    """
    found: dict[str, int] = {}
    latest_first = np.argsort(-schedule.tardiness_ticks, kind="stable")
    for job in latest_first[: np.count_nonzero(schedule.tardiness_ticks)].tolist():
        found.setdefault(schedule.instance.jobs[job].order, job)
    return [*found.values()]


def on_time(schedule: Schedule) -> tuple[int, int]:
    """Count the jobs that meet their due date, and those that have one."""
    due = len({job.order for job in schedule.instance.jobs if job.due is not None})
    return due - missed_orders(schedule), due
