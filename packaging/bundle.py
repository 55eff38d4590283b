"""Builds the stand-alone application in dist/, with its archive and Windows' installer."""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from installer import NO_NSIS, build_installer, find_makensis
from licences import gather_licences
from solver import __version__

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "hga-desktop"
WINDOWS_ICON_SIDES = (16, 20, 24, 32, 40, 48, 64, 256)


def draw_icon() -> None:
    """Draw the icon as a picture, which PyInstaller converts for macOS, and as Windows' file."""
    image = QImage(1024, 1024, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources/icon.svg")).render(painter)
    image.save(str(BUILD / "icon.png"))
    if sys.platform == "win32":
        from PIL import Image

        with Image.open(BUILD / "icon.png") as picture:
            picture.save(BUILD / "icon.ico", sizes=[(side, side) for side in WINDOWS_ICON_SIDES])


def strip_python() -> None:
    """Only Python's own debug symbols go, since stripping can break the libraries of wheels."""
    files = [*FOLDER.glob("_internal/libpython*"), *FOLDER.glob("_internal/**/lib-dynload/*.so")]
    if files and shutil.which("strip"):
        subprocess.run(["strip", "--strip-debug", *files], check=True)


def tar(name: str, folder: Path) -> str:
    # The default level takes three times as long, and saves half a percent.
    with tarfile.open(f"{name}.tar.gz", "w:gz", compresslevel=6) as packed:
        packed.add(folder, folder.name)
    return f"{name}.tar.gz"


def archive() -> str:
    name = str(DIST / f"hga-desktop-{__version__}-{platform.system()}-{platform.machine()}".lower())
    if sys.platform == "darwin":
        # The licences stay beside the application, since adding to it would break its signature.
        stage = BUILD / "HGA Desktop"
        shutil.rmtree(stage, ignore_errors=True)
        shutil.copytree(DIST / "HGA Desktop.app", stage / "HGA Desktop.app", symlinks=True)
        shutil.copytree(FOLDER / "licences", stage / "licences")
        return tar(name, stage)
    if sys.platform == "win32":
        return shutil.make_archive(name, "zip", DIST, FOLDER.name)
    return tar(name, FOLDER)


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    draw_icon()
    options = ["--noconfirm", "--log-level=WARN", f"--distpath={DIST}", f"--workpath={BUILD}"]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options, PACKAGING / "hga-desktop.spec"], check=True
    )
    binaries = (BUILD / "binaries.txt").read_text("utf-8").splitlines()
    try:
        gather_licences(FOLDER / "licences", binaries)
    except BaseException:
        # What PyInstaller has made would run, and so could be packed and passed on by mistake.
        for made in (FOLDER, DIST / "HGA Desktop.app"):
            shutil.rmtree(made, ignore_errors=True)
        raise
    if sys.platform == "linux":
        strip_python()
        shutil.copytree(PACKAGING / "linux", FOLDER, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources/icon.svg", FOLDER / "hga-desktop.svg")
    size = sum(path.lstat().st_size for path in FOLDER.rglob("*"))
    print(f"{FOLDER} ({size / 1e6:.0f} MB)\n{archive()}")
    if sys.platform == "win32":
        makensis = find_makensis()
        print(build_installer(ROOT, makensis) if makensis else NO_NSIS)


if __name__ == "__main__":
    main()
