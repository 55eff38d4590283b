"""One way in for every engine."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from solver.engines import classic, rules, tabu
from solver.engines.encoding import Encoding
from solver.engines.reporter import Reporter
from solver.engines.result import Progress, Result
from solver.engines.search import Search
from solver.engines.settings import Settings, available_cores
from solver.model.bounds import lower_bound_ticks
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedule import Schedule
from solver.model.times import MAX_HORIZON

ENGINES = {"tabu": tabu.run, "classic": classic.run} | dict.fromkeys(rules.RULES, rules.run)


def solve(
    instance: Instance,
    settings: Settings | None = None,
    *,
    initial: Schedule | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Result:
    """Search for a short schedule. `options` are fields of `Settings`, such as `time_limit=10`.

    Unless it finds better, the result is `initial`. Setting `stop` ends the run with the best
    schedule so far. `on_progress` is called on the caller's thread.
    """
    began = time.perf_counter()
    settings = replace(settings or Settings(), **options)
    if initial is not None and not instance.is_same_shop(initial.instance):
        raise InputError("The schedule to start from belongs to another shop.")

    encoding = Encoding(instance)
    bound = lower_bound_ticks(instance)
    target = math.floor(min(settings.target or 0, MAX_HORIZON) * instance.arrays.scale + 1e-6)
    reporter = Reporter(encoding, bound, on_progress)
    with ThreadPoolExecutor(settings.threads or available_cores(), "solver") as pool:
        search = Search(
            problem=encoding.problem,
            settings=settings,
            goal=min(max(bound, target), MAX_HORIZON),
            began=began,
            pool=pool,
            stop=stop or threading.Event(),
            report=reporter.report,
        )
        try:
            if initial is not None or encoding.problem.size == 0:
                order = encoding.order_of(initial) if initial else encoding.problem.job
                encoding.graph.load(order)
                search.offer(encoding.graph.makespan, order, serial=-1)
                search.announce()
            if not search.goal_met:
                ENGINES[settings.engine](search)
        finally:
            search.halt[0] = 1  # after an exception, lets the pool's tasks end

    assert search.best is not None
    schedule = encoding.schedule_of(search.best.order)
    if initial is not None and initial.makespan <= schedule.makespan:
        schedule = Schedule(instance, initial.start_ticks)
    if not reporter.history or schedule.makespan < reporter.history[-1].best:
        reporter.report(search, always=True)
    return Result(
        schedule=schedule,
        settings=settings,
        lower_bound=instance.time(bound),
        generations=search.generation,
        seconds=search.seconds,
        seconds_to_best=search.seconds_to_best,
        stopped=search.stopped,
        history=tuple(reporter.history),
    )
