"""How wide a sheet's columns are, and how it goes on paper without its text getting small.

A workbook prints in landscape at 9 points or more, and columns that don't fit go overleaf.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from solver.writing.characters import printable
from solver.writing.paper import Paper
from solver.writing.sheets import HEADER, PADDING, StyledRow, StyledSheet, show_cell, text_width

# Widths count digits, as a spreadsheet's do.
WIDEST_TEXT = 32  # in a column for people
NARROWEST_TEXT = 11  # that such a column is squeezed to
ROOM_TO_WRITE = 7
DIGIT = 5.6  # points, in Calibri 11
DIGIT_PIXELS = 7
MARGIN = 0.4  # inches
LEAST_SCALE = 84  # per cent, at which 11 points are still more than 9


def column_widths(sheet: StyledSheet, rows: Sequence[StyledRow], paper: Paper) -> Mapping[int, int]:
    if sheet.is_for_people:
        return widths_for_people(sheet, rows, room_on(paper))
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row.cells):
            widths[column] = max(widths.get(column, 10), min(len(str(cell)) + 3, 60))
    return widths


def lay_out(page: Any, sheet: StyledSheet, widths: Mapping[int, int], paper: Paper) -> None:
    """Set up an XlsxWriter sheet. Columns that don't fit the paper legibly go overleaf."""
    for column, width in widths.items():
        page.set_column_pixels(column, column, width * DIGIT_PIXELS)
    page.freeze_panes(1, 0)
    if sheet.is_for_people:
        page.hide_gridlines(2)  # on screen as well as on paper
    # Or else Excel would flag every name such as "10" as a number stored as text.
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    page.repeat_rows(0)
    page.set_landscape()
    page.set_paper(paper.code)
    if sum(widths.values()) <= room_on(paper):
        page.fit_to_pages(1, 0)
    else:
        page.set_print_scale(LEAST_SCALE)
        page.print_across()
        page.repeat_columns(sheet.keys[0], sheet.keys[-1])
    page.set_margins(left=MARGIN, right=MARGIN, top=0.75, bottom=0.65)
    issued = f"&RIssued {show_cell(sheet.issued)}" if sheet.issued else ""
    page.set_header(f'&L&"-,Bold"&14&A{issued}', {"margin": MARGIN})
    # XlsxWriter takes even "&&G" for a picture and drops the footer, so bold goes on and off there.
    caption = printable(sheet.caption)[:80].replace("&", "&&").replace("&G", "&&B&BG")
    page.set_footer(f"{caption and '&L'}{caption}&RPage &P of &N", {"margin": MARGIN})


def room_on(paper: Paper) -> float:
    """Return how many digits fit across the paper, at the smallest size that is easy to read."""
    return (paper.length - 2 * 72 * MARGIN) / (DIGIT * LEAST_SCALE / 100)


def widths_for_people(
    sheet: StyledSheet, rows: Sequence[StyledRow], room: float
) -> Mapping[int, int]:
    """Wrap headers, and texts as far as it takes to fit the room. Other cells can't wrap."""
    cells: dict[int, set[object]] = {}
    least: dict[int, int] = {}
    for row in (row for row in rows if not (row.look.is_prose and len(row.cells) == 1)):
        for column, cell in enumerate(row.cells):
            if row.look == HEADER or row.look.is_prose:
                pieces = str(cell).split() if row.look == HEADER else [cell]
                least[column] = max([least.get(column, 1), *map(_length, pieces)])
            else:
                cells.setdefault(column, set()).add(cell)
    texts: dict[int, int] = {}
    for column, own in cells.items():
        texts[column] = max((_length(each) for each in own if isinstance(each, str)), default=1)
        rigid = (_length(each) for each in own if not isinstance(each, str))
        least[column] = max([least.get(column, 1), *rigid])
    least |= dict.fromkeys(range(len(least) - sheet.boxes, len(least)), ROOM_TO_WRITE)
    for limit in range(WIDEST_TEXT, NARROWEST_TEXT - 1, -1):
        widths = {
            column: max(min(own, WIDEST_TEXT), min(texts.get(column, 1), limit)) + PADDING
            for column, own in least.items()
        }
        if sum(widths.values()) <= room:
            break
    return widths


def _length(cell: object) -> int:
    zeros = 2 * isinstance(cell, float)  # that line it up with others
    return max(text_width(show_cell(cell)) + zeros, 1)
