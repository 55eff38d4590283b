import csv
import json
import multiprocessing
import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from scipy import stats

from solver import (
    ClassicParameters,
    Experiment,
    InputError,
    Instance,
    Progress,
    Result,
    Schedule,
    Settings,
    catalog,
    compare,
    findings,
    load_algorithm,
    mean_curves,
    run_experiment,
    solve,
    summarise,
    vary,
    write_table,
)
from solver.experiment import left_out_of_curves, show, side_by_side, stored_trials
from tests.shops import shop

FT06, CLASSIC = catalog.instance("ft06"), Settings(engine="classic", generations=2)
ALGORITHM = """
import random
from solver import decode

def search(shop, seed, report):
    chance = random.Random(seed)
    for count in range(1, 100):
        genes = [job + 1 for job in range(len(shop.jobs)) for _ in shop.machines]
        chance.shuffle(genes)
        report(decode(shop, genes), evaluations=count)
"""


def made_up(values, settings=None):
    """Make an experiment whose runs have the makespans `values[shop][setting][run]`."""
    shops = [shop(f"A{at + 1}", name=f"s{at + 1}") for at in range(len(values))]
    settings = settings or [Settings(seed=100 * at) for at in range(len(values[0]))]
    names = "abcd"[: len(settings)]
    plan = Experiment(shops, settings, runs=len(values[0][0]), names=[*names])
    trials = []
    for trial, value in zip(plan.trials(), np.ravel(values).tolist(), strict=True):
        result = Result(
            schedule=Schedule(shops[trial.instance], [value - trial.instance - 1]),
            settings=plan.settings_of(trial),
            lower_bound=0,
            generations=0,
            seconds=1,
            seconds_to_best=0,
        )
        trials.append(replace(trial, result=result))
    return plan, trials


@pytest.mark.parametrize(
    ("settings", "labels"),
    [
        (vary(CLASSIC, population=[20, 50]), ["population 20", "population 50"]),
        (vary(CLASSIC, local_iterations=[0, None]), ["local search off", "local search auto"]),
        (vary(Settings(), time_limit=[0.5, 2]), ["time limit 0.5 s", "time limit 2 s"]),
        (
            vary(CLASSIC, matings=[1, 2], crossover_end=[0, 1])[1:3],
            ["matings 1, crossover to 1", "matings 2, crossover to 0"],
        ),
        (
            vary([CLASSIC, Settings(engine="spt"), Settings()], population=[20, 50]),
            ["classic population 20", "classic population 50", "spt", "tabu 10 s"],
        ),
        (vary(CLASSIC, matings=[3]), ["classic 2 generations matings 3"]),
    ],
)
def test_settings_are_named_for_what_differs(settings, labels):
    assert Experiment([FT06], settings).labels == labels


def test_a_name_changes_no_key_and_no_two_are_alike():
    plain = Experiment([FT06], vary(CLASSIC, matings=[1, 2, 3, 4]))
    named = replace(plain, names=["a", "a", "a (1)", ""])
    assert len(set(named.labels)) == 4
    assert named.labels[3] == "matings 4"
    assert [named.key, *map(named.key_of, named.trials())] == [
        plain.key,
        *map(plain.key_of, plain.trials()),
    ]


def test_a_shop_counts_once_however_it_is_named_or_numbered():
    twins = [replace(FT06, name="copy"), Instance(FT06.jobs[::-1], name="reversed")]
    others = [shop("A2 B1", name="x"), shop("A2 B1", name="y"), shop("A1 B2", name="x")]
    plan = Experiment([FT06, *twins, FT06, *others], [Settings(engine="spt")], runs=1)
    rows = summarise(plan, run_experiment(plan))
    assert [(row.instance, row.runs) for row in rows] == [("ft06", 1), ("x (2)", 1), ("x (3)", 1)]


def test_settings_that_make_the_same_runs_count_once():
    settings = [Settings(), Settings(time_limit=10, threads=1), Settings(engine="spt")]
    settings += [Settings(engine="spt", seed=9), Settings(classic=ClassicParameters(matings=1))]
    assert Experiment([FT06], settings, names=[*"abcde"]).labels == ["a", "c"]


