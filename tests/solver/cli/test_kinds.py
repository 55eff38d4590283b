"""Flow shops, open shops and single machines, from their files to their checked schedules."""

import csv
import json

import pytest

FLOW = "Job,M1,M2,M3\nA,4,1,6\nB,2,5,1\nC,3,3,3\n"


@pytest.fixture
def write(tmp_path):
    (tmp_path / "flow.csv").write_text(FLOW, "utf-8")
    return lambda name, text: (tmp_path / name).write_text(text, "utf-8")


def test_a_flow_shop_with_routes_tells_of_the_other_kind(hga, write):
    assert "--answer kind=permutation" in hga("info flow.csv --strict").err
    outcome = hga("info flow.csv --strict --answer kind=permutation")
    assert (outcome.status, "kind" in outcome.err) == (0, False)
    assert "A permutation shop" in outcome.out


def test_a_saved_mapping_keeps_the_kind(hga, write):
    hga("info flow.csv --answer kind=open --save-mapping flow.mapping.toml")
    assert json.loads(hga("info flow.csv --json").out)[0]["kind"] == "open"


@pytest.mark.parametrize("extension", ["csv", "json", "xlsx"])
@pytest.mark.parametrize("kind", ["permutation", "open"])
def test_an_exported_schedule_is_read_back(hga, write, kind, extension):
    options = f"--answer kind={kind}"
    solved = hga(f"solve flow.csv {options} --generations 2 --json --output plan.{extension}")
    checked = hga(f"check flow.csv plan.{extension} {options}")
    assert int(checked.out) == json.loads(solved.out)["makespan"]


@pytest.mark.parametrize("kind", ["job", "permutation"])
@pytest.mark.parametrize(
    "text",
    ["C A B", "3-1-2", "[2, 0, 1]", "C\nA\nB\n", "C A B\nC A B\nC A B\n", "C C C A A B A B B"],
)
def test_a_sequence_of_jobs_is_a_schedule_of_a_flow_shop(hga, write, text, kind):
    # M1 ends C, A and B at 3, 7 and 9; M2 at 6, 8 and 14; M3 at 9, 15 and 16.
    write("plan.txt", text)
    assert hga(f"check flow.csv plan.txt --answer kind={kind}").out == "16\n"


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("C A B\nC A B\nA C B\n", "permutation", "sequence"),
        ("C A A", "permutation", "“A” more than once"),
        ("3 1 7", "permutation", "no job “7”"),
        ("C A B\nC A B\nC A B\n", "open", "needs start times"),
    ],
)
def test_lists_that_do_not_fit_the_kind_are_refused(hga, write, text, kind, cause):
    write("plan.txt", text)
    outcome = hga(f"check flow.csv plan.txt --answer kind={kind}")
    assert outcome.status and cause in outcome.out + outcome.err.splitlines()[-1]


def test_a_sequence_on_one_machine_waits_for_the_releases(hga, write):
    write("one.csv", "j,p,r,d\n1,6,0,9\n2,2,3,4\n3,4,2,7\n")
    write("plan.txt", "2 3 1")
    outcome = hga("check one.csv plan.txt")
    assert (outcome.out, "read as a sequence" in outcome.err) == ("15\n", True)


def test_a_benchmark_brings_its_own_objective(hga, tmp_path):
    assert "optimum weighted tardiness 913" in hga("info wt40-1").out
    out = hga("solve wt40-1 --target 913 --generations 200 --seed 1").out
    assert "Optimum 913 (OR-Library, 1998), gap 0.00 %" in out
    assert "913" not in hga("solve wt40-1 --objective makespan --engine spt").out.splitlines()[-2]
    hga("experiment wt40-1 wt40-51 --engine edd --runs 1 --output table.csv")
    with (tmp_path / "table.csv").open(encoding="utf-8-sig") as file:
        assert [row["best_known"] for row in csv.DictReader(file)] == ["913", "0"]
