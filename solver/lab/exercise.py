"""Puts chromosomes that somebody typed through the kernels' operators."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from solver.kernels.ints import zeros
from solver.kernels.operators import set_partition_crossover
from solver.kernels.plain.local_search import LocalSearch
from solver.kernels.random_stream import RandomStream
from solver.kernels.tape import Tape
from solver.lab.chromosomes import Chromosome, Decoder
from solver.lab.decoding import Decoding, Neighbourhood, Swap, TapeReader
from solver.lab.life import Offspring
from solver.model.errors import InputError, quoted
from solver.model.instance import Instance


class Exercise:
    """Shows what the algorithm would do with any chromosomes of a plain shop."""

    def __init__(self, shop: Instance) -> None:
        self._tape = Tape()
        self._decoder = Decoder(shop, self._tape)

    def decoding(self, chromosome: Sequence[int]) -> Decoding:
        self._decoder.makespan(chromosome)
        return self._reader().decoding()

    def neighbourhood(self, chromosome: Sequence[int]) -> Neighbourhood:
        """Decode a chromosome, and try each of its neighbours once without keeping any."""
        genes = self._decoder.genes(self.decoding(chromosome).rewritten)
        search = LocalSearch(self._decoder.problem, zeros(1), self._tape)
        search.improve(genes, 0, RandomStream())
        found, tried = self._reader().neighbourhood(), []
        for front, pair in zip(search.swaps, found.pairs, strict=False):
            search.decode_swapped(front)
            tried.append(Swap(*pair, self._reader().last_pass()))
        return replace(found, tried=tuple(tried))

    def crossover(
        self, first: Sequence[int], second: Sequence[int], first_set: Collection[int]
    ) -> tuple[Offspring, Offspring]:
        """Return the two children of SPX, whose J1 is `first_set`."""
        jobs = self._decoder.job_numbers
        if not set() < set(first_set) < set(jobs.tolist()):
            raise InputError(
                f"The first set needs some of the jobs 1 to {jobs[-1]}, and must leave some for J2."
            )
        members = np.isin(jobs, [*first_set]).astype(np.int32)
        parents = self._decoder.genes(first), self._decoder.genes(second)

        def child(parent: int) -> Offspring:
            genes = np.empty_like(parents[0])
            set_partition_crossover(parents[parent], parents[1 - parent], members, genes)
            chromosome = self._decoder.chromosome(genes)
            return Offspring(
                chromosome=chromosome,
                decoding=self.decoding(chromosome),
                parent=parent,
                first_set=frozenset(first_set),
            )

        return child(0), child(1)

    def _reader(self) -> TapeReader:
        return TapeReader(self._decoder, self._tape)


def numbers_in(text: str, job_count: int) -> Chromosome:
    """Read job numbers as they are printed, such as `[2 1 3]`, `{2, 1, 3}` or `J2-J1-J3`.

    Where no job's number has two digits, they need nothing between them.
    """
    words = [each for each in re.split(r"[\s,;|()\[\]{}Jj–-]+", text) if each]
    for word in words:
        if not (word.isdecimal() and (job_count < 10 or len(word) < 10)):
            raise InputError(f"{quoted(word)} is not the number of a job.")
    return tuple(map(int, "".join(words) if job_count < 10 else words))
