"""A run of the classic engine, kept generation by generation."""

# The kinds of entry are declared in C, where mypy can't see them.
# mypy: disable-error-code="attr-defined"

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.engines.classic import Evolution, crossover_rate, local_iterations
from solver.engines.settings import PARAMETERS, Settings
from solver.kernels.ints import zeros
from solver.kernels.plain.judge import PlainJudge
from solver.kernels.tape import GENES, MATES, Tape
from solver.lab.chromosomes import Decoder, why_not_plain
from solver.lab.decoding import TapeReader
from solver.lab.life import Life, Origin, read_local_search, read_mating
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.times import Time

MOST_BYTES = 100_000_000  # for all the generations that a trace keeps
MOST_OPERATIONS = 1000
# These bound the size of one life, and the time that it takes to replay.
LIMITS = {"population": 1000, "matings": 25, "local_iterations": 1000}
# Beside the genes. Measured with tracemalloc, and rounded up.
_BYTES_A_ROW, _BYTES_A_GENERATION = 64, 1000


@dataclass(frozen=True, kw_only=True, eq=False, slots=True)
class Population:
    """One generation, after its local search. Row 0 is the elite's, except in generation 0."""

    generation: int
    chromosomes: NDArray[np.uint16] = field(repr=False)  # one in each row
    makespans: tuple[Time, ...] = field(repr=False)
    origins: tuple[Origin, ...] = field(repr=False)
    crossover_rate: float | None  # Pc, by which it was bred
    elite: int  # the row that the next generation copies
    best: Time
    mean: float
    diversity: float  # the share of places at which two chromosomes differ, over all pairs

    def share(self, origin: Origin) -> float:
        """Return the share of the children, who are all but the elite, that have this origin."""
        return self.origins[1:].count(origin) / (len(self.origins) - 1)

    @property
    def ranking(self) -> list[int]:
        """The rows, from the shortest makespan to the longest."""
        return sorted(range(len(self.makespans)), key=self.makespans.__getitem__)


def why_not_traceable(shop: Instance) -> str:
    if shop.operation_count > MOST_OPERATIONS:
        return (
            f"The Lab takes shops of up to {MOST_OPERATIONS:,} operations, and this one has "
            f"{shop.operation_count:,}."
        )
    return why_not_plain(shop)


