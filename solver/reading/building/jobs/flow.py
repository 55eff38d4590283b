"""The columns that say how lots move: Transfer quantity, Unbroken and Holds."""

from solver.model.errors import DoubtKind, FitsNowhere, InputError, Notices, Place, quoted
from solver.model.shop.jobs import Job
from solver.reading.building.jobs.crew import StepColumns
from solver.reading.building.jobs.routings import Routings
from solver.reading.building.jobs.work import read_quantities
from solver.reading.building.machines.machines import Machines
from solver.reading.mapping.sheet import InputColumn, InputSheet
from solver.reading.values.ticks import tick
from solver.reading.words import BRACKETED, pattern, pieces_per


def read_flow_columns(sheet: InputSheet, notices: Notices) -> StepColumns:
    """Read the routings' Transfer quantity and Unbroken. A 0 or a “no” is as an empty cell."""
    found: StepColumns = {}
    if column := sheet.first("transfer"):
        counts = _read_pieces(column, "transfer quantity", notices)
        found["transfer"] = column, {cell: count for cell, count in counts.items() if count}
    if column := sheet.first("unbroken"):
        found["unbroken"] = column, {**read_unbroken(column)}
    return found


def _read_pieces(column: InputColumn, what: str, notices: Notices) -> dict[object, float]:
    """Read numbers of pieces, and doubt a header that names another unit."""
    units = [each[1:-1] for each in BRACKETED.findall(column.title)]
    is_other = any(not (pieces_per(u) == 1 or pattern("piece").fullmatch(u)) for u in units)
    if column.distinct and (is_other or pattern("mass").search(column.title)):
        text = f" was read as pieces. Give the {what} in the unit of the orders' quantities."
        notices.doubt(DoubtKind.QUANTITY_UNIT, column.title, column.spot, text)
    return read_quantities(column, what, notices, is_strict=True)


def read_unbroken(column: InputColumn) -> dict[object, bool]:
    def parse(cell: object, place: Place) -> bool:
        if (answer := tick(cell)) is None:
            raise place.error(
                f"{quoted(cell)} doesn't say if the run is unbroken. Write yes or no."
            )
        return answer

    return {cell: True for cell, answer in column.read(parse, "tick").items() if answer}


def read_holds(column: InputColumn, notices: Notices) -> dict[object, float]:
    sizes = _read_pieces(column, "load size", notices)
    for cell in (cell for cell, size in sizes.items() if not size):
        raise column.place(column.distinct[cell]).error(
            "a load holds no pieces. Give their number, or empty the cell if the machine doesn't "
            "work in loads."
        )
    return sizes


def placed_run(error: FitsNowhere, job: Job, routings: Routings, machines: Machines) -> InputError:
    """Return the error with the cell that makes the run unbroken."""
    cells = [*filter(None, [machines.cells("unbroken").get(error.machine)])]
    if column := routings.sheet.first("unbroken"):
        rows = [
            *routings.amendments.get((job.order, job.part), ()),
            *(routings.by_key.get(job.name) or routings.by_key.get(job.order, [])),
            *(routings.by_part.get(job.part) or routings.by_key.get(job.part, [])),
        ]
        rows.sort(key=lambda row: error.machine not in machines.choices[routings.machine.text(row)])
        cells += [(column, row) for row in rows]
    places = [column.place(row) for column, row in cells if tick(column.cell(row))]
    return places[0].error(error.message) if places else error
