"""Schedules as CSV, JSON and xlsx, and a run's history as CSV and xlsx."""

import json
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Protocol

from solver.model.bounds import lower_bound
from solver.model.figures import machine_loads
from solver.model.schedule import Schedule, ScheduledOperation
from solver.reading.files import FilePath
from solver.writing.atomic import write_atomically
from solver.writing.spreadsheets import Rows, csv_bytes, extension_of, write_rows, xlsx_bytes

SCHEDULE_EXTENSIONS = (".csv", ".json", ".xlsx")
COLUMNS = ("job", "operation", "machine", "start", "end", "duration", "critical")
HISTORY_COLUMNS = ("generation", "seconds", "best", "mean")
MAX_WORK_LIST_SHEETS = 100

_cells = attrgetter(*COLUMNS)


class HistoryPoint(Protocol):
    @property
    def generation(self) -> int: ...
    @property
    def seconds(self) -> float: ...
    @property
    def best(self) -> float: ...
    @property
    def mean(self) -> float | None: ...


def write_schedule(schedule: Schedule, path: FilePath) -> None:
    """Write `.csv`, `.json` or `.xlsx`, by the path's extension."""
    extension = extension_of(path, SCHEDULE_EXTENSIONS, "a schedule")
    if extension == ".csv":
        data = csv_bytes([COLUMNS, *map(_cells, schedule)])
    elif extension == ".json":
        data = _json_text(schedule).encode(errors="replace")
    else:
        data = xlsx_bytes(_sheets(schedule))
    write_atomically(path, data)


def write_history(history: Iterable[HistoryPoint], path: FilePath) -> None:
    rows = [
        (p.generation, round(p.seconds, 4), p.best, None if p.mean is None else round(p.mean, 3))
        for p in history
    ]
    write_rows([HISTORY_COLUMNS, *rows], path, "a history", "Convergence")


def _json_text(schedule: Schedule) -> str:
    """One operation a line."""
    rows = (dict(zip(COLUMNS, _cells(row), strict=True)) for row in schedule)
    operations = ",\n    ".join(json.dumps(row, ensure_ascii=False) for row in rows)
    name = json.dumps(schedule.instance.name, ensure_ascii=False)
    return (
        f'{{\n  "instance": {name},\n  "makespan": {schedule.makespan},\n'
        f'  "operations": [\n    {operations}\n  ]\n}}\n'
    )


def _sheets(schedule: Schedule) -> Iterator[tuple[str, Rows]]:
    rows = list(schedule)
    yield "Summary", _summary(schedule)
    yield "Operations", [COLUMNS, *map(_cells, rows)]
    queues: dict[str, list[ScheduledOperation]] = {m.name: [] for m in schedule.instance.machines}
    for row in sorted(rows, key=attrgetter("start")):
        queues[row.machine].append(row)
    columns = ("start", "end", "job", "operation", "duration", "critical")
    cells = attrgetter(*columns)
    if len(queues) > MAX_WORK_LIST_SHEETS:
        listed = ((name, *cells(row)) for name, queue in queues.items() for row in queue)
        yield "Work lists", [("work list of", *columns), *listed]
        return
    for name, queue in queues.items():
        yield f"Machine {name}" if name.isdecimal() else name, [columns, *map(cells, queue)]


def _summary(schedule: Schedule) -> Iterator[Sequence[object]]:
    instance = schedule.instance
    yield "Shop", instance.name
    yield "Makespan", schedule.makespan
    yield "Lower bound", lower_bound(instance)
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
