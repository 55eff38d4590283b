"""Writes a file whole or not at all."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.reading.errors import FormatError
from solver.reading.files import FilePath

ADVICE = " Nothing was changed; try another place."


def check_writable(path: FilePath) -> None:
    """Says now what would go wrong after a long run."""
    with _explained(path):
        try:
            mode = Path(path).stat().st_mode
        except (FileNotFoundError, NotADirectoryError):
            mode = None
        if mode is not None and stat.S_ISDIR(mode):
            raise _failure(path, "it is a folder")
        if mode is not None and not os.access(path, os.W_OK):
            raise _failure(path, "it is read-only")
        if is_stream(path):
            return
        folder = Path(os.path.realpath(path)).parent
        if not folder.is_dir():
            raise _failure(path, "its folder doesn't exist")
        if not os.access(folder, os.W_OK):  # a file that exists is replaced by a new one, too
            raise _failure(path, "its folder is read-only")


def write_atomically(path: FilePath, data: bytes) -> None:
    check_writable(path)
    with _explained(path):
        if is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)  # a link keeps pointing at the file


def is_stream(path: FilePath) -> bool:
    """A pipe or a device, which can't be replaced."""
    with suppress(OSError):
        mode = Path(path).stat().st_mode
        return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))
    return False


def _replace(target: Path, data: bytes) -> None:
    temporary = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


@contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _failure(path, (error.strerror or str(error)).lower()) from None


def _failure(path: FilePath, cause: str) -> FormatError:
    return FormatError(f"{path} can't be written: {cause}.{ADVICE}")
