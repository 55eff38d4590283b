"""Puts one shop together from its routings and the sheets beside them."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter

from solver.ledger.ledger import Ledger
from solver.ledger.log import Ending, Log
from solver.model.errors import DoubtKind, FitsNowhere, FormatError, Place, listed, quoted
from solver.model.instance import Instance
from solver.model.schedules.hours_left import check_hours_suffice
from solver.model.shop.jobs import Job, Part
from solver.model.shop.machines import NO_CHANGEOVERS, Machine
from solver.model.shop.people import Person, Unstaffed
from solver.model.shop.resources import WHOLE_PERSON
from solver.model.times import Time
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.dates import join_times_of_day
from solver.reading.building.job_rows import one_sheet
from solver.reading.building.jobs.component_orders import with_stock_kept
from solver.reading.building.jobs.crew import read_attention, read_crew_columns, read_tools
from solver.reading.building.jobs.flow import (
    placed_run,
    read_flow_columns,
    read_holds,
    read_unbroken,
)
from solver.reading.building.jobs.making import JobMaker
from solver.reading.building.jobs.needs import sharing_components, with_needs
from solver.reading.building.jobs.operations import OperationMaker
from solver.reading.building.jobs.order_book import OrderBook
from solver.reading.building.jobs.orders import Order, earliest_times
from solver.reading.building.jobs.pins import PinSheet, pinned_by
from solver.reading.building.jobs.progress import ProgressSheet, told_by
from solver.reading.building.jobs.routings import Routings
from solver.reading.building.jobs.steps import StepReader
from solver.reading.building.jobs.telling import Teller
from solver.reading.building.jobs.work import show_work
from solver.reading.building.machines.calendars import Calendars
from solver.reading.building.machines.changeovers import ChangeoverSheets
from solver.reading.building.machines.closures import Periods
from solver.reading.building.machines.machines import Machines
from solver.reading.building.machines.open_hours import Exceptions, read_exceptions
from solver.reading.building.machines.people import People
from solver.reading.building.paces import EXTRAS, paces_of
from solver.reading.building.plan import read_plan
from solver.reading.building.staffing import placed, point_out_gaps
from solver.reading.building.standing import point_out_standing, with_stock_as_stated
from solver.reading.building.stock import StockSheet
from solver.reading.building.unit_columns import count_pieces, fill_down_base
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.opening import Tables, open_sheet, rows_of
from solver.reading.mapping.sheet import InputSheet
from solver.reading.mapping.totals import Fate
from solver.reading.mapping.two_sheets import unfold_pair
from solver.reading.request import Request
from solver.reading.tables.cells import cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.order_lists import is_piece_of


def _part_of(order: Order) -> str:
    return str(order.facts.get("part", ""))


class ShopReader:
    """All sheets are looked at before a time is read, since any may tell the unit or start."""

    def __init__(self, tables: Tables, mapping: Mapping, request: Request) -> None:
        self._tables, self._mapping = tables, mapping
        self._request, self._notices = request, request.notices
        times, sheets = TimeColumns(), self._sheets
        steps, orders = self._routings_sheet(), sheets("orders")
        self._routings = routings = Routings(steps, orders, request)
        routings.work.register(times)
        self._book = OrderBook(
            routings, orders, sheets("parts"), sheets("components"), times, request
        )
        named = [routings.machine, *routings.alternatives]
        self._machines = Machines(sheets("machines"), named, request)
        person = routings.sheet.first("person")
        self._people = People(sheets("people"), person, self._machines, self._notices)
        self._tools = read_tools(sheets("tools"))
        shifts = [(each, open_sheet(tables, mapping, each.listing)) for each in sheets("shifts")]
        self._calendars = Calendars(shifts, self._machines, self._people, times, request)
        for sheet in (routings.sheet, *self._machines.sheets):
            times.moments += filter(None, [sheet.first("available")])
        times.spans += [column for sheet in self._machines.sheets for column in sheet.each(*EXTRAS)]
        times.beside_work += filter(None, [routings.sheet.columns.get("available")])
        self._closures = [Periods(each, times, "closure") for each in sheets("closed")]
        self._closures += [Periods(each, times, "absence") for each in sheets("absences")]
        self._overtime = [Periods(each, times, "overtime") for each in sheets("overtime")]
        self._progress = [ProgressSheet(each, times, self._notices) for each in sheets("progress")]
        gone = self._book.filtered - {"", *(order.name for order in self._book.orders)}
        for sheet in (each.sheet for each in self._progress if gone):
            sheet.book(Fate.FILTERED, sheet.rows)  # any that are kept will count as used
            sheet.keep([r for r in sheet.rows if not is_piece_of(f"{sheet.text(r, 'job')}/", gone)])
        self._pins = [PinSheet(each, times, self._notices) for each in sheets("pins")]
        self._changeovers = ChangeoverSheets(sheets("changeovers"), times, self._notices)
        used = self._book.bill.used
        self._stock = [StockSheet(each, used, times, self._notices) for each in sheets("stock")]
        plan = read_plan(sheets("plan"))
        self._clock, self._kind = Clock(times, plan, request), request.kind or plan.kind

    def _sheets(self, kind: str) -> list[InputSheet]:
        sheets = [open_sheet(self._tables, self._mapping, each) for each in self._mapping.of(kind)]
        for sheet in sheets:
            join_times_of_day(sheet)
            count_pieces(sheet, self._notices)
            fill_down_base(sheet)
        self._request.sheets += sheets
        return sheets

    def _routings_sheet(self) -> InputSheet:
        pair = {each.layout: each for each in self._mapping.of("routings")}
        if not pair.keys().isdisjoint(("sequences", "times")):
            if pair.keys() != {"sequences", "times"}:
                raise FormatError(
                    "The layouts “Machines only” and “Times only” go together. Give each to one "
                    "table of routings, and have no third."
                )
            first, second = (rows_of(self._tables, pair[key]) for key in ("sequences", "times"))
            return unfold_pair(first, second, pair["times"], self._notices)
        sheet = one_sheet(sheets := self._sheets("routings"), self._request)
        self._request.sheets += [sheet] * (sheet not in sheets)
        return sheet

    def read(self, name: str) -> Ledger:
        reader = StepReader(self._routings, self._machines, self._request)
        try:
            ledger = self._ledger(name, reader)
            point_out_gaps(ledger.all_left, bool(self._people.listed), self._notices)
            point_out_standing(ledger, self._notices)
            check_hours_suffice(ledger.all_left)
        except FitsNowhere as error:
            job = ledger.orders[error.job]
            raise placed_run(error, job, self._routings, self._machines) from None
        except Unstaffed as error:
            raise placed(error, self._people, self._routings.sheet, reader) from None
        return ledger

    def _ledger(self, name: str, reader: StepReader) -> Ledger:
        routings, book, clock = self._routings, self._book, self._clock
        routings.work.read(clock)
        self._changeovers.read(self._machines, clock)
        self._holds = self._machines.values("holds", partial(read_holds, notices=self._notices))
        self._families = Names(self._changeovers.families, self._notices)
        family = routings.sheet.first("family")
        details = book.read(clock, [*filter(None, [reader.names])])
        maker = JobMaker(routings, book, reader, self._notices)
        most = max(map(len, self._machines.choices.values()))
        maker.check_size(most * (1 + len(routings.alternatives)))
        routings.work.settle(
            book.bill.has_quantities
            or any(order.facts.get("quantity", 1) != 1 for order, _ in maker.open),
            lambda: show_work(maker.total_work(), clock.unit),
        )
        multiplies = book.has("quantity") or bool(book.parts)
        if routings.work.piece and routings.work.piece.distinct and not multiplies:
            self._notices.add("There are no quantities, so each job is planned as one piece.")
        columns = routings.sheet.columns
        names_steps = book.bill.names_steps or any(
            sheet.text(row, "needed_at") for order in book.orders for sheet, row in order.needs
        )
        has_labels = maker.has_labels(bool(maker.steps_done or self._progress or names_steps))
        operations = OperationMaker(
            routings,
            reader,
            clock,
            self._notices,
            label=columns.get("label") or (columns.get("step") if has_labels else None),
            multiplies=multiplies,
            family=family,
            families=family.read(self._family_in, "family", self._notices) if family else {},
            details=details,
            paces=paces_of(self._machines, self._holds, clock, self._notices),
            fields=read_crew_columns(routings.sheet, self._people, self._tools, self._notices)
            | read_flow_columns(routings.sheet, self._notices),
        )
        family_of = self._family_of_orders(family is not None)
        jobs, parts = maker.jobs(operations, family_of), maker.parts(operations, family_of)
        maker.book_rows()
        of_machines, of_people = read_exceptions(
            self._closures, self._overtime, self._calendars, clock, self._notices
        )
        machines = self._make_machines([*jobs, *parts], of_machines)
        components = book.bill.components(jobs, parts)
        gone = {*(order.name for order in book.orders), *book.filtered} - {j.name for j in jobs}
        if components:
            jobs = book.bill.exploded(components, sharing_components(jobs, book.orders), parts)
        crew = self._people
        people = [Person(n, **of_people.fields(n), **crew.skills(n)) for n in crew.names]
        asked = Instance(
            with_needs(jobs, book.orders, gone - {""}, self._notices),
            machines=machines,
            name=name,
            start=clock.start,
            unit=clock.unit,
            parts=parts,
            components=components,
            people=people,
            tools=self._tools,
            kind=self._kind,
            stock=[row for sheet in self._stock for row in sheet.read(clock)],
        )
        # A component that its own row leaves out is in the bill all the same, so it has an ending.
        ended: dict[str, Ending] = {job.name: "cancelled" for job in asked.jobs if job.name in gone}
        ended.update(dict.fromkeys(maker.finished, "finished"))
        begun = {*ended, *(bookings := maker.bookings())}
        ledger = with_stock_kept(Ledger(asked, Log(ended=ended)), book.orders, begun)
        if bookings:
            ledger = Teller(ledger, clock, self._notices).told(bookings)
        if self._progress:
            ledger = told_by(self._progress, ledger, clock, self._notices)
            ledger = ledger.with_log(ended=ended)  # an older booking doesn't reopen a component
        ledger = with_stock_as_stated(ledger, self._notices)
        if self._pins:
            ledger = pinned_by(
                self._pins, ledger, self._machines, self._people, clock, self._notices
            )
        return ledger

    def _family_in(self, cell: object, place: Place) -> str:
        return self._families.find(cell_text(cell), place) or cell_text(cell)

    def _family_of_orders(self, has_column: bool) -> Callable[[Order], str]:
        """Return a function that gives an order's family, which may be its part or its name."""
        orders, families = self._book.orders, self._families
        if not has_column and not self._book.has("family") and any(families):
            for what, name_of in (("part", _part_of), ("job", attrgetter("name"))):
                if any(name_of(order) in families for order in orders):
                    self._notices.add(f"Each {what} is a family, as the changeovers name them.")
                    return lambda order: self._family_in(name_of(order), Place("The changeovers"))
        place = Place("The orders")
        return lambda order: (
            self._family_in(order.facts["family"], place) if "family" in order.facts else ""
        )

    def _make_machines(self, jobs: Sequence[Job | Part], hours: Exceptions) -> list[Machine]:
        machines, attention = self._machines, self._attention()
        available, cells = self._available_times(), machines.cells("set_up_for").items()
        set_up_for = {name: self._family_in(c.cell(row), c.place(row)) for name, (c, row) in cells}
        unbroken = self._machines.values("unbroken", read_unbroken)
        tables = self._changeovers.by_machine(machines, self._used_families(jobs, set_up_for))
        return [
            Machine(
                name,
                available_from=available.get(name, 0),
                group=machines.listed[name].group if machines.listed else "",
                **hours.fields(name),
                attention=attention.get(name, WHOLE_PERSON),
                changeovers=tables.get(name, NO_CHANGEOVERS),
                set_up_for=set_up_for.get(name, ""),
                holds=self._holds.get(name),
                unbroken=name in unbroken,
            )
            for name in machines.names
        ]

    def _attention(self) -> dict[str, int]:
        found = self._machines.values("attention", lambda c: read_attention(c, self._notices))
        return {name: share for name, share in found.items() if share is not None}

    def _used_families(self, jobs: Sequence[Job | Part], set_up_for: dict[str, str]) -> list[str]:
        if not self._changeovers:
            return []
        used = [*dict.fromkeys(op.family for job in jobs for op in job.operations if op.family)]
        if not used:
            text = "No operation has a family, so the changeovers have no effect."
            self._notices.doubt(DoubtKind.UNMATCHED, "families", text)
        elif unknown := [quoted(each) for each in used if each not in self._families]:
            self._notices.add(f"No changeover names the family {listed(unknown)}.")
        return [*used, *set_up_for.values()]

    def _available_times(self) -> dict[str, Time]:
        """Read when each machine is available, from the Machines sheet or from the routings."""
        found: dict[str, Time] = {}
        what, routings = "available-from time", self._routings
        if column := routings.sheet.columns.get("available"):
            times = earliest_times(
                column, what, self._clock, "available" not in routings.sheet.listing.lenient
            )
            for row in routings.sheet.rows:
                if time := times.get(column.cell(row)):
                    for name in self._machines.choices.get(routings.machine.text(row), ()):
                        if (earlier := found.setdefault(name, time)) != time:
                            raise column.place(row).error(
                                f"{quoted(name)} has the {what} {time} here "
                                f"and {earlier} above. Give it one."
                            )
        read = partial(earliest_times, what=what, clock=self._clock, is_strict=False)
        return found | self._machines.values("available", read)
