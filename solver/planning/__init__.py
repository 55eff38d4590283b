"""What a person does with a schedule: move, explain, tell what happened, re-plan.

Start with `replanning.py`, which has the whole round in a few lines: progress is filled in as the
plan had it, events add what went otherwise, and an engine plans the rest. Most modules take a
`Ledger` and the schedule made for it, the *plan*; `solver.model` defines the other words.
`reloading.py` takes in a changed file. It has `recognising/` find out what is the same under
another name or number. It leaves the shop to `merging.py` and progress to `file_progress.py`.

A ledger's `orders` are all its jobs, so where it speaks of an order, a lot or a component is one.
"""

from solver.ledger.carrying import (
    carry_over,
    count_moved,
    has_moved,
    old_starts,
    plan_to_follow,
    reshuffled,
    with_old_queues,
)
from solver.planning.by_hand.durations import DurationEditor
from solver.planning.by_hand.moves import QueueEditor, machines_for
from solver.planning.by_hand.overtime import with_overtime
from solver.planning.by_hand.pinning import (
    do_next,
    give_to,
    head_of,
    keep_list,
    keep_on_machine,
    keep_place,
    not_before,
    open_queue,
    people_for,
    pin_of,
    without_pins,
)
from solver.planning.choices import Ambiguity, Answers, Conflict
from solver.planning.progress.events import Event, after_events
from solver.planning.progress.filling import as_planned, places_planned
from solver.planning.progress.happenings import Happening, happenings
from solver.planning.progress.history import History, PastWork, history_of
from solver.planning.progress.holds import hold_changes
from solver.planning.progress.issued import IssuedPlan
from solver.planning.progress.people import with_person
from solver.planning.progress.reports import Planned, Report
from solver.planning.progress.standing import show_record
from solver.planning.progress.telling import (
    Status,
    Step,
    all_steps,
    marks,
    record_for,
    settled,
    steps_to_tell,
)
from solver.planning.reasons.comparing import (
    Change,
    arrivals,
    compare,
    departures,
    new_lists,
    verdict,
    what_changed,
)
from solver.planning.reasons.crew_changes import crew_changes
from solver.planning.reasons.explaining import pauses_of, waits_for
from solver.planning.reasons.lateness import JobAccount, late_jobs, on_time
from solver.planning.reasons.lot_waits import name_receipt
from solver.planning.reasons.whereabouts import Enquiry, Whereabouts
from solver.planning.recognising.joining import as_same_order
from solver.planning.reload_news import differences, has_outgrown
from solver.planning.reloading import Reloaded, reloaded
from solver.planning.what_if.advice import Advice, Estimate, what_would_help
from solver.planning.what_if.material import (
    Balance,
    Receipt,
    balances,
    receipts,
    received,
    slips,
    with_purchase,
)
from solver.planning.what_if.pin_costs import with_and_without_pins
from solver.planning.what_if.promising import Promise, promise
from solver.planning.what_if.proposals import Proposal
from solver.planning.what_if.quoting import Quote, quote
from solver.planning.what_if.remedies import Remedy, overtime_for
