"""How the real window responds. Give it a display, such as Xvfb's, to include the screen's cost."""

import argparse
import gc
import os
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QPointF, QTimer

from hga_desktop.app import make_application
from hga_desktop.main_window import MainWindow
from hga_desktop.project.contents import OpenInstance
from solver import Settings, catalog
from solver.model.generator import random_shop


def wait(seconds=0.0, until=lambda: True):
    loop, timer, end = QEventLoop(), QTimer(interval=2), time.perf_counter() + seconds
    timer.timeout.connect(lambda: time.perf_counter() >= end and until() and loop.quit())
    timer.start()
    loop.exec()


def megabytes():
    gc.collect()
    return (
        int(Path("/proc/self/statm").read_text("utf-8").split()[1])
        * os.sysconf("SC_PAGE_SIZE")
        / 2**20
    )


class Bench:
    def __init__(self):
        self.window = MainWindow()
        self.window.resize(1280, 720)
        self.window.show()
        self.project, self.gantt = self.window.project, self.window.workspace.gantt

    def start(self, instance, **settings):
        if instance:
            self.project.add(OpenInstance.opened(instance))
        self.window.settings.show_settings(Settings(**settings))
        self.window.solving.solve()

    def finish(self):
        wait(until=lambda: self.project.running is None)

    def frames(self, jobs, machines):
        self.start(random_shop(jobs, machines, 1), engine="mwkr")
        self.finish()
        self.project.undo_stack.setClean()
        wait(0.2)
        zoom, pan = self.gantt.zoom, self.gantt.pan
        steps = [(zoom, 1.15)] * 25 + [(pan, QPointF(-30, -10))] * 30 + [(zoom, 1 / 1.15)] * 25
        for all_rows in (False, True):
            self.gantt.set_all_rows(all_rows)
            times = []
            for change, amount in steps:
                began = time.perf_counter()
                change(amount)
                self.gantt.viewport().repaint()
                times.append(1000 * (time.perf_counter() - began))
            print(
                f"frames, {jobs}×{machines}{', all rows at once' * all_rows}: "
                f"median {np.median(times):.1f} ms, slowest {max(times):.1f} ms"
            )
        self.gantt.set_all_rows(False)
        self.project.reset([], None)

    def stalls(self, instance, engine):
        self.project.add(OpenInstance.opened(instance))
        wait(0.2)
        beats, heart = [time.perf_counter()], QTimer(interval=2)
        heart.timeout.connect(lambda: beats.append(time.perf_counter()))
        heart.start()
        self.start(None, engine=engine, time_limit=60)
        wait(4)
        assert self.project.running
        asked = time.perf_counter()
        self.window.solving.stop()
        self.finish()
        print(
            f"solving {instance.name}, {engine}: "
            f"longest stall {1000 * np.diff(beats).max():.0f} ms, "
            f"Stop {1000 * (time.perf_counter() - asked):.0f} ms"
        )
        self.project.reset([], None)

    def first_schedule(self, path):
        began = time.perf_counter()
        self.window.opening.open_paths([path])
        self.start(None, time_limit=60)
        wait(until=lambda: self.gantt.bars is not None)
        self.gantt.viewport().repaint()
        print(f"from opening {path.name} to its first chart: {time.perf_counter() - began:.2f} s")
        self.window.solving.stop()
        self.finish()
        self.project.reset([], None)

    def cycles(self):
        for count in range(1, 61):
            self.start(catalog.instance("ta41"), time_limit=0.1)
            self.finish()
            self.window.instances.remove()
            if count in (10, 60):
                wait(0.1)
                print(f"memory after {count} solve-and-remove cycles: {megabytes():.1f} MB")


def main(arguments):
    parser = argparse.ArgumentParser(prog="window", description=__doc__)
    parser.add_argument("--huge", type=Path, help="a file of about 100,000 operations")
    options = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as home:
        os.environ["HGA_DESKTOP_HOME"] = home
        _app, bench = make_application(), Bench()
        bench.cycles()
        for size in ((100, 20), (100, 100), (1000, 100), (100, 1000)):
            bench.frames(*size)
        for name, engine in (("ft10", "tabu"), ("ta41", "tabu"), ("ta41", "classic")):
            bench.stalls(catalog.instance(name), engine)
        for engine in ("tabu", "classic"):
            bench.stalls(random_shop(316, 316, 1), engine)
        print(f"memory of the window afterwards: {megabytes():.0f} MB")
        if options.huge:
            bench.first_schedule(options.huge)
        bench.window.close()
