import os
from pathlib import Path

import pytest

from solver.writing import is_same_file


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sub").mkdir()
    Path("a.csv").write_bytes(b"same")
    Path("sub/a.csv").write_bytes(b"same")


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("a.csv", "sub/../a.csv", True),
        ("a.csv", "hard.csv", True),
        ("a.csv", "sub/a.csv", False),
        ("new.csv", "sub/new.csv", False),
        ("a.csv", "new.csv", False),
        ("a.csv", "a\0.csv", False),
        (os.devnull, os.devnull, False),
    ],
)
def test_a_file_is_known_under_any_name(first, second, expected):
    Path("hard.csv").hardlink_to("a.csv")
    assert (is_same_file(first, second), is_same_file(second, first)) == (expected, expected)


@pytest.mark.skipif(os.name == "nt", reason="symbolic links need privileges, and Wine makes none")
def test_a_file_is_known_through_a_symbolic_link():
    Path("soft.csv").symlink_to("a.csv")
    Path("door").symlink_to("sub")
    Path("dangling.csv").symlink_to("new.csv")
    for pair in (
        ("a.csv", "soft.csv"),
        ("sub/new.csv", "door/new.csv"),
        ("new.csv", "dangling.csv"),
    ):
        assert (is_same_file(*pair), is_same_file(*pair[::-1])) == (True, True)


def test_the_file_system_decides_whether_capitals_matter(tmp_path):
    assert is_same_file("new.csv", "NEW.csv") == Path("A.CSV").exists()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "sub"]


def test_new_names_are_one_where_capitals_do_not_matter(monkeypatch):
    def exists(path):
        return path.name.lower() in {each.name.lower() for each in path.parent.iterdir()}

    monkeypatch.setattr(Path, "exists", exists)
    assert is_same_file("new.csv", "NEW.csv")


def test_files_without_numbers_are_told_apart_by_their_paths(monkeypatch):
    real = Path.stat

    def stat(path, **options):
        mode, _, *rest = real(path, **options)
        return os.stat_result((mode, 0, *rest))

    monkeypatch.setattr(Path, "stat", stat)
    assert is_same_file("a.csv", "sub/../a.csv")
    assert not is_same_file("a.csv", "sub/a.csv")
