"""A Progress sheet, for the floor to fill in and for the shop to read back.

It has each step that is left, machine by machine, with the progress that is known, and then each
order's last done step and any others with scrap. So today's sheet takes the place of all earlier
ones.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from solver.files.opening import FilePath
from solver.ledger.ledger import Ledger
from solver.ledger.log import is_before
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.shop.jobs import Job, step_names
from solver.reading.guess.jobs.orders import FOR_PEOPLE
from solver.writing.instances.columns import OF_A_CREW, PROGRESS, SCRAP, Cells, ShopColumns, exact
from solver.writing.listings import has_pieces, moment_cell, with_unit
from solver.writing.spreadsheets import write_rows


def write_progress_sheet(
    ledger: Ledger, schedule: Schedule, path: FilePath, paper: str | None = None
) -> None:
    """Write `.xlsx` or `.csv`: a row for each step that is left, machine by machine.

    Each order's last done step follows, so that the sheet can take the place of all earlier ones.
    """
    titles = _progress_columns(schedule.instance, ledger)
    rows = chain(_rows_left(ledger, schedule, titles), _rows_done(ledger, titles))
    write_rows(rows, path, "a Progress sheet", "Progress", paper)


def _progress_columns(shop: Instance, ledger: Ledger) -> list[str]:
    records = (each for own in ledger.log.steps.values() for each in own.values())
    has_scrap = has_pieces(shop) or any(each.scrap for each in records)
    titles = [title for title in PROGRESS if shop.people or title not in OF_A_CREW]
    return titles + [SCRAP] * has_scrap


def _cells_told(ledger: Ledger, job: Job, columns: ShopColumns) -> Iterator[Cells]:
    """Yield what is known of each step that a job has left."""
    records = ledger.records(job.name)
    for at, place in enumerate(ledger.places_left(job.name) if not job.started else ()):
        # The work left doesn't count the pieces that a later step has scrapped, but the floor does.
        record, told = records[place], columns.progress(job, at)
        told |= {"Quantity": ledger.pieces_at(job.name, place), SCRAP: record.scrap or None}
        if record.done_quantity:  # a time that the floor overlooks would override their count
            told |= {"Done quantity": exact(record.done_quantity), "Time left": None}
        yield told


def _rows_left(
    ledger: Ledger, schedule: Schedule, columns_told: list[str]
) -> Iterator[Sequence[object]]:
    shop, columns = schedule.instance, ShopColumns(schedule.instance, (), {})
    machine, start, *lot = FOR_PEOPLE
    titles = [
        with_unit(title, shop) if title.endswith(" left") else title for title in columns_told
    ]
    yield machine, start, "Order", "Step", *lot, "Done", *titles
    rows = []
    for job, first in zip(shop.jobs, shop.arrays.first.tolist(), strict=False):
        if all(each.done for each in ledger.records(job.name)):  # only its last wait is left
            continue
        known = dict(enumerate(_cells_told(ledger, job, columns), first))
        for at, step in enumerate(step_names(job.operations), first):
            if at - first < len(job.started) and shop.time(schedule.end_ticks[at]) <= shop.now:
                continue
            planned = (
                shop.machine_names[schedule.machine[at]]
                or ("Outside" if shop.arrays.outside[at] else "By hand"),
                moment_cell(shop, shop.time(schedule.start_ticks[at])),
            )
            cells = _row(planned, job, step, known.get(at, {}), columns_told)
            rows.append((schedule.machine[at], schedule.start_ticks[at], at, cells))
    yield from (cells for *_, cells in sorted(rows))
    for job in shop.on_hold:
        steps = zip(step_names(job.operations), _cells_told(ledger, job, columns), strict=False)
        for step, told in islice(steps, len(job.overlapping) + 1):
            yield _row(("On hold", None), job, step, told, columns_told)


def _row(
    planned: tuple[object, object], job: Job, step: str, told: Cells, titles: list[str]
) -> Sequence[object]:
    lot = job.part or None, told.get("Quantity", job.quantity)
    return *planned, job.name, step, *lot, *map(told.get, ("Done", *titles))


def _rows_done(ledger: Ledger, titles: list[str]) -> Iterator[Sequence[object]]:
    for name, job in ledger.orders.items():
        records = ledger.records(name)
        left = [at for at in ledger.places_left(name) if not records[at].done]
        count = min(left, default=len(records))
        if not count or ledger.is_cancelled(name) or ledger.material.quantities.get(name) == 0:
            continue
        for at in (at for at in range(count) if records[at].scrap or at == count - 1):
            back_on = records[at].back_on
            told: Cells = {"Quantity": ledger.pieces_at(name, at), "Done": "x"}
            told[SCRAP] = records[at].scrap or None
            if not left and back_on is not None and is_before(ledger.now, back_on):
                told["Back on"] = moment_cell(ledger.asked, ledger.asked.time_of(back_on))
            yield _row(("Done", None), job, step_names(job.operations)[at], told, titles)
