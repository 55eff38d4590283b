"""`hga experiment`."""

import time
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
    files_for,
    named_files,
    remark_on_objective,
)
from solver.cli.sources import ReadingOptions, inputs_of, open_source, with_plan_start
from solver.engines.settings import Settings, objective_named
from solver.experiment.plan import PAPER_RUNS, PAPER_SETTINGS, Experiment, Trial, catalog_group
from solver.experiment.running import run_experiment
from solver.experiment.summary import progress_text, summarise
from solver.experiment.tables import (
    TABLE_EXTENSIONS,
    markdown,
    summary_table,
    write_runs,
    write_table,
)
from solver.files.atomic import check_writable
from solver.files.identity import check_distinct
from solver.files.opening import is_file
from solver.model.errors import InputError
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
        list[str] | None, typer.Option(metavar="NAME", help="Repeat it to compare engines.")
    ] = None,
    runs: Annotated[
        int | None, typer.Option(metavar="N", help="For each instance and engine. Default: 10.")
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
    outputs = named_files({"--output": output, "--runs-output": runs_output})
    for path in output or ():
        extension_of(path, TABLE_EXTENSIONS, "a table")
    kept = store or (output[0].with_suffix(".runs.jsonl") if output else None)
    stores = [("the store of runs", kept)] if kept else []
    check_distinct(inputs_of(sources, options), [*stores, *outputs])
    for path in runs_output or ():
        rows_extension(path, "the runs")
    for _, path in outputs:
        check_writable(path)
    is_paper = "paper" in sources and not is_file("paper")
    instances = []
    for source in sources:
        group = [] if is_file(source) else catalog_group(source)
        dated = [with_plan_start(shop, options) for shop in group]
        instances += dated or open_source(source, options).instances
    settings = [
        Settings(
            engine=name,
            objective=objective_named(objective or Settings.objective),
            time_limit=time_limit,
            generations=generations,
            threads=threads,
            seed=seed,
        )
        for name in engine or [str(PAPER_SETTINGS.engine if is_paper else Settings.engine)]
    ]
    remark_on_objective(instances, objective)
    if runs is None:
        runs = PAPER_RUNS if is_paper else Experiment.runs
    plan = Experiment(list(dict.fromkeys(instances)), settings, runs=runs)

    journal = kept or _scratch_store(plan)
    trials = _run(plan, journal)

    with_published = published or is_paper
    writers = {
        "--output": partial(write_table, plan, trials, with_published=with_published),
        "--runs-output": partial(write_runs, plan, trials),
    }
    # Files come first, since printing fails if nobody reads the pipe.
    failures = write_or_rescue((path, writers[option]) for option, path in outputs)
    print(markdown(summary_table(summarise(plan, trials), with_published)), end="")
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
                name = plan.instances[trial.instance].name
                tell(f"{name}, {plan.labels[trial.setting]}, seed {trial.seed}: {trial.error}")
            if time.monotonic() > shown + 0.1:
                show(len(ended) / len(plan), progress_text(plan, ended))
                shown = time.monotonic()

        return run_experiment(plan, store=journal, stop=stop, on_trial=on_trial)
