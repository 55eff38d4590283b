import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError
from solver.files import opening as files
from solver.reading import sources
from solver.reading.benchmarks import number_rows as blocks
from solver.reading.stages import load, load_text
from solver.reading.tables.budget import Budget
from tests.solver.reading.test_numbered_layouts import DIALECTS, PAIRS, TIMES
from tests.solver.reading.test_tables import PLAIN, ROWS, TABLES


def archive(name, size):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr(name, b" " * size)
    return data.getvalue()


REFUSALS = {
    "empty": ("\n", "is empty"),
    "prose": ("Dear all,\nsee below.\n", "No job shop was found"),
    "binary": (bytes(range(256)), "binary file"),
    "control character": (PLAIN.replace("Drill", "Dr\0ill", 1), "Line 3 holds a control character"),
    "word among machine numbers": (
        {"Machines": [[1, 2, 3, 4, "n/a"], [1, 2, 3, 4, 5]], "Times": [[7] * 5] * 2},
        "cell E1: “n/a” stands among machine numbers",
    ),
    "PDF": (b"%PDF-1.4", "PDF document"),
    "old Excel": (b"\xd0\xcf\x11\xe0", "no workbook"),
    "other archive": (archive("a.txt", 5), "not an .xlsx or .ods workbook"),
    "cut-off workbook": (archive("xl/workbook.xml", 5)[:30], "damaged or cut off"),
    "workbook too large": (archive("xl/workbook.xml", 65 * 2**20), "Unpacked.*64 MB"),
    "missing rows": (f"3 3\n{PAIRS}", "Line 3: the rows end after 2 of the 3 jobs"),
    "extra rows": (f"1 3\n{PAIRS}", "Line 3: there are more rows than the 1 jobs"),
    "odd row": (f"2 3\n{PAIRS[:-4]}", "Line 3: the row has 5 numbers"),
    "short row": (f"5 3\n{PAIRS * 2}0 1 1 1\n", "Line 6: job 5 has 2 operations"),
    "short row without a size": (f"{PAIRS * 2}0 1 1 1\n", "Line 5: job 5 has 2 operations"),
    "negative": (f"2 3\n{PAIRS}".replace("14", "-14"), "Line 3: the duration -14 is negative"),
    "slip": (PAIRS.replace("13", "l3"), "Line 1: “l3” is not a number"),
    "machine range": (f"2 3\n{PAIRS}".replace("2 14", "7 14"), "Line 3: machine 7 is out of range"),
    "both bases": (f"2 3\n{PAIRS}".replace("2 14", "3 14"), "Line 3: machine 3 is out of range"),
    "billions": ("4000000000 4000000000\n0 1\n", "Line 1: .*past the limit"),
    "horizon": ("2 1\n0 2000000000\n0 1\n", "larger unit"),
    "cut-off matrix": (
        f"2 3\nTimes\n{TIMES}Machines\n1 2 3\n",
        "Line 6: the matrix of machines ends after 1",
    ),
    "two like matrices": ("1 2\n1 2\n2 1\n", "either matrix"),
    "cut-off JSON": ('{"duration_matrix": [[1', "Line 1, column 24: the JSON is cut off"),
    "deep JSON": ("[" * 100_000, "nested too deeply"),
    "other JSON": ('{"a": 1}', "holds no job shop"),
    "missing duration": (PLAIN.replace(",2\n", ",\n"), "Line 3, column 3: the duration is missing"),
    "negative cell": (
        {"Plan": [ROWS[0], ["A", "Saw", -1]]},
        "Sheet “Plan”, cell C2: the duration -1 is negative",
    ),
    "word for a duration": (
        PLAIN.replace("1.5", "soon"),
        "Line 2, column 3: the duration “soon” is not a number",
    ),
    "missing machine": (PLAIN.replace("Saw", ""), "Line 2, column 2: the machine is missing"),
    "cut-off table": (PLAIN + "C", "Line 5, column 2: the machine is missing"),
    "open quote": (PLAIN + 'C,"Sa', "Line 5: a cell never ends"),
    "header only": ("job,machine,duration\n", "no operations"),
    "repeated step": (
        "job,step,machine,duration\nA,1,M,1\nA,1,M,2\n",
        "Line 3.*already has step 1, in line 2",
    ),
    "bare decimal comma": (PLAIN.replace("1.5", "1,5"), "Line 2: the row has 4 cells"),
    "thousands or decimals": ("job;machine;duration\nA;M;1.200\n", "1.200 could mean 1200"),
    "no unit among two": (
        "job,machine,duration\nA,M,1 h\nA,M,5 min\nA,M,7\n",
        "Line 4.*“7” has no unit",
    ),
    "stray quotation mark": (
        'job,machine,time\nA,"Saw,1\nB,"Mill",2\n',
        "Line 2: a cell never ends",
    ),
    "a job that is no total": (
        PLAIN + "Total gym frame,,4\n",
        "Line 5, column 2: the machine is missing",
    ),
    "two releases": (
        "job,machine,duration,release\nA,M,1,2\nA,M,1,3\n",
        "Line 3.*3 here and 2 above",
    ),
    "times by machine": (
        {"Machines": [["", "O1", "O2"], ["A", 2, 1]], "Times": [["", "M1", "M2"], ["A", 5, 6]]},
        "listed by machine",
    ),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_each_fault_is_named_with_its_place(opened, fault):
    content, message = REFUSALS[fault]
    with pytest.raises(InputError, match=f"^shop.dat: .*{message}"):
        opened(content)


def test_a_file_over_the_size_limit_is_not_read(tmp_path):
    with (path := tmp_path / "big.txt").open("wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 64 MB"):
        load(path)


@pytest.mark.parametrize("content", [f"2 3\n{PAIRS}", PLAIN])
def test_reading_stops_at_the_limit_of_operations(opened, monkeypatch, content):
    monkeypatch.setattr(blocks, "MAX_NUMBERS", 9)
    monkeypatch.setattr(sources, "Budget", lambda: Budget(rows=2))
    with pytest.raises(InputError, match="goes past the limit"):
        opened(content)


TEXTS = [
    text for text in [*(c for c, _ in DIALECTS.values()), *TABLES.values()] if isinstance(text, str)
]
JUNK = st.sampled_from(
    [
        "",
        "\n",
        " ",
        ",",
        ";",
        '"',
        "-",
        "-1",
        "0",
        "1",
        ".",
        "9" * 40,
        "1e99",
        "x",
        "²",
        "٣",
        ":",
        "[",
        "null",
        "#",
        "\t",
    ]
)


@pytest.mark.parametrize("round_", range(8))
@given(st.data())
def test_damaged_text_gives_an_instance_or_our_own_error(round_, data):
    text = data.draw(st.sampled_from(TEXTS[round_::8]))
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(text)))
        text = (
            text[:at] + data.draw(JUNK) + text[at + data.draw(st.sampled_from([0, 1, 2, 5, 999])) :]
        )
    try:
        outcome = load_text(text, "x").instances[0].operation_count
    except InputError as error:
        outcome = str(error)
    assert outcome
