"""Files that Excel, a sync client or an ERP has open."""

import ctypes
import threading
from contextlib import contextmanager
from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID
from dataclasses import replace

import pytest

from solver import InputError, read, write_instance
from solver.cli import main
from solver.reading import load
from solver.writing import write_atomically
from tests.desktop.driver import Driver, file_named, message_saying
from tests.desktop.plans import SHOP

READ, WRITE, DELETE = 0x8000_0000, 0x4000_0000, 0x1_0000
# What the program may do with the file, and what it lets others do.
EXCEL = READ | WRITE, 1
EXCEL_IN_ONEDRIVE = READ | WRITE | DELETE, 1
EXPORT_UNDER_WAY = WRITE, 0
ADVICE = "open in another program, such as Excel. Nothing was changed; close it there and try again"

kernel = ctypes.WinDLL("kernel32", use_last_error=True)
kernel.CreateFileW.argtypes = [LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE]
kernel.CreateFileW.restype = HANDLE


def hold(path, how):
    handle = kernel.CreateFileW(str(path), *how, None, 3, 0, None)
    assert handle != HANDLE(-1).value
    return lambda: kernel.CloseHandle(HANDLE(handle))


@contextmanager
def held(path, how=EXCEL):
    let_go = hold(path, how)
    try:
        yield
    finally:
        let_go()


@pytest.fixture
def workbook(tmp_path):
    write_instance(SHOP, path := tmp_path / "week.xlsx")
    return path


@pytest.mark.parametrize("how", [EXCEL, EXCEL_IN_ONEDRIVE])
def test_a_workbook_that_is_open_in_excel_is_read(workbook, how):
    workbook.with_name("~$week.xlsx").write_bytes(b"\x07Planner")
    with held(workbook, how):
        for source in (workbook, workbook.parent):
            assert load(source).pick(None).operation_count == 3


def test_a_file_that_is_locked_gets_advice(workbook):
    with held(workbook, EXPORT_UNDER_WAY), pytest.raises(InputError, match="Let it finish"):
        read(workbook)


@pytest.mark.parametrize("how", [EXCEL, EXCEL_IN_ONEDRIVE])
def test_a_write_gets_advice_that_works(workbook, how):
    before = workbook.read_bytes()
    with held(workbook, how), pytest.raises(InputError, match=ADVICE):
        write_atomically(workbook, b"new")
    assert (workbook.read_bytes(), list(workbook.parent.iterdir())) == (before, [workbook])
    write_atomically(workbook, b"new")
    assert workbook.read_bytes() == b"new"


def test_a_write_waits_for_a_virus_scanner(workbook):
    threading.Timer(0.05, hold(workbook, (READ, 3))).start()
    write_atomically(workbook, b"new")
    assert workbook.read_bytes() == b"new"


def test_the_command_line_says_so_before_it_solves(workbook, capsys):
    with held(workbook), pytest.raises(SystemExit):
        main(["solve", "ta41", "--time-limit", "600", "--output", str(workbook)])
    assert ADVICE in capsys.readouterr().err


def test_the_window_reloads_from_excel_and_exports_once_it_is_closed(qtbot, request, workbook):
    app = Driver(qtbot)
    request.addfinalizer(app.finish)
    with held(workbook):
        app.menu("File > Open", file_named(workbook))
    write_instance(replace(SHOP, jobs=SHOP.jobs[:1]), workbook)
    with held(workbook, EXCEL_IN_ONEDRIVE):
        qtbot.waitUntil(lambda: "has changed on disk" in app.banner)
        app.menu("File > Reload")
    assert len(app.solve().schedule) == 1

    (plan := workbook.with_name("plan.csv")).write_bytes(b"yesterday's")
    app.window.exporting._destination = lambda *_: plan
    let_go = hold(plan, EXCEL)
    close_it = lambda dialog: (let_go(), message_saying(ADVICE, "Try Again")(dialog))  # noqa: E731
    app.menu("File > Export > Schedule", close_it)
    assert b"WO-2401" in plan.read_bytes()


@pytest.mark.parametrize("name", ["plan 8:00.csv", "<plan>.csv"])
def test_a_name_that_windows_forbids_gets_advice(tmp_path, name):
    with pytest.raises(InputError, match=r"allows no [:<] in a name\. .* choose another name"):
        write_atomically(f"{tmp_path}/{name}", b"new")
    assert list(tmp_path.iterdir()) == []
