"""Runs the manual's examples."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import solver
from solver.cli import main
from solver.formats.reading import load_text
from solver.resource_files import RESOURCES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


@pytest.fixture(autouse=True)
def folder_with_a_shop(tmp_path, monkeypatch):
    shutil.copy(RESOURCES / "examples/Machine shop.csv", tmp_path / "shop.csv")
    monkeypatch.chdir(tmp_path)


def test_the_api_examples_print_what_they_say(capsys):
    namespace = {}
    for code in blocks("docs/api.md", "python"):
        if "distributed" in code:
            continue  # test_experiment.py has this one, where Dask is installed
        exec(code, namespace)
        promised = re.findall(r"print\(.*\)  # (.*)", code)
        assert capsys.readouterr().out.splitlines() == promised


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in solver.__all__ if not re.search(rf"\b{name}\b", page)] == []


def test_the_command_line_examples_succeed():
    lines = [line for block in blocks("docs/command-line.md", "sh") for line in block.splitlines()]
    assert len(lines) > 5
    for line in lines:
        with pytest.raises(SystemExit) as ended:
            main(shlex.split(line, comments=True)[1:])
        assert ended.value.code == 0, line


def test_every_format_example_holds_the_same_shop():
    examples = blocks("docs/formats.md", "(?:text|csv|json)")
    assert len(examples) >= 7
    for text in examples:
        [instance] = load_text(text, "x").instances
        assert [[op.duration for op in job.operations] for job in instance.jobs] == [
            [30, 20],
            [40, 10],
        ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
