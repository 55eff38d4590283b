"""Operation-based chromosomes of a plain shop, and the schedules that they stand for."""

import random
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.engines.encoding import Encoding
from solver.kernels.ints import Ints, zeros
from solver.kernels.plain import decoder
from solver.kernels.tape import Tape
from solver.model.errors import InputError, counted, listed
from solver.model.features import features_beyond
from solver.model.instance import PLAIN_TIMING_KNOWS, Instance
from solver.model.schedules.problems import open_options
from solver.model.schedules.schedule import Schedule
from solver.model.times import Integers, Time

# Each gene is a job's place in the shop, from 1. Work that has begun or takes no time has none.
Chromosome = tuple[int, ...]


class Placement(NamedTuple):
    """Where and when an operation runs. Its job and its place in that job count from 1."""

    job: int
    operation: int
    machine: str
    start: Time
    end: Time


def why_not_plain(shop: Instance) -> str:
    """Say why the paper's chromosomes can't describe a shop, or return an empty text."""
    if not shop.has_plain_timing:
        extras = listed(features_beyond(shop, PLAIN_TIMING_KNOWS)) or "rules of its own"
        return f"The paper's decoding is for plain job shops, and this one has {extras}."
    return "" if len(_with_genes(shop)) else "This shop has no work left to put in sequence."


class Decoder:
    """Decodes a shop's chromosomes to full active schedules, for one thread at a time."""

    def __init__(self, shop: Instance, tape: Tape | None = None) -> None:
        if reason := why_not_plain(shop):
            raise InputError(reason)
        self.shop, self.encoding = shop, Encoding(shop)
        assert self.encoding.plain
        self.problem = self.encoding.plain
        self.kernel = decoder.Decoder(self.problem, zeros(1), tape)
        self._operations = _with_genes(shop)
        self._sorted_genes: Integers = shop.arrays.job[self._operations] + 1
        self.job_numbers: Integers = np.unique(self._sorted_genes)  # for each job of the kernels
        steps = self._operations - shop.arrays.first[self._sorted_genes - 1] + 1
        machines = [shop.operation(each).machine for each in self._operations]
        self._labels = [*zip(self._sorted_genes.tolist(), steps.tolist(), machines, strict=True)]

    def makespan(self, chromosome: Sequence[int]) -> Time:
        """Return the makespan alone, which is far quicker than making the schedule."""
        return self.time(self.kernel.decode(self.genes(chromosome)))

    def schedule(self, chromosome: Sequence[int]) -> Schedule:
        genes = self.genes(chromosome)
        self.kernel.decode(genes)
        return self.schedule_of_decoded(genes)

    def schedule_of_decoded(self, genes: Ints) -> Schedule:
        self.kernel.replay(genes)
        return self.encoding.schedule_of(np.array(self.kernel.sequence, np.int32))

    def time(self, makespan: float) -> Time:
        """Convert the kernels' makespan, which leaves out work that has begun, to the shop's."""
        return self.encoding.value_of(int(makespan))

    def genes(self, chromosome: Sequence[int]) -> Ints:
        """Check a chromosome, and number its jobs as the kernels do."""
        numbers = np.array([*chromosome], np.float64)
        if not np.array_equal(np.sort(numbers), self._sorted_genes):
            raise InputError(self._flaw(chromosome))
        return np.searchsorted(self.job_numbers, numbers).astype(np.int32)

    def chromosome(self, genes: NDArray[np.number]) -> Chromosome:
        return tuple(self.job_numbers[genes.astype(np.int64)].tolist())

    def placements(self, sequence: Integers, start: Integers) -> tuple[Placement, ...]:
        """Describe some of the kernels' operations, given the starts of them all."""
        time, end = self.shop.time, start + self.problem.duration
        chosen: list[int] = sequence.tolist()
        return tuple(Placement(*self._labels[at], time(start[at]), time(end[at])) for at in chosen)

    def _flaw(self, chromosome: Sequence[int]) -> str:
        wanted, given = Counter(self._sorted_genes.tolist()), Counter(chromosome)
        for place, gene in enumerate(chromosome, 1):
            if gene not in wanted:
                jobs = f"The jobs are numbered from 1 to {len(self.shop.jobs):,}."
                return f"Gene {place:,} is {gene!r}, which is no job with work to do. {jobs}"
        job = next(job for job in wanted if wanted[job] != given[job])
        return (
            f"Job {job} has {counted(wanted[job], 'operation')} and needs a gene for each, "
            f"but the chromosome names it {counted(given[job], 'time')}."
        )


def decode(shop: Instance, chromosome: Sequence[int]) -> Schedule:
    """Return a chromosome's full active schedule."""
    return Decoder(shop).schedule(chromosome)


def chromosome_of(schedule: Schedule) -> Chromosome:
    """List the jobs of a schedule's operations by their start."""
    operations = _with_genes(schedule.instance)
    by_start = operations[np.argsort(schedule.start_ticks[operations], kind="stable")]
    return tuple((schedule.instance.arrays.job[by_start] + 1).tolist())


def random_chromosome(shop: Instance, rng: random.Random) -> Chromosome:
    genes = (shop.arrays.job[_with_genes(shop)] + 1).tolist()
    return tuple(rng.sample(genes, len(genes)))


def _with_genes(shop: Instance) -> Integers:
    options = open_options(shop)
    return np.unique(shop.arrays.option_operation[options[shop.arrays.option_work[options] > 0]])
