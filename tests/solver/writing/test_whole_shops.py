"""Shops that mix all the rules are written, and come back."""

import random
from dataclasses import replace
from datetime import datetime, time

import openpyxl
import pytest

from solver import Alternative, Instance, Job, Machine, Operation, Part, Shift
from solver.reading import load, load_sheets
from solver.writing import save_instance, shop_sheets, write_template
from tests.shops import shop as plain_shop

NAMES = ["Saw", "M 1", "007", "Mill, small", "A|B", "Größe", "=1+1", "12", "Total"]
FAMILIES = ["", "Red", "Blue", "3"]


def whole_shop(seed):
    draw = random.Random(seed)
    used = {rule for rule in "awfsdqpgchot" if draw.random() < 0.6}

    def some(rule, *values):
        return draw.choice(values) if rule in used else values[0]

    start = some(
        "t", None, datetime(2027, 3, 1, 6), datetime(2027, 3, 6), datetime(2027, 3, 3, 7, 30)
    )
    unit = draw.choice(["minutes", "hours", "seconds", *[None, "days"] * (not start)])
    names = draw.sample(NAMES, draw.randint(1, 5))
    groups = {name: some("g", "", "Cells", "Cells", "Ovens") for name in names}

    def moment():
        return draw.choice([0, 1, 18, 42, 1080, 2.5, 0.001, 45_000])

    def details(*titles):
        return {title: some("o", "", "x", "1.50", "2027-03-01") for title in titles}

    def work():
        if "q" in used and draw.random() < 0.7:
            return {
                "setup": draw.choice([0, 5, 1 / 3]),
                "per_piece": draw.choice([0, 2, 0.1 + 0.2]),
            }
        return {"duration": draw.choice([0, 1, 7, 1.25])}

    def operation(label):
        group, same = groups[draw.choice(names)], work()
        members = [name for name in names if groups[name] == group]
        own, *others = some(
            "a", names[:1], members, draw.sample(names, draw.randint(1, len(names)))
        )
        return Operation(
            own,
            **same,
            alternatives=[
                Alternative(name, **draw.choice([same, same, work()])) for name in others
            ],
            wait=some("w", 0, 0, 4.5),
            family=some("f", *FAMILIES),
            step=label,
            details=details("Tool", "Drawing"),
        )

    labels = some(
        "s",
        ["", "", ""],
        ["10", "20", "30"],
        ["1", "2", "3"],
        ["b", "", "a"],
        ["Op5", "Op6", "Op9"],
    )

    def routing():
        return [operation(label) for label in labels[: draw.randint(1, 3)]]

    parts = [Part(name, routing()) for name in some("p", [], ["Hub"], ["Hub", "12", "A"])]
    jobs = []
    for name in draw.sample(["A", "B", "12", "WO-7", "job"], draw.randint(1, 4)):
        part = draw.choice([Part(some("p", "", "Pin"), routing()), *parts])
        jobs.append(
            Job(
                draw.choice([part.operations, part.operations[-1:], part.operations, routing()]),
                name=name,
                part=part.name,
                quantity=some("q", 1, 40, 2.5),
                release=some("d", 0, moment()),
                due=some("d", None, moment(), -6),
                weight=some("d", 1, 0, 2.5),
                details=details("Customer", "Note"),
            )
        )
    day, night = Shift(range(5), time(6), time(14, 30)), Shift([0, 6], time(22), time(6))
    calendars = [("", []), ("", [day]), ("Days", [day]), ("Both", [night, day])]
    calendars.append(("", [Shift([2], time(0), time(0))]))
    tables = [{}, {("Red", "Blue"): 15, ("Blue", "Red"): 0.5}, {("", "3"): 2, ("3", "3"): 1}]
    machines = []
    for name in names:
        calendar, shifts = some("h", *calendars) if start else calendars[0]
        machines.append(
            Machine(
                name,
                group=groups[name],
                calendar=calendar,
                shifts=shifts,
                available_from=some("d", 0, moment()),
                closed=some("h", [], [(18, 42)], [(-6, 2.5), (18, 42), (1080, 1080)]),
                changeovers=some("c", *tables),
                set_up_for=some("c", *FAMILIES),
            )
        )
    return Instance(jobs, machines=machines, parts=parts, start=start, unit=unit, name="shop")


@pytest.mark.parametrize("seed", range(60))
def test_a_workbook_reads_back_equal(tmp_path, seed):
    shop = whole_shop(seed)
    assert save_instance(shop, path := tmp_path / "shop.xlsx") == []
    assert load(path).instances == [shop]


@pytest.mark.parametrize("complete", [False, True])
def test_typed_sheets_read_back_equal(complete):
    for shop in map(whole_shop, range(300)):
        assert load_sheets(shop_sheets(shop, complete=complete), "shop").instances == [shop]


def test_a_flat_table_keeps_the_jobs(tmp_path):
    def jobs_of(shop):
        return [
            replace(job, details=(), operations=[replace(op, details=()) for op in job.operations])
            for job in shop.jobs
        ]

    for shop in map(whole_shop, range(150)):
        if "read as lists" not in "".join(save_instance(shop, path := tmp_path / "shop.csv")):
            [back] = load(path).instances
            assert (jobs_of(back), back.start, back.unit) == (jobs_of(shop), shop.start, shop.unit)


def test_a_unit_is_a_column_after_the_usual_ones(tmp_path):
    save_instance(plain_shop("A1 B2"), path := tmp_path / "shop.csv")
    assert path.read_text("utf-8").split()[:2] == ["job,step,machine,duration", "1,1,A,1"]
    save_instance(plain_shop("A1 B2", unit="hours"), path)
    assert path.read_text("utf-8").split()[:2] == [
        "job,step,machine,duration,unit",
        "1,1,A,1,hours",
    ]


@pytest.fixture
def template(tmp_path):
    write_template(path := tmp_path / "template.xlsx")
    return load(path)


def test_the_template_is_a_whole_shop_that_asks_nothing(template):
    [shop] = template.instances
    assert [machine.name for machine in shop.machines][2:4] == ["Lathe 1", "Lathe 2"]
    assert (shop.operation_count, template.questions) == (7, [])


def test_a_workbook_has_date_cells_and_names_groups_and_parts(tmp_path, template):
    save_instance(template.instances[0], path := tmp_path / "shop.xlsx")
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Orders", "Routings", "Machines", "Shifts", "Plan"]
    *usual, plan = (sheet.title for sheet in shop_sheets(plain_shop("A1"), complete=True))
    offered = openpyxl.load_workbook(tmp_path / "template.xlsx").sheetnames
    further = "Pins", "People", "Absences", "Tools", "Stock"
    assert sorted(offered) == sorted(["Help", *usual, *further, plan])
    assert book["Orders"]["E2"].is_date
    assert [*book["Routings"].values][5][:3] == ("Shaft", 20, "Lathe")


@pytest.mark.parametrize(
    ("extension", "lost", "kept"),
    [("csv", "shifts", "due"), ("fjs", "due dates", "alternative"), ("txt", "alternative", "past")],
)
def test_a_format_says_what_it_loses(tmp_path, template, extension, lost, kept):
    [shop] = template.instances
    [notice] = save_instance(shop, path := tmp_path / f"shop.{extension}")
    assert (lost in notice, kept in notice) == (True, False)
    [back] = load(path).instances
    assert back.total_duration == shop.total_duration
    assert back.arrays.has_alternatives == (extension != "txt")
