"""What a step needs beside its machine: a person, a share of their attention, and tools."""

from collections.abc import Sequence

from solver.model.errors import DoubtKind, Notices, Place, listed, quoted
from solver.model.shop.people import MAX_TOOL_COUNT, Tool
from solver.model.shop.resources import WHOLE_PERSON, checked_attention
from solver.reading.building.machines.people import People
from solver.reading.building.machines.resources import count_in
from solver.reading.errors import nearest
from solver.reading.mapping.sheet import DASHES, InputColumn, InputSheet
from solver.reading.tables.cells import cell_text
from solver.reading.values.lookalikes import Names
from solver.reading.values.machine_lists import split_names
from solver.reading.values.ticks import names_nothing

# For each field of an operation, its column and what each cell there says.
StepColumns = dict[str, tuple[InputColumn, dict[object, object]]]


def read_crew_columns(
    sheet: InputSheet, people: People, tools: Sequence[Tool], notices: Notices
) -> StepColumns:
    found: StepColumns = {}
    if column := sheet.first("person"):
        found["people"] = column, column.read(people.named, "person")
    if column := sheet.first("tool"):
        found["tools"] = column, {**_tools_needed(column, tools, notices)}
    if column := sheet.first("attention"):
        found["attention"] = column, {**read_attention(column, notices)}
    return found


def read_tools(sheets: Sequence[InputSheet]) -> list[Tool]:
    tools: dict[str, Tool] = {}
    for sheet in sheets:
        sheet.drop_remarks(column := sheet.columns["tool"])
        sheet.refuse_faults()
        for row in sheet.rows:
            if (name := cell_text(sheet.needed(row, "tool", "the tool's name"))) in tools:
                raise column.place(row).error(
                    f"the tool {quoted(name)} is listed twice. Give it one row, with a count."
                )
            if not (count := count_in(sheet, row, MAX_TOOL_COUNT)):
                why = f"the count of {quoted(name)} is 0. Write 1 or more, or remove the row."
                raise sheet.error(row, "count", why)
            tools[name] = Tool(name, count)
    return [*tools.values()]


def read_attention(column: InputColumn, notices: Notices) -> dict[object, int | None]:
    """Read shares of a person in per cent.

    A number up to 1 without a % sign is a fraction, as a cell that shows 50 % holds 0.5.
    """
    fractions: list[Place] = []

    def parse(cell: object, place: Place) -> int | None:
        if (text := cell_text(cell)) in DASHES:
            return None
        try:
            share = float(text.rstrip("%").replace(",", "."))
        except ValueError:
            share = -1
        if not 0 <= share <= WHOLE_PERSON:
            raise place.error(
                f"the attention {quoted(text)} must be a share of one person, from 0 to 100 %."
            )
        is_fraction = 0 < share <= 1 and "%" not in text
        fractions.extend([place] * is_fraction)
        return checked_attention(round(share * 100, 6) if is_fraction else share)

    shares = column.read(parse, "attention")
    if fractions and len(fractions) < sum(map(bool, shares.values())):
        notices.add(fractions[0], ": an attention up to 1 was read as a fraction, so 1 is 100 %.")
    return shares


def _tools_needed(
    column: InputColumn, tools: Sequence[Tool], notices: Notices
) -> dict[object, tuple[str, ...]]:
    known, unlisted = Names((each.name for each in tools), notices), dict[str, Place]()

    def parse(cell: object, place: Place) -> tuple[str, ...]:
        if (text := cell_text(cell)) not in known and names_nothing(text):
            return ()
        names = [known.find(name, place) or name for name in split_names(text, known, True)]
        for name in (each for each in names if each not in known):
            unlisted.setdefault(name, place)
        return tuple(names)

    needed = column.read(parse, "tool")
    for name, place in [*unlisted.items()][: bool(tools)]:
        names = listed([*map(quoted, unlisted)])
        text = f": the tools don't list {names}, so the count is 1.{nearest(name, known)}"
        notices.doubt(DoubtKind.UNMATCHED, names, place, text)
    return needed
