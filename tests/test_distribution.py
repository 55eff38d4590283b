"""The bundle and the installs. They take minutes, so each runs only when its variable is set."""

import os
import re
import shutil
import sys

import pytest

from tests.programs import ROOT, assert_both_programs_work, assert_it_has_the_licences, run

bundle_test = pytest.mark.skipif(
    not os.environ.get("HGA_TEST_BUNDLE"), reason="needs HGA_TEST_BUNDLE=1"
)
install_test = pytest.mark.skipif(
    not os.environ.get("HGA_TEST_INSTALLS"), reason="needs HGA_TEST_INSTALLS=1"
)


@pytest.fixture
def bundle(tmp_path):
    folder = shutil.copytree(
        ROOT / "dist/hga-desktop", tmp_path / "Mes applications é/hga", symlinks=True
    )
    paths = [path for path in (folder, *folder.rglob("*")) if not path.is_symlink()]
    for path in paths:
        path.chmod(path.stat().st_mode & ~0o222)
    yield folder
    for path in paths:
        path.chmod(path.stat().st_mode | 0o200)
    shutil.rmtree(folder)


@bundle_test
def test_the_bundle_runs_from_a_read_only_folder_without_python(bundle, tmp_path, bare_environment):
    before = sorted(bundle.rglob("*"))
    assert_both_programs_work(bundle, tmp_path, bare_environment)
    assert sorted(bundle.rglob("*")) == before  # root could have written there all the same
    assert sum(path.lstat().st_size for path in before) <= 240e6
    assert_it_has_the_licences(bundle)
    assert not [path for path in before if re.search("Qml|Qt6?Network", path.name)]


@bundle_test
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these parts")
def test_the_bundle_has_the_xcb_helpers_and_a_desktop_entry(bundle, tmp_path):
    names = {path.name for path in bundle.rglob("*")}
    assert {"libxcb-cursor.so.0", "libxcb-icccm.so.4", "libxkbcommon-x11.so.0"} <= names
    run(bundle / "add-to-desktop.sh", env=os.environ | {"XDG_DATA_HOME": str(tmp_path)})
    entry = (tmp_path / "applications/hga-desktop.desktop").read_text("utf-8")
    assert f'Exec="{bundle}/hga-desktop" %F' in entry
    assert "*.hga" in (tmp_path / "mime/packages/hga-desktop.xml").read_text("utf-8")


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    run("git", "clone", "-q", ROOT, folder / "source")
    run(sys.executable, "-m", "build", "--outdir", folder, folder / "source", cwd=folder)
    return {
        "wheel": next(folder.glob("*.whl")),
        "sdist": next(folder.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }


@install_test
@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_an_install_works_outside_the_checkout(kind, packages, tmp_path, bare_environment):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(
        programs / "python",
        "-m",
        "pip",
        "install",
        "-q",
        "--no-compile",
        packages[kind],
        cwd=tmp_path,
    )
    assert_both_programs_work(programs, tmp_path, bare_environment)
    claimed = (
        "from importlib.metadata import distribution;"
        "print(distribution('hga-desktop').read_text('top_level.txt'))"
    )
    assert run(programs / "python", "-c", claimed, cwd=tmp_path).split() == [
        "hga_desktop",
        "solver",
    ]
    shutil.rmtree(tmp_path / "env")
