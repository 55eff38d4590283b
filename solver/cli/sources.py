"""The SOURCE argument, and the options that say how to read it."""

import os
import re
from typing import Annotated

import typer

from solver import catalog
from solver.cli.console import tell
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.reading.files import naming
from solver.reading.stages import Reading, load
from solver.writing.identity import Role

Source = Annotated[
    str, typer.Argument(metavar="SOURCE", help="A file, or a catalogue name such as ft06.")
]
InstanceName = Annotated[
    str | None,
    typer.Option("--instance", metavar="NAME", help="Which one, from a file of several."),
]
ColumnRoles = Annotated[
    str | None,
    typer.Option(
        "--columns",
        metavar="ROLE=COLUMN,…",
        help="A table's columns by header, letter or number. The roles are job, machine, "
        "duration, step, release and available.",
    ),
]
TextEncoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="A text file's encoding, such as cp1250."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def is_file(source: str) -> bool:
    return os.path.isfile(source)  # noqa: PTH113 (this one never raises)


def shop_files(*sources: str) -> list[Role]:
    """The inputs that no output may replace."""
    return [("the shop", source) for source in sources if is_file(source)]


def open_source(source: str, columns: str | None = None, encoding: str | None = None) -> Reading:
    is_name = re.fullmatch(r"[A-Za-z]+[0-9]+", source)
    if is_name and not is_file(source):
        try:
            return Reading([catalog.instance(source)], [])
        except InputError as error:
            raise InputError(f"{source}: There is no such file. {error}") from None
    reading = load(source, columns=_parse_columns(columns), encoding=encoding)
    for notice in reading.notices:
        tell(f"Note: {notice}")
    if reading.guessed_encoding:
        tell("Note: --encoding names another, such as --encoding cp1250.")
    return reading


def open_one(source: str, name: str | None, columns: str | None, encoding: str | None) -> Instance:
    reading = open_source(source, columns, encoding)
    if name is not None and all(i.name.casefold() != name.casefold() for i in reading.instances):
        for instance in reading.instances:
            if (entry := catalog.recognise(instance)) and entry.name == name.lower():
                return instance
    with naming(source):
        return reading.pick(name)


def _parse_columns(text: str | None) -> dict[str, str] | None:
    if text is None:
        return None
    columns = {}
    for part in re.split(r",(?=\s*\w+\s*=)", text):  # a header may itself hold a comma
        role, equals, column = part.partition("=")
        if not equals:
            raise InputError(f"--columns takes job=…,machine=…,duration=…, not “{text}”.")
        columns[role.strip().lower()] = column.strip()
    return columns
