"""Progress, outside work, working days and overtime, as planners write them."""

import csv
import json
from datetime import date, datetime, time, timedelta

import pytest

from solver import InputError, read, read_schedule, solve, write_instance, write_schedule
from solver.cli import main
from solver.writing import write_progress_sheet
from tests.samples import PROGRESS, progress_sample
from tests.shops import notices_of

FRIDAY = datetime(2027, 3, 5, 8)
PLAN = {"Plan": [["Start"], [FRIDAY]]}


def table(text):
    return [[cell.strip() or None for cell in line.split(";")] for line in text.split("\n")]


SHAFTS = {
    "Orders": table("Order;Part;Quantity\nA;Shaft;100\nB;Shaft;10"),
    "Routings": table(
        "Part;Step;Machine;Setup (min);Per piece (min)\n"
        "Shaft;10;Lathe 1|Lathe 2;30;2\nShaft;20;Mill;10;1"
    ),
}
SAW = {
    "Routings": table("Order;Machine;Hours\nA;Saw;12"),
    "Shifts": table("Days;From;To\nMon-Fri;08:00;16:00"),
    **PLAN,
}


def works(reading, order="A"):
    schedule = solve(reading.instances[0], engine="spt").schedule
    return [row.duration for row in schedule if row.job == order]


def makespan(reading):
    return solve(reading.instances[0], generations=1).schedule.makespan


@pytest.mark.filterwarnings("ignore::solver.Notice")
@pytest.mark.parametrize(("name", "objective", "value"), PROGRESS)
def test_each_sample_gives_its_result_and_reads_back_equal(name, objective, value, tmp_path):
    shop = read(progress_sample(name))
    schedule = solve(shop, objective=objective, generations=1).schedule
    assert schedule.value(objective) == value
    write_instance(shop, tmp_path / f"{name}.xlsx")
    assert read(tmp_path / f"{name}.xlsx") == shop
    for kind in ("csv", "json", "xlsx"):
        write_schedule(schedule, tmp_path / f"plan.{kind}")
        assert read_schedule(tmp_path / f"plan.{kind}", shop) == schedule


@pytest.mark.parametrize(
    ("columns", "cells", "left"),
    [
        ("Done quantity", "60", [110, 110]),
        ("Done quantity;On machine", "60;lathe 2", [80, 110]),
        ("Done quantity;Time left (h)", "60;1", [90, 110]),
        ("Next step;Qty done;On machine", "20;60;x", [40]),
        ("Done quantity", "100", [110]),
        ("Completed", "60", [110, 110]),
        ("% complete", "25", [180, 110]),
        ("On machine", "Mill", [200, 110]),
    ],
)
def test_an_orders_columns_speak_of_its_next_step(opened, columns, cells, left):
    orders = table(f"Order;Part;Quantity;{columns}\nA;Shaft;100;{cells}")
    assert works(opened(SHAFTS | {"Orders": orders})) == left


def test_pieces_are_not_taken_off_a_quantity_that_allows_for_them(opened):
    reading = opened(SHAFTS | {"Orders": table("Order;Part;Remaining qty;Qty done\nA;Shaft;40;60")})
    assert works(reading) == [110, 50]
    assert any("allows for it already" in each for each in notices_of(reading))


@pytest.mark.parametrize(
    ("rows", "left"),
    [
        ("A;10;;30;\nA;10;;20;Lathe 1", [100, 110]),
        ("A;10;;30;Lathe 1\nA;10;;20;", [130, 110]),
        ("A;10;x;;", [110]),
        ("A;20;;5;", [105]),
        ("A;10;;60;Lathe 1\nA;20;;5;", [80, 105]),
        ("A;Mill;;5;Mill", [95]),
        ("A;;;5;", [220, 110]),
        ("A;;x;;", []),
        ("A;10;no;;\nZ;10;x;;", [230, 110]),
    ],
)
def test_a_progress_sheet_adds_up_its_bookings(opened, rows, left):
    progress = table(f"Order;Step;Done;Done quantity;On machine\n{rows}")
    for title in ("Progress", "From the floor"):
        assert works(opened(SHAFTS | {title: progress})) == left


@pytest.mark.parametrize(
    ("rows", "left"),
    [
        ("A,Saw,10,100,10,10,\nA,Mill,20,100,10,5,Mill\nA,Saw,0,7,10,,", [50, 7]),
        ("A,Saw,10,100,10,5,\nA,Mill,20,100,10,,", [60, 120]),
        ("A,Saw,10,100,10,5,Saw\nA,Mill,20,100,10,5,Saw", [50, 120]),
    ],
)
def test_a_flat_table_has_progress_on_a_steps_row_and_shares_out_a_lot(opened, rows, left):
    assert (
        works(opened(f"Order,Machine,Setup,Time per lot,Quantity,Done quantity,On machine\n{rows}"))
        == left
    )


