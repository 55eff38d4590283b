"""Progress and pins stay with the work when a file renames or renumbers it."""

import re
from dataclasses import replace

import pytest

from solver import Arrival, Breakdown, Cancellation, InputError, Pin, solve
from solver.ledger import Ledger, StepRecord, after_edit
from solver.planning import Report, after_events, as_same_order, carry_over, differences, reloaded
from solver.reading import load_progress, load_sheets
from solver.writing import write_progress_sheet

DONE = StepRecord(done=True)
HUB, ORDERS = "10 Saw 1, 20 Lathe 2, 30 Mill 3", "A Hub 10 08, B Hub 4 09"


def book(orders=ORDERS, sheets=(), **routes):
    """An order is “number part quantity day [next step]”, and a step “number machine hours”."""
    routes = {"Hub": HUB, "Cover": "10 Press 1, 20 Paint 1"} | routes
    steps = [[part, *s.split()] for part, own in routes.items() if own for s in own.split(", ")]
    rows = [[*each.split(), ""][:5] for each in orders.split(", ")]
    reading = load_sheets(
        [
            (
                "Orders",
                ["Order", "Part", "Quantity", "Due", "Next step"],
                [[*row[:3], f"2027-03-{row[3]}", row[4]] for row in rows],
            ),
            ("Routings", ["Part", "Step", "Machine", "Per piece (h)"], steps),
            ("Plan", ["Start"], [["2027-03-05 08:00"]]),
            *sheets,
        ],
        "Week",
    )
    return reading.ledger(reading.instances[0])


def left(ledger, order="A"):
    route = ledger.orders[order].operations
    return " ".join(route[at].machine for at in ledger.places_left(order))


def answered(here, as_read, in_file, *words):
    """Reload, and choose for each ambiguity in turn the option that begins with these words."""
    ambiguities = reloaded(here, as_read, in_file).ambiguities
    answers = {
        ambiguity: [each.startswith(start) for each in ambiguity.options].index(True)
        for ambiguity, start in zip(ambiguities, words, strict=True)
    }
    outcome = reloaded(here, as_read, in_file, answers)
    assert {*outcome.ambiguities} <= {*ambiguities}
    assert not outcome.conflicts
    again = reloaded(outcome.ledger, in_file, in_file)
    assert (again.ambiguities, again.ledger.work_left) == ([], outcome.ledger.work_left)
    return outcome


@pytest.mark.parametrize(
    ("old", "done", "new", "answers", "expected"),
    [
        (HUB, 1, "10 Lathe 2, 20 Mill 3", [], "Lathe Mill"),
        (HUB, 2, "10 Lathe 2.5, 20 Mill 3.5", [], "Mill"),
        (HUB, 2, "10 Saw 1, 20 Lathe 2, 30 Drill 1, 40 Mill 3", [], "Drill Mill"),
        (HUB, 2, "10 Saw 1, 20 Drill 1, 30 Lathe 2, 40 Mill 3", ["Skip"], "Mill"),
        (HUB, 2, "10 Saw 1, 20 Drill 1, 30 Lathe 2, 40 Mill 3", ["Make"], "Drill Mill"),
        (HUB, 2, "10 Saw 1, 15 Drill 1, 20 Lathe 2, 30 Mill 3", ["Make"], "Drill Mill"),
        (HUB, 2, "10 Saw 1, 20 Mill 3, 30 Lathe 2", [], "Mill"),
        (HUB, 2, "10 Saw 1, 20 Mill 3", [], "Mill"),
        (HUB, 2, "10 Saw 1, 20 Press 2, 30 Mill 3", [], "Mill"),
        (HUB, 2, "10 Saw 1, 20 Press 5, 30 Mill 3", ["Same"], "Mill"),
        (HUB, 2, "10 Saw 1, 20 Press 5, 30 Mill 3", ["New"], "Press Mill"),
        (HUB, 1, "10 Saw 1, 20 Press 5, 30 Mill 3", [], "Press Mill"),
        (HUB, 1, "10 Saw 2, 20 Lathe 1, 30 Mill 1", [], "Lathe Mill"),
        ("10 Mill 1, 20 Mill 2, 30 Saw 1", 1, "10 Mill 2, 20 Saw 1", [], "Mill Saw"),
        ("10 Mill 1, 20 Mill 1", 1, "20 Mill 1", [], "Mill"),
        (
            "10 Mill 1, 20 Mill 1, 30 Saw 1",
            1,
            "10 Mill 1, 20 Saw 1",
            ["Same Step: it was 10"],
            "Saw",
        ),
        ("10 Saw 1, 20 Saw 1", 1, "10 Saw 1", ["Same Step: it was 20"], "Saw"),
        ("1 Saw 1, 2 Mill 2, 3 Saw 3", 1, "1 Mill 2, 2 Saw 3", [], "Mill Saw"),
        ("1 Saw 1, 2 Mill 2, 3 Saw 3", 1, "1 Saw 3, 2 Mill 2", ["Same Step: it was 1"], "Mill"),
        ("10 Saw 1, 20 Mill 1", 1, "10 Mill 1, 20 Mill 1", ["Same Step: it was 10"], "Mill"),
        ("10 Saw 4, 20 Saw 2", 1, "10 Saw 3", ["Same Step: it was 20"], "Saw"),
        ("1 Saw 1, 2 Mill 2", 1, "1 Press 4, 2 Mill 2", ["New"], "Press Mill"),
    ],
)
def test_progress_stays_with_the_work_of_a_changed_route(old, done, new, answers, expected):
    as_read = book(Hub=old)
    here = as_read.told([("A", done - 1, DONE)])
    assert left(answered(here, as_read, book(Hub=new), *answers).ledger) == expected


