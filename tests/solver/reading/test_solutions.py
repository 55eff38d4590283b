"""Schedules as other people keep them."""

import json
import random
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from solver import (
    Alternative,
    InputError,
    Instance,
    InvalidSchedule,
    Job,
    Machine,
    Notice,
    Operation,
    catalog,
    read_schedule,
)
from solver.reading import AnswerNeeded, load_schedule


def shop_of(routes, **more):
    return Instance([Job([Operation(m, time) for m, time in route]) for route in routes], **more)


SHOP = shop_of(
    [
        [("0", 3), ("1", 2), ("2", 2)],
        [("0", 2), ("2", 1), ("1", 4)],
        [("1", 4), ("2", 3), ("0", 1)],
        [("2", 2), ("0", 2), ("1", 1)],
    ],
    machines=[Machine(name) for name in "012"],
)
# Job 4 could begin at 0, so a reader that fills gaps gives other times.
GENES = [2, 3, 1, 2, 4, 1, 3, 2, 4, 1, 3, 4]
QUEUES = [[2, 1, 4, 3], [3, 1, 2, 4], [2, 4, 3, 1]]
STARTS = [[2, 5, 8], [0, 2, 7], [0, 5, 8], [3, 5, 11]]
BY_MACHINE = [[2, 0, 8, 5], [5, 7, 0, 11], [8, 2, 5, 3]]


def lines(rows, between=" ", label="", shift=0, item="{}"):
    return "\n".join(
        label.format(at, at + 1) + between.join(item.format(each + shift) for each in row)
        for at, row in enumerate(rows)
    )


def table(header, row):
    """Fill a pattern with each operation, in no order. Capitals count from 1."""
    rows = [
        row.format(j=j, J=j + 1, o=o, O=o + 1, m=op.machine, M=int(op.machine) + 1, s=s, e=end)
        for j, job in enumerate(SHOP.jobs)
        for o, (op, s) in enumerate(zip(job.operations, STARTS[j], strict=True))
        for end in [s + op.duration]
    ]
    return "\n".join([header, *random.Random(1).sample(rows, len(rows))])


@pytest.fixture
def opened(tmp_path):
    def read(text, shop=SHOP, **answers):
        (path := tmp_path / "solution.txt").write_text(text, "utf-8")
        schedule, notices = load_schedule(path, shop, answers=answers)
        return [row.start for row in schedule], " ".join(map(str, notices))

    return read


