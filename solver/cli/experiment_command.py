"""`hga experiment`."""

import time
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from solver.cli.console import progress_bar, stop_on_interrupt, tell
from solver.cli.rescue import write_or_rescue
from solver.cli.solve_command import (
    Generations,
    ObjectiveName,
    TimeLimit,
    algorithm_files,
    files_for,
    named_files,
    remark_on_objective,
)
from solver.cli.sources import ReadingOptions, inputs_of, objective_of, open_source, with_plan_start
from solver.engines.algorithms import engine_named
from solver.engines.settings import PARAMETERS, Settings, objective_named
from solver.experiment.curves import AXES, left_out_of_curves
from solver.experiment.exports import (
    TABLE_EXTENSIONS,
    report,
    write_curves,
    write_runs,
    write_table,
    write_tests,
)
from solver.experiment.plan import PAPER_RUNS, PAPER_SETTINGS, Experiment, Trial, catalog_group
from solver.experiment.running import run_experiment
from solver.experiment.summary import progress_text
from solver.experiment.sweeps import VARIABLE, values_in, vary
from solver.files.atomic import check_writable
from solver.files.identity import check_distinct
from solver.files.opening import is_file
from solver.model.errors import InputError, counted, quoted
from solver.writing.spreadsheets import extension_of, rows_extension

UNFINISHED = 1


def experiment(
    options: ReadingOptions,
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SOURCE…",
            help="Files, catalogue names, families such as la, or paper (its 43 instances, "
            "by default with 20 runs of the classic engine).",
        ),
    ],
    engine: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Or FILE.py with your own. Repeat it to compare engines."
        ),
    ] = None,
    sweeps: Annotated[
        list[str] | None,
        typer.Option(
            "--vary",
            metavar="NAME=A,B,…",
            help=f"Make a setting for each value of one of {', '.join(VARIABLE)}. Repeat it for a "
            "grid. With one of the first five, the default engine is classic.",
        ),
    ] = None,
    names: Annotated[
        list[str] | None,
        typer.Option("--name", metavar="TEXT", help="Repeat it to name each setting in turn."),
    ] = None,
    runs: Annotated[
        int | None, typer.Option(metavar="N", help="For each instance and setting. Default: 10.")
    ] = None,
    objective: ObjectiveName = None,
    time_limit: TimeLimit = None,
    generations: Generations = None,
    threads: Annotated[int, typer.Option(metavar="N", help="For each run.")] = 1,
    seed: Annotated[int, typer.Option(metavar="N", help="Of the first run; it counts up.")] = 1,
    output: Annotated[list[Path] | None, files_for("the table: .csv, .xlsx, .md or .tex")] = None,
    runs_output: Annotated[
        list[Path] | None, files_for("every run, with its seed: .csv or .xlsx")
    ] = None,
    tests_output: Annotated[list[Path] | None, files_for("the rank tests: .csv or .xlsx")] = None,
    curves_output: Annotated[list[Path] | None, files_for("the mean curves: .csv or .xlsx")] = None,
    store: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Where finished runs are kept. Default: beside --output."
        ),
    ] = None,
    published: Annotated[
        bool, typer.Option("--published", help="Add the figures that the paper gives.")
    ] = False,
) -> None:
    """Many seeded runs, one table. Give the same command again to resume."""
    is_paper = "paper" in sources and not is_file("paper")
    objective = objective or objective_of(sources)
    values = _values(sweeps or ())
    is_classic = is_paper or any(name in PARAMETERS for name in values)
    settings = [
        Settings(
            engine=engine_named(name),
            objective=objective_named(objective or Settings.objective),
            time_limit=time_limit,
            generations=generations,
            threads=threads,
            seed=seed,
        )
        for name in engine or [str(PAPER_SETTINGS.engine if is_classic else Settings.engine)]
    ]
    settings = vary(settings, **values)
    data = {"runs": runs_output, "tests": tests_output, "curves": curves_output}
    outputs = named_files({"--output": output} | {f"--{k}-output": v for k, v in data.items()})
    for path in output or ():
        extension_of(path, TABLE_EXTENSIONS, "a table")
    kept = store or (output[0].with_suffix(".runs.jsonl") if output else None)
    stores = [("the store of runs", kept)] if kept else []
    check_distinct([*inputs_of(sources, options), *algorithm_files(settings)], [*stores, *outputs])
    for what, paths in data.items():
        for path in paths or ():
            rows_extension(path, f"the {what}")
    for _, path in outputs:
        check_writable(path)
    instances = []
    for source in sources:
        group = [] if is_file(source) else catalog_group(source)
        dated = [with_plan_start(shop, options) for shop in group]
        instances += dated or open_source(source, options).instances
    remark_on_objective(instances, objective)
    if runs is None:
        runs = PAPER_RUNS if is_paper else Experiment.runs
    plan = Experiment(instances, settings, runs=runs, names=names or ())
    for noun, given, kept_once in (
        ("shop", instances, plan.instances),
        ("setting", settings, plan.settings),
    ):
        if repeats := len(given) - len(kept_once):
            tell(f"Note: {counted(repeats, noun)} left out, as the same as another.")

    journal = kept or _scratch_store(plan)
    trials = _run(plan, journal)

    with_published = published or is_paper
    writers = {
        "--output": partial(write_table, plan, trials, with_published=with_published),
        "--runs-output": partial(write_runs, plan, trials),
        "--tests-output": partial(write_tests, plan, trials),
        "--curves-output": partial(write_curves, plan, trials),
    }
    # Files come first, since printing fails if nobody reads the pipe.
    failures = write_or_rescue((path, writers[option]) for option, path in outputs)
    print(report(plan, trials, with_published), end="")
    if curves_output:
        for note in filter(None, dict.fromkeys(left_out_of_curves(trials, by) for by in AXES)):
            tell(f"Note: {note}")
    finished = sum(trial.result is not None for trial in trials)
    if finished < len(plan):
        tell(f"{finished:,} of {len(plan):,} runs finished. Give the same command to run the rest.")
    if failures:
        raise InputError(" ".join(failures))
    if finished < len(plan):
        raise typer.Exit(UNFINISHED)
    if not kept:
        with suppress(OSError):
            journal.unlink()


