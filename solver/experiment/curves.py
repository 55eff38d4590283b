"""The mean course of a setting's runs, by time or by evaluations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.engines.result import Progress, Result
from solver.experiment.plan import Experiment, Trial
from solver.experiment.summary import gap_to, references, results_by_place
from solver.model.errors import InputError, counted, quoted

AXES = ("seconds", "evaluations")
POINTS = 80  # at even steps, and as many again at steps that grow
MOST_KEPT = 200  # points of a run's history

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Curve:
    """The mean of the best so far. A run that has ended keeps its last value.

    The band, from `low` to `high`, is a standard deviation of a shop's runs to each side, but it
    never passes the best or the worst run.
    """

    setting: str
    instances: Sequence[str]
    runs: int
    x: Floats
    mean: Floats
    low: Floats
    high: Floats


def improvements(history: Sequence[Progress]) -> tuple[Progress, ...]:
    """Keep only those points of a history that a curve of the best needs."""
    kept = [
        point
        for at, point in enumerate(history)
        if at in (0, len(history) - 1) or point.best != history[at - 1].best
    ]
    places = np.linspace(0, len(kept) - 1, min(len(kept), MOST_KEPT)).round()
    return tuple(kept[int(at)] for at in places)


def mean_curves(
    experiment: Experiment,
    trials: Sequence[Trial],
    *,
    by: str = "seconds",
    instance: int | None = None,
) -> list[Curve]:
    """Return a curve for each setting whose runs have a record of `by`.

    For the shop at the place `instance`, values are the objective's. Without one, they are gaps in
    per cent, averaged over the shops that all of these settings have run.
    """
    if by not in AXES:
        raise InputError(f"A curve goes by {' or '.join(AXES)}, not by {quoted(by)}.")
    runs = {
        place: recorded
        for place, results in results_by_place(trials).items()
        if instance in (None, place[0])
        and (recorded := [result for result in results if _has_course(result, by)])
    }
    settings = sorted({setting for _, setting in runs})
    shops = sorted({shop for shop, _ in runs if all((shop, each) in runs for each in settings)})
    bests, curves = references(experiment, trials), []
    names = [experiment.shop_names[shop] for shop in shops]
    for setting in settings if shops else ():
        courses = [
            [
                _course(result, by, bests[shop, setting] if instance is None else None)
                for result in runs[shop, setting]
            ]
            for shop in shops
        ]
        curves.append(_mean_of(experiment.labels[setting], names, courses))
    return curves


def left_out_of_curves(trials: Sequence[Trial], by: str) -> str:
    """Say which runs no curve can show, if there are any."""
    results = [trial.result for trial in trials if trial.result]
    if not (count := sum(not _has_course(result, by) for result in results)):
        return ""
    if all(result.history for result in results):
        return f"The curves leave out {counted(count, 'run')} that counted no evaluations."
    return (
        f"The curves leave out {counted(count, 'run')}, as an earlier release stored runs without "
        "their course. Another seed gives new runs."
    )


def _has_course(result: Result, by: str) -> bool:
    if by == "seconds" or not result.history:
        return bool(result.history)
    counts = [point.evaluations for point in result.history]
    return None not in counts and any(counts)


def _course(result: Result, by: str, reference: float | None) -> tuple[Floats, Floats]:
    x = [getattr(point, by) for point in result.history]
    y = [p.best if reference is None else gap_to(p.best, reference) for p in result.history]
    return np.array(x, float), np.array(y, float)


def _mean_of(
    setting: str, names: list[str], shops: Sequence[Sequence[tuple[Floats, Floats]]]
) -> Curve:
    every = [x for courses in shops for x, _ in courses]
    # Until each run has a schedule, there is no mean.
    start, end = max(x[0] for x in every), max(x[-1] for x in every)
    grid = np.linspace(start, end, POINTS)
    if 0 < start < end:
        grid = np.append(grid, np.geomspace(start, end, POINTS))
    grid = np.unique(grid)
    figures = []
    for courses in shops:
        values = np.array([y[np.searchsorted(x, grid, "right") - 1] for x, y in courses], float)
        variance = values.var(0, ddof=min(len(values) - 1, 1))
        figures.append([values.mean(0), variance, values.min(0), values.max(0)])
    mean, variance, least, most = np.mean(figures, 0)
    low, high = np.maximum(mean - variance**0.5, least), np.minimum(mean + variance**0.5, most)
    return Curve(setting, names, len(every), grid, mean, low, high)
