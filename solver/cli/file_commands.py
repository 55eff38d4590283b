"""`hga info`, `hga convert` and `hga check`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from solver import catalog
from solver.cli.console import say, tell
from solver.cli.sources import (
    AsJson,
    ColumnRoles,
    InstanceName,
    Source,
    TextEncoding,
    open_one,
    open_source,
    shop_files,
)
from solver.model.bounds import lower_bound
from solver.model.errors import InvalidSchedule
from solver.model.instance import Instance
from solver.model.times import show_time
from solver.reading.schedules import read_schedule
from solver.writing.identity import check_distinct
from solver.writing.shops import save_instance

BROKEN_RULE = 1


def info(
    source: Source,
    instance: InstanceName = None,
    columns: ColumnRoles = None,
    encoding: TextEncoding = None,
    as_json: AsJson = False,
) -> None:
    """Describe each shop in a file."""
    if instance is None:
        instances = open_source(source, columns, encoding).instances
    else:
        instances = [open_one(source, instance, columns, encoding)]
    if as_json:
        print(json.dumps([_facts(shop) for shop in instances], indent=2))
        return
    for shop in instances:
        line = (
            f"{shop.name}: {len(shop.jobs):,} jobs, {len(shop.machines):,} machines, "
            f"{shop.operation_count:,} operations, "
            f"total duration {show_time(shop.total_duration)}, "
            f"lower bound {show_time(lower_bound(shop))}"
        )
        if entry := catalog.recognise(shop):
            line += (
                f"; recognised as {entry.name}, best known {entry.best_known:,} ({entry.citation})"
            )
        say(line)


def _facts(shop: Instance) -> dict[str, Any]:
    entry = catalog.recognise(shop)
    return {
        "name": shop.name,
        "jobs": len(shop.jobs),
        "machines": len(shop.machines),
        "operations": shop.operation_count,
        "total_duration": shop.total_duration,
        "lower_bound": lower_bound(shop),
        "recognised_as": entry.name if entry else None,
        "best_known": entry.best_known if entry else None,
    }


def convert(
    source: Source,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="A .txt, .csv or .xlsx file.")],
    instance: InstanceName = None,
    columns: ColumnRoles = None,
    encoding: TextEncoding = None,
) -> None:
    """Write a shop in the format of OUT's extension."""
    check_distinct(shop_files(source), [("OUT", out)])
    for notice in save_instance(open_one(source, instance, columns, encoding), out):
        tell(f"Note: {notice}")


def check(
    source: Source,
    schedule: Annotated[
        Path, typer.Argument(metavar="SCHEDULE", help="A schedule as CSV, JSON or xlsx.")
    ],
    instance: InstanceName = None,
    columns: ColumnRoles = None,
    encoding: TextEncoding = None,
) -> None:
    """Print a schedule's makespan, or the rule that it breaks (exit status 1)."""
    shop = open_one(source, instance, columns, encoding)
    try:
        print(read_schedule(schedule, shop).makespan)
    except InvalidSchedule as error:
        say(str(error))
        raise typer.Exit(BROKEN_RULE) from None
