from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hga_desktop.charts.curves import ConvergencePlot, Curves
from hga_desktop.project.contents import Data
from hga_desktop.widgets import theme
from solver import ClassicParameters, Progress, catalog
from tests.desktop.driver import LEFT, press

FT06 = catalog.instance("ft06")


def click_run(app, row, modifier=Qt.KeyboardModifier.NoModifier):
    table = app.workspace.runs
    app.workspace.lower_tabs.setCurrentWidget(table)
    place = table.visualRect(table.table.index(row, 0)).center()
    QTest.mouseClick(table.viewport(), LEFT, modifier, place)


def compared(app):
    return [run.name for _, run in app.project.compared]


def listed(app):
    top = app.workspace.instances.topLevelItem(0)
    return [top.child(at).text(0).split("\n") for at in range(top.childCount())]


def drop_a_job(app):
    app.project.change_shop("Edit", app.project.shop, Data.of(replace(FT06, jobs=FT06.jobs[1:])))


def test_runs_are_shown_and_compared_from_their_table(app):
    app.add(FT06)
    for engine in ("spt", "lpt", "mwkr"):
        app.solve(engine=engine)
    click_run(app, 0)
    assert app.gantt.bars.schedule is app.project.shop.runs[0].schedule
    click_run(app, 2, Qt.KeyboardModifier.ControlModifier)
    assert compared(app) == ["Run 1", "Run 3"]
    assert len(app.workspace.instances.selectedItems()) == 2
    app.workspace.runs.horizontalHeader().setSortIndicator(0, Qt.SortOrder.DescendingOrder)
    assert sorted(app.workspace.runs.selected()) == [0, 2]


def test_the_plot_offers_to_compare_the_runs_of_the_same_data(app):
    app.add(FT06)
    app.solve(engine="spt")
    drop_a_job(app)
    app.solve(engine="spt")
    panel = app.workspace.convergence
    assert not panel.compare.isVisible()
    app.solve(engine="lpt")
    press(panel, "Compare runs")
    assert compared(app) == ["Run 2", "Run 3"]
    press(panel, "Compare runs")
    assert compared(app) == ["Run 3"]


def test_kept_queues_are_listed_until_a_run_takes_their_place(app):
    app.add(FT06)
    first = app.solve(engine="spt")
    drop_a_job(app)
    kept = app.project.run
    assert listed(app)[1] == [
        "Run 1",
        str(first.schedule.makespan),
        "outdated · Shortest processing time",
    ]
    assert app.workspace.instances.selected_subject()[1] is kept
    QTest.keyClick(app.workspace.instances, Qt.Key.Key_Delete)
    click_run(app, 0)
    click_run(app, 1)
    assert app.project.run is kept
    columns = {each.title: each.values for each in app.workspace.runs.table.columns}
    assert (columns["Run"], columns["Behind"]) == (["Run 1, outdated", kept.name], [0, 0])
    app.solve(engine="spt")
    assert [name for name, _, _ in listed(app)] == ["Run 2", "Run 1"]


def test_a_bound_in_hours_is_rounded_in_the_legend_but_not_in_the_plot(qtbot):
    qtbot.addWidget(plot := ConvergencePlot(titles_time_axis=False))
    history = [Progress(generation=at, seconds=at, best=3665, mean=None) for at in (0, 1)]
    curves = Curves([("One", history)], bound=3665, factor=1 / 60, is_makespan=False)
    assert plot.draw(curves, True, theme.LIGHT)[-1][0] == "Lower bound 61.1"
    assert len({y for line in plot.lines for y in line.yData}) == 1


def falling_to(end):
    steps = enumerate((1300, 960, end, end))
    return [Progress(generation=at, seconds=at, best=best, mean=None) for at, best in steps]


def test_a_zoom_keeps_close_results_apart_however_far_the_start_and_the_bound(qtbot):
    qtbot.addWidget(plot := ConvergencePlot(titles_time_axis=False))
    runs = [("One", falling_to(930)), ("Other", falling_to(938))]
    keys = plot.draw(Curves(runs, bound=808, is_zoomed=True), True, theme.LIGHT)
    low, high = plot.viewRange()[1]
    assert low < 930 < 938 < high < low + 40
    assert keys[-1][0] == "Lower bound 808 (below the plot)"
    assert all(low <= y <= high for line in plot.lines for y in line.yData)


