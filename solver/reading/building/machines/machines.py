"""The machines and their groups: those of the Machines sheet, or else those that are named."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from solver.model.errors import Place, listed, quoted
from solver.model.instance import natural_key
from solver.model.shop.operations import MAX_ALTERNATIVES
from solver.reading.building.machines.choices import read_lists
from solver.reading.building.machines.resources import Listed, Resources, Scope, counted_names
from solver.reading.errors import too_many_alternatives
from solver.reading.mapping.sheet import DASHES, InputColumn, InputSheet
from solver.reading.request import Request
from solver.reading.tables.cells import TableRow, cell_text
from solver.reading.values.machine_lists import split_list, split_names
from solver.reading.words import EVERY_MACHINE, names_a_helper, pattern

T = TypeVar("T")
MAX_MACHINES = 100_000
_AND = re.compile(r" (?:and|[&+]) ")
_FASTEST = 5  # a greater efficiency is in per cent
OUTSIDE = "\0"  # begins the machine cell of work by hand, or outside and before any supplier


class Machines(Resources):
    noun, plural = "machine", "machines"

    def __init__(
        self, sheets: Sequence[InputSheet], named: Sequence[InputColumn], request: Request
    ) -> None:
        """`named` are the routings' columns of machines."""
        super().__init__(sheets, request.notices)
        self._request = request
        places = [{cell_text(c): each.place(r) for c, r in each.distinct.items()} for each in named]
        outside = [text for text in places[0] if text.startswith(OUTSIDE)]
        places[0] = {text: place for text, place in places[0].items() if text not in outside}
        used = {text for each in places for text in each} if sheets else set()
        used |= {name for text in used for name in split_list(text)}
        for sheet in self.sheets:
            self._list(sheet, used)
        self._know([*self.listed])
        self.choices: dict[str, Scope] = {}  # for each cell of the routings
        for column, found in zip(named, places, strict=True):
            is_plural = column in column.sheet.each("machines")
            lists = read_lists(found, is_plural, self._known, request)
            for text, place in found.items():
                if text in DASHES and column is not named[0]:
                    self.choices.setdefault(text, ())
                    continue
                self.choices[text] = self._resolve(lists.get(text, [text]), place)
        if not self.listed:
            names = {name for scope in self.choices.values() for name in scope}
            self._know(sorted(sorted(names), key=natural_key))
        self.choices |= dict.fromkeys(outside, ("",))
        groups = {name: each.group for name, each in self.listed.items()}
        self.helpers = {
            n for n in self.names if names_a_helper(n) or names_a_helper(groups.get(n, ""))
        }

    def values(self, role: str, read: Callable[[InputColumn], Mapping[object, T]]) -> dict[str, T]:
        """Read a role's columns on the sheets of machines, and give each machine its value."""
        values = {column: read(column) for sheet in self.sheets for column in sheet.each(role)[:1]}
        cells = ((name, values[c], c.cell(row)) for name, (c, row) in self.cells(role).items())
        return {name: own[cell] for name, own, cell in cells if cell in own}

    def efficiencies(self) -> dict[str, float]:
        """Give the efficiency of each machine whose own is not 100 %, as a share."""
        found = {}
        for name, (column, row) in self.cells("efficiency").items():
            text = column.text(row).rstrip("% ").replace(",", ".")
            number = float(text) if text.replace(".", "", 1).isdecimal() else int(text in DASHES)
            found[name] = number / 100 if number > _FASTEST or "%" in column.text(row) else number
            if not 0.01 <= found[name] <= 10:
                raise column.place(row).error(
                    f"the efficiency {quoted(column.cell(row))} can't be used. Write it like 80 % "
                    "or 0.8, or filter out a machine that is down."
                )
        if found := {name: share for name, share in found.items() if share != 1}:
            self._request.notices.add(
                f"The times of the steps on {listed([*found])} were divided by that machine's "
                "efficiency, and are shown so."
            )
        return found

    def scope(self, sheet: InputSheet, row: TableRow) -> Scope:
        """The machines that a row of another sheet is about."""
        text = sheet.text(row, "machine")
        if not text:
            return ()
        place = sheet.columns["machine"].place(row)
        if found := self.find(text, place):
            return found
        if text == "*" or EVERY_MACHINE.role(text):
            return ()
        names = (self.find(name, place) or self._refuse(name, place) for name in split_list(text))
        return tuple(dict.fromkeys(name for scope in names for name in scope))

    def in_list(self, text: str, place: Place) -> list[str]:
        """Read a list of machines and groups. A group keeps its name, if its machines bear it."""
        if text not in self and (text == "*" or EVERY_MACHINE.role(text)):
            return self.names
        names: list[str] = []
        parts = split_names(text, self)
        for each in (n for part in parts for n in ([part] if part in self else _AND.split(part))):
            scope = self.find(each, place) or self._refuse(each, place)
            groups = {self.listed[name].group for name in scope if name in self.listed}
            names += groups if groups == {self._known.find(each)} else scope
        return names

    def show(self, scope: Scope) -> str:
        return listed(scope) if scope else "every machine"

    def _resolve(self, names: list[str], place: Place) -> Scope:
        if self.listed:
            for name in (n for n in names if n not in self and pattern("by_hand").fullmatch(n)):
                raise place.error(
                    f"there is no machine {quoted(name)}. For work by hand, leave this cell empty "
                    "and say under “Person” who does it."
                )
            scopes = [self.find(name, place) or self._refuse(name, place) for name in names]
            names = [*dict.fromkeys(name for scope in scopes for name in scope)]
        if len(names) > MAX_ALTERNATIVES:
            raise too_many_alternatives(place, len(names))
        return tuple(names)

    def _list(self, sheet: InputSheet, used: set[str]) -> None:
        column = sheet.columns["machine"] = sheet.each("machine", "members", "group")[0]
        others = [sheet.first("count"), *sheet.spare]
        could_be_totals = any(each and each.distinct for each in others)
        words = [] if could_be_totals else [text for text in column.texts if text.isalpha()]
        sheet.drop_remarks(column, {*used, *words})
        sheet.refuse_faults()
        names: list[str] = []
        for row in sheet.rows:
            group = sheet.text(row, "group")
            label = sheet.text(row, "machine") or group
            if not label and names and sheet.text(row, "from"):  # a further shift of those above
                for name in names:
                    self.listed[name].rows.append((sheet, row))
                continue
            if not label:
                sheet.needed(row, "machine", "the machine's name")
            is_list = group and "members" in sheet.columns
            names = split_list(label) if is_list else counted_names(sheet, row, label)
            texts = (group, sheet.text(row, "alias"))
            groups = [name for text in texts for name in (text, *split_list(text))]
            if sheet.text(row, "count") or names != [label]:
                groups.append(label)
            for each in filter(None, dict.fromkeys(groups)):
                members = self._members.setdefault(each, [])
                members += [
                    name for name in names if name not in self.listed or name not in members
                ]
            for name in names:
                own = self.listed.setdefault(name, Listed([], ""))
                own.rows.append((sheet, row))
                own.group = own.group or group or label * (names != [label])
            if len(self.listed) > MAX_MACHINES:
                raise sheet.table.place(row).error(
                    f"the shop goes past the limit of {MAX_MACHINES:,} machines. Check the counts."
                )
