"""The kinds of table, the roles of their columns and the units of those, each with its title."""

_MACHINE = {"machine": "Machine"}
_PERIOD = {**_MACHINE, "from": "From", "to": "To", "date": "Date", "duration": "Duration"}
_PROGRESS = {
    "done": "Done",
    "status": "Status",
    "next_step": "Next step",
    "done_quantity": "Done quantity",
    "done_share": "Share done",
    "on_machine": "On machine",
    "time_left": "Time left",
    "back_on": "Back on",
}
_FACTS = {
    "release": "Release",
    "due": "Due",
    "weight": "Weight",
    "priority": "Priority",
    "family": "Changeover family",
}
_ORDER = {"job": "Order", "part": "Part", "quantity": "Quantity", **_FACTS, **_PROGRESS}
_ORDER |= {"needs": "Needs", "needed_at": "Needed at"}
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HOURS = {
    "days": "Days",
    "from": "From",
    "to": "To",
    "hours": "From and to in one cell",
    "break": "Break in one cell",
    "break_from": "Break from",
    "break_to": "Break to",
    **{day: day.title() for day in WEEKDAYS},
}
_ROLES = {
    "orders": _ORDER,
    "routings": {
        "job": "Order",
        "part": "Part",
        "step": "Step number",
        "operation": "Step name",
        "machine": "Machine",
        "machines": "List of machines",
        "alternative": "Alternative machine",
        "group": "Group, if no machine",
        "duration": "Time for the lot",
        "per_piece": "Time per piece",
        "rate": "Pieces per time",
        "setup": "Setup",
        "teardown": "Teardown",
        "batch_size": "Batch size",
        "base": "Base quantity",
        "wait": "Wait",
        "unit": "Unit of the times",
        "setup_unit": "Unit of the setup",
        "label": "Step label",
        "available": "Machine available from",
        **_ORDER,
    },
    "machines": {
        **_MACHINE,
        "alias": "Other name or key",
        "group": "Group",
        "members": "List of machines",
        "count": "Count",
        "calendar": "Calendar",
        "available": "Available from",
        "set_up_for": "Set up for",
        "efficiency": "Efficiency",
        **_HOURS,
    },
    "shifts": {"calendar": "Calendar", "shift": "Shift name", **_MACHINE, "date": "Date", **_HOURS},
    "overtime": _PERIOD,
    "closed": {**_PERIOD, "open": "Working day"},
    "changeovers": {
        **_MACHINE,
        "from": "From family",
        "to": "To family",
        "duration": "Duration",
        "unit": "Unit of the times",
    },
    "progress": {"job": "Order", "step": "Step", **_PROGRESS},
    "pins": {**_MACHINE, "job": "Order", "step": "Step", "place": "Place", "release": "Not before"},
    "parts": {"part": "Part", **_FACTS},
    "components": {
        "part": "Part",
        "component": "Component",
        "quantity": "Quantity per",
        "needed_at": "Needed at",
        "base": "Base quantity",
        "level": "Level",
    },
    "plan": {"start": "Start", "unit": "Unit of the times"},
    "lookup": {},
}
KINDS = {kind: roles | {"ignore": "Leave out"} for kind, roles in _ROLES.items()}

# Of each entry, a table of the kind needs one role.
NEEDS: dict[str, list[tuple[str, ...]]] = {
    "routings": [("job", "part"), ("duration", "per_piece", "rate")],
    "machines": [("machine", "members", "group")],
    "shifts": [("from", "hours", *WEEKDAYS), ("to", "hours", *WEEKDAYS)],
    "overtime": [("from", "date"), ("to", "duration")],
    "closed": [("from", "date")],
    "progress": [("job",)],
    "pins": [("job",)],
    "parts": [("part",)],
    "components": [("component",)],
}
LAYOUTS = {
    "routings": {
        "across": "A row for each job",
        "choices": "A row for each alternative",
        "sequences": "Machines only",
        "times": "Times only",
    },
    "changeovers": {"matrix": "A matrix"},
    "components": {"levels": "Indented by level"},
    "plan": {"labels": "Labels and values"},
}
OF_A_STEP = ("machine", "duration", "per_piece", "setup", "teardown", "wait", "family")
MOMENTS = ("release", "due", "back_on", "available", "start", "from", "to")
SPANS = ("duration", "per_piece", "rate", "setup", "teardown", "wait", "time_left")
WORKING_DAYS = "working days"
DATES = "dates"  # plain numbers are a spreadsheet's count of days
_TIME_UNITS = ("seconds", "minutes", "hours", "days")


def units_for(kind: str, role: str) -> tuple[str, ...]:
    if role in MOMENTS and kind != "changeovers":
        return (*_TIME_UNITS, DATES)
    return (*_TIME_UNITS, *[WORKING_DAYS] * (role == "wait")) if role in SPANS else ()


def most_columns(kind: str, role: str, layout: str) -> int:
    """A moment may have its day in one column, and its time of day in a second."""
    if role in ("wait", "alternative", "unit", "ignore") or (
        layout == "across" and role in OF_A_STEP
    ):
        return 10_000
    is_moment = role in MOMENTS and kind not in ("shifts", "machines", "changeovers")
    return 2 if is_moment else 1
