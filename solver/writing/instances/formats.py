"""A shop as one flat table or as rows of numbers, and what each of those can't hold."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from solver.model.features import Feature, features_beyond
from solver.model.instance import Instance
from solver.model.shop.jobs import Job
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.people import people_of
from solver.model.shop.resources import WHOLE_PERSON
from solver.reading.benchmarks.pairs import odd_one_out
from solver.reading.values.machine_lists import is_surely_list
from solver.writing.instances.columns import (
    KIND,
    LABEL,
    NEEDS,
    OF_A_STEP,
    OF_AN_ORDER,
    PER_LOAD,
    PROGRESS,
    Cells,
    Key,
    ShopColumns,
    columns_of,
    detail_header,
    detail_titles,
    kind_cell,
)
from solver.writing.instances.sheets import as_text

_BASIC = ("Job", "Step", "Machine", "Duration", "Release", "Machine available from")
_FURTHER = [
    title
    for title in ("Unit", *OF_A_STEP, PER_LOAD, *OF_AN_ORDER, "Plan start", *PROGRESS, *NEEDS, KIND)
    if title not in (*_BASIC, "Order")
]
# A flat table has the columns of orders and steps, but of a machine only when it is available.
_IN_A_TABLE = {
    *(f.feature for owner in (Job, Operation, Alternative) for f in columns_of(owner).values()),
    *(Feature.ALTERNATIVES, Feature.NEEDS, Feature.DETAILS, Feature.AVAILABILITY),
    *(Feature.UNIT, Feature.START, Feature.PAST, Feature.KIND),
}


def flat_rows(shop: Instance) -> Iterator[Sequence[object]]:
    """Yield a header, and a row for each operation on each of its machines."""
    columns = ShopColumns(shop, (), {})
    columns.number_steps(shop.jobs)
    available = {each.name: columns.moment(each.available_from or None) for each in shop.machines}
    nothing = None if shop.start else 0

    def rows() -> Iterator[Cells]:
        for job in shop.jobs:
            own: Cells = {"Job": job.name, "Unit": shop.unit, "Plan start": shop.start}
            own |= columns.of_job(job) | columns.details(job)
            own |= {"Release": own["Release"] or nothing, KIND: kind_cell(shop)}
            places = (at for at, op in enumerate(job.operations) for _ in op.options)
            progress = {at: columns.progress(job, at) for at in job.progress}
            for at, row in zip(places, columns.of_operations(job.operations), strict=True):
                yield (
                    own
                    | row
                    | progress.pop(at, {})
                    | {_BASIC[-1]: available.get(str(row.get("Machine"))) or nothing}
                )

    width = 6 if any(available.values()) else 5 if any(job.release for job in shop.jobs) else 4
    filled = {key for row in rows() for key, cell in row.items() if cell is not None}
    keys = [*_BASIC[:width], *(key for key in _FURTHER if key in filled)]
    keys += [LABEL] * columns.has_label_column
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
    """List what rows of numbers can't hold of a shop. `first` is the first machine's number."""
    losses = {
        "job names": any(job.name != str(number) for number, job in enumerate(shop.jobs, 1)),
        f"machine names (they are numbered from {first})": any(
            machine.name != str(number) for number, machine in enumerate(shop.machines, first)
        ),
    }
    # No format keeps the past, and the caller says so for all of them.
    others = features_beyond(shop, [Feature.PAST, *[Feature.ALTERNATIVES] * keeps_alternatives])
    return [what for what, is_lost in losses.items() if is_lost] + others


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
    """List what needs a sheet of its own. A table can name people and tools, but says no more."""
    steps = (operation for job in shop.jobs for operation in job.operations)
    losses = {
        "people's skills and hours": shop.people != people_of(steps),
        "machines' attention": any(each.attention < WHOLE_PERSON for each in shop.machines),
        "unbroken machines": any(each.unbroken for each in shop.machines),
        "the list of tools": bool(shop.tools),
    }
    return features_beyond(shop, _IN_A_TABLE) + [
        what for what, is_lost in losses.items() if is_lost
    ]
