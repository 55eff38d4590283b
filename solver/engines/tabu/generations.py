"""A small population, children that lie between their parents, and a local search on each."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller
from queue import Empty, SimpleQueue
from statistics import fmean
from typing import TypeVar

import numpy as np

from solver.engines.search import Individual, Search
from solver.engines.tabu import sizing
from solver.engines.tabu.plain_starts import PlainStarts
from solver.engines.tabu.plain_worker import PlainWorker
from solver.engines.tabu.survival import survivors
from solver.engines.tabu.whole_starts import WholeStarts
from solver.engines.tabu.whole_worker import WholeWorker
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints

T = TypeVar("T")
FIRST_SPACING = 0.5  # between survivors, as a share of the first population's mean distance


def run(search: Search) -> None:
    if search.plain:
        plan = sizing.plan(search.problem.size, search.settings, search.threads)
    else:
        plan = sizing.whole_plan(search.problem, search.settings, search.threads)
    random = np.random.default_rng(search.settings.seed)
    crew = Crew(search, plan)

    starts = _first_orders(search, crew, plan.children, random)
    if search.is_over():
        return
    population = crew.run([methodcaller("improve", order=order) for order in starts])
    search.end_generation(0, fmean(each.cost for each in population))
    if search.is_over():
        return
    first_spacing = FIRST_SPACING * crew.run([methodcaller("spread", group=population)])[0]

    while not search.is_over() and search.generation != search.settings.generations:
        couples = [_couple(population, child, random) for child in range(plan.children)]
        children = crew.run([methodcaller("breed", parents=couple) for couple in couples])
        spacing = first_spacing * (1 - search.budget_spent)
        choose = partial(survivors, children + population, plan.population, spacing)
        population = crew.run([partial(_with_distance, choose=choose)])[0]
        search.end_generation(search.generation + 1, fmean(each.cost for each in population))


class Crew:
    """Runs tasks on the search's threads, lending each a worker."""

    def __init__(self, search: Search, plan: sizing.Plan) -> None:
        self._search = search
        self._plan = plan
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._next_serial = 0

    def run(self, tasks: Sequence[Callable[[Worker], T]]) -> list[T]:
        first, self._next_serial = self._next_serial, self._next_serial + len(tasks)
        return self._search.in_parallel(
            partial(self._lend, task, serial) for serial, task in enumerate(tasks, first)
        )

    def _lend(self, task: Callable[[Worker], T], serial: int) -> T:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = (PlainWorker if self._search.plain else WholeWorker)(self._search, self._plan)
        worker.serial = serial
        try:
            return task(worker)
        finally:
            self._idle.put(worker)


def _first_orders(
    search: Search, crew: Crew, count: int, random: np.random.Generator
) -> list[Ints]:
    """The best of the given schedule, those of the rules, and random ones."""
    starts = PlainStarts(search.plain) if search.plain else WholeStarts(search.problem)
    candidates = [search.best] if search.best else []
    first_rule, *rules = starts.by_rules()
    made = crew.run([methodcaller("construct", make=first_rule)])
    search.announce()
    rules += [partial(starts.at_random, stream) for stream in random.spawn(count)]
    made += crew.run([methodcaller("construct", make=make) for make in rules])
    search.announce()
    candidates += filter(None, made)
    best = sorted(candidates, key=lambda individual: individual.cost)
    return [individual.order for individual in best[:count]]


def _couple(
    population: list[Individual], child: int, random: np.random.Generator
) -> list[Individual]:
    """Each individual in turn, with a random other."""
    size = len(population)
    return [population[child % size], population[(child + random.integers(1, size)) % size]]


def _with_distance(worker: Worker, choose: Callable[..., list[Individual]]) -> list[Individual]:
    return choose(worker.distance)
