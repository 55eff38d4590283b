"""`hga solve`."""

import json
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from solver import catalog
from solver.cli.console import progress_bar, say, stop_on_interrupt, tell
from solver.cli.rescue import write_or_rescue
from solver.cli.sources import (
    AsJson,
    InstanceName,
    ReadingOptions,
    Source,
    inputs_of,
    objective_of,
    open_schedule,
    open_with_ledger,
)
from solver.cli.standing import standing_facts, standing_lines
from solver.engines.algorithms import Algorithm, engine_named
from solver.engines.own import AlgorithmError
from solver.engines.result import OTHER_COSTS, Progress, Result
from solver.engines.settings import (
    ENGINE_TITLES,
    PARAMETERS,
    ClassicParameters,
    Settings,
    objective_named,
)
from solver.engines.solve import solve as run_engine
from solver.files.atomic import check_writable
from solver.files.identity import Role, check_distinct
from solver.kernels.objective import Objective
from solver.ledger.carrying import carry_over, counterparts
from solver.model.errors import InputError, counted, listed
from solver.model.instance import Instance
from solver.model.notation import is_weighted_time, objective_noun, three_field
from solver.model.schedules.figures import gap, orders_of
from solver.model.schedules.orders import missed_orders
from solver.model.schedules.schedule import Schedule
from solver.model.schedules.stretching import TIGHT_PERCENT, tight_jobs
from solver.model.times import show_time, unit_for
from solver.planning.reasons.comparing import what_changed
from solver.reading.earlier_plans import read_plan
from solver.reading.schedules import StintsNeeded
from solver.writing.progress import write_progress_sheet
from solver.writing.schedules import (
    SCHEDULE_EXTENSIONS,
    write_history,
    write_schedule,
    write_stints,
)
from solver.writing.spreadsheets import extension_of, rows_extension

_PAPER = ClassicParameters()
ENGINE_HELP = f"One of {', '.join(ENGINE_TITLES)}, or your own algorithm as FILE.py[:function]."

TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="S", help="Seconds to run. With no limit at all, tabu takes 10."),
]
Generations = Annotated[
    int | None,
    typer.Option(metavar="N", help="Generations to run. With a seed, the result is repeatable."),
]
ObjectiveName = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help=f"What to lower: {', '.join(Objective)}. Default: makespan.",
        show_default=False,
    ),
]


def files_for(what: str) -> Any:
    """Declare an option that names a file to write, and that may be given for several."""
    return typer.Option(metavar="FILE", help=f"Write {what}. Repeatable.")


def _classic(name: str) -> Any:
    return typer.Option(help=PARAMETERS[name].meaning, rich_help_panel="The classic engine")


def named_files(options: dict[str, list[Path] | None]) -> list[tuple[str, Path]]:
    """List each file that the options name, with its option."""
    return [(name, path) for name, paths in options.items() for path in dict.fromkeys(paths or ())]


def algorithm_files(settings: Iterable[Settings]) -> list[Role]:
    """List the files of the user's own algorithms, which no output may replace."""
    engines = (each.engine for each in settings)
    return [("--engine", own.path) for own in engines if isinstance(own, Algorithm) and own.path]


def remark_on_objective(shops: Iterable[Instance], chosen: str | None) -> None:
    """Says so if the objective and the shops' due dates don't go together."""
    has_due_dates = any(shop.has_due_dates for shop in shops)
    if chosen is None and has_due_dates:
        tell("Note: this shortens the makespan. To meet due dates, give --objective tardiness.")
    elif chosen and objective_named(chosen).needs_due_dates and not has_due_dates:
        tell("Note: there are no due dates, so nothing is late and the makespan decides.")


