"""`hga info`, `hga convert` and `hga check`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from solver import catalog
from solver.cli.console import say, tell
from solver.cli.sources import (
    AsJson,
    InstanceName,
    ReadingOptions,
    Source,
    inputs_of,
    open_one,
    open_picked,
    open_schedule,
    open_source,
    open_with_ledger,
    save_guess,
)
from solver.cli.standing import standing_facts, standing_lines
from solver.engines.solve import lower_bound
from solver.files.identity import check_distinct
from solver.kernels.objective import Objective
from solver.model.errors import InputError, InvalidSchedule, Message, Place, counted
from solver.model.instance import Instance
from solver.model.shop.kinds import ShopKind
from solver.model.times import show_time
from solver.reading.schedules import StintsNeeded
from solver.writing.instances.saving import save_instance

BROKEN_RULE = 1


def info(
    options: ReadingOptions,
    source: Source,
    instance: InstanceName = None,
    save_mapping: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write how the tables are read, to be mended by hand."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Describe each shop in a file."""
    if save_mapping:
        save_guess(source, options, save_mapping)
    if instance is None and options.progress is None:
        reading = open_source(source, options)
    else:
        reading = open_picked(source, instance, options)
    if as_json:
        told = {"doubts": [*map(_doubt_facts, reading.doubts)]}
        facts = [_facts(s) | standing_facts(reading.ledger(s)) | told for s in reading.instances]
        print(json.dumps(facts, indent=2))
        return
    for shop in reading.instances:
        line = (
            f"{shop.name}: {counted(len(shop.jobs), 'job')}, "
            f"{counted(len(shop.machines), 'machine')}, "
            f"{counted(shop.operation_count, 'operation')}, "
            f"total duration {show_time(shop.total_duration)}, "
            f"lower bound {show_time(lower_bound(shop))}"
        )
        if entry := catalog.recognise(shop, None):
            measure = f" {entry.objective.noun}" * (entry.objective is not Objective.MAKESPAN)
            line += (
                f"; recognised as {entry.name}, {entry.standing.lower()}{measure} "
                f"{entry.best_known:,} ({entry.citation})"
            )
        say(line, *(f"  {each}" for each in _rules(shop) + standing_lines(reading.ledger(shop))))
    for totals in (each for each in reading.totals if each.counts):
        say(f"“{totals.table}” has {totals}")


def _doubt_facts(doubt: Message) -> dict[str, Any]:
    _, table, row, column = doubt.place or Place("")
    place = {"table": table, "row": row, "column": None if column is None else column + 1}
    return {"kind": doubt.doubt, "text": str(doubt), **place}


def _rules(shop: Instance) -> list[str]:
    """What the shop has beyond the textbook's."""
    lines = [shop.kind.noun.capitalize()] * (shop.kind is not ShopKind.JOB)
    if shop.unit:
        start = f" from {shop.start:%a %Y-%m-%d %H:%M}" if shop.start else ""
        lines.append(f"Times in {shop.unit}{start}")
    if dues := {(job.order, job.due): job.due for job in shop.jobs if job.due is not None}:
        first, last = shop.show_due(min(dues.values())), shop.show_due(max(dues.values()))
        count = len({order for order, _ in dues})
        lines.append(f"Jobs with a due date: {count:,}, from {first} to {last}")
    return lines + [f"{title}: {count:,}" for _, title, count in _counts(shop) if title and count]


