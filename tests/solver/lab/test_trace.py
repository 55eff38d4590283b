import itertools
import random
import tracemalloc

import pytest

from solver import (
    ClassicParameters,
    Decoder,
    Exercise,
    InputError,
    Instance,
    Job,
    Operation,
    Trace,
    catalog,
    chromosome_of,
    decode,
    random_chromosome,
    solve,
)
from solver.lab import Origin, numbers_in
from solver.lab import trace as tracing
from tests.solver.lab.plain_python import PlainShop, inserted, neighbours, spx

SMALL = ClassicParameters(population=12, matings=3, local_iterations=5)


def odd_shop(seed):
    """Has releases, second visits to a machine, and work of no length, even a whole job of it."""
    rng = random.Random(seed)
    jobs = [
        Job(
            [Operation(rng.choice("ABC"), rng.choice([0, 1, 2.5, 4, 7])) for _ in range(5)],
            release=rng.choice([0, 0, 3]),
        )
        for _ in range(5)
    ]
    return Instance([Job([Operation("A", 0)]), *jobs])


SHOPS = [catalog.instance("ft06"), catalog.instance("la16"), *map(odd_shop, range(4))]


def relived(plain, life, parents, rate, iterations):
    """Make an individual from nothing but its parents and the random choices on record."""
    if life.origin == "elite":
        operations = plain.operations(parents[life.parent_rows[0]])
        start = plain.sweep(operations)
    else:
        mates, decoded = [parents[row] for row in life.parent_rows], []
        assert len({*life.parent_rows}) == 2
        assert life.origin == ("crossover" if life.draw < rate else "mutation")
        for number, each in enumerate(life.offspring):
            first, second = mates[number % 2], mates[1 - number % 2]
            if life.origin == "crossover":
                child = spx(first, second, each.first_set)
                assert child == tuple(mates[p][at] for p, at in each.sources(life.parents))
            else:
                child = inserted(first, *each.moved)
            assert child == each.chromosome
            decoded.append(plain.justified(plain.operations(child)))
            assert plain.makespan(decoded[-1][1]) == each.makespan
        operations, start = winner = min(decoded, key=lambda each: plain.makespan(each[1]))
        assert decoded.index(winner) == life.winner
    for stand in life.local_search:
        assert {each[:2]: each.start for each in stand.schedule.placements} == start
        path = stand.critical_path
        assert all(a.end == b.start for a, b in itertools.pairwise(path))
        assert all(a.job == b.job or a.machine == b.machine for a, b in itertools.pairwise(path))
        assert (path[0].start, path[-1].end) == (plain.release[path[0].job], plain.makespan(start))
        assert {*stand.pairs} == neighbours(stand.blocks)
        sequence = sorted(operations, key=start.get)
        for swap in (each for each in stand.tried if not each.is_repeat):
            moved = plain.swapped(sequence, swap.front[:2], swap.back[:2])
            neighbour, sequence = (
                plain.justified(moved),
                plain.swapped(moved, swap.back[:2], swap.front[:2]),
            )
            assert plain.makespan(neighbour[1]) == swap.outcome.makespan
            assert swap.is_kept == (swap.outcome.makespan < plain.makespan(start))
        if stand is life.local_search[-1]:
            assert len(stand.tried) == (iterations - 1 if stand.pairs else 0)
        else:
            operations, start = neighbour
    return [job for job, _ in operations], plain.makespan(start)


@pytest.mark.parametrize("shop", SHOPS)
def test_plain_python_breeds_the_same_children_from_the_record(shop):
    trace, plain = Trace(shop, seed=5, generations=4, classic=SMALL), PlainShop(shop)
    for before, population in itertools.pairwise(trace):
        parents = [tuple(each) for each in before.chromosomes.tolist()]
        rate = 0.9 - population.generation / 4 * 0.4
        for row in range(SMALL.population):
            life = trace.life(population.generation, row)
            assert len(life.offspring) == (2 * SMALL.matings if row else 0)
            child, makespan = relived(plain, life, parents, rate, SMALL.local_iterations)
            assert child == population.chromosomes[row].tolist() == [*life.chromosome]
            assert makespan == population.makespans[row] == life.makespan
            assert makespan == trace.schedule(population.generation, row).makespan
        assert trace.life(population.generation, 0).parent_makespans == (before.best,)
    assert {*Origin} == {origin for each in trace for origin in each.origins}


@pytest.mark.parametrize("shop", SHOPS)
@pytest.mark.parametrize("threads", [1, 3])
def test_a_trace_is_the_run_that_solve_makes(shop, threads):
    options = {"seed": 9, "generations": 8, "classic": SMALL}
    result, trace = (
        solve(shop, engine="classic", threads=threads, **options),
        Trace(shop, **options),
    )
    trace.life(1, 3)  # watching changes nothing
    figures = {each.generation: (each.best, each.mean) for each in result.history}
    for generation, (best, mean) in figures.items():
        population = trace.population(generation)
        assert (population.best, population.mean) == (best, pytest.approx(mean))
    first = next(each for each in trace if each.best == result.value)
    assert trace.schedule(first.generation, first.elite) == result.schedule


