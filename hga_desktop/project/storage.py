"""Where the application keeps its own files. HGA_DESKTOP_HOME moves them all."""

import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

MOST_RECENT_FILES = 10


def data_folder(name: str = "") -> Path:
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    folder = Path(os.environ.get("HGA_DESKTOP_HOME") or Path(shared) / "hga-desktop") / name
    with suppress(OSError):  # whoever writes there reports it
        folder.mkdir(parents=True, exist_ok=True)
    return folder


def preferences() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    return [Path(name) for name in str(preferences().value("recent", "")).split("\n") if name]


def remember_file(path: Path) -> None:
    paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:MOST_RECENT_FILES]
    preferences().setValue("recent", "\n".join(map(str, paths)))
