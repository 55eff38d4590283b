"""Runs the manual's examples, and holds it to the code and to its length."""

import ast
import inspect
import re
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

import solver
from solver.engines.settings import ENGINE_TITLES
from solver.reading import KINDS, load_text, parse_mapping
from solver.reading.words import word_lists
from solver.resource_files import RESOURCES
from tests.examples import assert_commands_succeed, assert_python_prints_what_it_says, blocks

ROOT = Path(__file__).parent.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
MOST_WORDS = 18_000  # as `wc -w` counts them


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


def test_the_api_page_names_every_engine_and_setting():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    names = [*ENGINE_TITLES, *(field.name for field in fields(solver.Settings))]
    assert [name for name in names if f"`{name}`" not in page] == []


def test_the_api_page_lists_only_fields_that_exist():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    rows = re.findall(r"^\| `([A-Z]\w+)` \| (.*)", page, re.MULTILINE)
    assert len(rows) > 10
    for name, text in rows:
        value = getattr(solver, name)
        known = {*dir(value), *inspect.signature(value).parameters, *solver.__all__, "None", "none"}
        assert {*re.findall(r"`(\w+)`", text)} <= known, name


def public_callables(name):
    """Find what the API page may mean by a name: a function, a class, or a method of any class."""
    if name == "report":
        return [solver.Report.__call__]
    *path, last = name.split(".")
    owners = [getattr(solver, each) for each in path or solver.__all__]
    if not path and last in solver.__all__:
        owners = [solver]
    return [getattr(each, last) for each in owners if callable(getattr(each, last, None))]


def spelled(function):
    """Write a signature as the page does, without types and defaults."""
    parameters = inspect.signature(function).parameters.values()
    hidden = "self", "tape"  # a decoder's tape is for the Lab alone
    bare = [
        inspect.Parameter(each.name, each.kind) for each in parameters if each.name not in hidden
    ]
    return str(inspect.Signature(bare))


def test_the_api_page_gives_the_real_signatures():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    calls = re.findall(r"`([\w.]+)(\([^`]*\))`", page)
    assert len(calls) > 30
    for name, arguments in calls:
        real = public_callables(name)
        if '"' in arguments:  # an example, which need only fit
            call = ast.parse(name + arguments, mode="eval").body
            [function] = real
            inspect.signature(function).bind(*call.args, **{each.arg: 0 for each in call.keywords})
        else:
            assert " ".join(arguments.split()) in [spelled(each) for each in real], name


def test_the_manual_keeps_to_its_length():
    pages = (ROOT / "docs").glob("*.md")
    assert sum(len(page.read_text("utf-8").split()) for page in pages) <= MOST_WORDS


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [
        page for page in (ROOT / "docs").glob("*.md") if f"docs/{page.name}" not in readme
    ] == []


def test_the_command_line_examples_succeed():
    assert_commands_succeed(ROOT / "docs/command-line.md")


def test_the_studies_example_runs():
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
    for path, section in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if section:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert section in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in titles]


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
