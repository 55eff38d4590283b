"""Every declared field outlasts a project, a workbook, a merge, a renaming and a change of unit.

The shops here are written out with the unit and two names as arguments, so what a change should
give is known without the code that makes it. A field that they don't mention gets a sample of its
kind. Fields that only the work left has, such as a job's shares of the stock, are derived from the
first shop, and must come out the same after each change.
"""

import warnings
from contextlib import suppress
from dataclasses import MISSING, dataclass, fields, is_dataclass, replace
from datetime import datetime, time
from functools import cache

import pytest

from hga_desktop.project.contents import Data, OpenInstance
from hga_desktop.project.saving import file
from solver import (
    Alternative,
    Component,
    InputError,
    Instance,
    Job,
    Machine,
    Need,
    Notice,
    Operation,
    Part,
    Person,
    Pin,
    Shift,
    StepProgress,
    Stock,
    Tool,
    launched,
    read,
    with_components,
    write_instance,
)
from solver.ledger import Downtime, Ledger, StepRecord, after_edit, ledger_of
from solver.ledger.counting import recounted
from solver.ledger.log import Changeover, Log, Lot, Outline, SetUp
from solver.model.components import Bill
from solver.model.features import Feature
from solver.model.fields import LENGTHS, MOMENTS, Kind, declared, fields_of
from solver.model.shop.resources import Resource
from solver.model.shop.stock import Share
from solver.planning import reloaded

UNITS = {1: "hours", 60: "minutes"}
# Without these, a shop's other fields would mean something else.
IDENTITIES = ("name", "step", "machines", "parts", "start", "unit")


def classes_under(owner):
    inner = [each.kind for each in fields_of(owner) if isinstance(each.kind, type)]
    return [owner, *(found for kind in inner for found in classes_under(kind))]


FIELDS = [
    (owner, field)
    for owner in dict.fromkeys([*classes_under(Instance), *classes_under(Log)])
    for field in fields_of(owner)
    if field.feature != Feature.KIND  # it rules out most others, so it has a test of its own
]


def written_shop(hour, order, machine):
    slow = Alternative("Mill", setup=0.5 * hour, per_piece=0.25 * hour)
    shaft = [
        Operation(machine, setup=hour, per_piece=2 * hour, batch_size=4, alternatives=[slow]),
        Operation("Mill", 3 * hour, lot_setup=hour, wait=2 * hour, details={"Drawing": "S-1"}),
        Operation("", working_days=2),
        Operation(machine, 2 * hour, family="Red", people=["Ada"], tools=["Jig"], attention=50),
    ]
    shaft = [replace(each, step=str(10 * at)) for at, each in enumerate(shaft, 1)]
    box = [Operation("Mill", hour, step="10"), Operation(machine, hour, step="20")]
    progress = {"done_quantity": 2, "on_machine": machine, "time_left": 1.5 * hour}
    progress |= {"person": "Ada", "setup_left": 0.5 * hour}
    facts = {"release": 2 * hour, "due": 64 * hour, "weight": 3, "details": {"Customer": "North"}}
    tube = [Operation("Press", per_piece=hour, transfer=2), Operation("Oven", hour, unbroken=True)]
    tube = [Operation("Drill", per_piece=hour), *tube]
    tube = [replace(each, step=str(10 * at)) for at, each in enumerate(tube, 1)]
    later = {"done_quantity": 1, "on_machine": "Press", "time_left": hour, "person": "Ben"}
    later = [StepProgress(**later, setup_left=0.5 * hour)]
    passed_on = {"done_quantity": 3, "on_machine": "Drill", "overlapping": later, "short": 1}
    hours = {"calendar": "Days", "shifts": [Shift(range(5), time(8), time(16))]}
    return Instance(
        [
            Job(shaft, name=order, part="Shaft", quantity=6, **progress),
            Job(box, name="B", part="Box", quantity=2, needs=[Need(order, at="20")], **facts),
            Job(shaft, name="C", part="Shaft", back_on=5 * hour),
            Job(tube, name="D", part="Tube", quantity=5, **passed_on),
            Job(tube, name="E", part="Tube", quantity=4, lots=2),
            Job(tube, name="F", part="Tube", hold="No drawing"),
            Job(tube, name="G", part="Tube", quantity=2, lot_of=order, due=90 * hour),
        ],
        machines=[
            Machine(machine, **hours, changeovers={("Red", "Blue"): hour}, set_up_for="Blue"),
            Machine("Mill", group="Cutting", available_from=hour, closed=[(24 * hour, 26 * hour)]),
            Machine("Spare", overtime=[(8 * hour, 10 * hour)], overtime_only=True, attention=0),
            *map(Machine, ("Drill", "Press")),
            Machine("Oven", holds=4, unbroken=True),
        ],
        people=[
            Person("Ada", **hours, closed=[(48 * hour, 50 * hour)], can_run=[machine, "Mill"]),
            Person("Ben", can_set_up=["Mill"], overtime=[(hour, 2 * hour)], overtime_only=True),
        ],
        tools=[Tool("Jig", 2)],
        name="Works",
        start=datetime(2027, 3, 1, 8),
        unit=UNITS[hour],
        parts=[Part("Shaft", shaft), Part("Box", box), Part("Tube", tube)],
        pins=[Pin(order, "40", machine=machine, place=1, not_before=30 * hour, person="Ada")],
        components=[
            Component("Box", "Shaft", quantity=3, at="20"),
            Component("Tube", "Bar", at="20"),
        ],
        stock=[Stock("Bar", 3), Stock("Bar", 9, expected=20 * hour, reference="PO-1")],
    )


