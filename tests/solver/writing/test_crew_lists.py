"""The work lists of a shop with people."""

from collections import Counter
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given

from solver import Person, solve
from solver.ledger import Ledger
from solver.model import RUN
from solver.writing import Days, Handouts, show_cell, work_lists
from solver.writing.plans import plan_sheets
from tests.crew_plan import PLAN, SHOP, STINTS, plan_with
from tests.crew_shops import crew_shops


def texts(title):
    [listing] = (each.without_empty_columns() for each in work_lists(PLAN) if each.title == title)
    own = "Setup (h)", "Comes from", "Arrives", "Goes to", "Family"
    listing = listing.with_columns([header not in own for header in listing.headers])
    rows = [listing.headers, *(line.cells for line in listing.lines)]
    return ["|".join(map(show_cell, row[1:])) for row in rows]


def test_a_machines_list_says_who():
    assert texts("Mill") == [
        "From|To|Order|Step|Changeover (h)|Work (h)|Who|Tools|Remark",
        "09:00|10:00|B|1|1||Ada changes over||Change brass to steel",
        "11:00|18:00|B|1||6|Ada sets up and runs, Ben takes over at 15:00|Jig|",
    ]
    assert texts("Lathe")[1] == "08:00|14:00|A|1|6|Ada"
    assert texts("Oven")[1] == "18:00|23:00|C|1|5|Ben sets up, by itself from 19:00"
    assert texts("By hand")[1] == "19:00|22:00|B|2|3|Ben"


def test_a_persons_list_says_where_and_what():
    assert texts("Ada")[-1] == "11:00|14:00|B|1|Mill|Set up and run (50 %)|3|Jig|Ben takes over"
    assert texts("Ben") == [
        "From|To|Order|Step|Machine|Task|Work (h)|Tools|Remark",
        "15:00|18:00|B|1|Mill|Run (50 %)|3|Jig|Take over from Ada, to be finished",
        "18:00|19:00|C|1|Oven|Set up|1||",
        "19:00|22:00|B|2|By hand|Work|3||",
    ]


@given(crew_shops())
def test_the_lists_hold_every_stint_once(shop):
    plan, hours = solve(shop, engine="edd").schedule, Counter()
    for stint in plan.stints():
        for name in (stint.machine or "By hand", stint.person):
            hours[name] += stint.end - stint.start
    for listing in work_lists(plan):
        entries = [line.entry for line in listing.lines]
        assert sum(each.work for each in entries) == pytest.approx(hours[listing.title])
        assert [each.start for each in entries] == sorted(each.start for each in entries)
        if shop.start:
            assert all(shop.moment(each.start).date() == each.day for each in entries)


def test_a_list_has_changed_if_its_step_goes_to_someone_else():
    shop = replace(SHOP, people=[*SHOP.people, Person("Mill")])  # named as a machine is
    old = Handouts(plan_with(STINTS, shop))
    new = Handouts(plan_with([*STINTS[:5], (1, RUN, 2, 7, 10), *STINTS[6:]], shop))
    every = range(len(old.lists))
    issued = old.after_issuing(every, Days(), {})
    changed = [new.lists[at] for at in every if new.has_changed(at, Days(), issued, Ledger(shop))]
    assert [(each.kind, each.title) for each in changed] == [
        ("machine", "Mill"),
        ("person", "Ben"),
        ("person", "Mill"),
    ]
    of_machines = old.numbers(of_machines=True, of_people=False)
    assert old.in_use(old.after_issuing(of_machines, Days(), {})) == of_machines
    assert old.working_days == [date(2027, 3, 1)]


def test_the_workbook_has_a_sheet_and_a_load_for_each_person():
    summary, *others = plan_sheets(PLAN, SHOP.start, {})
    assert [each.title for each in others][-4:] == ["Outside", "By hand", "Ada", "Ben"]
    rows = {row.cells[0]: list(row.cells[1:6]) for row in summary.rows if row.cells}
    assert rows["Person"] == ["Open (h)", "Work (h)", "Changeovers (h)", "Waiting (h)", "Idle (h)"]
    assert (rows["Ada"], rows["Mill"]) == ([6, 4.5, 0.5, 0, 1], [17, 6, 1, 3, 7])
