from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from hga_desktop.charts.gantt import view
from hga_desktop.charts.gantt.names import describe, short_forms
from hga_desktop.charts.picture_files import write_picture
from hga_desktop.project.project import Focus
from hga_desktop.widgets import theme
from hga_desktop.widgets.clock import Clock
from solver import Schedule, catalog
from tests.desktop.driver import LEFT, type_into
from tests.desktop.plans import PLAN, SHOP


def colour_at(app, time, row, down=12):
    image = app.gantt.viewport().grab().toImage()
    return image.pixelColor(app.point(time, row) + QPoint(0, down)).name()


@pytest.mark.parametrize(
    ("name", "text"),
    [("en_GB", "Mon 1 Mar 14:00"), ("en_US", "Mon Mar 1 2:00 PM"), ("fr_FR", "lun. 1 mars 14:00")],
)
def test_moments_follow_the_locale(use_locale, name, text):
    use_locale(name)
    assert " ".join(Clock(SHOP).moment(6).split()) == text


def test_names_shorten_to_what_tells_them_apart():
    forms = short_forms(("WO-1044", "WO-1045", "Rush order 1", "PO-1044", "PO-2000"))
    assert [own[-1] for own in forms] == ["44", "45", "Ro1", "P1044", "2000"]


@pytest.mark.parametrize("most_shapes", [0, 100])
def test_a_pause_is_shaded_and_a_late_order_wears_a_cap(app, monkeypatch, most_shapes):
    monkeypatch.setattr(view, "MOST_SHAPES", most_shapes)
    app.show(PLAN)
    app.menu("View > Fold Closed Time")
    base = theme.current().base
    assert colour_at(app, 25.5, 0) == theme.BAR_COLOURS[1]
    assert colour_at(app, 14.3, 0) == colour_at(app, 14.3, 1) != base == colour_at(app, 3.3, 1)
    edge = -round(app.gantt.view.row_height / 2 - app.gantt.view.padding)
    assert colour_at(app, 25.5, 0, edge) == theme.current().warning != colour_at(app, 3.3, 0, edge)


def test_folding_squeezes_the_night_and_clicks_still_hit(app):
    app.show(PLAN)
    folded = app.gantt.view
    assert folded.x(24) - folded.x(8) < folded.x(1) - folded.x(0)
    app.click(27.5, 2)
    assert app.project.focus == Focus(2, 1, 2)
    app.keys("Ctrl+Shift+F")
    assert app.gantt.view.x(24) - app.gantt.view.x(8) > 0.5 * folded.plot.width()


@pytest.mark.parametrize(("hours", "label"), [(0.01, "08:00:"), (6, "10:00"), (30, "Tuesday")])
def test_the_axis_has_dates_at_any_zoom(app, use_locale, tmp_path, hours, label):
    use_locale("en_GB")
    app.show(PLAN)
    picture = replace(app.window.exporting.gantt_picture(), times=(0, hours))
    write_picture(picture, tmp_path / "chart.svg")
    assert f">{label}" in (tmp_path / "chart.svg").read_text("utf-8")


def test_a_bar_drags_to_a_machine_that_can_do_it(app):
    app.show(PLAN)
    app.drag(app.point(25, 0), app.point(2, 2))
    assert "Saw can't do this operation" in app.banner
    app.drag(app.point(25, 0), app.point(2, 1), release=False)
    assert "2 of 2 on time; lateness 20 h less\nNow on time: WO-2402" in app.gantt.drag.caption
    QTest.mouseRelease(app.gantt.viewport(), LEFT)
    assert app.project.schedule == Schedule(SHOP, [0, 0, 5], [0, 1, 2])
    app.keys("Ctrl+Z")
    assert (app.project.schedule, app.project.focus.machine) == (PLAN, 0)


def test_the_keys_move_it_there_too(app):
    app.show(PLAN)
    app.click(25, 0)
    app.keys("Alt+Up")
    assert "No machine above" in app.banner
    app.keys("Alt+Down")
    assert app.project.schedule.late_jobs == 0
    assert "Now on time: WO-2402" in app.banner


def test_colours_by_family_and_lateness_have_a_key(app):
    app.show(PLAN)
    for item, keys in (("Family", ["blue", "red"]), ("Lateness", ["On time", "Late"])):
        app.menu(f"View > Colour Bars By > {item}")
        shown = app.workspace.legend.keys[:2]
        assert [key.text for key in shown] == keys
        assert {colour_at(app, 3.3, 0), colour_at(app, 25.5, 0)} == {key.colour for key in shown}


def test_the_legend_selects_a_job(app):
    app.show(PLAN)
    names = app.workspace.legend.list
    QTest.mouseClick(names.viewport(), LEFT, pos=names.visualRect(names.model().index(1)).center())
    assert app.project.focus == Focus(job=1)
    QTest.keyClick(app.gantt, Qt.Key.Key_Escape)
    assert not names.selectedIndexes()


def test_own_columns_are_in_tooltips_and_are_found(app):
    app.show(PLAN)
    facts = {"Part: Flange", "Quantity: 40", "Customer: <b>Acme</b>", "Drawing: D-77"}
    assert facts <= set(describe(PLAN, 0).splitlines())
    for wanted, focus in (("acme", Focus(job=0)), ("d-77", Focus(0, 0, 0))):
        type_into(app.workspace.find_box, f"{wanted}\r")
        assert app.project.focus == focus


def test_a_dated_picture_gives_the_answer_and_no_seed(app):
    app.add(SHOP)
    app.solve()
    picture = app.window.exporting.gantt_picture()
    assert picture.title.startswith("Week 9: 2 of 2 on time, done Mon")
    assert "seed" not in picture.subtitle


def test_the_next_shop_starts_without_the_last_one_s_scroll_bar(app):
    app.show(PLAN)
    app.gantt.zoom_in()
    app.show(PLAN)
    assert not app.gantt.horizontalScrollBar().isVisible()


def test_a_benchmark_shows_none_of_it(app):
    app.show(PLAN)
    app.add(catalog.instance("ft06"))
    assert app.solve().settings.objective == "makespan"
    workspace, commands = app.workspace, app.window.commands.by_command
    parts = app.window.settings.goal, workspace.summary.on_time, workspace.details.late_orders
    assert not any(part.isVisible() for part in parts)
    assert not any(action.isVisible() for command, action in commands.items() if command.only)
    assert not workspace.lower_tabs.isTabVisible(workspace.lower_tabs.indexOf(workspace.load))
    assert workspace.legend.keys == []
