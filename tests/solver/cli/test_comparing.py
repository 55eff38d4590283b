import json
from pathlib import Path

import pytest


@pytest.fixture
def exercise(hga):
    Path("one.csv").write_text(
        "Job,Machine,Duration,Due,Weight\n1,M,2,18,1\n2,M,4,4,1\n3,M,6,14,3\n", encoding="utf-8"
    )


def rows_of(text):
    lines = [line for line in text.splitlines() if line.startswith("|")]
    return {row[0]: row[1:] for row in ([c.strip() for c in ln.split("|")[1:-1]] for ln in lines)}


def test_the_table_has_five_figures_and_marks_the_least(hga, exercise):
    rows = rows_of(hga("compare one.csv --objective completion").out)
    # WSPT ends jobs 1, 3 and 2 at 2, 8 and 12. ATC ends jobs 2, 3 and 1 at 4, 10 and 12.
    assert rows["Weighted shortest time"] == ["**12**", "8", "**38**", "8", "1"]
    assert rows["Apparent tardiness cost"] == ["**12**", "**0**", "46", "**0**", "**0**"]
    assert [row[2] for row in rows.values()][2:5] == ["**38**", "**38**", "40"]  # LPT is third


def test_a_benchmark_has_two_figures_and_json_has_each_run(hga):
    assert rows_of(hga("compare ft06").out)["Engine"] == ["Makespan", "Total completion time"]
    runs = json.loads(hga("compare ft06 --json --time-limit 5").out)
    assert [run["engine"] for run in runs] == ["tabu", "spt", "lpt", "mwkr", "fifo", "sb"]
    assert [run["value"] for run in runs[:2]] == [55, 88]


def test_a_baseline_that_does_not_apply_is_bad_input(hga):
    status, _, message = hga("solve ft06 --engine johnson")
    assert status == 2 and "Johnson's rule needs a flow shop" in message
