from datetime import datetime
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QCoreApplication, QLocale, Qt

from hga_desktop.project import today
from hga_desktop.widgets import clock
from hga_desktop.widgets.engine_box import loaded_algorithms
from tests.desktop.driver import Driver

QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture
def app(qtbot):
    driver = Driver(qtbot)
    driver.window.resize(1280, 720)
    yield driver
    driver.finish()
    loaded_algorithms.cache_clear()


@pytest.fixture(autouse=True)
def long_ago(monkeypatch):
    """No plan of a test is of today, unless the test says so."""
    monkeypatch.setattr(today, "real_time", lambda: datetime(2001, 1, 1))


@pytest.fixture
def set_time(monkeypatch):
    def to(moment):
        monkeypatch.setattr(today, "real_time", lambda: moment)
        monkeypatch.setattr(
            "solver.reading.building.clock.date", SimpleNamespace(today=moment.date)
        )

    return to


@pytest.fixture(autouse=True)
def year_of_the_plans(monkeypatch):
    """Dates read the same in whichever year the tests run."""
    monkeypatch.setattr(clock, "this_year", lambda: 2027)


@pytest.fixture(autouse=True)
def use_locale():
    """Dates and times read the same on every system, unless a test chooses another locale."""
    QLocale.setDefault(QLocale("en_GB"))
    return lambda name: QLocale.setDefault(QLocale(name))
