"""What is to be read: a file, several files, a folder or a text, as tables by their names."""

import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike, fsencode
from pathlib import Path

from solver.files.opening import (
    FilePath,
    cause_of,
    is_file,
    is_folder,
    naming,
    open_to_read,
    read_bytes,
    real_path,
)
from solver.files.windows import reachable
from solver.model.errors import FormatError, InputError, Message, Notices
from solver.reading.guess.exercises import exercise_in
from solver.reading.guess.headers import REQUIRED, header_score
from solver.reading.mapping.opening import Tables
from solver.reading.tables.budget import Budget, collector_paused
from solver.reading.tables.cells import Table
from solver.reading.tables.content import unpack
from solver.reading.tables.decoding import Text, tidy
from solver.reading.tables.delimited import split_text, top_of_text
from solver.reading.tables.records import is_json, parse_json, record_tables
from solver.reading.tables.workbooks import is_workbook

Location = FilePath | Sequence[FilePath]  # a file or a folder, or several files
MOST_FILES = 200
_OF_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_MAYBE_OF_TABLES = (".txt", ".json")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around text that was copied from a web page


@dataclass(frozen=True)
class Source:
    name: str
    sheets: list[Table] = field(default_factory=list)
    text: str | None = None  # of a lone text, which may be no table at all
    file: str = ""  # what a mapping calls that text
    notices: Notices = field(default_factory=Notices)
    guessed_encoding: str | None = None

    @cached_property
    def tables(self) -> Tables:
        with collector_paused():
            lone = [] if self.text is None else _tables_in(self.text, Budget(), is_alone=True)
        named = (*self.sheets, *(replace(each, file=self.file or self.name) for each in lone))
        filled = [table for table in named if table.rows]
        if len(filled) == 1:
            filled = [exercise_in(filled[0]) or filled[0]]
        return {table.name: table for table in filled}


def text_source(text: str, name: str) -> Source:
    return Source(name, text=_unfenced(tidy(text)))


def open_source(location: Location, encoding: str | None = None) -> Source:
    paths, notices = paths_in(location), Notices()
    with collector_paused():
        if len(paths) > 1 or is_folder(paths[0]):
            return _of_files(paths, encoding)
        content, name = unpack(read_bytes(paths[0]), notices, encoding), _shown(paths[0].stem)
        if isinstance(content, Text):
            text, file = _unfenced(content.text), _shown(paths[0].name)
            return Source(name, [], text, file, notices, content.guessed_encoding)
        if not (sheets := [*content]):
            raise FormatError("The workbook is empty.")
        return Source(name, sheets, notices=notices)


def paths_in(location: Location) -> list[Path]:
    paths = [location] if isinstance(location, str | PathLike) else location
    if not paths:
        raise InputError("No file was named.")
    return [*map(Path, paths)]


def files_in(folder: Path) -> list[Path]:
    """List the files that a reading of a folder takes. A schedule exported into it is none."""
    with suppress(FormatError):
        return [path for path in _table_files(folder) if not is_exported_schedule(path)]
    return []


def _table_files(folder: Path) -> list[Path]:
    """The files of a folder that may hold tables. Spreadsheets' lock files are none."""
    try:
        names = [path.name for path in reachable(folder).iterdir()]
    except OSError as error:
        raise FormatError(f"The folder can't be read: {cause_of(error)}.") from None
    found = sorted(folder / name for name in names if name[0] not in ".~")
    return [p for p in found if p.suffix.lower() in (*_OF_TABLES, *_MAYBE_OF_TABLES) and is_file(p)]


def _of_files(paths: list[Path], encoding: str | None) -> Source:
    folder = real_path(paths[0] if len(paths) == 1 else paths[0].parent)
    files = _table_files(folder) if len(paths) == 1 else paths
    if len(files) > MOST_FILES:
        raise FormatError(f"There are more than {MOST_FILES} files. Keep a shop's in a folder.")
    if len({each.name for each in files}) < len(files):
        raise FormatError("Two of the files have the same name. Rename one.")
    tables, notices, budget, guessed = list[Table](), Notices(), Budget(), None
    for path in files:
        own, name = Notices(), _shown(path.name)
        if is_exported_schedule(path):
            notices.add(f"“{name}” is a schedule, and was left out.")
            continue
        try:
            with naming(path):
                content = unpack(read_bytes(path), own, encoding, budget)
                guessed = guessed or (
                    content.guessed_encoding if isinstance(content, Text) else None
                )
                found = (
                    _tables_in(_unfenced(content.text), budget, False)
                    if isinstance(content, Text)
                    else [*content]
                )
        except FormatError as error:
            if len(paths) > 1 or path.suffix.lower() in _OF_TABLES:
                raise
            found, own = [], Notices([Message.of("It was left out. ", error.message)])
        if not own and not any(table.rows for table in found):
            own.add("It is empty.")
        # Their places are dropped, as the tables get other names here.
        notices += [replace(each, parts=(f"{name}: {each}",)) for each in own]
        tables += [replace(t, sheet=f"{name}/{t.sheet}" if len(found) > 1 else name) for t in found]
    if not any(table.rows for table in tables):
        raise FormatError(
            "There is no CSV file or workbook here. Choose another folder, or a file."
        )
    return Source(_shown(folder.name) or "Shop", tables, notices=notices, guessed_encoding=guessed)


def _tables_in(text: str, budget: Budget, is_alone: bool) -> list[Table]:
    if is_json(text):
        return record_tables(parse_json(text, budget), budget)
    return [split_text(text, likeliest_table(text, is_alone).delimiter or ",", budget)]


def likeliest_table(text: str, is_alone: bool = True) -> Table:
    """The top of the text, split by the delimiter that makes most sense of it.

    A table that is alone must be the routings. One of several may have just a column or two.
    """

    def merit(table: Table) -> tuple[int, ...]:
        width, score, is_spaced = table.usual_width, header_score(table), table.delimiter == " "
        score *= not is_spaced or (
            score == len(REQUIRED) and width > 1
        )  # any header may have such words in it
        fitting = sum(len(row.cells) == width for row in table.rows) * (width > 1 + is_alone)
        is_cut = not is_spaced and any(len(row.cells) > 1 for row in table.rows)
        if is_alone:
            is_exercise = score < len(REQUIRED) and exercise_in(table) is not None
            return (
                max(score, 2 * is_exercise),
                is_exercise,
                fitting > 0 and not is_spaced,
                fitting,
                is_cut,
            )
        return is_cut, score == len(REQUIRED), not is_spaced, fitting, score, width

    return max(top_of_text(text), key=merit)


def is_exported_schedule(path: Path) -> bool:
    """A quick look for the marks of our own exports."""
    with suppress(OSError, KeyError, zipfile.BadZipFile), open_to_read(path) as file:
        top = file.read(1000)
        if is_workbook(top):
            with zipfile.ZipFile(file) as archive, archive.open("xl/workbook.xml") as sheets:
                return bool(re.search(rb'name="Summary".*name="Operations"', sheets.read(4000)))
        return bool(
            re.search(rb'job\W+operation\W+machine\W+start|"makespan": [^{]*"operations"', top)
        )
    return False


def _shown(name: str) -> str:
    return fsencode(name).decode(errors="replace")


def _unfenced(text: str) -> str:
    return _FENCE.sub("", text) if "```" in text else text