def test_a_renumbered_route_keeps_its_running_step_its_pins_and_its_queues():
    turning = StepRecord(machine="Lathe", done_quantity=4)
    here = book().told([("A", 1, turning)]).with_pins([Pin("B", "30", machine="Mill", place=1)])
    outcome = answered(here, book(), book(Hub="10 Lathe 2, 20 Mill 3"))
    assert outcome.ledger.running() == {"Lathe": [("A", 0, turning)]}
    assert outcome.ledger.pins == (Pin("B", "20", machine="Mill", place=1),)
    assert differences(here, outcome)[0] == (
        "Steps have new numbers, and keep their progress: Hub (20 is now 10, 30 is now 20)."
    )
    plan = carry_over(solve(here.work_left, engine="lpt").schedule, outcome.ledger.work_left)
    assert [row.job for row in sorted(plan, key=lambda row: row.start)] == [*"ABBA"]


def test_a_question_shows_both_sides_once_for_all_the_orders_of_a_part():
    here = book().told([("A", 1, DONE), ("B", 1, DONE)])
    [ambiguity] = reloaded(here, book(), book(Hub="10 Saw 1, 20 Press 5, 30 Mill 3")).ambiguities
    assert ambiguity == (
        "Part Hub, step 20",
        "20 Lathe (2 h a piece): begun for A, B\nRoute: 10 Saw, 20 Lathe, 30 Mill",
        "20 Press (5 h a piece)\nRoute: 10 Saw, 20 Press, 30 Mill",
        ("New Step: plan it for all", "Same Step: it was 20 Lathe"),
    )


def test_a_begun_step_that_is_deleted_is_named():
    here = book().told([("A", 1, StepRecord(done_quantity=4))])
    outcome = answered(here, book(), book(Hub="10 Saw 1, 20 Mill 3"))
    assert "Begun, but no longer in the routing: A step 20." in differences(here, outcome)


def test_a_step_that_is_made_up_leaves_the_later_one_done():
    here = book().told([("A", 1, DONE)])
    ledger = answered(here, book(), book(Hub="10 Saw 1, 20 Mill 3, 30 Lathe 2")).ledger
    assert left(ledger.told([("A", 1, StepRecord(machine="Mill"))])) == "Mill"
    assert left(ledger.told([("A", 2, replace(DONE, machine="Lathe"))])) == "Mill"
    assert left(ledger.told([("A", 0, StepRecord())])) == "Saw Mill Lathe"


def test_a_next_step_that_was_not_renumbered_with_its_route_is_asked_about():
    as_read, shorter = book("A Hub 10 08 20"), "10 Lathe 2, 20 Mill 3"
    outcome = reloaded(as_read, as_read, book("A Hub 10 08 20", Hub=shorter))
    assert [each[1:] for each in outcome.conflicts] == [
        ("step 10 has not begun", "step 20 has not begun", True)
    ]
    assert left(outcome.ledger) == "Lathe Mill"
    assert (
        left(answered(as_read, as_read, book("A Hub 10 08 10", Hub=shorter)).ledger) == "Lathe Mill"
    )


