"""A small genetic algorithm with a crossover of its own. Change it, and solve again.

A chromosome lists job numbers: the third 2 in it stands for the third operation of job 2.
"""

import random
from collections import Counter
from collections.abc import Sequence
from statistics import fmean

from solver import Decoder, Instance, Report, random_chromosome

POPULATION = 60
TOURNAMENT = 2
MUTATION_RATE = 0.6


def crossover(mother: Sequence[int], father: Sequence[int], rng: random.Random) -> list[int]:
    """Begin as the mother does, and take the remaining operations in the father's sequence."""
    child = list(mother[: rng.randrange(len(mother))])
    taken = Counter(child)
    for job in father:
        if taken[job]:
            taken[job] -= 1
        else:
            child.append(job)
    return child


def mutate(child: list[int], rng: random.Random) -> None:
    """Swap two genes."""
    one, other = rng.randrange(len(child)), rng.randrange(len(child))
    child[one], child[other] = child[other], child[one]


def search(shop: Instance, seed: int, report: Report) -> None:
    """HGA Desktop calls this function, which it knows by the names of its parameters."""
    rng, decoder = random.Random(seed), Decoder(shop)
    population: list[Sequence[int]] = [random_chromosome(shop, rng) for _ in range(POPULATION)]
    evaluations = 0
    while True:  # `report` ends the loop once the time or the generations are used up
        ranked = sorted((decoder.makespan(each), list(each)) for each in population)
        evaluations += len(ranked)
        best, mean = ranked[0][1], fmean(makespan for makespan, _ in ranked)
        is_for_makespan = report.settings.objective == "makespan"
        report(decoder.schedule(best), mean if is_for_makespan else None, evaluations)

        population = [best]
        while len(population) < POPULATION:
            mother, father = (min(rng.sample(ranked, TOURNAMENT))[1] for _ in range(2))
            child = crossover(mother, father, rng)
            if rng.random() < MUTATION_RATE:
                mutate(child, rng)
            population.append(child)