def written_past(hour, order, machine):
    """A re-planned shop, which holds its own past."""
    steps = [Operation(machine, 2 * hour, step="10"), Operation("Mill", hour, step="20")]
    down = {"downtimes": [(3 * hour, 6 * hour)], "changing_to": ("Red", hour)}
    jobs = [Job(steps, name=order, started=[hour])]
    machines = [Machine(machine, **down), Machine("Mill")]
    people = [Person("Ada", can_run=[], downtimes=[(hour, 5 * hour)])]
    return Instance(jobs, machines=machines, people=people, now=4 * hour, unit=UNITS[hour])


def written_log(hour, order, machine):
    done = StepRecord(done=True, machine=machine, began=hour, ended=3 * hour, back_on=5 * hour)
    begun = StepRecord(done_quantity=0.5, machine="Mill", time_left=hour, is_estimate=True)
    begun = replace(begun, person="Ada", setup_left=hour, scrap=0.25)
    return Log(
        now=4 * hour,
        steps={order: {"10": done, "20": begun}},
        ended={"Gone": "cancelled"},
        gone={"Gone": Outline("Shaft", 2, 9 * hour, (Operation(machine, hour),))},
        downtimes=(Downtime(machine, 3 * hour, 6 * hour), Downtime("", hour, 5 * hour, "Ada")),
        set_ups={machine: SetUp(3 * hour, "Blue")},
        changeovers={machine: Changeover("Blue", "Red", hour)},
        lots={order: (Lot(1, 1), Lot(2, 1, "again"))},
        accepted={order: 0.25},
        shares={order: (Share("Bar", 2, state="used"),)},
        counted={"Bar": 2 * hour},
    )


def values_of(owner, field, whole):
    """Collect a field's values from every object of its class inside another."""
    if isinstance(whole, dict | tuple | list):
        items = whole.values() if isinstance(whole, dict) else whole
        return [value for item in items for value in values_of(owner, field, item)]
    if not is_dataclass(whole):
        return []
    inner = values_of(owner, field, [getattr(whole, f.name) for f in fields(whole) if f.init])
    return [getattr(whole, field.name), *inner] if isinstance(whole, owner) else inner


def changed(whole, owner, change):
    """Replace every object of a class inside another by what `change` makes of it."""
    if isinstance(whole, dict):
        return {key: changed(item, owner, change) for key, item in whole.items()}
    if isinstance(whole, tuple):
        return tuple(changed(item, owner, change) for item in whole)
    if not is_dataclass(whole):
        return whole
    own = {f.name: getattr(whole, f.name) for f in fields(whole) if f.init}
    whole = replace(whole, **changed(own, owner, change))
    return change(whole) if isinstance(whole, owner) else whole


def with_value(whole, owner, field, value):
    def change(each):
        with suppress(InputError):  # an order in lots needs its quantity, for example
            return replace(each, **{field.name: value})
        return each

    return changed(whole, owner, change)