@pytest.mark.parametrize("clears", [False, True])
def test_an_order_that_loses_its_zeros_is_the_same_order(clears):
    as_read = book("000470 Hub 10 08, 000471 Hub 4 09")
    here = as_read.told([("000470", 2, DONE), ("000471", 0, DONE)])
    here = here.cleared() if clears else here
    outcome = answered(here, as_read, book("470 Hub 10 08, 471 Hub 5 09"))
    assert {j.name: j.quantity for j in outcome.ledger.work_left.jobs} == {"471": 4, "471/2": 1}
    assert left(outcome.ledger, "471") == "Lathe Mill"
    assert "000470 is now 470, 000471 is now 471" in differences(here, outcome)[0]


@pytest.mark.parametrize(
    ("answer", "expected"), [("Same", "Lathe Mill"), ("Diff", "Saw Lathe Mill")]
)
def test_a_begun_order_with_another_number_is_asked_about(answer, expected):
    here = book().told([("A", 0, DONE)])
    outcome = answered(here, book(), book("X Hub 10 08, Y Hub 4 09"), answer)
    assert left(outcome.ledger, "X") == expected
    assert "B is now Y" in differences(here, outcome)[0]


def test_a_repeat_of_a_finished_order_is_new_without_a_question():
    outcome = answered(book().told([("A", 2, DONE)]), book(), book("C Hub 10 20, B Hub 4 09"))
    assert left(outcome.ledger, "C") == "Saw Lathe Mill"


def test_numbers_that_have_slipped_by_a_row_follow_the_work():
    as_read = book("1 Hub 10 08, 2 Cover 4 09")
    here = as_read.told([("1", 1, DONE), ("2", 0, DONE)])
    in_file = book("1 Cover 7 20, 2 Hub 10 08, 3 Cover 4 09")
    ledger = answered(here, as_read, in_file, "Same Order: now 2", "Same Order: now 3").ledger
    assert [left(ledger, name) for name in "123"] == ["Press Paint", "Mill", "Paint"]


def ended(how, where):
    """Return a ledger in which A has ended, and its file as it was last read."""
    here = book().told([("A", 2, DONE)]) if how == "finished" else book()
    here = after_events(here, [Cancellation("A")] * (how == "cancelled"))
    if where == "dropped":
        return reloaded(here, book(), without := book("B Hub 4 09")).ledger, without
    return here.cleared() if where == "cleared" else here, book()


@pytest.mark.parametrize("where", ["listed", "cleared", "dropped"])
@pytest.mark.parametrize("how", ["finished", "cancelled"])
def test_a_number_that_is_used_again_is_planned(how, where):
    here, as_read = ended(how, where)
    outcome = answered(here, as_read, book("A Cover 3 20, B Hub 4 09"))
    assert left(outcome.ledger) == "Press Paint"
    assert differences(here, outcome)[:2] == [
        "Other work under an old number, so planned in full: A.",
        "1 order is new: A.",
    ]
    for order in ("A Hub 3 20", "A Cover 10 08"):
        in_file = book(f"{order}, B Hub 4 09")
        for answer, expected in (("New", ["A", "B"]), ("Same", ["B"])):
            ledger = answered(here, as_read, in_file, answer).ledger
            assert [job.name for job in ledger.work_left.jobs] == expected
    assert len(answered(here, as_read, book()).ledger.work_left.jobs) == 1


def test_an_edit_goes_with_the_order_whose_number_is_used_again():
    here = book("A Hub 12 08, B Hub 4 09").told([("A", 0, DONE)])
    in_file = book("A Cover 3 20, B Hub 4 09")
    assert answered(here, book(), in_file, "New").ledger.asked == in_file.asked


def test_an_added_order_is_kept_if_the_file_gives_its_number_to_another():
    outcome = answered(quoted(), book(), book(f"{ORDERS}, Quote Cover 3 20"), "New")
    assert [left(outcome.ledger, name) for name in ("Quote", "Quote (earlier)")] == [
        "Press Paint",
        "Lathe Mill",
    ]
    assert "The Quote that you added goes on as Quote (earlier)." in differences(quoted(), outcome)


def test_a_number_can_be_used_many_times():
    here = as_read = book()
    for day, part in enumerate(["Cover", "Hub", "Cover"], 20):
        here = here.told([("A", len(here.records("A")) - 1, DONE)])
        here = answered(here, as_read, as_read := book(f"A {part} 3 {day}, B Hub 4 09")).ledger
        assert len(here.places_left("A")) == len(here.records("A"))


