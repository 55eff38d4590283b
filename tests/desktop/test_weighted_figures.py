"""An order that is 8 hours late and has a weight of 2 is nowhere 16 hours late."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtWidgets import QLabel

from hga_desktop.panels.details import _why_not_slip
from hga_desktop.project.goals import effect_of_move, measure_of, show_total_lateness, show_value
from solver import Instance, Job, Operation, Schedule
from solver.engines import Objective

SHOP = Instance(
    [
        Job([Operation("Saw", 600)], name="A", due=120, weight=2),
        Job([Operation("Saw", 60)], name="B", due=660),
    ],
    start=datetime(2027, 3, 1),
    unit="minutes",
)
PLAN = Schedule(SHOP, [0, 600])


def test_the_window_shows_hours_by_the_clock_and_weights_as_points(app):
    app.show(PLAN)
    app.workspace.show_runs()
    cost, runs = app.workspace.summary.cost, app.workspace.runs.table.columns
    assert (cost.title.text(), cost.value.text()) == ("Lateness · proven optimal by weight", "8 h")
    assert "16 points" in cost.toolTip()
    cells = {each.title: each.text(0) for each in runs}
    assert (cells["Lateness"], cells["Weighted lateness"]) == ("8 h", "16 points")
    assert cells["Weighted lead times"] == "31 points"
    assert not [each for each in app.window.findChildren(QLabel) if "16 h" in each.text()]


def test_lists_and_sentences_do_the_same():
    goal = Objective.TARDINESS
    assert (show_value(PLAN, goal), show_total_lateness(PLAN)) == ("8 h late", "8 h in all")
    assert "lateness 2 points more" in effect_of_move(PLAN, Schedule(SHOP, [60, 0]), 0, goal)
    assert measure_of(SHOP, goal) == ("Weighted lateness (points)", pytest.approx(1 / 60))


def test_without_dates_a_weighted_figure_has_its_symbol_and_no_unit():
    plan = Schedule(replace(SHOP, start=None), [0, 600])
    assert show_value(plan, Objective.TARDINESS) == "ΣwT 960"
    assert measure_of(plan.instance, Objective.TARDINESS) == ("Weighted tardiness", 1)


def test_a_re_plan_with_more_hours_of_lateness_says_why():
    jobs = [replace(SHOP.jobs[0], weight=20), replace(SHOP.jobs[1], due=60)]
    shop = replace(SHOP, jobs=jobs)
    slipped, plan = Schedule(shop, [60, 0]), Schedule(shop, [0, 600])
    assert "important orders" in _why_not_slip(slipped, plan, 10)[0]
    assert _why_not_slip(plan, slipped, 10) == []
