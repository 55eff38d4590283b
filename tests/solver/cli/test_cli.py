import json
import signal
import subprocess
import sys

import pytest

from solver import catalog, read, read_schedule
from solver.cli import solve_command


def test_solve_prints_json_and_writes_a_schedule_that_checks(hga, tmp_path):
    report = json.loads(
        hga("solve ft06 --generations 2 --seed 3 --json --output s.csv --history h.csv").out
    )
    assert (
        report.items() >= {"instance": "ft06", "engine": "tabu", "seed": 3, "makespan": 55}.items()
    )
    assert report.items() >= {"lower_bound": 55, "optimal": True}.items()
    assert report["generations"] <= 2
    assert 0 <= report["seconds_to_best"] <= report["seconds"]
    assert (
        (tmp_path / "s.csv")
        .read_text("utf-8")
        .startswith("job,operation,machine,start,end,duration,critical\n1,1,2,")
    )
    assert (
        (tmp_path / "h.csv")
        .read_text("utf-8")
        .startswith("generation,seconds,best,mean,evaluations\n0,")
    )
    assert hga("check ft06 s.csv") == (0, "55\n", "")
    assert "makespan 55" in hga("solve ft06 --engine lpt --start s.csv").out


def test_automatic_time_says_why_it_ended(hga):
    report = json.loads(hga("solve ft06 --auto-time --json").out)
    assert (report["makespan"], report["ending"]) == (55, "proven optimal")
    assert "only on the tabu engine" in hga("solve ft06 --auto-time --engine spt").err


def test_check_names_the_broken_rule(hga, tmp_path):
    (tmp_path / "shop.txt").write_text("2 1\n0 2\n0 3\n", "utf-8")
    (tmp_path / "s.csv").write_text("job,operation,start\n1,1,0\n2,1,1\n", "utf-8")
    outcome = hga("check shop.txt s.csv")
    assert outcome.status == 1
    assert "machine 0 runs job 1 operation 1 until 2" in outcome.out


def test_info_and_convert(hga, tmp_path):
    assert hga("convert la01 mine.xlsx").status == 0
    assert [
        dict([*each.items()][:10]) for each in json.loads(hga("info mine.xlsx --json").out)
    ] == [
        {
            "name": "mine",
            "jobs": 10,
            "machines": 5,
            "operations": 50,
            "total_duration": 2849,
            "lower_bound": 666,
            "recognised_as": "la01",
            "best_known": 666,
            "unit": None,
            "start": None,
        }
    ]
    hga("convert mine.xlsx back.txt")
    assert read(tmp_path / "back.txt").jobs == catalog.instance("la01").jobs


def test_one_instance_is_picked_from_several(hga, tmp_path):
    (tmp_path / "two.txt").write_text("instance a\n1 1\n0 2\ninstance b\n1 1\n0 3\n", "utf-8")
    assert "--instance" in hga("solve two.txt").err
    assert "makespan 3 (proven optimal)" in hga("solve two.txt --instance b").out


def test_columns_are_asked_for_and_notices_go_to_standard_error(hga, tmp_path):
    (tmp_path / "t.csv").write_text("What,Where,Long,Who\nA,Saw,2,x\nB,Saw,3,y\n", "utf-8")
    assert "--columns job=" in hga("info t.csv").err
    outcome = hga("info t.csv --json --columns job=What,machine=B,duration=3")
    assert json.loads(outcome.out)[0]["total_duration"] == 5
    assert outcome.err.startswith("Warning: “Who” is not used")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("info nowhere.txt", "nowhere.txt: There is no such file."),
        ("info ft6", "Did you mean ft06?"),
        ("info .", "There is no CSV file or workbook here."),
        ("solve ft06 --engine magic", "no engine “magic”"),
        ("solve ft06 --time-limit -1", "time limit"),
        ("solve ft06 --output s.doc", "end the name with .csv"),
        ("solve ft06 --output no/s.csv", "folder doesn't exist"),
        ("experiment ft06 --runs 0", "number of runs"),
    ],
)
def test_bad_input_exits_2_with_one_message(hga, line, message):
    outcome = hga(line)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_ctrl_c_keeps_the_best_schedule(hga, tmp_path, monkeypatch):
    solve = solve_command.run_engine

    def interrupted(*arguments, **options):
        options["on_progress"] = lambda _: (
            options["stop"].is_set() or signal.raise_signal(signal.SIGINT)
        )
        return solve(*arguments, **options)

    monkeypatch.setattr(solve_command, "run_engine", interrupted)
    report = json.loads(hga("solve ft10 --time-limit 600 --json --output s.json").out)
    assert report["stopped"]
    assert (
        read_schedule(tmp_path / "s.json", catalog.instance("ft10")).makespan == report["makespan"]
    )