def _values(sweeps: Iterable[str]) -> dict[str, list[float | None]]:
    """Read the values of each `--vary`. Those of a parameter that is named twice add up."""
    values: dict[str, list[float | None]] = {}
    for sweep in sweeps:
        name, sign, text = sweep.partition("=")
        if not sign or (name := name.strip().replace("-", "_")) not in VARIABLE:
            raise InputError(
                f"--vary takes a parameter and its values, as in population=20,50,100, not "
                f"{quoted(sweep)}. Choose from {', '.join(VARIABLE)}."
            )
        values[name] = [*values.get(name, ()), *values_in(text, name)]
    return values


def _scratch_store(plan: Experiment) -> Path:
    folder = Path(typer.get_app_dir("hga"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} can't hold the runs: {error.strerror}. Give --store.") from None
    return folder / f"{plan.key}.runs.jsonl"


def _run(plan: Experiment, journal: Path) -> list[Trial]:
    if is_file(str(journal)):
        tell(f"Resuming from {journal}; delete it to start afresh.")
    ended: list[Trial] = []
    shown = 0.0
    with stop_on_interrupt() as stop, progress_bar() as show:

        def on_trial(trial: Trial) -> None:
            nonlocal shown
            ended.append(trial)
            if trial.error:
                name = plan.shop_names[trial.instance]
                tell(f"{name}, {plan.labels[trial.setting]}, seed {trial.seed}: {trial.error}")
            if time.monotonic() > shown + 0.1:
                show(len(ended) / len(plan), progress_text(plan, ended))
                shown = time.monotonic()

        return run_experiment(plan, store=journal, stop=stop, on_trial=on_trial)
