"""Sequences for the kernels' tests, and their times worked out the slow way."""

import numpy as np
from hypothesis import strategies as st

from tests.shops import shops

seeds = st.integers(0, 2**32)
busy_shops = shops(jobs=7, steps=6, shortest=1, longest=3)


def random_sequence(arrays, seed):
    genes = np.random.default_rng(seed).permutation(arrays.job)
    return np.argsort(np.argsort(genes, kind="stable")).astype(np.int32)


def recomputed(arrays, sequence):
    """Each operation's finish and tail, from nothing but the sequence."""
    finish, tail, free, ahead = {}, {}, {}, {}
    for op in sequence:
        keys = ("job", arrays.job[op]), ("machine", arrays.machine[op])
        finish[op] = max(arrays.earliest[op], *(free.get(k, 0) for k in keys)) + arrays.duration[op]
        free |= dict.fromkeys(keys, finish[op])
    for op in reversed(sequence):
        keys = ("job", arrays.job[op]), ("machine", arrays.machine[op])
        tail[op] = max(ahead.get(key, 0) for key in keys) + arrays.duration[op]
        ahead |= dict.fromkeys(keys, tail[op])
    return [finish[op] for op in range(len(sequence))], [tail[op] for op in range(len(sequence))]
