import pytest
from PySide6.QtCore import QCoreApplication, Qt

from tests.desktop.driver import Driver

QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture
def app(qtbot):
    driver = Driver(qtbot)
    driver.window.resize(1280, 720)
    yield driver
    driver.finish()
