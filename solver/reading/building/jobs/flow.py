"""The columns that say how lots move: Transfer quantity, Unbroken and Holds."""

from solver.model.errors import Notices, Place, quoted
from solver.reading.building.jobs.crew import StepColumns
from solver.reading.building.jobs.work import read_quantities
from solver.reading.mapping.sheet import InputColumn, InputSheet
from solver.reading.values.ticks import tick


def read_flow_columns(sheet: InputSheet, notices: Notices) -> StepColumns:
    """Read the routings' Transfer quantity and Unbroken. A 0 or a “no” is as an empty cell."""
    found: StepColumns = {}
    if column := sheet.first("transfer"):
        counts = read_quantities(column, "transfer quantity", notices, is_strict=True)
        found["transfer"] = column, {cell: count for cell, count in counts.items() if count}
    if column := sheet.first("unbroken"):
        found["unbroken"] = column, {**read_unbroken(column)}
    return found


def read_unbroken(column: InputColumn) -> dict[object, bool]:
    def parse(cell: object, place: Place) -> bool:
        if (answer := tick(cell)) is None:
            raise place.error(
                f"{quoted(cell)} doesn't say if the run is unbroken. Write yes or no."
            )
        return answer

    return {cell: True for cell, answer in column.read(parse, "tick").items() if answer}


def read_holds(column: InputColumn, notices: Notices) -> dict[object, float]:
    sizes = read_quantities(column, "load size", notices, is_strict=True)
    for cell in (cell for cell, size in sizes.items() if not size):
        raise column.place(column.distinct[cell]).error(
            "a load holds no pieces. Give their number, or empty the cell if the machine doesn't "
            "work in loads."
        )
    return sizes
