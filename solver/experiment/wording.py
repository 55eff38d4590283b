"""What an experiment shows, in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.experiment.comparisons import TIE, TOO_FEW, UNCLEAR, Comparison, compare, ignores_seed
from solver.experiment.markup import show
from solver.experiment.plan import Experiment, Trial
from solver.experiment.summary import Summary, budget_of, results_by_place, summarise
from solver.model.errors import counted, listed

CLEARLY_MORE = 1.25  # times the other's seconds or evaluations
CLOCK_NOISE = 0.02  # seconds
_SIZES = ((0.71, "large"), (0.64, "medium"), (0.56, "small"), (0.0, "negligible"))
_CLAIMS = {
    TIE: "there is a tie between {}",
    UNCLEAR: "there is no clear difference between {}",
    TOO_FEW: "there are too few runs to tell {} apart",
}

Pair = Sequence[Comparison]  # of two settings: across the shops if there are several, then on each


def findings(experiment: Experiment, trials: Sequence[Trial]) -> list[str]:
    """Say what the runs show, in a few short paragraphs."""
    return in_words(experiment, trials, compare(experiment, trials))


def in_words(
    experiment: Experiment, trials: Sequence[Trial], comparisons: Sequence[Comparison]
) -> list[str]:
    """Word comparisons, the clearest first, after whatever a reader should bear in mind."""
    pairs: dict[tuple[str, str], list[Comparison]] = defaultdict(list)
    for each in comparisons:
        pairs[each.first, each.second].append(each)
    lines, summaries = [*_caveats(experiment, trials)], summarise(experiment, trials)
    if len(pairs) != 1:
        ranked = sorted(pairs.values(), key=lambda own: own[0].corrected_p or 0)
        return [*lines, *_of_many_pairs(experiment, summaries, ranked)]
    top, *shops = comparisons
    text = _of_all_shops(top, shops) if shops else _of_one_shop(top)
    for name in dict.fromkeys(each.better for each in comparisons if each.better):
        if more := _used_more(experiment, summaries, name, _other(top, name)):
            text += f" But a mean run of “{name}” used more: {more}."
    return [*lines, text]


def _caveats(experiment: Experiment, trials: Sequence[Trial]) -> Iterator[str]:
    if missing := len(experiment) - len(trials):
        yield f"With {counted(missing, 'run')} still to do, all this is provisional."
    if failed := sum(trial.error is not None for trial in trials):
        yield f"{counted(failed, 'run')} failed. Leaving them out may flatter a setting."
    if len({setting.objective for setting in experiment.settings}) > 1:
        yield "Settings with different objectives are not compared."
    repeats: dict[str, list[str]] = defaultdict(list)
    for (shop, at), results in sorted(results_by_place(trials).items()):
        if ignores_seed(experiment.settings[at], results):
            repeats[experiment.labels[at]].append(experiment.shop_names[shop])
    for name, shops in repeats.items():
        yield (
            f"On {listed(shops)}, every run of “{name}” gave the same schedule, so they count as "
            "one run. Does the algorithm ignore its seed?"
        )


def _used_more(experiment: Experiment, summaries: Sequence[Summary], one: str, other: str) -> str:
    """Word what one search used clearly more of than another, on the shops that both have run."""
    ours, theirs = (experiment.settings[experiment.labels.index(name)] for name in (one, other))
    if not (ours.searches and theirs.searches):
        return ""
    sides = [{s.instance: s for s in summaries if s.setting == name} for name in (one, other)]
    shops = [shop for shop in sides[0] if shop in sides[1]]
    (seconds, count), (their_seconds, their_count) = (
        budget_of([side[shop] for shop in shops]) for side in sides
    )
    more = []
    if seconds > max(CLEARLY_MORE * their_seconds, their_seconds + CLOCK_NOISE):
        more.append(f"{show(seconds)} s against {show(their_seconds)} s")
    # An evaluation's cost differs between engines.
    is_alike = ours.engine == theirs.engine or (ours.is_own and theirs.is_own)
    if is_alike and count and their_count and count > CLEARLY_MORE * their_count:
        more.append(f"{count:,} against {their_count:,} evaluations")
    return ", and ".join(more)


def _of_many_pairs(
    experiment: Experiment, summaries: Sequence[Summary], pairs: Sequence[Pair]
) -> Iterator[str]:
    """Give each winner a paragraph, and all else one together, as the tests have the details."""
    groups: dict[tuple[str, str | None, str], list[Comparison]] = defaultdict(list)
    for top, *shops in pairs:
        where = "Across the shops" if shops else f"On {top.instance}"
        groups[where, top.better, "" if top.better else top.verdict].append(top)
    rest = []
    for (where, name, verdict), tops in groups.items():
        if name:
            losers = [f"“{_other(top, name)}”{_p_text(top)}" for top in tops]
            text = f"{where}, “{name}” is better than {listed(losers)}."
            others = [_other(top, name) for top in tops]
            if more := [f"“{o}”" for o in others if _used_more(experiment, summaries, name, o)]:
                whom = "each" if len(more) == len(tops) > 1 else listed(more)
                text += f" It used more time or evaluations than {whom}."
            yield text
        else:
            whom = f"the settings of {len(tops)} pairs" if tops[1:] else _both(tops[0])
            claim = _CLAIMS[verdict].format(whom)
            if verdict == TOO_FEW and not tops[0].means:
                claim = f"too few shops differ to rank {whom}"
            rest.append(f"{where}, {claim}.")
    if on_shops := [each for _, *shops in pairs for each in shops]:
        rest.append(_without_a_winner(on_shops, "a clear difference"))
        if clear := sum(bool(each.better) for each in on_shops):
            rest[-1] = (
                f"Of the {len(on_shops)} tests on single shops, a winner is clear in {clear}."
            )
    if text := " ".join(filter(None, rest)):
        yield text


def _of_one_shop(each: Comparison) -> str:
    assert each.means
    is_turned = each.better == each.second
    mean, other = (show(value).rstrip("0").rstrip(".") for value in each.means)
    figures = f"{other} against {mean}" if is_turned else f"{mean} against {other}"
    if each.better:
        claim = f"“{each.better}” is better than “{_other(each, each.better)}”"
    else:
        claim = _CLAIMS[each.verdict].format(_both(each))
    if each.verdict == TIE:
        return f"On {each.instance}, {claim}: every run gave {mean}."
    if each.corrected_p is None:
        return f"On {each.instance}, {claim}: {figures}. Neither owes anything to chance."
    text = f"On {each.instance}, {claim}: a mean of {figures}{_p_text(each)}."
    if not each.better:
        return f"{text} More runs may show a difference." if each.effect != 0.5 else text
    share, pairings = _share(each), each.sizes[0] * each.sizes[1]
    wins, ties = round(share * pairings - each.ties / 2), f" and ties {each.ties:,}"
    return (
        f"{text} Of all {pairings:,} pairings of runs it wins {wins:,}{ties * bool(each.ties)}, "
        f"a {_size(share)} effect."
    )


def _of_all_shops(top: Comparison, shops: Sequence[Comparison]) -> str:
    p, pair = _p_text(top), _both(top)
    if top.verdict == TIE:
        what = "every run gave the same value" if _all_tie(shops) else "their means are equal"
        return f"{pair} tie on all {len(shops)} shops: on each, {what}."
    wins = []
    for name in (top.first, top.second):
        if won := [each for each in shops if each.better == name]:
            where = f"{len(won)} of {len(shops)} shops ({listed([str(c.instance) for c in won])})"
            least = _size(min(map(_share, won)))
            size = f", with a {least}{' or larger' * (least != 'large')} effect"
            wins.append(f"“{name}” is clearly better on {where}{size * bool(won[0].test)}.")
    what = "it clearly" if top.better else f"a clear difference between {pair}"
    wins = wins or [_without_a_winner(shops, what)]
    if top.better:
        overall = f"Across the shops, “{top.better}” is better than “{_other(top, top.better)}”{p}."
    elif top.verdict == TOO_FEW and top.ties:
        overall = (
            f"{pair} tie on {top.ties} of {len(shops)} shops, which leaves too few to rank them "
            "in general."
        )
    elif top.verdict == TOO_FEW:
        overall = f"{len(shops)} shops are too few to rank {pair} in general."
    else:
        overall = f"Across the shops, there is no clear difference between {pair}{p}."
    return " ".join([overall, *wins] if top.better else [*wins, overall])


def _without_a_winner(shops: Sequence[Comparison], what: str) -> str:
    if {each.verdict for each in shops} - {TIE} == {TOO_FEW}:
        return "There are too few runs to tell settings apart on a single shop."
    return f"No single shop shows {what}."


def _all_tie(shops: Sequence[Comparison]) -> bool:
    return all(each.verdict == TIE for each in shops)


def _both(each: Comparison) -> str:
    return f"“{each.first}” and “{each.second}”"


def _other(each: Comparison, name: str) -> str:
    return each.second if name == each.first else each.first


def _share(each: Comparison) -> float:
    return round(max(each.effect, 1 - each.effect), 9)


def _size(share: float) -> str:
    return next(word for least, word in _SIZES if share >= least)


def show_p(p: float) -> str:
    return "< 0.001" if p < 0.001 else show(p, 3)


def _p_text(each: Comparison) -> str:
    p = each.corrected_p
    return "" if p is None else f" (corrected p {'' if p < 0.001 else '= '}{show_p(p)})"
