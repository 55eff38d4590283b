"""What a sheet holds and how it looks, before it is a file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple

from solver.model.times import show_time

PADDING = 3  # of a column for people, in widths of a digit


class Look(NamedTuple):
    bold: bool = False
    italic: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str | None = None
    rule: str | None = None  # the colour of a line above it
    is_prose: bool = False  # in no table: it keeps left, and may run on into empty cells
    spans: bool = False  # its one cell is as wide as the table without its boxes, and wraps


HEADER = Look(bold=True, colour="FFFFFF", fill="1F3A5F")
BODY = Look(rule="D9D9D9")


class StyledRow(NamedTuple):
    """The cells of a row that is to be written, and the look that they share."""

    cells: Sequence[object]
    look: Look = BODY
    bold: Sequence[int] = ()  # the columns that are bold whatever the look


@dataclass(frozen=True)
class StyledSheet:
    """A sheet that is to be written. Its first row stays in view, and is on every page."""

    title: str
    rows: Iterable[StyledRow]
    is_for_people: bool = False  # with weekdays, separators of thousands, and wrapped text
    caption: str = ""  # printed on every page
    issued: datetime | None = None  # likewise
    boxes: int = 0  # so many of its last columns are empty, to be filled in by hand
    keys: Sequence[int] = (0,)  # the columns that are repeated when others go overleaf


def text_width(text: str) -> int:
    """Return how many digits wide a text is. Chinese, Japanese and Korean signs take two."""
    return len(text) if text.isascii() else sum(1 + (sign >= "\u2e80") for sign in text)


def show_cell(cell: object) -> str:
    """Return a cell as people see it. A `timedelta` is a time of day, which may be 24:00."""
    if isinstance(cell, date):
        day = f"{cell:%a} {cell.day} {cell:%b %Y}"
        return f"{day} {cell:%H:%M}" if isinstance(cell, datetime) else day
    if isinstance(cell, timedelta):
        hours, minutes = divmod(cell // timedelta(minutes=1), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return show_time(cell)
    return "" if cell is None else str(cell)
