"""Statistics over an experiment's trials."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean, stdev

from solver.catalog import Entry
from solver.engines.result import Result
from solver.experiment.paper_figures import OTHER_METHODS, published
from solver.experiment.plan import Experiment, Trial
from solver.kernels.objective import Objective
from solver.model.schedules.figures import gap
from solver.model.times import Time


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One setting on one instance, in figures of the setting's objective.

    Gaps are in per cent above the best known, if there is one.
    """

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
    mean_evaluations: float | None = None  # if every run counted them
    best_result: Result = field(repr=False)
    objective: Objective = Objective.MAKESPAN


def summarise(experiment: Experiment, trials: Iterable[Trial]) -> list[Summary]:
    """A row for each setting and instance that has a finished run, instance by instance."""
    groups = results_by_place(trials)
    return [_summary(experiment, *place, groups[place]) for place in sorted(groups)]


def results_by_place(trials: Iterable[Trial]) -> dict[tuple[int, int], list[Result]]:
    """Group the finished runs by the places of their shop and their setting."""
    groups: dict[tuple[int, int], list[Result]] = {}
    for trial in trials:
        if trial.result:
            groups.setdefault((trial.instance, trial.setting), []).append(trial.result)
    return groups


def _summary(experiment: Experiment, index: int, setting: int, results: list[Result]) -> Summary:
    instance, entry = experiment.instances[index], _benchmark(experiment, index, setting)
    objective = experiment.settings[setting].objective
    values = [result.schedule.value(objective) for result in results]
    best, mean = min(values), fmean(values)
    counts = [r.history[-1].evaluations or 0 if r.history else 0 for r in results]
    return Summary(
        instance=experiment.shop_names[index],
        setting=experiment.labels[setting],
        jobs=len(instance.jobs),
        machines=len(instance.machines),
        runs=len(results),
        recognised_as=entry.name if entry else None,
        best_known=entry.best_known if entry else None,
        best=best,
        best_gap=gap_to(best, entry.best_known) if entry else None,
        mean=mean,
        mean_gap=gap_to(mean, entry.best_known) if entry else None,
        standard_deviation=stdev(values) if len(values) > 1 else None,
        mean_seconds=fmean(result.seconds for result in results),
        mean_evaluations=fmean(counts) if all(counts) else None,
        best_result=min(results, key=lambda r: (r.schedule.rank(objective), r.settings.seed)),
        objective=objective,
    )


def budget_of(summaries: Sequence[Summary]) -> tuple[float, int | None]:
    """Return the seconds of a mean run, and its evaluations if all runs counted them."""
    counts = [each.mean_evaluations or 0 for each in summaries]
    seconds = fmean(each.mean_seconds for each in summaries)
    return seconds, round(fmean(counts)) if all(counts) else None


def _benchmark(experiment: Experiment, index: int, setting: int) -> Entry | None:
    """What is known of a benchmark holds for its own objective alone."""
    entry = experiment.entries[index]
    return entry if entry and entry.objective is experiment.settings[setting].objective else None


@dataclass(frozen=True)
class Total:
    """A setting, or a published method, over the shops that have a best known value."""

    label: str
    best_gaps: Sequence[float]
    mean_gap: float | None = None  # of all runs; only a setting has one

    @property
    def best_gap(self) -> float:
        return fmean(self.best_gaps)

    @property
    def reached(self) -> str:
        return f"{sum(each <= 0 for each in self.best_gaps)} of {len(self.best_gaps)}"


def totals(summaries: Sequence[Summary], with_published: bool) -> Iterator[Total]:
    for setting in dict.fromkeys(summary.setting for summary in summaries):
        own = [summary for summary in summaries if summary.setting == setting]
        if gaps := [summary.best_gap for summary in own if summary.best_gap is not None]:
            yield Total(setting, gaps, fmean(s.mean_gap for s in own if s.mean_gap is not None))
    known = {s.recognised_as: s.best_known for s in summaries if s.recognised_as and s.best_known}
    for key in ("best", *OTHER_METHODS) if with_published else ():
        figures = ((published().get(name, {}).get(key), best) for name, best in known.items())
        if gaps := [gap(figure, best) for figure, best in figures if figure]:
            yield Total(f"{'The paper' if key == 'best' else key} (published)", gaps)


def references(experiment: Experiment, trials: Iterable[Trial]) -> dict[tuple[int, int], float]:
    """For each shop and setting, the best known or else the best run with the same objective."""
    groups, objectives = results_by_place(trials), [s.objective for s in experiment.settings]
    own: dict[tuple[int, Objective], list[Time]] = defaultdict(list)
    for (shop, setting), results in groups.items():
        own[shop, objectives[setting]].append(min(result.value for result in results))
    return {
        (shop, setting): entry.best_known
        if (entry := _benchmark(experiment, shop, setting))
        else min(own[shop, objectives[setting]])
        for shop, setting in groups
    }


def gap_to(value: float, reference: float) -> float:
    """Return the gap in per cent. Missing a reference of 0 counts as 100."""
    return gap(value, reference) if reference or not value else 100.0


def gaps_by_setting(experiment: Experiment, trials: Sequence[Trial]) -> list[list[float]]:
    """Return each run's gap to its reference."""
    bests = references(experiment, trials)
    gaps: list[list[float]] = [[] for _ in experiment.settings]
    for (shop, setting), results in results_by_place(trials).items():
        gaps[setting] += [gap_to(result.value, bests[shop, setting]) for result in results]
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
    return total / max(experiment.runs_at_once, 1)


def progress_text(experiment: Experiment, trials: Sequence[Trial]) -> str:
    text = f"{len(trials):,} of {len(experiment):,} runs"
    if failed := sum(trial.error is not None for trial in trials):
        text += f", {failed} failed"
    left = seconds_left(experiment, trials) if len(trials) < len(experiment) else None
    if left is None:
        return text
    return f"{text} · about {f'{left / 60:.0f} min' if left > 90 else f'{left:.0f} s'} left"
