from collections import Counter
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


def times(name):
    return [[each.duration for each in job.operations] for job in catalog.instance(name).jobs]


def test_the_seeds_give_the_times_that_taillard_published():
    assert [row[0] for row in times("tfs001")[:6]] == [54, 83, 15, 71, 77, 36]
    assert times("tfs001")[0] == [54, 79, 16, 66, 58]
    assert times("tos01") == [[34, 2, 54, 61], [15, 89, 70, 9], [38, 19, 28, 87], [95, 7, 34, 29]]


def test_the_textbooks_entries_match_their_numbers_and_are_recognised():
    others = catalog.all_entries()[len(catalog.entries()) :]
    families = Counter((each.family, each.kind, each.objective) for each in others)
    assert families == {
        ("tfs", "permutation", "makespan"): 120,
        ("tos", "open", "makespan"): 60,
        **{(f"wt{jobs}", "job", "tardiness"): 125 for jobs in (40, 50, 100)},
    }
    for entry in others[::3]:
        shop = catalog.instance(entry.name)
        assert (len(shop.machines), shop.kind) == (entry.machines, entry.kind)
        assert catalog.recognise(shop, entry.objective) == entry


@pytest.mark.parametrize("name", ["tfs001", "tos01"])
def test_the_same_numbers_in_another_kind_of_shop_are_not_recognised(name):
    shop = catalog.instance(name)
    for kind in {"job", "permutation", "open"} - {shop.kind}:
        assert catalog.recognise(replace(shop, kind=kind), None) is None
    assert catalog.likely_kind(replace(shop, kind="job")) == shop.kind
    assert catalog.likely_kind(shop) is catalog.likely_kind(FT06) is None


def test_an_open_shop_is_recognised_in_any_sequence_of_its_steps():
    shop = catalog.instance("tos01")
    jobs = [Job([*j.operations[n:], *j.operations[:n]]) for n, j in enumerate(shop.jobs[::-1])]
    assert catalog.recognise(Instance(jobs, kind="open")).name == "tos01"


def test_a_value_holds_only_for_its_objective_and_its_due_dates():
    shop = catalog.instance("wt40-1")
    assert catalog.recognise(shop, None).best_known == 913
    assert catalog.recognise(shop) is None
    first, *others = shop.jobs
    assert catalog.recognise(replace(shop, jobs=[replace(first, due=5), *others]), None) is None
    assert catalog.recognise(Instance([replace(j, due=9) for j in FT06.jobs]), None) is None
