import json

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
