"""A reading that may give a wrong plan says so, once, and a clean one doesn't."""

import warnings

import pytest

from solver import RESOURCES, Doubt, InputError, read, solve
from solver.reading import load, load_text, mapping_text, parse_mapping
from solver.writing import write_template
from tests.samples import TOTALS, shared_file
from tests.shops import routes_of
from tests.solver.reading.books import Shown, ods_of, xls, xlsb, xlsx
from tests.solver.reading.test_sheets import table

ROUTINGS = table("Part;Step;Machine;Minutes per piece\nHub;10;Saw;2\nHub;20;Mill;1\nPin;10;Saw;3")
ORDERS = table("Order;Part;Quantity\nA;Hub;10\nB;Pin;10")
BOOK = {"Routings": ROUTINGS, "Orders": ORDERS}


def kinds(reading):
    return [each.doubt for each in reading.doubts]


def written(mapping):
    return parse_mapping(mapping_text(mapping))


def test_the_template_and_the_examples_have_none(tmp_path):
    write_template(template := tmp_path / "template.xlsx")
    for path in (template, *(RESOURCES / "examples").glob("*.[cx]*")):
        assert load(path).doubts == []


@pytest.mark.parametrize("name", ["works-1000", "gears-60", "crew-30", "ft10-p5"])
def test_the_benchmark_shops_have_none(name):
    assert load(shared_file(f"benchmarks/shops/{name}.xlsx")).doubts == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("two-machine-tables", "Floor area"),
        ("demand-id", None),
        ("text-steps.csv", "estimated_time"),
        ("same-step-twice.csv", None),
        ("chinese-headers.csv", None),
        ("oven-cycle.xlsx", "“Cycle (min)”"),
        ("step-without-machine-row", "Hub 20 30"),
        ("rates-per-machine", "alternatives"),
        ("log.csv", "no shop"),
        ("min-max-delay.csv", "a longest wait can't be planned"),
        ("no-wait.csv", "“No wait” is not used"),
    ],
)
def test_the_shared_samples(name, words):
    reading = load(shared_file(f"samples/doubts/{name}"))
    assert reading.instances[0].total_duration == TOTALS[f"doubts/{name}"]
    assert words in " ".join(map(str, reading.doubts)) if words else not reading.doubts


@pytest.mark.parametrize(
    ("header", "cell", "kind"),
    [
        ("Soak", "45", "unused_column"),
        ("Soak", "1,5 h", "unused_column"),
        ("Wanted", "2027-03-05", "unused_column"),
        ("Phase of order", "Cancelled", "unused_column"),
        ("Approved", "yes", "unused_column"),
        ("Predecessor", "Z", "unused_column"),
        ("Scrap rate", "0.1", "unplannable"),
        ("UoM", "kg", "quantity_unit"),
        ("Status", "Scrapped", "unused_column"),
        ("Status", "Open", None),
        ("Due", "soon", "unreadable"),
        ("Planned setup", "5", "guessed"),
        ("Demand no.", "7001", None),
        ("UoM", "pcs", None),
        ("Unit price", "4.5", None),
        ("Colour", "Red", None),
        ("Soak", "0", None),
        ("Soak (info)", "45", None),
    ],
)
def test_a_further_column_of_the_orders(opened, header, cell, kind):
    title = "Routings" if "setup" in header else "Orders"
    top, *rows = BOOK[title]
    cells = [cell, "7002" if cell == "7001" else cell, cell]
    rows = [[*row, own] for row, own in zip(rows, cells, strict=False)]
    reading = opened(BOOK | {title: [[*top, header], *rows]})
    assert kinds(reading) == [kind] * bool(kind)
    assert all(each.place[1::2] == (title, len(top)) for each in reading.doubts)


@pytest.mark.parametrize("header", ["demandid", "Demand ID", "Qty code", "No wait", "Time no."])
def test_a_header_that_names_something_is_no_amount(header):
    [job] = load_text(f"Job,Machine,Per piece,{header}\nA,Saw,2,7\n", "x").instances[0].jobs
    assert (job.quantity, job.operations[0].duration, job.operations[0].wait) == (1, 2, 0)


