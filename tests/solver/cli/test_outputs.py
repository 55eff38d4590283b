import csv
import errno
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from solver import read, read_schedule
from solver.cli import experiment_command, solve_command

IN_THIS_CHECKOUT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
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
        ("solve shop.csv --output shop.csv --output new.csv", "would replace the shop"),
        ("solve ft06 --output new.csv --output x/../new.csv", "would replace --output"),
        ("convert shop.csv twin.csv", "OUT would replace the shop"),
        ("experiment ft06 shop.csv --output shop.csv", "--output would replace the shop"),
        ("experiment shop.csv --runs-output shop.csv", "--runs-output would replace the shop"),
        ("experiment shop.csv --store shop.csv", "the store of runs would replace the shop"),
        ("experiment ft06 --output t.csv --runs-output t.csv", "would replace --output"),
        ("experiment ft06 --output t.csv --output x/../t.csv", "would replace --output"),
        ("experiment ft06 --output t.csv --store t.csv", "would replace the store of runs"),
        ("experiment ft06 --output t.csv --runs-output t.runs.jsonl", "replace the store of runs"),
    ],
)
def test_no_output_replaces_an_input_or_another_output(refusal, line, message):
    Path("twin.csv").hardlink_to("shop.csv")
    assert message in refusal(line)


@pytest.mark.parametrize(
    ("command", "option"),
    [
        *(("solve", each) for each in ("output", "stints", "history", "progress-sheet")),
        *(("experiment --runs 1", each) for each in ("output", "runs-output")),
    ],
)
def test_every_file_that_is_named_is_written(hga, command, option):
    outcome = hga(f"{command} shop.csv --{option} a.csv --{option} b.xlsx --{option} a.csv")
    assert (outcome.status, outcome.err) == (0, "")
    assert (b"," in files()["a.csv"], files()["b.xlsx"][:2]) == (True, b"PK")


def test_a_wrong_name_before_a_right_one_is_refused(refusal):
    assert "a.pdf: to write a schedule" in refusal("solve ft06 --output a.pdf --output b.csv")


@pytest.mark.parametrize(
    ("line", "last"),
    [
        ("solve ft06 --engine tabu --json --engine=spt --json", "--engine: spt"),
        ("info shop.csv --columns job=B --columns job=A", "--columns: job=A"),
        ("info shop.csv --save-mapping a.toml --save-mapping b.toml", "--save-mapping: b.toml"),
        ("convert shop.csv new.csv --encoding cp1250 --encoding utf-8", "--encoding: utf-8"),
        ("experiment ft06 --engine spt --engine mwkr --runs 9 --runs 1", "--runs: 1"),
    ],
)
def test_a_value_that_gives_way_to_a_later_one_gets_a_note(hga, line, last):
    note = last.replace(":", " takes one value, so only the last counts:")
    outcome = hga(line)
    assert (outcome.status, outcome.err) == (0, f"Note: {note}.\n")


def test_a_schedule_is_improved_in_place(hga):
    assert hga("solve shop.csv --start plan.csv --output plan.csv").status == 0
    assert read_schedule("plan.csv", read("shop.csv")).makespan == 5


def test_a_catalogue_name_is_no_file_to_protect(hga):
    assert hga("solve ft06 --engine spt --history ft06").status == 0
    assert files()["ft06"].startswith(b"generation,")


@pytest.mark.parametrize("command", ["solve ft06 --output", "experiment ft06 --output"])
def test_a_writable_file_in_a_read_only_folder_is_refused_at_once(refusal, monkeypatch, command):
    real = os.open

    def as_on_windows(path, flags, mode=0o777):  # where `os.access` sees nothing wrong
        if flags & os.O_CREAT:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, flags, mode)

    monkeypatch.setattr(os, "open", as_on_windows)
    assert "plan.csv can't be written: its folder is read-only" in refusal(f"{command} plan.csv")


WRITING_COMMANDS = [
    "solve ft06 --output",
    "solve ft06 --history",
    "convert ft06",
    "experiment ft06 --output",
    "experiment ft06 --runs-output",
]


@pytest.mark.parametrize("command", WRITING_COMMANDS)
def test_a_name_that_is_too_long_gets_a_message(refusal, command):
    assert re.search("can't be written: .*name.* too long", refusal(f"{command} {'n' * 300}.csv"))


@pytest.mark.parametrize("command", WRITING_COMMANDS)
def test_a_folder_without_access_gets_a_message(refusal, monkeypatch, command):
    real = os.stat

    def stat(path, **options):
        if Path(path).parent.name == "private":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, **options)

    Path("private").mkdir()
    monkeypatch.setattr(os, "stat", stat)
    assert "can't be written: permission denied" in refusal(f"{command} private/x.csv")


