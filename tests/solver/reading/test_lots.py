"""Transfers, lots, loads, unbroken runs, scrap, rework, holds and stock, as sheets give them."""

import pytest

from solver import InputError, Need, Stock
from solver.reading import load, load_progress_text, mapping_text, parse_mapping
from solver.writing import save_instance

ROUTINGS = "Part;Step;Machine;Per piece (min)\nShaft;10;Saw;1\nShaft;20;Lathe;10\nShaft;30;Mill;100"
ORDERS = "Order;Part;Quantity\nA;Shaft;100\nB;Shaft;10"
IN_LOTS = "Order;Part;Quantity;Lots\nA;Shaft;100;2"
BILL = "Part;Component;Quantity per\nShaft;Bar;1"

REWORK = "Part;Order;Step;Machine;Per piece (min)\nShaft;;10;Saw;1\nShaft;;20;Lathe;10\n"
START = "Start\n2027-03-01 08:00"


@pytest.fixture
def book(opened):
    """Reads sheets that are given as text, beside the usual routings and orders."""

    def read(mapping=None, **sheets):
        texts = {"Orders": ORDERS, "Routings": ROUTINGS} | sheets
        return opened(
            {
                title: [[cell or None for cell in line.split(";")] for line in text.split("\n")]
                for title, text in texts.items()
                if text
            },
            mapping=mapping,
        )

    return read


def left(shop):
    """The work that each job has left, step by step."""
    shop = shop.instances[0] if hasattr(shop, "instances") else shop
    return {job.name: [op.duration for op in job.work_left()] for job in shop.jobs}


def said(reading):
    return " ".join(map(str, reading.notices))


def test_an_export_in_german_and_its_mapping(book):
    sheets = {
        "Orders": "Auftrag;Artikel;Menge;Lose;Status\nA;Welle;20;2;offen\nB;Welle;5;;gesperrt",
        "Routings": "Artikel;Vorgang;Maschine;Stückzeit (min);Chargenzeit (h);Weitergabemenge;"
        "Nicht unterbrechbar\nWelle;10;Säge;1;;5;nein\nWelle;20;Ofen;;2;;ja",
        "Maschinen": "Maschine;Chargengröße\nSäge;\nOfen;8",
        "Stückliste": "Baugruppe;Komponente;Menge\nWelle;Stange;1",
        "Lager": "Artikel;Bestand;Bestellt;Erwartet am;Bestellung\nstange;4;30;600;B-7",
    }
    reading = book(**sheets)
    [shop] = reading.instances
    assert reading.doubts == []
    assert left(shop) == {"A": [10, 240], "A/2": [10, 240]}
    assert [(op.transfer, op.unbroken) for op in shop.jobs[0].operations] == [(5, False), (0, True)]
    assert shop.stock == (Stock("Stange", 4), Stock("Stange", 30, expected=600, reference="B-7"))
    assert [job.name for job in shop.on_hold] == ["B"]
    assert "1 row: 1 used" in map(str, reading.totals)
    assert book(parse_mapping(mapping_text(reading.accepted())), **sheets).instances == [shop]


@pytest.mark.parametrize(
    ("header", "holds", "work", "words", "is_doubt"),
    [
        ("Per load (h)", "40", 18, "", False),
        ("Hours per load", "40", 18, "", False),
        ("Duration per lot (h)", "40", 18, "", False),
        ("Per load (h)", "", 6, "one load there takes the whole lot", False),
        ("Per piece (h)", "40", 18, "taken as that of a whole load", True),
    ],
)
def test_the_time_of_a_load(book, header, holds, work, words, is_doubt):
    reading = book(
        Routings=f"Part;Machine;{header}\nShaft;Oven;6", Machines=f"Machine;Holds\nOven;{holds}"
    )
    assert (left(reading)["A"], bool(reading.doubts)) == ([work], is_doubt)
    assert words in said(reading)


