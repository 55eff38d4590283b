"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from contextlib import suppress
from os import PathLike
from pathlib import Path

from solver.reading.errors import FormatError


def check_writable(path: str | PathLike[str]) -> None:
    """Says now what would go wrong after a long run."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise _failure(path, "it is a folder")
    if not target.parent.is_dir():
        raise _failure(path, "its folder doesn't exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise _failure(path, "it is read-only" if target.exists() else "its folder is read-only")


def write_atomically(path: str | PathLike[str], data: bytes) -> None:
    target = Path(os.path.realpath(path))  # a link keeps pointing at the file
    temporary = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        check_writable(path)
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a pipe or a device can't be replaced
            return
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise _failure(path, (error.strerror or str(error)).lower()) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _failure(path: str | PathLike[str], cause: str) -> FormatError:
    return FormatError(f"{path} can't be written: {cause}. Nothing was changed; try another place.")
