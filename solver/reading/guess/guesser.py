"""Gives the columns of one table after another their roles, each in the light of those before."""

from solver.model.errors import DoubtKind
from solver.reading.guess import crew
from solver.reading.guess.draft import Draft
from solver.reading.guess.headers import order_sense
from solver.reading.guess.jobs import orders, routings
from solver.reading.guess.jobs.bills import BILLS, STOCK, take_bill, take_stock
from solver.reading.guess.jobs.work import take_work
from solver.reading.guess.machines import machines
from solver.reading.guess.machines.changeovers import CHANGEOVERS, changeover_drafts
from solver.reading.guess.plan import plan_listings
from solver.reading.guess.tables import links
from solver.reading.guess.tables.kinds import pin_sense, titled
from solver.reading.mapping.model import Listing, Reason
from solver.reading.mapping.sheet import InputSheet
from solver.reading.request import Columns, Request
from solver.reading.tables.cells import Table, cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.machine_lists import split_list
from solver.reading.values.remarks import is_total
from solver.reading.words import Sense

_AS = {"closed": "times at which {} are closed", "plan": "the plan's start or unit"}
_PERIODS = ("closed", "overtime", "absences")
_SENSES = {"machines": machines.MACHINES.sense, "shifts": machines.SHIFTS.sense}
_SENSES |= dict.fromkeys(_PERIODS, machines.CLOSED.sense)
_SENSES |= {"people": crew.PEOPLE.sense, "tools": crew.TOOLS.sense, "stock": STOCK.sense}
_SENSES |= {"changeovers": CHANGEOVERS.sense, "pins": pin_sense, "components": BILLS.sense}


