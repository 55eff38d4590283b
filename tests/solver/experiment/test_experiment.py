import csv
import json
import math
import multiprocessing
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor

import openpyxl
import pytest

from solver import (
    Experiment,
    InputError,
    Result,
    Schedule,
    Settings,
    Trial,
    catalog,
    run_experiment,
    solve,
    summarise,
)
from solver.experiment import running, summary_table, write_runs, write_table
from solver.experiment.plan import catalog_group
from solver.experiment.summary import gaps_by_setting, seconds_left
from tests.shops import shop

FT06 = catalog.instance("ft06")
QUICK = Experiment(
    [FT06, catalog.instance("ft10")], [Settings(engine="classic", generations=2)], runs=3
)


def schedules(trials):
    return [(trial.instance, trial.seed, trial.result.schedule) for trial in trials]


def made_up_trials(makespans, seconds):
    best = solve(FT06, generations=3, target=55).schedule
    return [
        Trial(
            instance=0,
            setting=0,
            seed=seed,
            result=Result(
                schedule=Schedule(FT06, best.start_ticks + makespan - 55),
                settings=Settings(seed=seed),
                lower_bound=52,
                generations=1,
                seconds=took,
                seconds_to_best=0,
            ),
        )
        for seed, (makespan, took) in enumerate(zip(makespans, seconds, strict=True), 1)
    ]


def test_statistics_match_values_worked_out_by_hand():
    experiment = Experiment([FT06], runs=3)
    trials = made_up_trials([60, 55, 65], [1.0, 2.0, 6.0])
    [row] = summarise(experiment, trials)
    assert (row.best, row.best_gap, row.mean, row.standard_deviation, row.mean_seconds) == (
        55,
        0,
        60,
        5,
        3,
    )
    assert row.mean_gap == pytest.approx(9.0909, abs=1e-4)
    assert row.best_result.settings.seed == 2
    assert gaps_by_setting(experiment, trials)[0] == pytest.approx([9.0909, 0, 18.1818], abs=1e-4)
    assert summary_table([row], False).footer == [
        "tabu 10 s: mean gap of the best 0.00 %, best known reached on 1 of 1; "
        "mean gap of all runs 9.09 %"
    ]


def test_the_time_left_follows_the_runs_so_far():
    experiment = Experiment([FT06], runs=10)
    left = seconds_left(experiment, made_up_trials([55, 55], [1.0, 3.0]))
    assert left == 8 * 2 / experiment.runs_at_once


def test_the_published_figures_add_up_to_the_papers_own_totals():
    experiment = Experiment(catalog_group("paper"), [Settings(engine="spt")], runs=1)
    footer = summary_table(summarise(experiment, run_experiment(experiment)), True).footer
    # The paper prints 0.14 for the mean; its own 43 rows give 0.134.
    assert (
        footer[1]
        == "The paper (published): mean gap of the best 0.13 %, best known reached on 32 of 43"
    )


def test_any_run_is_repeated_by_its_seed():
    for trial in run_experiment(QUICK):
        again = solve(
            QUICK.instances[trial.instance], engine="classic", generations=2, seed=trial.seed
        )
        assert again.schedule == trial.result.schedule


def test_a_process_pool_gives_the_same_results():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert schedules(run_experiment(QUICK, executor=pool)) == schedules(run_experiment(QUICK))


def test_a_dask_cluster_gives_the_same_results():
    distributed = pytest.importorskip(
        "distributed", reason="Dask is no dependency; install it to run this"
    )
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client:
        trials = run_experiment(QUICK, executor=client.get_executor())
    assert schedules(trials) == schedules(run_experiment(QUICK))


def test_one_failed_run_does_not_end_the_rest_and_is_tried_again(tmp_path, monkeypatch):
    store = tmp_path / "runs.jsonl"
    with monkeypatch.context() as patch:
        patch.setattr(running, "solve", lambda i, s, stop: 1 / 0 if s.seed == 2 else solve(i, s))
        trials = run_experiment(QUICK, store=store)
    assert [trial.error for trial in trials] == [None, "division by zero", None] * 2
    assert schedules(run_experiment(QUICK, store=store)) == schedules(run_experiment(QUICK))


