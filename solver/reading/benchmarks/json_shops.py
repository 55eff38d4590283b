"""The JSON of JSPLib and of job-shop-lib, and plain lists of operations."""

import json
import re
from collections.abc import Iterator
from typing import Any

from solver.model.instance import MAX_OPERATIONS, Instance
from solver.model.times import Time
from solver.reading.benchmarks.numbered_jobs import Route, build
from solver.reading.budget import Budget
from solver.reading.errors import FormatError, flexible_shop, listed, quoted
from solver.reading.tables.cells import Table, TableRow, make_row, text_cell
from solver.reading.tables.columns import Columns
from solver.reading.tables.routings import read_routings

PROJECT_FORMAT = "hga-project"
# Keys that are read, and those that only describe the file.
_KNOWN_KEYS = re.compile(
    r"instance|name|jobs|machines|data|operations|(duration|machines|release_dates)_matrix"
    r"|metadata|family|family_long|year|type"
)


class RecordTable(Table):
    """JSON objects as rows, under a header of their keys."""

    def place(self, row: TableRow, column: int | None = None) -> str:
        key = "" if column is None else f", {quoted(self.rows[0].cell(column))}"
        return f"Operation {row.number}{key}" if row.number else "The operations"


def is_json(text: str) -> bool:
    start = "".join(re.sub(r"(?m)^\s*(//|#).*", "", text[:2000]).split())
    return start.startswith(("{", "[{", "[[", "[]"))


