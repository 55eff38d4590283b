"""Brings a project of format 1, 2 or 3 up to date.

Those spelled out each version of a shop under `instances`, and had some keys in other places.
Formats 1 and 2 also kept the past in the instance. The past of a shop's last re-plan, and any
pending events, become its log.
"""

from dataclasses import replace

from hga_desktop.project.contents import Data, Morning, OpenInstance, kept_run
from hga_desktop.project.saving.shop_records import ShopPool
from hga_desktop.project.sources.understanding import Understanding
from hga_desktop.project.typed.typed_shops import Sheets, whole_sheets
from solver import InputError, Instance
from solver.ledger import Ledger, ledger_of, with_whole_routes
from solver.model import Message, MessageKind
from solver.planning import Event, Report, after_events, as_planned
from solver.reading import INFO
from solver.records import Record, event_from, for_a_pool
from solver.writing import bare_title


def earlier_shops(document: Record) -> list[OpenInstance]:
    pool, shops = ShopPool([*map(for_a_pool, document["instances"])]), []
    for record in document["shops"]:
        shops.append(shop := pool.value(_rearranged(record), OpenInstance))
        shop.understanding = _with_kinds(shop.understanding)
        if document["version"] < 3:
            _give_a_log(shop, document["version"], record.get("pending"))
        if shop.data.sheets:
            sheets = _with_new_columns(shop.data.sheets, shop.ledger.asked)
            shop.data = replace(shop.data, sheets=sheets)
        shop.what_if = next((each.trial() for each in shops[:-1] if _is_trial_of(shop, each)), None)
    return shops


def _is_trial_of(copy: OpenInstance, shop: OpenInstance) -> bool:
    """Tell whether a copy was only tried. One with its own progress or lists may be the plan."""
    return (
        copy.baseline is not None
        and copy.baseline.name == shop.instance.name
        and copy.baseline.schedule.instance.is_same_shop(shop.instance)
        and (copy.ledger.log, copy.issued) == (shop.ledger.log, shop.issued)
    )


def _rearranged(shop: Record) -> Record:
    """Return a shop's record with its keys where format 4 has them."""
    kept, morning, source = map(shop.get, ("kept", "morning", "source_file"))
    data: Record = {key: shop[key] for key in ("draft", "sheets", "mistake") if key in shop}
    data["ledger"] = _ledger(shop["instance"], shop.get("log", {}))
    if morning:
        own = morning["report"]
        morning = morning | {"report": own | {"ledger": _ledger(own["instance"], own["log"])}}
    as_read = _ledger(shop["as_read"], shop.get("log_as_read", {})) if "as_read" in shop else None
    read = shop.get("understanding", {})
    notices = [{"parts": [text]} for text in read.get("notices", ())]
    questions = [each | {"text": {"parts": [each["text"]]}} for each in read.get("questions", ())]
    return shop | {
        "understanding": read | {"notices": notices, "questions": questions},
        "data": data | {"kept": kept and _run(kept)},
        "runs": [*map(_run, shop["runs"])],
        "origin": source and {"paths": [source, *shop.get("more_files", ())]},
        "as_read": as_read,
        "morning": morning,
        "colours": dict(shop.get("colours", ())),
        "issued": {each["machine"]: each["steps"] for each in shop.get("issued", ())},
    }


def _run(run: Record) -> Record:
    if not (result := run["result"]):
        return run
    schedule = {key: result[key] for key in ("start_ticks", "machines") if key in result}
    return run | {"result": result | {"schedule": {"instance": run["instance"]} | schedule}}


def _ledger(instance: int, log: Record) -> Record:
    def keyed(name: str, *keys: str) -> list[Record]:
        return [dict(zip(keys, row, strict=True)) for row in log.get(name, ())]

    steps: Record = {}
    for order, key, record in log.get("steps", ()):
        steps.setdefault(order, {})[key] = record
    set_ups = keyed("set_ups", "machine", "at", "family")
    changeovers = keyed("changeovers", "machine", "before", "after", "done")
    own = {
        "now": log.get("now"),
        "steps": steps,
        "ended": dict(log.get("ended", ())),
        "downtimes": keyed("downtimes", "machine", "since", "until"),
        "set_ups": {each["machine"]: each for each in set_ups},
        "changeovers": {each["machine"]: each for each in changeovers},
    }
    return {"asked": instance, "log": own, "pins": log.get("pins", ())}


def _with_kinds(read: Understanding) -> Understanding:
    """Give notices their kinds. Only their texts were saved, so here the words must tell."""

    def with_kind(notice: Message) -> Message:
        if str(notice).endswith("A sheet “Plan” with a Start sets another."):
            return replace(notice, kind=MessageKind.ASSUMED_START)
        return next((q.notice for q in read.questions if str(q.notice) == str(notice)), notice)

    return read._replace(notices=tuple(map(with_kind, read.notices)))


def _give_a_log(shop: OpenInstance, version: int, pending: Record | None) -> None:
    """Split the past off a shop whose ledgers hold old instances as if those were all asked."""
    if version == 1:
        _take_past_from_runs(shop)
    old = shop.ledger.asked
    shop.data = replace(shop.data, ledger=with_whole_routes(ledger_of(old)))
    for run in filter(None, [*shop.runs, shop.data.kept]):
        if run.source.is_same_shop(old):
            run.source = shop.instance
    if shop.as_read:
        shop.as_read = with_whole_routes(shop.as_read)
    if pending:
        _tell_events(shop, pending)


def _take_past_from_runs(shop: OpenInstance) -> None:
    """Give the shop its last re-plan's past. In format 1, only re-plans knew what had happened."""
    last = shop.latest
    if last is None or last.instance is shop.instance or shop.data.draft is not None:
        return
    for run in shop.runs:
        if run.instance.is_same_shop(last.instance):
            run.source = last.instance
    shop.data = Data(Ledger(replace(last.instance, name=shop.instance.name)))


def _with_new_columns(typed: Sheets, asked: Instance) -> Sheets:
    """Add the empty sheets and columns that the editor has gained since these were typed."""
    own, sheets = {sheet.title: sheet for sheet in typed}, []
    for sheet in whole_sheets(asked):
        old = own.get(sheet.title, sheet)
        # A column of the planner's own, such as Tool, may have been given a role since.
        header = [each + INFO * (each + INFO in sheet.header) for each in old.header]
        known = {*map(bare_title, header)}
        added = [
            title
            for at, title in enumerate(sheet.header)
            if bare_title(title) not in known and not any(row[at] for row in sheet.rows)
        ]
        rows = [[*row, *[""] * len(added)] for row in old.rows]
        sheets.append(old._replace(header=[*header, *added], rows=rows))
    return tuple(sheets)


def _tell_events(shop: OpenInstance, pending: Record) -> None:
    """Make an open report of the events that were entered but not yet re-planned."""
    if (run := shop.latest) is None or (plan := run.schedule) is None:
        return
    ledger = as_planned(shop.ledger, plan, max(float(pending["now"]), plan.instance.now))
    events, refusals = list[Event](), []
    for event in map(event_from, pending["events"]):
        try:
            after_events(ledger, [*events, event])
            events.append(event)
        except InputError as error:
            refusals.append(f"An event that was entered earlier was left out. {error}")
    shop.morning = Morning(Report(plan, shop.ledger), plan)
    data = replace(shop.data, ledger=after_events(ledger, events))
    shop.data = replace(data, kept=None if data.problem else kept_run(data.instance, plan))
    notices = (*shop.understanding.notices, *map(Message.of, refusals))
    shop.understanding = shop.understanding._replace(notices=notices)
