"""NumPy 1 on Windows makes 32-bit integers unless it is told otherwise, and times overflow them."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# The functions that choose a type of integer, and the place at which each takes its dtype.
DTYPE_PLACES = {"arange": 3, "array": 1, "cumprod": 2, "cumsum": 2, "full": 2, "prod": 2}
PLATFORM_TYPES = {"int", "np.int_", "np.long", "np.uint"}


def leaves_the_type_open(call):
    given = [ast.unparse(each) for each in call.args]
    stated = [ast.unparse(each.value) for each in call.keywords if each.arg == "dtype"]
    owner, _, function = ast.unparse(call.func).rpartition(".")
    if owner != "np" and function not in ("astype", "cumsum", "cumprod"):
        return False
    if PLATFORM_TYPES.intersection(given + stated):
        return True
    return function in DTYPE_PLACES and not stated and len(given) <= DTYPE_PLACES[function]


def open_types(source):
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    return [call for call in calls if leaves_the_type_open(call)]


def test_every_array_states_its_type():
    files = [*ROOT.glob("solver/**/*.py"), *ROOT.glob("hga_desktop/**/*.py")]
    assert len(files) > 100
    assert [
        f"{file.relative_to(ROOT)}:{call.lineno}: {ast.unparse(call)}"
        for file in files
        for call in open_types(file.read_bytes())
    ] == []


@pytest.mark.parametrize(
    ("source", "is_open"),
    [
        ("week * np.arange(-1, weeks)", True),
        ("np.full(3, now)", True),
        ("np.zeros(3, int)", True),
        ("times.astype(int)", True),
        ("times.cumsum()", True),
        ("np.arange(3, dtype=np.int64)", False),
        ("np.array(times, float)", False),
        ("np.zeros(3)", False),
    ],
)
def test_an_open_type_is_noticed(source, is_open):
    assert bool(open_types(source)) == is_open
