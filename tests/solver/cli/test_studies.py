import csv
from pathlib import Path

import pytest

from solver import ClassicParameters, catalog, solve, write_instance
from tests.solver.experiment.test_studies import ALGORITHM


def rows(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


def test_a_sweep_runs_the_classic_engine_with_each_value(hga):
    outcome = hga(
        "experiment ft10 --vary population=20,50 --generations 2 --runs 2 --output t.csv "
        "--runs-output r.csv --tests-output p.csv --curves-output c.csv"
    )
    assert [row["setting"] for row in rows("t.csv")] == ["population 20", "population 50"]
    assert "too few runs to tell “population 20” and “population 50” apart" in outcome.out
    for row in rows("r.csv"):
        classic = ClassicParameters(population=int(row["population"]))
        options = {"generations": 2, "seed": int(row["seed"]), "classic": classic}
        assert solve(catalog.instance("ft10"), engine="classic", **options).value == int(
            row["makespan"]
        )
    [test] = rows("p.csv")
    assert (test["first_population"], test["second_population"]) == ("20", "50")
    ends = {(row["population"], row["by"]): row["mean"] for row in rows("c.csv")}
    assert ends == {
        (row["population"], by): row["mean"]
        for row in rows("t.csv")
        for by in ("seconds", "evaluations")
    }


def test_a_grid_with_names(hga):
    line = "experiment ft06 --vary matings=1,2 --vary local-iterations=off,auto --generations 1"
    hga(f"{line} --runs 1 --output t.csv --name a --name b --name c --name d")
    assert [(r["setting"], r["matings"], r["local_iterations"]) for r in rows("t.csv")] == [
        ("a", "1", "0"),
        ("b", "1", "auto"),
        ("c", "2", "0"),
        ("d", "2", "auto"),
    ]


def test_a_shop_that_is_given_in_several_ways_counts_once(hga):
    write_instance(catalog.instance("ft10"), "copy.csv")
    outcome = hga("experiment ft10 ft copy.csv --engine spt --runs 1 --output t.csv")
    assert [row["instance"] for row in rows("t.csv")] == ["ft10", "ft06", "ft20"]
    assert "2 shops left out" in outcome.err


def test_a_users_algorithm_is_compared_and_its_file_is_kept(hga):
    Path("mine.py").write_text(ALGORITHM, "utf-8")
    line = "experiment ft06 --engine mine.py --engine spt --vary generations=1,2 --runs 2"
    assert hga(f"{line} --output t.xlsx --runs-output r.csv").status == 0
    assert {(row["setting"], len(row["code"])) for row in rows("r.csv")} == {
        ("mine.py generations 1", 8),
        ("mine.py generations 2", 8),
        ("spt", 0),
    }
    assert "would replace" in hga(f"{line} --curves-output mine.py").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--vary population", "as in population=20,50,100"),
        ("--vary size=3", "Choose from population, matings"),
        ("--vary population=", "at least one value"),
        ("--vary population=20,many", "must be a number, not “many”"),
        ("--vary population=1", "from 2 to 100,000"),
        ("--vary population=2.5", "whole number"),
        ("--vary time_limit=nan", "time limit must be"),
        ("--vary population=20 --engine tabu", "Only the classic engine"),
        ("--vary population=20,50 --name a", "one name for each setting, which makes 2"),
        ("--curves-output c.png", "end the name with .csv"),
    ],
)
def test_bad_input_gets_one_message(hga, options, message):
    outcome = hga(f"experiment ft06 {options}")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
