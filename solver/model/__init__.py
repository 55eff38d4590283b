"""Shops, schedules and what can be said about them.

Start with `shop/`, whose values declare their fields as `fields.py` says, and `instance.py`, which
puts them together. `ticks/` has the same shop as arrays, which is what the rest computes with. In
`schedules/`, read `schedule.py`, and `checker.py` for the rules that a schedule must keep.

The words:

- A *job* is a route of *operations*, which planners call steps.
- An *order* is a job that a customer asked for, and a *component* is a job that is a piece of one.
- An *option* is an operation on one of the machines that can do it.
- A *sequence* lists operations or options, and a machine's part of it is that machine's *queue*.
- A *time* is in the user's unit, and a *tick* is the whole fraction of that unit used to compute.
- A machine's *clock* counts only the time while it is open.
- A shop has a *crew* if some work needs a person or a tool. Its work is then done in *stints*.
"""

from solver.model.errors import (
    DoubtKind,
    FormatError,
    Message,
    MessageKind,
    Notices,
    Place,
    counted,
    listed,
    quoted,
)
from solver.model.features import Feature, features_beyond
from solver.model.fields import NAMES, Kind
from solver.model.generator import random_shop
from solver.model.instance import machines_of, natural_key
from solver.model.names import likeness
from solver.model.notation import is_weighted_time, objective_noun, three_field, three_field_terms
from solver.model.schedules.bounds import Bounds
from solver.model.schedules.figures import (
    components_by_order,
    gap,
    job_times,
    machine_loads,
    name_within,
    order_rows,
    orders_of,
    resource_loads,
    supplies_of,
)
from solver.model.schedules.hours import (
    DailyLoads,
    changeover_pieces,
    closed_times,
    daily_loads,
    day_edges,
    joined_pieces,
    quiet_times,
    work_pieces,
)
from solver.model.schedules.lot_facts import LotFacts
from solver.model.schedules.order_notes import OrderNotes
from solver.model.schedules.orders import (
    component_count,
    deliveries_of,
    held_orders,
    hold_words,
    latest_delivery,
    order_name,
    order_tardiness,
    partly_held,
    short_orders,
)
from solver.model.schedules.stints import CHANGEOVER, RUN, SETUP, Pieces, Stints
from solver.model.schedules.stretching import TIGHT_PERCENT, tight_jobs
from solver.model.schedules.turns import DOES, turns_of, who_does
from solver.model.schedules.uses import (
    BY_HAND,
    Resources,
    Uses,
    crew_uses,
    stations,
    waits_for_people,
)
from solver.model.shop.jobs import MAX_LOTS, MAX_WEIGHT, step_names
from solver.model.shop.kinds import ShopKind
from solver.model.shop.loads import WHOLE_LOT
from solver.model.shop.needs import without_loose_needs
from solver.model.shop.operations import Details
from solver.model.shop.resources import WHOLE_PERSON
from solver.model.spans import without
from solver.model.times import (
    DECIMALS,
    MAX_HORIZON,
    SECONDS_IN,
    UNIT_SYMBOLS,
    Integers,
    Time,
    rounded,
    show_duration,
    show_time,
)
