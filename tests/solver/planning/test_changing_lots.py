"""What edits, reloads and events do to lots, deliveries, scrap and loads."""

import json

import pytest

from solver import (
    Breakdown,
    Cancellation,
    Component,
    InputError,
    Instance,
    Job,
    Machine,
    Operation,
    Overrun,
    Part,
    Pin,
    records,
    replan,
    solve,
    with_components,
)
from solver.ledger import (
    Ledger,
    StepRecord,
    accepted_short,
    after_edit,
    ledger_of,
    made_again,
    split,
    with_hold,
    with_rework,
)
from solver.planning import Report, after_events, differences, happenings, reloaded

ROUTE = [Operation("Saw", per_piece=1, step="10"), Operation("Mill", per_piece=2, step="20")]
DONE = StepRecord(done=True)


def order(name="A", quantity=10, **facts):
    return Job(ROUTE, name=name, part="Hub", quantity=quantity, **{"due": 50} | facts)


def works(*jobs):
    return Ledger(Instance([*jobs, order("Z", 1, due=99)], parts=[Part("Hub", ROUTE)]))


def left(ledger):
    """The hours that each lot has left at each step."""
    jobs = (job for job in ledger.work_left.jobs if job.name != "Z")
    return {job.name: [step.duration for step in job.work_left()] for job in jobs}


def made(pieces, **facts):
    return StepRecord(done_quantity=pieces, **facts)


def test_a_split_leaves_what_is_made_with_the_lot_and_survives_saving():
    ledger = split(works(order()).told([("A", 1, made(4, machine="Mill"))]), "A", 3)
    assert left(ledger) == {"A": [4], "A/2": [4], "A/3": [4]}
    place = (pool := records.Pool()).record(ledger)
    assert records.Pool(json.loads(pool.text())).value(place, Ledger) == ledger
    with pytest.raises(InputError, match="too few pieces left for 3 lots: 2"):
        split(ledger, "A/2", 3)


def test_scrap_leaves_an_order_short_until_it_is_made_again_or_accepted():
    ledger = works(order()).told([("A", 0, made(7, scrap=3))])
    assert (left(ledger), ledger.shortfalls) == ({"A": [14]}, {"A": 3})
    assert left(made_again(ledger, "A")) == {"A": [14], "A/2": [3, 6]}
    assert made_again(ledger, "A").shortfalls == accepted_short(ledger, "A").shortfalls == {}
    finished = ledger.told([("A", 1, DONE)])
    assert (finished.orders_to_clear(), accepted_short(finished, "A").orders_to_clear()) == (
        [],
        ["A"],
    )


def test_a_smaller_order_loses_the_pieces_that_are_least_far():
    ledger = works(order(lots=2)).told([("A/2", 0, DONE)])
    assert left(ledger.with_asked(works(order(quantity=7, lots=2)).asked)) == {
        "A": [2, 4],
        "A/2": [10],
    }
    assert left(ledger.with_asked(works(order(quantity=4, lots=2)).asked)) == {"A/2": [8]}


def test_more_pieces_get_their_own_components_once_the_first_are_used():
    def boxes(quantity):
        parts, bill = [Part("Hub", ROUTE), Part("Pin", ROUTE[:1])], [Component("Hub", "Pin")]
        return with_components(Instance([order(quantity=quantity)], parts=parts, components=bill))

    ledger = Ledger(boxes(10)).told([("A", 0, made(4, machine="Saw"))]).with_asked(boxes(12))
    assert left(ledger) == {"A": [6, 20], "A/2": [2, 4], "A/2/Pin": [2]}


def test_a_renamed_order_keeps_its_lots_their_progress_and_their_pins():
    read, renamed = works(order("007")), works(order("7"))
    here = split(read, "007").told([("007/2", 0, DONE)])
    here = here.with_pins([Pin("007/2", "20", machine="Mill")])
    outcome = reloaded(here, read, renamed)
    assert differences(here, outcome) == ["Same order, new name: 007 is now 7."]
    for ledger in (outcome.ledger, after_edit(here, renamed.asked)[0]):
        assert left(ledger) == {"7": [5, 10], "7/2": [10]}
        assert [pin.job for pin in ledger.open_pins] == ["7/2"]


def test_a_files_count_for_the_whole_order_is_shared_among_its_lots():
    read = works(order())
    here = split(read, "A").told([("A", 0, made(1)), ("A/2", 0, made(3))])
    outcome = reloaded(here, read, read.at(5).told([("A", 0, made(7))]))
    assert (left(outcome.ledger), outcome.conflicts) == ({"A": [1, 10], "A/2": [2, 10]}, [])
    assert left(reloaded(here, read, read.told([("A", 0, DONE)])).ledger) == {
        "A": [10],
        "A/2": [10],
    }


def test_a_further_lot_is_not_taken_as_done_without_a_question():
    small, large = (works(order(quantity=n)).told([("A", 0, DONE)]) for n in (10, 14))
    grown = reloaded(small, small, large)
    assert (left(grown.ledger), grown.conflicts) == ({"A": [20], "A/2": [4, 8]}, [])
    outcome = reloaded(grown.ledger, large, large.told([("A", 1, DONE)]))
    assert left(outcome.ledger) == {"A/2": [4, 8]}
    assert [each.subject for each in outcome.conflicts] == ["Order A/2: progress"]


