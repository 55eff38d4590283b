import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import datetime, time

import pytest

from solver import (
    Alternative,
    Experiment,
    Instance,
    Job,
    Machine,
    Operation,
    Result,
    Schedule,
    Settings,
    Shift,
    Trial,
    catalog,
    run_experiment,
    summarise,
)
from solver.experiment import gaps_by_setting, running, summary_table, write_runs
from solver.experiment.comparisons import compare

FT06 = catalog.instance("ft06")
BOTH = [Settings(engine="edd"), Settings(engine="edd", objective="tardiness")]
TWO_JOBS = Instance([Job([Operation("A", 2)], due=3, weight=10), Job([Operation("B", 4)])])
WHOLE = Instance(
    [
        Job(
            [Operation("A", 5, alternatives=[Alternative("B", 6)], family=family, wait=2)],
            due=4,
            details={"Customer": "Acme"},
        )
        for family in "xyx"
    ],
    machines=[
        Machine("A", shifts=[Shift(range(5), time(8), time(12))], changeovers={("x", "y"): 1}),
        Machine("B", closed=[(1, 3)]),
    ],
    start=datetime(2027, 3, 1, 6),
    unit="hours",
)


def trials_of(experiment, *starts):
    return [
        replace(
            trial,
            result=Result(
                schedule=Schedule(TWO_JOBS, start),
                settings=experiment.settings_of(trial),
                lower_bound=0,
                generations=0,
                seconds=0,
                seconds_to_best=0,
            ),
        )
        for trial, start in zip(experiment.trials(), starts, strict=True)
    ]


def runs_table(experiment, trials, folder):
    write_runs(experiment, trials, path := folder / "runs.csv")
    return list(csv.reader(path.read_text("utf-8").splitlines()))


def test_figures_speak_of_the_objective_and_the_makespan_breaks_ties():
    experiment = Experiment([TWO_JOBS], BOTH[1:], runs=3)
    [row] = summarise(experiment, trials_of(experiment, [4, 0], [2, 9], [2, 5]))
    assert (row.objective, row.best, row.best_result.settings.seed) == ("tardiness", 10, 3)
    assert (row.mean, row.standard_deviation) == pytest.approx((16.667, 11.547), abs=1e-3)


def test_each_objective_has_its_own_best():
    experiment = Experiment([TWO_JOBS], BOTH, runs=2)
    trials = trials_of(experiment, [0, 0], [0, 1], [2, 0], [4, 0])
    assert gaps_by_setting(experiment, trials) == [[0, 25], [0, 200]]


def test_missing_a_best_of_zero_is_a_finite_gap():
    experiment = Experiment([TWO_JOBS], BOTH[1:], runs=2)
    assert gaps_by_setting(experiment, trials_of(experiment, [0, 0], [4, 0])) == [[0, 100]]


def test_a_benchmark_is_named_only_for_the_plain_shop_and_the_makespan():
    with_due_dates = Instance([replace(job, due=40) for job in FT06.jobs])
    experiment = Experiment([FT06, with_due_dates], BOTH, runs=1)
    rows = summarise(experiment, run_experiment(experiment))
    assert [(row.recognised_as, row.best_known) for row in rows] == [
        ("ft06", 55),
        *[(None, None)] * 3,
    ]
    table = summary_table(rows, with_published=True)
    paper = table.names.index("published_best")
    assert [row[paper] for row in table.rows] == [55, None, None, None]


@pytest.mark.parametrize(
    ("instance", "setting", "added"),
    [(FT06, BOTH[0], False), (FT06, BOTH[1], True), (TWO_JOBS, BOTH[0], True)],
)
def test_the_runs_gain_columns_only_where_tardiness_matters(tmp_path, instance, setting, added):
    [header] = runs_table(Experiment([instance], [setting]), [], tmp_path)
    assert header[10:] == ["error", *["objective", "weighted_tardiness", "late_jobs"] * added]


def test_the_runs_list_their_tardiness_unless_they_failed(tmp_path):
    experiment = Experiment([TWO_JOBS], BOTH[1:], runs=1)
    trials = [*trials_of(experiment, [4, 0]), Trial(instance=0, setting=0, seed=2, error="No.")]
    assert [row[10:] for row in runs_table(experiment, trials, tmp_path)[1:]] == [
        ["", "tardiness", "30", "1"],
        ["No.", "tardiness", "", ""],
    ]


def test_a_whole_shop_resumes_from_its_store(tmp_path, monkeypatch):
    experiment, store = Experiment([WHOLE], BOTH, runs=2), tmp_path / "runs.jsonl"
    first = run_experiment(experiment, store=store)
    assert {row.machine for row in first[0].result.schedule} == {"A", "B"}
    monkeypatch.setattr(running, "solve", None)
    assert run_experiment(experiment, store=store) == first


def test_a_whole_shop_travels_through_a_process_pool():
    experiment = Experiment([WHOLE], BOTH, runs=1)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        trials = run_experiment(experiment, executor=pool)
    assert [t.result.schedule for t in trials] == [
        t.result.schedule for t in run_experiment(experiment)
    ]


def test_across_shops_the_more_negative_lateness_is_the_better():
    shops = [
        Instance([Job([Operation("A", 1)], due=50), Job([Operation("A", 5)], due=20 + at)])
        for at in range(3)
    ]
    settings = [Settings(engine=rule, objective="max-lateness") for rule in ("edd", "spt")]
    experiment = Experiment(shops, settings, runs=1)
    across, *_ = compare(experiment, run_experiment(experiment))
    assert (across.instance, across.effect) == (None, 1)
