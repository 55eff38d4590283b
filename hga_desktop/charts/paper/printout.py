"""The pages of a plan, for a preview, a printer or a PDF file."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import Protocol

from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPageLayout, QPageSize, QPainter

from hga_desktop.charts.paper.chart_pages import chart_pages
from hga_desktop.charts.paper.contents import PAPERS, TO_THE_END, Contents, remembered_contents
from hga_desktop.charts.paper.table_pages import Table, table_pages, tables_of
from hga_desktop.charts.picture_files import SCREEN_DPI
from hga_desktop.charts.pictures import MARGIN, GanttPicture, picture_font
from hga_desktop.project.contents import OpenInstance
from hga_desktop.widgets.clock import show_dated, show_day
from hga_desktop.widgets.parts import scaled_font
from hga_desktop.widgets.theme import LIGHT
from solver import InputError
from solver.model import BY_HAND
from solver.planning import IssuedPlan, with_old_queues
from solver.writing import (
    KEYS,
    RUSH,
    Days,
    Handouts,
    Issued,
    is_for_a_planner,
    list_owners,
    order_list,
)

EDGE_MM = 7  # that printers can't reach
FOOTER = 10


class Page(Protocol):
    def paint(self, painter: QPainter, page: QRectF) -> None: ...


class Printout:
    """`choose` lays out the pages."""

    def __init__(self, shop: OpenInstance, chart: GanttPicture) -> None:
        self.shop, self.name, self.title = shop, shop.instance.name, chart.title
        self.schedule, self._chart, self._made = chart.bars.schedule, chart, datetime.now()
        self.is_for_the_floor = is_for_a_planner(self.schedule.instance)
        self.contents = remembered_contents()
        self.pages: list[Page] = []
        self._list_pages: dict[int, set[int]] = {}  # of each work list that is among them

    @cached_property
    def handouts(self) -> Handouts:
        return Handouts(self.schedule, self.shop.ledger)

    @property
    def has_people(self) -> bool:
        return bool(self._chart.bars.resources.people)

    @property
    def has_lists(self) -> bool:
        return self.contents.work_lists or (self.contents.people_lists and self.has_people)

    @property
    def list_names(self) -> list[str]:
        return [self._chart.bars.resources.names[at] for at in list_owners(self.schedule.instance)]

    @property
    def optional_columns(self) -> list[str]:
        """The work lists' columns that may be left out."""
        names = map(_without_unit, self.handouts.lists[0].headers)
        return [name for name in dict.fromkeys(names) if name not in KEYS]

    @property
    def changed_lists(self) -> list[int]:
        """The wanted lists that differ, for the chosen days, from those last issued."""
        handouts, shop = self.handouts, self.shop
        return [
            machine
            for machine in self._wanted_lists
            if handouts.has_changed(machine, self._days, shop.issued, shop.ledger)
        ]

    @property
    def layout(self) -> QPageLayout:
        return QPageLayout(
            QPageSize(PAPERS[self.contents.paper]),
            QPageLayout.Orientation.Landscape,
            QMarginsF(EDGE_MM, EDGE_MM, EDGE_MM, EDGE_MM),
            QPageLayout.Unit.Millimeter,
        )

    @property
    def size(self) -> QSizeF:
        """Within the margins, in pixels of a screen."""
        return QSizeF(self.layout.paintRectPixels(SCREEN_DPI).size())

    def choose(self, contents: Contents) -> None:
        self.contents, self.pages = contents, []
        body = self.size - QSizeF(0, FOOTER)
        self._list_pages = {}
        if contents.chart:
            days = self._days if self.schedule.instance.start else Days()
            self.pages += chart_pages(self._chart, body, days)
        if contents.orders:
            orders = order_list(self.schedule, self.shop.order_notes(self.schedule.instance))
            self.pages += table_pages(tables_of(orders, self.title, body), body, may_share=False)
        chosen = self._chosen_lists() if self.has_lists else ()
        owners = {table: machine for machine in chosen for table in self._tables(machine, body)}
        for page in table_pages(owners, body, not (contents.page_each and self.is_for_the_floor)):
            for table in page.tables:
                self._list_pages.setdefault(owners[table], set()).add(len(self.pages))
            self.pages.append(page)

    def issued_with(self, numbers: Collection[int]) -> tuple[Issued, IssuedPlan] | None:
        """Work out what the floor holds once it has these pages. Only whole lists count."""
        out, shop, plan = set(numbers), self.shop, self.schedule
        whole = [machine for machine, pages in self._list_pages.items() if out.issuperset(pages)]
        if not (whole and self.is_for_the_floor):
            return None
        owners = list_owners(plan.instance)
        if shop.issued_plan and (kept := [owners[n] for n in self.changed_lists if n not in whole]):
            with suppress(InputError):  # a machine's hours may have run out since
                plan = with_old_queues(plan, shop.issued_plan.plan, kept)
        issued = self.handouts.after_issuing(whole, self._days, shop.issued)
        return issued, IssuedPlan(plan, self._days.last)

    def paint(self, painter: QPainter, number: int, target: QRectF) -> None:
        """A page, counted from 0, as large as the target allows."""
        size = self.size
        scale = min(target.width() / size.width(), target.height() / size.height())
        painter.save()
        painter.translate(target.topLeft())
        painter.scale(scale, scale)
        painter.setRenderHint(QPainter.RenderHint.TextAntialiasing)
        self.pages[number].paint(painter, QRectF(0, 0, size.width(), size.height() - FOOTER))
        painter.setFont(font := scaled_font(picture_font(), 0.85))
        painter.setPen(QColor(LIGHT.muted))
        foot = QRectF(MARGIN, size.height() - 20, size.width() - 2 * MARGIN, 20)
        name = QFontMetricsF(font).elidedText(self.name, Qt.TextElideMode.ElideRight, 400)
        painter.drawText(
            foot, Qt.AlignmentFlag.AlignLeft, f"{name} · printed {show_dated(self._made)}"
        )
        painter.drawText(
            foot, Qt.AlignmentFlag.AlignRight, f"Page {number + 1} of {len(self.pages)}"
        )
        painter.restore()

    @property
    def _days(self) -> Days:
        first, last = self.contents.first_day, self.contents.last_day
        return self.handouts.days(first, None if last == TO_THE_END else last)

    @property
    def _wanted_lists(self) -> list[int]:
        contents = self.contents
        return self.handouts.numbers(
            contents.work_lists or not self.has_lists, contents.people_lists
        )

    def _chosen_lists(self) -> list[int]:
        if self.contents.machine is not None:
            return [self.contents.machine]
        changed = self.changed_lists if self.is_for_the_floor else []
        if self.contents.only_changed and self.is_for_the_floor:
            return changed
        # An empty list is worth its page if it takes back work that the floor was given.
        return [
            machine
            for machine in self._wanted_lists
            if machine in changed or self.handouts.listing(machine, self._days).lines
        ]

    def _tables(self, machine: int, body: QSizeF) -> Iterator[Table]:
        listing, notes = self.handouts.listing(machine, self._days), [self.name]
        name = f"{listing.kind} {listing.title}" if listing.title.isdecimal() else listing.title
        name = "work by hand" if not listing.kind and listing.title == BY_HAND else name
        listing = replace(listing, title=f"Work list for {name}").without_empty_columns()
        if self.is_for_the_floor:
            hidden = self.contents.hidden_columns
            kept = [_without_unit(header) not in hidden for header in listing.headers]
            listing = listing.with_columns(kept).with_boxes(self.schedule.instance)
            if RUSH in hidden:  # or else nothing would say why some lines stand out
                listing = replace(
                    listing, lines=[e._replace(is_urgent=False) for e in listing.lines]
                )
            first, last = self._days
            days = [day for day in self.handouts.working_days if first <= day <= last]
            span = " to ".join(dict.fromkeys(map(show_day, days[:1] + days[-1:])))
            notes = [*filter(None, [span]), f"Issued {show_dated(self._made)}", *notes]
        return tables_of(listing, " · ".join(notes), body)


def _without_unit(header: str) -> str:
    """Name a column so that the choice holds in a shop with another unit."""
    return re.sub(r"^(From|To|Changeover|Setup|Work|Arrives|Due) \(\D+\)$", r"\1", header)