def parse_json(text: str, budget: Budget) -> Any:
    if text.count("{") + text.count("[") > 3 * MAX_OPERATIONS or text.count(",") > budget.cells:
        raise FormatError(f"The file is past the limit of {MAX_OPERATIONS:,} operations.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON is cut off" if cut_off else f"the JSON is broken ({error.msg.lower()})"
        raise FormatError(
            f"Line {error.lineno}, column {error.colno}: {cause}. Mend it, or save it again."
        ) from None
    except FormatError:
        raise
    except (RecursionError, ValueError):
        raise FormatError("The JSON is nested too deeply, or holds an endless number.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        keys = [key for key, _ in pairs]
        repeated = next(
            key for key, first in zip(keys, [*members, None], strict=False) if key != first
        )
        raise FormatError(f"The key {quoted(repeated)} stands twice in one object. Remove one.")
    return members


def record_table(records: list[Any], budget: Budget) -> RecordTable:
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise FormatError(f"Operation {number}: expected an object, not {quoted(record)}.")
    keys = list(dict.fromkeys(key for record in records for key in record))
    rows = [TableRow(0, [*keys])]
    for number, record in enumerate(records, 1):
        if not budget.count_row(len(keys)):
            raise budget.overdrawn(f"Operation {number}")
        cells = [record.get(key) for key in keys]
        for key, cell in zip(keys, cells, strict=True):
            if isinstance(cell, list | dict) and key.startswith(("machine", "job")):
                if key.startswith("machine") and len(cell) > 1:
                    raise flexible_shop(f"Operation {number}", len(cell))
                raise FormatError(f"Operation {number}: {quoted(key)} must be a name or a number.")
        row = make_row(number, [text_cell(c) if isinstance(c, str) else c for c in cells])
        if not row.cells:
            raise FormatError(f"Operation {number} is empty. Fill it in, or remove it.")
        rows.append(row)
    return RecordTable(rows)


def read_json(text: str, name: str, columns: Columns | None, notices: list[str]) -> list[Instance]:
    document = parse_json(text, Budget())
    if isinstance(document, dict) and document.get("format") == PROJECT_FORMAT:
        raise FormatError("This is an HGA Desktop project. Open it in the window.")
    shops = list(_shops(document, name))
    if not shops:
        raise FormatError(
            "The JSON holds no job shop. It needs “duration_matrix” and “machines_matrix”, "
            "or a list “data” of operations with job, machine and duration."
        )
    instances = []
    for key, shop in shops:
        title = next((shop[k] for k in ("instance", "name") if isinstance(shop.get(k), str)), "")
        if ignored := [quoted(k) for k in shop if shop[k] and not _KNOWN_KEYS.fullmatch(k)]:
            notices.append(f"Ignored: {listed(ignored)}.")
        if "duration_matrix" in shop:
            instances.append(_from_matrices(shop, title or key, notices))
        else:
            instances.append(_from_records(shop, title or key, columns, notices))
    return instances


def _is_shop(value: Any) -> bool:
    return isinstance(value, dict) and (
        "duration_matrix" in value
        or any(isinstance(value.get(k), list) for k in ("data", "operations"))
    )


def _shops(document: Any, name: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if _is_shop(document):
        yield name, document
    elif isinstance(document, dict):
        yield from ((key, value) for key, value in document.items() if _is_shop(value))
    elif isinstance(document, list) and document and all(map(_is_shop, document)):
        yield from ((f"{name} #{number}", shop) for number, shop in enumerate(document, 1))
    elif isinstance(document, list) and document and isinstance(document[0], dict):
        yield name, {"data": document}


def _from_records(
    shop: dict[str, Any], name: str, columns: Columns | None, notices: list[str]
) -> Instance:
    records = shop["data"] if isinstance(shop.get("data"), list) else shop["operations"]
    if not records:
        raise FormatError("The list of operations is empty.")
    table = record_table(records, Budget())
    instance = read_routings(table, name, columns, notices)
    jobs, machines = shop.get("jobs"), shop.get("machines")
    if type(jobs) is int and jobs != len(instance.jobs):
        raise FormatError(f"“jobs” is {jobs}, but the operations belong to {len(instance.jobs)}.")
    if type(machines) is not int or not all(
        type(r.get("job")) is type(r.get("machine")) is int for r in records
    ):
        return instance
    # JSPLib counts jobs from 0, where unnamed jobs count from 1.
    routes = [
        Route(
            [int(operation.machine) for operation in job.operations],
            [operation.duration for operation in job.operations],
            f"Job {job.name}",
            f"Job {job.name}",
            job.release,
        )
        for job in sorted(instance.jobs, key=lambda job: int(job.name))
    ]
    return build(routes, max(machines, 1), name, notices)


def _from_matrices(shop: dict[str, Any], name: str, notices: list[str]) -> Instance:
    durations, machines = _matrix(shop, "duration_matrix"), _matrix(shop, "machines_matrix")
    releases = _matrix(shop, "release_dates_matrix") if shop.get("release_dates_matrix") else None
    for key, matrix in (("machines_matrix", machines), ("release_dates_matrix", releases)):
        if matrix is not None and [*map(len, matrix)] != [*map(len, durations)]:
            raise FormatError(f"“{key}” and “duration_matrix” differ in shape. Make them match.")
    routes = []
    for job, (route, times) in enumerate(zip(machines, durations, strict=True)):
        release, *later = (releases[job] if releases else None) or [0]
        if any(time > release for time in later):
            raise FormatError(
                f"“release_dates_matrix”, row {job + 1}: an operation is released later than its "
                "job. Only whole jobs can have a release time."
            )
        places = (f"“{key}_matrix”, row {job + 1}" for key in ("machines", "duration"))
        routes.append(Route(route, times, next(places), next(places), release))
    return build(routes, None, name, notices)


def _matrix(shop: dict[str, Any], key: str) -> list[list[Time]]:
    rows = shop.get(key)
    if not rows or not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise FormatError(f"“{key}” must hold a list for each job.")
    return [[_entry(e, f"“{key}”, row {job}") for e in row] for job, row in enumerate(rows, 1)]


def _entry(entry: Any, place: str) -> Time:
    if isinstance(entry, list) and len(entry) > 1:
        raise flexible_shop(place, len(entry))
    number = entry[0] if isinstance(entry, list) and entry else entry
    if isinstance(number, str) and re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?", number):
        number = float(number)
    if isinstance(number, bool) or not isinstance(number, int | float):
        raise FormatError(f"{place}: {quoted(json.dumps(entry))} is not a number. Correct it.")
    return int(number) if isinstance(number, float) and number.is_integer() else number
