"""The Lab, as a student and a teacher use it."""

from xml.etree import ElementTree

import pytest
from PIL import Image
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from hga_desktop.charts.animations import spread
from solver import ClassicParameters, Instance, Job, Operation, Settings, catalog
from tests.desktop.driver import LEFT, button_named, file_named, press, type_into

SMALL = ClassicParameters(population=12, matings=2)


def opened(app, shop=None, **settings):
    if shop:
        app.add(shop)
    lab = app.workspace.lab
    lab.parameters.show_settings(Settings(**{"classic": SMALL, "generations": 5} | settings))
    app.menu("Solve > Lab")
    app.qtbot.waitUntil(lambda: not lab.population.is_growing)
    return lab


def turn(lab, title):
    titles = [lab.pages.tabText(at) for at in range(lab.pages.count())]
    lab.pages.setCurrentIndex(titles.index(title))


def captions(stage):
    """Paint every slide of a story, and return each chapter's captions."""
    told = {}
    for number, chapter in enumerate(stage.story):
        for slide in range(chapter.length):
            stage.turn_to(number, slide)
            stage.canvas.grab()
            told.setdefault(chapter.title, []).append(stage.caption.text())
    return told


def has_tab(app):
    tabs = app.workspace.upper_tabs
    return tabs.isTabVisible(tabs.indexOf(app.workspace.lab))


def test_only_the_classic_engine_on_a_plain_shop_brings_the_tab_and_nothing_is_bred_unseen(app):
    app.add(catalog.instance("ft06"))
    assert not has_tab(app)
    app.solve(engine="classic", generations=1)
    assert has_tab(app) and app.workspace.lab.trace is None
    app.add(Instance([Job([Operation("A", 1, wait=2)])]))
    assert not has_tab(app)
    app.menu("Solve > Lab")
    assert "this one has waits" in app.workspace.lab.refusal.text()
    press(app.workspace.lab, "Open ft06, a Small Benchmark")
    assert app.workspace.lab.trace.shop.name == "ft06"


def test_the_lab_replays_the_run_on_show(app):
    app.add(catalog.instance("ft10"))
    run = app.solve(engine="classic", generations=6, seed=77, classic=SMALL)
    lab = opened(app)
    assert lab.run_name.text() == "Replay of Run 1, seed 77"
    bests = {each.generation: each.best for each in run.history}
    assert {each.generation: each.best for each in lab.trace.kept} == bests
    assert lab.trace.schedule(6, lab.trace.kept[6].elite).makespan == run.schedule.makespan
    turn(lab, "Parameters")
    lab.parameters.seed.setValue(78)
    turn(lab, "Population")
    assert lab.run_name.text() == "Classic HGA, seed 78"


def test_a_run_that_began_from_a_schedule_is_not_called_replayed(app):
    app.add(catalog.instance("ft10"))
    app.solve(engine="classic", generations=1, seed=1, classic=SMALL)
    app.menu("Solve > Continue")
    app.wait_for_solver()
    assert "Replay" not in opened(app, generations=1).run_name.text()


def test_step_play_pause_and_go_back(app):
    stage = opened(app).population
    assert stage.caption.text().startswith("Step 2: generation 0 is 12 random")
    for name in ("Next", "Next", "Back"):
        press(stage, name)
    assert stage.caption.text().startswith("Generation 1: the elite")
    press(stage, "Play")
    press(stage, "Pause")
    assert not stage.is_playing
    stage.speed.setCurrentText("Fast")
    press(stage, "Play")
    app.qtbot.waitUntil(lambda: not stage.is_playing)
    assert stage.place.text() == "5 of 5"


def test_a_click_on_a_row_tells_its_life_and_leads_to_its_parents(app):
    lab = opened(app, catalog.instance("ft10"))
    lab.population.slider.setValue(2)
    area = lab.population.canvas.area
    QTest.mouseClick(lab.population.canvas, LEFT, pos=QPoint(200, int(area.bottom()) - 3))
    life = lab.life.life
    assert lab.life.isVisible()
    assert (life.generation, life.makespan) == (2, max(lab.trace.kept[2].makespans))
    press(lab.life, "Parent 2's Life")
    assert (lab.life.life.generation, lab.life.life.chromosome) == (1, life.parents[1])


@pytest.mark.parametrize(
    ("generation", "origin", "steps"),
    [
        (0, "random", {2}),
        (5, "elite", {4, 10, 11}),
        (5, "crossover", {6, 7, 8, 10, 11}),
        (5, "mutation", {6, 7, 9, 10, 11}),
    ],
)
def test_each_kind_of_life_has_the_papers_steps(app, generation, origin, steps):
    lab = opened(app)
    turn(lab, "One Child's Life")
    lab.life.show_individual(generation, lab.trace.kept[generation].origins.index(origin))
    told = captions(lab.life.stage)
    assert {int(title[5:].split(":")[0]) for title in told if title.startswith("Step")} == steps
    assert str(lab.life.life.makespan) in [*told.values()][-1][-1]


