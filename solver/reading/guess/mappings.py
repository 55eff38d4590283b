"""Proposes a mapping for all of a source's tables."""

from itertools import chain, product

from solver.model.errors import DoubtKind, FormatError
from solver.reading.guess.draft import Draft
from solver.reading.guess.guesser import Guesser, keys_of
from solver.reading.guess.headers import REQUIRED, meaning, names_a_part
from solver.reading.guess.jobs import routings
from solver.reading.guess.jobs.bills import has_known_parts
from solver.reading.guess.machines.changeovers import families_in
from solver.reading.guess.machines.machines import MACHINES, unclear_subject
from solver.reading.guess.plan import kind_beside, start_beside
from solver.reading.guess.review import subject_of
from solver.reading.guess.tables import links
from solver.reading.guess.tables.kinds import titled
from solver.reading.guess.tables.order_books import OrderBooks, doubt_as_orders, share_out
from solver.reading.guess.tables.subjects import Subjects, lookup_tables, subjects_of
from solver.reading.mapping.model import Listing, Mapping
from solver.reading.mapping.opening import Tables
from solver.reading.mapping.sheet import InputSheet
from solver.reading.request import Columns, Request
from solver.reading.tables.cells import Table
from solver.reading.values.lookalikes import Names
from solver.reading.words import key_of


def guess(tables: Tables, given: Columns, request: Request) -> tuple[Mapping, FormatError | None]:
    """Return the mapping, and why it can't be built, if that is plain already.

    `given` are columns whose roles are known. The request gets the notices and questions.
    """
    subjects, guesser = subjects_of([*tables.values()], given), Guesser(given, request)
    sides = {kind: [guesser.draft(t, kind) for t in own] for kind, own in subjects.sides.items()}
    others = [each for each in tables.values() if each not in subjects.routings]
    for draft in sides.pop("components", []):
        guesser.take(draft, "components")
        known = [*subjects.routings, *subjects.sides.get("stock", ())]
        if titled(draft.table) != "components" and not has_known_parts(draft, known):
            guesser.known.remove(draft)
    _take_jobs(guesser, subjects, sides.pop("orders", []), others)
    named = (column for draft in sides.get("shifts", ()) for column in draft.candidates("calendar"))
    guesser.calendars = [text for column in named for text in column.texts]
    for kind in ("machines", "people", "tools"):  # the others name these
        for draft in sides.pop(kind, []):
            guesser.take(draft, kind)
    for draft in guesser.of("routings"):
        guesser.take_crew_of_steps(draft)
    for kind, drafts in sides.items():
        for draft in drafts[: 1 if kind == "plan" else None]:
            guesser.take(draft, kind)
    guesser.known = [each for each in guesser.known if _has_a_use(each, guesser)]
    if not any("start" in each.columns for each in guesser.others):
        guesser.others += chain(*map(start_beside, guesser.of("routings")[:1]))
    guesser.others += chain(*map(kind_beside, guesser.of("routings")[:1]))
    _take_family(guesser)
    refusal = next(filter(None, (each.refusal for each in guesser.of("routings"))), None)
    # A column whose role was given as "" is left out on purpose.
    spare = (
        c for draft in guesser.of() for c in draft.spare if (meaning(c.title) or ("",))[0] in given
    )
    accepted = tuple(f"{DoubtKind.UNUSED_COLUMN}: {subject_of(column)}" for column in spare)
    answers = {k: v for each in guesser.of() for k, v in each.export.get("answers", {}).items()}
    return Mapping(guesser.listings(), answers, accepted), refusal


def _has_a_use(sheet: InputSheet, guesser: Guesser) -> bool:
    """Tell whether a table of tools, stock or periods is surely about this shop."""
    kind = sheet.listing.kind
    if kind == "tools":  # an inventory may well break the rules of a list of tools
        return not sheet.spare or bool(guesser.texts("routings", "tool"))
    if kind == "stock":
        return bool(guesser.of("components")) or not sheet.rows
    if kind == "absences":
        return bool(sheet.first("person") and (guesser.people or not sheet.rows))
    if kind == "closed" and isinstance(sheet, Draft) and titled(sheet.table) != "closed":
        return not (sheet.first("from") and unclear_subject(sheet))
    return True


