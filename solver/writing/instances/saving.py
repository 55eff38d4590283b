"""Shops as files: a workbook, CSV, pairs or .fjs."""

import io
import warnings
import zipfile
from dataclasses import replace

from solver.files.atomic import write_atomically
from solver.files.opening import MAX_BYTES, FilePath
from solver.ledger.ledger import Ledger
from solver.model.errors import Notice, listed
from solver.model.instance import Instance, machines_of
from solver.model.times import SECONDS_IN, loses_digits
from solver.reading.building.machines.shifts import times_of_day
from solver.reading.values.machine_lists import may_be_list
from solver.writing.instances.formats import (
    fjs_text,
    flat_rows,
    lost_in_numbers,
    lost_in_table,
    lost_without_sheets,
    pairs_text,
)
from solver.writing.instances.hours import unnamed_calendars
from solver.writing.instances.sheets import sheet_cells
from solver.writing.instances.work_left import with_held_orders, with_own_shortfalls
from solver.writing.spreadsheets import Rows, csv_bytes, extension_of, xlsx_bytes

INSTANCE_EXTENSIONS = (".txt", ".csv", ".xlsx", ".fjs")


def write_instance(instance: Instance, path: FilePath) -> None:
    """Write `.xlsx`, `.csv`, `.txt` or `.fjs`. What it can't hold is a `Notice` warning."""
    for notice in save_instance(instance, path):
        warnings.warn(notice, Notice, stacklevel=2)


def save_instance(instance: Instance, path: FilePath, ledger: Ledger | None = None) -> list[str]:
    """Write a shop, and return what the format can't hold.

    Its `ledger` has any pins on hold, and the finished orders that are short.
    """
    instance, short = with_own_shortfalls(with_held_orders(instance, ledger), ledger)
    extension, instance = extension_of(path, INSTANCE_EXTENSIONS, "a shop"), _from_now(instance)
    if extension == ".txt":
        data, lost = pairs_text(instance).encode(), lost_in_numbers(instance, 0, False)
    elif extension == ".fjs":
        data, lost = fjs_text(instance).encode(), lost_in_numbers(instance, 1, True)
    elif extension == ".csv":
        data, lost = csv_bytes(flat_rows(instance)), lost_in_table(instance) + _void(instance)
    else:
        data, lost = xlsx_bytes(_workbook(instance)), _lost_in_workbook(instance) + _void(instance)
    write_atomically(path, data)
    lost += ["the past of a re-planned shop"] * instance.has_past
    names = " or ".join(filter(None, [", ".join(lost[:-1]), *lost[-1:]]))
    notices = [f"This format doesn't keep {names}."] if lost else []
    if short:
        notices.append(f"Finished work is left out, also where it is short: {listed(short, 20)}.")
    if _unpacked_size(data, extension) > MAX_BYTES:
        notices.append(
            f"The file is over {MAX_BYTES // 2**20} MB, so it can't be opened here again. "
            "CSV is smaller than xlsx, and a project holds any shop."
        )
    return notices


def _from_now(shop: Instance) -> Instance:
    """Where no job holds its past, the time now and the repairs say when machines are available."""
    if not shop.has_past or any(job.started for job in shop.jobs):
        return shop
    machines = [
        replace(
            each,
            available_from=max(each.available_from, shop.now, *(end for _, end in each.downtimes)),
            downtimes=(),
        )
        for each in shop.machines
    ]
    before_now = [(0, shop.now)] * bool(shop.now)
    people = [
        replace(each, closed=[*each.closed, *each.downtimes, *before_now], downtimes=())
        for each in shop.people
    ]
    return replace(shop, machines=machines, people=people, now=0)


def _workbook(shop: Instance) -> list[tuple[str, Rows]]:
    """The textbook's shop is one sheet, with a list of its machines if that says anything."""
    names = [machine.name for machine in shop.machines]
    is_flat = next(iter(flat_rows(shop)))[-1] in ("duration", "release", "machine available from")
    if not is_flat or shop.arrays.has_alternatives or lost_without_sheets(shop):
        return [*sheet_cells(shop)]
    if names == [each.name for each in machines_of(shop.jobs)] and not any(map(may_be_list, names)):
        return [("Routings", flat_rows(shop))]
    machines = [(each.name, each.available_from) for each in shop.machines]
    return [("Routings", flat_rows(shop)), ("Machines", [("machine", "available from"), *machines])]


def _lost_in_workbook(shop: Instance) -> list[str]:
    lost = ["calendar names that stand for no one set of shifts"] * bool(unnamed_calendars(shop))
    if shop.start and shop.unit in ("hours", "days"):
        midnight = shop.start.replace(hour=0, minute=0, second=0) - shop.start
        edges = times_of_day(
            [shift for each in (*shop.machines, *shop.people) for shift in each.shifts]
        )
        if any(loses_digits((midnight + e).total_seconds() / SECONDS_IN[shop.unit]) for e in edges):
            lost.append(f"the unit (its shifts need minutes, not {shop.unit})")
    return lost


def _void(shop: Instance) -> list[str]:
    """Reading leaves these out."""
    empty = (job for job in shop.jobs if not job.quantity)
    return ["orders for 0 pieces"] * any(op.per_piece for job in empty for op in job.operations)


def _unpacked_size(data: bytes, extension: str) -> int:
    if extension != ".xlsx":
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return sum(member.file_size for member in archive.infolist())
