import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hga_desktop import system_libraries

ROOT = Path(__file__).parents[2]


@pytest.fixture
def without(tmp_path):
    """Runs Python where empty files hide some libraries, and apt-get is the only program."""

    def run(libraries, platform, *arguments):
        for name in [*libraries, "apt-get"]:
            (tmp_path / name).touch(0o755)
        environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
        environment |= {"LD_LIBRARY_PATH": str(tmp_path), "PATH": str(tmp_path)}
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=ROOT,
            env=environment | {"QT_QPA_PLATFORM": platform},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    return run


@pytest.mark.parametrize(
    ("hidden", "packages"),
    [
        (["libxcb-icccm.so.4", "libxcb-keysyms.so.1"], "libxcb-icccm4 libxcb-keysyms1"),
        (["libxcb-image.so.0"], "libxcb-image0"),  # libxcb-cursor needs it, but is there
    ],
)
def test_the_window_names_the_packages_that_are_missing(without, hidden, packages):
    done = without(hidden, "xcb", "-m", "hga_desktop")
    assert done.returncode == 1
    assert done.stderr.endswith(f"sudo apt-get install -y {packages}\n")


def test_another_platform_needs_none_of_them(without, tmp_path):
    arguments = "-m", "hga_desktop", "--self-test", tmp_path
    done = without(["libxcb-icccm.so.4"], "offscreen", *arguments)
    assert done.stdout.startswith("makespan"), done.stderr


def test_the_bootstrap_script_names_them_with_nothing_installed(without):
    code = (
        "import os, runpy; os.geteuid = lambda: 1000;"
        "runpy.run_path('packaging/bootstrap.py')['see_to_qt_libraries']()"
    )
    done = without(["libxcb-keysyms.so.1"], "xcb", "-I", "-S", "-c", code)
    assert done.stderr.endswith("sudo apt-get install -y libxcb-keysyms1\n")


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ({"DISPLAY": ":0"}, True),
        ({"DISPLAY": ":0", "WAYLAND_DISPLAY": "wayland-0"}, False),
        ({"DISPLAY": ":0", "XDG_SESSION_TYPE": "wayland"}, False),
        ({"QT_QPA_PLATFORM": "xcb:nograb", "WAYLAND_DISPLAY": "wayland-0"}, True),
        ({"QT_QPA_PLATFORM": "xcb;wayland"}, False),
        ({"QT_QPA_PLATFORM": "offscreen", "DISPLAY": ":0"}, False),
    ],
)
def test_xcb_matters_only_where_qt_has_no_other_platform(environment, expected):
    assert system_libraries.depends_on_xcb(environment) == expected


@pytest.mark.parametrize(
    ("manager", "ending"),
    [("dnf", "dnf install -y xcb-util-wm"), ("pacman", "xcb-util-wm"), (None, "libxcb-icccm.so.4")],
)
def test_the_advice_suits_the_system(monkeypatch, manager, ending):
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)
    assert system_libraries.advice(["libxcb-icccm.so.4"]).endswith(ending)
