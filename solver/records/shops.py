"""Shops as plain JSON data. What a shop doesn't use is left out, so a plain one is in format 1."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, asdict, fields
from datetime import datetime, time
from functools import cache
from typing import Any

from solver.model.instance import Instance
from solver.model.jobs import Alternative, Component, Job, Need, Operation, Part
from solver.model.machines import Changeovers, Machine, Shift
from solver.model.pins import Pin
from solver.model.times import Time

Record = dict[str, Any]

_OF_ALTERNATIVES = ("setup", "per_piece", "batch_size", "lot_setup")
_OF_OPERATIONS = (*_OF_ALTERNATIVES, "wait", "working_days", "family", "step", "details")
_PROGRESS = ("done_quantity", "on_machine", "time_left", "back_on")
_OF_JOBS = ("due", "weight", "part", "quantity", "details", *_PROGRESS)
_OF_MACHINES = (
    "group",
    "calendar",
    "closed",
    "overtime",
    "overtime_only",
    "set_up_for",
    "changing_to",
)
# No schedule depends on these.
_DESCRIPTIVE = {*_OF_ALTERNATIVES, "step", "details", "part", "quantity", "group", "calendar"}


def instance_record(instance: Instance, *, bare: bool = False) -> Record:
    """A `bare` one has only what a search sees, and can't be read back whole."""
    writer = _Writer(bare)
    record = {
        "name": instance.name,
        "now": instance.now,
        "machines": [writer.machine(machine) for machine in instance.machines],
        "jobs": [writer.job(job) for job in instance.jobs],
    }
    extras = {
        "start": instance.start and instance.start.isoformat(),
        "unit": (instance.start or not bare) and instance.unit,
        "parts": not bare
        and [{"name": p.name} | writer.route(p.operations) for p in instance.parts],
        "components": not bare and [*map(asdict, instance.components)],
        "pins": [*map(pin_record, instance.pins)],
        "changeovers": [[[*pair, each] for pair, each in table.items()] for table in writer.tables],
    }
    return record | {key: value for key, value in extras.items() if value}


def instance_from(record: Record) -> Instance:
    tables = [
        Changeovers({(before, after): each for before, after, each in table})
        for table in record.get("changeovers", ())
    ]
    jobs = [
        Job(
            _route_from(job),
            name=job["name"],
            release=job["release"],
            started=job["started"],
            needs=[Need(*each) for each in job.get("needs", ())],
            **{key: job[key] for key in _OF_JOBS if key in job},
        )
        for job in record["jobs"]
    ]
    return Instance(
        jobs,
        machines=[_machine_from(machine, tables) for machine in record["machines"]],
        name=str(record["name"]),
        now=record["now"],
        start=datetime.fromisoformat(record["start"]) if "start" in record else None,
        unit=record.get("unit"),
        parts=[Part(part["name"], _route_from(part)) for part in record.get("parts", ())],
        pins=[*map(pin_from, record.get("pins", ()))],
        components=[Component(**each) for each in record.get("components", ())],
    )


def pin_record(pin: Pin) -> Record:
    moment = pin.not_before.isoformat() if isinstance(pin.not_before, datetime) else pin.not_before
    return asdict(pin) | {"not_before": moment}


def pin_from(record: Record) -> Pin:
    if isinstance(moment := record["not_before"], str):
        moment = datetime.fromisoformat(moment).replace(tzinfo=None)
    values: Record = record | {"not_before": moment}
    return Pin(**values)


class _Writer:
    def __init__(self, bare: bool) -> None:
        self.tables: dict[Mapping[tuple[str, str], Time], int] = {}  # each is stored once
        self._skipped = _DESCRIPTIVE if bare else set()

    def machine(self, machine: Machine) -> Record:
        record = {
            "name": machine.name,
            "available_from": machine.available_from,
            "downtimes": machine.downtimes,
        } | self._unusual(machine, _OF_MACHINES)
        if machine.shifts:
            record["shifts"] = [
                [s.days, s.start.isoformat(), s.end.isoformat()] for s in machine.shifts
            ]
        if machine.changeovers:
            record["changeovers"] = self.tables.setdefault(machine.changeovers, len(self.tables))
        return record

    def job(self, job: Job) -> Record:
        record: Record = {"name": job.name, "release": job.release, "started": job.started}
        if job.needs:
            record["needs"] = [[need.job, need.at] for need in job.needs]
        operations = job.work_left() if self._skipped else job.operations
        return record | self.route(operations) | self._unusual(job, _OF_JOBS)

    def route(self, operations: Sequence[Operation]) -> Record:
        record: Record = {
            "machines": [operation.machine for operation in operations],
            "durations": [operation.duration for operation in operations],
        }
        extras = [self._extras(operation) for operation in operations]
        return record | {"operations": extras} if any(extras) else record

    def _extras(self, operation: Operation) -> Record:
        extras = self._unusual(operation, _OF_OPERATIONS)
        if operation.alternatives:
            extras["alternatives"] = [
                {"machine": each.machine, "duration": each.duration}
                | self._unusual(each, _OF_ALTERNATIVES)
                for each in operation.alternatives
            ]
        return extras

    def _unusual(self, value: object, names: Sequence[str]) -> Record:
        usual = _defaults(type(value))  # type: ignore[arg-type]
        return {
            name: own
            for name in names
            if (own := getattr(value, name)) != usual[name] and name not in self._skipped
        }


@cache
def _defaults(kind: type) -> Record:
    return {each.name: each.default for each in fields(kind) if each.default is not MISSING}


def _route_from(record: Record) -> list[Operation]:
    pairs = zip(record["machines"], record["durations"], strict=True)
    if "operations" not in record:
        return [Operation(*pair) for pair in pairs]
    return [
        Operation(
            *pair,
            **extras
            | {"alternatives": [Alternative(**each) for each in extras.get("alternatives", ())]},
        )
        for pair, extras in zip(pairs, record["operations"], strict=True)
    ]


def _machine_from(record: Record, tables: Sequence[Changeovers]) -> Machine:
    shifts = [
        Shift(days, *map(time.fromisoformat, clock)) for days, *clock in record.get("shifts", ())
    ]
    changeovers = tables[record["changeovers"]] if "changeovers" in record else {}
    values: Record = record | {"shifts": shifts, "changeovers": changeovers}
    return Machine(**values)