class Trace:
    """The run that `solve(shop, engine="classic")` makes with the same seed and parameters.

    As in the paper, it runs all its generations, even after it has met the lower bound. Each is
    bred when it is first asked for. One thread may breed while another looks at what is `kept`.
    """

    def __init__(self, shop: Instance, settings: Settings | None = None, **options: Any) -> None:
        if reason := why_not_traceable(shop):
            raise InputError(reason)
        self.shop = shop
        self.settings = replace(replace(settings or Settings(), **options), engine="classic")
        parameters = self.settings.classic
        for name, most in LIMITS.items():
            if (getattr(parameters, name) or 0) > most:
                title = PARAMETERS[name].title
                raise InputError(f"In the Lab, “{title}” can be {most:,} at most.")
        self.kept: list[Population] = []
        self._decoder = decoder = Decoder(shop)
        self._tape = Tape(MATES)
        self._evolution = self._evolution_of(range(parameters.population), self._tape)
        self.local_iterations = local_iterations(parameters, decoder.problem.job_count)
        self.lower_bound = shop.time(decoder.encoding.makespan_bound)
        self.generations = self._evolution.last_generation  # the paper's MAX_GEN
        each = parameters.population * (2 * decoder.problem.size + _BYTES_A_ROW)
        # A run that would take more memory is cut short here.
        self.last = min(self.generations, MOST_BYTES // (each + _BYTES_A_GENERATION) - 1)

    def __iter__(self) -> Iterator[Population]:
        return map(self.population, range(self.last + 1))

    def population(self, generation: int) -> Population:
        if not 0 <= generation <= self.last:
            raise InputError(f"This trace has the generations 0 to {self.last:,}.")
        while len(self.kept) <= generation:
            self.kept.append(self._breed_next())
        return self.kept[generation]

    def schedule(self, generation: int, row: int) -> Schedule:
        chromosome = self._population_with(generation, row).chromosomes[row]
        return self._decoder.schedule_of_decoded(self._decoder.genes(chromosome))

    def life(self, generation: int, row: int) -> Life:
        """Make one individual again from its own random stream, this time with a full tape."""
        population, tape = self._population_with(generation, row), Tape()
        evolution = self._evolution_of([row], tape, judge_writes=True)
        if generation:
            before = self.kept[generation - 1]
            jobs = self._decoder.job_numbers
            evolution.genes[:] = np.searchsorted(jobs, before.chromosomes)
            evolution.scores[before.elite] = 0
            evolution.breed(generation)
        else:
            evolution.populate()
        reader = TapeReader(self._decoder, tape)
        life = Life(
            generation=generation,
            row=row,
            origin=population.origins[row],
            chromosome=self._decoder.chromosome(evolution.genes[row]),
            makespan=self._decoder.time(evolution.scores[row]),
        )
        if not generation:
            reader.skip(GENES)
            return replace(life, decoding=reader.decoding())
        rows: tuple[int, ...] = (before.elite,)
        if row:
            rows, draw, offspring, winner = read_mating(reader)
            decoding = offspring[winner].decoding
            life = replace(life, draw=draw, offspring=offspring, winner=winner, decoding=decoding)
        return replace(
            life,
            parent_rows=rows,
            parents=tuple(tuple(before.chromosomes[at].tolist()) for at in rows),
            parent_makespans=tuple(before.makespans[at] for at in rows),
            local_search=read_local_search(reader),
        )

    def _population_with(self, generation: int, row: int) -> Population:
        if not 0 <= row < (size := self.settings.classic.population):
            raise InputError(f"The population has the rows 0 to {size - 1:,}.")
        return self.population(generation)

    def _evolution_of(
        self, rows: Iterable[int], tape: Tape, judge_writes: bool = False
    ) -> Evolution:
        halt, decoder = zeros(1), self._decoder
        judge = PlainJudge(decoder.problem, halt, tape if judge_writes else None)
        shares = [(np.array([*rows], np.int32), judge)]
        return Evolution(decoder.encoding.problem, self.settings, shares, halt, _one_by_one, tape)

    def _breed_next(self) -> Population:
        evolution, generation, rate = self._evolution, len(self.kept), None
        if generation:
            evolution.breed(generation)
            rate = crossover_rate(evolution.parameters, generation, self.generations)
            crossed = (numbers[2] < rate for _, numbers in self._tape.take())
            origins = (Origin.ELITE, *(Origin.CROSSOVER if c else Origin.MUTATION for c in crossed))
        else:
            evolution.populate()
            origins = (Origin.RANDOM,) * len(evolution.scores)
        makespans = tuple(map(self._decoder.time, evolution.scores))
        chromosomes = self._decoder.job_numbers[evolution.genes].astype(np.uint16)
        chromosomes.flags.writeable = False
        return Population(
            generation=generation,
            chromosomes=chromosomes,
            makespans=makespans,
            origins=origins,
            crossover_rate=rate,
            elite=evolution.elite,
            best=min(makespans),
            mean=sum(makespans) / len(makespans),
            diversity=_diversity(evolution.genes),
        )


def _one_by_one(tasks: Iterable[Callable[[], None]]) -> None:
    for task in tasks:
        task()


def _diversity(genes: NDArray[np.int32]) -> float:
    rows, places = genes.shape
    alike = np.bincount((genes * places + np.arange(places, dtype=np.int64)).ravel())
    return 1 - float((alike * (alike - 1)).sum() / (places * rows * (rows - 1)))
