"""The bundle beside the checkout. Build it first; needs an X display and xdotool."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from hga_desktop import APP_NAME

BUNDLE, CHECKOUT = Path("dist/hga-desktop"), Path(sys.executable).parent


def seconds_to_window(programs):
    search = ["xdotool", "search", "--onlyvisible", "--name", APP_NAME]
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        environment = os.environ | {"HGA_DESKTOP_HOME": home}
        with subprocess.Popen([programs / "hga-desktop"], env=environment) as window:
            while subprocess.run(search, capture_output=True, check=False).returncode:
                assert window.poll() is None, "the window never opened"
                time.sleep(0.02)
            seconds = time.perf_counter() - began
            window.kill()
    time.sleep(0.3)  # for the display to forget the window
    return seconds


def seconds_to_solve(programs):
    """The seed and the generation limit make it the same work every time."""
    command = [programs / "hga", "solve", "ta41", "--generations", "10", "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["seconds"]


def main(_arguments):
    print(f"unpacked: {sum(path.lstat().st_size for path in BUNDLE.rglob('*')) / 1e6:.0f} MB")
    for measure in (seconds_to_window, seconds_to_solve):
        _warm_up, *pairs = [(measure(BUNDLE), measure(CHECKOUT)) for _ in range(6)]
        bundle, checkout = map(median, zip(*pairs, strict=True))
        print(f"{measure.__name__}: bundle {bundle:.2f}, checkout {checkout:.2f}")
