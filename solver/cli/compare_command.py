"""`hga compare`."""

import json

from solver.cli.console import progress_bar, say, stop_on_interrupt, tell
from solver.cli.solve_command import ObjectiveName, TimeLimit, facts_of, remark_on_objective
from solver.cli.sources import AsJson, InstanceName, ReadingOptions, Source, objective_of, open_one
from solver.engines.result import Result
from solver.engines.settings import Settings, objective_named
from solver.engines.solve import rules_left_out, solve, solve_by_rules
from solver.experiment.markup import Table, markdown
from solver.kernels.objective import Objective
from solver.model.notation import objective_noun
from solver.model.times import show_time


def compare(
    options: ReadingOptions,
    source: Source,
    objective: ObjectiveName = None,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
    instance: InstanceName = None,
) -> None:
    """Set the search beside every rule that applies, in one table."""
    objective = objective or objective_of([source])
    goal = objective_named(objective or Settings.objective)
    settings = Settings(objective=goal, time_limit=time_limit)
    shop = open_one(source, instance, options)
    remark_on_objective([shop], objective)
    with stop_on_interrupt() as stop, progress_bar() as show:
        show(0, "The rules")
        results = solve_by_rules(shop, goal, stop=stop)
        search = solve(
            shop,
            settings,
            stop=stop,
            on_progress=lambda news: show(
                settings.fraction_done(shop.operation_count, news.generation, news.seconds),
                f"The search · best {show_time(news.best)}",
            ),
        )
    if stop.is_set():
        tell("Stopped; any rule that had not finished is left out.")
    elif note := rules_left_out(shop, results):
        tell(f"Note: {note}")
    if as_json:
        say(json.dumps([facts_of(each) for each in (search, *results)]))
    else:
        say(*markdown(_table(search, results)).splitlines())


def _table(search: Result, others: list[Result]) -> Table:
    """Tabulate the runs, the best by the objective first, and each figure's least in bold."""
    shop, goal = search.schedule.instance, search.settings.objective
    figures = [each for each in Objective if shop.has_due_dates or not each.needs_due_dates]
    results = sorted([search, *others], key=lambda each: each.schedule.rank(goal))
    values = [[result.schedule.value(each) for each in figures] for result in results]
    least = [*map(min, zip(*values, strict=True))]
    return Table(
        caption=shop.name,
        titles=["Engine", *(objective_noun(shop, each).capitalize() for each in figures)],
        rows=[
            [result.settings.engine_title, *map(show_time, row)]
            for result, row in zip(results, values, strict=True)
        ],
        bold={
            (down, 1 + at)
            for down, row in enumerate(values)
            for at, value in enumerate(row)
            if value == least[at]
        },
        footer=[
            f"{shop.name}, sorted by the "
            f"{objective_noun(shop, goal if goal in figures else figures[0])}. "
            "Bold is the least of its column.",
            f"The search ended after {search.seconds:.2f} s: {search.ending}.",
        ],
    )
