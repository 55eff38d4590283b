"""Runs count the schedules that they time."""

import json
from dataclasses import replace

import pytest

from solver import catalog, records, solve


def counts(shop, **options):
    return [point.evaluations for point in solve(shop, **options).history]


def test_a_rule_times_one_schedule():
    assert counts(catalog.instance("ft06"), engine="spt") == [1]


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_the_count_grows_and_is_the_same_on_any_number_of_threads(objective):
    shop = catalog.instance("la21")
    shop = replace(shop, jobs=[replace(job, due=600) for job in shop.jobs])
    one, two = (counts(shop, objective=objective, generations=1, threads=n) for n in (1, 2))
    assert one == sorted(one)
    assert one[-1] == two[-1] > 1000


def test_a_stored_run_keeps_its_counts_and_an_older_one_has_none():
    result = solve(catalog.instance("ft06"), engine="spt")
    record = json.loads(json.dumps(records.result_record(result)))
    assert records.result_from(record, result.schedule).history[0].evaluations == 1
    record["history"] = [point[:4] for point in record["history"]]
    assert records.result_from(record, result.schedule).history[0].evaluations is None
