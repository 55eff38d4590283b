"""An order or a machine that is given another name in the editor keeps its records and pins."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from solver.ledger.ledger import Ledger
from solver.model.instance import Instance
from solver.model.jobs import Job
from solver.model.machines import Machine

T = TypeVar("T")
Named = TypeVar("Named", Job, Machine)


def after_edit(ledger: Ledger, asked: Instance) -> Ledger:
    """Apply an edit as `Ledger.with_asked` does, and follow a renamed order or machine.

    This is for the editor only. In a reloaded file, a new name in the same row may be another
    order.
    """
    old, log, pins = ledger.asked, ledger.log, ledger.pins
    if not (log or pins):
        return Ledger(asked)
    if names := _renamed(old.jobs, asked.jobs):
        old = replace(old, jobs=[_under(names, job) for job in old.jobs])
        log = replace(log, steps=_keys(log.steps, names), ended=_keys(log.ended, names))
        pins = tuple(replace(pin, job=names.get(pin.job, pin.job)) for pin in pins)
    if names := _renamed(old.machines, asked.machines):
        pins = tuple(replace(pin, machine=names.get(pin.machine, pin.machine)) for pin in pins)
        steps = {
            order: {
                key: replace(r, machine=names.get(r.machine, r.machine)) for key, r in own.items()
            }
            for order, own in log.steps.items()
        }
        log = replace(
            log,
            steps=steps,
            downtimes=tuple(
                d._replace(machine=names.get(d.machine, d.machine)) for d in log.downtimes
            ),
            set_ups=_keys(log.set_ups, names),
            changeovers=_keys(log.changeovers, names),
        )
    return Ledger(old, log, pins).with_asked(asked)


def _renamed(old: Sequence[Named], new: Sequence[Named]) -> dict[str, str]:
    """Map the old name to the new, if one item went and one came that differs only in its name.

    An order's components are renamed with it.
    """
    before, after = ({each.name: each for each in side} for side in (old, new))
    gone, come = before.keys() - after.keys(), after.keys() - before.keys()
    if not (gone and come):
        return {}
    was, name = min(gone, key=len), min(come, key=len)
    names: dict[str, str] = {
        each: name + each.removeprefix(was) for each in gone if f"{each}/".startswith(f"{was}/")
    }
    is_alike = {*names} == gone and {*names.values()} == come
    return names if is_alike and _under(names, before[was]) == after[name] else {}


def _under(names: Mapping[str, str], item: Named) -> Named:
    item = replace(item, name=names.get(item.name, item.name))
    if isinstance(item, Job) and item.needs:
        return replace(item, needs=[replace(n, job=names.get(n.job, n.job)) for n in item.needs])
    return item


def _keys(values: Mapping[str, T], names: Mapping[str, str]) -> dict[str, T]:
    return {names.get(key, key): value for key, value in values.items()}
