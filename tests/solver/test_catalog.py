from dataclasses import replace

import pytest

from solver import InputError, Instance, Job, Operation, catalog, lower_bound

FT06 = catalog.instance("ft06")


def test_every_entry_matches_its_file_and_is_recognised():
    assert len(catalog.entries()) == 242
    for entry in catalog.entries():
        instance = catalog.instance(entry.name)
        assert (len(instance.jobs), len(instance.machines)) == (entry.jobs, entry.machines)
        assert catalog.recognise(instance) == entry
        assert lower_bound(instance) <= entry.best_known


def test_recognition_ignores_names_and_numbering():
    jobs = [
        Job([Operation(f"x{9 - int(o.machine)}", o.duration) for o in job.operations])
        for job in reversed(FT06.jobs)
    ]
    assert catalog.recognise(Instance(jobs, name="la01")).name == "ft06"


def test_another_routing_or_a_release_time_is_another_instance():
    first, *others = FT06.jobs
    a, b, *rest = first.operations
    swapped = replace(
        first, operations=[replace(a, machine=b.machine), replace(b, machine=a.machine), *rest]
    )
    for job in (swapped, replace(first, release=1)):
        assert catalog.recognise(Instance([job, *others], name="ft06")) is None


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean ft06"):
        catalog.instance("ft6")


def test_a_makespan_is_called_optimal_only_if_it_is_proven():
    standing = {entry.name: (entry.standing, entry.best_known) for entry in catalog.entries()}
    assert standing["ft10"] == ("Optimum", 930)
    assert standing["abz8"] == ("Optimum", 667)
    assert standing["ta41"][0] == standing["dmu80"][0] == "Best known"
    for entry in catalog.entries():  # our own bound is a second witness
        assert entry.is_optimal or lower_bound(catalog.instance(entry.name)) < entry.best_known
