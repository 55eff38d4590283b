"""What can be tried of Windows and macOS from any system."""

import ast
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

BOOTSTRAP_AS_ON_WINDOWS = """
import os, sys
import bootstrap
bootstrap.PYTHON, os.name = sys.executable, "nt"
bootstrap.become("-c", sys.argv[1])
"""
# Ctrl-C reaches every process of a console. Writing the result then takes a while.
INTERRUPTED_CHILD = """
import os, signal, sys, time
try:
    os.killpg(0, signal.SIGINT)
    time.sleep(60)
except KeyboardInterrupt:
    time.sleep(1)
    print("written")
    sys.exit(7)
"""


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_on_windows_ctrl_c_lets_the_child_finish():
    done = subprocess.run(
        [sys.executable, "-c", BOOTSTRAP_AS_ON_WINDOWS, INTERRUPTED_CHILD],
        cwd=ROOT / "packaging",
        capture_output=True,
        start_new_session=True,  # so that the signal reaches these two only
        check=False,
    )
    assert (done.returncode, done.stdout) == (7, b"written\n"), done.stderr


def test_qt_knows_the_files_of_the_command_line_so_macos_opens_them_once():
    code = (
        "import sys; from hga_desktop.app import make_application;"
        r"sys.argv += ['a b.csv', 'caf\udce9.csv']; print(make_application().arguments()[1:])"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.strip() == b"['a b.csv', 'caf?.csv']"


@pytest.mark.parametrize(
    "pattern",
    [
        "PySide6/Qt/lib/libQt6{}.so.6",
        "PySide6/Qt6{}.dll",
        "PySide6/Qt/lib/Qt{0}.framework/Versions/A/Qt{0}",
        "Qt{}",  # the link to a framework
    ],
)
def test_the_bundle_drops_the_same_parts_of_qt_on_every_system(pattern):
    spec = ast.parse((ROOT / "packaging/hga-desktop.spec").read_bytes())
    [value] = [n.value for n in spec.body if ast.unparse(n).startswith("UNUSED_FILES =")]
    unused = eval(ast.unparse(value), {"re": re})
    needed = ["Core", "Gui", "Widgets", "Svg", "DBus", "OpenGL"]
    parts = [*needed, "Qml", "QmlModels", "Quick", "Network", "Pdf", "VirtualKeyboard"]
    assert [part for part in parts if not unused.search(pattern.format(part))] == needed


def test_a_default_encoding_fails_the_tests(tmp_path):
    (path := tmp_path / "test_careless.py").write_bytes(b"def test(): open(__file__).close()")
    code = "import sys, bootstrap; bootstrap.PYTHON = sys.executable; bootstrap.test(sys.argv[1:])"
    options = ["-c", ROOT / "pyproject.toml", "--rootdir", tmp_path, path]
    done = subprocess.run(
        [sys.executable, "-c", code, *options],
        cwd=ROOT / "packaging",
        capture_output=True,
        check=False,
    )
    assert (done.returncode, b"EncodingWarning" in done.stdout) == (1, True)
