"""A user's own algorithm and other people's solutions on the command line."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from solver import RESOURCES

EXAMPLE = (RESOURCES / "examples" / "my_algorithm.py").read_text("utf-8")
TOP = """\
from solver import decode
def search(shop, seed, report):
    report(decode(shop, [1, 2, 3, 4, 5, 6] * 6))
    print("reported", flush=True)
"""


def test_the_example_is_repeatable_and_finds_the_optimum_of_ft06(hga):
    Path("ga.py").write_text(EXAMPLE, "utf-8")
    for name in ("a.csv", "b.csv"):
        outcome = hga(f"solve ft06 --engine ga.py --generations 60 --output {name}")
        assert "ga.py, seed 1: 60 generations" in outcome.out
    assert Path("a.csv").read_bytes() == Path("b.csv").read_bytes()
    assert hga("check ft06 a.csv").out == "55\n"
    assert "would replace --engine" in hga("solve ft06 --engine ga.py --history ga.py").err


def test_a_failing_algorithm_still_gives_its_best_schedule(hga):
    Path("ga.py").write_text(TOP + "    oops\n", "utf-8")
    status, out, err = hga("solve ft06 --engine ga.py:search --json --output best.csv")
    assert status == 2
    assert err.endswith("ga.py, line 5: NameError: name 'oops' is not defined.\n")
    assert json.loads(out)["makespan"] == int(hga("check ft06 best.csv").out)


@pytest.mark.skipif(os.name == "nt", reason="Windows can't send Ctrl-C to one process")
def test_ctrl_c_ends_an_algorithm_that_is_stuck(tmp_path):
    (path := tmp_path / "ga.py").write_text(TOP + "    import time; time.sleep(999)\n", "utf-8")
    line = [
        sys.executable,
        "-m",
        "solver.cli",
        "solve",
        "ft06",
        "--generations=9",
        "--engine",
        path,
    ]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert b"ft06: makespan" in out
    assert err.startswith(b"Stopped")


def test_a_solution_with_two_readings_needs_an_answer(hga):
    Path("shop.csv").write_text("job,machine,duration\n2,A,1\n2,B,5\n1,A,3\n1,B,1\n", "utf-8")
    Path("genes.txt").write_text("1 1 2 2", "utf-8")
    status, _, err = hga("check shop.csv genes.txt")
    assert status == 2
    assert "--answer schedule=chromosome-names (the makespan is 9)" in err
    answer = "genes.txt --answer schedule=chromosome-from-1"
    notice = "Note: The file was read as a chromosome, with jobs counted from 1.\n"
    assert hga(f"check shop.csv {answer} --answer kind=job") == (0, "7\n", notice)
    assert "makespan 7" in hga(f"solve shop.csv --generations 0 --start {answer}").out
