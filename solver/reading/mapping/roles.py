"""The kinds of table, the roles of their columns and the units of those, each with its title."""

from solver.model import fields
from solver.model.features import Feature
from solver.model.shop.jobs import Component, Job, Need
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.people import Person, Tool
from solver.model.shop.pins import Pin
from solver.model.shop.stock import Stock


def _roles_of(owner: type) -> dict[str, fields.Field]:
    return {each.role: each for each in fields.fields_of(owner) if each.role}


def _titles(roles: dict[str, fields.Field]) -> dict[str, str]:
    return {role: each.title for role, each in roles.items()}


def _roles_with(kinds: frozenset[fields.Kind]) -> list[str]:
    owners = Job, Operation, Alternative, Machine, Pin, Stock
    return [
        f.role for owner in owners for f in fields.fields_of(owner) if f.role and f.kind in kinds
    ]


def _plain(roles: str, **titles: str) -> dict[str, str]:
    """Title roles by their own words, unless they are given a title."""
    return {role: role.replace("_", " ").capitalize() for role in roles.split()} | titles


_OF_PROGRESS = {r: each for r, each in _roles_of(Job).items() if each.feature == Feature.PROGRESS}
# What an order asks for, apart from its name. Each is read by its kind, unless it has a reader.
ORDER_FIELDS = {r: each for r, each in _roles_of(Job).items() if r not in ("job", *_OF_PROGRESS)}
_PERIOD, _UNIT = _plain("from to date duration"), {"unit": "Unit of the times"}
_PROGRESS = _plain("done status next_step", **_titles(_OF_PROGRESS), done_share="Share done")
_PROGRESS |= {"scrap": "Scrap quantity"}
_FACTS = {role: title for role, title in _titles(ORDER_FIELDS).items() if role != "quantity"}
_FACTS |= _plain("priority", family="Changeover family")
_ORDER = {"job": "Order", **_titles(ORDER_FIELDS), **_FACTS, **_PROGRESS}
_ORDER |= _titles(_roles_of(Need)) | {"quantity_unit": "Unit of the quantity"}
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HOURS = _plain("days from to", hours="From and to in one cell") | {"break": "Break in one cell"}
_HOURS |= _plain(f"break_from break_to {' '.join(WEEKDAYS)}")
_STEP = {"job": "Order", "part": "Part", "step": "Step number", "operation": "Step name"}
_STEP |= _titles(_roles_of(Alternative) | _roles_of(Operation))
_STEP |= {"machines": "List of machines", "alternative": "Alternative machine"}
_STEP |= {"group": "Group, if no machine", "available": "Machine available from"}
_WORK = {"duration": "Time for the lot", "per_piece": "Time per piece", "rate": "Pieces per time"}
_WORK |= {"per_load": "Time per load"}
_WORK |= _plain("teardown batch_size wait", base="Base quantity", fixed="Tick if for the lot")
_MACHINE = _titles(_roles_of(Machine)) | _plain("count efficiency", alias="Other name or key")
_MACHINE |= {"members": "List of machines", "batch_size": "Pieces at a time"}
_MACHINE |= {"setup": "Setup of each step", "teardown": "Teardown of each step"}
_ROLES = {
    "orders": _ORDER,
    "routings": _STEP | _WORK | _UNIT | {"setup_unit": "Unit of the setup"} | _ORDER,
    "machines": _MACHINE | _HOURS,
    "people": _titles(_roles_of(Person)) | _plain("count", skill="Skill at this machine") | _HOURS,
    "tools": _titles(_roles_of(Tool)),
    "shifts": _plain("calendar machine person date", shift="Shift name") | _HOURS,
    "overtime": _plain("machine person") | _PERIOD,
    "closed": _plain("machine person") | _PERIOD | {"open": "Working day"},
    "absences": _plain("person") | _PERIOD,
    "changeovers": _plain("machine duration") | {"from": "From family", "to": "To family"} | _UNIT,
    "progress": {"job": "Order", "step": "Step", **_PROGRESS},
    "pins": _plain("machine") | _titles(_roles_of(Pin)),
    "parts": _FACTS,
    "components": _titles(_roles_of(Component)) | _plain("level", base="Base quantity"),
    "stock": _titles(_roles_of(Stock)) | _plain("on_order"),
    "plan": _plain("start", kind="Kind of shop") | _UNIT,
    "lookup": {},
}
KINDS = {kind: roles | {"ignore": "Leave out"} for kind, roles in _ROLES.items()}

RUN_TIMES = ("duration", "per_piece", "rate", "per_load")
# Of each entry, a table of the kind needs one role.
NEEDS: dict[str, list[tuple[str, ...]]] = {
    "routings": [("job", "part"), RUN_TIMES],
    "machines": [("machine", "members", "group")],
    "shifts": [("from", "hours", *WEEKDAYS), ("to", "hours", *WEEKDAYS)],
    "overtime": [("from", "date"), ("to", "duration")],
    "closed": [("from", "date")],
    "people": [("person",)],
    "absences": [("person",), ("from", "date")],
    "tools": [("tool",)],
    "progress": [("job",)],
    "pins": [("job",)],
    "parts": [("part",)],
    "components": [("component",)],
    "stock": [("part",), ("quantity", "on_order")],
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
MOMENTS = (*_roles_with(fields.MOMENTS), "start", "from", "to")
SPANS = (*_roles_with(fields.LENGTHS), "rate", "per_load", "teardown")
WORKING_DAYS = "working days"
DATES = "dates"  # plain numbers are a spreadsheet's count of days
_TIME_UNITS = ("seconds", "minutes", "hours", "days")


def units_for(kind: str, role: str) -> tuple[str, ...]:
    if role in MOMENTS and kind != "changeovers":
        return (*_TIME_UNITS, DATES)
    return (*_TIME_UNITS, *[WORKING_DAYS] * (role == "wait")) if role in SPANS else ()


def most_columns(kind: str, role: str, layout: str) -> int:
    """Return how many columns may have a role. A moment may have a day and a time of day."""
    if role in ("wait", "alternative", "unit", "skill", "ignore") or (
        layout == "across" and role in OF_A_STEP
    ):
        return 10_000
    is_moment = role in MOMENTS and kind not in ("shifts", "machines", "people", "changeovers")
    return 2 if is_moment or (kind, role) == ("routings", "step") else 1