def test_without_holds_each_lot_takes_a_whole_load(book, tmp_path):
    reading = book(Orders=IN_LOTS, Routings="Part;Machine;Per load\nShaft;Oven;6")
    assert left(reading) == {"A": [6], "A/2": [6]}
    for path in (tmp_path / "shop.csv", tmp_path / "shop.xlsx"):
        save_instance(reading.instances[0], path)
        assert load(path).instances[0].jobs == reading.instances[0].jobs


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Stock": "Part;Quantity\nBar;-4", "Components": BILL}, "Stock”, cell B2.*no number"),
        ({"Stock": "Part;Quantity;ETA\nBar;;5", "Components": BILL}, "cell B2.*is missing"),
        ({"Stock": "Part;Quantity;ETA\nBar;4;soon", "Components": BILL}, "Stock”, cell C2"),
        (
            {"Stock": "Part;Quantity;ETA\nBar;4;week 12", "Components": BILL, "Plan": START},
            "cell C2.*like 2027-03-05",
        ),
        (
            {"Orders": IN_LOTS, "Routings": REWORK + "Shaft;A/2;15;Bench;2"},
            "cell B4.*the lot “A/2”",
        ),
        (
            {"Orders": "", "Routings": "Order;Due;Step;Machine;Time\nA;5;10;Saw;1\nA;9;10;Saw;1"},
            "cell C3.*each delivery a row",
        ),
        ({"Progress": "Order;Step;Good;Scrap\nB;10;8;200"}, "cell D2.*has only 10"),
        ({"Progress": "Order;Step;Scrap\nA;10;100\nB;10;10"}, "“A” is 100 short, “B” is 10"),
        ({"Progress": "Order;Step;Scrap\nA;10;-1"}, "Progress”, cell C2.*no number from 0"),
        ({"Progress": "Order;Step;Scrap\nB;10;11"}, "cell C2.*has only 10"),
        ({"Routings": "Part;Machine;Per piece;Transfer qty\nShaft;Saw;1;-5"}, "cell D2.*from 0"),
        ({"Routings": "Part;Machine;Per piece;Unbroken\nShaft;Saw;1;maybe"}, "cell D2.*yes or no"),
        ({"Routings": "Part;Machine;Per piece;Per load\nShaft;Saw;1;5"}, "cell D2.*Keep one"),
        ({"Machines": "Machine;Holds\nSaw;0\nLathe;\nMill;"}, "cell B2.*holds no pieces"),
        ({"Orders": IN_LOTS.replace("100;2", "3;4")}, "cell D2.*can't be made in 4 lots"),
        ({"Orders": IN_LOTS + ".5"}, "cell D2.*whole number"),
        ({"Orders": "Order;Part;Due\nA;Shaft;5\nA;Shaft;5"}, "cell A3.*listed twice"),
        (
            {
                "Machines": "Machine;Unbroken\nSaw;\nLathe;x\nMill;",
                "Shifts": "Days;From;To\nMon-Fri;08:00;16:00",
            },
            "Machines”, cell B3.*no stretch",
        ),
        (
            {
                "Routings": "Part;Machine;Per piece (h);Unbroken\nShaft;Saw;0.01;x\nShaft;Mill;1;x",
                "Shifts": "Days;From;To\nMon-Fri;08:00;16:00",
            },
            "Routings”, cell D3.*no stretch",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cell(book, sheets, message):
    with pytest.raises(InputError, match=message):
        book(**sheets)


@pytest.mark.parametrize(
    ("header", "cell", "reason"),
    [
        ("Status", "On Hold", "On Hold"),
        ("Status", "suspended", "suspended"),
        ("Status", "QC hold", "QC hold"),
        ("Status", "On hold - customer", "On hold - customer"),
        ("Status", "Waiting for material", "Waiting for material"),
        ("On hold", "yes", "on hold"),
        ("Hold reason", "No drawing", "No drawing"),
        ("Release", "TBD", "release TBD"),
        ("Release", "?", "release ?"),
    ],
)
@pytest.mark.parametrize("is_flat", [False, True])
def test_an_order_on_hold_keeps_its_progress(book, header, cell, reason, is_flat):
    if is_flat:
        rows = f"A;10;Saw;1;4;{cell}\nB;10;Saw;1;;"
        reading = book(Orders="", Routings=f"Order;Qty;Machine;Per piece;Done qty;{header}\n{rows}")
    else:
        reading = book(Orders=f"Order;Part;Qty;Done qty;{header}\nA;Shaft;10;4;{cell}\nB;Shaft;10")
    [job] = reading.instances[0].on_hold
    assert (job.name, job.hold, job.done_quantity, reading.doubts) == ("A", reason, 4, [])
    assert f"“A” ({reason})" in said(reading)


def test_a_status_holds_beside_a_tick_and_lots_may_have_a_point(book):
    top = "Order;Part;Quantity;Lots;Done;Status"
    reading = book(Orders=f"{top}\nA;Shaft;4;2.0;;On hold\nB;Shaft;4;1.0;;\nC;Shaft;4;;x;")
    [shop] = reading.instances
    assert ([*left(shop)], len(shop.on_hold), shop.jobs[0].lots) == (["B"], 2, 1)
    assert type(shop.jobs[0].lots) is int


def test_a_progress_sheet_puts_an_order_on_hold(book):
    reading = book(Progress="Order;Step;Status;Done quantity\nA;20;On hold;5")
    assert [job.name for job in reading.instances[0].on_hold] == ["A"]


@pytest.mark.parametrize(
    ("rows", "quantities"),
    [
        ("A;Shaft;1;50;\nA;Shaft;2;90;", {"A": 1, "A #2": 2}),
        ("A;Shaft;2;90;\nA;Shaft;1;50;", {"A": 1, "A #2": 2}),
        ("A;Shaft;1;50;Shipped\nA;Shaft;2;90;", {"A #2": 2}),
    ],
)
def test_deliveries_are_named_by_their_due_dates(book, rows, quantities):
    jobs = book(Orders=f"Order;Part;Quantity;Due;Status\n{rows}").instances[0].jobs
    assert {job.name: job.quantity for job in jobs} == quantities
    assert {job.order for job in jobs} == {"A"}


@pytest.mark.parametrize(
    ("row", "work"),
    [
        ("Shaft;A;15;Bench;2", [100, 200, 1000]),
        ("Shaft;A;20;Bench;2", [100, 200]),
        ("Shaft;a;5;Bench;2", [200, 100, 1000]),
    ],
)
@pytest.mark.parametrize("at", [0, 1, 2])
def test_a_step_for_one_order_wherever_its_row_stands(book, row, work, at):
    rows = ["Shaft;;10;Saw;1", "Shaft;;20;Lathe;10"]
    rows.insert(at, row)
    reading = book(Routings="\n".join(["Part;Order;Step;Machine;Per piece (min)", *rows]))
    assert (left(reading), reading.doubts) == ({"A": work, "B": [10, 100]}, [])


def test_a_step_for_an_unknown_order_goes_to_none_and_one_for_a_component_to_that(book):
    top = "Part;Order;Step;Machine;Per piece (min)\nShaft;;10;Saw;1\n"
    reading = book(Routings=top + "Shaft;Z;15;Bench;2")
    assert left(reading) == {"A": [100], "B": [10]}
    assert "no order “Z”" in str(*reading.doubts)
    reading = book(Routings=top + "Bar;;10;Saw;1\nBar;B/Bar;20;Bench;2", Components=BILL)
    assert left(reading) == {"A": [100], "A/Bar": [100], "B": [10], "B/Bar": [10, 20]}


@pytest.mark.parametrize(
    ("rows", "first", "second"),
    [
        ("A;10;;30;", [20, 500, 5000], [50, 500, 5000]),
        ("A;10;;70;", [500, 5000], [30, 500, 5000]),
        ("A;10;x;;", [500, 5000], [500, 5000]),
        ("A;10;;80;\nA;20;;10;", [400, 5000], [20, 500, 5000]),
        ("A;10;;96;4\nA;20;;50;", [4600], [460, 5000]),
        ("A;10;x;;\nA/2;10;;;", [500, 5000], [50, 500, 5000]),
        ("A/2;20;;5;1\nA/2;20;;5;2", [50, 500, 5000], [370, 4700]),
    ],
)
def test_progress_of_an_order_in_lots(book, rows, first, second):
    progress = f"Order;Step;Done;Done quantity;Scrap quantity\n{rows}"
    assert left(book(Orders=IN_LOTS, Progress=progress)) == {"A": first, "A/2": second}
    ledger = book(Orders=IN_LOTS).ledgers[0]
    for _ in range(2):
        ledger = load_progress_text(progress, ledger).ledger
        assert left(ledger.work_left) == {"A": first, "A/2": second}


def test_an_orders_own_row_speaks_of_all_its_lots(book):
    top = "Order;Part;Quantity;Lots;Next step;Done quantity;On machine"
    reading = book(Orders=f"{top}\nA;Shaft;90;3;30;40;Mill")
    assert left(reading) == {"A/2": [2000], "A/3": [3000]}
    assert reading.instances[0].jobs[0].on_machine == "Mill"


def test_a_count_goes_on_to_the_next_delivery_but_a_tick_does_not(book):
    orders = "Order;Part;Quantity;Due\nA;Shaft;10;50\nA;Shaft;10;90"
    told = "Order;Step;Done;Done quantity\nA;10;"
    assert left(book(Orders=orders, Progress=told + ";14"))["A #2"] == [6, 100, 1000]
    assert left(book(Orders=orders, Progress=told + "x;"))["A #2"] == [10, 100, 1000]


@pytest.mark.parametrize(
    ("first", "second", "work"),
    [
        (";40;", ";10;", [60, 900]),
        ("In progress;;", ";10;", [90, 900]),
        (";;", ";10;", [900]),
        ("Done;97;3", ";10;", [870]),
    ],
)
def test_steps_of_a_flat_table_overlap(book, first, second, work):
    top = "Order;Quantity;Step;Machine;Per piece;Status;Done quantity;Scrap"
    rows = f"A;100;10;Saw;1;{first}\nA;100;20;Mill;10;{second}\nB;1;10;Saw;1;Done;;"
    assert left(book(Orders="", Routings=f"{top}\n{rows}")) == {"A": work}


def test_steps_on_one_machine_must_fit_into_a_load(book):
    sheets = {
        "Routings": "Part;Machine;Per load\nShaft;Oven;6",
        "Progress": "Order;On machine\nA;Oven\nB;Oven",
    }
    jobs = book(**sheets, Machines="Machine;Holds\nOven;110").instances[0].jobs
    assert [job.on_machine for job in jobs] == ["Oven", "Oven"]
    with pytest.raises(InputError, match=r"cell B3.*up to 100 pieces"):
        book(**sheets, Machines="Machine;Holds\nOven;100")


def test_a_step_that_gives_up_its_machine_is_named(book):
    reading = book(Progress="Order;Step;Done quantity;On machine\nA;10;40;\nA;20;10;Lathe")
    assert "a step before them rests: “A” step 20 on Lathe" in said(reading)


def test_pins_and_needs_name_a_lot(book):
    orders = "Order;Part;Quantity;Lots;Needs\nA;Shaft;100;2;\nB;Shaft;1;;A/2"
    [shop] = book(Orders=orders, Pins="Order;Step;Machine;Place\nA/2;10;Saw;1").instances
    assert (shop.pins[0].job, shop.jobs[2].needs) == ("A/2", (Need("A/2"),))


def test_the_stock_is_counted_after_what_has_begun(book):
    sheets = {"Components": BILL, "Stock": "Part;Quantity\nBar;10"}
    assert [*left(book(**sheets))] == ["B"]
    assert [*left(book(**sheets, Progress="Order;Step;Done quantity\nA;10;1"))] == ["A", "B"]


def test_stock_that_no_order_can_count_on_is_named(book):
    reading = book(Components=BILL, Stock="Part;Quantity;Expected\nBar;10;\nBar;500;TBD")
    assert ([*left(reading)], "has no date" in said(reading)) == (["B"], True)
    [doubt] = book(Components=BILL, Stock="Part;Quantity\nBars;10").doubts
    assert "“Bar”" in str(doubt)
    reading = book(Stock="Part;Quantity\nShaft;500")
    assert (reading.instances[0].stock, "needs a bill" in said(reading)) == ((), True)


@pytest.mark.parametrize(
    ("header", "cell", "is_held"),
    [
        ("Status", "Blocked", True),
        ("Status", "No hold", False),
        ("Status", "Hold released", False),
        ("On hold", "n/a", False),
        ("On hold", "released", False),
        ("On hold", "not on hold", False),
        ("On hold", "not released", True),
    ],
)
def test_words_that_hold_an_order_or_do_not(book, header, cell, is_held):
    reading = book(
        Orders=f"Order;Part;Qty;{header}\nA;Shaft;1;{cell}\nB;Shaft;1;\nC;Shaft;1;On hold"
    )
    assert ([*left(reading)], reading.doubts) == (["A", "B"][is_held:], [])


def test_a_blocked_step_only_waits_for_its_turn(book):
    reading = book(Progress="Order;Step;Status\nA;20;Blocked")
    assert ([*left(reading)], "wait for its turn" in said(reading)) == (["A", "B"], True)


@pytest.mark.parametrize(
    ("rows", "is_doubt"),
    [(";A;15;Bench;2", True), (";A;10;Bench;2", True), (";A;10;Saw;2\n;A;20;Bench;2", False)],
)
def test_rework_without_its_part_is_doubted(book, rows, is_doubt):
    doubts = book(Routings=REWORK + rows).doubts
    assert ["name the part on them too" in str(each) for each in doubts] == [True] * is_doubt


def test_rework_that_is_all_that_is_left_reads_back_without_a_doubt(book, tmp_path):
    reading = book(Routings=REWORK + "Shaft;A;25;Bench;2", Progress="Order;Step;Done\nA;20;x")
    save_instance(reading.instances[0], tmp_path / "shop.xlsx")
    again = load(tmp_path / "shop.xlsx")
    assert (left(again)["A"], again.doubts) == ([200], [])


def test_rework_on_a_sheet_of_its_own_for_some_pieces_or_for_a_listed_lot(book):
    top = "Part;Order;Step;Machine;Per piece (min);Quantity\n"
    reading = book(Rework=top + "Shaft;B;15;Bench;2;3")
    assert (left(reading)["B"], reading.doubts) == ([10, 6, 100, 1000], [])
    lots = "Order;Part;Quantity;Lot of\nA;Shaft;1;\nA/2;Shaft;1;A"
    reading = book(Orders=lots, Routings=REWORK + "Shaft;A/2;15;Bench;2")
    assert left(reading) == {"A": [1, 10], "A/2": [1, 2, 10]}
    [doubt] = book(Rework=top.replace("Quantity", "Done qty") + "Shaft;B;15;Bench;2;3").doubts
    assert "is not read on a step for one order" in str(doubt)


@pytest.mark.parametrize(("rows", "is_named"), [("A;20;4", True), ("A;15;100\nA;20;4", False)])
def test_rework_that_a_later_step_has_passed_is_named(book, rows, is_named):
    reading = book(Routings=REWORK + "Shaft;A;15;Bench;2", Progress=f"Order;Step;Good\n{rows}")
    assert (left(reading)["A"], "“A” step 15" in said(reading)) == ([960], is_named)


@pytest.mark.parametrize(
    ("orders", "rows", "work", "short"),
    [
        ("A;Shaft;10;", "A;10;8;2", {"A": [80, 800]}, {"A": 2}),
        ("A;Shaft;9;", "A;10;8;2", {"A": [80, 800]}, {"A": 1}),
        ("A;Shaft;8;", "A;10;8;2", {"A": [80, 800]}, {}),
        ("A;Shaft;3;", "A;10;3;7", {"A": [30, 300]}, {}),
        ("A;Shaft;7;", "A;10;8;2\nA;20;3;1", {"A": [40, 700]}, {}),
        ("A;Shaft;8;", "A;10;10;\nA;20;3;2", {"A": [50, 800]}, {}),
        ("A;Shaft;8;2", "A;10;8;2", {"A": [30, 300], "A/2": [50, 500]}, {}),
        ("A;Shaft;8;2", "A;10;3;2\nA/2;10;;", {"A": [30, 300], "A/2": [5, 50, 500]}, {}),
        ("A;Shaft;8;\nA2;Shaft;2;", "A;10;8;2", {"A": [80, 800], "A2": [2, 20, 200]}, {}),
    ],
)
def test_a_lower_quantity_accepts_the_scrap(book, orders, rows, work, short):
    orders, progress = f"Order;Part;Quantity;Lots\n{orders}", f"Order;Step;Good;Scrap\n{rows}"
    reading = book(Orders=orders, Progress=progress)
    assert (left(reading), reading.ledgers[0].shortfalls, reading.doubts) == (work, short, [])
    ledger = book(Orders=orders).ledgers[0]
    for _ in range(2):
        ledger = load_progress_text(progress, ledger).ledger
        assert (left(ledger.work_left), ledger.shortfalls) == (work, short)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("B;10;4;\nB;20;6;", "counts 6 pieces, but the steps before it passed on 4"),
        ("B;10;4;\nB;30;3;2", "counts 5 pieces, but the steps before it passed on 4"),
        ("B;10;8;2\nB;20;10;", "counts 10 pieces, but the steps before it passed on 8"),
    ],
)
def test_a_count_that_cannot_be_is_doubted(book, rows, words):
    [doubt] = book(Progress=f"Order;Step;Good;Scrap\n{rows}").doubts
    assert words in str(doubt)


