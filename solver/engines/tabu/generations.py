"""A small population, children that lie between their parents, and a local search on each."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller
from queue import Empty, SimpleQueue
from statistics import fmean
from typing import TypeVar

import numpy as np

from solver.engines.costs import Individual
from solver.engines.search import Search
from solver.engines.tabu import easing, sizing, steadying
from solver.engines.tabu.crew_starts import CrewStarts
from solver.engines.tabu.crew_worker import CrewWorker
from solver.engines.tabu.open_worker import OpenStarts, OpenWorker
from solver.engines.tabu.permutation_starts import PermutationStarts
from solver.engines.tabu.permutation_worker import PermutationWorker, solve_exactly
from solver.engines.tabu.plain_starts import PlainStarts
from solver.engines.tabu.plain_worker import PlainWorker
from solver.engines.tabu.pool_worker import PoolWorker
from solver.engines.tabu.proof import Proof
from solver.engines.tabu.stages import stages
from solver.engines.tabu.sweeping_worker import SweepingWorker
from solver.engines.tabu.whole_starts import WholeStarts
from solver.engines.tabu.whole_worker import WholeWorker
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints

T = TypeVar("T")
FEW = 4
FIRST_SPACING = 0.5  # between survivors, as a share of the first population's mean distance


def run(search: Search) -> None:
    settings, problem = search.settings, search.problem
    steadies = search.wants_sturdy and not problem.crew  # steadying knows no people
    eases = search.wants_sturdy and bool(settings.margin)
    allowed = (settings.seconds_allowed or 0) * (settings.generations is None)
    for_easing = allowed * easing.SHARE * eases
    search.kept_back = for_easing + allowed * steadying.share_of_time(search) * steadies
    if sizing.suits_enumeration(problem):
        solve_exactly(search)
    elif not search.goal_met:
        _breed(search)
    # With a margin the makespan is no goal, so the best plan is only one of many that tie.
    goes_on = not search.is_over() or (settings.margin and settings.target is None)
    search.kept_back = for_easing
    if steadies and goes_on and not search.halt[0]:
        steadying.steady(search)
    if eases and goes_on and not search.halt[0]:
        easing.ease(search)


def _breed(search: Search) -> None:
    random = np.random.default_rng(search.settings.seed)
    workers, proof = Workers(search), Proof.of(search)
    search.can_count = not search.problem.crew
    population: list[Individual] = []
    for seconds in stages(search):
        search.begin_stage(seconds)
        workers.plan = sizing.plan_for(search, seconds)
        # A small population had no time to grow alike, and couldn't catch up from fresh starts.
        if not population or (workers.plan.population > FEW and not sizing.suits_windows(search)):
            population = _first_population(search, workers, random)
        if not search.is_over():
            _evolve(search, workers, proof, population, random)
        if search.is_over():
            return


def _first_population(
    search: Search, workers: "Workers", random: np.random.Generator
) -> list[Individual]:
    starts = _first_sequences(search, workers, workers.plan.children, random)
    if search.is_over():
        return []
    population = workers.run([methodcaller("improve", sequence=sequence) for sequence in starts])
    search.end_generation(search.generation, fmean(each.cost for each in population))
    return population


def _evolve(
    search: Search,
    workers: "Workers",
    proof: Proof | None,
    population: list[Individual],
    random: np.random.Generator,
) -> None:
    plan = workers.plan
    first_spacing = FIRST_SPACING * workers.run([methodcaller("spread", group=population)])[0]
    while not search.is_over() and not search.is_stage_over:
        couples = [_couple(population, child, random) for child in range(plan.children)]
        children = workers.breed(couples, proof)
        spacing = first_spacing * (1 - search.budget_spent)
        population[:] = workers.run([methodcaller("survivors", children, population, spacing)])[0]
        search.end_generation(search.generation + 1, fmean(each.cost for each in population))


class Workers:
    """Runs tasks on the search's threads, lending each a worker."""

    plan: sizing.Plan

    def __init__(self, search: Search) -> None:
        self._search = search
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._next_serial = 0

    def run(self, tasks: Sequence[Callable[[Worker], T]]) -> list[T]:
        return self._search.in_parallel(self._lent(tasks))

    def breed(
        self, couples: Sequence[Sequence[Individual]], proof: Proof | None
    ) -> list[Individual]:
        """A proof goes on meanwhile, and a better schedule that it meets joins the children."""
        search = self._search
        tasks: list[Callable[[], Individual | None]]
        tasks = self._lent([methodcaller("breed", parents=couple) for couple in couples])
        if proof is None or search.best is None:
            return [each for each in search.in_parallel(tasks) if each]
        tasks.insert(0, partial(proof.advance, search.best.cost, self.plan.proof_seconds))
        found, *children = search.in_parallel(tasks)
        if found:
            search.offer(found.cost, found.sequence, self._next_serial - 1)
        search.raise_bound(proof.bound)
        return [each for each in (*children, found) if each]

    def _lent(self, tasks: Sequence[Callable[[Worker], T]]) -> list[Callable[[], T]]:
        first, self._next_serial = self._next_serial, self._next_serial + len(tasks)
        return [partial(self._lend, task, first + at, at) for at, task in enumerate(tasks)]

    def _lend(self, task: Callable[[Worker], T], serial: int, place: int) -> T:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = _new_worker(self._search)
        worker.serial, worker.place, worker.plan = serial, place, self.plan
        try:
            return task(worker)
        finally:
            self._idle.put(worker)


def _new_worker(search: Search) -> Worker:
    if sizing.suits_permutations(search):
        return PermutationWorker(search)
    if search.problem.is_open:
        return OpenWorker(search)
    if sizing.suits_windows(search):
        return SweepingWorker(search)
    if search.problem.crew:
        return (PoolWorker if sizing.suits_pool(search.problem) else CrewWorker)(search)
    return PlainWorker(search) if search.plain else WholeWorker(search)


def _starts(
    search: Search,
) -> PlainStarts | PermutationStarts | OpenStarts | CrewStarts | WholeStarts:
    if search.plain:
        return PlainStarts(search.plain, search.bound, search.halt)
    if sizing.suits_permutations(search):
        return PermutationStarts(search)
    if search.problem.is_open:
        return OpenStarts(search)
    return (CrewStarts if search.problem.crew else WholeStarts)(search.problem)


def _first_sequences(
    search: Search, workers: Workers, count: int, random: np.random.Generator
) -> list[Ints]:
    """The best of the given schedule, those of the rules, and random ones."""
    starts = _starts(search)
    candidates = [search.best] if search.best else []
    first_rule, *rules = starts.by_rules()
    made = workers.run([methodcaller("construct", make=first_rule)])
    search.announce()
    rules += [partial(starts.at_random, stream) for stream in random.spawn(count)]
    made += workers.run([methodcaller("construct", make=make) for make in rules])
    search.announce()
    candidates += filter(None, made)
    best = sorted(candidates, key=lambda individual: individual.cost)
    if search.problem.followed:  # the others are too far from that plan to be of use
        return [best[0].sequence] * count
    return [individual.sequence for individual in best[:count]]


def _couple(
    population: list[Individual], child: int, random: np.random.Generator
) -> list[Individual]:
    """Each individual in turn, with a random other."""
    size = len(population)
    return [population[child % size], population[(child + random.integers(1, size)) % size]]
