import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":
    from tests.windows.fonts import font_folder

    os.environ.setdefault("QT_QPA_FONTDIR", font_folder())

# Each of these folders tests what only its own system has.
collect_ignore = [
    folder
    for folder, system in {"linux": "linux", "windows": "win32"}.items()
    if sys.platform != system
]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("HGA_EXAMPLES", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite(
    "tests.examples", "tests.programs", "tests.shops", "tests.whole_shops", "tests.desktop.driver"
)


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the user's own settings."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HGA_DESKTOP_HOME", str(home))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home))
    return home


@pytest.fixture
def bare_environment(private_home):
    """No Python on the path, and a real screen where there is one."""
    environment = {"PATH": "", "HOME": str(private_home), "HGA_DESKTOP_HOME": str(private_home)}
    if os.name == "nt":
        kept = ("APPDATA", "LOCALAPPDATA", "SYSTEMROOT", "TEMP", "USERPROFILE", "WINDIR")
        yield environment | {key: os.environ[key] for key in kept}
        return
    if not shutil.which("Xvfb"):
        yield environment | {"QT_QPA_PLATFORM": "offscreen"}
        return
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        yield environment | {"DISPLAY": f":{server.stdout.readline().strip()}"}
        server.terminate()
