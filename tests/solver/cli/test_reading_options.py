import json
import re
import shutil
from pathlib import Path

import pytest

from solver import RESOURCES, solve, write_instance
from solver.reading import load_sheets
from tests.examples import blocks

DOCS = Path(__file__).parents[3] / "docs"


@pytest.fixture
def table(tmp_path):
    return lambda text: (tmp_path / "shop.csv").write_text(text, "utf-8")


def test_a_note_names_the_answer_that_chooses_otherwise(hga, table):
    table("Job,Qty,Machine,Minutes\nA,10,Saw,3\n")
    assert "--answer times=piece (the work adds up to 30 minutes)" in hga("info shop.csv").err
    answered = hga("info shop.csv --answer times=piece --answer colour=red")
    assert "total duration 30" in answered.out
    assert "--answer" not in answered.err
    assert "no question “colour”" in answered.err


def test_a_refusal_names_the_answers_that_it_needs(hga, table):
    table("Job,Machine,Time,Due\nA,Saw,3,04/03/2027\n")
    assert "--answer dates=day (that is 4 March 2027)" in hga("info shop.csv").err
    refusal = hga("info shop.csv --answer dates=day")
    assert (refusal.status, "--answer unit=seconds|minutes" in refusal.err) == (2, True)
    line = "info shop.csv --answer dates=day --answer unit=hours --plan-start 2027-03-01T06:00"
    [facts] = json.loads(hga(f"{line} --json").out)
    assert (facts["unit"], facts["start"]) == ("hours", "2027-03-01T06:00:00")


def test_the_new_roles_can_be_given(hga, table):
    table("Job,Machine,A,B,C\nX,Saw,10,5,2\n")
    assert "duration 25" in hga("info shop.csv --columns quantity=A,setup=B,per-piece=C").out


def test_info_describes_the_dated_example(hga, tmp_path):
    shutil.copy(RESOURCES / "examples/Gearbox works.xlsx", tmp_path / "week.xlsx")
    lines = hga("info week.xlsx").out.splitlines()
    assert lines[0].startswith("week: 27 jobs, 11 machines")
    assert lines[1] == "  Times in minutes from Mon 2027-03-01 06:00"
    assert "  Machines with changeovers: 1" in lines
    assert "  Jobs with a due date: 24, from Tue 2 Mar to Thu 11 Mar" in lines


def test_the_planners_page_is_a_shop_on_which_its_commands_run(hga):
    page = (DOCS / "planner.md").read_text("utf-8").partition("## 4.")[0]
    sheets = []
    for title, text in re.findall(r"\*\*(\w+)\*\*[^|]*((?:\|.*\n)+)", page):
        header, _, *rows = (line.split("|")[1:-1] for line in text.splitlines())
        sheets.append((title, header, rows))
    reading = load_sheets(sheets, "week")
    assert (len(sheets), reading.questions) == (8, [])
    assert len(list(solve(reading.instances[0], engine="edd").schedule)) == 3
    write_instance(reading.instances[0], "week.xlsx")
    for block in blocks(DOCS / "planner.md", "sh"):
        for line in block.splitlines():
            quickly = " --time-limit 0.2" * line.startswith("hga solve")
            assert hga(line.removeprefix("hga ") + quickly).status == 0
