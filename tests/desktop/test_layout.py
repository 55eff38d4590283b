"""Nothing is cut off on a small screen, or with a large font."""

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QFont

from hga_desktop.widgets import sizes
from tests.desktop.driver import Driver
from tests.desktop.tour import cut_off, keep_picture, tour

TASK_BAR = QSize(0, 48)
# The screen's pixels, the scaling of everything, and that of text alone.
SCREENS = {
    "laptop": (QSize(1366, 768), 1, 1),
    "laptop at 125 %": (QSize(1366, 768), 1.25, 1),
    "laptop with text at 125 %": (QSize(1366, 768), 1, 1.25),
    "full HD at 150 %": (QSize(1920, 1080), 1.5, 1),
    "full HD with text at 150 %": (QSize(1920, 1080), 1, 1.5),
}


@pytest.mark.parametrize("screen", SCREENS)
def test_every_page_and_dialog_fits(qtbot, qapp, monkeypatch, request, tmp_path, screen):
    pixels, scaling, text_scaling = SCREENS[screen]
    room = pixels / scaling - TASK_BAR - sizes.FRAME_ROOM
    monkeypatch.setattr(sizes, "room_on_screen", lambda _: room)
    usual, font = qapp.font(), QFont(qapp.font())
    font.setPointSizeF(9 * text_scaling)
    qapp.setFont(font)
    request.addfinalizer(lambda: qapp.setFont(usual))
    app = Driver(qtbot)
    request.addfinalizer(app.finish)
    faults = {}

    def look(name, window):
        keep_picture(window, f"{screen}, {name}")
        too_large = window.size().boundedTo(room) != window.size()
        faults[name] = [f"{window.size().toTuple()}"] * too_large + cut_off(window)

    tour(app, look, tmp_path / "works.xlsx")
    assert len(faults) == 28
    found = [f"{name}: {fault}" for name, each in faults.items() for fault in each]
    assert not found, "\n".join(found)