def test_comparisons_agree_with_scipy_and_are_corrected_as_a_family():
    values = np.random.default_rng(1).permutation(8 * 3 * 7).reshape(8, 3, 7) + 1000
    values = values * np.arange(1, 9)[:, None, None]
    values[:, 2] += 1001
    rows = compare(*made_up(values))
    across, on_shops = rows[:3], rows[3:]
    pairs, means = [(0, 1), (0, 2), (1, 2)], values.mean(2)
    assert [row.p for row in on_shops] == pytest.approx(
        [stats.mannwhitneyu(own[a], own[b]).pvalue for a, b in pairs for own in values]
    )
    assert [row.p for row in across] == pytest.approx(
        [stats.wilcoxon(np.log(means[:, a] / means[:, b])).pvalue for a, b in pairs]
    )
    for family in (across, on_shops):
        clearest = min(family, key=lambda row: row.p)
        assert clearest.corrected_p == pytest.approx(len(family) * clearest.p)
    assert [row.better for row in across] == [None, "a", "b"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (
            [[[15, 16, 17, 18], [11, 12, 13, 14]]],
            "On s1, “b” is better than “a”: a mean of 12.5 against 16.5 (corrected p = 0.029). "
            "Of all 16 pairings of runs it wins 16, a large effect.",
        ),
        ([[[11, 12, 13], [91, 92, 93]]], "too few runs to tell “a” and “b” apart"),
        ([[[10] * 5 + [20], [20] * 5 + [30]]], "Of all 36 pairings of runs it wins 31 and ties 5,"),
        ([[[10] * 2] * 2], "there is a tie between “a” and “b”: every run gave 10."),
        ([[[10] * 5] * 2] * 6, "“a” and “b” tie on all 6 shops"),
        (
            [[[10] * 5] * 2] * 4 + [[[10] * 5, [20] * 5]] * 3,
            "tie on 4 of 7 shops, which leaves too few to rank them",
        ),
        ([[[11, 13, 15, 17], [12, 14, 16, 18]]], "no clear difference between “a” and “b”"),
        ([[[10] * 6, [20] * 6]] * 5, "5 shops are too few to rank “a” and “b” in general."),
        ([[[20] * 6, [10] * 6]] * 6, "Across the shops, “b” is better than “a”"),
    ],
)
def test_findings_in_words(values, words):
    [finding] = findings(*made_up(values))
    assert words in finding


def test_halves_are_rounded_up():
    assert [*map(show, (0.735, 0.905, 1 - 0.265, 987.125))] == ["0.74", "0.91", "0.74", "987.13"]


def test_many_settings_get_a_paragraph_for_each_winner_and_one_for_the_rest():
    assert findings(*made_up([[[20] * 2, [20] * 2, [30] * 2, [30] * 2]] * 8)) == [
        *(
            f"Across the shops, “{name}” is better than “c” (corrected p = 0.047), "
            "“d” (corrected p = 0.047)."
            for name in "ab"
        ),
        "Across the shops, there is a tie between the settings of 2 pairs. "
        "There are too few runs to tell settings apart on a single shop.",
    ]


@pytest.mark.parametrize("is_the_winners", [True, False])
def test_a_winners_larger_budget_is_told(is_the_winners):
    plan, trials = made_up([[[11, 12, 13, 14], [15, 16, 17, 18]]])
    budgets = [(0.43, 42_788), (0.28, 29_800)][:: 1 if is_the_winners else -1]
    for at, trial in enumerate(trials):
        seconds, count = budgets[trial.setting]
        last = Progress(generation=0, seconds=seconds, best=1, mean=None, evaluations=count)
        trials[at] = replace(trial, result=replace(trial.result, seconds=seconds, history=[last]))
    [finding] = findings(plan, trials)
    words = "“a” used more: 0.43 s against 0.28 s, and 42,788 against 29,800 evaluations."
    assert finding.endswith(words if is_the_winners else "a large effect.")
    row = side_by_side(plan, summarise(plan, trials)).rows[-1]
    assert row[::3] == ["Evaluations", budgets[0][1], budgets[1][1]]


