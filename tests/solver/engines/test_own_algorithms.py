"""A user's own algorithm: its limits, its mistakes and its records."""

import json
import multiprocessing
import pickle
import threading
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest

from solver import (
    AlgorithmError,
    Experiment,
    InputError,
    Instance,
    InvalidSchedule,
    Job,
    Operation,
    Schedule,
    Settings,
    load_algorithm,
    records,
    run_experiment,
    solve,
)
from solver.engines import algorithms_in, engine_named

SHOP = Instance(
    [
        Job([Operation("M1", 3), Operation("M2", 2)], name="A", due=5),
        Job([Operation("M2", 4), Operation("M1", 1.5)], name="B"),
    ]
)
OPTIMUM = [[0, 4], [0, 4]]  # a makespan of 6
FILE = """\
from solver import Schedule

def search(shop, seed, report):
    report(Schedule.from_starts(shop, [[0, 3], [5, 9 + seed]]))
"""


def late(by):
    """Return a schedule whose makespan is 10.5 + `by`."""
    return Schedule.from_starts(SHOP, [[0, 3], [5, 9 + by]])


def for_ever(shop, seed, report):
    while True:
        report(late(0))


@pytest.fixture
def written(tmp_path):
    def write(text, name="mine.py"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


def test_the_result_is_the_best_report_with_its_gaps_and_its_curve():
    def search(shop, seed, report):
        for at, by in enumerate([9, seed, 7]):
            report(late(by), mean=20 + by, evaluations=10 * at)

    seen = []
    result = solve(SHOP, engine=search, seed=2, on_progress=seen.append)
    assert (result.schedule, result.generations) == (late(2), 2)
    assert result.ending == "the algorithm had finished"
    curve = [(p.generation, p.best, p.mean, p.evaluations) for p in result.history]
    assert curve == [(0, 19.5, 29, 0), (1, 12.5, 22, 10), (2, 12.5, 27, 20)]
    assert [p.schedule for p in seen] == [late(9), late(2), None]
    assert result.settings.engine_title == "search"


def test_a_returned_schedule_counts_and_the_objective_decides():
    def search(shop, seed, report):
        report(Schedule.from_starts(shop, [[0, 5], [0, 4]]))
        return late(0)

    assert solve(SHOP, engine=search).value == 7
    assert solve(SHOP, engine=search, objective="tardiness").schedule == late(0)


@pytest.mark.parametrize(
    ("limit", "ending"),
    [
        ({"generations": 3}, "all generations ran"),
        ({"time_limit": 0.3}, "the time was up"),
        ({"target": 11}, "the target was met"),
    ],
)
def test_limits_end_a_function_that_never_looks_at_them(limit, ending):
    result = solve(SHOP, engine=for_ever, **limit)
    assert (result.ending, result.stopped) == (ending, False)
    assert result.generations == limit.get("generations", result.generations)


def test_the_lower_bound_ends_the_run():
    def search(shop, seed, report):
        report(Schedule.from_starts(shop, OPTIMUM))
        raise AssertionError

    assert solve(SHOP, engine=search).ending == "proven optimal"


def test_stop_ends_a_function_that_is_caught_in_a_loop():
    stop, ended = threading.Event(), threading.Event()

    def search(shop, seed, report):
        report(late(0))
        try:
            while True:
                stop.set()
        finally:
            ended.set()

    result = solve(SHOP, engine=search, stop=stop, generations=5)
    assert (result.stopped, result.schedule) == (True, late(0))
    assert ended.wait(30)


def test_a_function_that_swallows_every_exception_is_left_behind():
    def search(shop, seed, report):
        while True:
            try:  # noqa: SIM105
                report(late(0))
            except BaseException:
                pass

    assert solve(SHOP, engine=search, generations=2).generations == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("[][0]", "IndexError: list index out of range."),
        ("raise SystemExit", "SystemExit."),
        ("import random; random.Random().choice([])", "IndexError: Cannot choose"),
        ("import no_such_module", "ModuleNotFoundError: No module named 'no_such_module'. An"),
        ("report([1, 2, 1, 2])", "Report a Schedule, not “[1, 2, 1, 2]”."),
        ("report(Schedule.from_starts(shop, [[0, 3], [0, 4]]))", "The schedule is invalid. Job A"),
        ("report(Schedule(shop, [0, 40, 0, 40]), float('nan'))", "“mean” must be a number"),
        ("report(Schedule(shop, [0, 40, 0, 40]), None, 1.5)", "“evaluations” must be a whole"),
        (
            "import solver; report(solver.solve(solver.catalog.instance('ft06'), engine='spt')"
            ".schedule)",
            "The reported schedule belongs to another shop.",
        ),
    ],
)
def test_a_mistake_names_its_line_and_keeps_the_best_so_far(written, line, message):
    with pytest.raises(AlgorithmError) as caught:
        solve(SHOP, engine=load_algorithm(written(f"{FILE}    {line}\n")))
    assert str(caught.value).startswith(f"mine.py, line 5: {message}")
    assert caught.value.result.schedule == late(1)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_schedule_that_was_tampered_with_is_refused():
    def search(shop, seed, report):
        schedule = late(0)
        schedule.start_ticks.flags.writeable = True
        schedule.start_ticks[2] = 0
        report(schedule)

    with pytest.raises(AlgorithmError, match="The schedule is invalid"):
        solve(SHOP, engine=search)


