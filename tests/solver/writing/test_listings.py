from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import given

from solver import Instance, Job, Operation, Schedule, solve
from solver.writing import order_list, show_cell, work_lists
from solver.writing.entries import entries
from solver.writing.listings import due_cell
from tests.solver.writing.whole_shops import WORKS, whole_shops

PLAN = Schedule(WORKS, [0, 4020, 0])


def texts(listing):
    rows = [listing.headers, *(line.cells for line in listing.lines)]
    return ["|".join(map(show_cell, row)) for row in rows]


def test_an_order_says_in_words_how_late_it_is():
    assert texts(order_list(PLAN)) == [
        "Order|Part|Quantity|Starts|Complete|Due|Status|Lateness (min)|Weight|Start",
        "W1|Shaft|50|Fri 5 Mar 2027 14:00|Mon 8 Mar 2027 12:00|Fri 5 Mar 2027|"
        "Late by 2 d 12 h|3,600|2|soon",
        "W2||1|Fri 5 Mar 2027 14:00|Fri 5 Mar 2027 15:40|Fri 5 Mar 2027 17:00|On time|0|1|",
    ]


def test_late_orders_come_first():
    instance = Instance([Job([Operation("A", 2)], due=due) for due in (None, 9, 5)])
    listing = order_list(Schedule(instance, [0, 2, 4]))
    assert texts(listing)[1:] == ["3|4|6|5|Tardy by 1|1", "1|0|2|||", "2|2|4|9|On time|0"]
    assert [line.is_urgent for line in listing.lines] == [True, False, False]


def test_midnight_is_known_when_the_unit_cannot_hit_it():
    job = Job([Operation("A", 1)], due=17.667)
    instance = Instance([job], start=datetime(2027, 3, 1, 6, 20), unit="hours")
    assert due_cell(instance, job.due) == date(2027, 3, 1)
    assert due_cell(instance, 1) == datetime(2027, 3, 1, 7, 20)


def test_work_and_changeovers_stand_on_each_day_that_they_run():
    saw, oven = work_lists(PLAN)
    assert texts(saw.without_empty_columns()) == [
        "Day|From|To|Rush|Order|Step|Part|Quantity|Setup (min)|Work (min)|Arrives|Goes to|Due|"
        "Remark|Start|Drawing",
        "Fri 5 Mar 2027|14:00|16:00|RUSH|W1|10|Shaft|50|30|120|Is here|Oven|Fri 5 Mar 2027|"
        "To be continued|soon|=D1",
        "Mon 8 Mar 2027|08:00|09:00|RUSH|W1|10|Shaft|50||60||Oven|Fri 5 Mar 2027|"
        "Continued, to be finished|soon|=D1",
    ]
    assert ["|".join(filter(None, text.split("|"))) for text in texts(oven)[2:4]] == [
        "Fri 5 Mar 2027|15:45|16:00|W1|20|Shaft|15|Change White to Red, to be continued",
        "Mon 8 Mar 2027|08:00|09:00|W1|20|Shaft|60|Change White to Red, continued, to be finished",
    ]
    assert [line.begins_day for line in oven.lines] == [True, False, True, False]


@given(instance=whole_shops())
def test_the_days_add_up_to_the_schedule(instance):
    schedule = solve(instance, engine="edd").schedule
    found = entries(schedule)
    for number, row in enumerate(schedule):
        own = [entry for entry in found if entry.operation == number]
        work = [entry for entry in own if not entry.is_changeover]
        assert (work[0].start, work[-1].end) == (row.start, row.end)
        assert sum(entry.work for entry in work) == pytest.approx(row.duration)
        assert sum(entry.work for entry in own) == pytest.approx(row.duration + row.changeover)
        assert len({entry.day for entry in work}) == len(work)
    busy = [entry for entry in found if entry.work]
    assert all(a.end <= b.start for a, b in pairwise(busy) if a.resource == b.resource)
    for listing in work_lists(schedule) if instance.start else ():
        for _, since, until, *_ in (line.cells for line in listing.lines):
            assert timedelta() <= since <= until <= timedelta(hours=24)


def test_pieces_that_nobody_counted_are_listed_as_an_estimate():
    def first_line(**progress):
        job = Job([Operation("A", per_piece=1)], quantity=10, done_quantity=4, **progress)
        return texts(work_lists(Schedule(Instance([job]), [0]))[0])[1]

    assert first_line().endswith("|4 done already")
    assert first_line(time_left=5.5).endswith("|About 4 done already")
