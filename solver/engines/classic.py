"""The hybrid genetic algorithm of Bin Cai, Shilong Wang and Haibo Hu.

Their paper is “An Effective Hybrid Genetic Algorithm for Job Shop Scheduling Problem”, and the step
numbers are those of its section III-F.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from solver.engines.costs import appraiser_for, cost
from solver.engines.search import Search
from solver.engines.settings import ClassicParameters, Settings
from solver.kernels.breeder import Breeder
from solver.kernels.crew.judge import CrewJudge
from solver.kernels.ints import Ints
from solver.kernels.open.judge import OpenJudge
from solver.kernels.plain.judge import PlainJudge
from solver.kernels.problem import Problem
from solver.kernels.tape import Tape
from solver.kernels.whole.judge import WholeJudge
from solver.model.errors import InputError

MAX_GENES = 500_000_000
AnyJudge = PlainJudge | WholeJudge | OpenJudge | CrewJudge


def crossover_rate(parameters: ClassicParameters, generation: int, last_generation: int) -> float:
    """Return a generation's crossover rate, by the paper's equation 5."""
    fall = parameters.crossover_start - parameters.crossover_end
    return parameters.crossover_start - generation / last_generation * fall


def local_iterations(parameters: ClassicParameters, job_count: int) -> int:
    """Return LOC_ITER, which is half the jobs unless it is given."""
    given = parameters.local_iterations
    return math.ceil(job_count / 2) if given is None else given


class Evolution:
    """A population, and the steps that make the next one. The engine and the Lab both run it.

    Each share of the rows has a breeder of its own, and `perform` carries out their tasks.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        shares: Iterable[tuple[Ints, AnyJudge]],
        halt: Ints,
        perform: Callable[[Iterable[Callable[[], None]]], object],
        tape: Tape | None = None,
    ) -> None:
        # Step 1
        self.parameters = parameters = settings.classic
        self.last_generation = settings.generations_allowed(problem.size) or 0
        iterations = local_iterations(parameters, problem.job_count)
        self._shares = [
            (
                Breeder(problem, judge, halt, settings.seed, parameters.matings, iterations, tape),
                rows,
            )
            for rows, judge in shares
        ]
        self._perform = perform
        self.genes, self._parents = np.empty((2, parameters.population, problem.size), np.int32)
        self.scores = np.full(parameters.population, np.inf, float)

    @property
    def elite(self) -> int:
        return int(self.scores.argmin())

    @property
    def evaluations(self) -> int:
        return sum(breeder.judge.evaluations for breeder, _ in self._shares)

    def populate(self) -> None:
        """Make the first population (step 2)."""
        self._perform(
            partial(each.populate, self.genes, self.scores, rows) for each, rows in self._shares
        )

    def breed(self, generation: int) -> None:
        """Replace the population with its children (steps 4 to 11)."""
        elite, parents, genes = self.elite, self.genes, self._parents
        self.genes, self._parents = genes, parents
        self.scores.fill(np.inf)
        rate = crossover_rate(self.parameters, generation, self.last_generation)
        self._perform(
            partial(each.breed, parents, elite, generation, rate, genes, self.scores, rows)
            for each, rows in self._shares
        )


def run(search: Search) -> None:
    problem, population = search.problem, search.settings.classic.population
    if population * problem.size > MAX_GENES:
        raise InputError(
            f"A population of {population:,} needs too much memory for this shop. "
            f"Use {MAX_GENES // problem.size:,} at most."
        )
    judge = _judge(search)
    shares = np.array_split(np.arange(population, dtype=np.int32), min(search.threads, population))
    evolution = Evolution(
        problem,
        search.settings,
        [(rows, _judge(search)) for rows in shares],
        search.halt,
        search.in_parallel,
    )
    evolution.populate()
    if search.best is not None:
        first = evolution.genes[0]
        first[:] = problem.gene[_operations_in_turn(problem, search.best.sequence)]
        evolution.scores[0] = (
            search.best.cost if isinstance(judge, PlainJudge) else judge.rescore(first)
        )
    _record(search, judge, 0, evolution)

    # Step 3
    for generation in range(1, evolution.last_generation + 1):
        if search.is_over():
            break
        evolution.breed(generation)
        _record(search, judge, generation, evolution)


def _operations_in_turn(problem: Problem, sequence: Ints) -> np.ndarray:
    if problem.crew:
        return np.argsort(sequence[problem.size : 2 * problem.size], kind="stable")
    return problem.operation[sequence]


def _judge(search: Search) -> AnyJudge:
    if search.plain:
        return PlainJudge(search.plain, search.halt)
    if search.problem.is_open:
        return OpenJudge(search.problem, search.halt)
    return (CrewJudge if search.problem.crew else WholeJudge)(search.problem, search.halt)


def _record(search: Search, judge: AnyJudge, generation: int, evolution: Evolution) -> None:
    """Report a population and its elite."""
    scores, search.evaluations = evolution.scores, evolution.evaluations
    tardiness, makespan, sequence = judge.replay(evolution.genes[evolution.elite])
    worth = cost(tardiness, makespan)
    if search.problem.followed:  # the paper's loop knows no upset, so only its elite is priced
        worth = appraiser_for(search.problem, search.halt).timed(sequence).cost
    if search.best is None or worth < search.best.cost:
        search.offer(worth, sequence)
    if np.isfinite(scores).all():
        unit = cost(1, 0) if search.problem.objective.counts_jobs else 1
        search.end_generation(generation, float(np.floor(scores).mean() * unit))