def test_a_pin_of_an_order_holds_for_all_its_lots_unless_they_are_named(book, tmp_path):
    top = "Order;Step;Machine;Place;Not before\nA;10;Saw;1;30"

    def pins(shop):
        return sorted((pin.job, pin.machine, pin.place, pin.not_before) for pin in shop.pins)

    [shop] = book(Orders=IN_LOTS, Pins=top).instances
    assert pins(shop) == [("A", "Saw", 1, 30), ("A/2", "Saw", 0, 30)]
    done = "Order;Step;Done\nA;30;x\nA/2;10;"
    assert pins(*book(Orders=IN_LOTS, Pins=top, Progress=done).instances) == pins(shop)[1:]
    [shop] = book(Orders=IN_LOTS, Pins=top + "\nA/2;;;;").instances
    save_instance(shop, tmp_path / "shop.xlsx")
    assert pins(shop) == pins(*load(tmp_path / "shop.xlsx").instances) == [("A", "Saw", 1, 30)]


@pytest.mark.parametrize(("unit", "doubts"), [("kg", 1), ("m²", 1), ("pcs", 0)])
def test_a_load_in_another_unit_than_pieces_is_doubted(book, unit, doubts):
    machines = f"Machine;Holds ({unit})\nOven;500"
    assert (
        len(book(Routings="Part;Machine;Per load\nShaft;Oven;6", Machines=machines).doubts)
        == doubts
    )


def test_a_component_that_is_late_or_short_names_its_order(book):
    sheets = {
        "Orders": "Order;Part;Quantity;Due\nA;Box;10;500",
        "Routings": ROUTINGS + "\nBox;10;Bench;1",
        "Components": "Part;Component;Quantity per\nBox;Shaft;2",
    }
    for arrives, is_late in ((490, False), (491, True)):
        reading = book(**sheets, Stock=f"Part;Quantity;Expected\nShaft;20;{arrives}")
        assert ("wait for a receipt: “A” for “Shaft”" in said(reading)) == is_late
    reading = book(**sheets, Progress="Order;Step;Good;Scrap\nA/Shaft;10;17;3")
    assert "3 short, which leaves “A” without parts for 2" in said(reading)