def _counts(shop: Instance) -> list[tuple[str, str, int]]:
    """List each count with its key in JSON, and its title if it is shown as text."""
    operations = [operation for job in shop.jobs for operation in job.operations]
    jobs, orders, components = (
        shop.jobs,
        int((shop.parents < 0).sum()),
        int(shop.is_component.sum()),
    )
    counts = [
        ("orders", "Orders" * (orders < len(jobs)), orders),
        (
            "further_lots",
            "Jobs that are further lots or deliveries",
            len(jobs) - orders - components,
        ),
        ("components", "Jobs that are components of an order", components),
        ("needs", "Needs of one job for another", sum(len(job.needs) for job in jobs)),
        ("parts", "Parts with a routing", len(shop.parts)),
        ("stock", "Rows of stock", len(shop.stock)),
        ("people", "People", len(shop.people)),
        ("tools", "Tools", len(crew.tool_names if (crew := shop.arrays.crew) else shop.tools)),
        ("jobs_with_due_dates", "", len({job.order for job in jobs if job.due is not None})),
    ]
    for key, title, owners, name in (
        ("operations_with_alternatives", "with a choice of machines", operations, "alternatives"),
        ("operations_with_waits", "with a wait", operations, "has_wait"),
        ("operations_outside", "that are done outside", operations, "is_outside"),
        ("operations_by_hand", "that are done by hand", operations, "is_by_hand"),
        ("operations_with_tools", "that need a tool", operations, "tools"),
        ("operations_with_transfers", "that pass pieces on early", operations, "transfer"),
        ("operations_unbroken", "that don't pause", operations, "unbroken"),
        ("machines_with_loads", "that work in loads", shop.machines, "holds"),
        ("machines_unbroken", "whose runs don't pause", shop.machines, "unbroken"),
        ("people_with_absences", "with absences or closures", shop.people, "closed"),
        ("jobs_under_way", "that are running, partly done or away", jobs, "has_progress"),
        ("machines_with_overtime", "with overtime or dated shifts", shop.machines, "overtime"),
        ("machines_with_shifts", "with shifts", shop.machines, "shifts"),
        ("machines_with_closures", "with closures", shop.machines, "closed"),
        ("machines_with_changeovers", "with changeovers", shop.machines, "changeovers"),
    ):
        count = sum(bool(getattr(each, name)) for each in owners)
        counts.append((key, f"{key.partition('_')[0].title()} {title}", count))
    return [*counts, ("pins", "Pinned steps", len(shop.pins))]


def _facts(shop: Instance) -> dict[str, Any]:
    entry = catalog.recognise(shop, None)
    return {
        "name": shop.name,
        "jobs": len(shop.jobs),
        "machines": len(shop.machines),
        "operations": shop.operation_count,
        "total_duration": shop.total_duration,
        "lower_bound": lower_bound(shop),
        "recognised_as": entry.name if entry else None,
        "best_known": entry.best_known if entry else None,
        "unit": shop.unit,
        "start": shop.start and shop.start.isoformat(),
        "kind": shop.kind,
        "best_known_objective": entry.objective if entry else None,
        **{key: count for key, _, count in _counts(shop)},
    }


def convert(
    options: ReadingOptions,
    source: Source,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="An .xlsx, .csv, .txt or .fjs file.")],
    instance: InstanceName = None,
) -> None:
    """Write a shop in the format of OUT's extension."""
    check_distinct(inputs_of([source], options), [("OUT", out)])
    shop, ledger = open_with_ledger(source, instance, options)
    for notice in save_instance(shop, out, ledger):
        tell(f"Note: {notice}")


def check(
    options: ReadingOptions,
    source: Source,
    schedule: Annotated[
        Path,
        typer.Argument(metavar="SCHEDULE", help="A table, start times, sequences or a chromosome."),
    ],
    instance: InstanceName = None,
    stints: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Its stints, if the shop has people or tools."),
    ] = None,
) -> None:
    """Print a schedule's makespan, or the rule that it breaks (exit status 1)."""
    shop = open_one(source, instance, options)
    if stints and not shop.arrays.crew:
        tell("Note: no work in this shop needs a person or a tool, so --stints is not read.")
    try:
        print(open_schedule(schedule, shop, options, stints).makespan)
    except StintsNeeded as error:
        raise InputError(f"{error} Or give the file of `hga solve --stints` as --stints.") from None
    except InvalidSchedule as error:
        say(str(error))
        raise typer.Exit(BROKEN_RULE) from None
