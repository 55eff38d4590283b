from datetime import time

import numpy as np
import pytest
from hypothesis import assume, given

from solver import Instance, Job, Machine, Operation, Shift, solve
from solver.model import (
    changeover_pieces,
    closed_times,
    daily_loads,
    quiet_times,
    show_duration,
    work_pieces,
)
from tests.whole_shops import START, is_open, whole_shops


@given(whole_shops())
def test_pieces_are_the_work_and_the_changeovers_and_lie_in_open_time(shop):
    schedule = solve(shop, engine="edd").schedule
    for pieces, ticks in (
        (work_pieces(schedule), schedule.work_ticks),
        (changeover_pieces(schedule), schedule.changeover_ticks),
    ):
        lengths = np.bincount(pieces.operation, pieces.end - pieces.start, len(schedule))
        assert lengths.tolist() == ticks.tolist()
        for operation, start, end in np.column_stack(pieces).tolist():
            machine = shop.machines[schedule.machine[operation]]
            assert all(is_open(machine, hour) for hour in range(start, end))


@given(whole_shops())
def test_closed_times_are_the_hours_that_are_not_open(shop):
    closed = {hour for span in closed_times(shop, 200, 0) for hour in range(*span) if hour < 200}
    assert closed == {hour for hour in range(200) if not is_open(shop.machines[0], hour)}


@given(whole_shops())
def test_quiet_times_are_the_hours_in_which_few_machines_are_open(shop):
    quiet = {hour for span in quiet_times(shop, 200, 0.4) for hour in range(*span)}
    counts = [sum(is_open(machine, hour) for machine in shop.machines) for hour in range(200)]
    assert quiet == {hour for hour in range(200) if counts[hour] <= 0.4 * len(shop.machines)}


@given(whole_shops())
def test_the_days_hold_all_the_work_and_never_more_than_is_open(shop):
    assume(shop.start)
    schedule = solve(shop, engine="edd").schedule
    loads = daily_loads(schedule)
    assert loads.work.sum() == schedule.work_ticks.sum()
    assert loads.changeovers.sum() == schedule.changeover_ticks.sum()
    assert (loads.work + loads.changeovers <= loads.open).all()
    hours = range(shop.machines[0].available_from, loads.edges[-1])
    assert loads.open[0].sum() == sum(is_open(shop.machines[0], hour) for hour in hours)


def test_pauses_go_on_for_years():
    machine = Machine("A", shifts=[Shift([0], time(8), time(10))])
    shop = Instance([Job([Operation("A", 300)])], machines=[machine], start=START, unit="hours")
    pieces = work_pieces(solve(shop, engine="edd").schedule)
    assert (pieces.end - pieces.start).tolist() == [2] * 150


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((3075, "minutes"), "2 d 3 h"),
        ((3075, "minutes", False), "51 h 15 min"),
        ((0.333, "hours"), "20 min"),
        ((1440, "minutes"), "1 d"),
        ((0, "hours"), "0"),
        ((1200.5, None), "1,200.5"),
    ],
)
def test_durations_in_words(arguments, text):
    assert show_duration(*arguments) == text
