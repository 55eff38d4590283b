"""Shops as plain JSON data."""

from typing import Any

from solver.model.instance import Instance, Job, Machine, Operation

Record = dict[str, Any]


def instance_record(instance: Instance) -> Record:
    return {
        "name": instance.name,
        "now": instance.now,
        "machines": [
            {"name": m.name, "available_from": m.available_from, "downtimes": m.downtimes}
            for m in instance.machines
        ],
        "jobs": [
            {
                "name": job.name,
                "release": job.release,
                "started": job.started,
                "machines": [operation.machine for operation in job.operations],
                "durations": [operation.duration for operation in job.operations],
            }
            for job in instance.jobs
        ],
    }


def instance_from(record: Record) -> Instance:
    jobs = [
        Job(
            [Operation(*pair) for pair in zip(job["machines"], job["durations"], strict=True)],
            name=job["name"],
            release=job["release"],
            started=job["started"],
        )
        for job in record["jobs"]
    ]
    machines = [Machine(**machine) for machine in record["machines"]]
    return Instance(jobs, machines=machines, name=str(record["name"]), now=record["now"])
