"""The work that sets of people, and tools, can't escape."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.shop.resources import WHILE_SETTING_UP, WHOLE_PERSON
from solver.model.ticks.arrays import Arrays
from solver.model.times import Integers

MOST_TEAMS = 50
Demand = tuple[list[int], Integers, NDArray[np.float64]]  # resources, operations, and their work


def demands_on_crew(arrays: Arrays) -> Iterator[Demand]:
    """Yield resources, with the ticks of them that some operations take on any machine."""
    if not (crew := arrays.crew):
        return
    setup, run = arrays.option_setup, arrays.option_work - arrays.option_setup
    teams = sorted({frozenset(each) for each in crew.teams if each}, key=sorted)[:MOST_TEAMS]
    for people in {*teams, frozenset[int]().union(*teams)} - {frozenset[int]()}:
        is_within = np.array([bool(each) and people.issuperset(each) for each in crew.teams], bool)
        setups, runs = setup * is_within[crew.setters], run * is_within[crew.runners]
        shares = (setups * WHILE_SETTING_UP + runs * crew.attention) / WHOLE_PERSON
        # Nobody does two of these at once: a setup, or a run that takes more than half of them.
        undivided = setups + runs * (crew.attention > WHOLE_PERSON - WHILE_SETTING_UP)
        for work in (shares, undivided):
            least = np.minimum.reduceat(work * arrays.lots.fill, arrays.option_first[:-1]).astype(
                np.float64
            )
            if len(own := np.flatnonzero(least)):
                yield [arrays.first_person + each for each in people], own, least[own]
    outside, users = arrays.first_person - 1, crew.tool_users  # the outside is always open
    for tool, count in enumerate(crew.tool_counts.tolist()):
        own = users[(crew.tools == tool) & ~arrays.under_way[users] & (arrays.duration[users] > 0)]
        if len(own) > count:
            yield [outside] * count, own, arrays.duration[own].astype(np.float64)
