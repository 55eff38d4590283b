"""The problem as the kernels see it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Problem:
    """Operations of positive length, job after job. Jobs and machines count from 0, no gaps."""

    job: Ints
    machine: Ints
    duration: Ints
    earliest: Ints

    @classmethod
    def of(
        cls,
        *,
        job: NDArray[np.integer],
        machine: NDArray[np.integer],
        duration: NDArray[np.integer],
        earliest: NDArray[np.integer],
    ) -> "Problem":
        """From arrays whose job and machine numbers may have gaps."""
        job, machine = (np.unique(numbers, return_inverse=True)[1] for numbers in (job, machine))
        return cls(*(np.array(a, np.int32) for a in (job, machine, duration, earliest)))

    @property
    def size(self) -> int:
        return len(self.job)

    @cached_property
    def job_offsets(self) -> Ints:
        """Each job's first operation, then the number of operations."""
        return _offsets(self.job)

    @cached_property
    def machine_offsets(self) -> Ints:
        """Where each machine's operations begin when all are listed machine by machine."""
        return _offsets(self.machine)

    @property
    def job_count(self) -> int:
        return len(self.job_offsets) - 1

    @property
    def machine_count(self) -> int:
        return len(self.machine_offsets) - 1

    @cached_property
    def job_predecessor(self) -> Ints:
        """The index `size` stands for no operation, here and in `job_successor`."""
        predecessor = np.arange(-1, self.size - 1, dtype=np.int32)
        predecessor[self.job_offsets[:-1]] = self.size
        return predecessor

    @cached_property
    def job_successor(self) -> Ints:
        successor = np.arange(1, self.size + 1, dtype=np.int32)
        successor[self.job_offsets[1:] - 1] = self.size
        return successor

    def mirrored(self) -> "Problem":
        """The routes reversed, without earliest starts. Operation i becomes `size - 1 - i`."""
        return Problem.of(
            job=-self.job[::-1],
            machine=self.machine[::-1],
            duration=self.duration[::-1],
            earliest=np.zeros_like(self.earliest),
        )


def zeros(length: int) -> Ints:
    # Padding keeps the small arrays of different threads off each other's cache lines.
    return np.zeros(length + 32, np.int32)[16 : 16 + length]


def _offsets(numbers: Ints) -> Ints:
    return np.concatenate([[0], np.cumsum(np.bincount(numbers))]).astype(np.int32)
