"""What the file changed comes from the file, and all else stays."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from hypothesis import given

from solver import Arrival, Cancellation
from solver.ledger import Ledger, StepRecord
from solver.planning import after_events, differences, reloaded
from solver.reading import load_sheets
from tests.whole_shops import lived_shops

BOOK = {
    "Orders": "Order;Part;Quantity;Due;Next step;Done quantity;Customer\n"
    "A;Hub;10;2027-03-08;;;Acme\nB;Hub;4;2027-03-09;;;",
    "Routings": "Part;Step;Machine;Setup (h);Per piece (h)\n"
    "Hub;10;Saw;1;0.5\nHub;20;Mill;2;1\nHub;30;Saw;0;0.25",
    "Shifts": "Days;From;To\nMon-Fri;08:00;16:00",
    "Closed": "Machine;From;To\nSaw;2027-03-10;2027-03-10",
    "Plan": "Start\n2027-03-05 08:00",
}


def book(*changes):
    """Each change is an old text and a new one."""
    sheets = []
    for title, text in BOOK.items():
        for old, new in changes:
            text = text.replace(old, new)
        header, *rows = (line.split(";") for line in text.split("\n"))
        sheets.append((title, header, rows))
    reading = load_sheets(sheets, "Week")
    return reading.ledger(reading.instances[0])


DUE, QUANTITY, CUSTOMER = ("03-08", "03-12"), ("A;Hub;10", "A;Hub;20"), ("Acme", "Apex")
SETUP, PIECE, MACHINE = ("Mill;2;", "Mill;3;"), (";1\nHub;30", ";2\nHub;30"), ("30;Saw", "30;Mill")
STEP, LAST_STEP = ("\nHub;20", "\nHub;15;Mill;1;0\nHub;20"), ("0.25", "0.25\nHub;40;Mill;1;1")
ORDER, SHIFTS, START = (
    ("03-09;;;", "03-09;;;\nC;Hub;2;;;;"),
    ("Mon-Fri", "Mon-Sat"),
    ("05 08:00", "06 08:00"),
)
CLOSURE, MINUTES = ("\nSaw;2027", "\nSaw;2027-03-15;2027-03-15\nSaw;2027"), (";16:00", ";16:20")
CHANGES = [
    DUE,
    QUANTITY,
    CUSTOMER,
    SETUP,
    PIECE,
    MACHINE,
    STEP,
    LAST_STEP,
    ORDER,
    SHIFTS,
    START,
    CLOSURE,
]
AT_20, AT_30 = ("03-08;;", "03-08;20;"), ("03-08;;", "03-08;30;")


@pytest.mark.parametrize("in_file", [*CHANGES, MINUTES])
def test_two_changes_of_different_fields_both_hold(in_file):
    for here in (
        each for each in CHANGES if each != in_file and (each, in_file) != (SHIFTS, MINUTES)
    ):
        outcome = reloaded(book(here), book(), book(in_file))
        assert (outcome.ledger.asked, outcome.conflicts) == (book(here, in_file).asked, []), here


@given(lived_shops(progress=False), lived_shops(progress=False))
def test_a_side_that_alone_has_changed_is_taken_whole(one, other):
    one, other = Ledger(one), Ledger(other)
    assert reloaded(one, one, other).ledger.asked == other.asked
    assert reloaded(other, one, one).ledger.asked == other.asked


def test_where_both_changed_one_field_each_is_shown_once_and_can_be_chosen():
    here, in_file = (
        book(DUE, SETUP),
        book(("03-08", "03-11 14:20"), ("Mill;2;", "Mill;4;"), QUANTITY),
    )
    due, setup = sorted(reloaded(here, book(), in_file).conflicts)
    assert due[:3] == ("Order A: due date", "Fri 12 Mar", "Thu 11 Mar 14:20")
    assert setup[:3] == ("Part Hub, step 20: setup", "3 h", "4 h")
    assert reloaded(here, book(), in_file).ledger.asked == in_file.asked
    chosen = reloaded(here, book(), in_file, {setup: True}).ledger
    assert chosen.asked == book(("03-08", "03-11 14:20"), SETUP, QUANTITY).asked
    assert reloaded(chosen, in_file, in_file).conflicts == []


def test_a_finer_unit_goes_again_when_no_time_needs_it():
    here = reloaded(book(DUE), book(), book(MINUTES)).ledger
    assert reloaded(here, book(MINUTES), book()).ledger.asked == book(DUE).asked


def test_a_rush_order_stays_and_gets_the_files_new_routing():
    rush = replace(book().orders["B"], name="Rush")
    here = after_events(book(), [Arrival(rush)])
    outcome = reloaded(here, book(), book(STEP, ORDER))
    assert outcome.ledger.orders["Rush"].operations == outcome.ledger.orders["B"].operations
    assert differences(here, outcome) == ["1 order is new: C.", "3 orders are changed: A, B, Rush."]


@pytest.mark.parametrize("change", [DUE, LAST_STEP, QUANTITY])
@pytest.mark.parametrize("clears", [False, True])
def test_finished_and_cancelled_work_does_not_come_back(change, clears):
    done = book().told([("A", 2, StepRecord(done=True))])
    for here in (done, after_events(book(), [Cancellation("A")])):
        outcome = reloaded(here.cleared() if clears else here, book(), book(change))
        assert ([job.name for job in outcome.ledger.work_left.jobs], outcome.conflicts) == (
            ["B"],
            [],
        )


def test_an_order_that_leaves_the_file_for_a_day_returns_as_it_stood():
    here, without = (
        book().told([("A", 0, StepRecord(done=True))]),
        book(("\nA;Hub;10;2027-03-08;;;Acme", "")),
    )
    here = reloaded(reloaded(here, book(), without).ledger, without, book()).ledger
    assert here.places_left("A") == [1, 2]


RUNNING = StepRecord(done_quantity=3, machine="Mill", time_left=7)


def test_the_files_next_step_holds_and_a_running_step_goes_on():
    here = book().told([("A", 1, RUNNING)])
    assert reloaded(here, book(), book(AT_30)).ledger.places_left("A") == [2]
    assert reloaded(here, book(), book(AT_20, START)).ledger.records("A")[1] == RUNNING


def test_the_files_count_leaves_the_step_on_its_machine():
    here = book(AT_20).told([("A", 1, StepRecord(machine="Mill"))])
    outcome = reloaded(here, book(AT_20), book(("03-08;;;", "03-08;20;6;")))
    assert (outcome.ledger.records("A")[1], outcome.conflicts) == (
        StepRecord(done_quantity=6, machine="Mill"),
        [],
    )


def test_a_file_that_lags_behind_is_asked_about_and_a_silent_one_is_not():
    here = book().told([("A", 1, StepRecord(done=True))])
    outcome = reloaded(here, book(), book(AT_20))
    assert [each[1:] for each in outcome.conflicts] == [
        ("step 30 has not begun", "step 20 has not begun", True)
    ]
    assert outcome.ledger.places_left("A") == [2]
    answers = dict.fromkeys(outcome.conflicts, False)
    assert reloaded(here, book(), book(AT_20), answers).ledger.places_left("A") == [1, 2]
    silent = reloaded(book(AT_30), book(AT_30), book())
    assert (silent.ledger.places_left("A"), silent.conflicts, silent.ahead) == ([2], [], ["A"])


def test_the_later_of_the_start_and_the_time_told_holds():
    monday = datetime(2027, 3, 8, 8)
    assert reloaded(book().at(monday), book(), book(START)).ledger.now == monday
    assert reloaded(
        book().at(monday), book(), book(("03-05", "03-09"))
    ).ledger.now == monday + timedelta(1)


def milling(**record):
    return book().told([("A", 1, StepRecord(machine="Mill", **record))])


def counted(pieces):
    return "03-08;;;", f"03-08;20;{pieces};"


@pytest.mark.parametrize(
    ("here", "changes", "questions"),
    [
        (milling(done_quantity=6, time_left=4, is_estimate=True), [counted(3)], 0),
        (milling(done_quantity=2), [counted(3), START], 0),
        (milling(done_quantity=2), [counted(3)], 1),
        (milling(done_quantity=6), [counted(3), START], 1),
    ],
)
def test_the_files_count_outdates_an_estimate_or_a_lower_count_of_yesterday(
    here, changes, questions
):
    outcome = reloaded(here, book(), book(*changes))
    assert (outcome.ledger.records("A")[1].done_quantity, len(outcome.conflicts)) == (3, questions)


@pytest.mark.parametrize(
    ("change", "left"), [(PIECE, 8), (QUANTITY, 4), (("A;Hub;10", "A;Hub;6"), None)]
)
def test_only_the_pieces_to_come_follow_a_change(change, left):
    record = reloaded(milling(done_quantity=6, time_left=4), book(), book(change)).ledger.records(
        "A"
    )[1]
    assert (record.time_left, record.done) == (left, left is None)


def test_a_change_of_a_finished_order_is_said_to_plan_nothing():
    here = book().told([("A", 2, StepRecord(done=True))])
    assert differences(here, reloaded(here, book(), book(QUANTITY)))[1:] == [
        "Finished or cancelled, so nothing more is planned for A.",
        "Short, until you have the rest made or accept that: A by 10.",
    ]


@pytest.mark.parametrize("sawn", [10, 15])
def test_a_step_that_the_file_opens_for_a_raised_quantity_makes_no_piece_twice(sawn):
    before = book(("03-08;;;", "03-08;;10;"))
    outcome = reloaded(before, before, book(("03-08;;;", f"03-08;;{sawn};"), QUANTITY))
    first, further, _ = outcome.ledger.work_left.jobs
    assert (first.quantity, first.operations[0].machine) == (10, "Mill")
    assert (further.quantity, further.done_quantity, outcome.conflicts) == (10, sawn - 10, [])
