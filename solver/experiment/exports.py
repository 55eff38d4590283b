"""An experiment's tables, runs and curves as files, each with the settings' parameters."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from solver.engines.result import OTHER_COSTS, Result
from solver.experiment.curves import AXES, mean_curves
from solver.experiment.markup import Table, latex, markdown
from solver.experiment.naming import parameters_of
from solver.experiment.plan import Experiment, Trial
from solver.experiment.summary import summarise
from solver.experiment.tables import settings_in_words, side_by_side, summary_table, tests_table
from solver.files.atomic import write_atomically
from solver.files.opening import FilePath
from solver.kernels.objective import Objective
from solver.writing.sheets import HEADER, StyledRow, StyledSheet
from solver.writing.spreadsheets import Rows, csv_bytes, data_sheet, extension_of, write_rows
from solver.writing.workbook import workbook_bytes

TABLE_EXTENSIONS = (".csv", ".xlsx", ".md", ".tex")
_RUN_COLUMNS = (
    "instance", "setting", "engine", "seed", "makespan", "lower_bound", "optimal",
    "generations", "seconds", "seconds_to_best", "error",
)  # fmt: skip
_TARDINESS_COLUMNS = ("objective", "weighted_tardiness", "late_jobs")
_OTHER_COLUMNS: dict[str, Callable[[Result], object]] = {
    "value": lambda result: result.value,
    "bound": lambda result: result.bound,
    "weighted_completion": lambda result: result.schedule.value(Objective.COMPLETION),
    "max_lateness": lambda result: result.schedule.value(Objective.MAX_LATENESS),
    "weighted_late_jobs": lambda result: result.schedule.value(Objective.LATE_JOBS),
}


def report(experiment: Experiment, trials: Sequence[Trial], with_published: bool) -> str:
    """Write the summary in Markdown, and with several settings also how they compare."""
    return "\n".join(map(markdown, _tables(experiment, trials, with_published)))


def write_table(
    experiment: Experiment, trials: Sequence[Trial], path: FilePath, with_published: bool = False
) -> None:
    """Write the report as Markdown, LaTeX or a workbook, or its summary as CSV."""
    extension = extension_of(path, TABLE_EXTENSIONS, "a table")
    if extension == ".csv":
        table = summary_table(summarise(experiment, trials), with_published)
        data = csv_bytes(_with_parameters(experiment, [table.names, *_rounded(table.rows)]))
    elif extension == ".md":
        data = report(experiment, trials, with_published).encode(errors="replace")
    else:
        summary, *others = _tables(experiment, trials, with_published)
        if extension == ".tex":
            # A page has no room for all columns. In the tests, bold gives the verdict.
            tables = [others[0], others[1].without(3, 4, 5, 7)] if others else []
            tables += [summary] * (with_published or not others)
            data = "\n".join(map(latex, tables)).encode(errors="replace")
        else:
            labels = [["setting"], *([label] for label in experiment.labels)]
            runs = data_sheet("Runs", _with_parameters(experiment, run_rows(experiment, trials)))
            settings = data_sheet("Settings", _with_parameters(experiment, labels))
            data = workbook_bytes([_sheet(summary), runs, *map(_sheet, others), settings])
    write_atomically(path, data)


def write_runs(experiment: Experiment, trials: Sequence[Trial], path: FilePath) -> None:
    write_rows(_with_parameters(experiment, run_rows(experiment, trials)), path, "the runs", "Runs")


def write_tests(experiment: Experiment, trials: Sequence[Trial], path: FilePath) -> None:
    table = tests_table(experiment, trials)
    rows = _with_parameters(experiment, [table.names, *table.rows], "first", "first_")
    write_rows(_with_parameters(experiment, rows, "second", "second_"), path, "the tests", "Tests")


def write_curves(experiment: Experiment, trials: Sequence[Trial], path: FilePath) -> None:
    rows = _with_parameters(experiment, _curve_rows(experiment, trials))
    write_rows(rows, path, "the curves", "Curves")


def _tables(experiment: Experiment, trials: Sequence[Trial], with_published: bool) -> list[Table]:
    summaries = summarise(experiment, trials)
    summary = summary_table(summaries, with_published)
    if len(experiment.settings) == 1:
        return [replace(summary, footer=[*summary.footer, *settings_in_words(experiment)])]
    return [summary, side_by_side(experiment, summaries), tests_table(experiment, trials)]


def _sheet(table: Table) -> StyledSheet:
    rows = [
        StyledRow(cells, bold=[at for at in range(len(cells)) if (down, at) in table.bold])
        for down, cells in enumerate(table.rows if table.shows else _rounded(table.rows))
    ]
    footer = [StyledRow([]), *(StyledRow([line]) for line in table.footer)]
    return StyledSheet(table.caption, [StyledRow(table.full_titles, HEADER), *rows, *footer])


def _rounded(rows: Rows) -> list[list[object]]:
    return [[round(cell, 4) if isinstance(cell, float) else cell for cell in row] for row in rows]


def _with_parameters(
    experiment: Experiment, rows: Rows, column: str = "setting", prefix: str = ""
) -> Iterator[Sequence[object]]:
    """Add the parameters of the setting that `column` names to the end of each row."""
    header = next(rows := iter(rows))
    every = {
        label: parameters_of(setting) | {"engine": str(setting.engine)}
        for label, setting in zip(experiment.labels, experiment.settings, strict=True)
    }
    keys = [*dict.fromkeys(k for own in every.values() for k in own if prefix + k not in header)]
    if not any(setting.objective.counts_jobs for setting in experiment.settings):
        keys = [key for key in keys if key != "objective"]
    yield [*header, *(prefix + key for key in keys)]
    at = header.index(column)
    for row in rows:
        yield [*row, *map(every[str(row[at])].get, keys)]


def _curve_rows(experiment: Experiment, trials: Sequence[Trial]) -> Iterator[Sequence[object]]:
    yield "instance", "setting", "measure", "runs", "by", "x", "mean", "low", "high"
    shops: list[tuple[int | None, str]] = [*enumerate(experiment.shop_names)]
    for shop, name in shops + [(None, "(all)")] * (len(shops) > 1):
        for by in AXES:
            for curve in mean_curves(experiment, trials, by=by, instance=shop):
                setting = experiment.settings[experiment.labels.index(curve.setting)]
                measure = "gap" if shop is None else setting.objective
                for point in zip(curve.x, curve.mean, curve.low, curve.high, strict=True):
                    figures = (round(float(each), 6) for each in point)
                    yield name, curve.setting, measure, curve.runs, by, *figures


def run_rows(experiment: Experiment, trials: Sequence[Trial]) -> Iterator[Sequence[object]]:
    with_tardiness = any(instance.has_due_dates for instance in experiment.instances) or any(
        setting.objective.counts_jobs for setting in experiment.settings
    )
    with_others = any(setting.objective in OTHER_COSTS for setting in experiment.settings)
    yield _RUN_COLUMNS + _TARDINESS_COLUMNS * with_tardiness + (*_OTHER_COLUMNS,) * with_others
    for trial in trials:
        setting = experiment.settings[trial.setting]
        figures: list[object] = [None] * 6
        tardiness: list[object] = [None] * 2
        others: list[object] = [None] * len(_OTHER_COLUMNS)
        if result := trial.result:
            figures = [result.schedule.makespan, result.lower_bound, result.optimal]
            figures += [
                result.generations,
                round(result.seconds, 3),
                round(result.seconds_to_best, 3),
            ]
            tardiness = [result.schedule.weighted_tardiness, result.schedule.late_jobs]
            others = [figure(result) for figure in _OTHER_COLUMNS.values()]
        yield (
            experiment.shop_names[trial.instance],
            experiment.labels[trial.setting],
            str(setting.engine),
            trial.seed,
            *figures,
            trial.error,
            *([setting.objective, *tardiness] if with_tardiness else []),
            *others * with_others,
        )
