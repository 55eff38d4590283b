"""Two-sided rank tests that allow for ties, and Holm's correction."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_EXACT = 60  # values in both samples; the normal approximation takes over beyond that


class Outcome(NamedTuple):
    p: float
    effect: float  # from 0 to 1, and above a half if the first is the lower
    least_p: float  # that samples of this size could give; a difference of 0 is no sample


def mann_whitney(first: Sequence[float], second: Sequence[float]) -> Outcome:
    """Test two independent samples. The effect is Vargha and Delaney's A12."""
    m, n = len(first), len(second)
    ranks = _doubled_ranks([*first, *second])
    total = int(ranks[:m].sum())
    losses = (total - m * (m + 1)) / 2  # Mann and Whitney's U
    if m + n <= MOST_EXACT:
        p = _both_tails(_rank_sums(tuple(sorted(ranks.tolist())), m), total)
    else:
        deviation = math.sqrt(m * n / (m + n - 1) * ranks.var() / 4)
        distance = max(abs(losses - m * n / 2) - 0.5, 0)
        p = math.erfc(distance / deviation / math.sqrt(2)) if deviation else 1.0
    return Outcome(p, 1 - losses / (m * n), 2 / math.comb(m + n, m))


def signed_rank(differences: Sequence[float]) -> Outcome:
    """Test paired differences exactly, by Wilcoxon's method, which leaves zeros out.

    The effect is the share of the ranks that the negative differences have.
    """
    signed = np.array([each for each in differences if each], float)
    ranks = _doubled_ranks(np.abs(signed).tolist())
    chances = np.zeros(ranks.sum() + 1, float)
    chances[0] = 1
    for rank in ranks:
        chances[rank:] += chances[:-rank]
        chances /= 2
    below = int(ranks[signed < 0].sum())
    effect = below / int(ranks.sum()) if len(ranks) else 0.5
    return Outcome(_both_tails(chances, below), effect, 2 * 0.5 ** len(signed))


def sign_test(differences: Sequence[float]) -> Outcome:
    """Test whether as many differences lie below zero as above. The effect is the share below."""
    below, above = sum(each < 0 for each in differences), sum(each > 0 for each in differences)
    ways = tail = 1
    for count in range(min(below, above)):
        ways = ways * (below + above - count) // (count + 1)
        tail += ways
    effect = 0.5 + (below - above) / (2 * len(differences))
    return Outcome(min(2 * tail / 2 ** (below + above), 1.0), effect, 2 * 0.5 ** (below + above))


def holm(values: Sequence[float]) -> list[float]:
    """Correct p-values for their number, by Holm's step-down method."""
    corrected, highest = [1.0] * len(values), 0.0
    for done, at in enumerate(sorted(range(len(values)), key=values.__getitem__)):
        corrected[at] = highest = max(highest, min(values[at] * (len(values) - done), 1.0))
    return corrected


def _doubled_ranks(values: Sequence[float]) -> NDArray[np.int64]:
    """Rank values from 1, with the mean rank for a tie. Doubled, all ranks are whole."""
    _, places, counts = np.unique(np.array(values, float), return_inverse=True, return_counts=True)
    return np.array(2 * np.cumsum(counts, dtype=np.int64) - counts + 1, np.int64)[places]


@lru_cache(256)
def _rank_sums(ranks: tuple[int, ...], size: int) -> NDArray[np.float64]:
    """Count the ways in which `size` of the ranks add up to each sum."""
    ways = np.zeros((size + 1, sum(ranks) + 1), float)
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank]
    return np.array(ways[size], float)


def _both_tails(weights: NDArray[np.float64], seen: int) -> float:
    tail = min(weights[: seen + 1].sum(), weights[seen:].sum())
    return min(float(2 * tail / weights.sum()), 1.0)
