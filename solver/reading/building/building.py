"""Builds each shop of a mapping, if need be without the parts that stand in its way."""

from contextlib import suppress
from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.model.errors import DoubtKind, FormatError, Notices, Place, quoted
from solver.model.instance import Instance
from solver.reading.building.jobs.bills import BillSheets
from solver.reading.building.shops import ShopReader
from solver.reading.errors import nearest
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.opening import Tables, joined_sheet, open_sheet
from solver.reading.request import AnswerNeeded, Request


def build(tables: Tables, mapping: Mapping, name: str, request: Request) -> list[Instance]:
    """Build the work that is left of each shop. The request gets the ledgers it follows from."""
    shops = [*dict.fromkeys(each.shop for each in mapping.of("routings"))]
    if not shops:
        raise FormatError("No table is read as routings. Say which has the steps and their times.")
    names = {each.name for each in mapping.tables}
    for each in (each for each in mapping.of("lookup") if each.into not in names - {each.name}):
        raise FormatError(
            f"The lookup {quoted(each.name)} goes into {quoted(each.into)}, but the mapping reads "
            f"no such table.{nearest(each.into, names - {each.name})}"
        )
    instances = []
    for shop in shops:
        own = [t for t in mapping.tables if t.shop == shop or not (t.shop or t.kind == "routings")]
        ledger = _ledger(tables, Mapping(tuple(own)), shop or name, request, len(shops) > 1)
        instances.append(ledger.all_left)
        request.ledgers.append(ledger)
    return instances


def _ledger(
    tables: Tables, mapping: Mapping, name: str, request: Request, is_one_of_many: bool
) -> Ledger:
    notices, sheets, questions = len(request.notices), len(request.sheets), len(request.questions)
    try:
        return ShopReader(tables, mapping, request).read(name)
    except AnswerNeeded:
        raise
    except FormatError as error:
        del request.notices[notices:], request.sheets[sheets:], request.questions[questions:]
        alone = tuple(each for each in mapping.tables if each.kind in ("routings", "lookup"))
        if is_one_of_many and alone != mapping.tables:  # the others may be meant for just one
            why = " is a shop of its own, read without the other sheets, as they don't fit. "
            request.notices.doubt(
                DoubtKind.UNMATCHED, name, Place.of_sheet(name), why, error.message
            )
            less = Mapping(alone)
        elif (
            request.answers.get("unordered") != "keep"
            and (less := _ordered(tables, mapping, error)).tables
        ):
            request.ask("unordered", error.message, None)
        else:
            raise
    return ShopReader(tables, less, request).read(name)


def _ordered(tables: Tables, mapping: Mapping, error: FormatError) -> Mapping:
    """Narrow the routings to the parts that are ordered. It is empty if the error would stay."""
    _, name, number, _ = error.message.place or Place("")
    with suppress(FormatError):
        books = (open_sheet(tables, mapping, each) for each in mapping.of("orders"))
        parts = tuple({text for book in books for c in book.each("part") for text in c.texts})
        bills = [open_sheet(tables, mapping, each) for each in mapping.of("components")]
        routings = (open_sheet(tables, mapping, each) for each in mapping.of("routings") if bills)
        routed = [text for sheet in routings for c in sheet.each("part") for text in c.texts]
        parts += (*BillSheets(bills, routed, Notices()).used,) if parts else ()
        listings, is_avoided = [], False
        for each in mapping.tables:
            if (
                parts
                and each.kind == "routings"
                and "part" in each.columns
                and "job" not in each.columns
            ):
                each = replace(
                    each, where=each.where | {str(each.columns["part"][0].column): parts}
                )
                left_out = joined_sheet(tables, mapping, each, is_lenient=True).filtered
                is_avoided |= each.name == name and any(row.number == number for row in left_out)
            listings.append(each)
        return Mapping(tuple(listings) * is_avoided)
    return Mapping()
