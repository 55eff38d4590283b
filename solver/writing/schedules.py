"""Schedules as CSV, JSON and xlsx, and a run's history as CSV and xlsx."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from operator import itemgetter
from typing import Protocol

from solver.files.atomic import write_atomically
from solver.files.opening import FilePath
from solver.ledger.ledger import Ledger
from solver.model.schedules.bounds import Bounds
from solver.model.schedules.figures import machine_loads
from solver.model.schedules.orders import held_orders
from solver.model.schedules.schedule import Schedule
from solver.reading.schedules import COLUMNS
from solver.writing.columns import operation_rows, stint_rows
from solver.writing.listings import is_for_a_planner
from solver.writing.plans import MAX_WORK_LIST_SHEETS, machine_title, plan_sheets
from solver.writing.spreadsheets import Rows, csv_bytes, extension_of, write_rows, xlsx_bytes
from solver.writing.workbook import workbook_bytes

SCHEDULE_EXTENSIONS = (".csv", ".json", ".xlsx")
HISTORY_COLUMNS = ("generation", "seconds", "best", "mean", "evaluations")


class HistoryPoint(Protocol):
    @property
    def generation(self) -> int: ...
    @property
    def seconds(self) -> float: ...
    @property
    def best(self) -> float: ...
    @property
    def mean(self) -> float | None: ...


def write_schedule(
    schedule: Schedule,
    path: FilePath,
    paper: str | None = None,
    *,
    short: Mapping[str, float] | None = None,
    ledger: Ledger | None = None,
) -> None:
    """Write `.csv`, `.json` or `.xlsx`, by the path's extension.

    A workbook is set up for the `paper` "A4" or "Letter", or else for that of the system's locale.
    `short` has the pieces that orders lack. Without it, those that are finished aren't known.
    With the shop's `ledger`, the work lists say where the steps that are done left the pieces.
    """
    jobs = [*schedule.instance.jobs, *schedule.instance.on_hold]
    short = short or {job.order: job.short for job in jobs if job.short}
    extension = extension_of(path, SCHEDULE_EXTENSIONS, "a schedule")
    if extension == ".csv":
        data = csv_bytes(operation_rows(schedule))
    elif extension == ".json":
        data = _json_text(schedule, short).encode(errors="replace")
    elif short or is_for_a_planner(schedule.instance):
        data = workbook_bytes(plan_sheets(schedule, datetime.now(), short, ledger), paper)
    else:
        data = xlsx_bytes(_plain_sheets(schedule), paper)
    write_atomically(path, data)


def write_stints(schedule: Schedule, path: FilePath) -> None:
    """Write `.csv` or `.xlsx`, with a row for each stretch of a changeover, a setup or a run."""
    write_rows(stint_rows(schedule), path, "stints", "Stints")


def write_history(history: Iterable[HistoryPoint], path: FilePath) -> None:
    """Write `.csv` or `.xlsx`. Points that have no `evaluations` leave that column empty."""
    rows = [
        (
            p.generation,
            round(p.seconds, 4),
            p.best,
            None if p.mean is None else round(p.mean, 3),
            getattr(p, "evaluations", None),
        )
        for p in history
    ]
    write_rows([HISTORY_COLUMNS, *rows], path, "a history", "Convergence")


def _json_text(schedule: Schedule, short: Mapping[str, float]) -> str:
    """Write one operation or stint on each line."""
    encode = json.JSONEncoder(ensure_ascii=False, default=datetime.isoformat).encode
    tables = {"operations": operation_rows(schedule)}
    if schedule.crew_stints:
        tables["stints"] = stint_rows(schedule)
    entries = [f'  "{key}": {encode(value)}' for key, value in _figures(schedule, short)]
    for key, (header, *rows) in tables.items():
        lines = ",\n    ".join(encode(dict(zip(header, row, strict=True))) for row in rows)
        entries.append(f'  "{key}": [\n    {lines}\n  ]')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _figures(schedule: Schedule, short: Mapping[str, float]) -> Iterator[tuple[str, object]]:
    instance = schedule.instance
    yield "instance", instance.name
    yield "makespan", schedule.makespan
    if instance.has_due_dates:
        yield "weighted_tardiness", schedule.weighted_tardiness
        yield "late_jobs", schedule.late_jobs
    if instance.on_hold:
        yield "on_hold", held_orders(instance)
    if short:
        yield "short", short
    if instance.unit and not instance.is_plain:
        yield "unit", instance.unit
    if instance.start:
        yield "start", instance.start


def _plain_sheets(schedule: Schedule) -> Iterator[tuple[str, Rows]]:
    header, *rows = operation_rows(schedule)
    yield "Summary", _summary(schedule)
    yield "Operations", [header, *rows]
    queues: dict[object, list[Sequence[object]]] = {m.name: [] for m in schedule.instance.machines}
    for operation in schedule.sequence.tolist():
        queues[rows[operation][COLUMNS.index("machine")]].append(rows[operation])
    columns = ("start", "end", "job", "operation", "duration", "critical")
    cells = itemgetter(*map(COLUMNS.index, columns), *range(len(COLUMNS), len(header)))
    if len(queues) > MAX_WORK_LIST_SHEETS:
        listed = ((name, *cells(row)) for name, queue in queues.items() for row in queue)
        yield "Work lists", [("work list of", *cells(header)), *listed]
        return
    for name, queue in queues.items():
        yield machine_title(str(name)), map(cells, [header, *queue])


def _summary(schedule: Schedule) -> Iterator[Sequence[object]]:
    instance = schedule.instance
    yield "Shop", instance.name
    yield "Makespan", schedule.makespan
    yield "Lower bound", instance.time(Bounds(instance).makespan())
    yield "Jobs", len(instance.jobs)
    yield "Machines", len(instance.machines)
    yield "Operations", instance.operation_count
    if instance.has_past:
        yield "Re-planned at", instance.now
    for machine in instance.machines:
        for start, end in machine.downtimes:
            yield f"{machine.name} is down from, until", start, end
    yield ()
    yield "Machine", "Operations", "Load", "Idle", "Utilisation (%)"
    for load in machine_loads(schedule):
        yield load.name, load.operations, load.load, load.idle, round(100 * load.utilisation, 1)
