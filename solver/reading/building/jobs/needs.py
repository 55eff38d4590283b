"""The columns Needs and Needed at, by which an order waits for others."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solver.model.errors import Notices, Place, quoted
from solver.model.shop.jobs import Job, Need, Part, pin_steps
from solver.model.shop.needs import Circle, lots_by_name, needed_first
from solver.reading.building.jobs.orders import Order
from solver.reading.building.jobs.progress import find_step
from solver.reading.errors import nearest
from solver.reading.mapping.sheet import DASHES, InputSheet
from solver.reading.tables.cells import TableRow
from solver.reading.values.lookalikes import Names
from solver.reading.values.order_lists import OrderLists, is_piece_of

_BETWEEN_STEPS = re.compile(r"\s*[,;|\n]\s*")


def step_named(owner: Job | Part, text: str, place: Place) -> str:
    """Find a step by its number, name or machine, and return what a need calls it."""
    steps = pin_steps(owner.operations)
    return text if text in steps else steps[find_step(owner, text, range(len(steps)), place)]


def with_needs(
    jobs: Sequence[Job], orders: Sequence[Order], gone: Collection[str], notices: Notices
) -> Sequence[Job]:
    """Give each job the needs that its rows name. A need for an order that is `gone` is met."""
    if not (rows := {order.name: order.needs for order in orders if order.needs}):
        return jobs
    planned = {job.name: job for job in jobs}
    lots = lots_by_name(jobs)
    lists, met = OrderLists([*lots, *gone], notices), Names(gone)
    places: dict[tuple[str, str], Place] = {}

    def needs_in(job: Job, sheet: InputSheet, row: TableRow) -> Iterator[Need]:
        place, names = sheet.columns["needs"].place(row), lists.split(sheet.text(row, "needs"))
        for text, at in zip(names, _steps(job, sheet, row, len(names)), strict=True):
            if (name := lists.names.find(text, place)) in lots:
                places[job.name, str(name)] = place
                yield Need(str(name), at)
            elif name is None and not is_piece_of(text, met):
                alike = (each for each in lists.names if ("/" in each) == ("/" in text))
                raise place.error(
                    f"{quoted(job.name)} needs {quoted(text)}, but there is no such order."
                    f"{nearest(text, alike)} Correct it, or take it out if it is finished."
                )

    for name in (name for name in rows if name in planned):
        job = planned[name]
        own = [need for sheet, row in rows[name] for need in needs_in(job, sheet, row)]
        of_the_bill = [
            need for need in job.needs if (name, need.job) not in places and need.job in lots
        ]
        planned[name] = replace(job, needs=[*own, *of_the_bill])
    try:
        needed_first({name: [need.job for need in job.needs] for name, job in planned.items()})
    except Circle as circle:
        pairs = zip(circle.names, [*circle.names[1:], circle.names[0]], strict=True)
        raise next(places[p] for p in pairs if p in places).error(circle.message) from None
    return [*planned.values()]


def sharing_components(jobs: Sequence[Job], orders: Sequence[Order]) -> list[Job]:
    """Let each lot that needs its order's components say so before the bill gives it its own."""
    rows = {order.name: order.needs for order in orders if order.needs}
    lists = OrderLists([*(order.name for order in orders)])

    def sharing(job: Job) -> Job:
        named = (n for sheet, row in rows[job.name] for n in lists.split(sheet.text(row, "needs")))
        return replace(job, needs=[Need(n) for n in named if n.startswith(f"{job.lot_of}/")])

    return [sharing(job) if job.lot_of and job.name in rows else job for job in jobs]


def _steps(job: Job, sheet: InputSheet, row: TableRow, count: int) -> list[str]:
    """Read one step for all that a row needs, or a list with a step for each."""
    if not (text := sheet.text(row, "needed_at")):
        return [""] * count
    place, steps = sheet.columns["needed_at"].place(row), pin_steps(job.operations)
    texts = [text] if text in steps else _BETWEEN_STEPS.split(text)
    if len(texts) not in (1, count):
        raise place.error(
            f"there are {len(texts)} steps here, and {count} under {sheet.columns['needs'].name}. "
            "Give one step for all, or one for each."
        )
    found = ["" if each in ("", *DASHES) else step_named(job, each, place) for each in texts]
    return found if len(found) == count else found * count
