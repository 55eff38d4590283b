"""One individual's way into its generation, read from the breeder's tape."""

# The kinds of entry are declared in C, where mypy can't see them.
# mypy: disable-error-code="attr-defined"

from dataclasses import dataclass
from enum import StrEnum

from solver.kernels.tape import GENES, INSERTION, MATES, SEQUENCE, SETS, WINNER
from solver.lab.chromosomes import Chromosome
from solver.lab.decoding import Decoding, Neighbourhood, Pass, TapeReader
from solver.model.times import Time


class Origin(StrEnum):
    RANDOM = "random"  # step 2
    ELITE = "elite"  # step 4
    CROSSOVER = "crossover"  # step 8
    MUTATION = "mutation"  # step 9


@dataclass(frozen=True, kw_only=True)
class Offspring:
    """One of the 2N that compete for a place. Parents and places count from 0."""

    chromosome: Chromosome  # as the operator made it, before it was decoded
    decoding: Decoding
    parent: int  # the one that was mutated, or that gave the genes of J1
    first_set: frozenset[int] | None = None  # J1 of SPX. All other jobs are J2.
    moved: tuple[int, int] | None = None  # an insertion's gene: from this place to that

    @property
    def makespan(self) -> Time:
        return self.decoding.makespan

    def sources(self, parents: tuple[Chromosome, ...]) -> list[tuple[int, int]]:
        """Return for each gene of a crossover's child its parent, and its place there."""
        first_set, other = self.first_set or frozenset(), 1 - self.parent
        places = {
            parent: iter(
                [at for at, job in enumerate(parents[parent]) if (job in first_set) == gives_first]
            )
            for parent, gives_first in ((self.parent, True), (other, False))
        }
        givers = (self.parent if job in first_set else other for job in self.chromosome)
        return [(parent, next(places[parent])) for parent in givers]


@dataclass(frozen=True, kw_only=True)
class Life:
    """All that happened to one row of a generation. The elite's only parent is its former self."""

    generation: int
    row: int
    origin: Origin
    parent_rows: tuple[int, ...] = ()  # in the generation before
    parents: tuple[Chromosome, ...] = ()
    parent_makespans: tuple[Time, ...] = ()
    draw: float | None = None  # the paper's rand_num; below the crossover rate, it crosses
    offspring: tuple[Offspring, ...] = ()
    winner: int | None = None  # among the offspring
    decoding: Decoding | None = None  # the winner's, or a random individual's
    local_search: tuple[Neighbourhood, ...] = ()  # one more after each swap that was kept
    chromosome: Chromosome
    makespan: Time

    @property
    def schedule(self) -> Pass:
        """The one that it ends up with."""
        if self.local_search:
            return self.local_search[-1].schedule
        assert self.decoding
        return self.decoding.passes[-1]


def read_mating(reader: TapeReader) -> tuple[tuple[int, int], float, tuple[Offspring, ...], int]:
    """Return the parents' rows, the draw, the offspring, and which of them won."""
    one, other, draw = reader.numbers(MATES).tolist()
    offspring: list[Offspring] = []
    first_set, winner = None, 0
    while reader.is_at(SETS) or reader.is_at(INSERTION) or reader.is_at(GENES):
        moved = None
        if reader.is_at(SETS):  # both children of a mating have the same sets
            first_set = frozenset(reader.decoder.job_numbers[reader.integers(SETS) > 0].tolist())
        elif reader.is_at(INSERTION):
            leaves, takes, _ = reader.integers(INSERTION).tolist()
            moved = leaves, takes
        offspring.append(
            Offspring(
                chromosome=reader.decoder.chromosome(reader.integers(GENES)),
                decoding=reader.decoding(),
                parent=len(offspring) % 2,
                first_set=first_set,
                moved=moved,
            )
        )
        if reader.skip(WINNER):
            winner = len(offspring) - 1
    return (int(one), int(other)), draw, tuple(offspring), winner


def read_local_search(reader: TapeReader) -> tuple[Neighbourhood, ...]:
    stands = []
    while reader.is_at(SEQUENCE):
        stands.append(reader.neighbourhood())
    return tuple(stands)