def test_a_stopped_experiment_keeps_only_whole_runs(tmp_path):
    stop, store = threading.Event(), tmp_path / "runs.jsonl"
    experiment = Experiment([FT06], [Settings(engine="spt"), Settings(time_limit=600)], runs=1)
    trials = run_experiment(experiment, store=store, stop=stop, on_trial=lambda _: stop.set())
    assert [trial.setting for trial in trials] == [0]
    assert len(store.read_text("utf-8").splitlines()) == 2


def test_a_killed_experiment_resumes_and_repeats_no_run(tmp_path):
    store = tmp_path / "table.runs.jsonl"
    command = [sys.executable, "-m", "solver.cli", "experiment", "ft10", "--engine", "classic"]
    command += ["--generations", "10", "--runs", "16", "--output", str(tmp_path / "table.csv")]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not (
            store.exists() and store.read_text("utf-8").count("\n") >= 3
        ):
            time.sleep(0.01)
        process.kill()
    survived = store.read_text("utf-8").splitlines()[:3]
    with store.open("a", encoding="utf-8") as file:
        file.write('\n{"key": "torn')
    subprocess.run(command, check=True, capture_output=True)

    lines = store.read_text("utf-8").splitlines()
    assert lines[:3] == survived
    seeds = [json.loads(line)["settings"]["seed"] for line in lines[1:] if line.endswith("}")]
    assert sorted(seeds) == list(range(1, 17))
    assert (
        next(csv.DictReader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines()))["runs"]
        == "16"
    )


@pytest.mark.parametrize(
    ("key", "wrong"),
    [
        ("seconds", math.nan),
        ("seconds_to_best", -math.inf),
        ("lower_bound", math.inf),
        ("lower_bound", 999),
    ],
)
def test_a_stored_run_with_an_impossible_figure_is_run_again(tmp_path, key, wrong):
    store, experiment = (
        tmp_path / "runs.jsonl",
        Experiment([FT06], [Settings(engine="spt")], runs=1),
    )
    run_experiment(experiment, store=store)
    header, line = store.read_text("utf-8").splitlines()
    store.write_text(f"{header}\n{json.dumps(json.loads(line) | {key: wrong})}", "utf-8")
    [trial] = run_experiment(experiment, store=store)
    assert 0 <= getattr(trial.result, key) < 100
    assert len(store.read_text("utf-8").splitlines()) == 3


def test_a_file_that_is_no_store_is_left_alone(tmp_path):
    (path := tmp_path / "notes.txt").write_text("mine", "utf-8")
    with pytest.raises(InputError, match="not a store"):
        run_experiment(QUICK, store=path)
    assert path.read_text("utf-8") == "mine"


def test_no_more_threads_than_cores():
    with pytest.raises(InputError, match="threads at most"):
        run_experiment(Experiment([FT06], [Settings(threads=1000)]))


def test_exports_keep_names_as_text(tmp_path):
    experiment = Experiment([shop("A2", name="=a|b_c")], [Settings(engine="spt")], runs=2)
    trials = run_experiment(experiment)
    for extension in ("csv", "xlsx", "md", "tex"):
        write_table(experiment, trials, tmp_path / f"t.{extension}", with_published=False)
    write_runs(experiment, trials, tmp_path / "runs.csv")

    assert "\n'=a|b_c,spt,1×1,2,,2," in (tmp_path / "t.csv").read_text("utf-8-sig")
    assert r"| =a\|b\_c " in (tmp_path / "t.md").read_text("utf-8")
    assert r"=a$|$b\_c & spt & 1$\times$1 & 2" in (tmp_path / "t.tex").read_text("utf-8")
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx")["Runs"]["A2"]
    assert (cell.value, cell.data_type) == ("=a|b_c", "s")
    assert [
        row["seed"]
        for row in csv.DictReader((tmp_path / "runs.csv").read_text("utf-8").splitlines())
    ] == ["1", "2"]
