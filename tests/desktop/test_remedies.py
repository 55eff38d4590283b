"""Asking the window what would help, in shops whose answer is known by hand."""

import threading
from dataclasses import replace

import pytest

from hga_desktop.controllers.planning import advising
from hga_desktop.project.project import Focus
from solver import Instance, Job, Machine, Operation, Person, Settings, catalog, solve
from solver.planning import what_would_help
from tests.desktop.driver import file_named, message_saying, press
from tests.desktop.tour import cut_off

ASK = "Solve > What Would Help?"
HIRE, TEACH = "Hire someone like Ada", "Teach <b>Ben to set up and run Mill"
SHOP = Instance(
    [
        Job([Operation(machine, 4)], name=name, due=4)
        for machine, name in (("Saw", "A"), ("Mill", "B"))
    ],
    machines=[Machine("Saw"), Machine("Mill")],
    people=[Person("Ada", can_run=["Saw", "Mill"]), Person("<b>Ben", can_run=[])],
    unit="hours",
    name="Works",
)


@pytest.fixture
def gate(monkeypatch):
    """Searches have no clock. While the gate is shut, they stand after the first estimate."""
    is_open = threading.Event()
    is_open.set()

    def briefly(ledger, plan, settings, stop, on_progress):
        def report(advice):
            on_progress(advice)
            while advice.estimates and not (is_open.is_set() or stop.wait(0.01)):
                pass

        brief = Settings(generations=0, threads=1)
        return what_would_help(ledger, plan, brief, stop=stop, on_progress=report)

    monkeypatch.setattr(advising, "what_would_help", briefly)
    return is_open


def rows(dialog):
    columns = dialog.table.table.columns
    return [[each.text(at) for each in columns] for at in range(len(columns[0].values))]


def finished(app):
    app.qtbot.waitUntil(lambda: not app.window.advising.is_running, timeout=30_000)
    return app.window.advising.dialog


def test_remedies_are_ranked_and_one_opens_as_a_what_if_that_can_be_saved(app, gate, tmp_path):
    app.show(plan := solve(SHOP, engine="edd").schedule)
    app.project.set_focus(Focus(job=1))
    assert "nobody is free to run it: Ada is busy" in app.workspace.details.order.reasons.text()
    press(app.workspace.details, "What Would Help?")
    dialog, real = finished(app), app.project.shop
    assert rows(dialog) == [[each, "1 more", "0", "4 h less (100 %)"] for each in (HIRE, TEACH)]
    assert dialog.headline.text() == "Works has 1 late order."
    assert not cut_off(dialog)

    dialog.table.selectRow(1)
    assert "No longer late: B." in dialog.detail.text()
    press(dialog, "Open as What-If")
    assert [shop.instance.name for shop in app.project.shops] == ["Works", TEACH]
    assert app.project.schedule.people == [("Ada",), ("<b>Ben",)]
    assert (real.instance, real.latest.schedule, dialog.isVisible()) == (SHOP, plan, False)
    assert app.workspace.comparison.headline.text().endswith(
        "No longer late: B. Changed skills: <b>Ben. <b>Ben takes over 1 step from someone else."
    )

    press(app.workspace.banner, "Other Remedies")
    dialog.table.selectRow(0)
    press(dialog, "Open as What-If")
    assert "New in the crew: New hire." in app.workspace.comparison.headline.text()
    what_if, path = app.project.schedule, tmp_path / "works.hga"
    app.menu("File > Save Project", file_named(path))
    app.project.reset([], None)
    app.window.opening.open_paths([path])
    assert app.project.schedule == what_if
    app.menu("Edit > Adopt the What-If", message_saying("New hire", "Adopt"))
    assert (app.project.shop.instance.name, app.project.schedule) == ("Works", what_if)


def test_estimates_show_as_they_come_and_the_search_can_be_stopped_and_repeated(app, gate):
    gate.clear()
    app.show(solve(SHOP, engine="edd").schedule)
    app.menu(ASK)
    dialog = app.window.advising.dialog
    app.qtbot.waitUntil(lambda: dialog.status.text() == "1 more to try…", timeout=30_000)
    assert rows(dialog) == [[HIRE, "1 more", "0", "4 h less (100 %)"], [TEACH, "", "", ""]]
    press(dialog, "Stop")
    assert finished(app).status.text().startswith("Stopped early")
    assert rows(dialog)[1] == [TEACH, "", "", ""]

    gate.set()
    press(dialog, "Try Again")
    assert rows(finished(app))[1][:2] == [TEACH, "1 more"]


def test_closing_the_window_ends_the_search(app, gate):
    gate.clear()
    app.show(solve(SHOP, engine="edd").schedule)
    app.menu(ASK)
    app.project.undo_stack.setClean()
    app.window.close()
    assert not app.window.advising.is_running


def test_it_says_so_if_no_late_order_waits_for_anything(app, gate):
    app.show(solve(Instance([Job([Operation("Saw", 5)], due=2)]), engine="edd").schedule)
    app.menu(ASK)
    dialog = finished(app)
    assert (rows(dialog), dialog.table.isVisible()) == ([], False)
    assert "don't wait for anything" in dialog.remark.text()


def test_it_is_offered_only_where_orders_are_late(app):
    on_time = replace(SHOP, jobs=SHOP.jobs[:1])
    for shop, is_offered in ((catalog.instance("ft06"), False), (on_time, False), (SHOP, True)):
        app.show(solve(shop, engine="edd").schedule)
        assert app.window.commands["advising.ask"].isVisible() == is_offered
        assert app.workspace.details.late_orders.help.isVisible() == is_offered
