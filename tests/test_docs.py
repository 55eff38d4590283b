"""Runs the manual's examples."""

import re
import shutil
from pathlib import Path

import pytest

import solver
from solver.reading import KINDS, load_text, parse_mapping
from solver.reading.words import word_lists
from solver.resource_files import RESOURCES
from tests.examples import assert_commands_succeed, assert_python_prints_what_it_says, blocks

ROOT = Path(__file__).parent.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(autouse=True)
def folder_with_a_shop(tmp_path, monkeypatch):
    shutil.copy(RESOURCES / "examples/Machine shop.csv", tmp_path / "shop.csv")
    monkeypatch.chdir(tmp_path)


def test_the_api_examples_print_what_they_say(capsys):
    assert_python_prints_what_it_says(ROOT / "docs/api.md", capsys)


def test_the_students_example_prints_what_it_says(capsys):
    shutil.copy(RESOURCES / "examples/Three by three.csv", ".")
    assert_python_prints_what_it_says(ROOT / "docs/learning.md", capsys)


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in solver.__all__ if not re.search(rf"\b{name}\b", page)] == []


def test_the_command_line_examples_succeed():
    assert_commands_succeed(ROOT / "docs/command-line.md")


def test_the_studies_examples_run(capsys):
    assert_python_prints_what_it_says(ROOT / "docs/studies.md", capsys)
    assert_commands_succeed(ROOT / "docs/studies.md")


def test_every_format_example_holds_the_same_shop():
    examples = blocks(ROOT / "docs/formats.md", "(?:text|csv|json)")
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


def test_the_mapping_examples_run_and_the_page_names_every_role():
    page = ROOT / "docs/mappings.md"
    assert_commands_succeed(page)
    assert [len(parse_mapping(text).tables) for text in blocks(page, "toml")] == [3]
    roles = {role for own in KINDS.values() for role in own if not role.endswith("day")}
    assert [role for role in roles if f"`{role}`" not in page.read_text("utf-8")] == []


def test_the_formats_page_lists_every_question_with_its_answers():
    page = (ROOT / "docs/formats.md").read_text("utf-8")
    for key, question in word_lists()["questions"].items():
        [answers] = re.findall(rf"^\| `{key}` \|.*\?.*\| (.*) \|$", page, re.MULTILINE)
        assert {*re.findall(r"\w+", answers)} == {*question["choices"]}