def test_a_minimum_delay_is_not_in_minutes():
    [shop] = load_text("Job,Machine,Hours,MinDelay\nA,Coat,2,3\nA,Oven,4,\n", "x").instances
    assert solve(shop, generations=1).schedule.makespan == 9


def test_needed_on_is_a_due_date():
    text = "Job,Machine,Hours,Needed on\nA,Saw,2,2027-03-02\n"
    assert load_text(text, "x", plan_start="2027-03-01").instances[0].jobs[0].due == 48


@pytest.mark.parametrize("book", [xlsx, xls, xlsb])
@pytest.mark.parametrize("codes", [('0" h"', '0" min"'), (r"0.0\ \h", 'General" mins"')])
def test_a_number_has_the_unit_that_its_format_shows(opened, book, codes):
    rows = [["A", "Saw", Shown(2, codes[0])], ["A", "Mill", Shown(30, codes[1])]]
    [shop] = opened(book([["Job", "Machine", "Duration"], *rows])).instances
    assert (shop.total_duration, shop.unit) == (2.5, "hours")


def test_so_has_one_of_libreoffices(opened):
    def cell(text, value=None):
        kind = f'"float" office:value="{value}"' if value else '"string"'
        return (
            f"<table:table-cell office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"
        )

    rows = [map(cell, ("Job", "Machine", "Hours")), (cell("A"), cell("Saw"), cell("30 min", 30))]
    xml = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    assert opened(ods_of(xml)).instances[0].total_duration == 0.5


@pytest.mark.parametrize(
    ("rows", "is_doubted"),
    [
        ("What;Until\nMill;Friday", True),
        ("Colour;Code\nRed;7", False),
        ("Part;Component;Quantity\nHub;Nut;4", True),
    ],
)
def test_an_unused_table_is_a_doubt_if_it_names_the_shops_things(opened, rows, is_doubted):
    assert kinds(opened(BOOK | {"S": table(rows)})) == ["unused_table"] * is_doubted


def test_a_join_is_a_doubt_unless_both_columns_are_named_as_keys(opened):
    def joined(column):
        steps = table(f"Job;{column};Hours\nA;x1;2")
        return opened({"Steps": steps, "centres": table("id;Machine\nx1;Saw\nx2;Mill")})

    assert (kinds(joined("centre_id")), kinds(joined("Where"))) == ([], ["joined"])


def test_a_duration_is_joined_to_nothing(opened):
    sheets = {
        "Steps": table("Job;Duration\nA;9 d\nA;4 d"),
        "Buying": table("Machine;Lead\nX;9 d\nY;4 d"),
    }
    with pytest.raises(InputError):
        opened(sheets)


def test_a_closure_of_all_machines_is_a_doubt_unless_the_title_says_so(opened):
    days = table("From;To\n2027-03-02;2027-03-03")
    found = [
        kinds(opened(BOOK | {title: days}, plan_start="2027-03-01")) for title in ("S", "Closed")
    ]
    assert found == [["closes_all"], []]


def test_a_guessed_encoding_is_a_doubt_only_where_it_changes_a_name(opened):
    text = "Job,Machine,Hours,Bemerkung\nA,{},2,Größe prüfen und später wählen\n"
    found = [kinds(opened(text.format(name).encode("cp1252"))) for name in ("Säge", "Saw")]
    assert found == [["encoding"], []]


def test_an_orders_sheet_without_rows_orders_nothing(opened):
    with pytest.raises(InputError, match="“Orders” has a header but no orders"):
        opened(BOOK | {"Orders": ORDERS[:1]})


def test_named_operations_that_share_a_number():
    text = "Job,Step,Operation,Machine,Time\nA,10,Sand,Bench,6\nA,10,Oil,{},4\nA,20,Dry,Oven,5\n"
    one_machine = load_text(text.format("Bench"), "x")
    assert [each.step for each in one_machine.instances[0].jobs[0].operations] == [
        "10",
        "10.1",
        "20",
    ]
    open_question = load_text(text.format("Vat"), "x")
    assert kinds(open_question) == ["question"]
    answered = load_text(text.format("Vat"), "x", answers={"same_step": "steps"})
    totals = [each.instances[0].total_duration for each in (one_machine, open_question, answered)]
    assert (totals, one_machine.doubts, answered.doubts) == ([15, 9, 15], [], [])


