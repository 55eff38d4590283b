"""Events as plain JSON data."""

from solver.model.instance import Instance
from solver.model.times import checked_time
from solver.planning.events import Arrival, Breakdown, Cancellation, Event, Overrun
from solver.records.shops import Record, instance_from, instance_record


def event_record(event: Event, shop: Instance) -> Record:
    match event:
        case Breakdown(machine, until):
            return {"kind": "breakdown", "machine": machine, "until": shop.time_of(until)}
        case Arrival(job):
            return {"kind": "arrival", "alone": instance_record(Instance([job]))}
        case Cancellation(name):
            return {"kind": "cancellation", "job": name}
        case Overrun(name, extra):
            return {"kind": "overrun", "job": name, "extra": extra}


def event_from(record: Record) -> Event:
    match record["kind"]:
        case "breakdown":
            return Breakdown(str(record["machine"]), checked_time(record["until"], "A repair time"))
        case "arrival":
            return Arrival(instance_from(record["alone"]).jobs[0])
        case "cancellation":
            return Cancellation(str(record["job"]))
        case "overrun":
            return Overrun(str(record["job"]), checked_time(record["extra"], "An extra time"))
    raise ValueError("no such event")