@pytest.mark.parametrize(
    ("text", "how"),
    [
        (lines([GENES]), "a chromosome, with jobs counted from 1"),
        (lines([GENES], ",", shift=-1), "a chromosome, with jobs counted from 0"),
        (lines([GENES], "\n"), "a chromosome"),
        (lines([GENES], "-"), "a chromosome"),
        (lines([GENES], " -> ", item="J{}"), "a chromosome"),
        (lines([GENES[:7], GENES[7:]]), "a chromosome"),
        (f"best = {tuple(GENES)}  # seed 4", "a chromosome"),
        (np.array2string(np.array(GENES), max_line_width=10), "a chromosome"),
        (json.dumps({"makespan": 12, "genes": GENES}, indent=1), "a chromosome"),
        (lines(QUEUES), "each machine's sequence, with jobs counted from 1"),
        (lines(QUEUES, "\t", shift=-1), "each machine's sequence, with jobs counted from 0"),
        (lines(QUEUES, ", ", "Machine {1}: ", item="Job {}"), "sequence"),
        ("\n".join(lines(QUEUES, ",", "M{},").split("\n")[::-1]), "sequence"),
        ("Makespan: 12\n" + lines(QUEUES, ";"), "Line 1 was left out: “Makespan: 12”."),
        ("4 3\n" + lines(QUEUES), "Line 1 was left out: “4 3”."),
        (repr(np.array(QUEUES)), "sequence"),
        (json.dumps({"M2": QUEUES[2], "M0": QUEUES[0], "M1": QUEUES[1]}), "sequence"),
        (json.dumps({"job_sequences": (np.array(QUEUES) - 1).tolist()}), "counted from 0"),
        (lines(STARTS), "start times, job by job"),
        (lines(STARTS, item="{:.18e}"), "start times"),
        (lines(STARTS, ";", item="{},0"), "start times"),
        ("\n".join(lines(STARTS, " ", "J{1} ").split("\n")[::-1]), "start times"),
        (str(np.array(STARTS, float)), "start times"),
        (json.dumps(STARTS, indent=2), "start times"),
        (str(np.ravel(STARTS).tolist()), "start times"),
        (lines(BY_MACHINE), "a row for each machine"),
        (lines(np.transpose(BY_MACHINE)), "a column for each machine"),
        (
            table("job,operation,machine,start", "J{J},{O},M{m},{s}"),
            "jobs counted from 1 and machines counted from 0",
        ),
        (table("Job;Op;Machine;Start;End", "{j};{o};{m};{s};{e}"), "operations counted from 0"),
        (table("job,task,machine,start", "job_{j},task_{o},{M},{s}"), "machines counted from 1"),
        (table("machine,job,start", "Machine {M},Job {J},{s}"), "told by their machines"),
        (
            table("job\tstart", "{j}\t{s}"),
            "jobs counted from 0 and operations told by their starts",
        ),
        (
            '{"schedule": ['
            + table("", '{{"job": {j}, "machine": {m}, "start": {s}}},')[:-1]
            + "]}",
            "a table",
        ),
    ],
)
def test_each_kind_gives_the_times_that_it_states(opened, text, how):
    starts, notices = opened(text)
    assert starts == np.ravel(STARTS).tolist()
    assert how in notices


def test_our_own_table_needs_no_notice_and_the_api_warns_of_any_other(opened, tmp_path):
    assert opened(table("job,operation,machine,start", "{J},{O},{m},{s}"))[1] == ""
    book = openpyxl.Workbook()
    for row in [["Best run"], *STARTS]:
        book.active.append(row)
    book.save(path := tmp_path / "starts.xlsx")
    with pytest.warns(Notice) as notices:
        assert read_schedule(path, SHOP).makespan == 12
    assert "start times" in str(notices[-1].message)


@pytest.mark.parametrize("seed", range(3))
def test_a_chromosome_and_its_sequences_are_timed_as_by_hand(opened, seed):
    shop, rng = catalog.instance("la01"), random.Random(seed)
    genes = rng.sample([job for job in range(10) for _ in range(5)], 50)
    starts, ready, free, queues = [[] for _ in range(10)], {}, {}, [[] for _ in range(5)]
    for job in genes:
        step = shop.jobs[job].operations[len(starts[job])]
        starts[job].append(max(ready.get(job, 0), free.get(step.machine, 0)))
        ready[job] = free[step.machine] = starts[job][-1] + step.duration
        queues[int(step.machine)].append(job)
    for text in (lines([genes]), lines(queues)):
        assert opened(text, shop)[0] == np.ravel(starts).tolist()
    assert opened(lines(np.transpose(queues)), shop, schedule="columns")[0] == opened(text, shop)[0]
    with pytest.raises(AnswerNeeded):  # or it is a chromosome with five genes on a line
        opened(lines(np.transpose(queues)), shop)


def test_a_job_may_come_back_to_a_machine_and_work_without_time_needs_no_gene(opened):
    shop = shop_of([[("Saw", 1.5), ("Drill", 1), ("Saw", 1)], [("Saw", 2), ("Drill", 0)]])
    for text in ("1 2 1 1 2", "1 2 1 1", "Saw: 1 2 1\nDrill: 1", "0 1,5 3,5\n1,5 3,5"):
        assert opened(text, shop)[0] == [0, 1.5, 3.5, 1.5, 3.5]
    rows = "job,machine,start\n1,Saw,3.5\n1,Saw,0\n1,Drill,1.5\n2,Saw,1.5\n2,Drill,3.5"
    assert opened(rows, shop)[0] == [0, 1.5, 3.5, 1.5, 3.5]