def solve(
    options: ReadingOptions,
    source: Source,
    engine: Annotated[str, typer.Option(metavar="NAME", help=ENGINE_HELP)] = "tabu",
    objective: ObjectiveName = None,
    time_limit: TimeLimit = None,
    auto_time: Annotated[
        bool, typer.Option("--auto-time", help="End when more search has stopped paying.")
    ] = False,
    generations: Generations = None,
    target: Annotated[
        float | None, typer.Option(metavar="V", help="Stop at this value of the objective.")
    ] = None,
    threads: Annotated[int | None, typer.Option(metavar="N", help="Default: every core.")] = None,
    seed: Annotated[int, typer.Option(metavar="N")] = 1,
    start: Annotated[
        Path | None, typer.Option(metavar="SCHEDULE", help="Improve on this schedule.")
    ] = None,
    follow: Annotated[
        Path | None,
        typer.Option(metavar="SCHEDULE", help="Keep to this earlier plan, unless a change pays."),
    ] = None,
    margin: Annotated[
        float, typer.Option(metavar="PERCENT", help="Search as if all work took this much longer.")
    ] = 0,
    output: Annotated[list[Path] | None, files_for("the schedule: .csv, .json or .xlsx")] = None,
    stints: Annotated[
        list[Path] | None, files_for("who works on what, and when: .csv or .xlsx")
    ] = None,
    history: Annotated[
        list[Path] | None, files_for("the convergence history: .csv or .xlsx")
    ] = None,
    progress_sheet: Annotated[
        list[Path] | None, files_for("a Progress sheet to fill in: .xlsx or .csv")
    ] = None,
    as_json: AsJson = False,
    instance: InstanceName = None,
    population: Annotated[int, _classic("population")] = _PAPER.population,
    matings: Annotated[int, _classic("matings")] = _PAPER.matings,
    local_iterations: Annotated[int | None, _classic("local_iterations")] = None,
    crossover_start: Annotated[float, _classic("crossover_start")] = _PAPER.crossover_start,
    crossover_end: Annotated[float, _classic("crossover_end")] = _PAPER.crossover_end,
) -> None:
    """Find a good schedule. Ctrl-C keeps the best so far."""
    objective = objective or objective_of([source])
    settings = Settings(
        engine=engine_named(engine),
        objective=objective_named(objective or Settings.objective),
        time_limit=time_limit,
        auto_time=auto_time,
        generations=generations,
        target=target,
        threads=threads,
        seed=seed,
        margin=margin,
        classic=ClassicParameters(
            population=population,
            matings=matings,
            local_iterations=local_iterations,
            crossover_start=crossover_start,
            crossover_end=crossover_end,
        ),
    )
    if engine != "classic" and settings.classic != _PAPER:
        tell("Note: the classic engine's parameters have no effect without --engine classic.")
    if auto_time and not settings.is_automatic:
        tell("Note: --auto-time has an effect only on the tabu engine, without --generations.")
    plans = {"--start": start, "--follow": follow}
    if not settings.searches and (start or follow):
        tell(
            "Note: a rule can't improve a plan, so the result is the given plan or the rule's "
            "own, whichever is better."
        )
    outputs = named_files(
        {
            "--output": output,
            "--stints": stints,
            "--history": history,
            "--progress-sheet": progress_sheet,
        }
    )
    _check_outputs([*inputs_of([source], options), *algorithm_files([settings])], plans, outputs)
    shop, ledger = open_with_ledger(source, instance, options)
    remark_on_objective([shop], objective)
    initial = _plan_to_improve(start, shop, ledger.asked, options) if start else None
    earlier = _plan_to_follow(follow, shop, ledger.asked) if follow else None

    failures: list[str] = []
    with stop_on_interrupt() as stop:
        # What a user's algorithm prints must not get into the JSON.
        with redirect_stdout(sys.stderr if as_json else sys.stdout), progress_bar() as show:

            def on_progress(news: Progress) -> None:
                show(
                    settings.fraction_done(shop.operation_count, news.generation, news.seconds),
                    f"Generation {news.generation:,} · {news.seconds:.1f} s · "
                    f"best {show_time(news.best)}",
                )

            try:
                result = run_engine(
                    shop,
                    settings,
                    initial=initial,
                    follow=earlier,
                    stop=stop,
                    on_progress=on_progress,
                )
            except AlgorithmError as error:
                if error.result is None:
                    raise
                result, failures = error.result, [str(error)]
        writers = {
            "--output": partial(
                write_schedule, result.schedule, short=ledger.shortfalls, ledger=ledger
            ),
            "--stints": partial(write_stints, result.schedule),
            "--history": partial(write_history, result.history),
            "--progress-sheet": partial(write_progress_sheet, ledger, result.schedule),
        }
        # Files come first, since printing fails if nobody reads the pipe.
        failures += write_or_rescue((path, writers[option]) for option, path in outputs)
    if result.stopped:
        tell("Stopped; this is the best schedule so far.")
    if as_json:
        say(json.dumps(facts_of(result) | standing_facts(ledger)))
    else:
        say(*_as_lines(result, start or follow), *standing_lines(ledger))
    if earlier is not None and not as_json and (counterparts(earlier.instance, shop) >= 0).any():
        say(*what_changed(earlier, result.schedule))
    if failures:
        raise InputError(" ".join(failures))


def _plan_to_improve(
    path: Path, shop: Instance, asked: Instance, options: ReadingOptions
) -> Schedule:
    try:
        return open_schedule(path, shop, options)
    except StintsNeeded:
        tell(f"Note: {path.name} has no stints, so its queues are timed anew. JSON keeps them.")
        return carry_over(read_plan(path, asked), shop)


def _plan_to_follow(path: Path, shop: Instance, asked: Instance) -> Schedule:
    earlier = read_plan(path, asked)
    if (counterparts(earlier.instance, shop) < 0).all():
        tell(f"Note: {path.name} has none of this shop's steps, so there is nothing to follow.")
    elif gone := [
        name for name in earlier.instance.machine_names if name not in shop.machine_names
    ]:
        tell(
            f"Note: {path.name} has steps on {listed(gone)}, which this shop lacks. They must move."
        )
    return earlier


