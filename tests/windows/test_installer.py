"""The installer's whole life. It changes the user's Start menu and registry while it runs."""

import ctypes
import os
import shutil
import subprocess
import time
import winreg
from pathlib import Path

import pytest

from solver import __version__, read_schedule
from solver.reading import load
from tests.programs import (
    DATED_EXAMPLE,
    ROOT,
    assert_both_programs_work,
    assert_it_has_the_licences,
    run,
)
from tests.samples import SHARED

pytestmark = pytest.mark.skipif(
    not os.environ.get("HGA_TEST_INSTALLER"), reason="needs HGA_TEST_INSTALLER=1"
)
SETUP = ROOT / f"dist/hga-desktop-{__version__}-windows-setup.exe"
FOLDER = Path(os.environ["LOCALAPPDATA"], "Programs/HGA Desktop")
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/HGA Desktop.lnk")
LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\HGA Desktop"
IN_USE = 3


def registered(key, name=""):
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as found:
            return winreg.QueryValueEx(found, name)[0]
    except FileNotFoundError:
        return None


def version_detail(program, name):
    library, size, text = ctypes.windll.version, ctypes.c_uint(), ctypes.c_wchar_p()
    block = ctypes.create_string_buffer(library.GetFileVersionInfoSizeW(str(program), None))
    library.GetFileVersionInfoW(str(program), 0, len(block), block)
    place = rf"\StringFileInfo\040904B0\{name}"
    library.VerQueryValueW(block, place, ctypes.byref(text), ctypes.byref(size))
    return text.value


def opens_a_console(program):
    data = program.read_bytes()
    return data[int.from_bytes(data[60:64], "little") + 92] == 3  # the header's subsystem


def users_fonts():
    return sorted(Path(os.environ["LOCALAPPDATA"], "Microsoft/Windows/Fonts").glob("*"))


def assert_it_is_installed():
    window = FOLDER / "hga-desktop.exe"
    kind = registered(r"Software\Classes\.hga")
    assert registered(rf"Software\Classes\{kind}\shell\open\command") == f'"{window}" "%1"'
    assert (registered(LISTING, "DisplayVersion"), SHORTCUT.exists()) == (__version__, True)
    assert version_detail(window, "ProductVersion") == __version__
    assert version_detail(window, "FileDescription") == "HGA Desktop"
    assert (opens_a_console(window), opens_a_console(FOLDER / "hga.exe")) == (False, True)
    assert_it_has_the_licences(FOLDER)


@pytest.fixture
def stray_uninstaller(tmp_path):
    """Another program's uninstaller at the root of the drive. If it is run, the install fails."""
    path = Path(tmp_path.anchor, "uninstall.exe")
    assert not path.exists(), "This test would replace that file."
    shutil.copy(ROOT / "dist/hga-desktop/hga.exe", path)  # which can't start without its folder
    yield path
    path.unlink(missing_ok=True)


def test_it_installs_upgrades_and_leaves_only_the_users_data(
    tmp_path, bare_environment, stray_uninstaller
):
    assert registered(LISTING, "DisplayName") is None, "This test would remove your own install."
    fonts, options = users_fonts(), {"cwd": tmp_path, "env": bare_environment}
    run(SETUP, "/S", f"/D={tmp_path / 'elsewhere'}", cwd=tmp_path)
    assert stray_uninstaller.exists()
    assert (tmp_path / "elsewhere/hga.exe").exists()
    # NSIS wants this path last and without quotation marks, though it has a space.
    run(f'"{SETUP}" /S /D={FOLDER}')
    assert not (tmp_path / "elsewhere").exists()
    assert_it_is_installed()
    assert_both_programs_work(FOLDER, tmp_path, bare_environment)
    works = next(SHARED.glob("benchmarks/shops/works-30.xlsx"), DATED_EXAMPLE)
    run(FOLDER / "hga-desktop", works, "--self-test", ".", **options)
    shop = load(works).pick(None)
    assert len(read_schedule(tmp_path / "schedule.csv", shop)) == shop.operation_count

    (stale := FOLDER / "_internal/of an earlier version.dll").touch()
    (own := FOLDER / "week.hga").write_bytes(b"mine")
    with subprocess.Popen([FOLDER / "hga", "solve", "ta41", "--time-limit", "600"]) as running:
        status = subprocess.run([SETUP, "/S"], check=False).returncode
        running.kill()
    assert (status, stale.exists()) == (IN_USE, True)
    run(SETUP, "/S")
    assert_it_is_installed()
    assert (stale.exists(), run(FOLDER / "hga", "--version")) == (False, f"hga {__version__}\n")

    run(FOLDER / "uninstall.exe", "/S")
    for _ in range(600):  # it hands over to a copy of itself, which removes this entry last
        if registered(LISTING, "DisplayName"):
            time.sleep(0.1)
    assert (list(FOLDER.iterdir()), SHORTCUT.exists(), users_fonts()) == ([own], False, fonts)
    assert registered(r"Software\Classes\.hga") is registered(LISTING, "DisplayName") is None
    assert Path(bare_environment["HGA_DESKTOP_HOME"], "preferences.ini").exists()
    own.unlink()
    FOLDER.rmdir()
