"""Whether one setting is better than another: the tests and their verdicts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import fmean

from solver.engines.result import Result
from solver.engines.settings import Settings
from solver.experiment.plan import Experiment, Trial
from solver.experiment.rank_tests import holm, mann_whitney, sign_test, signed_rank
from solver.experiment.summary import results_by_place

LEVEL = 0.05
METHOD = (
    "Tests are two-sided, at 5 %: Mann-Whitney on a shop (the sign test against a rule), and "
    "signed ranks across shops. Holm's correction covers all tests on single shops, and separately "
    "those across shops. The effect is above 0.5 if the first is better. On a shop it is A12, the "
    "chance that a run of the first beats one of the second, where a tie counts half. Across shops "
    "it is the first's share of the signed ranks, without the shops that tie. Bold marks a "
    "significant winner."
)
TOO_FEW, UNCLEAR, TIE = "too few to tell", "no clear difference", "tie"


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Two settings on one shop, or across the shops if `instance` is None."""

    instance: str | None
    first: str
    second: str
    test: str | None  # None between two rules, whose values owe nothing to chance
    sizes: tuple[int, int]  # how many runs, or shops, each side has
    means: tuple[float, float] | None  # on one shop
    effect: float  # above a half if the first is better
    ties: int = 0  # how many pairings of runs, or how many shops
    p: float | None
    corrected_p: float | None = None
    better: str | None = None  # if the difference is significant
    verdict: str = ""


def compare(experiment: Experiment, trials: Sequence[Trial]) -> list[Comparison]:
    """Test each pair of settings that share an objective, on each shop and across the shops."""
    results = results_by_place(trials)
    on_shops: list[tuple[Comparison, float]] = []
    across: list[tuple[Comparison, float]] = []
    for one, other in combinations(range(len(experiment.settings)), 2):
        if experiment.settings[one].objective != experiment.settings[other].objective:
            continue
        own = [
            _on_a_shop(experiment, shop, one, other, results)
            for shop in range(len(experiment.instances))
            if (shop, one) in results and (shop, other) in results
        ]
        on_shops += own
        if len(own) > 1:
            across.append(_across_shops([comparison for comparison, _ in own]))
    return [*_judged(across), *_judged(on_shops)]


def ignores_seed(setting: Settings, results: Sequence[Result]) -> bool:
    """Tell whether a user's algorithm gave the very same schedule for several seeds."""
    return setting.is_own and len(results) > 1 and len({each.schedule for each in results}) == 1


def _on_a_shop(
    experiment: Experiment,
    shop: int,
    one: int,
    other: int,
    results: dict[tuple[int, int], list[Result]],
) -> tuple[Comparison, float]:
    """Return a comparison, and the least p that its number of runs could give."""
    first, second = ([result.value for result in results[shop, at]] for at in (one, other))
    # What owes nothing to chance is one observation, however often it was repeated.
    rules = [
        not (setting := experiment.settings[at]).searches
        or ignores_seed(setting, results[shop, at])
        for at in (one, other)
    ]
    first, second = first[:1] if rules[0] else first, second[:1] if rules[1] else second
    if any(rules):
        test, outcome = "sign", sign_test([a - b for a in first for b in second])
    else:
        test, outcome = "Mann-Whitney", mann_whitney(first, second)
    counts = Counter(second)
    comparison = Comparison(
        instance=experiment.shop_names[shop],
        first=experiment.labels[one],
        second=experiment.labels[other],
        test=None if all(rules) else test,
        sizes=(len(first), len(second)),
        means=(fmean(first), fmean(second)),
        effect=outcome.effect,
        ties=sum(counts[value] for value in first),
        p=None if all(rules) else outcome.p,
    )
    return comparison, outcome.least_p


def _across_shops(own: Sequence[Comparison]) -> tuple[Comparison, float]:
    # Differences are relative, or else the shops with the longest times would decide.
    means = [each.means for each in own if each.means]
    outcome = signed_rank([(a - b) / (abs(a) + abs(b)) if a != b else 0 for a, b in means])
    comparison = replace(
        own[0],
        instance=None,
        test="signed-rank",
        sizes=(len(own), len(own)),
        means=None,
        effect=outcome.effect,
        ties=sum(a == b for a, b in means),
        p=outcome.p,
    )
    return comparison, outcome.least_p


def _judged(family: Sequence[tuple[Comparison, float]]) -> Iterator[Comparison]:
    """Correct a family of tests for their number, and give each its verdict."""
    values = holm([each.p for each, _ in family if each.p is not None])
    undecided, corrected = sum(p > LEVEL for p in values), iter(values)
    for each, least_p in family:
        p = None if each.p is None else next(corrected)
        better = None
        if each.effect != 0.5 and (p is None or p <= LEVEL):
            better = each.first if each.effect > 0.5 else each.second
            verdict = f"{'first' if each.effect > 0.5 else 'second'} is better"
        elif each.ties == each.sizes[0] * (each.sizes[1] if each.means else 1):
            verdict = TIE
        else:
            verdict = TOO_FEW if least_p * undecided > LEVEL else UNCLEAR
        yield replace(each, corrected_p=p, better=better, verdict=verdict)
