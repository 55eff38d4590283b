"""The numbers of steps: 10, 0010, Op 10."""

from solver.ledger.steps import label_number
from solver.reading.tables.cells import cell_text


def step_number(cell: object) -> float | None:
    """10, or the 10 of “Op 10”."""
    return label_number(cell_text(cell))