def test_a_store_that_cannot_be_reached_gets_a_message(hga):
    outcome = hga(f"experiment ft06 --engine spt --store {'n' * 300}")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)


@pytest.fixture
def lock(monkeypatch, private_home):
    """Makes the last step of a write fail for some paths, as Excel's lock does."""
    real = os.replace
    monkeypatch.setattr(Path, "home", lambda: private_home)

    def install(is_locked):
        def replace(source, target):
            if is_locked(Path(target)):
                raise OSError(errno.EBUSY, "Device or resource busy")
            real(source, target)

        monkeypatch.setattr(os, "replace", replace)

    return install


def test_a_schedule_survives_a_locked_file(hga, lock, tmp_path):
    Path("plan-rescued.csv").write_bytes(b"from last time")
    before = files()
    lock(lambda path: path.name == "plan.csv")
    outcome = hga("solve shop.csv --output plan.csv --history h.csv")
    spare = tmp_path / "plan-rescued-2.csv"
    assert (outcome.status, outcome.err) == (
        2,
        "plan.csv can't be written: it is open in another program, such as Excel. "
        f"It was saved as {spare} instead.\n",
    )
    assert "makespan 5" in outcome.out
    assert read_schedule(spare, read("shop.csv")).makespan == 5
    assert files().items() >= before.items()
    assert files()["h.csv"].startswith(b"generation,")


def test_tables_survive_a_folder_that_fails(hga, lock, tmp_path, private_home):
    lock(lambda path: path.parent == tmp_path and path.suffix != ".jsonl")
    outcome = hga("experiment shop.csv --engine spt --runs 2 --output t.md --runs-output r.csv")
    table, runs = private_home / "t-rescued.md", private_home / "r-rescued.csv"
    assert (outcome.status, str(table) in outcome.err, str(runs) in outcome.err) == (2, True, True)
    assert table.read_text("utf-8") == outcome.out
    rows = csv.DictReader(runs.read_text("utf-8").splitlines())
    assert [row["seed"] for row in rows] == ["1", "2"]


def test_a_workbook_that_cannot_be_made_is_saved_as_csv(hga, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(xlsxwriter.Workbook, "add_worksheet", fail)
    assert "s-rescued.csv instead" in hga("solve shop.csv --output s.xlsx").err
    assert read_schedule("s-rescued.csv", read("shop.csv")).makespan == 5


def test_runs_that_can_be_saved_nowhere_are_resumed(hga, lock):
    lock(lambda path: path.suffix == ".csv")
    line = "experiment shop.csv --engine spt --runs 2 --runs-output r.csv"
    assert "can't be saved anywhere else" in hga(line).err
    lock(lambda path: False)
    outcome = hga(line)
    assert (outcome.status, outcome.err.startswith("Resuming")) == (0, True)


@pytest.mark.parametrize("command", ["solve", "experiment"])
def test_a_closed_pipe_does_not_cost_the_file(command):
    reader, writer = os.pipe()
    os.close(reader)
    line = [sys.executable, "-u", "-m", "solver.cli", command, "shop.csv", "--output", "out.csv"]
    subprocess.run(line, stdout=writer, env=IN_THIS_CHECKOUT, check=False)
    os.close(writer)
    assert "out.csv" in files()


LOGS = {"solve shop.csv --history": "generation", "experiment shop.csv --runs-output": "instance"}


@pytest.mark.parametrize("command", LOGS)
def test_a_history_or_a_list_of_runs_is_what_its_name_says(hga, command):
    for name in ("log.XLSX", "log.csv", "log.txt", "log"):
        assert hga(f"{command} {name}").status == 0
    header = next(openpyxl.load_workbook("log.XLSX").active.values)
    assert header[0] == LOGS[command]
    for name in ("log.csv", "log.txt", "log"):
        assert files()[name].splitlines()[0].decode() == ",".join(header)


@pytest.mark.parametrize("command", LOGS)
@pytest.mark.parametrize("name", ["log.json", "log.xls", "log.ODS", "log.pdf", "log.csv.gz"])
def test_a_name_that_promises_another_format_is_refused(refusal, command, name):
    assert "end the name with .csv, .xlsx" in refusal(f"{command} {name}")


@pytest.mark.skipif(os.name == "nt", reason="needs /dev/stdout")
def test_a_history_goes_down_a_pipe():
    line = [sys.executable, "-m", "solver.cli", "solve", "shop.csv", "--history", "/dev/stdout"]
    done = subprocess.run(line, capture_output=True, env=IN_THIS_CHECKOUT, check=True)
    assert done.stdout.startswith(b"generation,seconds,best,mean,evaluations\r\n0,")