def test_steps_before_a_done_one_are_done_and_need_no_times(opened):
    reading = opened("Job,Machine,Duration,Done\nA,Saw,,\nA,Mill,2,x\nA,Saw,3,")
    assert [(op.step, op.duration) for op in reading.instances[0].jobs[0].operations] == [("3", 3)]
    assert any("taken as done too" in each for each in notices_of(reading))


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (
            {"Progress": table("Order;Step;Done\nA;30;x")},
            "cell B2: order “A” has no step “30”. Its steps are 10, 20",
        ),
        (
            {"Progress": table("Order;Step;On machine\nA;10;Lath 1")},
            "cell C2: there is no machine .* “Lathe 1”",
        ),
        (
            {"Progress": table("Order;Step;On machine\nA;10;yes")},
            "cell C2: .* Write one of Lathe 1, Lathe 2",
        ),
        (
            {"Progress": table("Order;Step;On machine\nA;20;Mill\nB;20;Mill")},
            "cell C3: “B” is on “Mill”, and so is “A”",
        ),
        (
            {"Progress": table("Order;Step;On machine;Back on\nA;20;Mill;50")},
            "cell D2: “A” can't be away",
        ),
        (
            {"Overtime": table("Machine;From;To\nMill;9;5")},
            "cell C2: the overtime ends before it begins",
        ),
        (
            {"Shifts": table("Date;From;To\n2027-03-05;08:00;09:00"), **PLAN},
            "Mill runs out of shifts",
        ),
        (
            {"Closed": table("Machine;From;To\nMill;2027-01-01;9999-12-31"), **PLAN},
            "Mill is closed for good",
        ),
    ],
)
def test_a_mistake_names_its_place_and_cause(opened, sheets, message):
    with pytest.raises(InputError, match=message):
        opened(SHAFTS | sheets)


@pytest.mark.parametrize(
    "header",
    [
        "Wait (working days)",
        "Lead time (working days)",
        "wait_business_days",
        "Liegezeit (Arbeitstage)",
    ],
)
@pytest.mark.parametrize("machine", ["", "-", "Plater"])
def test_outside_work_rests_at_the_weekend(opened, header, machine):
    routings = table(f"Order;Machine;Hours;{header}\nA;Saw;6\nA;{machine};;3")
    reading = opened({"Routings": routings, "Machines": table("Machine\nSaw"), **PLAN})
    last = list(solve(reading.instances[0]).schedule)[-1]
    assert (last.machine, last.duration, last.ends_at) == ("", 0, datetime(2027, 3, 10, 14))


@pytest.mark.parametrize(("whose", "hours"), [("", 150), ("Saw", 126)])
def test_working_days_rest_only_while_all_machines_are_closed(opened, whose, hours):
    routings = table("Order;Machine;Hours;Wait (working days)\nA;Saw;6;3\nB;Mill;1")
    closed = table(f"Machine;From;To\n{whose};2027-03-08;2027-03-08")
    assert makespan(opened({"Routings": routings, "Closed": closed, **PLAN})) == hours


def test_a_forgotten_duration_beside_a_wait_is_still_a_mistake(opened):
    with pytest.raises(InputError, match="Line 3, column 3: the duration is missing"):
        opened("Job,Machine,Duration,Cooling\nA,Saw,1,\nA,Oven,,4")


@pytest.mark.parametrize(
    ("overtime", "closed", "hours"),
    [
        ("Saw", "", 28),
        ("Saws", "", 28),
        ("Saw", "Saws", 28),
        ("", "", 76),
        ("Saws", "Saw", 76),
        ("Saw", "Saw", 76),
    ],
)
def test_of_overtime_and_a_closure_the_narrower_wins(opened, tmp_path, overtime, closed, hours):
    sheets = {
        "Machines": table("Machine;Group\nSaw;Saws\nBand saw;Saws\nMill"),
        "Overtime": table(f"Machine;Date;From;To\n{overtime};2027-03-06;08:00;12:00"),
        "Closed": table(f"Machine;From;To\n{closed};2027-03-06;2027-03-07"),
    }
    reading = opened(SAW | sheets)
    assert makespan(reading) == hours
    write_instance(reading.instances[0], tmp_path / "shop.xlsx")
    assert read(tmp_path / "shop.xlsx") == reading.instances[0]


@pytest.mark.parametrize(
    "rows",
    [
        "Days;Date;From;To\nMon-Fri;;08:00;16:00\n;2027-03-06;08:00;12:00",
        "Days;From;To\nMon-Fri;08:00;16:00\n2027-03-06;08:00;12:00",
        "Machine;From;To\nSaw;2027-03-05 08:00;2027-03-05 16:00\nSaw;2027-03-06 08:00;12:00",
        "Date;Hours\n2027-03-05;08:00-16:00\n2027-03-06;08:00-12:00",
    ],
)
def test_a_shift_with_a_date_is_overtime(opened, rows):
    assert makespan(opened(SAW | {"Shifts": table(rows)})) == 28


def test_a_due_time_leaves_a_shop_in_hours(opened, tmp_path):
    shop = opened(SAW | {"Orders": table("Order;Due\nA;2027-03-08 14:20")}).instances[0]
    assert (shop.unit, shop.exact_moment(shop.jobs[0].due)) == (
        "hours",
        datetime(2027, 3, 8, 14, 20),
    )
    write_instance(shop, tmp_path / "shop.xlsx")
    assert read(tmp_path / "shop.xlsx") == shop


