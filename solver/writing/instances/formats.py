"""A shop as one flat table or as rows of numbers, and what each of those can't hold."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from solver.model.instance import Instance
from solver.reading.benchmarks.pairs import odd_one_out
from solver.reading.values.machine_lists import is_surely_list
from solver.writing.instances.columns import (
    BATCH,
    NEEDS,
    PROGRESS,
    WORKING_WAIT,
    Key,
    Row,
    ShopColumns,
    detail_header,
    detail_titles,
)
from solver.writing.instances.sheets import as_text

_BASIC = ("Job", "Step", "Machine", "Duration", "Release", "Machine available from")
_FURTHER = (
    "Unit", "Setup", "Per piece", BATCH, "Wait", WORKING_WAIT, "Family", "Part", "Quantity",
    "Due", "Weight", "Plan start", *PROGRESS, *NEEDS,
)  # fmt: skip


def flat_rows(shop: Instance) -> Iterator[Sequence[object]]:
    """A row for each operation on each of its machines, under a header."""
    columns = ShopColumns(shop, (), {})
    columns.number_steps(shop.jobs)
    available = {each.name: columns.moment(each.available_from or None) for each in shop.machines}
    weighs, nothing = any(job.weight != 1 for job in shop.jobs), None if shop.start else 0

    def rows() -> Iterator[Row]:
        for job in shop.jobs:
            own: Row = {"Job": job.name, "Unit": shop.unit, "Plan start": shop.start}
            own |= columns.of_job(job) | columns.details(job)
            own |= {"Release": own["Release"] or nothing, "Weight": job.weight if weighs else None}
            progress = columns.progress(job)
            for row in columns.of_operations(job.operations, apart=bool(progress)):
                yield (
                    own
                    | row
                    | progress
                    | {_BASIC[-1]: available.get(str(row["Machine"])) or nothing}
                )
                progress = {}

    width = 6 if any(available.values()) else 5 if any(job.release for job in shop.jobs) else 4
    filled = {key for row in rows() for key, cell in row.items() if cell is not None}
    keys = [*_BASIC[:width], *(key for key in _FURTHER if key in filled)]
    keys += ["Step label"] * columns.has_label_column
    own = detail_titles([*shop.jobs, *(op for job in shop.jobs for op in job.operations)])
    yield [*map(str.lower, keys), *map(detail_header, own)]
    every: list[Key] = [*keys, *((title,) for title in own)]
    for row in rows():
        cells = [*map(row.get, every)]
        yield (
            [c if isinstance(c, int | float) else as_text(c) for c in cells]
            if shop.start
            else cells
        )


def pairs_text(shop: Instance) -> str:
    number = {"": 0} | {machine.name: index for index, machine in enumerate(shop.machines)}
    routes = [[number[op.machine] for op in job.operations] for job in shop.jobs]
    rows = [
        " ".join(f"{number[op.machine]} {op.duration}" for op in job.operations)
        for job in shop.jobs
    ]
    if (odd := odd_one_out(routes, len(shop.machines))) is not None:
        rows[odd] += " -1 -1"  # or else it would be taken for a cut-off row
    return "\n".join([f"{len(rows)} {len(shop.machines)}", *rows, ""])


def fjs_text(shop: Instance) -> str:
    number = {"": 1} | {machine.name: index for index, machine in enumerate(shop.machines, 1)}
    choices = fmean(len(op.options) for job in shop.jobs for op in job.operations)
    rows = [f"{len(shop.jobs)} {len(shop.machines)} {choices:.3g}"]
    for job in shop.jobs:
        steps = (
            " ".join(
                [str(len(op.options)), *(f"{number[a.machine]} {a.duration}" for a in op.options)]
            )
            for op in job.operations
        )
        rows.append("  ".join([str(len(job.operations)), *steps]))
    return "\n".join([*rows, ""])


def lost_in_numbers(shop: Instance, first: int, keeps_alternatives: bool) -> list[str]:
    """`first` is the number of the first machine."""
    jobs, machines = shop.jobs, shop.machines
    operations = [op for job in jobs for op in job.operations]
    losses = {
        "job names": any(job.name != str(number) for number, job in enumerate(jobs, 1)),
        f"machine names (they are numbered from {first})": any(
            machine.name != str(number) for number, machine in enumerate(machines, first)
        ),
        "release times": any(job.release for job in jobs),
        "available-from times": any(machine.available_from for machine in machines),
        "alternative machines": not keeps_alternatives
        and any(op.alternatives for op in operations),
        "due dates": shop.has_due_dates,
        "weights": any(job.weight != 1 for job in jobs),
        "parts and quantities": any(job.part or job.quantity != 1 for job in jobs),
        "setups apart from the work": any(op.setup for op in operations),
        "waits": any(op.has_wait for op in operations),
        "progress": any(job.has_progress for job in jobs),
        "what jobs need of each other": any(job.needs for job in jobs),
        "families": any(op.family for op in operations),
        "step numbers": any(op.step for op in operations),
        "other columns": any(job.details for job in jobs) or any(op.details for op in operations),
        "the unit": bool(shop.unit),
        "the plan's start": bool(shop.start),
    }
    return [what for what, is_lost in losses.items() if is_lost] + lost_without_sheets(shop)


def lost_in_table(shop: Instance) -> list[str]:
    used = {each.machine for job in shop.jobs for op in job.operations for each in op.options} - {
        ""
    }
    losses = {
        "machines without operations": len(used) < len(shop.machines),
        "machine names that read as lists": any(map(is_surely_list, used)),
    }
    return [what for what, is_lost in losses.items() if is_lost] + lost_without_sheets(shop)


def lost_without_sheets(shop: Instance) -> list[str]:
    machines = shop.machines
    losses = {
        "shifts": any(machine.shifts or machine.calendar for machine in machines),
        "closures": any(machine.closed for machine in machines),
        "overtime": any(machine.overtime for machine in machines),
        "changeovers": any(machine.changeovers or machine.set_up_for for machine in machines),
        "pins": bool(shop.pins),
        "machine groups": any(machine.group for machine in machines),
        "the parts' own routings": bool(shop.parts),
        "the bill of materials": bool(shop.components),
    }
    return [what for what, is_lost in losses.items() if is_lost]
