"""Instances as OR-Library text, CSV and xlsx."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence

from solver.model.errors import Notice
from solver.model.instance import Instance
from solver.reading.benchmarks.pairs import odd_one_out
from solver.reading.files import MAX_BYTES, FilePath
from solver.writing.atomic import write_atomically
from solver.writing.spreadsheets import csv_bytes, extension_of, xlsx_bytes

INSTANCE_EXTENSIONS = (".txt", ".csv", ".xlsx")

_TEMPLATE_ROWS = [
    ("Job", "Step", "Machine", "Duration", "Release"),
    ("Bracket", 10, "Saw", 1.5, 0),
    ("Bracket", 20, "Drill", 2),
    ("Bracket", 30, "Paint", 1),
    ("Shaft", 10, "Saw", 0.5, 1),
    ("Shaft", 20, "Lathe", 3),
    ("Shaft", 30, "Drill", 1),
]
_TEMPLATE_HELP = [
    ("How to fill in the sheet “Routings”",),
    ("Replace the example rows with your own: one row for each operation.",),
    ("Job: the order or part that the operation belongs to.",),
    ("Step: any rising numbers, such as 10, 20, 30. A job's operations run in this order.",),
    ("Machine: where the operation runs. Spell a machine's name the same way each time.",),
    ("Duration: how long it takes, in any one unit.",),
    ("Release: the earliest time at which the job can start. It may be left empty.",),
]


def write_instance(instance: Instance, path: FilePath) -> None:
    """Write `.txt`, `.csv` or `.xlsx`. What the format can't hold is a `Notice` warning."""
    for notice in save_instance(instance, path):
        warnings.warn(notice, Notice, stacklevel=2)


def save_instance(instance: Instance, path: FilePath) -> list[str]:
    extension = extension_of(path, INSTANCE_EXTENSIONS, "a shop")
    if extension == ".txt":
        data = _pairs_text(instance).encode()
    elif extension == ".csv":
        data = csv_bytes(routing_rows(instance))
    else:
        data = xlsx_bytes([("Routings", routing_rows(instance))])
    write_atomically(path, data)
    lost = _lost_in_text(instance) if extension == ".txt" else _lost_in_table(instance)
    lost += ["the past of a re-planned shop"] * instance.has_past
    notices = [f"This format doesn't keep {' or '.join(lost)}."] if lost else []
    if _unpacked_size(data, extension) > MAX_BYTES:
        notices.append(
            f"The file is over {MAX_BYTES // 2**20} MB, so it can't be opened here again. "
            "CSV is smaller than xlsx, and a project holds any shop."
        )
    return notices


def _unpacked_size(data: bytes, extension: str) -> int:
    if extension != ".xlsx":
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return sum(member.file_size for member in archive.infolist())


def write_template(path: FilePath) -> None:
    if extension_of(path, (".xlsx", ".csv"), "the template") == ".csv":
        write_atomically(path, csv_bytes(_TEMPLATE_ROWS))
    else:
        write_atomically(path, xlsx_bytes([("Routings", _TEMPLATE_ROWS), ("Help", _TEMPLATE_HELP)]))


def routing_rows(instance: Instance) -> Iterator[Sequence[object]]:
    available = {machine.name: machine.available_from for machine in instance.machines}
    width = 6 if any(available.values()) else 5 if any(j.release for j in instance.jobs) else 4
    yield ("job", "step", "machine", "duration", "release", "machine available from")[:width]
    for job in instance.jobs:
        for step, op in enumerate(job.operations, 1):
            yield (job.name, step, op.machine, op.duration, job.release, available[op.machine])[
                :width
            ]


def _pairs_text(instance: Instance) -> str:
    number = {machine.name: index for index, machine in enumerate(instance.machines)}
    routes = [[number[op.machine] for op in job.operations] for job in instance.jobs]
    rows = [
        " ".join(f"{number[op.machine]} {op.duration}" for op in job.operations)
        for job in instance.jobs
    ]
    if (odd := odd_one_out(routes, len(number))) is not None:
        rows[odd] += " -1 -1"  # or else it would be taken for a cut-off row
    return "\n".join([f"{len(rows)} {len(number)}", *rows, ""])


def _lost_in_text(instance: Instance) -> list[str]:
    jobs, machines = instance.jobs, instance.machines
    losses = {
        "job names": any(job.name != str(number) for number, job in enumerate(jobs, 1)),
        "machine names (they are numbered from 0)": any(
            machine.name != str(number) for number, machine in enumerate(machines)
        ),
        "release times": any(job.release for job in jobs),
        "available-from times": any(machine.available_from for machine in machines),
    }
    return [what for what, is_lost in losses.items() if is_lost]


def _lost_in_table(instance: Instance) -> list[str]:
    has_idle = len(set(instance.arrays.option_machine.tolist())) < len(instance.machines)
    return ["machines without operations"] if has_idle else []