def test_the_engine_counts_each_decoding_as_an_evaluation():
    shop, options = SHOPS[1], {"generations": 2, "classic": SMALL}
    lives = [Trace(shop, **options).life(g, row) for g in (1, 2) for row in range(12)]
    swaps = [swap for life in lives for stand in life.local_search for swap in stand.tried]
    expected = 12 + sum(len(life.offspring) for life in lives) + sum(not s.is_repeat for s in swaps)
    assert solve(shop, engine="classic", **options).history[-1].evaluations == expected


def test_the_figures_of_a_population():
    population = Trace(SHOPS[0], classic=SMALL).population(3)
    pairs = [*itertools.combinations(population.chromosomes.tolist(), 2)]
    differing = sum(a != b for one, other in pairs for a, b in zip(one, other, strict=True))
    assert population.diversity == pytest.approx(differing / len(pairs) / 36)
    assert population.share(Origin.CROSSOVER) == population.origins.count("crossover") / 11
    assert [population.makespans[row] for row in population.ranking] == sorted(population.makespans)


@pytest.mark.parametrize("shop", SHOPS)
def test_each_pass_of_a_decoding(shop):
    plain, rng = PlainShop(shop), random.Random(1)
    for _ in range(10):
        chromosome = random_chromosome(shop, rng)
        first, backward, last = Exercise(shop).decoding(chromosome).passes
        operations, start = plain.justified(plain.operations(chromosome))
        assert first.chromosome == chromosome
        starts = {each[:2]: each.start for each in first.placements}
        assert starts == plain.sweep(plain.operations(chromosome))
        assert all(each.start >= starts[each[:2]] for each in backward.placements)
        assert [(each[:2], each.start) for each in last.placements] == [
            (each, start[each]) for each in operations
        ]
        schedule = decode(shop, chromosome)
        assert schedule.makespan == last.makespan == Decoder(shop).makespan(chromosome)
        assert decode(shop, chromosome_of(schedule)).makespan <= schedule.makespan
        around = Exercise(shop).neighbourhood(chromosome)
        assert {(each.front, each.back) for each in around.tried} == neighbours(around.blocks)
        sequence = sorted(operations, key=start.get)
        for swap in around.tried:
            moved = plain.swapped(sequence, swap.front[:2], swap.back[:2])
            sequence = plain.swapped(moved, swap.back[:2], swap.front[:2])
            assert swap.outcome.makespan == plain.makespan(plain.justified(moved)[1])


THREE = Instance([Job([Operation(machine, 1) for machine in "ABC"])] * 3)


def test_the_papers_crossover():
    parents = (1, 2, 3, 3, 2, 1, 3, 2, 1), (1, 2, 2, 2, 3, 1, 3, 3, 1)
    assert [child.chromosome for child in Exercise(THREE).crossover(*parents, {2})] == [
        (1, 2, 2, 3, 1, 3, 2, 3, 1),
        (1, 2, 2, 3, 2, 3, 1, 3, 1),
    ]
    for first_set in ({1, 2, 3}, (), {4}):
        with pytest.raises(InputError, match="first set needs some of the jobs 1 to 3"):
            Exercise(THREE).crossover(*parents, first_set)


@pytest.mark.parametrize("text", ["2 1 3", "[2, 1, 3]", "213", "{2;1;3}\n", "J2-J1-J3"])
def test_chromosomes_are_read_as_they_are_printed(text):
    assert numbers_in(text, 3) == (2, 1, 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 0 0 1 1 1 2 2 2", "Gene 1 is 0, .* numbered from 1 to 3"),
        ("1 1 1 2 2 3 3 3", "Job 2 has 3 operations .* names it 2 times"),
        ("", "Job 1 has 3 operations .* names it 0 times"),
        ("1 1 x", "“x” is not the number of a job"),
    ],
)
def test_a_wrong_chromosome_is_refused_with_its_flaw(text, cause):
    with pytest.raises(InputError, match=cause):
        decode(THREE, numbers_in(text, 3))


def test_what_cannot_be_traced_is_named():
    with pytest.raises(InputError, match="this one has waits"):
        Trace(Instance([Job([Operation("A", 1, wait=2)])]))
    with pytest.raises(InputError, match="up to 1,000 operations"):
        Trace(catalog.instance("ta71"))
    with pytest.raises(InputError, match="“Matings” can be 25 at most"):
        Trace(THREE, classic=ClassicParameters(matings=26))
    with pytest.raises(InputError, match="generations 0 to 9"):
        Trace(THREE).population(10)


def test_a_shop_of_one_operation_has_lives_too():
    trace = Trace(Instance([Job([Operation("A", 2)])]), classic=SMALL)
    assert {trace.life(1, row).makespan for row in range(12)} == {2}


@pytest.mark.parametrize(("name", "population"), [("ft06", 2), ("la16", 30)])
def test_a_trace_keeps_to_its_memory(monkeypatch, name, population):
    monkeypatch.setattr(tracing, "MOST_BYTES", 500_000)
    parameters = ClassicParameters(population=population, matings=1)
    trace = Trace(catalog.instance(name), generations=10**9, classic=parameters)
    tracemalloc.start()
    kept = [*trace]
    used = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert len(kept) == trace.last + 1
    assert 200_000 < used < 500_000
