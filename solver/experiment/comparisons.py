"""Whether one setting is better than another: the tests, and their outcome in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import fmean

from solver.engines.result import Result
from solver.experiment.plan import Experiment, Trial
from solver.experiment.rank_tests import holm, mann_whitney, sign_test, signed_rank
from solver.experiment.summary import results_by_place
from solver.model.errors import counted, listed

LEVEL = 0.05
METHOD = (
    "Tests are two-sided, at 5 %: Mann-Whitney on a shop (the sign test against a rule), and "
    "signed ranks across shops. Holm's correction covers all tests on single shops, and separately "
    "those across shops. The effect is above 0.5 if the first is better. On a shop it is A12, the "
    "chance that a run of the first beats one of the second; across shops it is the first's share "
    "of the signed ranks. Bold marks a significant winner."
)
_SIZES = ((0.71, "large"), (0.64, "medium"), (0.56, "small"), (0.0, "negligible"))
_TOO_FEW = "too few to tell"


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


def _on_a_shop(
    experiment: Experiment,
    shop: int,
    one: int,
    other: int,
    results: dict[tuple[int, int], list[Result]],
) -> tuple[Comparison, float]:
    """Return a comparison, and the least p that its number of runs could give."""
    first, second = ([result.value for result in results[shop, at]] for at in (one, other))
    # A rule's runs are one observation, however often it was repeated.
    rules = [not experiment.settings[at].searches for at in (one, other)]
    first, second = first[:1] if rules[0] else first, second[:1] if rules[1] else second
    if any(rules):
        test, outcome = "sign", sign_test([a - b for a in first for b in second])
    else:
        test, outcome = "Mann-Whitney", mann_whitney(first, second)
    comparison = Comparison(
        instance=experiment.shop_names[shop],
        first=experiment.labels[one],
        second=experiment.labels[other],
        test=None if all(rules) else test,
        sizes=(len(first), len(second)),
        means=(fmean(first), fmean(second)),
        effect=outcome.effect,
        p=None if all(rules) else outcome.p,
    )
    return comparison, outcome.least_p


def _across_shops(own: Sequence[Comparison]) -> tuple[Comparison, float]:
    # Differences are relative, or else the shops with the longest times would decide.
    means = [each.means for each in own if each.means]
    outcome = signed_rank([(a - b) / (a + b) if a != b else 0 for a, b in means])
    comparison = replace(
        own[0],
        instance=None,
        test="signed-rank",
        sizes=(len(own), len(own)),
        means=None,
        effect=outcome.effect,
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
        elif p is None:
            verdict = "equal"
        else:
            verdict = _TOO_FEW if least_p * undecided > LEVEL else "no clear difference"
        yield replace(each, corrected_p=p, better=better, verdict=verdict)


def findings(experiment: Experiment, trials: Sequence[Trial]) -> list[str]:
    """Say what the runs show, in a paragraph for each pair of settings."""
    return in_words(experiment, trials, compare(experiment, trials))


def in_words(
    experiment: Experiment, trials: Sequence[Trial], comparisons: Sequence[Comparison]
) -> list[str]:
    """Word comparisons, the clearest first, after whatever a reader should bear in mind."""
    lines = []
    failed = sum(trial.error is not None for trial in trials)
    if missing := len(experiment) - len(trials):
        lines.append(f"With {counted(missing, 'run')} still to do, all this is provisional.")
    if failed:
        lines.append(f"{counted(failed, 'run')} failed. Leaving them out may flatter a setting.")
    if len({setting.objective for setting in experiment.settings}) > 1:
        lines.append("Settings with different objectives are not compared.")
    pairs: dict[tuple[str, str], list[Comparison]] = defaultdict(list)
    for each in comparisons:
        pairs[each.first, each.second].append(each)
    for top, *shops in sorted(pairs.values(), key=lambda own: own[0].corrected_p or 0):
        lines.append(_of_all_shops(top, shops) if shops else _of_one_shop(top))
    return lines


def _of_one_shop(each: Comparison) -> str:
    assert each.means
    is_turned = each.better == each.second
    first, second = (each.second, each.first) if is_turned else (each.first, each.second)
    mean, other = (f"{value:.2f}".rstrip("0").rstrip(".") for value in each.means)
    figures = f"{other} against {mean}" if is_turned else f"{mean} against {other}"
    if each.better:
        claim = f"“{first}” is better than “{second}”"
    elif each.verdict == _TOO_FEW:
        claim = f"there are too few runs to tell “{first}” from “{second}”"
    elif each.test:
        claim = f"there is no clear difference between “{first}” and “{second}”"
    else:
        claim = f"“{first}” and “{second}” are equal"
    if each.corrected_p is None:
        return f"On {each.instance}, {claim}: {figures}. Rules owe nothing to chance."
    text = f"On {each.instance}, {claim}: a mean of {figures} ({_p_text(each.corrected_p)})."
    if not each.better:
        return f"{text} More runs may show a difference." if each.effect != 0.5 else text
    share = _share(each)
    return f"{text} It wins {share * 100:.0f} % of all pairings of runs, a {_size(share)} effect."


def _of_all_shops(top: Comparison, shops: Sequence[Comparison]) -> str:
    p, pair = _p_text(top.corrected_p or 0), f"“{top.first}” and “{top.second}”"
    wins = []
    for name in (top.first, top.second):
        if won := [each for each in shops if each.better == name]:
            where = f"{len(won)} of {len(shops)} shops ({listed([str(c.instance) for c in won])})"
            least = _size(min(map(_share, won)))
            size = f", with a {least}{' or larger' * (least != 'large')} effect"
            wins.append(f"“{name}” is clearly better on {where}{size * bool(won[0].test)}.")
    if all(each.verdict == _TOO_FEW for each in shops):
        wins = [f"There are too few runs to tell {pair} apart on a single shop."]
    what = "it clearly" if top.better else f"a clear difference between {pair}"
    wins = wins or [f"No single shop shows {what}."]
    if top.better:
        worse = top.second if top.better == top.first else top.first
        overall = f"Across the shops, “{top.better}” is better than “{worse}” ({p})."
    elif top.verdict == _TOO_FEW:
        overall = f"{len(shops)} shops are too few to rank {pair} in general."
    else:
        overall = f"Across the shops, there is no clear difference between {pair} ({p})."
    return " ".join([overall, *wins] if top.better else [*wins, overall])


def _share(each: Comparison) -> float:
    return round(max(each.effect, 1 - each.effect), 9)


def _size(share: float) -> str:
    return next(word for least, word in _SIZES if share >= least)


def show_p(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def _p_text(p: float) -> str:
    return f"corrected p {'' if p < 0.001 else '= '}{show_p(p)}"
