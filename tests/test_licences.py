"""A bundle has the licences of what it carries on every system, or else is not built."""

import hashlib
import importlib.util
import shutil
from importlib import metadata

import pytest

from tests.programs import ROOT, assert_it_has_the_licences


@pytest.fixture
def licences(monkeypatch, tmp_path):
    """The script, on a system without Debian's folders."""
    spec = importlib.util.spec_from_file_location("licences", ROOT / "packaging/licences.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setattr(module, "DEBIAN_SHARE", tmp_path / "share")
    return module


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def test_the_texts_need_no_folder_of_the_system(licences, tmp_path):
    licences.gather_licences(tmp_path / "licences", [])
    assert_it_has_the_licences(tmp_path)
    assert list((tmp_path / "licences/numpy").rglob("LICENSE*"))


@pytest.mark.parametrize(
    ("name", "digest"), [("LGPL-3", "e3a994d8"), ("GPL-3", "3972dc97"), ("Apache-2.0", "cfc7749b")]
)
def test_the_kept_texts_are_unchanged(licences, name, digest):
    text = (licences.KEPT_TEXTS / f"{name}.txt").read_text("utf-8")  # whatever its line ends
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize("name", ["LGPL-3.txt", "GPL-3.txt"])
def test_a_missing_text_ends_the_build(licences, tmp_path, name):
    licences.KEPT_TEXTS = shutil.copytree(licences.KEPT_TEXTS, tmp_path / "texts")
    (licences.KEPT_TEXTS / name).unlink()
    with pytest.raises(SystemExit, match=f"{name} is missing"):
        licences.gather_licences(tmp_path / "licences", [])


@pytest.mark.parametrize(
    ("name", "why"), [("bare", "bare came without its licence"), ("gone", "gone is not installed")]
)
def test_a_package_without_a_licence_ends_the_build(licences, tmp_path, monkeypatch, name, why):
    write(tmp_path / "bare-1.dist-info/METADATA", "Name: bare\nVersion: 1\n")
    write(tmp_path / "bare-1.dist-info/RECORD", "bare-1.dist-info/METADATA,,\n")
    monkeypatch.syspath_prepend(tmp_path)
    needs = {"hga-desktop": ["elsewhere; sys_platform == 'aix'", name]}
    monkeypatch.setattr(metadata, "requires", needs.get)
    with pytest.raises(SystemExit, match=why):
        licences.gather_licences(tmp_path / "licences", [])


def test_a_system_library_brings_its_notice_and_the_texts_that_it_cites(licences, tmp_path, capsys):
    licences._debian_owners = lambda _: [("libone", "libone.so")]
    binaries, folder = ["/usr/lib/libone.so", "/usr/lib/libstray.so"], tmp_path / "licences"
    with pytest.raises(SystemExit, match="copyright is missing"):
        licences.gather_licences(folder, binaries)
    write(tmp_path / "share/doc/libone/copyright", "See /usr/share/common-licenses/LGPL-2.1.")
    write(tmp_path / "share/common-licenses/LGPL-2.1", "The text")
    licences.gather_licences(folder, binaries)
    assert (folder / "system/libone").exists()
    assert (folder / "common/LGPL-2.1.txt").exists()
    assert "libstray.so" in capsys.readouterr().err
