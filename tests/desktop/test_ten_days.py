"""Ten days of random progress, edits, renamings, undo and saving, beside the floor's account."""

import math
import os
import random
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest
from PySide6.QtWidgets import QRadioButton

from hga_desktop.project.progress import mornings
from hga_desktop.project.progress.corrections import mark, steps_of, tell_cells
from solver import (
    Breakdown,
    Cancellation,
    Instance,
    Job,
    Machine,
    Operation,
    Part,
    Settings,
    write_instance,
)
from solver.model.shop.jobs import step_names
from solver.planning import IssuedPlan, after_events
from tests.desktop.driver import file_named, press
from tests.desktop.editing import sheet, type_at
from tests.lot_floor import LotFloor
from tests.whole_shops import CALENDARS, START, is_open

MACHINES = [Machine(name, shifts=CALENDARS[1]) for name in ("Saw", "Mill")] + [Machine("Oven")]


class Floor:
    """Knows the hours that each step still needs, and shares no code with the ledger."""

    def __init__(self, app, path, draw, is_numbered):
        self.app, self.path, self.draw, self.is_numbered = app, path, draw, is_numbered
        self.hour, self.file_start = 0, 0
        self.machines, self.serial = list(MACHINES), count(1)
        self.routes = {name: [self.step() for _ in range(draw.randint(2, 4))] for name in "PQ"}
        self.labels = {
            name: [*range(10, 10 * len(own) + 1, 10)] for name, own in self.routes.items()
        }
        self.orders, self.left, self.worked, self.asked = {}, {}, 0, 0
        self.truths = {}  # for the subject of each question that a reload may ask, its answer
        for _ in range(5):
            self.add_order()
        self.write()
        app.menu("File > Open", file_named(path))

    def step(self):
        machine, hours = self.draw.choice(self.machines).name, self.draw.randint(1, 2)
        return Operation(machine, per_piece=hours, wait=self.draw.choice([0, 0, 5]))

    def route(self, part):
        steps = zip(self.labels[part], self.routes[part], strict=True)
        return [replace(step, step=str(label) * self.is_numbered) for label, step in steps]

    def add_order(self, name=None, part=None):
        serial, pieces = next(self.serial), self.draw.randint(2, 6)
        name, part = name or f"{serial:06}", part or self.draw.choice(sorted(self.routes))
        due = self.hour + 60 + serial / 4
        self.orders[name] = Job(self.routes[part], name=name, part=part, quantity=pieces, due=due)
        self.left[name] = [pieces * each.per_piece for each in self.routes[part]]
        self.asked += sum(self.left[name])

    def write(self):
        jobs = [
            replace(job, operations=self.route(job.part), due=job.due - self.file_start)
            for job in self.orders.values()
        ]
        write_instance(
            Instance(
                jobs,
                machines=self.machines,
                parts=[Part(name, self.route(name)) for name in self.routes],
                start=START + timedelta(hours=self.file_start),
                unit="hours",
            ),
            self.path,
        )

    def reload(self):
        """Write the file and reload it, with a true answer to whatever is asked."""

        def answer(dialog):
            table = dialog.ambiguities
            for at in range(table.rowCount()):
                truths = self.truths.get(table.item(at, 0).text(), ("Different",))
                options = table.cellWidget(at, 3).findChildren(QRadioButton)
                # A question has no true answer if it only follows from another's false default.
                for option in (each for each in options if each.text().startswith(truths)):
                    option.click()
            assert not dialog.conflicts.answers()
            press(dialog, "Reload")

        self.write()
        with self.app.answering_any(answer):
            self.app.menu("File > Reload")
        self.truths = {}

    def work_a_day(self, plan):
        """By the plan. Returns the hours that each order had left the evening before."""
        before, machines = (
            {name: list(own) for name, own in self.left.items()},
            {m.name: m for m in self.machines},
        )
        for row in plan or ():
            hours = range(self.hour + row.start, self.hour + min(row.end, 24))
            done = sum(is_open(machines[row.machine], hour) for hour in hours) if row.machine else 0
            if done:
                names = step_names(self.route(self.orders[row.job].part))
                self.left[row.job][names.index(row.step or str(row.operation))] -= done
                self.worked += done
        self.hour += 24
        return before

    def fall_behind(self, before):
        """One step made fewer pieces than planned, and so its order came no further."""
        for name in self.draw.sample(sorted(before), len(before)):
            moved = [at for at, left in enumerate(before[name]) if left != self.left[name][at]]
            if moved and self.is_in_turn(name, before[name]):
                at, job = self.draw.choice(moved), self.orders[name]
                each = self.routes[job.part][at].per_piece
                least = max(math.ceil(self.left[name][at] / each), 1)
                if least > (most := int(before[name][at] // each)):
                    continue
                pieces = self.draw.randint(least, most)
                corrected = [*self.left[name][:at], pieces * each, *before[name][at + 1 :]]
                self.worked -= sum(corrected) - sum(self.left[name])
                self.left[name] = corrected
                step = next(s for s in steps_of(self.app.project) if s[:2] == (name, at))
                mark(self.app.project, [step], "Not begun")
                tell_cells(
                    self.app.project, "Edit", [(step, "Done quantity", str(job.quantity - pieces))]
                )
                return

    def is_in_turn(self, name, left):
        """Tell whether no step of an order has begun ahead of one that was inserted before it."""
        job = self.orders[name]
        whole = [job.quantity * each.per_piece for each in self.routes[job.part]]
        at = next(at for at, hours in enumerate(left) if hours) + 1
        return left[at:] == whole[at:]

    def change_the_file(self):
        name = self.draw.choice(sorted(self.orders))
        self.orders[name] = replace(self.orders[name], due=self.orders[name].due + 1)
        if self.draw.random() < 0.5:
            self.reroute(part := self.draw.choice(sorted(self.routes)), len(self.routes[part]))
        self.add_order()

    def renumber(self):
        """Insert a step, delete one, or neither, and number the route anew."""
        part = self.draw.choice(sorted(self.routes))
        at = self.draw.randrange(len(self.routes[part]))
        self.reroute(part, *self.draw.choice([(at, None), (None, at), (None, None)]))

    def reroute(self, part, inserted=None, deleted=None):
        route, names = self.routes[part], step_names(self.route(part))
        truths = [(f"Same Step: it was {name} ",) for name in names]
        jobs = [job for job in self.orders.values() if job.part == part]
        first = self.labels[part][0]
        if inserted is not None and len(route) < 7:
            route.insert(inserted, step := self.step())
            truths.insert(inserted, ("New Step", "Make It Up"))
            for job in jobs:
                more = job.quantity * step.per_piece * any(self.left[job.name])
                self.left[job.name].insert(inserted, more)
                self.asked += more
        elif deleted is not None and len(route) > 1:
            del route[deleted], truths[deleted]
            self.asked -= sum(self.left[job.name].pop(deleted) for job in jobs)
        else:
            first = 30 - first
        self.labels[part] = [*range(first, first + 10 * len(route), 10)]
        for name, truth in zip(step_names(self.route(part)), truths, strict=True):
            self.truths[f"Part {part}, step {name}"] = truth

    def rename(self):
        """Give all orders, a part or a machine another name."""
        new = f"N{next(self.serial)}"
        match self.draw.choice(["zeros", "orders", "part", "machine"]):
            case "zeros":
                self.rename_orders(lambda name: name.lstrip("0"))
            case "orders":
                self.rename_orders(lambda name: f"{new}-{name[-8:]}")
            case "part":
                old = self.draw.choice(sorted(self.routes))
                self.routes[new], self.labels[new] = self.routes.pop(old), self.labels.pop(old)
                for job in (job for job in self.orders.values() if job.part == old):
                    self.orders[job.name] = replace(job, part=new)
            case "machine":
                old = self.machines[at := self.draw.randrange(3)].name
                self.machines[at] = replace(self.machines[at], name=new)
                self.truths[f"Machine {old}"] = ("Same",)
                for route in self.routes.values():
                    route[:] = [replace(s, machine=new) if s.machine == old else s for s in route]

    def rename_orders(self, renamed):
        self.truths = {f"Order {n}": (f"Same Order: now {renamed(n)}",) for n in self.orders}
        self.left = {renamed(name): own for name, own in self.left.items()}
        self.orders = {renamed(n): replace(j, name=renamed(n)) for n, j in self.orders.items()}

    def reuse(self):
        """Give a finished or a begun order's number to an order for the other part."""
        job = self.orders[self.draw.choice(sorted(self.orders))]
        self.asked -= sum(self.left[job.name])
        self.add_order(job.name, next(part for part in self.routes if part != job.part))
        self.truths[f"Order {job.name}"] = ("New Order",)

    def check(self):
        shop = self.app.project.shop
        if "pin" in shop.data.problem:  # a step that was not done after all is in a pin's way
            self.app.menu("Edit > Pin > Unpin All")
        jobs = [] if shop.data.problem else shop.instance.jobs
        planned = {
            job.name: sorted((op.machine, op.duration) for op in job.work_left() if op.duration)
            for job in jobs
        }
        expected = {
            name: sorted(
                (step.machine, hours)
                for step, hours in zip(self.routes[self.orders[name].part], own, strict=True)
                if hours
            )
            for name, own in self.left.items()
        }
        assert {n: w for n, w in planned.items() if w} == {n: w for n, w in expected.items() if w}


def answer_as_planned(dialog):
    press(dialog, "Done as Planned")


def something_else(app, floor, tmp_path):
    draw, project = floor.draw, app.project
    kinds = ["edit", "reload", "undo", "save", "breakdown", "cancel", "clear", "copy", "pin"]
    match kind := draw.choice([*kinds, "renumber", "rename", "reuse"]):
        case "pin" if project.schedule:
            project.focus_operation(draw.randrange(len(project.schedule)))
            app.window.pinning.do_next()
        case "edit":
            type_at(
                app,
                draw.randrange(len(sheet(app, "Orders").rows.rows)),
                "Weight",
                f"{draw.randint(2, 9)}\n",
                "Orders",
            )
        case "reload":
            floor.change_the_file()
            floor.reload()
        case "renumber" | "rename" | "reuse":
            getattr(floor, kind)()
            floor.reload()
        case "undo":
            steps = [each for each in steps_of(project) if not each.record.done]
            index = project.undo_stack.index()
            mark(project, steps[-1:], "Done")
            project.undo_stack.setIndex(index)
        case "save":
            app.menu(
                "File > Save Project As", file_named(path := tmp_path / f"{draw.random()}.hga")
            )
            app.menu("File > New Project")
            app.menu("File > Open", file_named(path))
        case "breakdown":
            ledger = project.shop.ledger
            down = Breakdown(
                draw.choice(floor.machines).name, ledger.now + timedelta(hours=30), running="resume"
            )
            mornings.tell(project, "Down", after_events(ledger, [down]))
        case "cancel":
            running = {order for order, *_ in project.shop.ledger.under_way()}
            for name in [n for n, own in floor.left.items() if any(own) and n not in running][1:2]:
                mornings.tell(
                    project, "Cancel", after_events(project.shop.ledger, [Cancellation(name)])
                )
                floor.asked -= sum(floor.left[name])
                floor.left[name] = [0] * len(floor.left[name])
        case "clear":
            app.window.progressing.clear_finished()
        case "copy":
            app.menu("Edit > Duplicate Shop")


@pytest.mark.parametrize("seed", range(int(os.environ.get("HGA_EXAMPLES", "100")) // 25))
def test_each_steps_work_is_done_exactly_once(app, tmp_path, seed):
    draw = random.Random(seed)
    floor = Floor(app, tmp_path / "week.xlsx", draw, is_numbered=seed % 2)
    day = 0
    while day < 10 or any(map(any, floor.left.values())):
        if not app.project.shop.data.problem:
            app.solve(objective="tardiness", generations=0)
        if plan := app.project.plan:
            tomorrow = plan.instance.start.date() + timedelta(1)
            app.project.record_issue(app.project.shop, {}, IssuedPlan(plan, tomorrow))
            if day < 10 and draw.random() < 0.3:  # the floor never sees this plan
                app.window.settings.show_settings(Settings(engine="lpt"))
                app.menu("Solve > Solve Afresh")
                app.wait_for_solver()
        before, day = floor.work_a_day(plan), day + 1
        if before != floor.left and day <= 10 and draw.random() < 0.3:
            floor.file_start = floor.hour
            floor.write()
            app.menu("File > Reload", answer_as_planned)
        else:
            mornings.set_now(app.project, START + timedelta(hours=floor.hour))
        floor.check()
        if day <= 10:
            floor.fall_behind(before)
            floor.check()
            for _ in range(3):
                something_else(app, floor, tmp_path)
                floor.check()
        assert day < 100
    assert floor.worked == floor.asked


class Office:
    """Tells the window what a `LotFloor` does, by its cells, its menus and the workbook."""

    def __init__(self, app, shop, path):
        self.app, self.path = app, path
        write_instance(shop, path)
        app.menu("File > Open", file_named(path))

    @property
    def ledger(self):
        return self.app.project.shop.ledger

    def plan(self):
        if not self.app.project.shop.data.problem:
            self.app.solve(engine="edd", objective="tardiness")
        return self.app.project.plan

    def set_now(self, now):
        mornings.set_now(self.app.project, now)

    def scrap(self, lot, place, pieces):
        step = next(each for each in steps_of(self.app.project) if each[:2] == (lot, place))
        tell_cells(self.app.project, "Edit", [(step, "Scrap", str(pieces))])

    def command(self, title, order, pieces=None):
        def answer(dialog):
            dialog.order.setCurrentText(order)
            if pieces:
                dialog.pieces.setValue(pieces)
                dialog.apart.click()
            press(dialog, title.split()[0])

        with self.app.answering_any(answer):
            self.app.menu(f"Solve > What Has Happened > {title}")

    def split(self, lot, pieces):
        self.command("Split", lot, pieces)

    def make_again(self, order):
        self.command("Make the Rest Again", order)

    def hold(self, order):
        self.command("Hold", order)

    def release(self, order):
        path = self.path.with_name(f"{len([*self.path.parent.iterdir()])}.hga")
        self.app.menu("File > Save Project As", file_named(path))
        self.app.menu("File > New Project")
        self.app.menu("File > Open", file_named(path))
        self.command("Release", order)

    def reload(self, shop):
        write_instance(shop, self.path)
        self.app.menu("File > Reload")


@pytest.mark.parametrize("seed", range(int(os.environ.get("HGA_EXAMPLES", "100")) // 100))
def test_each_piece_is_made_once_through_scrap_splits_holds_and_receipts(app, tmp_path, seed):
    floor = LotFloor(random.Random(seed), has_people=seed % 2)
    floor.live(Office(app, floor.shop(), tmp_path / "week.xlsx"), days=10)