def test_a_number_of_which_only_the_ending_is_known_is_asked_about():
    as_read = book("B Hub 4 09")
    here = as_read.with_log(ended={"A": "finished"})
    assert left(answered(here, as_read, book(), "New").ledger) == "Saw Lathe Mill"


@pytest.mark.parametrize(
    ("answer", "expected"), [("New", "Drill Saw Paint"), ("Same", "Drill Paint")]
)
def test_a_begun_order_with_another_part_keeps_at_most_the_same_work(answer, expected):
    cover = "10 Drill 1, 20 Saw 1, 30 Paint 4"
    here = book(Cover=cover).told([("A", 1, DONE)])
    in_file = book("A Cover 10 08, B Hub 4 09", Cover=cover)
    assert left(answered(here, book(Cover=cover), in_file, answer).ledger) == expected


def test_an_order_that_was_away_while_its_route_was_renumbered_returns_as_it_stood():
    without, shorter = book("B Hub 4 09"), book(Hub="10 Lathe 2, 20 Mill 3")
    here = reloaded(book().told([("A", 0, DONE)]), book(), without).ledger
    assert left(answered(here, without, shorter).ledger) == "Lathe Mill"


def test_a_renamed_part_is_the_same_part():
    here = book().told([("A", 2, DONE), ("B", 0, DONE)])
    outcome = answered(here, book(), book(ORDERS.replace("Hub", "Boss"), Hub="", Boss=HUB))
    assert [left(outcome.ledger, name) for name in "AB"] == ["", "Lathe Mill"]
    assert differences(here, outcome) == ["Same part, new name: Hub is now Boss."]


def boxes(name="Shaft", route=HUB, orders="A Cover 10 08, B Cover 4 09"):
    bill = ("Components", ["Part", "Component"], [["Cover", name], [name, "Pin"]])
    return book(orders, [bill], Hub="", Pin="10 Saw 7", **{name: route})


@pytest.mark.parametrize(
    ("route", "answers", "expected"),
    [
        (HUB, [], "Lathe Mill"),
        (HUB + ", 40 Saw 2", ["Same"], "Lathe Mill Saw"),
        (HUB + ", 40 Saw 2", ["Another"], "Saw Lathe Mill Saw"),
    ],
)
def test_a_renamed_component_goes_on_where_it_was(route, answers, expected):
    here = boxes().told([("A/Shaft", 0, DONE), ("B/Shaft", 0, DONE)])
    ledger = answered(here, boxes(), boxes("Axle", route), *answers).ledger
    assert left(ledger, "A/Axle") == left(ledger, "B/Axle") == expected
    assert left(ledger, "A/Axle/Pin") == "Saw" * (answers == ["Another"])


def test_components_follow_their_order_to_a_new_number_and_not_to_new_work():
    here = boxes().told([("A/Shaft", 0, DONE), ("B/Shaft", 2, DONE), ("B", 1, DONE)])
    in_file = boxes(orders="a Cover 10 08, B Cover 9 20")
    ledger = answered(here, boxes(), in_file, "New").ledger
    assert (left(ledger, "a/Shaft"), left(ledger, "B/Shaft")) == ("Lathe Mill", "Saw Lathe Mill")


@pytest.mark.parametrize("numbers", [HUB, "1 Saw 1, 2 Lathe 2, 3 Mill 3"])
def test_a_renamed_machine_keeps_its_work_and_is_asked_about_only_while_it_is_down(numbers):
    as_read, in_file = book(Hub=numbers), book(Hub=numbers.replace("Lathe", "Okuma"))
    here = as_read.told([("A", 1, StepRecord(machine="Lathe", done_quantity=4))])
    [job, _] = answered(here, as_read, in_file).ledger.work_left.jobs
    assert (job.on_machine, job.done_quantity) == ("Okuma", 4)
    down = after_events(here, [Breakdown("Lathe", 9, running="take_off")])
    for answer, machine in (("Same", "Okuma"), ("Gone", "Lathe")):
        ledger = answered(down, as_read, in_file, answer).ledger
        assert [each.machine for each in ledger.log.downtimes] == [machine]
        assert ledger.records("A")[1].done_quantity == 4


