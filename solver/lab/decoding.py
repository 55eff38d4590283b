"""What the decoder and the local search did to a chromosome, read from their tape."""

# The kinds of entry are declared in C, where mypy can't see them.
# mypy: disable-error-code="attr-defined"

from collections import deque
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from solver.kernels.tape import KEPT, PATH, SEQUENCE, STARTS, SWAPS, TRIED, Tape
from solver.lab.chromosomes import Chromosome, Decoder, Placement
from solver.model.times import Integers, Time


@dataclass(frozen=True)
class Pass:
    """One sweep of the decoder, which gives each operation in turn the first gap that fits.

    A backward pass does that from the end, and is shown ending where the pass before it ended.
    """

    placements: tuple[Placement, ...]  # in the sequence in which they were made
    is_backward: bool
    makespan: Time

    @property
    def chromosome(self) -> Chromosome:
        return tuple(each.job for each in self.placements)


@dataclass(frozen=True)
class Decoding:
    """The passes left, right and left again that make a chromosome's schedule full active."""

    passes: tuple[Pass, Pass, Pass]

    @property
    def makespan(self) -> Time:
        return self.passes[-1].makespan

    @property
    def rewritten(self) -> Chromosome:
        """The chromosome as it lives on: in the sequence of the last pass."""
        return self.passes[-1].chromosome


@dataclass(frozen=True)
class Swap:
    """One neighbour that was tried: two operations of a machine change places."""

    front: Placement
    back: Placement
    outcome: Pass  # the last pass of its decoding
    is_kept: bool = False
    is_repeat: bool = False  # it had failed already, so it was not decoded again


@dataclass(frozen=True)
class Neighbourhood:
    """A schedule that the local search stood on, and what it tried from there."""

    schedule: Pass
    critical_path: tuple[Placement, ...]
    pairs: tuple[tuple[Placement, Placement], ...]  # all that may swap
    tried: tuple[Swap, ...]

    @property
    def blocks(self) -> tuple[tuple[Placement, ...], ...]:
        """The critical path, cut wherever it changes machines."""
        return tuple(tuple(run) for _, run in groupby(self.critical_path, attrgetter("machine")))


class TapeReader:
    """Takes a tape's entries in the sequence in which the kernels write them."""

    def __init__(self, decoder: Decoder, tape: Tape) -> None:
        self.decoder, self._entries = decoder, deque(tape.take())

    def is_at(self, kind: int) -> bool:
        return bool(self._entries) and self._entries[0][0] == kind

    def numbers(self, kind: int) -> NDArray[np.float64]:
        assert self.is_at(kind)
        return self._entries.popleft()[1]

    def integers(self, kind: int) -> Integers:
        return self.numbers(kind).astype(np.int64)

    def skip(self, kind: int) -> bool:
        """Pass over the next entry if it is of this kind, and tell whether it was."""
        if is_there := self.is_at(kind):
            self._entries.popleft()
        return is_there

    def decoding(self) -> Decoding:
        first, second, third = (self._sweep() for _ in range(3))
        sequence, mirrored = second
        duration = self.decoder.problem.duration
        length, end = (mirrored + duration).max(), (first[1] + duration).max()
        shown = self.decoder.placements(sequence, end - mirrored - duration)
        backward = Pass(shown, True, self.decoder.shop.time(length))
        return Decoding((self._forward(*first), backward, self._forward(*third)))

    def last_pass(self) -> Pass:
        """Read a decoding, of which only the outcome matters."""
        return self._forward(*[self._sweep() for _ in range(3)][-1])

    def neighbourhood(self) -> Neighbourhood:
        sequence, start = self._sweep()
        path, fronts = self.integers(PATH), self.integers(SWAPS).tolist()
        critical = self.decoder.placements(path, start)
        pairs = tuple((critical[at], critical[at + 1]) for at in map(path.tolist().index, fronts))
        outcomes: dict[int, Pass] = {}
        tried = []
        while self.is_at(TRIED):
            choice = int(self.numbers(TRIED)[0])
            if not (is_repeat := choice in outcomes):
                outcomes[choice] = self.last_pass()
            tried.append(Swap(*pairs[choice], outcomes[choice], self.skip(KEPT), is_repeat))
        return Neighbourhood(self._forward(sequence, start), critical, pairs, tuple(tried))

    def _sweep(self) -> tuple[Integers, Integers]:
        return self.integers(SEQUENCE), self.integers(STARTS)

    def _forward(self, sequence: Integers, start: Integers) -> Pass:
        makespan = self.decoder.time((start + self.decoder.problem.duration).max())
        return Pass(self.decoder.placements(sequence, start), False, makespan)