@pytest.mark.parametrize(
    "jobs",
    [
        [Job([Operation("A", 0.002)])],
        [
            Job([Operation("<b>A</b>", 1), Operation("<b>A</b>", 2)], name="&", release=3),
            Job([Operation("B", 0)]),
            Job([Operation("B", 10**6)]),
        ],
    ],
)
@pytest.mark.parametrize("iterations", [0, 3])
def test_odd_shops_and_parameters_are_drawn(app, jobs, iterations):
    parameters = ClassicParameters(population=2, matings=1, local_iterations=iterations)
    lab = opened(app, Instance(jobs), classic=parameters, generations=1)
    assert "is optimal" in captions(lab.population)["The population"][-1]
    turn(lab, "One Child's Life")
    assert "nothing to try" in captions(lab.life.stage)["Step 10: local search"][-1]
    turn(lab, "Try It Yourself")
    assert "no neighbours" in captions(lab.exercise.stage)["Its neighbours"][-1]


def test_the_papers_chromosome_is_decoded_as_in_the_manual(app):
    lab = opened(app)
    turn(lab, "Try It Yourself")
    press(lab.exercise, "Paper's Example")
    assert app.project.shop.instance.name == "Three by three"
    told = captions(lab.exercise.stage)
    assert told["Decoding: gene by gene"][4] == (
        "Gene 5 stands for operation 2.2, which takes 4 on M1. It starts at 8, when 1.2 leaves "
        "the machine."
    )
    assert "gap before 2.3: a left shift" in told["Decoding: gene by gene"][7]
    assert "from 19 to 16" in told["Decoding: shift right"][-1]
    assert told["Critical path, blocks"][-1].endswith("2 swaps: 1.2 with 2.2, 2.2 with 3.2.")
    assert "falls from 16 to 14" in told["Its neighbours"][1]
    assert "1.1 → 1.2 → 2.2 → 3.2 → 3.3" in told["Disjunctive graph"][-1]
    press(lab.exercise, "Paper's Crossover")
    assert len(app.project.shops) == 2
    assert lab.exercise.stage.chapter.title == "Crossover (SPX): child 1"
    assert captions(lab.exercise.stage)["Crossover (SPX): child 1"][1].startswith(
        "Place 1 of parent 2 holds job 1, which is in the set J2."
    )


def test_a_chromosome_is_typed_and_dragged(app):
    app.menu("File > Open Example > Three by Three")
    page = (lab := opened(app)).exercise
    turn(lab, "Try It Yourself")
    type_into(page.chromosome, "1112223")
    assert "Job 3 has 3 operations" in page.problem.text() and page.problem.isVisible()
    QTest.keyClicks(page.chromosome, "33")
    first, last = (page.strip.boxes[at].center().toPoint() for at in (0, -1))
    QTest.mousePress(page.strip, LEFT, pos=last)
    QTest.mouseMove(page.strip, first)
    QTest.mouseRelease(page.strip, LEFT, pos=first)
    assert page.chromosome.text() == "3 1 1 1 2 2 2 3 3"
    type_into(page.mate, "123123123")
    assert page.problem.text().startswith("Set J1: ")
    type_into(page.first_set, "{1, 3}")
    assert page.strip.isVisible() and page.stage.story[-1].title == "Crossover (SPX): child 2"


def test_pictures_and_animations_are_exported(app, tmp_path):
    jobs = [Job([Operation("A", 2), Operation("B", at)], name=f"<{at}>") for at in (1, 2, 3)]
    lab, export = (
        opened(app, Instance(jobs)),
        "File > Export > From the Lab (PNG, SVG, PDF, GIF) > ",
    )
    app.menu(export + "This Picture", file_named(tmp_path / "rows.png"), button_named("Export"))
    assert Image.open(tmp_path / "rows.png").size == (2048, 1152)
    app.menu(export + "All Its Steps", file_named(tmp_path / "run.gif"))
    assert Image.open(tmp_path / "run.gif").n_frames == 6
    turn(lab, "One Child's Life")
    lab.life.stage.chapters.setCurrentRow(2)
    app.menu(export + "This Picture", file_named(tmp_path / "spx.svg"))
    texts = "".join(ElementTree.parse(tmp_path / "spx.svg").getroot().itertext())
    assert "Step 8: crossover (SPX)" in texts and "2: <2>" in texts


def test_a_long_animation_keeps_its_ends():
    kept = spread(226)
    assert (len({*kept}), kept[0], kept[-1]) == (120, 0, 225)
    assert spread(1) == [0]


def test_the_lab_follows_the_shop_on_show_and_lets_go_of_a_removed_one(app):
    lab = opened(app)
    first = lab.trace
    app.add(catalog.instance("la01"))
    assert lab.trace.shop.name == "la01" and len(lab.exercise.strip.genes) == 50
    app.menu("Edit > Undo")
    assert lab.trace.shop is first.shop
    app.menu("Edit > Remove Shop")
    assert lab.trace is None


def test_each_shop_keeps_what_was_typed_for_it(app):
    page = (lab := opened(app)).exercise
    turn(lab, "Try It Yourself")
    press(page, "Random Mate")
    typed = [each.text() for each in (page.chromosome, page.mate, page.first_set)]
    press(page, "Paper's Example")
    app.project.select(app.project.shops[0])
    assert [each.text() for each in (page.chromosome, page.mate, page.first_set)] == typed


def test_solve_keeps_the_run_that_the_lab_shows_and_says_where_that_ended(app):
    lab = opened(app, catalog.instance("la01"), seed=7)
    run = app.solve(engine="classic", seed=0)
    assert (run.settings.seed, run.settings.generations, run.settings.classic) == (7, 5, SMALL)
    app.menu("Solve > Lab")
    ended = f"replayed ended with generation {run.result.generations}."
    said = [ended in each for each in captions(lab.population)["The population"]]
    assert said[-1] and said == [at > run.result.generations for at in range(6)]
