"""Putting someone on a step, and what follows for their other steps."""

from collections import Counter
from collections.abc import Container
from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.ledger.log import StepRecord, Told
from solver.model.errors import InputError, listed
from solver.model.shop.people import Skills, Team
from solver.model.shop.resources import WHILE_SETTING_UP, WHOLE_PERSON


def with_person(ledger: Ledger, told: Told, machine: str, person: str) -> StepRecord:
    """Return the record of a step that this person is on, or did, on a machine or by hand.

    Someone who can only set it up is doing that. Raise `InputError` if they can do neither.
    """
    order, place, record = told
    operation = ledger.orders[order].operations[place]
    shop, option = ledger.asked, operation.option_on(machine)
    skills = Skills(shop.people, shop.machines)
    setters, runners, _ = skills.needed(operation, machine)
    setters, runners = (setters if option.setup_time else None) or Team(), runners or Team()
    if (number := skills.numbers.get(person)) not in setters | runners:
        able = [shop.people[at].name for at in sorted(setters | runners)]
        others = f"These can: {listed(able, 12)}." if able else "It needs nobody."
        raise InputError(f"{person} can't do it{f' on {machine}' * bool(machine)}. {others}")
    setup = record.setup_left * (number in setters)
    if number not in runners and not (record.done or setup):
        setup = option.setup_time
    return replace(record, machine=machine, person=person, setup_left=setup)


def left_alone(ledger: Ledger, taken_up: Container[tuple[str, int]]) -> list[Told]:
    """Return records for the steps whose person has taken up too much else."""
    skills, found = Skills(ledger.asked.people, ledger.asked.machines), []
    shares = Counter[str]()
    staffed = (each for each in ledger.under_way() if each[2].person)
    for order, place, record in sorted(staffed, key=lambda each: each[:2] not in taken_up):
        needed = skills.needed(ledger.orders[order].operations[place], record.machine)
        share = WHILE_SETTING_UP if record.setup_left else needed.attention
        if (order, place) in taken_up:
            shares[record.person] += share
        elif record.person in shares and shares[record.person] + share > WHOLE_PERSON:
            found.append((order, place, record.without_its_person()))
        elif record.person in shares:
            shares[record.person] += share
    return found
