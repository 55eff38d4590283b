"""One way in for every engine."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from solver.engines import baselines, classic, own, tabu
from solver.engines.algorithms import Algorithm
from solver.engines.crew_encoding import CrewEncoding, encoding_of
from solver.engines.encoding import Encoding
from solver.engines.following import still_holds
from solver.engines.reporter import Reporter
from solver.engines.result import OTHER_COSTS, Progress, Result
from solver.engines.search import Search
from solver.engines.settings import Settings, available_cores
from solver.kernels.ints import Ints
from solver.kernels.objective import Objective
from solver.ledger.carrying import reshuffled
from solver.ledger.instances import launched
from solver.model.errors import InputError, OutOfHours, listed
from solver.model.instance import Instance
from solver.model.schedules.bounds import Bounds
from solver.model.schedules.hours_left import check_hours_suffice
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stretching import stretched
from solver.model.shop.kinds import ShopKind
from solver.model.times import Time

SEARCHES = {"tabu": tabu.run, "classic": classic.run}


def solve(
    instance: Instance,
    settings: Settings | None = None,
    *,
    initial: Schedule | None = None,
    follow: Schedule | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Result:
    """Search for a good schedule. `options` are fields of `Settings`, such as `time_limit=10`.

    Unless it finds better, the result is `initial` with its idle gaps filled. It keeps the machines
    and queues of the plan to `follow`, which may be of an earlier day, unless a change pays for
    the upset or fills a gap. So with either plan, a dispatch rule's result is its own only if that
    is the better, and the classic engine has the plan in its first population.

    Setting `stop` ends the run with the best schedule so far. `on_progress` is called
    on the caller's thread.
    """
    began = time.perf_counter()
    settings, instance = replace(settings or Settings(), **options), launched(instance)
    if initial is not None and not instance.is_same_shop(initial.instance):
        raise InputError("The schedule to start from belongs to another shop.")
    if follow is not None and not isinstance(follow, Schedule):
        raise InputError(
            "The plan to follow must be a Schedule. `read_plan` reads one from a file."
        )

    check_hours_suffice(instance)
    if isinstance(settings.engine, Algorithm):
        if settings.margin or initial is not None or follow is not None:
            raise InputError(
                f"{settings.engine} gets only the shop and a seed, so it can't take a margin, a "
                "schedule to start from or a plan to follow."
            )
        return own.run(settings.engine, instance, settings, stop or threading.Event(), on_progress)
    if reason := baselines.why_not(settings.engine, instance):
        raise InputError(reason)
    stated = searched = encoding_of(instance, settings.objective)
    if settings.margin or follow is not None:
        searched = _searched(stated, settings, follow)
    given = _given_sequences(searched, initial)
    has_promises = searched.problem.objective.spares_the_punctual
    if settings.margin and searched.problem.followed and has_promises:
        searched.keep_promises(stated, given[-1])
    is_for_a_floor = bool(instance.start or settings.margin) and has_promises
    is_for_a_floor &= instance.kind is ShopKind.JOB
    holds = follow is not None and still_holds(follow, instance)
    seeks_slack = is_for_a_floor and bool(settings.margin) and settings.engine == "tabu"
    reporter = Reporter(stated, searched, on_progress)
    with ThreadPoolExecutor(settings.threads or available_cores(), "solver") as pool:
        search = Search(
            problem=searched.problem,
            plain=searched.plain,
            settings=settings,
            bound=searched.makespan_bound,
            # No shorter makespan pays for a move in a plan that still holds, or for less slack.
            goal=searched.goal(settings.target, holds or seeks_slack),
            wants_sturdy=is_for_a_floor and not holds,
            began=began,
            pool=pool,
            stop=stop or threading.Event(),
            report=reporter.report,
        )
        try:
            for sequence in given:
                search.offer(*searched.appraiser.tightened(sequence), serial=-1)
            search.announce()
            if seeks_slack or not search.goal_met:
                SEARCHES.get(settings.engine, partial(baselines.run, searched))(search)
        finally:
            search.halt[0] = 1  # after an exception, lets the pool's tasks end

    assert search.best is not None
    keeps_gaps = settings.engine in baselines.SEQUENCERS  # they are part of such a result
    if not keeps_gaps:
        search.best = searched.appraiser.tightened(search.best.sequence)
    sequence = stated.sequence_from(searched, search.best.sequence)
    # The stated times leave other gaps, and no followed plan is worth a machine standing idle.
    if searched is not stated and not keeps_gaps:
        sequence = stated.without_gaps(sequence)
    schedule = stated.schedule_of(sequence)
    if search.is_exact and not searched.problem.objective.counts_jobs:
        search.raise_bound(search.best.cost)
    reporter.close(search, schedule)
    return Result(
        schedule=schedule,
        settings=settings,
        lower_bound=instance.time(search.bound if searched is stated else stated.makespan_bound),
        tardiness_bound=stated.tardiness_bound,
        cost_bound=stated.cost_bound if settings.objective in OTHER_COSTS else None,
        is_exact=search.is_exact and searched is stated,
        generations=search.generation,
        seconds=search.seconds,
        seconds_to_best=search.seconds_to_best,
        stopped=search.stopped,
        history=tuple(reporter.history),
        moved=None if follow is None else int(reshuffled(follow, schedule).sum()),
    )


def lower_bound(instance: Instance) -> Time:
    """Return a makespan that no schedule can beat.

    It comes from the longest chain of steps, or from the load of machines, people or a tool.
    """
    return Bounds(launched(instance)).value(Objective.MAKESPAN)


def solve_by_rules(
    instance: Instance,
    objective: Objective | str = Objective.MAKESPAN,
    *,
    stop: threading.Event | None = None,
) -> list[Result]:
    """Run each dispatch rule and other baseline that applies to a shop.

    One is left out if `stop` cuts it short, or if it needs a machine whose hours have run out.
    """
    results, stop = [], stop or threading.Event()
    for engine in baselines.engines_for(instance):
        if engine not in SEARCHES and not stop.is_set():
            with suppress(OutOfHours):
                results.append(solve(instance, engine=engine, objective=objective, stop=stop))
    return [each for each in results if not each.stopped]


def rules_left_out(instance: Instance, results: Sequence[Result]) -> str:
    """Say which rules had no plan in `solve_by_rules`, if any."""
    ran = {*SEARCHES, *(each.settings.engine for each in results)}
    names = listed([each for each in baselines.engines_for(instance) if each not in ran])
    return names and f"A machine's hours run out before the work is done by {names}."


def _searched(stated: Encoding, settings: Settings, follow: Schedule | None) -> Encoding:
    """Encode the shop as the search sees it, with the margin and the plan to follow."""
    shop, margin = stated.instance, settings.margin
    if isinstance(stated, CrewEncoding):
        searched = CrewEncoding(shop, settings.objective, follow)
        if margin:
            searched.keep_margin(margin)
        return searched
    if margin:
        try:
            shop = stretched(shop, margin)
            check_hours_suffice(shop)
        except InputError as error:
            raise InputError(f"With a margin of {margin:g} %, there is no plan. {error}") from None
    return Encoding(shop, settings.objective, follow)


def _given_sequences(encoding: Encoding, initial: Schedule | None) -> list[Ints]:
    """The sequences that there are before any search, the initial one last."""
    if encoding.problem.size == 0:
        return [encoding.problem.job]
    sequences = [encoding.carried, None if initial is None else encoding.sequence_of(initial)]
    return [each for each in sequences if each is not None and len(each) >= encoding.problem.size]
