"""A shop spelled out as one record, as formats 1 to 3 and the keys of an experiment have it."""

from dataclasses import asdict, replace

from solver.model.features import DESCRIPTIVE, Feature
from solver.model.instance import Instance
from solver.records.pool import Pool
from solver.records.shapes import Record

_OF_A_ROUTE = ("machines", "durations", "operations")


def instance_record(instance: Instance, *, bare: bool = False) -> Record:
    """Spell a shop out. A `bare` record has only what a search sees, and can't be read back whole.

    A stored run is found by the hash of that. So it must stay the same, key for key, for every shop
    that an earlier release could hold.
    """
    if bare and not instance.moves_lots and any(job.has_progress for job in instance.jobs):
        jobs = [replace(job, operations=job.work_left()) for job in instance.jobs]
        instance = replace(instance, jobs=jobs)
    # People tell a setup from a run, and their skills may name groups.
    left_out = DESCRIPTIVE - {Feature.SETUPS, Feature.GROUPS} if instance.people else DESCRIPTIVE
    if instance.moves_lots:  # whose pieces and setups decide what fits and when it goes on
        left_out -= {Feature.QUANTITIES, Feature.SETUPS}
    pool = Pool(left_out=left_out if bare else ())
    values, tables = pool.values, dict[int, int]()

    def with_route(place: int) -> Record:
        own = dict(values[place])
        route: Record = values[own.pop("operations")]
        return own | route

    def machine(place: int) -> Record:
        own: Record = {"available_from": 0, "downtimes": []} | values[place]
        if "changeovers" in own:
            own["changeovers"] = tables.setdefault(own["changeovers"], len(tables))
        return own

    record: Record = {"name": instance.name, "now": 0} | values[pool.record(instance)]
    record["jobs"] = [{"release": 0, "started": []} | with_route(at) for at in record["jobs"]]
    if "on_hold" in record:
        record["on_hold"] = [*map(with_route, record["on_hold"])]
    record["machines"] = [*map(machine, record["machines"])]
    optional = {
        "unit": instance.unit if instance.start or not bare else None,
        "parts": "parts" in record and [*map(with_route, values[record["parts"]])],
        "components": "components" in record and values[record["components"]],
        "pins": [{k: v for k, v in asdict(p).items() if v or k != "person"} for p in instance.pins],
        "people": [values[at] for at in record.get("people", ())],
        "changeovers": [values[place] for place in tables],
    }
    return {k: v for k, v in (record | optional).items() if v or k not in optional}


def instance_from(record: Record) -> Instance:
    instance: Instance = Pool().value(for_a_pool(record), Instance)
    return instance


def for_a_pool(record: Record) -> Record:
    """Rearrange a shop that is spelled out, so that a `Pool` can read it."""

    def with_route(own: Record) -> Record:
        rest = {key: value for key, value in own.items() if key not in _OF_A_ROUTE}
        return rest | {"operations": {key: own[key] for key in _OF_A_ROUTE if key in own}}

    def with_table(own: Record) -> Record:
        has_one = "changeovers" in own
        return own | {"changeovers": record["changeovers"][own["changeovers"]]} if has_one else own

    return record | {
        "jobs": [*map(with_route, record["jobs"])],
        "parts": [*map(with_route, record.get("parts", ()))],
        "on_hold": [*map(with_route, record.get("on_hold", ()))],
        "machines": [*map(with_table, record["machines"])],
    }
