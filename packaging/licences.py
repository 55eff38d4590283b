"""Gathers the licences of what the bundle carries. A missing one ends the build."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The wheels of Qt come without the LGPL and the GPL that it builds on, and QtAwesome's without
# the Apache licence of its font. So the project keeps these texts, unchanged.
KEPT_TEXTS = ROOT / "packaging/licence_texts"
TEXTS = ("LGPL-3.txt", "GPL-3.txt", "Apache-2.0.txt")
UNDER_THE_LGPL = ("pyside6", "shiboken6")
LICENCE_FILE = re.compile("/.*(licen[cs]e|copying|notice)", re.IGNORECASE)
DEBIAN_SHARE = Path("/usr/share")

OVERVIEW = """\
HGA Desktop carries the software below. The folders here hold the licence files that came with it.

Qt and PySide6 are used under the GNU Lesser General Public License, version 3
(common/LGPL-3.txt, which adds to common/GPL-3.txt). They are unchanged shared libraries, which you
may replace. Their source is at https://download.qt.io/official_releases/, and the licences of what
Qt itself includes are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.

QtAwesome includes icon fonts under their own open licences, which its description lists.
catalogue.md says where the benchmark data comes from.

"""


def gather_licences(folder: Path, binaries: list[str]) -> None:
    for name in TEXTS:
        _copy(KEPT_TEXTS / name, folder / "common" / name)
    _copy(_python_licence(), folder / "Python/LICENSE.txt")
    _copy(ROOT / "resources/catalog/README.md", folder / "catalogue.md")
    lines = [f"Python {sys.version.split()[0]}: PSF-2.0"]
    for package in [*_needed_by("hga-desktop", {}).values(), metadata.distribution("pyinstaller")]:
        lines.append(f"{package.name} {package.version}: {_licence_name(package)}")
        _gather_package(package, folder / package.name)
    lines += _gather_system(binaries, folder)
    (folder / "README.txt").write_text(OVERVIEW + "\n".join(lines) + "\n", "utf-8")


def _python_licence() -> Path:
    stdlib, prefix = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    # The last is where conda keeps it on Windows.
    places = [stdlib / "LICENSE.txt", prefix / "LICENSE.txt", prefix / "LICENSE_PYTHON.txt"]
    return next((place for place in places if place.is_file()), places[0])


def _gather_package(package: metadata.Distribution, folder: Path) -> None:
    files = [file for file in package.files or () if file.parts[0].endswith("-info")]
    texts = [file for file in files if LICENCE_FILE.search(file.as_posix())]
    if not texts and not package.name.lower().startswith(UNDER_THE_LGPL):
        sys.exit(f"The bundle can't be built, as {package.name} came without its licence.")
    for file in [*texts, *(file for file in files if file.name == "METADATA")]:
        _copy(Path(file.locate()), folder / Path(*file.parts[1:]))


def _needed_by(
    name: str, found: dict[str, metadata.Distribution]
) -> dict[str, metadata.Distribution]:
    for requirement in metadata.requires(name) or ():
        if "extra ==" in requirement:
            continue
        try:
            package = metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
        except metadata.PackageNotFoundError:
            if ";" in requirement:  # it is for another platform
                continue
            sys.exit(f"The bundle can't be built, as {requirement} is not installed.")
        if found.setdefault(package.name, package) is package:
            _needed_by(package.name, found)
    return found


def _licence_name(package: metadata.Distribution) -> str:
    for field in ("License-Expression", "License"):
        for text in package.metadata.get_all(field) or ():
            if text.strip():
                return str(text.strip().splitlines()[0])
    return "see its folder"


def _gather_system(binaries: list[str], folder: Path) -> list[str]:
    """Copy the licences of the system's libraries, and return the lines that list them."""
    libraries = {each for each in binaries if each.startswith(("/lib", "/usr/lib"))}
    owners = _debian_owners(libraries)
    lines = []
    for name in sorted({package for package, _ in owners}):
        lines.append(f"{name}: see system/{name}")
        _copy(DEBIAN_SHARE / "doc" / name / "copyright", notice := folder / "system" / name)
        # Debian's notices refer to the longer licences instead of quoting them. A few of those
        # references are misspelled, so the folder says which texts there are.
        cited = re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text("utf-8", "replace"))
        for text in DEBIAN_SHARE.glob("common-licenses/*"):
            if text.name in cited:
                _copy(text, folder / "common" / f"{text.name}.txt")
    # Other distributions can still build a bundle for their own use.
    for name in sorted(
        {Path(each).name for each in libraries} - {library for _, library in owners}
    ):
        lines.append(f"{name}: from the system that built this; its licence is not included")
        print(f"Warning: add the licence of {name} before you pass the bundle on.", file=sys.stderr)
    return lines


def _debian_owners(libraries: set[str]) -> list[tuple[str, str]]:
    """Pair each Debian package that has one of these libraries with its file's name."""
    if not libraries or not shutil.which("dpkg"):
        return []
    # A package may list /lib for /usr/lib, or the reverse. A bare name would also find the copies
    # that other programs keep for themselves.
    command = ["dpkg", "-S", *(f"*{path.removeprefix('/usr')}" for path in libraries)]
    found = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    return re.findall(r"^([^\s:,]+)[:,].*/(.+)$", found.stdout, re.MULTILINE)


def _copy(source: Path, target: Path) -> None:
    if not source.is_file():
        sys.exit(f"The bundle can't be built, as the licence {source} is missing.")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