@pytest.mark.parametrize(
    ("releases", "due", "start"),
    [
        ((8, None), 20, 0),
        ((-7, -3), 20, 0),
        ((8, 3), 20, 3),
        ((-90, None), -70, -90),
        ((-90, -80), -50, 0),
    ],
)
def test_without_a_start_the_plan_begins_today_unless_all_is_later_or_long_ago(
    opened, releases, due, start
):
    def day(offset):
        return "" if offset is None else date.today() + timedelta(offset)

    rows = (
        f"{name},Saw,1,{day(each)},{day(due)}" for name, each in zip("AB", releases, strict=True)
    )
    reading = opened("\n".join(["Order,Machine,Hours,Release,Due", *rows]))
    assert reading.instances[0].start == datetime.combine(day(start), time())
    assert any(
        ("today" in each) == (start == 0) for each in notices_of(reading) if "plan starts" in each
    )


@pytest.mark.filterwarnings("ignore::solver.Notice")
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_progress_sheet_that_comes_back_blank_changes_nothing(opened, tmp_path, kind):
    progress = table("Order;Step;Done quantity;On machine\nA;10;60;Lathe 2\nB;20;3")
    reading = opened(SHAFTS | {"Progress": progress})
    [shop], sheet = reading.instances, tmp_path / f"floor.{kind}"
    write_progress_sheet(reading.ledger(shop), solve(shop, engine="spt").schedule, sheet)
    assert read(tmp_path / "shop.dat", progress=sheet) == shop
    opened(SHAFTS)  # the sheet needs no earlier one
    assert read(tmp_path / "shop.dat", progress=sheet) == shop


@pytest.mark.filterwarnings("ignore::solver.Notice")
def test_a_progress_sheet_takes_the_scrap_that_the_lists_have_a_box_for(opened, tmp_path):
    reading = opened(SHAFTS)
    [shop], sheet = reading.instances, tmp_path / "floor.csv"
    write_progress_sheet(reading.ledger(shop), solve(shop, engine="spt").schedule, sheet)
    header, *rows = sheet.read_text("utf-8").splitlines()
    assert header.endswith(",Scrap quantity")
    rows = [row + "3" * (",A,10," in row) for row in rows]
    sheet.write_text("\n".join([header, *rows]), "utf-8")
    assert read(tmp_path / "shop.dat", progress=sheet).jobs[0].short == 3


def test_the_command_line_writes_a_progress_sheet_and_reads_it_back(opened, tmp_path, capsys):
    def hga(*words):
        with pytest.raises(SystemExit, match="0"):
            main([*map(str, words)])
        return capsys.readouterr().out

    opened(SHAFTS)
    shop, sheet = tmp_path / "shop.dat", tmp_path / "floor.csv"
    hga("solve", shop, "--engine", "spt", "--progress-sheet", sheet)
    rows = list(csv.DictReader(sheet.read_text("utf-8").splitlines()))
    for row in rows:
        row |= (
            {"Done": "x"}
            if row["Order"] == "B"
            else {"Done quantity": 50}
            if row["Step"] == "20"
            else {}
        )
    with sheet.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
    for _ in range(2):  # each day's sheet takes the place of the last
        [facts] = json.loads(hga("info", shop, "--progress", sheet, "--json"))
        assert (facts["jobs"], facts["total_duration"], facts["jobs_under_way"]) == (1, 60, 1)
        last = sheet.replace(tmp_path / "yesterday.csv")
        hga("solve", shop, "--engine", "spt", "--progress", last, "--progress-sheet", sheet)


@pytest.mark.filterwarnings("ignore::solver.Notice")
@pytest.mark.parametrize("gap", [", ", ";", "\t", " , "])
def test_a_progress_file_is_read_with_any_delimiter(opened, tmp_path, gap):
    opened(SHAFTS)
    rows = [
        "Order,Step,Done,Done quantity,On machine,Time left (min)",
        "A,20,,60,Mill,",
        "B,10,,5,,",
    ]
    (sheet := tmp_path / "floor.csv").write_text("\n".join(rows).replace(",", gap), "utf-8")
    assert read(tmp_path / "shop.dat", progress=sheet).total_duration == 40 + 40 + 20


def test_a_plan_start_may_be_a_spreadsheets_number(opened):
    assert opened("Job,Machine,Hours,Plan start\nA,Saw,1,46451.5").instances[
        0
    ].start == FRIDAY.replace(hour=12)


def test_a_next_step_may_be_a_machine_and_progress_needs_one_that_exists(opened):
    def with_next_step(text):
        return SHAFTS | {
            "Orders": table(f"Order;Part;Quantity;Next step;Done quantity\nA;Shaft;100;{text};50")
        }

    [by_number] = opened(with_next_step(20)).instances
    assert opened(with_next_step(by_number.jobs[0].operations[0].machine)).instances == [by_number]
    with pytest.raises(InputError, match="has no such step"):
        opened(with_next_step("Deburr"))
