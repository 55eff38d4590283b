import json
from zipfile import ZipFile

import pytest

from solver import Instance, Job, Operation, write_instance

# Worked by hand: the sequence 2, 1 completes at 2 and 6, and the sequence 1, 2 at 4 and 6.
SHOP = Instance([Job([Operation("M", 4)], due=5, weight=3), Job([Operation("M", 2)], due=9)])
FIRST_THEN_SECOND = {
    "makespan": 6,
    "tardiness": 0,
    "completion": 18,
    "max-lateness": -1,
    "late-jobs": 0,
}


@pytest.mark.parametrize("objective", [*FIRST_THEN_SECOND][1:])
def test_every_run_reports_all_five_figures(hga, tmp_path, objective):
    write_instance(SHOP, tmp_path / "two.csv")
    told = json.loads(hga(f"solve two.csv --objective {objective} --json").out)
    assert told["figures"] == FIRST_THEN_SECOND
    assert told["value"] == told["bound"] == FIRST_THEN_SECOND[objective]
    assert (told["optimal"], told["ending"]) == (True, "solved exactly")


def test_the_objectives_figure_comes_first(hga, tmp_path):
    write_instance(SHOP, tmp_path / "two.csv")
    *lines, last = hga("solve two.csv --objective max-lateness").out.splitlines()
    assert lines == [
        "two: maximum lateness -1 (proven optimal)",
        "Makespan 6",
        "2 of 2 on time, weighted tardiness 0",
        "Weighted completion time 18, weighted late jobs 0",
        "Lower bound of the maximum lateness -1",
    ]
    assert "solved exactly" in last


def test_the_bound_is_the_objectives_and_a_rule_has_no_seed(hga):
    *_, bound, _, last = hga("solve wt40-1 --engine sb").out.splitlines()
    assert bound == "Lower bound of the weighted tardiness 0"
    assert last.startswith("Shifting bottleneck, which lowers the makespan: ")
    assert "Total completion time" in hga("solve ft06 --engine spt").out


def test_both_questions_about_a_bare_matrix_come_at_once(hga, tmp_path):
    (tmp_path / "bare.txt").write_text("5 5 3 6 3\n4 4 2 4 4\n4 4 3 4 1\n3 6 3 2 5\n", "utf-8")
    told = hga("info bare.txt").err
    assert "--answer kind=open" in told and "--answer rows=jobs" in told
    assert "--answer rows" not in hga("info bare.txt --answer rows=jobs").err


def test_a_weighted_figure_is_not_given_as_a_time(hga, tmp_path):
    late = Instance([Job([Operation("M", 10)], due=2, weight=2)], unit="hours")
    write_instance(late, tmp_path / "late.xlsx")
    told = hga("solve late.xlsx --objective tardiness --output plan.xlsx").out
    assert "0 of 1 on time, 8 hours late in all, weighted tardiness 16 (weight × hours)" in told
    assert "16 hours" not in told
    with ZipFile(tmp_path / "plan.xlsx") as book:
        texts = b"".join(map(book.read, book.namelist())).decode()
    assert "Total tardiness (h)" in texts
    assert "Weighted tardiness (weight × h)" in texts
