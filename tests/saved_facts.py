"""What an open shop holds, as plain data, so that one release can be compared with another."""

import json
from dataclasses import astuple, is_dataclass

OF_OPTIONS = ("machine", "duration", "setup", "per_piece", "batch_size", "lot_setup")
OF_STEPS = ("wait", "working_days", "family", "step", "details")
OF_JOBS = (
    "name", "release", "started", "due", "weight", "part", "quantity", "details",
    "done_quantity", "on_machine", "time_left", "back_on",
)  # fmt: skip
OF_MACHINES = (
    "name", "available_from", "downtimes", "group", "calendar", "shifts", "closed", "overtime",
    "overtime_only", "set_up_for", "changing_to",
)  # fmt: skip
OF_RECORDS = (
    "done", "done_quantity", "machine", "time_left", "back_on", "began", "ended", "is_estimate"
)  # fmt: skip
OF_RESULTS = ("lower_bound", "tardiness_bound", "generations", "seconds", "stopped", "moved")
OF_SETTINGS = ("engine", "time_limit", "generations", "seed", "objective", "margin", "classic")


def values(owner, names):
    return None if owner is None else [getattr(owner, name) for name in names]


def route(operations):
    return [
        [[values(each, OF_OPTIONS) for each in step.options], *values(step, OF_STEPS)]
        for step in operations
    ]


def pins(owner):
    return [values(pin, ("job", "step", "machine", "place", "not_before")) for pin in owner.pins]


def instance(shop):
    return {
        "plan": values(shop, ("name", "now", "start", "unit")),
        "jobs": [[*values(j, OF_JOBS), j.needs, route(j.operations)] for j in shop.jobs],
        "machines": [[*values(m, OF_MACHINES), [*m.changeovers.items()]] for m in shop.machines],
        "parts": [[part.name, route(part.operations)] for part in shop.parts],
        "components": shop.components,
        "pins": pins(shop),
    }


def ledger(own):
    log = own.log
    steps = {o: {k: values(r, OF_RECORDS) for k, r in s.items()} for o, s in log.steps.items()}
    others = values(log, ("now", "ended", "downtimes", "set_ups", "changeovers"))
    others[2] = [values(each, ("machine", "since", "until")) for each in log.downtimes]
    return [instance(own.asked), steps, *others, pins(own)]


def rows(schedule):
    return schedule and [values(r, ("job", "machine", "start", "end")) for r in schedule]


def run(own):
    schedules = values(own, ("schedule", "initial", "follows", "before"))
    replanning = own.replanning
    return {
        "name": own.name,
        "schedules": [*map(rows, schedules)],
        "replanning": replanning and [*map(rows, replanning[:2]), replanning.events],
        "result": values(own.result, OF_RESULTS),
        "settings": values(own.settings, OF_SETTINGS),
        "history": [
            values(each, ("generation", "seconds", "best", "mean")) for each in own.history
        ],
        "moments": [[each.seconds, each.best] for each in own.moments],
    }


def facts_of(shop):
    data, morning, read = shop.data, shop.morning, shop.understanding
    draft = data.draft and [row[:4] + row[-1:] for row in data.draft]  # the columns of release 3
    facts = {
        "ledger": ledger(shop.ledger),
        "as_read": shop.as_read and ledger(shop.as_read),
        "typed": [draft, data.sheets, data.mistake],
        "runs": [run(each) for each in filter(None, [*shop.runs, data.kept])],
        "morning": morning
        and [rows(morning.report.plan), ledger(morning.report.ledger), rows(morning.before)],
        "flags": morning and morning[2:4],
        "baseline": shop.baseline and [shop.baseline.name, rows(shop.baseline.schedule)],
        "files": shop.origin and [path.name for path in shop.origin.paths],
        "reading": [
            [*map(str, read.notices)],
            [q.key for q in read.questions],
            read.mapping and read.mapping[:4],
        ],
        "others": [
            shop.colours,
            {k: [(*s[:3], *s.beside) for s in v] for k, v in shop.issued.items()},
        ],
    }
    return json.loads(
        json.dumps(facts, default=lambda v: astuple(v) if is_dataclass(v) else str(v))
    )
