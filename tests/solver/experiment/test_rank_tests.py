"""SciPy is the oracle."""

import numpy as np
import pytest
from scipy import stats

from solver.experiment.rank_tests import holm, mann_whitney, sign_test, signed_rank

EVERY_ORDER = stats.PermutationMethod(n_resamples=np.inf)


def samples(seed, sizes, values):
    random = np.random.default_rng(seed)
    return [(random.integers(0, values, size) + at * values // 4) for at, size in enumerate(sizes)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("sizes", "values", "method"),
    [
        ((1, 4), 10**9, "exact"),
        ((10, 10), 10**9, "exact"),
        ((25, 35), 10**9, "exact"),
        ((6, 6), 4, EVERY_ORDER),
        ((3, 8), 2, EVERY_ORDER),
        ((31, 30), 10**9, "asymptotic"),
        ((50, 200), 5, "asymptotic"),
    ],
)
def test_mann_whitney(seed, sizes, values, method):
    first, second = samples(seed, sizes, values)
    outcome = mann_whitney(first, second)
    assert outcome.p == pytest.approx(stats.mannwhitneyu(first, second, method=method).pvalue)
    wins = [(a < b) + (a == b) / 2 for a in first for b in second]
    assert outcome.effect == pytest.approx(np.mean(wins))


@pytest.mark.parametrize("size", [5, 50])
def test_equal_samples_show_nothing(size):
    assert mann_whitney([7] * size, [7] * size)[:2] == (1, 0.5)
    assert signed_rank([0] * size)[:2] == sign_test([0] * size)[:2] == (1, 0.5)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("size", "values", "method"), [(6, 10**9, "exact"), (43, 10**9, "exact"), (9, 5, EVERY_ORDER)]
)
def test_signed_rank(seed, size, values, method):
    differences = np.subtract(*samples(seed, (size, size), values))
    outcome, count = signed_rank(differences), np.count_nonzero(differences)
    assert outcome.p == pytest.approx(stats.wilcoxon(differences, method=method).pvalue)
    above = stats.wilcoxon(differences, alternative="greater", method=method).statistic
    assert outcome.effect == pytest.approx(1 - above / (count * (count + 1) / 2))


@pytest.mark.parametrize(("below", "above"), [(0, 5), (9, 1), (4, 4), (1100, 1000)])
def test_sign_test(below, above):
    outcome = sign_test([-1] * below + [0, 0] + [3] * above)
    assert outcome.p == pytest.approx(stats.binomtest(below, below + above).pvalue)


def test_the_least_p_is_that_of_samples_that_do_not_overlap():
    for outcome in (mann_whitney([1, 2, 3], [4, 5, 6, 7]), signed_rank([1, 2]), sign_test([1] * 6)):
        assert outcome.p == pytest.approx(outcome.least_p)


def test_holm_matches_values_worked_out_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005, 0.7, 0.6]) == pytest.approx(
        [0.05, 0.12, 0.12, 0.03, 1, 1]
    )