def _take_jobs(
    guesser: Guesser, subjects: Subjects, books: list[Draft], others: list[Table]
) -> None:
    """Take the routings and the orders together, since each shows what the other's key is."""
    empty = [each for each in books if not each.rows and titled(each.table) == "orders"]
    books = sorted((each for each in books if each.rows), key=doubt_as_orders)
    given = share_out(guesser.given, subjects.routings[0], books[0]) if books else guesser.given
    ordered = {text for book in books[:1] for column in book.all for text in column.texts}
    if subjects.is_pair:
        pairs = zip(subjects.routings, ("sequences", "times"), strict=True)
        guesser.others += [Listing(table.name, "routings", layout=way) for table, way in pairs]
    tables = [] if subjects.is_pair else subjects.routings
    drafts = [_routings(table, given, ordered, others, subjects) for table in tables]
    keys = [keys_of(draft) for draft in drafts if books]
    header = next((draft.header[key] for draft in drafts for key in draft.each("job")), "Job")
    parts = [text for draft in drafts for column in draft.each("part") for text in column.texts]
    found = OrderBooks(header, [*chain(subjects.jobs, *keys)], parts, others)
    found.take(books)
    if empty and not books and names_a_part(header):  # no part is ordered, so none is to be made
        raise FormatError(empty[0].place, " has a header but no orders. Add a row for each.")
    for book, kind in found.taken:
        guesser.keep(book, kind)
    # Several tables of routings are one shop's if the orders use each, and no key is in two.
    names = {*guesser.texts("orders", "job", "part")}
    are_apart = len({*chain(*keys)}) == sum(map(len, keys))
    is_one = len(drafts) == 1 or (books and are_apart and all(map(names.intersection, keys)))
    for draft in drafts:
        is_rework = is_one and len(drafts) > 1 and routings.take_reworked(draft, {*chain(*keys)})
        guesser.finish_routings(draft, given, found.are_of_parts and not is_rework)
        draft.amend(shop="" if is_one else draft.table.name)


def _routings(
    table: Table, given: Columns, ordered: set[str], others: list[Table], subjects: Subjects
) -> Draft:
    """What the table lacks may stand in another that it refers to."""
    routings.take_core(draft := routings.routings_draft(table, given), given)
    if others and not (given or draft.listing.layout or {*REQUIRED} <= {*draft.columns}):
        wide = links.widened(routings.routings_draft(table, {}), lookup_tables(others))
        if "machine" not in draft.columns:
            _take_machine_by_its_cells(wide, subjects.sides.get("machines", []))
        routings.take_core(wide, {})
        draft = wide if len(wide.columns) > len(draft.columns) else draft
    if ordered and "job" in draft.columns and "job" not in given:
        routings.take_keys(draft, ordered)
    return draft


def _take_machine_by_its_cells(draft: Draft, tables: list[Table]) -> None:
    """A column such as Process names the machine, if the table of machines has it too."""
    theirs = [c for table in tables for c in Draft.under_header(table, MACHINES.sense).all]
    pairs = product(draft.all[: draft.joined or None], theirs)
    alike = (pair for pair in pairs if key_of(pair[0].title) == key_of(pair[1].title) != "")
    shared = (own for own, other in alike if {*own.texts} <= {*other.texts})
    if not draft.candidates("machine", "group"):
        draft.take("machine", shared, "{} was read as the machine, as the machines have it too.")


def _take_family(guesser: Guesser) -> None:
    """Take a column such as Colour as the family, if it holds those that the changeovers name."""
    tables = (each for each in guesser.of("changeovers") if each.first("from", "to"))
    families = Names(chain(*map(families_in, tables)))
    drafts = guesser.of("routings", "orders", "parts")
    if not any(families) or any("family" in each.columns for each in drafts):
        return
    spare = ((draft, column) for draft in drafts for column in draft.spare if column.title)
    counts = {each: sum(text in families for text in each[1].texts) for each in spare}
    for draft, column in sorted(counts, key=lambda each: -counts[each])[:1]:
        if 2 * counts[draft, column] > len(column.distinct):
            draft.take("family", [column], "{} was read as the family, as the changeovers name it.")
