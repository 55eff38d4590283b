"""Opens a file of any format, telling which it is by content."""

import gc
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike, fsencode
from pathlib import Path

from solver.model.errors import InputError, Notice
from solver.model.instance import Instance
from solver.reading.benchmarks.json_shops import is_json, read_json
from solver.reading.benchmarks.layouts import UnknownLayout, read_numeric
from solver.reading.decoding import decode, read_bytes, tidy
from solver.reading.errors import FormatError
from solver.reading.tables.cells import Table, cell_text, split_text, top_of_text
from solver.reading.tables.columns import REQUIRED, Columns, header_score, roles_in
from solver.reading.tables.routings import read_routings
from solver.reading.tables.two_sheets import find_pair, read_pair
from solver.reading.workbook import is_workbook, read_sheets

FilePath = str | PathLike[str]

_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around text that was copied from a web page


@dataclass(frozen=True)
class Reading:
    instances: list[Instance]
    notices: list[str]  # what was rounded, assumed or left out

    def pick(self, name: str | None) -> Instance:
        """The instance of this name, or the only one."""
        matches = [
            instance
            for instance in self.instances
            if name is None or instance.name.casefold() == name.casefold()
        ]
        if not matches and name and name.isdecimal() and len(name) < 9:
            matches = self.instances[int(name) - 1 :][:1] if int(name) else []
        if len(matches) == 1:
            return matches[0]
        names = ", ".join(instance.name for instance in self.instances[:6])
        names += ", …" if len(self.instances) > 6 else ""
        if name is not None and not matches:
            raise InputError(f"The file holds no instance “{name}”, only {names}.")
        raise InputError(
            f"The file holds {len(self.instances)} instances ({names}). Choose one by its name "
            "or number: --instance on the command line, instance= in Python."
        )


def read(
    path: FilePath,
    instance: str | None = None,
    *,
    columns: Columns | None = None,
    encoding: str | None = None,
) -> Instance:
    """The shop in a file; `instance` picks one of several. Notices are `Notice` warnings."""
    reading = _warned(load(path, columns=columns, encoding=encoding))
    with naming(path):
        return reading.pick(instance)


def read_all(
    path: FilePath, *, columns: Columns | None = None, encoding: str | None = None
) -> list[Instance]:
    """Every shop in a file."""
    return _warned(load(path, columns=columns, encoding=encoding)).instances


def load(path: FilePath, *, columns: Columns | None = None, encoding: str | None = None) -> Reading:
    notices: list[str] = []
    name = fsencode(Path(path).stem).decode(errors="replace")
    with naming(path), _collector_paused():
        data = read_bytes(Path(path))
        if is_workbook(data):
            instances = _from_sheets(read_sheets(data, notices), name, columns, notices)
        else:
            instances = _from_text(decode(data, notices, encoding), name, columns, notices)
    return Reading(instances, list(dict.fromkeys(notices)))


def load_text(text: str, name: str, columns: Columns | None = None) -> Reading:
    """Reads pasted cells, or any other text."""
    notices: list[str] = []
    return Reading(_from_text(tidy(text), name, columns, notices), notices)


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Puts the file's name in front of any message about it."""
    try:
        yield
    except InputError as error:
        error.args = (f"{Path(path).name or path}: {error}",)
        raise


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Looking for cycles among a large table's rows would add two thirds to the reading time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _warned(reading: Reading) -> Reading:
    for notice in reading.notices:
        warnings.warn(notice, Notice, stacklevel=3)
    return reading


def likeliest_table(text: str) -> Table:
    """The top of the text, split by the delimiter that makes most sense of it."""

    def merit(table: Table) -> tuple[int, bool, int]:
        width = table.usual_width
        fitting = sum(len(row.cells) == width for row in table.rows) if width >= 3 else 0
        return header_score(table), fitting > 0 and table.delimiter != " ", fitting

    return max(top_of_text(text), key=merit)


def _from_text(text: str, name: str, columns: Columns | None, notices: list[str]) -> list[Instance]:
    if not text or text.isspace():
        raise FormatError("The file is empty.")
    text = _FENCE.sub("", text)
    if is_json(text):
        return read_json(text, name, columns, notices)
    top = likeliest_table(text)
    if not (columns and top.rows) and not _has_header(top):
        try:
            return read_numeric(text, name, notices)
        except FormatError as error:
            if not _may_be_table(top, certain=not isinstance(error, UnknownLayout)):
                raise
    return [read_routings(split_text(text, top.delimiter or ","), name, columns, notices)]


def _has_header(table: Table) -> bool:
    """A title such as “jobs, machines, times” above a size line is none."""
    for row, below in zip(table.rows, [*table.rows[1:], None], strict=False):
        named = roles_in(row) & {*REQUIRED}
        if len(named) < 2 or len(row.cells) < 3:
            continue
        words = " ".join(map(cell_text, below.cells)).split() if below else []
        if len(words) == 2 and all(map(str.isdecimal, words)):
            return False
        if table.delimiter != " " or (len(named) == 3 and len(words) == len(row.cells)):
            return True
    return False


def _may_be_table(table: Table, certain: bool) -> bool:
    """Whether the rows are even enough to ask about their columns."""
    width = table.usual_width
    even = [row for row in table.rows if len(row.cells) == width]
    if width < 3 or len(even) < max(2, 0.6 * len(table.rows)):
        return False
    texts = [cell_text(cell) for row in even[1:] for cell in row.cells]
    has_names = sum(any(map(str.isalpha, text)) for text in texts) >= len(even) - 1
    if table.delimiter == " ":
        return not certain and width <= 6 and any(map(str.isdecimal, texts))
    return has_names or not certain


def _from_sheets(
    sheets: list[Table], name: str, columns: Columns | None, notices: list[str]
) -> list[Instance]:
    if not sheets:
        raise FormatError("The workbook is empty.")
    used = [sheet for sheet in sheets if header_score(sheet) == len(REQUIRED)]
    if not used and not columns and (pair := find_pair(sheets)):
        used, instances = list(pair), [read_pair(*pair, name, notices)]
    elif used:
        instances = [
            read_routings(sheet, name if len(used) == 1 else str(sheet.sheet), columns, notices)
            for sheet in used
        ]
    else:
        used = [max(sheets, key=lambda s: (header_score(s), s.usual_width >= 3, len(s.rows)))]
        instances = _from_plain_sheet(used[0], name, columns, notices)
    if ignored := [f"“{sheet.sheet}”" for sheet in sheets if sheet not in used]:
        notices.append(f"Sheets ignored: {', '.join(ignored[:10])}{'…' * (len(ignored) > 10)}.")
    return instances


def _from_plain_sheet(
    sheet: Table, name: str, columns: Columns | None, notices: list[str]
) -> list[Instance]:
    """A sheet without a known header may hold rows of pairs, pasted in from a text file."""
    if not columns and not _has_header(sheet):
        lines = [""] * sheet.rows[-1].number
        for row in sheet.rows:
            cells = (cell_text(cell).replace("\n", " ") for cell in row.cells)
            lines[row.number - 1] = ";".join(cells).lstrip(";")
        try:
            return _from_text("\n".join(lines), name, None, notices)
        except FormatError as error:
            if not _may_be_table(sheet, certain=type(error) is FormatError):
                raise
    return [read_routings(sheet, name, columns, notices)]