def test_a_file_tells_of_scrap_and_of_several_steps_in_hand_and_keeps_the_scrap_here():
    read = works(order())
    in_file = read.told([("A", 0, made(6, scrap=1)), ("A", 1, made(2))])
    assert reloaded(read, read, in_file).ledger.records("A") == in_file.records("A")
    here = read.told([("A", 0, made(2, scrap=3))])
    ledger = reloaded(here, read, read.told([("A", 1, made(1))])).ledger
    assert (left(ledger), ledger.shortfalls) == ({"A": [12]}, {"A": 3})


@pytest.mark.parametrize("due", [70, 75])
def test_a_delivery_keeps_its_progress_when_the_one_before_it_is_shipped(due):
    read = works(order(), order("A #2", lot_of="A", due=70))
    here, in_file = read.told([("A", 1, DONE), ("A #2", 0, DONE)]), works(order(due=due))
    outcome = reloaded(here, read, in_file)
    assert (left(outcome.ledger), outcome.ledger.asked) == ({"A": [20]}, in_file.asked)
    assert (outcome.conflicts, len(outcome.ambiguities)) == ([], due != 70)
    assert left(after_edit(here, works(order(due=70)).asked)[0]) == {"A": [20]}


def test_an_earlier_delivery_that_is_added_takes_no_progress_from_the_first():
    read = works(order())
    in_file = works(order(due=30), order("A #2", lot_of="A"))
    ledger = reloaded(read.told([("A", 0, DONE)]), read, in_file).ledger
    assert (left(ledger), ledger.asked) == ({"A": [10, 20], "A #2": [20]}, in_file.asked)


def test_a_reload_names_holds_and_lots_that_come_too_late():
    read = works(order(), order("B", hold="drawing"), order("C"))
    here = read.told([("A", 0, made(2))])
    in_file = works(order(lots=2), order("B"), order("C", hold="unpaid"))
    assert differences(here, reloaded(here, read, in_file))[1:] == [
        "Begun already, so the lots stay as they are: A.",
        "Now on hold: C (unpaid).",
        "No longer on hold: B.",
    ]


def test_an_order_is_cancelled_and_cleared_with_all_its_lots_for_good():
    read = works(order(lots=2))
    here = read.told([("A", 1, DONE)])
    assert (here.orders_to_clear(), left(here)) == ([], {"A/2": [5, 10]})
    for over in (after_events(here, [Cancellation("A")]), here.told([("A/2", 1, DONE)])):
        assert left(reloaded(over.cleared(), read, read).ledger) == {}
        assert left(over.cleared().with_asked(read.asked)) == {}


def test_rework_is_for_one_order_and_stays_through_a_reload():
    read = works(order(), order("B"))
    ledger, _ = with_rework(read.told([("A", 1, DONE)]), "A", 0, Operation("Saw", 3))
    assert [step.step for step in ledger.orders["A"].operations] == ["10", "15", "20"]
    assert left(reloaded(ledger, read, read).ledger) == {"A": [3], "B": [10, 20]}


def test_a_split_a_remake_and_a_hold_can_be_taken_back():
    before = works(order()).told([("A", 0, made(7, scrap=3))])
    report = Report(solve(before.work_left, engine="edd").schedule, before)
    for ledger, text in (
        (split(before, "A"), "A is made in lots of 4, 3."),
        (made_again(before, "A"), "A is made in lots of 7, 3."),
        (accepted_short(before, "A"), "A may be 3 short."),
        (with_hold(before, "A", "drawing"), "A is on hold."),
    ):
        [happening] = happenings(ledger, report)
        assert (happening.text, happening.undone()) == (text, before)


@pytest.mark.parametrize(
    ("event", "end"),
    [(Breakdown("Oven", 3), 9), (Breakdown("Oven", 3, running="resume"), 7), (Overrun("A", 2), 8)],
)
def test_an_event_befalls_a_whole_load(event, end):
    jobs = [Job([Operation("Oven", 6)], name=name, quantity=4) for name in "AB"]
    plan = solve(Instance(jobs, machines=[Machine("Oven", holds=8)]), generations=1).schedule
    assert [row.end for row in replan(plan, 2, [event], generations=1).schedule] == [end, end]


def test_an_order_that_leaves_and_returns_for_more_pieces_loses_none_of_them():
    begun, larger = works(order()).told([("A", 0, DONE)]), works(order(quantity=14)).asked
    for ledger, lots in (
        (begun, {"A": [20], "A/2": [4, 8]}),
        (split(begun, "A"), {"A": [10], "A/2": [10], "A/3": [4, 8]}),
        (split(works(order()), "A"), {"A": [14, 28]}),
    ):
        assert left(ledger.with_asked(works().asked).with_asked(larger)) == lots


def test_a_job_with_lots_and_progress_is_cut_from_its_next_step_on():
    shop = Instance([order(lots=2, done_quantity=6)])
    assert left(ledger_of(shop)) == {"A": [2, 16], "A/2": [2, 4]}
