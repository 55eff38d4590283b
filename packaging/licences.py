"""Gathers the licences of what the bundle carries."""

import re
import shutil
import subprocess
import sys
import sysconfig
from contextlib import suppress
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMON_LICENCES = Path("/usr/share/common-licenses")

OVERVIEW = """\
HGA Desktop carries the software below. The folders here hold the licence files that came with it.

Qt and PySide6 are used under the GNU Lesser General Public License, version 3
(https://www.gnu.org/licenses/lgpl-3.0.html). They are unchanged shared libraries, which you may
replace. Their source is at https://download.qt.io/official_releases/, and the licences of what Qt
itself includes are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.

QtAwesome includes icon fonts under their own open licences, which its description lists.
catalogue.md says where the benchmark data comes from.

"""


def gather_licences(folder: Path, binaries: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    lines = [f"Python {sys.version.split()[0]}: PSF-2.0"]
    for package in [*_needed_by("hga-desktop", {}).values(), metadata.distribution("pyinstaller")]:
        lines.append(f"{package.name} {package.version}: {_licence_name(package)}")
        for file in package.files or ():
            if re.search(r"-info/(.*(licen[cs]e|copying|notice)|metadata)", file.as_posix(), re.I):
                _copy(Path(file.locate()), folder / package.name / Path(*file.parts[1:]))
    for place in (sysconfig.get_path("stdlib"), sys.base_prefix):
        _copy(Path(place) / "LICENSE.txt", folder / "Python/LICENSE.txt")
    for name in ("LGPL-3", "GPL-3", "LGPL-2.1", "GPL-2", "Apache-2.0"):
        _copy(COMMON_LICENCES / name, folder / "common" / name)
    for name in _system_packages(binaries):
        lines.append(f"{name}: see system/{name}")
        _copy(Path("/usr/share/doc") / name / "copyright", folder / "system" / name)
    _copy(ROOT / "resources/catalog/README.md", folder / "catalogue.md")
    (folder / "README.txt").write_text(OVERVIEW + "\n".join(lines) + "\n", "utf-8")


def _needed_by(
    name: str, found: dict[str, metadata.Distribution]
) -> dict[str, metadata.Distribution]:
    for requirement in metadata.requires(name) or ():
        if "extra ==" not in requirement:
            with suppress(metadata.PackageNotFoundError):  # it is for another platform
                package = metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
                if found.setdefault(package.name, package) is package:
                    _needed_by(package.name, found)
    return found


def _licence_name(package: metadata.Distribution) -> str:
    for field in ("License-Expression", "License"):
        for text in package.metadata.get_all(field) or ():
            if text.strip():
                return str(text.strip().splitlines()[0])
    return "see its folder"


def _system_packages(binaries: list[str]) -> list[str]:
    """The Debian packages that the bundle's system libraries came from."""
    patterns = [
        f"*/{Path(each).name}" for each in binaries if each.startswith(("/lib", "/usr/lib"))
    ]
    if not patterns or not shutil.which("dpkg"):
        return []
    owners = subprocess.run(
        ["dpkg", "-S", *patterns], capture_output=True, encoding="utf-8", check=False
    )
    return sorted({line.split(":")[0] for line in owners.stdout.splitlines()})


def _copy(source: Path, target: Path) -> None:
    if source.is_file():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
