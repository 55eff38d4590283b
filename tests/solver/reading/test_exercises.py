"""Exercises as textbooks print them."""

import pytest

from solver import InputError
from solver.reading import load_text

ROWS = [("1", 7, 0, 9, 2), ("2", 3, 4, 8, 1), ("3", 4, 1, 20, 5)]
HEADERS = [
    "j|p|r|d|w",
    "Job|pj|rj|dj|wj",
    "jobs|p_j|r_j|d_j|w_j",
    "Job j|$p_{j}$|$r_{j}$|$d_{j}$|$w_{j}$",
    "i|pi|ri|di|wi",
    "Task|p(j)|r(j)|d(j)|w(j)",
    "|pⱼ|rⱼ|dⱼ|wⱼ",
    "Job|Processing time pj|Release date rj|Due date dj|Weight wj",
    "Job|Processing time|Release|Due date|Weight",
]


def printed(rows, separator=",", across=False):
    rows = zip(*rows, strict=True) if across else rows
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def facts(text):
    reading = load_text(text, "exercise")
    assert not reading.doubts
    [shop] = reading.instances
    return [
        (j.name, *(each.duration for each in j.operations), j.release, j.due, j.weight)
        for j in shop.jobs
    ]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("separator", [",", "\t", " | "])
@pytest.mark.parametrize("header", HEADERS)
def test_one_machine_needs_no_column(header, separator, across):
    assert facts(printed([header.split("|"), *ROWS], separator, across)) == ROWS


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("title", ["", "Exercise 3.1\n"])
@pytest.mark.parametrize("separator", [" ", ";"])
def test_spaces_titles_and_unnamed_jobs(separator, title, across):
    rows = [HEADERS[1].split("|"), *ROWS]
    assert facts(title + printed(rows, separator, across)) == ROWS
    assert facts(title + printed([row[1:] for row in rows], separator, across)) == ROWS
    only_times = facts(printed([row[:2] for row in rows], separator, across))
    assert only_times == [(*row[:2], 0, None, 1) for row in ROWS]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    "header", ["jobs|p1j|p2j|dj", "j|p_{1,j}|p_{2,j}|d", "Job|pj1|pj2|dj", "|M1|M2|dj"]
)
def test_a_flow_shop_has_a_time_for_each_machine(header, across):
    text = printed([header.split("|"), ("D", 5, 2, 9), ("H", 1, 6, 8)], ";", across)
    assert facts(text) == [("D", 5, 2, 0, 9, 1), ("H", 1, 6, 0, 8, 1)]
    assert [each.name for each in load_text(text, "x").instances[0].machines] == ["M1", "M2"]


def test_a_planners_letters_keep_their_meaning():
    [job] = load_text("Job,Machine,Time,W,D,P\nA,Saw,5,40,12,3\n", "x").instances[0].jobs
    assert (job.operations[0].duration, job.weight, job.due) == (5, 1, None)
    assert facts("Job,Time\nM1,5\nM2,3\n") == [("M1", 5, 0, None, 1), ("M2", 3, 0, None, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Machine,Speed\nSaw,90\nDrill,80\n",
        "Machine,Time\nSaw,5\nDrill,3\n",
        "Where,Who,Long\nM1,1,5\nM2,1,3\nM1,2,4\n",
    ],
)
def test_a_table_that_names_no_jobs_is_no_exercise(text):
    with pytest.raises(InputError, match=r"the columns can't be told|No job shop was found"):
        load_text(text, "x")


@pytest.mark.parametrize("across", [False, True])
def test_an_unknown_symbol_is_a_doubt(across):
    reading = load_text(printed([("Job", "pj", "qj"), (1, 7, 2), (2, 3, 2)], across=across), "x")
    assert reading.instances[0].total_duration == 10
    assert ["“qj” is not used" in str(each) for each in reading.doubts] == [True]


def test_a_job_without_a_name_is_not_joined_to_the_one_above():
    with pytest.raises(InputError, match="not every row has a job of its own"):
        load_text("Job,pj\n1,7\n,3\n", "x")


def test_a_mistake_in_jobs_across_is_named_where_it_stands():
    with pytest.raises(InputError, match=r"Line 2, column 4: .*“x”"):
        load_text("Job,1,2,3\npj,7,3,x\ndj,7,8,9\n", "exercise")


LISTED = "jobs,machine sequence,processing times,dj\n"


@pytest.mark.parametrize(
    "text",
    [
        LISTED + '1,"1,2,3","10,8,4",30\n2,"2, 1","8, 3",20\n3,4,7,9\n',
        LISTED.replace(",", "\t") + "1\t1,2,3\t10,8,4\t30\n2\t2,1\t8,3\t20\n3\t4\t7\t9\n",
        LISTED + "1,1 → 2 → 3,10;8;4,30\n2,2 1,8 3,20\n3,4,7,9\n",
    ],
)
def test_a_job_shop_may_list_its_machines_and_times_in_two_cells(text):
    assert facts(text) == [("1", 10, 8, 4, 0, 30, 1), ("2", 8, 3, 0, 20, 1), ("3", 7, 0, 9, 1)]
    [shop] = load_text(text, "exercise").instances
    assert ["".join(op.machine for op in job.operations) for job in shop.jobs] == ["123", "21", "4"]


@pytest.mark.parametrize(
    ("row", "words"), [('2,"2,1,3","8,3",9', "3 machines, but 2 times"), ('2,"2,1","8,x",9', "“x”")]
)
def test_a_mistake_in_a_list_is_named_by_its_line(row, words):
    with pytest.raises(InputError, match=f"Line 3.*{words}"):
        load_text(f'{LISTED}1,"1,2,3","10,8,4",30\n{row}\n', "exercise")


def test_a_turned_table_is_told_as_it_stands():
    reading = load_text("jobs,j1,j2,j3\np1j,3,5,1\np2j,6,2,2\n", "exercise")
    assert [*map(str, reading.totals)] == ["3 columns: 3 routes"]
    assert any("The rows “p1j”, “p2j” were read as" in str(each) for each in reading.notices)
