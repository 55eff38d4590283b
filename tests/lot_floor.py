"""A floor that counts pieces and bars by itself, to hold a ledger against over many days."""

from dataclasses import replace
from datetime import timedelta
from itertools import count

from solver import Alternative, Component, Instance, Job, Machine, Operation, Part, Person, Stock
from tests.whole_shops import CALENDARS, START

OVEN = Operation("Oven", per_piece=3, batch_size=8)


def mill(**facts):
    return Operation(
        "Mill 1", per_piece=1, alternatives=[Alternative("Mill 2", per_piece=1)], **facts
    )


ROUTES = {
    "Hub": [Operation("Saw", per_piece=1, transfer=2), mill(), OVEN],
    "Pin": [mill(transfer=1), Operation("Saw", per_piece=1), OVEN, mill()],
}
ROUTES = {
    part: [replace(step, step=str(10 * at)) for at, step in enumerate(route, 1)]
    for part, route in ROUTES.items()
}


def order_of(lot):
    return lot.split("/")[0]


class LotFloor:
    """Every piece takes a bar, and an hour on each machine but the oven.

    The `office` is told whatever the planner does. The ledger is asked only what can be chosen.
    """

    def __init__(self, draw, has_people=False):
        self.draw, self.hour, self.serial, self.has_people = draw, 0, count(1), has_people
        self.orders, self.left, self.short, self.good, self.held = {}, {}, {}, {}, set()
        self.bars, self.receipts, self.supplied, self.bars_wanted = 14, [], set(), 0
        for _ in range(4):
            self.add_order()
        self.buy(8)

    def add_order(self):
        name, part = f"W{next(self.serial)}", self.draw.choice(sorted(ROUTES))
        pieces, due = self.draw.randint(3, 11), self.hour + self.draw.randint(20, 150)
        lots = self.draw.choice([1, 1, 2])
        self.orders[name] = Job(
            ROUTES[part], name=name, part=part, quantity=pieces, due=due, lots=lots
        )
        self.left[name], self.short[name], self.good[name] = [0] * len(ROUTES[part]), 0, 0
        self.launch(name, pieces)

    def launch(self, order, pieces):
        self.left[order] = [each + pieces for each in self.left[order]]
        self.bars_wanted += pieces

    def buy(self, bars):
        expected = self.hour + self.draw.randint(1, 60)
        self.receipts.append(
            Stock("Bar", bars, expected=expected, reference=f"PO{next(self.serial)}")
        )

    def shop(self):
        """The workbook, with the bars as they are counted now."""
        shifts = CALENDARS[1]
        return Instance(
            [*self.orders.values()],
            machines=[
                *(Machine(name, shifts=shifts) for name in ("Saw", "Mill 1", "Mill 2")),
                Machine("Oven", holds=8),
            ],
            people=[Person(name, shifts=shifts) for name in ("Ada", "Ben") if self.has_people],
            parts=[Part(*each) for each in ROUTES.items()],
            components=[Component(part, "Bar") for part in ROUTES],
            stock=[Stock("Bar", self.bars), *self.receipts],
            start=START,
            unit="hours",
        )

    @property
    def now(self):
        return START + timedelta(hours=self.hour)

    def work(self, plan, hours):
        jobs = {job.name: job for job in plan.instance.jobs} if plan else {}
        for row in sorted(plan or (), key=lambda row: row.start):
            if row.step == "10" and row.start < hours and row.job not in self.supplied:
                self.receive(self.hour + row.start)
                self.supplied.add(row.job)
                self.bars -= jobs[row.job].quantity
                self.bars_wanted -= jobs[row.job].quantity
                assert self.bars >= 0, f"{row.job} takes bars that are not there"
            if row.machine == "Oven" and row.end <= hours:
                self.made(row.job, row.step, jobs[row.job].quantity)
        steps = {(row.job, row.operation): row for row in plan or ()}
        for stint in plan.stints() if plan else ():
            if (row := steps[stint.job, stint.operation]).machine != "Oven":
                self.made(row.job, row.step, max(min(stint.end, hours) - stint.start, 0))
        self.hour += hours
        self.receive(self.hour)

    def made(self, lot, step, pieces):
        left, at = self.left[order := order_of(lot)], int(step) // 10 - 1
        left[at] -= pieces
        self.good[order] += pieces * (at == len(left) - 1)

    def receive(self, hour):
        self.bars += sum(each.quantity for each in self.receipts if each.expected <= hour)
        self.receipts = [each for each in self.receipts if each.expected > hour]

    def something_happens(self, office):
        ledger, draw = office.ledger, self.draw
        lots = [name for name in ledger.orders if ledger.places_left(name)]
        lot = draw.choice(lots or [*ledger.orders])
        order, records = order_of(lot), ledger.records(lot)
        at = next((at for at, each in enumerate(records) if not each.done), 0)
        to_make = ledger.pieces_at(lot, at) - records[at].done_quantity - records[at].scrap
        is_baking = ledger.orders[lot].operations[at].machine == "Oven" and records[at].has_progress
        match draw.choice(["scrap", "scrap", "split", "again", "hold", "more", "count", "new"]):
            case "scrap" if (
                lots and to_make > 1 and not is_baking and (at or records[0].is_running)
            ):
                place = at if records[at].is_running or records[at].done_quantity else at - 1
                office.scrap(lot, place, records[place].scrap + 1)
                self.left[order][at:] = [each - 1 for each in self.left[order][at:]]
                self.short[order] += 1
            case "split" if lots and to_make > 1 and not is_baking:
                office.split(lot, draw.choice([None, 1]))
                if lot in self.supplied:
                    self.supplied |= office.ledger.orders.keys() - ledger.orders.keys()
            case "again":
                self.make_again(office)
            case "hold" if order in self.held:
                office.release(order)
                self.held.remove(order)
            case "hold" if lots:
                office.hold(order)
                self.held.add(order)
            case "more":
                job, is_open = self.orders[order], any(self.left[order])
                self.orders[order] = replace(job, quantity=job.quantity + 2)
                self.launch(order, 2 * is_open)
                self.short[order] += 2 * (not is_open)
                office.reload(self.shop())
            case "count":
                self.buy(draw.randint(1, 3))
                office.reload(self.shop())
            case "new":
                self.add_order()
                office.reload(self.shop())

    def make_again(self, office):
        for order in (name for name, pieces in self.short.items() if pieces):
            office.make_again(order)
            self.launch(order, self.short[order])
            self.short[order] = 0

    def tidy_up(self, office):
        """Release all, make up for all scrap, and buy no more bars than that takes."""
        self.make_again(office)
        for order in sorted(self.held):
            office.release(order)
        self.held.clear()
        self.buy(max(self.bars_wanted - self.bars - sum(e.quantity for e in self.receipts), 0))
        office.reload(self.shop())

    def check(self, ledger):
        planned = {order: [0] * len(own) for order, own in self.left.items()}
        shop = ledger.all_left if any(map(ledger.places_left, ledger.orders)) else None
        jobs = [*shop.jobs, *shop.on_hold] if shop else []
        for job in jobs:
            for step, left in zip(job.operations, job.work_left(), strict=True):
                pieces = job.quantity if step.machine == "Oven" else left.duration
                planned[order_of(job.name)][int(step.step or 0) // 10 - 1] += pieces
        assert planned == self.left
        assert self.held.isdisjoint(
            order_of(job.name) for job in jobs if not (job.hold or job.why_held)
        )
        assert ledger.shortfalls == {name: n for name, n in self.short.items() if n}

    def live(self, office, days):
        """Work with something going on each day, and then until every order has its pieces."""
        for day in range(200):
            if day > days and not any(map(any, self.left.values())):
                break
            self.work(office.plan(), self.draw.choice([24, 24, 4, 27]) if day <= days else 240)
            office.set_now(self.now)
            self.check(office.ledger)
            for _ in range(3 * (day < days)):
                self.something_happens(office)
                self.check(office.ledger)
            if day == days:
                self.tidy_up(office)
        assert self.good == {name: job.quantity for name, job in self.orders.items()}
        assert self.bars_wanted == 0