@pytest.mark.parametrize(
    ("numbers", "is_doubted"), [("1224", True), ("1134", True), ("2234", True), ("1223", False)]
)
def test_a_repeated_step_beside_a_missing_one_may_be_a_slip(numbers, is_doubted):
    rows = "".join(f"A,{number}0,M{at},1\n" for at, number in enumerate(numbers))
    assert kinds(load_text(f"Job,Step,Machine,Time\n{rows}", "x")) == ["alternatives"] * is_doubted


def test_steps_that_are_words_go_by_their_rows():
    reading = load_text("Job,Step,Machine,Time\nA,P1-S2,Saw,1\nA,P1-S1,Mill,2\n", "x")
    assert (routes_of(reading.instances[0]), kinds(reading)) == (
        [[("Saw", 1), ("Mill", 2)]],
        ["guessed"],
    )


@pytest.mark.parametrize(("third", "found"), [("Mill", []), ("Cost", ["guessed"])])
def test_an_unknown_column_among_those_of_machines_may_be_none(third, found):
    assert kinds(load_text(f"Job,Saw,Drill,{third}\nA,5,6,70\n", "x")) == found


def test_a_machine_may_stand_on_two_sheets(opened):
    first = table("Machine;Hall;Efficiency\nSaw;North\nMill;North;50")
    second = table("Machine;Group;Available from\nSaw;Cutters;25")
    [shop] = opened(BOOK | {"Machines": first, "More machines": second}).instances
    assert (shop.total_duration, shop.machines[0].available_from) == (70, 25)
    assert shop.machines[0].group == "Cutters"
    with pytest.raises(InputError, match="cell B2: Sheet “Machines”, row 3 says otherwise"):
        opened(BOOK | {"Machines": first, "More machines": table("Machine;Efficiency\nMill;80")})


def test_accepted_doubts_stay_settled_and_only_new_ones_are_raised(opened):
    def book(*headers, **sheets):
        rows = [[*row, *[5] * len(headers)] for row in ROUTINGS[1:]]
        orders = table("Order;Part;Planned qty;Priority\nA;Hub;10;1\nB;Pin;10;2")
        return {"Routings": [[*ROUTINGS[0], *headers], *rows], "Orders": orders} | sheets

    first = opened(book("Soak"))
    assert sorted(kinds(first)) == ["guessed", "question", "unused_column"]
    again = opened(book("Soak"), mapping=(mapping := written(first.accepted())))
    assert (again.doubts, again.instances) == ([], first.instances)
    later = opened(book("Soak", "Bake", Closed=table("Date\n2027-03-02")), mapping=mapping)
    assert [each.key for each in later.doubts] == [
        "unused_table: Closed, 1 wide",
        "unused_column: routings/Bake",
    ]


@pytest.mark.parametrize("first", ["Open", "Done"])
def test_a_state_that_is_new_is_a_new_doubt(opened, first):
    text = "Job,Machine,Time,Status\nA,Saw,2,{}\nB,Saw,2,Limbo\nC,Saw,2,{}\n"
    mapping = written(opened(text.format(first, "Open")).accepted())
    assert opened(text.format(first, "Open"), mapping=mapping).doubts == []
    assert opened(text.format(first, "Parked"), mapping=mapping).doubts


def test_a_column_that_the_user_leaves_out_is_no_doubt(opened):
    text = "Job,Machine,Time,Due\nA,Saw,2,9\n"
    mapping = 'name = "x"\nis = "routings"\ncolumns = { job = 1, machine = 2, duration = 3 }'
    assert opened(text, mapping=parse_mapping(f"[[table]]\n{mapping}")).doubts == []
    assert opened(text, columns={"due": ""}).doubts == []
    assert kinds(opened(text, mapping=parse_mapping(f"accepted = []\n[[table]]\n{mapping}")))


def test_python_gets_doubts_as_warnings_of_their_own(tmp_path):
    (path := tmp_path / "shop.csv").write_text("Job,Machine,Time,Soak\nA,Saw,2,9\n", "utf-8")
    with warnings.catch_warnings(), pytest.raises(Doubt, match="“Soak” is not used"):
        warnings.simplefilter("error", Doubt)
        read(path)
