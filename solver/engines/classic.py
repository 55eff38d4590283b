"""The hybrid genetic algorithm of Cai, Wang and Hu, “An Effective Hybrid Genetic Algorithm for
Job Problem Scheduling Problem”. Step numbers are those of its section III-F.
"""

import math
from functools import partial

import numpy as np

from solver.engines.search import Search
from solver.engines.settings import ClassicParameters
from solver.kernels.ints import Ints
from solver.kernels.plain.breeder import Breeder
from solver.kernels.plain.decoder import Decoder
from solver.model.errors import InputError

UNFILLED = np.iinfo(np.int32).max
MAX_GENES = 500_000_000


def crossover_rate(parameters: ClassicParameters, generation: int, last_generation: int) -> float:
    """Equation 5."""
    fall = parameters.crossover_start - parameters.crossover_end
    return parameters.crossover_start - generation / last_generation * fall


def run(search: Search) -> None:
    # Step 1
    assert search.plain
    problem, settings, parameters = search.plain, search.settings, search.settings.classic
    last_generation = settings.generations_allowed(problem.size) or 0
    local_iterations = parameters.local_iterations
    if local_iterations is None:
        local_iterations = math.ceil(problem.job_count / 2)
    if parameters.population * problem.size > MAX_GENES:
        raise InputError(
            f"A population of {parameters.population:,} needs too much memory for this shop. "
            f"Use {MAX_GENES // problem.size:,} at most."
        )
    decoder = Decoder(problem, search.halt)
    rows = np.arange(parameters.population, dtype=np.int32)
    shares = [
        (Breeder(problem, search.halt, settings.seed, parameters.matings, local_iterations), share)
        for share in np.array_split(rows, min(search.threads, len(rows)))
    ]

    # Step 2
    genes, parents = np.empty((2, parameters.population, problem.size), np.int32)
    makespans = np.full(parameters.population, UNFILLED, np.int32)
    search.in_parallel(partial(each.populate, genes, makespans, share) for each, share in shares)
    if search.best is not None:
        makespans[0], genes[0] = search.best.cost, problem.job[search.best.order]
    elite = _record(search, decoder, 0, genes, makespans)

    # Steps 3 to 11
    for generation in range(1, last_generation + 1):
        if search.is_over():
            break
        parents, genes = genes, parents
        makespans.fill(UNFILLED)
        rate = crossover_rate(parameters, generation, last_generation)
        search.in_parallel(
            partial(each.breed, parents, elite, generation, rate, genes, makespans, share)
            for each, share in shares
        )
        elite = _record(search, decoder, generation, genes, makespans)


def _record(search: Search, decoder: Decoder, generation: int, genes: Ints, makespans: Ints) -> int:
    """Report a population, and return the row of its elite."""
    elite = int(makespans.argmin())
    if search.best is None or makespans[elite] < search.best.cost:
        search.offer(decoder.replay(genes[elite]), decoder.order)
    if makespans.max() < UNFILLED:
        search.end_generation(generation, float(makespans.mean()))
    return elite
