from pathlib import Path

import pytest

from solver import read, read_schedule
from solver.cli import experiment_command, solve_command

SHOP = b"job,machine,duration\nA,Saw,2\nA,Drill,1\nB,Saw,3\n"


@pytest.fixture(autouse=True)
def shop_and_plan(hga):
    Path("shop.csv").write_bytes(SHOP)
    Path("plan.csv").write_bytes(b"job,operation,start\nA,1,10\nA,2,12\nB,1,20\n")


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.fixture
def refusal(hga, monkeypatch):
    """The one message of a command that does no work and changes no file."""
    monkeypatch.delattr(solve_command, "run_engine")
    monkeypatch.delattr(experiment_command, "run_experiment")

    def run(line):
        before, outcome = files(), hga(line)
        assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
        assert files() == before
        return outcome.err

    return run


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve shop.csv --output shop.csv", "--output would replace the shop (shop.csv)"),
        ("solve shop.csv --output twin.csv", "--output would replace the shop (shop.csv)"),
        ("solve shop.csv --history ./shop.csv", "--history would replace the shop"),
        ("solve shop.csv --start shop.csv --output shop.csv", "would replace the shop"),
        ("solve shop.csv --start plan.csv --history plan.csv", "--history would replace --start"),
        ("solve ft06 --output new.csv --history new.csv", "--history would replace --output"),
        ("convert shop.csv twin.csv", "OUT would replace the shop"),
        ("experiment ft06 shop.csv --output shop.csv", "--output would replace the shop"),
        ("experiment shop.csv --runs-output shop.csv", "--runs-output would replace the shop"),
        ("experiment shop.csv --store shop.csv", "the store of runs would replace the shop"),
        ("experiment ft06 --output t.csv --runs-output t.csv", "would replace --output"),
        ("experiment ft06 --output t.csv --output ./t.csv", "would replace --output"),
        ("experiment ft06 --output t.csv --store t.csv", "would replace the store of runs"),
        ("experiment ft06 --output t.csv --runs-output t.runs.jsonl", "replace the store of runs"),
    ],
)
def test_no_output_replaces_an_input_or_another_output(refusal, line, message):
    Path("twin.csv").hardlink_to("shop.csv")
    assert message in refusal(line)


def test_a_schedule_is_improved_in_place(hga):
    assert hga("solve shop.csv --start plan.csv --output plan.csv").status == 0
    assert read_schedule("plan.csv", read("shop.csv")).makespan == 5


def test_a_catalogue_name_is_no_file_to_protect(hga):
    assert hga("solve ft06 --engine spt --history ft06").status == 0
    assert files()["ft06"].startswith(b"generation,")