def test_compared_runs_show_their_whole_descent_until_one_zooms(app):
    app.add(catalog.instance("ft10"))
    runs = [app.solve(engine="classic", generations=8, seed=seed) for seed in (1, 2)]
    panel, start = app.workspace.convergence, max(run.history[0].best for run in runs)
    press(panel, "Compare runs")
    assert max(line.yData.max(initial=0) for line in panel.plot.lines) == start
    assert panel.plot.viewRange()[1][1] > start
    press(panel, "Zoom on the results")
    assert panel.plot.viewRange()[1][1] < start
    assert app.window.exporting.convergence_picture().curves.is_zoomed


def test_compared_runs_are_named_for_what_differs(app):
    def names_with(**settings):
        app.solve(**{"engine": "classic", "generations": 1, "seed": 1} | settings)
        if len(app.project.shop.runs) > 1:
            press(app.workspace.convergence, "Compare runs")
        return [name for name, _ in Curves.of(app.project).histories]

    app.add(FT06)
    names_with()
    assert names_with(seed=2) == ["Run 1 (seed 1)", "Run 2 (seed 2)"]
    app.project.undo_stack.undo()
    small = ClassicParameters(population=20)
    assert names_with(classic=small) == ["Run 1 (population 100)", "Run 2 (population 20)"]
    assert names_with(engine="lpt") == [
        "Run 1 (Classic HGA, population 100)",
        "Run 2 (Classic HGA, population 20)",
        "Run 3 (Longest processing time)",
    ]


def test_no_run_is_drawn_like_another_or_like_a_level(qtbot):
    qtbot.addWidget(plot := ConvergencePlot(titles_time_axis=False))
    runs = [(f"Run {number}", falling_to(940 + number)) for number in range(18)]
    *keys, best, bound = plot.draw(Curves(runs, bound=900, best_known=930), True, theme.LIGHT)
    assert len({(key.colour, key.line) for key in keys}) == 18
    for level in (best, bound):
        assert not any(key.colour == level.colour or key.line == level.line for key in keys)


def test_a_rule_is_a_line_across_the_plot(qtbot):
    qtbot.addWidget(plot := ConvergencePlot(titles_time_axis=False))
    rule = [Progress(generation=0, seconds=0.001, best=1100, mean=None)]
    plot.draw(Curves([("Rule", rule), ("Search", falling_to(930))]), True, theme.LIGHT)
    assert list(plot.lines[0].xData) == [0, 3]


def test_the_plot_is_taller_for_a_shop_without_dates_until_the_divider_is_moved(app):
    middle, plot = app.workspace.middle, app.workspace.convergence.plot

    def share_below(shop):
        app.add(shop)
        app.solve(engine="spt")
        QApplication.processEvents()
        return middle.sizes()[1] / sum(middle.sizes())

    dated = replace(FT06, start=datetime(2027, 3, 1, 7), unit="hours")
    assert 0.38 < share_below(FT06) < 0.42
    assert plot.height() > 160
    assert share_below(dated) < 0.3
    middle.setSizes([300, 300])
    assert share_below(FT06) > 0.48


def test_generations_are_whole_numbers_and_seconds_need_not_be(qtbot):
    qtbot.addWidget(plot := ConvergencePlot(titles_time_axis=False))
    history = [Progress(generation=at, seconds=at, best=9 - at, mean=None) for at in (0, 1, 2)]

    def ticks(by_seconds):
        plot.draw(Curves([("One", history)]), by_seconds, theme.LIGHT)
        levels = plot.getAxis("bottom").tickValues(*plot.viewRange()[0], 900)
        return {value for _, values in levels for value in values}

    assert ticks(by_seconds=False) == {0, 1, 2}
    assert 0.5 in ticks(by_seconds=True)
    [(_, makespans)] = plot.getAxis("left").tickValues(*plot.viewRange()[1], 400)
    assert makespans == [7, 8, 9]