def test_a_function_that_reports_nothing_is_told_so():
    with pytest.raises(AlgorithmError, match="reported no schedule"):
        solve(SHOP, engine=lambda shop, seed, report: 55)


@pytest.mark.parametrize("given", [{"margin": 5}, {"initial": late(0)}, {"follow": late(0)}])
def test_what_an_algorithm_is_not_told_is_refused(given):
    with pytest.raises(InputError, match="gets only the shop and a seed"):
        solve(SHOP, engine=for_ever, **given)


@pytest.mark.parametrize(
    ("text", "function", "message"),
    [
        (FILE + "    if seed\n", "", "mine.py, line 5: SyntaxError: expected ':'"),
        (FILE + "    break\n", "", "mine.py, line 5: SyntaxError: 'break' outside loop"),
        ("\0", "", "null bytes"),
        ("def main(): pass", "", "mine.py has no algorithm"),
        (FILE, ":serch", "mine.py has no function “serch”. It has search."),
        (FILE + FILE.replace("search", "other"), "", "Name one: mine.py:search, mine.py:other."),
    ],
)
def test_a_file_that_cannot_be_loaded(written, text, function, message):
    with pytest.raises(InputError) as caught:
        engine_named(f"{written(text)}{function}")
    assert message in str(caught.value)


def test_loading_runs_nothing_and_a_run_is_like_an_import(written):
    assert [each.name for each in algorithms_in(written(FILE + "1 / 0"))] == ["mine.py"]
    top = "\ufefffrom __future__ import annotations\nimport dataclasses\n"
    end = "@dataclasses.dataclass\nclass Größe:\n    x: int\nif __name__ == '__main__':\n    1 / 0"
    assert solve(SHOP, engine=load_algorithm(written(top + FILE + end))).schedule == late(1)


def test_an_edit_takes_effect_on_reloading_and_changes_the_key(written):
    first = load_algorithm(written(FILE))
    assert first.reloaded() == first
    written(FILE.replace("9 +", "19 +"))
    both = [Settings(engine=first), Settings(engine=first.reloaded())]
    assert [solve(SHOP, each).value for each in both] == [11.5, 21.5]
    assert len({Experiment([SHOP], [each]).key for each in both}) == 2


def test_a_record_names_the_algorithm_and_cannot_run_it(written):
    path = written(FILE)
    settings = Settings(engine=load_algorithm(path), seed=4)
    text = json.dumps(records.settings_record(settings))
    saved = records.settings_from(json.loads(text))
    assert (saved, saved.engine_title) == (settings, "mine.py")
    assert path.parent.name not in text
    with pytest.raises(AlgorithmError, match="is not loaded"):
        solve(SHOP, saved)
    with pytest.raises(InputError, match="There is no engine"):
        records.settings_from(json.loads(text) | {"engine": str(path)})


def test_a_store_never_gives_one_function_the_runs_of_another(tmp_path):
    def search(shop, seed, report, by):
        return late(by)

    for by in (1, 2):
        experiment = Experiment([SHOP], [Settings(engine=partial(search, by=by))], runs=1)
        assert run_experiment(experiment, store=tmp_path / "runs")[0].result.schedule == late(by)


def test_a_file_runs_in_another_process(written):
    experiment = Experiment([SHOP], [Settings(engine=load_algorithm(written(FILE)))], runs=2)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert [t.result.value for t in run_experiment(experiment, executor=pool)] == [11.5, 12.5]


@pytest.mark.parametrize(
    ("starts", "machines", "message"),
    [
        ([0, 4, 0, 4], None, "There are 4 lists, and the shop has 2 jobs"),
        ([[0], [0, 4, 4]], None, "Job A needs a list with an entry for each of its 2"),
        ([[0, 4.25], [0, 4]], None, "Job A operation 2 can't start at 4.25"),
        (OPTIMUM, [["M1", "M2"], ["M2", "M3"]], "no machine “M3”"),
        (OPTIMUM, [["M2", "M2"], ["M2", "M1"]], "can't run on machine M2"),
    ],
)
def test_start_times_that_do_not_fit_the_shop(starts, machines, message):
    with pytest.raises(InvalidSchedule, match=message):
        Schedule.from_starts(SHOP, starts, machines)
