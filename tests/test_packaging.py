"""The scripts that set up a checkout and ready a release."""

import re
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from solver import __version__

PACKAGING = Path(__file__).parent.parent / "packaging"
PROJECT = tomllib.loads((PACKAGING.parent / "pyproject.toml").read_text("utf-8"))
PIP_SAYS = """\
  Installing build dependencies: started
  Collecting Cython>=3.1
  Installing collected packages: setuptools, Cython
  [1/2] Cythonizing solver/kernels/breeder.py
  [2/2] Cythonizing solver/kernels/plain/graph.py
Collecting numpy>=1.26 (from hga-desktop==1.2.0)
  building 'solver.kernels._shared' extension
  building 'solver.kernels.breeder' extension
  building 'solver.kernels.plain.graph' extension
Installing collected packages: numpy, hga-desktop
"""


def release(tag, folder):
    command = [sys.executable, PACKAGING / "release.py", tag, folder]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_a_release_gets_its_notes_and_checksums(tmp_path):
    (tmp_path / "a.zip").write_bytes(b"abc")
    for _ in range(2):  # a job that is run again doesn't list the list
        notes = release(f"v{__version__}", tmp_path).stdout
    assert "\n- " in notes
    assert "\n## " not in f"\n{notes}"  # its own subheadings, but no other release
    assert (tmp_path / "SHA256SUMS.txt").read_bytes() == (
        b"ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  a.zip\n"
    )


def test_a_tag_that_is_not_the_version_is_refused(tmp_path):
    done = release("v0.0.1", tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (1, [])
    assert __version__ in done.stderr


def test_the_set_up_tells_its_stages():
    stages_in = runpy.run_path(str(PACKAGING / "pip_progress.py"))["stages_in"]
    assert ["".join(each) for each in stages_in(PIP_SAYS.splitlines(), 2)] == [
        "Fetching the build tools",
        "Translating the solver to C 1 of 2",
        "Translating the solver to C 2 of 2",
        "Fetching the dependencies",
        "Compiling the solver 1 of 2",
        "Compiling the solver 2 of 2",
        "Installing the dependencies",
    ]


def test_a_failed_set_up_shows_what_pip_said(tmp_path, capsys):
    (tmp_path / "pip.py").write_bytes(b"raise SystemExit('gcc: not found')")
    pip_install = runpy.run_path(str(PACKAGING / "pip_progress.py"))["pip_install"]
    assert not pip_install(sys.executable, ".", tmp_path, 2)
    assert "gcc: not found" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("cattrs", "24.1.0"),  # takes a saved project for damaged
        ("charset-normalizer", "3.4.6"),  # misreads a file of the tests of encodings
        ("PySide6-Essentials", "6.8.0"),  # crashes as the window starts
        ("PySide6-Essentials", "6.8.0.1"),  # can't import pyqtgraph
        ("rich", "14.2.0"),  # writes a blank line for a progress bar that is switched off
        ("typer", "0.15.0"),  # gives a traceback for a bare `hga solve`, with click 8.5
    ],
)
def test_a_release_that_is_known_to_fail_is_not_installed(name, version):
    needs = map(Requirement, PROJECT["project"]["dependencies"])
    [need] = [each for each in needs if each.name == name]
    assert version not in need.specifier


def test_every_python_from_the_oldest_gets_a_wheel():
    oldest = int(PROJECT["project"]["requires-python"].removeprefix(">=3."))
    wanted = {f"cp3{minor}-*" for minor in range(oldest, 15)}
    assert wanted <= {*PROJECT["tool"]["cibuildwheel"]["build"]}


def test_the_builds_ask_for_systems_that_are_supported():
    workflow = (PACKAGING.parent / ".github/workflows/build.yml").read_text("utf-8")
    assert min(re.findall(r"ubuntu-(\d+)", workflow)) >= "24"
    assert '"LSMinimumSystemVersion": "14.0"' in (PACKAGING / "hga-desktop.spec").read_text("utf-8")


def test_the_readme_names_this_versions_installer():
    readme = (PACKAGING.parent / "README.md").read_text("utf-8")
    assert f"hga-desktop-{__version__}-windows-setup.exe" in readme
