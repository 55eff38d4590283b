"""A planner's shop is three files, and one morning the orders are exported again."""

import pytest

from tests.desktop.driver import answering, button_named, file_named, message_saying, press
from tests.desktop.editing import type_keys
from tests.desktop.importing import accepting, write
from tests.desktop.test_stories import EXPORTS, MONDAY, TUESDAY, do_next, solve

ORDERS = EXPORTS["Work orders"]
NEW_ORDER = "WO-507;BR-20;10;16.03.2027;Tarnlow Pumps\n"


@pytest.fixture
def export(app, tmp_path, set_time):
    """Plan on Monday. The function that is returned writes Tuesday's orders over the old ones."""
    set_time(MONDAY)
    app.window.opening.open_paths(write(tmp_path / "ERP", **EXPORTS))
    solve(app)
    set_time(TUESDAY)
    return lambda text: (tmp_path / "ERP/Work orders.csv").write_text(text, "utf-8")


def test_dropping_an_order_that_was_marked_as_unfinished_is_said(app, export):
    app.menu("Solve > Re-plan")
    app.activate()
    type_keys("501n")
    export("".join(line for line in ORDERS.splitlines(True) if line[:6] not in "WO-501 WO-506"))
    app.menu("File > Reload", accepting(app, "day or the month"))
    assert "though you marked work as left: WO-501." in app.banner
    assert "2 orders are gone" in app.banner


@pytest.mark.parametrize("is_filled_in", [True, False])
def test_a_larger_quantity_is_a_further_lot_if_the_plan_has_done_a_step(app, export, is_filled_in):
    if is_filled_in:
        app.menu("Solve > Re-plan")
    export(ORDERS.replace("WO-501;BR-20;60", "WO-501;BR-20;100"))
    app.menu(
        "File > Reload",
        *[message_saying("Was the work until then done?", "Done as Planned")] * (not is_filled_in),
    )
    assert "The further pieces are a lot of their own: WO-501/2 (40)." in app.banner
    ledger = app.project.shop.ledger
    lots = {n: (ledger.orders[n].quantity, ledger.places_left(n)) for n in ledger.lots_of("WO-501")}
    assert lots == {"WO-501": (60, [1, 2]), "WO-501/2": (40, [0, 1, 2])}


@pytest.fixture
def numbered_quote(app, export):
    """Accept a quote, which the office then numbers. Return the queues that have it."""
    app.menu("Solve > Re-plan")
    solve(app)
    app.menu("Solve > Quote a Date", button_named("Accept the Order"))
    quoted = app.project.shop.ledger.orders["New order 1"]
    export(f"{ORDERS}WO-507;{quoted.part};{quoted.quantity:g};16.03.2027;\n")
    return turns(app)


def turns(app):
    rows = sorted(app.project.schedule, key=lambda row: (row.machine, row.start))
    return [(row.machine, row.job.replace("New order 1", "WO-507")) for row in rows]


def test_a_quote_that_the_office_has_numbered_keeps_its_place_and_colour(app, numbered_quote):
    shop = app.project.shop
    colour = shop.colours["New order 1"]
    app.menu("File > Reload", answering("Same Order: now WO-507"))
    assert "New order 1 is now WO-507." in app.banner
    assert "New order 1" not in shop.ledger.orders
    assert (turns(app), shop.colours["WO-507"]) == (numbered_quote, colour)
    app.menu("Edit > Undo")
    assert (turns(app), shop.colours["New order 1"]) == (numbered_quote, colour)


def test_two_orders_that_are_one_can_be_joined_later(app, numbered_quote):
    def join(dialog):
        assert dialog.names == ("New order 1", "WO-507")
        press(dialog, "Same Order")

    app.menu("File > Reload", answering("Different Orders: plan both"))
    assert {"WO-507", "New order 1"} <= app.project.shop.ledger.orders.keys()
    app.menu("Solve > Same Order", join)
    assert (app.banner, turns(app)) == ("New order 1 is now WO-507.", numbered_quote)
    app.menu("Solve > Same Order")
    assert app.banner == "Every order has the number that the file gives it."


def test_a_changed_file_is_named_and_stays_the_next_thing_to_do(app, export):
    export(ORDERS + NEW_ORDER)
    app.qtbot.waitUntil(lambda: app.banner == "Work orders.csv has changed on disk.")
    app.menu("Solve > Re-plan")
    solve(app)
    do_next(app, "Reload")
    assert "WO-507" in app.project.shop.ledger.orders
    app.project.undo_stack.undo()
    assert app.workspace.details.next_step.button.text() != "Reload"


@pytest.mark.parametrize("command", ["Open", "Reload From"])
@pytest.mark.parametrize("name", ["ERP/Work orders", "Tuesday/Work orders", "ERP/Export 0302"])
def test_newer_orders_alone_take_the_place_of_the_old_ones(app, export, tmp_path, command, name):
    folder, stem = name.split("/")
    [path] = write(tmp_path / folder, **{stem: ORDERS + NEW_ORDER})
    asked = [message_saying("a part of the shop", "Update the Shop")] * (command == "Open")
    app.menu(f"File > {command}", file_named(path), *asked, button_named("Done as Planned"))
    [shop] = app.project.shops
    assert len(shop.ledger.orders["WO-507"].operations) == 3
    kept = {tmp_path / "ERP/Operations.csv", tmp_path / "ERP/Work centres.csv"}
    assert {*shop.origin.paths} == {path, *kept}
    assert app.banner.startswith(f"Reloaded {path.name}.") == (name != "ERP/Work orders")


def test_discarding_after_a_reload_says_that_the_reload_is_kept(app, export):
    export(ORDERS + NEW_ORDER)
    app.menu("File > Reload", button_named("Done as Planned"))
    app.expect(button_named("Discard"))
    press(app.workspace.replan, "Cancel")
    assert app.banner.startswith("Not all was discarded")
    assert "WO-507" in app.project.shop.ledger.orders
    for _ in range(2):
        app.menu("Edit > Undo")
    assert "WO-507" not in app.project.shop.ledger.orders


def test_another_table_is_not_taken_for_a_part_of_the_shop(app, export, tmp_path):
    app.window.opening.open_paths(write(tmp_path, other="Job,Machine,Duration\nA,Saw,2\n"))
    assert [shop.instance.name for shop in app.project.shops] == ["ERP", "other"]
