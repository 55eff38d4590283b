"""Statistics over an experiment's trials."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean, stdev

from solver.engines.result import Result
from solver.experiment.plan import Experiment, Trial
from solver.experiment.running import side_by_side
from solver.model.figures import gap
from solver.model.times import Time


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One setting on one instance. Gaps are in per cent above the best known, if there is one."""

    instance: str
    setting: str
    jobs: int
    machines: int
    runs: int
    recognised_as: str | None
    best_known: int | None
    best: Time
    best_gap: float | None
    mean: float
    mean_gap: float | None
    standard_deviation: float | None  # of the sample, so it needs two runs
    mean_seconds: float
    best_result: Result = field(repr=False)


def summarise(experiment: Experiment, trials: Iterable[Trial]) -> list[Summary]:
    """A row for each setting and instance that has a finished run, instance by instance."""
    groups: dict[tuple[int, int], list[Result]] = defaultdict(list)
    for trial in trials:
        if trial.result:
            groups[trial.instance, trial.setting].append(trial.result)
    return [_summary(experiment, *place, groups[place]) for place in sorted(groups)]


def _summary(experiment: Experiment, index: int, setting: int, results: list[Result]) -> Summary:
    instance, entry = experiment.instances[index], experiment.entries[index]
    makespans = [result.schedule.makespan for result in results]
    best, mean = min(makespans), fmean(makespans)
    return Summary(
        instance=instance.name,
        setting=experiment.labels[setting],
        jobs=len(instance.jobs),
        machines=len(instance.machines),
        runs=len(results),
        recognised_as=entry.name if entry else None,
        best_known=entry.best_known if entry else None,
        best=best,
        best_gap=gap(best, entry.best_known) if entry else None,
        mean=mean,
        mean_gap=gap(mean, entry.best_known) if entry else None,
        standard_deviation=stdev(makespans) if len(makespans) > 1 else None,
        mean_seconds=fmean(result.seconds for result in results),
        best_result=min(results, key=lambda r: (r.schedule.makespan, r.settings.seed)),
    )


def gaps_by_setting(experiment: Experiment, trials: Sequence[Trial]) -> list[list[float]]:
    """Each run's gap to the best known or, where there is none, to the experiment's own best."""
    finished = [(trial, trial.result.schedule.makespan) for trial in trials if trial.result]
    own_best = {t.instance: makespan for t, makespan in sorted(finished, key=lambda f: -f[1])}
    gaps: list[list[float]] = [[] for _ in experiment.settings]
    for trial, makespan in finished:
        entry = experiment.entries[trial.instance]
        gaps[trial.setting].append(
            gap(makespan, entry.best_known if entry else own_best[trial.instance])
        )
    return gaps


def seconds_left(experiment: Experiment, trials: Sequence[Trial]) -> float | None:
    """An estimate: a run takes as long as its like did, or as long for each operation."""
    seconds: dict[tuple[int, int], list[float]] = defaultdict(list)
    ended: dict[tuple[int, int], int] = defaultdict(int)
    for trial in trials:
        ended[trial.setting, trial.instance] += 1
        if trial.result:
            seconds[trial.setting, trial.instance].append(trial.result.seconds)
    sizes = [instance.operation_count for instance in experiment.instances]
    total = 0.0
    for number, setting in enumerate(experiment.settings):
        power = 2 if setting.engine == "classic" and setting.generations is None else 1
        rates = [fmean(s) / sizes[at] ** power for (of, at), s in seconds.items() if of == number]
        for index, size in enumerate(sizes):
            if (number, index) in seconds:
                each = fmean(seconds[number, index])
            elif setting.seconds_allowed:
                each = setting.seconds_allowed
            elif rates:
                each = fmean(rates) * size**power
            else:
                return None
            total += each * (experiment.runs - ended[number, index])
    return total / max(side_by_side(experiment), 1)


def progress_text(experiment: Experiment, trials: Sequence[Trial]) -> str:
    text = f"{len(trials):,} of {len(experiment):,} runs"
    if failed := sum(trial.error is not None for trial in trials):
        text += f", {failed} failed"
    left = seconds_left(experiment, trials) if len(trials) < len(experiment) else None
    if left is None:
        return text
    return f"{text} · about {f'{left / 60:.0f} min' if left > 90 else f'{left:.0f} s'} left"
