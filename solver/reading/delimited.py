"""From CSV and other delimited text to cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from solver.reading.errors import FormatError, too_many_operations
from solver.reading.tables.cells import (
    MAX_ROWS,
    TOP_ROWS,
    Table,
    TableRow,
    make_row,
    unguard_formula,
)
from solver.reading.tables.columns import header_score

DELIMITERS = "\t;,| "
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


def split_text(text: str, delimiter: str) -> Table:
    if text.count("\n") > MAX_ROWS and len(re.findall(r"(?m)^(?=.*?\w)", text)) > MAX_ROWS:
        raise too_many_operations(f"Line {MAX_ROWS}")
    return Table(list(_rows(text, delimiter)), delimiter=delimiter)


def likeliest_table(text: str) -> Table:
    """The top of the text, split by the delimiter that makes most sense of it."""

    def merit(table: Table) -> tuple[int, bool, int]:
        width = table.usual_width
        fitting = sum(len(row.cells) == width for row in table.rows) if width >= 3 else 0
        return header_score(table), fitting > 0 and table.delimiter != " ", fitting

    return max(_top_of_text(text), key=merit)


def _top_of_text(text: str) -> list[Table]:
    """The first rows, as each delimiter that the text might use would split them."""
    hint = _SEPARATOR_HINT.match(text)
    tables = []
    for delimiter in hint[1] if hint and hint[1] in DELIMITERS else DELIMITERS:
        rows: list[TableRow] = []
        try:
            for row in islice(_rows(text[:200_000], delimiter), TOP_ROWS):
                rows.append(row)
        except FormatError:
            pass  # either the wrong delimiter, or a fault that the full read will report
        tables.append(Table(rows, delimiter=delimiter))
    return tables


def _rows(text: str, delimiter: str) -> Iterator[TableRow]:
    at_end = False

    def lines() -> Iterator[str]:
        nonlocal at_end
        yield from (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
        at_end = True

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for fields in reader:
            if at_end:
                raise csv.Error
            cells: list[object] = [
                (unguard_formula(cell) if cell[0] == "'" else cell) if cell else None
                for cell in map(str.strip, fields)
            ]
            row = make_row(number, cells)
            if row.cells:
                yield row
            number = reader.line_num + 1
    except csv.Error:
        raise FormatError(
            f"Line {number}: a cell never ends. Close its quotation mark; the file may be cut off."
        ) from None
