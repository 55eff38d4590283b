"""Takes a file through each stage once: bytes, text or cells, a dialect, and its shops."""

import warnings
from dataclasses import dataclass
from os import fsencode
from pathlib import Path

from solver.model.errors import InputError, Notice
from solver.model.instance import Instance
from solver.reading.budget import collector_paused
from solver.reading.content import Content, unpack
from solver.reading.decoding import Text, tidy
from solver.reading.dialects import tell_dialect
from solver.reading.files import FilePath, naming, read_bytes
from solver.reading.lookalikes import point_out_lookalikes
from solver.reading.tables.columns import Columns


@dataclass(frozen=True)
class Reading:
    instances: list[Instance]
    notices: list[str]  # what was rounded, assumed or left out
    guessed_encoding: str | None = None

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
    with naming(path), collector_paused():
        content = unpack(read_bytes(Path(path)), notices, encoding)
        return _interpret(content, name, columns, notices)


def load_text(text: str, name: str, columns: Columns | None = None) -> Reading:
    """Reads pasted cells, or any other text."""
    return _interpret(Text(tidy(text)), name, columns, [])


def _interpret(content: Content, name: str, columns: Columns | None, notices: list[str]) -> Reading:
    instances = tell_dialect(content, columns, notices).read(name, notices)
    for instance in instances:
        point_out_lookalikes(instance, notices)
    guess = content.guessed_encoding if isinstance(content, Text) else None
    return Reading(instances, list(dict.fromkeys(notices)), guess)


def _warned(reading: Reading) -> Reading:
    for notice in reading.notices:
        warnings.warn(notice, Notice, stacklevel=3)
    return reading
