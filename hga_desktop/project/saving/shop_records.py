"""An open shop as JSON data, with its runs and all else that the window knows of it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from hga_desktop.project.contents import Baseline, Morning, OpenInstance, Replanning, Run, WhatIf
from hga_desktop.project.sources.kept_mappings import KeptMapping
from hga_desktop.project.sources.understanding import Understanding
from hga_desktop.project.typed.routing_rows import DUE, TITLES, header_of
from hga_desktop.widgets.theme import BAR_COLOURS
from solver import Progress, Schedule, records
from solver.model import Place, ShopKind
from solver.planning import IssuedPlan
from solver.records import Pool, Record
from solver.writing import ListedStep, ShopSheet

# A run's result holds its settings and its history too.
_OF_THE_RESULT = ("result", "settings", "history", "moments")


class ShopPool(Pool):
    """A pool that knows the window's values as well as the solver's."""

    def __init__(self, values: Sequence[Any] = ()) -> None:
        super().__init__(values)
        self.share(ShopSheet)
        self.give(KeptMapping, KeptMapping.record, KeptMapping.from_record)
        self.give(str | Place, self.record, self._text_or_place)
        self.give(ListedStep, _listed_record, _listed_from)
        for kind in (Understanding, Replanning, Morning, Baseline, WhatIf, IssuedPlan):
            self.give_keys(kind)
        self._write_run = self.fields(Run, *_OF_THE_RESULT)
        self._read_run = self.converter.get_structure_hook(Run)
        self.give(Run, self._run_record, self._run_from)
        self._read_shop = self.converter.get_structure_hook(OpenInstance)
        unsaved = "as_opened", "unread_news"
        self.give(OpenInstance, self.fields(OpenInstance, *unsaved), self._shop_from)

    def _text_or_place(self, record: object) -> object:
        return record if isinstance(record, str) else self.value(record, Place)

    def _run_record(self, run: Run) -> Record:
        record = self._write_run(run)
        if result := run.result_so_far():
            schedule = self.record(result.schedule)
            record["result"] = records.result_record(result) | {"schedule": schedule}
        record["moments"] = [
            {"generation": m.generation, "seconds": m.seconds, "mean": m.mean}
            | {"schedule": self.record(m.schedule)}
            for m in run.moments
        ]
        return record

    def _run_from(self, record: Record) -> Run:
        run: Run = self._read_run({k: v for k, v in record.items() if k not in _OF_THE_RESULT}, Run)
        run.schedule = self.value(record["schedule"], Schedule)  # no saved run is without one
        if own := record.get("result"):
            run.result = records.result_from(own, self.value(own["schedule"], Schedule))
            run.settings, run.history = run.result.settings, list(run.result.history)
        run.moments = [self._moment(each, run) for each in record["moments"]]
        return run

    def _moment(self, record: Record, run: Run) -> Progress:
        schedule = self.value(record["schedule"], Schedule)
        best = schedule.value(run.objective)
        progress = records.progress_from(
            record["generation"], record["seconds"], best, record["mean"]
        )
        return replace(progress, schedule=schedule)

    def _shop_from(self, record: Record) -> OpenInstance:
        """Read a shop, and raise an error now for any damage that would show only later."""
        shop: OpenInstance = self._read_shop(record, OpenInstance)
        reported = shop.morning.report.ledger if shop.morning else None
        copied = shop.what_if.ledger if shop.what_if else None
        for ledger in filter(None, [shop.ledger, shop.as_read, reported, copied]):
            ledger.check()
        draft, width = shop.data.draft or (), len(header_of(shop.ledger.asked))
        if draft and shop.ledger.asked.kind is ShopKind.JOB and len(draft[0]) == width - 2:
            at = TITLES.index(DUE)  # it was typed when there was no due date or weight
            draft = tuple((*row[:at], "", "", *row[at:]) for row in draft)
            shop.data = replace(shop.data, draft=draft)
        if any(len(row) != width for row in draft):
            raise ValueError("a row of the editor has another width")
        if shop.origin and not shop.origin.paths:
            raise ValueError("a source has no file")
        shop.colours = {name: at % len(BAR_COLOURS) for name, at in shop.colours.items()}
        return shop


def _listed_record(step: ListedStep) -> list[str]:
    return [step.order, step.step, step.day.isoformat(), *step.beside]


def _listed_from(record: Sequence[str]) -> ListedStep:
    order, step, day, *beside = map(str, record)
    return ListedStep(order, step, date.fromisoformat(day), tuple(beside))
