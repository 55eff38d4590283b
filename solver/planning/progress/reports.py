"""A morning's report: progress that is filled in from the last plan, and then corrected."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar, cast

from solver.ledger.ledger import Ledger
from solver.ledger.log import Moment, StepRecord, is_before, moment_in
from solver.ledger.matching import Rerouting, by_order, traced
from solver.ledger.renaming import Renaming
from solver.model.schedules.schedule import Schedule
from solver.planning.progress.filling import as_planned, places_planned

T = TypeVar("T")
MOST_REMEMBERED = 8


class Planned(NamedTuple):
    """Where and when a plan had a step, and with whom."""

    machine: str
    start: Moment
    end: Moment
    person: str = ""


@dataclass(frozen=True)
class Report:
    """The plan that the shop worked to, against which progress is reported.

    Each method takes `current`, the ledger as it has become since the plan was made.
    """

    plan: Schedule
    ledger: Ledger  # that the plan was made for
    reroutings: tuple[Rerouting, ...] = ()  # of the reloads since

    def after(self, renaming: Renaming) -> "Report":
        """Return the same report for a shop in which these things have been renamed."""
        if not renaming:
            return self
        earlier = map(renaming.conversion(self.ledger.asked), self.reroutings)
        reroutings = (*earlier, *renaming.reroutings)
        return Report(renaming.plan(self.plan), renaming.ledger(self.ledger), reroutings)

    def _caught_up(self, earlier: Ledger, current: Ledger) -> Ledger:
        """Give an earlier ledger today's orders, and the lots that were decided on since the plan.

        It keeps a further lot that only its own progress calls for, after a raised quantity.
        """
        ledger, lots = earlier.with_asked(current.asked, self.reroutings), current.log.lots
        cut = [n for n in lots if n in current.launch.wanted and lots[n] != ledger.log.lots.get(n)]
        if cut and earlier is not self.ledger:
            planned = self.ledger.with_asked(current.asked, self.reroutings).log.lots
            cut = [name for name in cut if lots[name] != planned.get(name)]
        if not cut:
            return ledger
        routes: dict[str, list[StepRecord]] = {}
        for order in cut:
            new = [name for name in current.lots_of(order) if name not in ledger.orders]
            # The plan knows nothing of an order that is split. An added lot leaves the rest alone.
            is_split = any(name not in current.launch.added for name in new)
            routes |= {n: current.records(n) for n in (current.lots_of(order) if is_split else new)}
        decided = {order: lots[order] for order in cut}
        return ledger.with_log(lots={**ledger.log.lots, **decided}).with_records(routes)

    def _remembered(self, key: object, current: Ledger, work_out: Callable[[], T]) -> T:
        """Work something out once for as long as the same is asked. Each correction asks again."""
        answers = vars(self).setdefault("_answers", {})
        is_same = answers.get("asked") is current.asked and answers["lots"] == current.log.lots
        if not is_same or len(answers) > MOST_REMEMBERED:
            answers.clear()
            answers.update(asked=current.asked, lots=current.log.lots)
        if key not in answers:
            answers[key] = work_out()
        return cast(T, answers[key])

    def beginning(self, current: Ledger) -> Ledger:
        """Return the ledger as it was when the plan was made, with today's orders and routes."""
        return self._remembered("beginning", current, lambda: self._caught_up(self.ledger, current))

    def expected(self, current: Ledger, now: Moment | None = None) -> Ledger:
        """Return the ledger as it would be by now if all had gone as planned."""
        now, asked = current.now if now is None else now, self.ledger.asked
        if (asked.start is None) != (current.asked.start is None) or not is_before(
            self.ledger.now, now
        ):
            return self.beginning(current)
        return self._remembered(
            now, current, lambda: self._caught_up(as_planned(self.ledger, self.plan, now), current)
        )

    def corrected(self, current: Ledger) -> list[str]:
        """Name the orders whose progress is not as planned."""
        expected = self.expected(current)
        told = {*current.log.steps, *expected.log.steps}
        return [
            o for o in current.orders if o in told and current.records(o) != expected.records(o)
        ]

    def moved_to(self, current: Ledger, now: Moment) -> Ledger:
        """Move the ledger to another now. Corrected orders stay, and the rest go as planned."""
        now = moment_in(current.asked, now)
        downtimes = tuple(
            replace(each, since=now) if each.since == current.now != self.ledger.now else each
            for each in current.log.downtimes
        )
        return self.filled(current.with_log(now=now, downtimes=downtimes), self.corrected(current))

    def filled(self, current: Ledger, but: Collection[str] = ()) -> Ledger:
        """Set the progress of all orders to what was planned, except for those in `but`."""
        return _with_progress_of(current, self.expected(current), but)

    def unfilled(self, current: Ledger, but: Collection[str] = ()) -> Ledger:
        """Take back all progress since the plan was made, except for the orders in `but`."""
        return _with_progress_of(current, self.beginning(current), but)

    def planned_steps(self, current: Ledger) -> dict[tuple[str, int], Planned]:
        """Return where and when the plan had each step, the earliest first.

        The keys are an order and a place in today's route.
        """
        return self._remembered("steps", current, lambda: self._planned_steps(current))

    def _planned_steps(self, current: Ledger) -> dict[tuple[str, int], Planned]:
        shop, plan, found = self.plan.instance, self.plan, {}
        people, ways = [*(each.name for each in shop.people), ""], by_order(self.reroutings)
        for job, first in zip(shop.jobs, shop.arrays.first.tolist(), strict=False):
            if job.name not in current.orders:
                continue
            was, route = (
                self.ledger.orders[job.name].operations,
                current.orders[job.name].operations,
            )
            done = sum(each.done for each in self.ledger.records(job.name))
            places = traced(was, route, done, ways.get(current.launch.source_of(job.name), ()))
            today = {old: place for place, old in enumerate(places)}
            for at, place in enumerate(places_planned(self.ledger, job), first):
                if place in today:
                    start, end = (
                        moment_in(shop, shop.time(each[at]))
                        for each in (plan.start_ticks, plan.end_ticks)
                    )
                    found[job.name, today[place]] = Planned(
                        shop.machine_names[plan.machine[at]],
                        start,
                        end,
                        people[plan.main_person[at]],
                    )
        return dict(sorted(found.items(), key=lambda item: item[1][1:]))


def _with_progress_of(current: Ledger, model: Ledger, but: Collection[str]) -> Ledger:
    """Return `current` with the progress of `model`, except for the orders in `but`."""
    kept, told = set(but), {*current.log.steps, *model.log.steps}
    settled = {*map(current.launch.source_of, kept)}
    if further := {name: own for name, own in model.log.lots.items() if name not in settled}:
        current = current.with_log(lots={**current.log.lots, **further})
    routes: dict[str, list[StepRecord]] = {
        order: model.records(order)
        for order in current.orders
        if order in told and order not in kept
    }
    # The model knows the set-ups of orders that are gone, and the latest one until now holds.
    known = sorted(
        (*model.log.set_ups.items(), *current.log.set_ups.items()), key=lambda pair: pair[1].at
    )
    set_ups = {machine: each for machine, each in known if not is_before(current.now, each.at)}
    ledger = current.with_records(routes).with_log(
        changeovers=model.log.changeovers, set_ups=set_ups
    )
    # Where a kept order is running, nothing else is.
    ledger = ledger.told(
        each for own in current.running().values() for each in own if each[0] in kept
    )
    return ledger.waiting_for(kept, but=kept)
