"""Settles which step of a changed route is which, once for all the orders that share it."""

from collections.abc import Hashable, Sequence

from solver.ledger.log import records_of
from solver.ledger.matching import NEW, OWED, Rerouting, places_in, work_of
from solver.ledger.steps import Route, machines_in
from solver.model.errors import listed
from solver.model.instance import Instance
from solver.model.shop.jobs import Job, step_names
from solver.model.shop.operations import Operation
from solver.model.times import show_duration
from solver.planning.choices import Choices
from solver.planning.recognising.versions import Versions

MOST_SHOWN = 12  # steps of a route


def reroutings(versions: Versions, asked: Instance, choices: Choices) -> list[Rerouting]:
    """Match the routes here with those of `asked`, for each order whose route has changed."""
    groups: dict[Hashable, list[tuple[Job, Job]]] = {}
    for job in asked.jobs:
        old = versions.here.job_on_record(job.name)
        if old is None or old.operations == job.operations:
            continue
        if (before := _shape(old.operations)) != (after := _shape(job.operations)):
            key = old.part, job.part or job.name, before, after
            groups.setdefault(key, []).append((old, job))
    found = []
    for pairs in groups.values():
        places = tuple(_Change(versions, asked, pairs, choices).places())
        found += [Rerouting(job.name, old.operations, job.operations, places) for old, job in pairs]
    return found


def show_route(route: Route) -> str:
    """List a route's steps, as in “10 Saw, 20 Lathe”."""
    return listed([_title(route, at) for at in range(len(route))], MOST_SHOWN)


class _Change:
    """The change of one route, and what the orders that have it stand to lose."""

    def __init__(
        self, versions: Versions, asked: Instance, pairs: list[tuple[Job, Job]], choices: Choices
    ) -> None:
        self._old, self._new = pairs[0]
        self._units, self._choices = (versions.here.asked.unit, asked.unit), choices
        here, expected = versions.here, versions.expected
        # For each old step, the orders that have begun it, and those that have it pinned.
        self._begun: list[list[str]] = [[] for _ in self._old.operations]
        self._done = 0
        lots = [
            lot
            for old, _ in pairs
            for lot in (
                map(here.orders.get, here.lots_of(old.name)) if old.name in here.orders else [old]
            )
            if lot
        ]
        self._finished = {lot.name for lot in lots if lot.name in expected.orders}
        self._finished -= {*filter(expected.places_left, self._finished)}
        for job in (lot for lot in lots if lot.name not in here.log.ended):
            told, planned = (records_of(job, each.log) for each in (here, expected))
            self._done = max(self._done, sum(each.done for each in planned))
            for at, record in enumerate(() if all(each.done for each in told) else planned):
                self._begun[at] += [job.name] * record.has_progress
        names = {lot.name for lot in lots}
        self._pinned = {here.place_of(pin) for pin in here.open_pins if pin.job in names}

    def places(self) -> list[int]:
        old, new = self._old.operations, self._new.operations
        if self._old.part and self._new.part and self._old.part != self._new.part:
            # Of another part, only what is clearly the same work has been done.
            places = places_in(old, new, self._done, lambda *_: OWED)
            return [OWED if was == NEW else was for was in places]
        places = places_in(old, new, self._done, self._settle)
        for at in (at for at, was in enumerate(places) if was == NEW):
            later = (name for was in places[at:] if was >= 0 for name in self._begun[was])
            if past := [name for name in dict.fromkeys(later) if name not in self._finished]:
                here = f"Past that point: {listed(past, 3)}"
                options = {
                    NEW: "Skip It: for the orders that are past it",
                    OWED: "Make It Up: plan it for all",
                }
                places[at] = self._ask(at, here, options, NEW)
        return places

    def _settle(self, at: int, others: Sequence[int], likeliest: int) -> int:
        if not any(self._begun[was] or was in self._pinned for was in others):
            return likeliest
        old, lines = self._old.operations, []
        for was in others:
            state = f"begun for {listed(self._begun[was], 3)}" if self._begun[was] else "not begun"
            lines.append(f"{_with_times(old, was, self._units[0])}: {state}")
        options = {was: f"Same Step: it was {_title(old, was)}" for was in others}
        # A step on another machine is not taken as done unless the planner says so.
        step = self._new.operations[at]
        is_alike = likeliest >= 0 and machines_in(old[likeliest]) & machines_in(step)
        options[OWED] = "New Step: plan it for all"
        return self._ask(at, "\n".join(lines), options, likeliest if is_alike else OWED)

    def _ask(self, at: int, here: str, options: dict[int, str], default: int) -> int:
        old, new = self._old.operations, self._new.operations
        owner = f"Part {self._new.part}" if self._new.part else f"Order {self._new.name}"
        return self._choices.option(
            f"{owner}, step {step_names(new)[at]}",
            f"{here}\nRoute: {show_route(old)}",
            f"{_with_times(new, at, self._units[1])}\nRoute: {show_route(new)}",
            options,
            default,
        )


def _shape(route: Route) -> Hashable:
    return tuple((step.step, work_of(step)) for step in route)


def _title(route: Route, at: int) -> str:
    return f"{route[at].step or at + 1} {_where(route[at])}"


def _where(step: Operation) -> str:
    machines = "|".join(each.machine for each in step.options)
    return machines or ("outside" if step.is_outside else "by hand")


def _with_times(route: Route, at: int, unit: str | None) -> str:
    """Name a step with its times and the planner's own words for it."""
    step = route[at]
    times = {" setup": step.setup, " a piece": step.per_piece}
    times = times if any(times.values()) else {"": step.duration}
    shown = [
        show_duration(time, unit, in_days=False) + what for what, time in times.items() if time
    ]
    words = ", ".join([*dict(step.details).values(), *shown])
    return _title(route, at) + f" ({words})" * bool(words)
