"""The arrays that kernels work on."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]


def zeros(length: int) -> Ints:
    # Padding keeps the small arrays of different threads off each other's cache lines.
    return np.zeros(length + 32, np.int32)[16 : 16 + length]


def long_zeros(length: int) -> Longs:
    return np.zeros(length + 16, np.int64)[8 : 8 + length]


def offsets(numbers: Ints) -> Ints:
    """Where each number begins when all are sorted, and then how many there are."""
    return np.concatenate([[0], np.cumsum(np.bincount(numbers), dtype=np.int64)]).astype(np.int32)