def test_a_file_with_two_valid_readings_is_asked_about(opened):
    jobs = [replace(job, name=name) for job, name in zip(SHOP.jobs, "2134", strict=True)]
    shop = replace(SHOP, jobs=jobs)
    with pytest.raises(AnswerNeeded) as caught:
        opened(lines([GENES]), shop)
    choices = [each.value for each in caught.value.question.choices]
    assert choices == ["chromosome-names", "chromosome-from-1"]
    by_name, by_place = (opened(lines([GENES]), shop, schedule=each)[0] for each in choices)
    assert by_name != by_place == np.ravel(STARTS).tolist()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lines([GENES[:-1]]), "Job 4 has 3 operations and is listed 2 times. It was read as a chr"),
        (lines([[*GENES[:-1], 7]]), "The shop has no job “7”."),
        (
            "3 1 2 4\n1 3 2 4\n2 4 3 1",
            "deadlocked: machine 0 waits for job 3, which must first visit machine 1; machine 1 "
            "waits for job 1, which must first visit machine 0.",
        ),
        ("2 1 4 4\n3 1 2 3\n2 4 3 1", "Job 3 has 1 operation on machine 0 and is listed 0 times"),
        (lines([[1, 5, 8], *STARTS[1:]]), "while machine 0 runs job 2"),
        (lines([range(30)]), "30 numbers, and the shop 12 operations"),
        (json.dumps({"instance": {"name": "x", "duration_matrix": [[1]]}}), "a schedule of “x”"),
        (table("job,machine,start", "J{J},M1,{s}"), "has no further operation on machine M1"),
        (lines([GENES[:-1]], shift=-1), "Job 3 has 3 operations and is listed 2 times."),
        (lines([[3, 1, 2, 4], [1, 3, 2, 4], [2, 4, 3, 1]], shift=-1), "0 waits for job 2, which"),
        (
            table("job,op,machine,start", "{j},{o},{M},{s}").replace("0,0,1,2", "0,0,2,2"),
            ": job 0 operation 0 belongs on machine 1.",
        ),
        (
            table("job,op,start", "{j},{o},{s}") + "\n0,3,20",
            "job 0 has operations 0 to 2, and no “3”",
        ),
        (table("job,op,start", "J{J},{O},{s}") + "\nJ9,1,20", "Line 14: the shop has no job “J9”"),
    ],
)
def test_an_invalid_schedule_has_its_cause_named(opened, text, cause):
    with pytest.raises(InvalidSchedule) as caught:
        opened(text)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "Makespan: {}\n" + lines(STARTS),
        lines([GENES]) + "  # Cmax = {}",
        '{{"makespan": {}, "genes": ' + str(GENES) + "}}",
        "Makespan,{}\n" + table("job,operation,start", "{J},{O},{s}"),
    ],
)
def test_a_stated_makespan_that_is_not_the_schedules_is_told(opened, text):
    assert "states a makespan of 11, but its schedule's is 12." in opened(text.format(11))[1]
    assert "states" not in opened(text.format("12.0"))[1]


def test_what_cannot_be_read_says_why(opened):
    flexible = Instance([Job([Operation("A", 1, alternatives=[Alternative("B", 1)])] * 2)])
    waiting = Instance([Job([Operation("A", 1, wait=1)] * 2)])
    for text, shop, cause in [
        (table("", "{j},{o},{m},{s}"), SHOP, "it needs the columns job"),
        (table("job,machine", "{j},{m}"), SHOP, "it needs the columns job"),
        ("", SHOP, "This is not a schedule"),
        ("Dear Ann,\nsee you at 5", SHOP, "This is not a schedule"),
        ("2 1 4 3\n3 l 2 4\n2 4 3 1", SHOP, "Line 2: “l” is neither a number nor a job"),
        ("1 1", flexible, "don't say which machines"),
        ("1 1", waiting, "only a plain shop"),
    ]:
        with pytest.raises(InputError, match=cause):
            opened(text, shop)
    assert opened("0 2", waiting)[0] == [0, 2]