def test_experiment_prints_a_table_for_a_family(hga):
    table = hga("experiment ft --engine spt --engine mwkr --runs 2").out
    assert [line.split()[1] for line in table.splitlines()[2:8:2]] == ["ft06", "ft10", "ft20"]


def test_the_solver_loads_no_qt():
    code = (
        "import solver.cli, sys; "
        "sys.exit(any('Qt' in name or 'PySide' in name for name in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("command", ["solve", "experiment --runs 1"])
@pytest.mark.parametrize("limit", ["1e305", "1.7e308", "1e-320"])
def test_any_finite_time_limit_runs(hga, tmp_path, command, limit):
    (tmp_path / "shop.txt").write_bytes(b"2 2\n0 1 1 2\n1 1 0 2\n")
    outcome = hga(f"{command} shop.txt --time-limit {limit}")
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize("value", ["nan", "inf", "1e999"])
@pytest.mark.parametrize("option", ["time-limit", "target", "crossover-start", "crossover-end"])
def test_a_number_that_is_not_finite_is_refused(hga, option, value):
    outcome = hga(f"solve ft06 --{option} {value}")
    assert (outcome.status, outcome.err.count("\n"), "must be" in outcome.err) == (2, 1, True)


@pytest.mark.parametrize(
    "line",
    [
        "info shop.json",
        "info shop.json --instance other",
        "info extra.csv",
        "solve shop.json",
        "check named.csv early.csv",
        "experiment shop.json --runs 1",
        "info lost{name}.txt",
        "solve ft06 --output {name}/s.csv",
    ],
)
def test_no_control_character_reaches_the_terminal(hga, tmp_path, line):
    name = "Größe\x1b[2J\x07\x9b\u202e\u2066"
    cell = "Größe\u202e!"  # text files with escapes in them are refused
    files = {
        "shop.json": json.dumps({"name": name, "duration_matrix": [[2]], "machines_matrix": [[0]]}),
        "extra.csv": f"job,machine,duration,{cell}\nA,Saw,2,x\n",
        "named.csv": f"job,machine,duration\nA,{cell},2\nB,{cell},2\n",
        "early.csv": "job,operation,start\nA,1,0\nB,1,1\n",
    }
    for file, text in files.items():
        (tmp_path / file).write_text(text, "utf-8-sig")
    outcome = hga(line.format(name=name))
    shown = outcome.out + outcome.err
    assert shown.replace("\n", "").isprintable()
    assert "Größe" in shown


@pytest.mark.parametrize("option", ["--start", "--follow"])
def test_a_rule_is_not_credited_with_the_plan_that_it_was_given(hga, option):
    hga("solve ft06 --generations 2 --output best.csv")
    alone, given = (hga(f"solve ft06 --engine lpt {more}") for more in ("", f"{option} best.csv"))
    assert "makespan 77" in alone.out
    assert not alone.err
    assert "makespan 55" in given.out
    assert "Longest processing time, from best.csv" in given.out
    assert "the given plan or the rule's own" in given.err


def test_a_command_without_its_source_says_what_is_missing(hga):
    outcome = hga("solve")
    assert outcome.status == 2
    assert "Missing argument" in outcome.err
