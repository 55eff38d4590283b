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
from hga_desktop.project.project import Focus
from solver import Settings, catalog, read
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
        form = self.window.settings
        form.show_settings(Settings(objective=form.objective, **settings))
        self.window.solving.solve()

    def finish(self):
        wait(until=lambda: self.project.running is None)

    def frames(self, instance, engine="mwkr"):
        self.start(instance, engine=engine)
        self.finish()
        self.project.undo_stack.setClean()
        wait(0.2)
        zoom, pan = self.gantt.zoom, self.gantt.pan
        steps = [(zoom, 1.15)] * 25 + [(pan, QPointF(-30, -10))] * 30 + [(zoom, 1 / 1.15)] * 25
        views = {"": lambda: None, ", all rows at once": lambda: self.gantt.set_all_rows(True)}
        if instance.start:
            latest = Focus(job=int(self.project.schedule.tardiness_ticks.argmax()))
            views[", then unfolded"] = lambda: self.gantt.set_folded(False)
            views[", then the latest order selected"] = lambda: self.project.set_focus(latest)
        for view, choose in views.items():
            choose()
            times = []
            for change, amount in steps:
                began = time.perf_counter()
                change(amount)
                self.gantt.viewport().repaint()
                times.append(1000 * (time.perf_counter() - began))
            print(
                f"frames, {len(instance.jobs)}×{len(instance.machines)}{view}: "
                f"median {np.median(times):.1f} ms, slowest {max(times):.1f} ms"
            )
        self.gantt.set_all_rows(False)
        self.gantt.set_folded(True)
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

    def lab(self, instance):
        before, lab = megabytes(), self.window.workspace.lab
        self.project.add(OpenInstance.opened(instance))
        self.window.teaching.open_lab()

        def paint(stage, slides):
            times = []
            for chapter, slide in slides:
                began = time.perf_counter()
                stage.turn_to(chapter, slide)
                stage.repaint()
                times.append(1000 * (time.perf_counter() - began))
                wait()
            return f"median {np.median(times):.1f} ms, slowest {max(times):.1f} ms"

        def every_slide(stage):
            return [(at, n) for at, each in enumerate(stage.story) for n in range(each.length)]

        wait(0.1)
        growing = iter(lambda: lab.population.is_growing, False)
        latest = ((0, lab.population.slider.maximum()) for _ in growing)
        print(f"Lab, {instance.name}, while it breeds: {paint(lab.population, latest)}")
        print(f"  generations: {paint(lab.population, every_slide(lab.population))}")
        began = time.perf_counter()
        lab.pages.setCurrentWidget(lab.life)
        print(f"  to choose and replay a life: {1000 * (time.perf_counter() - began):.0f} ms")
        print(f"  a life: {paint(lab.life.stage, every_slide(lab.life.stage))}")
        print(f"  memory: {megabytes() - before:.0f} MB more")
        self.project.reset([], None)

    def plain(self):
        self.cycles()
        for size in ((100, 20), (100, 100), (1000, 100), (100, 1000)):
            self.frames(random_shop(*size, 1))
        for name, engine in (("la29", "tabu"), ("ta41", "tabu"), ("ta41", "classic")):
            self.stalls(catalog.instance(name), engine)
        for engine in ("tabu", "classic"):
            self.stalls(random_shop(316, 316, 1), engine)
        print(f"memory of the window afterwards: {megabytes():.0f} MB")

    def dated(self, instance):
        self.frames(instance, "edd")
        self.stalls(instance, "tabu")


def main(arguments):
    parser = argparse.ArgumentParser(prog="window", description=__doc__)
    parser.add_argument("--huge", type=Path, help="a file of about 100,000 operations")
    parser.add_argument("--dated", type=Path, help="measure only this shop with dates")
    parser.add_argument("--lab", metavar="NAME", help="measure only the Lab, on this benchmark")
    options = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as home:
        os.environ["HGA_DESKTOP_HOME"] = home
        _app, bench = make_application(), Bench()
        if options.lab:
            bench.lab(catalog.instance(options.lab))
        elif options.dated:
            bench.dated(read(options.dated))
        else:
            bench.plain()
        if options.huge:
            bench.first_schedule(options.huge)
        bench.window.close()