def test_a_renamed_person_is_asked_about_if_anything_hangs_on_them():
    as_read, in_file = (
        book(sheets=[("People", ["Person"], [[n], ["Ben"]])]) for n in ("Ada", "Eve")
    )
    assert not reloaded(as_read, as_read, in_file).ambiguities
    here = as_read.with_pins([Pin("A", "20", person="Ada")])
    assert answered(here, as_read, in_file, "Same").ledger.pins == (Pin("A", "20", person="Eve"),)
    assert answered(here, as_read, in_file, "Gone").ledger.pins == ()


def quoted():
    quote = replace(book().orders["B"], name="Quote", quantity=6)
    here = after_events(book(), [Arrival(quote)]).told([("Quote", 0, DONE)])
    return here.with_pins([Pin("Quote", "20", machine="Lathe", place=1)])


@pytest.mark.parametrize("order", ["C Hub 6 09", "C Hub 8 12"])
def test_a_quote_that_comes_back_with_a_number_is_one_order_if_the_planner_says_so(order):
    in_file = book(f"{ORDERS}, {order}")
    one = answered(quoted(), book(), in_file, "Same Order: now C").ledger
    assert (one.asked, left(one, "C"), one.pins[0].job) == (in_file.asked, "Lathe Mill", "C")
    two = answered(quoted(), book(), in_file, "Different").ledger
    assert (left(two, "Quote"), left(two, "C")) == ("Lathe Mill", "Saw Lathe Mill")
    assert as_same_order(two, "Quote", "C")[0].work_left == one.work_left
    with pytest.raises(InputError, match="Both Quote and C have progress"):
        as_same_order(two.told([("C", 0, DONE)]), "Quote", "C")


def test_an_order_that_has_left_can_be_joined_with_the_one_that_came_for_it():
    here = answered(book().told([("A", 0, DONE)]), book(), book("X Hub 12 20, B Hub 4 09")).ledger
    assert left(as_same_order(here, "A", "X")[0], "X") == "Lathe Mill"


def test_what_the_plan_has_done_by_now_follows_the_answers():
    here, in_file = book(), book("a Hub 10 08, B Hub 4 09", Hub="10 Press 5, 20 Lathe 2, 30 Mill 3")
    report = Report(solve(here.work_left, engine="edd").schedule, here)
    assert not reloaded(here, here, in_file).ambiguities
    expected = report.moved_to(here, 35)
    [ambiguity] = reloaded(here, here, in_file, expected=expected).ambiguities
    for answer, words in enumerate(ambiguity.options):
        outcome = reloaded(here, here, in_file, {ambiguity: answer}, expected)
        filled = report.after(outcome.renaming).moved_to(outcome.ledger, 35)
        assert left(filled, "a") == "Mill" + " Press" * words.startswith("New")


def test_another_part_in_the_editor_is_planned_in_full():
    here = Ledger(book().asked).told([("A", 1, DONE), ("B", 2, DONE)])
    ledger, renaming = after_edit(here, book("A Cover 10 08, B Cover 4 09").asked)
    assert [left(ledger, name) for name in renaming.reused] == ["Press Paint"] * 2


@pytest.mark.parametrize(
    "in_file",
    [
        book("A Hub 10 08, B Cover 4 09", Hub="10 Lathe 2, 20 Mill 3"),
        book("A Boss 9 20, B Cover 4 09", Boss=HUB),
    ],
)
def test_a_progress_sheet_tells_nothing_of_work_that_has_its_numbers_now(tmp_path, in_file):
    before, path = book("A Hub 10 08, B Cover 4 09"), tmp_path / "sheet.csv"
    write_progress_sheet(before, solve(before.work_left, engine="edd").schedule, path)
    ticked = re.sub(r"(,10,\w+,\d+,)", r"\1x", path.read_text("utf-8-sig"))
    path.write_text(ticked, "utf-8")
    assert left(load_progress(path, before).ledger) == "Lathe Mill"
    reading = load_progress(path, in_file)
    assert (reading.ledger.orders_on_record, left(reading.ledger, "B")) == ({"B"}, "Paint")
    assert "another part or routing of “A”" in str(reading.notices[0])


def test_a_finished_order_without_a_part_stays_finished_when_its_step_gains_a_machine():
    def filed(machines):
        rows = [["A", machines, "2"], ["B", "Saw", "1"]]
        reading = load_sheets([("Operations", ["Job", "Machine", "Duration"], rows)], "Week")
        return reading.ledger(reading.instances[0])

    old, new = filed("Mill|Drill"), filed("Mill|Drill|Lathe")
    assert left(answered(old.told([("A", 0, DONE)]), old, new).ledger) == ""
