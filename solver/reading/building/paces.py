"""What each machine does to the times of all its steps."""

from collections.abc import Mapping
from functools import partial

from solver.model.errors import Notices
from solver.reading.building.clock import Clock
from solver.reading.building.jobs.work import Pace, read_quantities
from solver.reading.building.machines.machines import Machines

EXTRAS = ("setup", "teardown")


def paces_of(
    machines: Machines, holds: Mapping[str, float], clock: Clock, notices: Notices
) -> dict[str, Pace]:
    speeds = machines.efficiencies()
    sizes = machines.values("batch_size", lambda c: read_quantities(c, "capacity", notices))
    before, after = (machines.values(role, partial(clock.spans, what=role)) for role in EXTRAS)
    return {
        n: Pace(
            speeds.get(n, 1), before.get(n, 0) + after.get(n, 0), sizes.get(n, 0), holds.get(n, 0)
        )
        for n in {*speeds, *sizes, *before, *after, *holds}
    }