def _check_outputs(
    inputs: list[Role], plans: dict[str, Path | None], outputs: list[tuple[str, Path]]
) -> None:
    check_distinct(inputs, outputs)
    # --output may replace these, since the result is their successor.
    given = [(option, path) for option, path in plans.items() if path]
    check_distinct(given, [each for each in outputs if each[0] != "--output"])
    rows = {"--stints": "stints", "--history": "a history", "--progress-sheet": "a Progress sheet"}
    for option, path in outputs:
        if option in rows:
            rows_extension(path, rows[option])
        else:
            extension_of(path, SCHEDULE_EXTENSIONS, "a schedule")
        check_writable(path)


def facts_of(result: Result) -> dict[str, object]:
    """Return what --json says of a run."""
    return {
        "instance": result.schedule.instance.name,
        "engine": str(result.settings.engine),
        "seed": result.settings.seed,
        "makespan": result.schedule.makespan,
        "lower_bound": result.lower_bound,
        "optimal": result.optimal,
        "generations": result.generations,
        "seconds": round(result.seconds, 3),
        "seconds_to_best": round(result.seconds_to_best, 3),
        "stopped": result.stopped,
        "objective": result.settings.objective,
        "weighted_tardiness": result.schedule.weighted_tardiness,
        "late_jobs": result.schedule.late_jobs,
        "unit": result.schedule.instance.unit,
        "ending": result.ending,
        "tight_jobs": _count_tight(result.schedule),
        "value": result.value,
        "bound": result.bound,
        "figures": {each: result.schedule.value(each) for each in Objective},
        "orders": len(orders_of(result.schedule.instance)),
        "problem": three_field(result.schedule.instance, result.settings.objective),
    } | ({} if result.moved is None else {"moved": result.moved})


def _count_tight(schedule: Schedule) -> int:
    return int(tight_jobs(schedule).sum()) if schedule.instance.has_due_dates else 0


def _figures(schedule: Schedule) -> dict[Objective, str]:
    """Put in words each figure that the shop can have."""
    shop = schedule.instance

    def figure(objective: Objective) -> str:
        value, has_unit = schedule.value(objective), objective is not Objective.LATE_JOBS
        unit = unit_for(value, shop.unit) * (has_unit and not shop.is_plain)
        if unit and is_weighted_time(shop, objective):
            unit = f"(weight × {shop.unit})"
        return f"{objective_noun(shop, objective)} {show_time(value)} {unit}".rstrip()

    figures = {
        each: figure(each) for each in Objective if shop.has_due_dates or not each.needs_due_dates
    }
    if shop.start:
        figures[Objective.MAKESPAN] += f", done {shop.show_moment(schedule.makespan)}"
    if shop.has_due_dates:
        orders = len(orders_of(shop))
        on_time = f"{orders - missed_orders(schedule):,} of {orders:,} on time"
        if shop.unit and shop.has_weights and (late := schedule.total_tardiness):
            on_time += f", {show_time(late)} {unit_for(late, shop.unit)} late in all"
        figures[Objective.TARDINESS] = f"{on_time}, {figures[Objective.TARDINESS]}"
    return figures


def _as_lines(result: Result, plan: Path | None) -> list[str]:
    schedule, instance = result.schedule, result.schedule.instance
    objective = result.settings.objective
    figures = _figures(schedule)
    first = figures.pop(objective, None) or figures.pop(Objective.MAKESPAN)
    others = ", ".join(figures.pop(each) for each in [*figures] if each in OTHER_COSTS)
    bound = (
        f"Lower bound {'of the makespan ' * instance.has_due_dates}{show_time(result.lower_bound)}"
    )
    if objective in OTHER_COSTS or (objective.counts_jobs and instance.has_due_dates):
        noun = objective_noun(instance, objective)
        bound = f"Lower bound of the {noun} {show_time(result.bound)}"
    lines = [
        f"{instance.name}: {first}" + " (proven optimal)" * result.optimal,
        *(each[0].upper() + each[1:] for each in (*figures.values(), others) if each),
        bound,
    ]
    if instance.start and (tight := _count_tight(schedule)):
        lines.insert(-1, f"Tight: {tight:,} on time now, but late with {TIGHT_PERCENT} % more work")
    is_best = result.optimal
    if entry := catalog.recognise(instance, objective):
        is_best = is_best or (entry.is_optimal and result.value <= entry.best_known)
        lines.append(
            f"{entry.standing} {entry.best_known:,} ({entry.citation})"
            + f", gap {gap(result.value, entry.best_known):.2f} %" * (entry.best_known > 0)
        )
    effort = result.ending if result.is_exact else counted(result.generations, "generation")
    origin = f", from {plan.name}" if plan else ""
    if result.settings.searches:
        lines.append(
            f"{result.settings.engine_title}{origin}, seed {result.settings.seed}: "
            f"{effort} in {result.seconds:.2f} s, "
            f"best after {result.seconds_to_best:.2f} s"
        )
    else:
        aim = result.settings.aim
        goal = f", which lowers the {objective_noun(instance, aim)}" if aim else ""
        lines.append(f"{result.settings.engine_title}{origin}{goal}: {result.seconds:.2f} s")
    if result.settings.is_automatic and not (is_best or result.stopped):
        lines.append(f"It ended because {result.ending}. --start goes on from a schedule.")
    return lines
