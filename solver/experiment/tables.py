"""An experiment's tables."""

import re
from collections.abc import Sequence
from functools import partial
from statistics import fmean

from solver.experiment.comparisons import METHOD, compare
from solver.experiment.markup import Table, show
from solver.experiment.naming import description_of
from solver.experiment.paper_figures import OTHER_METHODS, PAPER_COLUMNS, published
from solver.experiment.plan import Experiment, Trial
from solver.experiment.summary import Summary, Total, budget_of, totals
from solver.experiment.wording import in_words, show_p
from solver.model.errors import counted

# The names in CSV, and the titles for people.
_COLUMNS = {
    "instance": "Instance",
    "setting": "Setting",
    "size": "Size",
    "runs": "Runs",
    "best_known": "Best known",
    "best": "Best",
    "best_gap": "Best gap (%)",
    "mean": "Mean",
    "mean_gap": "Mean gap (%)",
    "standard_deviation": "Std. dev.",
    "mean_seconds": "Mean time (s)",
}
_PUBLISHED = {**PAPER_COLUMNS, **{method: method for method in OTHER_METHODS}}
_TEST_COLUMNS = {
    "instance": "Instance",
    "first": "First",
    "second": "Second",
    "verdict": "Verdict",
    "test": "Test",
    "sizes": "Sizes",
    "effect": "Effect",
    "p": "p",
    "corrected_p": "Corrected p",
}
_SIDES = ("Best", "Mean", "SD")


def summary_table(summaries: Sequence[Summary], with_published: bool) -> Table:
    extra = _PUBLISHED if with_published else {}
    rows: list[list[object]] = []
    for summary in summaries:
        size = f"{summary.jobs}×{summary.machines}"
        figures = published().get(summary.recognised_as or "", {})
        own = [size if name == "size" else getattr(summary, name) for name in _COLUMNS]
        rows.append([*own, *(figures.get(key) for key in extra)])
    return Table(
        caption="Summary",
        words=range(3),
        names=[*_COLUMNS, *(f"published_{re.sub(r'[^a-z]+', '_', key.lower())}" for key in extra)],
        titles=[*_COLUMNS.values(), *(f"{title} (published)" for title in extra.values())],
        rows=rows,
        footer=[_in_words(total) for total in totals(summaries, with_published)],
    )


def _in_words(total: Total) -> str:
    of_all = "" if total.mean_gap is None else f"; mean gap of all runs {total.mean_gap:.2f} %"
    return (
        f"{total.label}: mean gap of the best {total.best_gap:.2f} %, "
        f"best known reached on {total.reached}{of_all}"
    )


def side_by_side(
    experiment: Experiment, summaries: Sequence[Summary], means_first: bool = False
) -> Table:
    """Give each shop a row and each setting three columns, with the lowest figures in bold.

    The last rows, or else the first, are means over the shops that every setting has run.
    """
    found = {(each.instance, each.setting): each for each in summaries}
    shops = {
        name: [found.get((name, label)) for label in experiment.labels]
        for name in dict.fromkeys(each.instance for each in summaries)
    }
    rows: list[list[object]] = []
    for name, own in shops.items():
        rows.append([name, next((s.best_known for s in own if s and s.recognised_as), None)])
        for s in own:
            rows[-1] += [s.best, s.mean, s.standard_deviation] if s else [None] * len(_SIDES)
    sides = [*zip(*(own for own in shops.values() if all(own)), strict=True)]
    gaps: list[object] = []
    for side in sides:
        known = [(s.best_gap, s.mean_gap) for s in side if s.recognised_as]
        gaps += [*map(fmean, zip(*known, strict=True)), None] if known else [None] * len(_SIDES)
    budgets: list[list[object]] = [["Time (s)", None], ["Evaluations", None]]
    for side in sides:
        for row, figure in zip(budgets, budget_of(side), strict=True):
            row.extend([None, figure, None])
    means = [row for row in (["Gap (%)", None, *gaps], *budgets) if {*row[1:]} != {None}]
    rows = means + rows if means_first else rows + means
    ranked = [(down, row) for down, row in enumerate(rows) if row not in budgets]
    bold = {(down, at) for down, row in ranked for at in _lowest(experiment, row)}
    return Table(
        caption="Side by side",
        titles=["Instance", "Best known", *_SIDES * len(experiment.labels)],
        groups=["", "", *(label for label in experiment.labels for _ in _SIDES)],
        rows=rows,
        bold=bold,
        footer=[
            f"The lowest of {counted(experiment.runs, 'run')}, their mean and their standard "
            "deviation. Bold marks the lowest in a row, and the gap is to the best known.",
            *settings_in_words(experiment),
        ],
    )


def _lowest(experiment: Experiment, row: Sequence[object]) -> list[int]:
    """Return the columns with the lowest best and the lowest mean, of those that have rivals."""
    rivals: dict[object, dict[int, float]] = {}
    for at, cell in enumerate(row[2:]):
        setting, side = divmod(at, len(_SIDES))
        if _SIDES[side] != "SD" and isinstance(cell, int | float):
            key = side, experiment.settings[setting].objective
            rivals.setdefault(key, {})[at + 2] = round(cell, 9)
    return [
        at for own in rivals.values() for at in own if len(own) > 1 and own[at] == min(own.values())
    ]


def tests_table(experiment: Experiment, trials: Sequence[Trial]) -> Table:
    """List every comparison. The footer has the method, and then the findings in words."""
    comparisons = compare(experiment, trials)
    rows: list[list[object]] = []
    for each in comparisons:
        sizes = f"{each.sizes[0]} and {each.sizes[1]}" if each.means else f"{each.sizes[0]} shops"
        sizes += f", {each.ties} tied" * bool(each.ties and not each.means)
        own = {"sizes": sizes, "instance": each.instance if each.means else "(all)"}
        rows.append([own.get(name, getattr(each, name)) for name in _TEST_COLUMNS])
    return Table(
        caption="Tests",
        names=[*_TEST_COLUMNS],
        titles=[*_TEST_COLUMNS.values()],
        rows=rows,
        footer=[METHOD, *in_words(experiment, trials, comparisons)],
        words=range(6),
        bold={(at, 1 + (c.better == c.second)) for at, c in enumerate(comparisons) if c.better},
        shows={6: partial(show, places=3), 7: show_p, 8: show_p},
    )


def settings_in_words(experiment: Experiment) -> list[str]:
    """Give each setting's name with all its parameters."""
    return [
        f"{label}: {description_of(setting)}."
        for label, setting in zip(experiment.labels, experiment.settings, strict=True)
    ]