@cache
def samples(hour=1, order="A", machine="Saw"):
    """Return a shop, a re-planned shop, a ledger of that, and the first one's work left."""
    written = tuple(f(hour, order, machine) for f in (written_shop, written_past, written_log))
    left = launched(written[0])
    by_kind = {Kind.FLAG: True, Kind.NUMBER: 7, Kind.ORDER: order, Kind.MACHINE: machine}
    by_kind |= dict.fromkeys(LENGTHS | MOMENTS, 3 * hour) | {Kind.PERIODS: [(hour, 2 * hour)]}
    for owner, field in FIELDS:
        if all(each == field.default for each in values_of(owner, field, (written, left))):
            written = with_value(written, owner, field, by_kind.get(field.kind, "Sample"))
    shop, past, log = written
    shop = with_components(shop)
    return shop, past, Ledger(ledger_of(past).asked, log), launched(shop)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The samples after a project, and the first of them after a workbook."""
    folder, (shop, past, ledger, left) = tmp_path_factory.mktemp("fields"), samples()
    ledgers = Ledger(shop), Ledger(past), ledger, Ledger(left)
    file.save([OpenInstance(Data(each)) for each in ledgers], folder / "works.hga")
    first, second, third, fourth = (each.ledger for each in file.load(folder / "works.hga").shops)
    write_instance(shop, folder / "Works.xlsx")
    with warnings.catch_warnings(action="ignore", category=Notice):
        return (first.asked, second.asked, third, fourth.asked), read(folder / "Works.xlsx")


def touched(shop):
    """Change something else in each order, step and resource, so that none is taken whole."""
    for owner in (Job, Operation):
        shop = changed(shop, owner, lambda o: replace(o, details=[("Note", "x"), *o.details]))
    return changed(shop, Resource, lambda r: replace(r, closed=[*r.closed, (100, 101)]))


def renamed(ledger, last):
    """Rename the order and then the machine, as the editor does it, one at a time."""
    for names in (("Z", "Saw"), ("Z", "Band saw")):
        ledger, _ = after_edit(ledger, last(samples(1, *names)).asked)
    return ledger


@pytest.mark.parametrize(
    ("owner", "field"), FIELDS, ids=[f"{o.__name__}.{f.name}" for o, f in FIELDS]
)
def test_a_field_outlasts_all_that_happens_to_a_shop(owner, field, saved):
    def assert_kept(result, expected):
        assert values_of(owner, field, result) == values_of(owner, field, expected)

    shop, past, ledger, left = samples()
    assert any(each != field.default for each in values_of(owner, field, samples()))

    assert_kept(saved[0], samples())
    assert_kept(saved[1], left)

    # The planner sets the field here, while the file changes other things.
    orders = replace(shop, jobs=Bill(shop.components, shop.parts).folded(shop.jobs))
    is_identity = field.name in IDENTITIES or field.kind is Person
    can_be_unset = field.default is not MISSING and not is_identity
    before = with_value(orders, owner, field, field.default) if can_be_unset else orders
    here, as_read, in_file, both = (
        ledger_of(with_components(each))
        for each in (orders, before, touched(before), touched(orders))
    )
    merged = reloaded(here, as_read, in_file)
    assert merged.conflicts == []
    assert_kept(merged.ledger.work_left, both.work_left)
    merged = reloaded(ledger, Ledger(ledger.asked), Ledger(touched(ledger.asked)))
    assert_kept(merged.ledger.log, ledger.log)

    new_shop, _, new_ledger, new_left = samples(1, "Z", "Band saw")
    edited = renamed(ledger_of(shop), lambda each: ledger_of(each[0]))
    assert_kept((edited, edited.work_left), (ledger_of(new_shop), new_left))
    assert_kept(renamed(ledger, lambda each: each[2]), new_ledger)

    in_minutes = [
        recounted(each, each.start, "minutes") for each in (shop, past, ledger.asked, left)
    ]
    in_minutes[2] = ledger.with_asked(in_minutes[2])
    assert_kept(in_minutes, samples(60))


@pytest.mark.parametrize("kind", ["permutation", "open"])
def test_the_kind_outlasts_all_that_happens_to_a_shop(kind, tmp_path):
    def shop(order="A", hour=1, kind=kind):
        steps = [Operation("Saw", 2 * hour), Operation("Mill", hour)]
        return Instance([Job(steps, name=order), Job(steps, name="B")], unit=UNITS[hour], kind=kind)

    file.save([OpenInstance(Data(Ledger(shop())))], tmp_path / "exercise.hga")
    assert file.load(tmp_path / "exercise.hga").shops[0].instance == shop()
    plain = shop(kind="job")
    for here, in_file in ((shop(), shop("Z", kind="job")), (plain, shop("Z"))):
        merged = reloaded(Ledger(here), Ledger(plain), Ledger(in_file))
        assert (merged.conflicts, merged.ledger.work_left) == ([], shop("Z"))
    assert after_edit(Ledger(shop()), shop("Z"))[0].work_left == shop("Z")
    assert recounted(shop(), None, "minutes") == shop(hour=60)


def test_a_field_must_be_declared():
    @dataclass
    class Crane:
        name: str = declared("Crane", Kind.TEXT)
        count: int = 1

    with pytest.raises(TypeError, match=r"Declare Crane\.count"):
        fields_of(Crane)
