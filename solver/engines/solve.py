"""One way in for every engine."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from solver.engines import classic, own, rules, tabu
from solver.engines.algorithms import Algorithm
from solver.engines.crew_encoding import CrewEncoding, encoding_of
from solver.engines.encoding import Encoding
from solver.engines.following import still_holds
from solver.engines.reporter import Reporter
from solver.engines.result import OTHER_COSTS, Progress, Result
from solver.engines.search import Search
from solver.engines.settings import Settings, available_cores
from solver.kernels.ints import Ints
from solver.ledger.carrying import reshuffled
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stretching import stretched
from solver.model.ticks.limits import check_hours_suffice

ENGINES = {"tabu": tabu.run, "classic": classic.run} | dict.fromkeys(rules.RULES, rules.run)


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
    the upset. So with either plan, a dispatch rule's result is its own only if that is the better,
    and the classic engine has the plan in its first population.

    Setting `stop` ends the run with the best schedule so far. `on_progress` is called
    on the caller's thread.
    """
    began = time.perf_counter()
    settings = replace(settings or Settings(), **options)
    if initial is not None and not instance.is_same_shop(initial.instance):
        raise InputError("The schedule to start from belongs to another shop.")
    if follow is not None and not isinstance(follow, Schedule):
        raise InputError(
            "The plan to follow must be a Schedule. `read_plan` reads one from a file."
        )

    check_hours_suffice(instance.arrays, instance.machines)
    if isinstance(settings.engine, Algorithm):
        if settings.margin or initial is not None or follow is not None:
            raise InputError(
                f"{settings.engine} gets only the shop and a seed, so it can't take a margin, a "
                "schedule to start from or a plan to follow."
            )
        return own.run(settings.engine, instance, settings, stop or threading.Event(), on_progress)
    stated = searched = encoding_of(instance, settings.objective)
    if settings.margin or follow is not None:
        searched = _searched(stated, settings, follow)
    given = _given_sequences(searched, initial)
    has_promises = searched.problem.objective.spares_the_punctual
    if settings.margin and searched.problem.followed and has_promises:
        searched.keep_promises(stated, given[-1])
    is_for_a_floor = bool(instance.start and has_promises)
    is_for_a_floor &= not searched.problem.crew  # steadying knows no people
    holds = follow is not None and still_holds(follow, instance)
    reporter = Reporter(stated, searched, on_progress)
    with ThreadPoolExecutor(settings.threads or available_cores(), "solver") as pool:
        search = Search(
            problem=searched.problem,
            plain=searched.plain,
            settings=settings,
            bound=searched.makespan_bound,
            goal=searched.goal(settings.target, holds),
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
            if not search.goal_met:
                ENGINES[settings.engine](search)
        finally:
            search.halt[0] = 1  # after an exception, lets the pool's tasks end

    assert search.best is not None
    search.best = searched.appraiser.tightened(search.best.sequence)
    sequence = stated.sequence_from(searched, search.best.sequence)
    if settings.margin and follow is None:  # the stated times leave other gaps
        sequence = stated.appraiser.tightened(sequence).sequence
    schedule = stated.schedule_of(sequence)
    if search.is_exact and not searched.problem.objective.counts_jobs:
        search.raise_bound(search.best.cost)
    reporter.close(search, schedule)
    return Result(
        schedule=schedule,
        settings=settings,
        lower_bound=instance.time(search.bound if searched is stated else stated.makespan_bound),
        tardiness_bound=stated.tardiness_bound,
        cost_bound=stated.value_bound if settings.objective in OTHER_COSTS else None,
        is_exact=search.is_exact and searched is stated,
        generations=search.generation,
        seconds=search.seconds,
        seconds_to_best=search.seconds_to_best,
        stopped=search.stopped,
        history=tuple(reporter.history),
        moved=None if follow is None else int(reshuffled(follow, schedule).sum()),
    )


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
            check_hours_suffice(shop.arrays, shop.machines)
        except InputError as error:
            raise InputError(f"With a margin of {margin:g} %, there is no plan. {error}") from None
    return Encoding(shop, settings.objective, follow)


def _given_sequences(encoding: Encoding, initial: Schedule | None) -> list[Ints]:
    """The sequences that there are before any search, the initial one last."""
    if encoding.problem.size == 0:
        return [encoding.problem.job]
    sequences = [encoding.carried, None if initial is None else encoding.sequence_of(initial)]
    return [each for each in sequences if each is not None and len(each) >= encoding.problem.size]