class Guesser:
    def __init__(self, given: Columns, request: Request) -> None:
        self.given, self._request = given, request
        self.known: list[InputSheet] = []  # the drafts, and any sheets whose roles are settled
        self.others: list[Listing] = []  # those that need no draft
        self.calendars: list[str] = []  # the names that the shifts give them

    def of(self, *kinds: str) -> list[Draft]:
        drafts = (each for each in self.known if isinstance(each, Draft))
        return [each for each in drafts if each.listing.kind in kinds or not kinds]

    def texts(self, kind: str, *roles: str) -> list[str]:
        sheets = (each for each in self.known if each.listing.kind == kind)
        return [text for sheet in sheets for column in sheet.each(*roles) for text in column.texts]

    @property
    def people(self) -> list[str]:
        """The names on the sheet of people, or else those that the routings give."""
        named = (name for text in self.texts("routings", "person") for name in split_list(text))
        return self.texts("people", "person") or [*named]

    def take_crew_of_steps(self, draft: Draft) -> None:
        kinds = {each.listing.kind for each in self.known}
        pairs = (("people", "person"), ("tools", "tool"))
        listed = {role: self.texts(kind, role) for kind, role in pairs if kind in kinds}
        crew.take_of_steps(draft, listed, self.given)

    def keep(self, draft: Draft, kind: str) -> None:
        draft.amend(kind=kind)
        draft.take_as_exported("roles")
        draft.listing.reasons.setdefault("", _reason(draft, kind))
        self.known.append(draft)

    def listings(self) -> tuple[Listing, ...]:
        found, books = list[Listing](), self.of("orders")
        # Orders from a file of their own may go by other names, if only one table refers to them.
        is_free = len(books) == len(self.of("routings", "progress", "pins")) == 1 and not self.given
        for draft in sorted(self.of(), key=lambda each: each.listing.kind != "routings"):
            own, key = [draft.listed_as(draft.listing.kind)], draft.first("job")
            if is_free and key and own[0].kind == "routings" and books[0].table.delimiter:
                own = links.by_name(own[0], key, books[0])
            found += [own[0], *links.needed(draft.lookups, draft.listed_as(own[0].kind)), *own[1:]]
            self._request.notices += draft.notices
        return (*found, *self.others)

    def draft(self, table: Table, kind: str, header_row: int | None = None) -> Draft:
        def sense_of(header: str) -> Sense | None:
            sense = order_sense(header)
            is_optional = sense and sense[0] not in routings.CORE_ROLES
            return None if sense and is_optional and self.given.get(sense[0]) == "" else sense

        if kind == "routings":
            return routings.routings_draft(table, {}, header_row)
        if kind in _PERIODS and header_row is None:
            return machines.periods_draft(table)
        return Draft.under_header(table, _SENSES.get(kind, sense_of), header_row)

    def take(self, draft: Draft, kind: str) -> None:
        used = self.texts("routings", "machine", "machines", "group", "alternative")
        used += [name for text in used for name in split_list(text)]
        drafts = [draft]
        if kind == "plan":
            drafts, listings = [], plan_listings(draft.table, self._request.notices)
            listings[0].reasons[""] = _reason(draft, kind)
            self.others += listings
        elif kind == "routings":
            routings.take_core(draft, {})
            is_of_parts = not {*self.texts("orders", "part")}.isdisjoint(keys_of(draft))
            self.finish_routings(draft, {}, is_of_parts)
            self.take_crew_of_steps(draft)
            drafts = []
        elif kind == "orders":
            sheets = (each for each in self.known if each.listing.kind == "routings")
            keys = [key for sheet in sheets for key in sheet.each("job", "part")[:1]]
            texts = [text for key in keys for text in key.texts]
            link = orders.Link(draft, keys[0].title if keys else "Part", texts)
            if link.column:
                link.take()
            orders.take_facts(draft, False)
        elif kind == "changeovers":
            counted = self.texts("machines", "machine") if self.texts("machines", "count") else []
            used += [f"{name} {number}" for name in counted for number in range(1, 10)]
            used += self.texts("machines", "machine", "group", "alias")
            drafts = changeover_drafts(draft, Names(used))
        elif kind == "machines":
            machines.take_machines(draft, {*used}, self.calendars, self._request)
            crew.take_attention(draft)
            draft.take_as_exported("beside_cycles", bool(self.texts("routings", "per_piece")))
        elif kind == "people":
            crew.take_people(draft, [*used, *self.texts("machines", "machine", "group", "alias")])
        elif kind == "tools":
            crew.take_tools(draft)
        elif kind == "shifts":
            machines.take_shifts(
                draft, self.texts("machines", "calendar") + self.texts("people", "calendar")
            )
            crew.take_person(draft, self.people)
        elif kind == "components":
            take_bill(draft)
        elif kind == "stock":
            take_stock(draft)
        elif kind == "parts":
            orders.take_parts(draft, None)
        elif kind == "absences":
            crew.take_absent(draft, self.people)
            draft.take("person", [c for c in draft.spare if crew.PEOPLE.role(c.title) == "person"])
            machines.take_periods(draft)
        elif kind in _PERIODS:
            machines.take_closed_machine(draft, {*used, *self.texts("machines", "machine")})
            if kind == "closed" and draft.first("machine"):  # a technician there is not absent
                crew.take_person(draft, self.people, synonyms=False)
            else:
                crew.take_absent(draft, self.people)
            machines.take_periods(draft)
            machines.doubt_periods_of_all(draft, kind)
        elif kind == "pins":
            orders.take_pins(draft)
            crew.take_person(draft, self.people)
        else:
            orders.take_progress(draft, self.people)
        for each in drafts:
            self.keep(each, kind)

    def finish_routings(self, draft: Draft, given: Columns, is_of_parts: bool) -> None:
        """Take the columns that depend on whether the routings are those of parts or of orders."""
        has_parts = is_of_parts or ("part" in draft.columns and "part" not in given)
        if is_of_parts:
            draft.recast("part", None)
            draft.recast("job", "part")
            orders.take_done(draft)
            for column in draft.each("release") if "release" not in given else ():
                draft.recast("release", "ignore")
                draft.notices.add(f"{column.name} was passed over, as a part has no release.")
        elif "job" in draft.columns:
            orders.take_part(draft)
            orders.take_facts(draft, True)
        routings.take_steps(draft)
        has_steps = draft.first("step", "operation") or draft.listing.layout or draft.export
        if titled(draft.table) == "choices" and not has_steps:
            draft.amend(layout="choices")
            text = f"{draft.name}: the rows of each job were read as alternatives."
            draft.doubt("", text, DoubtKind.ALTERNATIVES)
        elif not has_steps and (is_of_parts or any(draft.sense(c)[0] == "rate" for c in draft.all)):
            key = draft.first("job", "part")
            if key and len(key.distinct) < len(draft.rows):
                text = f"{draft.name} numbers no steps, so its rows were read as steps in a row. "
                text += "If they are alternatives, give it the layout for those (“choices”)."
                draft.doubt("layout", text, DoubtKind.ALTERNATIVES)
        counts = self.texts("orders", "quantity") or self.texts("components", "quantity")
        has_quantities = bool(draft.first("quantity") or counts)
        take_work(draft, given, self._request.answers, has_parts, has_quantities)
        self.keep(draft, "routings")


def keys_of(draft: Draft) -> list[str]:
    key = draft.first("job")
    return [cell_text(c) for c, row in key.distinct.items() if not is_total(row, ())] if key else []


def _reason(draft: Draft, kind: str) -> Reason:
    if draft.export and kind in ("routings", "orders"):
        return Reason(f"{draft.name} was read as {draft.export['name']}.", is_sure=False)
    if titled(draft.table) == kind:
        return Reason("Its name and its columns say so.")
    if kind in ("routings", "orders", "parts"):
        return Reason("Its columns say so.")
    words = _AS.get(kind, kind).format("machines" if draft.first("machine") else "all machines")
    closes_all = kind == "closed" and not draft.first("machine", "person")
    return Reason(
        f"{draft.name} was read as {words}.", False, DoubtKind.CLOSES_ALL if closes_all else None
    )