def test_an_algorithm_that_ignores_its_seed_counts_as_one_run(tmp_path):
    settings = []
    for name, seed in (("stuck", "7"), ("sound", "seed")):
        path = tmp_path / f"{name}.py"
        path.write_text(ALGORITHM.replace("Random(seed)", f"Random({seed})"), "utf-8")
        settings.append(Settings(engine=load_algorithm(path), generations=3))
    plan = Experiment([FT06], settings, runs=6, names=["stuck", "sound"])
    [test] = compare(plan, trials := run_experiment(plan))
    assert (test.test, test.sizes) == ("sign", (1, 6))
    warning, _ = findings(plan, trials)
    assert "every run of “stuck” gave the same schedule" in warning


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_a_large_studys_latex_fits_the_pages_of_an_article(tmp_path):
    plan, trials = made_up(np.random.default_rng(1).integers(1000, 9999, (50, 4, 2)))
    plan = replace(plan, names=[f"population {n}0, local search auto & more" for n in range(4)])
    write_table(plan, trials, tmp_path / "t.tex", with_published=True)
    page = r"\documentclass{article}\begin{document}\input{t}\end{document}"
    (tmp_path / "page.tex").write_text(page, "utf-8")
    command = ["pdflatex", "-interaction=batchmode", "page"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert b"Overfull" not in (tmp_path / "page.log").read_bytes()
    tex = (tmp_path / "t.tex").read_text("utf-8")
    assert all(f"{row.mean:.2f}" in tex.split("% Tests")[0] for row in summarise(plan, trials))


def test_a_rule_is_one_observation_however_often_it_is_repeated():
    settings = [Settings(), Settings(engine="spt"), Settings(engine="lpt")]
    rows = compare(*made_up([[[10, 10, 10, 10], [20] * 4, [30] * 4]], settings))
    assert [(row.test, row.sizes, row.p, row.better) for row in rows] == [
        ("sign", (4, 1), 0.125, None),
        ("sign", (4, 1), 0.125, None),
        (None, (1, 1), None, "b"),
    ]


def test_missing_and_failed_runs_are_left_out_and_told():
    plan, trials = made_up([[[11, 12, 13], [14, 15, 16]]])
    trials = [replace(trials[0], result=None, error="No."), *trials[1:-1]]
    assert compare(plan, trials)[0].sizes == (2, 2)
    missing, failed, _ = findings(plan, trials)
    assert ("1 run still to do" in missing, "1 run failed" in failed) == (True, True)


def test_different_objectives_are_not_compared():
    plan, trials = made_up([[[11], [14]]], [Settings(), Settings(objective="tardiness")])
    assert findings(plan, trials) == ["Settings with different objectives are not compared."]


def test_tables_set_the_lowest_in_bold_and_give_the_parameters(tmp_path):
    plan, trials = made_up([[[10, 20], [12, 14]]], vary(CLASSIC, population=[20, 50]))
    plan = replace(plan, names=["50%_a", "b"])
    for extension in ("tex", "md", "xlsx", "csv"):
        write_table(plan, trials, tmp_path / f"t.{extension}")
    tex, md = ((tmp_path / name).read_text("utf-8") for name in ("t.tex", "t.md"))
    assert r"\multicolumn{3}{c}{50\%\_a} & \multicolumn{3}{c}{b}" in tex
    assert r"s1 &  & \textbf{10} & 15.00 & 7.07 & 12 & \textbf{13.00} & 1.41 \\" in tex
    assert [word for word in md.split() if "**" in word] == ["**10**", "**13.00**"]
    assert all("b: Classic HGA, generations 2, population 50," in text for text in (tex, md))
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert [cell.value for cell in book["Side by side"][2] if cell.font.b] == [10, 13]
    assert dict(zip(*[*book["Settings"].values][::2], strict=True))["population"] == 50
    rows = csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert [(row["engine"], row["population"]) for row in rows] == [
        ("classic", "20"),
        ("classic", "50"),
    ]


def test_a_mean_curve_matches_values_worked_out_by_hand():
    plan, trials = made_up([[[10, 20, 30]]])
    courses = [[(1, 40), (4, 10)], [(2, 50), (3, 20)], [(1, 60), (5, 30), (9, 30)]]
    for at, course in enumerate(courses):
        history = [Progress(generation=0, seconds=x, best=y, mean=None) for x, y in course]
        trials[at] = replace(trials[at], result=replace(trials[at].result, history=history))
    [curve] = mean_curves(plan, trials, instance=0)
    assert (curve.x[0], curve.x[-1], curve.runs) == (2, 9, 3)
    assert np.interp([2.5, 3.5, 4.5, 8], curve.x, curve.mean).tolist() == [50, 40, 30, 20]
    assert np.interp(4.5, curve.x, curve.low) == 10  # the best run, and not 30 - 26.5
    assert np.interp(4.5, curve.x, curve.high) == pytest.approx(30 + 700**0.5)
    assert mean_curves(plan, trials)[0].mean[-1] == pytest.approx(100)  # per cent above 10
    assert mean_curves(plan, trials, by="evaluations") == []
    assert "3 runs that counted no evaluations" in left_out_of_curves(trials, "evaluations")


def test_curves_follow_the_real_runs_and_survive_the_store(tmp_path):
    ft10, store = catalog.instance("ft10"), tmp_path / "runs.jsonl"
    plan = Experiment([ft10], vary(CLASSIC, generations=[8]), runs=2)
    run_experiment(plan, store=store)
    [curve] = mean_curves(plan, stored_trials(plan, store), by="evaluations", instance=0)
    histories = [solve(ft10, plan.settings[0], seed=seed).history for seed in (1, 2)]
    assert curve.mean.tolist() == [
        np.mean([min(p.best for p in own if p.evaluations <= x) for own in histories])
        for x in curve.x
    ]

    header, *lines = map(json.loads, store.read_text("utf-8").splitlines())
    old = [header, *(line | {"history": []} for line in lines)]
    store.write_text("\n".join(map(json.dumps, old)), "utf-8")
    trials = stored_trials(plan, store)
    assert mean_curves(plan, trials) == []
    assert "2 runs, as an earlier release" in left_out_of_curves(trials, "seconds")


def test_a_users_algorithm_runs_in_processes_and_again_once_it_is_edited(tmp_path):
    path, store = tmp_path / "mine.py", tmp_path / "runs.jsonl"

    def plan_of(text):
        path.write_text(text, "utf-8")
        return Experiment([FT06], [Settings(engine=load_algorithm(path), generations=3)], runs=2)

    plan = plan_of(ALGORITHM)
    trials = run_experiment(plan, store=store)
    assert (plan.labels, plan.runs_at_once) == (["mine.py 3 generations"], 1)
    assert mean_curves(plan, trials, by="evaluations")[0].x[-1] == 4
    assert len(stored_trials(plan_of(ALGORITHM), store)) == 2
    broken = plan_of(ALGORITHM.replace("chance.shuffle(genes)", "1 / 0"))
    assert stored_trials(broken, store) == []
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        apart, failed = (run_experiment(each, executor=pool) for each in (plan, broken))
    assert [t.result.schedule for t in apart] == [t.result.schedule for t in trials]
    assert failed[0].error.startswith("mine.py, line 9: ZeroDivisionError")


def test_two_functions_of_one_name_are_two_settings():
    settings = [Settings(engine=lambda shop, seed, report: None) for _ in range(2)]
    assert len(set(Experiment([FT06], settings).labels)) == 2


def test_vary_refuses_what_it_cannot_do():
    with pytest.raises(InputError, match="Only the classic engine has “population”"):
        vary(Settings(), population=[20])
    with pytest.raises(InputError, match="more than 100 settings"):
        vary(CLASSIC, population=range(2, 13), matings=range(1, 11))
